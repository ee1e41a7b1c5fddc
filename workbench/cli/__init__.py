"""The command line."""

from workbench.cli.app import run
from workbench.cli.shared import Frontend

__all__ = ["Frontend", "run"]
