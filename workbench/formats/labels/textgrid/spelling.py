"""A TextGrid's text as it is shown, and as the file spells it."""

import unicodedata
from dataclasses import replace

from workbench.formats.labels.model import Interval, Labels, Tier
from workbench.formats.labels.textgrid.trigraphs import with_letters


def shown(text: str) -> str:
    return unicodedata.normalize("NFC", with_letters(text))


def respelled(labels: Labels, original: Labels) -> Labels:
    """`labels` with the trigraphs and decomposed letters that `original`, a file's own text, has for them."""
    sources = {shown(tier.name): tier for tier in reversed(original.tiers)}
    return replace(
        labels, tiers=tuple(_respelled(t, sources[t.name]) if t.name in sources else t for t in labels.tiers)
    )


def _respelled(tier: Tier, source: Tier) -> Tier:
    spellings: dict[tuple[str, float | None], str] = {}
    for item in source.intervals:
        # One word may be spelled in two ways, so an interval is known by either of its edges first.
        for time in (item.start, item.end, None):
            spellings.setdefault((shown(item.label), time), item.label)

    def spelled(item: Interval) -> Interval:
        keys = ((item.label, time) for time in (item.start, item.end, None))
        return replace(item, label=next((spellings[key] for key in keys if key in spellings), item.label))

    return replace(tier, name=source.name, intervals=tuple(map(spelled, tier.intervals)))
