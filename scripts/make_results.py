"""Runs the commands in docs/results.md, and rewrites its tables and figures from what they give.

    WORDWARP_TEST_DATA=... python scripts/make_results.py [EXPERIMENT...]

A table follows a comment `<!-- table: ACROSS | TEMPLATE -->` and is made from the block of commands above
it. TEMPLATE is filled from a row's JSON. The column ACROSS, if one is named, is spread over the table's
width, and each cell then holds every corpus's figure. `table of N:` keeps the first N rows.
The words around the tables are left as they are.
"""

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
_FIGURE = re.compile(r"\]\(images/([\w-]+\.svg)\)")

Row = dict[str, Any]


def run(command: str) -> tuple[Path, list[Row]]:
    arguments = [os.path.expandvars(word) for word in shlex.split(command)[1:]]
    out = RUNS / Path(arguments[2]).name
    print(command, flush=True)
    extra = ["--out", str(out), "--format", "svg", "--json"]
    printed = subprocess.check_output([sys.executable, str(ROOT / "main.py"), *arguments, *extra])
    (out / f"{arguments[1]}.json").write_bytes(printed)
    return out, json.loads(printed)["rows"]


def table(corpora: dict[str, list[Row]], across: str, template: str) -> str:
    first = next(iter(corpora.values()))
    keys = list(first[0])
    names = [key for key in keys[: keys.index("tests")] if key != across]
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
        ["---"] * len(names) + ["--:"] * len(headings),
        *([*name, *(line.get(heading, "") for heading in headings)] for name, line in lines.items()),
    ]
    return "".join(f"| {' | '.join(cells)} |\n" for cells in body)


def refreshed(section: str, wanted: list[str]) -> str:
    commands = _COMMAND.findall(section)
    if not commands or (wanted and commands[0].split()[2] not in wanted):
        return section
    results = dict(map(run, commands))
    for name in _FIGURE.findall(section):
        (PAGE.parent / "images").mkdir(exist_ok=True)
        shutil.copyfile(next(iter(results)) / name, PAGE.parent / "images" / name)

    def rewritten(found: re.Match[str]) -> str:
        comment, limit, across, template = found.groups()
        corpora = {out.name: rows[: int(limit or len(rows))] for out, rows in results.items()}
        return comment + table(corpora, across, template)

    return _TABLE.sub(rewritten, section)


def main() -> None:
    if "WORDWARP_TEST_DATA" not in os.environ:
        sys.exit("set WORDWARP_TEST_DATA to the folder that holds corpora/")
    sections = _BLOCK.split(PAGE.read_text(encoding="utf-8"))
    for number, section in enumerate(sections):
        sections[number] = refreshed(section, sys.argv[1:])
        PAGE.write_text("".join(sections), encoding="utf-8")


if __name__ == "__main__":
    main()
