"""A site's stock, arrivals and departures in the window."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from sfctp_gui.analysis.ledger import Course
from sfctp_gui.ui.charts.base import PaintedChart
from sfctp_gui.ui.charts.course import paint_course
from sfctp_gui.ui.theme import Colours


class CourseChart(PaintedChart):
    """Shows what `paint_course` draws for the report."""

    def __init__(self) -> None:
        self.course: Course | None = None
        self._chosen: int | None = None
        super().__init__("Stock, arrivals and departures", 170)

    def show_course(self, course: Course | None, chosen: int | None = None) -> None:
        """`chosen` is a period to shade."""
        self.course, self._chosen = course, chosen
        self.viewport().update()

    def paint_on(self, painter: QPainter, box: QRectF, theme: Colours) -> None:
        if self.course:
            paint_course(painter, box, self.course, theme, self._chosen)
