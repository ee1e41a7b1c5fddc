"""Runs the commands in docs/results.md, and rewrites its tables and figures from what they give.

    WORDWARP_TEST_DATA=... python scripts/make_results.py [EXPERIMENT...]

A table follows a comment `<!-- table: ACROSS | TEMPLATE -->` and is made from the block of commands above
it. TEMPLATE is filled from a row's JSON. The column ACROSS, if one is named, is spread over the table's
width, and each cell then holds every corpus's figure. `table of N:` keeps the first N rows.
`<!-- pairs: ROW | ROW; ... -->` makes a table of paired tests between rows, named by their leading cells.
The words around the tables are left as they are. If experiments are named, the others' tables are made
from their last runs, where build/results has them.
"""

import hashlib
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
PAGE = ROOT / "docs" / "results.md"
RUNS = ROOT / "build" / "results"

_BLOCK = re.compile(r"(?=```sh\nwordwarp experiment )")
_COMMAND = re.compile(r"^wordwarp experiment .*$", re.MULTILINE)
_TABLE = re.compile(r"(<!-- table(?: of (\d+))?: (\S*) ?\| (.*?) -->\n)(?:\|.*\n)*")
_PAIRS = re.compile(r"(<!-- pairs: ([^>]*?) -->\n)(?:\|.*\n)*")
_FIGURE = re.compile(r"\]\(images/([\w-]+\.svg)\)")

Row = dict[str, Any]


def run(command: str, *, again: bool) -> tuple[str, Path]:
    """The corpus's name, and the folder with the command's output."""
    arguments = [os.path.expandvars(word) for word in shlex.split(command)[1:]]
    name, corpus = arguments[1], Path(arguments[2]).name
    out = RUNS / f"{name}-{corpus}-{hashlib.sha256(command.encode()).hexdigest()[:6]}"
    if again:
        print(command, flush=True)
        extra = ["--out", str(out), "--format", "svg", "--json"]
        printed = subprocess.check_output([sys.executable, str(ROOT / "main.py"), *arguments, *extra])
        (out / "result.json").write_bytes(printed)
    return corpus, out


def headings_of(row: Row) -> list[str]:
    return list(row)[: list(row).index("tests")]


def markdown(body: list[list[str]], names: int) -> str:
    """The first row is the heading, and the columns after the first `names` are set to the right."""
    rule = ["---"] * names + ["--:"] * (len(body[0]) - names)
    return "".join(f"| {' | '.join(cells)} |\n" for cells in (body[0], rule, *body[1:]))


def paired_tests(corpora: dict[str, list[Row]], pairs: str) -> str:
    def cell(rows: list[Row], pair: list[str]) -> str:
        titles = [", ".join(filter(None, (row[key] for key in headings_of(row)))) for row in rows]
        one, other = map(titles.index, pair)
        p = rows[one]["p_values"][other]
        chance = "p < 0.0001" if p < 0.0001 else f"p = {p:.2g}"
        return f"{rows[one]['error_percent']:.1f} against {rows[other]['error_percent']:.1f}, {chance}"

    named = [[title.strip() for title in pair.split("|")] for pair in pairs.split(";")]
    lines = [[*pair, *(cell(rows, pair) for rows in corpora.values())] for pair in named]
    return markdown([["Row", "Against", *corpora], *lines], 2)


def table(corpora: dict[str, list[Row]], across: str, template: str) -> str:
    first = next(iter(corpora.values()))
    names = [key for key in headings_of(first[0]) if key != across]
    lines: dict[tuple[str, ...], dict[str, str]] = {}
    for rows in zip(*corpora.values(), strict=True):
        line = lines.setdefault(tuple(rows[0][name] for name in names), {})
        cells = [template.format_map(row) for row in rows]
        theirs = rows[0].get("published_error_percent") if "error_percent" in template else None
        published = ", ".join(f"{number:g}" for number in theirs or ())
        if across:
            line[rows[0][across]] = " / ".join(cells) + (f" (*{published}*)" if published else "")
        else:
            line.update(zip(corpora, cells, strict=True))
            line.update({"Published, another corpus": f"*{published}*"} if published else {})
    headings = list(dict.fromkeys(heading for line in lines.values() for heading in line))
    body = [
        [name.rpartition(".")[2].capitalize() for name in names] + headings,
        *([*name, *(line.get(heading, "") for heading in headings)] for name, line in lines.items()),
    ]
    return markdown(body, len(names))


def refreshed(section: str, wanted: list[str]) -> str:
    commands = _COMMAND.findall(section)
    folders = dict(run(command, again=not wanted or command.split()[2] in wanted) for command in commands)
    if not folders or not all((out / "result.json").exists() for out in folders.values()):
        return section
    results = {
        corpus: json.loads((out / "result.json").read_bytes())["rows"] for corpus, out in folders.items()
    }
    for name in _FIGURE.findall(section):
        (PAGE.parent / "images").mkdir(exist_ok=True)
        shutil.copyfile(next(iter(folders.values())) / name, PAGE.parent / "images" / name)

    def rewritten(found: re.Match[str]) -> str:
        comment, limit, across, template = found.groups()
        corpora = {corpus: rows[: int(limit or len(rows))] for corpus, rows in results.items()}
        return comment + table(corpora, across, template)

    return _PAIRS.sub(
        lambda found: found[1] + paired_tests(results, found[2]), _TABLE.sub(rewritten, section)
    )


def main() -> None:
    if "WORDWARP_TEST_DATA" not in os.environ:
        sys.exit("set WORDWARP_TEST_DATA to the folder that holds corpora/")
    sections = _BLOCK.split(PAGE.read_text(encoding="utf-8"))
    for number, section in enumerate(sections):
        sections[number] = refreshed(section, sys.argv[1:])
        PAGE.write_text("".join(sections), encoding="utf-8")


if __name__ == "__main__":
    main()
