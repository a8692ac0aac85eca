"""Take out of a list of past shipments the rows that are none: totals, and rows that lead nowhere."""

import math
from itertools import compress

from sfctp_gui.files.formats.sheet import Value, as_text
from sfctp_gui.files.keys.cell_values import DECIMAL_MARKS, number_with_mark
from sfctp_gui.files.mapping.cell_marks import is_ditto, is_total
from sfctp_gui.files.mapping.cells import Book, Cells
from sfctp_gui.files.mapping.dates import read_date
from sfctp_gui.files.mapping.inquiry import Inquiry
from sfctp_gui.files.mapping.model import Field, MappedTable
from sfctp_gui.files.mapping.role_names import ADDRESS_ROLES, OF_SOURCE, SKIP
from sfctp_gui.files.mapping.words import says
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.text.numbers import count_text

_HEAD = ("shipment", "date", "source", "destination", *ADDRESS_ROLES, *(OF_SOURCE + each for each in ADDRESS_ROLES))
_TOTAL = r"\b((sub ?)?totals?|\w*summe|sum|gesamt\w*|\w*ergebnis|result)\b"


def ends_of(table: MappedTable) -> list[Field]:
    """The columns that can say where a shipment went."""
    return table.fields_for("destination", "town", "postcode", "latitude", "coordinates", "zone", "state", "country")


def with_shipments_only(book: Book, inquiry: Inquiry, table: MappedTable) -> MappedTable:
    """Without totals, and without rows that have no destination, which are reported as left out."""
    table = table.without(_totals(book, table, inquiry))
    table = _with_heads(book, table, inquiry)
    if lost := _blank_in(book, ends_of(table)):
        place = ends_of(table)[0].place_of(lost[0])
        verb = "name" if lost[1:] else "names"
        text = f"{table.extent.sheet}: {count_text(len(lost), 'row')}, from {place} on, {verb} no destination."
        inquiry.leave_out(f"{text} The plan is without {'them' if lost[1:] else 'it'}.", table)
    return table.without(set(lost))


def _blank_in(book: Book, fields: list[Field]) -> list[int]:
    """The entries that are empty in all of these."""
    columns = [each.values(book) for each in fields]
    if not all(None in book.distinct(each) for each in columns):
        return []
    return [at for at, cells in enumerate(zip(*columns, strict=True)) if cells.count(None) == len(cells)]


def _totals(book: Book, table: MappedTable, inquiry: Inquiry) -> set[int]:
    """The rows that are called totals, and a last one that has only the sum of the others."""
    loads, labels, last = table.fields_for("load")[0], _labels_of_totals(book, table), table.length - 1
    is_bare = all(each.values(book)[last] is None for each in table.fields_for(*_HEAD))
    if not labels and not is_bare:
        return set()
    readings = [
        [0 if at in labels else number_with_mark(value, mark) for at, value in enumerate(loads.values(book))]
        for mark in DECIMAL_MARKS
    ]
    if is_bare and last not in labels and any(_agree(each[last], sum(each[:last])) for each in readings):
        labels[last] = ""
    elif len(labels) == 1:
        ((at, label),) = labels.items()
        _check_total(book, inquiry, loads, at, label, list(map(sum, readings)))
    if labels:
        inquiry.note(f"{table.extent.sheet}: {count_text(len(labels), 'row')} of totals skipped.")
    return set(labels)


def _labels_of_totals(book: Book, table: MappedTable) -> dict[int, str]:
    """By their entries. A customer may be called Total, but its shipments have dates."""
    values = (table.first("date", "shipment") or ends_of(table)[0]).values(book)
    odd = set(filter(_is_no_date, book.distinct(values)))
    undated = compress(range(table.length), map(odd.__contains__, values)) if odd else ()
    columns = [each.values(book) for each in table.fields]
    return {at: label for at in undated if (label := _label_of([each[at] for each in columns]))}


def _is_no_date(value: Value) -> bool:
    return value is None or (isinstance(value, str) and not value[-1].isdigit() and not read_date(as_text(value)))


def _check_total(book: Book, inquiry: Inquiry, loads: Field, at: int, label: str, sums: list[float]) -> None:
    """A list's only total must equal its rows, which have one of the `sums` for each decimal mark."""
    stated = [number_with_mark(loads.values(book)[at], mark) for mark in DECIMAL_MARKS]
    if is_total(label) and says(_TOTAL, label) and stated[0] and not any(map(_agree, stated, sums)):
        place = loads.place_of(at)
        text = f'{place}: "{label}" says {stated[0]:,.12g}, but the rows add up to {sums[0]:,.12g}. Are they right?'
        inquiry.ask(f"total-row:{name_key(label)}", text, Cells.at(place), {SKIP: "Yes, leave the total out"})


def _label_of(cells: list[Value]) -> str:
    return next((each for each in cells if isinstance(each, str) and (is_total(each) or says(_TOTAL, each))), "")


def _agree(stated: float, rows: float) -> bool:
    return math.isclose(stated, rows, rel_tol=1e-6, abs_tol=0.5)


def _with_heads(book: Book, table: MappedTable, inquiry: Inquiry) -> MappedTable:
    """A report may give a shipment's number, date and ends on its first line alone."""
    further, changes = _further_lines(book, table, inquiry), {}
    for field in table.fields_for(*_HEAD):
        marks = set() if field.role == "shipment" else set(filter(_is_ditto_mark, book.distinct(field.values(book))))
        if marks or further:
            values = list(field.values(book))
            for at in range(1, len(values)):
                if values[at] in marks or (values[at] is None and at in further):
                    values[at] = values[at - 1]
            changes[field] = field.giving(values)
    return table.swapping(changes)


def _is_ditto_mark(value: Value) -> bool:
    # In capitals, DO is a code.
    return isinstance(value, str) and len(value) < 14 and is_ditto(value) and value != "DO"


def _further_lines(book: Book, table: MappedTable, inquiry: Inquiry) -> set[int]:
    """The entries with no destination that go with the one above: by their number, or as the planner says."""
    blanks, numbers = [at for at in _blank_in(book, ends_of(table)) if at], table.first("shipment")
    own = numbers.values(book) if numbers and blanks else ()
    entries = {at for at in blanks if own and own[at] is not None and own[at] == own[at - 1]}
    others = [at for at in blanks if at not in entries]
    return entries.union(others) if others and _ask_if_as_above(book, table, inquiry, others) else entries


def _ask_if_as_above(book: Book, table: MappedTable, inquiry: Inquiry, blanks: list[int]) -> bool:
    """A few rows with a number or a date of their own just lack their destination, and need no question."""
    field, keys = ends_of(table)[0], [each.values(book) for each in table.fields_for("shipment", "date")]
    if any(each[at] is not None for each in keys for at in blanks) and 5 * len(blanks) <= table.length:
        return False
    text = f'{field.place_of(blanks[0])}: "{field.title}" is empty here. Does the value above hold for such rows?'
    return inquiry.ask(f"blanks:{name_key(field.title)}", text, field.cells.keeping(blanks)) != "empty"
