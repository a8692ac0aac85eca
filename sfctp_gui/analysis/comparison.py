"""What changes from one plan to another, or from the baseline."""

from collections import defaultdict
from dataclasses import dataclass
from decimal import Decimal

from sfctp_gui.analysis.baseline import PartlyPriced, has_whole_price
from sfctp_gui.analysis.baseline import price_baseline as price_baseline
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.plans.plan import Plan
from sfctp_gui.text.numbers import ZERO

# Last week's shipments never quite match this week's demands. Up to this share, a saving is given with a caveat.
MOST_DRIFT = Decimal("0.05")


@dataclass(frozen=True)
class LaneChange:
    source: str
    destination: str
    quantity_before: Decimal
    quantity_after: Decimal
    cost_before: Decimal
    cost_after: Decimal

    @property
    def saving(self) -> Decimal:
        return self.cost_before - self.cost_after


@dataclass(frozen=True)
class SiteChange:
    name: str
    was_open: bool
    is_open: bool
    cost_before: Decimal
    cost_after: Decimal

    @property
    def saving(self) -> Decimal:
        return self.cost_before - self.cost_after


@dataclass(frozen=True)
class Comparison:
    """Two plans, the lanes whose load or cost differs, and the sites whose own costs do.

    A destination's lanes stay together, largest saving first.
    """

    before: Plan
    after: Plan
    changes: tuple[LaneChange, ...]
    site_changes: tuple[SiteChange, ...] = ()

    @property
    def saving(self) -> Decimal:
        return self.before.total_cost - self.after.total_cost

    @property
    def is_comparable(self) -> bool:
        return are_comparable(self.before, self.after)


def are_comparable(before: Plan, after: Plan) -> bool:
    """Whether both plans have a whole price, for much the same amount, delivered or paid for as unmet."""
    first, second = (delivered(plan) + sum(each.load for each in plan.unmet if each.cost) for plan in (before, after))
    return abs(first - second) <= MOST_DRIFT * max(first, second) and has_whole_price(before)


def delivered(plan: Plan) -> Decimal:
    """The load that reaches the destinations, or where there are none, that stays at depots."""
    return sum(plan.received or (max(site.received - site.quantity, ZERO) for site in plan.sites), ZERO)


def offers_price(plan: Plan) -> Decimal:
    """Its freight without product rates."""
    return sum((shipment.price for shipment in plan.shipments), ZERO)


def compare(before: Plan, after: Plan) -> Comparison:
    """Lanes are matched by name, so the plans may be of different scenarios.

    Against a baseline that is only partly priced, the changes are those of the offers' prices alone.
    """
    is_partial = isinstance(before, PartlyPriced)
    old, new = (
        {(name_key(own[0].source), name_key(own[0].destination)): own for own in plan.lanes.values()}
        for plan in (before, after)
    )
    changes = []
    for key, (shipment, *_) in (old | new).items():
        pair = old.get(key, ()), new.get(key, ())
        quantities = [sum((each.quantity for each in own), ZERO) for own in pair]
        costs = [sum((each.price if is_partial else each.cost for each in own), ZERO) for own in pair]
        if quantities[0] != quantities[1] or costs[0] != costs[1]:
            changes.append(LaneChange(shipment.source, shipment.destination, *quantities, *costs))
    saved: dict[str, Decimal] = defaultdict(Decimal)
    for change in changes:
        saved[change.destination] += change.saving
    changes.sort(key=lambda change: (-saved[change.destination], change.destination, -change.saving))
    return Comparison(before, after, tuple(changes), () if is_partial else _site_changes(before, after))


def _site_changes(before: Plan, after: Plan) -> tuple[SiteChange, ...]:
    old, new = ({name_key(site.name): site for site in plan.sites} for plan in (before, after))
    changes = []
    for key, site in (old | new).items():
        pair = old.get(key), new.get(key)
        (was_open, is_open), costs = (
            (bool(each and each.is_open) for each in pair),
            [each.cost if each else ZERO for each in pair],
        )
        if costs[0] != costs[1]:
            changes.append(SiteChange(site.name, was_open, is_open, *costs))
    return tuple(sorted(changes, key=lambda change: (change.was_open == change.is_open, -abs(change.saving))))
