"""The two words that are most alike."""

from collections import defaultdict
from collections.abc import Iterable
from statistics import fmean

from workbench.errors import WordWarpError
from workbench.progress import Progress
from workbench.project import Take
from workbench.recipe import Recipe
from workbench.recognition.isolated.references import takes_by_speaker
from workbench.stages.alignment import Matcher
from workbench.stages.analyser import Analyser


def closest_pair(
    takes: Iterable[Take], recipe: Recipe, analyser: Analyser, progress: Progress
) -> tuple[str, str]:
    """Judged by each speaker's first takes. Choosing the pair with most errors would judge by the tests."""
    distances: dict[tuple[str, str], list[float]] = defaultdict(list)
    for words in takes_by_speaker(takes).values():
        tokens = []
        for own in words.values():
            progress(0, 1)
            tokens.append(analyser.token(own[0], recipe))
        matcher = Matcher(tokens, recipe)
        for label, token in zip(words, tokens, strict=True):
            progress(0, 1)
            for other, distance in zip(words, matcher.distances(token), strict=True):
                if other != label:
                    distances[min(label, other), max(label, other)].append(distance)
    if not distances:
        raise WordWarpError("there is no pair to tell apart: no speaker says two different words")
    return min(distances, key=lambda pair: fmean(distances[pair]))
