"""The main window: the word list, the workspaces and the recipe, and the wiring between them."""

from collections.abc import Callable
from functools import partial
from importlib import import_module
from pathlib import Path

from PySide6.QtCore import QEvent, QSize, Qt, QTimer
from PySide6.QtGui import QActionGroup, QCloseEvent, QDragEnterEvent, QDropEvent, QKeyEvent
from PySide6.QtWidgets import QAbstractSpinBox, QMainWindow, QSplitter, QStackedWidget, QWidget

from gui import figures
from gui.commands import Commands
from gui.context import Context
from gui.inspect.workspace import InspectWorkspace
from gui.panels.side_panel import SidePanel
from gui.panels.word_list import WordList
from gui.shell.files.opening import ProjectFiles
from gui.shell.files.saving import Saving
from gui.shell.files.stale_labels import StaleLabels
from gui.shell.files.transfers import Transfers
from gui.shell.look_ahead import LookAhead
from gui.shell.menus.carrying import CarryCommands
from gui.shell.menus.edges import EdgeCommands
from gui.shell.menus.file import FileCommands
from gui.shell.menus.help import add_help_commands
from gui.shell.menus.measurements import MeasurementCommands
from gui.shell.menus.names import NameCommands
from gui.shell.menus.play import PlayCommands
from gui.shell.menus.recording import RecordingCommands
from gui.shell.menus.review import ReviewCommands
from gui.shell.menus.view import add_view_commands
from gui.shell.menus.words import WordCommands
from gui.shell.notices import Notices
from gui.shell.purposes import Purposes
from gui.shell.status_bar import StatusBar
from gui.shell.toolbar import Toolbar
from gui.state import Change, Preferences
from gui.state.purpose import DEMONSTRATING, MARKING, Purpose, remembered_purpose
from gui.theme import THEMES, apply_theme
from gui.widgets import column
from gui.workspace import Workspace
from workbench.errors import WordWarpError
from workbench.project.opening import is_label_path
from workbench.stages.embedding import fallback_notice

# Name: (module, class). All but the first are built after the window has shown.
WORKSPACES = {
    "Inspect": ("gui.inspect.workspace", "InspectWorkspace"),
    "Compare": ("gui.compare.workspace", "CompareWorkspace"),
    "Live": ("gui.live.workspace", "LiveWorkspace"),
    "Experiments": ("gui.experiments.workspace", "ExperimentsWorkspace"),
}
_BETWEEN_STEPS_MS = 80
_USUAL_SIZE = QSize(1500, 900)


class MainWindow(QMainWindow):
    def __init__(self, preferences: Preferences) -> None:
        super().__init__()
        apply_theme(preferences.get("theme", "system"))
        self.commands = Commands(self.menuBar())
        self.context = context = Context.create(
            preferences, self.commands, lambda document, title: self.files.replace(document, title), self
        )
        self.session = context.session
        self.purpose = remembered_purpose(preferences)
        self.notices = Notices()
        self._workspaces: dict[str, Workspace] = {}
        self._stack = QStackedWidget()
        self.files: ProjectFiles = ProjectFiles(
            self, context, self.notices, Saving(self, context, self._finish_edits)
        )
        self._command_groups: list[object] = [FileCommands(self, context, self.files)]
        self.transfers = Transfers(self, context, self.notices, self.files)
        self._command_groups.append(MeasurementCommands(self, context))
        self._add_commands()
        self.toolbar = Toolbar(context, WORKSPACES)
        self.word_list = WordList(context)
        self.inspect = InspectWorkspace(context)
        self._workspaces["Inspect"] = self.inspect
        self._command_groups.append(CarryCommands(self, context))
        self._stack.addWidget(self.inspect)
        self.side_panel = SidePanel(context)
        self.status = StatusBar(self.session)
        self.status.addPermanentWidget(StaleLabels(context))
        self._lay_out()
        LookAhead(self, self.session, self.word_list.neighbours)
        self.session.changed.connect(self._follow)
        self.session.jobs.failed.connect(partial(self.notices.post, "job"))
        self.commands.refused.connect(self.session.said)
        self.side_panel.ranking.picked.connect(lambda: self.show_workspace("Compare"))
        self.inspect.panels_changed.connect(lambda: self.side_panel.suit(self._shown()))
        self.set_purpose(self.purpose)
        self._follow(~Change(0))

    def workspace(self, name: str) -> Workspace:
        if name not in self._workspaces:
            module, kind = WORKSPACES[name]
            self._workspaces[name] = getattr(import_module(module), kind)(self.context)
            self._stack.addWidget(self._workspaces[name])
            self.commands.refresh()
        return self._workspaces[name]

    def show_workspace(self, name: str) -> None:
        workspace = self.workspace(name)
        if workspace is not self._stack.currentWidget():
            self.purposes.end_tour()  # it points at parts of the one that is left
        self.commands[f"show {name}"].setChecked(True)
        marking, live = (name, self.purpose) == ("Inspect", MARKING), name == "Live"
        self.context.matching.set_wanted(not (marking or live))
        self._stack.setCurrentWidget(workspace)
        self.word_list.setVisible(workspace.shows_words)
        self.side_panel.suit(workspace)
        self.toolbar.suit(self.purpose, name)
        self.status.suit(shows_place=workspace.shows_current_word, shows_rate=not marking)
        self.commands.menu("Recognise").menuAction().setVisible(not marking)
        for menu in ("Word", "Tier"):
            self.commands.menu(menu).menuAction().setVisible(not (live and self.purpose is DEMONSTRATING))
        self._clear_the_stage()
        self.session.word_in_sight = workspace.shows_current_word
        self.commands.refresh()
        workspace.setFocus()

    def set_purpose(self, purpose: Purpose) -> None:
        """Show only what this purpose needs. No project and no recipe is changed by it."""
        self.purpose = purpose
        self.commands[f"job {purpose.name}"].setChecked(True)
        self.inspect.set_marking_only(purpose is MARKING)
        self.files.set_demo_start(word_list=purpose is MARKING)
        self.show_workspace(purpose.workspaces[0])

    def finish_starting(self) -> None:
        """Do what the first paint did not have to wait for, a piece at a time."""
        first: list[Callable[[], object]] = [self.purposes.welcome, self._find_devices]
        later: list[Callable[[], object]] = []
        for name, (module, _) in WORKSPACES.items():
            later += [partial(import_module, module), partial(self.workspace, name)]
        later.append(self.context.kernels.load)  # beside it, building a workspace would take twice as long

        def take_next_step() -> None:
            if first or not self.session.jobs.is_urgent:
                (first or later).pop(0)()
            if later:
                QTimer.singleShot(_BETWEEN_STEPS_MS, self, take_next_step)

        QTimer.singleShot(_BETWEEN_STEPS_MS, self, take_next_step)

    def set_theme(self, name: str) -> None:
        self.context.preferences.set("theme", name)
        apply_theme(name)
        self.commands.paint_icons()
        self.session.announce(Change.THEME)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        event.acceptProposedAction()
        recording = self.session.recording
        if len(paths) == 1 and is_label_path(paths[0]) and recording is not None:
            try:
                self.transfers.import_labels(paths[0])
            except WordWarpError as error:
                self.notices.post("open", str(error))
        elif paths:
            self.files.open(paths)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Escape in any control, or Enter in a number, gives the keys back to the workspace.

        In a full screen of Live, which has no toolbar, Escape leaves the full screen.
        """
        if event.key() == Qt.Key.Key_Escape and self.toolbar.isHidden():
            self.commands["full screen"].trigger()
        entered = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if event.key() == Qt.Key.Key_Escape or (entered and isinstance(self.focusWidget(), QAbstractSpinBox)):
            self._shown().setFocus()
        else:
            super().keyPressEvent(event)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.WindowStateChange:
            self._clear_the_stage()
        super().changeEvent(event)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not (self.transfers.may_stop() and self.files.saving.may_leave()):
            event.ignore()
            return
        preferences = self.context.preferences
        preferences.set_bytes("window/geometry", self.saveGeometry())
        preferences.set_bytes("window/panels", self._splitter.saveState())
        preferences.flush()
        self.hide()
        self.context.playback.stop()
        self.session.jobs.close()
        self.files.autosave.discard()

    def _add_commands(self) -> None:
        commands, session, context = self.commands, self.session, self.context
        add = commands.add
        add(
            "save figure",
            "File",
            "Save the view as a figure…",
            self._save_figure,
            "Ctrl+P",
            help="As PNG, SVG or PDF.",
        )
        commands.menu("File").addSeparator()
        add("quit", "File", "&Quit", self.close, "Ctrl+Q")
        add(
            "undo",
            "Edit",
            "&Undo",
            session.undo,
            "Ctrl+Z",
            icon="undo",
            why_not=lambda: "" if session.document.undo_name else "Nothing to undo.",
        )
        add(
            "redo",
            "Edit",
            "&Redo",
            session.redo,
            "Ctrl+Y",
            "Ctrl+Shift+Z",
            icon="redo",
            why_not=lambda: "" if session.document.redo_name else "Nothing to redo.",
        )
        add("copy figure", "Edit", "Copy the view as a picture", self._copy_figure, "Ctrl+Shift+C")
        add("previous word", "Word", "&Previous word", lambda: self.word_list.step(-1), "Alt+Left")
        add("next word", "Word", "&Next word", lambda: self.word_list.step(1), "Alt+Right")
        add("filter", "Word", "Find a word", lambda: self.word_list.filter.setFocus(), "/", "Ctrl+Shift+F")
        self._command_groups += [
            PlayCommands(context, self.transfers.record),
            EdgeCommands(self, context, self._type_in),
            ReviewCommands(self, context),
            NameCommands(self, context, self._type_in),
            WordCommands(self, context),
            RecordingCommands(self, context),
        ]
        tabs, themes = QActionGroup(self), QActionGroup(self)
        for number, name in enumerate(WORKSPACES, 1):
            tabs.addAction(
                add(
                    f"show {name}",
                    "View",
                    name,
                    partial(self.show_workspace, name),
                    f"Alt+{number}",
                    f"Shift+F{number}",
                    checked=False,
                )
            )
        add_view_commands(context)
        commands.menu("View").addSeparator()
        self.purposes = Purposes(self, self, context)
        for name, text in THEMES.items():
            chosen = name == context.preferences.get("theme", "system")
            themes.addAction(
                add(f"theme {name}", "View/&Theme", text, partial(self.set_theme, name), checked=chosen)
            )
        add(
            "full screen",
            "View",
            "Full screen",
            lambda: self.setWindowState(self.windowState() ^ Qt.WindowState.WindowFullScreen),
            "F11",
        )
        add_help_commands(self, context, self.purposes.start_tour)

    def _lay_out(self) -> None:
        middle = QWidget()
        layout = column(self.notices, self._stack, spacing=0)
        layout.setStretchFactor(self._stack, 1)
        middle.setLayout(layout)
        self._splitter = QSplitter(handleWidth=1)
        for index, panel in enumerate((self.word_list, middle, self.side_panel)):
            self._splitter.addWidget(panel)
            self._splitter.setStretchFactor(index, int(panel is middle))
        self._splitter.setCollapsible(1, False)
        self._splitter.setSizes([195, 880, 290])
        self.addToolBar(self.toolbar)
        self.setCentralWidget(self._splitter)
        self.setStatusBar(self.status)
        self.setAcceptDrops(True)
        room = self.screen().availableSize()
        self.resize(room.boundedTo(_USUAL_SIZE))
        if (
            not self.restoreGeometry(self.context.preferences.get_bytes("window/geometry"))
            and room.height() < _USUAL_SIZE.height() + 50
        ):
            self.setWindowState(Qt.WindowState.WindowMaximized)
        self._splitter.restoreState(self.context.preferences.get_bytes("window/panels"))

    def _follow(self, changes: Change) -> None:
        document, title = self.session.document, self.session.title
        if changes & Change.RECIPE and not document.in_gesture:
            if notice := fallback_notice(self.session.recipe):
                self.notices.post("embedding", notice)
            else:
                self.notices.withdraw("embedding")
        # The end of a gesture is announced too, and is soon enough.
        if document.in_gesture or not changes & (
            Change.DOCUMENT | Change.TAKE | Change.AUDIO | Change.RANKING
        ):
            return
        self.setWindowTitle(f"{title.replace('[*]', '[*][*]')}[*] – WordWarp" if title else "WordWarp[*]")
        self.setWindowModified(document.modified)
        for name, step in (("undo", document.undo_name), ("redo", document.redo_name)):
            self.commands[name].setText(f"&{name.capitalize()} {step[:1].lower()}{step[1:]}".rstrip())
        self.commands.refresh()

    def _clear_the_stage(self) -> None:
        """An audience sees Live without the bars. The menus stay, for their keys' sake."""
        bare = self.isFullScreen() and self.commands["show Live"].isChecked()
        for bar in (self.toolbar, self.status):
            bar.setHidden(bare)

    def _find_devices(self) -> None:
        self.context.playback.devices_known = True
        self.commands.refresh()

    def _finish_edits(self) -> bool:
        return all(workspace.may_close() for workspace in self._workspaces.values())

    def _type_in(self, field: str) -> None:
        self.show_workspace("Inspect")
        bar = self.inspect.word_bar
        bar.type_in(bar.name if field == "name" else bar.edges["start" if field == "start" else "end"])

    def _shown(self) -> Workspace:
        workspace = self._stack.currentWidget()
        assert isinstance(workspace, Workspace)
        return workspace

    def _figure(self) -> QWidget:
        return self._shown().figure()

    def _save_figure(self) -> None:
        figures.ask_and_save(self._figure(), self._figure().accessibleName() or "figure", self.session.folder)

    def _copy_figure(self) -> None:
        figures.copy_figure(self._figure())
        self.session.said.emit("The view is on the clipboard.")
