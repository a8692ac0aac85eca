"""What passes through each source and depot, what that costs, and the rules of sites that loads break."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal

from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.inputs.rows import CLOSED, OPEN
from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.numbers import NO_LIMIT, ZERO

# For each period, the units that come out of each supply, by start and product.
Taken = Sequence[Mapping[tuple[int, int], Decimal]]


@dataclass(frozen=True)
class SiteUse:
    """What a plan does with one source or depot. `quantity` leaves it, and `received` arrives.

    It `is_open` if anything leaves, or if its `status` says so. `capacity` is a source's supply in all periods, and
    None where there is no limit. `variable_cost` includes that of its supplies, and `variable_in` has its part in each
    period. `fixed_cost` is 0 unless it is open.
    """

    name: str
    kind: Literal["source", "depot"]
    status: str
    is_open: bool
    quantity: Decimal
    received: Decimal
    capacity: Decimal | None
    variable_cost: Decimal
    fixed_cost: Decimal
    variable_in: tuple[Decimal, ...] = field(default=(), compare=False)

    @property
    def cost(self) -> Decimal:
        """Its variable and fixed costs together, without any freight."""
        return self.variable_cost + self.fixed_cost

    @property
    def percent_full(self) -> int | None:
        """Only a full site reads 100, and only an empty one 0."""
        return max(int(100 * self.quantity / self.capacity), int(self.quantity > 0)) if self.capacity else None


def use_of_sites(
    problem: Problem, carried: Mapping[tuple[Lane, int], Decimal], received: Sequence[Decimal], taken: Taken
) -> tuple[SiteUse, ...]:
    """`carried` is by lane and period, and `received` by the problem's `ends`."""
    shipped, paid = [ZERO] * len(problem.sites), [[ZERO] * len(taken) for _ in problem.sites]
    for ((start, _), period), load in carried.items():
        shipped[start] += load
        paid[start][period] += problem.sites[start].unit_cost * load
    for period, (supplies, own) in enumerate(zip(problem.goods.supplies_in, taken, strict=True)):
        for key, quantity in own.items():
            paid[key[0]][period] += supplies[key].cost * quantity if key in supplies else ZERO
    arrivals = [ZERO] * len(problem.sources) + list(received[len(problem.destinations) :])
    uses = []
    for site, quantity, arrived, variable in zip(problem.sites, shipped, arrivals, paid, strict=True):
        is_open = quantity > 0 or site.status == OPEN
        capacity = None if site.capacity == NO_LIMIT else site.capacity * len(taken)
        costs = sum(variable, ZERO), site.fixed_cost if is_open else ZERO, tuple(variable)
        kind: Literal["source", "depot"] = "depot" if site.is_depot else "source"
        uses.append(SiteUse(site.name, kind, site.status, is_open, quantity, arrived, capacity, *costs))
    return tuple(uses)


def site_breaches(
    problem: Problem, sites: Sequence[SiteUse], carried: Mapping[tuple[Lane, int], Decimal], taken: Taken
) -> Iterator[str]:
    """A sentence for each site that ships when closed or too much, or has several lanes where it may have one.

    `carried` is by lane and period.
    """
    amount = problem.amount
    for use, site, by_period in zip(sites, problem.sites, _capped_loads(problem, carried, taken), strict=True):
        if site.status == CLOSED and use.quantity:
            yield f"{site.name} is closed, but ships {amount(use.quantity)}."
        most = site.capacity if problem.tables.is_timed or use.capacity is None else use.capacity
        for period, load in sorted(each for each in by_period.items() if each[1] > most):
            limit = "capacity" if site.is_depot else "supply"
            yield f"{site.name} ships {amount(load - most)} more than its {limit}{problem.during(period)}."
    lanes_into = Counter(end for _, end in {lane for lane, _ in carried})
    for at, (name, is_single) in enumerate(zip(problem.destinations, problem.single_sourced, strict=True)):
        if is_single and lanes_into[at] > 1:
            yield f"{name} is to be served over one lane, but has {lanes_into[at]}."


def _capped_loads(
    problem: Problem, carried: Mapping[tuple[Lane, int], Decimal], taken: Taken
) -> Sequence[Mapping[int, Decimal]]:
    """By start and period, the load that its capacity caps: what it sends, or what a source with stock takes."""
    loads, keepers = [defaultdict[int, Decimal](Decimal) for _ in problem.sites], set(problem.keeping.sources)
    for ((start, _), period), load in carried.items():
        loads[start][period] += ZERO if start in keepers else load
    for period, own in enumerate(taken if keepers else ()):
        for (start, product), quantity in own.items():
            loads[start][period] += quantity * problem.goods.products[product].size if start in keepers else ZERO
    return loads
