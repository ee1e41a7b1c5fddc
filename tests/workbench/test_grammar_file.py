import unicodedata

import pytest

from workbench.errors import FileError
from workbench.formats.grammar import read_grammar

WORDS = ["call", "home", "hang up", "1", "北京", unicodedata.normalize("NFD", "café")]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_rules(tmp_path, encoding):
    path = tmp_path / "phone.txt"
    text = '# a comment\r\n<start> -> call "hang up"  # another\r\n\r\ncall->1 北京:0.25\r\n1 café -> <end>'
    path.write_bytes(text.encode(encoding))
    assert read_grammar(path, WORDS) == {
        (None, "call"): 1,
        (None, "hang up"): 1,
        ("call", "1"): 0.25,
        ("call", "北京"): 0.25,
        ("1", None): 1,
        (WORDS[-1], None): 1,
    }


def test_a_later_line_overrides_any(tmp_path):
    path = tmp_path / "g.txt"
    path.write_text("<any> -> <any>\na -> a : 0\n")
    assert read_grammar(path, "ab") == {("a", "a"): 0, ("a", "b"): 1, ("b", "a"): 1, ("b", "b"): 1}


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (b"call home", "arrow"),
        (b"call ->", "arrow"),
        (b": 1", "arrow"),
        (b"call -> home -> 1", "arrow"),
        (b"call -> hom", "did you mean 'home'"),
        (b'call -> "hang up', "quotation"),
        (b"call -> home : 2", "probability"),
        (b"call -> home : nan", "probability"),
        (b"call -> home :", "probability"),
        (b"<end> -> call", "on the left"),
        (b"caf\xe9 -> call", "UTF-8"),
    ],
)
def test_errors_name_the_file_and_line(tmp_path, line, cause):
    path = tmp_path / "g.txt"
    path.write_bytes(b"call -> home\n\n" + line)
    with pytest.raises(FileError, match=rf"g\.txt: line 3: .*{cause}"):
        read_grammar(path, WORDS)


@pytest.mark.parametrize(
    ("text", "cause"),
    [(None, "no such file"), ("# nothing", "no rules"), ("<start> -> call\nhome -> <end>", "no words from")],
)
def test_unusable_files(tmp_path, text, cause):
    if text is not None:
        (tmp_path / "g.txt").write_text(text)
    with pytest.raises(FileError, match=cause):
        read_grammar(tmp_path / "g.txt", WORDS)
