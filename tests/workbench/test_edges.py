"""An edge's other places, the sounds left out, other takes, conventions and doubt."""

import json
from dataclasses import replace

import numpy as np
import pytest
import soundfile
from click.testing import CliRunner

import wordwarp
from tests.dsp.syllables import RATE, recording, release, vowel
from workbench.annotation.edges.doubt import WARNING_LEVEL, doubt_level, doubts_in, main_reasons
from workbench.annotation.edges.evidence import Evidence
from workbench.annotation.edges.left_out import left_out, take_in
from workbench.annotation.edges.other_takes import all_suggestions, with_suggestions
from workbench.annotation.edges.places import move_to_place, next_place, places_of
from workbench.annotation.fitting import fit_to_corrections
from workbench.annotation.review import accept_words, find_doubts, words_below
from workbench.cli.commands.endpoints import endpoints
from workbench.project import Take, edits, open_paths
from workbench.project.storage import load_project
from workbench.stages.analyser import Analyser


@pytest.fixture
def analyser():
    return Analyser()


@pytest.fixture
def opened(tmp_path, analyser):
    """Writes the recordings, given by their names, and finds their words."""

    def open_them(recordings, **options):
        for name, samples in recordings.items():
            soundfile.write(tmp_path / f"{name}.wav", samples, RATE, "FLOAT")
        project = open_paths(sorted(tmp_path.glob("*.wav")))[0]
        recipe = project.recipe.with_values({f"endpoints.{key}": value for key, value in options.items()})
        return analyser.detect_all(project.with_recipe(recipe))[0]

    return open_them


def stop(closure, level=0.1):
    return recording(1.7, (0.4, vowel(0.3)), (0.7 + closure, level * release(0.06)))


def evidence_of(project, analyser):
    return Evidence.of(project.recordings[0], project.recipe.endpoints, analyser)


def test_stepping_goes_through_the_places_and_back_to_the_detected_edge(opened, analyser):
    project = opened({"at_ann_0": stop(0.15)})
    (take,) = project.takes()
    places = places_of(take, "end", evidence_of(project, analyser))
    assert [place.name for place in places[:2]] == ["as detected", "without the release"]
    assert [place.time for place in places[:2]] == pytest.approx([0.91, 0.7], abs=0.04)
    now, visited = take, []
    for _ in places:
        place = next_place(places_of(now, "end", evidence_of(project, analyser)), now.word.end)
        moved = move_to_place(*now, "end", place)
        now = Take(moved, moved.words[0])
        visited.append(now.word.end)
    assert visited == [place.time for place in (*places[1:], places[0])]
    assert now.word == take.word


@pytest.mark.parametrize("times", [(0.4,), (0.4, 2.4, 4.4, 6.4)])
def test_lamels_candidates_are_places_also_in_a_list(opened, analyser, times):
    sounds = [sound for t in times for sound in ((t, vowel(0.3)), (t + 0.45, 0.5 * vowel(0.6)[: RATE // 5]))]
    project = opened(
        {"session" if times[1:] else "ata_ann_0": recording(times[-1] + 1.5, *sounds)}, method="lamel"
    )
    take = list(project.takes())[-1]
    places = places_of(take, "end", evidence_of(project, analyser))
    assert [place.time - times[-1] for place in places[:2]] == pytest.approx([0.66, 0.31], abs=0.04)


def test_every_sound_left_out_has_its_reason_and_can_be_taken_in(opened, analyser):
    words = [(time, vowel(0.3)) for time in (0.5, 2.5, 4.5)]
    others = [(1.08, 0.2 * release(0.06)), (1.8, 0.05 * vowel(0.2)), (3.6, release(0.09))]
    project = opened({"session": recording(5.5, *words, *others)})
    (whole,), evidence = project.recordings, evidence_of(project, analyser)
    sounds = left_out(whole, evidence, (0, 5.5))
    assert [sound.label for sound in sounds] == ["release, too far", "too quiet", "no vowel"]
    assert "longest gap is 0.2 s" in sounds[0].reason
    assert take_in(whole, sounds[0]).words[0].end == pytest.approx(1.14, abs=0.03)
    assert take_in(whole, sounds[1]).words[1].span == pytest.approx((1.8, 2.0), abs=0.03)
    for sound in sounds:
        assert len(left_out(take_in(whole, sound), evidence, (0, 5.5))) == 2
    without = edits.delete_word(whole, whole.words[1])
    assert [sound.label for sound in left_out(without, evidence, (2.4, 2.9))] == ["deleted"]


def test_other_takes_bring_back_a_release_and_one_correction_outweighs_them(opened, analyser):
    project = opened({f"at_ann_{k}": stop(closure) for k, closure in enumerate((0.12, 0.15, 0.14, 0.27))})
    ends = [take.word.end for take in project.takes()]
    assert ends == pytest.approx([0.88, 0.91, 0.9, 0.7], abs=0.04)
    odd = project.recordings[3].words[0]
    assert "other takes" in main_reasons(find_doubts(project, analyser)[odd.id])
    matched = with_suggestions(project, all_suggestions(project, analyser))
    assert [take.word.end for take in matched.takes()] == pytest.approx([*ends[:3], 1.03], abs=0.03)
    assert not any(take.word.is_fixed("end") for take in matched.takes())

    project = project.with_recordings([project.recordings[3].with_word(replace(odd, checked=True))])
    matched = with_suggestions(project, all_suggestions(project, analyser))
    assert [take.word.end for take in matched.takes()] == pytest.approx([0.7] * 4, abs=0.04)


@pytest.mark.parametrize(("closure", "end", "learnt"), [(0.12, 0.71, "releases"), (0.25, 1.0, "longest_gap")])
def test_three_corrections_teach_what_to_do_with_releases(opened, analyser, closure, end, learnt):
    recordings = {f"at_ann_{k}": stop(closure + k / 200) for k in range(5)}
    project = opened({**recordings, "ah_ann_0": recording(1.7, (0.4, vowel(0.3)))})
    plain, *stops = project.takes()
    corrected = [edits.move_edge(*take, "end", end + k / 200) for k, take in enumerate(stops[:3])]
    assert all(abs(take.word.end - end) > 0.1 for take in stops)
    fitted = fit_to_corrections(project.with_recordings(corrected), analyser).project
    assert [take.word.end for take in fitted.takes()] == pytest.approx([plain.word.end, *[end] * 5], abs=0.05)
    assert getattr(fitted.recipe.endpoints, learnt) != getattr(project.recipe.endpoints, learnt)


def test_a_cough_and_a_word_that_is_cut_off_get_the_only_warnings(opened, analyser):
    words = [(time, vowel(0.35)) for time in (0.5, 1.7, 4.1, 5.3, 6.5)]
    project = opened({"session": recording(6.75, *words, (2.9, 2 * release(0.35)))})
    (whole,) = project.recordings
    doubts = find_doubts(project, analyser)
    warned = {
        round(word.start, 1): main_reasons(doubts[word.id])
        for word in whole.words
        if doubt_level(doubts[word.id]) >= WARNING_LEVEL
    }
    assert list(warned) == [2.9, 6.5]
    assert "cough" in warned[2.9]
    assert "cut off" in warned[6.5]
    accepted = accept_words(project, words_below(project, doubts, WARNING_LEVEL))
    assert [word.checked for word in accepted.recordings[0].words] == [True, True, False, True, True, False]
    assert not words_below(project, {}, 1.0)


def test_an_edge_that_a_classic_detector_cuts_short_is_doubted(opened, analyser):
    project = opened({"at_ann_0": stop(0.15)}, method="lamel")
    (take,) = project.takes()
    doubts = doubts_in(take.recording, project.recipe.endpoints, analyser)[take.word.id]
    assert take.word.end < 0.8
    assert doubt_level(doubts) > WARNING_LEVEL
    assert "with the release" in main_reasons(doubts)


def test_the_command_gives_doubts_and_lets_takes_inform_each_other(opened, tmp_path):
    opened({f"at_ann_{k}": stop(closure) for k, closure in enumerate((0.12, 0.15, 0.14, 0.27))})
    alone, together = (
        json.loads(CliRunner().invoke(endpoints, [str(tmp_path), flag, "--json"]).stdout)
        for flag in ("--single", "--takes")
    )
    (word,) = alone[3]["words"]
    assert alone[0]["words"][0]["doubt"] < word["doubt"] <= 1
    assert together[3]["words"][0]["end"] > word["end"] + 0.25
    lines = CliRunner().invoke(endpoints, [alone[3]["file"], "--doubts"]).stdout.splitlines()
    assert lines[0].split("\t")[3:] == [f"{word['doubt']:.2f}", word["reason"]]


def test_a_project_of_format_1_keeps_the_thresholds_alone(request):
    project = load_project(request.path.with_name("projects") / "version-1.wordwarp")
    assert not project.recipe.endpoints.learnt_edges


def test_doubt_gathers_the_wrong_edges_of_real_words(shared):
    folder = shared / "corpora/telephone"
    rows = [line.split(",") for line in (folder / "endpoints.csv").read_text("utf-8").splitlines()[1::3]]
    found = [wordwarp.find_words(folder / name, single=True)[0] for name, _, _ in rows]
    errors = np.array([(word.start, word.end) for word in found]) - np.array([row[1:] for row in rows], float)
    wrong, doubts = np.abs(errors).max(axis=1) > 0.05, np.array([word.doubt for word in found])
    assert wrong[np.argsort(-doubts)[: len(rows) // 3]].sum() > 0.5 * wrong.sum()
    assert doubts.mean() == pytest.approx(wrong.mean(), abs=0.1)
