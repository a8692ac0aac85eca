"""Random problems made to fool a solver: too large for brute force, with decisions that hang on a few steps."""

import itertools
import math
import random
from decimal import Decimal

from sfctp_gui.inputs.tables import Tables
from sfctp_gui.inputs.validation import MAX_STEPS
from sfctp_gui.text.numbers import to_text
from tests.support.problems import KINDS, lane_row
from tests.support.sites import with_sites

LEAST_PRICE, MOST_PRICE = Decimal("1e-6"), Decimal("1e9")


class _Draw(random.Random):
    """Quantities are whole steps until `amount` writes them."""

    def __init__(self, seed, digits, sites):
        super().__init__(f"extreme {seed}")
        self.most = min(MAX_STEPS, math.ceil(10 ** self.uniform(*digits)))
        in_millionths = self.most > 10**7 and self.random() < 0.4
        self.step = Decimal("1e-6") if in_millionths else Decimal(self.choice(["1", "1", "1", "0.01"]))
        # With repeating decimals, most amounts are round and a few come from a division.
        self.round_to = 10**6 if in_millionths else self.choice([1, 1, max(1, 10 ** (len(str(self.most)) - 3))])
        self.spread = self.choice([0.5, 0.5, 1, 1, 3, math.log10(self.most)])
        self.demands = [self.most, *(self.quantity() for _ in range(self.randint(2, sites)))]
        self.demands[0] = max(1, self.most // self.round_to) * self.round_to
        if in_millionths:
            for at in self.sample(range(len(self.demands)), self.randint(1, 2)):
                self.demands[at] -= min(self.demands[at], round(10**6 / self.choice([3, 1.5, 7, 6, 9])))
        self.shuffle(self.demands)
        self.supplies = self._supplies(self.randint(sites - 2, sites))
        self.charge_size = 10 ** self.uniform(-2, 9)
        self.rate_size = self.charge_size / (self.most * float(self.step)) * 10 ** self.uniform(-1.5, 1.5)
        self.wildness, self.figures = self.choice([0, 0, 0.05, 0.3]), self.choice([1, 2, 4, 7])

    def quantity(self):
        steps = int(self.most / 10 ** self.uniform(0, self.spread))
        return max(1, steps // self.round_to * self.round_to or steps)

    def near(self, steps):
        return max(1, steps + self.choice([0, 0, -1, 1, self.randint(-5, 5)]))

    def _supplies(self, count):
        total = sum(self.demands)
        supplies = [
            self.near(sum(self.sample(self.demands, self.randint(1, 2)))) if self.random() < 0.4 else self.quantity()
            for _ in range(count - 1)
        ]
        spare = self.choice([0, 1, 3, total // 10, total // 2, total, -1 if self.random() < 0.3 else 0])
        supplies.append(max(total + spare - sum(supplies), 0) or self.quantity())
        return self.sample(supplies, count)

    def edge(self, source=None, destination=None):
        """A break or a limit: often within a few steps of a demand, a supply or what one leaves of the other."""
        supply = self.choice(self.supplies) if source is None else self.supplies[source]
        demand = self.choice(self.demands) if destination is None else self.demands[destination]
        others = abs(supply - self.choice(self.demands)), abs(demand - self.choice(self.supplies))
        anywhere = [self.quantity(), self.randint(1, max(demand, 1))]
        return self.choice([*map(self.near, (demand, demand, supply, *others)), *anywhere, *anywhere])

    def amount(self, steps):
        return to_text(steps * self.step)

    def price(self, size):
        if self.random() < 0.05:
            return "0"
        value = 10 ** self.uniform(-6, 9) if self.random() < self.wildness else size * self.uniform(0.05, 1)
        return to_text(min(max(Decimal(f"{value:.{self.figures}g}"), LEAST_PRICE), MOST_PRICE).quantize(LEAST_PRICE))

    def charge(self):
        return self.price(self.charge_size)

    def rate(self):
        return self.price(self.rate_size) if self.rate_size > 1e-6 or self.random() < 0.3 else "0"

    def slabs(self, *lane, gaps=False):
        uppers = sorted({self.edge(*lane) for _ in range(self.choice([1, 2, 3, 3]))})
        starts = [0, *uppers[:-1]]
        if gaps:
            starts = [
                self.choice([start, self.randint(start, upper)]) for start, upper in zip(starts, uppers, strict=True)
            ]
        last = self.amount(uppers[-1]) if self.random() < 0.1 else ""
        return list(zip(map(self.amount, starts), [*map(self.amount, uppers[:-1]), last], strict=True))

    def terms(self, kind, *lane):
        least, most = sorted([self.edge(*lane), self.edge(*lane)])
        truck = self.near(-(-max(self.demands[lane[1]], 1) // self.randint(1, 4)))
        return {
            "minimum": {"minimum": self.charge()},
            "offers": {"minimum": self.charge()},
            "trucks": {"truck_size": self.amount(truck), "truck_charge": self.charge()},
            "limits": {"min_load": self.amount(least), "max_load": self.choice(["", self.amount(most)])},
        }.get(kind, {})


def extreme_tables(seed, digits=(0, 12.2), sites=5):
    """The largest demand has between these many `digits` of steps. Every kind of tariff and of what-if comes up."""
    draw = _Draw(seed, digits, sites)
    kind, what_if = KINDS[seed % len(KINDS)], draw.choice([None] * 4 + ["overrules", "most", "cost", "own costs"])
    shared, lanes, overrules = draw.slabs(), [], []
    for lane in itertools.product(range(len(draw.supplies)), range(len(draw.demands))):
        names = f"S{lane[0]}", f"D{lane[1]}"
        if what_if and draw.random() < 0.08:
            load = draw.amount(draw.choice([1, min(draw.edge(*lane), draw.supplies[lane[0]], draw.demands[lane[1]])]))
            overrules.append((*names, *draw.choice([("", "0"), (load, load), (load, ""), ("", load)])))
        if kind in ("plain", "falling") or draw.random() < 0.3:
            continue
        terms = draw.terms(kind, *lane)
        if kind in ("minimum", "trucks", "limits") and draw.random() < 0.5:
            lanes.append(lane_row(*names, **terms))
            continue
        for offer in ("A", "B") if kind == "offers" else ("",):
            lanes += [
                lane_row(*names, offer=offer, start=start, upper=upper, rate=draw.rate(), fixed=draw.charge(), **terms)
                for start, upper in draw.slabs(*lane, gaps=kind == "gaps")
            ]
    return Tables(
        sources=tuple((f"S{at}", draw.amount(each)) for at, each in enumerate(draw.supplies)),
        destinations=tuple(
            (f"D{at}", draw.amount(each), draw.price(5 * draw.rate_size) if what_if == "own costs" and at else "")
            for at, each in enumerate(draw.demands)
        ),
        slabs=tuple(shared),
        unit_costs=tuple(
            tuple("" if draw.random() < 0.05 else draw.rate() for _ in draw.demands) for _ in draw.supplies
        ),
        fixed_costs=tuple(tuple(tuple(draw.charge() for _ in draw.demands) for _ in draw.supplies) for _ in shared),
        lanes=tuple(lanes),
        overrules=tuple(overrules),
        charges="added" if kind == "plain" else "total" if kind == "falling" else draw.choice(["added", "total"]),
        rates=draw.choice(["all-units", "marginal"]),
        step=to_text(draw.step),
        shortage="allowed" if what_if not in (None, "overrules") else "",
        shortage_cost=draw.price(5 * draw.rate_size) if what_if == "cost" else "",
    )


def tied_tables(seed, digits=(3, 9), sites=5):
    """Rates that tie, so that the best plan hangs on charges of a few price units spread over a whole load."""
    draw = random.Random(f"tied {seed}")
    most, unit = round(10 ** draw.uniform(*digits)), Decimal(10) ** -draw.randint(0, 6)
    demands = [draw.randint(most // 3, most) for _ in range(sites - 2)]
    supplies = [draw.randint(most // 4, 2 * most) for _ in range(sites - 1)] + [2 * most]

    def charge():
        return draw.randint(1, 20) if draw.random() < 0.4 else draw.randint(1, min(3 * most, 10**9))

    def by_lane(units):
        return tuple(tuple(to_text(units() * unit) for _ in demands) for _ in supplies)

    return Tables(
        sources=tuple((f"S{at}", str(each)) for at, each in enumerate(supplies)),
        destinations=tuple((f"D{at}", str(each), "") for at, each in enumerate(demands)),
        slabs=(("0", ""),),
        unit_costs=by_lane(lambda: draw.randint(1, 2)),
        fixed_costs=(by_lane(charge),),
        charges="added",
    )


def extreme_sites(seed, digits=(0, 12.2), sites=5):
    """With every mix of depots, site costs and single sourcing. The depots take the place of two sources."""
    return with_sites(extreme_tables(seed, digits, max(sites - 2, 3)), seed)
