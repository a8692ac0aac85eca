"""A plan on a map: sites sized by quantity, and lanes by load."""

import math
from collections import defaultdict
from decimal import Decimal

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from sfctp_gui.analysis.picture.flows import Flows
from sfctp_gui.analysis.picture.projection import km_a_unit, latitude_of, projected, round_below, y_of
from sfctp_gui.inputs.card import KM_PER_MILE, MILES
from sfctp_gui.text.numbers import quantity_text
from sfctp_gui.ui.charts.picture.drawing import Drawing, Hit, Labels, faded
from sfctp_gui.ui.theme import UNMET_RED, Colours

# Destinations are named once no more than this many are in sight.
MOST_NAMED = 130
MOST_LABELS_TRIED = 250
MOST_LANES_AVOIDED = 200
REACH = 6
MARGIN = 40
_DEPTHS = {"same": 0, "less": 1, "more": 2}
_SIGNS = {"source": "■ Source", "depot": "◆ Depot", "destination": "● Destination"}


class MapDrawing(Drawing):
    is_map = True

    def __init__(self, flows: Flows, focus: int | None = None) -> None:
        super().__init__(flows, focus)
        self._plane = self._points = projected([place.spot for place in flows.places])
        self._is_mapped = ~np.isnan(self._plane[:, 0])
        self._ends = np.array([link[:2] for link in flows.links], int).reshape(-1, 2)
        self._is_end = np.array([place.kind == "destination" for place in flows.places])
        self._quantities = np.array([float(place.quantity + place.unmet) for place in flows.places])
        self._loads = np.array(
            [float(abs(link.load - link.before) if flows.against else link.load) for link in flows.links]
        )
        self._radii, self._widths, self._in_sight = self._quantities, self._loads, self._is_mapped

    def whole(self, box: QRectF) -> QRectF:
        least, most = np.nanmin(self._plane, 0), np.nanmax(self._plane, 0)
        size = np.maximum([box.width(), box.height()], 3 * MARGIN)
        span = size * max(((most - least) / (size - 2 * MARGIN)).max(), 1e-7)
        return QRectF(*((least + most - span) / 2), *span)

    def look_at(self, window: QRectF, box: QRectF) -> None:
        super().look_at(window, box)
        self._scale = box.width() / window.width()
        self._points = (self._plane - (window.left(), window.top())) * self._scale + (box.left(), box.top())
        x, y = self._points.T
        self._in_sight = (x > box.left() - 20) & (x < box.right() + 20) & (y > box.top() - 20) & (y < box.bottom() + 20)
        # Marks shrink as places crowd, by the room that each has.
        room = min(1, math.sqrt(box.width() * box.height() / max(self._in_sight.sum(), 1)) / 80)
        shares = [
            np.sqrt(self._quantities / (self._quantities[side].max(initial=0) or 1))
            for side in (self._is_end, ~self._is_end)
        ]
        self._radii = np.where(self._is_end, 1.4 + room * (1.2 + 6 * shares[0]), 4 + (2 + 5 * room) * shares[1])
        self._widths = np.rint(1 + (2 + 6 * room) * (self._loads / (self._loads.max(initial=0) or 1)) ** 0.75)

    def paint(self, painter: QPainter, theme: Colours) -> None:
        labels = Labels(painter, self.box, theme)
        degrees = self._paint_grid(painter, theme)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._paint_lanes(painter, theme)
        self._paint_places(painter, theme)
        self._paint_scale(painter, labels, theme)
        kinds = {place.kind for place in self.flows.places}
        key = [(sign, theme.faint) for kind, sign in _SIGNS.items() if kind in kinds]
        key += [("○ Short", UNMET_RED)] * any(place.unmet for place in self.flows.places)
        self.write_key(labels, theme, key)
        self._name_places(labels, theme)
        for text, corner in degrees:
            labels.write(text, [corner], theme.tint(theme.ink, 0.5))
        self.labels = labels.written

    def _paint_grid(self, painter: QPainter, theme: Colours) -> list[tuple[str, tuple[float, float]]]:
        """Meridians and parallels. Returns their labels, which give way to all others."""
        window, box, found = self.window, self.box, []
        step = min(round_below(260 / self._scale), 30)

        def lines(least: float, most: float) -> list[float]:
            return [at * step for at in range(math.ceil(least / step), math.floor(most / step) + 1)]

        def name(degrees: float, sides: str) -> str:
            return f"{quantity_text(Decimal(f'{abs(degrees):.7g}'))}°{sides[degrees < 0] if degrees else ''}"

        painter.setPen(QPen(theme.tint(theme.ink, 0.09), 1))
        for longitude in lines(window.left(), window.right()):
            x = box.left() + (longitude - window.left()) * self._scale
            painter.drawLine(QLineF(x, box.top(), x, box.bottom()))
            found.append((name((longitude + 180) % 360 - 180, "EW"), (x + 1, box.top() + 2)))
        for latitude in lines(latitude_of(window.bottom()), latitude_of(window.top())):
            y = box.top() + (float(y_of(latitude)) - window.top()) * self._scale
            painter.drawLine(QLineF(box.left(), y, box.right(), y))
            found.append((name(latitude, "NS"), (box.left() + 2, y + 1)))
        return found

    def _paint_lanes(self, painter: QPainter, theme: Colours) -> None:
        box, pairs = self.box, self._points[self._ends]
        crosses = (pairs.max(1) > (box.left(), box.top())).all(1) & (pairs.min(1) < (box.right(), box.bottom())).all(1)
        is_faint = (self._ends != self.focus).all(1) & (self.focus is not None)
        alike: dict[tuple[bool, int, float, int, bool], list[QLineF]] = defaultdict(list)
        for at, line in zip(np.flatnonzero(crosses).tolist(), pairs[crosses].reshape(-1, 4).tolist(), strict=True):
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
                colour = theme.site(flows.feeders[at])
            painter.setBrush(colour if place.quantity else theme.paper)
            if place.unmet or not place.quantity:
                painter.setPen(QPen(UNMET_RED if place.unmet else theme.faint, 1.5))
            else:
                painter.setPen(plain if self._is_end[at] else QPen(theme.ink, 1))
            if place.kind == "destination":
                painter.drawEllipse(centre, radius, radius)
            elif place.kind == "source":
                painter.drawRect(self._square(at))
            else:
                corners = ((0, -1.3), (1.3, 0), (0, 1.3), (-1.3, 0))
                painter.drawPolygon(QPolygonF([centre + QPointF(*corner) * radius for corner in corners]))

    def _square(self, at: int) -> QRectF:
        (x, y), radius = self._points[at], self._radii[at]
        return QRectF(x - radius, y - radius, 2 * radius, 2 * radius)

    def _paint_scale(self, painter: QPainter, labels: Labels, theme: Colours) -> None:
        """It holds at the middle of the map."""
        is_in_miles = self.flows.problem.tables.distance_unit == MILES
        a_pixel = km_a_unit(self.window.center().y()) / self._scale / (float(KM_PER_MILE) if is_in_miles else 1)
        distance = round_below(130 * a_pixel)
        bar = QRectF(self.box.left() + 12, self.box.bottom() - 16, distance / a_pixel, 5)
        painter.setPen(QPen(theme.ink, 1.2))
        painter.drawPolyline([bar.topLeft(), bar.bottomLeft(), bar.bottomRight(), bar.topRight()])
        text = f"{quantity_text(Decimal(f'{distance:f}'))} {'miles' if is_in_miles else 'km'}"
        labels.write(text, [(bar.right() + 3, self.box.bottom() - labels.line - 4)])
        labels.taken.append(bar.adjusted(0, -4, 0, 4))

    def _name_places(self, labels: Labels, theme: Colours) -> None:
        """Sources and depots first, and the largest first, each where it covers the least of the lanes."""
        named = self._in_sight & (~self._is_end | ((self._in_sight & self._is_end).sum() <= MOST_NAMED))
        if self.focus is not None:
            named = self._in_sight & (
                ~self._is_end | np.isin(np.arange(len(named)), self._ends[(self._ends == self.focus).any(1)])
            )
        order = np.lexsort((-self._quantities, self._is_end))
        shown = order[named[order]].tolist()[:MOST_LABELS_TRIED]
        labels.taken += [self._square(at) for at in shown if not self._is_end[at]]
        dots = [self._square(at) for at in shown if self._is_end[at]]
        start, end = self._points[self._ends[:MOST_LANES_AVOIDED]].transpose(1, 2, 0)[..., None]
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
        return QPointF(*self._points[list(ends)].mean(0)) if self._is_mapped[list(ends)].all() else None

    def mark(self, painter: QPainter, ends: tuple[int, int], theme: Colours, is_strong: bool) -> None:
        line, link = QLineF(*self._points[list(ends)].ravel()), self.flows.link_between(ends)
        if not self._is_mapped[list(ends)].all():
            return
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
        if outside.min() < 2:
            return Hit(place=int(outside.argmin()))
        start, end = self._points[self._ends].transpose(1, 0, 2)
        way = end - start
        along = (((spot - start) * way).sum(1) / np.maximum((way**2).sum(1), 1e-9)).clip(0, 1)
        away = np.nan_to_num(np.hypot(*(start + along[:, None] * way - spot).T) - self._widths / 2, nan=np.inf)
        return Hit(link=int(away.argmin())) if away.min(initial=np.inf) < REACH else Hit()


def _pen(colour: QColor, width: float, is_dashed: bool = False) -> QPen:
    return QPen(colour, width, Qt.PenStyle.DashLine if is_dashed else Qt.PenStyle.SolidLine, Qt.PenCapStyle.FlatCap)
