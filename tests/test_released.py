"""What a release has shown to programs keeps working. `released.txt` is that list, and only ever grows.

A line is `module name`, `module Class.member` or `wordwarp-command --flag`, then any parameters in order:
`*` marks the start of those that are keyword-only, and `=` one with a default.
"""

import dataclasses
import inspect
from functools import reduce
from importlib import import_module
from pathlib import Path

import pytest

from workbench.recipe import all_options

LINES = [line.split() for line in Path(__file__).with_name("released.txt").read_text("utf-8").splitlines()]


def member(owner, name):
    if dataclasses.is_dataclass(owner) and name in owner.__dataclass_fields__:
        return None
    return getattr(owner, name)


def check_calls(function, parameters):
    """The longest and the shortest released call, by position and by name."""
    signature, named = inspect.signature(function), [p.rstrip("=") for p in parameters if p != "*"]
    count = parameters.index("*") if "*" in parameters else len(parameters)
    by_position = signature.bind(*named[:count], **{name: name for name in named[count:]})
    assert by_position.arguments == {name: name for name in named}
    signature.bind(**{p: p for p in parameters if p != "*" and not p.endswith("=")})


@pytest.mark.parametrize("module", sorted({line[0] for line in LINES if "-" not in line[0]}))
def test_released_names_import_and_take_their_arguments(module):
    if module.startswith("gui"):
        pytest.importorskip("PySide6.QtWidgets", exc_type=ImportError)
    for _, name, *parameters in (line for line in LINES if line[0] == module):
        found = reduce(member, name.split("."), import_module(module))
        if parameters:
            check_calls(found, parameters)


def test_released_flags_and_options_exist():
    for owner, *names in (line for line in LINES if "-" in line[0]):
        command = owner.removeprefix("wordwarp-")
        if command == "set":
            key, *choices = names
            assert set(choices) <= set(all_options()[key].choices or ())
        else:
            parameters = getattr(import_module(f"workbench.cli.commands.{command}"), command).params
            assert set(names) <= {flag for parameter in parameters for flag in parameter.opts}, command
