"""The shape of a lane's price, for any chart that draws it."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.shipment import Shipment
from sfctp_gui.plans.tariff import Offer, Tariff
from sfctp_gui.solve.building.cutting import as_one_shipment
from sfctp_gui.solve.building.envelope import tariff_pieces
from sfctp_gui.text.errors import InputError
from sfctp_gui.text.numbers import NO_LIMIT, ZERO, decimals

Point = tuple[float, float]


class Line(NamedTuple):
    """Straight runs. A closed end is a price that is paid; an open end is only approached."""

    runs: list[tuple[Point, Point]]
    open_ends: list[Point]
    closed_ends: list[Point]

    def extend(self, left: Point, right: Point, *, starts_open: bool, has_end: bool) -> None:
        """Add a run. Where it joins the one before, neither has an end there."""
        if not self.runs or self.runs[-1][1] != left:
            (self.open_ends if starts_open else self.closed_ends).append(left)
        elif self.closed_ends:
            self.closed_ends.pop()
        self.runs.append((left, right))
        if has_end:
            self.closed_ends.append(right)


class Staircase(NamedTuple):
    """A lane's price against its load: the `total`, and the part of it that is `fixed`."""

    total: Line
    fixed: Line
    # (from, to, slab number), where the lane has one offer.
    bands: list[tuple[float, float, int]]
    width: float
    height: float
    # The parts of the total on which a higher slab's first load is paid for; and the total without its surcharge.
    billed_higher: list[tuple[Point, Point]]
    before_surcharge: list[tuple[Point, Point]]

    @property
    def has_charges(self) -> bool:
        """Whether the fixed part is ever more than nothing."""
        return any(cost for run in self.fixed.runs for _, cost in run)


def load_step(problem: Problem) -> Decimal:
    """Every load is a whole number of these, whichever products it holds."""
    return problem.step.scaleb(-max(decimals(product.size) for product in problem.goods.products))


def keeps_to_offers(problem: Problem) -> bool:
    """Under limits, as one of several, or where its days decide when it arrives, a shipment has the plan's offer."""
    return bool(problem.limits or problem.tables.split_loads or problem.calendar.days)


def tariff_of(problem: Problem, shipment: Shipment) -> Tariff:
    """The offers that a shipment could take if its load changed: only its own, where the plan `keeps_to_offers`."""
    tariff = problem.in_period(shipment.leaves).tariff(shipment.lane)
    if not keeps_to_offers(problem):
        return tariff
    return Tariff(tuple(offer for offer in tariff.offers if offer.key == (shipment.carrier, shipment.offer)))


def largest_shipment(problem: Problem, lane: Lane) -> Decimal:
    """The most that the lane's tariff could be asked to price."""
    if lane[1] in problem.history:
        return max(problem.history[lane[1]])
    if not problem.tables.has_periods:
        return problem.most_on(lane)
    # The needs of all periods together may be far more than any one shipment can be.
    offers = map(as_one_shipment, problem.tariff(lane).offers)
    return min(problem.most_on(lane), max((each.slabs[-1].band.upper for each in offers), default=NO_LIMIT))


def staircase(problem: Problem, lane: Lane, load: Decimal = ZERO, tariff: Tariff | None = None) -> Staircase:
    """From no load to a little past the most that the lane could carry, or past the load's next break if it is near.

    Without a `tariff`, each load has the lane's cheapest offer.
    """
    step, tariff = load_step(problem), problem.tariff(lane) if tariff is None else tariff
    tariff = Tariff(tuple(offer._replace(footprint=None) for offer in tariff.offers))
    offers = list(map(as_one_shipment, tariff.offers))
    width = _width(problem, lane, load, offers)
    last_step = int(width / step)
    try:
        pieces = tariff_pieces(tariff, step, last_step)
    except InputError:
        pieces = []
    total, fixed = Line([], [], []), Line([], [], [])
    reached, billed_higher, before_surcharge = 0, [], []
    for piece in pieces:
        first, last = tariff.price(piece.low * step), tariff.price(piece.high * step)
        assert first and last
        start = piece.low - 1 if piece.low - 1 == reached else piece.low
        slope = (last.fixed - first.fixed) / max(piece.high - piece.low, 1)
        for line, at_start, at_end in (
            (total, piece.cost(start), last.total),
            (fixed, first.fixed - slope * (piece.low - start), last.fixed),
        ):
            left, right = (float(start * step), float(at_start)), (float(piece.high * step), float(at_end))
            line.extend(left, right, starts_open=start < piece.low, has_end=piece.high < last_step)
        reached, (left, right) = piece.high, total.runs[-1]
        if first.billed:
            billed_higher.append((left, right))
        if last.surcharge:
            share = float(1 - last.surcharge / last.total)
            before_surcharge.append(((left[0], left[1] * share), (right[0], right[1] * share)))
    height = max((point[1] for run in total.runs for point in run), default=0.0)
    return Staircase(total, fixed, _bands(offers, width), float(width), height or 1.0, billed_higher, before_surcharge)


def _width(problem: Problem, lane: Lane, load: Decimal, offers: Sequence[Offer]) -> Decimal:
    most = min(largest_shipment(problem, lane), 3 * load if load and problem.tables.has_periods else NO_LIMIT)
    breaks = (slab.band.upper for offer in offers for slab in offer.slabs)
    next_break = min((each for each in breaks if load <= each <= 3 * load), default=ZERO)
    return max(most, load, 5 * load_step(problem), next_break) * Decimal("1.25")


def _bands(offers: Sequence[Offer], width: Decimal) -> list[tuple[float, float, int]]:
    slabs = offers[0].slabs if len(offers) == 1 else ()
    spans = ((max(slab.band.above, slab.band.start), min(slab.band.upper, width)) for slab in slabs)
    return [(float(start), float(end), number) for number, (start, end) in enumerate(spans, 1) if start < width]
