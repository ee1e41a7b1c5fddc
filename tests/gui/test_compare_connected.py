"""The Connected page: decoding, the word tier, transcripts, spotting and grammars."""

import shutil
from dataclasses import replace

import numpy as np
import pytest

import resources
from gui.theme import colours
from tests.gui.driver import coloured, pixels
from workbench.project import Document, edits, open_paths

SPOKEN = ["nine", "divide", "two", "equals"]


def show(app):
    app.window.workspace("Compare")
    app.press("C")
    app.settle()
    return app.window.workspace("Compare").pages["Connected"]


def found(page):
    return [word.label for word in page.state.found.words]


def tier(app):
    return [word.label for word in app.session.recording.words]


@pytest.fixture
def fluent(app, words):
    """A synthetic string without pauses, among takes of its words and four others."""
    for word in SPOKEN:
        for take in resources.DEMO.glob(f"{word}_*.flac"):
            shutil.copy(take, words)
    string = shutil.copyfile(
        resources.DEMO_STRINGS / f"{'-'.join(SPOKEN)}.flac", words.parent / "string.flac"
    )
    takes, _ = open_paths([words])
    (recording,) = open_paths([string])[0].recordings
    recording = replace(recording, words=())
    app.session.load(Document(replace(takes, recordings=(recording, *takes.recordings))), "Test")
    app.settle()
    return app


def test_decoded_words_are_drawn_and_land_on_the_tier_as_one_step(fluent):
    fluent.session.timeline.show(0.2, 0.6)
    page, session = show(fluent), fluent.session
    assert found(page) == SPOKEN
    assert session.timeline.span[1] >= page.state.found.words[-1].end, "the whole string comes into sight"
    stack, picture = page.stack, pixels(page.stack)
    rows = {name: (low, high) for name, low, high in stack.view.names}
    for label, (times, heights) in zip(SPOKEN, stack.view.paths, strict=True):
        assert rows[label][0] < heights.min() < heights.max() < rows[label][1]
        x, y = round(stack.px(times[len(times) // 2])), round(stack.py(heights[len(times) // 2]))
        assert picture[y - 1 : y + 2, x - 1 : x + 2].min(axis=2).max() > 240

    detected, decoded = session.recording.words, page.state.found
    fluent.click(page.put)
    fluent.settle()
    spans = [word.span for word in session.recording.words]
    assert (tier(fluent), spans) == (SPOKEN, [(word.start, word.end) for word in decoded.words])
    assert page.state.found is decoded  # they have not become their own references
    session.set_options("Test", {"endpoints.high_shift": 6})
    fluent.settle()
    assert [word.span for word in session.recording.words] == spans
    fluent.press("Ctrl+Z", "Ctrl+Z")
    fluent.settle()
    assert session.recording.words == detected
    fluent.press("Ctrl+Y")

    session.edit("Correct", lambda r: r.with_word(replace(r.words[1], label="mine", checked=True)))
    for answer, second in (("Cancel", "mine"), ("Keep them", "mine"), ("Replace them", "divide")):
        fluent.settle()
        asked = fluent.answer(answer)
        fluent.click(page.put)
        assert "mine" in asked[0]
        assert tier(fluent) == ["nine", second, "two", "equals"]

    session.timeline.select((spans[2][0], session.timeline.duration))
    fluent.settle()
    assert found(page) == SPOKEN[2:]
    assert page.state.found.words[1].end == pytest.approx(spans[3][1], abs=0.05)


def test_decoders_transcripts_and_grammars(fluent, tmp_path):
    page, session, commands = show(fluent), fluent.session, fluent.context.commands
    commands["count decoders"].trigger()
    fluent.qtbot.waitUntil(lambda: len(page.state.efforts) == 4, timeout=200_000)
    one_pass, levels, two_level, _ = page.state.efforts
    assert one_pass.labels == levels.labels == two_level.labels == tuple(SPOKEN)
    assert one_pass.counts.steps < levels.counts.steps < two_level.counts.steps
    assert pixels(page.counts).std() > 10
    commands["count decoders"].trigger()
    assert not page.levels.isVisible()
    session.set_options("Test", {"connected.decoder": "level-building"})
    fluent.settle()
    assert page.levels.isVisible()
    assert pixels(page.levels).std() > 10
    session.set_options("Test", {"connected.decoder": "viterbi"})
    commands["all models"].trigger()
    fluent.settle()
    assert len(page.stack.view.names) == 8
    assert np.array_equal(page.stack.view.values, page.state.found.decoding.trellis)

    commands["align string"].trigger()
    fluent.type("Nine elephant")
    fluent.press("Return")
    fluent.settle()
    assert "no reference for 'elephant'" in page.stack.problem
    fluent.press("Ctrl+A")
    fluent.type("Nine divide, six equals")
    fluent.press("Return")
    fluent.settle()
    assert found(page) == ["nine", "divide", "six", "equals"]

    commands["decode string"].trigger()
    said, grammar = [], tmp_path / "rules.txt"
    session.said.connect(said.append)
    for rules in ("<start> -> nein", "<start> -> nine\nnine -> store\nstore -> <end>"):
        grammar.write_text(rules)
        fluent.choose_path(grammar)
        commands["load grammar"].trigger()
        fluent.settle()
    assert "rules.txt: line 1" in said[0]
    assert found(page) == ["nine", "store"]


def test_a_word_named_once_in_real_speech_is_spotted_again(app, shared):
    path = shared / "corpora" / "yesno" / "no-no-no-yes-no-yes-yes-no.flac"
    app.open(path)
    page, session = show(app), app.session
    assert "Name some words" in page.stack.problem
    words = session.recording.words
    session.edit("Name", lambda recording: edits.name_words(recording, ["yes"], 3))
    app.context.commands["spot string"].trigger()
    app.press("Down")
    app.settle()
    app.click(page.put)
    app.settle()
    assert tier(app) == ["", "", "", "yes", "", "yes", "yes", ""]
    assert session.recording.words[3].span == words[3].span


def test_the_colour_bar_is_named(fluent):
    stack = show(fluent).stack
    assert stack.scale_name == "Local cost"
    middle = stack.height() // 2
    assert pixels(stack)[middle - 30 : middle + 30, round(stack.area.right()) + 17 :].std() > 10


def test_references_are_learnt_from_a_typed_transcript_as_one_step(fluent):
    page, session = show(fluent), fluent.session
    before = session.project

    def type_it(dialog):
        assert dialog.table.rowCount() == 1, "the takes of single words are not offered"
        fluent.click(dialog.table, dialog.table.visualItemRect(dialog.table.item(0, 1)).center())
        fluent.type("Nine divide two equals")
        fluent.press("Return")
        fluent.qtbot.waitUntil(lambda: dialog.verdict.text() == "1 string with 4 words.")
        fluent.click(dialog.learn)

    fluent.in_next_dialog(type_it)
    fluent.click(page.learn)
    fluent.refocus()
    fluent.settle()
    assert tier(fluent) == SPOKEN
    assert all(word.reference for word in session.recording.words)
    assert len({take.label for take in session.project.takes() if take.word.reference}) == 8
    spans = [(word.start, word.end) for word in page.state.found.words]
    np.testing.assert_allclose([word.span for word in session.recording.words], spans, atol=0.08)
    fluent.press("Ctrl+Z")
    assert [r.words for r in session.project.recordings] == [r.words for r in before.recordings]


def test_the_worked_examples_follow_their_numbers(app):
    workspace = app.window.workspace("Compare")
    app.context.commands["page Trellis"].trigger()
    page = workspace.pages["Trellis"]
    app.settle()
    plot, table = page.plot, page.tables[0]

    def filled():
        """The nodes that are drawn as part of the path."""
        accent = coloured(plot, colours().accent)
        nodes = np.ndindex(plot.trellis.scores.shape)
        boxes = {node: plot.place(*node).toRect() for node in nodes}
        return [
            s
            for (_, s), b in boxes.items()
            if accent[b.top() : b.bottom(), b.left() : b.right()].mean() > 0.4
        ]

    assert [plot.trellis.states[state] for state in filled()] == ["silence", "that", "fat", "cat", "sat"]
    app.click(plot, plot.place(2, 1).center())
    assert plot.chosen == (2, 1)
    for typed, last in (("2", "sat"), ("0,9", "that")):
        app.click(table, table.visualItemRect(table.item(3, 3)).center())
        app.type(typed[0])
        app.type(typed[1:])
        app.press("Return")
        app.settle()
        assert plot.trellis.states[filled()[-1]] == last
    page.step.setFocus()
    app.press("Left")
    assert filled() == []

    page.choice.setFocus()
    app.press("Down")
    app.settle()
    page.outputs.setFocus()
    app.press("Ctrl+A")
    app.type("f v f n")
    assert filled() == [0, 0, 1, 2, 4]
    app.type("x")
    assert "must be 1 to 12 of" in plot.problem
    app.click(page.reset)
    assert (plot.problem, len(filled())) == ("", 9)
