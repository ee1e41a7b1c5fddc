"""The sounds above the low threshold that belong to no word: why not, and taking them in."""

from bisect import bisect_left, bisect_right
from typing import NamedTuple

import numpy as np

from dsp.endpoints import pulses
from dsp.endpoints.cues import Cues
from dsp.endpoints.edges.kinds import kind_of
from workbench.annotation.edges.evidence import Evidence
from workbench.project import Content, Recording, Span, Word, edits
from workbench.project.model import Side

_SHORTEST_RIM = 4  # frames: a word's own edge may be this far inside the threshold without remark
_REACH = 0.15  # s beyond the longest gap: a sound further off would be a word of its own
_TOUCH = 0.011  # s


class LeftOut(NamedTuple):
    span: Span
    label: str
    """A word or two, for the lane."""
    reason: str
    before: Word | None
    after: Word | None
    """The words that would take it in. With both they would be merged, and with neither it would be new."""
    loud: bool
    """Whether it passes the high threshold too."""

    @property
    def remedy(self) -> str:
        if self.before and self.after:
            return "merge the two words"
        return "take it into the word" if self.before or self.after else "make it a word"


def left_out(recording: Recording, evidence: Evidence, view: Span) -> list[LeftOut]:
    """Those that reach into `view`, in order."""
    contours = evidence.contours
    first, past = max(contours.frames(view[0] - 2), 0), contours.frames(view[1] + 2)
    above = contours.energy[first:past] > evidence.detection.low[first:past]
    words = recording.words_between(view[0] - 5, view[1] + 5)
    for word in words:
        above[slice(*(max(contours.frames(edge) - first, 0) for edge in word.span))] = False
    sounds = []
    for start, end in (pulses.runs_of(above) + first).tolist():
        span = round(start * contours.hop, 6), round(min(end * contours.hop, contours.duration), 6)
        if span[1] < view[0] or span[0] > view[1]:
            continue
        earlier = bisect_right(words, span[0] + _TOUCH, key=lambda word: word.end)
        later = bisect_left(words, span[1] - _TOUCH, key=lambda word: word.start)
        before, after = words[earlier - 1] if earlier else None, words[later] if later < len(words) else None
        if sound := _explained(recording, evidence, span, before, after):
            sounds.append(sound)
    return sounds


def take_in(recording: Recording, sound: LeftOut) -> Recording:
    if sound.before and sound.after:
        return edits.merge_with_next(recording, sound.before)
    if sound.before:
        return edits.move_edge(recording, sound.before, "end", sound.span[1])
    if sound.after:
        return edits.move_edge(recording, sound.after, "start", sound.span[0])
    return edits.add_word(recording, Word(*sound.span))


def _explained(
    recording: Recording, evidence: Evidence, span: Span, before: Word | None, after: Word | None
) -> LeftOut | None:
    contours, options = evidence.contours, evidence.options
    frames = slice(*map(contours.frames, span))
    loud = bool(np.any(contours.energy[frames] > evidence.detection.high[frames]))
    gaps = span[0] - before.end if before else np.inf, after.start - span[1] if after else np.inf
    gap = min(gaps)
    if max(gaps) < _TOUCH:
        return LeftOut(
            span, "pause", "Taken for a pause between two words, filled by echo", before, after, loud
        )
    if frames.stop - frames.start < (_SHORTEST_RIM if gap < _TOUCH else 2):
        return None
    side: Side = "end" if gaps[0] <= gaps[1] else "start"
    near = gap <= options.longest_gap + _REACH
    owner = (before if side == "end" else after) if near else None
    kind = kind_of(contours, frames.start, frames.stop, follows_word=near and side == "end")
    if any(start < span[1] and span[0] < end for start, end in recording.dismissed):
        label, reason, owner = "deleted", "A word here was deleted", None
    elif owner and owner.is_fixed(side):
        label, reason = kind, f"This {kind} lies outside the {side} that was set or accepted"
    elif owner and gap > options.longest_gap:
        label = f"{kind}, too far"
        reason = f"This {kind} is {gap:.2f} s from the word, and the longest gap is {options.longest_gap:g} s"
    elif owner:
        label, reason = _beside_word(kind, side, evidence)
    else:
        label, reason = _on_its_own(recording, evidence, frames, loud)
    before, after = (owner, None) if side == "end" else (None, owner)
    return LeftOut(span, label, reason, before, after, loud)


def _beside_word(kind: str, side: Side, evidence: Evidence) -> tuple[str, str]:
    options = evidence.options
    convention = (
        "Faint onsets" if side == "start" else "Final releases" if kind == "release" else "Faint tails"
    )
    wish = options.onsets if side == "start" else options.releases if kind == "release" else options.tails
    if options.method == "default" and options.learnt_edges and wish == "drop":
        return kind, f"This {kind} is left out because “{convention}” says so"
    if kind == "release":
        return "click or release", "Too weak or too late to be sure of a release, so it was taken for a click"
    if kind in ("click", "breath", "echo", "noise"):
        return kind, f"Taken for {'a click' if kind == 'click' else kind}, which is no part of a word"
    return kind, f"The word more likely {side}s without this {kind}"


def _on_its_own(recording: Recording, evidence: Evidence, frames: slice, loud: bool) -> tuple[str, str]:
    contours, options = evidence.contours, evidence.options
    if not loud:
        return "too quiet", "It does not reach the high threshold"
    if frames.stop - frames.start < contours.frames(options.shortest_word):
        return "too short", f"It is shorter than the shortest word, {options.shortest_word:g} s"
    if isinstance(contours, Cues) and not np.any(contours.vowel[frames] > evidence.detection.high[frames]):
        return "no vowel", "It holds no vowel that stays above the high threshold"
    if recording.content is Content.ONE_WORD:
        return "not the main word", "This recording is taken for one word, and another sound is stronger"
    if recording.content is Content.LABELLED:
        return "no label", "The words of this recording are given, and none is here"
    return "too brief", "Too little of it passes the high threshold"
