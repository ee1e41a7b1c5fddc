"""How fast the window follows a drag of the segmentation threshold on a real word.

python -m benchmarks.threshold_drag
"""

from PySide6.QtCore import QPointF

from benchmarks.corpora import corpus_folder
from benchmarks.window_driver import drag_times, open_window, report, settle
from workbench.recipe import preset


def main() -> None:

    with open_window() as window:
        window.files.open([corpus_folder("digits")])
        settle(window)
        take = [take for take in window.session.project.takes() if take.label == "seven"][5]
        window.session.select(take.recording.id, take.word.id)
        for name in ("default", "brown"):
            window.session.set_recipe("Preset", preset(name).with_values({"segmentation.threshold": 1}))
            settle(window)
            lane = window.inspect.contour
            start = QPointF(lane.area.center().x(), lane.py(1))
            report(
                f"Threshold drag, preset {name}",
                drag_times(lane, start, QPointF(0, lane.py(6) - start.y())),
                16,
            )


if __name__ == "__main__":
    main()
