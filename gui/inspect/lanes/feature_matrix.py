"""The numbers that recognition compares: one column a frame, as the segments keep them."""

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from gui.inspect.lanes.lane import ANALYSIS, Lane
from gui.plots import badge, show_image
from gui.state import Session
from gui.theme import colours
from workbench.formats.audio import Audio
from workbench.recipe import find_option


class FeatureLane(Lane):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "Features", ANALYSIS)
        self._image = self.add_image()
        self._row = -1

    def draw(self, audio: Audio) -> None:
        take, features, segments = self.session.analysis()
        values, names = segments.values[segments.mapping], features.labels
        self.title = (find_option("features.kind").choices or {})[features.options.kind]
        # Frames need not be evenly spaced, nor the word unbroken, so the image samples them.
        times = np.linspace(*take.word.span, 2 * min(4 * len(values), 1000) + 1)[1::2]
        clip_times = (
            [take.word.clip_time(t) for t in times.tolist()]
            if take.word.exclusions
            else times - take.word.start
        )
        frames = np.searchsorted(features.edges[1:-1], clip_times, side="right")
        reach = max(float(np.percentile(np.abs(values), 98)), 1e-9)
        show_image(self._image, values[frames], take.word.span, (0, len(names)), (-reach, reach), "CET-D1")
        self.set_ranges(y=(0, len(names)))
        rows = sorted({round(share * (len(names) - 1)) for share in (0.12, 0.5, 0.88)})
        self.axis("left").setTicks([[(row + 0.5, names[row].removesuffix(" Hz")) for row in rows]])

    def hover(self, point: QPointF | None) -> None:
        self._row = -1 if point is None else int(self.y_at(point))
        super().hover(point)
        self.repaint_marks()

    def paint_over(self, painter: QPainter) -> None:
        take, features, segments = self.session.analysis()
        reading, time = "blue below zero, red above", self.timeline.focus
        if self._row in range(len(features.labels)) and take.word.start <= time <= take.word.end:
            frame = np.searchsorted(features.edges[1:-1], take.word.clip_time(time), side="right")
            reading = (
                f"{features.labels[self._row]} = {segments.values[segments.mapping[frame], self._row]:.3f}"
            )
        badge(painter, self.area.right() - 2, self.area.top() + 2, reading, colours().muted, anchor=(1, 0))
