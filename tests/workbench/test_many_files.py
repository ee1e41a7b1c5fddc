"""Finding the words of many files: in helper processes, and only once."""

import os
import pickle
import shutil

import pytest
import soundfile

import resources
import wordwarp
from workbench import workers
from workbench.api.endpoints import find_words_in_files
from workbench.errors import FileError, WordWarpWarning
from workbench.formats.audio import NeedsRawFormat
from workbench.project import open_paths
from workbench.stages import analyser, batches
from workbench.stages.findings_store import FILE_NAME


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("WORDWARP_HOME", str(tmp_path / "home"))
    monkeypatch.setattr(analyser, "_WORTH_KEEPING", -1)
    (tmp_path / "words").mkdir()
    for take in resources.DEMO.glob("s[ei][vx]*.flac"):
        shutil.copy(take, tmp_path / "words")
    return tmp_path / "words"


@pytest.fixture
def find(folder, monkeypatch):
    """Gives the words' spans, and how many files were read for them."""
    reads, measure = [], analyser.measure
    monkeypatch.setattr(analyser, "measure", lambda *arguments: reads.append(1) or measure(*arguments))

    def spans(**settings):
        reads.clear()
        project = open_paths([folder])[0]
        found, _ = analyser.Analyser().detect_all(project.with_recipe(project.recipe.with_values(settings)))
        return [(r.words[0].span, r.content, r.duration, r.fingerprint) for r in found.recordings], len(reads)

    return spans


def test_a_folder_is_read_once_unless_a_file_or_an_option_changes(folder, find):
    first, count = find()
    assert count == 6 and find() == (first, 0)
    assert find(**{"endpoints.pad_end": 0.1})[1] == 6
    path = min(folder.iterdir())
    (samples, rate), before = soundfile.read(path), path.stat()
    soundfile.write(path, samples[1600:], rate)
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    changed, count = find()
    assert count == 1 and changed[1:] == first[1:]
    assert changed[0][0][0] == pytest.approx(first[0][0][0] - 0.1, abs=0.011)


def test_a_damaged_or_unwritable_store_only_costs_time(find, tmp_path, monkeypatch):
    first, _ = find()
    (tmp_path / "home" / FILE_NAME).write_bytes(b"damaged" * 1000)
    assert find() == (first, 6) and find() == (first, 0)
    monkeypatch.setenv("WORDWARP_HOME", str(tmp_path / "home" / FILE_NAME / "no folder"))
    assert find() == find() == (first, 6)


def test_helpers_give_the_same_words_and_errors_in_the_same_order(folder, monkeypatch):
    (folder / "text.wav").write_text("not audio")
    files, claim = sorted(folder.iterdir()), workers.WorkerPool._claim
    monkeypatch.setattr(batches, "_MOST_FILES", 1)
    monkeypatch.setattr(workers, "_WORTH_A_HELPER", 1e-9)
    monkeypatch.setattr(workers, "available_cores", lambda: 2)
    # Once it has started, the helper is left all the work.
    monkeypatch.setattr(workers.WorkerPool, "_claim", lambda self: None if self._helpers else claim(self))
    with pytest.warns(WordWarpWarning, match="text.wav: is text"):
        found = find_words_in_files(files)
    assert found == [(file, wordwarp.find_words(file)) for file in files[:-1]]


def test_a_file_s_error_crosses_to_another_process_whole(tmp_path):
    for error in (FileError(tmp_path, "is odd"), NeedsRawFormat(tmp_path)):
        copy = pickle.loads(pickle.dumps(error))
        assert (type(copy), str(copy), copy.path, copy.cause) == (
            type(error),
            str(error),
            tmp_path,
            error.cause,
        )
