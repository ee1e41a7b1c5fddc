"""Working by turns in the window and in Praat."""

import pytest
import soundfile
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton

import resources
import wordwarp
from gui.dialogs.conflicts import COLUMNS
from gui.shell.files.stale_labels import StaleLabels
from tests.gui.driver import pixels
from tests.gui.test_projects import drop, press_in_notice, save
from tests.praat import SAVES, Grid
from workbench.project import Content, Document, Project, Recording
from workbench.project.exchange import Keep
from workbench.project.exchange.backups import FOLDER

(EIGHT_WORDS,) = resources.DEMO_STRINGS.glob("recall-*.flac")


def recordings(tmp_path, count):
    """A folder of synthetic lists of four words, and the paths that their TextGrids will have."""
    (folder := tmp_path / "field").mkdir()
    samples, rate = soundfile.read(EIGHT_WORDS)
    fourth, fifth = wordwarp.find_words(EIGHT_WORDS)[3:5]
    for k in range(count):
        soundfile.write(
            folder / f"session-{k:02}.flac", samples[: int(rate * (fourth.end + fifth.start) / 2)], rate
        )
    return folder, [path.with_suffix(".TextGrid") for path in sorted(folder.iterdir())]


def open_lists(app, folder):
    """As lists of words, whatever the files' names and lengths suggest."""
    paths = sorted(folder.glob("*.flac"))
    project = Project(tuple(Recording(path, content=Content.WORD_LIST) for path in paths))
    app.window.files.replace(Document(project), folder.name)
    app.settle()


def go(app, number, position):
    recording = app.session.project.recordings[number]
    app.session.select(recording.id, recording.words[position].id)


def rename(app, name):
    app.press("F2")
    app.type(name)
    app.press("Return")


def export_all(app, folder):
    app.choose_path(folder)
    app.window.commands["export all labels"].trigger()
    app.settle()
    app.refocus()
    return app.window.notices.texts["export"]


def update(app):
    app.press("Ctrl+Shift+P")
    app.settle()
    app.refocus()
    return app.window.notices.texts["export"]


def wait_for(app, condition):
    app.qtbot.waitUntil(lambda: bool(condition()), timeout=120_000)
    app.settle()


def relabel(grid, position, text):
    grid.put("words", *grid.labelled("words")[position][:2], text)


def choose(app, *keeps):
    """Tick one version in each row of the next dialog. Returns a list that will hold the rows' texts."""
    shown = []

    def act(dialog):
        table = dialog.table
        (accept,) = [button for button in dialog.findChildren(QPushButton) if button.isDefault()]
        for row, keep in enumerate(keeps):
            assert not accept.isEnabled()
            shown.append([table.item(row, column).text() for column in range(table.columnCount())])
            item = table.item(row, COLUMNS[keep])
            app.click(table, table.visualItemRect(item).center())
            assert item.checkState() == Qt.CheckState.Checked
        app.click(accept)

    app.in_next_dialog(act)
    return shown


def states(paths):
    return [(path.read_bytes(), path.stat().st_mtime_ns) for path in paths]


def test_twenty_recordings_edited_by_turns_lose_nothing(make_app, tmp_path):
    app = make_app()
    folder, paths = recordings(tmp_path, 20)
    open_lists(app, folder)
    found = [word.span for word in app.session.recording.words]

    # WordWarp names the first word of each, and checks it and the second.
    for k in range(20):
        go(app, k, 0)
        rename(app, f"first{k}")
        go(app, k, 0)
        app.press("Return", "Return")
    assert "20 files written: 80 words, 40 unchecked" in export_all(app, folder)

    # Praat adds two tiers and a blank boundary to each, and renames the checked second word in half of them.
    for k, path in enumerate(paths):
        grid = Grid(path)
        grid("Insert interval tier", 1, "phones")
        grid.put("phones", found[0][0], found[0][0] + 0.05, f"ʃ{k}")
        grid("Insert point tier", 3, "tones")
        grid("Insert point", 3, 0.5, "H*")
        grid("Insert boundary", 2, 0.01)
        if k % 2:
            relabel(grid, 1, f"zweite{k}")
        grid.save(SAVES[k % 3])
    from_praat = states(paths)
    wait_for(app, lambda: all(r.other_tiers for r in app.session.project.recordings))
    assert "Took in changes" in app.window.notices.texts["taken in"]
    for k, recording in enumerate(app.session.project.recordings):
        assert [word.checked for word in recording.words] == [True, k % 2 == 0, False, False]
    assert "20 files up to date already" in export_all(app, folder)
    assert states(paths) == from_praat

    # WordWarp moves an edge in the first ten, names a word in two of them, and is closed without exporting.
    for k in range(10):
        go(app, k, 2)
        app.press("F")
    for k in (0, 1):
        go(app, k, 3)
        rename(app, "ours")
    project = save(app, tmp_path / "work")
    app.close()

    # Meanwhile Praat moves another edge in all but the last five, and names the same two words otherwise.
    for k, path in enumerate(paths[:15]):
        grid = Grid(path)
        grid.remove("words", *found[0])
        grid.put("words", found[0][0], found[0][1] - 0.02, f"first{k}")
        if k < 2:
            relabel(grid, 3, "theirs")
        grid.save()
    from_praat = states(paths)
    app = make_app().open(project)
    wait_for(app, lambda: "conflicts" in app.window.notices.texts)
    shown = choose(app, Keep.OURS, Keep.THEIRS)
    assert "10 files written, 10 files up to date already" in update(app)
    assert [row[0] for row in shown] == ["field/session-00.TextGrid", "field/session-01.TextGrid"]
    assert all("“ours”" in row[2] and "“theirs”" in row[3] for row in shown)
    assert "conflicts" not in app.window.notices.texts

    assert states(paths[10:]) == from_praat[10:]
    assert {data for data, _ in from_praat[:10]} <= {
        path.read_bytes() for path in (folder / FOLDER).iterdir()
    }
    for k, (path, recording) in enumerate(zip(paths, app.session.project.recordings, strict=True)):
        expected = [
            (found[0][0], found[0][1] - 0.02 * (k < 15), f"first{k}"),
            (*found[1], f"zweite{k}" if k % 2 else "2"),
            (found[2][0], round(found[2][1] + 0.01 * (k < 10), 6), "3"),
            (*found[3], {0: "ours", 1: "theirs"}.get(k, "4")),
        ]
        grid = Grid(path)
        assert grid.names == ["phones", "words", "tones"]
        assert grid.labelled("words") == expected
        assert grid.items("words")[0] == (0, 0.01, "")
        assert grid.labelled("phones") == [(found[0][0], found[0][0] + 0.05, f"ʃ{k}")]
        assert grid.items("tones") == [(0.5, 0.5, "H*")]
        assert [(*w.span, w.label or str(n)) for n, w in enumerate(recording.words, 1)] == expected
        assert [word.checked for word in recording.words] == [k >= 15, k % 2 == 0, False, False]


@pytest.fixture
def exported(app, tmp_path):
    folder, (path,) = recordings(tmp_path, 1)
    open_lists(app, folder)
    export_all(app, folder)
    return path


def test_an_outside_change_is_drawn_and_a_conflict_waits_for_the_user(app, exported):
    lane = app.window.inspect.word_tier
    before = pixels(lane)
    grid = Grid(exported)
    relabel(grid, 1, "from Praat")
    grid.save()
    wait_for(app, lambda: app.session.recording.words[1].label)
    assert (pixels(lane) != before).any()

    rename(app, "ours")
    relabel(grid, 0, "theirs")
    grid.save()
    theirs = exported.read_bytes()
    wait_for(app, lambda: "conflicts" in app.window.notices.texts)
    app.answer("Cancel")
    assert "not written" in update(app)
    assert (app.session.recording.words[0].label, exported.read_bytes()) == ("ours", theirs)
    choose(app, Keep.THEIRS)
    press_in_notice(app, "Compare…")
    assert app.session.recording.words[0].label == "theirs"
    assert "conflicts" not in app.window.notices.texts


def test_importing_a_known_file_offers_to_keep_edits_that_it_lacks(app, exported):
    rename(app, "ours")
    app.answer("Merge")
    drop(app, exported)
    assert app.session.recording.words[0].label == "ours"
    app.answer("Replace my edits")
    drop(app, exported)
    assert app.session.recording.words[0].label != "ours"


def test_a_button_shows_while_a_textgrid_lacks_an_edit(app, tmp_path):
    folder, grids = recordings(tmp_path, 2)
    open_lists(app, folder)
    export_all(app, folder)
    button = app.window.findChild(StaleLabels)
    app.qtbot.wait(900)
    app.settle()
    assert not button.isVisible()
    rename(app, "new name")
    app.qtbot.waitUntil(button.isVisible)
    assert button.text() == "⚠ Update 1 label file"
    app.click(button)
    app.qtbot.waitUntil(button.isHidden)
    assert "new name" in grids[0].read_text("utf-8")


def test_one_list_names_every_recording_that_follows_it(app, tmp_path):
    folder, _ = recordings(tmp_path, 3)
    samples, rate = soundfile.read(folder / "session-00.flac")
    words = wordwarp.find_words(folder / "session-00.flac")
    cut = int(rate * (words[1].end + words[2].start) / 2)
    soundfile.write(folder / "session-01.flac", [*samples[cut:], *samples[:cut]], rate)  # read out of order
    open_lists(app, folder)

    def fill_in(dialog):
        assert "session-00.flac" in dialog.windowTitle()
        app.type("recall, seven, multiply, six")
        app.click(dialog.others_too, (8, dialog.others_too.height() / 2))
        app.qtbot.waitUntil(lambda: dialog.naming is not None)
        app.press("Ctrl+Return")

    app.in_next_dialog(fill_in)
    app.press("Ctrl+L")
    app.settle()
    names = [" ".join(word.label for word in r.words).strip() for r in app.session.project.recordings]
    assert names == ["recall seven multiply six", "", "recall seven multiply six"]
    assert app.session.recording.path.name == "session-01.flac" in app.window.status.remark
    assert app.window.word_list.naming.text() == "⚠ 1 recording without names"
