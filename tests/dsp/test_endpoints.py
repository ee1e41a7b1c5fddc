"""The detectors on synthetic sounds, whose edges are known."""

import numpy as np
import pytest

from dsp.endpoints import Settings, StreamDetector, adaptive, lamel, rabiner_sambur

RATE = 16000
DETECTORS = [adaptive, lamel, rabiner_sambur]


def vowel(seconds=0.35, rate=RATE, pitch=130, level=0.1):
    time = np.arange(round(seconds * rate)) / rate
    wave = sum(np.sin(2 * np.pi * pitch * k * time + k * k) / k for k in range(1, 3500 // pitch))
    return level * wave / wave.std() * np.minimum(1, np.minimum(time, time[::-1]) / 0.015)


def noise(seconds, level, *, slope=0.0, band=(0, np.inf), rate=RATE, seed=0):
    count = round(seconds * rate)
    hertz = np.fft.rfftfreq(count, 1 / rate)
    shape = (hertz >= band[0]) * (hertz <= band[1]) / np.maximum(hertz, 1) ** slope
    wave = np.fft.irfft(np.fft.rfft(np.random.default_rng(seed).normal(size=count)) * shape, count)
    return level * wave / wave.std()


def hum(seconds, level):
    time = np.arange(round(seconds * RATE)) / RATE
    return level * sum(np.sin(2 * np.pi * 50 * k * time + k) / k for k in range(1, 10))


def babble(seconds):
    """Syllables of changing pitch and level, from 0.5 s on, with no pause between them."""
    rng = np.random.default_rng(3)
    return [
        (start, vowel(0.25, pitch=int(rng.integers(100, 200)), level=0.3 * 10 ** -rng.random()))
        for start in 0.5 + np.arange(0, seconds, 0.25)
    ]


def scene(seconds, *sounds, floor=3e-4, rate=RATE):
    samples = noise(seconds, floor, rate=rate, seed=99)
    for start, sound in sounds:
        first = round(start * rate)
        samples[first : first + len(sound)] += sound
    return samples


def words(samples, detector=adaptive, *, rate=RATE, single=False, **settings):
    return detector.detect(detector.measure([samples], rate), Settings(**settings), single=single).words


def assert_words(found, expected, tolerance=0.035):
    assert len(found) == len(expected), found
    np.testing.assert_allclose(found, expected, atol=tolerance)


def stream(samples, block, **settings):
    """The words, and the stream time at which each was given."""
    live, found, given = StreamDetector(RATE, Settings(**settings)), [], []
    for at in range(0, len(samples), block):
        new = live.feed(samples[at : at + block])
        found += new
        given += [(at + block) / RATE] * len(new)
    return found + live.flush(), given


TWO_WORDS = scene(2.5, (0.5, vowel()), (1.4, vowel(0.5)))
TWO_SPANS = [(0.5, 0.85), (1.4, 1.9)]


@pytest.mark.parametrize("detector", DETECTORS)
class TestEveryDetector:
    @pytest.mark.parametrize(("rate", "gain"), [(8000, 1), (11025, 0.003), (44100, 5), (96000, 1)])
    def test_any_rate_and_level(self, detector, rate, gain):
        samples = scene(2.5, (0.5, vowel(rate=rate)), (1.4, vowel(0.5, rate)), rate=rate)
        assert_words(words(gain * samples, detector, rate=rate), TWO_SPANS)

    def test_offset_and_leading_zeros(self, detector):
        assert_words(words(TWO_WORDS + 0.3, detector), TWO_SPANS)
        assert_words(words(np.r_[np.zeros(RATE), TWO_WORDS], detector), np.add(TWO_SPANS, 1))

    def test_single_is_the_main_word(self, detector):
        assert_words(words(TWO_WORDS, detector, single=True), TWO_SPANS[1:])

    def test_closure_stays_inside_and_pause_parts(self, detector):
        samples = scene(2.5, (0.5, vowel(0.2)), (0.82, vowel(0.2)), (1.29, vowel()))
        assert_words(words(samples, detector), [(0.5, 1.02), (1.29, 1.64)])
        assert len(words(samples, detector, longest_gap=0.05)) == 3

    @pytest.mark.parametrize(
        "samples",
        [[], [0.5], np.zeros(RATE), np.full(RATE, 0.2), hum(3, 0.1)]
        + [noise(seconds, 0.05, slope=slope) for slope in (0, 0.5, 1) for seconds in (2, 8)],
    )
    def test_nothing_said(self, detector, samples):
        assert words(samples, detector) == words(samples, detector, single=True) == ()

    def test_trimmed_word_is_kept(self, detector):
        assert_words(words(vowel(0.3) * np.geomspace(1, 0.1, 4800), detector), [(0, 0.3)])

    def test_samples_that_are_not_numbers_spoil_nothing(self, detector):
        samples = TWO_WORDS.copy()
        samples[[100, 9000, 9001]] = np.nan, np.inf, -np.inf
        assert_words(words(samples, detector), TWO_SPANS)

    def test_blocks_of_any_size(self, detector):
        cuts = np.sort(np.random.default_rng(1).integers(0, len(TWO_WORDS), 150))
        whole = detector.measure([TWO_WORDS[:-7]], RATE, median=5)
        pieces = detector.measure(np.split(TWO_WORDS[:-7], cuts), RATE, median=5)
        np.testing.assert_allclose(pieces.energy, whole.energy, atol=0.01)
        np.testing.assert_array_equal(pieces.crossings, whole.crossings)
        assert pieces.duration == (len(TWO_WORDS) - 7) / RATE

    def test_shifts_move_the_drawn_thresholds(self, detector):
        contours = detector.measure([TWO_WORDS], RATE)
        plain = detector.detect(contours, Settings())
        moved = detector.detect(contours, Settings(high_shift=55, low_shift=-2))
        np.testing.assert_allclose(moved.high - plain.high, 55, atol=1e-3)
        np.testing.assert_allclose(moved.low - plain.low, -2, atol=1e-3)
        assert moved.words == ()

    def test_words_are_ordered_under_any_settings(self, detector):
        rng = np.random.default_rng(2)
        sounds = [(rng.uniform(0, 5.5), vowel(rng.uniform(0.02, 0.4), level=rng.random())) for _ in range(14)]
        contours = detector.measure([scene(6.003, *sounds, (5.8, vowel(0.2)), floor=0.01)], RATE)
        for _ in range(150):
            settings = Settings(
                **{name: rng.uniform(-30, 30) for name in ("high_shift", "low_shift", "crossing_shift")},
                **{name: rng.uniform(-0.2, 0.5) for name in ("pad_start", "pad_end")},
                **{name: rng.choice([0, 0.05, 0.3]) for name in ("longest_gap", "shortest_word")},
            )
            edges = np.ravel(detector.detect(contours, settings, single=rng.random() < 0.3).words)
            assert np.all(np.diff([0, *edges, contours.duration]) >= 0)
            assert np.all(edges[1::2] > edges[::2])

    def test_bad_input(self, detector):
        with pytest.raises(ValueError, match="sample rate"):
            detector.measure([TWO_WORDS], 100)
        with pytest.raises(ValueError, match="mono"):
            detector.measure([np.zeros((10, 2))], RATE)


def test_contours_of_a_sine():
    sine = 0.5 * np.sin(2 * np.pi * 700 * np.arange(RATE) / RATE + 0.1)
    magnitude = rabiner_sambur.measure([sine], RATE)
    np.testing.assert_allclose(magnitude.energy[5:-5], 20 * np.log10(1 / np.pi), atol=0.05)
    np.testing.assert_array_equal(magnitude.crossings[5:-5], 14)
    np.testing.assert_allclose(magnitude.peaks, np.abs(sine).reshape(100, -1).max(axis=1), rtol=1e-6)
    gain = abs(1 - 0.95 * np.exp(2j * np.pi * 700 / RATE))
    emphasised = lamel.measure([sine], RATE).energy[5:-5]
    np.testing.assert_allclose(emphasised, 10 * np.log10(0.125 * gain**2), atol=0.05)


def test_offset_hides_crossings_unless_removed():
    samples = noise(1, 0.001) + 0.1
    assert rabiner_sambur.measure([samples], RATE, remove_dc=False).crossings.max() == 0
    assert rabiner_sambur.measure([samples], RATE).crossings.mean() == pytest.approx(80, abs=3)


def test_median_filter_is_scipys():
    ndimage = pytest.importorskip("scipy.ndimage")
    filtered = rabiner_sambur.measure([TWO_WORDS], RATE, median=5)
    expected = rabiner_sambur.measure([ndimage.median_filter(TWO_WORDS, 5, mode="nearest")], RATE)
    np.testing.assert_allclose(filtered.energy[2:-2], expected.energy[2:-2], atol=1e-3)


def test_rabiner_sambur_thresholds_and_fricative():
    rumble = 0.002 * np.sin(2 * np.pi * 100 * np.arange(2 * RATE) / RATE + 0.1)
    samples = rumble + scene(2, (0.6, noise(0.2, 0.002, band=(4000, 8000))), (0.8, vowel()), floor=1e-6)
    contours = rabiner_sambur.measure([samples], RATE)
    found = rabiner_sambur.detect(contours, Settings())
    quiet, peak = 0.004 / np.pi, 10 ** (contours.energy.max() / 20)
    low = min(0.03 * (peak - quiet) + quiet, 4 * quiet)
    np.testing.assert_allclose(10 ** (np.array([found.low[0], found.high[0]]) / 20), [low, 5 * low], 0.05)
    assert_words(found.words, [(0.6, 1.15)])
    assert_words(words(samples, rabiner_sambur, crossing_shift=200), [(0.8, 1.15)])


def test_lamel_drops_clicks_and_ranks_alternatives():
    pulses = (0.5, vowel(0.1)), (0.78, vowel(0.3)), (1.18, vowel(0.1)), (1.4, noise(0.01, 0.3))
    found = lamel.detect(lamel.measure([scene(2, *pulses)], RATE), Settings(), single=True)
    assert_words(found.words + found.alternatives, [(0.5, 1.28), (0.78, 1.28), (0.78, 1.08)])


class TestAdaptive:
    def test_hum_and_clipping(self):
        assert_words(words(TWO_WORDS + hum(2.5, 0.02)), TWO_SPANS)
        assert_words(words(np.clip(30 * TWO_WORDS, -1, 1)), TWO_SPANS)

    def test_clicks_and_breaths(self):
        click, breath = noise(0.004, 0.5), noise(0.3, 0.008, band=(400, 2500))
        samples = scene(3, (0.1, breath), (0.88, click), (1, vowel()), (1.35, breath / 2), (2.2, click))
        assert_words(words(samples), [(1, 1.35)], 0.055)
        assert words(scene(2, (1, click))) == ()

    def test_weak_fricative_over_rumble_and_final_burst(self):
        fricative, burst = noise(0.15, 0.002, band=(4000, 8000)), noise(0.04, 0.02, band=(2000, 6000))
        samples = scene(2, (0.5, fricative), (0.65, vowel()), (1.1, burst))
        assert_words(words(samples + noise(2, 0.01, band=(20, 350))), [(0.5, 1.14)])

    def test_noise_that_changes(self):
        starts = np.arange(0.7, 14, 1.5)
        level = np.repeat([0.0003, 0.01, 0.001], 5 * RATE)
        samples = scene(15, *[(start, vowel()) for start in starts]) + level * noise(15, 1, slope=0.5)
        assert_words(words(samples), [(start, start + 0.35) for start in starts])
        # A stream cannot yet know that the noise which rose just before a word will stay.
        assert_words(stream(samples, 1600)[0], [(start, start + 0.35) for start in starts], 0.25)

    def test_pauses_full_of_echo(self):
        echoing = vowel(0.52) * np.minimum(1, np.geomspace(10, 0.02, round(0.52 * RATE)))
        assert len(words(scene(4, *[(0.5 + 0.52 * k, echoing) for k in range(5)]))) == 5
        assert len(words(scene(4, (0.5, echoing), (1.02, echoing)))) == 1

    def test_single_word_survives_a_hesitation(self):
        samples = scene(2, (0.5, vowel(0.25)), (1.05, vowel(0.3)))
        assert len(words(samples)) == 2
        assert_words(words(samples, single=True), [(0.5, 1.35)])

    @pytest.mark.parametrize("slope", [0, 0.5, 1])
    def test_short_noise_is_no_trimmed_word(self, slope):
        assert words(noise(0.3, 0.05, slope=slope)) == ()

    def test_speech_without_a_pause_is_not_noise(self):
        assert_words(words(scene(12, *babble(5))), [(0.5, 5.5)])

    def test_whisper(self):
        assert_words(words(scene(2, (0.5, noise(0.3, 0.05, band=(500, 3000))))), [(0.5, 0.8)])

    def test_refuses_other_contours(self):
        with pytest.raises(ValueError, match="another detector"):
            adaptive.detect(lamel.measure([TWO_WORDS], RATE), Settings())


class TestStream:
    def test_agrees_with_offline_soon_after_each_word(self):
        samples = np.r_[np.zeros(RATE // 2), TWO_WORDS]
        found, given = stream(samples, 160, pad_start=0.02, pad_end=0.05)
        assert_words(found, words(samples, pad_start=0.02, pad_end=0.05), 0.011)
        assert np.all(np.subtract(given, [1.35, 2.4]) < 0.32)

    def test_block_size_does_not_matter(self):
        assert stream(TWO_WORDS, 37)[0] == stream(TWO_WORDS, len(TWO_WORDS))[0]

    def test_flush_gives_the_word_in_progress(self):
        live = StreamDetector(RATE, Settings())
        assert live.feed(TWO_WORDS[: round(0.4 * RATE)]) == []
        assert not live.in_word
        assert live.feed(TWO_WORDS[round(0.4 * RATE) : round(0.8 * RATE)]) == []
        assert live.in_word
        assert_words(live.flush(), [(0.5, 0.8)])
        assert (live.in_word, live.flush()) == (False, [])
        assert StreamDetector(RATE, Settings()).flush() == []

    def test_speech_longer_than_the_memory(self):
        samples = scene(12, *[(0.5 + 0.4 * k, vowel(0.22)) for k in range(26)])
        live = StreamDetector(RATE, Settings())
        assert_words(live.feed(samples), [(0.5, 10.72)])
        assert len(live.recent.times) == len(live.recent.low) == 800
        assert live.recent.times[-1] == pytest.approx(12, abs=0.07)
