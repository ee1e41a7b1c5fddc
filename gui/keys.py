"""Keys as each system has them. The code writes Qt's portable names, in which Ctrl is a Mac's Command."""

import re
import sys

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QKeySequence

# macOS keeps these for showing the desktop and for minimising. Meta is its Control key.
_ON_MACOS = {"F11": "Ctrl+Meta+F", "Shift+F11": "Ctrl+Meta+Shift+F", "Ctrl+M": "Meta+M"}
_COMBINATION = re.compile(r"\b(?:(?:Ctrl|Alt|Shift)\+)+(?:\w+|[^\s\w])|\bF11\b")
_Modifier = Qt.KeyboardModifier


def key_sequence(key: str) -> QKeySequence:
    """The key that stands for `key`, such as "Ctrl+M", on this system."""
    return QKeySequence(_ON_MACOS.get(key, key) if sys.platform == "darwin" else key)


def key_name(key: QKeySequence) -> str:
    return key.toString(QKeySequence.SequenceFormat.NativeText).replace("Return", "Enter")


def native_keys(hint: str) -> str:
    """`hint` with each combination in it written as this system does: "Ctrl+B" is "⌘B" on a Mac."""
    return _COMBINATION.sub(lambda found: key_name(key_sequence(found[0].replace("Enter", "Return"))), hint)


def held_modifiers(event: QKeyEvent) -> Qt.KeyboardModifier:
    """Ctrl, Alt and Meta. The keypad is none: a Mac reports it with every arrow key."""
    return event.modifiers() & (_Modifier.ControlModifier | _Modifier.AltModifier | _Modifier.MetaModifier)


def is_typing(event: QKeyEvent) -> bool:
    """Whether a text field makes a character or a move of the caret of this key."""
    if Qt.Key.Key_F1 <= event.key() <= Qt.Key.Key_F35:
        return False
    # Further characters are typed with Option on a Mac, and with AltGr, which Windows reports as Ctrl+Alt.
    alt = _Modifier.AltModifier
    third_level = alt if sys.platform == "darwin" else alt | _Modifier.ControlModifier
    return held_modifiers(event) in (_Modifier.NoModifier, third_level)
