"""The released name of `workbench.stages.analyser`."""

from workbench.stages.analyser import LONGEST_WORD, Analyser

__all__ = ["LONGEST_WORD", "Analyser"]
