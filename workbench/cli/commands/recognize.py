"""`wordwarp recognize`."""

from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Unpack

import click

from workbench.api.job import Options, expand_folders
from workbench.api.recognition import RecognisedWord, Vocabulary
from workbench.cli.inputs import job_options, names_option, reading_options
from workbench.cli.shared import (
    PATH,
    Terminal,
    json_flag,
    print_json,
    recipe_options,
    without_waiting_for_kernels,
)
from workbench.recipe.choice import RecipeChoice
from workbench.recipe.connected import DECODERS

_OWN_DECODER = "recipe"


class _Recognize(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """Keep `--connected` from taking a file that follows it for the name of a decoder."""
        args = list(args)
        for place, argument in enumerate(args[:-1]):
            following = args[place + 1]
            is_path = Path(following).name != following or "." in following or Path(following).exists()
            if argument == "--connected" and following not in DECODERS and is_path:
                args[place] = f"--connected={_OWN_DECODER}"
        return super().parse_args(ctx, args)


@click.command(cls=_Recognize)
@click.argument("files", nargs=-1, required=True, type=PATH)
@click.option("--templates", required=True, type=PATH, metavar="FOLDER_OR_PROJECT", help="The references.")
@click.option("--single", is_flag=True, help="Recognise only the one main word of each file.")
@click.option(
    "--connected",
    "decoder",
    is_flag=False,
    flag_value=_OWN_DECODER,
    metavar="[DECODER]",
    help=f"The words run together. The decoder is the recipe's, or one of {', '.join(DECODERS)}.",
)
@click.option(
    "--grammar", type=PATH, metavar="FILE", help="Which word may follow which; implies --connected."
)
@click.option("--transcript", metavar="'WORD WORD...'", help="The words are known: find where each lies.")
@click.option("--spot", metavar="LABEL", help="Find every occurrence of one word among any other speech.")
@names_option
@recipe_options
@reading_options
@json_flag
def recognize(
    files: Sequence[Path],
    templates: Path,
    single: bool,
    decoder: str | None,
    grammar: Path | None,
    transcript: str | None,
    spot: str | None,
    choice: RecipeChoice,
    as_json: bool,
    **flags: Unpack[Options],
) -> int:
    """Name each word spoken in the files.

    The references are all named words of the folder, or those marked in the project. A word that is far
    from all of them is "not sure"; --set recognition.strictness=0 accepts every word.

    \b
    Examples:
      wordwarp recognize unknown.wav --templates my_words/
      wordwarp recognize calls/*.wav --templates digits.wordwarp --connected --json
      wordwarp recognize pin.wav --templates my_words/ --transcript 'four two two'
      wordwarp recognize lecture.wav --templates my_words/ --spot seven
    """
    click.get_current_context().with_resource(without_waiting_for_kernels())
    terminal = Terminal()
    vocabulary = Vocabulary(
        templates,
        single=single,
        connected=False if decoder is None else decoder == _OWN_DECODER or decoder,
        grammar=grammar,
        transcript=transcript,
        spot=spot,
        **job_options(choice, terminal, flags),
    )
    results = terminal.each(
        expand_folders(files, terminal),
        "Recognising",
        lambda file, progress: (file, vocabulary.transcribe(file, progress)),
    )
    if as_json:
        print_json(
            [
                {
                    "file": str(file),
                    "words": list(map(asdict, r.words)),
                    **({"reason": r.reason} if r.reason else {}),
                }
                for file, r in results
            ]
        )
        return terminal.status
    for file, result in results:
        for word in result.words:
            click.echo(f"{file}\t{word.start:.3f}\t{word.end:.3f}\t{_answer(word)}")
        if not result.words:
            click.echo(f"{file}\t{result.reason or 'no word'}")
    return terminal.status


def _answer(word: RecognisedWord) -> str:
    if word.label is None:
        return "no path"
    return f"{word.label}\t{word.distance:.3f}" + ("" if word.sure else "\tnot sure")
