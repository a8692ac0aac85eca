"""Which loads sit near a break of their tariff."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from typing import Literal, NamedTuple

from sfctp_gui.analysis.staircase import load_step, tariff_of
from sfctp_gui.plans.plan import Plan, Shipment
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.tariff import Offer, Tariff
from sfctp_gui.solve.building.cutting import steps_down
from sfctp_gui.solve.building.envelope import tariff_pieces
from sfctp_gui.text.numbers import ZERO

# A load is "just over" a break when this share of it, or less, lies beyond; and has room if as much again would fit.
NEAR = Decimal("0.1")


class Headroom(NamedTuple):
    """How far a load is from the charges on either side of it.

    `over` units lie beyond the last break at which the price jumped, and trigger `triggered`. `room` more
    fit before the next jump, of `next_charge`; that is None where the lane simply takes no more.
    """

    over: Decimal | None
    triggered: Decimal | None
    room: Decimal | None
    next_charge: Decimal | None


# A lane's shipments in several periods mostly have the same.
_pieces = lru_cache(maxsize=4)(tariff_pieces)


def headroom(problem: Problem, shipment: Shipment, tariff: Tariff | None = None) -> Headroom:
    """How far the shipment is from the jumps in its price. Pass its `tariff_of`, if that is at hand."""
    step, end = load_step(problem), shipment.lane[1]
    steps = int(shipment.quantity / step)
    demand = problem.demands[end] if end < len(problem.demands) else step
    horizon = 4 * max(steps, steps_down(demand, step, 10**15))
    pieces = _pieces(tariff or tariff_of(problem, shipment), step, horizon)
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
    """`kind` is "just over": the last `quantity` triggers `charge`; "room": `quantity` more fits before `charge`;
    or "billed higher": `quantity` more is paid for, which saves `charge`. `charge` includes `surcharge` percent.
    """

    shipment: Shipment
    kind: Literal["just over", "room", "billed higher"]
    quantity: Decimal
    charge: Decimal
    surcharge: Decimal = ZERO


def _with_tariffs(problem: Problem, plan: Plan) -> Iterator[tuple[Shipment, Tariff]]:
    """A lane's is built once for all the periods that have the same prices."""
    for own in plan.lanes.values():
        known: dict[tuple[str | None, str, str], Tariff] = {}
        for each in (each for each in own if not each.past):
            if (key := (problem.calendar.prices_key(each.leaves), each.carrier, each.offer)) not in known:
                known[key] = tariff_of(problem, each)
            yield each, known[key]


def slab_hints(problem: Problem, plan: Plan) -> list[SlabHint]:
    """List the shipments of a problem's plan that sit near a break of their tariff, each as a `SlabHint`.

    Those just over a break come first, by the price of their last units; then those billed higher; then the roomiest.
    """
    just_over, billed, roomy = [], [], []
    for shipment, tariff in _with_tariffs(problem, plan):
        load = shipment.quantity
        offer = tariff.cheapest(load)
        surcharge = offer.surcharge if offer else ZERO
        over, triggered, room, next_charge = headroom(problem, shipment, tariff)
        if hint := offer and _billed_higher(shipment, offer):
            billed.append(hint)
        elif over and triggered and over <= max(NEAR * shipment.quantity, problem.step):
            just_over.append(SlabHint(shipment, "just over", over, triggered, surcharge))
        elif room and next_charge and next_charge > 0 and room >= NEAR * shipment.quantity:
            roomy.append(SlabHint(shipment, "room", room, next_charge, surcharge))
    just_over.sort(key=lambda hint: -hint.charge / hint.quantity)
    return just_over + [hint for hints in (billed, roomy) for hint in sorted(hints, key=lambda hint: -hint.quantity)]


def _billed_higher(shipment: Shipment, offer: Offer) -> SlabHint | None:
    load, price = shipment.quantity, offer.price(shipment.quantity)
    if not (price and price.billed and (plain := offer._replace(next_break=False).price(load))):
        return None
    more = price.billed * offer.deliveries - load
    return SlabHint(shipment, "billed higher", more, plain.total - price.total, offer.surcharge)
