"""The Lanes table: lanes with slabs, offers or terms of their own."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import lru_cache
from itertools import groupby
from operator import attrgetter, itemgetter

from sfctp_gui.inputs.columns import number
from sfctp_gui.inputs.matrix import is_blank
from sfctp_gui.inputs.row_lists import remembered
from sfctp_gui.inputs.rows import LaneRow, RowOfLane
from sfctp_gui.inputs.table_names import LANES, SIDES, column_at
from sfctp_gui.inputs.tables import Grid, Tables, name_key, texts_of

Lane = tuple[int, int]
TERMS = ("truck_size", "truck_charge", "min_load", "max_load")
_EMPTY = LaneRow()
_PRICES_OR_OFFER = attrgetter("is_slab", "offer", "minimum", "truck_charge")


@dataclass
class OfferRows:
    """The rows that make one offer, each with its place in the table."""

    name: str
    slabs: list[tuple[int, LaneRow]] = field(default_factory=list)
    terms: list[tuple[int, LaneRow]] = field(default_factory=list)

    def values(self, column: str) -> list[tuple[int, str]]:
        """The row and the text of each cell in this column that is filled."""
        return [(index, text) for index, row in self.slabs + self.terms if (text := getattr(row, column))]

    def term(self, column: str) -> Decimal:
        """The first value in this column, or else the column's default."""
        rows = (row for _, row in self.slabs + self.terms if getattr(row, column))
        return number(next(rows, _EMPTY), column)

    @property
    def days(self) -> str:
        """Its own, or else the whole lane's."""
        rows = [row for _, row in self.slabs + self.terms if row.days]
        return next((row.days for row in rows if row.offer == self.name), rows[0].days if rows else "")

    def sorted_slabs(self) -> list[tuple[int, LaneRow]]:
        """By rising loads."""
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
        for (source, destination), rows in remembered(rows_by_names, grid, 0, 1).items()
        if source in sources and destination in destinations
    }


# Most edits leave the lanes and the sites' names as they were, and a long list takes a while to go through.
_rows_of_lanes = lru_cache(maxsize=1)(_rows_by_lane)


def rows_by_names(grid: Grid, start_at: int = 0, end_at: int = 1) -> dict[tuple[str, str], list[int]]:
    """By the keys of the two names. A lane's rows mostly stand together, and are taken together."""
    rows: dict[tuple[str, str], list[int]] = {}
    start = 0
    for (source, destination), run in groupby(grid, itemgetter(start_at, end_at)):
        end = start + len(list(run))
        rows.setdefault((name_key(source), name_key(destination)), []).extend(range(start, end))
        start = end
    return rows


def rows_by_period(rows: Sequence[RowOfLane], indices: Iterable[int]) -> dict[str, list[int]]:
    """By the key of its name, which is empty for the rows that hold in each."""
    found: dict[str, list[int]] = {}
    for at in indices:
        found.setdefault(name_key(rows[at].period), []).append(at)
    return found


def rows_in_period(lanes: Sequence[LaneRow], by_period: Mapping[str, list[int]], period: str) -> list[int]:
    """Of one lane. A period's prices replace the usual ones. Its other terms come first, and so hold before theirs."""
    own, usual = by_period.get(period, []) if period else [], by_period.get("", [])
    if any(lanes[at].is_slab or lanes[at].is_truck_offer for at in own):
        usual = [at for at in usual if not any(_PRICES_OR_OFFER(lanes[at]))]
    return own + usual


def opens_lane(tables: Tables) -> Callable[[LaneRow], bool]:
    """Whether a row gives its lane a price. Trucks alone do only where they have no other price to add to."""
    has_only_lanes = not tables.cards and is_blank(tables.unit_costs)
    return (lambda row: row.is_slab or row.is_truck_offer) if has_only_lanes else attrgetter("is_slab")


def own_offers(tables: Tables) -> list[str]:
    """Those of lanes with their own price. On another lane, an offer's name only gives terms to a card."""
    rows, opens = tables.lanes, opens_lane(tables)
    names = list(filter(None, texts_of(rows, column_at(LANES, "offer"))))
    doubtful = set(names)
    for row in rows:
        if not doubtful:
            return names
        if row.offer in doubtful and opens(row):
            doubtful.remove(row.offer)
    for (source, destination), indices in rows_by_lane(tables, LANES).items() if doubtful else ():
        if tables.unit_costs[source][destination] or any(opens(rows[at]) for at in indices):
            doubtful.difference_update(rows[at].offer for at in indices)
    return [name for name in names if name not in doubtful]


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
