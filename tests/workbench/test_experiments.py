import csv
import gc
import json
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from scipy.stats import binomtest

import dtw
import resources
from tests.dsp.test_endpoints import RATE, noise, vowel
from tests.workbench.noisy_words import with_hiss
from workbench import workers
from workbench.cli import run
from workbench.errors import WordWarpError
from workbench.experiments import report
from workbench.experiments.catalogue import EXPERIMENTS
from workbench.experiments.catalogue.sweep import parse_values, suggested_values
from workbench.experiments.design import Request
from workbench.experiments.protocols import PROTOCOLS, Tally, splits
from workbench.experiments.retiming import with_vowel_slowed
from workbench.experiments.runner import ExperimentRunner
from workbench.experiments.significance import paired_p
from workbench.progress import Cancelled
from workbench.project import Content, Project, Recording, Word, open_paths, save_project
from workbench.recipe import Recipe, all_options, preset
from workbench.recognition import Recogniser
from workbench.stages.alignment import compare
from workbench.stages.analyser import Analyser
from workbench.stages.segments import threshold_for


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Three synthetic takes each of four words."""
    folder = tmp_path_factory.mktemp("words")
    for word in ("nine", "sine", "six", "store"):
        for take in resources.DEMO.glob(f"{word}_*.flac"):
            shutil.copy(take, folder)
    return folder


@pytest.fixture(scope="module")
def project(folder):
    return Analyser().detect_all(open_paths([folder])[0])[0]


def edited(project, name, **changes):
    (recording,) = [r for r in project.recordings if r.path.stem == name]
    return project.with_recordings([recording.with_word(replace(recording.words[0], **changes))])


def cut_short(project, name):
    (take,) = [t for t in project.takes() if t.title == name]
    return edited(project, name, end=take.word.start + 0.05, end_by_hand=True)


def outcome(result):
    return [
        (r.tally, r.recipe, r.confusions, [(c.title, c.heard, c.detail) for c in r.cases])
        for r in result.rows
    ]


def corpus(counts):
    """Takes without audio, from {(speaker, word): how many}."""
    recordings = [
        Recording(Path(f"{word}_{speaker}_{n}.wav"), (Word(0, 1, word),), speaker=speaker, take=n)
        for (speaker, word), count in counts.items()
        for n in reversed(range(count))
    ]
    return list(Project(tuple(recordings)).takes())


@pytest.mark.parametrize("seed", range(5))
def test_protocols_keep_references_and_tests_apart(seed):
    rng = np.random.default_rng(seed)
    counts = {(speaker, word): int(rng.integers(1, 6)) for speaker in "abc" for word in "wxyz"}
    takes, count = corpus(counts), int(rng.integers(1, 3))
    tested = {}
    for protocol in PROTOCOLS:
        found = splits(takes, protocol, count)
        tested[protocol] = [take.title for split in found for take in split.tests]
        for split in found:
            references, tests = ({t.title for t in part} for part in (split.references, split.tests))
            assert references == tests if protocol == "closed" else not references & tests
            theirs, own = ({t.speaker for t in part} for part in (split.references, split.tests))
            assert len(own) == 1
            assert not theirs & own if protocol == "speakers" else theirs == own
    for take in takes:
        is_first, siblings = take.recording.take < count, counts[take.speaker, take.label]
        times = {protocol: titles.count(take.title) for protocol, titles in tested.items()}
        assert times == {
            "first": not is_first,
            "closed": is_first,
            "speakers": 1,
            "rotating": max(siblings - count, 0),
        }


@pytest.mark.parametrize(("errors", "tests"), [(0, 10), (3, 1140), (282, 1140), (7, 7)])
def test_the_interval_is_wilsons(errors, tests):
    expected = binomtest(errors, tests).proportion_ci(method="wilson")
    assert Tally(tests, errors).interval == pytest.approx((100 * expected.low, 100 * expected.high), abs=1e-4)


def test_testing_a_word_again_does_not_narrow_the_interval(project):
    tally = ExperimentRunner().run(project, Request("distances", protocol="rotating")).rows[0].tally
    assert tally.tests == 24
    assert tally.interval == Tally(12, tally.errors / 2).interval


def test_compression_agrees_with_aligning_each_pair_and_fits_on_references_alone(project):
    project = cut_short(project, "six_synthetic_2")
    result = ExperimentRunner().run(project, Request("compression"))
    analyser, brown = Analyser(), preset("brown")
    takes = list(analyser.detect_all(replace(project, recipe=brown))[0].takes())
    references, tests = ([t for t in takes if (t.recording.take == 0) == first] for first in (True, False))
    for row in result.rows:
        target = row.condition.compression
        features = [analyser.features(take, brown.features) for take in references]
        threshold = threshold_for(features, brown.segmentation, target) if target else 0
        recipe = brown.with_values({**row.condition.values, "segmentation.threshold": threshold})
        assert row.recipe == recipe
        wrong, no_path = set(), 0
        for test in tests:
            token = analyser.token(test, recipe)
            pairs = {r.label: compare(token, analyser.token(r, recipe), recipe).distance for r in references}
            reached = {label: distance for label, distance in pairs.items() if distance is not None}
            no_path += test.label not in reached
            if min(reached, key=reached.get, default=None) != test.label:
                wrong.add(test.title)
        assert {case.title for case in row.mistakes} == wrong
        assert (row.tally.tests, row.tally.errors, row.tally.no_path) == (8, len(wrong), no_path)
        assert row.cell("microseconds_per_warp") > 0
    assert result.rows[0].tally.no_path == 1  # the word cut short by hand, under another detector
    assert [row.cell("published_error_percent") for row in result.rows[1::4]] == [6.71, 8.22, 2.18, None]


def test_a_correction_ranks_only_that_word_again(project, monkeypatch):
    runner, request, ranked, rank = (
        ExperimentRunner(),
        Request("distances", settings={"endpoints.method": "default"}),
        [],
        Recogniser.rank,
    )
    before = runner.run(project, request)
    monkeypatch.setattr(Recogniser, "rank", lambda self, test: ranked.append(test) or rank(self, test))
    for name, tests in (("six_synthetic_1", 1), ("nine_synthetic_0", 8)):
        project = cut_short(project, name)
        ranked.clear()
        after = runner.run(project, request)
        assert len(ranked) == tests * len(after.rows)
        assert outcome(after) == outcome(ExperimentRunner().run(project, request)) != outcome(before)


@pytest.mark.parametrize(
    "name", ["constraints", "segmenters", "representations", "templates", "validity", "decoders"]
)
def test_each_experiment_starts_from_its_preset_and_recognises_the_demo(project, name):
    result = ExperimentRunner(cores=1).run(project, Request(name))
    assert f"{EXPERIMENTS[name].preset} preset" in result.method
    assert result.rows[result.best].tally.errors == 0
    assert len(
        {(row.recipe, row.condition.splicing, row.condition.compression) for row in result.rows}
    ) == len(result.rows)
    assert "From another corpus" in report.as_text(result)
    assert all(series.points for chart in result.charts for series in chart.series)
    json.dumps(report.as_json(result), allow_nan=False)


def test_validity_takes_the_pair_that_is_most_alike_unless_told(project):
    for pair, expected in ((None, {"nine", "sine"}), (("six", "store"), {"six", "store"})):
        row = ExperimentRunner().run(project, Request("validity", pair=pair)).rows[0]
        assert {spoken for spoken, _ in row.confusions} == expected


def test_russells_baseline_is_the_cumulative_distance_to_the_first_take(project):
    row = ExperimentRunner().run(project, Request("validity", pair=("six", "store"))).rows[0]
    analyser, case = Analyser(), row.cases[0]
    (first,) = [take for take in case.references if take.title == f"{case.spoken}_synthetic_0"]
    test, reference = (analyser.token(take, case.recipe).values for take in (case.take, first))
    ranking = Recogniser(case.references, case.recipe, analyser).rank_take(case.take)
    total = dtw.align(dtw.local_costs(test, reference), "symmetric1").total
    assert len(case.references) == 4 and ranking.candidate(case.spoken).distance == pytest.approx(total)


def test_a_slowed_pair_is_called_altered_and_leaves_no_files(folder, tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    assert run(["experiment", "validity", str(folder), "--slow", "nine"], WithoutQt()) == 0
    printed = capsys.readouterr().out
    assert "nine / nine (slowed) · altered speech" in printed and "Altered speech:" in printed
    gc.collect()
    assert not list(tmp_path.iterdir())


def test_timing_tells_a_real_nine_from_its_slowed_copy_where_distance_cannot(shared):
    project, _ = open_paths(sorted((shared / "corpora/digits").glob("nine_[gj]*.wav")))
    distance, _, _, validity, *_ = (
        ExperimentRunner(cores=1).run(project, Request("validity", slowed="nine")).rows
    )
    assert distance.tally.percent > 25 > 15 > validity.tally.percent
    assert {case.title.endswith("(slowed)") for case in distance.cases} == {False, True}
    assert not any(case.take for case in distance.cases)


def test_slowing_doubles_the_vowel_alone_and_keeps_its_pitch():
    quiet = noise(0.2, 0.003)
    word = np.concatenate([quiet, vowel(0.3), quiet]).astype(np.float32)
    slowed = with_vowel_slowed(word, RATE, 2)
    loud = np.flatnonzero(abs(slowed) > 0.05) / RATE
    assert (loud[0], loud[-1], len(slowed) / RATE) == pytest.approx((0.2, 0.8, 1), abs=0.025)
    assert abs(np.fft.rfft(slowed, RATE)).argmax() == pytest.approx(130, abs=1)


@pytest.mark.parametrize(("worse", "better"), [(0, 1), (5, 5), (3, 14), (40, 15), (700, 620)])
def test_the_paired_test_is_mcnemars(worse, better):
    pairs = [(1, 0)] * worse + [(0, 1)] * better + [(1, 1)] * 50 + [(0, 0)] * 500
    one, other = (dict(enumerate(side)) for side in zip(*pairs, strict=True))
    assert paired_p(one, other) == pytest.approx(binomtest(worse, worse + better).pvalue)
    assert paired_p(one, one) == 1 and paired_p(one, {"another word": 1}) is None


def test_rows_are_compared_word_by_word_and_a_word_counts_once(tmp_path):
    request = Request("sweep", preset("brown"), {}, "rotating", 1, "endpoints.method", "default,lamel")
    result = ExperimentRunner().run(open_paths([with_hiss(tmp_path)])[0], request)
    counts = [Counter(case.title for case in row.mistakes) for row in result.rows]
    worse, better = len(counts[1] - counts[0]), len(counts[0] - counts[1])
    expected = pytest.approx(binomtest(worse, worse + better).pvalue)
    rows = report.as_json(result)["rows"]
    assert worse > 2 and [row["p_value"] for row in rows] == [None, expected]
    assert [row["p_values"] for row in rows] == [[1, expected], [expected, 1]]


def test_endpoints_are_blamed_only_for_errors_that_the_default_detector_cures(project, tmp_path):
    hand_cut = cut_short(project, "six_synthetic_2")
    result = ExperimentRunner().run(hand_cut, Request("distances"))
    assert result.rows[result.best].tally.errors and result.endpoint_loss is None

    result = ExperimentRunner().run(open_paths([with_hiss(tmp_path)])[0], Request("distances"))
    loss = result.endpoint_loss
    assert (loss.errors, loss.errors_by_default) == (result.rows[result.best].tally.errors, 0)
    assert "Endpoints cause most" in report.as_text(result)


def test_method_three_saves_storage_and_local_distances(project):
    rows = ExperimentRunner().run(project, Request("compression")).rows
    whole, half = (row for row in rows if row.condition.title in ("3: expand, 0%", "3: expand, 50%"))
    assert half.cell("bytes_per_template") < 0.6 * whole.cell("bytes_per_template")
    assert 0 < half.cell("distances_per_warp") < 0.5 * whole.cell("distances_per_warp")


def test_detectors_are_scored_on_checked_edges_only(project):
    words = {take.title: take.word for take in project.takes()}
    project = edited(project, "six_synthetic_0", checked=True)
    project = edited(
        project, "nine_synthetic_1", start=words["nine_synthetic_1"].start + 0.08, start_by_hand=True
    )
    project = edited(project, "sine_synthetic_1", end=words["sine_synthetic_1"].end - 0.04, end_by_hand=True)
    row = ExperimentRunner().run(project, Request("endpoints")).rows[0]
    assert (row.tally.tests, row.tally.errors) == (4, 1)
    assert [(case.title, case.detail) for case in row.mistakes] == [("nine_synthetic_1", "start 80 ms early")]
    assert row.cell("median_ms") == pytest.approx(20)


def test_a_sweep_takes_any_option(project):
    for key in all_options():
        for value in parse_values(key, suggested_values(key, Recipe())):
            Recipe().with_values({key: value})
    assert parse_values("features.hop", "5:6:0.5, 20,5") == [5, 5.5, 6, 20]

    def sweep(key, values):
        return ExperimentRunner().run(project, Request("sweep", option=key, values=values)).rows

    assert [row.tally.tests for row in sweep("recognition.references", "1,2")] == [8, 4]
    usual, trimmed = (row.cases[0].take.word for row in sweep("endpoints.pad_end", "0,-0.1"))
    assert usual.end - trimmed.end == pytest.approx(0.1, abs=1e-3)
    assert sweep("connected.count", "1")[0].cell("deletions") >= 6  # of eight words, in one string or two
    project = cut_short(project, "nine_synthetic_1")
    assert [row.cell("not_sure") for row in sweep("recognition.strictness", "0,100")] == [0, 1]


@pytest.mark.parametrize(
    ("keep", "request_", "complaint"),
    [
        ("_0", Request("distances"), "no speaker has more than 1 take of a word; record each word again"),
        ("", Request("distances", references=3), "use at most 2 as references"),
        ("", Request("distances", protocol="speakers"), "at least two speakers"),
        ("six", Request("distances"), "all of one word"),
        ("six", Request("validity"), "no pair to tell apart"),
        ("", Request("validity", pair=("six", "ten")), "no word is named 'ten'"),
        ("", Request("validity", slowed="ten"), "no word is named 'ten'"),
        ("", Request("validity", references=1), "two or more reference takes"),
        ("", Request("endpoints"), "no word has checked edges"),
        ("nothing", Request("distances"), "no word has a name"),
        ("nothing", Request("validity", pair=("a", "b")), "no word is named"),
        (
            "",
            Request("compression", settings={"alignment.duration": "block"}),
            "sets alignment.duration itself",
        ),
        ("", Request("sweep"), "needs an option"),
        ("", Request("sweep", option="alignment.band_width"), "has no effect"),
        ("", Request("sweep", option="features.hop", values="5:9:0"), "first:last:step"),
        ("", Request("sweep", option="features.hop", values="5,nan"), "lies between"),
    ],
)
def test_what_cannot_run_says_why(project, keep, request_, complaint):
    kept = tuple(recording for recording in project.recordings if keep in recording.path.stem)
    with pytest.raises(WordWarpError, match=complaint):
        ExperimentRunner().run(replace(project, recordings=kept), request_)


def test_words_of_a_long_recording_are_takes_too():
    (path,) = resources.DEMO_STRINGS.glob("recall-*.flac")
    recording = Analyser().detected(Recording(path, content=Content.WORD_LIST), Recipe().endpoints)
    named = tuple(replace(word, label="ab"[n % 2]) for n, word in enumerate(recording.words))
    result = ExperimentRunner().run(Project((replace(recording, words=named),)), Request("distances"))
    assert [row.tally.tests for row in result.rows] == [len(named) - 2] * 3


@pytest.fixture
def helpers(monkeypatch):
    """The helper processes, which are started for any work at all."""
    started, start = [], workers._start_helper
    monkeypatch.setattr(workers, "_WORTH_A_HELPER", 1e-9)
    monkeypatch.setattr(
        workers, "_start_helper", lambda *a, **k: started.append(start(*a, **k)) or started[-1]
    )
    yield started
    assert started and all(process.poll() is not None for process in started)
    assert not [thread for thread in threading.enumerate() if thread.name == "wordwarp-helper"]


def test_a_helper_gives_the_same_errors(project, helpers, monkeypatch):
    project, request = cut_short(project, "six_synthetic_2"), Request("representations", protocol="rotating")
    alone, claim = ExperimentRunner(cores=1).run(project, request), workers.WorkerPool._claim
    # Once it has started, the helper is left all the work.
    monkeypatch.setattr(workers.WorkerPool, "_claim", lambda self: None if helpers else claim(self))
    assert outcome(ExperimentRunner(cores=2).run(project, request)) == outcome(alone)


def test_cancelling_stops_the_helpers_and_spoils_no_later_run(project, helpers):
    def cancel(done, total):
        if helpers:
            raise Cancelled

    runner, request = ExperimentRunner(cores=3), Request("distances", protocol="rotating", references=1)
    with pytest.raises(Cancelled):
        runner.run(project, replace(request, experiment="representations"), cancel)
    assert all(process.poll() is not None for process in helpers)
    assert outcome(runner.run(project, request)) == outcome(ExperimentRunner(cores=1).run(project, request))


def test_the_task_of_a_helper_that_dies_is_done_here(project, monkeypatch):
    ready_then_gone = "import os, pickle; os.write(1, pickle.dumps(None)); os.read(0, 1)"
    started, request = [], Request("representations")

    def start(new_bench, background):
        started.append(subprocess.Popen([sys.executable, "-c", ready_then_gone], stdin=-1, stdout=-1))
        return started[0]

    def wait_for_its_end(done, total):
        while started and started[0].poll() is None:
            time.sleep(0.01)

    monkeypatch.setattr(workers, "_WORTH_A_HELPER", 1e-9)
    monkeypatch.setattr(workers, "_start_helper", start)
    shared = ExperimentRunner(cores=2).run(project, request, wait_for_its_end)
    assert started and outcome(shared) == outcome(ExperimentRunner(cores=1).run(project, request))


class WithoutQt:
    def draw_experiment(self, result, folder, suffixes):
        raise WordWarpError("Qt needs libEGL.so.1")


def read(path):
    with path.open(encoding="utf-8-sig", newline="") as lines:
        return list(csv.DictReader(lines))


def test_the_command_writes_csv_with_the_recipe_even_without_qt(project, tmp_path, capsys):
    project = cut_short(project, "six_synthetic_2")
    for take in range(3):
        project = edited(project, f"six_synthetic_{take}", label="=语音()")
    save_project(project, tmp_path / "p.wordwarp")
    arguments = ["experiment", "distances", str(tmp_path / "p.wordwarp"), "--out", str(tmp_path / "new/out")]
    assert run([*arguments, "--set", "features.order=12", "--json"], WithoutQt()) == 0
    printed = capsys.readouterr()
    assert "no figures: Qt needs libEGL" in printed.err
    rows, lines = json.loads(printed.out)["rows"], read(tmp_path / "new/out/distances.csv")
    assert [row["published_error_percent"] for row in rows] == [[1.69], [2.36], [3.53]]
    for row, line in zip(rows, lines, strict=True):
        changes = {
            "features.order": 12,
            "features.distance": row["distance"].lower(),
            "segmentation.threshold": 0,
        }
        assert Recipe.from_dict(json.loads(line["recipe"])) == preset("brown").with_values(changes)
        assert (row["tests"], row["errors"]) == (8, int(line["errors"]))
    mistakes = read(tmp_path / "new/out/distances-mistakes.csv")
    assert len(mistakes) == sum(row["errors"] for row in rows)
    assert {line["spoken"] for line in mistakes if line["test"] == "six_synthetic_2"} == {"'=语音()"}


def test_the_command_reports_bad_input(folder, tmp_path, capsys):
    words = shutil.copytree(folder, tmp_path / "words")
    (words / "six_synthetic_2.flac").write_bytes(b"not audio")
    command = ["experiment", "distances", str(words)]
    assert run([*command, "--preset", "russell"], WithoutQt()) == 1
    printed = capsys.readouterr()
    assert "russell preset" in printed.out and "six_synthetic_2.flac" in printed.err
    for arguments, complaint in (
        ([*command, "--protocol", "speakers"], f"{words}: leaving one speaker out"),
        ([*command, "--out", str(words / "six_synthetic_0.flac")], "six_synthetic_0.flac: file "),
        ([*command, "--values", "1"], "belong to the experiment sweep"),
        (["experiment", "distance", str(words)], "choose from distances"),
        (["experiment", "distances", str(tmp_path / "none")], "no such file"),
    ):
        assert run(arguments, WithoutQt()) == 2
        printed = capsys.readouterr()
        assert not printed.out and printed.err.count("\n") == 1 and complaint in printed.err


def test_expanding_segments_beats_ignoring_their_lengths_on_real_digits(shared):
    project, _ = open_paths(sorted((shared / "corpora/digits").glob("*_[0-3].wav")))
    rows = (
        ExperimentRunner(cores=1)
        .run(
            project,
            Request(
                "sweep",
                preset("brown"),
                {"segmentation.threshold": 3.75},
                option="alignment.duration",
                values="ignore,expand",
            ),
        )
        .rows
    )
    assert rows[1].tally.interval[1] < rows[0].tally.percent
    assert rows[1].tally.no_path < rows[0].tally.no_path
