"""Changes to an .eaf file's XML that keep its identifiers, time slots and linguistic types in order."""

import itertools
import re
from collections.abc import Collection, Iterator
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from workbench.formats.labels.elan.document import EDGES, POINT_TYPE, Annotation, Document, ElanTier

_PLAIN_TYPE = "default-lt"
# The schema fixes the order of the document's parts.
_PARTS = ("LICENSE", "HEADER", "TIME_ORDER", "TIER", "LINGUISTIC_TYPE", "LOCALE", "LANGUAGE", "CONSTRAINT")
_NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def xml_text(text: str) -> str:
    return _NOT_XML.sub("", text)


class Editor(Document):
    def __init__(self, text: str) -> None:
        super().__init__(text)
        if (order := self.root.find("TIME_ORDER")) is None:
            order = self._add_part(Element("TIME_ORDER"))
        self._order = order
        self._unaligned = {s.get("TIME_SLOT_ID"): s for s in order if "TIME_VALUE" not in s.attrib}
        self._slots_at_first = self._slots_in_use()
        self._slot_ids = _fresh_ids("ts", [slot.get("TIME_SLOT_ID", "") for slot in order])
        self._last_used = self.root.find("HEADER/PROPERTY[@NAME='lastUsedAnnotationId']")
        ids = [element.get("ANNOTATION_ID", "") for element in self.root.iter()]
        if self._last_used is not None:
            ids.append(f"a{self._last_used.text}")
        self._annotation_ids = _fresh_ids("a", ids)
        self._new_tiers: list[Element] = []
        self._types: dict[bool, str] = {}

    def add_tier(self, name: str, points: bool) -> ElanTier:
        if points not in self._types:
            self._types[points] = self._aligned_type(POINT_TYPE if points else _PLAIN_TYPE, {})
        element = Element("TIER", LINGUISTIC_TYPE_REF=self._types[points], TIER_ID=name)
        self._new_tiers.append(element)
        self.tiers.append(ElanTier(element))
        return self.tiers[-1]

    def new_annotation(self) -> Annotation:
        wrapper, name = Element("ANNOTATION"), next(self._annotation_ids)
        SubElement(wrapper, "ALIGNABLE_ANNOTATION", ANNOTATION_ID=name)
        if self._last_used is not None:
            self._last_used.text = name[1:]
        return Annotation(wrapper)

    def set_text(self, annotation: Annotation, text: str) -> None:
        if (value := annotation.element.find("ANNOTATION_VALUE")) is None:
            value = SubElement(annotation.element, "ANNOTATION_VALUE")
        elif annotation.text == text:
            return
        value.text = text
        annotation.element.attrib.pop("CVE_REF", None)  # it names the old text's entry in a vocabulary

    def loosen(self, tier: ElanTier, constraint: str) -> None:
        """Give a dependent tier times of its own: "Included_In" its parent, or with "" free of it."""
        name = tier.element.get("LINGUISTIC_TYPE_REF", "")
        old = next(
            (t for t in self.root.iter("LINGUISTIC_TYPE") if t.get("LINGUISTIC_TYPE_ID") == name), None
        )
        kept = {} if old is None else {key: value for key, value in old.items() if key.endswith("_REF")}
        attributes = {**kept, "CONSTRAINTS": constraint} if constraint else kept
        tier.element.set("LINGUISTIC_TYPE_REF", self._aligned_type(f"{name} (aligned)", attributes))
        tier.constraint = constraint
        if not constraint:
            tier.element.attrib.pop("PARENT_REF", None)
            tier.parent = None
        elif self.root.find(f"CONSTRAINT[@STEREOTYPE='{constraint}']") is None:
            self._add_part(Element("CONSTRAINT", STEREOTYPE=constraint))
        for annotation in tier.annotations:
            annotation.element.tag = "ALIGNABLE_ANNOTATION"
            for key in ("ANNOTATION_REF", "PREVIOUS_ANNOTATION"):
                annotation.element.attrib.pop(key, None)

    def store(self, tier: ElanTier, changed: Collection[Annotation] = ()) -> None:
        """Put the tier's annotations and their spans into the XML.

        Unaligned slots among the siblings of a `changed` annotation get their times, or they would shift.
        """
        others = [child for child in tier.element if child.tag != "ANNOTATION"]
        tier.element[:] = [*others, *(annotation.wrapper for annotation in tier.annotations)]
        if tier.symbolic:
            return
        families = {annotation.parent for annotation in changed}
        # A subdivision shares its slots with its parent and its neighbours.
        shared: dict[tuple[Annotation | None, float], str] = {}
        for annotation in tier.annotations:
            parent = annotation.parent if tier.constraint == "Time_Subdivision" else None
            if parent is not None:
                for edge, time in zip(EDGES, parent.span, strict=True):
                    shared[parent, time] = parent.element.get(edge, "")
            for edge, time in zip(EDGES, annotation.span, strict=True):
                slot = shared.get((parent, time)) or annotation.element.get(edge, "")
                if self.times.get(slot) != time:
                    slot = next(self._slot_ids)
                    SubElement(self._order, "TIME_SLOT", TIME_SLOT_ID=slot, TIME_VALUE=str(round(time)))
                    self.times[slot] = time
                elif annotation.parent in families and slot in self._unaligned:
                    self._unaligned.pop(slot).set("TIME_VALUE", str(round(time)))
                if parent is not None:
                    shared[parent, time] = slot
                annotation.element.set(edge, slot)

    def to_bytes(self) -> bytes:
        if self._new_tiers:
            self._add_part(*self._new_tiers)
        unused = self._slots_at_first - self._slots_in_use()
        slots = [slot for slot in self._order if slot.get("TIME_SLOT_ID") not in unused]
        self._order[:] = sorted(slots, key=lambda slot: self.times.get(slot.get("TIME_SLOT_ID", ""), 0))
        ElementTree.indent(self.root, "    ")
        body = ElementTree.tostring(self.root, "unicode")
        return f'<?xml version="1.0" encoding="UTF-8"?>\n{body}\n'.encode()

    def _slots_in_use(self) -> set[str | None]:
        return {element.get(edge) for element in self.root.iter("ALIGNABLE_ANNOTATION") for edge in EDGES}

    def _aligned_type(self, name: str, attributes: dict[str, str]) -> str:
        """The name of a linguistic type with just these attributes, which is added if there is none."""
        types = {t.get("LINGUISTIC_TYPE_ID"): t for t in self.root.iter("LINGUISTIC_TYPE")}
        while name in types:
            if {k: v for k, v in types[name].items() if k.endswith(("_REF", "CONSTRAINTS"))} == attributes:
                return name
            name += "+"
        usual = {"GRAPHIC_REFERENCES": "false", "LINGUISTIC_TYPE_ID": name, "TIME_ALIGNABLE": "true"}
        self._add_part(Element("LINGUISTIC_TYPE", usual | attributes))
        return name

    def _add_part(self, *parts: Element) -> Element:
        earlier = _PARTS[: _PARTS.index(parts[0].tag) + 1]
        index = max((n for n, child in enumerate(self.root, 1) if child.tag in earlier), default=0)
        self.root[index:index] = parts
        return parts[0]


def _fresh_ids(prefix: str, taken: list[str]) -> Iterator[str]:
    numbers = (int(match[1]) for name in taken if (match := re.fullmatch(prefix + "([0-9]{1,18})", name)))
    return (f"{prefix}{number}" for number in itertools.count(max(numbers, default=0) + 1))
