"""Measurements on a corpus."""
