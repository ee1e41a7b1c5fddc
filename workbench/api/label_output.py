"""Writing a command's labels to a file that another program may have edited."""

from collections.abc import Sequence
from pathlib import Path
from typing import Literal, TypeAlias

from workbench.api.reporter import Reporter
from workbench.errors import FileError, WordWarpError
from workbench.formats.files import write_atomically
from workbench.formats.labels import Labels, Tier, format_of
from workbench.project import Recording
from workbench.project.exchange import Decide, Keep, Outcome, Written, memory
from workbench.project.exchange.backups import back_up
from workbench.project.exchange.codec import Codec
from workbench.project.exchange.comparison import Comparison
from workbench.project.exchange.offer import Offer, offer_of
from workbench.wording import plural

Existing: TypeAlias = Literal["mine", "file", "replace"] | Decide | None
"""Whose version stays in a conflict, or a function that is asked for each; "replace" does not merge."""

_MOST_LISTED = 10


def write_out(
    path: Path,
    source: Labels | Recording,
    generated: Sequence[Tier] = (),
    *,
    format: str | None,
    rate: int | None,
    existing: Existing,
    reporter: Reporter,
    origin: Path | None = None,
) -> None:
    """Merge with what `path` has, keep a backup, and say what happened.

    `origin` is the label file that `source` was read from. A new file takes over its spelling and layout.
    """
    audio = source.path if isinstance(source, Recording) else None
    codec = Codec(path, format_of(path, format), rate, audio, insists=format is not None)
    offer = offer_of(source, codec, generated) if isinstance(source, Recording) else Offer(source)
    like = None
    if origin is not None and origin.suffix.lower() == path.suffix.lower():
        like = Codec(origin, codec.format).read()
        if path.exists() and path.samefile(origin):
            existing = "replace"  # nothing to merge: the file is converted in place
    given = codec.encode(offer.labels, like)
    if existing == "replace" or not path.exists():
        written = _replace(codec, given)
    else:
        base = memory.recall(codec, offer.base) or offer.base
        comparison = offer.compared(codec, base)
        written = comparison.write(
            _decider(comparison, existing, reporter, known=base is not None), like=like
        )
    if written.outcome is not Outcome.LEFT:
        memory.remember(codec, offer.base, given)
    for remark in written.remarks:
        reporter.warn(f"{path}: {remark}")
    if remark := _remark(written):
        reporter.note(f"{path}: {remark}")


def _replace(codec: Codec, data: bytes) -> Written:
    path, old = codec.path, codec.read()
    if old == data:
        return Written(path, Outcome.UNCHANGED, data)
    with back_up(path, old) as backup:
        write_atomically(path, data)
    return Written(path, Outcome.CREATED if old is None else Outcome.UPDATED, data, backup=backup)


def _decider(comparison: Comparison, existing: Existing, reporter: Reporter, *, known: bool) -> Decide:
    if callable(existing):
        return existing
    if existing is not None:
        if existing not in tuple(Keep):
            raise WordWarpError(f'existing is "mine", "file" or "replace", not {existing!r}')
        return lambda _: Keep(existing)
    path, conflicts = comparison.codec.path, comparison.conflicts()
    for conflict in conflicts[:_MOST_LISTED]:
        reporter.warn(f"{path}: {conflict}")
    count = plural(len(conflicts), "conflict")
    if conflicts and known:
        raise FileError(path, f"not written, because of {count}; choose with --existing mine, or file")
    if conflicts:
        # Nothing shows that anybody edited this file, and scripts rely on its being written.
        reporter.warn(f"{path}: mine stays in {count}; --existing file would keep the file's version")
    return lambda _: Keep.OURS


def _remark(written: Written) -> str:
    kept = "what another program changed in it stays (--existing replace drops that)"
    parts = {
        Outcome.LEFT: ["left as it is"],
        Outcome.UNCHANGED: ["nothing new to write"],
        Outcome.UPDATED: [f"the old file is kept as {written.backup}"] if written.backup else [],
    }.get(written.outcome, [])
    return "; ".join([*parts, kept] if written.merged else parts)
