"""Placing the edges of words that have been found: a small network, and what is made of its scores."""
