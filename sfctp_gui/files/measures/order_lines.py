"""Keep the sheet that order lines came from, with every column as it was written."""

from sfctp_gui.files.draft import Draft
from sfctp_gui.files.formats.sheet import Sheet, Value
from sfctp_gui.files.mapping.cells import Book
from sfctp_gui.files.mapping.contents import number_in
from sfctp_gui.files.mapping.model import Field, MappedTable
from sfctp_gui.files.mapping.order_words import is_for_one_unit, names_line
from sfctp_gui.files.mapping.role_names import LINE_LOAD, ORDER
from sfctp_gui.files.mapping.vocabulary import dimension_named
from sfctp_gui.files.mapping.words import says
from sfctp_gui.files.measures.product_lines import Lines
from sfctp_gui.inputs.faults import is_date
from sfctp_gui.inputs.order_sheet import SHARED, OrderSheet, SheetLine
from sfctp_gui.inputs.rows import DemandRow
from sfctp_gui.text.numbers import is_number


def order_columns(book: Book, table: MappedTable) -> tuple[Field | None, Field | None]:
    """The columns of the order's number and of its line; None for one that is lacking."""
    fields = [each for each in table.fields_for(ORDER) if not says(r"\b(date|type|datum|status)\b", each.label)]
    fields = [each for each in fields if not all(map(is_date, each.distinct_texts(book)[:20]))]
    item = next((each for each in fields if names_line(each.label)), None)
    return next((each for each in fields if each is not item and not dimension_named(each.label)), None), item


def keep_order_sheet(draft: Draft, lines: Lines, rows: dict[int, DemandRow]) -> dict[int, DemandRow]:
    """Store the sheet, and return the rows with their rows on it. Lists that run across are not stored."""
    table, (order, item) = lines.table, order_columns(draft.book, lines.table)
    if (
        not (amounts := lines.amount_field)
        or amounts.picks is not None
        or not amounts.heading
        or not lines.product_field
    ):
        return rows
    sheet, columns = draft.book[table.extent.sheet], table.extent.columns
    saved, top = sheet.as_saved or sheet, amounts.heading.row
    given = {table.first("name"): "destination", lines.product_field: "product", amounts: "demand"}
    given |= {order: "order", item: "item"}
    given |= {each: SHARED for each in table.fields if each not in given and _is_shared(lines, each, rows)}
    fields = {each.heading.column: each for each in reversed(table.fields) if each.heading}
    uses = tuple(given.get(fields[at], "") if at in fields else "" for at in columns)
    figures = {
        at: draft.numbers(fields[at]) for at, use in zip(columns, uses, strict=True) if use in ("demand", SHARED)
    }
    kept, tied = [], {}
    for entry, row in rows.items():
        number = amounts.place_of(entry).row
        cells = (_figure(figures[at][entry]) if at in figures else _as_shown(saved, number, at) for at in columns)
        tied[entry] = row._replace(line=str(number + 1))
        kept.append(SheetLine(tied[entry].line, *row[:3], tuple(cells)))
    labels = {at: each.label for at, each in fields.items() if saved.cell(top, at) == sheet.cell(top, at)}
    headings = tuple(labels.get(at, saved.text(top, at)) for at in columns)
    draft.put_values(order_sheet=OrderSheet(sheet.name, headings, uses, tuple(kept)))
    return tied


def _figure(text: str) -> Value:
    return (float(text) if "." in text else int(text)) if is_number(text) else text or None


def _as_shown(sheet: Sheet, row: int, column: int) -> Value:
    """With the zeros that its format puts before a number."""
    value, digits = sheet.cell(row, column), sheet.look(row, column).digits
    return sheet.text(row, column).zfill(digits) if digits and isinstance(value, int | float) else value


def _is_shared(lines: Lines, field: Field, rows: dict[int, DemandRow]) -> bool:
    """Whether it is for the whole line, as its weight and its value are, and so is split when the line is."""
    values = field.values(lines.draft.book)
    figures = {at: each for at in rows if (each := number_in(values[at])) and is_number(rows[at].demand)}
    if field.role not in ("", "skip", "quantity", LINE_LOAD) or not figures or is_for_one_unit(field.label):
        return False
    by_product: dict[str, list[tuple[float, float]]] = {}
    for at, figure in figures.items():
        by_product.setdefault(rows[at].product, []).append((float(rows[at].demand), figure))
    spans = [(min(own), max(own)) for own in by_product.values() if min(own)[0] < max(own)[0]]
    if spans and all(small[1] == large[1] for small, large in spans):
        return False
    is_in_step = all(
        abs(small[1] * large[0] - large[1] * small[0]) <= 0.02 * abs(large[1] * small[0]) for small, large in spans
    )
    return (
        field.role == LINE_LOAD
        or says(r"\b(value|amount|total|\w*wert)\b", field.label)
        or (bool(spans) and is_in_step)
    )
