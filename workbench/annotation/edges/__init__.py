"""Looking at a word's edges: their other places, the sounds left out, other takes, and doubt."""
