"""The Play menu: what to hear, and through which devices."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QMenu

from gui.context import Context
from gui.inspect.tiers.segment_tier import segment_at
from workbench.project.model import Side
from workbench.stages.resynthesis import resynthesise

_BESIDE_AN_EDGE = 0.25  # seconds
_EDGES: tuple[tuple[Side, bool, str], ...] = (
    ("start", False, "just before the start"),
    ("start", True, "just after the start"),
    ("end", False, "just before the end"),
    ("end", True, "just after the end"),
)


class PlayCommands:
    def __init__(self, context: Context, record: Callable[[], None]) -> None:
        self._context, self._session, self._playback = context, context.session, context.playback
        session, commands, preferences = context.session, context.commands, context.preferences
        add = partial(commands.add, why_not=self.why_not_word)
        commands.add(
            "play",
            "Play",
            "&Play or stop",
            self._play,
            "Space",
            icon="play",
            help="The selection, or else the word. In the lanes, Tab plays too.",
            why_not=self._why_not,
        )
        commands.add(
            "play on", "Play", "Play on from the cursor", self._play_on, "Shift+Space", why_not=self._why_not
        )
        add(
            "play segment",
            "Play",
            "Play the segment at the cursor",
            lambda: self._playback.play_span(segment_at(session, session.timeline.cursor)),
            "G",
        )
        add(
            "hear compression",
            "Play",
            "&Hear the compression",
            self._play_compressed,
            "H",
            icon="ear-hearing",
            help="The word rebuilt by LPC from its segments at this threshold.",
        )
        for number, (side, after, text) in enumerate(_EDGES, 1):
            add(
                f"play edge {number}",
                "Play",
                f"Play {text}",
                partial(self._play_edge, side, after),
                str(number),
                f"Shift+F{number + 4}",
            )
        commands.menu("Play").addSeparator()
        commands.add("loop", "Play", "&Loop", self._toggle_loop, "L", icon="repeat", checked=False)
        commands.add(
            "autoplay",
            "Play",
            "Play each word on accepting the one before",
            lambda: preferences.set("autoplay", commands["autoplay"].isChecked()),
            checked=preferences.get("autoplay", True),
        )
        commands.menu("Play").addSeparator()
        commands.add(
            "record",
            "Play",
            "&Record…",
            record,
            "R",
            icon="microphone-outline",
            help="Record to a new file.",
            why_not=lambda: context.devices.why_no_input() if self._playback.devices_known else "",
        )
        for kind in ("output", "input"):
            menu = commands.menu(f"Play/{kind.capitalize()} device")
            menu.aboutToShow.connect(partial(self._list_devices, menu, kind))
        self._playback.toggled.connect(
            lambda: commands.set_icon("play", "stop" if self._playback.playing else "play")
        )
        context.devices.changed.connect(self._follow_devices)

    def why_not_word(self) -> str:
        return self._why_not() or self._session.why_no_word()

    def _why_not(self) -> str:
        hidden = "" if self._session.word_in_sight else "It plays the word that Inspect or Compare shows."
        return self._playback.why_silent() or hidden or self._session.why_no_audio()

    def _play(self) -> None:
        session = self._session
        if self._playback.playing:
            self._playback.stop()
        elif session.timeline.selection is None and session.take is not None:
            self._playback.play_take(session.take)
        else:
            self._playback.play_span(session.timeline.selection or session.timeline.span)

    def _play_on(self) -> None:
        self._playback.play_span((self._session.timeline.cursor, self._session.timeline.duration))

    def _play_compressed(self) -> None:
        take, features, segments = self._session.analysis()
        self._playback.play_samples(resynthesise(features, segments), features.rate, take.word.recording_time)

    def _play_edge(self, side: Side, after: bool) -> None:
        if (take := self._session.take) is not None:
            edge, inside = take.word.edge(side), after == (side == "start")
            length = min(_BESIDE_AN_EDGE, take.word.duration) if inside else _BESIDE_AN_EDGE
            self._playback.play_span((edge, edge + length) if after else (edge - length, edge))

    def _toggle_loop(self) -> None:
        self._playback.looping = self._context.commands["loop"].isChecked()
        self._playback.stop()

    def _list_devices(self, menu: QMenu, kind: str) -> None:
        devices = self._context.devices
        menu.clear()
        group = menu.findChild(QActionGroup) or QActionGroup(menu)
        for device, name in [
            ("", "System default"),
            *(devices.outputs() if kind == "output" else devices.inputs()),
        ]:
            action = menu.addAction(name.replace("&", "&&"), partial(setattr, devices, f"{kind}_id", device))
            action.setCheckable(True)
            action.setChecked(device == getattr(devices, f"{kind}_id"))
            group.addAction(action)

    def _follow_devices(self) -> None:
        context = self._context
        context.preferences.set("output device", context.devices.output_id)
        context.preferences.set("input device", context.devices.input_id)
        context.commands.refresh()
