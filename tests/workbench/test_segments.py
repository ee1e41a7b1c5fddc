from dataclasses import replace

import numpy as np
import pytest
import soundfile
from scipy import signal

import dsp
from workbench.errors import WordWarpError
from workbench.recipe.features import PRESET_VALUES, FeatureOptions
from workbench.recipe.segmentation import MEASURES, SegmentationOptions
from workbench.stages.features import average, extract
from workbench.stages.resynthesis import resynthesise
from workbench.stages.segments import compression_curve, contour_pool, contours, segment, threshold_for
from workbench.views.frame import frame_view
from workbench.views.word import SPECTRA, kept_spectrogram, pitch_track, waterfall

RATE = 8000
BROWN = FeatureOptions(**PRESET_VALUES["brown"])
VOWELS = [(300, 2300), (700, 1200), (450, 900)]
RULES = {
    "previous": SegmentationOptions(),
    "three back": SegmentationOptions(lag=3),
    "first": SegmentationOptions(comparison="first"),
    "average": SegmentationOptions(comparison="average"),
    "peaks": SegmentationOptions(method="peaks"),
    "trace": SegmentationOptions(method="trace"),
    "linear": SegmentationOptions(method="linear"),
}
every_rule = pytest.mark.parametrize("options", RULES.values(), ids=RULES)


def three_vowels():
    """Synthetic: 0.2 s of each, at 125 Hz."""
    source = signal.lfilter([1], [1, -0.95], (np.arange(1600) % 64 == 0) - 1 / 64)
    parts = []
    for formants in VOWELS:
        poles = 0.96 * np.exp(2j * np.pi * np.array(formants) / RATE)
        part = signal.lfilter([1], np.poly([*poles, *poles.conj()]).real, source)
        parts.append(0.1 * part / part.std())
    return (np.concatenate(parts) + np.random.default_rng(0).normal(0, 3e-4, 4800)).astype(np.float32)


@pytest.fixture(scope="module")
def word():
    return extract(three_vowels(), RATE, BROWN)


@every_rule
@pytest.mark.parametrize("measure", MEASURES)
@pytest.mark.parametrize("features", [BROWN, FeatureOptions()], ids=["brown", "default"])
def test_threshold_zero_gives_the_unsegmented_word_even_in_silence(options, measure, features):
    word = extract(np.append(np.zeros(800, np.float32), three_vowels()), RATE, features)
    segments = segment(word, replace(options, measure=measure))
    np.testing.assert_array_equal(segments.token.values, word.values)
    np.testing.assert_array_equal(segments.mapping, np.arange(len(word.values)))
    assert segments.compression == compression_curve([word], segments.options, [0])[0] == 0


@every_rule
def test_boundaries_are_where_the_contour_reaches_the_threshold(word, options):
    segments = segment(word, replace(options, threshold=2.5))
    assert segments.starts[1:].tolist() == np.flatnonzero(segments.contour >= 2.5).tolist()
    assert 1 < len(segments.starts) < segments.token.lengths.sum() == len(word.values)
    assert segments.contour[0] == 0
    assert segments.unit == ("frames" if options.method == "linear" else "dB")
    assert compression_curve([word], options, [2.5])[0] == pytest.approx(segments.compression)
    np.testing.assert_array_equal(contour_pool([word], segments.options), segments.contour[1:])


@every_rule
def test_a_percent_can_be_asked_of_every_rule(word, options):
    found = segment(word, replace(options, threshold=threshold_for([word], options, 80))).compression
    # With feedback, moving one boundary moves the next, so one word's count can jump by two.
    segments_off = 0.5 if options.comparison == "previous" else 1.5
    assert found == pytest.approx(80, abs=100 * segments_off / len(word.values))


def test_an_impossible_percent_is_explained(word):
    with pytest.raises(WordWarpError, match="between 0 and 100"):
        threshold_for([word], SegmentationOptions(), 120)


@pytest.mark.parametrize("measure", MEASURES)
def test_compression_never_falls_as_the_threshold_rises(word, measure):
    rule = SegmentationOptions(measure=measure)
    found = [segment(word, replace(rule, threshold=level)).compression for level in np.arange(0, 30, 0.25)]
    assert found == sorted(found)
    assert found[-1] == pytest.approx(100 * (1 - 1 / len(word.values)))


@pytest.mark.parametrize("measure", MEASURES)
def test_the_changes_of_vowel_are_found(word, measure):
    options = SegmentationOptions(method="peaks", measure=measure)
    options = replace(options, threshold=threshold_for([word], options, 100 * (1 - 3 / len(word.values))))
    np.testing.assert_allclose(segment(word, options).times, [0.2, 0.4], atol=0.02)


def test_the_contour_in_decibels_does_not_depend_on_the_kind_of_feature(word):
    other = extract(three_vowels(), RATE, replace(BROWN, kind="mfcc", distance="euclidean"))
    overlay = contours(other, SegmentationOptions())
    assert list(overlay) == ["cosh", "itakura", "cepstral"]
    for measure, contour in overlay.items():
        np.testing.assert_array_equal(contour, segment(word, SegmentationOptions(measure=measure)).contour)
    assert segment(other, SegmentationOptions(measure="features")).unit == ""


def test_a_fixed_count_of_linear_segments_are_equally_long(word):
    lengths = segment(word, SegmentationOptions(method="linear", count=7)).token.lengths
    assert len(lengths) == 7
    assert np.ptp(lengths) <= 1


def test_boundaries_set_by_hand_snap_to_frames_and_override_the_threshold(word):
    options = SegmentationOptions(threshold=1.0)
    segments = segment(word, options, [0.4, 0.2, 0.201, -1.0, 7.0, np.nan])
    np.testing.assert_allclose(segments.times, [0.2, 0.4], atol=0.0075)
    assert segment(word, options, list(segments.times)).starts.tolist() == segments.starts.tolist()
    np.testing.assert_allclose(segments.token.values[1], average(word.values[segments.mapping == 1], BROWN))
    assert segment(word, options, []).token.lengths.tolist() == [len(word.values)]


@pytest.mark.filterwarnings("error")
@every_rule
@pytest.mark.parametrize(
    "samples", [np.zeros(900), np.ones(1), np.sin(np.arange(40)), np.sin(np.arange(900))]
)
def test_awkward_clips_segment_and_draw(samples, options):
    word = extract(samples.astype(np.float32), RATE, BROWN)
    segments = segment(word, replace(options, threshold=2.0), [0.001] if len(samples) == 40 else None)
    view = frame_view(word, 9.0)
    pictures = [*kept_spectrogram(word, segments), *(waterfall(word, kind=kind) for kind in SPECTRA)]
    curves = [view.fft, view.lpc, view.smoothed, view.cepstrum, view.bank_outputs]
    arrays = [segments.token.values, segments.contour, resynthesise(word, segments), *curves]
    assert all(np.isfinite(array).all() for array in arrays + [picture.levels for picture in pictures])


def test_browns_thresholds_compress_real_digits_about_as_he_found(shared):
    paths = sorted((shared / "corpora" / "digits").glob("*.wav"))[::4]
    words = [extract(*soundfile.read(path, dtype="float32"), BROWN) for path in paths]
    found = [threshold_for(words, SegmentationOptions(), percent) for percent in (50, 75, 90)]
    np.testing.assert_allclose(found, [2.5, 3.75, 5.75], atol=0.4)


@pytest.mark.parametrize("vowel", range(3))
def test_the_frame_view_shows_the_vowel_under_the_cursor(word, vowel):
    time = 0.1 + 0.2 * vowel
    view = frame_view(word, time)
    assert view.start < time < view.end
    assert view.pitch == pytest.approx(125, abs=2)
    assert view.cepstrum[view.quefrencies == view.peak_quefrency] == view.peak_height
    assert abs(view.bank_centres[view.bank_outputs.argmax()] - view.frequencies[view.lpc.argmax()]) < 150


def test_the_frame_views_spectra_share_one_scale():
    noise = np.random.default_rng(0).normal(0, 0.1, 16_000).astype(np.float32)
    hiss = extract(noise, 16_000, FeatureOptions(rate=16_000, emphasis=0.0, window=100.0))
    view = frame_view(hiss, 0.5)
    for levels in (view.fft, view.lpc, view.bank_outputs):
        assert 10 * np.log10(np.mean(10 ** (levels / 10))) == pytest.approx(-20, abs=1)
    assert view.smoothed.mean() == pytest.approx(view.fft.mean(), abs=0.1)
    assert np.mean([frame_view(hiss, time).voiced for time in np.linspace(0, 1, 30)]) < 0.25


def test_the_kept_spectrogram_is_the_original_until_frames_merge(word):
    original, kept = kept_spectrogram(word, segment(word, SegmentationOptions()), columns=90)
    np.testing.assert_allclose(kept.levels, original.levels)
    _, kept = kept_spectrogram(word, segment(word, SegmentationOptions(), [0.2, 0.4]), columns=90)
    assert len(np.unique(kept.levels, axis=0)) == 3
    assert np.abs(kept.levels - original.levels)[[15, 45, 75]].mean() < 2


@pytest.mark.parametrize("kind", SPECTRA)
def test_the_waterfall_follows_the_formants(word, kind):
    spectra = waterfall(word, count=3, kind=kind)
    for levels, formants in zip(spectra.levels, VOWELS, strict=True):
        assert np.abs(spectra.frequencies[levels.argmax()] - np.array(formants)).min() < 100


def test_resynthesis_keeps_length_level_pitch_and_spectrum(word):
    speech = resynthesise(word, segment(word, SegmentationOptions(), [0.2, 0.4]))
    assert (len(speech), speech.dtype) == (4800, np.float32)
    assert speech.std() == pytest.approx(0.1, rel=0.02)
    assert np.nanmedian(pitch_track(speech, RATE).frequencies) == pytest.approx(125, abs=1)
    again = extract(speech, RATE, BROWN)
    assert np.median(dsp.get_distance("cosh").paired(again.values, word.values)) < 2


def test_resynthesis_of_a_loud_word_does_not_clip():
    loud = extract(np.sign(three_vowels()), RATE, BROWN)
    assert 0.9 < np.abs(resynthesise(loud, segment(loud, SegmentationOptions(threshold=3.0)))).max() < 1
