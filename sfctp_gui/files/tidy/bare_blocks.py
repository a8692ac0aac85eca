"""Tables with no words at their head: names and numbers, or numbers under numbers."""

from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter

from sfctp_gui.files.formats.sheet import Cell, Sheet, Value, as_text
from sfctp_gui.files.mapping.cells import Book, Cells
from sfctp_gui.files.mapping.contents import is_numeric, number_in
from sfctp_gui.files.mapping.headings import header_role
from sfctp_gui.files.mapping.model import BOTH_SITES, PRICE_LISTS, SITE_ROLES, Field, MappedTable, Mapping
from sfctp_gui.files.mapping.vocabulary import amount_named, column_role, speaks_of_money
from sfctp_gui.files.tidy.blocks import Block, rise


def bare_list(sheet: Sheet) -> Block | None:
    """Names and numbers, on a sheet whose name says what they are."""
    amount = amount_named(sheet.name)
    rows = [at for at, cells in enumerate(sheet.rows) if cells and (at or cells[0] is not None)] if amount else []
    pairs = [sheet.rows[at] for at in rows]
    if not pairs or not all(len(cells) == 2 and cells[0] and number_in(cells[1]) is not None for cells in pairs):
        return None
    is_headed = column_role(as_text(pairs[0][0]))
    return None if is_headed else Block(sheet, 0, 0, ["Name", amount.capitalize()], ["", ""], rows=rows)


def loose_blocks(sheet: Sheet, loose: list[Cell]) -> Iterator[Block]:
    """Rows of cells that no table has, which follow one another and end in one column, in a number."""
    lines = {row: [column for _, column in cells] for row, cells in groupby(loose, itemgetter(0))}
    rows = [
        row for row, columns in lines.items() if columns[1:] and number_in(sheet.cell(row, columns[-1])) is not None
    ]
    for (_, last), run in groupby(enumerate(rows), lambda each: (each[1] - each[0], lines[each[1]][-1])):
        top, *others = (row for _, row in run)
        if others and (others[0], last) not in sheet.formulas:
            left = min(lines[row][0] for row in (top, *others))
            first = [sheet.text(top, at) for at in range(left, last + 1)]
            is_headed = not first[0] or (len(first) > 2 and rise(first) and not is_numeric(first[0]))
            blank = [""] * len(first)
            yield Block(
                sheet, top, left, first if is_headed else blank, blank, rows=others if is_headed else [top, *others]
            )


def turned(block: Block) -> Block:
    """A row of names over one row of numbers is a list that runs across."""
    values = [block.sheet.cell(row, at) for row in block.rows[:2] for at in range(block.left, block.end)]
    is_worded = any(not text or header_role(text) or speaks_of_money(text) for text in block.headers)
    if len(block.rows) != 1 or block.rows[0] != block.top + 1 or is_worded or None in map(number_in, values):
        return block
    rows: list[list[Value]] = [[*[None] * block.top, *pair] for pair in zip(block.headers, values, strict=True)]
    sheet = Sheet(block.sheet.name, [*([] for _ in range(block.left)), *rows])
    return Block(
        sheet, block.left, block.top, ["", ""], ["", ""], block.title, [*range(block.left, block.end)], is_turned=True
    )


def add_bare_amounts(book: Book, mapping: Mapping) -> None:
    """One line of numbers, on a sheet that is called for the supplies or the demands, is for sites by number."""
    for role, amount in SITE_ROLES.items():
        sheets = [sheet for sheet in book.values() if amount_named(sheet.name) == amount and sheet.rows]
        if mapping.tables_for(role, BOTH_SITES) or len(sheets) != 1 or mapping.tables_for(*PRICE_LISTS):
            continue
        (sheet,) = sheets
        cells = Cells(
            sheet.name, range(number_in(sheet.cell(0, 0)) is None, len(sheet.rows)), range(max(map(len, sheet.rows)))
        )
        if min(len(cells.rows), len(cells.columns)) == 1 and None not in map(number_in, cells.values(book)):
            names = Field("name", cells, given=tuple(f"{role[:-1].capitalize()} {at + 1}" for at in range(cells.size)))
            mapping.tables.append(
                MappedTable(role, (names, Field(amount, cells)), cells, mapping.next_number, (sheet.name,))
            )
