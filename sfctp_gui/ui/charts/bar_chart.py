"""Variable and fixed cost as stacked bars."""

from collections.abc import Sequence

import pyqtgraph as pg

from sfctp_gui.analysis.breakdown import Share
from sfctp_gui.text.shortening import shortened
from sfctp_gui.ui.charts.base import Chart
from sfctp_gui.ui.charts.painting import leading_shares
from sfctp_gui.ui.theme import Colours


class BarChart(Chart):
    def __init__(self, name: str) -> None:
        self._shares: Sequence[Share] = ()
        self._currency = ""
        super().__init__(name)

    def show_shares(self, shares: Sequence[Share], currency: str) -> None:
        self._shares, self._currency = leading_shares(shares), currency
        self.setMaximumHeight((6 + 3 * len(self._shares)) * self.fontMetrics().height())
        self.redraw()

    def draw(self, theme: Colours) -> None:
        places = [-at for at in range(len(self._shares))]
        self.getAxis("left").setTicks(
            [[(at, shortened(each.name, 22)) for at, each in zip(places, self._shares, strict=True)]]
        )
        if not places:
            return
        variable, fixed = ([float(getattr(each, part)) for each in self._shares] for part in ("variable", "fixed"))
        self.addItem(pg.BarGraphItem(x0=0, y=places, height=0.7, width=variable, brush=theme.variable, pen=theme.paper))
        self.addItem(
            pg.BarGraphItem(x0=variable, y=places, height=0.7, width=fixed, brush=theme.fixed, pen=theme.paper)
        )
        widest, top = max(float(each.total) for each in self._shares) or 1, 0.5 + len(places) / 7
        self.add_text("■ Variable", theme.variable, widest / 2, top, (1, 0.15))
        self.add_text("■ Fixed", theme.fixed, widest / 2, top, (0, 0.15))
        self.name_axis("bottom", "Cost", self._currency)
        self.setRange(xRange=(0, widest * 1.05), yRange=(places[-1] - 0.6, top), padding=0)
