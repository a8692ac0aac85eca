"""Why a lane is not used, as far as that can be told without another solve."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from sfctp_gui.analysis.explanation import closed_text, offer_name, out_of_reach
from sfctp_gui.analysis.limit_listing import is_nearer_most, rule_text
from sfctp_gui.analysis.periods import has_dated_prices, periods_meant, prices_in
from sfctp_gui.analysis.stock import is_used_up, supplies_title
from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.inputs.rows import LOAD, SHIPMENTS, SITES, TRUCKS
from sfctp_gui.plans.limit_use import LimitUse, use_of_limits
from sfctp_gui.plans.limits import Case, Limit
from sfctp_gui.plans.plan import Plan, Shipment
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.tariff import Offer
from sfctp_gui.text.numbers import ZERO, count_text, money_text
from sfctp_gui.text.shortening import listed

MOST_NAMED = 3


def why_impossible(problem: Problem, lane: Lane, period: int | None = None) -> str:
    """What keeps every plan off the lane in this period, or in all: no price, distance, days, stock or a limit.

    Empty if none of them does.
    """
    causes = []
    for at in periods_meant(problem, period):
        if not (cause := _why_impossible(prices_in(problem, lane, at), lane, at)):
            return ""
        causes.append(cause)
    return causes[0] if len(set(causes)) == 1 else f"No period suits it. In {problem.periods[0]}: {causes[0]}"


def _why_impossible(problem: Problem, lane: Lane, period: int) -> str:
    if not (offers := problem.tariff(lane).offers):
        is_dated = has_dated_prices(problem, lane) and not problem.quoted(lane).offers
        return f"This lane has no price{problem.during(period)}." if is_dated else closed_text(problem, lane)
    count = problem.goods.period_count
    if not (offers := tuple(each for each in offers if period + problem.calendar.lag(each.days) < count)):
        return "What leaves on this lane would arrive after the last period."
    if lane[1] in problem.history and (refused := problem.priced_past(lane).refused):
        return f"No offer on this lane takes the past shipment of {problem.amount(max(refused))}."
    if not (products := _could_carry(problem, lane)):
        return _no_goods_text(problem, lane)
    bans = [_ban(problem, lane, offer, products, period) for offer in offers]
    if all(bans):
        return f"A limit forbids it: {listed(list(dict.fromkeys(bans)), MOST_NAMED)}."
    return ""


def hindrances(problem: Problem, plan: Plan, lane: Lane, period: int | None = None) -> list[str]:
    """What stands against a possible lane in this plan. Another plan may find a way, at a price."""
    start, products = lane[0], _could_carry(problem, lane)
    texts = []
    has_own_stock = problem.tables.supplies and start < len(problem.sources)
    # One that keeps a product could ship it from the supply of an earlier period.
    when = None if any((start, each) in problem.keeping.kept for each in products) else period
    if has_own_stock and products and all(is_used_up(problem, plan, start, each, when) for each in products):
        what = f" of {_names(problem, products)}" if problem.products else ""
        texts.append(f"{problem.starts[start]}'s {supplies_title(problem).lower()}{what} is all used elsewhere.")
    texts += [f"Too slow: {text}." for text in out_of_reach(problem, lane)[:MOST_NAMED]]
    uses = _full_limits(problem, plan, lane, products, period) if plan.limits else []
    full = [rule_text(problem, use) for use in uses]
    return texts + [f"At its limit: {text}." for text in full[:MOST_NAMED]]


def why_dearer(problem: Problem, plan: Plan, shipment: Shipment) -> str:
    """Why it does not go by its lane's cheapest offer. Empty if it does."""
    offer = problem.in_period(shipment.leaves).tariff(shipment.lane).cheapest(shipment.quantity)
    if not (
        offer and (price := offer.price(shipment.quantity)) and price.with_co2 < shipment.price + shipment.co2_cost
    ):
        return ""
    moved = replace(shipment, carrier=offer.key[0], offer=offer.name, trucks=price.trucks, product_cost=ZERO)
    moved = replace(moved, variable_cost=price.variable, fixed_cost=price.fixed)
    # Going through all the shipments again would be felt where there are hundreds of limits.
    before, after = (use_of_limits(problem, [each], plan.sites) for each in (shipment, moved))
    changes = ((use, new.value - old.value) for use, old, new in zip(plan.limits, before, after, strict=True))
    uses = [replace(use, value=use.value + change) for use, change in changes if change]
    text = f"{offer_name(offer)} would charge {money_text(shipment.price + shipment.co2_cost - price.with_co2)} less"
    if later := shipment.leaves + problem.calendar.lag(offer.days) - shipment.arrives:
        return f"{text}, but arrives {count_text(abs(later), 'period')} {'later' if later > 0 else 'sooner'}."
    if broken := [f'"{use.name}"' for use in uses if not use.is_met]:
        return f"{text}, but that would break {listed(broken, MOST_NAMED)}."
    return f"{text}, and no limit forbids it: searching on may find that."


def _could_carry(problem: Problem, lane: Lane) -> list[int]:
    """The products that its start may have, that its end may want, and that it has a price for."""
    if not problem.tables.has_products:
        return [0]
    return [each for each in _in_stock(problem, lane[0], _wanted(problem, lane[1])) if _has_rate(problem, lane, each)]


def _wanted(problem: Problem, end: int) -> list[int]:
    """A depot may pass anything on."""
    goods, places = problem.goods, range(len(problem.goods.products))
    if end >= len(problem.destinations):
        return list(places)
    kept, site = problem.keeping.kept, problem.keeping.of_end(end)
    ordered = {each for each in places if (end, each) in goods.demands and goods.demands[end, each].quantity}
    return [each for each in places if each in ordered or (site, each) in kept]


def _in_stock(problem: Problem, start: int, products: list[int]) -> list[int]:
    supplies = problem.goods.supplies
    if start >= len(problem.sources):
        return products
    opening = {each for each in products if (kept := problem.keeping.kept.get((start, each))) and kept.opening}
    supplied = {each for each in products if (start, each) in supplies and supplies[start, each].most >= problem.step}
    return sorted(opening | supplied)


def _has_rate(problem: Problem, lane: Lane, product: int) -> bool:
    rates = problem.goods.rates.get(lane)
    return not rates or product in rates or bool(problem.freight(lane).offers)


def _names(problem: Problem, products: list[int]) -> str:
    return listed([problem.products[each] for each in products], MOST_NAMED)


def _no_goods_text(problem: Problem, lane: Lane) -> str:
    source, destination = problem.starts[lane[0]], problem.ends[lane[1]]
    if not (wanted := _wanted(problem, lane[1])):
        return f"{destination} orders nothing."
    if stocked := _in_stock(problem, lane[0], wanted):
        return f"This lane has no rate for what it could carry: {_names(problem, stocked)}."
    if not problem.products or lane[1] >= len(problem.destinations):
        return f"{source} has no stock."
    return f"{source} has no stock of what {destination} orders: {_names(problem, wanted)}."


def _cases(problem: Problem, limit: Limit, lane: Lane, offer: Offer, product: int, period: int) -> Iterator[Case]:
    """The one, if any, in which this product would count when it goes by this offer."""
    (start, end), carrier = lane, limit.carrier_case(*offer.key)
    is_taken_in = (
        (limit.starts is None or start in limit.starts)
        and (limit.ends is None or end in limit.ends)
        and limit.product in (None, product)
        and limit.period in (None, period)
        and (limit.measure != TRUCKS or offer.truck_size)
    )
    if carrier is None or not is_taken_in:
        return
    if limit.within is None or ((distance := problem.distances.of(lane)) is not None and distance <= limit.within):
        own = (start, end, carrier, product, period)
        yield Case(*(place if is_each else -1 for place, is_each in zip(own, limit.each, strict=True)))


def _ban(problem: Problem, lane: Lane, offer: Offer, products: list[int], period: int) -> str:
    """A limit that not even one step of any of the products could keep on this offer."""

    def bans(product: int) -> Iterator[str]:
        least = dict.fromkeys((TRUCKS, SHIPMENTS, SITES), Decimal(1))
        least[LOAD] = problem.step * problem.goods.products[product].size
        for limit in problem.limits:
            for case in _cases(problem, limit, lane, offer, product, period):
                if (most := limit.range_of(case)[1]) is not None and most < least.get(limit.measure, ZERO):
                    yield limit.name_of(case)

    is_banned = all(any(bans(product)) for product in products)
    return next(bans(products[0])) if is_banned else ""


def _full_limits(problem: Problem, plan: Plan, lane: Lane, products: list[int], period: int | None) -> list[LimitUse]:
    """Those at their greatest that a load on the lane would add to."""
    full = {(use.row, use.case): use for use in plan.limits if use.binding and is_nearer_most(use)}
    rows = {row for row, _ in full}
    limits = (each for each in problem.limits if each.at in rows)
    keys = {
        (limit.at, case)
        for limit in limits
        if limit.measure != SITES or not plan.sites[lane[0]].is_open
        for at in periods_meant(problem, period)
        for offer in prices_in(problem, lane, at).tariff(lane).offers
        for product in products
        for case in _cases(problem, limit, lane, offer, product, at)
    }
    return [use for key, use in full.items() if key in keys]
