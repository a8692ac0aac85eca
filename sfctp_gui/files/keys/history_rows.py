"""Take out of a list of past shipments the rows that are none: totals, and rows that lead nowhere."""

import math
from itertools import compress

from sfctp_gui.files.formats.sheet import Value, as_text
from sfctp_gui.files.mapping.cell_marks import is_ditto, is_total
from sfctp_gui.files.mapping.cells import Book, Cells
from sfctp_gui.files.mapping.contents import number_in
from sfctp_gui.files.mapping.dates import read_date
from sfctp_gui.files.mapping.inquiry import Inquiry
from sfctp_gui.files.mapping.model import Field, MappedTable
from sfctp_gui.files.mapping.role_names import ADDRESS_ROLES, OF_SOURCE, SKIP
from sfctp_gui.files.mapping.words import says
from sfctp_gui.files.number_reader import parse
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.text.numbers import count_text

_HEAD = ("shipment", "date", "source", "destination", *ADDRESS_ROLES, *(OF_SOURCE + each for each in ADDRESS_ROLES))
_TOTAL = r"\b((sub ?)?totals?|\w*summe|sum|gesamt\w*|\w*ergebnis|result)\b"


def ends_of(table: MappedTable) -> list[Field]:
    """The columns that can say where a shipment went."""
    return table.fields_for("destination", "town", "postcode", "latitude", "coordinates", "zone", "state", "country")


def with_shipments_only(book: Book, inquiry: Inquiry, table: MappedTable) -> MappedTable:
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
    """A customer may be called Total, but its shipments have dates. The last total must equal the rows."""
    loads, dates = table.fields_for("load")[0], table.first("date", "shipment") or ends_of(table)[0]
    values = dates.values(book)
    odd = {each for each in book.distinct(values) if each is None or (isinstance(each, str) and not each[-1].isdigit())}
    odd = {each for each in odd if each is None or not read_date(as_text(each))}
    undated = compress(range(table.length), map(odd.__contains__, values)) if odd else ()
    columns = [each.values(book) for each in table.fields]
    labels = {at: label for at in undated if (label := _label_of([each[at] for each in columns]))}
    last = table.length - 1
    is_bare = all(each.values(book)[last] is None for each in table.fields_for(*_HEAD))
    if not labels and not is_bare:
        return set()
    sums = [
        [_number(value, mark) * (at not in labels) for at, value in enumerate(loads.values(book))] for mark in (0, 1)
    ]
    if is_bare and last not in labels and any(_agree(each[last], sum(each[:last])) for each in sums):
        labels[last] = ""
    elif len(labels) == 1 and is_total(label := labels[at := min(labels)]) and says(_TOTAL, label):
        stated = [_number(loads.values(book)[at], mark) for mark in (0, 1)]
        if stated[0] and not any(map(_agree, stated, map(sum, sums))):
            place = loads.place_of(at)
            figures = f"says {stated[0]:,.12g}, but the rows add up to {sum(sums[0]):,.12g}"
            text = f'{place}: "{label}" {figures}. Are they right?'
            options = {SKIP: "Yes, leave the total out"}
            inquiry.ask(f"total-row:{name_key(label)}", text, Cells.at(place), options)
    if labels:
        inquiry.note(f"{table.extent.sheet}: {count_text(len(labels), 'row')} of totals skipped.")
    return set(labels)


def _label_of(cells: list[Value]) -> str:
    return next((each for each in cells if isinstance(each, str) and (is_total(each) or says(_TOTAL, each))), "")


def _number(value: Value, mark: int) -> float:
    """Which mark the decimals have is not yet known."""
    written = parse(value) if isinstance(value, str) else None
    return float(written[mark] or written[1 - mark]) if written else number_in(value) or 0


def _agree(stated: float, rows: float) -> bool:
    return math.isclose(stated, rows, rel_tol=1e-6, abs_tol=0.5)


def _with_heads(book: Book, table: MappedTable, inquiry: Inquiry) -> MappedTable:
    """A report may give a shipment's number, date and ends on its first line alone."""
    heads, numbers = table.fields_for(*_HEAD), table.first("shipment")
    blanks = [at for at in _blank_in(book, ends_of(table)) if at]
    own = numbers.values(book) if numbers and blanks else ()
    entries = {at for at in blanks if own and own[at] is not None and own[at] == own[at - 1]}
    if others := [at for at in blanks if at not in entries]:
        field, keys = ends_of(table)[0], [each.values(book) for each in table.fields_for("shipment", "date")]
        if all(each[at] is None for each in keys for at in others) or 5 * len(others) > table.length:
            text = (
                f'{field.place_of(others[0])}: "{field.title}" is empty here. Does the value above hold for such rows?'
            )
            if inquiry.ask(f"blanks:{name_key(field.title)}", text, field.cells.keeping(others)) != "empty":
                entries.update(others)
    changes = {}
    for field in heads:
        texts = book.distinct(field.values(book)) if field.role != "shipment" else ()
        marks = {each for each in texts if isinstance(each, str) and len(each) < 14 and is_ditto(each) and each != "DO"}
        if marks or entries:
            values = list(field.values(book))
            for at in range(1, len(values)):
                if values[at] in marks or (values[at] is None and at in entries):
                    values[at] = values[at - 1]
            changes[field] = field.giving(values)
    return table.swapping(changes)
