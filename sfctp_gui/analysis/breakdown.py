"""Where a plan's money goes."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Literal, NamedTuple

from sfctp_gui.plans.plan import Plan, Shipment
from sfctp_gui.plans.shipment import Content
from sfctp_gui.plans.site_use import SiteUse
from sfctp_gui.text.numbers import ZERO, count_text

Grouping = Literal["stage", "source", "destination", "slab", "carrier", "product"]
NO_CARRIER = "Own prices"
SHARED_OUT = "A mixed shipment's price is shared among its products by their loads."
MOST_PARTS = 6
# By whether a lane starts at a depot, and whether it ends at one.
_LEGS = {
    (False, False): "Direct",
    (False, True): "To depots",
    (True, True): "Between depots",
    (True, False): "From depots",
}


class Share(NamedTuple):
    name: str
    lanes: int
    quantity: Decimal
    variable: Decimal
    fixed: Decimal
    shortage: Decimal = ZERO

    @property
    def total(self) -> Decimal:
        return self.variable + self.fixed + self.shortage


def parts_in(shares: Sequence[Share]) -> list[str]:
    """The kinds of cost that some share has."""
    return [part for part in ("variable", "fixed", "shortage") if any(getattr(each, part) for each in shares)]


def whole_cost(name: str, plan: Plan) -> Share:
    """Freight, sites and shortage together. The price of CO2 is among the variable costs."""
    share = _share(name, [*plan.shipments, *plan.sites])
    return share._replace(variable=share.variable + plan.co2_cost, shortage=plan.shortage_cost)


def groupings_of(plan: Plan) -> list[Grouping]:
    by_carrier: list[Grouping] = ["carrier"] if any(shipment.carrier for shipment in plan.shipments) else []
    by_stage: list[Grouping] = ["stage"] if plan.site_cost or any(site.received for site in plan.sites) else []
    products = {each.place for shipment in plan.shipments for each in shipment.products}
    by_product: list[Grouping] = ["product"] if len(products) > 1 else []
    by_slab: list[Grouping] = [] if any(shipment.past for shipment in plan.shipments) else ["slab"]
    return [*by_stage, "source", "destination", *by_slab, *by_carrier, *by_product]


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
    """Stages and slabs in order; the others costliest first. Only the stages include the sites' own costs."""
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
    """A site's share has no quantity, which its lanes have counted."""
    legs: dict[str, list[Shipment]] = {name: [] for name in _LEGS.values()}
    for each in plan.shipments:
        legs[_LEGS[each.lane[0] >= len(plan.shipped), each.lane[1] >= len(plan.received)]].append(each)
    shares = [_share(name, group) for name, group in legs.items() if group]
    for kind in ("source", "depot"):
        if sites := [site for site in plan.sites if site.kind == kind and site.cost]:
            shares.append(_share(f"At {kind}s", sites)._replace(quantity=ZERO))
    return shares


def _share(name: str, group: Sequence[Shipment | SiteUse]) -> Share:
    lanes = len({each.lane for each in group if isinstance(each, Shipment)})
    parts = ("quantity", "variable_cost", "fixed_cost")
    return Share(name, lanes, *(sum((getattr(each, part) for each in group), ZERO) for part in parts))


def where_money_goes(plan: Plan) -> dict[str, Decimal]:
    """A few parts that add up to the total: stages, or else rival carriers, variable and fixed, or sources."""
    groupings = groupings_of(plan)
    if "stage" in groupings:
        parts = {share.name: share.total for share in breakdown(plan, "stage")}
    elif "carrier" in groupings and 1 < len(carriers := breakdown(plan, "carrier")) <= MOST_PARTS:
        parts = {share.name: share.total for share in carriers}
    elif (plan.variable_cost and plan.fixed_cost) or not plan.shipments:
        parts = {"Variable": plan.variable_cost, "Fixed": plan.fixed_cost}
    else:
        sources = breakdown(plan, "source")
        rest = sources[MOST_PARTS - 1 :] if len(sources) > MOST_PARTS else []
        parts = {f"From {share.name}": share.total for share in sources[: len(sources) - len(rest)]}
        parts |= {count_text(len(rest), "other source"): sum((share.total for share in rest), ZERO)} if rest else {}
    others = {"Cost of unmet demand": plan.shortage_cost, "Price of CO2": plan.co2_cost}
    return parts | {name: cost for name, cost in others.items() if cost}
