"""A sweep on any painter: its total as a curve, over a bar of its parts for each point."""

from decimal import Decimal
from itertools import pairwise

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from sfctp_gui.analysis.study.curve import PARTS, Sweep, parts_of
from sfctp_gui.analysis.study.figures import COUNT
from sfctp_gui.text.numbers import figure_to, money_text
from sfctp_gui.ui.charts.painting import CENTRE, LEFT, draw_name, draw_text
from sfctp_gui.ui.theme import SLAB_GREEN, STOCK_PURPLE, UNMET_RED, Colours

# The curve's share of the height. Its scale does not begin at 0, as the totals differ little; that of the bars does.
CURVE_SHARE = 0.56
# In lines of text.
LEFT_MARGIN = 5.2


def whole_money(amount: Decimal, total: Decimal) -> str:
    """Cents say nothing beside a large `total`."""
    return figure_to(amount, 0) if total >= 10_000 else money_text(amount)


def columns_of(box: QRectF, line: float, count: int) -> list[QRectF]:
    """One for each of a sweep's values."""
    left = box.left() + LEFT_MARGIN * line
    width = (box.right() - left) / count
    return [QRectF(left + at * width, box.top(), width, box.height()) for at in range(count)]


def paint_curve(
    painter: QPainter, box: QRectF, sweep: Sweep, theme: Colours, today: Decimal | None, chosen: Decimal | None
) -> None:
    """`today` is a cost to draw across it, and `chosen` a value to shade."""
    line = painter.fontMetrics().height()
    plot = box.adjusted(0, 0, 0, -2.6 * line)
    columns = dict(zip(sweep.values, columns_of(plot, line, len(sweep.values)), strict=True))
    split = plot.top() + CURVE_SHARE * plot.height()
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    if chosen in columns:
        painter.fillRect(columns[chosen].adjusted(0, 0, 0, 1.3 * line), theme.tint(theme.variable, 0.1))
    upper = QRectF(plot.topLeft(), QPointF(plot.right(), split))
    _totals(painter, upper, sweep, columns, theme, today if sweep.varied.keeps_prices else None)
    _parts(painter, QRectF(QPointF(plot.left(), split + line / 2), plot.bottomRight()), sweep, columns, theme)
    labels = {value: sweep.varied.label(value) for value in sweep.values}
    painter.setPen(theme.ink)
    for value in _named(sweep, stride := _stride(painter, list(labels.values()), columns)):
        room = columns[value].width() * stride
        draw_text(
            painter,
            QRectF(columns[value].center().x() - room / 2, plot.bottom(), room, 1.3 * line),
            labels[value],
            CENTRE,
        )
    painter.setPen(theme.faint)
    draw_name(
        painter,
        QRectF(box.left() + LEFT_MARGIN * line, box.bottom() - line, box.width() - LEFT_MARGIN * line, line),
        sweep.title,
        CENTRE,
    )
    painter.restore()


def _stride(painter: QPainter, texts: list[str], columns: dict[Decimal, QRectF]) -> int:
    """Only each so-manieth text is written, where they would run into each other."""
    widest = max(map(painter.fontMetrics().horizontalAdvance, texts), default=0)
    return int(1.1 * widest // next(iter(columns.values())).width()) + 1


def _named(sweep: Sweep, stride: int) -> tuple[Decimal, ...]:
    """The cheapest is always among them."""
    return sweep.values[sweep.values.index(sweep.best.value) % stride if sweep.best else 0 :: stride]


def _totals(
    painter: QPainter, box: QRectF, sweep: Sweep, columns: dict[Decimal, QRectF], theme: Colours, today: Decimal | None
) -> None:
    line = painter.fontMetrics().height()
    costs = {value: result.total_cost for value, result in sweep.points if result.total_cost is not None}
    shown = [*costs.values(), *filter(None, [today])] or [Decimal(0)]
    top, bottom = box.top() + 1.6 * line, box.bottom() - 1.5 * line

    def height(cost: Decimal) -> float:
        span = max(shown) - min(shown)
        return bottom - (bottom - top) * float((cost - min(shown)) / span if span else 0.5)

    painter.setPen(theme.faint)
    currency = sweep.base.problem.tables.currency
    draw_text(
        painter,
        QRectF(box.left(), box.bottom() - line, LEFT_MARGIN * line, line),
        f"Total ({currency})" if currency else "Total",
    )
    if today:
        level = height(today)
        painter.setPen(QPen(theme.faint, line / 14, Qt.PenStyle.DashLine))
        painter.drawLine(QPointF(box.left(), level), QPointF(box.right(), level))
        draw_text(painter, QRectF(box.left(), level - 1.1 * line, LEFT_MARGIN * line, line), "Today", LEFT)
        draw_text(
            painter,
            QRectF(box.left(), level + 0.1 * line, LEFT_MARGIN * line, line),
            whole_money(today, max(shown)),
            LEFT,
        )
    spots = {value: QPointF(columns[value].center().x(), height(cost)) for value, cost in costs.items()}
    painter.setPen(QPen(theme.ink, line / 9))
    for left, right in pairwise(sweep.values):
        if left in spots and right in spots:
            painter.drawLine(spots[left], spots[right])
    texts = {value: whole_money(cost, max(shown)) for value, cost in costs.items()}
    _points(painter, sweep, columns, spots, texts, theme, box.center().y())


def _points(
    painter: QPainter,
    sweep: Sweep,
    columns: dict[Decimal, QRectF],
    spots: dict[Decimal, QPointF],
    texts: dict[Decimal, str],
    theme: Colours,
    middle: float,
) -> None:
    """Each dot, with its cost above it and its state below. A point with no plan has its state at `middle`."""
    line, stride = painter.fontMetrics().height(), _stride(painter, list(texts.values()), columns)
    best = sweep.best if sweep.figure == COUNT else None
    for point in sweep.points:
        column, is_best = columns[point.value], point is best
        room = QRectF(column.center().x() - column.width() * stride / 2, 0, column.width() * stride, line)
        spot, is_named = spots.get(point.value), point.value in _named(sweep, stride)
        if spot:
            colour = theme.variable if is_best else theme.ink
            painter.setPen(QPen(colour, line / 10))
            painter.setBrush(colour if point.is_settled else theme.paper)
            painter.drawEllipse(spot, *[line / (3 if is_best else 4.5)] * 2)
            if is_named:
                _on_paper(painter, room.translated(0, spot.y() - 1.45 * line), texts[point.value], theme)
        is_proven = point.result.status == "optimal"
        if is_named and (is_best or not is_proven):
            painter.setPen(theme.variable if is_best else theme.faint)
            below = spot.y() + 0.45 * line if spot else middle
            draw_text(painter, room.translated(0, below), "Cheapest" if is_proven else point.state, CENTRE)


def _on_paper(painter: QPainter, box: QRectF, text: str, theme: Colours) -> None:
    """So that no line runs through it."""
    cover = painter.boundingRect(box, int(CENTRE), text).intersected(box)
    painter.fillRect(cover, theme.paper)
    draw_text(painter, box, text, CENTRE)


def _parts(painter: QPainter, box: QRectF, sweep: Sweep, columns: dict[Decimal, QRectF], theme: Colours) -> None:
    line = painter.fontMetrics().height()
    parts = {value: parts_of(result.plan) for value, result in sweep.points if result.plan}
    inks: dict[str, QColor] = dict(
        zip(PARTS, (theme.fixed, theme.variable, SLAB_GREEN, STOCK_PURPLE, UNMET_RED, theme.faint), strict=True)
    )
    # The largest lies at the foot.
    keys = [
        key for key in sorted(PARTS, key=lambda key: key != "delivery") if any(each[key] for each in parts.values())
    ]
    highest = float(max((sum(each.values()) for each in parts.values()), default=0)) or 1
    for value, costs in parts.items():
        column, foot = columns[value], box.bottom()
        width = min(0.72 * column.width(), 6 * line)
        for key in keys:
            size = box.height() * max(float(costs[key]), 0) / highest
            foot -= size
            bar = QRectF(column.center().x() - width / 2, foot, width, size)
            painter.fillRect(bar, theme.tint(inks[key], 0.45))
            painter.setPen(theme.ink)
            text = whole_money(costs[key], Decimal(highest))
            if size >= 0.85 * line and painter.fontMetrics().horizontalAdvance(text) < width:
                draw_text(painter, bar, text, CENTRE)
    for at, key in enumerate(keys, 1):
        top = box.bottom() - at * 1.15 * line
        painter.fillRect(QRectF(box.left(), top + 0.2 * line, 0.65 * line, 0.65 * line), theme.tint(inks[key], 0.45))
        painter.setPen(theme.ink)
        draw_text(painter, QRectF(box.left() + line, top, (LEFT_MARGIN - 1) * line, line), PARTS[key])
    painter.setPen(QPen(theme.faint, line / 16))
    painter.drawLine(QPointF(box.left() + LEFT_MARGIN * line, box.bottom()), box.bottomRight())
