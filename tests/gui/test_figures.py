import shutil
import subprocess
import xml.etree.ElementTree as ET
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QGuiApplication, QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from gui import figures
from gui.frontend import QtFrontend
from workbench.cli import run
from workbench.errors import FileError

NAME = '<b>&"语音'
SMOOTH = Qt.AspectRatioMode.IgnoreAspectRatio, Qt.TransformationMode.SmoothTransformation


def reopened(path):
    """The picture at 96 pixels to the inch, and the text in the file."""
    if path.suffix == ".png":
        image = QImage(str(path))
        size = image.size() * (96 / 0.0254 / image.dotsPerMeterX())
        return image.scaled(size, *SMOOTH), None
    if path.suffix == ".svg":
        root, renderer = ET.parse(path).getroot(), QSvgRenderer(str(path))
        image = QImage(renderer.viewBox().size(), QImage.Format.Format_RGB32)
        image.fill(Qt.GlobalColor.magenta)
        with QPainter(image) as painter:
            renderer.render(painter)
        return image, " ".join(root.itertext())
    assert path.read_bytes().startswith(b"%PDF") and path.read_bytes().count(b"/MediaBox") == 1
    if not (shutil.which("pdftoppm") and shutil.which("pdftotext")):
        pytest.skip("reading a PDF needs Poppler's pdftoppm and pdftotext")
    picture = subprocess.check_output(["pdftoppm", "-r", "96", path])
    return QImage.fromData(picture), subprocess.check_output(["pdftotext", "-raw", path, "-"]).decode()


def blurred(image):
    """Coarse enough that antialiasing does not count, and fine enough that a missing part does."""
    small = image.convertToFormat(QImage.Format.Format_RGB32).scaled(QSize(48, 36), *SMOOTH)
    return np.frombuffer(small.constBits(), np.uint8).reshape(36, 48, 4)[..., :3].astype(int)


def rename(app, old, new):
    for take in [take for take in app.session.project.takes() if take.label == old]:
        app.session.edit_word(
            "Name", lambda recording, word: recording.with_word(replace(word, label=new)), take
        )
    app.settle()


@pytest.mark.parametrize("workspace", ["Inspect", "Compare", "Experiments"])
def test_each_format_shows_what_the_window_does(app, words, tmp_path, workspace):
    app.open(words)
    rename(app, "seven", NAME)
    app.go_to(NAME, 1)
    app.window.show_workspace(workspace)
    if workspace == "Experiments":
        app.press("Ctrl+Shift+R")
        app.settle()
        app.click(app.window.workspace(workspace).confusion, (3, 3))
    app.settle()
    view = app.window.workspace(workspace).figure()
    screen = view.grab(figures._bounds(view)).toImage()
    assert blurred(screen).std() > 3
    for suffix in figures.FIGURE_FORMATS:
        figures.save_figure(view, tmp_path / f"figure{suffix}")
        image, text = reopened(tmp_path / f"figure{suffix}")
        assert abs(image.width() - screen.width()) <= 1 and abs(image.height() - screen.height()) <= 1
        difference = np.abs(blurred(image) - blurred(screen))
        assert difference.mean() < 5 and np.quantile(difference, 0.995) < 40, suffix
        # Whether a PDF holds the Chinese depends on the fonts installed.
        named = "seven_synthetic_1" if workspace == "Compare" else NAME if suffix == ".svg" else NAME[:5]
        assert text is None or named in "".join(text.split())


def test_the_menu_saves_and_copies(app, words, tmp_path):
    app.open(words)
    app.choose_path(tmp_path / "lanes")
    app.press("Ctrl+P")
    app.refocus()
    QGuiApplication.clipboard().clear()
    app.press("Ctrl+Shift+C")
    copied, saved = QGuiApplication.clipboard().image(), QImage(str(tmp_path / "lanes.png"))
    assert copied.size() == saved.size() and saved.width() > 2 * app.window.inspect.waveform.width()
    assert np.abs(blurred(copied) - blurred(saved)).mean() < 1
    QGuiApplication.clipboard().clear()


def test_a_title_stays_text_and_a_failure_leaves_nothing(app, tmp_path):
    view, folder = app.window.inspect.waveform, tmp_path / "figures"
    folder.mkdir()
    for path in (folder / "figure.jpg", folder / "missing" / "figure.png"):
        with pytest.raises(FileError, match=path.name):
            figures.save_figure(view, path)
    assert not list(folder.iterdir())
    view.setAccessibleName(NAME + "\x01")
    figures.save_figure(view, folder / "figure.svg")
    assert ET.parse(folder / "figure.svg").find("{*}title").text.startswith(NAME)


def test_the_command_draws_every_chart_in_every_format(qapp, words, tmp_path):
    assert run(["experiment", "compression", str(words), "--out", str(tmp_path / "out")], QtFrontend()) == 0
    for name, caption in (
        ("error", "Published, on another corpus"),
        ("time", "Time per warp"),
        ("trade-off", "Error against time"),
        ("confusions", "recall"),
    ):
        png, *drawings = (reopened(tmp_path / f"out/compression-{name}{s}") for s in figures.FIGURE_FORMATS)
        assert blurred(png[0]).std() > 3
        for image, text in drawings:
            assert caption in " ".join(text.split())
            assert np.abs(blurred(image) - blurred(png[0])).mean() < 3
