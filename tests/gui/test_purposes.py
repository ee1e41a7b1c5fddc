"""The first start's question, and what the window shows for each answer."""

import pytest
from PySide6.QtTest import QTest

from gui.shell.tour import Tour
from gui.theme import colours
from gui.widgets import ElidedLabel
from tests.gui.driver import coloured


def start(app, purpose):
    app.in_next_dialog(lambda dialog: app.click(dialog.buttons[purpose]))
    app.window.finish_starting()
    app.qtbot.waitUntil(lambda: app.window.findChild(Tour) is not None, timeout=60_000)
    app.refocus()
    return app.window.findChild(Tour)


def tabs(app):
    return [name for name, button in app.window.toolbar.tab_buttons.items() if button.isVisible()]


@pytest.mark.parametrize(
    ("purpose", "shown"),
    [
        ("marking", []),
        ("teaching", ["Inspect", "Compare", "Experiments"]),
        ("demonstrating", ["Compare", "Live"]),
    ],
)
def test_the_answer_decides_the_tabs_and_the_tour_and_is_remembered(make_app, words, purpose, shown):
    first = make_app().open(words)
    project, tour = first.session.project, start(first, purpose)
    assert tabs(first) == shown and first.session.project is project
    while True:
        assert first.window.rect().contains(tour.geometry()) and tour._stops[tour._at].target.isVisible()
        if tour.next.text() == "Done":
            break
        first.click(tour.next)
    first.close()
    assert tabs(make_app()) == shown


def test_a_phonetician_meets_no_threshold_no_recipe_and_no_ranking(app, word_list):
    start(app, "marking")
    app.open(word_list).session.set_options("Segment", {"segmentation.threshold": 2.5})
    app.settle()
    window, inspect = app.window, app.window.inspect
    assert inspect.annotating and not window.side_panel.isVisible() and app.context.matching.match is None
    assert not coloured(inspect.spectrogram, colours().threshold, 40).all(axis=0).any()
    app.press("F4")
    assert window.side_panel.form.editor("endpoints.longest_gap").isVisible()
    assert not any(part.isVisible() for part in (inspect.contour, window.side_panel.segmentation))
    app.press("Alt+2")
    assert tabs(app) == ["Inspect", "Compare"]
    window.toolbar.purpose.setFocus()
    app.press("End", "F4")
    assert len(tabs(app)) == 4 and window.purpose.name == "everything"


def test_obeying_the_tour_of_live_does_not_end_it_and_a_full_screen_is_bare(app, words):
    app.open(words)
    tour = start(app, "demonstrating")
    app.press("Space", "Space")
    QTest.qWait(50)
    assert app.window.findChild(Tour) is tour
    app.settle()
    assert app.window.workspace("Live").answers.known.text() == "six, seven, recall, store"
    app.press("F11")
    assert not app.window.toolbar.isVisible()
    app.press("Escape")
    assert app.window.toolbar.isVisible() and not app.window.isFullScreen()


def test_a_long_warning_wraps_and_loses_no_word(app):
    text = "𝄞 " + " ".join(f"warning{number}" for number in range(14)) + " " + "/a/long/path" * 9
    app.window.notices.post("test", text)
    (words,) = app.window.notices.findChildren(ElidedLabel)
    app.qtbot.waitUntil(lambda: "".join("".join(words.shown_lines).split()) == "".join(text.split()))
    QTest.qWait(50)
    lowest = coloured(words, colours().ink, 90).any(axis=1).nonzero()[0].max()
    assert len(words.shown_lines) > 2 and 2 * words.fontMetrics().lineSpacing() < lowest < words.height()
