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
    spellings = {key: item.label for item in reversed(source.intervals) for key in _keys(item)}

    def spelled(item: Interval) -> Interval:
        return replace(item, label=next((spellings[k] for k in _keys(item) if k in spellings), item.label))

    return replace(tier, name=source.name, intervals=tuple(map(spelled, tier.intervals)))


def _keys(item: Interval) -> list[tuple[str, float | None, float | None]]:
    """One word may be spelled in two ways, so an interval is known by either of its edges first."""
    label = shown(item.label)
    return [(label, item.start, None), (label, None, item.end), (label, None, None)]
