"""The Edit menu: a word's edges, exclusions and segment boundaries, by keyboard."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QWidget

from gui.context import Context
from gui.inspect.tiers.segment_tier import add_boundary, remove_boundary
from gui.shell.menus.base import CommandGroup
from workbench.annotation.edges.evidence import Evidence
from workbench.annotation.edges.places import move_to_place, next_place, places_of
from workbench.annotation.snapping import snapped
from workbench.errors import WordWarpError
from workbench.project import Recording, Word, edits
from workbench.project.model import SIDES, Side

_NUDGES: tuple[tuple[Side, int, str], ...] = (
    ("start", -1, "A"),
    ("start", 1, "S"),
    ("end", -1, "D"),
    ("end", 1, "F"),
)


class EdgeCommands(CommandGroup):
    def __init__(self, window: QWidget, context: Context, type_in: Callable[[str], None]) -> None:
        """`type_in` puts the keyboard in the field for the word's "name", "start" or "end"."""
        super().__init__(window, context)
        context.commands.menu("Edit").addSeparator()
        for side, keys in zip(SIDES, (("[", "I"), ("]", "O")), strict=True):
            self._on_word(
                f"set {side}",
                "Edit",
                f"Set {side} at the cursor",
                partial(self._move_edge, f"Set {side}", side, lambda _: context.session.timeline.cursor),
                *keys,
            )
        for side, key in zip(SIDES, ("Shift+E", "E"), strict=True):
            self._on_word(
                f"other {side}",
                "Edit",
                f"Try the next plausible {side}",
                partial(self._try_next_place, side),
                key,
                help="Such as with or without a release or a breath. The energy lane marks the places.",
            )
        for size, modifier in ((10, ""), (1, "Shift+")):
            for side, sign, key in _NUDGES:
                text = f"{side.capitalize()} {size} ms {'later' if sign > 0 else 'earlier'}"
                self._on_word(
                    f"nudge {side} {sign * size}",
                    "Edit/Nudge",
                    text,
                    partial(self._nudge, side, sign * size / 1000),
                    modifier + key,
                )
        self._on_word("type start", "Edit", "Type the start", partial(type_in, "start"), "T")
        self._on_word("type end", "Edit", "Type the end", partial(type_in, "end"), "Shift+T")
        self._on_recording(
            "snap",
            "Edit",
            "Snap to zero crossings",
            self._snap,
            "Z",
            help="The selection if there is one, or else the word's edges.",
        )
        self._on_word(
            "restore",
            "Edit",
            "Restore the automatic edges",
            self._edit("Restore edges", edits.restore_edges),
            "Ctrl+R",
        )
        for side in SIDES:
            self._on_word(
                f"restore {side}",
                "Edit/Restore one edge",
                side.capitalize(),
                self._edit(f"Restore {side}", partial(edits.restore_edges, sides=[side])),
            )
        context.commands.menu("Edit").addSeparator()
        self._on_word(
            "exclude",
            "Edit",
            "Exclude the selection from the word",
            self._exclude,
            "X",
            help="Leave a click out of the word's analysis and clip.",
        )
        self._on_word(
            "include",
            "Edit",
            "Clear the exclusions",
            self._mark("Clear exclusions", lambda w: replace(w, exclusions=())),
            "Shift+X",
        )
        self._on_word(
            "add boundary",
            "Edit/Segment boundaries",
            "Add a boundary at the cursor",
            lambda: add_boundary(context.session, context.session.timeline.cursor),
            "B",
        )
        self._on_word(
            "remove boundary",
            "Edit/Segment boundaries",
            "Remove the nearest boundary",
            lambda: remove_boundary(context.session, context.session.timeline.cursor),
            "Shift+B",
        )
        self._on_word(
            "free boundaries",
            "Edit/Segment boundaries",
            "Follow the threshold again",
            self._mark("Reset boundaries", lambda w: replace(w, boundaries=None)),
            "Ctrl+Shift+B",
        )

    def _move_edge(self, name: str, side: Side, place: Callable[[Word], float]) -> None:
        session = self._session
        if session.edit_word(name, lambda r, w: edits.move_edge(r, w, side, place(w))) and session.take:
            session.timeline.keep_visible(session.take.word.edge(side))

    def _try_next_place(self, side: Side) -> None:
        session, take = self._session, self._session.take
        assert take is not None
        evidence = Evidence.if_ready(take.recording, session.recipe.endpoints, session.analyser)
        if evidence is None:
            raise WordWarpError("The recording is still being read.")
        places = places_of(take, side, evidence)
        place = next_place(places, take.word.edge(side)) if places else None
        if place is None or place.time == take.word.edge(side):
            raise WordWarpError(f"The detector sees no other plausible {side} for this word.")
        if session.edit_word(f"Choose {side}", lambda r, w: move_to_place(r, w, side, place)):
            session.timeline.keep_visible(place.time)
            session.said.emit(
                f"{side.capitalize()} {places.index(place) + 1} of {len(places)}: {place.name}."
            )

    def _nudge(self, side: Side, seconds: float) -> None:
        self._move_edge(f"Nudge {side}", side, lambda word: word.edge(side) + seconds)

    def _snap(self) -> None:
        session = self._session
        audio, selection = session.audio, session.timeline.selection
        if audio is None:
            return
        if selection is not None:
            session.timeline.select((snapped(audio, selection[0]), snapped(audio, selection[1])))
            return

        def snap_edges(recording: Recording, word: Word) -> Recording:
            for side in SIDES:
                recording = edits.move_edge(recording, word, side, snapped(audio, word.edge(side)))
                word = recording.words[recording.position(word.id)]
            return recording

        session.edit_word("Snap to zero crossings", snap_edges)

    def _exclude(self) -> None:
        span = self._selection()
        if self._session.edit_word("Exclude", lambda r, w: edits.exclude(r, w, span)):
            self._session.timeline.select(None)
