"""Find the tables on a sheet: a header, and the rows under it down to the next header."""

import re
from collections.abc import Iterator
from itertools import dropwhile
from operator import itemgetter

from sfctp_gui.files.formats.sheet import Sheet, Value, as_text
from sfctp_gui.files.mapping.co2_talk import is_about_co2, split_off_co2
from sfctp_gui.files.mapping.contents import is_numeric, is_price_like
from sfctp_gui.files.mapping.measure import read_measure
from sfctp_gui.files.mapping.places import distance_heading, names_zone
from sfctp_gui.files.mapping.role_names import PRODUCT, SCOPE_ROLES
from sfctp_gui.files.mapping.vocabulary import column_role, dimension_named, setting_name, speaks_of_money
from sfctp_gui.files.slab_reader import parse_heading, split_heading
from sfctp_gui.files.tidy.blocks import STRIDE, Block, rise
from sfctp_gui.files.tidy.period_headers import are_period_headers, heads_periods
from sfctp_gui.files.tidy.unit_rows import units_under
from sfctp_gui.inputs.tables import name_key

LOOK_AHEAD = 30


class Scanner:
    """Walks down a sheet. `sites` holds the keys of names known to be sites, which tell a matrix's header."""

    def __init__(self, sheet: Sheet, sites: set[str]) -> None:
        self.sheet, self._sites = sheet, sites
        self.blocks: list[Block] = []
        self.loose: list[tuple[int, int]] = []
        self._open: list[Block] = []
        self._titles: list[tuple[int, int, str]] = []
        row = 0
        while row < len(sheet.rows):
            if row % STRIDE == 0 and self._runs_on(row):
                self._open[0].rows += range(row, row + STRIDE)
                row += STRIDE
                continue
            if sheet.rows[row]:
                self._scan(row, sheet.rows[row])
            row += 1

    def _runs_on(self, row: int) -> bool:
        """Whether the next rows all lie within the one open table, and have a number where its last row has."""
        if (
            len(self._open) != 1
            or (block := self._open[0]).rows[-1:] != [row - 1]
            or row + STRIDE > len(self.sheet.rows)
        ):
            return False
        rows = self.sheet.rows[row - 1 : row + STRIDE]
        shortest = min(map(len, rows))
        if max(map(len, rows)) > block.end or any(any(cells[: block.left]) for cells in rows if block.left):
            return False
        # A column of a few different values is looked through fastest.
        columns = sorted(
            ((set(map(itemgetter(at), rows)), rows[0][at]) for at in range(block.left, shortest)),
            key=lambda each: len(each[0]),
        )
        if not any(is_numeric(first) and all(map(is_numeric, own)) for own, first in columns):
            return False
        has_names = any(None not in own and not any(map(is_numeric, own)) for own, _ in columns)
        return has_names or all(is_numeric(first) for _, first in columns)

    def _scan(self, row: int, cells: list[Value]) -> None:
        claimed = []
        for block in list(self._open):
            own = cells[block.left : block.end]
            if row <= block.top:
                claimed.append(block)
            elif any(value is not None for value in own) and not self._is_title(block, row, own):
                if self._starts_anew(block, row, own):
                    self._open.remove(block)
                else:
                    block.rows.append(row)
                    claimed.append(block)
        if len(claimed) == 1 and not claimed[0].left and len(cells) <= claimed[0].end:
            return
        free = list(cells)
        for block in claimed:
            free[block.left : block.end] = [None] * len(free[block.left : block.end])
        for left, end in self._runs(row, free):
            if header := self._header(row, left, end):
                for part in _side_by_side(header):
                    self._begin(part)
            else:
                self.loose += [(row, column) for column in range(left, end) if free[column] is not None]
                if not any(map(is_numeric, free[left:end])) or parse_heading(as_text(free[left])):
                    # What is said of CO2 is for each tonne-km, and the prices under it are not.
                    title = split_off_co2(" ".join(dict.fromkeys(map(as_text, free[left:end]))))[1]
                    self._titles += [(row, left, title)] * bool(title)

    def _begin(self, block: Block) -> None:
        def in_reach(row: int, column: int) -> bool:
            after = max((other.rows[-1] for other in self.blocks if other.rows and _overlap(other, block)), default=-1)
            beside = any(other.left <= column < other.end and not _overlap(other, block) for other in self._open)
            return row > after and block.left - 1 <= column < block.end and not beside

        block.title = " ".join([text for row, column, text in self._titles[-6:] if in_reach(row, column)][-2:])
        self._open = [other for other in self._open if not _overlap(other, block)] + [block]
        self.blocks.append(block)

    def _runs(self, row: int, cells: list[Value]) -> Iterator[tuple[int, int]]:
        """Stretches of filled cells. An empty column ends one only if a table of its own follows."""
        start = last = -1
        for column, value in enumerate(cells):
            if value is None:
                continue
            if start >= 0 and column > last + 1 and self._new_table_at(row, last + 1, column):
                yield start, last + 1
                start = -1
            start, last = column if start < 0 else start, column
        if start >= 0:
            yield start, last + 1

    def _new_table_at(self, row: int, gap: int, column: int) -> bool:
        below = self._next_row(row, column, column + 1)
        if below is None:
            return not column_role(self.sheet.text(row, column))
        if all(self.sheet.cell(below, between) is not None for between in range(gap, column)):
            return False
        has_labels = self.sheet.cell(below, column - 1) is not None or not is_numeric(self.sheet.cell(below, column))
        heading = self.sheet.text(row, column)
        # No list has two columns of the same sites, even if they are numbered.
        repeats_sites = heading in self.sheet.rows[row][:gap] and column_role(heading) in ("source", "destination")
        return has_labels or repeats_sites or self._names_list(row, column, column + 2)

    def _next_row(self, row: int, left: int, end: int) -> int | None:
        for below, cells in enumerate(self.sheet.rows[row + 1 : row + LOOK_AHEAD], row + 1):
            if any(value is not None for value in cells[left:end]):
                return below
        return None

    def _is_site(self, value: Value) -> bool:
        return name_key(as_text(value)) in self._sites

    def _names_sites(self, cells: list[Value]) -> bool:
        """Whether cells after the first are mostly sites, as across the top of a matrix."""
        names = [value for value in cells[1:20] if value is not None]
        return bool(self._sites) and not self._is_site(cells[0]) and 2 * sum(map(self._is_site, names)) > len(names)

    def _names_list(self, row: int, left: int, end: int) -> bool:
        cells = self.sheet.rows[row][left:end][:30]
        roles = {column_role(value) for value in cells if isinstance(value, str) and not self._is_site(value)} - {""}
        if roles == {"source"} and len(cells) == 2 and PRODUCT in (dimension_named(as_text(each)) for each in cells):
            return True
        lane = bool(roles & {"source", "from"} and roles & {"destination", "to"})
        return len(roles) > 1 and (lane or not any(isinstance(value, int | float) for value in cells))

    def _heads_card(self, row: int, left: int, end: int) -> bool:
        """Words for a place or a load, and then slabs, zones or rising numbers, over a row of prices."""
        cell = self.sheet.cell
        texts = [as_text(value) for value in self.sheet.rows[row][left:end][:30]]
        across = list(dropwhile(lambda text: not (is_numeric(text or None) or _is_card_heading(text)), texts))
        first = left + len(texts) - len(across)
        if len(across) < 2 or not any(map(_heads_rows_of_card, texts[: first - left])):
            return False
        if not any(is_price_like(cell(row + 1, at)) for at in range(first, end)):
            return False
        is_alone = None in (cell(row - 1, left), cell(row - 1, first)) or cell(row - 1, left) == cell(row - 1, left + 1)
        return sum(map(_is_card_heading, across)) > 1 or (is_alone and rise(across))

    def _is_title(self, block: Block, row: int, own: list[Value]) -> bool:
        """A row with one text and nothing else, unless it is a site whose numbers are missing."""
        filled = {value for value in own if value is not None}
        if len(filled) > 1 or self._is_site(own[0]):
            return _is_co2_term(own) and column_role(block.headers[0]) != "setting"
        text = as_text(value := filled.pop())
        if (is_numeric(value) and not parse_heading(text)) or setting_name(text):
            return False
        adjoining = (block.rows or [block.top])[-1] == row - 1
        if own[0] is None:
            return not adjoining and not self._is_site(text)
        below = self._next_row(row, block.left, block.end)
        if below is not None and self._starts_anew(block, below, self.sheet.rows[below][block.left : block.end]):
            return True
        return _is_remark(text) or own[1:2] == [value] or not (adjoining or is_numeric(value))

    def _starts_anew(self, block: Block, row: int, own: list[Value]) -> bool:
        if not block.rows:
            return row > block.top + 1 and self._names_list(row, block.left, block.end + 1)
        adjoining = block.rows[-1] == row - 1
        if adjoining and is_numeric(own[-1]) and not column_role(as_text(own[0])):
            return False
        is_again = list(map(as_text, own)) == block.headers
        if (
            is_again
            or self._names_list(row, block.left, block.end + 1)
            or (not adjoining and self._follows_gap(block, row, own))
        ):
            return True
        if any(map(is_numeric, own)) or (adjoining and own[0] is not None):
            return not adjoining and setting_name(as_text(own[0])) != "" and column_role(block.headers[0]) != "setting"
        pairs = zip(self.sheet.rows[block.rows[0]][block.left : block.end], own, strict=False)
        replaces_numbers = any(is_numeric(old) and new and not is_price_like(new) for old, new in pairs)
        return replaces_numbers and self._header(row, block.left, block.left + len(own), widen=False) is not None

    def _follows_gap(self, block: Block, row: int, own: list[Value]) -> bool:
        """Whether it heads a card or a matrix, or runs in from a wider table that starts further left."""
        runs_in = self.sheet.cell(block.rows[-1], block.left - 1) is None and self.sheet.cell(row, block.left - 1)
        return (
            self._heads_card(row, block.left, block.end + 1)
            or heads_periods(self.sheet, row, block.left, block.end + 1)
            or bool(runs_in and own[0] and not any(map(is_numeric, own)))
            or (self._names_sites(own) and "destination" not in map(column_role, block.headers[1:2]))
        )

    def _header(self, row: int, left: int, end: int, widen: bool = True) -> Block | None:
        sheet, below = self.sheet, self._next_row(row, left, end)
        left -= widen and below is not None and self._has_empty_corner(row, left, below)
        cells = [sheet.cell(row, column) for column in range(left, end)]
        texts, is_list = list(map(as_text, cells)), self._names_list(row, left, end)
        block = Block(sheet, row, left, texts, [""] * len(texts))
        if len(texts) == 1:
            return block if column_role(texts[0]) == "slab" and parse_heading(sheet.text(row + 1, left)) else None
        if len(set(texts)) < 2 or _is_label_with_value(cells, is_list):
            return None
        if below == row + 1:
            if taller := self._two_row_header(row, left, texts):
                return taller
            if not is_list and heads_periods(sheet, below, left, len(sheet.rows[below])):
                return None
            if texts[1] == "" and self._names_list(below, left, end):
                # The titles of tables that stand side by side.
                return None
        is_known = (
            is_list
            or self._names_sites(cells)
            or self._heads_card(row, left, end)
            or heads_periods(sheet, row, left, end)
        )
        return block if is_known or self._heads_numbers(block, below) else None

    def _has_empty_corner(self, row: int, left: int, below: int) -> bool:
        label = self.sheet.cell(below, left - 1)
        # Programs write their rows' numbers under an empty corner.
        is_counted = [self.sheet.text(at, left - 1) for at in (below, below + 1)] in (["0", "1"], ["1", "2"])
        is_named = is_counted or self._is_site(label) or names_zone(self.sheet.text(row, left))
        return label is not None and self.sheet.cell(row, left - 1) is None and (not is_numeric(label) or is_named)

    def _heads_numbers(self, block: Block, below: int | None) -> bool:
        texts = block.headers
        has_margin = any(column_role(text) in ("supply", "demand") for text in texts[1:])
        if below is None or (any(is_numeric(text) and not parse_heading(text) for text in texts if text) > has_margin):
            return False
        has_prices = any(map(is_price_like, self.sheet.rows[below][block.left + 1 : block.end]))
        return has_prices and not self._names_list(below, block.left, block.end)

    def _two_row_header(self, row: int, left: int, upper: list[str]) -> Block | None:
        """`Freight` over `0-100`, `101-300`, or `Weight` over `From`, `To`."""
        end = left + len(upper)
        while self.sheet.cell(row + 1, end) is not None and self.sheet.cell(row, end) is None:
            upper, end = [*upper, ""], end + 1
        lower = [self.sheet.text(row + 1, column) for column in range(left, end)]
        if not _is_second_header(upper, lower, self._names_list(row, left, end)):
            lower = units_under(self.sheet, row, left, upper)
        if not lower:
            return None
        headers, groups, group = [], [], ""
        for above, text in zip(upper, lower, strict=True):
            group = above or group
            if text.startswith("("):
                above, text = f"{above} {text}", ""
            headers.append(text or above)
            groups.append(group if text and text != above else "")
        return Block(self.sheet, row + 1, left, headers, groups)


def _is_label_with_value(cells: list[Value], is_list: bool) -> bool:
    """A percentage, a figure for CO2 or a setting. Headings that make a list may begin with a setting's name."""
    is_percentage = len(cells) == 2 and re.fullmatch(r"[+-]?[\d.,]+ ?%", as_text(cells[1]))
    return bool(is_percentage or _is_co2_term(cells) or (setting_name(as_text(cells[0])) and not is_list))


def _is_co2_term(cells: list[Value]) -> bool:
    """A label with its figure beside it."""
    is_labelled = isinstance(cells[0], str) and cells[3:].count(None) == len(cells[3:]) and is_about_co2(cells[0])
    return is_labelled and any(map(is_numeric, cells[1:3]))


def _is_card_heading(text: str) -> bool:
    return bool(text) and bool(names_zone(text) or distance_heading(text))


def _heads_rows_of_card(text: str) -> bool:
    first = re.split(r"[\\/|]", text)[0]
    return (column_role(first) or (read_measure(first).unit and "quantity")) in {*SCOPE_ROLES, "quantity", "to", "slab"}


def _is_remark(text: str) -> bool:
    is_of_money = speaks_of_money(text) and (len(text.split()) > 2 or ":" in text)
    return is_of_money or len(text.split()) > 4 or text.lower().startswith(("note", "*", "#"))


def _is_second_header(upper: list[str], lower: list[str], is_list: bool) -> bool:
    pairs = list(zip(upper, lower, strict=True))
    if not (fresh := [text for above, text in pairs if text and text != above]):
        return False
    shares_corner = not upper[0] or lower[0] in ("", upper[0])
    if shares_corner and (_is_over_all_prices(upper) or are_period_headers(upper, fresh)):
        return True
    if upper[0]:
        continues = shares_corner and bool(column_role(upper[0]))
    else:
        continues = all(parse_heading(text) for above, text in pairs if above)
    has_slabs = any(split_heading(text)[1] for text in fresh)
    return all(map(_is_lower_heading, fresh)) and (continues or (has_slabs and not is_list))


def _is_over_all_prices(upper: list[str]) -> bool:
    """`Zone` or `km` may stand once over all the columns of prices, whose own headings are then bare."""
    last = next(filter(None, reversed(upper)))
    return upper.index(last) in range(1, len(upper) - 1) and column_role(last) in ("zone", "distance")


def _is_lower_heading(text: str) -> bool:
    """A slab, a word for a column, or a unit in brackets."""
    return bool(split_heading(text)[1] or column_role(text)) or text[0] == "("


def _overlap(first: Block, second: Block) -> bool:
    return first.left < second.end and second.left < first.end


def _side_by_side(block: Block) -> list[Block]:
    """Split `Plant, Capacity, Customer, Orders` in two."""
    roles = [column_role(header) for header in block.headers[:5]]
    if len(roles) != 4 or {roles[1], roles[3]} != {"supply", "demand"} or not roles[2]:
        return [block]
    return [Block(block.sheet, block.top, block.left + at, block.headers[at : at + 2], ["", ""]) for at in (0, 2)]
