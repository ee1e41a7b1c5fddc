"""Naming the words that are spoken in a recording."""

from dataclasses import asdict, dataclass
from functools import cache
from typing import Unpack

from workbench.api.job import AnyPath, Corpus, Job, Options, Sound, corpus_name
from workbench.errors import FileError, WordWarpError, blaming
from workbench.progress import Progress, silent
from workbench.project import Content, Take
from workbench.recipe.connected import DECODERS
from workbench.recognition import Recogniser, vocabulary
from workbench.recognition.connected import ConnectedRecogniser
from workbench.recognition.connected.finder import cut_takes, parse_transcript


@dataclass(frozen=True)
class RecognisedWord:
    label: str | None
    """None if no reference could be aligned with the word."""
    start: float
    end: float
    distance: float | None
    sure: bool
    """Whether it is near enough to be accepted. The connected-word decoders accept all that they give."""


@dataclass(frozen=True)
class Transcription:
    words: list[RecognisedWord]
    reason: str = ""
    """Why no string of words fits, if none does."""


class Vocabulary:
    """References that are read once, to recognise many sounds. The arguments are those of `recognize`."""

    def __init__(
        self,
        templates: Corpus,
        *,
        single: bool = False,
        connected: bool | str = False,
        grammar: AnyPath | None = None,
        transcript: str | None = None,
        spot: str | None = None,
        **options: Unpack[Options],
    ) -> None:
        tasks = {"--single": single or None, "--grammar": grammar, "--transcript": transcript, "--spot": spot}
        given = [name for name, value in tasks.items() if value is not None]
        if len(given) > 1 or (single and connected is not False):
            raise WordWarpError(f"{' and '.join([*given, '--connected'][:2])} cannot be used together")
        decoder = connected if isinstance(connected, str) else None
        if decoder not in (None, *DECODERS):
            raise WordWarpError(f"--connected takes one of {', '.join(DECODERS)}; not {decoder!r}")
        self._job = Job(
            options, {"connected.decoder": decoder, "connected.grammar": grammar and str(grammar)}
        )
        project = self._job.corpus(templates)
        self._job.check_embedding(project.recipe)
        self._references = vocabulary(project)
        if not self._references:
            cause = "no word has a name; name the files like word_speaker_take.wav"
            raise FileError(corpus_name(templates), cause)
        self.labels = sorted({take.label for take in self._references})
        self._recipe = self._job.analyser.common_recipe(self._references, project.recipe)
        self._single, self._spot = single, spot
        self._connected = not single and bool(connected or given)
        self._transcript = None if transcript is None else parse_transcript(transcript, self.labels)
        if self._transcript == ():
            raise WordWarpError("--transcript needs at least one word")
        for word in self._transcript or ([] if spot is None else [spot]):
            if word not in self.labels:
                raise FileError(corpus_name(templates), f"has no reference for {word!r}")
        self._recogniser, self._decoder = cache(self._make_recogniser), cache(self._make_decoder)
        if self._connected:
            self._decoder(self._recipe.features.rate)  # so that a bad grammar is not blamed on each sound

    def recognize(self, sound: Sound) -> list[RecognisedWord]:
        result = self.transcribe(sound)
        if result.reason:
            self._job.reporter.warn(result.reason)
        return result.words

    def transcribe(self, sound: Sound, progress: Progress = silent) -> Transcription:
        """As `recognize`, but the reason for an empty string is returned, not warned of."""
        job = Job(self._job.options)  # its own, so that nothing of the sound is kept
        return self._decode(job, sound, progress) if self._connected else self._rank(job, sound, progress)

    def _rank(self, job: Job, sound: Sound, progress: Progress) -> Transcription:
        content = Content.ONE_WORD if self._single else Content.WORD_LIST
        recording = job.words(sound, content, self._recipe, progress)
        rate = min(job.analyser.audio(recording).rate, self._recipe.features.rate)
        words = []
        for word in (word for word in recording.words if word.automatic):
            recogniser = self._recogniser(rate)
            ranking = recogniser.rank(job.analyser.token(Take(recording, word), recogniser.recipe))
            label, distance = (ranking.best.label, ranking.best.distance) if ranking.best else (None, None)
            words.append(RecognisedWord(label, word.start, word.end, distance, ranking.sure))
        return Transcription(words)

    def _decode(self, job: Job, sound: Sound, progress: Progress) -> Transcription:
        audio, reason = job.analyser.audio(job.recording(sound)), ""
        with blaming(audio.path):
            decoder = self._decoder(min(audio.rate, self._recipe.features.rate))
            if self._spot is not None:
                words = decoder.spot(
                    audio.blocks(),
                    audio.rate,
                    self._spot,
                    progress=lambda done, _: progress(done, audio.frames),
                )
            else:
                samples = audio.read(0, audio.duration)
                decoding = decoder.decode(samples, audio.rate, transcript=self._transcript, progress=progress)
                words, reason = list(decoding.words), decoding.reason
        return Transcription([RecognisedWord(**asdict(word), sure=True) for word in words], reason)

    def _make_recogniser(self, rate: int) -> Recogniser:
        with self._job.reporter.progress("Making templates") as progress:
            return Recogniser(self._references, self._recipe.limited_to(rate), self._job.analyser, progress)

    def _make_decoder(self, rate: int) -> ConnectedRecogniser:
        takes = cut_takes(self._references, self._job.analyser)
        return ConnectedRecogniser(takes, self._recipe.limited_to(rate))


def recognize(
    sound: Sound,
    templates: Corpus,
    *,
    single: bool = False,
    connected: bool | str = False,
    grammar: AnyPath | None = None,
    transcript: str | None = None,
    spot: str | None = None,
    **options: Unpack[Options],
) -> list[RecognisedWord]:
    """Name each word spoken. The references are the words marked in `templates`, or else all named ones.

    `single` takes only the main word. `connected` decodes words that run together, and may name the
    decoder. Each of these implies it: `grammar`, a file that says which word may follow which;
    `transcript`, the words that are known to be spoken; `spot`, one word to find among any speech.
    """
    return Vocabulary(
        templates,
        single=single,
        connected=connected,
        grammar=grammar,
        transcript=transcript,
        spot=spot,
        **options,
    ).recognize(sound)
