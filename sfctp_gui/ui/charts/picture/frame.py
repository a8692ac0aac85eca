"""A drawing in pyqtgraph's view, which moves and zooms it."""

import time

from PySide6.QtCore import QRectF, Qt, QTimer
from PySide6.QtGui import QPainter, QPixmap

from sfctp_gui.ui.charts.base import Canvas, Chart
from sfctp_gui.ui.charts.picture.drawing import Drawing
from sfctp_gui.ui.theme import Colours, colours

ZOOM_STEP = 1.5
# As a share of the whole; and for a map, in degrees from top to bottom.
FURTHEST_IN, FURTHEST_OUT = 500, 300
# A drawing that takes longer is only shifted while it moves, and drawn again when it rests.
QUICK_SECONDS, REST_MILLISECONDS = 0.02, 120
Key = Qt.Key
_PANS = {Key.Key_Left: (-1, 0), Key.Key_Right: (1, 0), Key.Key_Up: (0, -1), Key.Key_Down: (0, 1)}
_ZOOMS = {Key.Key_Plus: ZOOM_STEP, Key.Key_Equal: ZOOM_STEP, Key.Key_Minus: 1 / ZOOM_STEP}


class PictureFrame(Chart):
    """It shows the whole drawing, at any size, until it is moved. Subclasses give `paint_marks`."""

    def __init__(self, name: str) -> None:
        self.drawing: Drawing | None = None
        self._is_whole, self._seconds = True, 0.0
        self._drawn: tuple[QPixmap, QRectF] | None = None
        super().__init__(name)
        self.getPlotItem().layout.setContentsMargins(0, 0, 0, 0)
        self.box = self.getPlotItem().vb
        self.box.invertY()
        self._canvas = Canvas(self.box, self.paint_picture)
        self._resting = QTimer(self, singleShot=True, interval=REST_MILLISECONDS)
        self._resting.timeout.connect(self._draw_again)
        self.box.sigResized.connect(self._resized)
        self.box.sigRangeChanged.connect(self._moved)
        self.box.sigRangeChangedManually.connect(self._leave_whole)

    def paint_marks(self, painter: QPainter, drawing: Drawing, is_on_screen: bool) -> None:
        """What changes too often to be kept with the drawing."""
        raise NotImplementedError

    def pan(self, across: float, down: float) -> None:
        """By shares of what is in sight."""
        window, is_map = self.box.viewRect(), bool(self.drawing and self.drawing.is_map)
        self._leave_whole()
        self.box.translateBy(x=across * is_map * window.width(), y=down * window.height())

    def move_by_key(self, key: Qt.Key) -> bool:
        """Returns whether it is one that moves the view."""
        if key in _PANS:
            self.pan(*(share / 8 for share in _PANS[key]))
        elif key in _ZOOMS:
            self.zoom(_ZOOMS[key])
        elif key == Key.Key_Home:
            self.show_all()
        return key in (*_PANS, *_ZOOMS, Key.Key_Home)

    def show_all(self) -> None:
        self._fit()

    def _show(self, drawing: Drawing | None, keep_view: bool) -> None:
        self.drawing = drawing
        if drawing:
            self.box.setMouseEnabled(drawing.is_map, True)
            self.box.setAspectLocked(drawing.is_map)
        if self._is_whole or not keep_view:
            self._fit()
        self._draw_again()

    def _fit(self) -> None:
        self._is_whole = True
        if self.drawing and not self.box.rect().isEmpty():
            whole = self.drawing.whole(self.box.rect())
            far = max(whole.height(), FURTHEST_OUT * self.drawing.is_map)
            top, bottom = (None, None) if self.drawing.is_map else (whole.top(), whole.bottom())
            self.box.setLimits(minYRange=whole.height() / FURTHEST_IN, maxYRange=far, yMin=top, yMax=bottom)
            self.box.setRange(whole, padding=0)

    def zoom(self, factor: float) -> None:
        """Closer, for a factor above 1."""
        self._leave_whole()
        self.box.scaleBy((1 / factor if self.drawing and self.drawing.is_map else 1, 1 / factor))

    def draw(self, theme: Colours) -> None:
        for side in ("left", "bottom"):
            self.hideAxis(side)
        self._drawn = None

    def paint_picture(self, painter: QPainter, is_on_screen: bool) -> None:
        """The screen gets a kept pixmap, and an exported image is drawn afresh."""
        if not (drawing := self._aimed()):
            return
        theme = colours()
        painter.setFont(self.font())
        if is_on_screen:
            self._paint_kept(painter, drawing, theme)
        else:
            drawing.paint(painter, theme)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self.paint_marks(painter, drawing, is_on_screen)

    def _paint_kept(self, painter: QPainter, drawing: Drawing, theme: Colours) -> None:
        box, window, ratio = drawing.box, drawing.window, self.devicePixelRatioF()
        if not self._drawn or self._drawn[0].devicePixelRatio() != ratio:
            began, picture = time.perf_counter(), QPixmap((box.size() * ratio).toSize())
            picture.setDevicePixelRatio(ratio)
            picture.fill(theme.paper)
            with QPainter(picture) as own:
                own.setFont(self.font())
                drawing.paint(own, theme)
            self._drawn, self._seconds = (picture, window), time.perf_counter() - began
        picture, then = self._drawn
        across, down = box.width() / window.width(), box.height() / window.height()
        corner = (then.left() - window.left()) * across, (then.top() - window.top()) * down
        painter.drawPixmap(QRectF(*corner, then.width() * across, then.height() * down), picture, picture.rect())

    def _aimed(self) -> Drawing | None:
        if not self.drawing or self.box.rect().isEmpty():
            return None
        self.drawing.look_at(self.box.viewRect(), self.box.rect())
        return self.drawing

    def _draw_again(self) -> None:
        self._resting.stop()
        self._drawn = None
        self._canvas.update()

    def _resized(self) -> None:
        if self._is_whole:
            self._fit()
        self._draw_again()

    def _moved(self) -> None:
        if self._seconds < QUICK_SECONDS:
            self._draw_again()
        else:
            self._resting.start()
            self._canvas.update()

    def _leave_whole(self) -> None:
        self._is_whole = False
