"""Each kind of cost as stacked bars."""

from collections.abc import Sequence

import pyqtgraph as pg

from sfctp_gui.analysis.breakdown import Share, parts_in
from sfctp_gui.text.shortening import shortened
from sfctp_gui.ui.charts.base import Chart
from sfctp_gui.ui.charts.painting import MAX_BARS, part_colour
from sfctp_gui.ui.theme import Colours


class BarChart(Chart):
    """A horizontal bar for each share of the cost, split into its variable, fixed and other parts."""

    def __init__(self, name: str) -> None:
        self._shares: Sequence[Share] = ()
        self._currency = ""
        super().__init__(name)

    def show_shares(self, shares: Sequence[Share], currency: str, most: int = MAX_BARS) -> None:
        """Show only the first `most`."""
        self._shares, self._currency = shares[:most], currency
        self.setMaximumHeight((6 + 3 * len(self._shares)) * self.fontMetrics().height())
        self.redraw()

    def draw(self, theme: Colours) -> None:
        places = [-at for at in range(len(self._shares))]
        self.getAxis("left").setTicks(
            [[(at, shortened(each.name, 22)) for at, each in zip(places, self._shares, strict=True)]]
        )
        if not places:
            return
        parts, starts = parts_in(self._shares), [0.0] * len(places)
        widest, top = max(float(each.total) for each in self._shares) or 1, 0.5 + len(places) / 7
        for at, part in enumerate(parts):
            widths, colour = [float(getattr(each, part)) for each in self._shares], part_colour(part, theme)
            self.addItem(pg.BarGraphItem(x0=starts, y=places, height=0.7, width=widths, brush=colour, pen=theme.paper))
            starts = [start + width for start, width in zip(starts, widths, strict=True)]
            if parts[1:]:
                self.add_text(f"■ {part.capitalize()}", colour, widest * (at + 0.5) / len(parts), top, (0.5, 0.15))
        self.name_axis("bottom", "Cost", self._currency)
        self.setRange(xRange=(0, widest * 1.05), yRange=(places[-1] - 0.6, top), padding=0)
