"""The tables as they are being filled, and where in the file each cell came from."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from sfctp_gui.files.mapping.cells import Place
from sfctp_gui.files.mapping.model import Field
from sfctp_gui.files.mapping.report import Report
from sfctp_gui.inputs.faults import Fault
from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.inputs.rows import LaneRow
from sfctp_gui.inputs.table_names import LANES, card_of, column_at, is_card
from sfctp_gui.inputs.tables import Tables, name_key

# For a row of a list: the field that gave each of its cells, if one did, and the entry of those fields.
Origin = tuple[Sequence[Field | None], int]


@dataclass(kw_only=True)
class Filling:
    """The tables so far, and the origins of their cells. It can report, but has no way to ask."""

    report: Report
    tables: Tables
    cell_origins: dict[tuple[str, int, int], Place] = field(default_factory=dict)
    row_origins: dict[str, dict[int, Origin]] = field(default_factory=dict)
    # For each matrix, what tells where a cell stands in each of the file's tables that filled it, if it does.
    matrix_origins: dict[str, list[Callable[[Lane], Place | None]]] = field(default_factory=dict)
    # The keys of the cards that the file brings.
    new_cards: set[str] = field(default_factory=set)
    # What the tables call a site that the file spells otherwise, by its list and the key of that spelling.
    site_names: dict[tuple[str, str], str] = field(default_factory=dict)
    is_own: bool = False
    lists_prices: bool = False
    keeps_prices: bool = False

    def put_values(self, **values: object) -> None:
        self.tables = self.tables.with_values(**values)

    def site_called(self, table: str, written: str) -> str:
        """The name in the tables of a site that the file writes so."""
        return self.site_names.get((table, name_key(written)), written)

    def add_rows(self, table: str, rows: Iterable[tuple[str, ...]], origins: Iterable[Origin]) -> None:
        before = self.tables.grid(table)
        self.row_origins.setdefault(table, {}).update(enumerate(origins, len(before)))
        self.tables = self.tables.with_grid(table, before + tuple(rows))

    def locate(self, fault: Fault) -> Place | str:
        """The file's cell that a fault is in; failing that, the name of its table or card."""
        if place := self.cell_origins.get(fault[:3]) or self.cell_origins.get((fault.table, fault.row, -1)):
            return place
        for find in reversed(self.matrix_origins.get(fault.table, ())):
            if place := find((fault.row, fault.column)):
                return place
        origin = self.row_origins.get(fault.table, {}).get(fault.row)
        if origin:
            return place_of(origin, fault.column)
        return self.tables.cards[card_of(fault.table)].name if is_card(fault.table) else fault.table


def place_of(origin: Origin, column: int) -> Place:
    """Where a cell came from; for one that the file lacks, the row's last."""
    fields, entry = origin
    return (fields[column] or next(filter(None, reversed(fields)))).place_of(entry)


class ListedRow(NamedTuple):
    """A row for the Lanes table, with its lane. It came from this `entry` of the `fields`.

    Those are the fields that gave each of its cells, if one did, and then the file's unused ones.
    """

    lane: Lane
    cells: LaneRow
    fields: Sequence[Field | None]
    entry: int

    def place(self, name: str = "source") -> Place:
        """Where the file has the cell of this field of `LaneRow`."""
        return place_of((self.fields, self.entry), column_at(LANES, name))
