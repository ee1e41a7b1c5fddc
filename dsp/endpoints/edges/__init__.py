"""Weighing the places near the edges of found words, naming the sounds there, and the risk of error."""
