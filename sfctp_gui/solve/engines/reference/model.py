"""Equations (1) to (6) of Ram Kumar P N, On Modeling the Step Fixed-Charge Transportation Problem (2013).

Supply rows are `<=`, as in its appendix. The model is read from the tariffs and not from the network's
pieces, because cutting slabs down to what a lane can carry would make it stronger than published.
"""

from collections.abc import Iterator
from decimal import Decimal
from itertools import chain, pairwise

import numpy as np

from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.inputs.matrix import filled_cells
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.tariff import Offer
from sfctp_gui.solve.building.cutting import band_steps, steps_down, steps_up
from sfctp_gui.solve.building.numbering import Numbering
from sfctp_gui.solve.milp.model import LinearModel
from sfctp_gui.solve.network.arrays import Flags, Floats, Ints
from sfctp_gui.solve.network.constraints import constraints
from sfctp_gui.solve.network.model import Network
from sfctp_gui.solve.network.pieces import Spans
from sfctp_gui.text.errors import InputError

PAPERS_M = 10_000
# An offer may set these, within what `_beyond_the_model` allows. Every other term must be at its default.
_TERMS = "added", "marginal", "name", "truck_size", "min_load", "max_load", "next_break", "card", "card_row", "days"
_OTHER_TERMS = {term: usual for term, usual in Offer._field_defaults.items() if term not in _TERMS}


def _open_lanes(problem: Problem) -> Iterator[tuple[Lane, tuple[Offer, ...]]]:
    priced = (lane for lane, _ in filled_cells(problem.tables.unit_costs))
    for lane in sorted({*priced, *problem.lane_rows, *problem.coverage.card_lanes()}):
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
        "such a tariff": any(getattr(offer, term) != usual for term, usual in _OTHER_TERMS.items()),
    }
    return next((reason for reason, holds in reasons.items() if holds), "")


def check_reference_can_express(problem: Problem) -> None:
    """Raises an `InputError` that names what the paper's model cannot say."""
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


def reference_model(problem: Problem, network: Network, base: Ints, shift: float = 0.0) -> LinearModel:
    """Its loads are the network's plus `base`."""
    step = problem.step
    demand = [int(amount / step) for amount in problem.demands]
    supply = [steps_down(site.most, step, sum(demand)) for site in problem.sites]
    big_m = max(PAPERS_M, *demand)
    lanes: list[tuple[int, int, int, int, float]] = []
    slabs = []
    for lane, (offer,) in _open_lanes(problem):
        least, greatest = problem.overrules.get(lane, (Decimal(0), offer.max_load))
        most = steps_down(min(greatest, offer.max_load), step, big_m)
        for slab, charge in zip(offer.slabs, _added_charges(offer), strict=True):
            low, high = band_steps(slab.band, step, big_m)
            slabs.append((len(lanes), low - 1, high - low + 1, float(charge)))
        rate = offer.slabs[0].rate + problem.sites[lane[0]].unit_cost
        lanes.append((*lane, steps_up(least, step), most, float(rate * step)))
    source, destination, least_load, most_load, unit_cost = (np.array(column) for column in zip(*lanes, strict=True))
    index = Numbering(problem).arcs_of(network, (lane[:2] for lane in lanes))
    owner, below, width, fixed = (np.array(column) for column in zip(*slabs, strict=True))
    x, each = np.arange(len(index)), np.arange(len(owner))
    q, y = len(x) + each, len(x) + len(each) + each
    lower = np.flatnonzero(owner[:-1] == owner[1:])
    pairs, forced = np.arange(len(lower)), np.flatnonzero(least_load)

    def values_of(flow: Ints) -> Floats:
        loads = (flow + base)[index]
        parts = np.clip(loads[owner] - below, 0, width)
        return np.concatenate([loads, parts, loads[owner] > below]).astype(float)

    def flow_of(values: Floats) -> Ints:
        loads = network.no_flow()
        loads[index] = np.rint(values[x])
        return network.supplied(loads - base)

    def spans_of(chosen: Flags) -> Spans:
        room = np.zeros(len(x), np.int64)
        np.maximum.at(room, owner[chosen], (below + width)[chosen])
        high = np.minimum(room, most_load) - base[index]
        return Spans(index[high != 0], 0 * high[high != 0], high[high != 0], unit_cost[high != 0])

    return LinearModel(
        cost=np.concatenate([unit_cost, np.zeros(len(q)), fixed]),
        upper=np.concatenate([most_load, width, np.ones(len(y))]),
        integer=np.ones(len(x) + 2 * len(q), bool),
        constraints=constraints(len(supply), -np.inf, supply, (source, x, 1))
        .followed_by(constraints(len(demand), demand, demand, (destination, x, 1)))
        .followed_by(constraints(len(x), 0, 0, (x, x, 1), (owner, q, -1)))
        .followed_by(constraints(len(q), -np.inf, 0, (each, q, 1), (each, y, -width)))
        .followed_by(constraints(len(pairs), 0, np.inf, (pairs, y[lower], 1), (pairs, y[lower + 1], -1)))
        .followed_by(constraints(len(forced), least_load[forced], np.inf, (np.arange(len(forced)), forced, 1))),
        choices=y,
        values_of=values_of,
        flow_of=flow_of,
        spans_of=spans_of,
        most_steps=big_m,
        shift=shift,
    )
