"""A lane's fixed and total cost against its load."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import groupby
from operator import attrgetter

import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QColor, QPen
from PySide6.QtWidgets import QGraphicsRectItem

from sfctp_gui.analysis.staircase import Line, Point, Staircase, load_step, staircase, tariff_of
from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.shipment import Shipment
from sfctp_gui.text.numbers import ZERO
from sfctp_gui.text.shortening import listed, shortened
from sfctp_gui.ui.charts.base import Chart
from sfctp_gui.ui.theme import Colours

# The share of the width that "Slab 12" needs, and one digit.
LABEL_SHARE, DIGIT_SHARE = 0.11, 0.025
LABEL_HEIGHT, TOGETHER = 0.11, "Together"
MAX_MARKED_ENDS = 60
# A lane, and the shipments on it.
ShownLane = tuple[Problem, Lane, tuple[Shipment, ...]]


class StaircaseChart(Chart):
    """`hovered` gives the load under the pointer, in whole steps."""

    hovered = Signal(object)

    def __init__(self) -> None:
        self._shown: ShownLane | None = None
        self._drawn: object = None
        self.pointed_at = ZERO
        self._cursor = pg.InfiniteLine(angle=90)
        super().__init__("Staircase")
        self.scene().sigMouseMoved.connect(self._hover)

    def show_lane(self, shown: ShownLane | None) -> None:
        drawn = shown and _all_that_is_drawn(*shown)
        self._shown, is_new, self._drawn = shown, drawn != self._drawn, drawn
        if is_new:
            self.redraw()

    def draw(self, theme: Colours) -> None:
        if self._shown is None:
            return
        problem, lane, shipments = self._shown
        past = problem.history.get(lane[1])
        shipments = () if past else shipments
        shape = staircase(problem, lane, _largest(shipments))
        top = max([shape.height, *(_spot(own)[1] for own in _by_period(shipments))]) * 1.35
        has_slabs = any(offer.slabs[1:] for offer in problem.tariff(lane).offers)
        has_room = all(end - start > LABEL_SHARE * shape.width for start, end, _ in shape.bands[:-1])
        for start, end, number in shape.bands[:MAX_MARKED_ENDS]:
            band = QGraphicsRectItem(start, 0, end - start, top)
            band.setBrush(theme.tint(theme.ink, 0.07 if number % 2 else 0.02))
            band.setPen(Qt.PenStyle.NoPen)
            band.setZValue(-10)
            self.addItem(band, ignoreBounds=True)
            if has_slabs and (share := (end - start) / shape.width) > DIGIT_SHARE * len(str(number)):
                label = f"Slab {number}" if has_room and share > LABEL_SHARE else str(number)
                self.add_text(label, theme.faint, (start + end) / 2, top, (0.5, 0))
        if shape.has_charges and shape.fixed.runs != shape.total.runs:
            self._draw_line(shape.fixed, theme.fixed, theme, Qt.PenStyle.DashLine)
            last = shape.fixed.runs[-1][1]
            self.add_text("Fixed", theme.fixed, *last, (1, 0 if last[1] > top / 6 else 1))
        self._draw_line(shape.total, theme.variable, theme, Qt.PenStyle.SolidLine)
        self._draw_terms(shape, theme, top)
        if shape.total.runs:
            self.add_text("Total", theme.variable, *shape.total.runs[-1][1], (1, 1))
        self._draw_past(past, theme) if past else self._draw_plan(shape, theme, top)
        self._cursor.setPen(theme.faint)
        self._cursor.hide()
        self.addItem(self._cursor, ignoreBounds=True)
        count = problem.deliveries[lane[1]]
        title = "Load of one shipment" if past else f"Load of {count:,} deliveries" if count > 1 else "Load"
        self.name_axis("bottom", title, problem.tables.unit)
        self.name_axis("left", "Cost", problem.tables.currency)
        self.setRange(xRange=(-shape.width / 80, shape.width), yRange=(0, top), padding=0)

    def _draw_past(self, loads: Iterable[Decimal], theme: Colours) -> None:
        """A tick along the foot for each load that a past shipment had."""
        sizes = [float(load) for load in loads]
        self.addItem(pg.ScatterPlotItem(sizes, [0] * len(sizes), symbol="|", size=22, brush=theme.faint, pen=None))

    def _draw_plan(self, shape: Staircase, theme: Colours, top: float) -> None:
        """Each shipment at its own price, and several also together."""
        assert self._shown
        shipments, has_own_lines = self._shown[2], self._draw_dearer_offers(theme)
        is_over_time = len(_by_period(shipments)) > 1
        names = (
            _periods_at(shipments)
            if is_over_time
            else {_spot([each]): shortened(each.carrier, 14) for each in shipments}
        )
        for x, y in names:
            self.addItem(pg.PlotCurveItem([x, x], [0, y], pen=pg.mkPen(theme.ink, style=Qt.PenStyle.DotLine)))
            self.addItem(pg.ScatterPlotItem([x], [y], symbol="d", size=14, brush=theme.ink, pen=theme.paper))
        if shipments[1:] and not is_over_time:
            self.addItem(
                pg.ScatterPlotItem(pos=[_spot(shipments)], symbol="d", size=14, brush=theme.paper, pen=theme.ink)
            )
            self._name_spots({_spot(shipments): TOGETHER, **names}, theme, shape.width, top)
        elif has_own_lines or is_over_time:
            self._name_spots(names, theme, shape.width, top)
        elif shipments:
            # Above and to the left, where a rising price leaves room.
            x, y = _spot(shipments)
            self.add_text("Planned", theme.ink, x, y + top / 50, (min(4 * x / shape.width, 1), 1))

    def _draw_dearer_offers(self, theme: Colours) -> bool:
        """A thin line for each offer that has a shipment which another would take for less. Says if there is one."""
        assert self._shown
        problem, lane, shipments = self._shown
        prices = ((each, problem.tariff(lane).price(each.quantity)) for each in shipments)
        tariffs = {tariff_of(problem, each) for each, best in prices if best and best.total < each.price}
        for tariff in tariffs:
            if runs := staircase(problem, lane, _largest(shipments), tariff).total.runs:
                self._draw_runs(runs, pg.mkPen(theme.faint, width=self.devicePixelRatioF()))
        return bool(tariffs)

    def _name_spots(self, names: dict[Point, str], theme: Colours, width: float, top: float) -> None:
        """Above or under each, or not at all where others are in the way. The sum mostly lies under the line."""
        taken: list[Point] = []
        for (x, y), name in names.items():
            for side in (-1, 1) if name == TOGETHER else (1, -1):
                middle = x / width, y / top + side * LABEL_HEIGHT
                is_free = all(abs(middle[0] - left) > 0.3 or abs(middle[1] - up) > LABEL_HEIGHT for left, up in taken)
                if name and is_free and middle[1] > 0:
                    self.add_text(name, theme.ink, x, middle[1] * top, (min(4 * middle[0], 0.5), 0.5))
                    taken.append(middle)
                    break

    def _draw_terms(self, shape: Staircase, theme: Colours, top: float) -> None:
        """Their key goes in the upper left, which a rising price leaves free."""
        key = []
        if runs := shape.billed_higher:
            self._draw_runs(runs, pg.mkPen(theme.tint(theme.variable, 0.35), width=9 * self.devicePixelRatioF()), -5)
            key.append("Shaded: billed at next break")
        if runs := shape.before_surcharge:
            self._draw_runs(runs, pg.mkPen(theme.variable, style=Qt.PenStyle.DotLine))
            key.append("Dotted: before surcharge")
        if key:
            self.add_text("\n".join(key), theme.faint, 0, top, (0, -0.8 / len(key) if shape.bands else 0))

    def _draw_runs(self, runs: list[tuple[Point, Point]], pen: QPen, depth: int = 0) -> None:
        xs, ys = zip(*(point for run in runs for point in run), strict=True)
        curve = pg.PlotCurveItem(list(xs), list(ys), connect="pairs", pen=pen, antialias=True)
        curve.setZValue(depth)
        self.addItem(curve)

    def _draw_line(self, line: Line, colour: QColor, theme: Colours, style: Qt.PenStyle) -> None:
        if line.runs:
            self._draw_runs(line.runs, self.pen(colour, style))
        for ends, fill in ((line.open_ends, theme.paper), (line.closed_ends, colour)):
            if 0 < len(ends) <= MAX_MARKED_ENDS:
                self.addItem(
                    pg.ScatterPlotItem(pos=ends, size=7, brush=fill, pen=pg.mkPen(colour, width=1.5), antialias=True)
                )

    def _hover(self, position: QPointF) -> None:
        box = self.getPlotItem().vb
        inside = self._shown is not None and box.sceneBoundingRect().contains(position)
        self._cursor.setVisible(inside)
        if self._shown and inside:
            step = self._shown[0].step
            self.pointed_at = max(0, round(box.mapSceneToView(position).x() / float(step))) * step
            self._cursor.setPos(float(self.pointed_at))
        self.hovered.emit(self.pointed_at if inside else None)


def _spot(shipments: Sequence[Shipment]) -> Point:
    return float(sum(each.quantity for each in shipments)), float(sum(each.price for each in shipments))


def _by_period(shipments: Sequence[Shipment]) -> list[list[Shipment]]:
    return [list(own) for _, own in groupby(shipments, attrgetter("leaves"))]


def _largest(shipments: Sequence[Shipment]) -> Decimal:
    """The most that the lane carries in one period. The loads of different periods are never priced together."""
    return max((sum((each.quantity for each in own), ZERO) for own in _by_period(shipments)), default=ZERO)


def _periods_at(shipments: Sequence[Shipment]) -> dict[Point, str]:
    periods: dict[Point, list[str]] = {}
    for each in shipments:
        periods.setdefault(_spot([each]), []).append(shortened(each.period, 14))
    return {spot: listed(names, 2) for spot, names in periods.items()}


def _all_that_is_drawn(problem: Problem, lane: Lane, shipments: tuple[Shipment, ...]) -> object:
    """Most edits leave the selected lane as it was, and drawing is the slowest part of an edit."""
    amounts = problem.most_on(lane), load_step(problem), shipments, problem.history.get(lane[1])
    return problem.tariff(lane), amounts, problem.tables.unit, problem.tables.currency
