"""What Compare works out without Qt."""

from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest

from workbench.annotation.decoded_words import place_words, words_at_risk
from workbench.project import Content, Project, Recording, Take, Word, edits, open_paths
from workbench.recognition.connected import DecodedWord
from workbench.recognition.connected.finder import parse_transcript, string_references
from workbench.stages.analyser import Analyser
from workbench.views.aligned_sound import aligned_sound, warp
from workbench.views.pair import lay_out


def test_warping_changes_the_timing_and_keeps_the_pitch():
    rate = 8000
    times = np.arange(rate // 2) / rate
    tones = np.sin(2 * np.pi * np.where(times < 0.25, 200, 520) * times).astype(np.float32)
    warped = warp(tones, rate, np.array([0, 0.8, 1]), np.array([0, 0.25, 0.5]), rate)
    for start, end, pitch in ((0.1, 0.7, 200), (0.85, 0.95, 520)):
        part = warped[round(start * rate) : round(end * rate)]
        assert np.abs(np.fft.rfft(part, rate)).argmax() == pytest.approx(pitch, abs=3)
        assert part.std() == pytest.approx(0.5**0.5, rel=0.05)


def test_an_axis_steps_over_an_exclusion_and_the_sound_follows_the_path(words):
    analyser = Analyser()
    project, _ = analyser.detect_all(open_paths(sorted(words.glob("six_*"))[:2])[0])
    test, reference = project.takes()
    cut = (test.word.start + 0.1, test.word.start + 0.2)
    recording = edits.exclude(*test, cut)
    takes = Take(recording, recording.words[0]), reference
    pair = lay_out(
        *((take, analyser.token(take, project.recipe)) for take in takes), project.recipe, analyser
    )
    edges = pair.test.edges
    assert edges[[0, -1]] == pytest.approx(test.word.span, abs=1e-3)
    assert not ((edges > cut[0] + 1e-6) & (edges < cut[1] - 1e-6)).any()
    sound = aligned_sound(pair, analyser)
    assert np.abs(sound.samples).max() < 1
    for start, take in zip(sound.starts, (*takes, takes[0]), strict=True):
        length = len(analyser.clip(take)) / sound.rate
        cells = np.array([sound.at(start + share * length)[1] for share in np.linspace(0.01, 0.99, 30)])
        assert (np.diff(cells, axis=0) >= 0).all()
        assert (cells[-1] - cells[0] > 0.7 * np.array(pair.comparison.cost.shape)).all()


def test_placing_never_loses_work_unasked_and_never_overlaps():
    random = np.random.default_rng(0)
    for _ in range(200):
        old, new = (np.sort(random.choice(500, 10, replace=False)).reshape(-1, 2) / 50 for _ in range(2))
        marks = [{}, {"label": "mine"}, {"checked": True}, {"end_by_hand": True}]
        words = tuple(Word(*span, **marks[random.integers(4)]) for span in old.tolist())
        recording = Recording(Path("x.wav"), words, Content.WORD_LIST, duration=10)
        decoded = [DecodedWord("new", *span, 0.0) for span in new.tolist()]
        span = (0, 10) if random.random() < 0.5 else None
        kept, replaced = (place_words(recording, decoded, span, overwrite=o) for o in (False, True))
        worked = {word for word in words if word.holds_work}
        assert worked <= set(kept.words)
        assert worked - set(replaced.words) == set(words_at_risk(recording, decoded, span))
        assert [list(word.span) for word in replaced.words if word.label == "new"] == new.tolist()
        assert place_words(replaced, decoded, span) is replaced
        for result in (kept, replaced):
            assert all(one.end <= other.start for one, other in pairwise(result.words))


def test_references_are_the_speakers_own_and_never_the_words_decoded():
    def recording(speaker, *labels):
        words = tuple(Word(n, n + 0.5, label) for n, label in enumerate(labels))
        return Recording(Path("x.wav"), words, speaker=speaker)

    def labels(target, span, *others):
        return [take.label for take in string_references(Project((target, *others)), target, span)]

    string, own, foreign = recording("ann", "a", "b"), recording("ann", "c"), recording("bob", *"dddde")
    assert labels(string, (0, 2), own, foreign) == ["c"]
    assert labels(string, (0.8, 2), own, foreign) == ["a", "c"]
    assert labels(string, (0, 2), foreign) == list("ddde")
    assert labels(string, (0, 2), foreign.with_word(replace(foreign.words[4], reference=True))) == ["e"]


def test_a_transcript_is_read_with_the_vocabulary_in_mind():
    labels = ["hang up", "hang", "A", "a", "Call"]
    assert parse_transcript(" call, Hang up hang A a what", labels) == (
        "Call",
        "hang up",
        "hang",
        "A",
        "a",
        "what",
    )
