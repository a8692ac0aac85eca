"""The part of a plan that falls in the periods which another plan has too."""

from collections.abc import Collection
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from sfctp_gui.inputs.rows import OPEN
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.plans.plan import Plan
from sfctp_gui.text.numbers import ZERO
from sfctp_gui.text.shortening import joined


class Apart(NamedTuple):
    """The periods that only one of two plans has, and what they cost it."""

    periods: tuple[str, ...] = ()
    cost: Decimal = ZERO


def periods_of(plan: Plan) -> tuple[str, ...]:
    """Their names, also where there is only one, as there is at the end of rolling on."""
    names = (each.period for own in (plan.shipments, plan.stock, plan.unmet) for each in own[:1])
    return plan.periods or tuple(set(filter(None, names)))


def shared_part(plan: Plan, other: Plan) -> tuple[Plan, Apart]:
    """Periods are matched by name. Where none is shared, the plan stays whole, and is also all apart."""
    names, theirs = periods_of(plan), set(map(name_key, periods_of(other)))
    own = tuple(name for name in names if name_key(name) not in theirs)
    if not own or not (plan.periods or theirs):
        return plan, Apart()
    if own == names:
        return plan, Apart(own, plan.total_cost)
    part = part_in(plan, {at for at, name in enumerate(plan.periods) if name_key(name) in theirs})
    return part, Apart(own, plan.total_cost - part.total_cost)


def part_in(plan: Plan, periods: Collection[int]) -> Plan:
    """Only to be compared. A shipment must leave and arrive in these periods, and a site's fixed cost goes with the
    first period in which it ships.
    """
    shipments = tuple(each for each in plan.shipments if each.leaves in periods and each.arrives in periods)
    sources, destinations, names = len(plan.shipped), len(plan.received), {plan.periods[at] for at in periods}
    shipped, received = [ZERO] * len(plan.sites), [ZERO] * (destinations + len(plan.sites) - sources)
    for each in shipments:
        shipped[each.lane[0]] += each.quantity
        received[each.lane[1]] += each.quantity
    opens_in = {each.lane[0]: each.leaves for each in reversed(plan.shipments)}
    sites = (
        replace(
            site,
            quantity=shipped[at],
            received=received[at - sources + destinations] if at >= sources else ZERO,
            is_open=bool(shipped[at]) or site.status == OPEN,
            variable_cost=sum((site.variable_in[period] for period in periods), ZERO),
            fixed_cost=site.fixed_cost if (0 if site.status == OPEN else opens_in.get(at)) in periods else ZERO,
        )
        for at, site in enumerate(plan.sites)
    )
    return replace(
        plan,
        shipments=shipments,
        unmet=tuple(each for each in plan.unmet if each.period in names),
        shipped=tuple(shipped[:sources]),
        received=tuple(received[:destinations]),
        sites=tuple(sites),
        stock=tuple(each for each in plan.stock if each.period in names),
    )


def span_text(names: Collection[str], among: tuple[str, ...]) -> str:
    """Such as "Week 2 to Week 4", for periods that follow each other `among` a plan's."""
    places = [at for at, name in enumerate(among) if name in names]
    is_run = len(places) > 2 and places[-1] - places[0] == len(places) - 1
    return f"{among[places[0]]} to {among[places[-1]]}" if is_run else joined([among[at] for at in places], 4)
