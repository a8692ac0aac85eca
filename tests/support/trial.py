"""The cheapest plan of a tiny problem, by trying every one. It shares nothing with `solve`: the check judges."""

import itertools
import math
from collections import Counter, defaultdict
from decimal import Decimal
from functools import cache

from sfctp_gui.plans.plan import price_plan
from sfctp_gui.plans.shipment import Consignment, Held

# The steps of each product that a depot may be left with for nothing but a better price or a limit.
SPARE = 1


class TooManyError(Exception):
    """There are more plans than were to be tried."""


def is_tried_in_full(problem):
    """A depot that keeps goods may be sent any amount, of which only a little is tried."""
    keeping = problem.keeping
    return not any(keeping.end_of(site) >= len(problem.destinations) for site, _ in keeping.kept)


def cheapest_by_trial(problem):
    """Its cost, or None if there is no plan."""
    return (plan := best_by_trial(problem)) and plan.total_cost


def best_by_trial(problem, most_tries=math.inf):
    """Sends each product every way, and ships each lane's steps in every way. None is no plan."""
    trial, best, rank = _Trial(problem, most_tries), None, (math.inf, math.inf)
    flows = [list(trial.flows(product)) for product in range(len(problem.goods.products))]
    trial.count(math.prod(map(len, flows)))
    ways = cache(trial.ways_to_ship)
    for chosen in itertools.product(*flows):
        carried, held = defaultdict(tuple), []
        for product, flow in enumerate(chosen):
            for arc, steps in flow.items():
                if isinstance(arc, Held):
                    held.append(arc._replace(quantity=steps * problem.step))
                elif steps:
                    carried[arc] += (product,) * steps
        for shipped in itertools.product(*itertools.starmap(ways, carried.items())):
            trial.count()
            # No cost is below 0, so the freight alone can rule a plan out.
            if not rank[0] and sum(price for price, _ in shipped) >= rank[1]:
                continue
            trial.count(20)
            plan = price_plan(problem, itertools.chain(held, *(way for _, way in shipped)))
            if not plan.breaches and (own := (plan.unmet_quantity * problem.serves_most, plan.total_cost)) < rank:
                best, rank = plan, own
            elif not all("limit" in breach for breach in plan.breaches):
                break
    return best


@cache
def _partitions(units):
    if not units:
        return {()}
    found = set()
    for rest in _partitions(units[1:]):
        found.add(tuple(sorted([units[:1], *rest])))
        found |= {tuple(sorted([*rest[:at], units[:1] + part, *rest[at + 1 :]])) for at, part in enumerate(rest)}
    return found


class _Trial:
    """A node is a site and a period. An arc is a lane with its periods of leaving and arriving, or a `Held`."""

    def __init__(self, problem, most_tries):
        self._problem, self._tries_left, self._periods = problem, most_tries, range(problem.goods.period_count)
        self._offers = defaultdict(list)
        for period, lane in itertools.product(self._periods, problem.coverage.lanes()):
            for offer in problem.in_period(period).tariff(lane).offers:
                if (arrives := period + problem.calendar.lag(offer.days)) in self._periods:
                    self._offers[lane, period, arrives].append(offer)

    def count(self, tries=1):
        self._tries_left -= tries
        if self._tries_left < 0:
            raise TooManyError

    def _steps(self, quantity, rounding=math.floor):
        return rounding(min(quantity / self._problem.step, 10**15))

    def flows(self, product):
        """The steps on each arc, in every way that balances each node."""
        keeping, sites = self._problem.keeping, range(len(self._problem.keeping.names))
        ends = {
            arc: ((keeping.of_start(arc[0][0]), arc[1]), (keeping.of_end(arc[0][1]), arc[2])) for arc in self._offers
        }
        # Destinations go first and sources last, so that what leaves a node is mostly known when its turn comes.
        turns = sorted(sites, key=lambda site: (not keeping.is_destination(site), -site))
        nodes = [(site, period) for site in turns for period in reversed(self._periods)]
        needs, unwanted, wanted = {}, SPARE * (not is_tried_in_full(self._problem)), 0
        for site, period in nodes:
            supply, demand = keeping.supply(site, product, period), keeping.demand(site, product, period)
            had, kept = keeping.on_the_way[period].get((site, product), 0), keeping.kept.get((site, product))
            had = self._steps(had + (kept.opening if kept and not period else 0))
            forced, needed = self._steps(supply.least, math.ceil), self._steps(demand.quantity)
            least = needed * (demand.shortage_cost is None) - had - self._steps(supply.most)
            needs[site, period] = least, needed - had - forced
            unwanted, wanted = unwanted + had + forced, wanted + needed + (self._steps(kept.least) if kept else 0)
        allowed = dict.fromkeys(ends, range(wanted + unwanted + 1))
        for site, period in (node for node in nodes if (node[0], product) in keeping.kept):
            ends[arc := Held(site, product, period, None)] = (site, period), (site, period + 1)
            least, most = map(
                self._steps, (keeping.kept[site, product].least, keeping.most_kept(site, product)[period])
            )
            allowed[arc] = range(least, min(most, least + unwanted + wanted * (period + 1 in self._periods)) + 1)

        def onward(at, flow):
            if at == len(nodes):
                yield flow
                return
            signs = {
                arc: 1 if head == nodes[at] else -1 for arc, (tail, head) in ends.items() if nodes[at] in (tail, head)
            }
            net = sum(sign * flow[arc] for arc, sign in signs.items() if arc in flow)
            free = sorted(((sign, arc) for arc, sign in signs.items() if arc not in flow), key=lambda each: each[0])
            for own in filled(free, *(end - net for end in needs[nodes[at]])):
                yield from onward(at + 1, flow | own)

        def filled(free, least, most):
            """What leaves comes first, so what arrives can stop at `most`."""
            self.count()
            if not free:
                yield from [{}] * (least <= 0 <= most)
                return
            (sign, arc), *rest = free
            for steps in itertools.takewhile(lambda steps: sign < 0 or steps <= most, allowed[arc]):
                yield from (own | {arc: steps} for own in filled(rest, least - sign * steps, most - sign * steps))

        return onward(0, {})

    def ways_to_ship(self, arc, units):
        """With their prices. `units` has a product for each step. Only a limit can make a dearer way the better."""
        problem, (lane, period, _), ways = self._problem, arc, {}

        def consignment(part):
            contents = tuple((product, count * problem.step) for product, count in Counter(part).items())
            return Consignment(lane, problem.goods.load_of(contents), None, contents, period)

        if lane[1] in problem.history:
            return [(Decimal(0), [consignment(units)])]
        self.count(2 ** len(units) * bool(problem.tables.split_loads))
        for parts in _partitions(units) if problem.tables.split_loads else [(units,)]:
            loads = list(map(consignment, parts))
            for chosen in itertools.product(self._offers[arc], repeat=len(parts)):
                self.count(len(parts))
                if all(prices := [offer.price(each.load) for offer, each in zip(chosen, loads, strict=True)]):
                    way = [each._replace(offer=offer.key) for offer, each in zip(chosen, loads, strict=True)]
                    key = tuple(sorted((each.offer, each.load) for each in way))
                    ways[key] = sum(price.with_co2 for price in prices), way
        ranked = sorted(ways.values(), key=lambda each: each[0])
        return ranked if any(limit.measure != "sites" for limit in problem.limits) else ranked[:1]
