"""A site's periods on any painter: what comes in above the line, what goes out below it, and the stock as a curve."""

import math
from collections.abc import Callable, Sequence
from decimal import Decimal
from itertools import pairwise

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from sfctp_gui.analysis.ledger import Course
from sfctp_gui.text.numbers import quantity_text
from sfctp_gui.text.shortening import shortened
from sfctp_gui.ui.charts.painting import CENTRE, RIGHT, draw_text
from sfctp_gui.ui.theme import SLAB_GREEN, STOCK_PURPLE, UNMET_RED, Colours

# By the field of a movement, outwards from the line.
_INWARD, _OUTWARD = (
    {"arrived": "Arrived", "supplied": "Supplied"},
    {"sent": "Sent", "served": "Demand met", "unmet": "Unmet"},
)
# Storage that is more than this many times all else would flatten the chart, and is only named in the key.
FARTHEST_STORAGE = 2
LONGEST_NAME = 16
Height = Callable[[Decimal | float], float]


def _inks(theme: Colours) -> dict[str, QColor]:
    full = {"arrived": theme.variable, "supplied": SLAB_GREEN, "sent": theme.fixed, "served": theme.faint}
    return {part: theme.tint(ink, 0.62) for part, ink in full.items()} | {"unmet": UNMET_RED}


def paint_course(painter: QPainter, box: QRectF, course: Course, theme: Colours, chosen: int | None = None) -> None:
    """`chosen` is a period to shade."""
    metrics, movements = painter.fontMetrics(), course.movements
    line, stocks = metrics.height(), [movements[0].before, *(each.after for each in movements)]
    ups, downs = ([sum(getattr(each, part) for part in side) for each in movements] for side in (_INWARD, _OUTWARD))
    top, bottom = float(max(*ups, *stocks, course.least)), -float(max(downs))
    storage = course.storage if course.storage is not None and course.storage <= FARTHEST_STORAGE * top else None
    top = max(top, float(storage or 0)) or (0 if bottom else 1)
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    key_height = _paint_key(painter, box, course, theme, storage is not None)
    plot = box.adjusted(0, key_height + 1.1 * line, 0, -1.5 * line)
    ticks = _ticks(bottom, top, plot.height() / (2 * line))
    plot.setLeft(box.left() + max(metrics.horizontalAdvance(quantity_text(abs(each))) for each in ticks) + line / 2)

    def height(value: Decimal | float) -> float:
        return plot.top() + plot.height() * (top - float(value)) / (top - bottom)

    # The opening stock stands at the left edge, and the stock after each period at its right one.
    width = (plot.width() - line) / len(movements)
    columns = [QRectF(plot.left() + at * width, plot.top(), width, plot.height()) for at in range(len(movements))]
    if chosen is not None:
        painter.fillRect(columns[chosen].adjusted(0, -line / 2, 0, 1.4 * line), theme.tint(theme.variable, 0.1))
    for tick in ticks:
        painter.setPen(QPen(theme.tint(theme.ink, 0.12 if tick else 0.6), line / 16))
        painter.drawLine(QPointF(plot.left(), height(tick)), QPointF(plot.right(), height(tick)))
        painter.setPen(theme.faint)
        room = QRectF(box.left(), height(tick) - line / 2, plot.left() - box.left() - line / 3, line)
        draw_text(painter, room, quantity_text(abs(tick)), RIGHT)
    _paint_bars(painter, columns, course, theme, height)
    for level, style in ((course.least or None, Qt.PenStyle.DotLine), (storage, Qt.PenStyle.DashLine)):
        if level is not None:
            painter.setPen(QPen(theme.ink, line / 12, style))
            painter.drawLine(QPointF(plot.left(), height(level)), QPointF(plot.right(), height(level)))
    if any(stocks):
        spots = [QPointF(plot.left() + at * width, height(stock)) for at, stock in enumerate(stocks)]
        _paint_stock(painter, spots, theme)
    _name_periods(painter, columns, course.periods, theme)
    painter.restore()


def _ticks(bottom: float, top: float, most: float) -> list[Decimal]:
    """Round figures, with 0 among them."""
    needed = (top - bottom) / max(most, 2)
    power = Decimal(10) ** math.floor(math.log10(needed))
    step = next(each * power for each in (1, 2, 5, 10) if each * power >= needed)
    return [step * count for count in range(math.ceil(bottom / float(step)), math.floor(top / float(step)) + 1)]


def _paint_key(painter: QPainter, box: QRectF, course: Course, theme: Colours, shows_storage: bool) -> float:
    """Of what there is, in as many lines as it takes. Gives their height."""
    movements, inks, metrics = course.movements, _inks(theme), painter.fontMetrics()
    entries = [("●", "Stock", STOCK_PURPLE)] * any(each.before or each.after for each in movements)
    for part, name in (_INWARD | _OUTWARD).items():
        entries += [("■", name, inks[part])] * any(getattr(each, part) for each in movements)
    entries += [("┈", f"Least stock {quantity_text(course.least)}", theme.ink)] * bool(course.least)
    if course.storage is not None:
        entries.append(("╌" * shows_storage, f"Storage {quantity_text(course.storage)}", theme.ink))
    entries += [("", f"({shortened(course.unit, LONGEST_NAME)})", theme.ink)] * bool(course.unit)
    line, left, top = metrics.height(), box.left(), box.top()
    for sign, name, ink in entries:
        indent = line * bool(sign)
        width = indent + metrics.horizontalAdvance(name) + 2
        if left > box.left() and left + width > box.right():
            left, top = box.left(), top + line
        painter.setPen(ink)
        draw_text(painter, QRectF(left, top, line, line), sign)
        painter.setPen(theme.ink if sign else theme.faint)
        draw_text(painter, QRectF(left + indent, top, width - indent, line), name)
        left += width + 0.7 * line
    return top + line - box.top()


def _paint_bars(painter: QPainter, columns: Sequence[QRectF], course: Course, theme: Colours, height: Height) -> None:
    inks, line = _inks(theme), painter.fontMetrics().height()
    for column, movement in zip(columns, course.movements, strict=True):
        width = min(0.6 * column.width(), 4 * line)
        for side, sign in ((_INWARD, 1), (_OUTWARD, -1)):
            level = 0.0
            for part in side:
                start, level = level, level + sign * float(getattr(movement, part))
                bar = QRectF(column.center().x() - width / 2, height(start), width, height(level) - height(start))
                if level != start:
                    painter.fillRect(bar.normalized(), inks[part])


def _paint_stock(painter: QPainter, spots: Sequence[QPointF], theme: Colours) -> None:
    line = painter.fontMetrics().height()
    for colour, width in ((theme.paper, line / 4), (STOCK_PURPLE, line / 7)):
        painter.setPen(QPen(colour, width))
        for left, right in pairwise(spots):
            painter.drawLine(left, right)
    painter.setPen(QPen(theme.paper, line / 16))
    painter.setBrush(STOCK_PURPLE)
    for spot in spots if spots[1].x() - spots[0].x() > 0.7 * line else ():
        painter.drawEllipse(spot, line / 4, line / 4)


def _name_periods(painter: QPainter, columns: Sequence[QRectF], periods: Sequence[str], theme: Colours) -> None:
    """Only each so-manieth, where they would run into each other."""
    metrics, names = painter.fontMetrics(), [shortened(each, LONGEST_NAME) for each in periods]
    line, width = metrics.height(), columns[0].width()
    stride = int((max(map(metrics.horizontalAdvance, names)) + line / 2) // max(width, 0.01)) + 1
    painter.setPen(theme.ink)
    for at in range(stride // 2, len(names) - (stride - 1) // 2, stride):
        left = columns[at].center().x() - width * stride / 2
        draw_text(painter, QRectF(left, columns[at].bottom() + 0.3 * line, width * stride, line), names[at], CENTRE)
