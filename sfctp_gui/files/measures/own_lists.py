"""Read our own lists of products, of what goes by product, of periods and stock, and of limits."""

from sfctp_gui.files.draft import Draft
from sfctp_gui.files.formats.sheet import as_text
from sfctp_gui.files.mapping.cell_marks import choice_meant, is_total
from sfctp_gui.files.mapping.model import Field, MappedTable
from sfctp_gui.files.mapping.role_names import PRODUCT, TITLED_LISTS, role_of
from sfctp_gui.files.measures.history import days_of
from sfctp_gui.files.slab_reader import means_no_limit
from sfctp_gui.inputs.columns import Column
from sfctp_gui.inputs.faults import is_date
from sfctp_gui.inputs.limits import distinct
from sfctp_gui.inputs.rows import ProductRow
from sfctp_gui.inputs.table_names import (
    COLUMNS,
    HISTORY,
    LISTS_BY_PRODUCT,
    LISTS_OF_SITES,
    LISTS_OF_STOCK,
    PRODUCTS,
    column_at,
)
from sfctp_gui.inputs.tables import name_key, texts_of
from sfctp_gui.text.numbers import NO_LIMIT, is_number


def read_own_lists(draft: Draft) -> None:
    """Replace each of the `TITLED_LISTS` that the file has in our layout."""
    for role, name in TITLED_LISTS.items():
        parts = [each for each in draft.mapping.tables_for(role) if each.is_own]
        if parts:
            draft.tables = draft.tables.with_grid(name, ())
        for table in (_without_total(draft, each, name) for each in parts):
            fields = [draft.only(table, role_of(column)) for column in COLUMNS[name]]
            if table.length and not any(fields):
                draft.lacks(table, role_of(COLUMNS[name][0]))
                continue
            columns = [_cells(draft, table, *each) for each in zip(fields, COLUMNS[name], strict=True)]
            draft.add_rows(name, zip(*columns, strict=True), ((fields, at) for at in range(table.length)))
    if draft.is_own and not draft.mapping.tables_for("products"):
        _list_products(draft)


def _without_total(draft: Draft, table: MappedTable, name: str) -> MappedTable:
    """Drop a last row headed Total, on a list of products or one whose rows begin with a site."""
    first = table.first(role_of(COLUMNS[name][0]))
    if name not in (PRODUCTS, *LISTS_BY_PRODUCT, *LISTS_OF_STOCK, HISTORY) or not (first and table.length):
        return table
    place = first.place_of(last := table.length - 1)
    text = draft.book[place.sheet].text(*place[1:])
    if not is_total(text) or _is_a_name(draft, name_key(text), name):
        return table
    draft.inquiry.note(f'{place}: the row "{text}" was skipped, as a total.')
    return table.without({last})


def _is_a_name(draft: Draft, key: str, list_name: str) -> bool:
    """Whether a site is really called that; or, on the list of products, a product that another list names."""
    if list_name == PRODUCTS:
        return any(key in table.keys(draft.book, PRODUCT) for table in draft.mapping.tables)
    return any(key in draft.tables.positions(each) for each in LISTS_OF_SITES)


def _cells(draft: Draft, table: MappedTable, field: Field | None, column: Column) -> list[str]:
    if field is None:
        return [""] * table.length
    if column.choices:
        return [choice_meant(column.choices, text) for text in field.texts(draft.book)]
    if field.role == "date":
        # What has a time, or is no date, stays as it was written.
        days = {value: day for value, day in days_of(draft, [field]).items() if not is_date(as_text(value))}
        return [days.get(value) or as_text(value) for value in field.values(draft.book)]
    if not column.is_number:
        return field.texts(draft.book)
    if column.kind == "limit":
        return _figures_or_shares(draft, field)
    texts = draft.numbers(field)
    return ["" if means_no_limit(text) else text for text in texts] if column.default == NO_LIMIT else texts


def _figures_or_shares(draft: Draft, field: Field) -> list[str]:
    """Excel stores a typed 60% as 0.6."""
    sheet = draft.book[field.cells.sheet]
    shown = [sheet.shown(*field.place_of(at)[1:]).endswith("%") for at in range(field.cells.size)]
    values = field.values(draft.book)
    bare = [
        each.removesuffix("%").strip() or None if isinstance(each, str) else each and each * (100 if is_share else 1)
        for each, is_share in zip(values, shown, strict=True)
    ]
    texts = draft.numbers(field, [float(f"{each:.14g}") if isinstance(each, float) else each for each in bare])
    return [text + "%" * (is_share and is_number(text)) for text, is_share in zip(texts, shown, strict=True)]


def _list_products(draft: Draft) -> None:
    """With no list of its own, a file's products are those that its other lists name."""
    tables = draft.tables
    named = [name for table in LISTS_BY_PRODUCT for name in texts_of(tables.grid(table), column_at(table, "product"))]
    new = [ProductRow(name) for name in distinct(named) if name_key(name) not in tables.positions(PRODUCTS)]
    draft.put_values(products=(*tables.products, *new))
