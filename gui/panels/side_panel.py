"""The panel at the right: segmentation, the best matches, and the recipe."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QScrollArea, QWidget

from gui.context import Context
from gui.panels.recipe_form import RecipeForm
from gui.panels.segmentation import SegmentationPanel
from gui.plots.ranking import RankingPlot
from gui.widgets import column, label, rule
from gui.workspace import Workspace


class SidePanel(QScrollArea):
    def __init__(self, context: Context) -> None:
        super().__init__(widgetResizable=True)
        self.segmentation = SegmentationPanel(context)
        self.ranking = RankingPlot(context.session, context.matching)
        self.ranking.setFixedHeight(4 * self.ranking.row_height)
        self.form = RecipeForm(context.session)
        self._matches = QWidget()
        self._matches.setLayout(
            column(
                rule(), column(label("Best matches", "heading"), self.ranking, margin=8, spacing=4), spacing=0
            )
        )
        content = QWidget()
        content.setLayout(column(self.segmentation, self._matches, self.form, None, spacing=0))
        self.setWidget(content)
        self.setAccessibleName("Recipe")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumWidth(max(280, 20 * self.fontMetrics().averageCharWidth()))

    def suit(self, workspace: Workspace) -> None:
        self.setVisible(workspace.shows_recipe)
        self.segmentation.setVisible(workspace.shows_segmentation)
        self._matches.setVisible(workspace.shows_matches)
        self.form.feature(workspace.sections)
