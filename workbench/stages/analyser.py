"""The stages from audio to segments, run on a project's words and cached by their inputs."""

import time
from collections.abc import Generator, Hashable, Iterable, Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from dsp.endpoints import Contours, Detection
from dsp.endpoints.meter import LOWEST_RATE
from workbench.cache import Cache
from workbench.errors import FileError, blaming
from workbench.formats.audio import Audio, fingerprint, open_audio
from workbench.progress import Progress, silent
from workbench.project.model import Content, Project, Recording, Span, Take
from workbench.project.redetection import Findings, with_findings
from workbench.recipe import Recipe
from workbench.recipe.endpoints import EndpointOptions
from workbench.recipe.features import FeatureOptions
from workbench.stages.batches import for_each_file
from workbench.stages.endpoints import contour_key, detect, measure
from workbench.stages.features import Features, Surroundings, extract
from workbench.stages.findings_store import FindingsStore
from workbench.stages.segments import Segments, segment
from workbench.stages.token import Token
from workbench.stages.voice import Voice, analyse_voice, peak_amplitude

LONGEST_WORD = 60.0
"""Seconds. A longer stretch can be cut and exported, but is not analysed as a word."""

_LONGEST_TAKE = 5.0
"""Seconds. A numbered take up to this long is one word, whatever else is heard in it."""

_LEAST_WORD_SHARE = 0.4
"""Of the longest sound in a file. A shorter one beside it may be a breath or a click."""

_PIECE = 1 << 16
"""Samples between reports of progress, at each of which a job may rest for the window to paint."""

_WORTH_KEEPING = 1.0
"""Seconds. Findings that took longer than this are kept on disk."""

Found = list[tuple[Recording, Findings | FileError]]


class Analyser:
    """Safe to share between threads. Every error it raises is a `WordWarpError` that names the file."""

    def __init__(self) -> None:
        self._held: dict[Path, Audio] = {}
        # Contours are weighed in seconds of audio, features in frames, and tokens in numbers.
        self._audio: Cache[Audio] = Cache(20_000)
        self._contours: Cache[Contours] = Cache(5 * 3600, lambda contours: contours.duration + 1)
        self._detections: Cache[Detection] = Cache(1_000_000, lambda detection: len(detection.high) + 1000)
        self._features: Cache[Features] = Cache(20_000, lambda features: len(features.values))
        self._segments: Cache[Segments] = Cache(20_000, lambda segments: segments.frames)
        self._tokens: Cache[Token] = Cache(30_000_000, lambda token: token.values.size)
        self._voices: Cache[Voice] = Cache(1_000_000, lambda voice: len(voice.power))
        self._peaks: Cache[float] = Cache(20_000)

    def hold(self, audio: Audio) -> Recording:
        """A recording of sound that is in no file. Its path must differ from all others."""
        self._held[audio.path] = audio
        return Recording(audio.path, channel=audio.channel, fingerprint="in memory")

    def audio(self, recording: Recording) -> Audio:
        return self._held.get(recording.path) or self._audio.get(
            _source(recording),
            lambda: open_audio(recording.path, channel=recording.channel, raw=recording.raw),
        )

    def contours(
        self, recording: Recording, options: EndpointOptions, progress: Progress = silent
    ) -> Contours:
        def compute() -> Contours:
            audio = self.audio(recording)
            if audio.rate < LOWEST_RATE:
                cause = f"a rate of {audio.rate} Hz is too low for speech; it takes {LOWEST_RATE} Hz or more"
                raise FileError(recording.path, cause)
            with blaming(recording.path):
                return measure(_reported(audio, progress), audio.rate, options)

        return self._contours.get((_source(recording), contour_key(options)), compute)

    def ready_contours(self, recording: Recording, options: EndpointOptions) -> Contours | None:
        """The contours if they cost nothing now."""
        return self._contours.peek((_source(recording), contour_key(options)))

    def detection(self, recording: Recording, options: EndpointOptions) -> Detection:
        single = recording.content is Content.ONE_WORD
        with blaming(recording.path):
            return self._detections.get(
                (_source(recording), options, single),
                lambda: detect(self.contours(recording, options), options, single=single),
            )

    def ready_detection(self, recording: Recording, options: EndpointOptions) -> Detection | None:
        return self._detections.peek((_source(recording), options, recording.content is Content.ONE_WORD))

    def findings(
        self, recording: Recording, options: EndpointOptions, progress: Progress = silent
    ) -> Findings:
        self.contours(recording, options, progress)
        duration = self.audio(recording).duration
        if recording.content is Content.UNKNOWN:
            one = bool(recording.words) and self._is_one_word(recording, options)
            recording = replace(recording, content=Content.ONE_WORD if one else Content.WORD_LIST)
        spans = self.detection(recording, options).words
        return Findings(
            tuple(map(tuple, np.clip(np.round(spans, 6), 0, duration).tolist())),
            recording.content,
            duration,
            recording.fingerprint or fingerprint(recording.path),
            options,
        )

    def _is_one_word(self, recording: Recording, options: EndpointOptions) -> bool:
        """Of a file that is named for a word. By itself, "animals.wav" may as well be a short list."""
        short = self.audio(recording).duration <= _LONGEST_TAKE
        if short and (recording.take is not None or not recording.words[0].label):
            return True
        lengths = [end - start for start, end in self.detection(recording, options).words]
        if recording.take is None and recording.words[0].label:
            return sum(length > _LEAST_WORD_SHARE * max(lengths) for length in lengths) <= 1
        return len(lengths) <= 2

    def detected(self, recording: Recording, options: EndpointOptions) -> Recording:
        """The recording with its automatic edges up to date."""
        if recording.detected_with == options:
            return recording
        return with_findings(recording, self.findings(recording, options))

    def up_to_date(self, takes: Iterable[Take], options: EndpointOptions) -> list[Take]:
        """The takes with their automatic edges as `options` find them, less any that cannot be read."""
        takes = list(takes)
        recordings = {take.recording.id: take.recording for take in takes}
        stale = [recording for recording in recordings.values() if recording.detected_with != options]
        for batch in self.all_findings(stale, options) if stale else ():
            for recording, result in batch:
                if isinstance(result, FileError):
                    del recordings[recording.id]
                else:
                    recordings[recording.id] = with_findings(recording, result)
        fresh = []
        for recording, word in takes:
            with suppress(FileError):
                self.audio(recording)
                if (now := recordings.get(recording.id)) and (found := now.word(word.id)) is not None:
                    fresh.append(Take(now, found))
        return fresh

    def detect_all(self, project: Project, progress: Progress = silent) -> tuple[Project, list[FileError]]:
        """The project with all its words found, and the errors of the recordings left out of it."""
        options, recordings, errors = project.recipe.endpoints, [], []
        stale = [recording for recording in project.recordings if recording.detected_with != options]
        batches = self.all_findings(stale, options, progress)
        found = {id(recording): result for batch in batches for recording, result in batch}
        for recording in project.recordings:
            if isinstance(result := found.get(id(recording)), FileError):
                errors.append(result)
            elif result is not None:
                recordings.append(with_findings(recording, result))
            else:
                try:
                    self.audio(recording)
                    recordings.append(recording)
                except FileError as error:
                    errors.append(error)
        return replace(project, recordings=tuple(recordings)), errors

    def all_findings(
        self,
        recordings: Sequence[Recording],
        options: EndpointOptions,
        progress: Progress = silent,
        *,
        background: bool = False,
    ) -> Generator[Found]:
        """Batches as they come: first what is known from earlier, then the work of all processors."""
        store, unread, known = FindingsStore(options), [], Found()
        for recording in recordings:
            progress(0, 1)
            if recording.path in self._held or self.ready_contours(recording, options) is not None:
                try:
                    known.append((recording, self.findings(recording, options)))
                except FileError as error:
                    known.append((recording, error))
            else:
                unread.append((recording, store.key(recording)))
        stored = store.read([key for _, key in unread])
        yield known + [(recording, stored[key]) for recording, key in unread if key in stored]

        unread = [(recording, key) for recording, key in unread if key not in stored]
        items, paths = [], [recording.path for recording, _ in unread]
        for recording, _ in unread:
            progress(0, 1)
            items.append(_outline(recording))
        work, began, fresh = partial(_findings, options), time.monotonic(), list[tuple[bytes, Findings]]()
        try:
            with closing(for_each_file(work, items, paths, self, progress, background=background)) as batches:
                for batch in batches:
                    # One object for all is quicker to compare with than a helper's copies.
                    batch = [
                        (k, replace(f, options=options) if isinstance(f, Findings) else f) for k, f in batch
                    ]
                    fresh += [(key, f) for k, f in batch if (key := unread[k][1]) and isinstance(f, Findings)]
                    yield [(unread[k][0], result) for k, result in batch]
        finally:
            if fresh and time.monotonic() - began > _WORTH_KEEPING:
                store.write(fresh)

    def common_recipe(self, takes: Iterable[Take], recipe: Recipe) -> Recipe:
        """The recipe at a rate that all these takes have, so that their features compare."""
        return recipe.limited_to(
            min((self.audio(t.recording).rate for t in takes), default=recipe.features.rate)
        )

    def clip(self, take: Take) -> NDArray[np.float32]:
        """The word's samples at the recording's rate, without its exclusions."""
        if take.word.duration > LONGEST_WORD:
            cause = (
                f"a word of {take.word.duration:.0f} s is past the limit of {LONGEST_WORD:.0f} s: split it"
            )
            raise FileError(take.recording.path, cause)
        audio = self.audio(take.recording)
        return np.concatenate([audio.read(*span) for span in take.word.kept_spans()])

    def features(self, take: Take, options: FeatureOptions) -> Features:
        def compute() -> Features:
            samples, audio = self.clip(take), self.audio(take.recording)
            (start, end), margin = take.word.span, _margin(take, options)
            around = Surroundings(audio.read(start - margin, start), audio.read(end, end + margin))
            with blaming(take.recording.path):
                return extract(samples, audio.rate, options, around)

        rate = min(options.rate, self.audio(take.recording).rate)
        options = options if rate == options.rate else replace(options, rate=rate)
        return self._features.get((_clip(take, options), options), compute)

    def segments(self, take: Take, recipe: Recipe) -> Segments:
        def compute() -> Segments:
            times = take.word.boundaries
            by_hand = None if times is None else [take.word.clip_time(time) for time in times]
            return segment(self.features(take, recipe.features), recipe.segmentation, by_hand)

        return self._segments.get(_segmented(take, recipe), compute)

    def token(self, take: Take, recipe: Recipe) -> Token:
        return self._tokens.get(_segmented(take, recipe), lambda: self.segments(take, recipe).token)

    def voice(self, recording: Recording, span: Span) -> Voice:
        """`span` comes from `voice_span`."""

        def compute() -> Voice:
            audio = self.audio(recording)
            with blaming(recording.path):
                return analyse_voice(
                    audio, span, self._peaks.get(_source(recording), lambda: peak_amplitude(audio))
                )

        return self._voices.get((_source(recording), span), compute)

    def ready_voice(self, recording: Recording, span: Span) -> Voice | None:
        return self._voices.peek((_source(recording), span))


def _findings(
    options: EndpointOptions, analyser: Analyser, recording: Recording, progress: Progress
) -> Findings:
    return analyser.findings(recording, options, progress)


def _outline(recording: Recording) -> Recording:
    """Only what the findings depend on, since it is sent to another process."""
    path, words, content = recording.path, recording.words[:1], recording.content
    return Recording(path, words, content, take=recording.take, channel=recording.channel, raw=recording.raw)


def _source(recording: Recording) -> Hashable:
    return recording.path, recording.channel, recording.raw


def _margin(take: Take, options: FeatureOptions) -> float:
    """A word among others is heard alone: its neighbours stay out of it, and it matches its own clip."""
    return options.margin if len(take.recording.words) <= 1 else 0.0


def _clip(take: Take, options: FeatureOptions) -> Hashable:
    return _source(take.recording), take.word.span, take.word.exclusions, _margin(take, options)


def _segmented(take: Take, recipe: Recipe) -> Hashable:
    return _clip(take, recipe.features), take.word.boundaries, recipe.features, recipe.segmentation


def _reported(audio: Audio, progress: Progress) -> Iterator[NDArray[np.float32]]:
    done = 0
    for block in audio.blocks():
        for first in range(0, len(block), _PIECE):
            progress(done + first, audio.frames)
            yield block[first : first + _PIECE]
        done += len(block)
