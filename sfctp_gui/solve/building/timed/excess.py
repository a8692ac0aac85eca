"""How much a best plan may ship that nobody needs. A depot can keep it for good, so it may fill a slab or a limit."""

import math
from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from sfctp_gui.inputs.rows import LOAD, SPEND, TRUCKS
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.tariff import Offer
from sfctp_gui.solve.building.cutting import as_one_shipment
from sfctp_gui.solve.building.mixed.units import Units
from sfctp_gui.text.numbers import ONE, ZERO


class Excess(NamedTuple):
    """In steps of load."""

    on_a_lane: int = 0
    in_all: int = 0


def most_excess(problem: Problem, units: Units) -> Excess:
    """Above its offer's last break, a shipment is no dearer for one unit less. So in some best plan, each unit that is
    bought only to be kept is on a shipment that is not above that break, or on one that a limit or overrule asks for.
    """
    first_depot, periods = len(problem.destinations), problem.goods.period_count
    if not any(problem.keeping.end_of(site) >= first_depot for site, _ in problem.keeping.kept):
        return Excess()
    views = [view for view, _ in problem.alike_periods()]
    into_depots = [(view, lane) for view in views for lane in view.coverage.open_lanes() if lane[1] >= first_depot]
    offers = [as_one_shipment(offer) for view, lane in into_depots for offer in view.tariff(lane).offers]
    unit, last_break = (
        max(units.sizes) * units.load_step,
        max((_last_break(each, units.load_step) for each in offers), default=ZERO),
    )
    filling = last_break and last_break + unit
    if filling and problem.tables.split_loads:
        # Two shipments that are more than half excess can be one.
        filling += sum(problem.goods.load_needed)
    asked = sum(_asked_for(problem, offers, filling + unit), ZERO)
    in_all = filling * len({lane for _, lane in into_depots}) * periods + asked
    is_passed_on = any(lane[0] >= len(problem.sources) for _, lane in into_depots)
    return Excess(
        *(math.ceil(each / units.load_step) for each in (in_all if is_passed_on else filling + asked, in_all))
    )


def _last_break(offer: Offer, step: Decimal) -> Decimal:
    """0 for one that takes any smaller load, and for no more."""
    has_no_gap = offer.min_load <= step and all(slab.band.start <= slab.band.above + step for slab in offer.slabs)
    if has_no_gap and all(
        later.fixed >= (0 if offer.added else slab.fixed)
        and later.minimum >= slab.minimum
        and (offer.marginal or later.rate >= slab.rate)
        for slab, later in pairwise(offer.slabs)
    ):
        return ZERO
    return max(offer.min_load, *(max(slab.band.above, slab.band.start) for slab in offer.slabs))


def _asked_for(problem: Problem, offers: list[Offer], a_shipment: Decimal) -> Iterator[Decimal]:
    """The most load that it can take to reach each lower end."""
    a_truck = a_shipment + max((offer.truck_size for offer in offers), default=ZERO)
    for_a_coin = max((each for offer in offers for each in _loads_for_a_coin(offer, a_shipment, a_truck)), default=ZERO)
    for limit in (limit for limit in problem.limits if limit.row.least):
        for least in filter(None, (limit.range_of(case)[0] for case in limit.cases())):
            yield a_truck + least * {LOAD: ONE, TRUCKS: a_truck, SPEND: for_a_coin}.get(limit.measure, a_shipment)
    yield from (each.least + a_shipment for own in problem.overrules_in for each in own.values() if each.least)


def _loads_for_a_coin(offer: Offer, a_shipment: Decimal, a_truck: Decimal) -> Iterator[Decimal]:
    """By each price that is paid again and again."""
    factor, last = 1 + offer.surcharge / 100, offer.slabs[-1]
    prices = (last.rate, 1), (offer.truck_charge, a_truck), (max(last.fixed, last.minimum), a_shipment)
    return (load / (price * factor) for price, load in prices if price > 0)
