"""Weigh past shipments that only count units: by a weight on each line, or in a list of products."""

from dataclasses import replace
from decimal import Decimal

from sfctp_gui.files.draft import Draft
from sfctp_gui.files.keys.history_names import plain_key
from sfctp_gui.files.mapping.contents import times
from sfctp_gui.files.mapping.measure import Measure, read_measure
from sfctp_gui.files.mapping.model import Field, MappedTable
from sfctp_gui.files.mapping.role_names import PRODUCT, SIZE
from sfctp_gui.text.numbers import is_number


def with_weights(draft: Draft, table: MappedTable, counts: Field) -> MappedTable | None:
    """The table with its counts turned into weights, or None. A product with no weight gives a bad load."""
    book, products = draft.book, table.first(PRODUCT)
    lists = [each for each in draft.mapping.tables_for("products") if {"name", SIZE} <= each.roles]
    if field := table.first(SIZE):
        sizes = draft.numbers(field)
    elif products and lists:
        field, names = lists[0].fields_for(SIZE)[0], lists[0].fields_for("name")[0].texts(book)
        known = dict(zip(map(plain_key, names), draft.numbers(field), strict=True))
        own = {name: known.get(plain_key(name)) or f"{name} with no weight" for name in products.distinct_texts(book)}
        sizes = list(map(own.__getitem__, products.texts(book)))
    else:
        return None
    pairs = list(zip(draft.numbers(counts), sizes, strict=True))
    loads = {pair: _product(*pair) for pair in set(pairs)}
    draft.inquiry.note(f'{counts.place}: each load is "{counts.title}" times "{field.title}".')
    unit = field.measure.unit or read_measure(field.label).unit
    weighed = replace(counts, measure=Measure(unit=unit), chosen_measure="").giving(map(loads.__getitem__, pairs))
    return table.swapping({counts: weighed}).with_roles(dict.fromkeys(table.fields_for("basis"), ""))


def _product(count: str, size: str) -> float | str:
    if not (is_number(count) and is_number(size)):
        return size if is_number(count) else count
    return float(times(count, Decimal(size)))
