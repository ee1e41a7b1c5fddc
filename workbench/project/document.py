"""A project being edited: named undo steps, gestures, and whether it is saved."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from workbench.project.model import Project
from workbench.project.storage import save_project


@dataclass(frozen=True)
class _State:
    project: Project
    revision: object
    """Shared by states that differ only in what the detector has filled in."""
    step: str = ""
    amended: int = 0
    """How many of the document's amendments it has had."""


class Document:
    """Views subscribe, and are told only of real changes."""

    def __init__(self, project: Project, path: Path | None = None, *, saved: bool = True) -> None:
        self.path = path
        self._now = _State(project, object())
        self._past: list[_State] = []
        self._future: list[_State] = []
        self._saved = self._now.revision if saved else None
        self._before_gesture: _State | None = None
        self._gesture_name = ""
        self._amendments: list[Callable[[Project], Project]] = []
        self._subscribers: list[Callable[[], None]] = []

    @property
    def project(self) -> Project:
        return self._now.project

    @property
    def settled(self) -> Project:
        """The project as it was before the gesture in progress, if there is one."""
        return (self._before_gesture or self._now).project

    @property
    def in_gesture(self) -> bool:
        return self._before_gesture is not None

    @property
    def modified(self) -> bool:
        return self._now.revision is not self._saved

    @property
    def undo_name(self) -> str:
        return self._now.step if self._past else ""

    @property
    def redo_name(self) -> str:
        return self._future[-1].step if self._future else ""

    def subscribe(self, on_change: Callable[[], None]) -> None:
        self._subscribers.append(on_change)

    def apply(self, name: str, project: Project) -> None:
        """Make `project` the present one, as an undo step or as part of the gesture in progress."""
        if project == self.project:
            return
        if not self.in_gesture:
            self._remember(self._now)
        self._move_to(_State(project, object(), self._gesture_name or name, len(self._amendments)))

    def fill_in(self, project: Project) -> None:
        """Take results that follow from the audio and the recipe; they are no edit of the user's."""
        if project != self.project:
            self._move_to(replace(self._now, project=project))

    def amend(self, change: Callable[[Project], Project]) -> None:
        """Take a change that happened outside, such as in a label file. Undo and redo leave it in place.

        So `change` is also applied to each earlier or later state, when that is returned to.
        """
        self._amendments.append(change)
        before, now = self.project, self._amended(self._now)
        if self.path is not None and now.project != before:
            self._saved = None
        self._before_gesture = self._before_gesture and self._amended(self._before_gesture)
        self._move_to(now)

    def begin_gesture(self, name: str) -> None:
        """Make one undo step of all that is applied until `end_gesture`."""
        self.end_gesture()
        self._before_gesture, self._gesture_name = self._now, name

    def end_gesture(self, *, keep: bool = True) -> None:
        before, self._before_gesture, self._gesture_name = self._before_gesture, None, ""
        if before is None:
            return
        if before.revision is self._now.revision:
            self._move_to(self._now)
        elif keep and before.project != self.project:
            self._remember(before)
            self._move_to(self._now)
        else:
            self._move_to(before)

    def undo(self) -> None:
        self._travel(self._past, self._future)

    def redo(self) -> None:
        self._travel(self._future, self._past)

    def save(self, path: Path) -> None:
        save_project(self.project, path)
        self.path, self._saved = path, self._now.revision
        self._move_to(self._now)

    def _remember(self, state: _State) -> None:
        self._past.append(state)
        self._future.clear()

    def _travel(self, source: list[_State], destination: list[_State]) -> None:
        self.end_gesture()
        if source:
            destination.append(self._now)
            self._move_to(self._amended(source.pop()))

    def _amended(self, state: _State) -> _State:
        project = state.project
        for change in self._amendments[state.amended :]:
            project = change(project)
        return replace(state, project=project, amended=len(self._amendments))

    def _move_to(self, state: _State) -> None:
        self._now = state
        for on_change in self._subscribers:
            on_change()
