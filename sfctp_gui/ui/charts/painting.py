"""Charts drawn straight onto a painter: for the report, and where a thousand small ones must scroll."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from sfctp_gui.analysis.breakdown import PARTS, Share
from sfctp_gui.analysis.staircase import Point, keeps_to_offers, staircase, tariff_of
from sfctp_gui.plans.plan import Plan, Shipment
from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.numbers import money_text, quantity_text
from sfctp_gui.text.shortening import shortened
from sfctp_gui.ui.theme import SLAB_GREEN, STOCK_PURPLE, Colours
from sfctp_gui.ui.widgets.figures import is_figure, shrunk

# A bar for all the rest would dwarf the others; the table beside the chart has them all.
MAX_BARS = 10
# Periods are in their own order, so the first ten are not those that matter most.
MAX_BARS_OF_PERIODS = 27
CENTRE = Qt.AlignmentFlag.AlignCenter
LEFT, RIGHT = (
    side | Qt.AlignmentFlag.AlignVCenter for side in (Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignRight)
)


def part_colour(part: str, theme: Colours) -> QColor:
    """The colour of one of the breakdown's `PARTS`, the same in every chart."""
    return dict(zip(PARTS, (theme.variable, theme.fixed, SLAB_GREEN, STOCK_PURPLE, theme.faint), strict=True))[part]


def draw_text(painter: QPainter, box: QRectF, text: str, align: Qt.AlignmentFlag = LEFT) -> None:
    """Draw the whole text, in a smaller font if it would not fit."""
    font = painter.font()
    painter.setFont(shrunk(font, text, box.width(), painter.device()))
    painter.drawText(box, int(align), text)
    painter.setFont(font)


def draw_name(painter: QPainter, box: QRectF, name: str, align: Qt.AlignmentFlag = LEFT) -> None:
    """Draw a name, without its middle if it would not fit. One that is a figure is never cut."""
    if not is_figure(name):
        name = painter.fontMetrics().elidedText(name, Qt.TextElideMode.ElideMiddle, int(box.width()))
    draw_text(painter, box, name, align)


def with_staircases(problem: Problem, plan: Plan) -> Iterator[Shipment]:
    """The shipments that have one: a lane with only product rates has none, nor has the sum of past shipments."""
    rates = problem.goods.rates
    return (
        each
        for each in plan.shipments
        if not each.past and (each.lane not in rates or problem.in_period(each.leaves).freight(each.lane).offers)
    )


def costliest(problem: Problem, plan: Plan) -> list[Shipment]:
    """The shipments that have a staircase, the dearest first."""
    return sorted(with_staircases(problem, plan), key=lambda shipment: -shipment.price)


def caption(problem: Problem, shipment: Shipment) -> str:
    """A shipment's load and price. It names the carrier where the staircase is that one's alone."""
    carrier = f" with {shortened(shipment.carrier, 20)}" * bool(shipment.carrier and keeps_to_offers(problem))
    when = f"{shortened(shipment.period, 20)}: " * problem.tables.has_periods
    return f"{when}{problem.amount(shipment.quantity)} for {money_text(shipment.price)}{carrier}"


def paint_shipment(painter: QPainter, box: QRectF, problem: Problem, shipment: Shipment, theme: Colours) -> None:
    """The lane's name, its staircase with the load marked, and the load's cost."""
    line = painter.fontMetrics().height()
    area = box.adjusted(0, 2.2 * line, 0, -line)
    shape, dot = staircase(problem, shipment.lane, shipment.quantity, tariff_of(problem, shipment)), line / 6

    def at(point: Point) -> QPointF:
        return QPointF(
            area.left() + area.width() * point[0] / shape.width,
            area.bottom() - area.height() * point[1] / shape.height / 1.08,
        )

    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(theme.ink)
    draw_name(painter, QRectF(box.left(), box.top(), box.width(), line), problem.lane_name(shipment.lane))
    painter.setPen(theme.faint)
    draw_text(painter, QRectF(box.left(), box.top() + line, box.width(), line), caption(problem, shipment))
    below = QRectF(area.left(), area.bottom(), area.width(), line)
    draw_text(painter, below, "0")
    draw_text(
        painter,
        below.adjusted(line, 0, 0, 0),
        quantity_text(Decimal(shape.width) // problem.step * problem.step),
        RIGHT,
    )
    for start, end, number in shape.bands or [(0, shape.width, 1)]:
        painter.fillRect(
            QRectF(QPointF(at((start, 0)).x(), area.top()), at((end, 0))),
            theme.tint(theme.ink, 0.08 if number % 2 else 0.03),
        )
    for runs, colour, style in (
        (shape.fixed.runs if shape.has_charges else [], theme.fixed, Qt.PenStyle.DashLine),
        (shape.total.runs, theme.variable, Qt.PenStyle.SolidLine),
    ):
        painter.setPen(QPen(colour, dot / 1.6, style, Qt.PenCapStyle.FlatCap))
        for left, right in runs:
            painter.drawLine(at(left), at(right))
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(theme.ink)
    painter.drawEllipse(at((float(shipment.quantity), float(shipment.price))), 1.4 * dot, 1.4 * dot)
    painter.restore()


def paint_bars(painter: QPainter, box: QRectF, shares: Sequence[Share], theme: Colours) -> None:
    """A stacked bar for each share, with its name before it and its total after."""
    height, widest = box.height() / max(len(shares), 1), max((float(share.total) for share in shares), default=0) or 1
    totals = max((painter.fontMetrics().horizontalAdvance(money_text(share.total)) for share in shares), default=0)
    names, room = box.width() * 0.24, box.width() * 0.76 - max(totals + height / 2, box.width() * 0.18)
    for at, share in enumerate(shares):
        top, left = box.top() + at * height, box.left() + names
        draw_name(painter, QRectF(box.left(), top, names * 0.95, height), share.name, RIGHT)
        for part in PARTS:
            width = room * max(float(getattr(share, part)), 0) / widest
            painter.fillRect(QRectF(left, top + 0.15 * height, width, 0.7 * height), part_colour(part, theme))
            left += width
        draw_text(
            painter, QRectF(left + height / 4, top, box.right() - left - height / 4, height), money_text(share.total)
        )
