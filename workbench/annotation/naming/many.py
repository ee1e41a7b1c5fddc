"""Naming all the recordings of one list, where that can be done without asking."""

from collections.abc import Sequence

from workbench.annotation.naming.by_sound import can_name_by_sound, name_by_sound
from workbench.annotation.naming.lists import Order, name_in_order
from workbench.errors import FileError
from workbench.formats.word_lists import Item
from workbench.progress import Progress
from workbench.project import Project, Recording, Take
from workbench.stages.analyser import Analyser


def unnamed_lists(project: Project) -> list[Recording]:
    """The recordings with several words, of which none has a name."""
    return [r for r in project.recordings if len(r.words) > 1 and not any(word.label for word in r.words)]


def name_where_it_fits(
    recordings: Sequence[Recording],
    items: Sequence[Item],
    analyser: Analyser,
    progress: Progress,
    *,
    repeats: int,
    order: Order,
    like: Sequence[Take] | None,
) -> list[Recording]:
    """Those that follow the list, named. With `like`, their sound must fit it as well as their count."""
    named = []
    for done, recording in enumerate(recordings):

        def within(*_: int, done: int = done) -> None:
            progress(done, len(recordings))

        within()
        if len(recording.words) != repeats * len(items):
            continue
        naming = name_in_order(recording, items, repeats=repeats, order=order)
        if like is not None and can_name_by_sound(items, repeats, like):
            try:
                naming = name_by_sound(
                    recording, items, analyser, within, repeats=repeats, order=order, like=like
                )
            except FileError:
                continue
        if not naming.findings and not naming.doubt:
            named.append(naming.recording)
    return named
