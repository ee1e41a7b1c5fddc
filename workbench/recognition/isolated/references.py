"""Which of a project's words serve as references."""

from collections import defaultdict
from collections.abc import Iterable

from workbench.project import Project, Recording, Take


def takes_by_speaker(takes: Iterable[Take]) -> dict[str, dict[str, list[Take]]]:
    """The named words as `[speaker][label]`, each list in the order of its takes."""
    groups: dict[str, dict[str, list[Take]]] = defaultdict(lambda: defaultdict(list))
    for take in sorted((t for t in takes if t.label), key=lambda t: t.recording.take or 0):
        groups[take.speaker][take.label].append(take)
    return {speaker: dict(words) for speaker, words in groups.items()}


def vocabulary(project: Project) -> list[Take]:
    """The references for a voice from outside the project: the marked words, or else all named ones."""
    named = [take for take in project.takes() if take.label]
    return [take for take in named if take.word.reference] or named


def references_for(project: Project, test: Take) -> list[Take]:
    """The references for one of the project's own words, which is never among them.

    Of each word: the takes marked as references, or else the first ones. They are the same
    speaker's, unless only other speakers have any, or any of the test's own word.
    """

    def others(recordings: Iterable[Recording]) -> list[Take]:
        return [
            Take(r, word) for r in recordings for word in r.words if word.label and word.id != test.word.id
        ]

    def has_the_word(takes: Iterable[Take]) -> bool:
        return any(take.label == test.label for take in takes)

    speaker = test.speaker
    takes = others(recording for recording in project.recordings if recording.speaker == speaker)
    if not has_the_word(takes):
        everyone = others(project.recordings)
        takes = everyone if not takes or has_the_word(everyone) else takes
    groups = takes_by_speaker(takes)
    count = project.recipe.recognition.references
    return [
        take
        for words in groups.values()
        for takes in words.values()
        for take in [take for take in takes if take.word.reference] or takes[:count]
    ]
