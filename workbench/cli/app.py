"""The `wordwarp` command: its subcommands, and the window for anything else."""

import difflib
import errno
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

import click

from workbench import __version__
from workbench.cli.shared import Frontend, complain
from workbench.cli.wildcards import expand_paths
from workbench.errors import FileError, WordWarpError

# Each is imported only when it is run, so that the window starts without them.
_COMMANDS = (
    "info",
    "endpoints",
    "segment",
    "align",
    "recognize",
    "learn",
    "evaluate",
    "experiment",
    "trellis",
    "labels",
    "clips",
    "carry",
    "measure",
    "options",
)
_WINDOW = "window"


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return [*_COMMANDS, _WINDOW]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command:
        command: click.Command = getattr(import_module(f"workbench.cli.commands.{cmd_name}"), cmd_name)
        return command

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        name, command, arguments = super().resolve_command(ctx, args)
        return name, command, expand_paths(command, arguments) if command else arguments


@click.group(
    cls=_Commands,
    subcommand_metavar="[PATH]... | COMMAND [ARGS]...",
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, prog_name="wordwarp", message="%(prog)s %(version)s")
def _wordwarp() -> None:
    """Inspect segmentation, correct word endpoints and demonstrate recognition.

    With recordings, a folder or a project, opens the window on them; with nothing, on the last
    project or the demo.

    \b
    Examples:
      wordwarp my_words/
      wordwarp recognize unknown.wav --templates my_words/
      wordwarp evaluate my_words/ --preset brown
    """


def run(arguments: Sequence[str], frontend: Frontend) -> int:
    """Carry out a command line and return its exit status."""
    _prepare_output()
    try:
        status = _wordwarp.main(_with_command(arguments), "wordwarp", standalone_mode=False, obj=frontend)
    except WordWarpError as error:
        complain(error)
        return 2
    except click.ClickException as error:
        complain(error.format_message())
        return 2
    except click.Abort:
        return 130
    except OSError as error:
        # Files report their own errors, which leaves standard output. Windows calls a closed pipe invalid.
        closed = error.errno == errno.EPIPE or (error.errno == errno.EINVAL and sys.platform == "win32")
        if not (closed and not error.filename) and error.errno not in (errno.ENOSPC, errno.EFBIG):
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if closed:
            return 1  # as click does elsewhere
        complain(FileError("standard output", error))
        return 2
    return int(status or 0)


def _prepare_output() -> None:
    # Windows writes to a file or a pipe in a code page that has no IPA.
    encoding = "utf-8" if sys.platform == "win32" and not os.environ.get("PYTHONIOENCODING") else None
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=encoding, errors="backslashreplace")


def _with_command(arguments: Sequence[str]) -> list[str]:
    first = arguments[0] if arguments else ""
    if first in (*_COMMANDS, _WINDOW, "-h", "--help", "--version"):
        return list(arguments)
    if first == "help" and not Path(first).exists():
        return [*(name for name in arguments[1:2] if name in _COMMANDS), "--help"]
    near = difflib.get_close_matches(first, _COMMANDS, n=1, cutoff=0.75)
    if near and not Path(first).exists():
        raise WordWarpError(f"{first}: no such file or command; did you mean {near[0]}?")
    return [_WINDOW, *arguments]
