"""Sequences to alignments."""
