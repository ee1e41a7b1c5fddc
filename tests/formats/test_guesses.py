"""Other programs' files are read rightly, and whatever had to be guessed is reported."""

import unicodedata
import zipfile
from xml.sax.saxutils import escape

import numpy as np
import pytest

from workbench.errors import FileError, WordWarpWarning
from workbench.formats.folders import scan_folder
from workbench.formats.guesses import ImportChoices, announcing_doubts, collect_guesses
from workbench.formats.labels import (
    Interval,
    Labels,
    Tier,
    choose_word_tier,
    read_labels,
    word_intervals,
    write_labels,
)
from workbench.formats.labels.layers import layers
from workbench.formats.labels.reading import MOST_LABELS
from workbench.formats.tables import table_text

WORDS = [(0.25, 0.75, "yes"), (1.5, 1.9, "no")]


@pytest.fixture(autouse=True)
def system_is_unicode(monkeypatch):
    monkeypatch.setattr("locale.getencoding", lambda: "UTF-8")


def words_of(labels, choices=ImportChoices()):  # noqa: B008
    tier = choose_word_tier(labels, choices)
    return (
        [(round(i.start, 6), round(i.end, 6), i.label) for i in word_intervals(tier, choices)]
        if tier
        else None
    )


def read(path, recording=None, rate=None, **chosen):
    """The words, and the guess for each key that is in doubt."""
    choices = ImportChoices(**chosen)
    with collect_guesses() as guesses:
        words = words_of(read_labels(path, recording=recording, rate=rate, choices=choices), choices)
    assert all(guess.chosen in guess.choices for guess in guesses if guess.key)
    return words, {guess.key: guess.chosen for guess in guesses if not guess.sure}


def workbook(path, **sheets):
    """The least that makes an .xlsx or an .ods file."""
    with zipfile.ZipFile(path, "w") as archive:
        if path.suffix == ".ods":
            kind = "application/vnd.oasis.opendocument.spreadsheet"
            archive.writestr("mimetype", kind)
            archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
            text = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
            number = '<table:table-cell office:value-type="float" office:value="{}"/>'
            body = ""
            for name, rows in sheets.items():
                cells = ("".join((text if isinstance(c, str) else number).format(c) for c in r) for r in rows)
                lines = "".join(f"<table:table-row>{row}</table:table-row>" for row in cells)
                body += f'<table:table table:name="{name}">{lines}</table:table>'
            archive.writestr("content.xml", f"<office:document-content>{body}</office:document-content>")
            return path
        listed = "".join(f'<sheet name="{name}" r:id="r{n}"/>' for n, name in enumerate(sheets))
        links = "".join(
            f'<Relationship Id="r{n}" Type="x/worksheet" Target="worksheets/{n}.xml"/>'
            for n in range(len(sheets))
        )
        archive.writestr(
            "_rels/.rels",
            '<Relationships><Relationship Id="r" Target="xl/workbook.xml" Type="'
            'http://schemas.openxmlformats.org/officeDocument/2006/relationships/officeDocument"/>'
            "</Relationships>",
        )
        archive.writestr("xl/workbook.xml", f"<workbook><sheets>{listed}</sheets></workbook>")
        archive.writestr("xl/_rels/workbook.xml.rels", f"<Relationships>{links}</Relationships>")
        for n, rows in enumerate(sheets.values()):
            body = rows if isinstance(rows, str) else "".join(map(xlsx_row, rows))
            archive.writestr(
                f"xl/worksheets/{n}.xml", f"<worksheet><sheetData>{body}</sheetData></worksheet>"
            )
    return path


def xlsx_row(row):
    text, number = '<c t="inlineStr"><is><t>{}</t></is></c>', "<c><v>{}</v></c>"
    return (
        "<row>"
        + "".join(text.format(escape(c)) if isinstance(c, str) else number.format(c) for c in row)
        + "</row>"
    )


@pytest.mark.parametrize(
    ("name", "text", "doubts"),
    [
        ("unknown.csv", "start,end,target\n.25,.75,yes\n1.5,1.9,no", {"label_column": "target"}),
        ("spare.csv", "cond,start,end,item\na,.25,.75,yes\na,1.5,1.9,no", {"label_column": "item"}),
        ("two.csv", "start,end,word,text\n.25,.75,yes,a\n1.5,1.9,no,b", {"label_column": "word"}),
        ("russian.csv", "Слово;Начало, с;Конец, с\nyes;0,25;0,75\nno;1,5;1,9", {}),
        ("japanese.csv", "開始時間,終了時間,単語\n.25,.75,yes\n1.5,1.9,no", {}),
        (
            "finnish.csv",
            "nro;sana;alku;loppu\n1;yes;0,25;0,75\n2;no;1,5;1,9",
            {"start_column": "alku", "end_column": "loppu", "label_column": "sana"},
        ),
        (
            "parts.csv",
            "word,vowel_onset,vowel_offset\nyes,.25,.75\nno,1.5,1.9",
            {"start_column": "vowel_onset", "end_column": "vowel_offset"},
        ),
        (
            "offset.csv",
            "offset,duration,text\n.25,.5,yes\n1.5,.4,no",
            {"start_column": "offset", "duration_column": "duration"},
        ),
        ("kinds.csv", "start,end,label,kind\n.25,.75,yes,word\n1.5,1.9,no,non-word", {}),
        ("korean.csv", "시작 시간,끝 시간,단어\n.25,.75,yes\n1.5,1.9,no", {}),
        (
            "elan.txt",
            "words\t\t250\t750\tyes\nwords\t\t1500\t1900\tno\ngloss\t\t250\t750\tYES",
            {"tier_column": "1", "time_unit": "ms"},
        ),
        ("r.txt", "label start end\nyes .25 .75\nno 1.5 1.9", {}),
        ("counted.txt", "7\t.25\t.75\tyes\n8\t1.5\t1.9\tno", {"start_column": "2", "end_column": "3"}),
        ("counted.txt", "0 .25 .75 yes\n1 1.5 1.9 no", {"start_column": "2", "end_column": "3"}),
        ("visualiser.txt", ".25\t3\t.5\tyes\n1.5\t9\t.4\tno", {"start_column": "1", "duration_column": "3"}),
        ("lengths.txt", ".25\t.5\tyes\n1.5\t.4\tno", {"start_column": "1", "duration_column": "2"}),
        ("both.txt", ".25\t.75\t.5\tyes\n1.5\t1.9\t.4\tno", {"start_column": "1", "end_column": "2"}),
        ("elan.txt", "words\tAnn\t.25\t.75\tyes\nwords\tAnn\t1.5\t1.9\tno", {"label_column": "5"}),
        (
            "elan.txt",
            "tx\t\t00:00:00.250\t0.25\t00:00:00.750\t0.75\t00:00:00.500\t0.5\tyes\n"
            "tx\t\t00:00:01.500\t1.5\t00:00:01.900\t1.9\t00:00:00.400\t0.4\tno",
            {"start_column": "4", "end_column": "5", "tier_column": "1"},
        ),
        ("a.ctm", ";; comment\na A 0.25 0.5 yes 0.9\na A 1.5 0.4 no 0.8", {}),
        ("ctm.txt", "a 1 0.25 0.50 yes\na 1 1.50 0.40 no\n", {}),
        ("aligner.csv", "Begin,End,Label,Type\n.25,.5,j,phones\n.25,.75,yes,words\n1.5,1.9,no,words", {}),
        (
            "levels.csv",
            "start,end,label,level\n.25,.75,yes,A\n1.5,1.9,no,A\n.25,.5,j,B\n.5,.75,e,B",
            {"tier_column": "level", "word_tier": "A"},
        ),
        (
            "raven.txt",
            "Selection\tView\tBegin Time (s)\tEnd Time (s)\tSpecies\n"
            "1\tWaveform 1\t.25\t.75\tyes\n1\tSpectrogram 1\t.25\t.75\tyes\n2\tWaveform 1\t1.5\t1.9\tno",
            {"label_column": "Species"},
        ),
        (
            "reaper.csv",
            "#,Name,Start,End,Length\nR1,yes,0:00.250,0:00.750,\nM1,x,0:01.0,,\nR2,no,1.5,1.9,",
            {},
        ),
        (
            "audition.csv",
            "Name\tStart\tDuration\tTime Format\nyes\t11025\t22050\t44100 Hz\nno\t66150\t17640\t",
            {},
        ),
        ("whisper.tsv", "start\tend\ttext\n250\t750\tyes\n1500\t1900\tno", {"time_unit": "ms"}),
        ("ms.txt", "250\t750\tyes\n1500\t1900\tno", {"time_unit": "ms"}),
        ("ms.lab", "250 750 yes\n1500 1900 no", {"time_unit": "ms"}),
        ("ticks.csv", "2500000,7500000,yes\n15000000,19000000,no", {"time_unit": "100ns"}),
        ("pauses.lab", "0 .25 SIL\n.25 .75 yes\n.75 1.5 sp\n1.5 1.9 no\n2 3 <p:>", {}),
        ("pauses.txt", "0\t.25\tsilent\n.25\t.75\tyes\n.75\t1.5\tsilent\n1.5\t1.9\tno", {"pauses": "gaps"}),
    ],
)
def test_tables_of_other_programs(text_file, name, text, doubts):
    assert read(text_file(name, text)) == (WORDS, doubts)


def test_a_choice_overrules_the_guess_and_ends_the_doubt(text_file):
    path = text_file("a.csv", "a,b,c,d,e\n1,2,3,x,p\n4,5,7,y,p\n")
    chosen = {"start_column": "b", "duration_column": "1", "label_column": "E", "time_unit": "ms"}
    assert read(path, **chosen) == ([(0.002, 0.003, "p"), (0.005, 0.009, "p")], {})
    with pytest.raises(FileError, match="has no column 'f'; it has 'a', 'b'"):
        read(path, label_column="f")


def test_numbers_that_may_be_labels_are_mentioned(text_file):
    said = []
    with announcing_doubts(said.append):
        read_labels(text_file("a.csv", "start,end,digit,trial\n.25,.75,7,1\n"))
    assert len(said) == 1
    assert "not used: column 'digit', column 'trial'; --label-column changes that" in said[0]


def test_a_script_is_warned(text_file):
    with pytest.warns(WordWarpWarning, match=r"a\.tsv: .* milliseconds; --time-unit"):
        read_labels(text_file("a.tsv", "start\tend\n250\t750\n"))


def test_the_recording_tells_samples_from_milliseconds(text_file, sound):
    path = text_file("a.csv", "start,end,label\n2000,6000,yes\n12000,15200,no\n")
    sound("a.wav", np.zeros(16000), rate=8000)
    assert read(path) == (WORDS, {"time_unit": "samples"})
    with pytest.raises(FileError, match="give --time-unit"):
        read(text_file("b.csv", "start,end\n2001,9000\n"))
    assert read(text_file("c.txt", "0.000000\t600.000000\tchapter\n")) == ([(0, 600, "chapter")], {})


def test_rows_without_an_end_are_points(text_file):
    path = text_file("a.csv", "start,end,label\n.1,,click\n.25,.75,yes\n")
    with pytest.warns(WordWarpWarning, match="from line 2, were read as points"):
        assert read_labels(path).tiers[1] == Tier("markers", (Interval(0.1, 0.1, "click"),), points=True)


def test_speakers_of_an_aligner_get_their_own_tiers(text_file):
    path = text_file("a.csv", "Begin,End,Label,Type,Speaker\n.25,.75,yes,words,ann\n.5,1,no,words,bob\n")
    assert read(path) == (WORDS[:1], {"word_tier": "ann - words"})
    assert read(path, word_tier="2") == ([(0.5, 1, "no")], {})


def test_a_column_of_file_names_is_known_by_them(text_file):
    path = text_file("all.csv", "start,end,label,source\n.25,.75,yes,a.wav\n1.5,1.9,no,b.WAV\n")
    assert read(path, recording="b.wav") == (WORDS[1:], {"file_column": "source"})
    assert read(path, recording="all.wav") == (WORDS, {})  # they name the stimuli of a session
    single = text_file("one.csv", "file,start,end,label\na.wav,.25,.75,yes\n")
    with pytest.raises(FileError, match=r"has no labels for b\.wav"):
        read(single, recording="b.wav")
    assert read(single, recording="one.wav") == (WORDS[:1], {"": ""})


def test_raven_counts_along_several_files(text_file):
    head = "Begin Time (s)\tEnd Time (s)\tBegin File\tFile Offset (s)\tAnnotation\n"
    path = text_file("t.txt", head + "1\t2\ta.wav\t1\tx\n60.25\t60.75\tb.wav\t.25\tyes\n")
    assert read(path, recording="b.wav") == (WORDS[:1], {})


@pytest.mark.parametrize(
    ("words", "encoding"),
    [
        ("上 下 左边 右边", "gbk"),
        ("開門 關燈 謝謝 再見", "big5"),
        ("さくら 山 川 でんわ", "cp932"),
        ("가방 우유 시간 친구", "cp949"),
        ("стена окно лук мост", "cp1251"),
        ("růže věž čaj lžíce", "cp1250"),
        ("θάλασσα ήλιος ψωμί", "cp1253"),
        ("forêt bébé français", "cp1252"),
        ("æ ø å", "cp1252"),
    ],
)
@pytest.mark.parametrize("name", ["a.csv", "a.TextGrid"])
def test_code_pages(tmp_path, name, words, encoding):
    items = [(n, n + 0.5, word) for n, word in enumerate(words.split())]
    write_labels(path := tmp_path / name, Labels((Tier("words", tuple(Interval(*i) for i in items)),)))
    path.write_bytes(path.read_text("utf-8-sig").encode(encoding))
    found, doubts = read(path)
    assert (found, set(doubts)) == (items, {"encoding"})
    assert read(path, encoding=encoding) == (items, {})


def test_plain_utf8_outranks_a_code_page_and_a_mixture_is_refused(text_file):
    path = text_file("a.txt", "0\t1\tθɹiː\n")
    assert read(path, encoding="gbk") == ([(0, 1, "θɹiː")], {})
    path.write_bytes(path.read_bytes() + "1\t2\tcafé\n".encode("cp1252"))
    with pytest.raises(FileError, match="line 2: mixes UTF-8"):
        read(path)


@pytest.mark.parametrize("suffix", [".xlsx", ".ods"])
def test_workbooks(reads_workbooks, tmp_path, suffix):
    rows = [("start", "end", "word"), *WORDS]
    path = workbook(tmp_path / f"a{suffix}", empty=[], marks=rows, more=[("start", "end", "word"), (1, 2, 7)])
    assert read(path) == (WORDS, {"sheet": "marks"})
    assert read(path, sheet="More") == ([(1, 2, "7")], {})
    assert table_text(path.read_bytes(), ImportChoices(sheet="2")).splitlines()[1].split("\t") == [
        "0.25",
        "0.75",
        "yes",
    ]
    path.write_bytes(path.read_bytes()[:-40])
    with pytest.raises(FileError, match="damaged"):
        read(path)


def test_a_stray_cell_far_out_is_refused_before_it_fills_the_memory(reads_workbooks, tmp_path):
    rows = '<row r="1"><c r="A1"><v>1</v></c></row><row r="900000"><c r="XFD900000"><v>1</v></c></row>'
    with pytest.raises(FileError, match="XFD900000"):
        read_labels(workbook(tmp_path / "a.xlsx", first=rows))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1\n00:00:00,250 --> 00:00:00,750\nyes\n", "subtitles"),
        ('{"segments": []}', "JSON"),
        ("<?xml version='1.0'?><Trans/>", "XML"),
        pytest.param("0\t1\n" * (MOST_LABELS + 2), "limit of 1,000,000 labels", id="too many"),
    ],
)
def test_what_cannot_be_read_is_named(text_file, text, message):
    with pytest.raises(FileError, match=message):
        read_labels(text_file("a.txt", text))


def tiers(*names):
    return Labels(
        tuple(Tier(name.strip("-"), () if "-" in name else (Interval(0, 1, name),)) for name in names)
    )


@pytest.mark.parametrize(
    ("labels", "expected", "in_doubt"),
    [
        (tiers("phones", "words", "notes"), "words", False),
        (tiers("sentence", "Mary"), "Mary", False),
        (tiers("Mary", "John"), "Mary", True),
        (tiers("-words", "phones", "items"), "items", True),
        (tiers("words@A", "words@B"), "words@A", True),
        (tiers("phones"), None, True),
        (tiers("phonetic"), "phonetic", False),
    ],
)
def test_the_tier_of_words(labels, expected, in_doubt):
    with collect_guesses() as guesses:
        tier = choose_word_tier(labels)
    assert (tier and tier.name, not guesses[0].sure) == (expected, in_doubt)


def test_a_pause_label_may_be_a_word(text_file):
    path = text_file("a.txt", "1\t2\tplay\n3\t4\tpause\n")
    assert read(path) == ([(1, 2, "play"), (3, 4, "pause")], {"pauses": "words"})
    assert read(path, pauses="gaps") == ([(1, 2, "play")], {})
    assert read(text_file("b.txt", "1\t2\tsil\n"), pauses="words") == ([(1, 2, "sil")], {})


def test_trigraphs_and_decomposed_letters_are_shown_composed_and_written_as_they_were(tmp_path):
    spelled = ["\\sh\\swa\\~^", 'b\\a"r', "bär", unicodedata.normalize("NFD", "né"), "C:\\xy"]
    items = tuple(Interval(n, n + 1, text) for n, text in enumerate(spelled))
    write_labels(path := tmp_path / "a.TextGrid", Labels((Tier("words", items),), 0, 5))
    before, labels = path.read_bytes(), read_labels(path)
    assert [item.label for item in labels.tiers[0].intervals] == ["ʃəã", "bär", "bär", "né", "C:\\xy"]
    write_labels(path, labels)
    assert path.read_bytes() == before


def test_trigraphs_are_those_of_praat():
    call = pytest.importorskip("parselmouth.praat").call
    from workbench.formats.labels.textgrid.trigraphs import with_letters

    signs = [chr(code) for code in range(33, 127) if chr(code) != "\\"]
    text = "  ".join(f"\\{a}{b}" for a in signs for b in signs)
    grid = call("Create TextGrid", 0, 1, "words", "")
    call(grid, "Set interval text", 1, 1, text)
    call(grid, "Convert to Unicode")
    assert with_letters(text) == call(grid, "Get label of interval", 1, 1)


@pytest.mark.parametrize("seed", range(5))
def test_each_overlap_goes_to_the_first_layer_with_room(seed):
    spans = np.sort(np.random.default_rng(seed).integers(0, 40, (60, 2)))
    items = sorted((Interval(a, b + 1) for a, b in spans.tolist()), key=lambda item: item.start)
    expected = []
    for item in items:
        if (layer := next((old for old in expected if old[-1].end <= item.start), None)) is None:
            expected.append(layer := [])
        layer.append(item)
    assert [list(tier.intervals) for tier in layers(Tier("w", tuple(items)))] == expected


@pytest.mark.parametrize(
    ("names", "first", "doubt"),
    [
        ("go/1f2e3d4c_nohash_0 go/9a8b7c6d_nohash_0", ("go", ""), None),
        ("go/ann_take_1 go/bob_take_1", ("go", ""), None),
        ("s01/cat s01/dog s02/cat s02/dog", ("cat", "s01"), "{speaker}/{word}"),
        ("ann/no_1 ann/yes_1 bob/no_1 bob/yes_1", ("no", "ann"), "{speaker}/{word}{take}"),
        ("ann/cat ann/dog bob/cat bob/dog", ("ann", ""), ""),
        ("no/ann no/bob yes/ann yes/bob", ("no", ""), None),
        ("cat/s01 cat/s02 dog/s01 dog/s02", ("cat", ""), None),
        ("p1_cat_1 p1_dog_1 p2_cat_1", ("cat", "p1"), "{speaker}_{word}_{take}"),
        ("cat_p1_1 dog_p1_1 cat_p2_1", ("cat", "p1"), None),
        ("no-ann no-bob yes-ann yes-bob", ("no", "ann"), "{word}-{speaker}"),
        ("turn_off turn_on", ("turn_off", ""), None),
    ],
)
def test_folder_layouts(tmp_path, names, first, doubt):
    for name in names.split():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / f"{name}.wav").touch()
    with collect_guesses() as guesses:
        entry = scan_folder(tmp_path)[0]
    assert (entry.word, entry.speaker) == first
    assert [None if guess.sure else guess.chosen for guess in guesses] == [doubt]


def test_no_corpus_leaves_a_doubt(shared):
    for corpus in (shared / "corpora").glob("*/"):
        with collect_guesses() as guesses:
            scan_folder(corpus)
        assert all(guess.sure for guess in guesses), corpus.name
