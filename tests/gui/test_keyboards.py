"""Keys on German, French and Apple keyboards. These rules hold for every command, whenever it was added."""

import ast
import re
import string
from collections import Counter
from pathlib import Path
from types import SimpleNamespace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMenu

import gui
from gui.keys import native_keys
from gui.window import WORKSPACES

Modifier = Qt.KeyboardModifier
# The characters, besides letters, that need neither Shift nor AltGr. The French suit a PC and a Mac.
UNSHIFTED = {
    "US": string.digits + "`-=[]\\;',./",
    "German": string.digits + "+#,.-<",
    "French": "&\"'(-)=$,;:<",
}
# In Qt's names, where Ctrl is Command and Meta is Control.
KEPT_BY_MACOS = {
    *("F11", "Shift+F11", "Ctrl+M", "Ctrl+H", "Ctrl+Space", "Ctrl+Tab", "Ctrl+`", "Ctrl+Shift+Q"),
    *("Ctrl+F1", "Ctrl+F3", "Ctrl+F5", "Ctrl+Shift+3", "Ctrl+Shift+4", "Ctrl+Shift+5"),
    *("Meta+Left", "Meta+Right", "Meta+Up", "Meta+Down", "Meta+Space"),
}


@pytest.fixture
def mac(monkeypatch):
    """Only the module of keys takes this for a Mac: Qt and the sound system would not be fooled."""
    monkeypatch.setattr("gui.keys.sys", SimpleNamespace(platform="darwin"))


def all_actions(app):
    for name in WORKSPACES:
        app.window.workspace(name)
    return {name: app.window.commands[name] for name in app.window.commands}


def key_counts(app):
    return Counter(key.toString() for action in all_actions(app).values() for key in action.shortcuts())


def reaches(layout, key):
    if Modifier.ControlModifier | Modifier.AltModifier in key[0].keyboardModifiers():
        return False  # AltGr, on Windows
    name = QKeySequence(key[0].key()).toString()
    if len(name) > 1 or name in string.ascii_uppercase:
        return True
    return name in UNSHIFTED[layout] and Modifier.ShiftModifier not in key[0].keyboardModifiers()


def test_every_command_is_in_a_menu_and_has_a_key_on_each_layout_or_on_none(app):
    actions = all_actions(app)
    in_menus = {action for menu in app.window.menuBar().findChildren(QMenu) for action in menu.actions()}
    assert [name for name, action in actions.items() if action not in in_menus] == []
    out_of_reach = [
        (name, layout)
        for name, action in actions.items()
        for layout in UNSHIFTED
        if action.shortcuts() and not any(reaches(layout, key) for key in action.shortcuts())
    ]
    assert out_of_reach == [], "give these a second key: a letter, an arrow or a function key"
    assert [key for key, count in key_counts(app).items() if count > 1] == []
    assert not reaches("German", QKeySequence("["))
    assert not reaches("French", QKeySequence("Ctrl+1"))


def test_no_command_has_a_key_that_macos_keeps(mac, app):
    counts = key_counts(app)
    assert KEPT_BY_MACOS & counts.keys() == set()
    assert max(counts.values()) == 1
    assert app.window.commands["full screen"].shortcut() == QKeySequence("Ctrl+Meta+F")


def test_hints_name_the_systems_own_keys(mac):
    control_m = QKeySequence("Meta+M").toString(QKeySequence.SequenceFormat.NativeText)
    assert native_keys("Press Ctrl+M, or A.") == f"Press {control_m}, or A."


def spelled_out_keys(node, source=""):
    """The texts that name a key in a sentence, without `native_keys` or as a command's help."""
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
        return  # a docstring
    if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "native_keys":
        return
    if isinstance(node, ast.Assign) and f"native_keys({ast.unparse(node.targets[0])})" in source:
        return
    if isinstance(node, ast.keyword) and node.arg == "help":
        return
    text = node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else ""
    if " " in text and re.search(r"(Ctrl|Alt)\+|F11", text):
        yield text
    for child in ast.iter_child_nodes(node):
        yield from spelled_out_keys(child, source)


def test_no_hint_spells_out_a_key_by_itself():
    assert list(spelled_out_keys(ast.parse('say("Press Ctrl+B.")'))) == ["Press Ctrl+B."]
    sources = {path: path.read_text("utf-8") for path in Path(gui.__file__).parent.rglob("*.py")}
    found = [
        (path.name, text)
        for path, code in sources.items()
        for text in spelled_out_keys(ast.parse(code), code)
    ]
    assert found == [], "pass these through gui.keys.native_keys"


@pytest.fixture
def name_field(app, words):
    app.open(words).go_to("seven")
    app.press("F2", "End")
    yield app.window.inspect.word_bar.name
    app.window.inspect.word_bar.commit()


def test_a_macs_arrow_keys_select_text_in_a_field_and_audio_outside_it(app, name_field):
    shift_on_a_mac = Modifier.ShiftModifier | Modifier.KeypadModifier
    QTest.keyClick(name_field, Qt.Key.Key_Left, shift_on_a_mac)
    assert (name_field.selectedText(), app.session.timeline.selection) == ("n", None)
    app.press("Esc")
    QTest.keyClick(app.window.focusWidget(), Qt.Key.Key_Right, shift_on_a_mac)
    assert app.session.timeline.selection is not None


def test_option_with_a_digit_types_on_a_mac_and_switches_workspace_elsewhere(app, name_field, monkeypatch):
    for platform, workspace in (("darwin", "Inspect"), ("linux", "Compare")):
        monkeypatch.setattr("gui.keys.sys", SimpleNamespace(platform=platform))
        QTest.sendKeyEvent(QTest.KeyAction.Click, name_field, Qt.Key.Key_2, "@", Modifier.AltModifier)
        assert app.window.commands[f"show {workspace}"].isChecked()
        assert name_field.text() == "seven@"
