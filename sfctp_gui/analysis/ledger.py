"""What comes to each site and leaves it, by product and period."""

from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from sfctp_gui.plans.plan import Plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.numbers import NO_LIMIT, ZERO


class Movement(NamedTuple):
    """One period at a site: before + supplied + arrived = sent + demand - unmet + after.

    `arrived` includes what was on the way before the first period. `cost` is that of holding what is there `after`.
    """

    before: Decimal = ZERO
    supplied: Decimal = ZERO
    arrived: Decimal = ZERO
    sent: Decimal = ZERO
    demand: Decimal = ZERO
    unmet: Decimal = ZERO
    after: Decimal = ZERO
    cost: Decimal = ZERO

    @property
    def served(self) -> Decimal:
        """The part of the demand that is met."""
        return self.demand - self.unmet


# By site, as `Keeping` numbers them, and product: each period's movement, in units of the product.
Ledger = dict[tuple[int, int], list[Movement]]
_BEFORE, _SUPPLIED, _ARRIVED, _SENT, _DEMAND, _UNMET, _AFTER, _COST = range(len(Movement._fields))


class Course(NamedTuple):
    """The movements of a site or of all, for one product in its units or for all as a load."""

    periods: list[str]
    movements: list[Movement]
    unit: str
    least: Decimal = ZERO
    # Only where it is in the same unit.
    storage: Decimal | None = None


def ledger_of(problem: Problem, plan: Plan) -> Ledger:
    """Only the sites and products that have anything to enter."""
    keeping, goods, count = problem.keeping, problem.goods, problem.goods.period_count
    lines: dict[tuple[int, int], list[list[Decimal]]] = defaultdict(lambda: [list(Movement()) for _ in range(count)])
    for shipment in plan.shipments:
        tail, head = keeping.of_start(shipment.lane[0]), keeping.of_end(shipment.lane[1])
        for product, units in shipment.units:
            lines[tail, product][shipment.leaves][_SENT] += units
            if shipment.arrives < count:
                lines[head, product][shipment.arrives][_ARRIVED] += units
    for period, taken in enumerate(plan.taken_in):
        for (start, product), units in (each for each in taken.items() if each[1]):
            lines[keeping.of_start(start), product][period][_SUPPLIED] = units
        for (end, product), demand in goods.demands_in[period].items():
            lines[keeping.of_end(end), product][period][_DEMAND] = demand.quantity
        for key, units in keeping.on_the_way[period].items():
            lines[key][period][_ARRIVED] += units
    for each in plan.stock:
        lines[each.held[:2]][each.held.period][_AFTER:] = each.quantity, each.cost
    for key, own in lines.items():
        before = kept.opening if (kept := keeping.kept.get(key)) else ZERO
        for line in own:
            served = before + line[_SUPPLIED] + line[_ARRIVED] - line[_SENT] - line[_AFTER]
            line[_BEFORE], line[_UNMET] = before, line[_DEMAND] - min(max(served, ZERO), line[_DEMAND])
            before = line[_AFTER]
    return {key: list(map(Movement._make, lines[key])) for key in sorted(lines) if any(map(any, lines[key]))}


def course_of(problem: Problem, ledger: Ledger, site: int | None = None, product: int | None = None) -> Course:
    """The sum for one site and one product, or with None for all. Over all sites, goods under way are only sent."""
    keeping, products = problem.keeping, problem.goods.products
    keys = [key for key in ledger if site in (None, key[0]) and product in (None, key[1])]
    sizes = [products[own].size if product is None else Decimal(1) for _, own in keys]
    movements = [
        _added(zip((ledger[key][period] for key in keys), sizes, strict=True))
        for period in range(problem.goods.period_count)
    ]
    leasts = (keeping.kept[key].least * size for key, size in zip(keys, sizes, strict=True) if key in keeping.kept)
    is_load = product is None or not problem.products
    storage = keeping.storage[site] if site is not None and is_load else NO_LIMIT
    return Course(
        problem.periods or [""],
        movements,
        problem.tables.unit if is_load else "units",
        sum(leasts, ZERO),
        storage if storage < NO_LIMIT else None,
    )


def _added(sized: Iterable[tuple[Movement, Decimal]]) -> Movement:
    sums = list(Movement())
    for movement, size in sized:
        for at, figure in enumerate(movement):
            if figure:
                sums[at] += figure if at == _COST else figure * size
    return Movement._make(sums)
