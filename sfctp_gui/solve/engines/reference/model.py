"""Equations (1) to (6) of Ram Kumar P N, On Modeling the Step Fixed-Charge Transportation Problem (2013).

Supply rows are `<=`, as in its appendix. The model is read from the tariffs and not from the network's
pieces, because cutting slabs down to what a lane can carry would make it stronger than published.
"""

from collections.abc import Iterator
from decimal import Decimal
from itertools import chain, pairwise, product

import numpy as np
from numpy.typing import NDArray

from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.tariff import Offer
from sfctp_gui.solve.milp.model import LinearModel, rows
from sfctp_gui.solve.network.arrays import Floats, Ints, Spans
from sfctp_gui.solve.network.pieces import band_steps, steps_down, steps_up
from sfctp_gui.text.errors import InputError

PAPERS_M = 10_000


def _open_lanes(problem: Problem) -> Iterator[tuple[Lane, tuple[Offer, ...]]]:
    for lane in product(range(len(problem.sources)), range(len(problem.destinations))):
        if offers := problem.tariff(lane).offers:
            yield lane, offers


def _added_charges(offer: Offer) -> list[Decimal]:
    charges = [slab.fixed for slab in offer.slabs]
    return charges if offer.added else [charges[0], *(upper - lower for lower, upper in pairwise(charges))]


def _beyond_the_model(offers: tuple[Offer, ...], step: Decimal) -> str:
    offer = offers[0]
    reasons = {
        "several offers on a lane": len(offers) > 1,
        "a higher slab that is cheaper": min(_added_charges(offer)) < 0,
        "a rate per slab": len({slab.rate for slab in offer.slabs}) > 1,
        "a minimum charge": any(slab.minimum for slab in offer.slabs),
        "a charge per truck": offer.truck_charge > 0,
        "a surcharge": bool(offer.surcharge),
        "a minimum load": offer.min_load > step,
        "a gap between slabs": any(slab.band.start > (slab.band.above // step + 1) * step for slab in offer.slabs),
    }
    return next((reason for reason, holds in reasons.items() if holds), "")


def check_reference_can_express(problem: Problem) -> None:
    reasons = (
        f"{reason} ({problem.lane_name(lane)})"
        for lane, offers in _open_lanes(problem)
        if (reason := _beyond_the_model(offers, problem.step))
    )
    of_sites = {
        "unmet demand": problem.tables.shortage,
        "depots": problem.depots,
        "a site's fixed cost": any(site.fixed_cost for site in problem.sites),
        "single sourcing": any(problem.single_sourced),
    }
    if reason := next(chain(filter(of_sites.get, of_sites), reasons), ""):
        raise InputError(f"The reference model cannot express {reason}. Choose another engine.")


def reference_model(problem: Problem, base: Ints, shift: float = 0.0) -> LinearModel:
    step, (sources, destinations) = problem.step, base.shape
    demand = [int(amount / step) for amount in problem.demands]
    supply = [steps_down(site.most, step, sum(demand)) for site in problem.sites]
    big_m = max(PAPERS_M, *demand)
    lanes: list[tuple[int, int, int, float]] = []
    slabs = []
    for lane, (offer,) in _open_lanes(problem):
        least, greatest = problem.overrules.get(lane, (Decimal(0), offer.max_load))
        most = steps_down(min(greatest, offer.max_load), step, big_m)
        for slab, charge in zip(offer.slabs, _added_charges(offer), strict=True):
            low, high = band_steps(slab.band, step, big_m)
            slabs.append((len(lanes), low - 1, high - low + 1, float(charge)))
        rate = offer.slabs[0].rate + problem.sites[lane[0]].unit_cost
        lanes.append((lane[0] * destinations + lane[1], steps_up(least, step), most, float(rate * step)))
    index, least_load, most_load, unit_cost = (np.array(column) for column in zip(*lanes, strict=True))
    owner, below, width, fixed = (np.array(column) for column in zip(*slabs, strict=True))
    x, each = np.arange(len(index)), np.arange(len(owner))
    q, y = len(x) + each, len(x) + len(each) + each
    lower = np.flatnonzero(owner[:-1] == owner[1:])
    pairs, forced = np.arange(len(lower)), np.flatnonzero(least_load)

    def values_of(flow: Ints) -> Floats:
        loads = (flow + base).ravel()[index]
        parts = np.clip(loads[owner] - below, 0, width)
        return np.concatenate([loads, parts, loads[owner] > below]).astype(float)

    def spans_of(chosen: NDArray[np.bool_]) -> Spans:
        room = np.zeros(len(x), np.int64)
        np.maximum.at(room, owner[chosen], (below + width)[chosen])
        high = np.minimum(room, most_load) - base.ravel()[index]
        return Spans(index[high != 0], 0 * high[high != 0], high[high != 0], unit_cost[high != 0])

    return LinearModel(
        cost=np.concatenate([unit_cost, np.zeros(len(q)), fixed]),
        upper=np.concatenate([most_load, width, np.ones(len(y))]),
        integer=np.ones(len(x) + 2 * len(q), bool),
        rows=rows(sources, -np.inf, supply, (index // destinations, x, 1))
        .followed_by(rows(destinations, demand, demand, (index % destinations, x, 1)))
        .followed_by(rows(len(x), 0, 0, (x, x, 1), (owner, q, -1)))
        .followed_by(rows(len(q), -np.inf, 0, (each, q, 1), (each, y, -width)))
        .followed_by(rows(len(pairs), 0, np.inf, (pairs, y[lower], 1), (pairs, y[lower + 1], -1)))
        .followed_by(rows(len(forced), least_load[forced], np.inf, (np.arange(len(forced)), forced, 1))),
        choices=y,
        lane=np.concatenate([index, index[owner], index[owner]]),
        load=np.append(np.ones(len(x)), np.zeros(2 * len(q))),
        values_of=values_of,
        spans_of=spans_of,
        base=base,
        most_steps=big_m,
        shift=shift,
    )
