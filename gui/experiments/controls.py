"""The choices that make a request."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit, QWidget

from gui.state import Change, Session
from gui.widgets import ChoiceBox, ElidedLabel, NumberBox, column, describe, label, row
from workbench.experiments.catalogue import EXPERIMENTS
from workbench.experiments.catalogue.sweep import suggested_values
from workbench.experiments.design import Experiment, Request, with_default_detector
from workbench.experiments.protocols import PROTOCOLS
from workbench.recipe import PRESETS, Recipe, all_options, preset

_PROJECT = "project"
_SLOWED = "\nslowed"  # no word's name
_FIRST_OPTION = "segmentation.threshold"


class Controls(QWidget):
    chosen = Signal()
    """Another experiment."""
    entered = Signal()

    def __init__(self, session: Session, *buttons: QWidget) -> None:
        """`buttons` go at the end of the first line."""
        super().__init__()
        self._session = session
        self.experiment = ChoiceBox(
            {name: e.title for name, e in EXPERIMENTS.items()}, lambda _: self._suit()
        )
        self.protocol = ChoiceBox({name: p.label for name, p in PROTOCOLS.items()}, lambda _: None)
        self.references = NumberBox(lambda _: None, low=0, high=1000)
        self.references.setSpecialValueText("Usual")
        starts = {**{name: f"Preset {name}" for name in PRESETS}, _PROJECT: "The project's recipe"}
        self.start = ChoiceBox(starts, lambda _: self._offer_options())
        self.option = ChoiceBox({}, lambda _: self._suggest())
        self.option.setMaxVisibleItems(24)
        self.values = QLineEdit()
        self.values.returnPressed.connect(self.entered)
        self.pair = (ChoiceBox({}, self._need_first_word), ChoiceBox({}, self._need_first_word))
        self.default_detector = QCheckBox("Default detector")
        self.default_detector.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.default_detector.toggled.connect(self._offer_options)
        self._help = ElidedLabel("muted")
        self._describe()
        self._splitting = _group(
            label("Protocol", "muted"), self.protocol, label("References", "muted"), self.references
        )
        self._sweeping = _group(label("Option", "muted"), self.option, label("Values", "muted"), self.values)
        self._pairing = _group(label("Pair", "muted"), *self.pair)
        for box, characters in ((self.option, 30), *((box, 14) for box in self.pair)):
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            box.setMinimumContentsLength(characters)
        self.values.setMinimumWidth(220)
        self._help.setMinimumHeight(self.option.sizeHint().height())
        first = row(
            self.experiment,
            self._splitting,
            label("Start from", "muted"),
            self.start,
            self.default_detector,
            *buttons,
            spacing=8,
        )
        second = row(self._sweeping, self._pairing, self._help, spacing=12)
        second.setStretchFactor(self._help, 1)
        first.addStretch(1)
        self.second_line = second
        self.setLayout(column(first, second, margin=6, spacing=3))
        self._suit()
        session.watch(self, Change.WORDS, self._offer_words)
        session.watch(self, Change.RECIPE, self._offer_options)

    @property
    def design(self) -> Experiment:
        return EXPERIMENTS[self.experiment.value]

    def request(self) -> Request:
        """The recipe is taken now, so that opening an error, which sets the project's, changes no row."""
        self.references.interpretText()
        first, second = (box.currentData() for box in self.pair)
        return Request(
            self.experiment.value,
            self._recipe(),
            protocol=self.protocol.value,
            references=int(self.references.value()) or None,
            option=self.option.value,
            values=self.values.text().strip(),
            pair=(first, second) if first and second and second != _SLOWED else None,
            slowed=first if self.design.scores == "pair" and second == _SLOWED else "",
        )

    def _recipe(self) -> Recipe:
        recipe = self._session.recipe if self.start.value == _PROJECT else preset(self.start.value)
        return with_default_detector(recipe) if self.default_detector.isChecked() else recipe

    def _need_first_word(self, _: str) -> None:
        first, second = self.pair
        if second.value == _SLOWED and not first.value and first.count() > 1:
            first.setCurrentIndex(1)

    def _suit(self) -> None:
        design = self.design
        self.start.show_value(design.preset or _PROJECT)
        self._help.show_text(design.help)
        self._splitting.setEnabled(design.recognises)
        self._sweeping.setVisible(self.experiment.value == "sweep")
        self._pairing.setVisible(design.scores == "pair")
        self._offer_options()
        self.chosen.emit()

    def _offer_options(self) -> None:
        recipe, before = self._recipe(), self.option.currentData()
        options = {
            key: f"{key.split('.')[0].capitalize()}: {spec.label}"
            for key, spec in all_options().items()
            if spec.applies is None or spec.applies(recipe)
        }
        self.option.offer(options)
        self.option.show_value(before if before in options else _FIRST_OPTION)
        if self.option.value != before:
            self._suggest()

    def _suggest(self) -> None:
        self.values.setText(suggested_values(self.option.value, self._recipe()))
        self.values.setCursorPosition(0)

    def _offer_words(self) -> None:
        names = sorted({word.label for r in self._session.project.recordings for word in r.words} - {""})
        for box, altered in zip(self.pair, ({}, {_SLOWED: "Its vowel slowed"}), strict=True):
            before, choices = (
                box.currentData(),
                {"": "Most alike", **altered, **{name: name for name in names}},
            )
            box.offer(choices)
            box.show_value(before if before in choices else "")

    def _describe(self) -> None:
        describe(self.experiment, "Experiment", "A paper's table, or a sweep over any option.")
        describe(self.protocol, "Protocol", "\n".join(f"{p.label}: {p.help}" for p in PROTOCOLS.values()))
        describe(
            self.references,
            "Reference takes",
            "How many takes of each word are references. The usual number is the experiment's own, "
            "or as many as leave one to test.",
        )
        describe(self.start, "Start from", "The recipe that each row changes. It is the paper's at first.")
        describe(self.option, "Option", "The option to vary, among those that this recipe uses.")
        describe(self.values, "Values", "Separated by commas. Numbers may also be given as first:last:step.")
        describe(self.default_detector, "Default detector", "Find the words with it, not with the recipe's.")
        unless = "Unless you choose both, the two words with the nearest references are used."
        describe(self.pair[0], "First word", unless)
        describe(
            self.pair[1], "Second word", f"{unless} “Its vowel slowed” alters copies of the first's takes."
        )


def _group(*widgets: QWidget) -> QWidget:
    group = QWidget()
    group.setLayout(row(*widgets, spacing=8))
    return group
