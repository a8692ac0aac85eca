"""A plan on a map: sites sized by quantity, and lanes by load."""

import math
from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from sfctp_gui.analysis.picture.backdrop import Sight
from sfctp_gui.analysis.picture.flows import Flows
from sfctp_gui.analysis.picture.projection import km_a_unit, latitude_of, projected, round_below, western_edge
from sfctp_gui.analysis.site_kinds import has_only_depots
from sfctp_gui.inputs.addresses import Spot
from sfctp_gui.inputs.card import KM, KM_IN
from sfctp_gui.text.numbers import quantity_text
from sfctp_gui.ui.charts.picture.basemap import name_towns, paint_land, write_credit
from sfctp_gui.ui.charts.picture.drawing import Drawing, Hit, Labels, faded
from sfctp_gui.ui.theme import UNMET_RED, Colours

# Destinations are named once no more than this many are in sight.
MOST_NAMED = 130
MOST_LABELS_TRIED = 250
MOST_LANES_AVOIDED = 200
REACH = 6
MARGIN = 40
_WORLD = [(70.0, -170.0), (-50.0, 170.0)]
_DEPTHS = {"same": 0, "less": 1, "more": 2}
_SIGNS = {"source": "■ Source", "depot": "◆ Depot", "destination": "● Destination"}
_SIGNS_OF_PEERS = {"source": "■ Sends", "destination": "● Receives"}


class MapDrawing(Drawing):
    """Sites at their coordinates, on the atlas's land, with a straight line for each lane."""

    is_map = True
    # The least that is shown of the whole, in degrees of longitude.
    least_degrees = 1e-4

    def __init__(self, flows: Flows, focus: int | None = None) -> None:
        super().__init__(flows, focus)
        spots = [place.spot for place in flows.places]
        self._ends = np.array([link[:2] for link in flows.links], int).reshape(-1, 2)
        self._west = western_edge(spots, self._ends.tolist())
        self._plane = self._points = projected(spots, self._west)
        self._is_mapped = ~np.isnan(self._plane[:, 0])
        self._is_end = np.array([shape == "destination" for shape in flows.shapes], bool)
        self._quantities = np.array([float(place.quantity + place.unmet) for place in flows.places])
        self._loads = np.array(
            [float(abs(link.load - link.before) if flows.against else link.load) for link in flows.links]
        )
        self._radii, self._widths, self._in_sight = self._quantities, self._loads, self._is_mapped

    def whole(self, box: QRectF) -> QRectF:
        return self.window_around([place.spot for place in self.flows.places if place.spot] or _WORLD, box)

    def window_around(self, spots: Sequence[Spot], box: QRectF) -> QRectF:
        """The window that shows all these spots in the box, with a margin."""
        plane = projected(spots, self._west)
        least, most = plane.min(0), plane.max(0)
        size = np.maximum([box.width(), box.height()], 3 * MARGIN)
        span = size * max(((most - least) / (size - 2 * MARGIN)).max(), self.least_degrees / size.min())
        return QRectF(*((least + most - span) / 2), *span)

    def point_of(self, spot: Spot) -> QPointF:
        """Where a latitude and longitude lie in the box."""
        return QPointF(*self._in_pixels(projected([spot], self._west))[0])

    def spot_at(self, point: QPointF) -> Spot:
        """The latitude and longitude at a point of the box."""
        plane = self.window.topLeft() + (point - self.box.topLeft()) / self._scale
        return latitude_of(plane.y()), (plane.x() + 180) % 360 - 180

    def shows(self, spot: Spot) -> bool:
        """Whether the spot is well within the box."""
        return self.box.adjusted(12, 12, -12, -12).contains(self.point_of(spot))

    def _in_pixels(self, plane: NDArray[np.float64]) -> NDArray[np.float64]:
        return (plane - (self.window.left(), self.window.top())) * self._scale + (self.box.left(), self.box.top())

    def _legs(self, ends: NDArray[np.intp]) -> tuple[NDArray[np.intp], NDArray[np.float64]]:
        """The lane and the two points of each line. One over the map's edge has a line out and a line back in."""
        pairs, turn = self._points[ends], 360 * self._scale
        across = pairs[:, 1, 0] - pairs[:, 0, 0]
        over = np.flatnonzero(np.abs(across) > turn / 2)
        shift, back = np.sign(across[over]) * turn, pairs[over]
        pairs[over, 1, 0] -= shift
        back[:, 0, 0] += shift
        return np.concatenate([np.arange(len(ends)), over]), np.concatenate([pairs, back])

    def look_at(self, window: QRectF, box: QRectF) -> None:
        super().look_at(window, box)
        self._scale = box.width() / window.width()
        self._points = self._in_pixels(self._plane)
        x, y = self._points.T
        self._in_sight = (x > box.left() - 20) & (x < box.right() + 20) & (y > box.top() - 20) & (y < box.bottom() + 20)
        # Marks shrink as places crowd, by the room that each has.
        count = int(self._in_sight.sum())
        area = 4 * np.prod(self._points[self._in_sight].std(0) * 2) if count > MOST_NAMED else math.inf
        room = min(1, math.sqrt(min(area, box.width() * box.height()) / max(count, 1)) / 80)
        shares = [
            np.sqrt(self._quantities / (self._quantities[side].max(initial=0) or 1))
            for side in (self._is_end, ~self._is_end)
        ]
        self._radii = np.where(self._is_end, 1.4 + room * (1.2 + 6 * shares[0]), 4 + (2 + 5 * room) * shares[1])
        self._widths = np.rint(
            1 + min(2 + 6 * room, 12 * room) * (self._loads / (self._loads.max(initial=0) or 1)) ** 0.75
        )

    def paint(self, painter: QPainter, theme: Colours) -> None:
        labels = Labels(painter, self.box, theme)
        sight = Sight(*self.window.getCoords(), self._scale)  # type: ignore[misc,call-arg]
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if has_land := paint_land(painter, sight, self.box, theme):
            write_credit(labels, theme)
        self._paint_lanes(painter, theme)
        self._paint_places(painter, theme)
        self._paint_scale(painter, labels, theme)
        signs = _SIGNS_OF_PEERS if has_only_depots(self.flows.problem) else _SIGNS
        key = [(sign, theme.faint) for kind, sign in signs.items() if kind in self.flows.shapes]
        key += [("○ Short", UNMET_RED)] * any(place.unmet for place in self.flows.places)
        self.write_key(labels, theme, key)
        self._name_places(labels, theme)
        self.labels = list(labels.written)
        if has_land:
            name_towns(painter, labels, sight, theme, self._points[self._named()])

    def _paint_lanes(self, painter: QPainter, theme: Colours) -> None:
        box, (lanes, pairs) = self.box, self._legs(self._ends)
        crosses = (pairs.max(1) > (box.left(), box.top())).all(1) & (pairs.min(1) < (box.right(), box.bottom())).all(1)
        is_faint = (self._ends != self.focus).all(1) & (self.focus is not None)
        alike: dict[tuple[bool, int, float, int, bool], list[QLineF]] = defaultdict(list)
        for at, line in zip(lanes[crosses].tolist(), pairs[crosses].reshape(-1, 4).tolist(), strict=True):
            link = self.flows.links[at]
            look = -self._widths[at], self.link_colour(link, theme).rgb(), not link.load
            alike[not is_faint[at], _DEPTHS[link.change], *look].append(QLineF(*line))
        for (is_strong, _, width, colour, is_dropped), lines in sorted(alike.items()):
            painter.setPen(_pen(faded(QColor(colour), 0.72 if is_strong else 0.12), -width, is_dropped))
            painter.drawLines(lines)

    def _paint_places(self, painter: QPainter, theme: Colours) -> None:
        flows, plain = self.flows, Qt.PenStyle.NoPen
        order = np.lexsort((-self._radii, ~self._is_end))
        for at in order[self._in_sight[order]].tolist():
            place, radius, centre = flows.places[at], self._radii[at], QPointF(*self._points[at])
            colour = self.place_colour(at, theme)
            if self._is_end[at] and flows.links_at[at] and not flows.against:
                colour = theme.site(flows.ink_of(flows.feeders[at]))
            painter.setBrush(colour if place.quantity else theme.paper)
            if place.unmet or not place.quantity:
                painter.setPen(QPen(UNMET_RED if place.unmet else theme.faint, 1.5))
            else:
                painter.setPen(plain if self._is_end[at] else QPen(theme.ink, 1))
            if self._is_end[at]:
                painter.drawEllipse(centre, radius, radius)
            elif flows.shapes[at] == "source":
                painter.drawRect(self._square(at))
            else:
                corners = ((0, -1.3), (1.3, 0), (0, 1.3), (-1.3, 0))
                painter.drawPolygon(QPolygonF([centre + QPointF(*corner) * radius for corner in corners]))

    def _square(self, at: int) -> QRectF:
        (x, y), radius = self._points[at], self._radii[at]
        return QRectF(x - radius, y - radius, 2 * radius, 2 * radius)

    def _paint_scale(self, painter: QPainter, labels: Labels, theme: Colours) -> None:
        """It holds at the middle of the map."""
        tables = self.flows.problem.tables
        a_pixel = km_a_unit(self.window.center().y()) / self._scale / float(tables.km_a_unit)
        distance = round_below(130 * a_pixel)
        bar = QRectF(self.box.left() + 12, self.box.bottom() - 16, distance / a_pixel, 5)
        painter.setPen(QPen(theme.ink, 1.2))
        painter.drawPolyline([bar.topLeft(), bar.bottomLeft(), bar.bottomRight(), bar.topRight()])
        text = (
            f"{quantity_text(Decimal(f'{distance:f}'))} {tables.distance_unit if tables.distance_unit in KM_IN else KM}"
        )
        labels.write(text, [(bar.right() + 3, self.box.bottom() - labels.line - 4)])
        labels.taken.append(bar.adjusted(0, -4, 0, 4))

    def _named(self) -> NDArray[np.bool_]:
        if self.focus is None:
            return self._in_sight & (~self._is_end | ((self._in_sight & self._is_end).sum() <= MOST_NAMED))
        is_served = np.isin(np.arange(len(self._is_end)), self._ends[(self._ends == self.focus).any(1)])
        return self._in_sight & (~self._is_end | is_served)

    def _name_places(self, labels: Labels, theme: Colours) -> None:
        """Sources and depots first, and the largest first, each where it covers the least of the lanes."""
        named = self._named()
        order = np.lexsort((-self._quantities, self._is_end))
        shown = order[named[order]].tolist()[:MOST_LABELS_TRIED]
        labels.taken += [self._square(at) for at in shown if not self._is_end[at]]
        dots = [self._square(at) for at in shown if self._is_end[at]]
        start, end = self._legs(self._ends[:MOST_LANES_AVOIDED])[1].transpose(1, 2, 0)[..., None]
        lanes_x, lanes_y = (start + (end - start) * np.linspace(0, 1, 40)).reshape(2, -1)
        for at in shown:
            (x, y), away = self._points[at], self._radii[at] * (1 if self._is_end[at] else 1.3) + 1
            name, width, line = self.names[at], labels.width(self.names[at]), labels.line
            corners = [(x + away, y - line / 2), (x - away - width, y - line / 2)]
            corners += [(left, top) for left in (x - width / 2, x, x - width) for top in (y - away - line, y + away)]
            lefts, tops = np.array(corners).T[..., None]
            is_covered = (lefts < lanes_x) & (lanes_x < lefts + width) & (tops < lanes_y) & (lanes_y < tops + line)
            corners = [corners[each] for each in np.argsort(is_covered.sum(1), kind="stable")]
            is_minor = self._is_end[at] or not self.flows.places[at].quantity
            # Only the name of a site that ships may cover a destination.
            if not labels.write(name, corners, theme.faint if is_minor else theme.ink, dots) and not is_minor:
                labels.write(name, corners)

    def middle_of(self, ends: tuple[int, int]) -> QPointF | None:
        middles = self._legs(np.array([ends]))[1].mean(1)
        return (
            QPointF(*middles[np.abs(middles[:, 0] - self.box.center().x()).argmin()])
            if self._is_mapped[list(ends)].all()
            else None
        )

    def mark(self, painter: QPainter, ends: tuple[int, int], theme: Colours, is_strong: bool) -> None:
        for leg in self._legs(np.array([ends]))[1] if self._is_mapped[list(ends)].all() else ():
            self._mark_line(painter, QLineF(*leg.ravel()), ends, theme, is_strong)

    def _mark_line(
        self, painter: QPainter, line: QLineF, ends: tuple[int, int], theme: Colours, is_strong: bool
    ) -> None:
        link = self.flows.link_between(ends)
        # It stops short of the places, which would otherwise be covered.
        if (length := line.length()) > self._radii[list(ends)].sum() + 4:
            line = QLineF(line.pointAt(self._radii[ends[0]] / length), line.pointAt(1 - self._radii[ends[1]] / length))
        if link is None:
            pens = [_pen(theme.ink, 1.5, True)]
        else:
            width, colour = max(self._widths[link], 2), self.link_colour(self.flows.links[link], theme)
            pens = [_pen(theme.ink, width + (3.5 if is_strong else 1.5)), _pen(colour, width)]
        for pen in pens:
            painter.setPen(pen)
            painter.drawLine(line)

    def hit(self, point: QPointF) -> Hit:
        spot = np.array([point.x(), point.y()])
        outside = np.nan_to_num(np.hypot(*(self._points - spot).T) - self._radii, nan=np.inf)
        if outside.min(initial=np.inf) < 2:
            return Hit(place=int(outside.argmin()))
        lanes, pairs = self._legs(self._ends)
        start, end = pairs.transpose(1, 0, 2)
        way = end - start
        along = (((spot - start) * way).sum(1) / np.maximum((way**2).sum(1), 1e-9)).clip(0, 1)
        away = np.nan_to_num(np.hypot(*(start + along[:, None] * way - spot).T) - self._widths[lanes] / 2, nan=np.inf)
        return Hit(link=int(lanes[away.argmin()])) if away.min(initial=np.inf) < REACH else Hit()


def _pen(colour: QColor, width: float, is_dashed: bool = False) -> QPen:
    return QPen(colour, width, Qt.PenStyle.DashLine if is_dashed else Qt.PenStyle.SolidLine, Qt.PenCapStyle.FlatCap)
