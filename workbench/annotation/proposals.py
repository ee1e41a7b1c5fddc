"""Carried marks in a project: proposing them, and improving them as more takes are checked."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from workbench.annotation.carrying import Carried, MarkedTake, carry, marked_takes, marks_in, proposals_in
from workbench.errors import WordWarpError
from workbench.formats.labels import Tier
from workbench.progress import Progress, silent
from workbench.project import Project, Recording, Take, marks
from workbench.project.edits import accept_marks
from workbench.project.model import Proposal
from workbench.project.spans import overlapping
from workbench.recipe import preset
from workbench.stages.analyser import Analyser

Subject = tuple[str, str]
"""A tier's name and a word's."""


@dataclass(frozen=True)
class Placement:
    target: Take
    tier: str
    carried: Carried


def marked_subjects(takes: Iterable[Take]) -> dict[Subject, list[MarkedTake]]:
    """The takes that can pass marks on. A tier that repeats a column of the word list has none."""
    takes = list(takes)
    names = dict.fromkeys(tier.name for take in takes for tier in take.recording.tiers)
    listed = {heading for take in takes for heading, _ in take.word.columns}
    return {
        (name, word): found
        for name in names
        if name not in listed
        for word, found in marked_takes(takes, name).items()
    }


def place(
    project: Project,
    subjects: Collection[Subject],
    analyser: Analyser,
    progress: Progress = silent,
    *,
    new: bool = True,
) -> tuple[list[Placement], list[str]]:
    """Marks for the takes that have proposals, and with `new` for unmarked ones; and what failed."""
    words = {word for _, word in subjects}
    takes = [take for take in project.takes() if take.label in words and take.word.duration]
    wanted = list(_targets(takes, subjects, new))
    placements, failures = [], []
    for done, (target, tier, sources) in enumerate(wanted):
        progress(done, len(wanted))
        try:
            placements.append(Placement(target, tier, carry(target, sources, preset("marks"), analyser)))
        except WordWarpError as error:
            failures.append(str(error))
    return placements, failures


def with_placements(project: Project, placements: Iterable[Placement]) -> Project:
    """A word that was edited since its marks were worked out is passed over."""
    changed: dict[int, Recording] = {}
    for placement in placements:
        then, tier = placement.target, placement.tier
        present = project.recording(then.recording.id)
        if present is None or present.word(then.word.id) != then.word:
            continue
        recording = changed.get(present.id, present)
        now = Take(recording, recording.words[recording.position(then.word.id)])
        if marks_in(now, tier) == marks_in(then, tier):
            with suppress(WordWarpError):
                changed[recording.id] = (_refined if marks_in(now, tier) else with_proposed)(
                    now, tier, placement.carried
                )
    return project.with_recordings(changed.values())


def with_proposed(take: Take, tier_name: str, carried: Carried) -> Recording:
    """The word needs a look again, so it loses its tick. Edges that it had accepted stay fixed."""
    recording, points = take.recording, all(each.start == each.end for each in carried.intervals)
    names = [tier.name for tier in recording.tiers]
    number = names.index(tier_name) if tier_name in names else len(names)
    tier = recording.tiers[number] if tier_name in names else Tier(tier_name, points=points)
    inner = (mark for mark in tier.boundaries if min(carried.marks) < mark < max(carried.marks))
    if (
        tier.points != points
        or any(inner)
        or any(overlapping(tier.intervals, each) for each in carried.intervals)
    ):
        raise WordWarpError(f"the tier {tier_name!r} has other marks in the way of those for {take.title}")
    word, present = take.word, marks.marks_between(tier, *take.word.span)
    recording = accept_marks(recording, word) if word.checked else recording
    word = replace(
        word, checked=False, start_by_hand=word.is_fixed("start"), end_by_hand=word.is_fixed("end")
    )
    recording = recording.with_word(word).with_tier(number, marks.with_items(tier, carried.intervals))
    return _noting(
        recording, tier_name, (), {t: doubt for t, doubt in carried.marks.items() if t not in present}
    )


def _targets(
    takes: Sequence[Take], subjects: Collection[Subject], new: bool
) -> Iterator[tuple[Take, str, list[MarkedTake]]]:
    for (tier, word), sources in marked_subjects(takes).items():
        for take in (take for take in takes if take.label == word and (tier, word) in subjects):
            if proposals_in(take, tier):
                shape = _shape(MarkedTake(take, marks_in(take, tier)))
                if alike := [source for source in sources if _shape(source) == shape]:
                    yield take, tier, alike
            elif new and not marks_in(take, tier):
                yield take, tier, sources


def _shape(marked: MarkedTake) -> list[tuple[int, int]]:
    return [(start, end) for _, start, end in marked.layout]


def _refined(take: Take, tier_name: str, carried: Carried) -> Recording:
    """Only proposals move, and never past a mark that the user has set."""
    recording, proposed = take.recording, {each.time for each in proposals_in(take, tier_name)}
    number = [tier.name for tier in recording.tiers].index(tier_name)
    tier = recording.tiers[number]
    fixed = [mark for mark in marks.marks_of(tier) if mark not in proposed]
    moves, doubts = {}, {}
    for old, (new, doubt) in zip(
        MarkedTake(take, marks_in(take, tier_name)).marks.tolist(), carried.marks.items(), strict=True
    ):
        if old in proposed:
            before, after = marks.neighbours(fixed, old, (-1.0, recording.duration + 1))
            moves[old] = new if before + marks.LEAST_GAP <= new <= after - marks.LEAST_GAP else old
            doubts[moves[old]] = doubt if moves[old] == new else 1.0
    if list(moves.values()) != sorted(doubts):
        return recording
    return _noting(recording.with_tier(number, marks.with_marks_moved(tier, moves)), tier_name, moves, doubts)


def _noting(
    recording: Recording, tier_name: str, gone: Collection[float], doubts: dict[float, float]
) -> Recording:
    kept = (p for p in recording.proposals if p.tier != tier_name or not (p.time in gone or p.time in doubts))
    added = (Proposal(tier_name, time, doubt) for time, doubt in doubts.items())
    return replace(recording, proposals=tuple(sorted([*kept, *added])))
