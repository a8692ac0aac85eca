"""The nodes and arcs of each product: where it can be, where it is wanted, and the lanes between."""

from decimal import Decimal

import numpy as np

from sfctp_gui.plans.problem import Problem
from sfctp_gui.solve.building.cutting import steps_down, steps_up
from sfctp_gui.solve.building.mixed.units import Units
from sfctp_gui.solve.building.numbering import Numbering
from sfctp_gui.solve.network.arrays import Floats, Index, Ints, totals
from sfctp_gui.solve.network.mixed.model import Balances, ProductArcs
from sfctp_gui.solve.network.model import OUTSIDE
from sfctp_gui.text.errors import InputError
from sfctp_gui.text.numbers import ZERO

MAX_ARCS = 3_000_000


class ProductFlows:
    """`gives` and `takes` are by node: the most steps that can leave it and arrive at it.

    `rates` gathers the exact prices of a step, for the unit that costs share.
    """

    def __init__(self, problem: Problem, units: Units, numbering: Numbering) -> None:
        self._problem, self._units, self._numbering, goods = problem, units, numbering, problem.goods
        self._count, self._sizes = len(goods.products), np.array(units.sizes, np.int64)
        depots = numbering.of_end[len(problem.destinations) :]
        self._needy, self._giving = (
            self._keys(numbering.of_end, goods.demands),
            self._keys(numbering.of_start, goods.supplies),
        )
        passing = (depots[:, None] * self._count + np.arange(self._count)).ravel()
        self._node_keys = np.unique(np.concatenate([self._needy, self._giving, passing]))
        site, product = np.divmod(self._node_keys, self._count)
        needed = np.array([int(each.quantity / units.step) for each in goods.demands.values()], np.int64)
        self.nodes = Balances(site, product, totals(self._nodes_of(self._needy), needed, len(site)))
        self._wanted, is_depot = totals(product, self.nodes.demand, self._count)[product], np.isin(site, depots)
        self.rates: set[Decimal] = set()
        self._side_arcs = self._supplies_and_shortages()
        self.gives = np.where(is_depot, self._wanted, 0)
        np.maximum.at(self.gives, self._side_arcs.head, self._side_arcs.most * ~self._side_arcs.is_shortage)
        self.takes = np.where(is_depot, self._wanted, self.nodes.demand)

    def _keys(self, sites: Ints, places: dict) -> Ints:
        place, product = np.array(list(places), np.int64).reshape(-1, 2).T
        return sites[place] * self._count + product

    def _nodes_of(self, keys: Ints) -> Ints:
        return np.searchsorted(self._node_keys, keys)

    def loads(self, steps: Ints) -> Ints:
        """By site, of so many steps at each node."""
        return totals(self.nodes.site, steps * self._sizes[self.nodes.product], self._numbering.shortage)

    def _supplies_and_shortages(self) -> ProductArcs:
        """A node draws on the cheaper first, and on its supply if as much as possible is to be served."""
        goods, step, rows = self._problem.goods, self._units.step, []
        for node, supply in zip(self._nodes_of(self._giving).tolist(), goods.supplies.values(), strict=True):
            wanted = int(self._wanted[node])
            least, most = min(steps_up(supply.least, step), wanted + 1), steps_down(supply.most, step, wanted)
            rows.append((node, ZERO if goods.serves_most else supply.cost, False, least, most, supply.cost * step))
        for node, demand in zip(self._nodes_of(self._needy).tolist(), goods.demands.values(), strict=True):
            if (cost := demand.shortage_cost) is not None and demand.quantity:
                rows.append((node, cost, True, 0, int(self.nodes.demand[node]), cost * step))
        rows.sort()
        self.rates.update(row[5] for row in rows)
        head, lows, highs = (np.array([row[at] for row in rows], np.int64) for at in (0, 3, 4))
        rate, is_shortage = np.array([row[5] for row in rows], float), np.array([row[2] for row in rows], bool)
        outside, size = np.full(len(rows), OUTSIDE), self._sizes[self.nodes.product[head]]
        return ProductArcs(outside, outside, head, size, lows, highs, rate, is_shortage)

    def arcs(self, lanes: Ints, caps: Ints) -> ProductArcs:
        """For these lanes of the problem, whose loads are at most `caps`. Some may get none."""
        problem, numbering, nodes = self._problem, self._numbering, self.nodes
        tails, heads = numbering.of_start[lanes[:, 0]], numbering.of_end[lanes[:, 1]]
        by_site = Index.by(np.where(self.takes > 0, nodes.site, -1), numbering.shortage)
        widths = np.diff(by_site.start)[heads]
        check_arcs(int(widths.sum()))
        lane, head = np.repeat(np.arange(len(lanes)), widths), by_site.of_all(heads)
        product = nodes.product[head]
        tail = self._nodes_of(keys := tails[lane] * self._count + product).clip(0, len(self.gives) - 1)
        size, rate = (
            self._sizes[product],
            product_rates(problem, self._units, lanes, 0 * tails, lane, product, self.rates),
        )
        most = np.minimum(np.minimum(self.gives[tail], self.takes[head]), caps[lane] // size)
        carried = ProductArcs(lane, tail, head, size, 0 * most, most, rate, np.zeros(len(lane), bool))
        is_kept = (self._node_keys[tail] == keys) & (most > 0) & np.isfinite(rate)
        return ProductArcs(*(np.append(own[is_kept], side) for own, side in zip(carried, self._side_arcs, strict=True)))


def check_arcs(count: int) -> None:
    """Raises an `InputError` that says how to shrink a problem with too many arcs."""
    if count > MAX_ARCS:
        raise InputError(
            f"The lanes could carry {count:,} products in all; the limit is {MAX_ARCS:,}. "
            "Plan a region at a time, or put like products together."
        )


def product_rates(
    problem: Problem, units: Units, lanes: Ints, periods: Ints, lane: Ints, product: Ints, exact: set[Decimal]
) -> Floats:
    """For a step of each product on its lane, with its start's cost per unit. Infinite if the lane does not carry it.

    The `exact` prices are added to.
    """
    rates, count = np.zeros(len(lane)), len(problem.goods.products)
    start, products = np.searchsorted(lane, np.arange(len(lanes) + 1)).tolist(), product.tolist()
    by_step = {rate: rate * units.step for own in problem.goods.rates.values() for rate in own.values()}
    handling = [site.unit_cost * units.load_step for site in problem.sites]
    exact.update(by_step.values(), handling)
    prices: dict[Decimal | None, float] = {rate: float(price) for rate, price in by_step.items()}
    for at, pair in enumerate(map(tuple, lanes.tolist() if prices else ())):
        if own := problem.goods.rates.get(pair):
            prices[None] = 0.0 if len(own) == count or problem.in_period(periods[at]).freight(pair).offers else np.inf
            rates[start[at] : start[at + 1]] = [prices[own.get(each)] for each in products[start[at] : start[at + 1]]]
    rates += np.array(handling, float)[lanes[lane, 0]] * np.array(units.sizes, np.int64)[product]
    return rates
