"""The manual: its links, and the README's example."""

import doctest
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def anchors(page):
    headings = re.findall(r"^#+ (.+)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_resolve(page):
    for name, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text("utf-8")):
        target = page.parent / name if name else page
        assert target.exists(), name
        assert not anchor or anchor in anchors(target), anchor


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text("utf-8")
    assert [page.name for page in PAGES[1:] if page.relative_to(ROOT).as_posix() not in readme] == []


@pytest.mark.parametrize("name", ["README.md", "docs/reference/python.md"])
def test_the_example_runs(name, monkeypatch):
    monkeypatch.chdir(ROOT)
    (example,) = re.findall(r"```pycon\n(.*?)```", (ROOT / name).read_text("utf-8"), re.DOTALL)
    failed, tried = doctest.DocTestRunner().run(
        doctest.DocTestParser().get_doctest(example, {}, name, None, None)
    )
    assert tried and not failed


def test_the_architecture_page_names_files_that_exist():
    names = re.findall(r"`([\w/]+(?:\.py|/))`", (ROOT / "docs/architecture.md").read_text("utf-8"))
    folders = "dsp", "dtw", "gui", "workbench", "wordwarp", "scripts"
    paths = [
        f"/{p.relative_to(ROOT).as_posix()}" for folder in folders for p in (ROOT / folder).rglob("*.py")
    ]
    ours = {name for name in names if "NAME" not in name} - {"corpora/", "formats/", "reference/"}
    assert [name for name in ours if not any(f"/{name}" in path for path in paths)] == []
