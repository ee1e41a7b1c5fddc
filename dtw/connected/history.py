"""The words behind a partial path, as a tree whose dead branches are freed as soon as they die."""

from dtw.connected.result import Word


class History:
    """A word and those before it. `History()` is the root, which has none."""

    __slots__ = ("before", "count", "word")

    def __init__(self, word: Word | None = None, before: "History | None" = None) -> None:
        self.word, self.before = word, before
        self.count: int = before.count + 1 if before else 0

    def words(self) -> tuple[Word, ...]:
        words = []
        link: History | None = self
        while link and link.word:
            words.append(link.word)
            link = link.before
        return tuple(reversed(words))

    def first(self, count: int) -> "History":
        """The history of its first `count` words."""
        link = self
        while link.count > count and link.before:
            link = link.before
        return link

    def until(self, frame: float) -> "History":
        """The history of the words that had ended by `frame`."""
        link = self
        while link.word and link.before and link.word.end > frame:
            link = link.before
        return link

    def shared_with(self, other: "History") -> "History":
        mine, theirs = self.first(other.count), other.first(self.count)
        while mine is not theirs and mine.before and theirs.before:
            mine, theirs = mine.before, theirs.before
        return mine

    def make_root(self) -> None:
        self.word = self.before = None
