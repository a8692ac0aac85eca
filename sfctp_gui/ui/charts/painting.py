"""Charts drawn straight onto a painter: for the report, and where a thousand small ones must scroll."""

from collections.abc import Sequence
from decimal import Decimal

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from sfctp_gui.core.insights import Share
from sfctp_gui.core.numbers import money_text, quantity_text
from sfctp_gui.core.plan import Shipment
from sfctp_gui.core.problem import Problem
from sfctp_gui.core.staircase import Point, staircase
from sfctp_gui.ui.theme import Colours

MAX_BARS = 10
LEFT, RIGHT = (
    side | Qt.AlignmentFlag.AlignVCenter for side in (Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignRight)
)


def leading_shares(shares: Sequence[Share]) -> Sequence[Share]:
    """A bar for all the rest would dwarf the others; the table beside the chart has them all."""
    return shares[:MAX_BARS]


def draw_text(painter: QPainter, box: QRectF, text: str, align: Qt.AlignmentFlag = LEFT) -> None:
    painter.drawText(
        box, int(align), painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideMiddle, int(box.width()) + 1)
    )


def paint_shipment(painter: QPainter, box: QRectF, problem: Problem, shipment: Shipment, theme: Colours) -> None:
    """The lane's name, its staircase with the load marked, and the load's cost."""
    line = painter.fontMetrics().height()
    area = box.adjusted(0, 2.2 * line, 0, -line)
    shape, dot = staircase(problem, shipment.lane, shipment.quantity), line / 6

    def at(point: Point) -> QPointF:
        return QPointF(
            area.left() + area.width() * point[0] / shape.width,
            area.bottom() - area.height() * point[1] / shape.height / 1.08,
        )

    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(theme.ink)
    draw_text(painter, QRectF(box.left(), box.top(), box.width(), line), problem.lane_name(shipment.lane))
    painter.setPen(theme.faint)
    draw_text(
        painter,
        QRectF(box.left(), box.top() + line, box.width(), line),
        f"{problem.amount(shipment.quantity)} for {money_text(shipment.cost)}",
    )
    below = QRectF(area.left(), area.bottom(), area.width(), line)
    draw_text(painter, below, "0")
    draw_text(painter, below, quantity_text(Decimal(shape.width) // problem.step * problem.step), RIGHT)
    for start, end, number in shape.bands or [(0, shape.width, 1)]:
        painter.fillRect(
            QRectF(QPointF(at((start, 0)).x(), area.top()), at((end, 0))),
            theme.tint(theme.ink, 0.08 if number % 2 else 0.03),
        )
    for runs, colour, style in (
        (shape.fixed.runs, theme.fixed, Qt.PenStyle.DashLine),
        (shape.total.runs, theme.variable, Qt.PenStyle.SolidLine),
    ):
        painter.setPen(QPen(colour, dot / 1.6, style, Qt.PenCapStyle.FlatCap))
        for left, right in runs:
            painter.drawLine(at(left), at(right))
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(theme.ink)
    painter.drawEllipse(at((float(shipment.quantity), float(shipment.cost))), 1.4 * dot, 1.4 * dot)
    painter.restore()


def paint_bars(painter: QPainter, box: QRectF, shares: Sequence[Share], theme: Colours) -> None:
    height, widest = box.height() / max(len(shares), 1), max((float(share.total) for share in shares), default=0) or 1
    names, room = box.width() * 0.24, box.width() * 0.58
    for at, share in enumerate(shares):
        top, left = box.top() + at * height, box.left() + names
        draw_text(painter, QRectF(box.left(), top, names * 0.95, height), share.name, RIGHT)
        for cost, colour in ((share.variable, theme.variable), (share.fixed, theme.fixed)):
            width = room * max(float(cost), 0) / widest
            painter.fillRect(QRectF(left, top + 0.15 * height, width, 0.7 * height), colour)
            left += width
        draw_text(painter, QRectF(left + height / 4, top, box.right() - left, height), money_text(share.total))
