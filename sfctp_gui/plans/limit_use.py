"""How much of each limit a plan uses."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from sfctp_gui.inputs.rows import LOAD, SHIPMENTS, SITES, SPEND, TRUCKS
from sfctp_gui.plans.limits import Case, Limit
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.shipment import Shipment
from sfctp_gui.plans.site_use import SiteUse
from sfctp_gui.plans.tariff import trimmed
from sfctp_gui.text.numbers import ONE, ZERO, money_text, quantity_text

_CENT = Decimal("0.01")


@dataclass(frozen=True)
class LimitUse:
    """How much of one limit a plan uses, or of one case of a row with `each`. `row` is its place in Limits.

    It is `binding` if one more or one less of what it counts would break it; for a load, one unit of any product.
    """

    name: str
    measure: str
    value: Decimal
    at_least: Decimal | None
    at_most: Decimal | None
    binding: bool
    row: int
    case: Case

    @property
    def is_met(self) -> bool:
        """Whether `value` is within both ends."""
        return (self.at_least or ZERO) <= self.value and (self.at_most is None or self.value <= self.at_most)


def use_of_limits(problem: Problem, shipments: Sequence[Shipment], sites: Sequence[SiteUse]) -> Iterator[LimitUse]:
    """What these shipments and sites come to in every case of every limit, in the order of Limits."""
    by_start: dict[int, list[Shipment]] = defaultdict(list)
    for shipment in shipments if problem.limits else ():
        by_start[shipment.lane[0]].append(shipment)
    for limit in problem.limits:
        values: dict[Case, Decimal] = defaultdict(Decimal)
        for start in range(len(sites)) if limit.starts is None else limit.starts:
            if limit.measure == SITES:
                values[Case(start if limit.each.start else -1)] += sites[start].is_open
                continue
            for shipment in by_start[start]:
                for case, amount in _amounts(limit, shipment):
                    values[case] += amount
        for case in limit.cases():
            value, (least, most), grain = trimmed(values[case]), limit.range_of(case), _grain(problem, limit, case)
            binds = bool(least and value - grain < least) or (most is not None and value + grain > most)
            yield LimitUse(limit.name_of(case), limit.measure, value, least, most, binds, limit.at, case)


def _amounts(limit: Limit, shipment: Shipment) -> Iterator[tuple[Case, Decimal]]:
    (start, end), distance = shipment.lane, shipment.distance
    is_near = limit.within is None or (distance is not None and distance <= limit.within)
    if not is_near or limit.period not in (None, shipment.leaves) or (limit.ends is not None and end not in limit.ends):
        return
    case = Case(start if limit.each.start else -1, end if limit.each.end else -1)
    case = case._replace(period=shipment.leaves) if limit.each.period else case
    if limit.measure == LOAD and not (limit.is_by_product or limit.row.carrier):
        yield case, shipment.quantity
        return
    for part in () if limit.is_by_product else shipment.parts:
        if (carrier := limit.carrier_case(part.carrier, part.offer)) is not None:
            sums = {LOAD: part.load, TRUCKS: part.trucks, SHIPMENTS: part.deliveries, SPEND: part.price}
            yield case._replace(carrier=carrier), sums[limit.measure]
    for each in shipment.products if limit.is_by_product else ():
        if limit.product in (None, each.place):
            yield case._replace(product=each.place if limit.each.product else -1), each.load


def _grain(problem: Problem, limit: Limit, case: Case) -> Decimal:
    if limit.measure != LOAD:
        return _CENT if limit.measure == SPEND else ONE
    products, own = problem.goods.products, case.product if limit.product is None else limit.product
    return problem.step * (products[own].size if own >= 0 else max(product.size for product in products))


def figure_text(problem: Problem, measure: str, value: Decimal) -> str:
    """A limit's figure with its unit."""
    if measure == SPEND:
        return money_text(value, problem.tables.currency)
    if measure == LOAD:
        return problem.amount(value)
    return f"{quantity_text(value)} {measure.removesuffix('s') if value == 1 else measure}"


def limit_breaches(problem: Problem, uses: Sequence[LimitUse]) -> Iterator[str]:
    """A sentence for each that is not met."""
    limits = {limit.at: limit for limit in problem.limits}
    for use in (use for use in uses if not use.is_met):
        has = figure_text(problem, use.measure, use.value)
        yield f'The limit "{limits[use.row].sentence_of(use.case)}" is not kept: the plan has {has}.'
