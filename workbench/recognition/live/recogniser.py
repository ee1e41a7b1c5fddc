"""Recognising what is heard, with a project's vocabulary."""

from collections import deque
from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from workbench.errors import WordWarpError
from workbench.progress import Progress, silent
from workbench.project import Project, Span, Take
from workbench.recognition import Candidate, Ranking, Recogniser, vocabulary
from workbench.recognition.connected import ConnectedRecogniser, Example, WordStream
from workbench.recognition.connected.front_end import Samples
from workbench.recognition.live.buffer import StreamBuffer, Utterance
from workbench.stages.alignment import Comparison, compare
from workbench.stages.analyser import Analyser
from workbench.stages.token import Token

_DECODING_MARGIN = 0.1  # seconds of silence that the decoder may give to the first and last word


@dataclass(frozen=True, eq=False)
class Answer:
    """What was made of one word."""

    utterance: Utterance
    ranking: Ranking | None = None
    """Of the word by itself; None if there was nothing to compare it with."""
    comparison: Comparison | None = None
    """With `candidate`."""
    decoded: str = ""
    """The decoder's choice, if the word is part of a string."""

    @property
    def label(self) -> str:
        """Empty for "not sure"."""
        if self.decoded or self.ranking is None or self.ranking.best is None:
            return self.decoded
        return self.ranking.best.label if self.ranking.sure else ""

    @property
    def candidate(self) -> Candidate | None:
        """The decoder's choice, or else the nearest word."""
        return _candidate(self.ranking, self.decoded) if self.ranking else None


def recogniser_key(project: Project) -> Hashable:
    """All of a project that a `LiveRecogniser` depends on."""
    return project.recipe, tuple(map(_take_key, vocabulary(project)))


def _take_key(take: Take) -> Hashable:
    return take.word, take.recording.path, take.recording.channel, take.recording.raw


class LiveRecogniser:
    """Ranks and decodes sound of any sample rate. `prepare` does ahead what the first word would wait for."""

    def __init__(self, project: Project, analyser: Analyser) -> None:
        named = vocabulary(project)
        self.references = analyser.up_to_date(named, project.recipe.endpoints)
        if not self.references:
            raise WordWarpError(
                "The references' files cannot be read." if named else "There are no references yet."
            )
        self.words = tuple(dict.fromkeys(take.label for take in self.references))
        self._analyser = analyser
        self._made_from = project.recipe, [take.word.id for take in named]
        self._known = {(take.word.id, _take_key(take)) for take in (*named, *self.references)}
        self._recipe = analyser.common_recipe(self.references, project.recipe)
        self._recognisers: dict[int, Recogniser] = {}
        self._decoders: dict[int, ConnectedRecogniser] = {}

    def serves(self, project: Project) -> bool:
        """Whether the project differs at most by automatic edges that this has found for itself."""
        named = vocabulary(project)
        same = self._made_from == (project.recipe, [take.word.id for take in named])
        return same and all((take.word.id, _take_key(take)) in self._known for take in named)

    def prepare(self, rate: int, *, connected: bool = False, progress: Progress = silent) -> None:
        """Analyse the references for sound at `rate`, and compile the kernels by trying one of them."""
        take = self.references[0]
        recogniser = self._recogniser(rate, progress)
        samples, own_rate = self._analyser.clip(take), self._analyser.audio(take.recording).rate
        token, ranking = recogniser.rank_samples(samples, own_rate)
        _grid(token, ranking.candidates[0], recogniser)
        if connected:
            decoder = self.decoder(rate)
            decoder.decode(samples, own_rate)
            stream = decoder.stream(own_rate)
            stream.feed(samples)
            stream.flush()

    def answer(self, utterance: Utterance, decoded: str = "") -> Answer:
        recogniser = self._recogniser(utterance.rate)
        around = utterance.surroundings(recogniser.recipe.features.margin)
        token, ranking = recogniser.rank_samples(utterance.speech, utterance.rate, around)
        comparison = _grid(token, _candidate(ranking, decoded), recogniser)
        return Answer(utterance, ranking, comparison, decoded)

    def decode(self, utterance: Utterance) -> list[Answer]:
        """The words of one utterance, by the recipe's decoder."""
        buffer = StreamBuffer(utterance.rate, utterance.origin)
        buffer.append(utterance.samples)
        start, end = utterance.span
        string = buffer.cut(utterance.span, (start - _DECODING_MARGIN, end + _DECODING_MARGIN))
        decoding = self.decoder(string.rate).decode(string.samples, string.rate)
        if decoding.reason:
            raise WordWarpError(f"Nothing was decoded: {decoding.reason}.")
        spans = [(string.origin + word.start, string.origin + word.end) for word in decoding.words]
        return [
            self.answer(buffer.cut(span, span), word.label)
            for word, span in zip(decoding.words, spans, strict=True)
        ]

    def decoder(self, rate: int) -> ConnectedRecogniser:
        recipe = self._recipe.limited_to(rate)
        if recipe.features.rate not in self._decoders:
            self._decoders[recipe.features.rate] = ConnectedRecogniser(self._examples, recipe)
        return self._decoders[recipe.features.rate]

    def _recogniser(self, rate: int, progress: Progress = silent) -> Recogniser:
        recipe = self._recipe.limited_to(rate)
        if recipe.features.rate not in self._recognisers:
            made = Recogniser(self.references, recipe, self._analyser, progress)
            self._recognisers[recipe.features.rate] = made
        return self._recognisers[recipe.features.rate]

    @cached_property
    def _examples(self) -> list[Example]:
        analyser = self._analyser
        return [Example(t.label, analyser.clip(t), analyser.audio(t.recording).rate) for t in self.references]


class Transcriber:
    """Early-decision decoding of one stream. One thread may `push` while another calls `advance`."""

    def __init__(self, rate: int, start: float = 0.0) -> None:
        self._buffer = StreamBuffer(rate, start)
        self._waiting: deque[Samples] = deque()
        self._stream: tuple[LiveRecogniser, WordStream, float] | None = None

    def push(self, samples: Samples) -> None:
        self._waiting.append(samples)

    def advance(self, recogniser: LiveRecogniser | None, *, final: bool = False) -> list[Answer]:
        """The words that have become certain. Another recogniser than before begins a new string."""
        buffer, answers = self._buffer, []
        if self._stream is not None and self._stream[0] is not recogniser:
            answers += self._decode(None)
        if self._stream is None and recogniser is not None:
            self._stream = (recogniser, recogniser.decoder(buffer.rate).stream(buffer.rate), buffer.end)
        if blocks := [self._waiting.popleft() for _ in range(len(self._waiting))]:
            samples = np.nan_to_num(np.concatenate(blocks), posinf=1, neginf=-1)
            buffer.append(samples)
            answers += self._decode(samples)
        return answers + self._decode(None) if final else answers

    def _decode(self, samples: Samples | None) -> list[Answer]:
        """None ends the string."""
        if self._stream is None:
            return []
        recogniser, stream, origin = self._stream
        if samples is None:
            self._stream = None
        answers = []
        for word in stream.flush() if samples is None else stream.feed(samples):
            span: Span = (origin + word.start, origin + word.end)
            answers.append(recogniser.answer(self._buffer.cut(span, span), word.label))
        return answers


def _grid(test: Token, candidate: Candidate, recogniser: Recogniser) -> Comparison:
    comparison = compare(test, candidate.token, recogniser.recipe)
    comparison.legal  # noqa: B018 - computed now, on the caller's thread
    return comparison


def _candidate(ranking: Ranking, decoded: str) -> Candidate:
    return ranking.candidate(decoded) or ranking.candidates[0]
