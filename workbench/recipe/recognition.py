"""The recipe's `recognition` section: from distances to a decision."""

from dataclasses import dataclass

from workbench.recipe.option import Value, option


@dataclass(frozen=True)
class RecognitionOptions:
    references: int = option(
        1,
        "Reference takes",
        "How many of a speaker's first takes of each word are references, unless you mark some yourself.",
        unit="per word",
        low=1,
        high=1000,
        common=True,
    )


PRESET_VALUES: dict[str, dict[str, Value]] = {}
