"""An .eaf file's XML, with the time of every annotation worked out. Times here are milliseconds."""

import bisect
import re
import unicodedata
from collections import defaultdict
from dataclasses import dataclass, field
from urllib.parse import unquote
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from workbench.formats.text import TextError, quoted

MARK = re.compile(r"\s*(<\?.*?\?>\s*|<!--.*?-->\s*)*+<(!DOCTYPE )?ANNOTATION_DOCUMENT\b", re.DOTALL)
POINT_TYPE = "WordWarp points"
"""ELAN has no points, so they are annotations of 1 ms on a tier of this linguistic type."""
EDGES = ("TIME_SLOT_REF1", "TIME_SLOT_REF2")

Span = tuple[float, float]


@dataclass(eq=False)
class Annotation:
    wrapper: Element
    span: Span = (0, 0)
    parent: "Annotation | None" = None

    @property
    def element(self) -> Element:
        return next(child for child in self.wrapper if isinstance(child.tag, str))

    @property
    def text(self) -> str:
        return unicodedata.normalize("NFC", self.element.findtext("ANNOTATION_VALUE", ""))


@dataclass(eq=False)
class ElanTier:
    element: Element
    constraint: str = ""
    parent: "ElanTier | None" = None
    annotations: list[Annotation] = field(default_factory=list)
    """In order of time."""

    @property
    def name(self) -> str:
        return unicodedata.normalize("NFC", self.element.get("TIER_ID", ""))

    @property
    def points(self) -> bool:
        return self.element.get("LINGUISTIC_TYPE_REF") == POINT_TYPE

    @property
    def symbolic(self) -> bool:
        """Whether its annotations have no times but those of their parents."""
        return any(annotation.element.tag == "REF_ANNOTATION" for annotation in self.annotations) or (
            self.parent is not None and self.constraint.startswith("Symbolic")
        )

    def containing(self, span: Span) -> Annotation | None:
        index = bisect.bisect_right(self.annotations, span[0], key=lambda annotation: annotation.span[0])
        return (
            self.annotations[index - 1] if index and span[1] <= self.annotations[index - 1].span[1] else None
        )


class Document:
    def __init__(self, text: str) -> None:
        self.root = _parsed(text)
        self.times: dict[str, float] = {}
        """Of each time slot; those that ELAN leaves unaligned are spread evenly."""
        for slot in self.root.iterfind("TIME_ORDER/TIME_SLOT[@TIME_VALUE]"):
            self.times[slot.get("TIME_SLOT_ID", "")] = _milliseconds(slot.get("TIME_VALUE", ""))
        types = {
            t.get("LINGUISTIC_TYPE_ID"): t.get("CONSTRAINTS", "") for t in self.root.iter("LINGUISTIC_TYPE")
        }
        self.tiers = [
            ElanTier(element, types.get(element.get("LINGUISTIC_TYPE_REF"), ""))
            for element in self.root.iterfind("TIER")
        ]
        by_id = {tier.element.get("TIER_ID", ""): tier for tier in self.tiers}
        for tier in self.tiers:
            tier.parent = by_id.get(tier.element.get("PARENT_REF", "\0"))
        self._by_id: dict[str, Annotation] = {}
        self._earlier = self._aligned_before()
        for tier in self.parents_first():
            self._place(tier)

    @property
    def media(self) -> list[str]:
        """The names of the linked recordings."""
        urls = (medium.get("MEDIA_URL", "") for medium in self.root.iter("MEDIA_DESCRIPTOR"))
        return [re.split(r"[/\\]", unquote(url))[-1] for url in urls if url]

    @property
    def origin(self) -> float:
        """The moment of the sound at which ELAN's time starts."""
        media = sorted(
            self.root.iter("MEDIA_DESCRIPTOR"), key=lambda m: "audio" not in m.get("MIME_TYPE", "")
        )
        return _milliseconds(media[0].get("TIME_ORIGIN", "0")) if media else 0

    def parents_first(self) -> list[ElanTier]:
        children = defaultdict(list)
        for tier in self.tiers:
            children[tier.parent].append(tier)
        ordered = list(children[None])
        for tier in ordered:
            ordered += children[tier]
        if len(ordered) < len(self.tiers):
            raise TextError("some tiers are each other's parents")
        return ordered

    def _aligned_before(self) -> dict[str, float]:
        earlier, time = {}, 0.0
        for slot in self.root.iterfind("TIME_ORDER/TIME_SLOT"):
            name = slot.get("TIME_SLOT_ID", "")
            earlier[name] = time = self.times.get(name, time)
        return earlier

    def _place(self, tier: ElanTier) -> None:
        wrappers = tier.element.iterfind("ANNOTATION")
        tier.annotations = [Annotation(w) for w in wrappers if any(isinstance(c.tag, str) for c in w)]
        self._place_aligned(tier, [a for a in tier.annotations if a.element.tag != "REF_ANNOTATION"])
        self._place_referring([a for a in tier.annotations if a.element.tag == "REF_ANNOTATION"])
        tier.annotations.sort(key=lambda annotation: annotation.span)
        self._by_id.update((a.element.get("ANNOTATION_ID", ""), a) for a in tier.annotations)

    def _place_aligned(self, tier: ElanTier, annotations: list[Annotation]) -> None:
        slots = [(a.element.get(EDGES[0], ""), a.element.get(EDGES[1], "")) for a in annotations]
        following = dict(slots)
        for first, _ in slots:
            chain = [first]
            while first in self.times and chain[-1] in following:
                chain.append(following.pop(chain[-1]))
                if chain[-1] in self.times:
                    step = (self.times[chain[-1]] - self.times[first]) / (len(chain) - 1)
                    self.times.update((s, self.times[first] + n * step) for n, s in enumerate(chain[:-1]))
                    break
        for annotation, (first, last) in zip(annotations, slots, strict=True):
            for slot in (first, last):
                if slot not in self._earlier:
                    raise TextError(
                        f"the annotation {quoted(annotation.text)} has no time slot {quoted(slot)}"
                    )
                self.times.setdefault(slot, self._earlier[slot])
            annotation.span = self.times[first], self.times[last]
            annotation.parent = tier.parent.containing(annotation.span) if tier.parent else None

    def _place_referring(self, annotations: list[Annotation]) -> None:
        families = defaultdict(list)
        for annotation in annotations:
            families[annotation.element.get("ANNOTATION_REF", "")].append(annotation)
        for parent_id, children in families.items():
            if (parent := self._by_id.get(parent_id)) is None:
                raise TextError(
                    f"the annotation {quoted(children[0].text)} has no parent {quoted(parent_id)}"
                )
            start, end = parent.span
            edges = [*(start + (end - start) * n / len(children) for n in range(len(children))), end]
            for index, child in enumerate(_in_order(children)):
                child.span, child.parent = (edges[index], edges[index + 1]), parent


def _in_order(siblings: list[Annotation]) -> list[Annotation]:
    after = {sibling.element.get("PREVIOUS_ANNOTATION"): sibling for sibling in siblings}
    ordered, previous = [], None
    while previous in after:
        ordered.append(after.pop(previous))
        previous = ordered[-1].element.get("ANNOTATION_ID")
    return ordered if len(ordered) == len(siblings) else siblings


def _parsed(text: str) -> Element:
    if "<!ENTITY" in text:
        raise TextError("declares XML entities, which no ELAN file does")
    builder = ElementTree.TreeBuilder(insert_comments=True, insert_pis=True)
    try:
        root = ElementTree.fromstring(text.lstrip(), ElementTree.XMLParser(target=builder))
    except ElementTree.ParseError as error:
        raise TextError(f"the XML is damaged: {str(error).partition(':')[0]}", error.position[0]) from error
    if root.tag != "ANNOTATION_DOCUMENT":
        raise TextError("is not an ELAN file")
    for header in root.iterfind("HEADER"):
        if (unit := header.get("TIME_UNITS", "milliseconds")) != "milliseconds":
            raise TextError(
                f"counts time in {quoted(unit)}; save it again with ELAN, which uses milliseconds"
            )
    return root


def _milliseconds(text: str) -> float:
    if not re.fullmatch(r"-?[0-9]{1,15}(\.[0-9]*)?", text.strip()):
        raise TextError(f"{quoted(text)} is not a time")
    return float(text)
