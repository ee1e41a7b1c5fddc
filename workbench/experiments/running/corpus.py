"""A project's words as each detector finds them, with the user's corrections kept."""

from collections.abc import Hashable, Iterable, Sequence

from workbench.errors import FileError
from workbench.experiments.running.tasks import Find, Pool, source_key
from workbench.progress import Progress
from workbench.project import Recording, Take
from workbench.project.redetection import Findings, with_findings
from workbench.recipe.endpoints import EndpointOptions

_SECONDS_A_TASK = 100.0
_USUAL_DURATION = 2.0  # of a recording that has not been read yet


class Corpus:
    """Remembers what it has read, so that after an edit no audio is searched again."""

    def __init__(self) -> None:
        self._rates: dict[Hashable, int] = {}
        self._findings: dict[Hashable, Findings] = {}

    def words(
        self,
        recordings: Sequence[Recording],
        detectors: Iterable[EndpointOptions],
        pool: Pool,
        progress: Progress,
    ) -> tuple[dict[EndpointOptions, list[Take]], list[FileError]]:
        """The takes under each detector, and the errors of the recordings that are left out of all."""
        takes: dict[EndpointOptions, list[Take]] = {options: [] for options in detectors}
        tasks = [
            Find(batch, options)
            for options in takes
            for batch in _batches(r for r in recordings if not self._knows(r, options))
        ]
        faults: dict[int, FileError] = {}
        for index, readings in pool.run(tasks, progress):
            for recording, reading in zip(tasks[index].recordings, readings, strict=True):
                if isinstance(reading, str):
                    faults[recording.id] = FileError(recording.path, reading)
                    continue
                self._rates[source_key(recording)] = reading.rate
                if reading.findings is not None:
                    self._findings[_key(recording, tasks[index].options)] = reading.findings
        for options, found in takes.items():
            for recording in (r for r in recordings if r.id not in faults):
                if recording.detected_with != options:
                    recording = with_findings(recording, self._findings[_key(recording, options)])
                found += (Take(recording, word) for word in recording.words)
        return takes, [faults[r.id] for r in recordings if r.id in faults]

    def lowest_rate(self, takes: Iterable[Take]) -> int:
        return min(self._rates[source_key(take.recording)] for take in takes)

    def _knows(self, recording: Recording, options: EndpointOptions) -> bool:
        found = recording.detected_with == options or _key(recording, options) in self._findings
        return found and source_key(recording) in self._rates


def _key(recording: Recording, options: EndpointOptions) -> Hashable:
    return source_key(recording), recording.content, bool(recording.words), options


def _batches(recordings: Iterable[Recording]) -> list[tuple[Recording, ...]]:
    batches: list[list[Recording]] = []
    seconds = _SECONDS_A_TASK
    for recording in recordings:
        if seconds >= _SECONDS_A_TASK:
            batches.append([])
            seconds = 0.0
        batches[-1].append(recording)
        seconds += max(recording.duration, _USUAL_DURATION)
    return [tuple(batch) for batch in batches]
