"""Count the pieces that a problem would have, so that one too large is refused before any is made."""

from collections.abc import Hashable

import numpy as np

from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.tariff import Offer
from sfctp_gui.solve.network.alike import Groups
from sfctp_gui.solve.network.arrays import Floats, Ints
from sfctp_gui.text.errors import InputError

MAX_PIECES = 6_000_000


def check_size(pieces: int) -> None:
    if pieces > MAX_PIECES:
        raise InputError(
            f"The lanes have {pieces:,} slabs and trucks in all; the limit is {MAX_PIECES:,}. Plan a region at a time, "
            "close lanes that would never be used (on a card, remove the longest distances), or use fewer slabs, or a "
            "rate in place of small trucks."
        )


def count_pieces(problem: Problem, groups: Groups, caps: Ints) -> int:
    """The slabs and trucks that each lane's largest load reaches, on the offer that has most."""
    step, coverage = float(problem.step), problem.coverage
    loads = caps.ravel()[groups.lanes].astype(float) * step
    # Lanes on the same rows of cards have the same slabs and trucks, whatever their distance.
    kinds: dict[Hashable, int] = {}
    kind_of_group, examples, count = np.full(len(groups.examples), -1), list[Lane](), 0.0
    for at, (lane, cap) in enumerate(zip(groups.examples, groups.largest(caps).tolist(), strict=True)):
        is_listed, is_own = lane in problem.lane_rows, coverage.has_own_price(lane)
        if is_listed and is_own:
            count += _own_pieces(problem, lane, cap * step)
            continue
        key = lane if is_listed else None if is_own else tuple(match[:2] for match in coverage.matches(lane))
        if key not in kinds:
            kinds[key] = len(examples)
            examples.append(lane)
        kind_of_group[at] = kinds[key]
    kind = kind_of_group[groups.group]
    order = np.argsort(kind, kind="stable")
    edges = np.searchsorted(kind[order], np.arange(len(examples) + 1))
    for at, lane in enumerate(examples):
        own = loads[order[edges[at] : edges[at + 1]]]
        counts = [_offer_pieces(offer, own, step) for offer in problem.tariff(lane).offers]
        count += np.max(counts, axis=0).sum() if counts else 0
    return int(count)


def _offer_pieces(offer: Offer, loads: Floats, step: float) -> Floats:
    loads = np.minimum(loads, float(min(offer.max_load, offer.slabs[-1].band.upper)))
    slabs = np.searchsorted([float(slab.band.above) for slab in offer.slabs], loads)
    has_trucks = offer.truck_charge and offer.truck_size > step
    return slabs + (np.ceil(loads / float(offer.truck_size)).clip(1) - 1 if has_trucks else np.zeros(len(loads)))


def _own_pieces(problem: Problem, lane: Lane, load: float) -> float:
    """Roughly, from its rows, which is far quicker than from its tariff."""
    rows = [problem.tables.lanes[at] for at in problem.lane_rows[lane]]
    by_truck = next((row for row in rows if row.truck_size and float(row.truck_size) > problem.step), None)
    trucks = min(load, float(by_truck.max_load or "inf")) / float(by_truck.truck_size) if by_truck else 0
    shared = problem.bands if not any(row.is_slab for row in rows) else ()
    return max(trucks, 1, sum(band.above < load for band in shared))
