"""Make the manual's screenshots and animation from the demo: `python -m scripts.make_pictures`."""

from fractions import Fraction
from pathlib import Path

import av
import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QWidget

import resources
from benchmarks.window_driver import holding, open_window, settle, wait_until
from gui.audio import FilePlayback
from gui.dialogs.name_words import NameWordsDialog, NamingSetup
from gui.experiments.workspace import ExperimentsWorkspace
from gui.live.workspace import LiveWorkspace
from gui.measurements.window import MeasurementsWindow
from gui.plots import polygon
from gui.state.purpose import DEMONSTRATING, MARKING, TEACHING
from gui.takes.window import TakesWindow
from gui.window import MainWindow
from workbench.annotation.exporting import segment_tier
from workbench.formats.audio import open_audio
from workbench.project.tier_edits import add_tier
from workbench.recipe import preset

IMAGES = Path(__file__).resolve().parent.parent / "docs" / "images"
(WORD_LIST,) = resources.DEMO_STRINGS.glob("recall-*.flac")
FRAMES, RATE, WIDTH = 40, 8, 1000


def with_pointer(window: MainWindow, at: QPoint) -> NDArray[np.uint8]:
    image, x, y = window.grab().toImage(), at.x(), at.y()
    with QPainter(image) as painter:
        polygon(painter, [(x, y), (x, y + 19), (x + 5, y + 14), (x + 13, y + 14)], "white", "black")
    image = image.scaledToWidth(WIDTH, Qt.TransformationMode.SmoothTransformation)
    image = image.convertToFormat(QImage.Format.Format_RGB888)
    return np.frombuffer(image.constBits(), np.uint8).reshape(image.height(), WIDTH, 3).copy()


def threshold_drag(window: MainWindow) -> list[NDArray[np.uint8]]:
    lane, frames = window.inspect.contour, []
    x = lane.area.right() - 130
    with holding(lane, QPointF(x, lane.py(window.session.recipe.segmentation.threshold))) as move:
        for phase in np.linspace(0, 2 * np.pi, FRAMES, endpoint=False):
            point = QPointF(x, lane.py(3.6 - 3.1 * np.cos(phase)))
            move(point)
            settle(window)
            frames.append(with_pointer(window, lane.mapTo(window, point.toPoint())))
    return frames


def write_gif(frames: list[NDArray[np.uint8]], path: Path) -> None:
    """With one palette for all frames, so that only what moves is stored."""
    height = len(frames[0])
    graph = av.filter.Graph()
    source = graph.add_buffer(
        width=WIDTH, height=height, format=av.VideoFormat("rgb24"), time_base=Fraction(1, RATE)
    )
    split, make, use, sink = (
        graph.add(*spec)
        for spec in (("split",), ("palettegen",), ("paletteuse", "dither=none"), ("buffersink",))
    )
    source.link_to(split)
    split.link_to(use, 0, 0)
    split.link_to(make, 1, 0)
    make.link_to(use, 0, 1)
    use.link_to(sink)
    graph.configure()
    for number, pixels in enumerate(frames):
        frame = av.VideoFrame.from_ndarray(pixels, format="rgb24")
        frame.pts = number
        graph.vpush(frame)
    graph.vpush(None)
    with av.open(str(path), "w") as gif:
        stream = gif.add_stream("gif", rate=RATE)
        stream.width, stream.height, stream.pix_fmt = WIDTH, height, "pal8"
        for _ in frames:
            gif.mux(stream.encode(graph.vpull()))
        gif.mux(stream.encode())


def save(widget: QWidget, name: str, window: MainWindow) -> None:
    """Once the work that waits for a pause in the editing is done too."""
    for _ in range(2):
        QTest.qWait(600)
        settle(window)
    widget.grab().save(str(IMAGES / f"{name}.png"))


def lecture(window: MainWindow) -> None:
    window.set_purpose(TEACHING)
    window.files.open_demo()
    window.inspect.details.show_detail("")
    window.commands["detail Compression"].trigger()
    settle(window)
    QTest.qWait(600)  # for the progress bar to go
    write_gif(threshold_drag(window), IMAGES / "threshold.gif")
    window.commands["detail Compression"].trigger()
    window.session.document.undo()
    window.session.set_options("Pattern", {"alignment.pattern": "symmetricP1", "segmentation.threshold": 0})
    window.show_workspace("Compare")
    save(window, "compare", window)
    window.show_workspace("Experiments")
    experiments = window.workspace("Experiments")
    assert isinstance(experiments, ExperimentsWorkspace)
    experiments.run_button.click()
    save(window, "experiments", window)


def demonstration(window: MainWindow) -> None:
    window.files.open_demo()
    window.set_purpose(DEMONSTRATING)
    live, audio = window.workspace("Live"), open_audio(WORD_LIST)
    assert isinstance(live, LiveWorkspace)
    wait_until(lambda: live.recognition.recogniser is not None)
    live.audio_input.start(FilePlayback(audio.read, audio.rate, audio.duration))
    wait_until(lambda: not live.audio_input.running)
    save(window, "live", window)


def word_list(window: MainWindow) -> None:
    session = window.session
    window.files.open([WORD_LIST])
    window.set_purpose(MARKING)
    wait_until(lambda: session.take)
    assert session.take is not None
    dialog = NameWordsDialog(window.context, session.take, NamingSetup(), window)
    dialog.show()
    dialog.editor.setPlainText(WORD_LIST.stem.replace("-", "\n"))
    save(dialog, "naming", window)
    dialog.accept()
    session.edit("Name words", lambda recording: dialog.naming.recording if dialog.naming else recording)
    window.commands["review"].trigger()
    save(window, "review", window)
    window.commands["review"].trigger()


def marks(window: MainWindow) -> None:
    """The marked take's phones are its phone-sized segments."""
    session = window.session
    window.files.open_demo()
    settle(window)
    recording, word = next(take for take in session.project.takes() if take.label == "six")
    session.select(recording.id, word.id)
    cut = segment_tier(recording, preset("phones"), session.analyser)
    session.edit("Mark", lambda each: add_tier(each, cut))
    window.commands["carry"].trigger()
    settle(window)
    window.commands["next word"].trigger()
    window.commands["take sheet"].trigger()
    save(window.findChildren(TakesWindow)[0], "takes", window)
    window.findChildren(TakesWindow)[0].close()
    window.commands["measure"].trigger()
    (measurements,) = window.findChildren(MeasurementsWindow)
    measurements.labels.setText("two three four five add log")
    save(measurements, "vowels", window)


def main() -> None:
    IMAGES.mkdir(exist_ok=True)
    for scene in (lecture, demonstration, word_list, marks):
        with open_window() as window:
            window.set_theme("light")
            window.resize(1366, 820)
            scene(window)
            window.hide()


if __name__ == "__main__":
    main()
