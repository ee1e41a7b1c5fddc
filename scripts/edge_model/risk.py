"""Print the weights of dsp/endpoints/edges/risk.py: `python -m scripts.edge_model.risk`.

They are fitted on the telephone calls that the network was not. Each sign counts alike for its spread,
which carries over to other recordings better than weights that are fitted one by one.
"""

import numpy as np
import soundfile
from scipy.optimize import minimize

from benchmarks.marked_words import telephone_words
from workbench.annotation.edges.evidence import Evidence
from workbench.project import Word
from workbench.project.model import SIDES
from workbench.recipe import preset
from workbench.stages.endpoints import detect, measure


def main() -> None:
    options, rows, wrong = preset("default").endpoints, [], []
    for marked in (word for word in telephone_words() if word.held_out):
        samples, rate = soundfile.read(marked.path, dtype="float32")
        contours = measure([samples], rate, options)
        evidence = Evidence(contours, detect(contours, options, single=True), options)
        for span in evidence.detection.words:
            rows += [evidence.signs(evidence.weighed([Word(*span)], side), side)[0] for side in SIDES]
            wrong += [abs(found - true) > 0.05 for found, true in zip(span, marked.span, strict=True)]
    signs = np.array(rows)
    weights = 1 / signs.std(axis=0)
    total, direction = signs @ weights, np.where(wrong, -1, 1)
    scale, bias = minimize(lambda x: np.logaddexp(0, direction * (x[0] * total + x[1])).sum(), [0, 0]).x
    print(f"_WEIGHTS = np.array({(scale * weights).round(2).tolist()})\n_BIAS = {bias:.2f}")


if __name__ == "__main__":
    main()
