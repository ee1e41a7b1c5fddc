"""Samples to numbers: frames, spectra, linear prediction, cepstra, pitch and distances.

Times are seconds, frequencies Hz, and sequences (frames, coefficients). Bad input raises `ValueError`.
Word endpoints are in `dsp.endpoints`, acoustic segmentation in `dsp.segmentation`. The supported names
are those in `__all__` here and in those two.
"""

from dsp.arrays import decibels
from dsp.distances import DISTANCES, Distance, get_distance, unit_length
from dsp.formants import FormantTrack, track_formants
from dsp.framing import FrameGrid, Frames, downsample
from dsp.pitch import PitchTrack, pitch_synchronous_grid, track_pitch
from dsp.prediction.model import AllPole, Formant, lpc
from dsp.prediction.recursions import to_predictor, to_reflection
from dsp.prediction.synthesis import synthesise
from dsp.spectral.cepstra import band_cepstrum, deltas, lifter, linear_cepstrum, mfcc
from dsp.spectral.filter_banks import FilterBank
from dsp.spectral.fourier import log_spectra, spectrogram
from dsp.spectral.homomorphic import Cepstrum, real_cepstrum, smooth_spectra

__all__ = [
    "DISTANCES",
    "AllPole",
    "Cepstrum",
    "Distance",
    "FilterBank",
    "Formant",
    "FormantTrack",
    "FrameGrid",
    "Frames",
    "PitchTrack",
    "band_cepstrum",
    "decibels",
    "deltas",
    "downsample",
    "get_distance",
    "lifter",
    "linear_cepstrum",
    "log_spectra",
    "lpc",
    "mfcc",
    "pitch_synchronous_grid",
    "real_cepstrum",
    "smooth_spectra",
    "spectrogram",
    "synthesise",
    "to_predictor",
    "to_reflection",
    "track_formants",
    "track_pitch",
    "unit_length",
]
