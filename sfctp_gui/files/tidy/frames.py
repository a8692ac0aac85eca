"""Find the frames of tableaux on a sheet: names down and across, a body, and margins beside and below it."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import count, takewhile
from typing import NamedTuple

from sfctp_gui.files.formats.sheet import Sheet, Value, as_text
from sfctp_gui.files.mapping.cell_marks import is_sign, is_total, may_be_total
from sfctp_gui.files.mapping.cells import Cells, Place
from sfctp_gui.files.mapping.contents import is_numeric, is_price_like, number_in
from sfctp_gui.files.mapping.headings import header_role
from sfctp_gui.files.mapping.period_names import names_period
from sfctp_gui.files.mapping.vocabulary import amount_named, column_role, is_remarks, setting_name, speaks_of_money
from sfctp_gui.files.mapping.words import says
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.text.numbers import is_number

# How far from A1 a frame may begin, and how far beyond its body a margin may lie.
MAX_TOP, MAX_LEFT, REACH = 1000, 60, 5
SIGN, TOTAL, OTHER = "sign", "total", "other"
AMOUNTS = ("supply", "demand")
# For the sign of a margin that only its place makes one of amounts, so that it must be asked about.
IN_DOUBT = "?"
_WORKINGS = (
    r"^(sum|suma|soma|lhs|rhs|used|sent|shipped|received|delivered|supplied|served|slack|unused|remaining|balance|left"
    r"|(in|out) ?flow|flow (in|out)|in|out|sign|constraints?|penalty|row|column|[uv] ?[ij]?)$|\b(shipped|received"
    r"|sum of)\b"
)


class Margin(NamedTuple):
    """A column beside the body or a row below it. `kind` is supply, demand, SIGN, TOTAL or OTHER."""

    kind: str
    is_column: bool
    cells: Cells
    label: str
    heading: Place
    # The sign, such as <=, that stands between it and the body.
    sign: str = ""


@dataclass(eq=False)
class Frame:
    """A corner at (`top`, `left`), and the sheet's rows and columns that its sites head. A list across has no rows."""

    sheet: Sheet
    top: int
    left: int
    rows: list[int]
    columns: list[int]
    margins: list[Margin] = field(default_factory=list)
    titles: tuple[str, ...] = ()
    number: int = 0
    role: str = ""

    def names(self, down: bool) -> Cells:
        """The cells down its side, or else those across its top."""
        return Cells(self.sheet.name, *((self.rows, [self.left]) if down else ([self.top], self.columns)))

    def keys(self, down: bool) -> list[str]:
        """Of its `names`."""
        return [name_key(self.sheet.text(*place[1:])) for place in self.names(down).places()]

    @property
    def body(self) -> Cells:
        """The cells between its names and its margins."""
        return Cells(self.sheet.name, list(self.rows), list(self.columns))

    @property
    def extent(self) -> Cells:
        """With its names and margins."""
        rows = {self.top, *self.rows, *(each.cells.rows[0] for each in self.margins if not each.is_column)}
        columns = {self.left, *self.columns, *(each.cells.columns[0] for each in self.margins if each.is_column)}
        return Cells(self.sheet.name, sorted(rows), sorted(columns))

    def numbers(self, cells: Cells) -> list[float | None]:
        """Row by row, with None for what is no number."""
        return [number_in(self.sheet.cell(*place[1:])) for place in cells.places()]

    def sums(self, down: bool) -> list[float]:
        """Of the body, for each name down its side or across its top."""
        numbers, width = [each or 0 for each in self.numbers(self.body)], len(self.columns)
        if down:
            return [sum(numbers[at : at + width]) for at in range(0, len(numbers), width)]
        return [sum(numbers[at::width]) for at in range(width)]

    @property
    def amounts(self) -> list[Margin]:
        """The margins that hold supplies or demands, as their words or their signs show."""
        return [each for each in self.margins if each.kind in AMOUNTS or each.sign]


def find_frames(sheet: Sheet, sites: set[str]) -> Iterator[Frame]:
    """All that has the shape of a frame, lists among it: only margins show which are tableaux."""
    taken: dict[int, list[range]] = {}
    for top, cells in enumerate(sheet.rows[:MAX_TOP]):
        for left in range(min(len(cells) - 1, MAX_LEFT)):
            if cells[left + 1] is None or any(left + 1 in each for each in taken.get(top, ())):
                continue
            if frame := _Finder(sheet, top, left, sites).frame():
                extent = frame.extent
                for row in extent.rows:
                    taken.setdefault(row, []).append(range(left, extent.columns[-1] + 1))
                yield frame


def _is_word(value: Value) -> bool:
    return isinstance(value, str) and not is_price_like(value) and not is_sign(value)


def _is_whole(value: Value) -> bool:
    return as_text(value).isdigit()


class _Finder:
    """Tries for a frame whose corner is at (top, left)."""

    def __init__(self, sheet: Sheet, top: int, left: int, sites: set[str]) -> None:
        self.sheet, self.top, self.left, self._sites = sheet, top, left, sites
        self.cell: Callable[[int, int], Value] = sheet.cell
        self._between_margins: set[str] = set()

    def _sites_between_margins(self) -> set[str]:
        """Whatever its words, a name with a supply or demand of its own is a site: Total Wine, Stock Hill."""
        sheet, top, left = self.sheet, self.top, self.left

        def is_margin(row: int, column: int) -> bool:
            text = sheet.cell(row, column)
            return isinstance(text, str) and bool(amount_named(text)) and column_role(text) in AMOUNTS

        columns = takewhile(lambda at: sheet.cell(top, at) is not None, count(left + 1))
        if (end := next((at for at in columns if is_margin(top, at)), None)) is None:
            return set()
        rows = takewhile(lambda at: sheet.cell(at, left) is not None, range(top + 1, top + MAX_TOP))
        if (bottom := next((at for at in rows if is_margin(at, left)), None)) is None:
            return set()
        lines = (
            [(sheet.text(top, at), sheet.cell(bottom, at)) for at in range(left + 1, end)],
            [(sheet.text(at, left), sheet.cell(at, end)) for at in range(top + 1, bottom)],
        )
        sites = set()
        for line in lines:
            total = 0.0
            for name, value in line:
                if (amount := number_in(value)) and not is_total(name) and not (may_be_total(name) and amount == total):
                    sites.add(name)
                    total += amount
        return sites

    def frame(self) -> Frame | None:
        cell, top, left = self.cell, self.top, self.left
        first = top + 1 if cell(top + 1, left) is not None or cell(top + 1, left + 1) is not None else top + 2
        name = cell(first, left)
        # One cell of words may be a bad price; a column of them is another list's.
        is_text = _is_word(cell(first, left + 1)) and not is_numeric(cell(first + 1, left + 1))
        if not (_is_word(name) or _is_whole(name) or name in ("M", "X")) or is_text:
            return None
        if any(map(_is_word, self.sheet.rows[top][left + 1 :])):
            self._between_margins = self._sites_between_margins()
        if not (columns := self._site_columns()) or (_is_whole(name) and not self._may_number_rows(first)):
            return None
        if (rows := self._site_rows(first, columns)) is None:
            return None
        frame = Frame(self.sheet, top, left, rows, columns)
        frame.margins = [*self._margins(self._margin_columns(frame)), *self._margins(self._margin_rows(frame, first))]
        return frame if rows or frame.margins else None

    def _kind(self, label: str) -> str:
        """Empty for what may be a site."""
        if is_number(label) or label in self._between_margins:
            return ""
        role = column_role(label)
        if role in AMOUNTS:
            return role
        if name_key(label) in self._sites:
            return ""
        if is_sign(label):
            return SIGN
        if speaks_of_money(label) or is_remarks(label) or role == "quantity":
            return TOTAL if may_be_total(label) or says(_WORKINGS, label) else OTHER
        if may_be_total(label) or (says(_WORKINGS, label) and len(label) > 1):
            return TOTAL
        # "Supply 1" and "Demand point A" are sites.
        is_numbered = re.search(r"(\d|\b[A-Z]|\b[IVX]+)$", label)
        if is_numbered or not (amount := amount_named(label)):
            return ""
        return OTHER if says(r"\bmin(imum)?\b", label) else amount

    def _site_columns(self) -> list[int]:
        headers = self.sheet.rows[self.top]
        first = as_text(headers[self.left + 1])
        is_price = is_number(first) and first != "1" and first not in self._sites
        if is_price and not any(map(_is_word, headers[self.left + 1 :])):
            return []
        columns: list[int] = []
        for at in range(self.left + 1, len(headers)):
            if headers[at] is None or ((kind := self._kind(as_text(headers[at]))) and (columns or kind == SIGN)):
                break
            columns += [] if kind else [at]
        return columns if columns and self._are_sites([headers[at] for at in columns], columns[-1] + 1) else []

    def _are_sites(self, names: list[Value], end: int) -> bool:
        if 2 * len(set(names)) <= len(names):
            return False
        if names[1:] and all(
            names_period(text) and name_key(text) not in self._sites for text in map(as_text, names[-2:])
        ):
            return False
        if any(map(is_numeric, names[:2])) and name_key(as_text(names[0])) not in self._sites:
            # A row of prices is no header: numbers must count from 1, or end in a margin's word.
            texts = [as_text(name) for name in names if is_numeric(name)]
            counts = texts == [str(number) for number in range(1, len(texts) + 1)] and len(texts) > 1
            if not counts and not (
                all(map(str.isdigit, texts)) and self._kind(self.sheet.text(self.top, end)) in AMOUNTS
            ):
                return False
        headed = [name for name in names[:20] if isinstance(name, str) and name_key(name) not in self._sites]
        return 2 * sum(map(bool, map(header_role, headed))) < len(names[:20])

    def _may_number_rows(self, first: int) -> bool:
        """Whether the numbers under the corner are names, and not a first column of prices."""
        beside, corner = self.cell(first, self.left - 1), self.sheet.text(self.top, self.left)
        is_side_label = _is_word(beside) and column_role(as_text(beside)) in ("source", "destination", "from", "to")
        return not is_numeric(corner or None) and (beside is None or is_side_label or not corner)

    def _site_rows(self, first: int, columns: list[int]) -> list[int] | None:
        rows: list[int] = []
        seen: set[Value] = set()
        for row in range(first, len(self.sheet.rows)):
            name, body = self.cell(row, self.left), [self.cell(row, at) for at in columns[:30]]
            prices, others = sum(map(is_price_like, body)), sum(map(_is_word, body))
            after_gap, kind = row > (rows or [first - 1])[-1] + 1, self._kind(as_text(name))
            if not (name is not None or prices or others or after_gap) or (kind in AMOUNTS and not rows):
                continue
            if name is None or kind or others > prices or (after_gap and 2 * prices <= len(body)):
                break
            if setting_name(as_text(name)) or (not prices and self._heads_next_table(row, columns)):
                break
            rows.append(row)
            seen.add(name)
            if len(rows) > len(seen) + 2:
                return None
        return rows

    def _heads_next_table(self, row: int, columns: list[int]) -> bool:
        is_sentence = len(self.sheet.text(row, self.left).split()) > 4
        return is_sentence or sum(_is_word(self.cell(row + 1, at)) for at in columns[:4]) > len(columns[:4]) // 2

    def _margin_columns(self, frame: Frame) -> Iterator[Margin | None]:
        """None stands for an empty line."""
        before = range(self.left + 1, frame.columns[0])
        for at in [*before, *range(frame.columns[-1] + 1, frame.columns[-1] + 1 + REACH)] if frame.rows else ():
            values = [value for row in frame.rows[:50] if (value := self.cell(row, at)) is not None]
            # A heading may stand above the row of names.
            row = next((row for row in range(self.top, self.top - 3, -1) if self.cell(row, at) is not None), self.top)
            label, above = self.sheet.text(row, at), self.sheet.text(self.top - 1, at)
            if not values and not self._kind(self.sheet.text(self.top, at)):
                yield None
            elif self._kind(label) in AMOUNTS or 2 * sum(map(_is_word, values)) <= len(values):
                is_grouped = self._kind(above) and above != self.sheet.text(self.top - 1, frame.columns[0])
                label = f"{above} {label}" if is_grouped and row == self.top and not self._kind(label) else label
                cells = Cells(self.sheet.name, list(frame.rows), [at])
                yield Margin("", True, cells, label, Place(self.sheet.name, row, at))
            elif not is_remarks(label):
                return

    def _margin_rows(self, frame: Frame, first: int) -> Iterator[Margin | None]:
        last = (frame.rows or [first - 1])[-1]
        for row in [*range(first, (frame.rows or [first])[0]), *range(last + 1, last + 1 + REACH)]:
            body = [self.cell(row, at) for at in frame.columns[:50]]
            values = [value for value in body if value is not None]
            # A label that is merged down the side says nothing of this row.
            is_outside = self.cell(row, self.left) is None and self.cell(row, self.left - 1) != self.cell(
                last, self.left - 1
            )
            label, has_words = self.sheet.text(row, self.left - is_outside), any(map(_is_word, values))
            is_named = self._kind(label) in AMOUNTS and (row == last + 1 or (bool(values) and not has_words))
            if is_named or (2 * len(values) > len(body) and not has_words):
                heading = Place(self.sheet.name, row, max(self.left - is_outside, 0))
                yield Margin("", False, Cells(self.sheet.name, [row], list(frame.columns)), label, heading)
            elif values or label:
                return
            else:
                yield None

    def _margins(self, lines: Iterator[Margin | None]) -> Iterator[Margin]:
        """Each with its kind, and with the sign before it. After a gap, only a named line belongs to the frame."""
        sign, gap = "", 0
        for line in lines:
            if line is None:
                if (gap := gap + 1) > 1:
                    return
                continue
            first = line.cells.place(0)[1:]
            kind = self._kind(line.label) or OTHER
            if is_sign(self.sheet.text(*first)):
                kind = SIGN
            elif re.match(r"\+?SUM\(", self.sheet.formulas.get(first, ""), re.IGNORECASE) and not sign:
                kind = TOTAL
            if gap and kind == OTHER and not sign and not speaks_of_money(line.label):
                return
            yield line._replace(kind=kind, sign=sign)
            sign, gap = self.sheet.text(*first) if kind == SIGN else "", 0
