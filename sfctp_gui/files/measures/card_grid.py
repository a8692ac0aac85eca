"""A card in the making: prices by scope and column, from one table or several, and where each came from."""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from sfctp_gui.files.draft import Draft
from sfctp_gui.files.mapping.cells import Cells, Place
from sfctp_gui.files.mapping.contents import plus, size_of
from sfctp_gui.files.mapping.model import Field
from sfctp_gui.inputs.card import FIRST_SLAB, PRICE_KINDS, ROW_COLUMNS, SCOPE_END, Card, SlabPrice
from sfctp_gui.inputs.rows import CardRow
from sfctp_gui.inputs.tables import Row
from sfctp_gui.text.numbers import is_number

# A field of `CardRow`, or a slab's price.
Key = str | SlabPrice
_AMOUNTS = {"truck_size", "min_load", "max_load", "days"}
_NOT_ADDED = {*_AMOUNTS, "truck_charge", "truck_per_km"}
# The settings under which a load also pays for the slabs below its own.
_WAYS = {"charges": "added", "rates": "marginal"}


class Entry(NamedTuple):
    """A cell's text, and the entry of the file's field that it came from."""

    text: str
    field: Field
    at: int

    @property
    def place(self) -> Place:
        return self.field.place_of(self.at)


@dataclass(eq=False)
class CardGrid:
    """`rows` has the cells of each scope, and `origins` where its own cells stand. `settings` are those of a `Card`."""

    name: str
    settings: dict[str, str] = field(default_factory=dict)
    rows: dict[Row, dict[Key, Entry]] = field(default_factory=dict)
    origins: dict[Row, dict[str, Place]] = field(default_factory=dict)

    def put(self, draft: Draft, scope: Row, key: Key, entry: Entry) -> None:
        """Set a cell, and ask which holds if it already has another value."""
        cells = self.rows.setdefault(scope, {})
        before = cells.setdefault(key, entry)
        if not before.text or (
            entry.text and entry.text != before.text and self._takes_last(draft, key, before, entry)
        ):
            cells[key] = entry

    def _takes_last(self, draft: Draft, key: Key, before: Entry, entry: Entry) -> bool:
        if before.field.cells != entry.field.cells and before.place[:2] == entry.place[:2]:
            cause = f'"{before.field.title}" and "{entry.field.title}" give the same price. Say which to use.'
            draft.inquiry.refuse(entry.field.place, cause, '--column "HEADER=skip" for the other')
            return False
        title = ROW_COLUMNS[key].title.lower() if isinstance(key, str) else "price"
        text = (
            f"{entry.place}: these lanes get another {title} here than at {before.place}, and no column that is used "
            "tells the two apart. Which holds, wherever that is so?"
        )
        options = {"first": "The first", "last": "The last"}
        return draft.inquiry.ask("repeated", text, Cells.at(entry.place), options) == "last"

    def take(self, draft: Draft, other: "CardGrid") -> None:
        """Join another part of the same tariff to this one."""
        for scope, cells in other.rows.items():
            for key, entry in cells.items():
                self.put(draft, scope, key, entry)
        self.origins, self.settings = other.origins | self.origins, other.settings | self.settings

    def can_add(self, other: "CardGrid") -> bool:
        """Whether the other's prices fit into these rows and slabs, and no term would then apply to them wrongly."""
        if {"surcharge", "next_break"} & {*self.settings, *other.settings} or not other.rows.keys() <= self.rows.keys():
            return False
        same = (other.settings.keys() & {"distance_unit"}) | (set() if other.has_only_charges else {"lot"})
        return all(self.settings.get(name) == other.settings.get(name) for name in same) and all(
            "minimum" not in self.rows[scope] and cells.keys() <= {*PRICE_KINDS, *self.rows[scope]} - _NOT_ADDED
            for scope, cells in other.rows.items()
        )

    def add(self, other: "CardGrid") -> None:
        """Raise the prices by the other's, such as tolls, where `can_add` allows it."""
        for scope, cells in other.rows.items():
            own = self.rows[scope]
            is_open = any(entry.text for entry in own.values())
            for key, entry in cells.items():
                if key in own and own[key].text:
                    own[key] = own[key]._replace(text=plus(own[key].text, entry.text))
                elif is_open and isinstance(key, str):
                    own[key] = entry

    @property
    def has_only_charges(self) -> bool:
        return {key if isinstance(key, str) else key.kind for cells in self.rows.values() for key in cells} <= {
            "fixed",
            "days",
        }

    def settle_zeros(self, draft: Draft) -> None:
        """Ask what prices of 0 mean. Carriers write it where they do not go, and a plan would use it."""
        free = [(cells, key) for cells in self.rows.values() for key in self._free(draft, cells)]
        if free and len(free) < sum(map(len, self.rows.values())):
            place = free[0][0][free[0][1]].place
            text = f"{place}: a price of 0 would carry loads for nothing. What does it stand for, wherever it is?"
            options = {"close": "The carrier does not take them", "free": "They are free"}
            if draft.inquiry.ask("unpriced", text, Cells.at(place), options) == "close":
                for cells, key in free:
                    cells[key] = cells[key]._replace(text="")

    def _free(self, draft: Draft, cells: dict[Key, Entry]) -> list[Key]:
        prices = {key: entry.text for key, entry in cells.items() if entry.text and key not in _AMOUNTS}
        zeros = [key for key, text in prices.items() if not text.strip("0.")]
        paid = prices.keys() - zeros
        if not zeros or not paid:
            return zeros
        said = {
            self.settings.get(name) or getattr(draft.tables, name) or draft.inquiry.answers.get(name) for name in _WAYS
        }
        if said & set(_WAYS.values()) or any(isinstance(key, str) for key in paid):
            return []
        bounds = {key[1:] for key in paid}
        return [key for key in zeros if isinstance(key, SlabPrice) and key[1:] not in bounds]

    def _slabs(self) -> list[SlabPrice]:
        keys = {key for cells in self.rows.values() for key in cells if isinstance(key, SlabPrice)}
        return sorted(
            keys, key=lambda key: (PRICE_KINDS.index(key.kind), size_of(key.upper), size_of(key.start or "0"))
        )

    def card(self) -> Card:
        slabs = self._slabs()
        rows = []
        for scope, cells in self.rows.items():
            priced = [key for key, entry in cells.items() if isinstance(key, SlabPrice) and entry.text]
            kinds, bounds = {key.kind for key in priced}, {key[1:] for key in priced}
            # Where one slab has a rate and another a charge, each has none of the other.
            lacking = {key: "0" for key in slabs if key.kind in kinds and key[1:] in bounds}
            keys: list[Key] = [*CardRow._fields[SCOPE_END:], *slabs]
            rows.append((*scope, *(cells[key].text if key in cells else lacking.get(key, "") for key in keys)))  # type: ignore[arg-type]
        return Card(self.name, _as_printed(slabs), tuple(rows), **self.settings)

    def note_origins(self, draft: Draft, table: str) -> None:
        """Record where each row stands in the file, and each cell that may turn out to be bad."""
        columns: dict[Key, int] = {name: at for at, name in enumerate(CardRow._fields)}
        columns |= {slab: FIRST_SLAB + at for at, slab in enumerate(self._slabs())}
        for row, (scope, cells) in enumerate(self.rows.items()):
            draft.cell_origins[table, row, -1] = next(iter(cells.values())).place
            for name, place in self.origins.get(scope, {}).items():
                draft.cell_origins[table, row, columns[name]] = place
            for key, entry in cells.items():
                if isinstance(key, str) or not is_number(entry.text) or entry.text[0] == "-":
                    draft.cell_origins[table, row, columns[key]] = entry.place


def _as_printed(slabs: list[SlabPrice]) -> tuple[SlabPrice, ...]:
    """`up to 60`, where its start only repeats the end of the slab before."""
    bounds = sorted({slab[1:] for slab in slabs}, key=lambda pair: size_of(pair[1]))
    if any(start != above for (_, above), (start, _) in pairwise([("", "0"), *bounds])):
        return tuple(slabs)
    return tuple(slab._replace(start="") if slab.upper else slab for slab in slabs)
