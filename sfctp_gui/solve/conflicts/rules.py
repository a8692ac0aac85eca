"""A problem's supplies, capacities, storage, days, distances, limits and overrules, each as rows that can be eased."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from functools import partial
from typing import NamedTuple

import numpy as np

from sfctp_gui.inputs.limits import is_share, sentence
from sfctp_gui.inputs.rows import LOAD, OPEN, SITES, SPEND, DestinationRow, SiteRow, SourceRow
from sfctp_gui.inputs.table_names import LISTS_OF_SITES, field_of
from sfctp_gui.inputs.tables import Tables
from sfctp_gui.plans.goods import Supply
from sfctp_gui.plans.limit_use import figure_text
from sfctp_gui.plans.limits import Limit
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.reach import days_text
from sfctp_gui.solve.building.limit_rows import row_ends
from sfctp_gui.solve.building.mixed.limits import (
    CAPACITIES,
    OVERRULES,
    STORAGE,
    SUPPLY_CAPS,
    capacity_ends,
    storage_ends,
    supply_cap_ends,
)
from sfctp_gui.solve.building.mixed.trimming import with_joined_pieces
from sfctp_gui.solve.building.timed.assembly import built_of
from sfctp_gui.solve.network.arrays import Ints
from sfctp_gui.solve.network.mixed.rows import MixedRows, Totals
from sfctp_gui.solve.network.pieces import Booking
from sfctp_gui.solve.network.rows import Terms
from sfctp_gui.text.numbers import ONE, ZERO, quantity_text, to_text


class Rule(NamedTuple):
    """`change` says how one of its `rows`, by its place among them, must change for a plan with some totals."""

    words: str
    rows: range
    change: Callable[[int, Totals], str]


def _unbounded(row: SiteRow) -> SiteRow:
    if isinstance(row, DestinationRow):
        return row._replace(days_allowed="", greatest_distance="", storage="")
    row = row._replace(status=row.status * (row.status == OPEN), storage="")
    return row._replace(supply="") if isinstance(row, SourceRow) else row._replace(capacity="")


def _loosened(problem: Problem) -> Tables:
    """Without the rules that a network has in its shape, and not in its rows."""
    tables = problem.tables
    sites = {field_of(table): tuple(_unbounded(row) for row in tables.sites(table)) for table in LISTS_OF_SITES}
    return tables.with_values(
        **sites,
        step=to_text(problem.step),
        # Over several periods, what must be taken may have to be shipped, and the network has room for that.
        supplies=tuple(row._replace(supply="", least=row.least * tables.is_timed) for row in tables.supplies),
        days_allowed="",
        greatest_distance="",
    )


class Rules:
    """`network` has no prices, and the rows of all the `rules`."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self.built = problem, built_of(replace(problem, tables=_loosened(problem)), is_loose=True)
        self.network, self._units = self.built.network.without_prices(), self.built.units
        rows = self.network.rows
        if not (problem.tables.split_loads or problem.reach.days or len(rows.loads.row) or len(rows.uses.row)):
            # A binary for each of hundreds of trucks would leave the trials no time to end.
            self.network = with_joined_pieces(self.network)
        self._start, self._end = (
            self.built.numbering.start_of(self.network.lanes.tail),
            self.built.numbering.end_of(self.network.lanes.head),
        )
        self.rules = [
            *self._capacities(),
            *self._supplies(),
            *self._reach(),
            *self._overrules(),
            *map(self._limit, problem.limits),
        ]

    def _added(self, rows: MixedRows) -> range:
        first = self.network.rows.size
        self.network = replace(self.network, rows=MixedRows.joined([self.network.rows, rows]))
        return range(first, first + rows.size)

    def _load(self, row: int, totals: Totals) -> Decimal:
        return round(self.network.rows.values(totals)[row]) * self._units.load_step

    def _capacities(self) -> Iterator[Rule]:
        problem, names = self._problem, self._problem.keeping.names

        def to_ship(start: int, load: Decimal) -> str:
            site, kind = problem.sites[start], "capacity" if problem.sites[start].is_depot else "supply"
            return (
                f"open {site.name}" if site.is_closed else f"raise the {kind} of {site.name} to {problem.amount(load)}"
            )

        def to_keep(site: int, load: Decimal) -> str:
            least = ((product, each.least) for (own, product), each in problem.keeping.kept.items() if own == site)
            return f"let {names[site]} store {problem.amount(load + problem.goods.load_of(least))}"

        for words, block, ends, change in (
            ("what each site may ship", CAPACITIES, capacity_ends, to_ship),
            ("the sources' supplies", SUPPLY_CAPS, supply_cap_ends, to_ship),
            ("the storage", STORAGE, storage_ends, to_keep),
        ):
            if (rows := self.built.blocks.get(block)) and np.isfinite(upper := ends(problem, self._units)[1]).any():
                self.network.rows.upper[rows] = upper
                yield Rule(words, rows, partial(self._change_for_site, rows, change))

    def _change_for_site(self, rows: range, change: Callable[[int, Decimal], str], at: int, totals: Totals) -> str:
        """A site has a row for each period, and one figure for them all."""
        site, count = at // self._problem.goods.period_count, self._problem.goods.period_count
        return change(site, max(self._load(row, totals) for row in rows[site * count : (site + 1) * count]))

    def _supplies(self) -> Iterator[Rule]:
        problem, network, step = self._problem, self.network, self._units.step
        (site, products, _), head, periods = network.nodes, network.arcs.head, network.node_periods
        is_supply = (network.arcs.lane < 0) & ~network.arcs.is_shortage & (periods[head] < problem.goods.period_count)
        arcs = np.flatnonzero(is_supply & bool(problem.tables.supplies))

        def supply(arc: int) -> Supply:
            return problem.keeping.supply(site[head[arc]], products[head[arc]], periods[head[arc]])

        def change(own: Ints, at: int, totals: Totals) -> str:
            taken, node = int(totals.flows[own[at]]) * step, head[own[at]]
            units, name = problem.units(products[node], taken), problem.keeping.names[site[node]]
            units = units if taken else f"no {problem.goods.products[products[node]].name or 'supply'}"
            text = (
                f"take {'only ' * bool(taken)}{units} from {name}"
                if taken < supply(own[at]).least
                else f"have {units} at {name}"
            )
            return text + problem.during(periods[node])

        for product in np.unique(products[head[arcs]]).tolist():
            own, name = arcs[products[head[arcs]] == product], problem.goods.products[product].name
            ends = row_ends([supply(arc)[:2] for arc in own.tolist()], step)
            rows = self._added(MixedRows(*ends, Terms(np.arange(len(own)), own, np.ones(len(own)))))
            yield Rule(f"the supplies of {name}" if name else "the supplies", rows, partial(change, own))

    def _reach(self) -> Iterator[Rule]:
        problem, network, reach, unit = self._problem, self.network, self._problem.reach, self._problem.distances.unit
        lanes = list(zip(self._start.tolist(), self._end.tolist(), strict=True))
        if reach.days:
            views = map(problem.in_period, network.leaves.tolist())
            quoted = [
                view.quoted(lane).offers if lane[1] in reach.days else ()
                for lane, view in zip(lanes, views, strict=True)
            ]
            days = [{(offer.card, offer.name): offer.days or ZERO for offer in offers} for offers in quoted]
            pieces = zip(network.lane_of.tolist(), network.pieces.booking.tolist(), strict=True)

            def taken(lane: int, booking: Booking) -> Decimal:
                """Past shipments go by several offers, and by quicker ones if those take them all."""
                if (
                    booking.shares
                    and problem.tariff(lanes[lane]).offers
                    and not problem.priced_past(lanes[lane]).refused
                ):
                    return ZERO
                return max(days[lane].get(each[:2], ZERO) for each in booking.shares or [booking])

            figures = [taken(lane, network.bookings[booking]) for lane, booking in pieces]
            yield self._barring("the days allowed", figures, reach.days, days_text)
        if reach.distance:
            lengths = [(lane[1] in reach.distance and problem.distances.of(lane)) or ZERO for lane in lanes]
            figures = [lengths[lane] for lane in network.lane_of.tolist()]
            yield self._barring(
                "the greatest distances", figures, reach.distance, lambda far: f"{quantity_text(far)} {unit}"
            )

    def _barring(
        self, words: str, figures: list[Decimal], allowed: dict[int, Decimal], text: Callable[[Decimal], str]
    ) -> Rule:
        """A row for each destination, which counts its shipments in pieces whose figure is more than is allowed."""
        ends, count = self._end[self.network.lane_of], len(self._problem.destinations)
        barred = np.flatnonzero(
            [figure > allowed.get(end, figure) for figure, end in zip(figures, ends.tolist(), strict=True)]
        )
        rows = MixedRows(
            np.full(count, -np.inf), np.zeros(count), uses=Terms(ends[barred], barred, np.ones(len(barred)))
        )

        def change(end: int, totals: Totals) -> str:
            used = np.flatnonzero((totals.uses > 0) & (ends == end)).tolist()
            return f"allow {text(max(figures[piece] for piece in used))} to {self._problem.destinations[end]}"

        return Rule(words, self._added(rows), change)

    def _overrules(self) -> Iterator[Rule]:
        problem = self._problem

        def change(name: str, when: str, row: int, _: int, totals: Totals) -> str:
            return f"let {name} carry {problem.amount(self._load(row, totals))}{when}"

        each = ((period, *item) for period, own in enumerate(problem.overrules_in) for item in own.items())
        for row, (period, lane, overrule) in zip(self.built.blocks[OVERRULES], each, strict=True):
            name, when = problem.lane_name(lane), problem.during(period)
            yield Rule(f"the overrule {name} {overrule}{when}", range(row, row + 1), partial(change, name, when, row))

    def _limit(self, limit: Limit) -> Rule:
        problem, rows, cases = self._problem, self.built.blocks[limit.at], list(limit.cases())

        def change(at: int, totals: Totals) -> str:
            value = self.network.rows.values(totals)[rows[at]]
            is_low = value < self.network.rows.lower[rows[at]]
            if limit.measure == SPEND:
                exact = Decimal((np.floor if is_low else np.ceil)(round(100 * value, 6))) / 100
            else:
                # A scaled history has parts of shipments.
                whole = int((np.floor if is_low else np.ceil)(round(value, 6)))
                exact = whole * (self._units.load_step if limit.measure == LOAD else ONE)
            if limit.measure == SITES:
                starts = [cases[at].start] if limit.each.start else limit.starts or range(len(problem.sites))
                exact += sum(problem.sites[start].status == OPEN for start in starts)
            figure = figure_text(problem, limit.measure, exact)
            if is_share(end := limit.row.least if is_low else limit.row.most) and (
                asked := limit.range_of(cases[at])[not is_low]
            ):
                share = (10 * Decimal(end[:-1]) * exact / asked).to_integral_value(
                    ROUND_FLOOR if is_low else ROUND_CEILING
                )
                figure += f", which is {quantity_text(share / 10)}%"
            if is_low and not exact:
                return f'drop "{limit.name_of(cases[at])}"'
            return f'{"lower" if is_low else "raise"} "{limit.name_of(cases[at])}" to {figure}'

        return Rule(f'the limit "{sentence(limit.row, problem.tables)}"', rows, change)
