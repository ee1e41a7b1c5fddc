"""The lane's explanations, the key for other edges, and the review queue, with mouse and keys."""

import pytest
import soundfile

from gui.theme import colours
from tests.dsp.syllables import RATE, recording, release, vowel
from tests.gui.driver import coloured


@pytest.fixture
def late_release(app, tmp_path):
    samples = recording(1.8, (0.4, vowel(0.3)), (0.98, 0.1 * release(0.06)))
    soundfile.write(tmp_path / "at_ann_0.wav", samples, RATE)
    return app.open(tmp_path / "at_ann_0.wav")


def in_view(session):
    return (
        session.timeline.span[0]
        <= session.take.word.start
        < session.take.word.end
        <= session.timeline.span[1]
    )


@pytest.mark.parametrize("name", ["energy", "waveform"])
def test_the_lane_says_why_a_sound_is_left_out_and_a_click_takes_it_in(late_release, name):
    app, lane = late_release, getattr(late_release.window.inspect, name)
    if name == "waveform":
        app.window.commands["lane energy"].trigger()
        app.settle()
    drawn = coloured(lane, colours().muted, 4)
    ((box, grip),) = [(box, grip) for box, grip in lane.edge_marks.handles if "longest gap" in grip.hint]
    assert drawn[round(box.top()) : round(box.bottom()), round(box.left()) : round(box.right())].mean() > 0.4
    app.click(lane, box.center())
    assert app.session.take.word.end == pytest.approx(1.04, abs=0.03)
    lane.grab()
    assert grip.hint not in [grip.hint for _, grip in lane.edge_marks.handles]
    app.press("Ctrl+Z")
    assert app.session.take.word.end == pytest.approx(0.7, abs=0.04)


def test_one_key_steps_through_the_places_of_the_end(late_release):
    app, said = late_release, []
    app.session.said.connect(said.append)
    detected = app.session.take.word
    app.press("E")
    assert app.session.take.word.end == pytest.approx(1.04, abs=0.03)
    assert said[-1] == "End 2 of 2: with the release."
    app.press("E")
    assert app.session.take.word == detected


def test_enter_goes_on_down_the_queue_past_a_skipped_word_and_a_corrected_one(app, word_list):
    app.open(word_list)
    app.press("Q")
    app.settle()
    queue = [row.word_id for row in app.window.word_list.table.rows]
    app.press("Alt+Right", "Return")
    assert app.session.word_id == queue[2]
    doubts = app.context.reviewing.doubts
    app.press("A", "F")
    app.qtbot.waitUntil(lambda: app.context.reviewing.doubts != doubts, timeout=60_000)
    app.press("Return")
    assert app.session.word_id == queue[3]
    app.press(*["Return"] * 5)
    assert app.session.word_id == queue[0]


def test_all_words_below_a_doubt_are_accepted_in_one_step(app, word_list):
    app.open(word_list)
    app.press("Q")
    app.settle()
    levels = {word.id: app.context.reviewing.level(word.id) for word in app.session.recording.words}
    level = round(max(levels.values()) - 0.01, 2)

    def enter_level(dialog):
        app.settle()
        app.type(dialog.level.textFromValue(level))
        app.press("Return")

    app.in_next_dialog(enter_level)
    app.press("Shift+Q")
    app.settle()
    app.refocus()
    checked = {word.id for word in app.session.recording.words if word.checked}
    assert checked == {word_id for word_id, doubt in levels.items() if doubt < level} != set()
    assert not app.session.take.word.checked
    app.press("Ctrl+Z")
    assert not any(word.checked for word in app.session.recording.words)


def test_the_current_word_is_in_view_after_a_deletion_a_merge_and_a_new_reading(app, word_list):
    app.open(word_list)
    app.press(*["Alt+Right"] * 3)
    for key in ("Del", "Ctrl+J"):
        app.session.timeline.frame(app.session.take.word.span)
        app.press(key)
        assert in_view(app.session)
    app.session.reread()
    assert in_view(app.session)
    assert app.session.timeline.width < app.session.recording.duration / 2
