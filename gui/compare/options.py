"""Options of the recipe, repeated beside the view that shows their effect."""

from functools import partial

from gui.state import Change, Session
from gui.widgets import ChoiceBox, NumberBox, describe
from workbench.recipe import all_options


class OptionChoice(ChoiceBox):
    def __init__(self, session: Session, key: str) -> None:
        option = all_options()[key]
        super().__init__(dict(option.choices or {}), partial(_set, session, key))
        describe(self, option.label, option.help)
        session.watch(self, Change.RECIPE, lambda: self.show_value(str(session.recipe.get(key))))


class OptionNumber(NumberBox):
    def __init__(self, session: Session, key: str, *, decimals: int = 1) -> None:
        option = all_options()[key]
        super().__init__(
            partial(_set, session, key),
            low=option.low,
            high=option.high,
            step=option.step or 1,
            decimals=decimals,
            unit=option.unit,
        )
        describe(self, option.label, option.help)
        session.watch(self, Change.RECIPE, lambda: self.show_value(float(session.recipe.get(key))))


def _set(session: Session, key: str, value: object) -> None:
    session.set_options(f"Set {all_options()[key].label.lower()}", {key: value})
