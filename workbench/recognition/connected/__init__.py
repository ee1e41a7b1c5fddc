"""Connected words: a recording to a string of words, under the recipe's `connected` section."""

from workbench.recognition.connected.decoding import DecodedWord, Decoding
from workbench.recognition.connected.models import Example
from workbench.recognition.connected.recogniser import ConnectedRecogniser
from workbench.recognition.connected.stream import WordStream

__all__ = ["ConnectedRecogniser", "DecodedWord", "Decoding", "Example", "WordStream"]
