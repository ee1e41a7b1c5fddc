"""The experiments by name, each with its paper's figures."""

from workbench.errors import WordWarpError
from workbench.experiments.catalogue import (
    brown,
    davis,
    detectors,
    ostrander,
    phones,
    russell,
    silverman,
    sweep,
)
from workbench.experiments.design import Experiment

EXPERIMENTS = {
    "distances": brown.DISTANCES,
    "compression": brown.COMPRESSION,
    "constraints": brown.CONSTRAINTS,
    "segmenters": brown.SEGMENTERS,
    "representations": davis.REPRESENTATIONS,
    "templates": ostrander.TEMPLATES,
    "validity": russell.VALIDITY,
    "decoders": silverman.DECODERS,
    "endpoints": detectors.ENDPOINTS,
    "phones": phones.PHONES,
    "sweep": sweep.SWEEP,
}


def find_experiment(name: str) -> Experiment:
    if name not in EXPERIMENTS:
        raise WordWarpError(f"there is no experiment {name!r}; choose from {', '.join(EXPERIMENTS)}")
    return EXPERIMENTS[name]
