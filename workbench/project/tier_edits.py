"""What the user can do to a recording's tiers. A tier is given by its number among `Recording.tiers`."""

from dataclasses import replace

from workbench.errors import WordWarpError
from workbench.formats.labels import Interval, Tier
from workbench.project import edits, marks
from workbench.project.model import SIDES, Recording

SNAP = 0.004
"""Seconds. A new mark this near to one of another tier goes exactly there."""


def add_tier(recording: Recording, tier: Tier) -> Recording:
    """It goes last. If its name is taken, it gets a number, and so replaces nothing."""
    taken = {recording.tier_name, *(other.name for other in recording.tiers)}
    names = (tier.name, *(f"{tier.name} {number}" for number in range(2, len(taken) + 2)))
    return recording.with_tiers(
        (*recording.tiers, replace(tier, name=next(n for n in names if n not in taken)))
    )


def remove_tier(recording: Recording, number: int) -> Recording:
    name = recording.tiers[number].name
    return replace(
        recording.with_tiers(tier for other, tier in enumerate(recording.tiers) if other != number),
        tier_position=recording.tier_position - (number < recording.tier_position),
        proposals=tuple(each for each in recording.proposals if each.tier != name),
    )


def rename_tier(recording: Recording, number: int | None, name: str) -> Recording:
    """With None, the words' tier."""
    old = recording.tier_name if number is None else recording.tiers[number].name
    if not name:
        raise WordWarpError("A tier needs a name.")
    if name != old and name in (recording.tier_name, *(tier.name for tier in recording.tiers)):
        raise WordWarpError(f"There is a tier named “{name}” already.")
    if number is None:
        return replace(recording, tier_name=name)
    proposals = tuple(each._replace(tier=name) if each.tier == old else each for each in recording.proposals)
    return replace(
        recording.with_tier(number, replace(recording.tiers[number], name=name)), proposals=proposals
    )


def tier_order(recording: Recording) -> list[int | None]:
    """The tiers' numbers from the top, with None for the words."""
    order: list[int | None] = list(range(len(recording.tiers)))
    order.insert(recording.tier_position, None)
    return order


def shown_tiers(recording: Recording) -> list[int | None]:
    return [
        n for n in tier_order(recording) if n is None or recording.tiers[n].name not in recording.hidden_tiers
    ]


def move_tier(recording: Recording, number: int | None, by: int) -> tuple[Recording, int | None]:
    """Move it past `by` tiers that are shown, downwards. Also gives its new number."""
    shown, order = shown_tiers(recording), tier_order(recording)
    if not 0 <= (place := shown.index(number) + by) < len(shown):
        raise WordWarpError(f"This tier is the {'last' if by > 0 else 'first'} already.")
    place = order.index(shown[place])
    order.remove(number)
    order.insert(place, number)
    others = [other for other in order if other is not None]
    moved = replace(recording.with_tiers(recording.tiers[n] for n in others), tier_position=order.index(None))
    return moved, None if number is None else others.index(number)


def add_mark(recording: Recording, number: int, time: float, snap: float = SNAP) -> Recording:
    elsewhere = [
        m for other, tier in enumerate(recording.tiers) if other != number for m in marks.marks_of(tier)
    ]
    elsewhere += (edge for word in recording.words_between(time - snap, time + snap) for edge in word.span)
    near = marks.nearest(sorted(elsewhere), time, snap)
    place = round(time, 6) if near is None else near
    return recording.with_tier(number, marks.with_mark(recording.tiers[number], place, recording.duration))


def remove_mark(recording: Recording, number: int, mark: float) -> Recording:
    return recording.with_tier(number, marks.without_mark(recording.tiers[number], mark, recording.duration))


def move_mark(
    recording: Recording, number: int, mark: float, time: float, *, alone: bool = False
) -> Recording:
    """It stops short of its neighbours. Unless `alone`, coinciding marks and word edges go along."""
    if alone:
        tier = recording.tiers[number]
        single = edits.move_marks(recording.with_tiers([tier]), mark, time)[0]
        return recording.with_tier(number, single.tiers[0])
    for word in recording.words_between(mark - marks.SAME_PLACE, mark + marks.SAME_PLACE):
        for side in SIDES:
            if abs(word.edge(side) - mark) <= marks.SAME_PLACE:
                return edits.move_edge(recording, word, side, time)
    return edits.move_marks(recording, mark, time)[0]


def set_label(recording: Recording, number: int, item: Interval, label: str) -> Recording:
    tier = recording.tiers[number] if number < len(recording.tiers) else Tier("")
    if item not in tier.intervals and item != marks.item_at(tier, item.start, recording.duration):
        raise WordWarpError(f"That interval has changed meanwhile, so “{label}” was not put on it.")
    return recording.with_tier(number, marks.with_label(tier, item, label, recording.duration))
