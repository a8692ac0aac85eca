"""What changes from one plan to another, or from the baseline."""

from collections import defaultdict
from dataclasses import dataclass
from decimal import Decimal

from sfctp_gui.analysis.baseline import PartlyPriced, has_whole_price
from sfctp_gui.analysis.baseline import price_baseline as price_baseline
from sfctp_gui.analysis.shared_periods import Apart, periods_of, shared_part, span_text
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.plans.plan import Plan, Shipment
from sfctp_gui.text.numbers import ZERO, money_text

# Last week's shipments never quite match this week's demands. Up to this share, a saving is given with a caveat.
MOST_DRIFT = Decimal("0.05")
_NONE_APART = Apart()


@dataclass(frozen=True)
class LaneChange:
    """A lane whose load or cost differs between two plans. With periods, it is for the one in which loads leave."""

    source: str
    destination: str
    quantity_before: Decimal
    quantity_after: Decimal
    cost_before: Decimal
    cost_after: Decimal
    period: str = ""

    @property
    def saving(self) -> Decimal:
        """Negative if the lane costs more afterwards."""
        return self.cost_before - self.cost_after


@dataclass(frozen=True)
class SiteChange:
    """A source or depot whose own costs differ between two plans."""

    name: str
    was_open: bool
    is_open: bool
    cost_before: Decimal
    cost_after: Decimal

    @property
    def saving(self) -> Decimal:
        """Negative if the site costs more afterwards."""
        return self.cost_before - self.cost_after


@dataclass(frozen=True)
class Comparison:
    """Two plans, the lanes whose load or cost differs, and the sites whose own costs do.

    A destination's lanes stay together, largest saving first. Of plans with different periods, `before` and `after`
    are the parts in those that both have. The others are `dropped` and `added`, and are no part of the saving.
    """

    before: Plan
    after: Plan
    changes: tuple[LaneChange, ...]
    site_changes: tuple[SiteChange, ...] = ()
    dropped: Apart = _NONE_APART
    added: Apart = _NONE_APART

    @property
    def saving(self) -> Decimal:
        """How much less `after` costs. It means something only if the two are comparable."""
        return self.before.total_cost - self.after.total_cost

    @property
    def is_comparable(self) -> bool:
        """Whether both have a whole price, for much the same amount, in periods that they share."""
        return not self.shares_no_period and are_comparable(self.before, self.after)

    @property
    def periods(self) -> list[str]:
        """Those that both plans have."""
        return [name for name in periods_of(self.after) if name not in self.added.periods]

    @property
    def shares_no_period(self) -> bool:
        """Whether they have periods, and none of the same name."""
        return bool(self.dropped.periods or self.added.periods) and not self.periods

    @property
    def during(self) -> str:
        """The end of a sentence about the saving, which is empty where the plans have the same periods."""
        is_partial = self.periods and (self.dropped.periods or self.added.periods)
        return f" in {span_text(self.periods, periods_of(self.after))}" if is_partial else ""

    @property
    def built_up(self) -> Decimal:
        """The further load that sites which are shipped to hold for the periods that only the second plan has."""
        if not self.periods or self.periods[-1] == periods_of(self.after)[-1]:
            return ZERO
        last, served = name_key(self.periods[-1]), {name_key(each.destination) for each in self.after.shipments}
        old, new = (
            {
                (name_key(each.site), name_key(each.product)): each.load
                for each in plan.stock
                if name_key(each.period) == last
            }
            for plan in (self.before, self.after)
        )
        return sum((max(load - old.get(key, ZERO), ZERO) for key, load in new.items() if key[0] in served), ZERO)

    def apart_text(self, first: str, second: str, currency: str) -> str:
        """What is not compared, given the two plans' names."""
        if self.shares_no_period:
            return "The two have no period of the same name, so their costs are not like for like."
        parts = [
            f"{span_text(apart.periods, plan.periods)}, only in {name} ({money_text(apart.cost, currency)})"
            for name, apart, plan in ((first, self.dropped, self.before), (second, self.added, self.after))
            if apart.periods
        ]
        early = f" What {second} ships early for later periods is compared." * bool(self.built_up)
        return f"Not compared: {'; '.join(parts)}.{early}" if parts else ""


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
    """Set two plans side by side, such as `price_baseline(problem)` and `result.plan`.

    Gives a `Comparison`, with the `saving`, which holds only if it `is_comparable`, and the `changes` of lanes. Lanes
    and periods are matched by name, so the plans may be of different scenarios. Against a baseline that is only partly
    priced, the changes are those of the offers' prices alone.
    """
    is_partial = isinstance(before, PartlyPriced)
    (before, dropped), (after, added) = shared_part(before, after), shared_part(after, before)
    is_dated = bool(before.periods or after.periods) and added.periods != periods_of(after)
    old, new = by_names(before, is_dated), by_names(after, is_dated)
    changes = []
    for key, (shipment, *_) in (old | new).items():
        pair = old.get(key, ()), new.get(key, ())
        quantities = [sum((each.quantity for each in own), ZERO) for own in pair]
        costs = [sum((each.price if is_partial else each.cost for each in own), ZERO) for own in pair]
        if quantities[0] != quantities[1] or costs[0] != costs[1]:
            (was, load), (cost_before, cost), period = quantities, costs, shipment.period * is_dated
            changes.append(LaneChange(shipment.source, shipment.destination, was, load, cost_before, cost, period))
    saved: dict[str, Decimal] = defaultdict(Decimal)
    for change in changes:
        saved[change.destination] += change.saving
    order = {name_key(name): at for at, name in enumerate(after.periods)}
    changes.sort(
        key=lambda each: (-saved[each.destination], each.destination, order.get(name_key(each.period), 0), -each.saving)
    )
    return Comparison(before, after, tuple(changes), () if is_partial else _site_changes(before, after), dropped, added)


def by_names(plan: Plan, is_dated: bool) -> dict[tuple[str, str, str], list[Shipment]]:
    """Its shipments, by the keys of their source, their destination and, if asked for, their period."""
    found: dict[tuple[str, str, str], list[Shipment]] = {}
    for each in plan.shipments:
        key = name_key(each.source), name_key(each.destination), name_key(each.period) if is_dated else ""
        found.setdefault(key, []).append(each)
    return found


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
