"""The command that opens the Measurements window."""

from functools import cached_property

from PySide6.QtWidgets import QDialog, QWidget

from gui.context import Context


class MeasurementCommands:
    def __init__(self, window: QWidget, context: Context) -> None:
        self._window, self._context = window, context
        context.commands.add(
            "measure",
            "File",
            "&Measure and export a table…",
            self._show,
            "Ctrl+Shift+T",
            help="Duration, intensity, pitch and formants of the words or of any tier, with a vowel chart.",
            why_not=lambda: "" if context.session.project.recordings else "Open a recording first.",
        )

    @cached_property
    def _measurements(self) -> QDialog:
        from gui.measurements.window import MeasurementsWindow  # not needed for the first paint

        return MeasurementsWindow(self._context, self._window)

    def _show(self) -> None:
        self._measurements.show()
        self._measurements.activateWindow()
