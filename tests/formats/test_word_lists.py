import pytest

from workbench.errors import FileError
from workbench.formats.word_lists import parse_word_list, read_word_list

WORDS = ["yes", "café", "new york", "yes"]


@pytest.mark.parametrize(
    "text",
    [
        "\ufeffyes\r\n cafe\u0301 \r\n\r\nnew\xa0york\ryes",
        "# list 1\nyes\ncafé\nnew york\nyes\n",
        "1. yes\n2. café\n3) new york\n4.yes\n",
        "1 yes\n2 café\n3 new york\n4 yes\n",
        "- yes\n- café\n- new york\n- yes\n",
        "yes, café, new york, yes,",
        'yes café "new york" yes',
        "yes, café,\nnew york, yes\n",
        '"yes"\n"café"\n"new york"\n"yes"\n',
        "yes\tja\ncafé\tKaffee\nnew york\tNew York\nyes\tja\n",
        "1;yes\n2;café\n3;new york\n4;yes\n",
        "My list;;\n#;Gloss;Word\n1;ja;yes\n2;;café\n3;;new york\n4;ja;yes\n",
    ],
)
def test_pasted_variants(text):
    assert parse_word_list(text) == WORDS


@pytest.mark.parametrize(
    "words",
    [
        ["word", "name", "text"],
        ["1", "2", "10"],
        ["7 up", "9 lives"],
        ["well, no", "a", "b"],
        ["-ing", "3.5"],
        [],
    ],
)
def test_words_that_look_like_structure(words):
    assert parse_word_list("\n".join(words)) == words


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("head", ["", "Word\n", "My list\n\nword\n"])
def test_spreadsheet_column(text_file, encoding, head):
    assert read_word_list(text_file("a.csv", head + "\n".join(WORDS), encoding)) == WORDS


@pytest.mark.parametrize(("name", "text"), [("a.txt", "\n \n"), ("a.csv", "id,word\n")])
def test_no_words(text_file, name, text):
    with pytest.raises(FileError, match="no words"):
        read_word_list(text_file(name, text))
