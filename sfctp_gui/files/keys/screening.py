"""Ask about rows that may not count: hidden, struck through, switched off or out of date."""

from dataclasses import replace

from sfctp_gui.files.mapping.cells import Book, Cells, Place, around, column_letters
from sfctp_gui.files.mapping.inquiry import Inquiry
from sfctp_gui.files.mapping.model import Field, MappedTable
from sfctp_gui.files.mapping.role_names import ORDER, SKIP, USED_ROLES
from sfctp_gui.files.mapping.switches import doubted_rows
from sfctp_gui.inputs.faults import cell_name
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.text.shortening import listed


def screen(book: Book, inquiry: Inquiry, table: MappedTable) -> MappedTable:
    """Without the rows, columns and prices that the planner says do not count."""
    if table.is_stored:
        return table
    for kind in ("hidden", "struck"):
        table = _without_marked(book, table, inquiry, kind)
    return table.without(_rows_left_out(book, table, inquiry))


def _leaves_out(book: Book, inquiry: Inquiry, kind: str, places: list[Place]) -> bool:
    """`kind` is hidden or struck."""
    sheet = book[places[0].sheet]
    rows, columns = sorted({place.row for place in places}), sorted({place.column for place in places})
    state, parts = "struck through", [cell_name(*place[1:]) for place in places]
    if kind == "hidden":
        state, parts = kind, [f"row {row + 1}" for row in rows if row in sheet.hidden_rows]
        parts += [f"column {column_letters(at)}" for at in columns if at in sheet.hidden_columns]
    text = (
        f"{sheet.name}: {listed(parts, 4)} {'is' if len(parts) == 1 else 'are'} {state}. "
        "Do such cells on this sheet count?"
    )
    answer = inquiry.ask(f"{kind}:{name_key(sheet.name)}", text, Cells(sheet.name, rows, columns))
    if answer == "skip":
        inquiry.note(f"{sheet.name}: left out, as {state}: {listed(parts, 4)}.")
    return answer == "skip"


def _marked(book: Book, field: Field, kind: str) -> list[int]:
    """The entries of a field that are struck through, or that lie in a hidden row or column."""
    sheet = book[field.cells.sheet]
    if kind == "struck":
        return [at for at, look in enumerate(field.looks(book)) if look.struck]
    if sheet.hidden_rows.isdisjoint(field.cells.rows) and sheet.hidden_columns.isdisjoint(field.cells.columns):
        return []
    places = enumerate(map(field.place_of, range(len(field.values(book)))))
    return [at for at, place in places if place.row in sheet.hidden_rows or place.column in sheet.hidden_columns]


def _rows_left_out(book: Book, table: MappedTable, inquiry: Inquiry) -> set[int]:
    gone: set[int] = set()
    for field in table.fields_for("", "status", "valid-from", "valid-to", "supply", ORDER):
        doubted, cause = doubted_rows(book, field)
        if doubted:
            cells = around(map(field.place_of, doubted))
            others = f", as it does for {cells.size - 1:,} more" if cells.size > 1 else ""
            text = f'{cells.place(0)}: "{field.label}" {cause}{others}. Do such rows count?'
            if inquiry.ask(f"rows:{name_key(field.label)}", text, cells) != "use":
                inquiry.note(f'{table.extent.sheet}: rows left out by "{field.label}": {cells.size:,}.')
                gone.update(doubted)
    return gone


def _without_marked(book: Book, table: MappedTable, inquiry: Inquiry, kind: str) -> MappedTable:
    """A mark on a site's name or amount, or on a whole row, takes the row; one on a slab's price, only that cell."""
    used = [each for each in table.fields if each.role in USED_ROLES[table.role]]
    marks = {each: marked for each in used if (marked := _marked(book, each, kind))}
    if not marks:
        return table
    if table.is_matrix:
        return _without_marked_prices(book, table, inquiry, kind, set().union(*marks.values()))
    columns = [each for each, marked in marks.items() if len(marked) == table.length > 1 and len(marks) < len(used)]
    if not _leaves_out(book, inquiry, kind, _first_marks(marks, columns)):
        return table
    rows: set[int] = set()
    fields = []
    for each in table.fields:
        if each in columns:
            each = replace(each, role=SKIP)
        elif each in marks and each.role.startswith("slab-"):
            each = each.blanking(book, set(marks[each]))
        else:
            rows.update(marks.get(each, ()))
        fields.append(each)
    return table.with_fields(fields).without(rows)


def _without_marked_prices(
    book: Book, matrix: MappedTable, inquiry: Inquiry, kind: str, marked: set[int]
) -> MappedTable:
    body = matrix.fields[2]
    prices = body.values(book)
    entries = sorted(at for at in marked if prices[at] is not None)
    is_gone = entries and _leaves_out(book, inquiry, kind, list(map(body.place_of, entries)))
    return matrix.swapping({body: body.blanking(book, set(entries))}) if is_gone else matrix


def _first_marks(marks: dict[Field, list[int]], columns: list[Field]) -> list[Place]:
    by_entry = {
        at: each.place_of(at) for each, marked in reversed(marks.items()) if each not in columns for at in marked
    }
    return [*(each.heading or each.place_of(0) for each in columns), *sorted(by_entry.values())]
