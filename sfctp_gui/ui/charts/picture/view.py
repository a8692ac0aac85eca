"""A drawing that can be moved, zoomed and pointed at, with the mouse or the keyboard."""

import time
from collections.abc import Collection, Sequence
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QLineF, QPoint, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QAction, QContextMenuEvent, QKeyEvent, QMouseEvent, QPainter, QPixmap
from PySide6.QtWidgets import QMenu, QToolTip, QWidget

from sfctp_gui.analysis.picture.flows import Flows, Names
from sfctp_gui.ui.charts.base import Chart
from sfctp_gui.ui.charts.picture.drawing import FLAG_RADIUS, Drawing, Hit
from sfctp_gui.ui.theme import Colours, colours
from sfctp_gui.ui.widgets.labels import tooltip_lines

ZOOM_STEP = 1.5
FURTHEST_IN, FURTHEST_OUT = 500, 3
CLICK_SLACK = 4
# A drawing that takes longer is only shifted while it moves, and drawn again when it rests.
QUICK_SECONDS, REST_MILLISECONDS = 0.02, 120
Key = Qt.Key
_PANS = {Key.Key_Left: (-1, 0), Key.Key_Right: (1, 0), Key.Key_Up: (0, -1), Key.Key_Down: (0, 1)}
_ZOOMS = {Key.Key_Plus: ZOOM_STEP, Key.Key_Equal: ZOOM_STEP, Key.Key_Minus: 1 / ZOOM_STEP}
_STEPS = {Key.Key_PageDown: 1, Key.Key_PageUp: -1}


class _Canvas(pg.GraphicsWidget):
    """Covers the view, in its pixels: marks and labels keep their size however far it is zoomed."""

    def __init__(self, view: "PictureView") -> None:
        super().__init__(view.box)
        self._view = view
        self.setAcceptedMouseButtons(Qt.MouseButton.NoButton)
        self.setFlag(self.GraphicsItemFlag.ItemClipsToShape)

    def paint(self, painter: QPainter, option: Any, widget: QWidget | None = None) -> None:
        self._view.paint_picture(painter, is_on_screen=widget is not None)


class PictureView(Chart):
    """`lane_chosen` gives a lane's names, or None. `lane_actions` are offered on a right-click on a lane."""

    lane_chosen = Signal(object)
    focus_changed = Signal()

    def __init__(self) -> None:
        self.drawing: Drawing | None = None
        # All of them, where the drawing may have only those of one place.
        self._flows: Flows | None = None
        self._selected: Names | None = None
        self._flagged: Collection[Names] = ()
        self._hovered, self._pressed_at, self._is_whole = Hit(), QPointF(), True
        self._drawn: tuple[QPixmap, QRectF] | None = None
        self._seconds = 0.0
        super().__init__("Picture of the plan")
        self.lane_actions: list[QAction] = []
        self.setAccessibleDescription(
            "Page Down goes through the lanes. Arrows move, plus and minus zoom, Home shows all."
        )
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.DefaultContextMenu)
        self.getPlotItem().layout.setContentsMargins(0, 0, 0, 0)
        self.box = self.getPlotItem().vb
        self.box.invertY()
        self._canvas = _Canvas(self)
        self._resting = QTimer(self, singleShot=True, interval=REST_MILLISECONDS)
        self._resting.timeout.connect(self._draw_again)
        self.box.sigResized.connect(self._resized)
        self.box.sigRangeChanged.connect(self._moved)
        self.box.sigRangeChangedManually.connect(self._leave_whole)

    def show_drawing(self, drawing: Drawing | None, *, keep_view: bool = False) -> None:
        self._flows = drawing.flows if drawing else None
        self._show(drawing, keep_view)

    @property
    def focus(self) -> int | None:
        return self.drawing.focus if self.drawing else None

    def set_focus(self, place: int | None) -> None:
        if self.drawing and self._flows and place != self.focus:
            self._show(type(self.drawing)(self._flows, place), self.drawing.is_map)

    def _show(self, drawing: Drawing | None, keep_view: bool) -> None:
        self.drawing, self._hovered = drawing, Hit()
        if drawing:
            self.box.setMouseEnabled(drawing.is_map, True)
            self.box.setAspectLocked(drawing.is_map)
        if self._is_whole or not keep_view:
            self._fit()
        self._draw_again()
        self.focus_changed.emit()

    def show_lanes(self, selected: Names | None, flagged: Collection[Names]) -> None:
        is_new, self._selected, self._flagged = selected != self._selected, selected, flagged
        if is_new and selected and self._flows and self.focus not in (self._flows.ends_of(selected) or ()):
            self.set_focus(None)
        if is_new and not self._is_whole and not self.underMouse():
            self._bring_into_sight()
        self._canvas.update()

    def show_all(self) -> None:
        self.set_focus(None)
        self._fit()

    def _fit(self) -> None:
        self._is_whole = True
        if self.drawing and not self.box.rect().isEmpty():
            whole = self.drawing.whole(self.box.rect())
            far = whole.height() * (FURTHEST_OUT if self.drawing.is_map else 1)
            top, bottom = (None, None) if self.drawing.is_map else (whole.top(), whole.bottom())
            self.box.setLimits(minYRange=whole.height() / FURTHEST_IN, maxYRange=far, yMin=top, yMax=bottom)
            self.box.setRange(whole, padding=0)

    def zoom(self, factor: float) -> None:
        self._leave_whole()
        self.box.scaleBy((1 / factor if self.drawing and self.drawing.is_map else 1, 1 / factor))

    def draw(self, theme: Colours) -> None:
        for side in ("left", "bottom"):
            self.hideAxis(side)
        self._drawn = None

    def paint_picture(self, painter: QPainter, is_on_screen: bool) -> None:
        if not (drawing := self._aimed()):
            return
        theme = colours()
        painter.setFont(self.font())
        if is_on_screen:
            self._paint_kept(painter, drawing, theme)
        else:
            drawing.paint(painter, theme)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        flows, hovered = drawing.flows, self._hovered.link
        if is_on_screen and hovered is not None:
            drawing.mark(painter, flows.links[hovered][:2], theme, False)
        if self._selected and (ends := flows.ends_of(self._selected)):
            drawing.mark(painter, ends, theme, True)
        drawing.flag(painter, [ends for ends in map(flows.ends_of, self._flagged) if ends], theme)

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
        self._drawn = None
        self._canvas.update()

    def _resized(self) -> None:
        self._canvas.setGeometry(self.box.rect())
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

    def _bring_into_sight(self) -> None:
        drawing = self._aimed()
        ends = drawing.flows.ends_of(self._selected) if drawing and self._selected else None
        if drawing and ends and (middle := drawing.middle_of(ends)) and not drawing.box.contains(middle):
            shift = self.box.mapToView(middle) - self.box.viewRect().center()
            self.box.translateBy(x=shift.x() * drawing.is_map, y=shift.y())

    def _hit(self, point: QPoint) -> Hit:
        return drawing.hit(self.box.mapFromScene(self.mapToScene(point))) if (drawing := self._aimed()) else Hit()

    def _lane_at(self, point: QPoint) -> Names | None:
        """A flag stands for its lane, used or not; and so does a destination with one lane, being the easier to hit."""
        if not (drawing := self._aimed()):
            return None
        flows, spot = drawing.flows, self.box.mapFromScene(self.mapToScene(point))
        for names in self._flagged:
            middle = drawing.middle_of(ends) if (ends := flows.ends_of(names)) else None
            if middle and QLineF(middle, spot).length() <= FLAG_RADIUS + 1:
                return names
        link, place, _ = drawing.hit(spot)
        if place is not None and flows.places[place].kind == "destination" and len(flows.links_at[place]) == 1:
            link = flows.links_at[place][0]
        return None if link is None else flows.names_of(link)

    def _open(self, group: Sequence[int], point: QPoint) -> None:
        """First to all the lanes of the site that serves it; then closer, if those are still too many to name."""
        assert self.drawing
        flows = self.drawing.flows
        if self.focus is None:
            self.set_focus(max((flows.links[at] for at in flows.links_at[group[0]]), key=lambda link: link.load).start)
        else:
            self._leave_whole()
            self.box.scaleBy(y=1 / ZOOM_STEP**3, center=self.box.mapSceneToView(self.mapToScene(point)))

    def viewportEvent(self, event: QEvent) -> bool:
        """The scene has no tooltip of its own, and would take away the one that is showing."""
        return event.type() == QEvent.Type.ToolTip or super().viewportEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed_at = event.position()
        # pyqtgraph would zoom by a drag with the right button, whose release the menu takes.
        if event.button() != Qt.MouseButton.RightButton:
            super().mousePressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        is_click = (event.position() - self._pressed_at).manhattanLength() <= CLICK_SLACK
        if is_click and event.button() == Qt.MouseButton.LeftButton:
            point = event.position().toPoint()
            lane, hit = self._lane_at(point), self._hit(point)
            self.lane_chosen.emit(lane)
            if hit.group:
                self._open(hit.group, point)
            elif not lane:
                self.set_focus(None if hit.place == self.focus else hit.place)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        hit = Hit() if event.buttons() else self._hit(event.position().toPoint())
        if hit != self._hovered and self.drawing:
            self._hovered, flows, lines = hit, self.drawing.flows, []
            if hit.link is not None:
                lines = flows.describe_link(hit.link)
            elif hit.place is not None:
                lines = (self._flows or flows).describe_place(hit.place)
            elif hit.group:
                lines = ["Click to see each destination"]
            QToolTip.showText(event.globalPosition().toPoint(), tooltip_lines(lines), self)
            self.viewport().setCursor(Qt.CursorShape.PointingHandCursor if lines else Qt.CursorShape.ArrowCursor)
            self._canvas.update()

    def leaveEvent(self, event: Any) -> None:
        self._hovered = Hit()
        self._canvas.update()
        super().leaveEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        is_by_mouse = event.reason() == QContextMenuEvent.Reason.Mouse
        lane, menu = self._lane_at(event.pos()) if is_by_mouse else self._selected, QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if lane:
            self.lane_chosen.emit(lane)
            menu.addActions(self.lane_actions)
            menu.addSeparator()
        menu.addActions(self.actions())
        menu.popup(event.globalPos())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, window = Key(event.key()), self.box.viewRect()
        if not self.drawing:
            event.ignore()
        elif key in _PANS:
            self._leave_whole()
            across, down = _PANS[key]
            self.box.translateBy(x=across * self.drawing.is_map * window.width() / 8, y=down * window.height() / 8)
        elif key in _ZOOMS:
            self.zoom(_ZOOMS[key])
        elif key == Key.Key_Home:
            self.show_all()
        elif key == Key.Key_Escape:
            self.set_focus(None)
            self.lane_chosen.emit(None)
        elif key in _STEPS and (flows := self.drawing.flows).links:
            at = flows.link_between(flows.ends_of(self._selected)) if self._selected else None
            self.lane_chosen.emit(flows.names_of(0 if at is None else (at + _STEPS[key]) % len(flows.links)))
        else:
            event.ignore()
