"""What the command line needs of Qt. Nothing of Qt is imported until it is asked for."""

from collections.abc import Sequence
from pathlib import Path

from gui.system import require_qt
from workbench.cli.shared import RecipeChoice
from workbench.project import Project


class QtFrontend:
    def open_window(self, paths: Sequence[Path], choice: RecipeChoice, pattern: str | None) -> int:
        require_qt(display=True)
        from gui.app import run_window

        return run_window(paths, choice, pattern)

    def draw_alignment(self, pair: Project, figure: Path) -> None:
        require_qt(display=False)
        from gui.compare.figure import save_alignment_figure

        save_alignment_figure(pair, figure)
