"""References learnt from a project's transcribed strings, as marked words on those strings' tiers."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from itertools import compress

from workbench.annotation.decoded_words import place_words
from workbench.errors import FileError, WordWarpError
from workbench.progress import Progress, silent
from workbench.project import Content, Project, Recording
from workbench.recognition.connected import DecodedWord
from workbench.recognition.connected.finder import (
    LONGEST_DECODED,
    PUNCTUATION,
    cut_takes,
    first_takes,
    parse_transcript,
)
from workbench.recognition.connected.learning import TranscribedString, learn_words
from workbench.stages.analyser import Analyser

_MOST_NAMED = 8


@dataclass(frozen=True)
class Learning:
    words: Mapping[int, tuple[DecodedWord, ...]]
    """By the id of each string's recording."""
    earlier: frozenset[int]
    """The ids of the words that were references before. They are marked too, so that they stay so."""
    movements: tuple[float, ...]
    """How far the edges moved in each round, on average, in seconds."""
    left_out: tuple[FileError, ...]
    warnings: tuple[str, ...]

    def applied(self, project: Project, *, overwrite: bool = False) -> Project:
        """Unless `overwrite`, words that the user has named, moved or checked stay as they are.

        The decoder becomes Viterbi, which pools the many new references and so is faster and more accurate.
        """
        project = project.with_recipe(project.recipe.with_values({"connected.decoder": "viterbi"}))
        return project.with_recordings(self._marked(recording, overwrite) for recording in project.recordings)

    def _marked(self, recording: Recording, overwrite: bool) -> Recording:
        if found := self.words.get(recording.id, ()):
            recording = place_words(recording, found, None, overwrite=overwrite or _named_by_file(recording))
            # Whatever else the detector found in a string is not in its transcript.
            kept = tuple(word for word in recording.words if word.holds_work)
            recording = replace(recording, words=kept, content=Content.LABELLED)
        labels = {word.label for word in found}
        for word in recording.words:
            if not word.reference and (word.id in self.earlier or word.label in labels):
                recording = recording.with_word(replace(word, reference=True))
        return recording


def learn_references(
    project: Project, transcripts: Mapping[int, str], analyser: Analyser, progress: Progress = silent
) -> Learning:
    """Find the words of the recordings with these ids. The other recordings' references give the start."""
    named = [take for take in project.takes() if take.label and take.recording.id not in transcripts]
    earlier = analyser.up_to_date(first_takes(named, project.recipe), project.recipe.endpoints)
    known = {take.label for take in earlier}
    labels = [*_new_labels(transcripts.values(), known), *known]
    strings: list[tuple[Recording, TranscribedString]] = []
    left_out = []
    for recording in project.recordings:
        if said := parse_transcript(transcripts.get(recording.id, ""), labels):
            progress(0, 1)
            try:
                strings.append((recording, _read(recording, said, analyser)))
            except FileError as error:
                left_out.append(error)
    if not strings:
        raise left_out[0] if left_out else WordWarpError("no recording has a transcript")

    counts = Counter(label for _, string in strings for label in string.labels)
    references = cut_takes([take for take in earlier if take.label in counts], analyser)
    learnt = learn_words([string for _, string in strings], project.recipe, references, progress)
    words = {}
    for (recording, string), found in zip(strings, learnt.words, strict=True):
        if found:
            words[recording.id] = tuple(word.later(0) for word in found)
        else:
            cause = f"holds too little speech for the {len(string.labels)} words of its transcript"
            left_out.append(FileError(recording.path, cause))
    if not words:
        raise left_out[0]
    doubtful = [r.path.name for r, _ in compress(strings, learnt.doubtful) if r.id in words]
    single = [label for label, count in counts.items() if count == 1 and label not in known]
    checks = {
        "check the transcripts of the strings that sound like other words": doubtful,
        "check the edges of the words that are said only once and had no reference": single,
    }
    warnings = tuple(f"{advice}: {_listed(names)}" for advice, names in checks.items() if names)
    ids = frozenset(take.word.id for take in earlier)
    return Learning(words, ids, learnt.movements, tuple(left_out), warnings)


def _new_labels(transcripts: Iterable[str], known: Iterable[str]) -> list[str]:
    """The transcripts' other words, each in its commonest case."""
    spellings = {label.casefold(): "" for label in known}
    typed = Counter(word.strip(PUNCTUATION) for text in transcripts for word in text.split())
    for word, _ in typed.most_common():
        spellings.setdefault(word.casefold(), word)
    return [word for word in spellings.values() if word]


def _read(recording: Recording, labels: tuple[str, ...], analyser: Analyser) -> TranscribedString:
    audio = analyser.audio(recording)
    if audio.duration > LONGEST_DECODED:
        raise FileError(
            recording.path, f"is longer than {LONGEST_DECODED / 60:.0f} minutes: cut it into strings"
        )
    return TranscribedString(audio.read(0, audio.duration), audio.rate, labels)


def _named_by_file(recording: Recording) -> bool:
    """Whether a short string was taken for one word, which the user has not touched."""
    touched = any(word.is_fixed("start") or word.is_fixed("end") for word in recording.words)
    return recording.content in (Content.ONE_WORD, Content.UNKNOWN) and not touched


def _listed(names: list[str]) -> str:
    return ", ".join(map(repr, names[:_MOST_NAMED])) + (", …" if len(names) > _MOST_NAMED else "")
