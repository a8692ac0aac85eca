"""Read the notes beside a carrier's prices that leave no doubt: what the figures mean, and the limits."""

import re
from dataclasses import replace

from sfctp_gui.files.account.leftovers import ALL_NOTES, Note
from sfctp_gui.files.mapping.cells import Book
from sfctp_gui.files.mapping.contents import number_in
from sfctp_gui.files.mapping.headings import money_measure
from sfctp_gui.files.mapping.inquiry import Inquiry
from sfctp_gui.files.mapping.limit_talk import Names, figures_in, limit_in, sentences
from sfctp_gui.files.mapping.measure import TRUCKS, Measure, ratio, read_measure
from sfctp_gui.files.mapping.model import CARD, PRICE_LISTS, Field, MappedTable, Mapping, StatedLimits
from sfctp_gui.files.mapping.price_talk import amounts_in, may_change_prices, percentages_in
from sfctp_gui.files.mapping.role_names import EXTRA_ROLES
from sfctp_gui.files.mapping.vocabulary import FUEL, states_rule
from sfctp_gui.files.mapping.words import all_words, says
from sfctp_gui.inputs.table_names import SIDES, site_noun
from sfctp_gui.inputs.tables import Tables
from sfctp_gui.text.shortening import shortened

_PAYLOAD = r"\b(payload|nutzlast|truck (size|capacity))\b"
_PLAIN_FUEL = re.compile(
    rf"(plus |zzgl |current |aktueller )?{FUEL}( (surcharge|floater|zuschlag))?( (currently|aktuell|of|is))? [\d ]+"
    r"( (on|on top of) (all )?(the )?(rates|prices|freight))?"
)


def read_card_notes(book: Book, mapping: Mapping, inquiry: Inquiry, into: Tables, notes: list[Note]) -> list[Note]:
    """Apply the notes that are wholly understood, and return the rest, with any that the planner has answered."""
    names, others = _site_names(book, mapping, into), []
    has_one_surcharge = {
        sheet: sum(
            bool(percentages_in(each.text)) and says(FUEL, each.text) for each in notes if each.cells.sheet == sheet
        )
        == 1
        for sheet in book
    }
    for note in notes:
        tables = [
            each for each in mapping.tables_for(*PRICE_LISTS) if each.extent.sheet == note.cells.sheet and each.length
        ]
        answer = inquiry.answers.get(note.key) or inquiry.answers.get(ALL_NOTES) or mapping.is_one_product or None
        if (
            note.is_comment
            or note.scales_total
            or len(tables) != 1
            or tables[0].is_own
            or answer not in (None, "limit")
            or not _Reader(book, mapping, inquiry, note, tables[0]).read(names, has_one_surcharge[note.cells.sheet])
        ):
            others.append(note)
    return others


def _site_names(book: Book, mapping: Mapping, into: Tables) -> Names:
    found = {}
    for side in SIDES:
        fields = mapping.fields_for([side.lower(), "depots"], "name")
        names = [*into.side_names(side), *(name for each in fields for name in each.distinct_texts(book))]
        found[site_noun(side)] = {all_words(name): name for name in names if name}
    return found


class _Reader:
    def __init__(self, book: Book, mapping: Mapping, inquiry: Inquiry, note: Note, table: MappedTable) -> None:
        self._book, self._mapping, self._inquiry, self._note = book, mapping, inquiry, note
        self._at, self._table, self._done = mapping.tables.index(table), table, list[str]()

    def read(self, names: Names, is_only_surcharge: bool) -> bool:
        """Whether each of its sentences was understood, or says nothing. Otherwise nothing is changed."""
        note, limits, is_used = self._note, [], False
        for text in sentences(note.text):
            if (limit := limit_in(text, names)) and (limit[0].measure != TRUCKS or self._has_trucks()):
                limits.append(limit)
            elif self._table.role == CARD and (
                self._payload(text) or self._basis(text) or (is_only_surcharge and self._fuel(text))
            ):
                is_used = True
            elif (
                amounts_in(text)
                or may_change_prices(text)
                or states_rule(text)
                or says(r"\b(not?|only|closed)\b", text)
            ):
                return False
        if limits or is_used:
            self._mapping.tables[self._at] = self._table
            self._mapping.limits += [StatedLimits(note.key, note.cells, note.text, limits, self._table)] * bool(limits)
            self._inquiry.notes += [f"{note.cells.place(0)}: {text}" for text in self._done]
        return bool(limits) or is_used

    def _has_trucks(self) -> bool:
        return "truck-charge" in self._table.roles or any(each.measure.per == TRUCKS for each in self._table.rates)

    def _add(self, role: str, figure: str, measure: Measure) -> None:
        field = Field(role, self._note.cells, shortened(self._note.text, 40), measure=measure)
        self._table = self._table.with_fields([*self._table.fields, field.giving([float(figure)] * self._table.length)])

    def _payload(self, text: str) -> bool:
        """It repeats the card's own column, or stands in for one."""
        if not says(_PAYLOAD, text) or len(figures := figures_in(text)) != 1 or not self._has_trucks():
            return False
        size, unit = figures[0][0], read_measure(f"({figures[0][1]})").unit
        if field := self._table.first("truck-size"):
            factor = float(ratio(unit, field.measure.unit) or 1)
            return max(number_in(each) or 0 for each in field.values(self._book)) == float(size) * factor
        if unit and "offer" not in self._table.roles:
            self._add("truck-size", size, Measure(unit=unit))
            self._done.append(f"each truck holds {size} {unit}.")
        return "truck-size" in self._table.roles

    def _basis(self, text: str) -> bool:
        """A line over the card says what its rates are for, where their own headings do not."""
        said, rates = money_measure(text), self._table.rates
        is_above = self._note.cells.rows[0] < self._table.extent.rows[0]
        is_plain = not (amounts_in(text) or may_change_prices(text, is_title=True) or states_rule(text))
        is_for_rates = not says(r"\b(tolls?|fees?|handling|extra|additional|waiting|storage)\b", text)
        is_open = all(not each.measure.basis and each.measure.currency in ("", said.currency) for each in rates)
        if (
            not (rates and said.basis and is_above and is_plain and is_for_rates and is_open)
            or "basis" in self._table.roles
        ):
            return False
        self._table = self._table.swapping(
            {each: replace(each, measure=said.completed_by(each.measure)) for each in rates}
        )
        self._done.append(f"the rates were read as {said.words(is_money=True)}.")
        return True

    def _fuel(self, text: str) -> bool:
        figures = percentages_in(text)
        is_plain = (
            len(figures) == 1 and _PLAIN_FUEL.fullmatch(all_words(text)) and not re.search(r"[-−] ?\d|[(\[]", text)
        )
        if not is_plain or self._table.roles & {*EXTRA_ROLES}:
            return False
        self._add("percent", figures[0], Measure())
        return True
