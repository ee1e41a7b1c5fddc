"""Vowel marks carried between speakers, against Hillenbrand's own: `python -m benchmarks.carrying`.

The marked takes are drawn at random from the other speakers. The settings were chosen on every other speaker.
"""

import csv

import numpy as np

from benchmarks.corpora import corpus_folder
from workbench.annotation.carrying import MarkedTake, carry
from workbench.formats.labels import Interval
from workbench.project import open_paths
from workbench.recipe import preset
from workbench.stages.analyser import Analyser


def main() -> None:
    folder, analyser, recipe = corpus_folder("vowels"), Analyser(), preset("marks")
    rows = csv.DictReader(folder.with_suffix(".csv").read_text("utf-8").splitlines())
    vowels = {row["file"]: Interval(float(row["start"]), float(row["end"]), row["vowel"]) for row in rows}
    project, _ = analyser.detect_all(open_paths([folder])[0])
    takes = sorted(project.takes(), key=lambda take: take.label)
    marked = [MarkedTake(take, (vowels[take.recording.path.name],)) for take in takes]
    held_out = np.unique([take.speaker for take in takes], return_inverse=True)[1] % 2 == 1
    print("| Marked takes | Marks within 20 ms | Tuned on | Held out | Errors in the most doubted third |")
    print("|--:|--:|--:|--:|--:|")
    for count in (1, 5):
        random, right, doubts = np.random.default_rng(0), [], []
        for target in marked:
            others = [m for m in marked if m.take.label == target.take.label and m is not target]
            carried = carry(
                target.take,
                [others[n] for n in random.choice(len(others), count, replace=False)],
                recipe,
                analyser,
            )
            (found,) = carried.intervals
            right.append(np.abs([found.start, found.end] - target.marks) <= 0.02)
            doubts.append(carried.doubts[0])
        hits = np.array(right)
        wrong = hits[np.argsort(doubts)[::-1]].sum(axis=1) < 2
        shares = (
            hits.mean(),
            hits[~held_out].mean(),
            hits[held_out].mean(),
            wrong[: len(wrong) // 3].sum() / wrong.sum(),
        )
        print(f"| {count} | {' | '.join(f'{share:.1%}' for share in shares)} |", flush=True)


if __name__ == "__main__":
    main()
