"""The toolbar: the commonest commands, the workspaces and the preset."""

from collections.abc import Iterable

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QSizePolicy, QToolBar, QWidget

from gui.context import Context
from gui.state import Change
from gui.widgets import ChoiceBox, describe, label, row
from workbench.recipe import PRESETS, preset
from workbench.recipe.presets import nearest_preset

_GROUPS = (
    (("open", "Open"), ("open folder", "Folder"), ("save", "")),
    (("record", "Record"), ("play", "Play"), ("loop", "")),
    (("undo", ""), ("redo", "")),
)
_CHANGED = "changed"


class Toolbar(QToolBar):
    def __init__(self, context: Context, workspaces: Iterable[str]) -> None:
        super().__init__("Toolbar", movable=False, iconSize=QSize(18, 18))
        self._session = context.session
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        for index, group in enumerate(_GROUPS):
            if index:
                self.addSeparator()
            for name, text in group:
                self.addWidget(context.commands.button(name, text))
        self.tabs = QWidget()
        buttons = [context.commands.button(f"show {name}") for name in workspaces]
        for button in buttons:
            button.setProperty("role", "tab")
        self.tabs.setLayout(row(*buttons, spacing=2))
        self.preset = ChoiceBox(
            {},
            lambda name: (
                self._session.set_recipe(f"Preset {name}", preset(name)) if name in PRESETS else None
            ),
        )
        self.preset.setMinimumContentsLength(16)
        describe(self.preset, "Preset", "\n".join(f"{name}: {about}." for name, about in PRESETS.items()))
        rest = QWidget()
        rest.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        rest.setLayout(row(None, self.tabs, None, label("Preset", "muted"), self.preset))
        self.addWidget(rest)
        self._session.watch(self, Change.RECIPE, self._show_preset)

    def _show_preset(self) -> None:
        recipe = self._session.recipe
        nearest = nearest_preset(recipe)
        changed = {} if recipe == preset(nearest) else {_CHANGED: f"{nearest}, changed"}
        self.preset.offer({**changed, **{name: name for name in PRESETS}})
        self.preset.show_value(_CHANGED if changed else nearest)
