"""What a plan says beyond its total: where the money goes, what changed, and which loads sit near a break."""

from collections import defaultdict
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal, NamedTuple

from sfctp_gui.core.lanes import Lane, rows_by_lane
from sfctp_gui.core.numbers import ZERO
from sfctp_gui.core.pieces import steps_down, tariff_pieces
from sfctp_gui.core.plan import Plan, Shipment, price_plan
from sfctp_gui.core.problem import Problem
from sfctp_gui.core.tables import BASELINE, name_key

Grouping = Literal["source", "destination", "slab"]
GROUPINGS: tuple[Grouping, ...] = ("source", "destination", "slab")
# A load is "just over" a break when this share of it, or less, lies beyond; and has room if as much again would fit.
NEAR = Decimal("0.1")


class Share(NamedTuple):
    name: str
    lanes: int
    quantity: Decimal
    variable: Decimal
    fixed: Decimal

    @property
    def total(self) -> Decimal:
        return self.variable + self.fixed


def breakdown(plan: Plan, by: Grouping) -> list[Share]:
    """Slabs in order; sources and destinations costliest first."""
    groups: dict[str, list[Shipment]] = {}
    for shipment in sorted(plan.shipments, key=lambda shipment: shipment.slab):
        groups.setdefault(f"Slab {shipment.slab}" if by == "slab" else getattr(shipment, by), []).append(shipment)
    shares = [
        Share(
            name,
            len(group),
            *(
                sum((getattr(each, part) for each in group), ZERO)
                for part in ("quantity", "variable_cost", "fixed_cost")
            ),
        )
        for name, group in groups.items()
    ]
    return shares if by == "slab" else sorted(shares, key=lambda share: -share.total)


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
class Comparison:
    """Two plans, and the lanes whose load or cost differs.

    A destination's lanes stay together, largest saving first.
    """

    before: Plan
    after: Plan
    changes: tuple[LaneChange, ...]

    @property
    def saving(self) -> Decimal:
        return self.before.total_cost - self.after.total_cost


def compare(before: Plan, after: Plan) -> Comparison:
    """Lanes are matched by name, so the plans may be of different scenarios."""
    old, new = (
        {(name_key(each.source), name_key(each.destination)): each for each in plan.shipments}
        for plan in (before, after)
    )
    changes = []
    for key, shipment in (old | new).items():
        pair = old.get(key), new.get(key)
        quantities = [each.quantity if each else ZERO for each in pair]
        costs = [each.cost if each else ZERO for each in pair]
        if quantities[0] != quantities[1] or costs[0] != costs[1]:
            changes.append(LaneChange(shipment.source, shipment.destination, *quantities, *costs))
    saved: dict[str, Decimal] = defaultdict(Decimal)
    for change in changes:
        saved[change.destination] += change.saving
    changes.sort(key=lambda change: (-saved[change.destination], change.destination, -change.saving))
    return Comparison(before, after, tuple(changes))


def price_baseline(problem: Problem) -> Plan | None:
    """Today's shipments by the problem's tariffs. Rows of the same lane are one load. Overrules do not bind them."""
    rows = problem.tables.baseline
    loads = {
        lane: sum((Decimal(rows[at][2]) for at in places), ZERO)
        for lane, places in rows_by_lane(problem.tables, BASELINE).items()
    }
    return price_plan(Problem(problem.tables.with_values(overrules=())), loads) if loads else None


class Headroom(NamedTuple):
    """How far a load is from the charges on either side of it.

    `over` units lie beyond the last break at which the price jumped, and trigger `triggered`. `room` more
    fit before the next jump, of `next_charge`; that is None where the lane simply takes no more.
    """

    over: Decimal | None
    triggered: Decimal | None
    room: Decimal | None
    next_charge: Decimal | None


def headroom(problem: Problem, lane: Lane, load: Decimal) -> Headroom:
    step = problem.step
    steps = int(load / step)
    horizon = 4 * max(steps, steps_down(problem.demands[lane[1]], step, 10**15))
    pieces = tariff_pieces(problem.tariff(lane), step, horizon)
    over = triggered = None
    for piece, following in zip(pieces, [*pieces[1:], None], strict=False):
        adjoins = following is not None and following.low == piece.high + 1
        # Not the price of one more unit, nor the bend where a minimum charge or a marginal rate ends.
        jump = following.cost(piece.high) - piece.cost(piece.high) if following and adjoins else None
        if (
            jump is not None
            and following
            and abs(jump) <= abs(following.rate - piece.rate)
            and following.rate != piece.rate
        ):
            continue
        if piece.high < steps:
            over, triggered = ((steps - piece.high) * step, jump) if jump is not None and jump > 0 else (None, None)
        elif piece.high < horizon:
            return Headroom(over, triggered, (piece.high - steps) * step, jump)
    return Headroom(over, triggered, None, None)


@dataclass(frozen=True)
class SlabHint:
    """`kind` is "just over": the last `quantity` triggers `charge`; or "room": `quantity` more fits before `charge`."""

    shipment: Shipment
    kind: Literal["just over", "room"]
    quantity: Decimal
    charge: Decimal


def slab_hints(problem: Problem, plan: Plan) -> list[SlabHint]:
    """Loads just over a break, dearest last unit first; then those with room, roomiest first."""
    just_over, roomy = [], []
    for shipment in plan.shipments:
        over, triggered, room, next_charge = headroom(problem, shipment.lane, shipment.quantity)
        if over and triggered and over <= max(NEAR * shipment.quantity, problem.step):
            just_over.append(SlabHint(shipment, "just over", over, triggered))
        elif room and next_charge and next_charge > 0 and room >= NEAR * shipment.quantity:
            roomy.append(SlabHint(shipment, "room", room, next_charge))
    return sorted(just_over, key=lambda hint: -hint.charge / hint.quantity) + sorted(
        roomy, key=lambda hint: -hint.quantity
    )
