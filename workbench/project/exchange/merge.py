"""The three-way merge of two versions of a recording's tiers."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeVar

from workbench.formats.labels import Labels, Tier
from workbench.project.exchange.conflicts import Cause, Conflict, Decide, Keep, describe
from workbench.project.exchange.intervals import items_of, merge_intervals
from workbench.project.spans import overlapping

T = TypeVar("T")


def merge(
    base: Labels | None,
    ours: Labels,
    theirs: Labels,
    decide: Decide,
    *,
    replaced: Sequence[Tier] = (),
    word_tier: str | None = None,
) -> Labels:
    """Both sides' changes to `base`; `decide` is asked where both changed the same thing.

    Without a `base` nothing shows who changed what: the tiers of both are kept, and each difference within
    a tier is a conflict. `replaced` is as in `LabelFile`. The `word_tier` is never removed unasked.
    """
    base_tiers = () if base is None else base.tiers
    in_ours, in_theirs = match_tiers(base_tiers, ours.tiers), match_tiers(base_tiers, theirs.tiers)
    rows = [(tier, in_ours.get(k), in_theirs.get(k)) for k, tier in enumerate(base_tiers)]
    history = {tier.name: tier.intervals for tier in replaced}
    merged: dict[tuple[int | None, int | None], Tier] = {}
    for old, mine, other in [*rows, *_added_tiers(ours, theirs, in_ours, in_theirs)]:
        our_tier = None if mine is None else ours.tiers[mine]
        their_tier = None if other is None else theirs.tiers[other]
        written = history.get(old.name, ()) if old else ()
        if our_tier and their_tier:
            merged[mine, other] = replace(
                merge_intervals(old, our_tier, their_tier, decide, written),
                name=_changed((old or our_tier).name, our_tier.name, their_tier.name),
                start=_changed((old or our_tier).start, our_tier.start, their_tier.start),
                end=_changed((old or our_tier).end, our_tier.end, their_tier.end),
            )
        elif left := our_tier or their_tier:
            blanks = [item for item in written if not item.label]
            all_ours = bool(blanks) and all(overlapping(blanks, item) for item in left.intervals)
            needed = our_tier is not None and (all_ours or left.name == word_tier)
            if old is None or _survives(old, our_tier, their_tier, decide, needed=needed):
                merged[mine, other] = left
    we_reordered = list(in_ours.values()) != sorted(in_ours.values())
    order = _ordered(list(merged), leading=0 if we_reordered else 1)
    return Labels(
        tuple(merged[key] for key in order),
        _changed((base or ours).start, ours.start, theirs.start),
        _changed((base or ours).end, ours.end, theirs.end),
    )


def match_tiers(old: Sequence[Tier], new: Sequence[Tier]) -> dict[int, int]:
    """Where each of the `old` tiers is among the `new`, if it is: by name, or by content once renamed."""
    return _matched(old, new, (_is_equal, _has_name_and_content, _has_name, _has_content))


def same_content(one: Labels, other: Labels) -> bool:
    """Equality, whatever the order in which overlapping intervals are listed."""

    def content(labels: Labels) -> object:
        return (
            labels.start,
            labels.end,
            [(t.name, t.points, t.start, t.end, items_of(t)) for t in labels.tiers],
        )

    return one == other or content(one) == content(other)


def _matched(
    old: Sequence[Tier], new: Sequence[Tier], tests: Sequence[Callable[[Tier, Tier], bool]]
) -> dict[int, int]:
    found: dict[int, int] = {}
    free = dict(enumerate(new))
    for test in tests:
        for index, tier in enumerate(old):
            fitting = (k for k, other in free.items() if other.points == tier.points and test(tier, other))
            if index not in found and (match := next(fitting, None)) is not None:
                found[index] = match
                del free[match]
    return dict(sorted(found.items()))


def _is_equal(one: Tier, other: Tier) -> bool:
    return one == other


def _has_name(one: Tier, other: Tier) -> bool:
    return one.name == other.name


def _has_content(one: Tier, other: Tier) -> bool:
    """Whether at least half of the intervals keep their label and one of their edges."""
    starts = {(item.start, item.label) for item in other.intervals}
    ends = {(item.end, item.label) for item in other.intervals}
    kept = sum((item.start, item.label) in starts or (item.end, item.label) in ends for item in one.intervals)
    return 2 * kept >= len(one.intervals) and bool(one.intervals) == bool(other.intervals)


def _has_name_and_content(one: Tier, other: Tier) -> bool:
    return _has_name(one, other) and _has_content(one, other)


def _added_tiers(
    ours: Labels, theirs: Labels, in_ours: dict[int, int], in_theirs: dict[int, int]
) -> list[tuple[None, int | None, int | None]]:
    """The places of the tiers that the base lacks. Those of one name are one tier."""
    mine = sorted(set(range(len(ours.tiers))) - set(in_ours.values()))
    other = sorted(set(range(len(theirs.tiers))) - set(in_theirs.values()))
    pairs = _matched([ours.tiers[k] for k in mine], [theirs.tiers[k] for k in other], (_is_equal, _has_name))
    paired = set(pairs.values())
    return [
        *((None, place, other[pairs[k]] if k in pairs else None) for k, place in enumerate(mine)),
        *((None, None, place) for k, place in enumerate(other) if k not in paired),
    ]


def _survives(old: Tier, ours: Tier | None, theirs: Tier | None, decide: Decide, *, needed: bool) -> bool:
    """Whether a tier stays that one side has removed."""
    left = ours or theirs
    assert left is not None
    if items_of(left) == items_of(old) and not (needed and left.intervals):
        return False
    shown = ["no such tier" if tier is None else describe(tier.intervals) for tier in (ours, theirs)]
    keep = decide(Conflict(Cause.TIER_REMOVED, left.name, shown[0], shown[1]))
    return (keep is Keep.OURS) == (ours is not None)


def _changed(base: T, ours: T, theirs: T) -> T:
    return ours if theirs == base else theirs


def _ordered(
    places: list[tuple[int | None, int | None]], leading: int
) -> list[tuple[int | None, int | None]]:
    """In the order of one side, where a tier that only the other has follows the one before it there."""

    def order_of(side: int) -> list[tuple[int | None, int | None]]:
        return sorted((place for place in places if place[side] is not None), key=lambda p: p[side] or 0)

    order, position = order_of(leading), 0
    for place in order_of(1 - leading):
        if place[leading] is None:
            order.insert(position, place)
        position = order.index(place) + 1
    return order
