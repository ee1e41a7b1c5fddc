"""The recipe's `connected` section: how a string of words is decoded."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

from dtw.connected import CONNECTED_PATTERNS
from workbench.recipe.option import Value, option


class _Recipe(Protocol):
    @property
    def connected(self) -> ConnectedOptions: ...


DECODERS = {
    "one-pass": "One-pass",
    "level-building": "Level building",
    "two-level": "Two-level",
    "viterbi": "Viterbi (HMM)",
}


def _for(*decoders: str) -> Callable[[_Recipe], bool]:
    return lambda recipe: recipe.connected.decoder in decoders


_uses_templates = _for("one-pass", "level-building", "two-level")


@dataclass(frozen=True)
class ConnectedOptions:
    decoder: str = option(
        "one-pass",
        "Decoder",
        "The first three search the same templates for the same best string, at different costs. "
        "Viterbi first trains a hidden Markov model for each word.",
        choices=DECODERS,
        common=True,
    )
    penalty: float = option(
        30.0,
        "Insertion penalty",
        "Each word costs as much as this long a stretch of the wrong sound. "
        "Raise it if extra words appear, and lower it if short ones go missing.",
        unit="ms",
        low=0,
        high=500,
        step=5,
        common=True,
    )
    pattern: str = option(
        "fluent",
        "Step pattern",
        "Only patterns that weigh every test frame alike can compare strings. "
        "Words in fluent speech may be less than half as long as their references, which needs slope 3.",
        choices={name: pattern.label for name, pattern in CONNECTED_PATTERNS.items()},
        applies=_uses_templates,
    )
    thinning: float = option(
        1.5,
        "Template thinning",
        "Templates keep one frame in this many, since words in a string are shorter than words said alone. "
        "It also saves time. 1 keeps every frame.",
        low=1,
        high=3,
        step=0.25,
        applies=lambda recipe: _uses_templates(recipe) and recipe.connected.holds,
    )
    silence: bool = option(
        True,
        "Silence model",
        "Let pauses and background noise belong to no word. Without it, words must cover every frame.",
    )
    count: int = option(
        0,
        "Number of words",
        "How many words the string has, if that is known. 0 leaves it open.",
        low=0,
        high=50,
    )
    grammar: str = option(
        "",
        "Grammar file",
        "A text file of rules such as `call -> home office`, which say what may follow each word. "
        "Without one, any word may follow any other.",
    )
    grammar_weight: float = option(
        10.0,
        "Grammar weight",
        "A word pair that is e times less likely costs as much as this long a stretch of the wrong sound.",
        unit="ms",
        low=0,
        high=500,
        step=5,
        applies=lambda recipe: bool(recipe.connected.grammar),
    )
    longest: float = option(
        2.0,
        "Longest word",
        "Two-level matching tries words up to this many times as long as the longest reference. "
        "Its work grows in proportion.",
        unit="×",
        low=1,
        high=10,
        step=0.5,
        applies=_for("two-level"),
    )
    third_pass: int = option(
        0,
        "Third pass",
        "Match this many of the best strings again, each as one long template, and choose the nearest. "
        "0 turns it off.",
        unit="strings",
        low=0,
        high=10,
        applies=_for("two-level"),
    )
    outputs: str = option(
        "gaussian",
        "HMM outputs",
        "Whether a state emits the feature vector itself, or only the number of its nearest codeword.",
        choices={"gaussian": "Gaussian", "codebook": "Codebook"},
        applies=_for("viterbi"),
    )
    codebook: int = option(
        128,
        "Codebook size",
        "More codewords tell more sounds apart, and need more takes to train.",
        low=2,
        high=1024,
        step=16,
        applies=lambda recipe: (
            (recipe.connected.decoder, recipe.connected.outputs) == ("viterbi", "codebook")
        ),
    )
    state_length: float = option(
        25.0,
        "State length",
        "A word's model has one state for about this much of it.",
        unit="ms",
        low=10,
        high=200,
        step=5,
        applies=_for("viterbi"),
    )
    delay: float = option(
        1.0,
        "Longest delay",
        "In live decoding, a word that is still in doubt this long after it ended is given out all the same.",
        unit="s",
        low=0.1,
        high=10,
        step=0.1,
    )
    spotting: float = option(
        0.7,
        "Spotting threshold",
        "A spotted word must be nearer than this share of the distance between unrelated sounds. "
        "Raise it to miss fewer, and lower it for fewer false alarms.",
        low=0,
        high=1,
        step=0.05,
    )
    rounds: int = option(
        6,
        "Learning rounds",
        "When references are learnt from strings, the words are cut out, modelled and aligned again at most "
        "this many times. It stops sooner once their edges stay in place.",
        low=0,
        high=30,
    )
    embedding: float = option(
        0.35,
        "Embedding's share",
        "The speech embedding's part of a frame's cost, where it finds as near a match as the spectrum does. "
        "It gets more where it finds the nearer one, as with a stranger's voice. 0 leaves it out.",
        low=0,
        high=1,
        step=0.05,
        applies=lambda recipe: recipe.features.embedded,
    )

    @property
    def holds(self) -> bool:
        """Whether the pattern can stay on a template frame, so that a thinned template fits a slow word."""
        return CONNECTED_PATTERNS[self.pattern].slopes[0] == 0


PRESET_VALUES: dict[str, dict[str, Value]] = {"brown": {}, "davis": {}, "ostrander": {}, "russell": {}}
