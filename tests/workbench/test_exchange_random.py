"""Random edits by turns in WordWarp and in another program lose nothing on either side."""

import itertools
import os
import random
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pytest
import soundfile

from tests.praat import SAVES, Grid
from workbench.errors import WordWarpError
from workbench.formats.labels import Interval, Labels, Tier, read_labels, write_labels
from workbench.project import Content, Project, Recording, Word, edits, load_project, save_project
from workbench.project.exchange import Exchange, Keep
from workbench.project.model import SIDES

SECONDS, RATE = 8, 8000


def slot(item):
    """Each word keeps to its own second, so edits in different seconds have nothing to do with each other."""
    return int(item[0])


def rounded(items):
    """As the coarsest formats hold them: ELAN has milliseconds, and CTM underscores for spaces."""
    return {(round(start, 3), round(end, 3), text.replace("_", " ")) for start, end, text in items}


class Praat:
    """Edits words, and has phones, points and blank boundaries of its own, of which it keeps account."""

    def __init__(self, path, rng):
        self.path, self.rng = path, rng
        self.own = {}

    def words(self):
        return rounded(Grid(self.path).labelled("words"))

    def edit(self, changes, fresh):
        grid, rng = Grid(self.path), self.rng
        for old, new in changes:
            for item in grid.labelled("words"):
                if rounded([item]) <= old:
                    grid.remove("words", *item[:2])
            for item in new:
                grid.put("words", *item)
        name = rng.choice(("phones", "notes", "tones"))
        if name not in grid.names:
            kind = "point" if name == "tones" else "interval"
            grid(f"Insert {kind} tier", rng.randint(1, len(grid.names) + 1), name)
        time = rng.uniform(0.1, SECONDS - 0.2)
        if name == "tones":
            grid("Insert point", grid.number(name), time, rng.choice(("", fresh())))
        else:
            grid.put(name, time, time + 0.1, rng.choice(("", fresh())))
        grid.save(rng.choice(SAVES))
        self.own = self.others()

    def others(self):
        grid = Grid(self.path)
        return grid.names, [grid.items(name) for name in grid.names if name != "words"], grid("Get end time")

    def has_its_own(self):
        return not self.own or self.others() == self.own


class OtherProgram:
    def __init__(self, path, _rng):
        self.path = path

    def words(self):
        tiers = read_labels(self.path, rate=RATE).tiers
        return rounded((i.start, i.end, i.label) for tier in tiers for i in tier.intervals)

    def edit(self, changes, _fresh):
        words = self.words()
        for old, new in changes:
            words = words - old | new
        items = tuple(itertools.starmap(Interval, sorted(words)))
        write_labels(self.path, Labels((Tier("words", items),)), rate=RATE)

    def has_its_own(self):
        return True


def their_changes(words, rng, fresh):
    for second in rng.sample(range(SECONDS), rng.randrange(4)):
        here = sorted(item for item in words if slot(item) == second)
        first, last = (round(second + rng.uniform(*span), 3) for span in ((0.05, 0.3), (0.7, 0.95)))
        if not here:
            yield set(), {(first, last, fresh())}
            continue
        start, end, text = item = rng.choice(here)
        cut = round(rng.uniform(start + 0.002, end - 0.002), 3)
        yield rng.choice(
            (
                ({item}, {(start, end, fresh())}),
                ({item}, {(start, cut, text)}),
                ({item}, {(start, cut, text), (cut, end, fresh())}),
                (set(here), {(first, last, text)}),
                ({item}, set() if len(words) > 4 else {item}),
            )
        )


def edited(recording, rng, fresh):
    word = rng.choice(recording.words)
    second = int(word.start)
    time = second + rng.uniform(0.05, 0.95)
    with suppress(WordWarpError):
        match rng.randrange(7):
            case 0:
                return recording.with_word(replace(word, label=fresh()))
            case 1:
                return edits.move_edge(recording, word, rng.choice(SIDES), time)
            case 2 if len(recording.words) > 4:
                return edits.delete_word(recording, word)
            case 3:
                return edits.add_word(
                    recording, Word(free := rng.randrange(SECONDS) + 0.4, free + 0.2, fresh())
                )
            case 4:
                split = edits.split_word(recording, word, time)
                return split.with_word(replace(split.word_at(time + 0.001), label=fresh()))
            case 5 if sum(int(w.start) == second for w in recording.words if w.start > word.start):
                return edits.merge_with_next(recording, word)
    return recording.with_word(replace(word, checked=True))


def words_of(recording, keep=lambda word: True):
    return rounded((word.start, word.end, word.label) for word in recording.words if keep(word))


ROUNDS = int(os.environ.get("WORDWARP_WALKS", 1))
FORMATS = [*[".TextGrid"] * 5, ".eaf", ".txt", ".csv", ".lab", ".wrd", ".mlf", ".ctm"] * ROUNDS


@pytest.mark.parametrize(("seed", "suffix"), list(enumerate(FORMATS)))
def test_nothing_is_lost_by_turns(tmp_path, seed, suffix):
    rng, numbers = random.Random(seed), itertools.count()

    def fresh():
        return rng.choice(("wʌn", 'q"', "语 ")) + f"{next(numbers)}x"

    def on_grid(recording):
        """To the millisecond, so that what a format rounds is not taken here for an edit."""
        words = (replace(w, start=round(w.start, 3), end=round(w.end, 3)) for w in recording.words)
        return recording if suffix == ".TextGrid" else replace(recording, words=tuple(words))

    soundfile.write(tmp_path / "a.wav", np.zeros(SECONDS * RATE), RATE)
    words = tuple(Word(k + 0.2, k + 0.8, fresh(), checked=k % 2 == 0) for k in range(SECONDS))
    recording = Recording(tmp_path / "a.wav", words, Content.LABELLED, duration=SECONDS)
    path = tmp_path / f"a{suffix}"
    other = (Praat if suffix == ".TextGrid" else OtherProgram)(path, rng)
    recording = Exchange(recording, path, RATE).write(None)[1].apply(recording)
    for _ in range(8):
        base = other.words()
        for _ in range(rng.randrange(5)):
            recording = on_grid(edited(recording, rng, fresh))
        if rng.random() < 0.8:
            other.edit(list(their_changes(base, rng, fresh)), fresh)
        save_project(Project((recording,)), tmp_path / "p.wordwarp")
        (recording,) = load_project(tmp_path / "p.wordwarp").recordings
        ours, theirs, ticked = words_of(recording), other.words(), words_of(recording, lambda w: w.checked)
        old_bytes, old_time, answers = path.read_bytes(), path.stat().st_mtime_ns, {}

        def decide(conflict, answers=answers):
            return answers.setdefault(int(conflict.start), rng.choice(list(Keep)))

        if rng.random() < 0.5:
            recording = Exchange(recording, path, RATE).take_in(decide).apply(recording)
            assert path.read_bytes() == old_bytes
        written, update = Exchange(recording, path, RATE).write(decide)
        recording = update.apply(recording)

        merged = words_of(recording)
        assert other.words() == merged
        assert other.has_its_own()
        assert ours & theirs <= merged <= ours | theirs
        for side, keep in ((ours, Keep.OURS), (theirs, Keep.THEIRS)):
            overruled = {second for second, answer in answers.items() if answer is not keep}
            assert {slot(item) for item in (side - base - merged) | (base - side) & merged} <= overruled
        touched = [{slot(item) for item in side ^ base} for side in (ours, theirs)]
        assert set(answers) <= touched[0] & touched[1] | {slot(item) for item in base - theirs}
        for item in base - ours - theirs:
            versions = [
                {new for new in side if new[0] < item[1] and item[0] < new[1]} for side in (ours, theirs)
            ]
            assert versions[0] == versions[1] or slot(item) in answers
        assert all(a.end <= b.start for a, b in itertools.pairwise(recording.words))
        assert words_of(recording, lambda word: word.checked) == ticked & merged
        if written.backup is None:
            assert (path.read_bytes(), path.stat().st_mtime_ns) == (old_bytes, old_time)
        else:
            assert written.backup.read_bytes() == old_bytes
            assert ours != base or Keep.OURS in answers.values()
        assert Exchange(recording, path, RATE).write(None)[0].backup is None
