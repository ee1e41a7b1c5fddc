"""The isolated-word recogniser, on synthetic words: sequences of two-formant buzzes."""

import json

import numpy as np
import pytest
import soundfile

from workbench.cli.app import run
from workbench.errors import WordWarpError
from workbench.project import Content, Recording, Take, Word
from workbench.recipe import PRESETS, Recipe, preset
from workbench.recognition import Recogniser, why_not
from workbench.stages.alignment import compare
from workbench.stages.analyser import Analyser

RATE = 8000
FORMANTS = {"a": (750, 1200), "i": (280, 2300), "u": (300, 750), "e": (500, 1800), "r": (1500, 3200)}
WORDS = ("aiu", "uea", "iae", "eui")


def say(sounds, seed, durations=None, jitter=0.04):
    rng, parts = np.random.default_rng(seed), []
    harmonics = np.arange(1, 30) * rng.uniform(115, 125)
    for sound, duration in zip(sounds, durations or [0.12] * len(sounds), strict=True):
        time = np.arange(round(RATE * duration * rng.uniform(0.9, 1.1))) / RATE
        formants = np.array(FORMANTS[sound]) * rng.uniform(1 - jitter, 1 + jitter, 2)
        gains = (1 / (1 + ((harmonics[:, None] - formants) / 90) ** 2)).sum(axis=1)
        parts.append(np.sin(2 * np.pi * time[:, None] * harmonics) @ gains)
    samples = 0.1 * np.concatenate(parts)
    return (samples + rng.normal(0, 0.002, len(samples))).astype(np.float32)


def save(folder, label, number, samples):
    path = folder / f"{label}_synthetic_{number}.wav"
    soundfile.write(path, samples, RATE, subtype="FLOAT")
    word = Word(0.0, len(samples) / RATE, label)
    return Take(Recording(path, (word,), Content.ONE_WORD, "synthetic", number), word)


@pytest.fixture(scope="module")
def takes(tmp_path_factory):
    folder = tmp_path_factory.mktemp("words")
    return [save(folder, w, k, say(w, 10 * n + k)) for n, w in enumerate(WORDS) for k in range(3)]


def build(takes, recipe=None, **options):
    values = {f"recognition.{key}": value for key, value in options.items()}
    return Recogniser(takes, (recipe or Recipe()).with_values(values), Analyser())


def hear(recogniser, sounds, seed=99, **options):
    return recogniser.rank_samples(say(sounds, seed, **options), RATE)


@pytest.mark.parametrize("name", PRESETS)
@pytest.mark.parametrize("kind", ["both", "takes", "iterative", "sequential", "statistical"])
@pytest.mark.parametrize("stride", [1, 3], ids=["three takes", "one take"])
def test_every_kind_of_template_works_with_every_preset(takes, name, kind, stride):
    recogniser = build(takes[::stride], preset(name), templates=kind)
    for word in WORDS[:2]:
        token, ranking = hear(recogniser, word)
        assert ranking.best.label == word
        assert sorted(c.label for c in ranking.candidates) == sorted(WORDS)
        drawn = compare(token, ranking.best.token, recogniser.recipe).distance
        assert recogniser.explanation or ranking.best.distance == pytest.approx(drawn, rel=1e-3)


@pytest.mark.parametrize("order", [14, 32])
def test_statistical_templates_take_pure_tones(tmp_path, order):
    tones = {str(w): (0.5 * np.sin(w * np.arange(4000))).astype(np.float32) for w in (0.05, 0.3, 2.0)}
    recipe = preset("ostrander").with_values({"features.order": order})
    recogniser = build([save(tmp_path, label, 0, tone) for label, tone in tones.items()], recipe)
    for label, tone in tones.items():
        best = recogniser.rank_samples(tone, RATE)[1].best
        assert (best.label, best.distance) == (label, pytest.approx(0, abs=1e-3))


def test_k_nearest_is_the_mean_of_the_nearest_takes(takes):
    recogniser = build(takes, templates="takes", neighbours=2)
    token, ranking = hear(recogniser, "uea")
    for candidate in ranking.candidates:
        own = [Analyser().token(take, recogniser.recipe) for take in takes if take.label == candidate.label]
        distances = sorted(compare(token, reference, recogniser.recipe).distance for reference in own)
        assert candidate.distance == pytest.approx(np.mean(distances[:2]), rel=1e-4)
    assert "2 nearest" in recogniser.explanation


@pytest.mark.parametrize(("dropped", "averaged"), [(0, [3] * 4), (1, [2] * 4), (2, [])])
def test_no_word_gains_from_an_average_of_more_takes_than_the_others(takes, dropped, averaged):
    recogniser = build(takes[dropped:])
    assert [template.takes for template in recogniser._vocabulary.templates if template.takes > 1] == averaged


@pytest.mark.parametrize("references", [slice(None), slice(None, None, 3), slice(1)])
def test_a_word_outside_the_vocabulary_is_not_sure_but_still_has_a_best(takes, references):
    recogniser = build(takes[references])
    known, stranger = hear(recogniser, "aiu")[1], hear(recogniser, "rrr")[1]
    assert (known.sure, stranger.sure) == (True, False)
    assert stranger.best.distance > stranger.threshold > known.best.distance
    assert hear(build(takes[references], strictness=0), "rrr")[1].sure
    assert hear(build(takes[references], strictness=80), "aiu")[1].threshold < known.threshold


def test_the_margin_is_the_gap_to_the_runner_up(takes):
    ranking = hear(build(takes), "aiu")[1]
    assert ranking.margin == ranking.candidates[1].distance - ranking.best.distance > 0
    assert hear(build(takes[:3]), "aiu")[1].margin is None


def test_no_path_is_no_answer(takes):
    token, ranking = hear(build(takes, preset("brown")), "aiu", durations=[0.6] * 3)
    assert (ranking.best, ranking.sure, ranking.margin) == (None, False, None)
    contrast = why_not(token, *ranking.candidates[:2], preset("brown"))
    assert (contrast.chosen_costs, contrast.stretch) == (None, None)


def test_abandoning_saves_work_and_keeps_the_answer(takes):
    results = {}
    for rule in ("none", "best-so-far", "stair-step"):
        recogniser = build(takes, preset("ostrander"), abandoning=rule, headroom=3)
        token, ranking = hear(recogniser, "aiu")
        results[rule] = trace = recogniser.trace(token)
        assert trace.cumulative[trace.labels.index("aiu")][-1] == pytest.approx(ranking.best.distance)
        assert {c.label: c.abandoned for c in ranking.candidates} == dict(
            zip(trace.labels, trace.abandoned, strict=True)
        )
    assert results["none"].saved == 0 <= results["best-so-far"].saved < results["stair-step"].saved
    assert build(takes).trace(token) is None


def test_a_stair_that_stops_every_template_still_leaves_an_answer(takes):
    assert hear(build(takes, preset("ostrander"), headroom=0.1), "iae")[1].best.label == "iae"


@pytest.mark.parametrize("measure", ["lambda1", "lambda2"])
def test_path_validity_separates_words_that_differ_only_in_the_length_of_one_part(tmp_path, measure):
    shapes = {"short": [0.12, 0.08, 0.12], "long": [0.12, 0.32, 0.12]}
    references = [
        save(tmp_path, label, k, say("aiu", 100 * n + k, durations))
        for n, (label, durations) in enumerate(shapes.items())
        for k in range(6)
    ]
    tests = [(label, seed) for label in shapes for seed in range(1000, 1020)]

    def errors(**options):
        recogniser = build(references, preset("russell"), **options)
        rankings = [hear(recogniser, "aiu", seed, durations=shapes[label])[1] for label, seed in tests]
        wrong = sum(r.best.label != label for r, (label, _) in zip(rankings, tests, strict=True))
        return wrong, {r.decided_by for r in rankings}

    by_distance, by_validity = errors(validity="off"), errors(validity=measure, closeness=1000)
    assert by_validity[0] <= 1 < 6 <= by_distance[0]
    assert (by_distance[1], by_validity[1]) == ({"distance"}, {"validity"})
    assert errors(validity=measure, closeness=0) == by_distance


def test_validity_stands_aside_with_one_take_a_word(takes):
    recogniser = build(takes[::3], validity="lambda2", closeness=1000)
    ranking = hear(recogniser, "aiu")[1]
    assert (ranking.decided_by, ranking.best.validity) == ("distance", None)
    np.testing.assert_allclose(recogniser.profiles("aiu").in_class, 1 / 3)
    np.testing.assert_allclose(build(takes[:1]).profiles("aiu").out_of_class, 1 / 3)


def test_profiles_are_measured_on_the_other_takes(takes):
    profiles = build(takes).profiles("uea")
    assert (profiles.in_class_takes, profiles.out_of_class_takes) == (2, 9)
    assert profiles.in_class.shape == (len(profiles.edges) - 1, 3)
    np.testing.assert_allclose(profiles.in_class.sum(axis=1), 1)
    with pytest.raises(WordWarpError, match="no reference for 'x'"):
        build(takes).profiles("x")


def test_the_plane_puts_the_test_among_its_own_word(takes):
    recogniser = build(takes)
    *others, test = recogniser.plane(hear(recogniser, "iae")[0], WORDS[1:]).points
    assert [point.kind for point in (*others, test)] == ["take"] * 9 + ["template"] * 3 + ["test"]
    others.sort(key=lambda point: np.hypot(point.x - test.x, point.y - test.y))
    assert {point.label for point in others[:4]} == {"iae"}
    assert recogniser.plane(labels=[]).points == ()


@pytest.mark.parametrize(
    ("name", "duration"), [*((name, "expand") for name in PRESETS), ("brown", "weight"), ("brown", "block")]
)
def test_why_not_marks_the_sound_in_which_two_words_differ(tmp_path, name, duration):
    references = [save(tmp_path, word, 0, say(word, 1, jitter=0)) for word in ("aiuea", "airea")]
    values = {"alignment.duration": duration, "recognition.templates": "takes"}
    recogniser = build(references, preset(name).with_values(values))
    token, ranking = hear(recogniser, "aiuea", 1, jitter=0.01)
    contrast = why_not(token, *ranking.candidates, recogniser.recipe)
    spread = 0.03 if recogniser.recipe.features.embedded else 0  # the embedding hears a sound's neighbours
    assert 0.16 - spread < contrast.stretch[0] < 0.3 < contrast.stretch[1] < 0.46 + spread
    assert contrast.rival_costs.mean() == pytest.approx(contrast.rival.distance)
    assert contrast.lead > 0.6 * ranking.margin


def test_sound_at_too_low_a_rate_is_refused(takes):
    with pytest.raises(WordWarpError, match="4000 Hz"):
        build(takes).rank_samples(say("aiu", 0), 4000)


@pytest.fixture
def recognize(takes, tmp_path, capsys):
    def command(words, *arguments, pause=0.0):
        gap = np.random.default_rng(0).normal(0, 0.002, round(pause * RATE))
        parts = [part for n, word in enumerate(words) for part in (gap, say(word, 50 + n))]
        soundfile.write(path := tmp_path / "said.wav", np.concatenate([*parts, gap]), RATE)
        line = [str(path) if argument == "FILE" else argument for argument in arguments]
        status = run(["recognize", "--templates", str(takes[0].recording.path.parent), *line], None)
        return status, capsys.readouterr()

    return command


def labels(output):
    return [word["label"] for word in json.loads(output.out)[0]["words"]]


def test_the_command_says_when_it_is_not_sure(recognize):
    _, output = recognize(["uea", "rrr"], "FILE", "--json", pause=0.5)
    assert [word["sure"] for word in json.loads(output.out)[0]["words"]] == [True, False]
    _, output = recognize(["uea", "rrr"], "FILE", pause=0.5)
    assert [line.endswith("not sure") for line in output.out.splitlines()] == [False, True]


@pytest.mark.parametrize(
    "line",
    [
        "FILE --json --connected",
        "FILE --connected --json",
        "--connected FILE --json",
        "--connected two-level FILE --json",
        "FILE --connected=level-building --json",
    ],
)
def test_the_connected_flag_may_stand_anywhere(recognize, line):
    assert labels(recognize(["uea", "iae", "aiu"], *line.split())[1]) == ["uea", "iae", "aiu"]


def test_transcripts_spotting_and_grammars(recognize, tmp_path):
    said = ["uea", "iae", "aiu"]
    assert labels(recognize(said, "FILE", "--json", "--transcript", "uea eui aiu")[1]) == [
        "uea",
        "eui",
        "aiu",
    ]
    (spotted,) = json.loads(recognize(said, "FILE", "--json", "--spot", "iae")[1].out)[0]["words"]
    assert (spotted["start"], spotted["end"]) == pytest.approx((0.36, 0.72), abs=0.08)
    (grammar := tmp_path / "rules.txt").write_text("nonsense -> uea\n")
    status, output = recognize(said, "FILE", "--grammar", str(grammar))
    assert (status, "rules.txt" in output.err) == (2, True)


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ("--connected vitrebi", "one of one-pass"),
        ("--spot x", "no reference for 'x'"),
        ("--single --connected", "--single and --connected"),
        ("--spot aiu --transcript aiu", "--transcript and --spot"),
    ],
)
def test_bad_requests_are_explained(recognize, line, complaint):
    status, output = recognize(["aiu"], "FILE", *line.split())
    assert (status, complaint in output.err) == (2, True)
