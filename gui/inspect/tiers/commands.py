"""The Tier menu: tiers, their marks and their labels, by keyboard."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QInputDialog, QMenu

from gui.context import Context
from gui.inspect.tiers.stack import TierStack
from workbench.errors import WordWarpError
from workbench.formats.labels import Tier
from workbench.project import Recording, marks, tier_edits

_MENU = "Tier"
_SNAP_PIXELS = 3


class TierCommands:
    def __init__(self, context: Context, stack: TierStack) -> None:
        self._context, self._session, self._stack = context, context.session, stack
        commands = context.commands
        anywhere = partial(commands.add, why_not=self._why_not)
        on_tier = partial(commands.add, why_not=self._why_no_tier)
        for way, by, key in (("previous", -1, "Alt+Up"), ("next", 1, "Alt+Down")):
            anywhere(f"{way} tier", _MENU, f"{way.capitalize()} tier", partial(self._choose, by), key)
        for way, by, key in (("previous", -1, "Shift+J"), ("next", 1, "Shift+K")):
            on_tier(f"{way} mark", _MENU, f"Cursor to the {way} mark", partial(self._step, by), key)
        commands.menu(_MENU).addSeparator()
        on_tier(
            "add mark",
            _MENU,
            "&Add a mark at the cursor",
            self._add_mark,
            "V",
            help="With a selection, one at each of its ends.",
        )
        on_tier("remove mark", _MENU, "&Remove the nearest mark", self._remove_mark, "Shift+V")
        on_tier(
            "mark to cursor",
            _MENU,
            "Move the nearest mark to the cursor",
            partial(self._move_mark, None),
            "M",
        )
        for size, modifier in ((10, ""), (1, "Shift+")):
            for way, sign, key in (("earlier", -1, "Y"), ("later", 1, "U")):
                run = partial(self._move_mark, sign * size / 1000)
                on_tier(
                    f"nudge mark {sign * size}",
                    f"{_MENU}/Nudge",
                    f"Nearest mark {size} ms {way}",
                    run,
                    modifier + key,
                )
        on_tier("type label", _MENU, "Type the &label at the cursor", self._type_label, "F3")
        commands.menu(_MENU).addSeparator()
        anywhere("add tier", _MENU, "New &interval tier…", partial(self._add_tier, False), "Shift+I")
        anywhere("add point tier", _MENU, "New &point tier…", partial(self._add_tier, True), "Shift+P")
        anywhere("rename tier", _MENU, "Re&name the tier…", self._rename, "Shift+R")
        for way, by in (("Up", -1), ("Down", 1)):
            anywhere(
                f"tier {way.lower()}",
                _MENU,
                f"Move the tier {way.lower()}",
                partial(self._move_tier, by),
                f"Alt+Shift+{way}",
            )
        on_tier(
            "hide tier",
            _MENU,
            "&Hide the tier",
            self._hide,
            "Shift+H",
            help="In all recordings. It is still saved and exported.",
        )
        hidden = commands.menu(f"{_MENU}/&Show a hidden tier")
        hidden.aboutToShow.connect(partial(self._list_hidden, hidden))
        on_tier(
            "remove tier",
            _MENU,
            "&Delete the tier",
            partial(self._edit, "Delete tier", tier_edits.remove_tier),
        )
        self._chosen: int | None = None
        self._session.changed.connect(self._follow)

    def _follow(self) -> None:
        if (chosen := self._session.tier_number) != self._chosen:
            self._chosen = chosen
            self._context.commands.refresh()

    def _why_not(self) -> str:
        return self._session.why_no_audio() or (
            "" if self._stack.isVisible() else "Tiers are edited in Inspect."
        )

    def _why_no_tier(self) -> str:
        chosen = self._session.tier_number is not None
        return self._why_not() or ("" if chosen else "Choose a tier other than the words first, or add one.")

    @property
    def _recording(self) -> Recording:
        assert self._session.recording is not None
        return self._session.recording

    @property
    def _number(self) -> int:
        assert self._session.tier_number is not None
        return self._session.tier_number

    def _edit(self, name: str, change: Callable[[Recording, int], Recording]) -> bool:
        number = self._number
        return self._session.edit(name, lambda recording: change(recording, number))

    def _marks(self) -> list[float]:
        return marks.marks_of(self._recording.tiers[self._number])

    def _nearest_mark(self) -> float:
        timeline = self._session.timeline
        mark = marks.nearest(self._marks(), timeline.cursor)
        if mark is None or not timeline.span[0] <= mark <= timeline.span[1]:
            raise WordWarpError("This tier has no mark in sight.")
        return mark

    def _put_cursor(self, time: float) -> None:
        self._session.timeline.select(None)
        self._stack.words.go_to(time)
        self._session.timeline.keep_visible(time)

    def _choose(self, by: int) -> None:
        shown = tier_edits.shown_tiers(self._recording)
        self._session.timeline.choose_tier(shown[(shown.index(self._session.tier_number) + by) % len(shown)])

    def _step(self, by: int) -> None:
        cursor = self._session.timeline.cursor
        self._put_cursor(marks.neighbours(self._marks(), cursor, (cursor, cursor))[by > 0])

    def _add_mark(self) -> None:
        timeline = self._session.timeline
        snap = min(_SNAP_PIXELS * timeline.width / self._stack.width(), tier_edits.SNAP)
        times = [
            t for t in timeline.selection or () if marks.nearest(self._marks(), t, marks.LEAST_GAP) is None
        ]
        times = [time for time in times if 0 < time < timeline.duration] or [timeline.cursor]

        def add(recording: Recording, number: int) -> Recording:
            for time in times:
                recording = tier_edits.add_mark(recording, number, time, snap)
            return recording

        if self._edit("Add mark", add):
            self._put_cursor(
                sum(times) / 2 if len(times) == 2 else marks.nearest(self._marks(), times[0]) or 0.0
            )

    def _remove_mark(self) -> None:
        mark = self._nearest_mark()
        self._edit("Remove mark", lambda recording, number: tier_edits.remove_mark(recording, number, mark))

    def _move_mark(self, by: float | None) -> None:
        """By so many seconds, or with None to the cursor."""
        mark = self._nearest_mark()
        time, place = self._session.timeline.cursor if by is None else mark + by, self._marks().index(mark)
        if self._edit(
            "Move mark", lambda recording, number: tier_edits.move_mark(recording, number, mark, time)
        ):
            self._put_cursor(self._marks()[place])

    def _type_label(self) -> None:
        self._stack.lanes[self._number].type_label()

    def _ask_name(self, title: str, suggested: str) -> str | None:
        name, entered = QInputDialog.getText(self._stack, title, "Name of the tier:", text=suggested)
        return name.strip() if entered else None

    def _add_tier(self, points: bool) -> None:
        name = self._ask_name("New tier", "points" if points else "phones")
        if name and self._session.edit(
            "Add tier", lambda r: tier_edits.add_tier(r, Tier(name, points=points))
        ):
            self._session.timeline.choose_tier(len(self._recording.tiers) - 1)

    def _rename(self) -> None:
        recording, number = self._recording, self._session.tier_number
        name = self._ask_name(
            "Rename the tier", recording.tier_name if number is None else recording.tiers[number].name
        )
        if name is not None:
            self._session.edit("Rename tier", lambda r: tier_edits.rename_tier(r, number, name))

    def _move_tier(self, by: int) -> None:
        moved, number = tier_edits.move_tier(self._recording, self._session.tier_number, by)
        self._session.edit("Move tier", lambda _: moved)
        self._session.timeline.choose_tier(number)

    def _hide(self) -> None:
        self._set_hidden(self._recording.tiers[self._number].name, True)

    def _list_hidden(self, menu: QMenu) -> None:
        menu.clear()
        for name in dict.fromkeys(n for r in self._session.project.recordings for n in r.hidden_tiers):
            menu.addAction(name.replace("&", "&&"), partial(self._set_hidden, name, False))
        if menu.isEmpty():
            menu.addAction("None is hidden").setEnabled(False)

    def _set_hidden(self, name: str, hidden: bool) -> None:
        project = self._session.project
        changed = (
            replace(r, hidden_tiers=(*(other for other in r.hidden_tiers if other != name), *[name] * hidden))
            for r in project.recordings
            if name in r.hidden_tiers or any(tier.name == name for tier in r.tiers)
        )
        self._session.document.apply("Hide tier" if hidden else "Show tier", project.with_recordings(changed))
