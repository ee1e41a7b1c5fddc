"""What every job starts with: its options, and its sounds and corpora as recordings and projects."""

import numbers
import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeAlias, TypeVar

from numpy.typing import NDArray

from workbench.api.reporter import Reporter
from workbench.errors import FileError, WordWarpError
from workbench.formats.audio import RawFormat
from workbench.formats.audio.arrays import array_audio
from workbench.formats.folders import scan_folder
from workbench.formats.guesses import NONE, ImportChoices, ImportOptions, announcing_doubts, collect_guesses
from workbench.formats.labels.words import WORD_TIER
from workbench.progress import Progress, silent
from workbench.project import Content, Project, Recording, Word, open_paths
from workbench.project.redetection import with_findings
from workbench.project.relinking import changed_audio
from workbench.recipe import Recipe, preset
from workbench.recipe.choice import RecipeChoice
from workbench.stages.analyser import Analyser
from workbench.stages.embedding import fallback_notice

AnyPath: TypeAlias = str | os.PathLike[str]
Sound: TypeAlias = AnyPath | tuple[NDArray[Any], float] | NDArray[Any]
"""A file; `(samples, rate)`, as `soundfile.read` gives them; or samples alone, with the option `rate`."""
Corpus: TypeAlias = AnyPath | Mapping[str, Sound | list[Sound]]
"""A folder, a project, or each word's takes by its name."""
S = TypeVar("S", bound=Sound)


class Options(ImportOptions, total=False):
    """The keywords that every function takes. All but the last two are the command line's flags."""

    preset: str | None
    settings: Mapping[str, object]
    """As `--set`, such as `{"segmentation.threshold": 2.5}`."""
    channel: int | None
    """Counted from 1."""
    raw: str | None
    """Of headerless PCM, such as "16000,int16,1"."""
    rate: int | None
    """In Hz, of arrays and label files that do not bring their own."""
    reporter: Reporter


class Job:
    def __init__(self, options: Options, settings: Mapping[str, object] | None = None) -> None:
        """`settings` stand for a function's own arguments; those that are None are not set."""
        if unknown := options.keys() - Options.__optional_keys__:
            known = ", ".join(Options.__annotations__)
            raise TypeError(f"unexpected keyword argument {min(unknown)!r}; the common ones are {known}")
        own = {key: value for key, value in (settings or {}).items() if value is not None}
        self.options = options
        self.choice = RecipeChoice(options.get("preset"), {**options.get("settings", {}), **own})
        self.reporter = options.get("reporter") or Reporter()
        self.import_choices = ImportChoices.from_options(options)
        self.analyser = Analyser()
        channel, raw = options.get("channel"), options.get("raw")
        if channel is not None and channel < 1:
            raise WordWarpError(f"channels are counted from 1, so there is no channel {channel}")
        self._channel = None if channel is None else channel - 1
        self._raw = _raw_format(raw) if raw else None
        self._arrays = 0

    @property
    def recipe(self) -> Recipe:
        """For sound that belongs to no project."""
        return self.choice.over(preset("default"))

    def check_embedding(self, recipe: Recipe) -> None:
        """Warn if words are about to be matched without the speech embedding that `recipe` asks for."""
        if notice := fallback_notice(recipe):
            self.reporter.warn(notice)

    def recording(self, sound: Sound) -> Recording:
        if isinstance(sound, str | os.PathLike):
            return Recording(Path(sound), channel=self._channel, raw=self._raw)
        self._arrays += 1
        name = Path(f"array {self._arrays}")
        paired = isinstance(sound, tuple) and len(sound) == 2 and isinstance(sound[1], numbers.Real)
        samples: Any = sound[0] if paired else sound
        rate = float(sound[1]) if paired else self.options.get("rate")
        if rate is None:
            raise FileError(name, "its rate is not known: give (samples, rate), or rate=")
        return self.analyser.hold(array_audio(name, samples, rate, channel=self._channel))

    def words(self, sound: Sound, content: Content, recipe: Recipe, progress: Progress = silent) -> Recording:
        """The recording with its words found. With `Content.UNKNOWN`, a short one is one word.

        Where one word is expected and none is found, it is the whole sound, without `automatic` edges.
        """
        recording = self.unread(sound, content)
        return with_findings(recording, self.analyser.findings(recording, recipe.endpoints, progress))

    def unread(self, sound: Sound, content: Content) -> Recording:
        """The recording as it is before its words are looked for."""
        presumed = () if content is Content.WORD_LIST else (Word(0.0, 0.0),)
        return replace(self.recording(sound), content=content, words=presumed)

    def open(self, corpus: Corpus, beside_words: str | None = None) -> Project:
        """The project as it is, less what cannot be opened. Words are not looked for yet.

        `beside_words` names a tier that is not to be taken for the words just because it is the only one.
        """
        if isinstance(corpus, Mapping):
            recordings = (
                replace(self.recording(sound), words=(Word(0.0, 0.0, label),), take=take)
                for label, sounds in corpus.items()
                for take, sound in enumerate(sounds if isinstance(sounds, list) else [sounds])
            )
            return Project(tuple(recordings))
        with announcing_doubts(self.reporter.warn):
            project, errors = open_paths([Path(corpus)], choices=self.import_choices)
        if beside_words and self._taken_for_words(beside_words, project):
            without = self.import_choices.with_choice("word_tier", NONE)
            project, errors = open_paths([Path(corpus)], choices=without)
        self.reporter.leave_out_or_raise(errors, any_left=bool(project.recordings))
        for recording in changed_audio(project):
            self.reporter.warn(f"{recording.path}: has changed since the project was saved")
        return project

    def corpus(self, corpus: Corpus, *, own_sound: bool = False, beside_words: str | None = None) -> Project:
        """Under the job's recipe and with all its words found, less the recordings that cannot be read.

        `channel` and `raw` apply if it is the job's `own_sound`, and not just its references.
        """
        project = self.open(corpus, beside_words)
        if own_sound and (self._channel is not None or self._raw):
            project = project.with_recordings(
                replace(r, channel=self._channel, raw=self._raw or r.raw, detected_with=None)
                for r in project.recordings
            )
        project = project.with_recipe(self.choice.over(project.recipe))
        with self.reporter.progress("Finding words") as progress:
            project, unread = self.analyser.detect_all(project, progress)
        self.reporter.leave_out_or_raise(unread, any_left=bool(project.recordings))
        if not project.recordings:
            raise FileError(corpus_name(corpus), "holds no recordings")
        return project

    def recordings(self, sources: Sequence[Corpus], beside_words: str | None = None) -> list[Recording]:
        """Of all the sources that can be read, with their words found."""
        recordings: list[Recording] = []
        errors = []
        for source in sources:
            try:
                recordings += self.corpus(source, own_sound=True, beside_words=beside_words).recordings
            except FileError as error:
                errors.append(error)
        self.reporter.leave_out_or_raise(errors, any_left=bool(recordings))
        return recordings

    def _taken_for_words(self, tier: str, project: Project) -> bool:
        names = {recording.tier_name for recording in project.recordings if recording.label_files}
        return names == {tier} and not WORD_TIER.search(tier) and self.import_choices.word_tier is None


def corpus_name(corpus: Corpus) -> AnyPath:
    return "the vocabulary" if isinstance(corpus, Mapping) else corpus


def expand_folders(sounds: Sequence[S], reporter: Reporter) -> list[S | Path]:
    """The sounds, with each folder replaced by the recordings in it."""
    expanded: list[S | Path] = []
    errors = []
    for sound in sounds:
        if not (isinstance(sound, str | os.PathLike) and Path(sound).is_dir()):
            expanded.append(sound)
            continue
        try:
            with collect_guesses():  # only the paths are used, so the layout does not matter
                entries = scan_folder(Path(sound))
            if not entries:
                raise FileError(sound, "the folder holds no recordings")
            expanded += [entry.path for entry in entries]
        except FileError as error:
            errors.append(error)
    reporter.leave_out_or_raise(errors, any_left=bool(expanded))
    return expanded


def _raw_format(text: str) -> RawFormat:
    fields = re.fullmatch(r"([0-9]{1,9})(?:,(\w+?)(be)?(?:,([0-9]{1,9}))?)?", text)
    if fields is None:
        raise WordWarpError(f"--raw takes RATE[,ENCODING[,CHANNELS]], such as 16000,int16,1; not {text!r}")
    rate, encoding, big_endian, channels = fields.groups()
    return RawFormat(int(rate), encoding or "int16", int(channels or 1), bool(big_endian))
