"""The sites on a map, with the places that the chosen one could be. A site can be dragged."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPen

from sfctp_gui.analysis.picture.flows import Flows, Place
from sfctp_gui.analysis.site_places import SitePlace
from sfctp_gui.inputs.addresses import Spot
from sfctp_gui.inputs.table_names import site_noun
from sfctp_gui.inputs.tables import Tables
from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.numbers import ONE
from sfctp_gui.ui.charts.picture.drawing import Drawing
from sfctp_gui.ui.charts.picture.frame import PictureFrame
from sfctp_gui.ui.charts.picture.map import MapDrawing
from sfctp_gui.ui.theme import Colours, colours

CHOICE_RADIUS, DRAG_FROM, REACH = 9, 4, 4
# A choice stands above its place, so as not to cover its name.
PIN = QPointF(0, 18)


class _SitesDrawing(MapDrawing):
    least_degrees = 2.0

    def look_at(self, window: QRectF, box: QRectF) -> None:
        super().look_at(window, box)
        self._radii = np.where(self._is_end, self._radii.clip(max=4) * 0.9, 5.0)

    def place_colour(self, at: int, theme: Colours) -> QColor:
        return theme.variable if self._is_end[at] else theme.fixed


class PlacesMap(PictureFrame):
    """Its signals give places in the lists that it was given."""

    site_picked = Signal(int)
    choice_picked = Signal(int)
    site_dropped = Signal(int, object)

    def __init__(self) -> None:
        self._sites: Sequence[SitePlace] = ()
        self._choices: Sequence[Spot] = ()
        self._chosen: int | None = None
        # The site under the pressed button, where that was, and where the site has been dragged to.
        self._held: tuple[int, QPointF] | None = None
        self._dragged_to: QPointF | None = None
        super().__init__("Map of the sites")
        self.setAccessibleDescription("Arrows move, plus and minus zoom, Home shows all.")

    def show_sites(self, tables: Tables, sites: Sequence[SitePlace], keep_view: bool) -> None:
        self._sites, self._chosen, self._choices = sites, None, ()
        places = tuple(Place(each.name, site_noun(each.key[0]), each.spot, ONE) for each in sites)
        self._show(_SitesDrawing(Flows(Problem(tables), places, ())), keep_view)

    def show_choices(self, site: int | None, choices: Sequence[Spot]) -> None:
        """The view moves only if one of them is out of sight."""
        self._chosen, self._choices = site, choices
        own = [] if site is None else list(filter(None, [self._sites[site].spot]))
        if (drawing := self._map()) and not all(drawing.shows(spot) for spot in (*own, *choices)):
            everything = [each.spot for each in self._sites if each.spot]
            self._leave_whole()
            self.box.setRange(drawing.window_around([*everything, *choices], drawing.box), padding=0)
        self._canvas.update()

    def _map(self) -> MapDrawing | None:
        return drawing if isinstance(drawing := self._aimed(), MapDrawing) else None

    def paint_marks(self, painter: QPainter, drawing: Drawing, is_on_screen: bool) -> None:
        assert isinstance(drawing, MapDrawing)
        theme, spot = colours(), None if self._chosen is None else self._sites[self._chosen].spot
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.setPen(QPen(theme.ink, 2))
        if centre := self._dragged_to or (spot and drawing.point_of(spot)):
            painter.drawEllipse(centre, CHOICE_RADIUS, CHOICE_RADIUS)
        painter.setPen(QPen(theme.ink, 1.2))
        painter.setBrush(theme.notice)
        for number, choice in reversed(list(enumerate(self._choices, 1))):
            box = QRectF(0, 0, 2 * CHOICE_RADIUS, 2 * CHOICE_RADIUS)
            box.moveCenter(drawing.point_of(choice) - PIN)
            painter.drawLine(box.center(), box.center() + PIN)
            painter.drawEllipse(box)
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, str(number))

    def _at(self, event: QMouseEvent) -> QPointF:
        return self.box.mapFromScene(self.mapToScene(event.position().toPoint()))

    def _under(self, point: QPointF) -> tuple[int | None, int | None]:
        """A choice, and a site. Of sites in one town, the chosen one is on top."""
        if not (drawing := self._map()):
            return None, None

        def is_on(spot: Spot | None, at: QPointF = point) -> bool:
            return spot is not None and (drawing.point_of(spot) - at).manhattanLength() <= CHOICE_RADIUS + REACH

        choice = next((at for at, spot in enumerate(self._choices) if is_on(spot, point + PIN)), None)
        is_chosen = self._chosen is not None and is_on(self._sites[self._chosen].spot)
        return choice, self._chosen if is_chosen else drawing.hit(point).place

    def mousePressEvent(self, event: QMouseEvent) -> None:
        choice, site = self._under(point := self._at(event))
        if event.button() != Qt.MouseButton.LeftButton:
            return
        if choice is not None:
            self.choice_picked.emit(choice)
        elif site is not None:
            self._held = site, point
        else:
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point = self._at(event)
        if self._held and (self._dragged_to or (point - self._held[1]).manhattanLength() > DRAG_FROM):
            self._dragged_to = point
            self._canvas.update()
        elif not self._held:
            super().mouseMoveEvent(event)
            choice, site = (None, None) if event.buttons() else self._under(point)
            shape = Qt.CursorShape.ArrowCursor if site is None else Qt.CursorShape.OpenHandCursor
            self.viewport().setCursor(shape if choice is None else Qt.CursorShape.PointingHandCursor)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        held, point, self._held, self._dragged_to = self._held, self._dragged_to, None, None
        if held is None:
            super().mouseReleaseEvent(event)
        elif point is None:
            self.site_picked.emit(held[0])
        elif (drawing := self._map()) and drawing.box.contains(point):
            self._leave_whole()
            self.site_dropped.emit(held[0], drawing.spot_at(point))
        self._canvas.update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not self.move_by_key(Qt.Key(event.key())):
            event.ignore()
