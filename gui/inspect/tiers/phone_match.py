"""The segmenter's hits, misses and extras, drawn on the tier of phones."""

from PySide6.QtGui import QPainter

from dsp.segmentation.scoring import BoundaryMatch, match_boundaries
from gui.plots import Plot, line, pen, polygon
from gui.state import Session
from gui.theme import colours
from workbench.annotation.phones import phone_boundaries
from workbench.project import Word

KEY = "◆ a segment boundary lies within 20 ms; ◇ none does; × an extra segment boundary."

_SIZE = 4.0  # pixels from a mark's middle to its edge


def current_match(session: Session) -> BoundaryMatch | None:
    """Of the current word, in seconds of the cut-out word; None if it has no phones."""
    take, _, segments = session.analysis()
    marked = phone_boundaries(take)
    return None if marked is None else match_boundaries(segments.times.tolist(), marked)


def paint_match(painter: QPainter, lane: Plot, match: BoundaryMatch, word: Word) -> None:
    theme, y = colours(), lane.area.bottom() - _SIZE - 1

    def diamond(time: float, fill: str, outline: str) -> None:
        x = lane.px(word.recording_time(time))
        polygon(painter, [(x - _SIZE, y), (x, y - _SIZE), (x + _SIZE, y), (x, y + _SIZE)], fill, outline)

    for _, marked in match.hits:
        diamond(marked, theme.good, theme.good)
    for marked in match.misses:
        diamond(marked, theme.paper, theme.bad)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for found in match.extras:
        x = lane.px(word.recording_time(found))
        for slope in (-3, 3):
            line(painter, (x - 3, y - slope), (x + 3, y + slope), pen(theme.bad, 1.5))
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
