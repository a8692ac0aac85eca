"""Icons from the Lucide set, in the palette's colours."""

from collections.abc import Callable
from functools import cache
from importlib import resources
from io import BytesIO
from zipfile import ZipFile

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QGuiApplication, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QToolButton

from sfctp_gui.ui.widgets.layouts import configured

SIZE = QSize(18, 18)
Role = QPalette.ColorRole


@cache
def _archive() -> ZipFile:
    return ZipFile(BytesIO(resources.files("lucide").joinpath("lucide.zip").read_bytes()))


@cache
def _drawn(name: str, colours: tuple[str, str, str]) -> QIcon:
    drawing, made = _archive().read(f"{name}.svg"), QIcon()
    for mode, colour in zip((QIcon.Mode.Normal, QIcon.Mode.Disabled, QIcon.Mode.Selected), colours, strict=True):
        renderer = QSvgRenderer(drawing.replace(b"currentColor", colour.encode()))
        for scale in (1, 2):
            pixmap = QPixmap(SIZE * scale)
            pixmap.fill(Qt.GlobalColor.transparent)
            with QPainter(pixmap) as painter:
                renderer.render(painter)
            made.addPixmap(pixmap, mode)
    return made


def icon(name: str, role: Role = Role.Text) -> QIcon:
    """Whoever shows it must ask again when the palette changes."""
    palette = QGuiApplication.palette()
    disabled = palette.color(QPalette.ColorGroup.Disabled, Role.Text)
    return _drawn(name, (palette.color(role).name(), disabled.name(), palette.color(Role.Link).name()))


class IconButton(QToolButton):
    """Its text is its tooltip, and what a screen reader says."""

    def __init__(self, name: str, text: str, action: Callable[[], object]) -> None:
        self._name = name
        super().__init__()
        configured(self, text=text, toolTip=text, icon=icon(name), iconSize=SIZE)
        self.clicked.connect(lambda: action())

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self.setIcon(icon(self._name))
        super().changeEvent(event)
