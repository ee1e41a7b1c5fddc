"""Light and dark colours. Views ask `colours()` when they draw, so they follow the application's palette."""

from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication

THEMES = {"system": "Follow the system", "light": "Light", "dark": "Dark"}


@dataclass(frozen=True)
class Colours:
    window: str
    paper: str
    """Behind data."""
    ink: str
    muted: str
    rule: str
    accent: str
    """The current word, and whatever is chosen."""
    on_accent: str
    threshold: str
    """Thresholds, and the segments that follow from them."""
    good: str
    bad: str
    series: tuple[str, ...]
    """For overlaid curves; after Okabe and Ito's colour-blind-safe set."""
    spectrogram: str
    """A pyqtgraph colour map, from quiet to loud."""


LIGHT = Colours(
    window="#f3f4f6",
    paper="#ffffff",
    ink="#1c2230",
    muted="#5d6678",
    rule="#d5d9e0",
    accent="#1763c6",
    on_accent="#ffffff",
    threshold="#c24e00",
    good="#0a7a55",
    bad="#c0262d",
    series=("#0072b2", "#d55e00", "#008a65", "#b5529a", "#a87400", "#3a9ad1"),
    spectrogram="grey",
)
DARK = Colours(
    window="#1d2027",
    paper="#13151a",
    ink="#e4e7ee",
    muted="#9aa3b5",
    rule="#353a46",
    accent="#62a8ff",
    on_accent="#0c1320",
    threshold="#ffa94d",
    good="#4fd1a1",
    bad="#ff7b7f",
    series=("#56b4e9", "#ff9d4d", "#3fd0a4", "#e59ac8", "#f0e442", "#a9b8ff"),
    spectrogram="magma",
)


def colours() -> Colours:
    return DARK if QGuiApplication.palette().window().color().lightness() < 128 else LIGHT


def pixel_ratio() -> float:
    return QGuiApplication.primaryScreen().devicePixelRatio()


def tint(colour: str, opacity: float) -> QColor:
    result = QColor(colour)
    result.setAlphaF(opacity)
    return result


def apply_theme(name: str) -> None:
    app = QApplication.instance()
    assert isinstance(app, QApplication)
    system_is_dark = app.styleHints().colorScheme() == Qt.ColorScheme.Dark
    chosen = DARK if name == "dark" or (name == "system" and system_is_dark) else LIGHT
    if not app.styleSheet():
        app.setStyle("Fusion")
    app.setPalette(_palette(chosen))
    app.setStyleSheet(_style_sheet(chosen))


def _palette(c: Colours) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(c.window).lighter(135 if c is DARK else 102), QColor(c.window))
    texts = (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)
    for roles, colour in (
        (texts, c.ink),
        ((role.Base, role.ToolTipBase), c.paper),
        ((role.AlternateBase,), c.window),
        ((role.Highlight, role.Link, role.Accent), c.accent),
        ((role.HighlightedText,), c.on_accent),
        ((role.PlaceholderText,), c.muted),
        ((role.Mid,), c.rule),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, each, tint(c.muted, 0.65))
    return palette


def _style_sheet(c: Colours) -> str:
    # Widgets choose a look with the dynamic property `role`.
    return f"""
    QToolBar {{ border: 0; border-bottom: 1px solid {c.rule}; padding: 3px 6px; spacing: 2px;
        background: {c.window}; }}
    QToolBar::separator {{ background: {c.rule}; width: 1px; margin: 6px; }}
    QToolButton {{ border: 1px solid transparent; border-radius: 5px; padding: 3px 6px; }}
    QToolButton:hover, QToolButton:checked {{ background: {c.rule}; }}
    QToolButton:focus {{ border-color: {c.accent}; }}
    QToolButton::menu-indicator {{ image: none; }}
    QToolButton[role="tab"] {{ padding: 4px 14px; font-weight: 600; color: {c.muted}; }}
    QToolButton[role="tab"]:checked {{ background: {c.accent}; color: {c.on_accent}; }}
    QToolButton[role="fold"] {{ color: {c.muted}; padding: 1px 0; background: transparent; }}
    QToolButton[role="alert"] {{ color: {c.threshold}; border-color: {c.threshold}; padding: 0 6px; }}
    QPushButton[role="primary"] {{ background: {c.accent}; color: {c.on_accent}; font-weight: 600;
        border: 1px solid {c.accent}; border-radius: 5px; padding: 4px 14px; }}
    QPushButton[role="primary"]:focus {{ border-color: {c.ink}; }}
    QPushButton[role="primary"]:disabled {{ background: {c.rule}; color: {c.muted}; border-color: {c.rule}; }}
    QPushButton[role="card"] {{ background: {c.paper}; border: 2px solid {c.rule}; border-radius: 8px; }}
    QPushButton[role="card"]:hover, QPushButton[role="card"]:focus {{ border-color: {c.accent}; outline: 0; }}
    QLabel[role="title"] {{ font-size: 15pt; font-weight: 600; }}
    QLabel[role="heading"] {{ font-weight: 600; }}
    QLabel[role="muted"] {{ color: {c.muted}; }}
    QLabel[role="warning"] {{ color: {c.threshold}; }}
    QFrame[role="notice"] {{ background: {c.paper}; border: 1px solid {c.rule};
        border-left: 4px solid {c.threshold}; }}
    QFrame[role="card"] {{ background: {c.paper}; border: 2px solid {c.accent}; border-radius: 8px; }}
    QFrame[role="rule"] {{ background: {c.rule}; border: 0; max-height: 1px; min-height: 1px; }}
    QSplitter::handle {{ background: {c.rule}; }}
    QStatusBar {{ border-top: 1px solid {c.rule}; color: {c.muted}; }}
    QStatusBar::item {{ border: 0; }}
    QCheckBox::indicator:unchecked {{ border: 1px solid {c.muted}; border-radius: 2px;
        background: {c.paper}; }}
    QToolTip {{ background: {c.paper}; color: {c.ink}; border: 1px solid {c.rule}; padding: 4px; }}
    """
