"""Offer a note's amount or percentage as an addition to the prices, and apply it."""

from collections.abc import Callable
from functools import partial

from sfctp_gui.files.account.leftovers import Note
from sfctp_gui.files.keys.depots import lists_only_distances
from sfctp_gui.files.mapping.cells import Book
from sfctp_gui.files.mapping.measure import SHIPMENT, TRUCKS, read_measure
from sfctp_gui.files.mapping.model import ENDS, Field, MappedTable
from sfctp_gui.files.mapping.price_talk import (
    amounts_in,
    percentages_in,
)
from sfctp_gui.files.mapping.vocabulary import is_surcharge
from sfctp_gui.files.mapping.words import says
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.text.shortening import shortened

LIMIT = r"\b(max|maximum|min|minimum|at (least|most)|limit\w*)\b"
# An answer's words, and what it does to a table.
Options = dict[str, tuple[str, Callable[[MappedTable], MappedTable]]]


def keys_in_notes(book: Book, field: Field) -> list[str]:
    """The field's entries as a note would name them: `zone 3` for the zone 3."""
    keys = map(name_key, field.texts(book))
    return [f"zone {key.removeprefix('zone ')}" if field.role == "zone" else key for key in keys]


class Addition:
    """A note's amount or percentage, as one more column of the prices that it speaks of."""

    def __init__(self, book: Book, note: Note, tables: list[MappedTable], sites: list[str]) -> None:
        self._book, self._note, self._tables, self._sites = book, note, tables, sites
        self._measure = read_measure(note.text)._replace(unit="", period="")

    def options(self) -> Options:
        """Empty unless the note has one figure, and no condition but the sites that it names."""
        text, tables = self._note.text, self._tables
        figures = percentages_in(text) or amounts_in(text)
        is_conditional = says(r"\b(except|unless|if|when|over|above|below|under|other than)\b", text)
        is_conditional |= not self._sites and says(r"\b(zones?|post ?codes?|zips?|plz|islands?|remote)\b", text)
        if len(figures) != 1 or len(self._sites) > 2 or is_conditional:
            return {}
        if self._sites and not any(any(self._entries(table)) for table in tables):
            return {}
        is_of_row = self._note.is_comment or any(map(self._beside, tables))
        scope = f" for {' and '.join(self._sites).title()}" if self._sites else " of that row or cell" * is_of_row
        offered = self._offered(figures[0]).items()
        return {role: (words + scope, partial(self._added, role, figures[0])) for role, words in offered}

    def _offered(self, amount: str) -> dict[str, str]:
        text, measure, are_lists = self._note.text, self._measure, not any(table.is_matrix for table in self._tables)
        if percentages_in(text):
            return {"percent": f"Add {amount}% to the prices", "discount": f"Take {amount}% off the prices"}
        if measure.distance and measure.per and all(map(lists_only_distances, self._tables)):
            return {"rate": f"Price each lane at {amount} {measure.basis}"}
        if says(r"\bmin(imum)?\b", text):
            is_free = are_lists and not any("minimum-charge" in table.roles for table in self._tables)
            words = f"Charge at least {amount} for each shipment"
            return {"minimum-charge": words} if is_free and not measure.distance else {}
        is_added = is_surcharge(text) or says(r"\b(add\w*|plus|extra)\b|fee", text)
        if not is_added or says(LIMIT, text) or measure.per == TRUCKS:
            return {}
        offered = {}
        if measure.per != SHIPMENT:
            offered["add-rate"] = f"Add {amount} {measure.basis} to each rate".replace("  ", " ")
        if are_lists and measure.per in ("", SHIPMENT):
            offered["add-charge"] = f"Add {amount} to each shipment"
        return offered

    def _beside(self, table: MappedTable) -> bool:
        cells = table.fields[2 * table.is_matrix].cells
        return bool(cells.size) and cells.holds(self._note.cells.place(0)._replace(column=cells.columns[0]))

    def _added(self, role: str, amount: str, table: MappedTable) -> MappedTable:
        if table not in self._tables or not table.length:
            return table
        rate = next(iter(table.rates or table.fields[2 : 3 * table.is_matrix]), None)
        measure = self._measure.completed_by(rate.measure) if rate and role == "add-rate" else self._measure
        given = tuple(float(amount) if holds else None for holds in self._entries(table))
        return table.with_fields(
            [*table.fields, Field(role, self._note.cells, shortened(self._note.text, 40), measure=measure, given=given)]
        )

    def _entries(self, table: MappedTable) -> list[bool]:
        """Which of the table's entries it holds for."""
        ends = [keys_in_notes(self._book, each) for each in table.fields_for(*ENDS, "offer", "zone")]
        lanes = list(zip(*ends, strict=True)) or [()] * table.length
        if self._sites:
            is_lane = any(set(self._sites) <= set(lane) for lane in lanes)
            return [(all if is_lane else any)(site in lane for site in self._sites) for lane in lanes]
        place, entries = self._note.cells.place(0), range(table.length)
        if (
            table.is_matrix
            and self._note.is_comment
            and (own := [each for each in table.fields if each.cells.holds(place)])
        ):
            return [own[0].place_of(at) == place for at in entries]
        return (
            [table.fields[0].place_of(at).row == place.row for at in entries]
            if self._beside(table)
            else [True] * len(lanes)
        )
