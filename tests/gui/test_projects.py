"""No correction is lost: saving, prompts, crashes, full disks, and audio that moves or changes."""

import errno
import os
import shutil
import subprocess
import sys
import threading
from dataclasses import replace
from pathlib import Path

import numpy as np
import soundfile
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QPushButton

from gui.shell.faults import FaultReporter
from workbench.formats.audio import sequential
from workbench.formats.labels import Interval, Labels, Tier, read_labels, write_labels
from workbench.project import Document, load_project


def drop(app, *paths):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
    rest = (Qt.CopyAction, data, Qt.LeftButton, Qt.NoModifier)
    QApplication.sendEvent(app.window, QDragEnterEvent(QPoint(600, 300), *rest))
    QApplication.sendEvent(app.window, QDropEvent(QPointF(600, 300), *rest))
    app.settle()


def press_in_notice(app, text):
    (button,) = [
        b for b in app.window.notices.findChildren(QPushButton) if b.text() == text and b.isVisible()
    ]
    app.click(button)
    app.settle()


def start(app):
    app.window.files.start([], lambda recipe: recipe, None)
    app.settle()


def save(app, path):
    app.choose_path(path)
    app.press("Ctrl+S")
    app.refocus()
    return path.with_suffix(".wordwarp")


def test_a_first_start_opens_the_demo_and_a_later_one_the_last_project(make_app, word_list, tmp_path):
    app = make_app()
    start(app)
    assert "synthetic" in app.window.windowTitle()
    assert app.context.matching.match.ranking.best.label == app.session.take.label == "recall"
    assert app.session.analysis()[2].compression > 20
    drop(app, word_list)
    app.press("A", "Return")
    assert app.window.isWindowModified()
    save(app, tmp_path / "work")
    assert not app.window.isWindowModified()
    saved = app.session.project
    app.close()
    later = make_app()
    start(later)
    assert later.session.project == saved
    assert later.window.windowTitle().startswith("work.wordwarp")


def test_closing_with_unsaved_changes_asks(app, word_list, tmp_path):
    app.open(word_list)
    path = save(app, tmp_path / "work")
    app.press("F2")
    app.type("typed but not entered")
    app.answer("Cancel")
    assert not app.window.close()
    asked = app.answer("Save")
    assert app.window.close()
    assert "work.wordwarp" in asked[0]
    assert load_project(path).recordings[0].words[0].label == "typed but not entered"
    assert not list((tmp_path / "home").glob("recovery/*"))


def test_a_killed_program_loses_at_most_two_seconds(make_app, word_list, tmp_path):
    """The program nudges an edge twenty times a second, and reports its own clock with each."""
    program = f"""
import time
from pathlib import Path
from PySide6.QtCore import QTimer
from gui.app import application
from gui.state import Preferences
from gui.window import MainWindow
app, home = application(), Path({str(tmp_path)!r})
window = MainWindow(Preferences(home / "home"))
window.files.open([Path({str(word_list)!r})])
def edit():
    if window.session.take:
        if window.session.document.path is None:
            window.session.document.save(home / "work.wordwarp")
        window.commands["nudge end 1"].trigger()
        print(time.monotonic(), window.session.take.word.end, flush=True)
timer = QTimer(interval=50, timeout=edit)
timer.start()
app.exec()
"""
    with subprocess.Popen(
        [sys.executable, "-c", program], cwd=Path(__file__).parents[2], stdout=subprocess.PIPE
    ) as child:
        edits = [tuple(map(float, child.stdout.readline().split())) for _ in range(70)]
        child.kill()
    app = make_app()
    app.answer("Recover")
    start(app)
    assert app.session.recording.words[0].end >= max(end for when, end in edits if when <= edits[-1][0] - 2)
    assert (app.session.document.path, app.session.document.modified) == (tmp_path / "work.wordwarp", True)
    assert load_project(tmp_path / "work.wordwarp").recordings[0].words[0].end < edits[0][1]


def test_a_failed_save_says_why_and_keeps_the_edits_and_the_old_file(app, word_list, tmp_path, monkeypatch):
    app.open(word_list)
    path = save(app, tmp_path / "work")
    before = path.read_bytes()
    app.press("A")
    edited = app.session.project
    for function, code in (("fsync", errno.ENOSPC), ("replace", errno.EROFS)):

        def fail(*_, code=code):
            raise OSError(code, os.strerror(code))

        with monkeypatch.context() as patch:
            patch.setattr(os, function, fail)
            told = app.answer("OK")
            app.press("Ctrl+S")
            app.refocus()
        assert f"{path}: {os.strerror(code)}".lower() in told[0].lower()
        assert (app.session.project, app.session.document.modified, path.read_bytes()) == (
            edited,
            True,
            before,
        )
    app.press("Ctrl+S")
    assert load_project(path) == edited


def test_a_damaged_project_is_refused_and_the_open_one_stays(app, word_list, tmp_path):
    app.open(word_list)
    (tmp_path / "new.wordwarp").write_text('{"format": "wordwarp-project", "version": 99}')
    drop(app, tmp_path / "new.wordwarp")
    assert "newer WordWarp" in app.window.notices.texts["open"]
    assert app.session.recording.path == word_list


def test_moved_audio_is_relinked_and_changed_audio_is_reported(app, word_list, tmp_path):
    app.open(word_list)
    app.press("A")
    path, corrected = save(app, tmp_path / "work"), app.session.take.word
    moved = Path(shutil.move(word_list, tmp_path / "elsewhere.flac"))
    app.open(path)
    assert "cannot be found" in app.window.notices.texts["missing"]
    app.choose_path(moved)
    press_in_notice(app, "Locate…")
    assert (app.session.audio.path, app.session.take.word, app.window.notices.texts) == (moved, corrected, {})
    app.refocus()
    app.press("Ctrl+S")
    samples, rate = soundfile.read(moved)
    soundfile.write(moved, samples[: len(samples) // 2], rate)
    app.open(path)
    assert "changed" in app.window.notices.texts["changed"]
    press_in_notice(app, "Use it as it is")
    assert len(app.session.recording.words) < 8
    assert app.session.take.word.start == corrected.start
    assert not app.window.notices.texts


def test_a_bad_file_is_skipped_and_a_headerless_one_is_asked_about(app, words):
    (words / "recall_synthetic_-1.wav").write_text("<b>not audio</b>")
    samples, _ = soundfile.read(words / "six_synthetic_0.flac", dtype="int16")
    np.asarray(samples, "<i2").tofile(words / "six_synthetic_3.raw")
    app.open(words)
    assert "recall_synthetic_-1.wav" in app.window.notices.texts["skipped"]
    assert len(app.session.project.recordings) == 13
    app.answer("Open")
    press_in_notice(app, "Give the format…")
    sixes = [take.word.span for take in app.session.project.takes() if take.label == "six"]
    assert sixes[3] == sixes[0]


def test_a_dropped_label_file_gives_the_words(app, word_list, tmp_path):
    app.open(word_list)
    (tmp_path / "labels.txt").write_text("0,5\t1,0\t<i>one</i>\n2\t2,5\t二\n", "utf-8")
    drop(app, tmp_path / "labels.txt")
    assert [(w.span, w.label) for w in app.session.recording.words] == [
        ((0.5, 1), "<i>one</i>"),
        ((2, 2.5), "二"),
    ]
    app.choose_path(tmp_path / "out.csv")
    app.press("Ctrl+Shift+L")
    app.settle()
    assert "二" in (tmp_path / "out.csv").read_text("utf-8")


def test_an_unexpected_exception_is_logged_shown_once_and_keeps_the_work(
    app, word_list, tmp_path, monkeypatch
):
    app.open(word_list)
    app.press("A")
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    reporter = FaultReporter(app.window, tmp_path / "faults.log", app.window.files.autosave.write_now)
    sys.excepthook = reporter.report
    broken = app.window.commands.add("broken", "Help", "Broken", lambda: 1 / 0)
    for _ in range(3):
        broken.trigger()
    app.qtbot.waitUntil(lambda: reporter.dialog is not None)
    assert "Your work is kept" in reporter.dialog.text()
    assert app.window.findChildren(type(reporter.dialog)) == [reporter.dialog]
    assert (tmp_path / "faults.log").read_text().count("ZeroDivisionError") == 1
    (copy,) = (tmp_path / "home/recovery").glob("*.wordwarp")
    assert load_project(copy) == app.session.project
    reporter.dialog.close()


def test_reopening_the_open_project_shows_what_the_question_saved(app, word_list, tmp_path):
    app.open(word_list)
    path = save(app, tmp_path / "work")
    app.press("A")
    edited = app.session.project
    app.answer("Save")
    app.open(path)
    assert app.session.project == load_project(path) == edited


def test_saving_over_work_saved_from_elsewhere_asks_first(app, word_list, tmp_path):
    app.open(word_list)
    path = save(app, tmp_path / "work")
    path.write_bytes(theirs := path.read_bytes() + b"\n")
    app.press("A")
    asked = app.answer("Cancel")
    app.press("Ctrl+S")
    assert "saved from elsewhere" in asked[0]
    assert (path.read_bytes(), app.session.document.modified) == (theirs, True)
    app.refocus()
    app.answer("Replace")
    app.press("Ctrl+S")
    assert load_project(path) == app.session.project


def test_opening_the_audio_again_offers_its_project(app, word_list):
    app.open(word_list)
    app.press("A")
    save(app, word_list.with_suffix(""))
    saved = app.session.project
    app.open(word_list)
    press_in_notice(app, "Open it")
    assert app.session.project == saved


def test_audio_that_is_back_in_its_place_is_shown_again(app, word_list, tmp_path):
    app.open(word_list)
    path, sound = save(app, tmp_path / "work"), word_list.read_bytes()
    word_list.unlink()
    app.open(path)
    word_list.write_bytes(sound)
    app.choose_path(word_list)
    press_in_notice(app, "Locate…")
    assert app.session.timeline.duration == app.session.recording.duration
    assert not app.window.inspect.waveform.problem


def test_a_tier_is_chosen_and_the_export_has_the_others_and_a_half_typed_name(app, word_list, tmp_path):
    tiers = (Tier("Mary", (Interval(0.5, 1, "a"),)), Tier("John", (Interval(2, 3, "b"),)))
    write_labels(tmp_path / "in.TextGrid", Labels(tiers))
    app.open(word_list)
    app.in_next_dialog(lambda _: app.press("Down", "Return"))
    drop(app, tmp_path / "in.TextGrid")
    app.refocus()
    app.press("F2")
    app.type("typed")
    app.choose_path(tmp_path / "out.TextGrid")
    app.press("Ctrl+Shift+L")
    app.settle()
    written = read_labels(tmp_path / "out.TextGrid").tiers
    assert [(tier.name, tier.labelled[0].label) for tier in written] == [("Mary", "a"), ("John", "typed")]


def test_clips_are_kept_apart_from_other_recordings_and_quitting_waits_for_them(app, word_list, tmp_path):
    app.open(word_list)
    app.answer("Export")
    app.press("Ctrl+Shift+E")
    app.settle()
    assert len(list((tmp_path / "clips").glob("*.flac"))) == 8
    finish = threading.Event()
    app.window.transfers._export(lambda _: str(finish.wait(30)), tmp_path)
    app.answer("Wait")
    assert not app.window.close()
    finish.set()
    app.settle()


def test_a_project_opens_where_checking_stopped_without_waiting_for_the_decoder(
    app, word_list, tmp_path, monkeypatch
):
    samples, rate = soundfile.read(word_list)
    with soundfile.SoundFile(long := tmp_path / "session-02.ogg", "w", rate, 1) as file:
        for _ in range(6):
            file.write(samples)
    monkeypatch.setattr(sequential, "SHORT_SAMPLES", rate)
    app.open(long)
    done = [replace(word, checked=True) for word in app.session.recording.words[:-1]]
    app.session.edit("Check", lambda r: replace(r, words=(*done, r.words[-1])))
    document = Document(load_project(save(app, tmp_path / "work")))
    decoders, advance = [], sequential._Spool._advance
    monkeypatch.setattr(
        sequential._Spool,
        "_advance",
        lambda spool: decoders.append(threading.current_thread()) or advance(spool),
    )
    app.window.files.replace(document, "work")
    app.settle()
    assert app.session.take.word == document.project.recordings[0].words[-1]
    assert decoders.count(threading.main_thread()) < len(decoders) / 2
    app.press("F4")
    assert not app.window.inspect.contour.problem


def test_audio_that_changes_or_goes_while_it_is_open_is_reported(app, word_list):
    app.open(word_list)
    app.press("A")
    samples, rate = soundfile.read(word_list)
    soundfile.write(word_list, samples / 2, rate)
    app.press("Alt+Right")
    app.settle()
    assert "changed" in app.window.notices.texts["changed"]
    assert not app.window.inspect.spectrogram.problem
    word_list.unlink()
    app.press("Alt+Right")
    app.settle()
    assert "cannot be found" in app.window.notices.texts["missing"]
