"""What a recording is, and what the recipe holds."""

from dataclasses import dataclass
from typing import Unpack

from workbench.api.job import Job, Options, Sound
from workbench.errors import RecipeError
from workbench.recipe import all_options
from workbench.recipe.option import Value


@dataclass(frozen=True)
class SoundInfo:
    rate: int
    channels: int
    duration: float
    description: str
    """Such as "WAV 16-bit, 48 kHz, stereo"."""


def info(sound: Sound, **options: Unpack[Options]) -> SoundInfo:
    """The rate, channels and duration of a recording."""
    job = Job(options)
    audio = job.analyser.audio(job.recording(sound))
    return SoundInfo(audio.rate, audio.channels, audio.duration, audio.description)


def options(prefix: str = "", **chosen: Unpack[Options]) -> dict[str, Value]:
    """The recipe's options that begin with `prefix`, with their values. `settings` takes these keys."""
    recipe = Job(chosen).recipe
    values = {key: recipe.get(key) for key in all_options() if key.startswith(prefix)}
    if not values:
        raise RecipeError(f"no option begins with {prefix!r}; the sections are {', '.join(recipe.to_dict())}")
    return values
