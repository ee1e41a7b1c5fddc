import pytest

from gui.theme import colours
from tests.gui.driver import coloured
from tests.phones import write_marked_word
from workbench.recipe import preset


@pytest.fixture
def marked(app, tmp_path):
    app.open(write_marked_word(tmp_path / "a.wav", (0.3, 0.45, 0.53, 0.75, 0.9)))
    app.session.set_recipe("Preset", preset("phones"))
    app.settle()
    return app


def test_hits_misses_and_extras_follow_the_threshold_drag(marked):
    lane, contour = marked.window.inspect.tiers.lanes[0], marked.window.inspect.contour
    scores = marked.window.side_panel.segmentation.scores

    def shows(colour, time):
        x = round(lane.px(time))
        return coloured(lane, colour, 50)[-12:, x - 5 : x + 6].sum() > 8

    assert shows(colours().good, 0.45) and shows(colours().bad, 0.53) and not shows(colours().bad, 0.75)
    assert lane.match.extras == pytest.approx([0.3], abs=0.011)
    assert scores.isVisible() and scores.score.recall == pytest.approx(2 / 3)

    def at_the_top():
        assert scores.score.recall == 0 and shows(colours().bad, 0.75) and not shows(colours().good, 0.45)

    x = contour.area.right() - 150
    marked.drag(contour, (x, contour.py(marked.session.recipe.segmentation.threshold)), (x, 1), at_the_top)


def test_the_segments_become_a_tier_in_one_undo_step(marked):
    marked.window.commands["segments to tier"].trigger()
    marked.settle()
    tier = marked.session.recording.other_tiers.tiers[-1]
    assert tier.name == "segments"
    assert [each.start for each in tier.intervals] == pytest.approx([0.3, 0.45, 0.6, 0.75], abs=0.011)
    marked.press("Ctrl+Z")
    assert len(marked.session.recording.other_tiers.tiers) == 1


def test_without_phones_nothing_is_scored(app, word_list):
    app.open(word_list)
    assert not app.window.inspect.tiers.lanes and app.window.side_panel.segmentation.scores.isHidden()
