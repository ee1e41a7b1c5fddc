"""Lists of words, pasted or loaded, for naming the words of a recording in order."""

from workbench.formats.word_lists.columns import Item
from workbench.formats.word_lists.parsing import (
    ListText,
    load_list_text,
    parse_items,
    parse_word_list,
    read_items,
    read_word_list,
)

__all__ = [
    "Item",
    "ListText",
    "load_list_text",
    "parse_items",
    "parse_word_list",
    "read_items",
    "read_word_list",
]
