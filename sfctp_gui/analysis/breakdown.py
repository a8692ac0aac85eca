"""Where a plan's money goes."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Literal, NamedTuple

from sfctp_gui.plans.plan import Plan, Shipment
from sfctp_gui.plans.shipment import Content
from sfctp_gui.plans.site_use import SiteUse
from sfctp_gui.text.numbers import ZERO, count_text

Grouping = Literal["stage", "source", "destination", "slab", "carrier", "product", "period"]
NO_CARRIER = "Own prices"
SHARED_OUT = "A mixed shipment's price is shared among its products by their loads."
MOST_PARTS = 6
HOLDING, SHORTAGE, CO2 = "Holding stock", "Cost of unmet demand", "Price of CO2"
ONCE = "Paid once"
PARTS = "variable", "fixed", "site", "holding", "shortage"
# By whether a lane starts at a depot, and whether it ends at one.
_LEGS = {
    (False, False): "Direct",
    (False, True): "To depots",
    (True, True): "Between depots",
    (True, False): "From depots",
}


class Share(NamedTuple):
    """The lanes, load and costs of one group of a breakdown, such as one source or one period."""

    name: str
    lanes: int = 0
    quantity: Decimal = ZERO
    variable: Decimal = ZERO
    fixed: Decimal = ZERO
    shortage: Decimal = ZERO
    holding: Decimal = ZERO
    # Only by period, where the sites cannot have shares of their own.
    site: Decimal = ZERO

    @property
    def total(self) -> Decimal:
        return self.variable + self.fixed + self.shortage + self.holding + self.site


def parts_in(shares: Sequence[Share]) -> list[str]:
    """The kinds of cost that some share has."""
    return [part for part in PARTS if any(getattr(each, part) for each in shares)]


def whole_cost(name: str, plan: Plan) -> Share:
    """Freight, sites, stock and shortage together. The price of CO2 is among the variable costs."""
    share = _share(name, [*plan.shipments, *plan.sites])
    return share._replace(
        variable=share.variable + plan.co2_cost, shortage=plan.shortage_cost, holding=plan.holding_cost
    )


def passes_depots(plan: Plan) -> bool:
    """Whether goods go by way of depots, so that loads count them twice. Among depots alone, each is a move."""
    return bool(plan.shipped or plan.received) and any(site.received for site in plan.sites)


def groupings_of(plan: Plan) -> list[Grouping]:
    """The ways to break this plan down that would tell something, in the order in which they are offered."""
    by_carrier: list[Grouping] = ["carrier"] if any(shipment.carrier for shipment in plan.shipments) else []
    by_stage: list[Grouping] = ["stage"] if plan.site_cost or passes_depots(plan) else []
    by_period: list[Grouping] = ["period"] if plan.periods else []
    products = {each.place for shipment in plan.shipments for each in shipment.products}
    by_product: list[Grouping] = ["product"] if len(products) > 1 else []
    by_slab: list[Grouping] = [] if any(shipment.past for shipment in plan.shipments) else ["slab"]
    return [*by_period, *by_stage, "source", "destination", *by_slab, *by_carrier, *by_product]


def by_offer(shipments: Iterable[Shipment]) -> Iterator[Shipment]:
    """A lane whose past shipments go by several offers stands once for each, with its share of the products."""
    for whole in shipments:
        if not whole.past[1:]:
            yield whole
            continue
        for part in whole.past:
            share = part.load / whole.quantity
            products = tuple(
                each._replace(quantity=each.quantity * share, load=each.load * share, cost=each.cost * share)
                for each in whole.products
            )
            own = {
                name: getattr(part, name)
                for name in ("carrier", "offer", "deliveries", "fixed_cost", "co2", "co2_cost")
            }
            on_products = whole.product_cost * share
            own |= {"variable_cost": part.variable_cost + on_products, "product_cost": on_products}
            yield replace(whole, quantity=part.load, trucks=round(part.trucks), products=products, past=(part,), **own)


def part_of(shipment: Shipment, content: Content) -> Shipment:
    """One product of a shipment, with its own rate, and as much of the offer's price as it is of the load."""
    variable, fixed = (
        cost * content.load / shipment.quantity
        for cost in (shipment.variable_cost - shipment.product_cost, shipment.fixed_cost)
    )
    part = replace(shipment, quantity=content.load, products=(content,), product_cost=content.cost, past=())
    part = replace(part, co2_cost=shipment.co2_cost * content.load / shipment.quantity)
    return replace(part, variable_cost=variable + content.cost, fixed_cost=fixed)


def breakdown(plan: Plan, by: Grouping) -> list[Share]:
    """Periods, stages and slabs in order; the others costliest first.

    With periods or stock, the shares add up to the total. Else they are the freight, and by stage also the sites.
    """
    if not (plan.periods or plan.stock):
        return _freight(plan, by) + _at_sites(plan) * (by == "stage")
    groups, others = _by_period(plan) if by == "period" else (_freight(plan, by), _at_sites(plan))
    shares, apart = ({share.name: share for share in own} for own in (groups, others))
    for part, title, charged in (("holding", HOLDING, plan.stock), ("shortage", SHORTAGE, plan.unmet)):
        for each in (each for each in charged if each.cost):
            own, name = (shares, getattr(each, by)) if by in ("period", "product") else (apart, title)
            share = own.get(name) or Share(name)
            own[name] = share._replace(**{part: getattr(share, part) + each.cost})
    found = [*shares.values(), *apart.values(), *[Share(CO2, variable=plan.co2_cost)] * bool(plan.co2_cost)]
    return found if by in ("period", "stage", "slab") else sorted(found, key=lambda share: -share.total)


def _by_period(plan: Plan) -> tuple[list[Share], list[Share]]:
    """Each period's freight and costs per unit at sites; and the sites' fixed costs, which are in no one period."""
    shares = {name: Share(name) for name in plan.periods} | {each.name: each for each in _freight(plan, "period")}
    for at, name in enumerate(plan.periods):
        at_sites = sum((site.variable_in[at] for site in plan.sites if site.variable_in), ZERO)
        shares[name] = shares[name]._replace(site=at_sites)
    once = sum((site.fixed_cost for site in plan.sites), ZERO)
    return list(shares.values()), [Share(ONCE, site=once)] if once else []


def _freight(plan: Plan, by: Grouping) -> list[Share]:
    if by == "stage":
        return _stages(plan)
    groups: dict[str, list[Shipment]] = {}
    for shipment in sorted(by_offer(plan.shipments), key=lambda shipment: shipment.slab):
        if by == "product":
            for content in shipment.products:
                groups.setdefault(content.product, []).append(part_of(shipment, content))
        else:
            name = f"Slab {shipment.slab}" if by == "slab" else getattr(shipment, by) or NO_CARRIER
            groups.setdefault(name, []).append(shipment)
    shares = [_share(name, group) for name, group in groups.items()]
    return shares if by == "slab" else sorted(shares, key=lambda share: -share.total)


def _stages(plan: Plan) -> list[Share]:
    legs: dict[str, list[Shipment]] = {name: [] for name in _LEGS.values()}
    for each in plan.shipments:
        legs[_LEGS[each.lane[0] >= len(plan.shipped), each.lane[1] >= len(plan.received)]].append(each)
    return [_share(name, group) for name, group in legs.items() if group]


def _at_sites(plan: Plan) -> list[Share]:
    """A site's share has no quantity, which its lanes have counted."""
    kinds = {kind: [site for site in plan.sites if site.kind == kind and site.cost] for kind in ("source", "depot")}
    return [_share(f"At {kind}s", sites)._replace(quantity=ZERO) for kind, sites in kinds.items() if sites]


def _share(name: str, group: Sequence[Shipment | SiteUse]) -> Share:
    lanes = len({each.lane for each in group if isinstance(each, Shipment)})
    parts = ("quantity", "variable_cost", "fixed_cost")
    return Share(name, lanes, *(sum((getattr(each, part) for each in group), ZERO) for part in parts))


def where_money_goes(plan: Plan) -> dict[str, Decimal]:
    """A few parts that add up to the total: stages, or else rival carriers, variable and fixed, or sources."""
    groupings = groupings_of(plan)
    if "stage" in groupings:
        parts = {share.name: share.total for share in (*_stages(plan), *_at_sites(plan))}
    elif "carrier" in groupings and 1 < len(carriers := _freight(plan, "carrier")) <= MOST_PARTS:
        parts = {share.name: share.total for share in carriers}
    elif (plan.variable_cost and plan.fixed_cost) or not plan.shipments:
        parts = {"Variable": plan.variable_cost, "Fixed": plan.fixed_cost}
    else:
        sources = _freight(plan, "source")
        rest = sources[MOST_PARTS - 1 :] if len(sources) > MOST_PARTS else []
        parts = {f"From {share.name}": share.total for share in sources[: len(sources) - len(rest)]}
        parts |= {count_text(len(rest), "other source"): sum((share.total for share in rest), ZERO)} if rest else {}
    others = {HOLDING: plan.holding_cost, SHORTAGE: plan.shortage_cost, CO2: plan.co2_cost}
    return parts | {name: cost for name, cost in others.items() if cost}
