"""Davis and Mermelstein's (1980) comparison of representations."""

from workbench.experiments.catalogue.charts import by_category
from workbench.experiments.columns import PUBLISHED
from workbench.experiments.design import Experiment, Request
from workbench.experiments.results import Column, Condition
from workbench.recipe import Recipe

_NAMES = {"mfcc": "MFCC", "lfcc": "LFCC", "lpcc": "LPCC", "lpc": "LPC", "reflection": "RC"}

# (kind, coefficients, ms between frames): percent correct of speakers DZ and LL, open and closed.
_TABLE_I = {
    ("mfcc", 10, 6.4): ((96.5, 95.0), (99.4, 99.1)),
    ("mfcc", 10, 12.8): ((95.6, 93.8), (99.4, 97.9)),
    ("mfcc", 6, 6.4): ((96.5, 92.0), (99.4, 97.6)),
    ("mfcc", 6, 12.8): ((95.0, 90.2), (98.8, 97.6)),
    ("lfcc", 10, 6.4): ((94.7, 87.6), (99.1, 98.2)),
    ("lfcc", 10, 12.8): ((93.2, 84.9), (98.8, 97.3)),
    ("lpcc", 10, 6.4): ((92.6, 87.3), (99.1, 98.2)),
    ("lpcc", 10, 12.8): ((91.7, 86.4), (98.2, 96.7)),
    ("lpc", 10, 6.4): ((85.2, 84.3), (97.9, 95.2)),
    ("reflection", 10, 6.4): ((83.1, 77.5), (97.1, 97.0)),
    ("reflection", 10, 12.8): ((80.5, 74.6), (97.6, 96.2)),
}


def _representations(recipe: Recipe, request: Request) -> list[Condition]:
    return [
        Condition(
            {"Features": f"{count} {_NAMES[kind]}", "Hop": f"{hop} ms"},
            {
                "features.kind": kind,
                "features.distance": "residual" if kind == "lpc" else "euclidean",
                "features.coefficients": count,
                "features.order": 10,
                "features.hop": hop,
            },
            published={
                PUBLISHED: tuple(round(100 - rate, 1) for rate in rates[request.protocol == "closed"])
            },
        )
        for (kind, count, hop), rates in _TABLE_I.items()
    ]


REPRESENTATIONS = Experiment(
    "Representations",
    "Davis and Mermelstein's Table I: mel, linear and LPC cepstra, LPC and reflection coefficients, "
    "at two frame rates, with averaged templates.",
    "davis",
    _representations,
    lambda rows: [by_category(rows, "Error by representation", "Features", series="Hop")],
    (Column(PUBLISHED, "Their %*", "The error of their speakers DZ and LL, on another corpus.", ".1f"),),
    references=4,
    source="Davis and Mermelstein 1980, Table I, speakers DZ / LL: 52 monosyllables cut from sentences",
)
