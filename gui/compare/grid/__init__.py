"""The grid of one test against one reference, with the words along its axes."""
