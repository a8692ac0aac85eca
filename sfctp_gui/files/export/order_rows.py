"""The rows of the planner's order sheet, brought up to date with what was changed in Demands since it was read."""

from collections.abc import Iterator
from decimal import Decimal
from functools import cache

from sfctp_gui.files.formats.sheet import as_text
from sfctp_gui.inputs.order_sheet import SHARED, Cell, OrderSheet, SheetLine
from sfctp_gui.inputs.rows import DemandRow
from sfctp_gui.inputs.table_names import DESTINATIONS, PRODUCTS
from sfctp_gui.inputs.tables import Tables, name_key
from sfctp_gui.text.numbers import is_number

_OWN_FIELDS = ("order", "item", "destination", "product", "demand")


def sheet_of(tables: Tables) -> OrderSheet:
    """Demands that came from no sheet of lines make their own."""
    fields = tuple(each for each in _OWN_FIELDS if any(getattr(row, each) for row in tables.demands))
    return tables.order_sheet or OrderSheet("Orders", tuple(map(str.capitalize, fields)), fields, ())


class OrderRows:
    """Gives each row of Demands the cells that it would have on the planner's sheet."""

    def __init__(self, sheet: OrderSheet, tables: Tables) -> None:
        self._sheet, self._tables = sheet, tables
        self._lines = {line.number: line for line in sheet.lines}
        self._blank = SheetLine("", "", "", "", (None,) * len(sheet.fields))
        self._following = cache(self._columns_that_follow)

    def in_order(self) -> Iterator[tuple[int | None, SheetLine]]:
        """Each row of Demands with its line, in the sheet's order and then the new ones. A removed line has no row."""
        rows: dict[str, list[int]] = {}
        for at, row in enumerate(self._tables.demands):
            if any(row):
                rows.setdefault(row.line if row.line in self._lines else "", []).append(at)
        for line in self._sheet.lines:
            yield from [(at, line) for at in rows[line.number]] if line.number in rows else [(None, line)]
        yield from ((at, self._blank) for at in rows.get("", ()))

    def cells(self, at: int, product: str) -> list[Cell]:
        """Those for this row of Demands. `product` stands in where the row names none."""
        row = self._tables.demands[at]
        row = row._replace(product=row.product or product)
        line = self._lines.get(row.line, self._blank)
        cells = list(line.cells)
        for field in ("destination", "product"):
            if name_key(getattr(row, field)) != name_key(getattr(line, field)):
                self._move(cells, field, getattr(line, field), getattr(row, field))
        self._scale(cells, row, line)
        for column, use in enumerate(self._sheet.fields):
            if use in ("order", "item") and not _is_same(cells[column], text := getattr(row, use)):
                cells[column] = int(text) if text.isdecimal() and text[0] != "0" and len(text) < 16 else text or None
        return cells

    def _like(self, field: str, name: str) -> SheetLine | None:
        return next((line for line in self._sheet.lines if name_key(getattr(line, field)) == name_key(name)), None)

    def _is_renamed(self, field: str, old: str, new: str) -> bool:
        known = self._tables.places(DESTINATIONS) if field == "destination" else self._tables.positions(PRODUCTS)
        return bool(old) and name_key(old) not in known and not self._like(field, new)

    def _move(self, cells: list[Cell], field: str, old: str, new: str) -> None:
        """A line for another destination takes that one's address, and one for another product its description."""
        model = self._like(field, new)
        for column in () if self._is_renamed(field, old, new) else self._following(field):
            cells[column] = model.cells[column] if model else None
        if field in self._sheet.fields:
            column = self._sheet.fields.index(field)
            cells[column] = model.cells[column] if model else new or None

    def _columns_that_follow(self, field: str) -> list[int]:
        """Those that have one value for each destination, or for each product. One that never varies follows both."""
        lines = self._sheet.lines
        count = len({getattr(line, field) for line in lines})
        others = (at for at, use in enumerate(self._sheet.fields) if not use)
        return [at for at in others if len({(getattr(line, field), line.cells[at]) for line in lines}) == count]

    def _scale(self, cells: list[Cell], row: DemandRow, line: SheetLine) -> None:
        """The quantity and the weight are in proportion to those of a line of the same product."""
        is_own = name_key(row.product) == name_key(line.product) or self._is_renamed(
            "product", line.product, row.product
        )
        model = line if is_own else self._like("product", row.product)
        if is_own and row.demand == line.demand:
            return
        share = Decimal(row.demand) / Decimal(model.demand) if model and _is_amount(model.demand) else None
        for column, use in enumerate(self._sheet.fields):
            figure = model.cells[column] if model else None
            if use in ("demand", SHARED) and share is not None and isinstance(figure, int | float):
                cells[column] = round(figure * float(share), 6)
            elif use in ("demand", SHARED):
                cells[column] = float(row.demand) if use == "demand" else None


def _is_amount(text: str) -> bool:
    return is_number(text) and bool(Decimal(text))


def _is_same(cell: Cell, text: str) -> bool:
    """Whatever zeros the sheet shows before a number."""
    return as_text(cell).lstrip("0") == text.lstrip("0")
