"""Paragraphs and tables, laid out on the report's pages."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPdfWriter

from sfctp_gui.analysis.listings import Entry, Listing, entry_text
from sfctp_gui.ui.charts.painting import LEFT, RIGHT, draw_name, draw_text
from sfctp_gui.ui.theme import ON_PAPER
from sfctp_gui.ui.widgets.figures import is_figure, shrunk

LINE = 58
TABLE_POINTS, PADDING = 8.5, 14
# The share of a table's width that each column of names keeps, however long the figures are.
LEAST_FOR_NAMES, MOST_FOR_NAMES = 0.15, 0.3


class TableLayout(NamedTuple):
    """Each column's width in dots, and the font's size."""

    widths: list[float]
    points: float


class Pages:
    """A pen that moves down A4 pages, at 300 dots to the inch."""

    def __init__(self, writer: QPdfWriter, painter: QPainter, footer: str) -> None:
        self._writer, self.painter, self._footer = writer, painter, footer
        self.width, self._height = writer.width(), writer.height() - 2 * LINE
        self._top, self._number = 0.0, 1
        self._draw_footer()

    def style(self, size: float = 9, bold: bool = False, colour: QColor = ON_PAPER.ink) -> None:
        font = QFont(self.painter.font())
        font.setPointSizeF(size)
        font.setBold(bold)
        self.painter.setFont(font)
        self.painter.setPen(colour)

    def make_room(self, height: float) -> bool:
        """Turn the page if this much does not fit, and say whether it was turned."""
        if is_full := height > self.room:
            self.turn()
        return is_full

    @property
    def room(self) -> float:
        """What is left of this page."""
        return self._height - self._top

    def turn(self) -> None:
        self._writer.newPage()
        self._top, self._number = 0, self._number + 1
        self._draw_footer()

    def take(self, height: float) -> QRectF:
        """The next strip of this height, on a new page if it does not fit on this one."""
        self.make_room(height)
        self._top += height
        return QRectF(0, self._top - height, self.width, height)

    def paragraph(self, text: str, size: float = 9, bold: bool = False, colour: QColor = ON_PAPER.ink) -> None:
        self.style(size, bold, colour)
        longest = max(filter(is_figure, text.split(" ")), key=len, default="")
        self.painter.setFont(shrunk(self.painter.font(), longest, self.width, self._writer))
        flags = int(Qt.TextFlag.TextWordWrap)
        self.painter.drawText(
            self.take(self.painter.boundingRect(QRectF(0, 0, self.width, 0), flags, text).height() + LINE / 4),
            flags,
            text,
        )

    def point(self, text: str) -> None:
        """Write one item of a bulleted list."""
        self.style()
        flags, indent = int(Qt.TextFlag.TextWordWrap), 0.7 * LINE
        box = self.take(
            self.painter.boundingRect(QRectF(0, 0, self.width - indent, 0), flags, text).height() + LINE / 5
        )
        self.painter.drawText(box, flags, "•")
        self.painter.drawText(box.adjusted(indent, 0, 0, 0), flags, text)

    def heading(self, text: str, needs: float, gap: float = LINE) -> None:
        """`needs` is the height that must fit under it on the same page, and `gap` the space above."""
        if not self.make_room(needs + gap + 2 * LINE) and self._top:
            self.take(gap)
        self.paragraph(text, 13, True, ON_PAPER.variable)

    def measure(self, listing: Listing) -> TableLayout:
        """Figures get the width that they need, and names the rest. Too many are set smaller, all alike."""
        self.style(TABLE_POINTS, True)
        metrics, rows, figures = self.painter.fontMetrics(), [*listing.rows, listing.totals()], {}
        names: dict[int, float] = {}
        for at, column in enumerate(listing.columns):
            if column.kind != "text":
                longest = max((entry_text(row[at], column.kind) for row in rows), key=len)
                figures[at] = max(map(metrics.horizontalAdvance, (column.title, longest))) + 4 * PADDING
            elif figures:
                # A carrier or an offer, after the figures, is often a short word.
                longest = max([column.title, *(str(row[at] or "") for row in listing.rows)], key=len)
                names[at] = min(metrics.horizontalAdvance(longest) + 4 * PADDING, self.width * LEAST_FOR_NAMES)
            else:
                names[at] = self.width * LEAST_FOR_NAMES
        needed, for_names = sum(figures.values()), sum(names.values())
        room = min(max(needed, self.width - 2 * for_names), self.width - for_names)
        if not needed:
            return TableLayout([self.width / len(names)] * len(names), TABLE_POINTS)
        widths = [
            figures[at] * room / needed if at in figures else (self.width - room) * names[at] / for_names
            for at in range(len(listing.columns))
        ]
        return TableLayout(widths, TABLE_POINTS * min(room / needed, 1))

    def fit(self, listing: Listing) -> TableLayout:
        """For a table whose words matter as much as its figures: each column has room for its longest entry."""
        self.style(TABLE_POINTS, True)
        metrics, rows, needed = self.painter.fontMetrics(), [*listing.rows, listing.totals()], []
        for at, column in enumerate(listing.columns):
            texts = sorted({column.title, *(entry_text(row[at], column.kind) for row in rows)}, key=len)[-9:]
            width = max(map(metrics.horizontalAdvance, texts)) + 4 * PADDING
            needed.append(min(width, self.width * MOST_FOR_NAMES) if column.kind == "text" else width)
        scale = self.width / sum(needed)
        return TableLayout([width * scale for width in needed], TABLE_POINTS * min(scale, 1))

    def table(self, listing: Listing, layout: TableLayout) -> None:
        """Its titles are repeated on each page, and its totals come last."""

        def line(entries: Sequence[Entry], bold: bool, shade: float = 0) -> None:
            box = self.take(LINE)
            self.painter.fillRect(box, ON_PAPER.tint(ON_PAPER.variable, shade))
            self.style(layout.points, bold)
            left = 0.0
            for entry, column, width in zip(entries, listing.columns, layout.widths, strict=True):
                draw, side = (draw_name, LEFT) if column.kind == "text" else (draw_text, RIGHT)
                # Words keep clear of a figure before them.
                indent = PADDING * (2 if left and column.kind == "text" else 1)
                cell = QRectF(left + indent, box.top(), width - indent - PADDING, LINE)
                draw(self.painter, cell, entry_text(entry, column.kind), side)
                left += width

        for at, entries in enumerate(listing.rows):
            if self.make_room((3 if at in (0, len(listing.rows) - 1) else 1) * LINE) or not at:
                line([column.title for column in listing.columns], True, 0.18)
            line(entries, False, 0.05 * (at % 2))
        if any(column.summed for column in listing.columns):
            line(listing.totals(), True)

    def _draw_footer(self) -> None:
        self.painter.save()
        self.style(7.5, colour=ON_PAPER.faint)
        box = QRectF(0, self._height + LINE, self.width, LINE)
        draw_name(self.painter, box.adjusted(0, 0, -6 * LINE, 0), self._footer)
        draw_text(self.painter, box, f"Page {self._number}", RIGHT)
        self.painter.restore()
