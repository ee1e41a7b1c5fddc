"""References learnt from transcribed strings, and the speech embedding in strings."""

import json
from dataclasses import replace

import numpy as np
import pytest
import soundfile
import soxr

import wordwarp
from tests.workbench.test_connected_stage import GLIDES, RATE, REFERENCES, labels, say, string
from workbench.annotation.learnt_references import learn_references
from workbench.cli.app import run
from workbench.errors import FileError, WordWarpError, WordWarpWarning
from workbench.experiments.strings import SplicedString, Splicing, score_strings, splice
from workbench.formats.transcripts import read_transcripts, transcript_beside, transcript_in_name
from workbench.project import Project, Recording, Word, open_paths
from workbench.project.storage import load_project
from workbench.recipe import Recipe, preset
from workbench.recognition.connected import ConnectedRecogniser, Example
from workbench.recognition.connected.embedding import mix_costs
from workbench.recognition.connected.finder import string_references
from workbench.recognition.connected.front_end import Block, FrontEnd
from workbench.recognition.connected.learning import TranscribedString, learn_words
from workbench.stages.analyser import Analyser
from workbench.stages.embedding import network
from workbench.stages.features import extract

EMBEDDED = preset("default")
TEXTS = ["up down wide", "wide up", "down down up wide", "wide down up", "up wide down", "down wide wide up"]
needs_weights = pytest.mark.skipif(network() is None, reason="needs the speech embedding's weights")


def spoken(text, seed):
    """The words differ so much in length that an even cut is far off."""
    speeds = {"up": 2.0, "down": 1.0, "wide": 0.7}
    takes = [
        Example(word, splice([say(word, seed + k)], Splicing(speed=speeds[word])).samples, RATE)
        for k, word in enumerate(text.split())
    ]
    return splice(takes, Splicing(pause=0.15, snr=45), seed=seed)


STRINGS = [spoken(text, 10 * k) for k, text in enumerate(TEXTS)]


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "strings").mkdir()
    for said in STRINGS:
        soundfile.write(tmp_path / "strings" / f"{'-'.join(said.labels)}.wav", said.samples, RATE)
    return tmp_path / "strings"


def edge_error(references=(), **options):
    recipe = Recipe().with_values({f"connected.{key}": value for key, value in options.items()})
    learnt = learn_words([TranscribedString(s.samples, RATE, s.labels) for s in STRINGS], recipe, references)
    assert [tuple(labels(words)) for words in learnt.words] == [said.labels for said in STRINGS]
    found = [(word.start, word.end) for words in learnt.words for word in words]
    return np.abs(np.subtract(found, [span for said in STRINGS for span in said.spans])).mean()


def test_rounds_move_an_even_cut_to_the_words_and_references_give_a_better_start():
    even = edge_error(rounds=0)
    assert even > 0.06
    assert edge_error() < even / 2
    assert edge_error(REFERENCES, rounds=0) < 0.03


def test_a_wrong_transcript_is_doubted():
    strings = [TranscribedString(said.samples, RATE, said.labels) for said in STRINGS]
    strings.append(TranscribedString(spoken("up up wide", 77).samples, RATE, ("wide", "down", "down")))
    assert learn_words(strings, Recipe(), REFERENCES).doubtful == (False,) * len(STRINGS) + (True,)


def test_the_command_writes_a_project_that_recognises(folder, tmp_path, capsys):
    soundfile.write(folder / "up-up-down.silent.wav", np.zeros(RATE), RATE)
    soundfile.write(folder / "unknown.wav", STRINGS[0].samples, RATE)
    out = tmp_path / "learnt.wordwarp"
    assert run(["learn", str(folder), "--out", str(out), "--json"], None) == 1
    printed = capsys.readouterr()
    assert "unknown.wav: has no transcript" in printed.err
    assert "silent.wav: holds too little speech for the 3 words" in printed.err
    assert len(json.loads(printed.out)["files"]) == len(TEXTS)
    tiers = [[word.label for word in r.words if word.reference] for r in load_project(out).recordings]
    assert sorted(map(" ".join, tiers)) == sorted(TEXTS)
    assert load_project(out).recipe.connected.decoder == "viterbi"
    test = spoken("wide wide up down", 99)
    assert labels(wordwarp.recognize((test.samples, RATE), out, connected=True)) == list(test.labels)

    saved = out.read_bytes()
    assert run(["learn", str(folder), "--out", str(out)], None) == 2
    assert "exists already" in capsys.readouterr().err
    assert out.read_bytes() == saved


def test_the_earlier_references_stay_and_a_word_said_once_is_pointed_out(folder, tmp_path):
    (tmp_path / "words").mkdir()
    for label in GLIDES:
        soundfile.write(tmp_path / "words" / f"{label}_ann_0.wav", say(label, 0).samples, RATE)
    path, out = folder / "wide-up.wav", tmp_path / "out.wordwarp"
    chosen = {"connected.decoder": "one-pass"}
    with pytest.warns(WordWarpWarning, match="only once and had no reference: 'rise'$"):
        wordwarp.learn(
            path, out, templates=tmp_path / "words", transcripts={path: "Wide, rise."}, settings=chosen
        )
    assert load_project(out).recipe.connected.decoder == "one-pass"
    marked = [take.label for take in load_project(out).takes() if take.word.reference]
    assert sorted(marked) == ["down", "rise", "up", "wide", "wide"]


def test_the_users_words_stay_unless_they_are_to_be_replaced(folder):
    analyser = Analyser()
    project, _ = analyser.detect_all(open_paths([folder])[0])
    first = next(r for r in project.recordings if r.path.stem == "up-down-wide")
    mine = Word(*STRINGS[0].spans[1], "mine", checked=True)
    project = project.with_recordings([replace(first, words=(mine,))])
    texts = {r.id: transcript_in_name(r.path) for r in project.recordings}
    learning = learn_references(project, texts, analyser)
    kept, replaced = (learning.applied(project, overwrite=o).recording(first.id).words for o in (False, True))
    assert (labels(kept), kept[1]) == (["up", "mine", "wide"], mine)
    assert labels(replaced) == ["up", "down", "wide"]
    with pytest.raises(WordWarpError, match="no recording has a transcript"):
        learn_references(project, {}, analyser)


def test_a_speaker_with_part_of_the_vocabulary_is_decoded_with_all_of_it(tmp_path):
    def recording(speaker, text):
        words = tuple(Word(n, n + 1, label, reference=True) for n, label in enumerate(text))
        return Recording(tmp_path, words, speaker=speaker)

    test = recording("ann", "")
    project = Project((test, recording("ann", "a"), recording("bob", "ab")))
    assert labels(string_references(project, test, (0, 1))) == ["a", "a", "b"]


def test_where_transcripts_come_from(tmp_path):
    paths = [
        tmp_path / "a" / "x.wav",
        tmp_path / "b" / "x.wav",
        tmp_path / "my call.wav",
        tmp_path / "y.flac",
    ]
    listed = tmp_path / "list.txt"
    listed.write_text("# calls\nb/x.wav  one two\nmy call\tthree\nY four\nz five\n")
    assert read_transcripts(listed, paths) == dict(zip(paths[1:], ["one two", "three", "four"], strict=True))
    for text, cause in (
        ("x one", "line 1: 'x' fits 2"),
        ("y a\ny b", "line 2: 'y' has a"),
        ("z a", "names none"),
    ):
        listed.write_text(text)
        with pytest.raises(FileError, match=cause):
            read_transcripts(listed, paths)
    for text, words in (("4 1\n2 6\n", "4 1 2 6"), ("0.10\t0.52\tone\n", ""), ("0 5200000 one\n", "")):
        (tmp_path / "y.txt").write_text(text)
        assert transcript_beside(paths[3]) == words
    names = ["one-two.ann.wav", "one.wav", "hang-up_ann_1.wav"]
    assert [transcript_in_name(tmp_path / name) for name in names] == ["one two", "", ""]


def test_the_part_with_the_nearer_match_weighs_more():
    spectral, embedded = np.array([[1.0, 5], [2, 5], [0, 5]]), np.array([[7.0, 1], [7, 1], [7, 0]])
    weights = (mix_costs(spectral, embedded, 0.5) - spectral) / (embedded - spectral)
    np.testing.assert_allclose(weights, [[0.5, 0.5], [0.8, 0.8], [0.5, 0.5]])


@needs_weights
@pytest.mark.parametrize("rate", [RATE, 11025])
def test_the_streamed_embedding_is_the_words_own_in_any_blocks(rate):
    options = replace(EMBEDDED.features, rate=rate, condensed=False)
    word = soxr.resample(REFERENCES[0].samples, RATE, rate)
    streamed = FrontEnd(options, rate).run(word).embedding
    isolated = extract(word, rate, options).for_matching[: len(streamed), -streamed.shape[1] :]
    assert ((streamed * isolated).sum(axis=1) / np.linalg.norm(isolated, axis=1)).min() > 0.95

    samples, front_end = (
        soxr.resample(string(Splicing(pause=1, snr=35)).samples, RATE, rate),
        FrontEnd(options, rate),
    )
    parts = [front_end.feed(block) for block in np.array_split(samples, 13)]
    whole = FrontEnd(options, rate).run(samples).embedding
    np.testing.assert_allclose(Block.joined([*parts, front_end.flush()]).embedding, whole, atol=0.03)


@needs_weights
def test_strangers_strings_are_decoded_with_the_embedding(shared):
    paths = sorted((shared / "corpora/digits").glob("*_0.wav"))
    references = [Example(p.stem.split("_")[0], *soundfile.read(p, dtype="float32")) for p in paths]
    strings = [
        SplicedString(*soundfile.read(p, dtype="float32"), tuple(transcript_in_name(p).split()), ())
        for p in sorted((shared / "corpora/an4").glob("*.flac"))[::4]
    ]
    embedded, spectral = (
        score_strings(ConnectedRecogniser(references, EMBEDDED.with_values(values)), strings)[0].percent
        for values in ({}, {"connected.embedding": 0})
    )
    assert embedded <= 0.7 * spectral  # with one take, on a quarter of the strings
