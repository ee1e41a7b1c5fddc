"""`wordwarp recognize`."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, replace
from functools import cache
from pathlib import Path
from typing import Any

import click

from workbench.cli.inputs import Reading, audio_files, load_corpus, pattern_option, reading_options
from workbench.cli.shared import (
    PATH,
    Failures,
    RecipeChoice,
    json_flag,
    print_json,
    progress_bar,
    recipe_options,
)
from workbench.errors import FileError, WordWarpError
from workbench.progress import Progress
from workbench.project import Content, Take
from workbench.recipe import Recipe
from workbench.recipe.connected import DECODERS
from workbench.recognition import Recogniser, vocabulary
from workbench.recognition.connected import ConnectedRecogniser, Example
from workbench.stages.analyser import Analyser

_Result = dict[str, Any]
_Listener = Callable[[Path, Progress], _Result]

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
@pattern_option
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
    pattern: str | None,
    choice: RecipeChoice,
    reading: Reading,
    as_json: bool,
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
    tasks = {"--single": single or None, "--grammar": grammar, "--transcript": transcript, "--spot": spot}
    given = [name for name, value in tasks.items() if value is not None]
    if len(given) > 1 or (single and decoder is not None):
        raise click.UsageError(f"{' and '.join([*given, '--connected'][:2])} cannot be used together")
    if decoder not in (None, _OWN_DECODER, *DECODERS):
        raise click.UsageError(f"--connected takes one of {', '.join(DECODERS)}; not {decoder!r}")
    if decoder in DECODERS:
        choice = replace(choice, values={**choice.values, "connected.decoder": decoder})
    if grammar is not None:
        choice = replace(choice, values={**choice.values, "connected.grammar": str(grammar)})

    failures, analyser = Failures(), Analyser()
    project = load_corpus(templates, choice, pattern, analyser, failures)
    references = vocabulary(project)
    if not references:
        raise FileError(templates, "no word has a name; name the files like word_speaker_take.wav")
    recipe = analyser.common_recipe(references, project.recipe)
    if single or (decoder is None and not given):
        recogniser = _isolated(references, recipe, analyser, reading, single)
    else:
        labels = {take.label for take in references}
        words = None if transcript is None else _split(transcript, labels)
        if unknown := [word for word in words or ([] if spot is None else [spot]) if word not in labels]:
            raise FileError(templates, f"has no reference for {unknown[0]!r}")
        recogniser = _connected(references, recipe, analyser, reading, words, spot)

    results = failures.each(audio_files(files, failures), "Recognising", recogniser)
    if as_json:
        print_json(results)
        return failures.status
    for result in results:
        for word in result["words"]:
            click.echo(f"{result['file']}\t{word['start']:.3f}\t{word['end']:.3f}\t{_answer(word)}")
        if not result["words"]:
            click.echo(f"{result['file']}\t{result.get('reason', 'no word')}")
    return failures.status


def _isolated(
    references: Sequence[Take], recipe: Recipe, analyser: Analyser, reading: Reading, single: bool
) -> _Listener:
    @cache
    def recogniser(rate: int) -> Recogniser:
        with progress_bar("Making templates") as progress:
            return Recogniser(references, recipe.limited_to(rate), analyser, progress)

    def listen(path: Path, progress: Progress) -> _Result:
        content = Content.ONE_WORD if single else Content.WORD_LIST
        recording = reading.words(path, content, recipe, analyser, progress)
        rate = min(analyser.audio(recording).rate, recipe.features.rate)
        words = []
        for word in (word for word in recording.words if word.automatic):
            ranking = recogniser(rate).rank_take(Take(recording, word))
            label, distance = (ranking.best.label, ranking.best.distance) if ranking.best else (None, None)
            words.append(
                {
                    "label": label,
                    "start": word.start,
                    "end": word.end,
                    "distance": distance,
                    "sure": ranking.sure,
                }
            )
        return {"file": str(path), "words": words}

    return listen


def _connected(
    references: Sequence[Take],
    recipe: Recipe,
    analyser: Analyser,
    reading: Reading,
    transcript: Sequence[str] | None,
    spot: str | None,
) -> _Listener:
    examples = [Example(t.label, analyser.clip(t), analyser.audio(t.recording).rate) for t in references]

    @cache
    def recogniser(rate: int) -> ConnectedRecogniser:
        return ConnectedRecogniser(examples, recipe.limited_to(rate))

    # Built now, so that a bad grammar is reported once and not for each recording.
    recogniser(recipe.features.rate)

    def listen(path: Path, progress: Progress) -> _Result:
        audio, reason = analyser.audio(reading.recording(path)), ""
        try:
            decoder = recogniser(min(audio.rate, recipe.features.rate))
            if spot is not None:
                words = decoder.spot(
                    audio.blocks(), audio.rate, spot, progress=lambda done, _: progress(done, audio.frames)
                )
            else:
                samples = audio.read(0, audio.duration)
                decoding = decoder.decode(samples, audio.rate, transcript=transcript, progress=progress)
                words, reason = list(decoding.words), decoding.reason
        except FileError:
            raise
        except WordWarpError as error:
            raise FileError(path, str(error)) from error
        # These decoders have no threshold: what they give out, they accept.
        result = {"file": str(path), "words": [{**asdict(word), "sure": True} for word in words]}
        return {**result, "reason": reason} if reason else result

    return listen


def _split(transcript: str, labels: set[str]) -> list[str]:
    """The transcript's words, taking the longest label where some have spaces in them."""
    parts, words = transcript.split(), []
    if not parts:
        raise click.UsageError("--transcript needs at least one word")
    longest = max(len(label.split()) for label in labels)
    while parts:
        size = next((n for n in range(longest, 1, -1) if " ".join(parts[:n]) in labels), 1)
        words.append(" ".join(parts[:size]))
        del parts[:size]
    return words


def _answer(word: _Result) -> str:
    if word["label"] is None:
        return "no path"
    return f"{word['label']}\t{word['distance']:.3f}" + ("" if word["sure"] else "\tnot sure")
