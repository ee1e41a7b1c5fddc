"""Named recipes: two of our own, and one for each paper that describes a whole recogniser."""

from functools import cache

from workbench.errors import RecipeError
from workbench.recipe import alignment, connected, endpoints, features, recognition, segmentation
from workbench.recipe.recipe import Recipe

PRESETS = {
    "default": "What measures best on real speech: mel cepstra and a speech embedding, for any voice",
    "classic": "Mel cepstra alone, with nothing pretrained: good with the speaker's own references",
    "brown": "Brown 1982: LPC, the cosh distance, segments at 2.5 dB, slopes between 1/2 and 2",
    "davis": "Davis and Mermelstein 1980: mel cepstra, shift then warp, averaged templates",
    "ostrander": "Ostrander, Hopmann and Delp 1982: Burg LPC, 25 frames a word, statistical templates",
    "russell": "Russell, Moore and Tomlinson 1982: a 19-channel filter bank, path validity",
    "phones": "Phone-sized segments: the peaks of spectral change in bands up to 8 kHz",
    "marks": "What carries marks between takes: fine frames, weighted towards how the spectrum changes",
}

_SECTIONS = {
    "endpoints": endpoints.PRESET_VALUES,
    "features": features.PRESET_VALUES,
    "segmentation": segmentation.PRESET_VALUES,
    "alignment": alignment.PRESET_VALUES,
    "recognition": recognition.PRESET_VALUES,
    "connected": connected.PRESET_VALUES,
}


@cache
def preset(name: str) -> Recipe:
    if name not in PRESETS:
        raise RecipeError(f"there is no preset {name!r}; choose from {', '.join(PRESETS)}")
    return Recipe.from_dict({section: values.get(name, {}) for section, values in _SECTIONS.items()})


def nearest_preset(recipe: Recipe) -> str:
    """The preset from which `recipe` differs in the fewest options."""
    sections = recipe.to_dict()

    def differences(name: str) -> int:
        theirs = preset(name).to_dict()
        return sum(
            theirs[s][key] != value for s, options in sections.items() for key, value in options.items()
        )

    return min(PRESETS, key=differences)
