import csv

import pytest

from gui.measurements.window import MeasurementsWindow
from gui.theme import colours
from tests.gui.driver import coloured, pixels
from tests.vowels import write_vowel_list


@pytest.fixture
def listed(app, tmp_path):
    return app.open(write_vowel_list(tmp_path / "list.wav"))


def test_formant_tracks_are_drawn_in_words_alone(listed):
    lane = listed.window.inspect.spectrogram
    listed.session.timeline.frame((0, 3))
    listed.settle()
    dots = coloured(lane, colours().bad)

    def dotted(time, kilohertz):
        x, y = round(lane.px(time)), round(lane.py(kilohertz))
        return dots[y - 3 : y + 4, x - 4 : x + 5].any()

    assert dotted(0.45, 1.2) and dotted(1.45, 2.3) and not dotted(1.45, 1.2)
    assert not dots[:, round(lane.px(1.7)) :].any()
    listed.window.commands["lane formants"].trigger()
    assert not coloured(lane, colours().bad).any()


def test_the_frame_inspector_gives_no_pitch_in_a_hum(listed):
    inspect = listed.window.inspect
    listed.session.timeline.frame((0, 3))
    listed.press("F5")
    listed.hover(inspect.waveform, (inspect.waveform.px(2.4), 30))
    listed.settle()
    spectrum, cepstrum, _ = inspect.details.plots
    assert cepstrum.reading is not None and cepstrum.pitch is None and spectrum.reading.f1 is None


def test_a_dot_leads_to_its_take_and_the_table_is_exported(listed, tmp_path):
    listed.press("Ctrl+Shift+T")
    window = listed.window.findChild(MeasurementsWindow)
    window.tier.setFocus()
    listed.qtbot.waitUntil(window.tier.hasFocus)
    listed.press("Down")
    listed.settle()
    chart = window.chart
    a, i = (chart.pixel(each.reading.f2, each.reading.f1).toPoint() for each in chart.shown)
    assert i.x() < a.x() and i.y() < a.y()
    assert (pixels(chart)[i.y(), i.x()] != pixels(chart)[i.y() + 30, i.x()]).any()
    listed.click(chart, i)
    assert listed.session.take.label == "heed" and listed.session.timeline.cursor == pytest.approx(1.45)
    listed.choose_path(tmp_path / "vowels.csv")
    listed.click(window.export)
    rows = list(csv.DictReader((tmp_path / "vowels.csv").read_text("utf-8").splitlines()))
    assert [row["label"] for row in rows] == ["a", "i", "hum"] and float(rows[1]["f2"]) == chart.shown[
        1
    ].reading.f2
