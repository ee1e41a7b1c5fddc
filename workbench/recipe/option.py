"""Declaring an option once, for the settings form, `--set`, the project file and sweeps."""

import math
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeVar

from workbench.errors import RecipeError

Value = bool | int | float | str
V = TypeVar("V", bool, int, float, str)

_SWITCH_WORDS = {
    **dict.fromkeys(("true", "yes", "on", "1"), True),
    **dict.fromkeys(("false", "no", "off", "0"), False),
}


@dataclass(frozen=True)
class Option:
    """One choice in a recipe. Its type is that of its default."""

    default: Value
    label: str
    help: str
    unit: str = ""
    low: float = -math.inf
    high: float = math.inf
    step: float | None = None
    choices: Mapping[str, str] | None = None
    common: bool = False
    # These take the whole recipe, which is declared in terms of this module.
    applies: Callable[[Any], bool] | None = None
    offered: Callable[[Any], Collection[str]] | None = None
    why_not: Callable[[Any], str] | None = None
    check: Callable[[Any], object] | None = None

    def parse(self, key: str, given: object) -> Value:
        """Turn typed text or a JSON value into a legal value, or raise `RecipeError`."""
        value = self._convert(key, given)
        if self.check is not None:
            try:
                self.check(value)
            except ValueError as error:
                raise RecipeError(f"{key}: {error}") from error
        return value

    def _convert(self, key: str, given: object) -> Value:
        if isinstance(self.default, bool):
            switch = _SWITCH_WORDS.get(str(given).strip().lower())
            if switch is None:
                raise RecipeError(f"{key} is true or false, not {given!r}")
            return switch
        if not isinstance(self.default, str):
            return self._number(key, given)
        if not isinstance(given, str):
            raise RecipeError(f"{key} is text, not {given!r}")
        if self.choices is not None and given not in self.choices:
            raise RecipeError(f"{key} is one of {', '.join(self.choices)}; not {given!r}")
        return given

    def _number(self, key: str, given: object) -> int | float:
        try:
            number = float(str(given))
        except ValueError:
            raise RecipeError(f"{key} is a number, not {given!r}") from None
        if not (math.isfinite(number) and self.low <= number <= self.high):
            limits = f"{self.low:g} and {self.high:g} {self.unit}".rstrip()
            raise RecipeError(f"{key} lies between {limits}; {given} does not")
        if isinstance(self.default, float):
            return number
        if not number.is_integer():
            raise RecipeError(f"{key} is a whole number, not {given}")
        return int(number)


def option(
    default: V,
    label: str,
    help: str,
    *,
    unit: str = "",
    low: float = -math.inf,
    high: float = math.inf,
    step: float | None = None,
    choices: Mapping[str, str] | None = None,
    common: bool = False,
    applies: Callable[[Any], bool] | None = None,
    offered: Callable[[Any], Collection[str]] | None = None,
    why_not: Callable[[Any], str] | None = None,
    check: Callable[[Any], object] | None = None,
) -> V:
    """Declare a field of a recipe section.

    `choices` maps each value to its label, and `common` puts the option in front of the folded ones.
    Given the recipe, `applies` says whether the option has any effect, `offered` which choices suit
    the other options (the first is the fallback), and `why_not` why the present one does not.
    `check` raises `ValueError` on a bad value of a free-text option.
    """
    spec = Option(
        default, label, help, unit, low, high, step, choices, common, applies, offered, why_not, check
    )
    return field(default=default, metadata={"option": spec})
