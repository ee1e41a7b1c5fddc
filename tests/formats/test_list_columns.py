"""Word lists with columns: the headings, the column of names, and what is said about both."""

import zipfile

import pytest

from workbench.errors import FileError
from workbench.formats.guesses import ImportChoices, collect_guesses
from workbench.formats.word_lists import Item, read_items


@pytest.fixture
def read(text_file):
    """The items, and what was chosen in doubt."""

    def run(text, name="list.csv", encoding="utf-8", **choices):
        path = text_file(name, text, encoding)
        with collect_guesses() as guesses:
            items = read_items(path, ImportChoices(**{"encoding": encoding, **choices}))
        return items, {guess.key: guess.chosen for guess in guesses if not guess.sure}

    return run


@pytest.mark.parametrize(
    ("text", "names", "doubts"),
    [
        ("ID;Gloss;IPA\nS01;fish;fɪʃ\nS02;sun;sʌn", "fɪʃ sʌn", {"name_column": "IPA"}),
        (
            "trial,cond,stimulus\n3,x,pan\n1,y,ban\n4,x,tan\n2,y,dan",
            "pan ban tan dan",
            {"name_column": "stimulus"},
        ),
        ("Nr.,Bedeutung,Wort\n1,Fisch,pez\n2,Sonne,sol", "pez sol", {}),
        ("nambari,neno\n1,samaki\n2,jua", "samaki jua", {}),
        (
            "kundi,neno\nx,samaki\ny,jua\nx,maji\ny,moto",
            "samaki jua maji moto",
            {"name_column": "neno", "header": "yes"},
        ),
        (
            "Session 4,,\nword_id,word class,target word\nw1,noun,cup\nw2,verb,run",
            "cup run",
            {"name_column": "target word"},
        ),
        ("id,word\nA1,7\nA2,12", "7 12", {}),
        ("A01,pin\nA02,bin", "pin bin", {}),
        ("ma1,mother\nma2,hemp", "ma1 ma2", {"name_column": "column 1", "header": "no"}),
        ("slovo_ru\nда\nнет\nдом\nкот", "да нет дом кот", {"header": "yes"}),
        ("id,word\n1,a\n2,\nid,word\n3,b", "a b", {}),
    ],
)
def test_neither_headings_nor_ids_are_names_and_a_guess_is_reported(read, text, names, doubts):
    items, reported = read(text)
    assert ([item.name for item in items], reported) == (names.split(), doubts)


def test_the_other_columns_stay_with_the_word_whichever_is_chosen(read):
    text = "id\tIPA\tgloss\nW1\tfɪʃ\tfish\nW2\tsʌn\t\nW3\t\tmoon"
    for column in ("Gloss", "3"):
        items, doubts = read(text, "list.txt", name_column=column)
        assert (items[0], doubts) == (Item("fish", (("id", "W1"), ("IPA", "fɪʃ"))), {})
    assert [item.name for item in read(text)[0]] == ["fɪʃ", "sʌn", "W3"]
    with pytest.raises(FileError, match=r"list\.csv: has no column 'tone'; it has 'id', 'IPA', 'gloss'"):
        read(text, name_column="tone")


def test_the_user_says_whether_there_are_headings(read):
    assert read("neno\njua\nmaji", "list.txt", header="yes") == ([Item("jua"), Item("maji")], {})
    assert read("word\nname", header="no") == ([Item("word"), Item("name")], {})


@pytest.mark.parametrize(("encoding", "names"), [("gbk", "八 拔 把 爸"), ("cp1251", "ко го то до")])
def test_a_short_list_in_a_named_code_page(read, encoding, names):
    assert [item.name for item in read(names.replace(" ", "\n"), "list.txt", encoding)[0]] == names.split()


def test_a_workbook(reads_workbooks, tmp_path):
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    rows = "".join(
        "<table:table-row>" + "".join(map(cell.format, row)) + "</table:table-row>"
        for row in [("id", "word"), ("K1", "well, no"), ("K2", "yes")]
    )
    content = "<office:document-content><office:body><office:spreadsheet>"
    content += f"<table:table table:name='A'>{rows}</table:table>"
    content += "</office:spreadsheet></office:body></office:document-content>"
    with zipfile.ZipFile(path := tmp_path / "list.ods", "w") as book:
        book.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        book.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        book.writestr("content.xml", content)
    assert read_items(path, ImportChoices()) == [
        Item("well, no", (("id", "K1"),)),
        Item("yes", (("id", "K2"),)),
    ]
