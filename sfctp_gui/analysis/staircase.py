"""The shape of a lane's price, for any chart that draws it."""

from decimal import Decimal
from typing import NamedTuple

from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.shipment import Shipment
from sfctp_gui.plans.tariff import Tariff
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


class Staircase(NamedTuple):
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
        return any(cost for run in self.fixed.runs for _, cost in run)


def load_step(problem: Problem) -> Decimal:
    """Every load is a whole number of these, whichever products it holds."""
    return problem.step.scaleb(-max(decimals(product.size) for product in problem.goods.products))


def keeps_to_offers(problem: Problem) -> bool:
    """Under limits, as one of several, or where its days decide when it arrives, a shipment has the plan's offer."""
    return bool(problem.limits or problem.tables.split_loads or problem.calendar.days)


def tariff_of(problem: Problem, shipment: Shipment) -> Tariff:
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
    most = min(largest_shipment(problem, lane), 3 * load if load and problem.tables.has_periods else NO_LIMIT)
    most, offers = max(most, load, 5 * step), list(map(as_one_shipment, tariff.offers))
    breaks = (slab.band.upper for offer in offers for slab in offer.slabs)
    reach = max(most, min((each for each in breaks if load <= each <= 3 * load), default=ZERO)) * Decimal("1.25")
    try:
        pieces = tariff_pieces(tariff, step, int(reach / step))
    except InputError:
        pieces = []
    total, fixed = Line([], [], []), Line([], [], [])
    reached, billed_higher, before_surcharge = 0, [], []
    for piece in pieces:
        first, last = (tariff.price(steps * step) for steps in (piece.low, piece.high))
        assert first and last
        start = piece.low - 1 if piece.low - 1 == reached else piece.low
        slope = (last.fixed - first.fixed) / max(piece.high - piece.low, 1)
        for line, at_start, at_end in (
            (total, piece.cost(start), last.total),
            (fixed, first.fixed - slope * (piece.low - start), last.fixed),
        ):
            left, right = (float(start * step), float(at_start)), (float(piece.high * step), float(at_end))
            if not line.runs or line.runs[-1][1] != left:
                (line.open_ends if start < piece.low else line.closed_ends).append(left)
            elif line.closed_ends:
                line.closed_ends.pop()
            line.runs.append((left, right))
            if piece.high < int(reach / step):
                line.closed_ends.append(right)
        reached, (left, right) = piece.high, total.runs[-1]
        if first.billed:
            billed_higher.append((left, right))
        if last.surcharge:
            share = float(1 - last.surcharge / last.total)
            before_surcharge.append(((left[0], left[1] * share), (right[0], right[1] * share)))
    slabs = offers[0].slabs if len(offers) == 1 else ()
    bands = [
        (
            float(max(slab.band.above, slab.band.start)),
            float(reach if slab.band.upper == NO_LIMIT else min(slab.band.upper, reach)),
            number,
        )
        for number, slab in enumerate(slabs, 1)
        if max(slab.band.above, slab.band.start) < reach
    ]
    height = max((point[1] for run in total.runs for point in run), default=0.0)
    return Staircase(total, fixed, bands, float(reach), height or 1.0, billed_higher, before_surcharge)
