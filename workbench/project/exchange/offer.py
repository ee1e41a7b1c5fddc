"""Our side of a merge: what a recording has for one file, and what the two last agreed on."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from workbench.formats.guesses import ImportChoices
from workbench.formats.labels import LABEL_FORMATS, Labels, Tier
from workbench.project.exchange.codec import Codec
from workbench.project.exchange.comparison import Comparison
from workbench.project.model import LabelFile, Recording
from workbench.project.tiers import labels_of, word_position


@dataclass(frozen=True)
class Offer:
    labels: Labels
    word_tier: str | None = None
    generated: tuple[Tier, ...] = ()
    """Those among the `labels` that are for this file alone."""
    known: LabelFile | None = None

    @property
    def base(self) -> Labels | None:
        known = self.known
        return _with_generated(known.held, known.generated, known.held, add=False) if known else None

    def compared(self, codec: Codec, base: Labels | None) -> Comparison:
        file = self.known or LabelFile(codec.path, Labels())
        choices = ImportChoices(**dict(file.choices))
        return Comparison(
            codec, self.labels, base, choices=choices, replaced=file.replaced, word_tier=self.word_tier
        )


def offer_of(recording: Recording, codec: Codec, generated: Sequence[Tier] = ()) -> Offer:
    known = recording.label_file(codec.path)
    labels = labels_of(recording, earlier=known.held if known else None, columns=codec.names_tiers)
    if not LABEL_FORMATS[codec.format].all_tiers and codec.path.suffix.lower() != ".phn":
        labels, generated = replace(labels, tiers=(labels.tiers[word_position(recording)],)), ()
    file = known or LabelFile(codec.path, Labels())
    tiers = _generated(file, generated, labels)
    return Offer(_with_generated(labels, tiers, file.held), recording.tier_name, tiers, known)


def _generated(file: LabelFile, new: Sequence[Tier], labels: Labels) -> tuple[Tier, ...]:
    """The new generated tiers, under names that the recording does not use, and those that remain."""
    own = {tier.name for tier in labels.tiers}
    remaining = {tier.name for tier in file.held.tiers} - own
    tiers = {tier.name: tier for tier in file.generated if tier.name in remaining}
    for tier in new:
        while tier.name in own:
            tier = replace(tier, name=f"{tier.name} (WordWarp)")
        tiers[tier.name] = tier
    return tuple(tiers.values())


def _with_generated(labels: Labels, generated: Sequence[Tier], held: Labels, *, add: bool = True) -> Labels:
    """With these tiers where `held` has them. Those that it lacks come last, if `add` is set."""
    by_name = {tier.name: tier for tier in generated}
    tiers = [tier for tier in labels.tiers if tier.name not in by_name]
    for place, tier in enumerate(held.tiers):
        if tier.name in by_name:
            tiers.insert(place, by_name.pop(tier.name))
    return replace(labels, tiers=(*tiers, *(by_name.values() if add else ())))
