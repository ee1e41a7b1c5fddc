"""A seeded random walk over the window's actions."""

import os
import random
import shutil

import numpy as np
import pytest
from PySide6.QtCore import QPointF, QTimer
from PySide6.QtWidgets import QApplication

import resources
from gui.plots import Plot
from gui.window import WORKSPACES
from tests.gui.driver import pixels
from workbench.recipe import PRESETS, all_options, preset
from workbench.recognition import Recogniser, references_for
from workbench.stages.analyser import Analyser

# These leave the project, the window or the process.
LEFT_OUT = {"quit", "demo", "full screen", "keys", "tour"}
SEEDS = range(int(os.environ.get("WORDWARP_WALKS", 2)))
STEPS = 150


class Walk:
    def __init__(self, app, seed):
        self.app, self.window, self.session, self.rng = app, app.window, app.session, random.Random(seed)
        self.log = []

    def step(self):
        actions = (
            self.command,
            self.drag,
            self.go,
            self.option,
            self.preset,
            self.show,
            self.undo,
            self.cancel,
        )
        self.rng.choices(actions, (10, 8, 3, 3, 1, 2, 2, 1))[0]()
        self.app.qtbot.wait(self.rng.choice((0, 0, 15)))

    def command(self):
        name = self.rng.choice([name for name in self.window.commands if name not in LEFT_OUT])
        self.log.append(name)
        self.window.commands[name].trigger()

    def drag(self):
        plots = [plot for plot in self.window.findChildren(Plot) if plot.isVisible()]
        if not plots:
            return
        plot = self.rng.choice(plots)
        start, end = [
            (self.rng.uniform(0, plot.width()), self.rng.uniform(0, plot.height())) for _ in range(2)
        ]
        # Hunt for something that edits: most points only select.
        for _ in range(60):
            point = QPointF(self.rng.uniform(0, plot.width()), self.rng.uniform(0, plot.height()))
            if not plot.problem and (grip := plot.grip_at(point)) and grip.undo_name:
                start = point
                break
        self.log.append(f"drag in {plot.accessibleName()}")
        self.app.hover(plot, start)
        during = self.rng.choice((None, None, None, self.undo, self.go))
        self.app.drag(plot, start, self.rng.choice((end, end, start)), during, steps=2)

    def go(self):
        if takes := list(self.session.project.takes()):
            take = self.rng.choice(takes)
            self.log.append(f"go to {take.title}")
            self.session.select(take.recording.id, take.word.id)

    def option(self):
        key, option = self.rng.choice(list(all_options().items()))
        if option.choices:
            value = self.rng.choice(list(option.choices))
        elif isinstance(option.default, bool | str):
            value = self.rng.choice((option.default, True, "nonsense"))
        else:
            value = self.rng.choice(
                (option.low, option.high, min(option.default + (option.step or 1), option.high))
            )
        self.log.append(f"{key}={value}")
        self.session.set_options("Set", {key: value})

    def preset(self):
        self.log.append(name := self.rng.choice(list(PRESETS)))
        self.session.set_recipe("Preset", preset(name))

    def show(self):
        self.log.append(name := self.rng.choice(("Inspect", *WORKSPACES)))
        self.window.show_workspace(name)

    def undo(self):
        self.log.append(name := self.rng.choice(("undo", "undo", "redo")))
        self.window.commands[name].trigger()

    def cancel(self):
        self.log.append("cancel")
        for job in self.session.jobs.running:
            if job.title:
                self.session.jobs.cancel_for_user(job)


@pytest.fixture
def walk(app, words, request):
    (source,) = resources.DEMO_STRINGS.glob("recall-*.flac")
    app.open(words, shutil.copy(source, words.parent / "session-01.flac"))
    dismisser = QTimer(app.window, interval=20)
    dismisser.timeout.connect(lambda: (dialog := QApplication.activeModalWidget()) and dialog.close())
    dismisser.start()
    walk = Walk(app, request.param)
    yield walk
    dismisser.stop()
    print(walk.log)


@pytest.mark.parametrize("walk", SEEDS, indirect=True)
def test_no_view_goes_stale_and_undoing_everything_restores_the_start(walk):
    app, session = walk.app, walk.session
    start, document = session.project, session.document
    for _ in range(STEPS):
        walk.step()
    walk.window.show_workspace("Inspect")
    session.set_recipe("Preset", preset("brown"))
    walk.go()
    app.context.playback.stop()
    app.settle()
    for plot in walk.window.findChildren(Plot):
        if plot.isVisible():
            shown = pixels(plot)
            plot.renew()
            assert np.array_equal(pixels(plot), shown), plot.accessibleName()

    assert session.document is document
    while document.undo_name:
        document.undo()
    app.go_to("seven", 1)
    assert (session.project, document.modified) == (start, False)
    fresh = Recogniser(references_for(start, session.take), start.recipe, Analyser()).rank_take(session.take)
    ranked = app.context.matching.match.ranking
    assert [(c.label, c.distance) for c in ranked.candidates] == [
        (c.label, pytest.approx(c.distance)) for c in fresh.candidates
    ]


def test_closing_during_work_leaves_no_thread(app):
    """The fixture looks for threads afterwards."""
    app.window.files.open_demo()
    app.window.commands["review"].trigger()
    assert app.session.jobs.running
    assert app.window.close()
