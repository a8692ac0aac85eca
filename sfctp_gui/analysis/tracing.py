"""Which units go to which use. A plan does not say, so at each site the first in are taken to be the first out."""

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import NamedTuple

from sfctp_gui.analysis.ledger import Movement, ledger_of
from sfctp_gui.plans.plan import Plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.numbers import ZERO

# In place of a shipment's number: what is not delivered, and what a site has without any shipment of the plan.
UNMET, OWN_SUPPLY, OPENING_STOCK, ON_THE_WAY = 0, -1, -2, -3


class Passage(NamedTuple):
    """Units of a product that a site got in one way, and used in one period: for its demand, or else to send on."""

    site: int
    product: int
    shipment: int
    period: int
    quantity: Decimal
    is_demand: bool


def passages(problem: Problem, plan: Plan) -> Iterator[Passage]:
    """At destinations and depots. What is still in stock at the end has none."""
    keeping, arriving = problem.keeping, defaultdict[tuple[int, int, int], list[tuple[int, Decimal]]](list)
    for number, shipment in sorted(zip(plan.shipment_numbers, plan.shipments, strict=True)):
        for product, units in shipment.units:
            arriving[keeping.of_end(shipment.lane[1]), product, shipment.arrives].append((number, units))
    for key, movements in ledger_of(problem, plan).items():
        if keeping.end_of(key[0]) >= 0:
            lots = (
                [(ON_THE_WAY, early.get(key, ZERO)), *arriving.get((*key, period), ())]
                for period, early in enumerate(keeping.on_the_way)
            )
            least = keeping.kept[key].least if key in keeping.kept else ZERO
            yield from _of_one(key, zip(movements, lots, strict=True), least)


def _of_one(
    key: tuple[int, int], periods: Iterable[tuple[Movement, list[tuple[int, Decimal]]]], least: Decimal
) -> Iterator[Passage]:
    """The least stock is set aside first. Else it would make every shipment seem to come early."""
    waiting = deque[tuple[int, Decimal]]()
    for period, (movement, lots) in enumerate(periods):
        opening = [] if period else [(OPENING_STOCK, movement.before)]
        waiting += (lot for lot in (*opening, (OWN_SUPPLY, movement.supplied), *lots) if lot[1] > 0)
        if not period:
            _take(waiting, least)
        for wanted, is_demand in ((movement.served, True), (movement.sent, False)):
            yield from (Passage(*key, way, period, units, is_demand) for way, units in _take(waiting, wanted))
        if movement.unmet:
            yield Passage(*key, UNMET, period, movement.unmet, True)


def _take(waiting: deque[tuple[int, Decimal]], wanted: Decimal) -> list[tuple[int, Decimal]]:
    taken = []
    while wanted and waiting:
        way, units = waiting.popleft()
        if units > wanted:
            waiting.appendleft((way, units - wanted))
        taken.append((way, min(units, wanted)))
        wanted -= taken[-1][1]
    return taken
