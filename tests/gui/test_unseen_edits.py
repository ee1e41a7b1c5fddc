"""No key changes work without the user seeing it."""

import pytest

from workbench.project import edits


@pytest.fixture
def named(app, word_list):
    app.open(word_list)
    app.session.edit("Name", lambda recording: edits.name_words(recording, list("aabcdefg")))
    return app


def names(app):
    recording = app.session.recording
    return [word.label for word in recording.words], list(recording.spare_names)


def test_a_merge_of_two_named_words_asks_what_becomes_of_the_second_name(named):
    app, before = named, named.session.project
    asked = app.answer("Cancel")
    app.press("Ctrl+J")
    assert "“a” and “a”" in asked[0]
    assert app.session.project == before
    app.refocus()
    app.answer("Pass it on")
    app.press("Ctrl+J")
    assert names(app) == (list("aabcdef"), ["g"])
    assert app.session.take.word.end == before.recordings[0].words[1].end
    app.refocus()
    app.press("Ctrl+Z")
    assert app.session.project == before
    app.press("Alt+Right")
    app.answer("Join the names")
    app.press("Ctrl+J")
    assert names(app) == (["a", "a b", *"cdefg"], [])


def test_keys_in_experiments_leave_the_hidden_word_alone(named):
    app, before = named, named.session.project
    app.window.show_workspace("Experiments")
    app.press("Return", "Del", "A", "Z", "Ctrl+Down", "Ctrl+D")
    assert app.session.project == before
    assert "Inspect" in app.window.commands["accept"].statusTip()
    app.window.show_workspace("Inspect")
    app.press("Return")
    assert app.session.recording.words[0].checked
