"""Strings of words: decoding, forced alignment and spotting."""
