"""The recipe's `features` section: how a word becomes a sequence of vectors, and how two are compared."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

from dsp import DISTANCES
from workbench.recipe.option import Value, option
from workbench.recipe.recognition import RecognitionOptions


class _Recipe(Protocol):
    @property
    def features(self) -> FeatureOptions: ...

    @property
    def recognition(self) -> RecognitionOptions: ...


KINDS = {
    "mfcc": "Mel cepstrum (MFCC)",
    "lfcc": "Linear cepstrum",
    "lpcc": "LPC cepstrum",
    "lpc": "LPC coefficients",
    "reflection": "Reflection (PARCOR)",
    "filterbank": "Filter-bank energies",
}

_GEOMETRIC = ("euclidean", "absolute", "chebyshev", "cosine")
DISTANCES_BY_KIND = {
    "mfcc": _GEOMETRIC,
    "lfcc": (*_GEOMETRIC, "cepstral"),
    "lpcc": (*_GEOMETRIC, "cepstral"),
    "lpc": ("cosh", "itakura", "cepstral", "residual"),
    "reflection": _GEOMETRIC,
    "filterbank": _GEOMETRIC,
}
"""The distances that make sense for each kind; the first is its usual one."""


def _why_not_distance(recipe: _Recipe) -> str:
    kind, distance = recipe.features.kind, recipe.features.distance
    if kind == "lpc":
        return "predictor coefficients that are close as numbers can be very different filters"
    if distance == "cepstral":
        return f"it needs a cepstrum on a linear frequency axis (features.kind lpc, lpcc or lfcc), not {kind}"
    return f"it compares all-pole filters, so it needs features.kind=lpc, not {kind}"


def _for(*kinds: str) -> Callable[[_Recipe], bool]:
    return lambda recipe: recipe.features.representation in kinds


def _shaping(*kinds: str) -> Callable[[_Recipe], bool]:
    return lambda recipe: recipe.features.shaped and recipe.features.kind in (kinds or KINDS)


def _mel_bank(recipe: _Recipe) -> bool:
    return recipe.features.kind in ("mfcc", "filterbank") and recipe.features.bank == "mel"


def _takes_embedding(recipe: _Recipe) -> bool:
    return recipe.features.can_embed and recipe.recognition.templates != "statistical"


def _has_embedding(recipe: _Recipe) -> bool:
    return recipe.features.embedded and _takes_embedding(recipe)


@dataclass(frozen=True)
class FeatureOptions:
    kind: str = option(
        "mfcc", "Features", "What is kept of each frame's spectrum.", choices=KINDS, common=True
    )
    distance: str = option(
        "euclidean",
        "Frame distance",
        "How a test frame is compared with a reference frame. Cosh, Itakura and cepstral are in dB.",
        choices={name: distance.label for name, distance in DISTANCES.items()},
        common=True,
        offered=lambda recipe: DISTANCES_BY_KIND[recipe.features.kind],
        why_not=_why_not_distance,
    )
    rate: int = option(
        8000,
        "Analysis rate",
        "Recordings at a higher sample rate are brought down to this; those at a lower one keep their own.",
        unit="Hz",
        low=4000,
        high=48000,
        step=1000,
    )
    framing: str = option(
        "fixed",
        "Framing",
        "Where the windows go. A fixed count normalises every word's length; pitch-synchronous frames "
        "are two periods long and centred on the glottal pulses, wherever there is voicing.",
        choices={
            "fixed": "Fixed rate",
            "count": "Fixed count",
            "pitch": "Pitch-synchronous",
            "pitch-resampled": "Pitch, at fixed rate",
        },
    )
    window: float = option(
        20.0,
        "Window",
        "The length of a frame. Longer windows resolve frequency better, and time worse.",
        unit="ms",
        low=5,
        high=100,
        step=1,
    )
    hop: float = option(
        10.0,
        "Hop",
        "The time from one frame to the next.",
        unit="ms",
        low=2,
        high=50,
        step=1,
        applies=lambda recipe: recipe.features.framing != "count",
    )
    frames: int = option(
        25,
        "Frames in a word",
        "This many windows are spread evenly over each word, however long it is.",
        low=2,
        high=200,
        applies=lambda recipe: recipe.features.framing == "count",
    )
    taper: str = option(
        "hamming",
        "Window shape",
        "A tapered window keeps strong formants from leaking over weak parts of the spectrum.",
        choices={"hamming": "Hamming", "hann": "Hann", "rectangular": "Rectangular"},
    )
    emphasis: float = option(
        0.97,
        "Pre-emphasis",
        "Each sample less this much of the one before, which lifts high frequencies. 0 turns it off.",
        low=0,
        high=1,
        step=0.01,
    )
    order: int = option(
        10,
        "LPC order",
        "Poles in the all-pole model: two for each formant, and a few for the tilt. Whatever the features, "
        "this model also gives the distance contour, the formants and the resynthesis.",
        low=2,
        high=32,
    )
    lpc_method: str = option(
        "autocorrelation",
        "LPC method",
        "How the all-pole model is fitted. Both methods give stable filters.",
        choices={"autocorrelation": "Autocorrelation", "burg": "Burg"},
    )
    coefficients: int = option(
        16,
        "Coefficients",
        "Cepstral coefficients kept, not counting c0. MFCC has at most one fewer than there are filters.",
        low=1,
        high=40,
        applies=_for("mfcc", "lfcc", "lpcc"),
    )
    gain_term: bool = option(
        False,
        "Include c0",
        "Add the gain term to the cepstrum. Distances then depend on the recording level.",
        applies=_for("lfcc", "lpcc"),
    )
    bank: str = option(
        "mel",
        "Filter bank",
        "Filters evenly spaced in mel, or Davis and Mermelstein's twenty: "
        "every 100 Hz up to 1 kHz, then five to the octave up to 4 kHz.",
        choices={"mel": "Mel", "davis": "Davis–Mermelstein"},
        applies=_for("mfcc", "filterbank"),
    )
    bands: int = option(
        24,
        "Filters",
        "Mel filters between the lowest frequency and half the analysis rate.",
        low=4,
        high=64,
        applies=_mel_bank,
    )
    lowest: float = option(
        60.0,
        "Lowest frequency",
        "Where the first filter begins. Raise it to keep out hum and rumble.",
        unit="Hz",
        low=0,
        high=900,
        step=20,
        applies=_mel_bank,
    )
    dynamic_range: float = option(
        80.0,
        "Spectral range",
        "Anything further than this below the word's strongest component is raised to that level, "
        "so that faint noise does not count.",
        unit="dB",
        low=20,
        high=150,
        step=5,
        applies=_for("mfcc", "lfcc", "filterbank"),
    )
    valley_depth: float = option(
        25.0,
        "Valley depth",
        "Fills each frame's spectrum up to this far below its mean, since the valleys between formants "
        "are what noise changes first. 0 turns it off.",
        unit="dB",
        low=0,
        high=80,
        step=5,
        applies=_for("mfcc", "filterbank"),
    )
    lifter_shape: str = option(
        "root",
        "Lifter",
        "Weights the cepstrum towards formants and away from tilt: by the square root of each "
        "coefficient's number, or by a raised sine.",
        choices={"root": "Square root", "sine": "Sine", "none": "None"},
        applies=_shaping("mfcc", "lfcc", "lpcc"),
    )
    lifter: int = option(
        22,
        "Lifter length",
        "The length of the sine: the coefficient at half of this weighs most.",
        low=0,
        high=60,
        applies=lambda recipe: (
            _shaping("mfcc", "lfcc", "lpcc")(recipe) and recipe.features.lifter_shape == "sine"
        ),
    )
    energy: float = option(
        3.0,
        "Energy weight",
        "The weight of the frame's level, in dB below the word's loudest. 0 leaves it out.",
        low=0,
        high=20,
        step=0.5,
        applies=_shaping("mfcc"),
    )
    mean_removal: float = option(
        0.45,
        "Mean removal",
        "The part of the word's mean that is subtracted from every frame. "
        "1 removes the microphone's colouring, but also much of a short word's vowel.",
        low=0,
        high=1,
        step=0.05,
        applies=_shaping(),
    )
    deltas: float = option(
        4.0,
        "Delta weight",
        "The weight of each coefficient's slope over time, which is added to the vector. 0 leaves it out.",
        low=0,
        high=20,
        step=0.5,
        applies=_shaping(),
    )
    delta_span: int = option(
        2,
        "Delta span",
        "The slope is fitted over this many frames on either side.",
        unit="frames",
        low=1,
        high=8,
        applies=lambda recipe: recipe.features.shaped and recipe.features.deltas > 0,
    )
    unit_length: bool = option(
        True,
        "Unit length",
        "Scale each vector to length 1, so that noise, which flattens a spectrum, matters less.",
        applies=_shaping(),
    )
    fade: float = option(
        0.5,
        "Fade at the edges",
        "Moves a word's first and last frame this far towards silence. They can then stand for a faint "
        "sound that the endpoints kept in one take and cut from another.",
        low=0,
        high=1,
        step=0.1,
        applies=lambda recipe: recipe.features.can_fade,
    )
    embedding: float = option(
        0.0,
        "Embedding",
        "The weight of a pretrained speech embedding, against 1 for the cepstra. It adds numbers to each "
        "frame that depend on what is said, and little on who says it. 0 leaves it out.",
        low=0,
        high=20,
        step=0.5,
        common=True,
        applies=_takes_embedding,
    )
    surroundings: float = option(
        100.0,
        "Surroundings",
        "The embedding also hears this much before and after a word that is alone in its file, or live. "
        "An endpoint that cuts off a faint sound then does less harm.",
        unit="ms",
        low=0,
        high=300,
        step=20,
        applies=_has_embedding,
    )
    condensed: bool = option(
        False,
        "Condense the embedding",
        "Keep 64 numbers of each frame's embedding in place of 240. Matching is then nearly three times as "
        "quick, and about as accurate.",
        applies=_has_embedding,
    )
    pitch: float = option(
        0.0,
        "Pitch",
        "The weight of an octave of pitch, against 1 for the cepstra. It is measured from the word's own "
        "median, so it tells tones apart in any voice. The embedding is nearly deaf to them.",
        low=0,
        high=10,
        step=0.5,
        applies=_has_embedding,
    )

    @property
    def embedded(self) -> bool:
        """Whether the speech embedding is added."""
        return self.embedding > 0 and self.can_embed

    @property
    def can_embed(self) -> bool:
        """The embedding's weight means something only beside unit cepstra, whose squares add to its own."""
        cepstral = self.kind in ("mfcc", "lfcc", "lpcc")
        return cepstral and self.unit_length and self.distance in ("euclidean", "cosine")

    @property
    def margin(self) -> float:
        """Seconds on either side of a word that count towards its features."""
        return self.surroundings / 1000 if self.embedded else 0.0

    @property
    def can_fade(self) -> bool:
        """Whether silence has a vector of its own: the unit vector of falling energy."""
        return self.kind == "mfcc" and self.energy > 0 and self.unit_length

    @property
    def representation(self) -> str:
        """The kind that the vectors hold. As in Brown, LPC under the cepstral distance is its cepstrum."""
        return "lpcc" if (self.kind, self.distance) == ("lpc", "cepstral") else self.kind

    @property
    def shaped(self) -> bool:
        """Whether lifter, deltas and the like apply. They would spoil a filter, or a distance in dB."""
        return self.kind not in ("lpc", "reflection") and self.distance != "cepstral"


# The papers use their coefficients as they come, whichever kind is then chosen under their presets.
_PLAIN: dict[str, Value] = {
    "lowest": 100.0,
    "valley_depth": 0.0,
    "lifter_shape": "none",
    "energy": 0.0,
    "mean_removal": 0.0,
    "deltas": 0.0,
    "unit_length": False,
}

PRESET_VALUES: dict[str, dict[str, Value]] = {
    "default": {"embedding": 2.0, "condensed": True, "pitch": 2.0},
    "brown": {
        **_PLAIN,
        "kind": "lpc",
        "distance": "cosh",
        "rate": 10000,
        "window": 25.6,
        "hop": 15.0,
        "emphasis": 0.95,
        "coefficients": 10,
    },
    "davis": {
        **_PLAIN,
        "rate": 10000,
        "window": 25.6,
        "hop": 6.4,
        "emphasis": 0.0,
        "bank": "davis",
        "coefficients": 10,
    },
    "ostrander": {
        **_PLAIN,
        "kind": "lpc",
        "distance": "itakura",
        "rate": 10000,
        "framing": "count",
        "window": 30.0,
        "emphasis": 0.0,
        "order": 14,
        "lpc_method": "burg",
        "coefficients": 14,
    },
    "russell": {**_PLAIN, "kind": "filterbank", "window": 25.0, "hop": 20.0, "bands": 19, "coefficients": 12},
    "phones": {"rate": 16000, "window": 15.0, "hop": 5.0},
    "marks": {
        "rate": 16000,
        "window": 15.0,
        "hop": 5.0,
        "emphasis": 0.9,
        "coefficients": 12,
        "dynamic_range": 55.0,
        "valley_depth": 0.0,
        "lifter_shape": "none",
        "energy": 0.4,
        "deltas": 12.0,
        "delta_span": 3,
        "unit_length": False,
    },
}
