"""The rows of labels under the lanes: the words, the other tiers, and the segments."""
