"""`wordwarp clips`."""

from pathlib import Path

import click

from workbench.annotation.exporting import export_clips
from workbench.cli.inputs import load_corpus, pattern_option
from workbench.cli.shared import (
    PATH,
    Failures,
    RecipeChoice,
    json_flag,
    print_json,
    progress_bar,
    recipe_options,
)
from workbench.errors import FileError
from workbench.formats.word_lists import read_word_list
from workbench.project.edits import name_words
from workbench.stages.analyser import Analyser


@click.command()
@click.argument("source", metavar="RECORDING_FOLDER_OR_PROJECT", type=PATH)
@click.option("--out", required=True, type=PATH, metavar="FOLDER", help="Where the clips go.")
@click.option("--words", "word_list", type=PATH, metavar="FILE", help="A list that names the words in order.")
@pattern_option
@recipe_options
@json_flag
def clips(
    source: Path, out: Path, word_list: Path | None, pattern: str | None, choice: RecipeChoice, as_json: bool
) -> int:
    """Write every word to a file of its own, at its original rate and depth.

    \b
    Examples:
      wordwarp clips fieldwork.wordwarp --out clips/
      wordwarp clips word_list.wav --words word_list.txt --out clips/
    """
    failures, analyser = Failures(), Analyser()
    recordings = list(load_corpus(source, choice, pattern, analyser, failures).recordings)
    if word_list is not None:
        names = read_word_list(word_list)
        if len(names) != (count := sum(len(recording.words) for recording in recordings)):
            cause = f"has {len(names)} names, but {count} words were found in {source}"
            raise FileError(word_list, f"{cause}; name them in the window, which shows where they go off")
        for position, recording in enumerate(recordings):
            recordings[position], names = name_words(recording, names), names[len(recording.words) :]
    with progress_bar("Writing clips") as progress:
        written = export_clips(recordings, out, analyser, progress)
    if as_json:
        print_json([str(path) for path in written])
    else:
        click.echo(f"{len(written)} clips written to {out}")
    return failures.status
