"""What a plan gets too cheaply. Had it not used these, it would be the best plan all the same."""

from collections.abc import Iterator

from sfctp_gui.plans.plan import Plan, Shipment
from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.numbers import NO_LIMIT
from sfctp_gui.text.shortening import listed


def underpriced(problem: Problem, plan: Plan) -> Iterator[str]:
    """A sentence for CO2 that goes uncounted, and one for a long period's load between depots that pays only once."""
    if problem.emissions.price and (names := plan.without_co2):
        yield f"CO2 has a price, but none is counted for {listed(names, 3)}, for lack of a factor or a distance."
    if problem.tables.history or problem.tables.demand_period:
        between = (
            each for each in plan.shipments if each.lane[0] >= len(plan.shipped) and each.lane[1] >= len(plan.received)
        )
        if lanes := [problem.lane_name(each.lane) for each in between if _pays_once(problem, each)]:
            yield (
                f"All that goes on {listed(lanes, 3)} pays its charge as one shipment. Enter how often each depot is "
                "supplied, under Deliveries, or close the lane."
            )


def _pays_once(problem: Problem, shipment: Shipment) -> bool:
    """Whether it is in a slab with a charge and no end, which would take a whole year's load for that."""
    depot = problem.tables.depots[shipment.lane[1] - len(problem.destinations)]
    if shipment.trucks or depot.deliveries or not shipment.fixed_cost:
        return False
    offer = next(
        each for each in problem.quoted(shipment.lane).offers if each.key == (shipment.carrier, shipment.offer)
    )
    return offer.slabs[shipment.slab - 1].band.upper == NO_LIMIT and any(slab.fixed for slab in offer.slabs)
