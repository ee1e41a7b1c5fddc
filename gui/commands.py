"""Every action of the window, each in a menu with its key."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QAction, QKeyEvent
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSlider,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QLineEdit,
    QMenu,
    QMenuBar,
    QPlainTextEdit,
    QToolButton,
    QWidget,
)

from gui.keys import held_modifiers, is_typing, key_name, key_sequence, native_keys
from gui.widgets import icon as named_icon
from gui.widgets import tooltip
from workbench.errors import WordWarpError

MENUS = ("&File", "&Edit", "&Word", "&Tier", "&Play", "&View", "&Recognise", "&Help")

_TYPING = (QLineEdit, QAbstractSpinBox, QPlainTextEdit)
_CHOOSING = (QAbstractButton, QComboBox, QAbstractSlider, QAbstractItemView)
_CHOOSING_KEYS = (Qt.Key.Key_Space, Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Left, Qt.Key.Key_Right)


@dataclass
class _Command:
    action: QAction
    menu: str
    help: str
    icon: str
    why_not: Callable[[], str] | None


class Commands(QObject):
    refused = Signal(str)
    """A command raised a `WordWarpError`."""

    def __init__(self, bar: QMenuBar) -> None:
        super().__init__(bar)
        self._bar = bar
        self._menus = {title.replace("&", ""): bar.addMenu(title) for title in MENUS}
        self._commands: dict[str, _Command] = {}
        app = QApplication.instance()
        assert isinstance(app, QApplication)
        app.focusChanged.connect(self._follow_focus)

    def __getitem__(self, name: str) -> QAction:
        return self._commands[name].action

    def __iter__(self) -> Iterator[str]:
        return iter(self._commands)

    def menu(self, path: str) -> QMenu:
        """A menu such as "Word", or a submenu such as "Word/Nudge", which is made when first named."""
        if path not in self._menus:
            parent, _, title = path.rpartition("/")
            self._menus[path] = self.menu(parent).addMenu(title)
        return self._menus[path]

    def add(
        self,
        name: str,
        menu: str,
        text: str,
        run: Callable[[], object],
        *keys: str,
        help: str = "",
        icon: str = "",
        why_not: Callable[[], str] | None = None,
        checked: bool | None = None,
    ) -> QAction:
        """`why_not` gives the reason why the command is unavailable, or "". `checked` makes it a switch."""
        action = QAction(text, self._bar.window(), checkable=checked is not None, checked=bool(checked))
        action.setShortcuts([key_sequence(key) for key in keys])
        action.setIconVisibleInMenu(False)
        action.triggered.connect(lambda: self._run(run))
        self.menu(menu).addAction(action)
        self._commands[name] = command = _Command(action, menu, native_keys(help), icon, why_not)
        if icon:
            self.set_icon(name, icon)
        _explain(command, "")
        return action

    def button(self, name: str, text: str = "") -> QToolButton:
        """A button for a command: its icon, and `text` if there is any."""
        button = QToolButton()
        if text:
            self[name].setIconText(text)
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        button.setDefaultAction(self[name])
        button.setAccessibleName(_plain(self[name].text()))
        button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        return button

    def refresh(self) -> None:
        for command in self._commands.values():
            if command.why_not is not None:
                reason = command.why_not()
                if reason != (command.action.data() or ""):
                    command.action.setEnabled(not reason)
                    _explain(command, reason)

    def set_icon(self, name: str, icon: str) -> None:
        self._commands[name].icon = icon
        self[name].setIcon(named_icon(icon))

    def paint_icons(self) -> None:
        """In the present theme's colours."""
        for name, command in self._commands.items():
            if command.icon:
                self.set_icon(name, command.icon)

    def key_list(self) -> list[tuple[str, str, str]]:
        """(menu, command, keys) of all that have a key, in the order of the menus."""
        order = list(self._menus)
        rows = [
            (command.menu.split("/")[0], _plain(command.action.text()), _keys(command.action))
            for command in self._commands.values()
            if command.action.shortcuts()
        ]
        return sorted(rows, key=lambda row: order.index(row[0]))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Leave to a control the keys that it has a use for."""
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            chooses = event.key() in _CHOOSING_KEYS and not held_modifiers(event)
            if is_typing(event) if isinstance(watched, _TYPING) else chooses:
                event.accept()
                return True
        return False

    def _follow_focus(self, old: QWidget | None, new: QWidget | None) -> None:
        if old is not None:
            old.removeEventFilter(self)
        # A combo box's list is a popup, and needs to see these events itself.
        in_popup = new is not None and new.window().windowType() == Qt.WindowType.Popup
        if isinstance(new, _TYPING + _CHOOSING) and not new.property("passes keys") and not in_popup:
            new.installEventFilter(self)

    def _run(self, run: Callable[[], object]) -> None:
        try:
            run()
        except WordWarpError as error:
            self.refused.emit(str(error))


def _plain(text: str) -> str:
    return text.replace("&", "").rstrip("…")


def _keys(action: QAction) -> str:
    return " or ".join(dict.fromkeys(map(key_name, action.shortcuts())))


def _explain(command: _Command, reason: str) -> None:
    action = command.action
    title = _plain(action.text()) + (f" ({_keys(action)})" if action.shortcuts() else "")
    action.setData(reason)
    action.setStatusTip(reason or command.help)
    action.setToolTip(tooltip("\n".join(filter(None, (title, reason or command.help)))))
