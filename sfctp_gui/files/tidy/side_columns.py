"""Columns of words beside a matrix or a tableau, which give each row's currency, basis, unit, status or dates."""

from dataclasses import replace

from sfctp_gui.files.mapping.cells import Book, Place
from sfctp_gui.files.mapping.contents import number_in, role_by_contents
from sfctp_gui.files.mapping.inquiry import Inquiry, column_answer
from sfctp_gui.files.mapping.measure import read_measure
from sfctp_gui.files.mapping.model import ACROSS, DOWN, PRICE_MATRICES, SITE_ROLES, Field, MappedTable, Mapping
from sfctp_gui.files.mapping.role_names import SKIP
from sfctp_gui.files.mapping.switches import doubted_rows
from sfctp_gui.files.mapping.vocabulary import column_role, speaks_of_prices

REACH = 6


def add_side_columns(book: Book, mapping: Mapping, inquiry: Inquiry) -> None:
    """Make them fields of the matrix, or of the list of sites beside it where they give the unit of its amounts."""
    for at, table in enumerate(mapping.tables):
        if table.role in PRICE_MATRICES and table.is_matrix and not table.is_own and table.fields[2].cells.size:
            sides = _side_columns(book, table, inquiry)
            mapping.workings += [each.cells for each in sides]
            units = [each for each in sides if _is_unit_of_amounts(book, mapping, each)]
            mapping.tables[at] = _with_sides(table, sides, units) if sides else table
            for place, other in enumerate(mapping.tables):
                if other.role in SITE_ROLES and (own := [each for each in units if _lines_up(other, each)]):
                    mapping.tables[place] = other.with_fields([*other.fields, *own])


def _side_columns(book: Book, table: MappedTable, inquiry: Inquiry) -> list[Field]:
    down, across = table.fields_for(DOWN)[0].cells, table.fields_for(ACROSS)[0]
    sheet, top, found = book[down.sheet], across.cells.rows[0], []
    for at in range(max(down.columns[0] - 2, 0), table.extent.columns[-1] + REACH) if not across.given else ():
        label = sheet.text(top, at)
        if at > table.extent.columns[-1] and not label:
            break
        if at in across.cells.columns and number_in(sheet.cell(down.rows[0], at)) is not None:
            continue
        field = Field(column_role(label), down._replace(columns=[at]), label, Place(sheet.name, top, at))
        if (
            at != down.columns[0]
            and label
            and column_answer(inquiry.answers, "column", (table.number, sheet.name), label, at)[0] != SKIP
        ):
            values = set(field.values(book)) - {None}
            if values and all(isinstance(value, str) for value in values):
                field = replace(field, role=role_by_contents(book, field))
                is_doubted = field.role in ("", "supply", "valid-from", "valid-to") and doubted_rows(book, field)[0]
                is_site = at in across.cells.columns and not field.role and all(len(str(each)) == 1 for each in values)
                found += [field] if field.role in ("currency", "basis") or (is_doubted and not is_site) else []
    return found


def _lines_up(table: MappedTable, field: Field) -> bool:
    return all(each.cells[:2] == field.cells[:2] for each in table.fields)


def _is_unit_of_amounts(book: Book, mapping: Mapping, field: Field) -> bool:
    says_per = speaks_of_prices(field.label) or any(read_measure(text).basis for text in field.texts(book))
    return (
        field.role == "basis"
        and not says_per
        and any(_lines_up(each, field) for each in mapping.tables_for(*SITE_ROLES))
    )


def _with_sides(table: MappedTable, sides: list[Field], others: list[Field]) -> MappedTable:
    down, across, body = table.fields
    kept = [at for at in across.cells.columns if not any(at in each.cells.columns for each in sides)]
    narrowed = (replace(each, cells=each.cells._replace(columns=kept)) for each in (across, body))
    return table.with_fields([down, *narrowed, *(each for each in sides if each not in others)])
