"""What each site takes from its supplies and goes short of, product by product, and the rules that this breaks."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from graphlib import CycleError, TopologicalSorter

from sfctp_gui.plans.goods import Demand, Supply
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.shipment import Shipment, Unmet
from sfctp_gui.text.direction import route_text
from sfctp_gui.text.numbers import ZERO

_NO_SUPPLY, _NO_DEMAND = Supply(most=ZERO), Demand(ZERO, None)


class Balances:
    """`taken` has the units that come out of each supply, by start and product."""

    def __init__(self, problem: Problem, shipments: Sequence[Shipment]) -> None:
        self._problem, self._goods = problem, problem.goods
        self.taken: dict[tuple[int, int], Decimal] = {}
        self.unmet: list[Unmet] = []
        self.breaches: list[str] = []
        sent, received = defaultdict[tuple[int, int], Decimal](Decimal), defaultdict[tuple[int, int], Decimal](Decimal)
        for shipment in shipments:
            for product, quantity in shipment.units:
                sent[shipment.lane[0], product] += quantity
                received[shipment.lane[1], product] += quantity
        sources, destinations = len(problem.sources), len(problem.destinations)
        giving, needing = sorted({*sent, *self._goods.supplies}), sorted({*received, *self._goods.demands})
        for key in (key for key in giving if key[0] < sources):
            self._take(*key, sent[key])
        at_depots = {(start - sources, product) for start, product in giving if start >= sources}
        at_depots |= {(end - destinations, product) for end, product in needing if end >= destinations}
        for depot, product in sorted(at_depots):
            start, end = sources + depot, destinations + depot
            self._pass_on(start, end, product, received[end, product], sent[start, product])
        self.breaches += _loops(problem, shipments)
        for key in (key for key in needing if key[0] < destinations):
            self._deliver(*key, received[key])

    def _take(self, start: int, product: int, quantity: Decimal) -> None:
        supply, name = self._goods.supplies.get((start, product), _NO_SUPPLY), self._problem.starts[start]
        self.taken[start, product], units = quantity, self._problem.units
        if quantity > supply.most:
            self.breaches.append(f"{name} ships {units(product, quantity - supply.most)} more than its supply.")
        elif quantity < supply.least:
            self.breaches.append(f"{name} gives {units(product, supply.least - quantity)} less than must be taken.")

    def _deliver(self, end: int, product: int, quantity: Decimal) -> None:
        demand, name = self._goods.demands.get((end, product), _NO_DEMAND), self._problem.ends[end]
        if (short := demand.quantity - quantity) < 0:
            self.breaches.append(f"{name} gets {self._problem.units(product, -short)} more than its demand.")
        elif short and demand.shortage_cost is None:
            self.breaches.append(f"{name} gets {self._problem.units(product, short)} less than its demand.")
        elif short and demand.shortage_cost is not None:
            self.unmet.append(Unmet(name, short, demand.shortage_cost * short, *self._goods.products[product][:2]))

    def _pass_on(self, start: int, end: int, product: int, received: Decimal, sent: Decimal) -> None:
        """A depot with both a supply and a demand goes short only where that is cheaper, or cannot be helped."""
        goods, step, units = self._goods, self._problem.step, self._problem.units
        supply, demand = goods.supplies.get((start, product), _NO_SUPPLY), goods.demands.get((end, product), _NO_DEMAND)
        if supply is _NO_SUPPLY and demand is _NO_DEMAND:
            if sent != received:
                name = self._problem.starts[start]
                self.breaches.append(f"{name} receives {units(product, received)} but ships {units(product, sent)}.")
            return
        lacking = demand.quantity + sent - received
        prefers_shortage = (
            not goods.serves_most and demand.shortage_cost is not None and demand.shortage_cost < supply.cost
        )
        wanted = lacking - demand.quantity if prefers_shortage else lacking
        taken = max(wanted if wanted <= supply.most else supply.most // step * step, _whole_steps(supply.least, step))
        taken = max(taken, lacking - demand.quantity)
        self._take(start, product, taken)
        self._deliver(end, product, received + taken - sent)


def _whole_steps(quantity: Decimal, step: Decimal) -> Decimal:
    """Rounded up."""
    return quantity + (step - quantity % step) % step


def _loops(problem: Problem, shipments: Sequence[Shipment]) -> Iterator[str]:
    """Two depots may well swap different products."""
    feeders: dict[int, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for shipment in shipments:
        if shipment.lane[0] >= len(problem.sources) and shipment.lane[1] >= len(problem.destinations):
            for product, _ in shipment.units:
                feeders[product][shipment.destination].append(shipment.source)
    for product, by_depot in feeders.items():
        try:
            TopologicalSorter({name: by_depot[name] for name in problem.depots}).prepare()
        except CycleError as error:
            name = problem.goods.products[product].name
            yield f"{f'{name} goes' if name else 'Goods go'} round in a loop: {route_text(*error.args[1])}."
