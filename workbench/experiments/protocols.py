"""Which takes are references and which are tests, and how errors are counted."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from workbench.errors import WordWarpError
from workbench.project import Take
from workbench.recognition.isolated.references import takes_by_speaker

_Z = 1.959964  # the normal deviate of a two-sided 95% interval

_Speakers = dict[str, dict[str, list[Take]]]


@dataclass(frozen=True)
class Split:
    """One recogniser and the words that it is tested on, all of one speaker."""

    references: tuple[Take, ...]
    tests: tuple[Take, ...]


@dataclass(frozen=True)
class Protocol:
    label: str
    help: str
    divide: Callable[[_Speakers, int], Iterator[Split]]


def _rotated(words: dict[str, list[Take]], count: int, turn: int) -> Split:
    references: list[Take] = []
    tests: list[Take] = []
    for takes in words.values():
        first = turn % len(takes)
        turned = takes[first:] + takes[:first]
        references += turned[:count]
        # A word with fewer takes than the others has had all its turns, and only competes.
        tests += turned[count:] if turn < len(takes) else []
    return Split(tuple(references), tuple(tests))


def _first(speakers: _Speakers, count: int) -> Iterator[Split]:
    return (_rotated(words, count, 0) for words in speakers.values())


def _rotating(speakers: _Speakers, count: int) -> Iterator[Split]:
    for words in speakers.values():
        yield from (_rotated(words, count, turn) for turn in range(max(map(len, words.values()))))


def _other_speakers(speakers: _Speakers, count: int) -> Iterator[Split]:
    if len(speakers) < 2:
        raise WordWarpError("leaving one speaker out needs at least two speakers, and there is only one")
    for speaker, words in speakers.items():
        others = (theirs for name, theirs in speakers.items() if name != speaker)
        references = tuple(take for theirs in others for takes in theirs.values() for take in takes[:count])
        known = {take.label for take in references}
        yield Split(references, tuple(t for label, takes in words.items() if label in known for t in takes))


def _closed(speakers: _Speakers, count: int) -> Iterator[Split]:
    return (Split(split.references, split.references) for split in _first(speakers, count))


PROTOCOLS = {
    "first": Protocol(
        "First takes",
        "Each speaker's first takes of every word are the references, and the other takes the tests.",
        _first,
    ),
    "rotating": Protocol(
        "Rotating reference",
        "As with the first takes, but repeated from each take in turn, so that no lucky reference decides.",
        _rotating,
    ),
    "speakers": Protocol(
        "Leave one speaker out",
        "All of a speaker's takes are tested against the first takes of every other speaker.",
        _other_speakers,
    ),
    "closed": Protocol(
        "Closed test",
        "The references themselves are tested. It says something only where takes are averaged.",
        _closed,
    ),
}


def splits(takes: Iterable[Take], protocol: str = "first", count: int = 1) -> list[Split]:
    """Divide the named takes, with `count` references of a word from each speaker who gives any.

    References and tests never overlap, except in the closed test. A corpus that leaves nothing to test
    raises a `WordWarpError` that says why.
    """
    if protocol not in PROTOCOLS:
        raise WordWarpError(f"there is no protocol {protocol!r}; choose from {', '.join(PROTOCOLS)}")
    speakers = takes_by_speaker(takes)
    if not speakers:
        raise WordWarpError("no word has a name; name the words, or the files like word_speaker_take.wav")
    found = [split for split in PROTOCOLS[protocol].divide(speakers, count) if split.tests]
    if found:
        return found
    if protocol == "speakers":
        raise WordWarpError("nothing is left to test: no two speakers say the same word")
    most = max(len(takes) for words in speakers.values() for takes in words.values())
    if most > 1:
        remedy = f"use at most {most - 1} as references"
    else:
        remedy = "record each word again" + ", or leave one speaker out" * (len(speakers) > 1)
    raise WordWarpError(
        f"nothing is left to test: no speaker has more than {most} take{'s' * (most > 1)} of a word; {remedy}"
    )


@dataclass(frozen=True)
class Tally:
    tests: int
    errors: int
    no_path: int = 0
    """Tests with no path to any reference of their own word. They are among the errors."""
    distinct: int | None = None
    """How many different words were tested, if some were tested more than once."""

    @property
    def percent(self) -> float:
        return 100 * self.errors / self.tests

    @property
    def interval(self) -> tuple[float, float]:
        """Wilson's 95% interval of `percent`. A word that is tested again adds nothing to the sample."""
        # Words inserted into strings can make more errors than there are tests.
        n, p = self.distinct or self.tests, min(self.errors / self.tests, 1.0)
        centre = p + _Z**2 / (2 * n)
        spread = _Z * math.sqrt(p * (1 - p) / n + _Z**2 / (4 * n * n))
        scale = 100 / (1 + _Z**2 / n)
        return max(scale * (centre - spread), 0.0), min(scale * (centre + spread), 100.0)
