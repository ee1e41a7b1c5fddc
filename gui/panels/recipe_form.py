"""The settings form, made from the recipe's own declarations."""

import math
from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QComboBox, QGridLayout, QLineEdit, QSizePolicy, QToolButton, QWidget

from gui.state import Change, Session
from gui.widgets import ChoiceBox, NumberBox, column, describe, label, row, rule
from workbench.recipe import Option, all_options

Editor = QCheckBox | ChoiceBox | NumberBox | QLineEdit

_TITLES = {"endpoints": "Word endpoints", "segmentation": "Segment rule", "connected": "Connected words"}
_SHOWN_ELSEWHERE = {"segmentation.threshold"}


class RecipeForm(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.sections = {name: _Section(session, name) for name in session.recipe.to_dict()}
        self._layout = column(*self.sections.values(), spacing=0)
        self.setLayout(self._layout)

    def feature(self, names: Sequence[str]) -> None:
        """Put these sections first with their common options showing, and fold the others away."""
        for name in [*names, *(name for name in self.sections if name not in names)]:
            self._layout.removeWidget(self.sections[name])
            self._layout.addWidget(self.sections[name])
            self.sections[name].set_featured(name in names)

    def editor(self, key: str) -> Editor:
        return self.sections[key.split(".")[0]].editors[key]


class _Section(QWidget):
    def __init__(self, session: Session, name: str) -> None:
        super().__init__()
        self._session = session
        self._featured = True
        options = {
            k: o for k, o in all_options().items() if k.startswith(f"{name}.") and k not in _SHOWN_ELSEWHERE
        }
        self._options = dict(sorted(options.items(), key=lambda item: not item[1].common))
        self.editors: dict[str, Editor] = {}
        self._labels: dict[str, QWidget] = {}
        title = _TITLES.get(name, name.capitalize())
        self.more = QToolButton()
        self.more.setCheckable(True)
        self.more.setProperty("role", "fold")
        self.more.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        describe(self.more, f"More options: {title}", "Show or fold this section's other options.")
        self.more.toggled.connect(self._refresh)
        self._grid = QGridLayout()
        self._grid.setVerticalSpacing(4)
        self._grid.setColumnStretch(0, 8)
        self._grid.setColumnStretch(1, 13)
        body = column(row(label(title, "heading"), None, self.more), self._grid, spacing=3)
        body.setContentsMargins(8, 4, 8, 6)
        self.setLayout(column(rule(), body, spacing=0))
        self._shown = session.recipe
        session.watch(self, Change.RECIPE | Change.DOCUMENT, self._follow)

    def set_featured(self, featured: bool) -> None:
        self._featured = featured
        self._refresh()

    def _follow(self) -> None:
        """During a drag, only a section that shows the value being dragged has to follow."""
        recipe = self._session.recipe
        if self._session.document.in_gesture:
            keys = (key for key, editor in self.editors.items() if not editor.isHidden())
            if all(recipe.get(key) == self._shown.get(key) for key in keys):
                return
        self._refresh()

    def _refresh(self) -> None:
        self._shown = self._session.recipe
        recipe, unfolded = self._session.recipe, self.more.isChecked()
        self.more.setText("Less ▴" if unfolded else "More ▾")
        for position, (key, option) in enumerate(self._options.items()):
            wanted = unfolded or (option.common and self._featured)
            shown = wanted and (option.applies is None or option.applies(recipe))
            if shown and key not in self.editors:
                self._add(position, key, option)
            if key in self.editors:
                self.editors[key].setVisible(shown)
                self._labels[key].setVisible(shown)
            if shown:
                self._show(self.editors[key], key, option)

    def _add(self, position: int, key: str, option: Option) -> None:
        editor = _editor(option, partial(self._set, key, option))
        editor.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        describe(editor, option.label, f"{option.help}\n--set {key}")
        if isinstance(editor, QCheckBox):
            self._labels[key] = editor
            self._grid.addWidget(editor, position, 0, 1, 2)
        else:
            self._labels[key] = name = label(option.label, wrap=True)
            name.setToolTip(editor.toolTip())
            name.setBuddy(editor)
            name.setMinimumWidth(60)
            self._grid.addWidget(name, position, 0)
            self._grid.addWidget(editor, position, 1)
        earlier = [self.editors[k] for k in list(self._options)[:position] if k in self.editors]
        QWidget.setTabOrder(earlier[-1] if earlier else self.more, editor)
        self.editors[key] = editor

    def _show(self, editor: Editor, key: str, option: Option) -> None:
        recipe = self._session.recipe
        value = recipe.get(key)
        if isinstance(editor, ChoiceBox):
            assert option.choices is not None
            offered = option.offered(recipe) if option.offered else option.choices
            editor.offer({choice: text for choice, text in option.choices.items() if choice in offered})
            editor.show_value(str(value))
        elif isinstance(editor, NumberBox):
            editor.show_value(float(value))
        elif isinstance(editor, QCheckBox):
            editor.setChecked(bool(value))
        elif not editor.isModified():
            editor.setText(str(value))

    def _set(self, key: str, option: Option, value: object) -> None:
        self._session.set_options(f"Set {option.label.lower()}", {key: value})


def _editor(option: Option, on_edit: partial[None]) -> Editor:
    if isinstance(option.default, bool):
        switch = QCheckBox(option.label)
        switch.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        switch.clicked.connect(lambda: on_edit(switch.isChecked()))
        return switch
    if option.choices is not None:
        box = ChoiceBox({}, on_edit)
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        return box
    if isinstance(option.default, str):
        field = QLineEdit()

        def enter() -> None:
            if field.isModified():
                field.setModified(False)
                on_edit(field.text())

        field.editingFinished.connect(enter)
        return field
    whole = isinstance(option.default, int)
    step = option.step or (1 if whole else 0.1)
    decimals = 0 if whole else max(1, math.ceil(-math.log10(step)), len(f"{step:g}".partition(".")[2]))
    return NumberBox(
        lambda v: on_edit(v), low=option.low, high=option.high, step=step, decimals=decimals, unit=option.unit
    )
