"""Sound as it arrives: cutting it into words, recognising them, and keeping them as references."""
