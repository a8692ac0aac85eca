"""The nodes of a problem with periods, and the arcs that need no lane: supplies, shortages and stock."""

from collections.abc import Iterable
from decimal import Decimal
from itertools import chain

import numpy as np

from sfctp_gui.plans.problem import Problem
from sfctp_gui.solve.building.cutting import steps_down, steps_up
from sfctp_gui.solve.building.mixed.units import MOST_LOAD, Units
from sfctp_gui.solve.building.numbering import Numbering
from sfctp_gui.solve.building.timed.excess import Excess
from sfctp_gui.solve.network.arrays import Ints, totals
from sfctp_gui.solve.network.mixed.model import Balances, ProductArcs
from sfctp_gui.solve.network.model import OUTSIDE
from sfctp_gui.text.errors import InputError
from sfctp_gui.text.numbers import ZERO

MAX_NODES = 3_000_000


class TimedNodes:
    """A **pair** is a site and a product, and has a node for each period. After those, each product has a **sink** that
    takes the last period's stock; a free supply makes up the sink's demand. The sinks stand at one more site, `store`.

    The least stock is taken as a demand of the first period, so a stock arc carries what is kept beyond it, and every
    plan pays `standing_cost` for holding it. Opening stock and goods on the way are demands below 0.

    `wanted` is by product and period: some best plan has no more than this arrive at a node from then on, but for the
    `excess` that fills slabs. `rates` gathers the exact prices of a step, for the unit that costs share.
    """

    def __init__(self, problem: Problem, units: Units, numbering: Numbering, excess: Excess) -> None:
        self._problem, self._units, self._numbering, goods = problem, units, numbering, problem.goods
        self.periods, self.products, self.store = goods.period_count, len(goods.products), numbering.shortage
        self.sizes, self.excess, self.rates = np.array(units.sizes, np.int64), excess, set[Decimal]()
        keeping, depots = problem.keeping, numbering.of_end[len(problem.destinations) :]
        own = [self._keys(numbering.of_end, goods.demands), self._keys(numbering.of_start, goods.supplies)]
        own.append(self._keys(np.arange(self.store), chain(keeping.kept, *keeping.on_the_way)))
        self.keys = np.unique(
            np.concatenate([*own, (depots[:, None] * self.products + np.arange(self.products)).ravel()])
        )
        if (count := len(self.keys) * self.periods) > MAX_NODES:
            raise InputError(
                f"Sites, products and periods come to {count:,} combinations; the limit is {MAX_NODES:,}. "
                "Plan fewer periods at a time, or put like products together."
            )
        self.site, self.product = np.divmod(self.keys, self.products)
        self.kept = self.pairs_of(np.arange(self.store), keeping.kept)
        self._read_amounts()
        self._bound_flows()
        self.standing_cost = self.periods * sum(
            (each.least * each.holding_cost for each in keeping.kept.values()), ZERO
        )

    def _keys(self, sites: Ints, places: Iterable[tuple[int, int]]) -> Ints:
        place, product = np.array(list(places), np.int64).reshape(-1, 2).T
        return sites[place] * self.products + product

    def pairs_of(self, sites: Ints, places: Iterable[tuple[int, int]]) -> Ints:
        """`sites` has the site of each place."""
        return np.searchsorted(self.keys, self._keys(sites, places))

    def _steps(self, quantities: Iterable[Decimal]) -> list[int]:
        return [steps_down(each, self._units.step, MOST_LOAD) for each in quantities]

    def _read_amounts(self) -> None:
        """Each of these is by pair and period, in steps."""
        problem, numbering, shape = self._problem, self._numbering, (len(self.keys), self.periods)
        keeping, sites = problem.keeping, np.arange(self.store)
        self.demand, self.forced, self.supply, self.keepable = (np.zeros(shape, np.int64) for _ in range(4))
        for period, (demands, supplies) in enumerate(
            zip(problem.goods.demands_in, problem.goods.supplies_in, strict=True)
        ):
            self.demand[self.pairs_of(numbering.of_end, demands), period] = self._steps(
                each[0] for each in demands.values()
            )
            arriving, giving = keeping.on_the_way[period], self.pairs_of(numbering.of_start, supplies)
            self.demand[self.pairs_of(sites, arriving), period] -= np.array(self._steps(arriving.values()), np.int64)
            self.forced[giving, period] = [steps_up(each.least, self._units.step) for each in supplies.values()]
            self.supply[giving, period] = self._steps(each.most for each in supplies.values())
        for pair, (key, (opening, least, _)) in zip(self.kept.tolist(), keeping.kept.items(), strict=True):
            self.demand[pair, 0] += int((least - opening) / self._units.step)
            self.keepable[pair] = self._steps(most - least for most in keeping.most_kept(*key))

    def _bound_flows(self) -> None:
        def by_product(amounts: Ints) -> Ints:
            return totals(self.product, amounts, self.products)

        is_destination = np.isin(self.site, self._numbering.destinations)
        later = self.demand.clip(0)[:, ::-1].cumsum(axis=1)[:, ::-1]
        # What must be taken, or is there already, may end anywhere.
        unwanted = by_product(
            (self.forced - self.demand.clip(None, 0)).sum(axis=1) + self.keepable[:, -1] * is_destination
        )
        self.wanted = np.column_stack([by_product(each) + unwanted for each in later.T])
        if (self.wanted[:, 0] * self.sizes.astype(float)).sum() + self.excess.in_all > MOST_LOAD:
            raise InputError("The demands, supplies and stock come to too many quantity steps. Set a larger step.")
        most = self.wanted + self.excess.in_all // self.sizes[:, None]
        self.supply = np.minimum(self.supply, most[self.product])
        self.keepable = np.minimum(self.keepable, most[self.product])
        self._unwanted = unwanted + self.excess.in_all // self.sizes
        self.keepable[:, -1] = np.minimum(self.keepable[:, -1], self._unwanted[self.product])
        self.takes = np.where(
            self.keepable.any(axis=1, keepdims=True), later + self.keepable[:, -1:], self.demand.clip(0)
        )
        carried = (self.wanted + self.excess.on_a_lane // self.sizes[:, None])[self.product]
        self.takes = np.where(is_destination[:, None], self.takes, carried)
        had = self.supply - self.demand.clip(None, 0)
        in_all = np.column_stack([by_product(each) for each in had.T]).astype(float).cumsum(axis=1)[self.product]
        own = np.where(self.keepable.any(axis=1, keepdims=True), had.astype(float).cumsum(axis=1), had)
        gives = np.where(np.isin(self.site, self._numbering.sources)[:, None], own, in_all)
        self.gives = np.minimum(gives, carried).astype(np.int64) * ~is_destination[:, None]

    def loads(self, steps: Ints) -> Ints:
        """By site: the most that so many steps, by pair and period, come to in one period."""
        loads = steps * self.sizes[self.product, None]
        return np.max([totals(self.site, each, self.store) for each in loads.T], axis=0)

    def balances(self) -> tuple[Balances, Ints]:
        """With each one's period. A sink's is the one after the last."""
        count, sinks = self.periods, np.arange(self.products)
        site, product = (
            np.append(self.site.repeat(count), 0 * sinks + self.store),
            np.append(self.product.repeat(count), sinks),
        )
        period = np.append(np.tile(np.arange(count), len(self.keys)), 0 * sinks + count)
        return Balances(site, product, np.append(self.demand.ravel(), self._left_over())), period

    def _left_over(self) -> Ints:
        """By product."""
        return np.minimum(totals(self.product, self.keepable[:, -1], self.products), self._unwanted)

    def stock_arcs(self, first_lane: int) -> tuple[ProductArcs, Ints]:
        """Each site that keeps anything has a lane for each period, from this one on. Also gives those sites."""
        keepers, place = np.unique(self.site[self.kept], return_inverse=True)
        rates = [each.holding_cost * self._units.step for each in self._problem.keeping.kept.values()]
        self.rates.update(rates)
        own, period = (each.ravel() for each in np.indices((len(self.kept), self.periods)))
        pair, lane = self.kept[own], first_lane + place[own] * self.periods + period
        tail, product = pair * self.periods + period, self.product[pair]
        head = np.where(period + 1 < self.periods, tail + 1, self.demand.size + product)
        columns = (
            lane,
            tail,
            head,
            self.sizes[product],
            0 * lane,
            self.keepable[pair, period],
            np.array(rates, float)[own],
        )
        order = np.argsort(lane, kind="stable")
        return ProductArcs._make(each[order] for each in (*columns, np.zeros(len(lane), bool))), keepers

    def side_arcs(self, *, is_loose: bool) -> ProductArcs:
        """A node draws on the cheaper first, and on its supply if as much as possible is to be served."""
        goods, numbering, step = self._problem.goods, self._numbering, self._units.step
        rows = [
            (self.demand.size + at, ZERO, False, 0, most, ZERO) for at, most in enumerate(self._left_over().tolist())
        ]
        for period, (demands, supplies) in enumerate(zip(goods.demands_in, goods.supplies_in, strict=True)):
            pairs = self.pairs_of(numbering.of_start, supplies)
            ends = (self.forced[pairs, period] * (not is_loose)).tolist(), self.supply[pairs, period].tolist()
            for pair, (_, _, cost), least, most in zip(pairs.tolist(), supplies.values(), *ends, strict=True):
                rank = ZERO if goods.serves_most else cost
                rows.append((pair * self.periods + period, rank, False, least, most, cost * step))
            for pair, (needed, price) in zip(
                self.pairs_of(numbering.of_end, demands).tolist(), demands.values(), strict=True
            ):
                if price is not None and needed:
                    rows.append((pair * self.periods + period, price, True, 0, int(needed / step), price * step))
        rows.sort()
        self.rates.update(row[5] for row in rows)
        head, lows, highs = (np.array([row[at] for row in rows], np.int64) for at in (0, 3, 4))
        rate, is_shortage = np.array([row[5] for row in rows], float), np.array([row[2] for row in rows], bool)
        outside, size = np.full(len(rows), OUTSIDE), self.sizes[self.balances()[0].product[head]]
        return ProductArcs(outside, outside, head, size, lows, highs, rate, is_shortage)
