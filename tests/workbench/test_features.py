from dataclasses import replace

import numpy as np
import pytest
from scipy import signal

import dsp
from workbench.errors import RecipeError, WordWarpError
from workbench.recipe.features import DISTANCES_BY_KIND, PRESET_VALUES, FeatureOptions
from workbench.recipe.recipe import Recipe, all_options
from workbench.stages.features import average, extract

RATE = 8000
PAIRS = [(kind, distance) for kind, distances in DISTANCES_BY_KIND.items() for distance in distances]
FRAMINGS = list(all_options()["features.framing"].choices)
TONE = np.sin(2 * np.pi * 440 * np.arange(2400) / RATE)
AWKWARD = {
    "zeros": np.zeros(2400),
    "constant": np.full(2400, 0.3),
    "sine": TONE,
    "clipped": np.clip(20 * TONE, -1, 1),
    "half the rate": np.tile([1.0, -1.0], 1200),
    "sine after digital silence": np.append(np.zeros(1200), TONE[:1200]),
    "5 ms": TONE[:40],
    "one sample": np.array([0.5]),
}


def word(seed):
    """Synthetic: a hiss, then a vowel."""
    rng = np.random.default_rng(seed)
    source = np.append(rng.normal(0, 0.05, 1000), np.arange(2200) % (60 + seed) == 0)
    samples = signal.lfilter([1], [1, -1.2 + seed / 10, 0.8], source) + rng.normal(0, 0.002, 3200)
    return (samples / 3).astype(np.float32)


def distances(test, reference, options):
    values = (extract(samples, RATE, options).values for samples in (test, reference))
    return dsp.get_distance(options.distance).pairwise(*values)


@pytest.mark.parametrize(("kind", "distance"), PAIRS)
@pytest.mark.parametrize("plain", [False, True])
def test_level_and_offset_change_no_distance(kind, distance, plain):
    options = replace(FeatureOptions(**PRESET_VALUES["davis"] if plain else {}), kind=kind, distance=distance)
    expected = distances(word(0), word(1), options)
    found = distances(word(0) / 1000, word(1) * 2 + 0.1, options)
    np.testing.assert_allclose(found, expected, atol=1e-3 * expected.mean())


def test_the_gain_term_adds_the_difference_in_level():
    options = FeatureOptions(kind="lpc", distance="cepstral", gain_term=True)
    np.testing.assert_allclose(distances(word(0), word(0) / 10, options).diagonal(), 20, rtol=1e-4)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", AWKWARD)
@pytest.mark.parametrize("framing", FRAMINGS)
def test_awkward_clips_give_finite_values(name, framing):
    samples = AWKWARD[name].astype(np.float32)
    for kind, offered in DISTANCES_BY_KIND.items():
        options = FeatureOptions(kind=kind, distance=offered[0], framing=framing)
        features = extract(samples, RATE, options)
        assert np.isfinite(dsp.get_distance(offered[0]).pairwise(features.values, features.values)).all()
        assert len(features.edges) == len(features.values) + 1
        assert features.edges[[0, -1]].tolist() == [0, len(samples) / RATE]
        assert (np.diff(features.edges) > 0).all()


@pytest.mark.parametrize("name", AWKWARD)
@pytest.mark.parametrize("method", ["autocorrelation", "burg"])
@pytest.mark.parametrize("taper", ["hann", "rectangular"])
def test_awkward_clips_give_stable_filters_at_the_highest_order(name, method, taper):
    options = FeatureOptions(kind="lpc", order=32, lpc_method=method, taper=taper, emphasis=0.0)
    values = extract(AWKWARD[name].astype(np.float32), RATE, options).values
    assert np.abs(dsp.to_reflection(values)).max() < 1
    assert dsp.get_distance("cosh").paired(values, values).max() < 0.5


@pytest.mark.filterwarnings("error")
def test_every_corner_of_the_options_gives_finite_named_values():
    rng = np.random.default_rng(0)
    specs = {key: spec for key, spec in all_options().items() if key.startswith("features.")}
    del specs["features.distance"]
    for _ in range(120):
        values = {}
        for key, spec in specs.items():
            ends = [False, True] if isinstance(spec.default, bool) else [spec.low, spec.default, spec.high]
            values[key] = str(rng.choice(list(spec.choices or ends)))
        options = Recipe().with_values(values).features
        features = extract(
            word(0)[: rng.choice([3, 300, 3200])], int(rng.choice([2000, 8000, 44_100])), options
        )
        assert np.isfinite(features.values).all(), options
        assert len(set(features.labels)) == features.values.shape[1], options


@pytest.mark.parametrize(
    ("samples", "rate", "complaint"),
    [([], RATE, "no samples"), ([0.0, np.inf], RATE, "not finite"), ([0.0], 500, "too low")],
)
def test_what_cannot_be_analysed_is_explained(samples, rate, complaint):
    with pytest.raises(WordWarpError, match=complaint):
        extract(np.array(samples, np.float32), rate, FeatureOptions())


def test_a_word_gives_the_same_features_from_any_higher_rate():
    options = FeatureOptions(rate=6000)
    doubled = signal.resample(word(0), 6400).astype(np.float32)
    low, high = extract(word(0), RATE, options), extract(doubled, 2 * RATE, options)
    assert low.rate == high.rate == 6000
    np.testing.assert_allclose(high.values, low.values, atol=0.02)


def test_extraction_leaves_the_samples_alone_and_keeps_its_own():
    samples = word(0)
    features = extract(samples, RATE, FeatureOptions())
    np.testing.assert_array_equal(samples, word(0))
    assert not np.shares_memory(features.frames.signal, samples)


@pytest.mark.parametrize(
    ("preset", "shape"),
    [("brown", (25, 10)), ("davis", (59, 10)), ("ostrander", (25, 14)), ("russell", (19, 19))],
)
def test_presets_keep_their_papers_frames_and_never_upsample(preset, shape):
    recipe = Recipe.from_dict({"features": PRESET_VALUES[preset]})
    features = extract(word(0), RATE, recipe.features)
    assert (features.values.shape, features.rate) == (shape, RATE)


def test_the_default_vector_is_built_from_its_ingredients():
    plain = FeatureOptions(lifter_shape="none", energy=0.0, mean_removal=0.0, deltas=0.0, unit_length=False)
    plain = replace(plain, window=25.0, coefficients=12, valley_depth=0.0)
    samples = word(0) - word(0).mean()
    bank = dsp.FilterBank.mel(plain.bands, low=plain.lowest, high=RATE / 2)
    cepstra = dsp.mfcc(samples, RATE, bank=bank, dynamic_range=plain.dynamic_range)[:, 1:]
    np.testing.assert_allclose(extract(samples, RATE, plain).values, cepstra, atol=1e-3)

    options = replace(
        plain, lifter_shape="sine", lifter=22, mean_removal=0.5, deltas=3.0, delta_span=1, unit_length=True
    )
    static = (cepstra - cepstra.mean(axis=0) / 2) * (1 + 11 * np.sin(np.pi * np.arange(1, 13) / 22))
    expected = np.hstack([static, 3 * np.gradient(static, axis=0)])[1:-1]
    expected /= np.linalg.norm(expected, axis=1, keepdims=True)
    np.testing.assert_allclose(extract(samples, RATE, options).values[1:-1], expected, atol=1e-4)


def test_the_root_lifter_weights_by_the_root_of_the_number():
    options = FeatureOptions(energy=0.0, deltas=0.0, unit_length=False)
    weights = (
        extract(word(0), RATE, options).values
        / extract(word(0), RATE, replace(options, lifter_shape="none")).values
    )
    np.testing.assert_allclose(weights[5] / weights[5, 0], np.sqrt(np.arange(1, 17)))


def test_valleys_are_filled_to_their_depth_below_each_frames_mean():
    options = FeatureOptions(kind="filterbank", mean_removal=0.0, deltas=0.0, unit_length=False)
    levels = extract(TONE.astype(np.float32), RATE, options).values[5:-5]
    means = 10 * np.log10((10 ** (levels / 10)).mean(axis=1))
    np.testing.assert_allclose(means - levels.min(axis=1), options.valley_depth, atol=0.5)


def test_fading_moves_only_the_first_and_last_frame_towards_silence():
    whole, faded = (extract(word(0), RATE, FeatureOptions(fade=fade)) for fade in (0.0, 0.25))
    silence = -1.0 * (np.array(whole.labels) == "energy")
    np.testing.assert_array_equal(faded.values[1:-1], whole.values[1:-1])
    np.testing.assert_allclose(faded.values[[0, -1]], 0.75 * whole.values[[0, -1]] + 0.25 * silence)


def test_energy_is_in_decibels_below_the_loudest_frame():
    options = FeatureOptions(energy=2.0, mean_removal=0.0, unit_length=False)
    features = extract(np.append(TONE, TONE / 10).astype(np.float32), RATE, options)
    energy = features.values[:, features.labels.index("energy")]
    np.testing.assert_allclose(energy[[10, -10]], [0, -40], atol=0.5)


def test_averaged_filters_are_stable_where_averaged_coefficients_are_not():
    def stable(predictor):
        return np.abs(np.roots([1, *-predictor])).max() < 1

    rng = np.random.default_rng(0)
    groups = [dsp.to_predictor(rng.uniform(-0.95, 0.95, (3, 10))) for _ in range(100)]
    assert all(stable(average(group, FeatureOptions(kind="lpc"), rng.random(3))) for group in groups)
    assert not all(stable(group.mean(axis=0)) for group in groups)


def test_averages_are_weighted():
    assert average([[0.0], [4.0]], FeatureOptions(), [1, 3]).tolist() == [3]
    found = average(dsp.to_predictor([[0.8, 0.0], [0.0, -0.4]]), FeatureOptions(kind="lpc"), [1, 3])
    np.testing.assert_allclose(dsp.to_reflection([found]), [[0.2, -0.3]])


@pytest.mark.parametrize(
    ("kind", "distance", "reason"),
    [
        ("mfcc", "itakura", "needs features.kind=lpc"),
        ("mfcc", "cepstral", "linear"),
        ("lpc", "cosine", "filters"),
    ],
)
def test_a_senseless_pair_is_explained(kind, distance, reason):
    with pytest.raises(RecipeError, match=reason):
        Recipe().with_values({"features.kind": kind, "features.distance": distance})


def test_the_distance_follows_a_change_of_kind():
    assert Recipe().with_values({"features.kind": "lpc"}).features.distance == "cosh"
