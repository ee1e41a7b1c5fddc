"""Giving names to the words of a recording. A name takes the other columns of its list with it."""

import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain, repeat

from workbench.errors import WordWarpError
from workbench.formats.word_lists import Item
from workbench.project.model import Recording, Word

NO_NAME = Item("")


def item_of(word: Word) -> Item:
    return Item(word.label, word.columns)


def named(word: Word, item: Item) -> Word:
    """For a name that the user has not seen on this word: if it replaces another, the tick goes."""
    if word.label and word.label != item.name:
        word = _unchecked(word)
    return replace(word, label=item.name, columns=item.columns)


def rename(recording: Recording, word: Word, text: str, others: Iterable[Recording] = ()) -> Recording:
    """Take a typed name. It brings the columns that it has elsewhere; a new one keeps the word's."""
    name = unicodedata.normalize("NFC", text.strip())
    if name == word.label:
        return recording
    known = {item.columns for r in (recording, *others) for item in items_in(r) if item.name == name} - {()}
    if known:
        shared = set.intersection(*map(set, known))  # homonyms have different ids
        columns = tuple(cell for cell in min(known) if cell in shared)
    else:
        columns = word.columns if name else ()
    return recording.with_word(replace(word, label=name, columns=columns))


def name_as_previous(recording: Recording, word: Word) -> Recording:
    """For another take of the word before. Words without a name, such as coughs, are passed over."""
    earlier = recording.words[: recording.position(word.id)]
    previous = next((other for other in reversed(earlier) if other.label), None)
    if previous is None:
        raise WordWarpError("No word before this one has a name.")
    return recording.with_word(replace(word, label=previous.label, columns=previous.columns))


def name_words(recording: Recording, names: Sequence[Item | str], first: int = 0) -> Recording:
    """Name the words in order from position `first`, and keep the names that are left over."""
    items = [Item(name) if isinstance(name, str) else name for name in names]
    new = [named(word, item) for word, item in zip(recording.words[first:], items, strict=False)]
    words = (*recording.words[:first], *new, *recording.words[first + len(new) :])
    return with_spare_items(replace(recording, words=words), items[len(new) :])


def pass_name_on(recording: Recording, word: Word) -> Recording:
    """For a word that is not on the list: its name and all later ones move one word on."""
    if not word.label:
        raise WordWarpError("This word has no name to pass on.")
    return _shifted(recording, word, [NO_NAME, item_of(word), *_items_after(recording, word)])


def take_next_name(recording: Recording, word: Word) -> Recording:
    """For a name that was not spoken: it is dropped, and all later ones move one word back."""
    if not (items := _items_after(recording, word)):
        raise WordWarpError("There is no later name to take.")
    return _shifted(recording, word, items)


def items_in(recording: Recording, first: int = 0) -> list[Item]:
    """The names of the words from position `first`, and then those left over."""
    spare = map(Item, recording.spare_names, chain(recording.spare_columns, repeat(())))
    return [*(item_of(word) for word in recording.words[first:] if word.label), *spare]


def with_spare_items(recording: Recording, items: Iterable[Item]) -> Recording:
    spare = [item for item in items if item.name]
    columns = tuple(item.columns for item in spare)
    return replace(
        recording,
        spare_names=tuple(item.name for item in spare),
        spare_columns=columns if any(columns) else (),
    )


def _items_after(recording: Recording, word: Word) -> list[Item]:
    return items_in(recording, recording.position(word.id) + 1)


def _shifted(recording: Recording, word: Word, items: Sequence[Item]) -> Recording:
    """A later word without a name, among named ones, has been passed over on purpose and stays so."""
    words, here = list(recording.words), recording.position(word.id)
    last_named = max((k for k, other in enumerate(words) if other.label), default=here)
    places = [k for k in range(here, len(words)) if k == here or words[k].label or k > last_named]
    for place, item in zip(places, chain(items, repeat(NO_NAME)), strict=False):
        if item != item_of(words[place]):
            words[place] = named(_unchecked(words[place]), item)
    return with_spare_items(replace(recording, words=tuple(words)), items[len(places) :])


def _unchecked(word: Word) -> Word:
    """The edges were accepted whatever the name, so detection must still leave them alone."""
    return replace(word, checked=False, start_by_hand=True, end_by_hand=True) if word.checked else word
