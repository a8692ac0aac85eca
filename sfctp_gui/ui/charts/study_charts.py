"""The window's charts of a study: a sweep's curve, and the share of demand within each distance."""

from collections.abc import Mapping
from decimal import Decimal
from itertools import accumulate
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter

from sfctp_gui.analysis.study.curve import Sweep
from sfctp_gui.analysis.study.service import demand_of, last_legs
from sfctp_gui.plans.plan import Plan
from sfctp_gui.ui.charts.base import Chart, PaintedChart
from sfctp_gui.ui.charts.curve import columns_of, paint_curve
from sfctp_gui.ui.theme import Colours


class CurveChart(PaintedChart):
    """`clicked` and `opened` give the value of the point under the pointer."""

    clicked = Signal(object)
    opened = Signal(object)

    def __init__(self) -> None:
        self._shown: tuple[Sweep, Decimal | None, Decimal | None] | None = None
        super().__init__("Cost at each value", 190)

    def show_sweep(self, sweep: Sweep | None, today: Decimal | None = None, chosen: Decimal | None = None) -> None:
        """`today` is a cost to draw across it, and `chosen` a value to shade."""
        self._shown = (sweep, today, chosen) if sweep else None
        self.viewport().update()

    def paint_on(self, painter: QPainter, box: QRectF, theme: Colours) -> None:
        if self._shown:
            sweep, today, chosen = self._shown
            paint_curve(painter, box, sweep, theme, today, chosen)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._tell(self.clicked, event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self._tell(self.opened, event)

    def _tell(self, signal: Any, event: QMouseEvent) -> None:
        if self._shown and event.button() == Qt.MouseButton.LeftButton:
            values, spot = self._shown[0].values, self.getPlotItem().vb.mapFromScene(event.position())
            for value, column in zip(
                values, columns_of(self.getPlotItem().vb.rect(), self.fontMetrics().height(), len(values)), strict=True
            ):
                if column.contains(spot):
                    signal.emit(value)


class ServiceChart(Chart):
    """A rising step curve for the plan, and a dashed one for today's shipments."""

    def __init__(self) -> None:
        self._plans: Mapping[str, Plan] = {}
        self._unit = ""
        super().__init__("Share of demand within each distance")

    def show_plans(self, plans: Mapping[str, Plan], unit: str) -> None:
        """By title. The last is the plan."""
        self._plans, self._unit = plans, unit
        self.redraw()

    def draw(self, theme: Colours) -> None:
        legs = {title: last_legs(plan) for title, plan in self._plans.items() if demand_of(plan)}
        longest = 1.04 * float(max((each[-1][0] for each in legs.values() if each), default=1) or 1)
        looks = (theme.variable, Qt.PenStyle.SolidLine), (theme.fixed, Qt.PenStyle.DashLine)
        for at, (title, (colour, style)) in enumerate(zip(reversed(legs), looks, strict=False)):
            whole = demand_of(self._plans[title])
            shares = [0.0, *(float(100 * each / whole) for each in accumulate(load for _, load in legs[title]))]
            edges = [0.0, *(float(far) for far, _ in legs[title]), longest]
            self.addItem(pg.PlotCurveItem(edges, shares, stepMode="center", pen=self.pen(colour, style)))
            self.add_text(f"{'╍' if at else '━'} {title}", colour, longest, 0, (1, 2 - at))
        self.name_axis("bottom", "Last lane no longer than", self._unit)
        self.name_axis("left", "Share of demand", "%")
        self.setRange(xRange=(0, longest), yRange=(0, 103), padding=0)
