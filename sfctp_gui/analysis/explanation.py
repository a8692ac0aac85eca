"""How the price of a load came about, step by step."""

from collections.abc import Iterator
from decimal import Decimal

from sfctp_gui.analysis.periods import has_dated_prices, named_period
from sfctp_gui.inputs.faults import MAX_DECIMALS
from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.inputs.rows import CardRow
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.tariff import Offer, Tariff
from sfctp_gui.plans.variations import Amount, named_lane
from sfctp_gui.text.errors import InputError
from sfctp_gui.text.numbers import NO_LIMIT, ZERO, count_text, decimals, money_text, quantity_text, round_to, to_text

MAX_RIVALS = 4


def explain_price(problem: Problem, source: str, destination: str, quantity: Amount, period: str = "") -> list[str]:
    """Explain what a load of this `quantity` costs on the lane between two sites, given by name.

    Gives sentences that lead from the card's row to the total, and then say what the other offers would cost; or one
    that says why the load has no price. A lane whose prices change over time needs the name of the `period` in which
    the load leaves. Raises InputError if that is missing, for an unknown name, or for a quantity of 0 or less.
    """
    load = Decimal(to_text(quantity))
    if not (load.is_finite() and load > 0):
        raise InputError("The quantity must be more than 0.")
    lane, at = named_lane(problem, source, destination), named_period(problem, period)
    if at is None and has_dated_prices(problem, lane):
        raise InputError(f"The prices of {problem.lane_name(lane)} are not the same in all periods. Name one.")
    return price_steps(problem.in_period(at or 0), lane, load)


def price_steps(problem: Problem, lane: Lane, load: Decimal, key: tuple[str, str] | None = None) -> list[str]:
    """The sentences of `explain_price`, for the offer with this `key`, or else for the cheapest."""
    tariff = problem.tariff(lane)
    offer = Tariff(tuple(each for each in tariff.offers if key in (None, each.key))).cheapest(load)
    if offer is None or (price := offer.price(load)) is None:
        return [f"No slab takes a load of {problem.amount(load)}." if tariff.offers else closed_text(problem, lane)]
    if lane in problem.goods.rates and not problem.freight(lane).offers:
        return ["This lane has no price but its product rates."]
    total = money_text(price.total, problem.tables.currency)
    total += ", before product rates" * (lane in problem.goods.rates)
    steps = [origin_text(problem, lane, offer), *_working(problem, offer, load), f"Total {total}."]
    if price.co2_cost:
        steps.append(f"Its {quantity_text(round_to(price.co2 or ZERO, 1))} kg of CO2 add {money_text(price.co2_cost)}.")
    others = [(each.price(load), offer_name(each)) for each in tariff.offers if each is not offer]
    priced = sorted((each.total, name) for each, name in others if each)
    rivals = [f"{name} {money_text(cost)}" for cost, name in priced]
    rivals += [f"{name} takes no such load" for each, name in others if not each] + out_of_reach(problem, lane)
    return steps + ([f"Other offers: {'; '.join(rivals[:MAX_RIVALS])}."] if rivals else [])


def out_of_reach(problem: Problem, lane: Lane) -> list[str]:
    """A clause for each offer that is too slow, or one for a lane that is too long."""
    offers = problem.quoted(lane).offers if problem.reach.days or problem.reach.distance else ()
    named = (offer._replace(name=offer_name(offer)) if any(offer.key) else offer for offer in offers)
    return list(dict.fromkeys(filter(None, (problem.reach.why_not(lane, offer) for offer in named))))


def closed_text(problem: Problem, lane: Lane) -> str:
    """A sentence on why a lane has no offer that may serve it."""
    if problem.tables.is_to_itself(lane):
        return "A depot does not ship to itself."
    if causes := out_of_reach(problem, lane):
        fault = "long" if problem.reach.is_too_far(lane) else "slow"
        return f"This lane is too {fault}: {'; '.join(causes[:MAX_RIVALS])}."
    return f"This lane is closed: {problem.coverage.why_closed([lane]) if problem.cards else 'it has no price'}."


def offer_name(offer: Offer) -> str:
    """Its card and its own name, as far as it has them."""
    return " / ".join(dict.fromkeys(filter(None, [offer.card, offer.name]))) or "The lane's own price"


def origin_text(problem: Problem, lane: Lane, offer: Offer) -> str:
    """The card and the row that an offer comes from, and what makes that row the lane's."""
    if not offer.card:
        own = f"The lane's own offer {offer.name}" if offer.name else "The lane's own price"
        return f"{own}{', which replaces the cards' if problem.cards else ''}."
    card = problem.coverage.cards[problem.cards.index(offer.card)]
    row, postcode = card.terms(offer.card_row), problem.coverage.addresses.ends[lane[1]].postcode
    parts = [f"from {row.source}"] if row.source else []
    parts += [row.zone if row.zone.lower().startswith("zon") else f"zone {row.zone}"] if row.zone else []
    if row.postcodes:
        parts.append(f"postcode {postcode} {'starts with' if row.postcodes.isalnum() else 'is in'} {row.postcodes}")
    if card.card.goes_by_distance and (distance := card.distance(lane)) is not None:
        by_sea = card.card.goes_by_sea
        how = "" if problem.distances.is_listed(lane, by_sea) else " by sea" if by_sea else " by coordinates"
        parts.append(f"{quantity_text(distance)} {card.unit}{how}{_band_text(row)}")
    return f"Card {offer_name(offer)}, row {offer.card_row + 1}: {', '.join(parts) or 'for every lane'}."


def _band_text(row: CardRow) -> str:
    near, far = (text and quantity_text(Decimal(text)) for text in (row.near, row.far))
    band = f"{near} to {far}" if near and far else f"up to {far}" if far else near and f"from {near}"
    return band and f" is in the band {band}"


def _working(problem: Problem, offer: Offer, whole: Decimal) -> Iterator[str]:
    share, count, offer = whole / offer.deliveries, offer.deliveries, offer._replace(deliveries=1)
    price, bare = offer.price(share), offer._replace(surcharge=Decimal(0)).price(share)
    assert price and bare
    load = round_to(share, 2) if count > 1 and decimals(share) > MAX_DECIMALS else share
    if count > 1:
        about = "about " * (load != share)
        yield f"It goes as {count:,} deliveries of {about}{problem.amount(load)}, at {money_text(price.total)} each."
    slab, billed = offer.slabs[price.slab - 1], price.billed or load
    if price.billed:
        yield f"{problem.amount(load)} is billed as {problem.amount(billed)}, the first load of a cheaper slab."
    by_truck = offer.truck_charge * price.trucks
    charges, parts = bare.fixed - bare.top_up - by_truck, []
    if bare.variable:
        is_marginal = offer.marginal and len({each.rate for each in offer.slabs[: price.slab]}) > 1
        rate = "each slab's rate" if is_marginal else _rate_text(problem, offer, slab.rate)
        parts.append(f"{money_text(bare.variable)} at {rate}")
    if charges or not (parts or by_truck):
        reached = f" for slabs 1 to {price.slab}" if offer.added and charges != slab.fixed else ""
        parts.append(f"a charge of {money_text(charges)}{reached}")
    if by_truck:
        parts.append(
            f"{money_text(by_truck)} for {count_text(price.trucks, 'truck')} at {money_text(offer.truck_charge)}"
        )
    has_slabs = slab.band != (0, 0, NO_LIMIT)
    where = f" is in slab {price.slab}, {slab.band}" if has_slabs else ""
    yield f"{problem.amount(billed)}{where}: {', plus '.join(parts)}."
    if bare.top_up:
        yield f"The minimum charge of {money_text(slab.minimum)} adds {money_text(bare.top_up)}."
    if offer.surcharge:
        yield f"The surcharge of {quantity_text(offer.surcharge)}% adds {money_text(price.surcharge)}."


def _rate_text(problem: Problem, offer: Offer, rate: Decimal) -> str:
    """As the card gives it."""
    lot = Decimal((offer.card and problem.tables.cards[problem.cards.index(offer.card)].lot) or 1)
    return f"a rate of {quantity_text(round_to(rate * lot, 6))}" + (f" per {problem.amount(lot)}" if lot != 1 else "")
