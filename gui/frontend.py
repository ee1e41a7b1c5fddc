"""What the command line needs of Qt. Nothing of Qt is imported until it is asked for."""

import gc
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from gui.system import require_qt
from workbench.formats.guesses import ImportChoices
from workbench.project import Project
from workbench.recipe.choice import RecipeChoice

if TYPE_CHECKING:
    from workbench.experiments.results import Result


class QtFrontend:
    def open_window(self, paths: Sequence[Path], choice: RecipeChoice, importing: ImportChoices) -> int:
        require_qt(display=True)
        gc.disable()  # imports make little garbage, and the window collects its own
        from gui.app import run_window

        return run_window(paths, choice, importing)

    def draw_alignment(self, pair: Project, figure: Path) -> None:
        require_qt(display=False)
        from gui.compare.figure import save_alignment_figure

        save_alignment_figure(pair, figure)

    def draw_experiment(self, result: "Result", folder: Path, suffixes: Sequence[str]) -> None:
        require_qt(display=False)
        from gui.experiments.figure import save_result_figures

        save_result_figures(result, folder, suffixes)
