"""The toolbar: the commonest commands, the workspaces, the job and the preset."""

from collections.abc import Iterable

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QSizePolicy, QToolBar, QWidget

from gui.context import Context
from gui.state import Change
from gui.state.purpose import MARKING, PURPOSES, Purpose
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
        self._named: object = None
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        groups = [
            [self.addSeparator() for _ in range(index > 0)]
            + [self.addWidget(context.commands.button(name, text)) for name, text in group]
            for index, group in enumerate(_GROUPS)
        ]
        self._for_the_current_word = groups[1]
        self.tabs = QWidget()
        self.tab_buttons = {name: context.commands.button(f"show {name}") for name in workspaces}
        for button in self.tab_buttons.values():
            button.setProperty("role", "tab")
        self.tabs.setLayout(row(*self.tab_buttons.values(), spacing=2))
        self.purpose = ChoiceBox(
            {name: purpose.short_title for name, purpose in PURPOSES.items()},
            lambda name: context.commands[f"job {name}"].trigger(),
        )
        describe(self.purpose, "Job", "Only what this job needs is shown. The project stays as it is.")
        self.preset = ChoiceBox(
            {},
            lambda name: (
                self._session.set_recipe(f"Preset {name}", preset(name)) if name in PRESETS else None
            ),
        )
        self.preset.setMinimumContentsLength(17)
        describe(self.preset, "Preset", "\n".join(f"{name}: {about}." for name, about in PRESETS.items()))
        rest = QWidget()
        rest.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self._recipe = QWidget()
        self._recipe.setLayout(row(label("Preset", "muted"), self.preset))
        rest.setLayout(row(None, self.tabs, None, self._recipe, label(" Job", "muted"), self.purpose))
        self.addWidget(rest)
        self._session.watch(self, Change.RECIPE | Change.DOCUMENT, self._show_preset)

    def suit(self, purpose: Purpose, shown: str) -> None:
        """A workspace that the purpose does not need has a tab only while it is `shown`."""
        tabs = {*purpose.workspaces, shown}
        for name, button in self.tab_buttons.items():
            button.setVisible(name in tabs and len(tabs) > 1)
        self._recipe.setVisible(purpose is not MARKING or len(tabs) > 1)
        self.purpose.show_value(purpose.name)
        for action in self._for_the_current_word:
            action.setVisible(shown != "Live")

    def _show_preset(self) -> None:
        recipe = self._session.recipe
        if recipe is self._named or self._session.document.in_gesture:  # its end is soon enough
            return
        self._named = recipe
        nearest = nearest_preset(recipe)
        usual = preset(nearest)
        segmented = recipe.with_values({"segmentation.threshold": 0}) == usual
        changed = (
            {} if recipe == usual else {_CHANGED: f"{nearest}, {'segmented' if segmented else 'changed'}"}
        )
        self.preset.offer({**changed, **{name: name for name in PRESETS}})
        self.preset.show_value(_CHANGED if changed else nearest)
