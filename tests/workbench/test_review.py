"""The review queue, and fitting the detector to corrections."""

import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import soundfile

import resources
from workbench.annotation.fitting import fit_to_corrections
from workbench.annotation.review import find_doubts, likely_miscounts, review_queue
from workbench.errors import WordWarpError
from workbench.project import Recording, Word, open_paths
from workbench.stages.analyser import Analyser


def test_the_doubtful_words_come_first(tmp_path):
    for path in resources.DEMO.glob("s[ei][vx]*.flac"):
        shutil.copy(path, tmp_path)
    samples, rate = soundfile.read(tmp_path / "six_synthetic_0.flac")
    soundfile.write(tmp_path / "six_synthetic_3.wav", np.clip(8 * samples, -1, 1), rate)
    shutil.copy(resources.DEMO / "reciprocal_synthetic_1.flac", tmp_path / "seven_synthetic_3.flac")
    analyser = Analyser()
    project, _ = analyser.detect_all(open_paths([tmp_path])[0])
    doubts = find_doubts(project, analyser)
    first, second, *rest = review_queue(project, doubts)
    reasons = {take.title: [doubt.reason for doubt in doubts[take.word.id]] for take in (first, second)}
    assert "far from its other takes" in reasons["seven_synthetic_3"]
    (clipped,) = [take for take in project.takes() if take.title == "six_synthetic_3"]
    assert "clipped" in [doubt.reason for doubt in doubts[clipped.word.id]]
    checked = project.with_recordings([first.recording.with_word(replace(first.word, checked=True))])
    assert review_queue(checked, doubts) == [second, *rest]


def test_fitting_learns_from_corrections_and_previews_the_rest():
    analyser = Analyser()
    project, _ = analyser.detect_all(open_paths(sorted(resources.DEMO.glob("*_0.flac"))[:12])[0])
    with pytest.raises(WordWarpError, match="Correct or accept"):
        fit_to_corrections(project, analyser)
    corrected = [
        recording.with_word(replace(word, end=word.end + 0.09, end_by_hand=True))
        for recording, word in list(project.takes())[:8]
    ]
    fit = fit_to_corrections(project.with_recordings(corrected), analyser)
    assert fit.before.within() == 0.5
    assert fit.after.within() > 0.9
    changes = {change.take.recording.id: change for change in fit.changes}
    for recording in project.recordings[8:]:
        assert changes[recording.id].after[1] - changes[recording.id].before[1] == pytest.approx(
            0.09, abs=0.04
        )
    assert [r.words[0].end for r in fit.project.recordings[:8]] == [r.words[0].end for r in corrected]


def test_a_piece_that_follows_closely_or_a_long_word_is_where_names_may_go_off():
    spans = [(0, 0.5), (2, 2.4), (2.6, 3), (4, 4.5), (6, 7.8), (9, 9.5), (11, 11.5)]
    assert likely_miscounts(Recording(Path("list.wav"), tuple(Word(*span) for span in spans))) == [2, 4]
