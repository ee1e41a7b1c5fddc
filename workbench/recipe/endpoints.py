"""The recipe's `endpoints` section."""

from dataclasses import dataclass

from workbench.recipe.option import Value, option


def _convention(label: str, help: str) -> str:
    return option(
        "auto",
        label,
        help,
        choices={"auto": "As likeliest", "keep": "Keep", "drop": "Leave out"},
        applies=lambda recipe: recipe.endpoints.method == "default" and recipe.endpoints.learnt_edges,
    )


@dataclass(frozen=True)
class EndpointOptions:
    method: str = option(
        "default",
        "Detector",
        "How words are found. The default follows changing noise and ignores clicks and breaths; "
        "the other two are the classic detectors for quiet recordings.",
        choices={"default": "Default (adaptive)", "rabiner-sambur": "Rabiner-Sambur", "lamel": "Lamel"},
        common=True,
    )
    high_shift: float = option(
        0.0,
        "High threshold shift",
        "A sound has to reach the high threshold to be a word. Raise it if noises are taken for words; "
        "lower it if quiet words are missed.",
        unit="dB",
        low=-60,
        high=60,
        step=1,
    )
    low_shift: float = option(
        0.0,
        "Low threshold shift",
        "A word lasts while its energy is above the low threshold. Raise it for tighter edges; "
        "lower it to keep weak sounds.",
        unit="dB",
        low=-60,
        high=60,
        step=1,
    )
    crossing_shift: float = option(
        0.0,
        "Crossing shift",
        "Moves the zero-crossing threshold, above which a weak sound beside a word is kept as a fricative. "
        "Raise it if hiss lengthens the words.",
        unit="per 10 ms",
        low=-50,
        high=500,
        step=1,
        applies=lambda recipe: recipe.endpoints.method == "rabiner-sambur",
    )
    depth: float = option(
        34.0,
        "Depth below speech",
        "In a quiet recording, a word ends this far below the level of the speech. "
        "Less cuts off echo and breath; more keeps faint consonants.",
        unit="dB",
        low=10,
        high=80,
        step=1,
        applies=lambda recipe: recipe.endpoints.method == "default",
    )
    shortest_word: float = option(
        0.07,
        "Shortest word",
        "A shorter sound on its own is a click, not a word.",
        unit="s",
        low=0,
        high=1,
        step=0.01,
    )
    longest_gap: float = option(
        0.2,
        "Longest gap in a word",
        "A silence up to this long, such as the closure of a stop, stays inside a word. "
        "Shorten it if words run together; lengthen it if they fall apart.",
        unit="s",
        low=0,
        high=2,
        step=0.01,
        common=True,
    )
    pad_start: float = option(
        0.0,
        "Padding before",
        "Added before each word, up to half-way to its neighbour. A negative value trims.",
        unit="s",
        low=-0.2,
        high=0.5,
        step=0.005,
    )
    pad_end: float = option(
        0.01,
        "Padding after",
        "Added after each word, up to half-way to its neighbour. A negative value trims.",
        unit="s",
        low=-0.2,
        high=0.5,
        step=0.005,
    )
    remove_dc: bool = option(
        True,
        "Remove DC offset",
        "Subtracts a constant offset, which would raise the energy of silence and hide its zero crossings.",
        applies=lambda recipe: recipe.endpoints.method != "default",
    )
    median: int = option(
        1,
        "Median filter",
        "Removes one-sample spikes before words are looked for, but weakens bursts and fricatives. "
        "1 is off; an even length counts as the next odd one.",
        unit="samples",
        low=1,
        high=15,
        step=2,
    )
    learnt_edges: bool = option(
        False,
        "Learnt edges",
        "A small model moves each edge from the low threshold to its likeliest place nearby, so that "
        "releases and weak fricatives are kept and echo is not. Off, the thresholds alone decide.",
        applies=lambda recipe: recipe.endpoints.method == "default",
    )
    releases: str = _convention(
        "Final releases",
        "Whether a word that ends in a stop includes its release. A click just after a word looks the same.",
    )
    onsets: str = _convention(
        "Faint onsets",
        "Whether a word includes the faint sound that leads into it: a breath, hiss or murmur.",
    )
    tails: str = _convention(
        "Faint tails", "Whether a word includes the faint sound that trails it: echo, breath or fading voice."
    )


PRESET_VALUES: dict[str, dict[str, Value]] = {
    "default": {"learnt_edges": True},
    "phones": {"learnt_edges": True},
    "brown": {"method": "lamel", "pad_end": 0.0},
    "davis": {},
    "ostrander": {"method": "rabiner-sambur", "pad_end": 0.0},
    "russell": {},
}
