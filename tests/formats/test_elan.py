import itertools
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest

from workbench.errors import FileError
from workbench.formats.labels import Interval, Labels, Tier, find_labels, read_labels, write_labels

pytestmark = pytest.mark.filterwarnings("ignore::workbench.errors.WordWarpWarning")


def aligned(name, first, last, text):
    slots = f'TIME_SLOT_REF1="ts{first}" TIME_SLOT_REF2="ts{last}"'
    value = f"<ANNOTATION_VALUE>{text}</ANNOTATION_VALUE>"
    inner = f'<ALIGNABLE_ANNOTATION ANNOTATION_ID="{name}" {slots}>{value}</ALIGNABLE_ANNOTATION>'
    return f"<ANNOTATION>{inner}</ANNOTATION>"


def referring(name, parent, text, more=""):
    value = f"<ANNOTATION_VALUE>{text}</ANNOTATION_VALUE>"
    xml = f'<REF_ANNOTATION ANNOTATION_ID="{name}" ANNOTATION_REF="{parent}" {more}>{value}</REF_ANNOTATION>'
    return f"<ANNOTATION>{xml}</ANNOTATION>"


TIMES = {1: 1000, 2: 1100, 3: None, 4: 1300, 5: 1600, 6: 2000, 7: 2400}
SLOTS = "".join(
    f'<TIME_SLOT TIME_SLOT_ID="ts{n}"' + (f' TIME_VALUE="{time}"/>' if time else "/>")
    for n, time in TIMES.items()
)
SECOND_MORPH = referring("a8", "a2", "s", 'PREVIOUS_ANNOTATION="a7"')
GLOSSES = referring("a5", "a1", "CAT", 'CVE_REF="e1"') + referring("a6", "a2", "DOG")
DOCUMENT = f"""<?xml version="1.0" encoding="UTF-8"?>
<ANNOTATION_DOCUMENT AUTHOR="A" DATE="2020-01-01T00:00:00Z" FORMAT="3.0" VERSION="3.0">
<HEADER TIME_UNITS="milliseconds">
<MEDIA_DESCRIPTOR MEDIA_URL="file:///C:/field/day%201.wav" MIME_TYPE="audio/x-wav"/>
<PROPERTY NAME="lastUsedAnnotationId">40</PROPERTY></HEADER>
<TIME_ORDER>{SLOTS}</TIME_ORDER>
<TIER TIER_ID="gloss" LINGUISTIC_TYPE_REF="same" PARENT_REF="words">{GLOSSES}</TIER>
<TIER TIER_ID="words" LINGUISTIC_TYPE_REF="top" PARTICIPANT="B"><!-- checked -->
{aligned("a1", 1, 5, "kat")}{aligned("a2", 6, 7, "dogs")}</TIER>
<TIER TIER_ID="phones" LINGUISTIC_TYPE_REF="parts" PARENT_REF="words">
{aligned("a3", 1, 3, "k")}{aligned("a4", 3, 5, "at")}</TIER>
<TIER TIER_ID="morphs" LINGUISTIC_TYPE_REF="list" PARENT_REF="words">
{SECOND_MORPH}{referring("a7", "a2", "dog")}</TIER>
<TIER TIER_ID="creak" LINGUISTIC_TYPE_REF="inside" PARENT_REF="words">{aligned("a9", 2, 4, "c")}</TIER>
<LINGUISTIC_TYPE LINGUISTIC_TYPE_ID="top" TIME_ALIGNABLE="true"/>
<LINGUISTIC_TYPE LINGUISTIC_TYPE_ID="same" CONSTRAINTS="Symbolic_Association" CONTROLLED_VOCABULARY_REF="v"/>
<LINGUISTIC_TYPE LINGUISTIC_TYPE_ID="parts" CONSTRAINTS="Time_Subdivision"/>
<LINGUISTIC_TYPE LINGUISTIC_TYPE_ID="list" CONSTRAINTS="Symbolic_Subdivision"/>
<LINGUISTIC_TYPE LINGUISTIC_TYPE_ID="inside" CONSTRAINTS="Included_In"/>
<CONTROLLED_VOCABULARY CV_ID="v"><CV_ENTRY_ML CVE_ID="e1"/></CONTROLLED_VOCABULARY>
</ANNOTATION_DOCUMENT>"""
TIERS = {
    "gloss": [(1, 1.6, "CAT"), (2, 2.4, "DOG")],
    "words": [(1, 1.6, "kat"), (2, 2.4, "dogs")],
    "phones": [(1, 1.3, "k"), (1.3, 1.6, "at")],
    "morphs": [(2, 2.2, "dog"), (2.2, 2.4, "s")],
    "creak": [(1.1, 1.3, "c")],
}


@pytest.fixture
def eaf(text_file):
    return text_file("a.eaf", DOCUMENT)


def contents(path):
    return {t.name: [(i.start, i.end, i.label) for i in t.intervals] for t in read_labels(path).tiers}


def edit(path, **changed):
    labels = read_labels(path)
    tiers = {tier.name: tier for tier in labels.tiers}
    tiers |= {name: Tier(name, tuple(Interval(*item) for item in items)) for name, items in changed.items()}
    write_labels(path, replace(labels, tiers=tuple(tiers.values())))
    return checked(path)


def checked(path):
    """The XML, if it keeps the rules that ELAN relies on."""
    root = ElementTree.parse(path).getroot()
    ids = [e.get("ANNOTATION_ID") for e in root.iterfind("TIER/ANNOTATION/*")]
    assert len(set(ids)) == len(ids)
    slots = {slot.get("TIME_SLOT_ID"): slot.get("TIME_VALUE") for slot in root.iter("TIME_SLOT")}
    assert (times := [int(time) for time in slots.values() if time]) == sorted(times)
    types = {
        kind.get("LINGUISTIC_TYPE_ID"): kind.get("CONSTRAINTS", "") for kind in root.iter("LINGUISTIC_TYPE")
    }
    found, tiers = contents(path), {tier.get("TIER_ID"): tier for tier in root.iter("TIER")}
    for name, tier in tiers.items():
        constraint, parent = types[tier.get("LINGUISTIC_TYPE_REF")], tier.get("PARENT_REF")
        assert bool(constraint) == bool(parent)
        assert all(a[0] <= a[1] <= b[0] for a, b in itertools.pairwise(found[name]))
        assert tier.find("*/ALIGNABLE_ANNOTATION" if "Symbolic" in constraint else "*/REF_ANNOTATION") is None
        assert all(e.get("PREVIOUS_ANNOTATION", ids[0]) in ids for e in tier.iter("REF_ANNOTATION"))
        if parent:
            assert all(
                any(a <= start and end <= b for a, b, _ in found[parent]) for start, end, _ in found[name]
            )
        if constraint == "Time_Subdivision":
            starts, ends, *outer = (
                {e.get(f"TIME_SLOT_REF{edge}") for e in t.iter("ALIGNABLE_ANNOTATION")}
                for t in (tier, tiers[parent])
                for edge in (1, 2)
            )
            assert starts - ends <= outer[0]
            assert ends - starts <= outer[1]
    order = [tag for tag, _ in itertools.groupby(part.tag for part in root)]
    assert order[:4] == ["HEADER", "TIME_ORDER", "TIER", "LINGUISTIC_TYPE"]
    return root


def test_every_kind_of_tier_is_read(eaf):
    assert contents(eaf) == TIERS
    assert find_labels(eaf.with_name("day 1.wav")) == eaf


def test_unchanged_labels_leave_the_file_as_it_was(eaf):
    edit(eaf)
    assert eaf.read_text("utf-8") == DOCUMENT


def test_dependent_tiers_follow_a_moved_word_and_all_else_stays(eaf):
    root = edit(eaf, words=[(1.15, 1.7, "cat"), (2, 2.4, "dogs"), (3, 3.5, "<new> & ʃ")])
    assert contents(eaf) == TIERS | {
        "words": [(1.15, 1.7, "cat"), (2, 2.4, "dogs"), (3, 3.5, "<new> & ʃ")],
        "gloss": [(1.15, 1.7, "CAT"), (2, 2.4, "DOG")],
        "phones": [(1.15, 1.3, "k"), (1.3, 1.7, "at")],
        "creak": [(1.15, 1.3, "c")],
    }
    assert [e.get("ANNOTATION_ID") for e in root.iterfind("TIER[@PARTICIPANT='B']/*/*")] == [
        "a1",
        "a2",
        "a41",
    ]
    assert root.findtext("HEADER/PROPERTY") == "41"
    for kept in ('CVE_REF="e1"', "<!-- checked -->", 'AUTHOR="A"', "day%201.wav", 'CV_ENTRY_ML CVE_ID="e1"'):
        assert kept in eaf.read_text("utf-8")
    assert len(root.findall("LINGUISTIC_TYPE")) == 5


def test_what_depended_on_a_deleted_word_is_kept(eaf):
    with pytest.warns(match="kept on 'gloss \\(detached\\)'"):
        edit(eaf, words=TIERS["words"][:1])
    found = contents(eaf)
    assert (found["gloss"], found["gloss (detached)"]) == (TIERS["gloss"][:1], TIERS["gloss"][1:])
    assert found["morphs (detached)"] == TIERS["morphs"]


def test_a_word_without_times_of_its_own_moves_its_parent(eaf):
    root = edit(eaf, gloss=[(1, 1.6, "CAT"), (1.9, 2.5, "HOUND")])
    assert contents(eaf)["words"][1] == (1.9, 2.5, "dogs")
    assert root.find("TIER").get("LINGUISTIC_TYPE_REF") == "same"


def test_times_count_from_the_start_of_the_sound(text_file):
    path = text_file("a.eaf", DOCUMENT.replace('MIME_TYPE="', 'TIME_ORIGIN="500" MIME_TYPE="'))
    assert contents(path)["words"][0] == (1.5, 2.1, "kat")
    edit(path, notes=[(0.75, 1, "x")])
    assert 'TIME_VALUE="250"' in path.read_text("utf-8")


def test_a_new_file_links_its_recording_and_keeps_points_and_overlaps(tmp_path, sound):
    sound("a b.wav", np.zeros(100))
    words = Tier("words", (Interval(0.1, 0.5, "a"), Interval(0.4, 0.6004, "b\x01")))
    tones = Tier("tones", (Interval(0.3, 0.3, "H*"),), points=True)
    write_labels(path := tmp_path / "a b.eaf", Labels((words, tones)))
    assert checked(path).find("HEADER/MEDIA_DESCRIPTOR").get("RELATIVE_MEDIA_URL") == "./a b.wav"
    assert read_labels(path).tiers == (
        Tier("words", words.intervals[:1]),
        tones,
        Tier("words (2)", (Interval(0.4, 0.6, "b"),)),
    )


@pytest.mark.parametrize("seed", range(20))
def test_random_edits_give_a_valid_file_that_has_them_and_all_other_text(eaf, seed):
    random = np.random.default_rng(seed)
    for step in range(4):
        before = contents(eaf)
        name = random.choice(list(TIERS))
        edges = np.sort(random.choice(np.arange(90, 260), 6, replace=False)) / 100
        fresh = [(a, b, f"w{step}{n}") for n, (a, b) in enumerate(edges.reshape(3, 2).tolist())]
        kept = [item for item in before[name] if random.random() < 0.5]
        added = [new for new in fresh if all(new[1] <= old[0] or old[1] <= new[0] for old in kept)]
        edit(eaf, **{name: (wanted := sorted(kept + added))})
        after = contents(eaf)
        assert [item[2] for item in after[name]] == [item[2] for item in wanted]
        assert np.allclose([item[:2] for item in after[name]], [item[:2] for item in wanted], atol=1e-3)
        texts = [sorted(i[2] for n, items in t.items() if n != name for i in items) for t in (before, after)]
        assert texts[0] == texts[1]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("</TIME_ORDER>", "", r"line \d+: the XML is damaged"),
        ('REF2="ts7"', 'REF2="ts99"', "'dogs' has no time slot"),
        ('ANNOTATION_REF="a1"', 'ANNOTATION_REF="a99"', "'CAT' has no parent"),
        ('PARTICIPANT="B"', 'PARENT_REF="gloss"', "each other's parents"),
        ("milliseconds", "PAL-frames", "counts time in 'PAL-frames'"),
        ("<ANNOTATION_DOC", '<!DOCTYPE ANNOTATION_DOCUMENT [<!ENTITY a "b">]><ANNOTATION_DOC', "entities"),
    ],
)
def test_a_damaged_file_is_refused_and_not_replaced(text_file, old, new, message):
    path = text_file("a.eaf", damaged := DOCUMENT.replace(old, new, 1))
    with pytest.raises(FileError, match=message):
        read_labels(path)
    with pytest.raises(FileError, match=message):
        write_labels(path, Labels((Tier("words"),)))
    assert path.read_text("utf-8") == damaged
