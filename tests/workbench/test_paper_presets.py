"""Each preset against the figures in its paper."""

import numpy as np
import pytest

import dtw
import resources
from dtw.templates import shifted_average
from workbench.project import open_paths
from workbench.recipe import preset
from workbench.recognition import Recogniser
from workbench.stages.analyser import Analyser

UNSHAPED = {"lifter_shape": "none", "energy": 0, "mean_removal": 0, "deltas": 0, "unit_length": False}
WHOLE_GRID = {"band": "none", "parallelogram": False, "ends": "fixed"}
PAPERS = {
    "brown": {  # 5.1, Tables 5.2 and 5.3, eq. 3.15
        "endpoints": {"method": "lamel", "pad_start": 0, "pad_end": 0, "high_shift": 0, "low_shift": 0},
        "features": {
            "rate": 10000, "emphasis": 0.95, "framing": "fixed", "window": 25.6, "hop": 15,
            "taper": "hamming", "kind": "lpc", "order": 10, "lpc_method": "autocorrelation",
            "coefficients": 10, "distance": "cosh",
        },
        "segmentation": {
            "method": "threshold", "threshold": 2.5, "measure": "cosh", "comparison": "previous", "lag": 1,
            "representative": "average",
        },
        "alignment": {"method": "warp", "pattern": "typeIds", "duration": "expand", **WHOLE_GRID},
        "recognition": {"references": 1, "templates": "takes", "neighbours": 1, "validity": "off"},
    },
    "davis": {  # II.C, III, Table I
        "features": {
            "rate": 10000, "emphasis": 0, "framing": "fixed", "window": 25.6, "hop": 6.4, "taper": "hamming",
            "kind": "mfcc", "bank": "davis", "coefficients": 10, "valley_depth": 0, "distance": "euclidean",
            "order": 10, "lpc_method": "autocorrelation", "gain_term": False, **UNSHAPED,
        },
        "segmentation": {"threshold": 0},
        "alignment": {"method": "shift"},
        "recognition": {"templates": "sequential", "validity": "off"},
    },
    "ostrander": {  # 3, 4.1, 5.1, 6.2
        "endpoints": {"method": "rabiner-sambur", "remove_dc": True, "pad_start": 0, "pad_end": 0},
        "features": {
            "rate": 10000, "emphasis": 0, "framing": "count", "frames": 25, "window": 30, "kind": "lpc",
            "order": 14, "lpc_method": "burg",
        },
        "segmentation": {"threshold": 0},
        "alignment": {"method": "linear"},
        "recognition": {"templates": "statistical", "abandoning": "stair-step"},
    },
    "russell": {  # "Results"
        "features": {
            "kind": "filterbank", "bands": 19, "hop": 20, "valley_depth": 0, "distance": "euclidean",
            **UNSHAPED,
        },
        "segmentation": {"threshold": 0},
        "alignment": {"method": "warp", "pattern": "russell", "normalise": False, **WHOLE_GRID},
        "recognition": {"templates": "first", "validity": "lambda2"},
    },
}  # fmt: skip


@pytest.mark.parametrize("name", PAPERS)
def test_a_preset_has_its_papers_parameters(name):
    recipe = preset(name).to_dict()
    assert {part: {key: recipe[part][key] for key in keys} for part, keys in PAPERS[name].items()} == PAPERS[
        name
    ]
    assert not recipe["features"]["embedding"]


@pytest.mark.parametrize(
    ("name", "table"),
    [
        ("brown", "(1,1)*2; (1,1)*1.5 (1,0)*1.5; (1,1)*1.5 (0,1)*1.5 / N+M"),
        ("davis", "(1,1); (1,1) (2,0)*1.5; (1,1) (0,2)*1.5 / (N+M)/2"),
        ("russell", "(1,1); (1,0); (0,1) / 1"),
    ],
)
def test_a_preset_has_its_papers_recurrence(name, table):
    assert dtw.format_pattern(preset(name).alignment.step_pattern()) == table


def test_davis_folds_each_take_in_along_the_path_and_over_the_silence():
    # The path leaves the diagonal to pair the onsets, which are two frames apart; the mean's lies between.
    early, late = np.repeat([[1], [20]], [3, 6], axis=0), np.repeat([[1], [22]], [5, 4], axis=0)
    assert shifted_average([early, late]).template.ravel().tolist() == [1] * 4 + [21] * 5
    # Eq. 8: the third take has one vote against two, even where those two were silence.
    average = shifted_average([[[6.0]], [[12.0]], [[3.0], [9.0], [0.0]]])
    assert (average.template.ravel().tolist(), average.initial) == ([1, 9, 0], 2)


def test_the_davis_preset_makes_such_templates():
    recipe, analyser = preset("davis"), Analyser()
    project, _ = open_paths([resources.DEMO / f"nine_synthetic_{n}.flac" for n in range(3)])
    takes = list(analyser.detect_all(project.with_recipe(recipe))[0].takes())
    takes.sort(key=lambda take: take.word.duration)
    frames = [analyser.token(take, recipe).values for take in takes]
    template = Recogniser(takes, recipe, analyser).rank_take(takes[0]).best.token
    assert template.frames == len(frames[-1]) > len(frames[0])
    np.testing.assert_allclose(template.values, shifted_average(frames).template)
