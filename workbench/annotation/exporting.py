"""What leaves a project: label files, with their segments."""

import os
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from pathlib import Path

from workbench.formats.files import make_folder, name_key, readable, regular_file
from workbench.formats.labels import Interval, Tier
from workbench.progress import Progress, silent
from workbench.project import Project, Recording, Take
from workbench.project.exchange import Exchange, Export, Outcome
from workbench.recipe import Recipe
from workbench.stages.analyser import Analyser
from workbench.wording import plural


def segment_tier(
    recording: Recording, recipe: Recipe, analyser: Analyser, progress: Progress = silent
) -> Tier:
    """The segments of all the recording's words, numbered within each word."""
    intervals = []
    for done, word in enumerate(recording.words):
        progress(done, len(recording.words))
        inner = analyser.segments(Take(recording, word), recipe).times
        edges = [word.start, *(round(word.recording_time(float(time)), 6) for time in inner), word.end]
        intervals += [Interval(edges[k], edges[k + 1], str(k + 1)) for k in range(len(edges) - 1)]
    return Tier("segments", tuple(intervals))


def textgrid_paths(recordings: Sequence[Recording], folder: Path) -> dict[int, Path]:
    """By recording id. Subfolders are mirrored, so that in the audio's folder each lies beside its own."""
    try:
        root = Path(os.path.commonpath([recording.path.parent for recording in recordings]))
    except ValueError:  # on several Windows drives
        root = None
    paths: dict[int, Path] = {}
    taken = set()
    for recording in recordings:
        name = recording.path.relative_to(root or recording.path.anchor)
        path = folder / name.with_suffix(".TextGrid")
        usual = folder / f"{name}.TextGrid" if name_key(str(path)) in taken else path
        taken.add(name_key(str(path)))
        # Its own TextGrid in that folder may be spelled otherwise.
        own = (
            p for p in shared_files(recording) if p.suffix.lower() == ".textgrid" and p.parent == path.parent
        )
        paths[recording.id] = next(
            (p for p in own if name_key(p.name).startswith(name_key(f"{name.stem}."))), usual
        )
    return paths


def shared_files(recording: Recording) -> Iterator[Path]:
    """The TextGrids and ELAN files that the recording was read from or written to, the latest first."""
    paths = (file.path for file in reversed(recording.label_files))
    return (path for path in paths if path.suffix.lower() in (".textgrid", ".eaf"))


def checking_report(recordings: Iterable[Recording]) -> str:
    words = [word for recording in recordings for word in recording.words]
    unchecked = sum(not word.checked for word in words)
    return f"{plural(len(words), 'word')}, " + (f"{unchecked:,} unchecked" if unchecked else "all checked")


class LabelExport(Export):
    """Finds the words of recordings where that is still to do, and writes each to a label file."""

    def __init__(
        self, recipe: Recipe, analyser: Analyser, *, segments: bool = False, creates: bool = True
    ) -> None:
        """Without `creates`, a file that is no longer there is an error."""
        super().__init__()
        self._creates = creates
        self._recipe, self._analyser, self._segments = recipe, analyser, segments
        self._detected: dict[int, tuple[Recording, Recording]] = {}

    def write(self, targets: Sequence[tuple[Recording, Path]], progress: Progress = silent) -> None:
        for done, (recording, path) in enumerate(targets):
            progress(done, len(targets))
            self.add(partial(self._exchange, recording, path, progress))

    def with_detections(self, project: Project) -> Project:
        """The project with the words that were found for the export, which its `updates` presume."""
        pairs = self._detected.values()
        return project.with_recordings(
            found for given, found in pairs if project.recording(given.id) is given
        )

    def summary(self, folder: Path) -> str:
        outcomes = Counter(written.outcome for written in self.written)
        counts = {
            "written": outcomes[Outcome.CREATED] + outcomes[Outcome.UPDATED],
            "up to date already": outcomes[Outcome.UNCHANGED],
            "not written, to keep what is there": outcomes[Outcome.LEFT] + len(self.waiting),
            "not written because of an error": len(self.errors),
        }
        if len(self.errors) == sum(counts.values()) == 1:
            return f"Not written: {self.errors[0]}"
        if sum(counts.values()) == 1:
            name = readable((self.written[0].path if self.written else next(iter(self.waiting)).path).name)
            files = f"{name} {max(counts, key=counts.__getitem__)}"
        else:
            files = ", ".join(f"{plural(count, 'file')} {what}" for what, count in counts.items() if count)
        exported = {update.recording_id for update in self.updates}
        words = f": {checking_report(self._detected[key][1] for key in exported)}" if exported else ""
        merged = " Changes from other programs were kept." if any(w.merged for w in self.written) else ""
        return f"{files}{words}.{merged} Folder: {readable(str(folder))}"

    def details(self) -> Iterator[str]:
        yield from map(str, self.errors)
        yield from (f"{exchange.path}: has conflicts, and was left as it is" for exchange in self.waiting)
        yield from (f"{written.path}: {remark}" for written in self.written for remark in written.remarks)

    def _exchange(self, recording: Recording, path: Path, progress: Progress) -> Exchange:
        if not self._creates:
            regular_file(path)
        analyser = self._analyser
        rate = analyser.audio(recording).rate
        found = analyser.detected(recording, self._recipe.endpoints)
        self._detected[recording.id] = recording, found
        extra = [segment_tier(found, self._recipe, analyser, progress)] if self._segments else []
        make_folder(path.parent)
        return Exchange(found, path, rate, extra)
