"""Take totals out of a list of sites. A total must equal its rows, and one that no word names is asked about."""

import math
from collections.abc import Iterator
from decimal import Decimal
from functools import cached_property
from itertools import product

from sfctp_gui.files.keys.cell_values import DECIMAL_MARKS, number_with_mark
from sfctp_gui.files.mapping.cell_marks import is_total, may_be_total
from sfctp_gui.files.mapping.cells import Book, Cells
from sfctp_gui.files.mapping.contents import number_in
from sfctp_gui.files.mapping.inquiry import Inquiry
from sfctp_gui.files.mapping.model import LANE_PRICES, PRICE_TABLES, SITE_ROLES, Field, MappedTable, Mapping
from sfctp_gui.files.mapping.role_names import PLACE_ROLES, SKIP
from sfctp_gui.files.mapping.words import words
from sfctp_gui.inputs.tables import Tables, name_key
from sfctp_gui.text.numbers import quantity_text

# Among fewer sites, round amounts often add up by chance: 50, 50 and 100.
TOO_MANY_FOR_CHANCE = 4


def without_totals(book: Book, mapping: Mapping, inquiry: Inquiry, into: Tables, table: MappedTable) -> MappedTable:
    """The list without them. Each row that goes is noted or asked about."""
    names, amounts = table.first("name"), table.first(SITE_ROLES.get(table.role, "supply"))
    if not names or not amounts or not table.length:
        return table
    rows = _Rows(book, mapping, table, names, amounts)
    if totals := {at for at in rows.labels if rows.is_total(at, inquiry)}:
        return table.without(totals)
    is_plain = table.is_own or table.repeats == "same" or table.length < 3
    return table if is_plain else table.without(rows.unnamed_total(inquiry, into))


class _Rows:
    def __init__(self, book: Book, mapping: Mapping, table: MappedTable, names: Field, amounts: Field) -> None:
        self._book, self._mapping, self._table, self._fields = book, mapping, table, (names, amounts)
        self._names = names.texts(book)
        # The rows that some cell calls a total, and a last one with no name.
        self.labels = {table.length - 1: ""} if not self._names[-1] else {}
        for field in table.fields[::-1] if not table.is_own else [names]:
            if found := {
                each for each in book.distinct(field.values(book)) if isinstance(each, str) and may_be_total(each)
            }:
                self.labels |= {at: text for at, text in enumerate(field.texts(book)) if text in found}
        values, marks = amounts.values(book), DECIMAL_MARKS if self.labels else DECIMAL_MARKS[:1]
        self._readings = [[number_with_mark(value, mark) for value in values] for mark in marks]

    def _sums(self, at: int) -> Iterator[tuple[float, float]]:
        """Its amount, and each sum that it may be: of the rows before it or after it, all or only its group's."""
        before = max((each for each in self.labels if each < at), default=-1)
        after = min((each for each in self.labels if each > at), default=len(self._names))
        for numbers in self._readings:
            yield numbers[at], sum(numbers[before + 1 : at])
            yield numbers[at], sum(numbers[at + 1 : after])
        hidden = self._book[self._fields[1].cells.sheet].hidden_rows
        lines = [each for each in range(len(self._names)) if each not in self.labels]
        shown = [each for each in lines if not hidden or self._fields[1].place_of(each).row not in hidden]
        for numbers, rows in product(self._readings, (lines, shown, [each for each in lines if each < at])):
            yield numbers[at], sum(map(numbers.__getitem__, rows))

    def is_total(self, at: int, inquiry: Inquiry) -> bool:
        """For one of `labels`. A total that differs from its rows is asked about, and each is noted."""
        table, label, (names, amounts) = self._table, self.labels[at], self._fields
        has_number = number_in(amounts.values(self._book)[at]) is not None
        if table.repeats == "same" and not table.is_pointed:
            is_sum = at == table.length - 1 and (not self._names[at] or is_total(self._names[at]))
        else:
            adds_up = has_number and len(self._names) > 1 and any(_agree(*pair) for pair in self._sums(at))
            is_sum = self._seems_a_total(at, has_number, adds_up)
            if is_sum and has_number and not adds_up and words(label) != "average":
                is_sum = self._ask_if_total(at, inquiry)
        if is_sum:
            inquiry.note(
                f"{names.place_of(at)}: skipped as a totals row."
                if len(self.labels) < 3
                else f"{table}: its totals rows were skipped."
            )
        return is_sum

    def _seems_a_total(self, at: int, has_number: bool, adds_up: bool) -> bool:
        label, is_own = self.labels[at], self._table.is_own
        has_prices = name_key(label) in self._priced
        if is_total(label):
            # A site really called Total has prices, and a number that is not the sum.
            return not has_prices or ((adds_up or not has_number) and not is_own)
        is_among_priced_sites = label and label == self._names[at] and self._priced_sites and not is_own
        return not has_prices and bool(adds_up or is_among_priced_sites)

    def _ask_if_total(self, at: int, inquiry: Inquiry) -> bool:
        place, label = self._fields[1].place_of(at), self.labels[at]
        stated, rows = (quantity_text(Decimal(f"{each:.12g}")) for each in next(self._sums(at)))
        text = f'{place}: "{label}" says {stated}, but the rows above it add up to {rows}. Are they right?'
        options = {SKIP: "Yes, leave the total out", "use": "It is no total, but a site or a line"}
        return inquiry.ask(f"total-row:{name_key(label)}", text, Cells.at(place), options) != "use"

    @cached_property
    def _priced(self) -> set[str]:
        return self._mapping.names(self._book, *PRICE_TABLES)

    @cached_property
    def _priced_sites(self) -> bool:
        return not self._priced.isdisjoint(map(name_key, self._names))

    def unnamed_total(self, inquiry: Inquiry, into: Tables) -> set[int]:
        """A first or last site whose amount is the sum of the others."""
        numbers, table = self._readings[0], self._table
        # A total that was typed in may be rounded.
        slack = 0.01 if table.is_resized else 1e-9
        ends = (
            at
            for at in (len(numbers) - 1, 0)
            if numbers[at] > 0 and abs(sum(numbers) - 2 * numbers[at]) <= slack * numbers[at]
        )
        if (at := next((at for at in ends if self._is_in_doubt(at, into)), None)) is None:
            return set()
        place, name, amount = self._fields[1].place_of(at), self._names[at], self._fields[1].texts(self._book)[at]
        text = f'{place}: the {amount} of "{name}" is the sum of the other {table.role}. Is it a total?'
        if inquiry.ask(f"total-row:{name_key(name)}", text, Cells.at(place)) == "use":
            return set()
        self._mapping.strangers.add(name_key(name))
        return {at}

    def _is_in_doubt(self, at: int, into: Tables) -> bool:
        table, key = self._table, name_key(self._names[at])
        places = [each.values(self._book) for each in table.fields_for(*PLACE_ROLES)]
        is_known = (
            key in into.positions(table.role.capitalize()) or sum(name_key(each) == key for each in self._names) > 1
        )
        if not key or is_known or any(values[at] for values in places):
            return False
        priced, is_long = self._mapping.names(self._book, *LANE_PRICES), table.length >= TOO_MANY_FOR_CHANCE
        if table.is_pointed and (table.is_resized or (is_long and at)):
            # A pointed matrix grows with its list, so a total seems to have prices.
            return True
        return key not in priced and bool(priced or is_long or any(map(any, places)))


def _agree(stated: float, rows: float) -> bool:
    """A total may be shown in whole numbers."""
    return math.isclose(stated, rows, rel_tol=1e-9, abs_tol=0.5 if stated % 1 == 0 and rows % 1 else 0.005)
