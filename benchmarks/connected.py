"""The speed of the connected-word decoders: `python -m benchmarks.connected`.

Without the speech embedding, one-pass must run 200 times faster than real time with 100 templates, and its
time must grow linearly from 1 to 10 minutes. Times are CPU time on one thread, from samples to words. The
words are the digits under $WORDWARP_TEST_DATA. The other decoders, on the same templates, are its peers.
"""

import sys
import tracemalloc
from functools import partial

import numpy as np
from threadpoolctl import threadpool_limits

from benchmarks.connected_accuracy import load_corpus
from benchmarks.timing import cpu_timed
from workbench.experiments.strings import splice
from workbench.recipe.connected import DECODERS
from workbench.recipe.presets import preset
from workbench.recipe.recipe import Recipe
from workbench.recognition.connected import ConnectedRecogniser, Example

TEMPLATES = 100
LEAST_SPEED = 200
MOST_GROWTH = 12


def listen(recogniser: ConnectedRecogniser, speech: Example, seconds: int) -> None:
    stream, block = recogniser.stream(speech.rate), speech.rate // 10
    for start in range(0, seconds * speech.rate, block):
        stream.feed(speech.samples[start : start + block])


def main() -> int:
    takes = [take for speaker in load_corpus("digits", takes=4).values() for take in speaker]
    references = [take.cut for take in takes if take.number < 2][:TEMPLATES]
    spoken = splice([take.whole for take in takes if take.number >= 2])
    rate = spoken.rate
    speech = Example("", np.resize(spoken.samples, 600 * rate), rate)

    print(f"{len(references)} templates, 5 s of speech")
    print(f"{'decoder':16}{'distances':>12}{'DP steps':>14}{'× real time':>13}{'time / one-pass':>17}")
    times = {}
    for decoder in DECODERS:
        recogniser = ConnectedRecogniser(references, Recipe().with_values({"connected.decoder": decoder}))
        decode = partial(recogniser.decode, speech.samples[: 5 * rate], rate)
        decoding, times[decoder] = cpu_timed(decode, 4)
        counts = decoding.counts
        speed, ratio = 5 / times[decoder], times[decoder] / times["one-pass"]
        print(f"{decoder:16}{counts.distances:12,}{counts.steps:14,}{speed:13.0f}{ratio:17.1f}")

    recogniser = ConnectedRecogniser(references, Recipe())
    taken = {}
    for minutes in (1, 2, 5, 10):
        _, taken[minutes] = cpu_timed(
            partial(recogniser.decode, speech.samples[: 60 * minutes * rate], rate), 3
        )
        speed = 60 * minutes / taken[minutes]
        print(f"one-pass, {minutes:2} min: {taken[minutes]:.2f} s, {speed:.0f} × real time")
    growth = taken[10] / taken[1]
    print(f"10 min take {growth:.1f} times as long as 1 min")

    embedded = ConnectedRecogniser(references, preset("default"))
    _, minute = cpu_timed(partial(embedded.decode, speech.samples[: 60 * rate], rate), 3)
    print(f"with the embedding, 1 min: {60 / minute:.0f} × real time, {minute / taken[1]:.1f} times as long")
    print(
        f"with it, early decision: {60 / cpu_timed(partial(listen, embedded, speech, 60))[1]:.0f} × real time"
    )

    live = 60 / cpu_timed(partial(listen, recogniser, speech, 60))[1]
    print(f"early decision, fed 0.1 s at a time: {live:.0f} × real time")
    for minutes in (1, 3):
        tracemalloc.start()
        listen(recogniser, speech, 60 * minutes)
        print(f"early decision, {minutes} min: at most {tracemalloc.get_traced_memory()[1] / 1e6:.1f} MB")
        tracemalloc.stop()

    met = speed >= LEAST_SPEED and growth <= MOST_GROWTH
    print(f"{'met' if met else 'MISSED'}: at least {LEAST_SPEED} × real time, growth at most {MOST_GROWTH}")
    return 0 if met else 1


if __name__ == "__main__":
    with threadpool_limits(1):
        sys.exit(main())
