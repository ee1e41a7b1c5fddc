"""Writing ELAN's .eaf: a new file, or an old one with only what differs changed."""

import datetime
import itertools
import os
from collections import defaultdict
from dataclasses import replace
from pathlib import Path
from xml.sax.saxutils import quoteattr

from workbench.formats.files import readable
from workbench.formats.guesses import Guess, report
from workbench.formats.labels.elan.document import Annotation, ElanTier, Span
from workbench.formats.labels.elan.editor import Editor, xml_text
from workbench.formats.labels.elan.reader import tier_of
from workbench.formats.labels.layers import layers, uniquely_named
from workbench.formats.labels.model import Interval, Labels, Tier
from workbench.formats.text import TextError, quoted

_Wanted = tuple[Span, str]


def empty_document(path: Path, recording: Path | None) -> str:
    medium = ""
    if recording is not None:
        try:
            relative = Path(os.path.relpath(recording, path.parent)).as_posix()
        except ValueError:  # on another Windows drive
            relative = recording.name
        kind = "audio/x-wav" if recording.suffix.lower() == ".wav" else "audio/*"
        attributes = {
            "MEDIA_URL": "file:///" + recording.absolute().as_posix().lstrip("/"),
            "MIME_TYPE": kind,
            "RELATIVE_MEDIA_URL": relative if relative.startswith("../") else f"./{relative}",
        }
        pairs = (f"{key}={quoteattr(xml_text(readable(v, compose=False)))}" for key, v in attributes.items())
        medium = f"<MEDIA_DESCRIPTOR {' '.join(pairs)}/>"
    now = datetime.datetime.now().astimezone().isoformat(timespec="seconds")
    return (
        f'<ANNOTATION_DOCUMENT AUTHOR="" DATE="{now}" FORMAT="3.0" VERSION="3.0"'
        ' xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'
        ' xsi:noNamespaceSchemaLocation="http://www.mpi.nl/tools/elan/EAFv3.0.xsd">'
        f'<HEADER MEDIA_FILE="" TIME_UNITS="milliseconds">{medium}'
        '<PROPERTY NAME="lastUsedAnnotationId">0</PROPERTY></HEADER><TIME_ORDER/></ANNOTATION_DOCUMENT>'
    )


def updated(text: str, labels: Labels) -> bytes | None:
    """The document `text` with these labels; None if it has them already.

    Tiers that `labels` lacks stay. Dependent annotations follow their parents, and those whose parent is
    deleted go to a tier of their own.
    """
    editor = Editor(text)
    origin, present = editor.origin, {tier.name: tier for tier in editor.tiers}
    named = uniquely_named(replace(tier, name=xml_text(tier.name) or "unnamed") for tier in labels.tiers)
    changed = [
        tier
        for tier in named
        if tier.name not in present or _rounded(tier) != _rounded(tier_of(present[tier.name], origin))
    ]
    if not changed:
        return None
    wanted: dict[ElanTier, list[_Wanted]] = {}
    split = [layers(_rounded(tier)) for tier in changed]
    renamed = uniquely_named([*named, *(layer for found in split for layer in found[1:])])[len(named) :]
    for layer in [*(found[0] for found in split), *renamed]:
        tier = present.get(layer.name) or editor.add_tier(layer.name, layer.points)
        wanted[tier] = [(_span(item, origin), item.label) for item in layer.intervals]
    _Update(editor, wanted).run()
    return editor.to_bytes()


def _rounded(tier: Tier) -> Tier:
    items = (Interval(round(i.start, 3), round(i.end, 3), xml_text(i.label)) for i in tier.intervals)
    return Tier(tier.name, tuple(sorted(items, key=lambda item: (item.start, item.end))), tier.points)


def _span(item: Interval, origin: float) -> Span:
    start, end = (round(1000 * time) - origin for time in (item.start, item.end))
    if start < 0:
        raise TextError(f"{quoted(item.label)} starts at {item.start:g} s, before ELAN's time begins")
    return start, max(end, start + 1)


class _Update:
    def __init__(self, editor: Editor, wanted: dict[ElanTier, list[_Wanted]]) -> None:
        self._editor = editor
        self._old = {a: a.span for tier in editor.tiers for a in tier.annotations}
        self._edits = {tier: _paired(tier.annotations, items) for tier, items in wanted.items()}
        self._gone: set[Annotation] = set()

    def run(self) -> None:
        for tier in list(self._edits):
            self._move_parents_instead(tier)
        touched: set[ElanTier | None] = set()
        for tier in self._editor.parents_first():
            if tier in self._edits or tier.parent in touched:
                touched.add(tier)
                self._follow_parents(tier)
                edited = self._apply_edits(tier)
                self._detach_orphans(tier, edited)
                if edited and tier.parent is not None:
                    self._loosen_to_fit(tier, tier.parent)
                moved = [a for a in tier.annotations if a.span != self._old.get(a)]
                self._editor.store(tier, tier.annotations if edited else moved)

    def _moved(self, annotation: Annotation, span: Span) -> bool:
        old = self._old[annotation]
        return abs(span[0] - old[0]) > 0.51 or abs(span[1] - old[1]) > 0.51

    def _move_parents_instead(self, tier: ElanTier) -> None:
        """A word that only names an annotation of its parent tier has that annotation's edges."""
        parent, edits = tier.parent, self._edits[tier]
        if (
            tier.constraint != "Symbolic_Association"
            or parent is None
            or parent.parent
            or parent in self._edits
        ):
            return
        spans = {old.parent: span for old, (span, _) in edits if old is not None}
        wanted = [(a, (spans.get(a, a.span), a.text)) for a in parent.annotations]
        ordered = sorted(span for _, (span, _) in wanted)
        if len(spans) == len(edits) and all(a[1] <= b[0] for a, b in itertools.pairwise(ordered)):
            self._edits[parent] = list(wanted)
            self._edits[tier] = [(old, (old.span, text)) for old, (_, text) in edits if old is not None]

    def _follow_parents(self, tier: ElanTier) -> None:
        families = defaultdict(list)
        for annotation in tier.annotations:
            if annotation.parent is not None and annotation.parent.span != self._old[annotation.parent]:
                families[annotation.parent].append(annotation)
        for parent, children in families.items():
            (old_start, old_end), (start, end) = self._old[parent], parent.span
            edges = {old_start: start, old_end: end}
            moved = {t: edges.get(t, min(max(t, start), end)) for child in children for t in child.span}
            squeezed = any(moved[child.span[1]] <= moved[child.span[0]] for child in children)
            if squeezed or children[0].element.tag == "REF_ANNOTATION":
                ratio = (end - start) / max(old_end - old_start, 1)
                moved = {time: round(start + (time - old_start) * ratio) for time in moved}
            for child in children:
                child.span = moved[child.span[0]], moved[child.span[1]]

    def _apply_edits(self, tier: ElanTier) -> set[Annotation]:
        """The annotations whose times were set here, or whose deletion leaves a gap among their siblings."""
        if tier not in self._edits:
            return set()
        edited, kept = set(), []
        for old, (span, text) in self._edits[tier]:
            annotation = old or self._editor.new_annotation()
            self._editor.set_text(annotation, text)
            if old is None or (self._moved(old, span) and span != old.span):
                annotation.span = span
                edited.add(annotation)
            kept.append(annotation)
        deleted = set(tier.annotations).difference(kept)
        self._gone |= deleted
        tier.annotations = sorted(kept, key=lambda annotation: annotation.span)
        if tier.constraint.endswith("Subdivision"):
            bereft = {annotation.parent for annotation in deleted}
            edited.update(annotation for annotation in kept if annotation.parent in bereft)
        return edited

    def _detach_orphans(self, tier: ElanTier, edited: set[Annotation]) -> None:
        orphans = [a for a in tier.annotations if a.parent in self._gone and a not in edited]
        if tier.constraint == "Included_In" and tier.parent is not None:
            orphans = [a for a in orphans if tier.parent.containing(a.span) is None]
        self._gone.update(orphans)
        tier.annotations = [a for a in tier.annotations if a not in self._gone]
        if not (orphans := [annotation for annotation in orphans if annotation.text.strip()]):
            return
        home = self._tier_with_room(f"{tier.name} (detached)", [annotation.span for annotation in orphans])
        for orphan in orphans:
            home.annotations.append(copy := self._editor.new_annotation())
            copy.span = orphan.span
            self._editor.set_text(copy, orphan.text)
            if home in self._edits:
                self._old[copy] = copy.span
                self._edits[home].append((copy, (copy.span, copy.text)))
        home.annotations.sort(key=lambda annotation: annotation.span)
        self._editor.store(home)
        report(Guess("", "", {}, f"annotations whose parents were deleted are kept on {quoted(home.name)}"))

    def _tier_with_room(self, name: str, spans: list[Span]) -> ElanTier:
        for tier in self._editor.tiers:
            if tier.name == name:
                ordered = sorted([*spans, *(annotation.span for annotation in tier.annotations)])
                if tier.parent is None and all(a[1] <= b[0] for a, b in itertools.pairwise(ordered)):
                    return tier
                return self._tier_with_room(f"{name}+", spans)
        return self._editor.add_tier(name, points=False)

    def _loosen_to_fit(self, tier: ElanTier, parent_tier: ElanTier) -> None:
        """Edited times may break the tie to the parent tier. The closest tie that still holds replaces it."""
        families = defaultdict(list)
        for annotation in tier.annotations:
            annotation.parent = parent_tier.containing(annotation.span)
            families[annotation.parent].append(annotation.span)
        if None in families or parent_tier.symbolic:
            constraint = ""
        elif tier.constraint == "Time_Subdivision" and all(
            p and _tile(s, p.span) for p, s in families.items()
        ):
            return
        else:
            constraint = "Included_In"
        if constraint != tier.constraint:
            self._editor.loosen(tier, constraint)
            tie = "is now only included in" if constraint else "no longer depends on"
            remark = f"to hold its new times, the tier {quoted(tier.name)} {tie} {quoted(parent_tier.name)}"
            report(Guess("", "", {}, remark))


def _tile(spans: list[Span], whole: Span) -> bool:
    return [whole[0], *(end for _, end in spans)] == [*(start for start, _ in spans), whole[1]]


def _paired(old: list[Annotation], wanted: list[_Wanted]) -> list[tuple[Annotation | None, _Wanted]]:
    """Each wanted interval with the annotation that it is a later state of, if any. Both are in order."""
    candidates = []
    first = 0
    for index, ((start, end), text) in enumerate(wanted):
        while first < len(old) and old[first].span[1] <= start:
            first += 1
        for position in range(first, len(old)):
            a, b = old[position].span
            if a >= end:
                break
            share = (min(b, end) - max(a, start)) / (max(b, end) - min(a, start))
            candidates.append(((share > 0.99, old[position].text == text, share), index, position))
    found: dict[int, Annotation] = {}
    free = dict(enumerate(old))
    for _, index, position in sorted(candidates, reverse=True):
        if index not in found and position in free:
            found[index] = free.pop(position)
    # A word that was dragged clear of its old place is known by its text.
    by_text = {annotation.text: annotation for annotation in free.values()}
    return [(found.get(index) or by_text.pop(item[1], None), item) for index, item in enumerate(wanted)]
