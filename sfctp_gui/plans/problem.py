"""A problem: tables that passed validation, read as exact numbers."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from sfctp_gui.inputs.bands import Band, read_bands
from sfctp_gui.inputs.columns import number
from sfctp_gui.inputs.lanes import Lane, group_offers, rows_by_lane
from sfctp_gui.inputs.left_out import left_out
from sfctp_gui.inputs.rows import CLOSED, OPEN, YES, LaneRow
from sfctp_gui.inputs.tables import DEPOTS, DESTINATIONS, LANES, OVERRULES, SOURCES, Row, Tables
from sfctp_gui.inputs.validation import find_faults, quantity_step
from sfctp_gui.plans.coverage import Coverage
from sfctp_gui.plans.distances import Distances
from sfctp_gui.plans.offers import build_offer, own_offer, with_terms
from sfctp_gui.plans.tariff import Slab, Tariff, first_load
from sfctp_gui.text.direction import route_text
from sfctp_gui.text.errors import InputError
from sfctp_gui.text.numbers import NO_LIMIT, ZERO, quantity_text

MAX_GAPS_LISTED = 10


class Overrule(NamedTuple):
    least: Decimal
    greatest: Decimal

    def __str__(self) -> str:
        least = quantity_text(self.least)
        if self.greatest == NO_LIMIT:
            return f"at least {least}"
        if self.least == self.greatest:
            return f"pinned at {least}" if self.least else "closed"
        greatest = quantity_text(self.greatest)
        return f"{least} to {greatest}" if self.least else f"at most {greatest}"


class Site(NamedTuple):
    """A source or a depot. `capacity` is a source's supply, and infinite for a depot with no limit."""

    name: str
    is_depot: bool
    capacity: Decimal
    unit_cost: Decimal
    fixed_cost: Decimal
    status: str

    @property
    def most(self) -> Decimal:
        """What it may ship."""
        return ZERO if self.status == CLOSED else self.capacity


@dataclass(frozen=True)
class Problem:
    """An immutable problem. Make one with `read_problem` or `Problem.from_tables`.

    A lane is a place in `starts` and a place in `ends`, which have the depots after the sources and the destinations.
    """

    tables: Tables
    notes: tuple[str, ...] = ()

    @classmethod
    def from_tables(cls, tables: Tables) -> "Problem":
        if faults := find_faults(tables):
            raise InputError(map(str, faults))
        return cls(tables)

    def __reduce__(self) -> tuple[type, tuple[Tables, tuple[str, ...]]]:
        return Problem, (self.tables, self.notes)

    @cached_property
    def sources(self) -> list[str]:
        return self.tables.names(SOURCES)

    @cached_property
    def destinations(self) -> list[str]:
        return self.tables.names(DESTINATIONS)

    @cached_property
    def depots(self) -> list[str]:
        return self.tables.names(DEPOTS)

    @cached_property
    def starts(self) -> list[str]:
        return self.sources + self.depots

    @cached_property
    def ends(self) -> list[str]:
        return self.destinations + self.depots

    @cached_property
    def sites(self) -> list[Site]:
        """One for each of `starts`."""
        return [
            Site(
                row.name,
                at >= len(self.sources),
                Decimal(row.amount or NO_LIMIT),
                number(row, "unit_cost"),
                number(row, "fixed_cost"),
                row.status,
            )
            for at, row in enumerate(self.tables.sources + self.tables.depots)
        ]

    @property
    def standing_cost(self) -> Decimal:
        """What every plan pays for the sites that are set open."""
        return sum((site.fixed_cost for site in self.sites if site.status == OPEN), ZERO)

    @cached_property
    def single_sourced(self) -> list[bool]:
        """For each destination, whether one lane at most may serve it."""
        return [(row.single_source or self.tables.single_source) == YES for row in self.tables.destinations]

    def most_on(self, lane: Lane) -> Decimal:
        """The most that the lane's two ends could pass over it."""
        depot = lane[1] - len(self.destinations)
        taken = self.demands[lane[1]] if depot < 0 else self.sites[len(self.sources) + depot].capacity
        return min(self.sites[lane[0]].capacity, taken, self._total_demand)

    @cached_property
    def _total_demand(self) -> Decimal:
        return sum(self.demands, ZERO)

    @cached_property
    def supplies(self) -> list[Decimal]:
        return [Decimal(row.supply) for row in self.tables.sources]

    @cached_property
    def demands(self) -> list[Decimal]:
        return [Decimal(row.demand) for row in self.tables.destinations]

    @cached_property
    def step(self) -> Decimal:
        return quantity_step(self.tables)

    @cached_property
    def bands(self) -> list[Band]:
        return read_bands([(row.start, row.upper) for row in self.tables.slabs] or [("", "")])

    @cached_property
    def _first_loads(self) -> list[Decimal]:
        starts = [row.start for row in self.tables.slabs] or [""]
        return [first_load(band, start, self.step) for band, start in zip(self.bands, starts, strict=True)]

    @cached_property
    def lane_rows(self) -> dict[Lane, list[int]]:
        return rows_by_lane(self.tables, LANES)

    @cached_property
    def overrules(self) -> dict[Lane, Overrule]:
        rows = {lane: self.tables.overrules[at[0]] for lane, at in rows_by_lane(self.tables, OVERRULES).items()}
        return {lane: Overrule(number(row, "least"), number(row, "greatest")) for lane, row in rows.items()}

    @cached_property
    def serves_most(self) -> bool:
        """Shortage is allowed but has no price: serve as much as possible, then at least cost."""
        tables = self.tables
        return bool(tables.shortage) and not (
            tables.shortage_cost or any(row.shortage_cost for row in tables.destinations)
        )

    @cached_property
    def shortage_costs(self) -> list[Decimal | None]:
        """The cost of an unmet unit at each destination; None where the demand must be met."""
        default = "0" if self.serves_most else self.tables.shortage_cost
        texts = [(row.shortage_cost or default) if self.tables.shortage else "" for row in self.tables.destinations]
        return [Decimal(text) if text else None for text in texts]

    @cached_property
    def cards(self) -> list[str]:
        return [card.name for card in self.tables.cards]

    @cached_property
    def distances(self) -> Distances:
        return Distances(self.tables)

    @cached_property
    def coverage(self) -> Coverage:
        return Coverage(self.tables, self.lane_rows, self.distances, self.step)

    @cached_property
    def left_out(self) -> tuple[str, ...]:
        """A sentence for each thing that the files say and that no plan of this problem takes into account."""
        return (*left_out(self.tables), *self.coverage.short_postcodes())

    def tariff(self, lane: Lane) -> Tariff:
        """A price of the lane's own replaces the cards."""
        tables, (source, destination) = self.tables, lane
        if tables.is_to_itself(lane):
            return Tariff()
        if tables.cards and not self.coverage.has_own_price(lane):
            terms = [tables.lanes[index] for index in self.lane_rows.get(lane, ())]
            return Tariff(tuple(with_terms(self.coverage.offer(each), terms) for each in self.coverage.matches(lane)))
        shared: tuple[Slab, ...] = ()
        if unit_cost := tables.unit_costs[source][destination]:
            rate = Decimal(unit_cost)
            charges = [Decimal(grid[source][destination] or 0) for grid in tables.fixed_costs] or [ZERO]
            slabs = zip(self.bands, charges, self._first_loads, strict=True)
            shared = tuple(Slab(band, fixed, rate, ZERO, first) for band, fixed, first in slabs)
        if lane not in self.lane_rows:
            return Tariff((own_offer(shared, tables)._replace(marginal=False),) if shared else ())
        rows = [(index, tables.lanes[index]) for index in self.lane_rows[lane]]
        offers = (build_offer(offer, shared, tables, self.step) for offer in group_offers(rows))
        return Tariff(tuple(offer for offer in offers if offer.slabs))

    def lane_name(self, lane: Lane) -> str:
        return route_text(self.starts[lane[0]], self.ends[lane[1]])

    def amount(self, quantity: Decimal) -> str:
        return f"{quantity_text(quantity)} {self.tables.unit}".strip()

    def warnings(self) -> list[str]:
        """What the planner should know about input that is valid: closed lanes, gaps, unusable supply."""
        warnings = [*self.notes, *self._gaps()]
        warnings += self.coverage.warnings()
        if self.tables.step and any(supply % self.step for supply in self.supplies):
            warnings.append("Some supplies are not whole quantity steps; the remainder stays where it is.")
        return warnings

    def _gaps(self) -> list[str]:
        def gaps_in(bands: list[Band]) -> list[Band]:
            return [band for band in bands if band.start and (band.above // self.step + 1) * self.step < band.start]

        found = [("The slabs", band) for band in gaps_in(self.bands)]
        for prices in self.coverage.cards:
            found += [(f"The slabs of {prices.card.name}", band) for band in gaps_in(sorted(set(prices.bands)))]
        # Most lanes have the same offers and bounds as many others.
        known: dict[tuple[Row, ...], list[tuple[str, Band]]] = {}
        rows = self.tables.lanes if any(row.start for row in self.tables.lanes) else ()
        shapes = [(row.offer, row.start, row.upper, (row.rate or row.fixed) and "1") for row in rows]
        for lane, indices in self.lane_rows.items() if rows else ():
            if (shape := tuple(map(shapes.__getitem__, indices))) not in known:
                known[shape] = [
                    (offer.name, band)
                    for offer in group_offers([(at, LaneRow("", "", *row)) for at, row in enumerate(shape)])
                    for band in gaps_in(read_bands([(row.start, row.upper) for _, row in offer.sorted_slabs()]))
                ]
            found += [(f"The slabs of {self.lane_name(lane)} {name}".strip(), band) for name, band in known[shape]]
        gaps = [
            f"{place} leave a gap between {quantity_text(band.above)} and {quantity_text(band.start)}; "
            "no load is planned in it."
            for place, band in found[:MAX_GAPS_LISTED]
        ]
        in_all = f"There are {len(found):,} gaps between slabs in all; no load is planned in them."
        return gaps if len(found) <= MAX_GAPS_LISTED else [*gaps, in_all]
