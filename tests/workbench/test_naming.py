"""Naming words from a list: the edits, the alignment by sound, and the commands."""

import itertools
import json
import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import soundfile

import resources
import wordwarp
from benchmarks.naming import count_right, found, named_list
from benchmarks.spliced_lists import speakers_of, splice
from workbench.annotation.naming import Kind, name_by_sound
from workbench.annotation.naming.alignment import align_list
from workbench.annotation.naming.evidence import EXTRA, SKIP, SKIP_ANOTHER, Evidence, likelihood_ratios
from workbench.annotation.naming.trellis import Trellis
from workbench.cli import run
from workbench.formats.word_lists import Item
from workbench.project import Recording, Word, names
from workbench.stages.analyser import Analyser

ITEMS = [Item(name, (("id", name.upper()),)) for name in "abcde"]


def test_columns_move_with_their_names_and_a_renamed_word_loses_its_tick_but_not_its_edges():
    words = tuple(Word(k, k + 0.5, checked=True) for k in range(4))
    recording = names.name_words(Recording(Path("a.wav"), words), ITEMS)
    assert all(word.checked for word in recording.words)
    later = names.pass_name_on(recording, recording.words[2])
    assert names.items_in(later) == ITEMS
    assert [word.checked for word in later.words] == [True, True, False, False]
    assert all(word.is_fixed("start") and word.is_fixed("end") for word in later.words)
    assert names.items_in(names.take_next_name(later, later.words[3])) == [*ITEMS[:2], *ITEMS[3:]]
    assert [word.checked for word in names.name_words(recording, "abxd").words] == [True, True, False, True]


def test_a_typed_name_is_composed_and_takes_only_the_columns_that_are_certain():
    rows = [Item("é", (("id", key), ("set", "x"))) for key in "12"]
    recording = names.name_words(
        Recording(Path("a.wav"), tuple(Word(k, k + 0.5) for k in range(3))), rows + ITEMS
    )

    def typed(text):
        return names.item_of(names.rename(recording, recording.words[2], text).words[2])

    assert typed(" e\u0301") == ("é", (("set", "x"),))
    assert (typed("c"), typed("aa"), typed("")) == (ITEMS[2], ("aa", ITEMS[0].columns), ("", ()))


def readings(words, evidence, sound=0, place=0):
    """Every way to read the list, with its log likelihood and the word of each unit."""

    def skipping(count):
        return SKIP + (count - 1) * SKIP_ANOTHER if count else 0.0

    if sound == evidence.sounds:
        yield skipping(len(words) - place), ()
        return
    moves = [(evidence.noise[sound], (), sound + 1, place)]
    if place:
        word = words[place - 1]
        moves.append((EXTRA + evidence.is_word[sound, word], ((sound, word),), sound + 1, place))
    for at in range(place, len(words)):
        word, skips = words[at], skipping(at - place)
        moves.append((skips + evidence.is_word[sound, word], ((sound, word),), sound + 1, at + 1))
        for k in np.flatnonzero(evidence.pairs == sound):
            unit = evidence.sounds + k
            cost = skips + evidence.joining[k] + evidence.is_word[unit, word]
            moves.append((cost, ((unit, word),), sound + 2, at + 1))
    for cost, said, *then in moves:
        yield from ((cost + rest, said + later) for rest, later in readings(words, evidence, *then))


@pytest.mark.parametrize("seed", range(8))
def test_the_trellis_agrees_with_trying_every_reading(seed):
    rng = np.random.default_rng(seed)
    words, pairs = rng.integers(3, size=rng.integers(1, 6)), np.array([1, 2])
    evidence = Evidence(
        pairs, -rng.random(2), -5 * rng.random(5), np.zeros((7, 7)), 4 * rng.normal(size=(7, 3))
    )
    every, trellis = list(readings(words, evidence)), Trellis(words, evidence, evidence.is_word)
    shares = np.zeros((7, 3))
    for likelihood, said in every:
        for unit, word in said:
            shares[unit, word] += math.exp(likelihood)
    np.testing.assert_allclose(trellis.shares(), shares / sum(math.exp(each) for each, _ in every), atol=1e-9)
    likelihood, steps = trellis.best_path()
    said = [
        (s + 4 * (kind is Kind.SPLIT), words[at]) for kind, s, at in steps if kind not in ("skipped", "noise")
    ]
    assert max(each for each, way in every if list(way) == said) == pytest.approx(likelihood)
    assert likelihood == pytest.approx(max(every)[0])


@pytest.mark.parametrize("order", ["row", "list", "shuffled"])
def test_repeats_alone_recover_a_careless_reading(order):
    """Each word is a point in space, and each take lies near it."""
    rng = np.random.default_rng(1)
    blocks = np.array([rng.permutation(25) if order == "shuffled" else np.arange(25) for _ in range(3)])
    words = (blocks.T if order == "row" else blocks).ravel()
    said = np.delete(words, [7, 30, 41, 69])
    said = np.insert(said, [12, 20, 50, 58], [said[12], 25, said[50], 26])
    points = rng.normal(size=(27, 12))[said] + 0.3 * rng.normal(size=(len(said), 12))
    distances = np.linalg.norm(points[:, None] - points, axis=2) + np.diag(np.full(len(said), np.nan))
    same_word, none = likelihood_ratios(distances, 2 / len(said)), np.zeros(0, int)
    evidence = Evidence(none, none, np.full(len(said), -4.0), same_word, np.zeros((len(said), 25)))
    steps = [step for step in align_list(words, evidence).steps if step.kind is not Kind.SKIPPED]
    assert [25 if kind is Kind.NOISE else words[place] for kind, _, place in steps] == list(said.clip(0, 25))


NAMES = ["recall", "seven", "cosine", "store", "multiply", "zero"]


def synthetic_reading(path, said):
    """A "*" is a burst of noise."""
    rng, takes, pieces = np.random.default_rng(0), {name: itertools.cycle(range(3)) for name in NAMES}, []
    for name in said:
        if name == "*":
            pieces.append(0.2 * rng.normal(size=4000) * np.hanning(4000))
        else:
            samples, rate = soundfile.read(resources.DEMO / f"{name}_synthetic_{next(takes[name])}.flac")
            pieces.append(samples)
    joined = np.concatenate([np.pad(piece, rate // 4) for piece in pieces])
    soundfile.write(path, joined + 1e-3 * rng.normal(size=len(joined)), rate)
    return path


def test_labels_names_by_sound_and_says_where_the_reading_went_off(tmp_path, capsys):
    said = [*NAMES[:2], "*", *NAMES[2:], *NAMES[:3], *NAMES[4:], NAMES[-1]]
    sound, words = synthetic_reading(tmp_path / "a.wav", said), tmp_path / "list.csv"
    words.write_text("id,word\n" + "".join(f"W{k},{name}\n" for k, name in enumerate(NAMES)), "utf-8")
    assert run(["labels", str(sound), "--words", str(words), "--repeats", "2", "--json"], None) == 0
    out, err = capsys.readouterr()
    tiers = {tier["name"]: [each["label"] for each in tier["intervals"]] for tier in json.loads(out)["tiers"]}
    assert tiers["words"] == [name for name in said if name != "*"]
    assert tiers["id"] == [f"W{NAMES.index(name)}" for name in tiers["words"]]
    for remark in (
        "the whole list over",
        "not on the list",
        "“store” was skipped",
        "“zero” was said once more",
    ):
        assert remark in err


def test_a_split_word_is_joined_a_tick_is_believed_and_an_ambiguity_is_admitted(tmp_path):
    analyser, items = Analyser(), list(map(Item, NAMES))
    whole = found(synthetic_reading(tmp_path / "a.wav", (NAMES * 2)[1:]), analyser)
    word = whole.words[3]
    halves = Word(word.start, word.start + 0.3), Word(word.start + 0.32, word.end)
    recording = replace(whole, words=(*whole.words[:3], *halves, *whole.words[4:]))
    assert "one word off" in name_by_sound(recording, items, analyser, repeats=2, order="list").doubt
    for label, expected in (("seven", (NAMES * 2)[1:]), ("recall", (NAMES * 2)[:-1])):
        ticked = recording.with_word(replace(recording.words[0], label=label, checked=True))
        naming = name_by_sound(ticked, items, analyser, repeats=2, order="list")
        assert [(word.label, word.span) for word in naming.recording.words] == list(
            zip(expected, (word.span for word in whole.words), strict=True)
        )
        assert (naming.doubt, naming.recording.words[0].checked) == ("", True)


@pytest.mark.parametrize(("said", "listed"), [(1, 1), (2, 1), (1, 3)])
def test_the_shortest_lists(tmp_path, said, listed):
    analyser = Analyser()
    recording = found(synthetic_reading(tmp_path / "a.wav", ["recall"] * said), analyser)
    naming = name_by_sound(recording, list(map(Item, NAMES[:listed])), analyser, repeats=2)
    assert [word.label in NAMES for word in naming.recording.words] == [True] * said


def test_flags_that_cannot_be_followed_are_refused(tmp_path):
    sound, words = synthetic_reading(tmp_path / "a.wav", NAMES[:2]), tmp_path / "list.txt"
    words.write_text("x\ny\nz", "utf-8")
    for options, cause in (
        ({"repeats": 3}, "need a list"),
        ({"words": words, "repeats": 0}, "between 1 and 100 times"),
        ({"words": words}, "has 3 names, but 2 words were found .* add --header yes"),
        ({"words": words, "like": {"seven": sound}}, "has takes of under half the words"),
    ):
        with pytest.raises(wordwarp.WordWarpError, match=cause):
            wordwarp.labels(sound, **options)


def test_a_real_list_is_named_from_another_speakers(shared, tmp_path):
    speakers, rng, analyser = speakers_of("arabic"), np.random.default_rng(0), Analyser()
    items = list(map(Item, sorted(speakers["s22"])[::2]))
    other = {item.name: speakers["s27"][item.name] for item in items}
    truth = splice(speakers["s22"], [item.name for item in items], tmp_path / "a.wav", rng)
    like = named_list(other, tmp_path / "b.wav", rng, analyser)
    naming = name_by_sound(found(tmp_path / "a.wav", analyser), items, analyser, like=like)
    assert count_right(naming.recording, truth) >= len(truth) - 1
