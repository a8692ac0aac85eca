"""Make tables of records from blocks and matrices, and give each column the name by which the planner answers."""

from array import array
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import compress, repeat
from operator import floordiv, is_not, mod, or_

from sfctp_gui.files.mapping.cell_marks import is_total
from sfctp_gui.files.mapping.cells import Book, Cells, Place, around, column_letters
from sfctp_gui.files.mapping.inquiry import Answers, column_answer
from sfctp_gui.files.mapping.model import ACROSS, BODY, DOWN, ENDS, SITE_ROLES, Field, MappedTable
from sfctp_gui.files.mapping.role_names import BODY_ROLES, PRODUCT, STOCK_ROLES
from sfctp_gui.files.mapping.vocabulary import column_role, is_remarks
from sfctp_gui.files.tidy.blocks import Block
from sfctp_gui.inputs.tables import name_key


def as_table(block: Block, sites: set[str]) -> tuple[MappedTable, list[Cells]]:
    """The block as a table of the mapping, and the totals within it."""
    sheet, columns = block.sheet.name, range(block.left, block.end)
    headings = [block.top - 1, block.top] if any(block.groups) else [block.top]
    extent = Cells(sheet, [row for row in headings if row not in block.rows[:1]] + block.rows, columns)
    table = MappedTable(block.role, (), extent, block.number, (block.title, sheet), is_own=bool(block.own_role))
    if block.is_turned and any(block.headers):
        fields = [_field(block, at) for at in range(len(columns))]
        fields = [
            replace(each, cells=_turned(each.cells), heading=Place(sheet, block.left + at, block.top))
            for at, each in enumerate(fields)
        ]
        return replace(table.with_fields(fields), extent=_turned(extent)), []
    if block.is_turned:
        fields = [Field(role, Cells(sheet, [at], block.rows)) for at, role in zip(columns, block.columns, strict=True)]
        return replace(table.with_fields(fields), extent=Cells(sheet, columns, block.rows)), []
    if not block.is_matrix:
        return table.with_fields([_field(block, at) for at in range(len(columns))]), []

    def is_site(name: str) -> bool:
        is_margin = is_total(name) or is_remarks(name) or column_role(name) in SITE_ROLES.values()
        return bool(block.own_role) or name_key(name) in sites or not is_margin

    down = dict(zip(block.rows, block.texts(0), strict=True))
    across = dict(zip(columns[1:], block.headers[1:], strict=True))
    rows, kept = ([at for at, name in line.items() if is_site(name)] for line in (down, across))
    totals = [
        Cells(sheet, [at for at, name in down.items() if is_total(name)], columns),
        Cells(sheet, headings + block.rows, [at for at, name in across.items() if is_total(name)]),
    ]
    table = table.with_fields(matrix_fields(sheet, block.top, block.left, rows, kept))
    extent = Cells(sheet, headings + rows, [block.left, *kept])
    return replace(table, extent=extent, titles=(block.headers[0], *table.titles), is_matrix=True), totals


def _field(block: Block, at: int) -> Field:
    sheet, column = block.sheet.name, block.left + at
    cells, heading = Cells(sheet, block.rows, [column]), Place(sheet, block.top, column)
    return Field(
        block.columns[at],
        cells,
        block.label(at),
        heading,
        block.slabs.get(at, block.headers[at]),
        heads=block.heads[at],
        period=block.periods.get(at),
    )


def _turned(cells: Cells) -> Cells:
    return Cells(cells.sheet, cells.columns, cells.rows)


def matrix_fields(sheet: str, top: int, left: int, rows: Sequence[int], columns: Sequence[int]) -> tuple[Field, ...]:
    """Those of a matrix whose names are in the row `top` and the column `left`."""
    return (
        Field(DOWN, Cells(sheet, rows, [left])),
        Field(ACROSS, Cells(sheet, [top], columns)),
        Field(BODY, Cells(sheet, rows, columns)),
    )


def unpivot(book: Book, table: MappedTable) -> MappedTable:
    """A matrix as a record for each filled cell. Its first row and column stay whole, so that no name is lost."""
    down, across, body, *sides = table.fields
    values, names, width = body.values(book), across.values(book), len(body.cells.columns)
    picks: Sequence[int] = range(len(values))
    if values and (None in values or None in names):
        is_kept = list(map(is_not, values, repeat(None)))
        is_kept[:width], is_kept[::width] = [True] * width, [name is not None for name in down.values(book)]
        is_kept[::width] = map(or_, is_kept[::width], map(is_not, values[::width], repeat(None)))
        for at in (at for at, name in enumerate(names) if name is None):
            is_kept[at::width] = [False] * len(body.cells.rows)
        picks = array("i", compress(picks, is_kept))

    def spread(field: Field, role: str, stride: int) -> Field:
        own = values if field is body else field.values(book)
        lines = map(floordiv, picks, repeat(stride)) if stride > 1 else picks
        entries = map(mod, lines, repeat(width)) if field is across else lines
        return replace(field, role=role, given=tuple(map(own.__getitem__, entries)), picks=picks, stride=stride)

    ends = spread(down, "source", width or 1), spread(across, "destination", 1)
    others = (spread(each, each.role, width or 1) for each in sides)
    return table.with_fields([*ends, spread(body, BODY_ROLES[table.role], 1), *others])


def stacked(book: Book, table: MappedTable, across: list[Field], names: Sequence[str] = ()) -> MappedTable:
    """Amounts for products or periods across, as a record for each that is filled. `names` are the products'."""
    first, columns = across[0], [each.values(book) for each in across]
    places = [each.place_of(at) for each in across for at in range(table.length)]
    cells = around(places) if places else first.cells
    entries = [
        (at, column) for at in range(table.length) for column, values in enumerate(columns) if values[at] is not None
    ]
    picks = picks_of(cells, [places[column * table.length + at] for at, column in entries])
    amounts = replace(first, cells=cells, picks=picks).giving(columns[column][at] for at, column in entries)
    others = [each.picking(book, [at for at, _ in entries]) for each in table.fields if each not in across]
    if names:
        product = Field(PRODUCT, cells, "Product", first.heading, picks=picks)
        others.append(product.giving(names[column] for _, column in entries))
    return replace(table, fields=(*others, amounts), repeats="sum")


def picks_of(cells: Cells, places: Sequence[Place]) -> Sequence[int]:
    """The number that each place has among the cells."""
    rows, columns = ({line: at for at, line in enumerate(own)} for own in (cells.rows, cells.columns))
    return array("i", (rows[each.row] * len(columns) + columns[each.column] for each in places))


def with_answers(tables: list[MappedTable], answers: Answers) -> list[MappedTable]:
    """Each field gets the names by which it is asked about, and the role and measure that the planner gave it."""
    everywhere = Counter(name_key(each.label) for table in tables for each in table.fields)

    def answered(table: MappedTable) -> MappedTable:
        here = Counter(name_key(each.label) for each in table.fields)
        return table.with_fields([_answered(table, each, answers, here, everywhere) for each in table.fields])

    return list(map(answered, tables))


def _answered(
    table: MappedTable, field: Field, answers: Answers, here: Counter[str], everywhere: Counter[str]
) -> Field:
    # A field that runs across takes the letter of its row's number.
    is_across = len(field.cells.rows) == 1 < len(field.cells.columns)
    label, column = name_key(field.label), next(iter(field.cells.rows if is_across else field.cells.columns), 0)
    name = field.label if label and here[label] == 1 else f"column {column_letters(column)}"
    alias = field.label if label and everywhere[label] == 1 else f"{table.number}:{name}"
    (role, is_own), (measure, _) = (
        column_answer(answers, kind, (table.number, table.extent.sheet), field.title, column)
        for kind in ("column", "measure")
    )
    field = replace(field, key=f"{table.number}:{name_key(name)}", alias=alias, chosen_measure=measure)
    if not role or field.role in (DOWN, ACROSS, BODY):
        return field
    # What was said of a heading everywhere has been fitted to this kind of table already.
    is_new = not field.role or role in STOCK_ROLES or (is_own and not (field.role == "name" and role in ENDS))
    return replace(field, role=role if is_new else field.role, is_chosen=True)
