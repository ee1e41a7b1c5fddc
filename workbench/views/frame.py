"""Everything that the frame inspector shows of one frame."""

from dataclasses import dataclass, replace

import numpy as np

import dsp
from dsp.arrays import Floats
from workbench.stages.features import Features

# The cepstrum needs a few periods of even a low voice, which a recognition window does not hold.
_CEPSTRUM_WINDOW = 0.040
_LONGEST_QUEFRENCY = 0.020


@dataclass(frozen=True, eq=False)
class FrameView:
    """The spectra and the filter outputs are after pre-emphasis, and share one dB scale."""

    index: int
    start: float
    end: float
    """The window's extent, in seconds from the word's start."""

    frequencies: Floats
    """(bins,) in Hz."""
    fft: Floats
    lpc: Floats
    smoothed: Floats
    """(bins,) each: the Fourier spectrum, the all-pole model's, and the cepstrally smoothed one."""

    quefrencies: Floats
    """(points,) in seconds, without 0: the value there is only the level, and would dwarf the rest."""
    cepstrum: Floats
    peak_quefrency: float
    peak_height: float
    voicing_threshold: float
    """The height that the peak reaches in a voiced frame."""
    pitch: float | None
    """In Hz, from the cepstral peak; None if unvoiced."""

    bank_shapes: Floats
    """(bands, bins): each filter's response, from 0 to 1."""
    bank_centres: Floats
    """(bands,) in Hz."""
    bank_outputs: Floats
    """(bands,) in dB."""

    @property
    def voiced(self) -> bool:
        return self.pitch is not None


def frame_view(features: Features, time: float) -> FrameView:
    """The frame at `time` seconds from the word's start; the first or the last, for a time outside it."""
    rate, options, bank = features.rate, features.options, features.bank
    index = int(features.frames.grid.index_at(time))
    frame = features.frames.only([index])
    centre, length = float(frame.grid.centres[0]), frame.width / rate

    window = max(length, _CEPSTRUM_WINDOW)
    longer = dsp.FrameGrid.at([centre], window=window, size=len(frame.signal), rate=rate)
    cepstrum = dsp.real_cepstrum(replace(frame, grid=longer, taper="hamming"))
    shown = (cepstrum.quefrencies > 0) & (cepstrum.quefrencies <= _LONGEST_QUEFRENCY)
    pitch = float(cepstrum.pitch[0])

    # Twice the bins that the window needs, so that the curves look smooth.
    size = 4 * (dsp.log_spectra(frame).shape[1] - 1)
    frequencies = np.linspace(0, rate / 2, size // 2 + 1)
    spectrum = dsp.log_spectra(frame, size=size)
    model = dsp.lpc(frame, options.order, method=options.lpc_method)
    return FrameView(
        index=index,
        start=centre - length / 2,
        end=centre + length / 2,
        frequencies=frequencies,
        fft=spectrum[0],
        lpc=model.log_spectra(size)[0],
        smoothed=dsp.smooth_spectra(spectrum, rate, cutoffs=cepstrum.cutoffs)[0],
        quefrencies=cepstrum.quefrencies[shown],
        cepstrum=cepstrum.values[0, shown],
        peak_quefrency=float(cepstrum.periods[0]),
        peak_height=float(cepstrum.heights[0]),
        voicing_threshold=float(cepstrum.thresholds[0]),
        pitch=None if np.isnan(pitch) else pitch,
        bank_shapes=bank.shapes(frequencies),
        bank_centres=bank.centres,
        bank_outputs=dsp.decibels(bank.outputs(frame))[0],
    )
