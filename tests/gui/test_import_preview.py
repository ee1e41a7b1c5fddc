"""The preview that opens where a reader has to guess."""

import shutil

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from gui.dialogs.import_preview import ImportPreview
from tests.gui.driver import pixels


def column(dialog, index):
    return [dialog.words.item(row, index).text() for row in range(dialog.words.rowCount())]


def choose(app, dialog, key, value):
    """Step through the box with the arrow keys, and wait for the new reading."""
    box = dialog.form.boxes[key]
    assert box.isVisible()
    while box.value != value:
        QTest.keyClick(box, Qt.Key.Key_Down if box.findData(value) > box.currentIndex() else Qt.Key.Key_Up)
        app.qtbot.waitUntil(lambda: dialog.summary.text() != "Reading…", timeout=60_000)


def labels(app):
    return [take.label for take in app.session.project.takes()]


@pytest.fixture
def table(word_list):
    path = word_list.with_suffix(".csv")
    path.write_text("start,end,item,gloss\n300,700,kat,<b>cat</b>\n900,1400,hond,dog\n", "utf-8")
    return path


def test_the_preview_shows_its_guesses_and_follows_a_choice(app, word_list, table):
    def act(dialog):
        assert isinstance(dialog, ImportPreview)
        assert "milliseconds" in dialog.remarks.text()
        assert (column(dialog, 2), column(dialog, 3)) == (["kat", "hond"], ["0.300", "0.900"])
        before = pixels(dialog.words)[:90]
        choose(app, dialog, "label_column", "gloss")
        assert column(dialog, 2) == ["<b>cat</b>", "dog"]
        assert (pixels(dialog.words)[:90] != before).any()
        choose(app, dialog, "time_unit", "s")
        assert "a label starts at 900.00 s" in dialog.problems.text()
        choose(app, dialog, "time_unit", "ms")
        assert not dialog.problems.isVisible()
        app.press("Return")

    app.in_next_dialog(act)
    app.open(word_list)
    assert labels(app) == ["<b>cat</b>", "dog"]


def test_cancelling_imports_nothing(app, word_list, table):
    moved = table.rename(table.with_name("other.csv"))
    before = app.open(word_list).session.project
    app.answer("Cancel")
    app.window.files.importer.import_labels(moved)
    app.settle()
    assert app.session.project is before
    app.answer("Import")
    app.window.files.importer.import_labels(moved)
    app.settle()
    assert labels(app) == ["kat", "hond"]


def test_a_folder_of_speakers(app, words, tmp_path):
    for speaker in ("anna", "ben"):
        (tmp_path / "all" / speaker).mkdir(parents=True)
        for word in ("recall", "store"):
            shutil.copy(next(words.glob(f"{word}_*")), tmp_path / "all" / speaker / f"{word}.flac")

    def act(dialog):
        assert column(dialog, 2) == ["anna", "anna", "ben", "ben"]
        choose(app, dialog, "pattern", "{speaker}/{word}")
        assert column(dialog, 1) == ["anna", "anna", "ben", "ben"]
        app.press("Return")

    app.in_next_dialog(act)
    app.open(tmp_path / "all")
    assert labels(app) == ["recall", "store"] * 2


def test_without_a_choice_there_is_a_notice_and_no_preview(app, word_list):
    word_list.with_suffix(".csv").write_text("start,end,label\n0.1,,click\n0.3,0.7,cat\n", "utf-8")
    app.open(word_list)
    assert labels(app) == ["cat"]
    assert "read as points" in app.window.notices.texts["import"]
