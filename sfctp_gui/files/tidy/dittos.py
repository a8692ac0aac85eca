"""Write out what a list leaves to the row above, before any row is left out."""

from collections.abc import Iterable
from dataclasses import replace

from sfctp_gui.files.mapping.cell_marks import is_ditto, is_total
from sfctp_gui.files.mapping.cells import Book
from sfctp_gui.files.mapping.contents import role_by_contents
from sfctp_gui.files.mapping.doubts import DOUBTS
from sfctp_gui.files.mapping.inquiry import Inquiry
from sfctp_gui.files.mapping.model import CARD, ENDS, PRICE_LISTS, SITE_LISTS, Field, MappedTable
from sfctp_gui.files.mapping.role_names import EXTRA_ROLES, PRODUCT, SCOPE_ROLES, TITLED_LISTS, USED_ROLES
from sfctp_gui.files.mapping.vocabulary import dimension_named, is_status, names_order, speaks_of_money
from sfctp_gui.inputs.tables import name_key


def fill_dittos(book: Book, table: MappedTable, inquiry: Inquiry) -> MappedTable:
    """Repeat the value above for ditto marks, and for empty cells within a group. A doubtful one is asked about."""
    if table.role not in USED_ROLES or table.is_matrix or table.role in ("settings", *TITLED_LISTS):
        return table
    if table.role in PRICE_LISTS and not table.is_own:
        table = table.with_fields([_for_its_group(book, table, each, inquiry) for each in table.fields])
    return table.with_fields([_filled(book, table, each, inquiry) for each in table.fields])


def _repeating(book: Book, field: Field, entries: Iterable[int]) -> Field:
    values = list(field.values(book))
    for at in entries:
        values[at] = values[at - 1] if at else values[at]
    return replace(field, given=tuple(values))


def _filled(book: Book, table: MappedTable, field: Field, inquiry: Inquiry) -> Field:
    values = field.values(book)
    distinct = book.distinct(values)
    marks = {value for value in distinct if isinstance(value, str) and not table.is_own and is_ditto(value)}
    repeats = {*marks, *({None} & distinct if _is_grouped(book, table, field, inquiry) else ())}
    entries = [at for at, value in enumerate(values) if at and value in repeats] if repeats else []
    if entries and field.role == "destination" and (sources := table.first("source")):
        names = sources.texts(book)
        entries = [at for at in entries if not is_total(names[at])]
    if entries and field.role and values[entries[0] - 1] is not None:
        what = "a ditto mark" if marks else f"an empty {field.role}"
        inquiry.note(f"{field.place_of(entries[0])}: {what} was read as the one above.")
    return _repeating(book, field, entries) if entries else field


def _is_grouped(book: Book, table: MappedTable, field: Field, inquiry: Inquiry) -> bool:
    """Whether an empty cell repeats the one above."""
    if table.role in (CARD, "zones"):
        return _stands_for_a_group(book, table, field, inquiry)
    is_pointed_name = field.role == "name" and bool(table.repeats) and table.is_pointed
    return field.role in ENDS or is_pointed_name or (table.role in SITE_LISTS and _heads_a_group(table, field, inquiry))


def _heads_a_group(table: MappedTable, field: Field, inquiry: Inquiry) -> bool:
    """An order line with no product is for something else, such as a fee, and not for the product above."""
    kind, is_chosen = dimension_named(field.label), f"where:{name_key(field.label)}" in inquiry.answers
    return bool(kind) and (
        kind != PRODUCT or is_chosen or not any(names_order(each.label) for each in table.fields_for(""))
    )


def _stands_for_a_group(book: Book, table: MappedTable, field: Field, inquiry: Inquiry) -> bool:
    """On a card, an empty source or place may repeat the one above, or may mean any."""
    is_scope = field.role in ("source", "offer", "country", *SCOPE_ROLES) and not field.role.endswith("-to")
    if table.is_own or not is_scope or not (blanks := _blanks(book, field)) or 0 in blanks:
        return False
    # Where rows would otherwise be for the same lanes and loads, it can only repeat.
    keys = table.fields_for("source", "offer", "country", "from", "to", "slab", "quantity", *SCOPE_ROLES)
    rows = list(zip(*(each.values(book) for each in keys), strict=True))
    if len({rows[at] for at in blanks}) < len(blanks):
        return True
    if field.role == "offer" or (field.role != "source" and len(keys) == 1):
        return False
    at = min(blanks)
    text = f'{field.place_of(at)}: "{field.label}" is empty here. Does the value above hold for the rows under it?'
    options = DOUBTS["blanks"].answers | {"empty": "No, these rows are for any"}
    return inquiry.ask(f"blanks:{name_key(field.label)}", text, field.cells.keeping(sorted(blanks)), options) == "above"


def _blanks(book: Book, field: Field) -> set[int]:
    values = field.values(book)
    return {at for at, value in enumerate(values) if value is None} if None in values else set()


def _for_its_group(book: Book, table: MappedTable, field: Field, inquiry: Inquiry) -> Field:
    """A value that stands only where a group of rows begins may hold for the whole group."""
    is_term = field.role in (*EXTRA_ROLES, "offer", "basis", "currency", "status", "valid-from", "valid-to", "distance")
    is_term &= table.role != CARD or field.role not in ("offer", "distance")
    is_open = not field.role and (
        speaks_of_money(field.label) or is_status(field.label) or "%" in field.label or dimension_named(field.label)
    )
    if not (is_term or is_open) or not (blanks := _blanks(book, field)) or len(blanks) == table.length:
        return field
    others = table.fields_for("source", "destination", "offer")
    groups = [own for each in others if each is not field and (own := _blanks(book, each)) and own <= blanks]
    is_unit = role_by_contents(book, field) in ("basis", "currency") and len(set(field.values(book))) > 2
    if not groups and not (is_unit and 0 not in blanks):
        return field
    entries = sorted(set().union(*groups) or blanks)
    text = (
        f'{field.place_of(entries[0])}: "{field.label}" is empty here. Does the value above hold for the rows under it?'
    )
    answer = inquiry.ask(f"blanks:{name_key(field.label)}", text, field.cells.keeping(entries))
    return field if answer == "empty" else _repeating(book, field, entries)
