"""Cutting a stream into words, keeping them as takes, and recognising them, without Qt."""

from dataclasses import replace

import numpy as np
import pytest
import soundfile
import soxr

import resources
from workbench.errors import FileError, WordWarpError
from workbench.formats.audio.writer import RecordingWriter
from workbench.project import Project, open_paths
from workbench.recipe import Recipe
from workbench.recognition import vocabulary
from workbench.recognition.live.buffer import MEMORY, StreamBuffer, Utterance
from workbench.recognition.live.endpointer import MARGIN, SHOWN, Endpointer
from workbench.recognition.live.enrolment import DIGITS, Enrolment, Slot, calculator_words
from workbench.recognition.live.quality import length_warning, sound_warning
from workbench.recognition.live.recogniser import LiveRecogniser, Transcriber, recogniser_key
from workbench.recognition.live.take_files import REPLACED, TakeFolder, fresh_folder, with_reference
from workbench.stages.analyser import Analyser


def demo_string(start, rate=None):
    """(samples, rate, words) of one of the demo's synthetic strings."""
    (path,) = resources.DEMO_STRINGS.glob(f"{start}-*.flac")
    samples, own_rate = soundfile.read(path, dtype="float32")
    return soxr.resample(samples, own_rate, rate or own_rate), rate or own_rate, path.stem.split("-")


def hear(samples, rate, block=1000, start=0.0):
    endpointer = Endpointer(rate, Recipe().endpoints, start)
    blocks = (samples[first : first + block] for first in range(0, len(samples), block))
    return [
        utterance for each in blocks for utterance in endpointer.feed(each)
    ] + endpointer.flush(), endpointer


def tone(seconds=0.4, level=0.3, noise=1e-4):
    samples = np.random.default_rng(0).normal(0, noise, round((seconds + 0.6) * 8000))
    samples[2400:-2400] += level * np.sin(0.3 * np.arange(len(samples) - 4800))
    return Utterance(samples.clip(-1, 1).astype(np.float32), 8000, 5.0, (5.3, 5.3 + seconds))


def names(folder):
    return sorted(path.name for path in folder.glob("*.wav"))


@pytest.fixture(scope="module")
def demo():
    return open_paths(sorted(resources.DEMO.glob("*.flac")))[0]


@pytest.fixture(scope="module")
def recogniser(demo):
    return LiveRecogniser(demo, Analyser())


def test_a_buffer_cuts_across_blocks_and_forgets_the_distant_past():
    random, buffer, stream = (
        np.random.default_rng(1),
        StreamBuffer(100, start=7.0),
        np.arange(9000, dtype=np.float32),
    )
    for block in np.split(stream, np.sort(random.choice(np.arange(1, 9000), 300, replace=False))):
        buffer.append(block)
    for first, stop in np.sort(random.integers(6000, 9000, (50, 2))):
        span = (7 + first / 100, 7 + stop / 100)
        cut = buffer.cut(span, (span[0] - 0.1, span[1] + 500))
        np.testing.assert_array_equal(cut.speech, stream[first:stop])
        assert cut.samples[-1] == stream[-1]
    everything = buffer.cut((7, 97), (7, 97))
    assert MEMORY <= everything.duration < MEMORY + 5
    np.testing.assert_array_equal(everything.speech, stream[-len(everything.speech) :])


@pytest.mark.parametrize("block", [997, 10**6])
def test_each_utterance_is_the_stream_itself_with_margins_that_hold_no_other_word(block):
    samples, rate, words = demo_string("recall")
    utterances, endpointer = hear(samples, rate, block, start=100.0)
    assert len(utterances) == len(words)
    for utterance, following in zip(utterances, [*utterances[1:], None], strict=True):
        first = round((utterance.origin - 100) * rate)
        np.testing.assert_array_equal(utterance.samples, samples[first : first + len(utterance.samples)])
        before, after = utterance.inner_span[0], len(utterance.samples) / rate - utterance.inner_span[1]
        assert 0.15 < before < MARGIN + 1e-3 and 0.15 < after < MARGIN + 1e-3
        assert following is None or following.origin >= utterance.span[1] - 1e-3
        assert not utterance.cut_off
    snapshot = endpointer.snapshot()
    assert snapshot.now == pytest.approx(100 + len(samples) / rate, abs=0.011)
    assert len(snapshot.highs) * snapshot.column <= SHOWN + 1e-6
    assert snapshot.highs.max() == samples[-round(SHOWN * rate) :].max()


def test_a_word_that_the_stream_ends_in_is_given_and_flagged():
    samples, rate, _ = demo_string("recall")
    second = hear(samples, rate)[0][1]
    samples[5] = np.nan
    utterances, _ = hear(samples[: round((second.span[1] - 0.2) * rate)], rate)
    assert [sound_warning(utterance) for utterance in utterances] == ["", "cut off"]


def test_warnings():
    takes = [tone(), tone(level=1.2), tone(level=0.005), tone(level=0.1, noise=0.05)]
    assert list(map(sound_warning, takes)) == ["", "clipped", "faint", "faint"]
    assert [length_warning(each, [0.4, 0.9]) for each in (0.4, 0.9)] == ["", "long"]
    assert [length_warning(each, [0.2, 0.5, 0.55]) for each in (0.2, 0.5, 0.55)] == ["short", "", ""]
    assert [length_warning(each, [each]) for each in (1.0, 3.0)] == ["", "long"]


def test_a_folder_of_takes_opens_as_the_same_vocabulary_whatever_the_words(tmp_path):
    words = [
        "yes",
        "turn on",
        "a_b",
        "7",
        "你好",
        "../up",
        "a/b",
        "a?b",
        "con",
        "recording",
        ".",
        "long " * 40 + "x",
    ]
    folder = TakeFolder(tmp_path / "takes", "Anna_B/..")
    saved = [folder.save(tone(), word) for word in words * 2]
    assert {path.parent for path in tmp_path.rglob("*.wav")} == {folder.path}
    assert saved[0].path.name == "yes_Anna-B-_0.wav"
    project, errors = open_paths([folder.path])
    assert not errors
    assert {r.path: r.words[0].label for r in project.recordings} == {r.path: r.words[0].label for r in saved}
    assert [(r.speaker, r.take) for r in project.recordings if r.words[0].label == "turn on"] == [
        ("Anna-B-", 0),
        ("Anna-B-", 1),
    ]
    np.testing.assert_allclose(soundfile.read(saved[0].path)[0], tone().samples, atol=2**-15)


def test_no_file_is_overwritten_and_none_is_left_half_written(tmp_path, monkeypatch):
    (tmp_path / "YES_me_4.flac").write_bytes(b"theirs")
    folder = TakeFolder(tmp_path, "")
    assert folder.save(tone(), "yes").path.name == "yes_me_5.wav"
    assert fresh_folder(tmp_path.parent, tmp_path.name).name == f"{tmp_path.name} 2"
    with pytest.raises(FileError):
        TakeFolder(tmp_path / "YES_me_4.flac", "me").check()
    write = RecordingWriter.write

    def fill_the_disk(writer, samples):
        write(writer, samples[:100])
        raise FileError(writer.path, "no space left on device")

    monkeypatch.setattr(RecordingWriter, "write", fill_the_disk)
    with pytest.raises(FileError):
        folder.save(tone(), "yes")
    assert names(tmp_path) == ["yes_me_5.wav"]
    assert (tmp_path / "YES_me_4.flac").read_bytes() == b"theirs"


def test_prompts_go_by_rounds_and_the_folder_follows_a_redo_and_its_undoing(tmp_path):
    enrolment, states, prompts = (
        Enrolment(["yes", "no", "yes"], 2, TakeFolder(tmp_path, "me")),
        [Project()],
        [],
    )

    def say(utterance):
        states.append(enrolment.record(utterance, states[-1]))
        enrolment.follow(states[-1])

    while enrolment.prompt:
        prompts.append(enrolment.prompt.word)
        say(tone(level=1.2) if len(prompts) == 2 else tone())
    assert prompts == ["yes", "no", "yes", "no"]
    assert [enrolment.warning(slot) for slot in enrolment.slots] == ["", "clipped", "", ""]
    enrolment.chosen = Slot("no", 0)
    say(tone())
    assert (enrolment.prompt, enrolment.latest, enrolment.warning(Slot("no", 0))) == (None, Slot("no", 0), "")
    assert [take.label for take in states[-1].takes() if take.word.reference] == prompts
    assert names(tmp_path / REPLACED) == ["no_me_0.wav"]
    for state in (states[-1], states[-2], states[-1]):
        enrolment.follow(state)
        assert {r.path for r in open_paths([tmp_path])[0].recordings} == {r.path for r in state.recordings}
    enrolment.follow(states[3])
    assert enrolment.prompt == Slot("no", 1)
    with pytest.raises(WordWarpError):
        Enrolment([" "], 3, enrolment.folder)


def test_a_new_reference_joins_the_vocabulary_and_does_not_become_all_of_it(demo, tmp_path):
    new = TakeFolder(tmp_path, "me").save(tone(), "hum")
    assert len(vocabulary(with_reference(demo, new))) == len(vocabulary(demo)) + 1
    first = demo.recordings[0]
    chosen = demo.with_recordings([first.with_word(replace(first.words[0], reference=True))])
    assert [take.label for take in vocabulary(with_reference(chosen, new))] == [first.words[0].label, "hum"]
    assert recogniser_key(with_reference(demo, new)) != recogniser_key(demo) == recogniser_key(replace(demo))
    assert calculator_words()[:10] == list(DIGITS) and len(calculator_words()) == 30


@pytest.mark.parametrize("rate", [6000, 44100])
def test_words_are_recognised_at_rates_above_and_below_the_references(recogniser, rate):
    samples, rate, words = demo_string("recall", rate)
    answers = [recogniser.answer(utterance) for utterance in hear(samples, rate, rate)[0]]
    assert [answer.label for answer in answers] == words
    assert all(answer.comparison.distance is not None for answer in answers)
    assert recogniser.answer(tone()).label == ""


def test_a_string_is_decoded_after_its_pause_and_while_it_goes_on(recogniser, demo):
    samples, rate, words = demo_string("nine", 22050)
    (utterance,) = hear(samples, rate, start=50.0)[0]
    whole = recogniser.decode(utterance)
    assert [answer.label for answer in whole] == words

    # The references change between two strings, as when a miss is filed.
    transcriber, answers, early = Transcriber(rate, 50.0), [], 0
    for each in (recogniser, LiveRecogniser(demo, Analyser())):
        for block in np.array_split(samples, 30):
            transcriber.push(block)
            answers += transcriber.advance(each)
        early = early or len(answers)
    answers += transcriber.advance(None, final=True)
    assert [answer.label for answer in answers] == words * 2
    assert early >= 2
    starts = [answer.utterance.span[0] for answer in whole]
    expected = [*starts, *(start + len(samples) / rate for start in starts)]
    np.testing.assert_allclose([answer.utterance.span[0] for answer in answers], expected, atol=0.12)


def test_a_project_without_references_says_so():
    with pytest.raises(WordWarpError, match="no references"):
        LiveRecogniser(Project(), Analyser())


def test_a_knock_is_not_enrolled_but_a_word_as_brief_is_when_repeated(tmp_path):
    enrolment, project = Enrolment(["go", "up"], 1, TakeFolder(tmp_path, "me")), Project()
    prompts = []
    for seconds in (0.1, 0.4, 0.12, 0.12):
        project = enrolment.record(tone(seconds), project)
        enrolment.follow(project)
        prompts.append(enrolment.prompt and enrolment.prompt.word)
    assert prompts == ["go", "up", "up", None]
    assert names(tmp_path) == ["go_me_0.wav", "up_me_0.wav"]


def test_a_recogniser_still_serves_once_the_project_has_found_the_same_edges():
    project = open_paths(sorted(resources.DEMO.glob("s[ei][vx]*.flac")))[0]
    analyser = Analyser()
    recogniser, found = LiveRecogniser(project, analyser), analyser.detect_all(project)[0]
    recording = found.recordings[0]
    moved = recording.with_word(replace(recording.words[0], start=0.01))
    assert recogniser.serves(found) and recogniser.serves(project.with_recordings([recording]))
    assert not recogniser.serves(found.with_recordings([moved]))
    assert not recogniser.serves(replace(found, recordings=found.recordings[1:]))
