"""What the window expects of the views between its side panels."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from gui.context import Context


class Workspace(QWidget):
    panels_changed = Signal()
    """One of the `shows_` attributes has changed."""

    sections: tuple[str, ...] = ()
    """The sections of the recipe that the form shows first, in this order."""
    shows_current_word = True
    """If it does not, the commands that edit that word are unavailable."""
    shows_words = True
    """Whether the word list belongs beside it."""
    shows_recipe = True
    """Whether the panel at the right does; the next two are parts of it."""
    shows_segmentation = True
    shows_matches = True

    def __init__(self, context: Context) -> None:
        super().__init__()
        self.context = context

    def figure(self) -> QWidget:
        """What "Save figure" and "Copy figure" take."""
        return self

    def may_close(self) -> bool:
        """Called before the project is replaced or the window closes; a last chance to keep work."""
        return True
