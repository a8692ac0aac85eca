"""The Lanes table: lanes with slabs, offers or terms of their own."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from functools import lru_cache
from itertools import groupby
from operator import attrgetter

from sfctp_gui.inputs.columns import number
from sfctp_gui.inputs.rows import LaneRow
from sfctp_gui.inputs.tables import LANES, SIDES, Grid, Tables, name_key

Lane = tuple[int, int]
TERMS = ("truck_size", "truck_charge", "min_load", "max_load")
_EMPTY = LaneRow()


@dataclass
class OfferRows:
    """The rows that make one offer, each with its place in the table."""

    name: str
    slabs: list[tuple[int, LaneRow]] = field(default_factory=list)
    terms: list[tuple[int, LaneRow]] = field(default_factory=list)

    def values(self, column: str) -> list[tuple[int, str]]:
        return [(index, text) for index, row in self.slabs + self.terms if (text := getattr(row, column))]

    def term(self, column: str) -> Decimal:
        rows = (row for _, row in self.slabs + self.terms if getattr(row, column))
        return number(next(rows, _EMPTY), column)

    @property
    def days(self) -> str:
        """Its own, or else the whole lane's."""
        rows = [row for _, row in self.slabs + self.terms if row.days]
        return next((row.days for row in rows if row.offer == self.name), rows[0].days if rows else "")

    def sorted_slabs(self) -> list[tuple[int, LaneRow]]:
        return sorted(self.slabs, key=lambda slab: (float(slab[1].upper or "inf"), float(slab[1].start or 0)))


def rows_by_lane(tables: Tables, table: str) -> dict[Lane, list[int]]:
    """Which rows of a list speak of each lane. Rows that name no known lane are left to validation."""
    if not tables.grid(table):
        return {}
    find = _rows_of_lanes if table == LANES else _rows_by_lane
    return find(tables.grid(table), *(tuple(tables.side_names(side)) for side in SIDES))


def _rows_by_lane(grid: Grid, starts: tuple[str, ...], ends: tuple[str, ...]) -> dict[Lane, list[int]]:
    sources, destinations = ({name_key(name): at for at, name in enumerate(names) if name} for names in (starts, ends))
    return {
        (sources[source], destinations[destination]): rows
        for (source, destination), rows in rows_by_names(grid).items()
        if source in sources and destination in destinations
    }


# Most edits leave the lanes and the sites' names as they were, and a long list takes a while to go through.
_rows_of_lanes = lru_cache(maxsize=1)(_rows_by_lane)


def rows_by_names(grid: Grid) -> dict[tuple[str, str], list[int]]:
    """By the keys of the two names. A lane's rows mostly stand together, and are taken together."""
    rows: dict[tuple[str, str], list[int]] = {}
    start = 0
    for (source, destination), run in groupby(grid, attrgetter("source", "destination")):
        end = start + len(list(run))
        rows.setdefault((name_key(source), name_key(destination)), []).extend(range(start, end))
        start = end
    return rows


def group_offers(rows: list[tuple[int, LaneRow]]) -> Iterator[OfferRows]:
    """Split one lane's rows into offers. A row with no offer name and no slab gives terms to them all."""
    offers: dict[str, OfferRows] = {}
    for_all = []
    for index, row in rows:
        if row.offer or row.is_slab:
            offer = offers.get(row.offer) or offers.setdefault(row.offer, OfferRows(row.offer))
            (offer.slabs if row.is_slab else offer.terms).append((index, row))
        else:
            for_all.append((index, row))
    for offer in offers.values() or [OfferRows("")]:
        offer.terms += for_all
        yield offer
