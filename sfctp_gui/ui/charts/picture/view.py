"""Point at, select and overrule the lanes of a drawing, with the mouse or the keyboard."""

from collections.abc import Collection, Sequence
from typing import Any

from PySide6.QtCore import QEvent, QLineF, QPoint, QPointF, Qt, Signal
from PySide6.QtGui import QAction, QContextMenuEvent, QKeyEvent, QMouseEvent, QPainter
from PySide6.QtWidgets import QMenu, QToolTip

from sfctp_gui.analysis.picture.flows import Flows, Names
from sfctp_gui.ui.charts.picture.drawing import FLAG_RADIUS, Drawing, Hit
from sfctp_gui.ui.charts.picture.frame import ZOOM_STEP, PictureFrame
from sfctp_gui.ui.theme import colours
from sfctp_gui.ui.widgets.labels import tooltip_lines

CLICK_SLACK = 4
Key = Qt.Key
_STEPS = {Key.Key_PageDown: 1, Key.Key_PageUp: -1}


class PictureView(PictureFrame):
    """`lane_chosen` gives a lane's names, or None. `lane_actions` are offered on a right-click on a lane."""

    lane_chosen = Signal(object)
    focus_changed = Signal()

    def __init__(self) -> None:
        # All of them, where the drawing may have only those of one place.
        self._flows: Flows | None = None
        self._selected: Names | None = None
        self._flagged: Collection[Names] = ()
        self._hovered, self._pressed_at = Hit(), QPointF()
        super().__init__("Picture of the plan")
        self.lane_actions: list[QAction] = []
        self.setAccessibleDescription(
            "Page Down goes through the lanes. Arrows move, plus and minus zoom, Home shows all."
        )
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.DefaultContextMenu)

    def show_drawing(self, drawing: Drawing | None, *, keep_view: bool = False) -> None:
        self._flows = drawing.given if drawing else None
        self._show(drawing, keep_view)

    @property
    def focus(self) -> int | None:
        """The place whose lanes stand out, if any."""
        return self.drawing.focus if self.drawing else None

    def set_focus(self, place: int | None) -> None:
        if self.drawing and self._flows and place != self.focus:
            self._show(type(self.drawing)(self._flows, place), self.drawing.is_map)

    def _show(self, drawing: Drawing | None, keep_view: bool) -> None:
        self._hovered = Hit()
        super()._show(drawing, keep_view)
        self.focus_changed.emit()

    def show_lanes(self, selected: Names | None, flagged: Collection[Names]) -> None:
        """Mark the selected lane, and flag the overruled ones."""
        is_new, self._selected, self._flagged = selected != self._selected, selected, flagged
        if is_new and selected and self._flows and self.focus not in (self._flows.ends_of(selected) or ()):
            self.set_focus(None)
        if is_new and not self._is_whole and not self.underMouse():
            self._bring_into_sight()
        self._canvas.update()

    def show_all(self) -> None:
        self.set_focus(None)
        super().show_all()

    def paint_marks(self, painter: QPainter, drawing: Drawing, is_on_screen: bool) -> None:
        theme = colours()
        flows, hovered = drawing.flows, self._hovered.link
        if is_on_screen and hovered is not None:
            drawing.mark(painter, flows.links[hovered][:2], theme, False)
        if self._selected and (ends := flows.ends_of(self._selected)):
            drawing.mark(painter, ends, theme, True)
        drawing.flag(painter, [ends for ends in map(flows.ends_of, self._flagged) if ends], theme)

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
        if self.focus is None:
            self.set_focus(self.drawing.flows.feeders[group[0]])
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
        key = Key(event.key())
        if not self.drawing:
            event.ignore()
        elif key == Key.Key_Escape:
            self.set_focus(None)
            self.lane_chosen.emit(None)
        elif key in _STEPS and (flows := self.drawing.flows).links:
            at = flows.link_between(flows.ends_of(self._selected)) if self._selected else None
            self.lane_chosen.emit(flows.names_of(0 if at is None else (at + _STEPS[key]) % len(flows.links)))
        elif not self.move_by_key(key):
            event.ignore()
