"""Isolated words: choosing references, ranking a vocabulary, saying why, and counting errors."""
