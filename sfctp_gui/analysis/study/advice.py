"""What a director is told of a study: what to do, and what that rests on."""

from collections.abc import Iterator
from decimal import Decimal

from sfctp_gui.inputs.history import dates_of
from sfctp_gui.inputs.limits import sentence
from sfctp_gui.plans.plan import Plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.numbers import ZERO, count_text, quantity_text, round_to
from sfctp_gui.text.shortening import joined

MOST_NAMED, MOST_SITES_NAMED, MOST_LIMITS = 8, 40, 12


def is_study(problem: Problem) -> bool:
    """Whether its demands are a long period's, and sites are to be chosen or past shipments are priced."""
    tables = problem.tables
    return bool(tables.history or (tables.has_sites and (tables.has_deliveries or tables.demand_period)))


def period_words(problem: Problem) -> str:
    """To follow an amount: " a year", or nothing."""
    return f" a {period}" if (period := problem.tables.demand_period) else ""


def recommendation(problem: Problem, plan: Plan, today: Plan | None, *, is_brief: bool = False) -> str:
    """Which depots, and sources with a fixed cost, to open, close or keep. If it `is_brief`, it only counts them."""
    unmet = f" Leave {problem.amount(plan.unmet_quantity)} of the demand unmet." * bool(plan.unmet)
    return (_of_sites(problem, plan, today, is_brief) if plan.shipments else "Ship nothing.") + unmet


def _of_sites(problem: Problem, plan: Plan, today: Plan | None, is_brief: bool) -> str:
    choices = [at for at, site in enumerate(problem.sites) if site.is_depot or site.fixed_cost]
    noun = "depot" if all(problem.sites[at].is_depot for at in choices) else "site"
    texts = [
        f"{verb} {count_text(len(names), noun) if is_brief else joined(names, MOST_SITES_NAMED)}."
        for verb, names in _by_action(choices, plan, today).items()
        if names
    ]
    if problem.depots and not any(site.is_open for site in plan.sites if site.kind == "depot"):
        texts.insert(0, "Use no depot: ship direct.")
    return " ".join(texts) or _of_lanes(plan, today)


def _by_action(sites: list[int], plan: Plan, today: Plan | None) -> dict[str, list[str]]:
    groups: dict[str, list[str]] = {"Open": [], "Close": [], "Keep": [], "Use": []}
    for at in sites:
        site, was_open = plan.sites[at], today and today.sites[at].is_open
        if site.is_open:
            groups["Use" if today is None else "Keep" if was_open else "Open"].append(site.name)
        elif was_open:
            groups["Close"].append(site.name)
    return groups


def _of_lanes(plan: Plan, today: Plan | None) -> str:
    if today is None:
        return "Ship as this plan says."
    moved = {end for _, end in plan.lanes.keys() - today.lanes.keys()}
    return f"Serve {count_text(len(moved), 'destination')} from another source." if moved else "Keep today's lanes."


def assumptions(problem: Problem, plan: Plan) -> list[str]:
    """A sentence for each thing that the plan's cost rests on."""
    tables = problem.tables
    texts = [*_of_demand(problem), *_of_trunk(problem, plan), *problem.estimates]
    if tables.cards:
        texts.append(f"Freight is priced on {joined(problem.cards, MOST_NAMED)}, where a lane has no price of its own.")
    texts.append("The same prices hold for the plan as for today: nothing is gained or lost in negotiation.")
    if tables.has_sites:
        texts.append(
            f"A site costs its fixed cost{period_words(problem)} if it ships anything, and its cost per unit. Stock, "
            "and the one-off costs of opening or closing a site, count only as far as those figures include them."
        )
    texts += (f"{site.name} is set {site.status}, whatever it costs." for site in problem.sites if site.status)
    texts += (f"Limit: {sentence(each.row, tables)}." for each in problem.limits[:MOST_LIMITS])
    if (more := len(problem.limits) - MOST_LIMITS) > 0:
        texts.append(f"The plan keeps {count_text(more, 'more limit')}.")
    for name, each in [("", tables), *((f" on {card.name}", card) for card in tables.cards)]:
        factors = {"tonne-km": each.co2_tonne_km, "truck-km": each.co2_truck_km}  # type: ignore[attr-defined]
        given = [f"{quantity_text(Decimal(kg))} kg per {what}" for what, kg in factors.items() if kg]
        texts += [f"CO2{name} is counted at your own {' or '.join(given)}."] * bool(given)
    return texts


def _of_demand(problem: Problem) -> Iterator[str]:
    if problem.history:
        count = sum(sum(sizes.values()) for sizes in problem.history.values())
        dates = " from {} to {}".format(*days) if (days := dates_of(problem.tables)) else ""
        yield (
            f"{count_text(len(problem.history), 'destination')} will order as in {count_text(count, 'past shipment')}"
            f"{dates}. Each is served from one site, and each shipment is priced by itself, on its cheapest offer."
        )
    if problem.scales_history:
        past = sum(problem.past_demands.values(), ZERO)
        share = quantity_text(round_to(100 * sum(problem.demands[at] for at in problem.history) / past, 1))
        yield f"Their demand is {share}% of the past's, for today as for the plan, in shipments of the same sizes."
    if counts := [count for count in problem.deliveries[: len(problem.destinations)] if count > 1]:
        get = "get" if counts[1:] else "gets"
        yield (
            f"{count_text(len(counts), 'destination')} {get} {_span(counts)} equal deliveries{period_words(problem)}. "
            "Real shipments vary in size, so their prices will differ a little."
        )


def _of_trunk(problem: Problem, plan: Plan) -> Iterator[str]:
    counts = problem.deliveries[len(problem.destinations) :]
    if several := [count for count in counts if count > 1]:
        yield f"Depots are supplied in {_span(several)} equal deliveries{period_words(problem)}."
    if 1 in counts:
        trucks = sum(each.trucks for each in plan.shipments if each.lane[1] >= len(problem.destinations))
        who = "The other depots" if several else "Depots"
        yield f"{who} are supplied in full loads" + f": {count_text(trucks, 'truck')} in this plan" * bool(trucks) + "."


def _span(counts: list[int]) -> str:
    return " to ".join(quantity_text(Decimal(count)) for count in sorted({min(counts), max(counts)}))
