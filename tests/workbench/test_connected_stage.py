import math
import tracemalloc

import numpy as np
import pytest
import soundfile
import soxr

from workbench.errors import FileError, WordWarpError
from workbench.experiments.strings import (
    FLUENT,
    Splicing,
    WordErrors,
    random_strings,
    score_strings,
    splice,
    word_errors,
)
from workbench.progress import Cancelled
from workbench.recipe.connected import DECODERS
from workbench.recipe.presets import PRESETS, preset
from workbench.recipe.recipe import Recipe
from workbench.recognition.connected import ConnectedRecogniser, Example
from workbench.recognition.connected.front_end import Block, FrontEnd
from workbench.stages.endpoints import detect, measure

RATE = 8000
# Synthetic words: two resonances that glide from one pair of frequencies to another.
GLIDES = {"up": (300, 900, 800, 2400), "down": (850, 2600, 350, 1000), "wide": (600, 1400, 250, 3200)}
SPOKEN = ["down", "up", "up", "wide", "down"]


def say(label, seed):
    rng = np.random.default_rng(seed)
    time = np.linspace(0, 1, int(RATE * rng.uniform(0.35, 0.45)))
    a, b, c, d = GLIDES[label]
    pitch = rng.uniform(95, 105)
    harmonics = pitch * np.arange(1, 37)[:, None]
    gains = sum(1 / (1 + ((harmonics - f) / 80) ** 2) for f in (a + (c - a) * time, b + (d - b) * time))
    wave = (gains * np.sin(2 * np.pi * harmonics * np.arange(len(time)) / RATE)).sum(axis=0)
    wave = 0.1 * wave * np.sin(np.pi * time) ** 0.5 + 0.001 * rng.normal(size=len(time))
    return Example(label, wave.astype(np.float32), RATE)


REFERENCES = [say(label, seed) for label in GLIDES for seed in (0, 1)]


def recogniser(base="default", **options):
    recipe = preset(base).with_values({f"connected.{key}": value for key, value in options.items()})
    return ConnectedRecogniser(REFERENCES, recipe)


def string(splicing=None, words=SPOKEN):
    return splice([say(label, 10 + k) for k, label in enumerate(words)], splicing)


def labels(words):
    return [word.label for word in words]


@pytest.mark.parametrize("decoder", DECODERS)
@pytest.mark.parametrize("splicing", [Splicing(), FLUENT, Splicing(pause=2), Splicing(pause=2, snr=25)])
@pytest.mark.parametrize(("base", "tolerance"), [("classic", 0.06), ("default", 0.08)])
def test_words_and_their_times(decoder, splicing, base, tolerance):
    said = string(splicing)
    decoding = recogniser(base, decoder=decoder).decode(said.samples, RATE)
    assert (labels(decoding.words), decoding.reason) == (SPOKEN, "")
    np.testing.assert_allclose(
        [(word.start, word.end) for word in decoding.words], said.spans, atol=tolerance
    )


@pytest.mark.parametrize("base", PRESETS)
def test_one_penalty_suits_every_preset_and_level(base):
    said = string(Splicing(pause=0.5, snr=40))
    assert labels(recogniser(base).decode(said.samples / 50, RATE).words) == SPOKEN


@pytest.mark.parametrize("rate", [6000, 44100])
def test_other_sample_rates(rate):
    said = string()
    words = recogniser().decode(soxr.resample(said.samples, RATE, rate), rate).words
    assert labels(words) == SPOKEN
    assert words[-1].start == pytest.approx(said.spans[-1][0], abs=0.05)


@pytest.mark.parametrize("decoder", DECODERS)
@pytest.mark.parametrize(("size", "level"), [(0, 0), (10, 0.1), (RATE, 0), (3 * RATE, 0.1)])
def test_no_speech_gives_no_words(decoder, size, level):
    noise = level * np.random.default_rng(0).standard_normal(size, dtype=np.float32)
    decoding = recogniser(decoder=decoder).decode(noise, RATE)
    assert (decoding.words, decoding.reason) == ((), "")
    assert decoding.trellis.shape == decoding.costs.shape == (len(decoding.states), decoding.offsets[-1])


@pytest.mark.parametrize("decoder", DECODERS)
def test_count_grammar_and_transcript(decoder, tmp_path):
    samples = string().samples
    assert len(recogniser(decoder=decoder, count=3).decode(samples, RATE).words) == 3
    grammar = tmp_path / "no-repeats.txt"
    grammar.write_text("<any> -> <any>\nup -> up : 0\n")
    constrained = recogniser(decoder=decoder, grammar=str(grammar))
    assert "up up" not in " ".join(labels(constrained.decode(samples, RATE).words))
    wrong = ["up", "up", "down", "wide"]
    assert labels(constrained.decode(samples, RATE, transcript=wrong).words) == wrong
    for impossible in (
        constrained.decode(samples, RATE, transcript=["up"] * 50),
        recogniser(decoder=decoder, count=50).decode(samples[:RATE], RATE),
    ):
        assert impossible.words == ()
        assert "50 words" in impossible.reason


@pytest.mark.parametrize("decoder", ["one-pass", "viterbi"])
def test_what_the_views_draw(decoder):
    decoding = recogniser(decoder=decoder).decode(string(Splicing(pause=0.4)).samples, RATE)
    assert decoding.stochastic == (decoder == "viterbi")
    assert decoding.counts.distances == decoding.counts.steps == decoding.costs.size
    for word, path in zip(decoding.string.words, decoding.paths, strict=True):
        first, after = decoding.offsets[word.template : word.template + 2]
        assert decoding.labels[word.template] == word.label
        assert path[[0, -1]].tolist() == [[word.start, first], [word.end - 1, after - 1]]
        assert np.isfinite(
            decoding.trellis[np.arange(word.start, word.end), decoding.states[word.start : word.end]]
        ).all()
    assert np.count_nonzero(decoding.states >= 0) == sum(w.end - w.start for w in decoding.string.words)


def test_levels_and_candidates():
    samples = string().samples
    levels = recogniser(decoder="level-building").decode(samples, RATE).levels
    assert np.argmin([level.total for level in levels]) == len(SPOKEN) - 1
    rescored = recogniser(decoder="two-level", third_pass=3).decode(samples, RATE)
    assert (len(rescored.candidates), labels(rescored.words)) == (3, SPOKEN)


@pytest.mark.parametrize("decoder", ["level-building", "two-level"])
def test_long_input_is_cut_at_pauses_and_keeps_its_place_in_the_grammar(decoder, tmp_path):
    (tmp_path / "g.txt").write_text("<start> -> wide\nwide down -> up\nup -> down\ndown -> <end>")
    words = ["wide", *["up", "down"] * 15]
    said = string(Splicing(pause=1.5), words)
    assert len(said.samples) > 30 * RATE
    found = recogniser(decoder=decoder, grammar=str(tmp_path / "g.txt")).decode(said.samples, RATE).words
    assert labels(found) == words
    assert found[-1].start == pytest.approx(said.spans[-1][0], abs=0.05)


def test_a_long_transcript_is_aligned():
    said = string(Splicing(pause=0.2), SPOKEN * 11)
    words = recogniser().decode(said.samples, RATE, transcript=said.labels).words
    assert labels(words) == list(said.labels)
    np.testing.assert_allclose([(w.start, w.end) for w in words], said.spans, atol=0.06)


def test_a_long_wrong_transcript_is_aligned_as_the_full_search_would(monkeypatch):
    said = string(Splicing(pause=0.2), SPOKEN * 11)
    transcript, aligner = [*said.labels, *["wide"] * 60], recogniser()
    pruned = aligner.decode(said.samples, RATE, transcript=transcript).words
    monkeypatch.setattr("workbench.recognition.connected.recogniser._LONG_TRANSCRIPT", math.inf)
    assert labels(pruned) == transcript
    assert pruned == aligner.decode(said.samples, RATE, transcript=transcript).words


@pytest.mark.parametrize("block", [77, 4000])
def test_frames_do_not_depend_on_how_the_sound_arrives(block):
    samples, options = string().samples, Recipe().features
    front_end = FrontEnd(options, RATE)
    parts = [front_end.feed(samples[k : k + block]) for k in range(0, len(samples), block)]
    whole = FrontEnd(options, RATE).run(samples)
    np.testing.assert_allclose(Block.joined([*parts, front_end.flush()]).values, whole.values, atol=0.05)


@pytest.mark.parametrize("decoder", ["one-pass", "viterbi"])
def test_the_stream_answers_early_and_goes_on_after_a_flush(decoder):
    said = string(Splicing(pause=1, snr=35))
    stream = recogniser(decoder=decoder).stream(RATE)
    for offset in (0, len(said.samples) / RATE):
        early = []
        for start in range(0, len(said.samples), 400):
            for word in stream.feed(said.samples[start : start + 400]):
                assert offset + start / RATE - word.end < 1.4
                early.append(word)
        words = early + stream.flush()
        assert len(early) >= 4
        assert labels(words) == SPOKEN
        np.testing.assert_allclose([w.start - offset for w in words], [a for a, _ in said.spans], atol=0.08)


def test_the_stream_does_not_grow():
    samples, stream = string(Splicing(pause=1, snr=35)).samples, recogniser().stream(RATE)
    held = []
    tracemalloc.start()
    for _ in range(30):
        stream.feed(samples)
        held.append(tracemalloc.get_traced_memory()[0])
    tracemalloc.stop()
    assert held[-1] < 1.2 * held[9]


@pytest.mark.parametrize(("known", "threshold"), [(REFERENCES[:2], 0.5), (REFERENCES, None)])
def test_spotting_among_other_words(known, threshold):
    said = string(Splicing(pause=0.2), SPOKEN * 3)
    found = ConnectedRecogniser(known, Recipe()).spot(
        np.array_split(said.samples, 7), RATE, "up", threshold=threshold
    )
    wanted = [span for span, label in zip(said.spans, said.labels, strict=True) if label == "up"]
    np.testing.assert_allclose([(word.start, word.end) for word in found], wanted, atol=0.1)


@pytest.mark.parametrize("decoder", DECODERS)
def test_progress_rises_and_cancels(decoder):
    calls, samples = [], string().samples
    recogniser(decoder=decoder).decode(samples, RATE, progress=lambda *call: calls.append(call))
    assert calls == sorted(calls)
    assert calls[-1][0] == calls[-1][1]

    def cancel(done, total):
        raise Cancelled

    with pytest.raises(Cancelled):
        recogniser(decoder=decoder).decode(samples, RATE, progress=cancel)


def test_bad_input(tmp_path):
    with pytest.raises(WordWarpError, match="no reference words"):
        ConnectedRecogniser([], Recipe())
    with pytest.raises(WordWarpError, match="no reference for 'left'"):
        recogniser().decode(string().samples, RATE, transcript=["up", "left"])
    with pytest.raises(WordWarpError, match="finite"):
        recogniser().decode(np.full(RATE, math.nan, dtype=np.float32), RATE)
    with pytest.raises(WordWarpError, match="500 Hz is too low"):
        recogniser().stream(500)
    with pytest.raises(FileError, match=r"missing\.txt"):
        recogniser(grammar=str(tmp_path / "missing.txt"))


@pytest.mark.parametrize("decoder", DECODERS)
def test_a_click_among_the_references_is_harmless(decoder):
    click = Example("click", np.array([0.5, -0.5], dtype=np.float32), RATE)
    decoding = ConnectedRecogniser([click, *REFERENCES], Recipe().with_values({"connected.decoder": decoder}))
    assert labels(decoding.decode(string().samples, RATE).words) == SPOKEN


@pytest.mark.parametrize(
    ("spoken", "decoded", "expected"),
    [
        ("kitten", "sitting", (2, 1, 0)),
        ("abcd", "acd", (0, 0, 1)),
        ("ab", "bc", (2, 0, 0)),
        ("abcd", "bcde", (0, 1, 1)),
        ("", "ab", (0, 2, 0)),
    ],
)
def test_word_errors(spoken, decoded, expected):
    assert word_errors(spoken, decoded) == WordErrors(len(spoken), *expected)


def test_strings_use_every_take_once():
    takes = [Example(str(k), np.full(10 + k, k, dtype=np.float32), RATE) for k in range(47)]
    strings = random_strings(takes)
    assert sorted(int(label) for s in strings for label in s.labels) == list(range(47))
    for said in strings:
        assert 3 <= len(said.labels) <= 10
        np.testing.assert_array_equal(
            said.samples, np.concatenate([takes[int(k)].samples for k in said.labels])
        )


def test_a_faster_word_keeps_its_pitch():
    tone = np.sin(2 * np.pi * 220 * np.arange(RATE) / RATE).astype(np.float32)
    samples = splice([Example("a", tone, RATE)], Splicing(speed=2)).samples
    assert len(samples) == RATE // 2
    assert 2 * np.abs(np.fft.rfft(samples)).argmax() == pytest.approx(220, abs=2)


def read(path):
    return soundfile.read(path, dtype="float32")


@pytest.mark.parametrize("decoder", ["one-pass", "viterbi"])
def test_real_digits(shared, decoder):
    errors = WordErrors()
    for speaker in ("george", "jackson", "lucas", "nicolas", "theo", "yweweler"):
        paths = [sorted((shared / "corpora/digits").glob(f"*_{speaker}_{take}.wav")) for take in range(13)]
        takes = [Example(path.stem.split("_")[0], *read(path)) for group in paths for path in group]
        decoding = ConnectedRecogniser(takes[:30], Recipe().with_values({"connected.decoder": decoder}))
        errors += score_strings(decoding, random_strings(takes[30:]))[0]
    assert errors.words == 600
    assert errors.percent <= 2


def test_real_yesno(shared):
    paths, options, references = sorted((shared / "corpora/yesno").glob("*.flac")), Recipe().endpoints, []
    for path in paths[-2:]:
        samples, rate = read(path)
        spans = detect(measure([samples], rate, options), options, single=False).words
        for label, (start, end) in zip(path.stem.split("-"), spans, strict=True):
            references.append(Example(label, samples[int(start * rate) : int(end * rate)], rate))
    decoding = ConnectedRecogniser(references, Recipe())
    errors = [word_errors(p.stem.split("-"), labels(decoding.decode(*read(p)).words)) for p in paths[:-2]]
    assert sum(errors, WordErrors()).percent <= 1
    stream = decoding.stream(rate)
    for path in paths[:4]:
        words = [word for block in np.array_split(read(path)[0], 30) for word in stream.feed(block)]
        assert labels(words + stream.flush()) == path.stem.split("-")
