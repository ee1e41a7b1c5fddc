"""A word's segments beside the phones that are marked in it."""

from bisect import bisect_left

from workbench.formats.labels import Interval, Tier
from workbench.formats.labels.words import phone_tier
from workbench.project import Recording, Take

_SAME_TIME = 1e-6  # seconds


def marked_phones(recording: Recording) -> Tier | None:
    """The recording's tier of phones, if it has one with labels."""
    tier = phone_tier(recording.other_tiers) if recording.other_tiers else None
    return tier if tier and any(phone.label.strip() for phone in tier.intervals) else None


def phones_between(recording: Recording, start: float, end: float) -> list[Interval]:
    """The labelled phones that overlap a stretch."""
    phones = tier.intervals if (tier := marked_phones(recording)) else ()
    first = max(bisect_left(phones, start, key=lambda phone: phone.start) - 1, 0)
    near = phones[first : bisect_left(phones, end, key=lambda phone: phone.start)]
    return [phone for phone in near if phone.end > start and phone.label.strip()]


def phone_boundaries(take: Take) -> list[float] | None:
    """Those between the word's phones, in seconds of the cut-out word; None if it has no phones.

    The word's own edges are left out: they are the detector's to find, not the segmenter's.
    """
    word = take.word
    inside = [
        phone
        for phone in phones_between(take.recording, *word.span)
        if word.start <= (phone.start + phone.end) / 2 <= word.end
    ]
    times = sorted(time for phone in inside for time in (phone.start, phone.end))
    distinct = [
        time for time, before in zip(times, [-1.0, *times], strict=False) if time - before > _SAME_TIME
    ]
    return [word.clip_time(time) for time in distinct[1:-1]] if inside else None
