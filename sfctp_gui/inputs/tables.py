"""The planner's own form of a problem: what is edited and saved, finished or not.

Every cell is text, so a half-typed or wrong entry is kept as it is. Tables are immutable and share
their unchanged rows, which makes undo, scenarios and snapshots for the solver cost almost nothing.
"""

import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

Row = tuple[str, ...]
Grid = tuple[Row, ...]

SOURCES = "Sources"
DESTINATIONS = "Destinations"
SLABS = "Slabs"
UNIT_COSTS = "Unit costs"
FIXED_COSTS = "Fixed costs"
LANES = "Lanes"
OVERRULES = "Overrules"
BASELINE = "Baseline"
SETTINGS = "Settings"


class LaneRow(NamedTuple):
    """A row of the Lanes table: one slab of one offer, or terms for the whole lane."""

    source: str = ""
    destination: str = ""
    offer: str = ""
    start: str = ""
    upper: str = ""
    rate: str = ""
    fixed: str = ""
    minimum: str = ""
    truck_size: str = ""
    truck_charge: str = ""
    min_load: str = ""
    max_load: str = ""

    @property
    def is_slab(self) -> bool:
        return bool(self.start or self.upper or self.rate or self.fixed)


COLUMNS: dict[str, Row] = {
    SOURCES: ("Name", "Supply"),
    DESTINATIONS: ("Name", "Demand", "Shortage cost"),
    SLABS: ("From", "To"),
    LANES: (
        *("Source", "Destination", "Offer", "From", "To", "Rate", "Fixed charge", "Minimum charge"),
        *("Truck size", "Charge per truck", "Minimum load", "Maximum load"),
    ),
    OVERRULES: ("Source", "Destination", "Least load", "Greatest load"),
    BASELINE: ("Source", "Destination", "Quantity"),
}
# How many columns, from the left, hold names and not numbers.
NAME_COLUMNS = {SOURCES: 1, DESTINATIONS: 1, LANES: 3, OVERRULES: 2, BASELINE: 2}
LISTS_OF_LANES = (LANES, OVERRULES, BASELINE)

SETTING_LABELS = {
    "charges": "Slab charges",
    "rates": "Slab rates",
    "currency": "Currency",
    "unit": "Unit",
    "step": "Quantity step",
    "shortage": "Shortage",
    "shortage_cost": "Shortage cost",
}
SETTING_CHOICES = {"charges": ("added", "total"), "rates": ("all-units", "marginal"), "shortage": ("allowed",)}


@dataclass(frozen=True)
class Tables:
    """All inputs. Matrices have a row per source and a column per destination, in list order."""

    sources: Grid = ()
    destinations: Grid = ()
    slabs: Grid = ()
    unit_costs: Grid = ()
    fixed_costs: tuple[Grid, ...] = ()
    lanes: Grid = ()
    overrules: Grid = ()
    baseline: Grid = ()
    charges: str = ""
    rates: str = ""
    currency: str = ""
    unit: str = ""
    step: str = ""
    shortage: str = ""
    shortage_cost: str = ""

    def grid(self, table: str) -> Grid:
        if table.startswith(FIXED_COSTS):
            return self.fixed_costs[slab_of(table)]
        grid: Grid = getattr(self, _field(table))
        return grid

    def with_grid(self, table: str, grid: Grid) -> "Tables":
        if table.startswith(FIXED_COSTS):
            slab = slab_of(table)
            return replace(self, fixed_costs=(*self.fixed_costs[:slab], grid, *self.fixed_costs[slab + 1 :]))
        return self.with_values(**{_field(table): grid})

    def with_values(self, **values: Grid | str) -> "Tables":
        return replace(self, **values)  # type: ignore[arg-type]

    @property
    def matrices(self) -> list[str]:
        return [UNIT_COSTS, *(fixed_costs_table(slab) for slab in range(len(self.slabs)))]

    def names(self, table: str) -> list[str]:
        return [row[0] for row in self.grid(table)]

    def positions(self, table: str) -> Mapping[str, int]:
        """The row of each site, by `name_key`."""
        return _positions(self.grid(table))


@lru_cache(maxsize=8)
def _positions(sites: Grid) -> Mapping[str, int]:
    return {name_key(row[0]): index for index, row in enumerate(sites) if row[0]}


def _field(table: str) -> str:
    return table.lower().replace(" ", "_")


def fixed_costs_table(slab: int) -> str:
    return f"{FIXED_COSTS} {slab + 1}"


def slab_of(table: str) -> int:
    return int(table.removeprefix(FIXED_COSTS)) - 1


def is_matrix(table: str) -> bool:
    return table == UNIT_COSTS or table.startswith(FIXED_COSTS)


def filled(rows: int, columns: int, text: str = "") -> Grid:
    return ((text,) * columns,) * rows


@lru_cache(maxsize=1 << 15)
def name_key(name: str) -> str:
    """Names that differ only in case, spacing or how an accent is encoded are the same site."""
    return " ".join(unicodedata.normalize("NFKC", name).split()).casefold()
