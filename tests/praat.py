"""Praat itself, through parselmouth, as the other editor of a TextGrid."""

from itertools import pairwise

import pytest

SAVES = ("Save as text file", "Save as short text file", "Save as binary file")


class Grid:
    """A TextGrid that is open in Praat. Tiers are given by name."""

    def __init__(self, path):
        parselmouth = pytest.importorskip("parselmouth", reason="needs Praat, from praat-parselmouth")
        self.path, self._call = path, parselmouth.praat.call
        self._grid = parselmouth.read(str(path))

    def __call__(self, command, *arguments):
        return self._call(self._grid, command, *arguments)

    @property
    def names(self):
        return [self("Get tier name", k) for k in range(1, self("Get number of tiers") + 1)]

    def number(self, tier):
        return self.names.index(tier) + 1

    def items(self, tier):
        """(start, end, text) of each interval, blank or not, or of each point."""
        k = self.number(tier)
        if self("Is interval tier", k):
            count, asks = "intervals", ("start time of interval", "end time of interval", "label of interval")
        else:
            count, asks = "points", ("time of point", "time of point", "label of point")
        places = range(1, self(f"Get number of {count}", k) + 1)
        return [tuple(self(f"Get {what}", k, place) for what in asks) for place in places]

    def labelled(self, tier):
        return [item for item in self.items(tier) if item[2]]

    def put(self, tier, start, end, text):
        """Make one interval of this stretch, and give it the text."""
        k = self.number(tier)
        edges = {time for item in self.items(tier) for time in item[:2]}
        for time in {start, end} - edges:
            self("Insert boundary", k, time)
        for time in edges:
            if start < time < end:
                self("Remove boundary at time", k, time)
        self("Set interval text", k, self("Get interval at time", k, (start + end) / 2), text)

    def remove(self, tier, start, end):
        """Blank the interval, and remove those of its boundaries that are left between blanks."""
        self.put(tier, start, end, "")
        items = self.items(tier)
        for left, right in pairwise(items):
            if left[1] in (start, end) and not left[2] and not right[2]:
                self("Remove boundary at time", self.number(tier), left[1])

    def save(self, how=SAVES[0]):
        self(how, str(self.path))
