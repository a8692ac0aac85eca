"""The light and the dark look: a palette each, and one style sheet that takes its colours from the palette."""

from typing import cast

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from sfctp_gui.ui import preferences

SYSTEM, LIGHT, DARK = "system", "light", "dark"
Role = QPalette.ColorRole
# Light, then dark. Mid is for lines, Midlight for what is pointed at, and AlternateBase for headers.
_COLOURS: dict[tuple[Role, ...], tuple[str, str]] = {
    (Role.Window,): ("#f3f4f6", "#26292f"),
    (Role.Base, Role.ToolTipBase): ("#ffffff", "#1a1c20"),
    (Role.AlternateBase,): ("#f7f8fa", "#2c3037"),
    (Role.Button,): ("#ffffff", "#363b43"),
    (Role.WindowText, Role.Text, Role.ButtonText, Role.ToolTipText): ("#1c2128", "#e6e8eb"),
    (Role.PlaceholderText,): ("#646c78", "#9da4ae"),
    (Role.Light,): ("#ffffff", "#4d535d"),
    (Role.Midlight,): ("#e3e8ef", "#3a414c"),
    (Role.Mid,): ("#d6dae0", "#434953"),
    (Role.Dark, Role.Shadow): ("#aab1bb", "#69717d"),
    (Role.Highlight, Role.Accent): ("#1268c3", "#2f76c8"),
    (Role.HighlightedText, Role.BrightText): ("#ffffff", "#ffffff"),
    (Role.Link, Role.LinkVisited): ("#1268c3", "#79b4f5"),
}
_DISABLED_TEXT = ("#9aa1ab", "#767d88")
_STYLE_SHEET = """
QToolBar { border: none; border-bottom: 1px solid palette(mid); padding: 4px 6px; spacing: 2px; }
QToolBar::separator { background: palette(mid); width: 1px; margin: 6px; }
QToolButton { border: 1px solid transparent; border-radius: 5px; padding: 4px 6px; }
QToolButton:hover, QToolButton:pressed, QPushButton:hover, QPushButton:pressed { background: palette(midlight); }
QToolButton:checked { background: palette(base); border-color: palette(dark); }
QToolButton::menu-indicator { image: none; }
QLineEdit QToolButton, QTabBar QToolButton { border: none; border-radius: 0; padding: 0; }
QTabBar QToolButton { background: palette(window); }
QPushButton { border: 1px solid palette(dark); border-radius: 5px; padding: 4px 12px; background: palette(button); }
QPushButton::menu-indicator { subcontrol-position: right center; right: 3px; }
QPushButton:disabled { border-color: palette(mid); background: transparent; }
QPushButton:default { border-color: palette(highlight); }
#primary { background: palette(highlight); color: palette(highlighted-text); font-weight: bold; padding: 4px 18px; }
#primary:hover { border-color: palette(text); }
#primary:disabled { background: palette(mid); color: palette(placeholder-text); }
#job { border: 1px solid palette(mid); border-radius: 8px; background: palette(base); }
#link { border-color: transparent; background: transparent; color: palette(link); padding: 4px 6px; }
#link:hover { text-decoration: underline; }
QPushButton:focus, QToolButton:focus, #link:focus { border-color: palette(link); background: palette(midlight); }
QPushButton:checked { background: palette(highlight); color: palette(highlighted-text); }
QAbstractItemView:focus, QGraphicsView:focus, QTextEdit:focus { border-color: palette(link); }
QComboBox:focus:!editable:!on { background: #0b4480; color: white; }
QCheckBox:focus, QRadioButton:focus { background: palette(midlight); }
QDialogButtonBox { dialogbuttonbox-buttons-have-icons: 0; }
QDialogButtonBox QPushButton { min-width: 48px; }
QCheckBox::indicator:unchecked, QRadioButton::indicator:unchecked, QTreeView::indicator:unchecked {
    border: 1px solid palette(dark); background: palette(base); width: 12px; height: 12px;
}
QRadioButton::indicator:unchecked { border-radius: 7px; }
QMenu::separator { background: palette(mid); height: 1px; margin: 3px 6px; }
QTabWidget::pane { border: none; }
QTabBar::tab { border: none; border-bottom: 2px solid transparent; padding: 6px 10px; }
QTabBar::tab:!selected { color: palette(placeholder-text); }
QTabBar::tab:hover { color: palette(text); }
QTabBar::tab:selected { color: palette(text); border-color: palette(link); }
QTabBar::tab:selected:focus { background: palette(midlight); }
QTableView, QListView, QTextEdit, QGraphicsView { border: 1px solid palette(mid); }
QTableView { gridline-color: palette(mid); }
QTableView QLineEdit { border: 2px solid palette(link); background: palette(base); }
QHeaderView { background: palette(base); }
QHeaderView::section, QTableCornerButton::section {
    background: palette(alternate-base); padding: 2px 4px;
    border: none; border-right: 1px solid palette(mid); border-bottom: 1px solid palette(mid);
}
#sidebar { background: palette(window); border: 1px solid transparent; outline: 0; }
#sidebar:focus { border-color: palette(dark); }
#sidebar::item { padding: 4px 2px; }
#sidebar::item:hover:enabled, #sidebar::item:selected { background: palette(midlight); color: palette(text); }
QSplitter::handle { background: transparent; }
QSplitter::handle:hover { background: palette(mid); }
QToolTip { background: palette(base); color: palette(text); border: 1px solid palette(dark); padding: 4px; }
QLabel[faint="true"] { color: palette(placeholder-text); }
"""


def palette_for(is_dark: bool) -> QPalette:
    """The product's own colours for the dark or the light look."""
    palette = QPalette()
    for roles, pair in _COLOURS.items():
        for role in roles:
            palette.setColor(role, QColor(pair[is_dark]))
    for role in (Role.WindowText, Role.Text, Role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor(_DISABLED_TEXT[is_dark]))
    return palette


def current_look() -> str:
    """`SYSTEM`, `LIGHT` or `DARK`, as it was last applied."""
    return str(_application().property("look"))


def choose_look(look: str) -> None:
    """Apply the look at once, and remember it for the next start."""
    preferences.remember_layout(look=look)
    apply_look()


def _application() -> QApplication:
    return cast(QApplication, QApplication.instance())


def apply_look() -> None:
    """Call it once the window is built: under a style sheet, each widget is styled again for every new parent."""
    apply_palette()
    if not _application().styleSheet():
        _application().setStyleSheet(_STYLE_SHEET)


def apply_palette() -> None:
    """A system set to high contrast keeps its own colours."""
    application, look = _application(), preferences.layout().get("look")
    application.setProperty("look", look := look if look in (LIGHT, DARK) else SYSTEM)
    hints, schemes = application.styleHints(), Qt.ColorScheme
    # The title bar and the system's dialogs follow this.
    hints.setColorScheme({LIGHT: schemes.Light, DARK: schemes.Dark}.get(look, schemes.Unknown))
    is_dark = look == DARK or (look == SYSTEM and hints.colorScheme() == schemes.Dark)
    access = getattr(hints, "accessibility", None)  # From Qt 6.10.
    has_own_colours = look == SYSTEM and access and access().contrastPreference().name == "HighContrast"
    palette = QPalette() if has_own_colours else palette_for(is_dark)
    if has_own_colours or palette != application.palette():
        application.setPalette(palette)
        # Setting it again makes it look its colours up again.
        application.setStyleSheet(application.styleSheet())
