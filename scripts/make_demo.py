"""Synthesise the demo recordings with espeak-ng and flite: `python scripts/make_demo.py`."""

import io
import subprocess
import tempfile
import zlib
from itertools import product
from pathlib import Path

import numpy as np
import soundfile
import soxr
from numpy.typing import NDArray

RESOURCES = Path(__file__).resolve().parent.parent / "resources"
RATE = 16000
NOISE_DB = -60

# Brown (1982), Table 5.1.
VOCABULARY = (
    *("A", "B", "add", "cosine", "degrees", "delete", "divide", "eight", "equals", "exponent"),
    *("five", "four", "inverse", "minus", "multiply", "nine", "one", "plus", "radians", "recall"),
    *("reciprocal", "seven", "sine", "six", "store", "subtract", "tangent", "three", "two", "zero"),
)
# Where espeak-ng might say the article, or stresses another syllable than the calculator's word has.
PHONEMES = {
    "A": "'eI",
    "exponent": "'EkspoUn@nt",
    "inverse": "'Inv3:s",
    "multiply": "m'VltIpl,aI",
    "recall": "rI#k'O:l",
}
TAKES = ((150, 45), (125, 35), (180, 58))  # words a minute, pitch from 0 to 99
FLITE_VOICES = ("slt", "rms", "awb", "kal16")
# How much every duration is stretched, and the noise in dB. A noisy take loses its faint consonants, as
# many real ones do. Each counts as a speaker of its own, so that no experiment tests one against the other.
FLITE_TAKES = {"": (1.15, NOISE_DB), "-noisy": (0.9, -38)}
FLITE_SPELLINGS = {"cosine": "co-sign"}
STRING_VOICE = (160, 48)
WORD_LIST = ("recall", "seven", "multiply", "six", "equals", "store", "cosine", "zero")
FLUENT = (("three", "four", "add"), ("nine", "divide", "two", "equals"))

WORDS_NOTE = """\
Synthetic speech, made with espeak-ng by scripts/make_demo.py. No person was recorded.

The 30-word calculator vocabulary of Brown (1982, Table 5.1), in three takes that differ in rate
and pitch, with silence around each word and a little noise. Files are word_synthetic_take.flac.
Scores on these files say nothing about accuracy on real speech.
"""
VOICES_NOTE = """\
Synthetic speech, made with flite by scripts/make_demo.py. Nobody spoke these words.

The demo's vocabulary in flite's voices slt, rms, awb and kal16 (Carnegie Mellon University), so that
Live has several voices to compare a stranger's with. Each says every word slowly and clean, in
word_synthetic-voice_0.flac, and quickly in noise, in word_synthetic-voice-noisy_0.flac.
"""
STRINGS_NOTE = """\
Synthetic speech, made with espeak-ng by scripts/make_demo.py. No person was recorded.

Words of the demo vocabulary in the same voice; each name is the transcript. The longest is a
word list with pauses, and the others are spoken fluently.
"""

Samples = NDArray[np.float64]


def speak(words: tuple[str, ...], speed: int, pitch: int) -> Samples:
    text = " ".join(f"[[{PHONEMES[word]}]]" if word in PHONEMES else word for word in words)
    command = ["espeak-ng", "-v", "en-us", "-s", str(speed), "-p", str(pitch), "--stdout", text]
    samples, rate = soundfile.read(
        io.BytesIO(subprocess.run(command, capture_output=True, check=True).stdout)
    )
    speech: Samples = soxr.resample(np.trim_zeros(samples), rate, RATE)
    return speech


def speak_with_flite(word: str, voice: str, stretch: float) -> Samples:
    text = FLITE_SPELLINGS.get(word, word)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "word.wav"
        options = ["-voice", voice, "--setf", f"duration_stretch={stretch}"]
        subprocess.run(["flite", *options, "-t", text, "-o", str(path)], check=True)
        samples, rate = soundfile.read(path)
    loud = np.flatnonzero(np.abs(samples) > np.abs(samples).max() / 200)
    speech: Samples = soxr.resample(samples[loud[0] : loud[-1] + 1], rate, RATE)
    return speech


def record(path: Path, utterances: list[Samples], noise_db: float = NOISE_DB) -> None:
    """Write the utterances with pauses around them and noise that depends only on the file's name."""
    random = np.random.default_rng(zlib.crc32(path.name.encode()))
    pieces = [np.zeros(round(random.uniform(0.2, 0.3) * RATE))]
    for speech in utterances:
        pause = random.uniform(0.5, 0.7) if len(utterances) > 1 else random.uniform(0.2, 0.3)
        pieces += [speech * random.uniform(0.45, 0.65) / np.abs(speech).max(), np.zeros(round(pause * RATE))]
    samples = np.concatenate(pieces)
    soundfile.write(path, samples + random.normal(0, 10 ** (noise_db / 20), len(samples)), RATE, "PCM_16")


def main() -> None:
    words, strings = RESOURCES / "demo", RESOURCES / "demo_strings"
    voices = words / "voices"
    for folder, note in ((words, WORDS_NOTE), (strings, STRINGS_NOTE), (voices, VOICES_NOTE)):
        folder.mkdir(exist_ok=True)
        (folder / "README.txt").write_text(note, encoding="utf-8")
    for word in VOCABULARY:
        for take, voice in enumerate(TAKES):
            record(words / f"{word}_synthetic_{take}.flac", [speak((word,), *voice)])
        for name, (suffix, (stretch, noise_db)) in product(FLITE_VOICES, FLITE_TAKES.items()):
            path = voices / f"{word}_synthetic-{name}{suffix}_0.flac"
            record(path, [speak_with_flite(word, name, stretch)], noise_db)
    record(strings / f"{'-'.join(WORD_LIST)}.flac", [speak((word,), *STRING_VOICE) for word in WORD_LIST])
    for string in FLUENT:
        record(strings / f"{'-'.join(string)}.flac", [speak(string, *STRING_VOICE)])


if __name__ == "__main__":
    main()
