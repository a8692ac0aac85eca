"""The map or the flow diagram on a page of the report."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from sfctp_gui.analysis.picture.flows import Flows
from sfctp_gui.ui.charts.picture.diagram import DiagramDrawing
from sfctp_gui.ui.charts.picture.map import MapDrawing
from sfctp_gui.ui.theme import ON_PAPER

# The picture is drawn as for a screen of 120 pixels to the inch.
DOTS_A_PIXEL = 2.5


def paint_flows(painter: QPainter, area: QRectF, flows: Flows, dots_a_pixel: float = DOTS_A_PIXEL) -> None:
    """The whole map where the sites have places, or else the flow diagram."""
    drawing = (MapDrawing if flows.has_map else DiagramDrawing)(flows)
    box, font = QRectF(QPointF(), area.size() / dots_a_pixel), painter.font()
    font.setBold(False)
    font.setPixelSize(12)
    painter.save()
    painter.translate(area.topLeft())
    painter.scale(dots_a_pixel, dots_a_pixel)
    painter.setFont(font)
    painter.setClipRect(box)
    drawing.look_at(drawing.whole(box), box)
    drawing.paint(painter, ON_PAPER)
    painter.restore()
