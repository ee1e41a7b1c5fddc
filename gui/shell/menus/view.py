"""Moving about in a recording: zoom, cursor and selection."""

from functools import partial

from gui.context import Context
from gui.state import Session
from workbench.project.model import SIDES, Side

_STEPS_ACROSS = 200


def add_view_commands(context: Context) -> None:
    session, timeline = context.session, context.session.timeline
    add = partial(context.commands.add, why_not=session.why_no_audio)
    context.commands.menu("View").addSeparator()
    add("zoom in", "View", "Zoom in", lambda: timeline.zoom(0.5), "Ctrl+1", "Ctrl++", "Ctrl+=")
    add("zoom out", "View", "Zoom out", lambda: timeline.zoom(2), "Ctrl+3", "Ctrl+-")
    add("zoom selection", "View", "Zoom to the selection or word", partial(_frame, session), "Ctrl+E")
    add("zoom all", "View", "Zoom to all", lambda: timeline.show(0, timeline.duration), "Ctrl+F")
    for way, sign in (("Left", -1), ("Right", 1)):
        name = way.lower()
        add(f"cursor {name}", "View/Cursor", f"Cursor {name}", partial(_move, session, sign, False), way)
        add(
            f"jump {name}",
            "View/Cursor",
            f"Cursor far {name}",
            partial(_move, session, 10 * sign, False),
            f"Ctrl+{way}",
        )
        add(
            f"select {name}",
            "View/Cursor",
            f"Select {name}",
            partial(_move, session, sign, True),
            f"Shift+{way}",
        )
        add(
            f"select far {name}",
            "View/Cursor",
            f"Select far {name}",
            partial(_move, session, 10 * sign, True),
            f"Ctrl+Shift+{way}",
        )
    for side, key in zip(SIDES, "JK", strict=True):
        add(
            f"go to {side}",
            "View/Cursor",
            f"Cursor to the word's {side}",
            partial(_go_to_edge, session, side),
            key,
        )
    add("deselect", "View/Cursor", "Select nothing", lambda: timeline.select(None), "Ctrl+Shift+A", "Esc")


def _frame(session: Session) -> None:
    if span := session.timeline.selection or (session.take and session.take.word.span):
        session.timeline.frame(span)


def _move(session: Session, steps: int, selecting: bool) -> None:
    timeline = session.timeline
    ends = timeline.selection or (timeline.cursor, timeline.cursor)
    anchor = max(ends, key=lambda end: abs(end - timeline.cursor))
    timeline.set_cursor(timeline.cursor + steps * timeline.width / _STEPS_ACROSS)
    timeline.select((anchor, timeline.cursor) if selecting else None)
    timeline.keep_visible(timeline.cursor)


def _go_to_edge(session: Session, side: Side) -> None:
    if session.take is not None:
        session.timeline.select(None)
        session.timeline.set_cursor(session.take.word.edge(side))
        session.timeline.keep_visible(session.timeline.cursor)
