"""Shows what fitting the detector to the corrections would change, before it is done."""

from PySide6.QtWidgets import QDialog, QWidget

from gui.dialogs.buttons import accept_or_cancel
from gui.dialogs.table import text_table
from gui.widgets import column, label, plural
from workbench.annotation.fitting import Change, Fit
from workbench.recipe import Recipe, all_options
from workbench.recipe.option import Option, Value

_MOST_ROWS = 1000


class FitPreview(QDialog):
    def __init__(self, fit: Fit, present: Recipe, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Fit to my corrections")
        self.resize(540, 460)
        fitted = fit.project.recipe
        settings = [
            f"{option.label}: {_shown(option, present.get(key))} → {_shown(option, fitted.get(key))} "
            + option.unit
            for key, option in all_options().items()
            if present.get(key) != fitted.get(key)
        ]
        summary = (
            f"Of the edges of your {plural(fit.before.words, 'checked word')}, the detector now finds "
            f"{fit.before.within():.0%} within 50 ms; fitted, it would find {fit.after.within():.0%}."
        )
        self.changes = text_table(
            "Changes", ("Word", "Start", "End"), [_cells(c) for c in fit.changes[:_MOST_ROWS]]
        )
        buttons, accept = accept_or_cancel(self, "&Apply")
        accept.setEnabled(bool(settings))
        self.setLayout(
            column(
                label(summary, wrap=True),
                label("\n".join(settings) or "No other settings fit them better.", "muted"),
                label(f"{plural(len(fit.changes), 'word')} would change. Your own edges stay.", "heading"),
                self.changes,
                buttons,
                margin=12,
                spacing=8,
            )
        )


def _shown(option: Option, value: Value) -> str:
    if isinstance(value, bool):
        return "on" if value else "off"
    return (option.choices or {}).get(value, value) if isinstance(value, str) else f"{value:g}"


def _cells(change: Change) -> tuple[str, str, str]:
    if change.before is None or change.after is None:
        return change.take.title, "new" if change.before is None else "dropped", ""
    start, end = (
        f"{1000 * (new - old):+.0f} ms" for old, new in zip(change.before, change.after, strict=True)
    )
    return change.take.title, start, end
