"""What every chart shares: the palette, plain axes, and copying or saving as an image."""

import html
import math
from collections.abc import Callable
from decimal import Decimal
from pathlib import Path
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QRectF, Qt, QTimer
from PySide6.QtGui import QColor, QFontMetrics, QGuiApplication, QImage, QPainter
from PySide6.QtWidgets import QFileDialog, QWidget

from sfctp_gui.system.saving import replacing, why_not_saved
from sfctp_gui.text.numbers import decimals, quantity_text
from sfctp_gui.ui.theme import Colours, colours
from sfctp_gui.ui.widgets.choosing import choose

IMAGE_SCALE = 2


class NumberAxis(pg.AxisItem):
    """Numbers in full and in the system's format, where pyqtgraph would write 1e+05."""

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        places = decimals(Decimal(f"{spacing:.3g}"))
        return [quantity_text(Decimal(f"{value:.{places}f}") + 0) for value in values]

    def tickSpacing(self, least: float, most: float, size: float) -> list[tuple[float, float]]:
        """Further apart where long figures would run into each other."""
        levels = super().tickSpacing(least, most, size)
        if self.orientation != "bottom" or not levels or size <= 0:
            return levels
        metrics, spacing = QFontMetrics(self.font()), levels[0][0]
        last = self.tickStrings([most // spacing * spacing], 1, spacing)[0]
        needed = (metrics.horizontalAdvance(last) + metrics.height()) * (most - least) / size
        if spacing >= needed:
            return levels
        power = 10.0 ** math.floor(math.log10(needed))
        spacing = next(step * power for step in (1, 2, 2.5, 5, 10) if step * power >= needed)
        # A figure past the middle may not fit before the edge, which would leave the axis with only its 0.
        return [(min(spacing, float(f"{(most - least) / 2:.1g}")) if 2 * needed > most - least else spacing, 0)]


class Canvas(pg.GraphicsWidget):
    """Covers a view, in its pixels: marks and labels keep their size however far it is zoomed.

    `painting` takes a painter, and whether that is the screen's.
    """

    def __init__(self, box: pg.ViewBox, painting: Callable[[QPainter, bool], None]) -> None:
        super().__init__(box)
        self._painting = painting
        self.setAcceptedMouseButtons(Qt.MouseButton.NoButton)
        self.setFlag(self.GraphicsItemFlag.ItemClipsToShape)
        box.sigResized.connect(self._cover)

    def _cover(self, box: pg.ViewBox) -> None:
        self.setGeometry(box.rect())

    def paint(self, painter: QPainter, option: Any, widget: QWidget | None = None) -> None:
        self._painting(painter, widget is not None)


class Chart(pg.PlotWidget):
    """Subclasses give `draw`, and call `redraw` when their data changes."""

    def __init__(self, name: str) -> None:
        super().__init__(
            axisItems={side: NumberAxis(side, maxTickLength=4) for side in ("left", "bottom")}, enableMenu=False
        )
        self.setAccessibleName(name)
        self.setAntialiasing(True)
        self.setMouseEnabled(False, False)
        self.hideButtons()
        self.setMinimumSize(200, 130)
        self.getPlotItem().layout.setContentsMargins(6, 8, 14, 8)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.addAction("Copy chart", self.copy_image)
        self.addAction("Save chart as image…", self.save_image)
        self._redrawing = QTimer(self, singleShot=True, interval=0)
        self._redrawing.timeout.connect(self._draw_now)
        self._draw_now()

    def draw(self, theme: Colours) -> None:
        """Add the chart's items to the plot, which has just been cleared."""
        raise NotImplementedError

    def redraw(self) -> None:
        """Later and once, as one keystroke can both change a lane and move on to the next."""
        self._redrawing.start()

    def _draw_now(self) -> None:
        theme = colours()
        self.getPlotItem().clear()
        self.setBackground(theme.paper)
        for side in ("left", "bottom"):
            axis = self.getAxis(side)
            axis.enableAutoSIPrefix(False)
            axis.setPen(theme.faint)
            axis.setTextPen(theme.ink)
            axis.setStyle(maxTickLevel=0, maxTextLevel=0)
        self.draw(theme)

    def pen(self, colour: QColor, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> Any:
        """pyqtgraph counts widths in the screen's own pixels."""
        return pg.mkPen(colour, width=2 * self.devicePixelRatioF(), style=style)

    def name_axis(self, side: str, text: str, unit: str) -> None:
        self.setLabel(side, html.escape(f"{text} ({unit})" if unit else text), color=colours().ink.name())

    def add_text(self, text: str, colour: Any, x: float, y: float, anchor: tuple[float, float]) -> None:
        """At a point in the data's units. `anchor` is the text's own point that lies there, from 0 to 1."""
        item = pg.TextItem(text, colour, anchor=anchor)
        item.setPos(x, y)
        self.addItem(item, ignoreBounds=True)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            QTimer.singleShot(0, self, self._draw_now)
        super().changeEvent(event)

    def image(self) -> QImage:
        """The chart at twice its size on screen, for copying or saving."""
        if self._redrawing.isActive():
            self._draw_now()
        image = QImage(self.viewport().size() * IMAGE_SCALE, QImage.Format.Format_RGB32)
        image.fill(colours().paper)
        with QPainter(image) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self.scene().render(painter, image.rect(), self.mapToScene(self.viewport().rect()).boundingRect())
        return image

    def copy_image(self) -> None:
        QGuiApplication.clipboard().setImage(self.image())

    def save_image(self) -> None:
        """Ask for a file and write a PNG, or say why that failed."""
        name, _ = QFileDialog.getSaveFileName(self, "Save chart", f"{self.accessibleName()}.png", "PNG image (*.png)")
        if name:
            try:
                with replacing(Path(name)) as draft:
                    draft.touch()
                    if not self.image().save(str(draft), "PNG"):  # type: ignore[call-overload]
                        raise OSError("The image could not be written")
            except OSError as error:
                choose(self, why_not_saved(Path(name), error), "OK")


class PaintedChart(Chart):
    """Has no axes of pyqtgraph's. Subclasses give `paint_on`, with a function that the report shares."""

    def __init__(self, name: str, least_height: int) -> None:
        super().__init__(name)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setMinimumHeight(least_height)
        self._canvas = Canvas(self.getPlotItem().vb, self._paint)

    def paint_on(self, painter: QPainter, box: QRectF, theme: Colours) -> None:
        raise NotImplementedError

    def draw(self, theme: Colours) -> None:
        for side in ("left", "bottom"):
            self.hideAxis(side)

    def _paint(self, painter: QPainter, _: bool) -> None:
        painter.setFont(self.font())
        self.paint_on(painter, self.getPlotItem().vb.rect(), colours())
