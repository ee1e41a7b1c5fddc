"""Finding words in a stretch of a project's recording: decoding, forced alignment and spotting."""

import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from dsp.arrays import Samples
from dtw.connected import Counts
from workbench.cache import Cache
from workbench.errors import WordWarpError
from workbench.progress import Progress, silent
from workbench.project import Project, Recording, Span, Take
from workbench.recipe import Recipe
from workbench.recipe.connected import DECODERS
from workbench.recognition.connected import ConnectedRecogniser, DecodedWord, Decoding, Example
from workbench.recognition.isolated.references import takes_by_speaker
from workbench.stages.analyser import Analyser

LONGEST_DECODED = 20 * 60.0
"""Seconds. Spotting reads a piece at a time, and has no limit."""

PUNCTUATION = ",.;?!"
"""What may be typed beside a word of a transcript."""

_LEAST_TAKES = 3  # of each word: one is too few to train an HMM, or to stand for a word in fluent speech
_PIECE = 5.0


@dataclass(frozen=True)
class Request:
    recording: Recording
    span: Span
    references: tuple[Take, ...]
    recipe: Recipe
    transcript: tuple[str, ...] | None = None
    """Align these words, rather than decode."""
    spot: str = ""
    """Find this word, rather than decode."""

    @property
    def key(self) -> object:
        """All that the result depends on; putting the words on the tier does not change it."""
        recipe, recording = self.recipe, self.recording
        sound = recording.id, recording.path, recording.channel, recording.raw, self.span
        return sound, _clips(self.references), recipe.features, recipe.connected, self.transcript, self.spot


@dataclass(frozen=True, eq=False)
class Found:
    request: Request
    words: tuple[DecodedWord, ...]
    """In seconds of the recording."""
    decoding: Decoding | None = None
    """None for spotting."""


@dataclass(frozen=True)
class Effort:
    """One row of Silverman and Morgan's Table V."""

    decoder: str
    counts: Counts
    seconds: float
    labels: tuple[str, ...]
    problem: str = ""


def string_references(project: Project, recording: Recording, span: Span, *, spot: str = "") -> list[Take]:
    """The marked words, or else the first takes; the speaker's own, if there are any; none inside `span`.

    A word to `spot` that is named only inside the span may serve all the same, to find its like.
    """

    def inside(take: Take) -> bool:
        return take.recording.id == recording.id and take.word.start < span[1] and take.word.end > span[0]

    named = [take for take in project.takes() if take.label]
    outside = [take for take in named if not inside(take)]
    own = [take for take in outside if recording.speaker and take.speaker == recording.speaker]
    chosen = first_takes(own or outside, project.recipe)
    marked = [take for take in outside if take.word.reference]
    if {take.label for take in chosen} < {take.label for take in marked}:
        # References learnt from strings leave each speaker with only a part of the vocabulary.
        chosen = marked
    if spot and all(take.label != spot for take in chosen):
        same = [take for take in outside if take.label == spot] or [t for t in named if t.label == spot]
        chosen += first_takes(same, project.recipe)
    return sorted(chosen, key=lambda take: take.label)


def first_takes(takes: Sequence[Take], recipe: Recipe) -> list[Take]:
    """Those that are marked as references, or else each speaker's first few of each word."""
    if marked := [take for take in takes if take.word.reference]:
        return marked
    count = max(recipe.recognition.references, _LEAST_TAKES)
    return [t for words in takes_by_speaker(takes).values() for same in words.values() for t in same[:count]]


def cut_takes(takes: Sequence[Take], analyser: Analyser, progress: Progress = silent) -> list[Example]:
    """Each take's samples, as the recogniser takes them."""
    cuts = []
    for take in takes:
        progress(0, 1)
        cuts.append(Example(take.label, analyser.clip(take), analyser.audio(take.recording).rate))
    return cuts


def parse_transcript(text: str, labels: Sequence[str]) -> tuple[str, ...]:
    """Typed words as labels, whatever their case; a label may be several words. The rest stay as typed."""
    known = {tuple(label.casefold().split()): label for label in labels}
    known |= {tuple(label.split()): label for label in labels}
    longest, typed, words = max(map(len, known), default=1), text.split(), []
    while typed:
        for count in range(min(longest, len(typed)), 0, -1):
            exact = tuple(typed[:count])
            label = known.get(exact) or known.get(tuple(word.casefold().strip(PUNCTUATION) for word in exact))
            if label or count == 1:
                words.append(label or typed[0])
                del typed[:count]
                break
    return tuple(words)


class StringFinder:
    """Keeps the last few recognisers, so that another selection trains nothing. Threads may share it."""

    def __init__(self, analyser: Analyser) -> None:
        self.analyser = analyser
        self._recognisers: Cache[ConnectedRecogniser] = Cache(len(DECODERS) + 1)

    def find(self, request: Request, progress: Progress) -> Found:
        recogniser, start = self._recogniser(request, progress), request.span[0]
        rate = self.analyser.audio(request.recording).rate
        if request.spot:
            spotted = recogniser.spot(self._pieces(request, progress), rate, request.spot)
            hits = (word.later(start) for word in spotted)
            return Found(request, tuple(hit for hit in hits if not _is_reference(hit, request)))
        samples = self._samples(request)
        decoding = recogniser.decode(samples, rate, transcript=request.transcript, progress=progress)
        return Found(request, tuple(word.later(start) for word in decoding.words), decoding)

    def effort(self, request: Request, decoder: str, progress: Progress) -> Effort:
        """What one decoder spends on the stretch, with no transcript. The time includes the features."""
        request = replace(request, recipe=request.recipe.with_values({"connected.decoder": decoder}))
        try:
            recogniser, samples = self._recogniser(request, progress), self._samples(request)
            rate = self.analyser.audio(request.recording).rate
            recogniser.decode(samples[: rate // 4], rate)  # any compiling is left out of the time
            started = time.perf_counter()
            decoding = recogniser.decode(samples, rate, progress=progress)
        except WordWarpError as error:
            return Effort(decoder, Counts(), 0.0, (), str(error))
        labels = tuple(word.label for word in decoding.words)
        return Effort(decoder, decoding.counts, time.perf_counter() - started, labels, decoding.reason)

    def _recogniser(self, request: Request, progress: Progress) -> ConnectedRecogniser:
        analyser = self.analyser
        takes = analyser.up_to_date(request.references, request.recipe.endpoints)
        recipe = request.recipe.limited_to(analyser.audio(request.recording).rate)

        def build() -> ConnectedRecogniser:
            return ConnectedRecogniser(cut_takes(takes, analyser, progress), recipe)

        if recipe.connected.grammar:  # the file may have been edited
            return build()
        return self._recognisers.get((_clips(takes), recipe.features, recipe.connected), build)

    def _samples(self, request: Request) -> Samples:
        if request.span[1] - request.span[0] > LONGEST_DECODED:
            raise WordWarpError(
                f"At most {LONGEST_DECODED / 60:.0f} minutes are decoded at once: select a part."
            )
        return self.analyser.audio(request.recording).read(*request.span)

    def _pieces(self, request: Request, progress: Progress) -> Iterator[Samples]:
        audio, (start, end) = self.analyser.audio(request.recording), request.span
        count = int((end - start) // _PIECE) + 1
        for number in range(count):
            progress(number, count)
            yield audio.read(start + number * _PIECE, min(start + (number + 1) * _PIECE, end))


def _clips(takes: Sequence[Take]) -> tuple[object, ...]:
    return tuple((t.word.id, t.label, t.word.span, t.word.exclusions, t.recording.channel) for t in takes)


def _is_reference(hit: DecodedWord, request: Request) -> bool:
    middle, here = (hit.start + hit.end) / 2, request.recording.id
    return any(t.recording.id == here and t.word.start <= middle <= t.word.end for t in request.references)
