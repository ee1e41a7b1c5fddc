"""Where takes are written, and putting a heard word into the project."""

from dataclasses import replace
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QStandardPaths

from gui.context import Context
from gui.live.state.recognition import Heard
from gui.state import Preferences
from workbench.project import Project
from workbench.recognition.live.take_files import TakeFolder, save_utterance

_FOLDERS = "live/folders"
_MOST_FOLDERS = 50


def vocabularies_folder(preferences: Preferences) -> Path:
    """Where a new vocabulary gets its folder: beside the last one, or else among the user's documents."""
    if folders := _enrolled_folders(preferences):
        return folders[0].parent
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    return Path(documents or Path.home()) / "WordWarp"


def note_enrolment(preferences: Preferences, folder: Path) -> None:
    folders = dict.fromkeys([folder, *_enrolled_folders(preferences)])
    preferences.set(_FOLDERS, [str(each) for each in folders][:_MOST_FOLDERS])
    preferences.note_recent(folder)


def enrolled_folder(preferences: Preferences, project: Project) -> TakeFolder | None:
    """That of the project's last enrolled take. No other folder of the user's is written to unasked."""
    ours = set(_enrolled_folders(preferences))
    enrolled = (r for r in reversed(project.recordings) if r.path.parent in ours and r.speaker)
    return next((TakeFolder(recording.path.parent, recording.speaker) for recording in enrolled), None)


def file_as_reference(context: Context, heard: Heard, word: str) -> None:
    """Filing the same word again corrects its name."""
    session, preferences, answer = context.session, context.preferences, heard.answer
    folder = enrolled_folder(preferences, session.project) or TakeFolder(
        preferences.folder / "references", preferences.get("live/speaker", "")
    )
    recording = folder.save(answer.utterance, word, fixed=bool(answer.decoded))
    # Its unnamed copy gives way, or Compare would match the word with itself.
    project, copy = session.project, heard.unnamed.id if heard.unnamed else None
    others = tuple(each for each in project.recordings if each.id != copy)
    project = heard.filings.add(recording, replace(project, recordings=others))
    session.document.apply(f"File as “{word}”".replace("&", "&&"), project)
    session.said.emit(f"Filed as a reference for “{word}”: {recording.path}")


def select_in_project(context: Context, heard: Heard) -> None:
    """Make the word the current one, adding it to the project without a name if it is not there."""
    session = context.session
    recording = heard.filings.kept or session.project.recording(heard.unnamed.id if heard.unnamed else None)
    if recording is None:
        name, folder = f"heard {datetime.now():%Y-%m-%d %H.%M.%S}", context.preferences.folder / "heard"
        recording = save_utterance(heard.answer.utterance, folder, name, fixed=True)
        # As that speaker's, it is compared with the nearest voice whenever the user comes back to it.
        candidate = heard.answer.candidate
        heard.unnamed = recording = replace(recording, speaker=candidate.take.speaker if candidate else "")
        project = replace(session.project, recordings=(*session.project.recordings, recording))
        session.document.apply("Add the heard word", project)
    session.select(recording.id)


def _enrolled_folders(preferences: Preferences) -> list[Path]:
    stored: list[object] = preferences.get(_FOLDERS, [])
    return [Path(entry) for entry in stored if isinstance(entry, str)]
