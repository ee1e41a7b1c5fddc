"""Expanding `*`, `?` and `~` in a command's paths, which Windows' shells leave to the program."""

import glob
import os
from collections.abc import Sequence

import click


def expand_paths(command: click.Command, arguments: Sequence[str]) -> list[str]:
    """`arguments` with each wildcard replaced by its matches. One without a match stays, to be reported."""
    takes_text = {
        name
        for option in command.params
        if isinstance(option, click.Option) and _needs_text(option)
        for name in option.opts
    }
    expanded = []
    for before, argument in zip(["", *arguments], arguments, strict=False):
        literal = before in takes_text or argument.startswith("-") or os.path.lexists(argument)
        expanded += [argument] if literal else _matches(argument)
    return expanded


def _needs_text(option: click.Option) -> bool:
    """Whether the argument after it is sure to be its value, and no path."""
    value_is_optional = option.is_flag or isinstance(option.flag_value, str)
    return not value_is_optional and not isinstance(option.type, click.Path)


def _matches(argument: str) -> list[str]:
    path = os.path.expanduser(argument)  # noqa: PTH111 - pathlib would raise on an unknown user
    # Brackets are common in names, and no wildcard on Windows.
    return sorted(glob.glob(path.replace("[", "[[]"), recursive=True)) or [path]  # noqa: PTH207
