"""The connected-word stage: a recording to a string of words, under the recipe's `connected` section."""

from workbench.stages.connected.decoding import DecodedWord, Decoding
from workbench.stages.connected.models import Example
from workbench.stages.connected.recogniser import ConnectedRecogniser
from workbench.stages.connected.stream import WordStream

__all__ = ["ConnectedRecogniser", "DecodedWord", "Decoding", "Example", "WordStream"]
