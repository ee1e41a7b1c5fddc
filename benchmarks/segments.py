"""The preset `phones` against the phones of the field recordings: `python -m benchmarks.segments`.

The words' edges are the detector's. The settings were chosen on every other language, from the first.
"""

from collections import defaultdict

import wordwarp
from benchmarks.corpora import corpus_files
from dsp.segmentation import BoundaryScore, match_boundaries
from workbench.formats.labels.words import phone_tier


def main() -> None:
    scores: dict[str, BoundaryScore] = defaultdict(BoundaryScore)
    for path in corpus_files("fieldwords"):
        phones = phone_tier(wordwarp.labels(path.with_suffix(".TextGrid")))
        assert phones is not None
        marked = sorted({time for phone in phones.labelled for time in (phone.start, phone.end)})[1:-1]
        found = wordwarp.segment(path, preset="phones").files[0].boundaries
        scores[path.name.partition("-")[0]] += match_boundaries(found, marked).score
    languages = list(scores)
    print("| Languages | Marked boundaries | Precision | Recall | R-value |\n|---|--:|--:|--:|--:|")
    for name, chosen in (("All", languages), ("Tuned on", languages[::2]), ("Held out", languages[1::2])):
        total = sum((scores[language] for language in chosen), BoundaryScore())
        figures = " | ".join(f"{figure:.3f}" for figure in (total.precision, total.recall, total.r_value))
        print(f"| {name} ({len(chosen)}) | {total.marked:,} | {figures} |")


if __name__ == "__main__":
    main()
