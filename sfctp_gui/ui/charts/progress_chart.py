"""The best cost and the bound closing in on each other while a solve runs."""

from sfctp_gui.plans.result import Progress
from sfctp_gui.ui.charts.base import Chart
from sfctp_gui.ui.theme import Colours

# The first plans are far dearer, and would flatten the rest. The chart spans this many times the present gap.
GAPS_SHOWN = 2


class ProgressChart(Chart):
    """Hidden until a solve has run for a second and has both a plan and a bound."""

    def __init__(self) -> None:
        self._points: list[tuple[float, float, float]] = []
        super().__init__("Progress")

    def restart(self) -> None:
        self._points = []
        self.hide()

    def add(self, progress: Progress) -> None:
        if progress.total_cost is None or progress.lower_bound is None:
            return
        point = progress.seconds, float(progress.total_cost), float(progress.lower_bound)
        if len(self._points) > 1 and self._points[-2][1:] == point[1:]:
            self._points.pop()
        self._points.append(point)
        # A solve that ends at once should not flash a chart.
        if progress.seconds > 1:
            self.show()
            self.redraw()

    def draw(self, theme: Colours) -> None:
        if not self._points:
            return
        seconds, costs, bounds = zip(*self._points, strict=True)
        for values, colour, text, side in (
            (costs, theme.variable, "Best plan", 1),
            (bounds, theme.fixed, "No plan costs less", 0),
        ):
            self.plot(seconds, values, stepMode="right", pen=self.pen(colour))
            self.add_text(text, colour, seconds[-1], values[-1], (1, side))
        margin = GAPS_SHOWN * max(costs[-1] - bounds[-1], 1e-4 * abs(costs[-1]), 0.01)
        self.name_axis("bottom", "Seconds", "")
        self.setRange(xRange=(0, seconds[-1]), yRange=(bounds[-1] - margin / 2, costs[-1] + margin), padding=0)
