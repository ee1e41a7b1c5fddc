"""Decoding, forced alignment and word spotting with one set of references."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from dtw.connected import Counts, Grammar, OnePass, Word, WordString, level_building, two_level
from workbench.errors import WordWarpError
from workbench.formats.grammar import read_grammar
from workbench.progress import Progress, silent
from workbench.recipe.recipe import Recipe
from workbench.recognition.connected.decoding import DecodedWord, Decoding
from workbench.recognition.connected.front_end import LOOK_AHEAD, Block, FrontEnd, Samples, pieces
from workbench.recognition.connected.models import Example, WordModels
from workbench.recognition.connected.stream import WordStream

# Level building and two-level hold a whole utterance's costs, so longer input is cut into utterances.
_LONGEST_UTTERANCE = 30.0
_PAUSE = 0.3
# Past this many words, a transcript is searched only near its best path: within this many milliseconds of
# the wrong sound. If that path does not reach the end, it is searched in full.
_LONG_TRANSCRIPT, _TRANSCRIPT_BEAM = 50, 2000.0


class ConnectedRecogniser:
    """Threads may share one. The grammar file is read when it is built.

    Input at a lower sample rate than the analysis rate has the references analysed again at its own.
    """

    def __init__(self, examples: Sequence[Example], recipe: Recipe) -> None:
        self._examples, self._recipe = tuple(examples), recipe
        self._by_rate: dict[int, ConnectedRecogniser] = {}
        self._options = options = recipe.connected
        self._models = models = WordModels(examples, recipe)
        self.vocabulary = tuple(dict.fromkeys(models.stack.labels))
        self._grammar = Grammar.free(self.vocabulary)
        if options.grammar:
            pairs = read_grammar(options.grammar, self.vocabulary)
            self._grammar = Grammar.bigram(pairs, weight=models.price(options.grammar_weight))

    def decode(
        self,
        samples: Samples,
        rate: int,
        *,
        transcript: Sequence[str] | None = None,
        progress: Progress = silent,
    ) -> Decoding:
        """The best string of words; or, given a `transcript`, where its words lie.

        A transcript overrides the grammar and the number of words, and is always aligned in one pass.
        """
        if narrower := self._narrower(rate):
            return narrower.decode(samples, rate, transcript=transcript, progress=progress)
        options = self._options
        self._require_references(transcript or ())
        front_end = FrontEnd(self._models.features, rate)
        total = max(math.ceil(len(samples) / rate / front_end.hop), 1)
        blocks = []
        for piece in pieces(samples, rate):
            progress(0, total)
            blocks.append(front_end.feed(piece))
        frames = Block.joined([*blocks, front_end.flush()])

        if transcript is not None:
            grammar = Grammar.transcript(transcript)
        else:
            grammar = self._grammar.of_length(options.count) if options.count else self._grammar

        def report(done: int) -> None:
            progress(min(done, total), total)

        if transcript is not None and len(transcript) > _LONG_TRANSCRIPT:
            string = self._in_one_pass(frames, grammar, report, self._models.price(_TRANSCRIPT_BEAM))
            if not string.found:
                string = self._in_one_pass(frames, grammar, report)
        elif transcript is not None or options.decoder in ("one-pass", "viterbi"):
            string = self._in_one_pass(frames, grammar, report)
        else:
            string = self._by_utterance(frames, grammar, report)
        report(total)
        edges = np.array([*map(front_end.edge, range(len(frames.values))), len(samples) / rate])
        reason = "" if string.found else self._why_no_path(transcript, edges[-1])
        models = self._models
        return Decoding(string, reason, edges, models, frames, grammar, models.penalty, options.silence)

    def spot(
        self,
        samples: Samples | Iterable[Samples],
        rate: int,
        label: str,
        *,
        threshold: float | None = None,
        progress: Progress = silent,
    ) -> list[DecodedWord]:
        """Every occurrence of one word in a recording of any length, which may be full of other words.

        The rest of the vocabulary competes with it, and so does a background that explains any frame at a
        cost set by `threshold` (by default `connected.spotting`). `samples` may be an iterable of blocks;
        `progress` is then given a total of 0.
        """
        if narrower := self._narrower(rate):
            return narrower.spot(samples, rate, label, threshold=threshold, progress=progress)
        self._require_references([label])
        models, options = self._models, replace(self._options, silence=True, delay=10.0)
        background = models.share_of_unrelated(options.spotting if threshold is None else threshold)
        grammar = Grammar.free(self.vocabulary)
        stream = WordStream(models, options, grammar, rate, look_ahead=LOOK_AHEAD, background=background)
        blocks, total = (
            (pieces(samples, rate), len(samples)) if isinstance(samples, np.ndarray) else (samples, 0)
        )
        found: list[DecodedWord] = []
        done = 0
        for block in blocks:
            found += (word for word in stream.feed(block) if word.label == label)
            done += len(block)
            progress(done, total)
        return found + [word for word in stream.flush() if word.label == label]

    def stream(self, rate: int) -> WordStream:
        """A decoder for live sound. It is one-pass (over HMMs under Viterbi), and ignores `count`."""
        if narrower := self._narrower(rate):
            return narrower.stream(rate)
        return WordStream(self._models, self._options, self._grammar, rate)

    def _narrower(self, rate: int) -> "ConnectedRecogniser | None":
        if rate >= self._models.features.rate:
            return None
        if rate not in self._by_rate:
            self._by_rate[rate] = ConnectedRecogniser(self._examples, self._recipe.limited_to(rate))
        return self._by_rate[rate]

    def _require_references(self, labels: Iterable[str]) -> None:
        if unknown := [label for label in dict.fromkeys(labels) if label not in self.vocabulary]:
            more = f" and {len(unknown) - 5} more" if len(unknown) > 5 else ""
            raise WordWarpError(f"there is no reference for {', '.join(map(repr, unknown[:5]))}{more}")

    def _in_one_pass(
        self, frames: Block, grammar: Grammar, report: Callable[[int], None], beam: float = math.inf
    ) -> WordString:
        decoder = OnePass(self._models.stack, penalty=self._models.penalty, grammar=grammar)
        done = 0
        for part, costs in self._models.scored(frames):
            report(done)
            decoder.feed(costs, self._models.silence(part, costs) if self._options.silence else None)
            done += len(costs)
            if done < len(frames.values):
                decoder.prune(beam)
        return decoder.finish()

    def _by_utterance(self, frames: Block, grammar: Grammar, report: Callable[[int], None]) -> WordString:
        """Each utterance takes up the grammar in the state where the one before left it."""
        spans = list(self._utterances(frames))
        if len(spans) == 1:
            return self._utterance(frames, grammar, 0, report)
        if self._options.count:
            raise WordWarpError(
                f"with a known number of words, {self._options.decoder} takes at most "
                f"{_LONGEST_UTTERANCE:g} s at a time; use one-pass"
            )
        words: list[Word] = []
        total, counts, state = 0.0, Counts(), grammar.start
        for span in spans:
            final = grammar.final if span is spans[-1] else (0.0,) * grammar.states
            string = self._utterance(frames[span], Grammar(grammar.arcs, final, state), span.start, report)
            total, counts, state = total + string.total, counts + string.counts, string.state
            words += (w._replace(start=w.start + span.start, end=w.end + span.start) for w in string.words)
        return WordString(tuple(words) if math.isfinite(total) else (), total, counts, state)

    def _utterances(self, frames: Block) -> Iterator[slice]:
        longest, pause = round(_LONGEST_UTTERANCE / self._models.hop), round(_PAUSE / self._models.hop)
        start = 0
        while len(frames.values) - start > longest:
            first = start + longest // 3
            busy = np.convolve(frames.loud[first : start + longest], np.ones(pause), mode="valid")
            cut = first + int(busy.argmin()) + pause // 2
            yield slice(start, cut)
            start = cut
        yield slice(start, None)

    def _utterance(
        self, frames: Block, grammar: Grammar, first: int, report: Callable[[int], None]
    ) -> WordString:
        options, stack, costs = self._options, self._models.stack, self._models.costs(frames)
        silence = self._models.silence(frames, costs) if options.silence else None
        if options.decoder == "two-level":
            return two_level(
                costs,
                stack,
                silence=silence,
                penalty=self._models.penalty,
                grammar=grammar,
                longest=round(options.longest * self._models.longest),
                third_pass=options.third_pass,
                on_frame=lambda frame: report(first + frame),
            )
        # The levels do the counting themselves, so they take the grammar that does not.
        return level_building(
            costs,
            stack,
            silence=silence,
            penalty=self._models.penalty,
            grammar=self._grammar if options.count else grammar,
            count=options.count or None,
            on_level=lambda: report(first),
        )

    def _why_no_path(self, transcript: Sequence[str] | None, duration: float) -> str:
        options = self._options
        if transcript is not None:
            wanted = f"the transcript's {len(transcript)} words"
        elif options.count:
            wanted = f"{options.count} words" + " that the grammar allows" * bool(options.grammar)
        else:
            wanted = "any string that the grammar allows" if options.grammar else "any string of words"
        hint = "" if options.silence else "; the silence model is off, so words must cover all of it"
        return f"{duration:.2f} s of sound cannot hold {wanted} within the limits on a word's length{hint}"
