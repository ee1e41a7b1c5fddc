"""The released name of `workbench.recognition.connected`."""

from workbench.recognition.connected import ConnectedRecogniser, DecodedWord, Decoding, Example, WordStream

__all__ = ["ConnectedRecogniser", "DecodedWord", "Decoding", "Example", "WordStream"]
