"""The stochastic form of dynamic programming (Silverman and Morgan 1990, sections 2 and 7).

`train_word_hmms` gives whole-word models whose `stack` and `costs` go to the decoders of `dtw.connected`.
"""

from dtw.hmm.outputs import CodebookOutputs, GaussianOutputs
from dtw.hmm.training import WordHmms, train_word_hmms
from dtw.hmm.trellis import StatePath, bigram_sentence, viterbi

__all__ = [
    "CodebookOutputs",
    "GaussianOutputs",
    "StatePath",
    "WordHmms",
    "bigram_sentence",
    "train_word_hmms",
    "viterbi",
]
