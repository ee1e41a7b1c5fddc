"""The default recipe on real speech."""

import pytest

from workbench.project import Project, open_paths
from workbench.recipe import Recipe
from workbench.recognition import evaluate
from workbench.stages.analyser import Analyser

# Word error in percent with one and three references: librosa's trim and MFCC 1-12 under dtw-python.
LIBROSA = {"digits": {1: 5.35, 3: 2.25}, "mandarin": {1: 31.5, 3: 21.7}}


@pytest.mark.parametrize("corpus", LIBROSA)
def test_the_default_makes_under_half_the_errors_of_librosa(shared, corpus):
    analyser = Analyser()
    project, unread = analyser.detect_all(open_paths([shared / "corpora" / corpus])[0])
    assert not unread
    for count, theirs in LIBROSA[corpus].items():
        recipe = Recipe().with_values({"recognition.references": count})
        assert evaluate(Project(project.recordings, recipe), analyser).error_percent < theirs / 2
