"""Service: the share of the demand that comes from within each distance."""

import math
from collections.abc import Iterable
from decimal import ROUND_FLOOR, Decimal

from sfctp_gui.analysis.listings import Column, Entry, Listing
from sfctp_gui.inputs.rows import LOAD, LimitRow
from sfctp_gui.plans.plan import Plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.variations import Amount
from sfctp_gui.text.numbers import ZERO, quantity_text, round_to, to_text

MOST_BANDS = 12
_TENTH = Decimal("0.1")


def last_legs(plan: Plan) -> list[tuple[Decimal, Decimal]]:
    """The distance and the load of each shipment to a destination, nearest first. Some may have no distance."""
    delivered = (each for each in plan.shipments if each.lane[1] < len(plan.received))
    return sorted((each.distance, each.quantity) for each in delivered if each.distance is not None)


def demand_of(plan: Plan) -> Decimal:
    """The load that the destinations need, be it delivered or not."""
    return sum(plan.received, ZERO) + plan.unmet_quantity


def service_levels(plan: Plan, distances: Iterable[Amount] | None = None) -> dict[Decimal, Decimal]:
    """Give, for each of `distances`, the percent of the demand whose last lane in the plan is no longer.

    Distances are in the problem's unit, and are by default round figures up to the longest lane. What is unmet, or goes
    on a lane of unknown length, is within none. A plan without demand gives an empty dict.
    """
    legs, whole = last_legs(plan), demand_of(plan)
    ends = usual_distances([plan]) if distances is None else [Decimal(to_text(each)) for each in distances]
    return {end: 100 * sum((load for far, load in legs if far <= end), ZERO) / whole for end in ends if whole}


def usual_distances(plans: Iterable[Plan]) -> list[Decimal]:
    """Round figures, up to the longest lane of any of the plans."""
    if not (longest := max((far for plan in plans for far, _ in last_legs(plan)[-1:]), default=ZERO)):
        return []
    power = Decimal(10) ** math.floor(math.log10(longest / MOST_BANDS))
    step = next(each * power for each in (1, 2, 5, 10) if each * power * MOST_BANDS >= longest)
    return [Decimal(to_text(step * count)) for count in range(1, math.ceil(longest / step) + 1)]


def mean_distance(plan: Plan) -> Decimal | None:
    """Of the last lanes, weighted by load. None if none has a known length."""
    legs = last_legs(plan)
    whole = sum(load for _, load in legs)
    return round_to(sum((far * load for far, load in legs), ZERO) / whole, 0) if whole else None


def shown_share(percent: Decimal) -> Decimal:
    """Rounded down, so that a promise that is missed does not look kept."""
    return percent.quantize(_TENTH, ROUND_FLOOR)


def service_limit(within: Decimal, percent: Decimal) -> LimitRow:
    """The limit that at least this percent of all demand is served from within this distance."""
    return LimitRow("", LOAD, destination="destinations", within=to_text(within), least=f"{to_text(percent)}%")


def without_service_limit(problem: Problem, within: Decimal) -> tuple[LimitRow, ...]:
    """The limits, but for one on the share of all demand within this distance."""
    own = service_limit(within, ZERO)._replace(least="")
    return tuple(
        row
        for row in problem.tables.limits
        if row._replace(name="", least="", destination=row.destination.lower()) != own
    )


def shows_service(problem: Problem, plan: Plan) -> bool:
    """Whether it is worth showing. A planner with only plants, customers and prices is spared it."""
    tables = problem.tables
    return bool(tables.has_sites or tables.history or tables.has_co2 or tables.has_distance_rules) and bool(
        last_legs(plan)
    )


def plans_to_show(plan: Plan, today: Plan | None) -> dict[str, Plan]:
    """By title. Today's is among them only if it has distances."""
    return ({"Today": today} if today and last_legs(today) else {}) | {"The plan": plan}


def service_listing(problem: Problem, plan: Plan, today: Plan | None) -> Listing:
    """The distances that limits name are among the rows."""
    plans = plans_to_show(plan, today)
    named = (limit.within for limit in problem.limits if limit.within is not None)
    ends = sorted({*usual_distances(plans.values()), *named})
    levels = [service_levels(plan, ends) for plan in plans.values()]
    rows: list[list[Entry]] = [
        [f"{quantity_text(end)} {problem.distances.unit}", *(shown_share(each.get(end, ZERO)) for each in levels)]
        for end in ends
    ]
    return Listing([Column("Within"), *(Column(f"{title} (%)", "share") for title in plans)], rows)


def service_sentence(problem: Problem, plan: Plan, today: Plan | None) -> str:
    """The mean length of the last lanes, beside today's. Empty if none is known."""
    if (mean := mean_distance(plan)) is None:
        return ""
    text = f"On average, goods go {quantity_text(mean)} {problem.distances.unit} on their last lane"
    before = today and mean_distance(today)
    text += f", against {quantity_text(before)} today." if before else "."
    if unknown := sum(plan.received, ZERO) - sum(load for _, load in last_legs(plan)):
        text += f" {problem.amount(unknown)} go on lanes of unknown length, and count as within no distance."
    return text
