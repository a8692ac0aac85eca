"""What each site takes, keeps and goes short of, by product and period, and the rules that this breaks."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal
from graphlib import CycleError, TopologicalSorter

from sfctp_gui.plans.keeping import NO_DEMAND, NO_SUPPLY
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.shipment import Held, Shipment, Stock, Unmet
from sfctp_gui.text.direction import route_text
from sfctp_gui.text.numbers import NO_LIMIT, ZERO

# Units, by site and product.
_Units = defaultdict[tuple[int, int], Decimal]


class Balances:
    """`taken` has, for each period, the units that come out of each supply, by start and product.

    A site whose stock of a product is not `held` keeps what its shipments need or leave over.
    """

    def __init__(self, problem: Problem, shipments: Sequence[Shipment], held: Iterable[Held] = ()) -> None:
        self._problem, self._goods, self._keeping = problem, problem.goods, problem.keeping
        keeping, periods = problem.keeping, range(problem.goods.period_count)
        self.taken: list[dict[tuple[int, int], Decimal]] = [{} for _ in periods]
        self.unmet: list[Unmet] = []
        self.stock: list[Stock] = []
        self.breaches: list[str] = []
        self._sent, self._received = (
            [_Units(Decimal) for _ in periods],
            [_Units(Decimal, each) for each in keeping.on_the_way],
        )
        for shipment in shipments:
            tail, head = keeping.of_start(shipment.lane[0]), keeping.of_end(shipment.lane[1])
            for product, quantity in shipment.units:
                self._sent[shipment.leaves][tail, product] += quantity
                if shipment.arrives in periods:
                    self._received[shipment.arrives][head, product] += quantity
        self._stocks = self._checked_stocks(held)
        loops = _loops(problem, shipments)
        for period in periods:
            self._balance(period, loops[period])

    def _balance(self, period: int, loops: list[str]) -> None:
        keeping, goods, sent, received = self._keeping, self._goods, self._sent[period], self._received[period]
        keys = {*sent, *received, *self._stocks}
        keys.update((keeping.of_start(start), product) for start, product in goods.supplies_in[period])
        keys.update((keeping.of_end(end), product) for end, product in goods.demands_in[period])
        for key, stocks in self._stocks.items():
            received[key] += stocks[period]
            sent[key] += stocks[period + 1]
        sources, in_order = len(self._problem.sources), sorted(keys)
        for key in (key for key in in_order if not keeping.is_destination(key[0])):
            if key[0] < sources:
                self._take(*key, period, sent[key] - received[key])
            else:
                self._pass_on(*key, period, received[key], sent[key])
        self.breaches += loops
        for key in (key for key in in_order if keeping.is_destination(key[0])):
            self._deliver(*key, period, received[key] - sent[key])

    def _breach(self, site: int, period: int, text: str) -> None:
        self.breaches.append(f"{self._keeping.names[site]} {text}{self._problem.during(period)}.")

    def _take(self, site: int, product: int, period: int, quantity: Decimal) -> None:
        supply, units = self._keeping.supply(site, product, period), self._problem.units
        self.taken[period][self._keeping.start_of(site), product] = quantity
        if quantity > supply.most:
            self._breach(site, period, f"ships {units(product, quantity - supply.most)} more than its supply")
        elif quantity < supply.least:
            self._breach(site, period, f"gives {units(product, supply.least - quantity)} less than must be taken")

    def _deliver(self, site: int, product: int, period: int, quantity: Decimal) -> None:
        (needed, cost), problem = self._keeping.demand(site, product, period), self._problem
        if (short := needed - quantity) < 0:
            self._breach(site, period, f"gets {problem.units(product, -short)} more than its demand")
        elif short and (cost is None or short > needed):
            self._breach(site, period, f"gets {problem.units(product, short)} less than its demand")
        elif short and cost is not None:
            names = *self._goods.products[product][:2], problem.period_name(period)
            self.unmet.append(Unmet(self._keeping.names[site], short, cost * short, *names))

    def _pass_on(self, site: int, product: int, period: int, received: Decimal, sent: Decimal) -> None:
        """A depot with both a supply and a demand goes short only where that is cheaper, or cannot be helped."""
        goods, step, units = self._goods, self._problem.step, self._problem.units
        supply, demand = self._keeping.supply(site, product, period), self._keeping.demand(site, product, period)
        if supply is NO_SUPPLY and demand is NO_DEMAND:
            if sent != received:
                verbs = ("has", "ships and keeps") if (site, product) in self._stocks else ("receives", "ships")
                self._breach(
                    site, period, f"{verbs[0]} {units(product, received)} but {verbs[1]} {units(product, sent)}"
                )
            return
        lacking = demand.quantity + sent - received
        prefers_shortage = (
            not goods.serves_most and demand.shortage_cost is not None and demand.shortage_cost < supply.cost
        )
        wanted = lacking - demand.quantity if prefers_shortage else lacking
        taken = max(wanted if wanted <= supply.most else supply.most // step * step, _whole_steps(supply.least, step))
        taken = max(taken, lacking - demand.quantity)
        self._take(site, product, period, taken)
        self._deliver(site, product, period, received + taken - sent)

    def _checked_stocks(self, held: Iterable[Held]) -> dict[tuple[int, int], list[Decimal]]:
        """By site and product: the opening stock, and that after each period."""
        problem, keeping, stocks = self._problem, self._keeping, dict[tuple[int, int], list[Decimal]]()
        for site, product, period, quantity in held:
            if kept := keeping.kept.get((site, product)):
                stocks.setdefault((site, product), [kept.opening, *[ZERO] * len(self.taken)])[period + 1] = quantity
            elif quantity:
                self._breach(site, period, f"has no row in Stock, but keeps {problem.units(product, quantity)}")
        loads = _Units(Decimal)
        for (site, product), kept in keeping.kept.items():
            own = stocks.get((site, product)) or stocks.setdefault((site, product), self._needed_stock(site, product))
            name, size, _ = self._goods.products[product]
            for period, (quantity, most) in enumerate(zip(own[1:], keeping.most_kept(site, product), strict=True)):
                if not kept.least <= quantity <= most or quantity % problem.step:
                    end = f"at least {problem.units(product, kept.least)}" if quantity < kept.least else "so much"
                    verb = "must have" if quantity < kept.least else "may not have"
                    self._breach(site, period, f"{verb} {end}, but ends with {problem.units(product, quantity)}")
                figures = quantity, quantity * size, quantity * kept.holding_cost, Held(site, product, period, quantity)
                self.stock.append(Stock(keeping.names[site], name, problem.period_name(period), *figures))
                loads[site, period] += quantity * size
        for (site, period), load in loads.items():
            if load > keeping.storage[site]:
                self._breach(
                    site, period, f"keeps {problem.amount(load - keeping.storage[site])} more than its storage"
                )
        return stocks

    def _needed_stock(self, site: int, product: int) -> list[Decimal]:
        """Supplies are drawn on as late as they can be, and a demand goes short only to leave enough for shipments."""
        keeping, key, step, periods = self._keeping, (site, product), self._problem.step, range(len(self.taken))
        net = [self._received[period].get(key, ZERO) - self._sent[period].get(key, ZERO) for period in periods]
        supplies = [keeping.supply(site, product, period) for period in periods]
        capacity = self._problem.sites[site].capacity if site < len(self._problem.sources) else NO_LIMIT
        mosts = [min(each.most, capacity / self._goods.products[product].size) for each in supplies]
        mosts = [most if most == NO_LIMIT else most // step * step for most in mosts]
        demands = [keeping.demand(site, product, period).quantity for period in periods]
        kept = keeping.kept[key]
        for_shipments, for_all = [kept.least] * len(net), [kept.least] * len(net)
        for period in reversed(periods[1:]):
            gained = net[period] + mosts[period]
            for_shipments[period - 1] = max(for_shipments[period] - gained, kept.least)
            for_all[period - 1] = max(for_all[period] + demands[period] - gained, kept.least)
        stocks = [kept.opening]
        for period in periods:
            had = stocks[-1] + net[period]
            forced, most = had + _whole_steps(supplies[period].least, step), had + mosts[period]
            wanted = max(min(for_all[period], most - demands[period]), min(for_shipments[period], most))
            stocks.append(max(wanted, forced - demands[period], ZERO))
        return stocks


def _whole_steps(quantity: Decimal, step: Decimal) -> Decimal:
    """Rounded up."""
    return quantity + (step - quantity % step) % step


def _loops(problem: Problem, shipments: Sequence[Shipment]) -> dict[int, list[str]]:
    """By period. Two depots may well swap different products, or send goods that arrive in a later period."""
    feeders: dict[tuple[int, int], dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for shipment in (each for each in shipments if each.leaves == each.arrives):
        if shipment.lane[0] >= len(problem.sources) and shipment.lane[1] >= len(problem.destinations):
            for product, _ in shipment.units:
                feeders[shipment.leaves, product][shipment.destination].append(shipment.source)
    loops = defaultdict(list)
    for (period, product), by_depot in feeders.items():
        try:
            TopologicalSorter({name: by_depot[name] for name in problem.depots}).prepare()
        except CycleError as error:
            name, route = problem.goods.products[product].name, route_text(*error.args[1])
            loops[period].append(
                f"{f'{name} goes' if name else 'Goods go'} round in a loop{problem.during(period)}: {route}."
            )
    return loops
