"""An open recording."""

import functools
import threading
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from workbench.formats.audio.identity import AudioChanged, stamp
from workbench.formats.audio.mixing import Mix, choose_mix
from workbench.formats.audio.pages import PageCache
from workbench.formats.audio.sequential import SequentialSource
from workbench.formats.audio.source import Frames, SampleType, Source
from workbench.formats.audio.summary import Envelope, Samples, Summary, extremes

_BLOCK = 1 << 18
_PAGE = 1 << 15
_WIDEST_READ = 1 << 20  # frames that `envelope` reads in full
_PROBE = 1024
_PROBES = 256
_FLAC_PROBES = 32  # a seek costs as much as decoding several blocks

_pages = PageCache(48 << 20)


class Audio:
    """A recording, read on demand as mono float32. Made by `open_audio`; safe to share between threads.

    Reading raises `FileError` if the file has gone, and `AudioChanged` if it was written to.
    """

    def __init__(
        self, path: Path, source: Source, channel: int | None, opened: tuple[int, int] | None
    ) -> None:
        self.path = path
        self.channel = channel
        self.stream = source.stream
        self.rate = source.stream.rate
        self.channels = source.stream.channels
        self.frames = source.stream.frames
        self.duration = self.frames / self.rate
        self._source = source
        self._opened = opened
        self._key = object()  # names this recording's pages without keeping it alive
        self._summary = Summary(self.frames) if self.frames > _WIDEST_READ else None
        self._summary_lock = threading.Lock()

    @property
    def description(self) -> str:
        """Such as "WAV 16-bit, 48 kHz, stereo"."""
        stream = self.stream
        codec = "" if stream.codec == stream.container.lower() else f" {stream.codec}"
        channels = {1: "mono", 2: "stereo"}.get(self.channels, f"{self.channels} channels")
        return f"{stream.container}{codec}, {self.rate / 1000:g} kHz, {channels}"

    @property
    def summarised(self) -> bool:
        """Whether `envelope` takes every sample into account at every zoom."""
        return self._summary is None or self._summary.covered == self.frames

    def is_ready(self, time: float) -> bool:
        """Whether reading up to `time` is quick; a long compressed file must first be decoded that far."""
        return self.frame_at(time) <= self._source.ready

    def frame_at(self, time: float) -> int:
        """The sample boundary nearest to `time`, within the recording."""
        return round(min(max(time, 0.0), self.duration) * self.rate)

    def read(self, start: float, end: float) -> Samples:
        """The samples between two times, clamped to the recording."""
        first, stop = self.frame_at(start), self.frame_at(end)
        if stop <= first:
            return np.empty(0, np.float32)
        if stop - first <= _WIDEST_READ:
            self.check_unchanged()
            return self._read_pages(first, stop)
        samples = np.empty(stop - first, np.float32)
        for index, block in enumerate(self._mono(_split(first, stop))):
            samples[index * _BLOCK : (index + 1) * _BLOCK] = block
        return samples

    def read_frames(self, first: int, stop: int, dtype: SampleType) -> Iterator[Frames]:
        """Blocks of (frames, channels) exactly as the file holds them, for copying."""
        self.check_unchanged()
        return self._source.read(_split(first, stop), dtype)

    def blocks(self) -> Iterator[Samples]:
        """The whole recording in order. After one pass, wide envelopes are no longer sampled."""
        for span in _split(0, self.frames):
            (block,) = self._mono([span])
            with self._summary_lock:
                if self._summary is not None and self._summary.covered == span[0]:
                    self._summary.add(block)
            yield block

    def envelope(self, start: float, end: float, columns: int) -> Envelope:
        """The lowest and highest sample in each of `columns` equal parts of a span; 0 outside the recording.

        Where the span is long and not yet summarised, the file is sampled.
        """
        lows, highs = np.zeros(columns, np.float32), np.zeros(columns, np.float32)
        if not columns or not end > start:
            return lows, highs
        edges = np.rint(np.linspace(start, end, columns + 1) * self.rate)
        ready = self._source.ready
        inside = np.flatnonzero((edges[:-1] < ready) & ((edges[1:] > 0) | (edges[:-1] == 0)))
        if len(inside):
            first, stop = inside[0], inside[-1] + 1
            frames = edges[first : stop + 1].clip(0, ready).astype(np.int64)
            lows[first:stop], highs[first:stop] = self._extremes(frames)
        return lows, highs

    def _extremes(self, edges: NDArray[np.int64]) -> Envelope:
        first, stop = int(edges[0]), int(max(edges[-1], edges[-2] + 1))
        summary = self._summary
        if summary is not None:
            wide = stop - first > _WIDEST_READ
            known = int(np.searchsorted(edges, summary.covered, side="right")) - 1
            if known == len(edges) - 1 and (wide or stop - first >= known * summary.finest):
                return summary.envelope(edges)
            if wide:
                lows, highs = self._sampled(edges)
                if known > 0:
                    lows[:known], highs[:known] = summary.envelope(edges[: known + 1])
                return lows, highs
        samples = self._read_pages(first, stop)
        return extremes(samples, samples, edges[:-1] - first)

    def _sampled(self, edges: NDArray[np.int64]) -> Envelope:
        # Probes lie on a grid of a power of two, so that a pan or zoom finds most of them in the cache.
        wanted = _FLAC_PROBES if self.stream.container == "FLAC" else _PROBES
        step = 1 << int((edges[-1] - edges[0]) // wanted).bit_length()
        first = int(edges[0]) // step
        starts = range(first * step, int(edges[-1]), step)
        probes = self._cached([(start, min(start + _PROBE, self.frames)) for start in starts])
        lengths = np.array([0, *map(len, probes[:-1])])
        joined = np.concatenate(probes)
        lows, highs = extremes(joined, joined, lengths.cumsum())
        return extremes(lows, highs, edges[:-1] // step - first)

    def _read_pages(self, first: int, stop: int) -> Samples:
        starts = range(first - first % _PAGE, stop, _PAGE)
        pages = self._cached([(start, min(start + _PAGE, self.frames)) for start in starts])
        return np.concatenate(
            [page[max(0, first - start) : stop - start] for start, page in zip(starts, pages, strict=True)]
        )

    def _cached(self, spans: list[tuple[int, int]]) -> list[Samples]:
        found = {span: page for span in spans if (page := _pages.get((self._key, span))) is not None}
        if missing := [span for span in spans if span not in found]:
            for span, page in zip(missing, self._mono(missing), strict=True):
                _pages.put((self._key, span), page)
                found[span] = page
        return [found[span] for span in spans]

    def _mono(self, spans: Iterable[tuple[int, int]]) -> Iterator[Samples]:
        self.check_unchanged()
        return map(self._mix, self._source.read(spans))

    @functools.cached_property
    def _mix(self) -> Mix:
        return choose_mix(self._source, self.channel, seeks=not isinstance(self._source, SequentialSource))

    def check_unchanged(self) -> None:
        if self._opened is not None and stamp(self.path) != self._opened:
            raise AudioChanged(self.path, "the file has changed since it was opened")


def _split(first: int, stop: int) -> list[tuple[int, int]]:
    return [(start, min(start + _BLOCK, stop)) for start in range(first, stop, _BLOCK)]
