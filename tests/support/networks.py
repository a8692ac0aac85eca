"""Networks beside the problems that they are built from, and small ones with features that no problem has yet."""

import itertools
import math
import random
from dataclasses import replace
from decimal import Decimal

import numpy as np
import pytest

from sfctp_gui.solve.building.assembly import build_network
from sfctp_gui.solve.building.numbering import Numbering
from sfctp_gui.solve.network.model import OUTSIDE, SUPPLY, Arcs, Network, Nodes
from sfctp_gui.solve.network.pieces import Pieces


def assert_network_prices_as_tariffs(problem):
    """Each load that its sites allow has one piece, with the tariff's price, and an offer and trucks that give it."""
    network, numbering = build_network(problem), Numbering(problem)
    start, low, high, fixed, rate, booking = network.pieces
    lanes = list(itertools.product(range(len(problem.starts)), range(len(problem.ends))))
    for lane, arc in zip(lanes, numbering.arcs_of(network, lanes), strict=True):
        tariff, handling = problem.tariff(lane), problem.sites[lane[0]].unit_cost
        assert (arc >= 0) == bool(tariff.offers)
        for steps in range(1, network.room(np.array([arc]))[0] + 1 if arc >= 0 else 0):
            price = tariff.price(load := steps * problem.step)
            held = [at for at in range(start[arc], start[arc + 1]) if low[at] <= steps <= high[at]]
            assert len(held) == bool(price)
            for at in held:
                total = price.total + handling * load
                assert fixed[at] + rate[at] * steps == pytest.approx(float(total), rel=1e-13, abs=1e-7)
                assert not network.unit or total % Decimal(f"{network.unit:.15g}") == 0
                card, name, trucks, trucks_a_step, *_ = network.bookings[booking[at]]
                named = [offer for offer in tariff.offers if (offer.card, offer.name) == (card, name)]
                paid = [
                    (each.total, each.trucks * bool(offer.truck_charge))
                    for offer in named
                    if (each := offer.price(load))
                ]
                assert (price.total, trucks + trucks_a_step * steps) in paid


def random_network(seed, rows=True, parallel=True, supply_terms=True):
    """Two sources, a transit node and two destinations, on few enough arcs to try every flow."""
    draw = random.Random(seed)
    demand, capacity = np.array([0, 0, draw.randint(0, 1), *draw.choices([1, 2, 3], k=2)]), np.array([4, 3, 3, 0, 0])
    nodes = Nodes(demand, capacity, np.array([*draw.choices([0.0, 7.0], k=3), 0, 0]), np.zeros(5, bool))
    nodes.single[4] = draw.random() < 0.2
    ends = [(0, 2), (2, 3), (2, 4), (1, 4), *draw.sample([(0, 3), (0, 4), (1, 2), (1, 3)], 2)]
    lanes = Arcs.between(*np.array(sorted(ends + draw.sample(ends, 1) * parallel)).T)
    supplied = np.array([0, 1, 2] if supply_terms and draw.random() < 0.5 else [0, 1])
    arcs = lanes.followed_by(Arcs.between(np.full(len(supplied), OUTSIDE), supplied, SUPPLY))
    cells = []
    for arc in range(arcs.size):
        if arc >= lanes.size and not (supply_terms and draw.random() < 0.7):
            cells.append((arc, 1, 4, 0, 0))
        else:
            spans = draw.choice([[(1, 4)], [(1, 1), (2, 4)], [(1, 2), (3, 4)], [(2, 4)], [(1, 1), (3, 4)]])
            cells += [(arc, *span, draw.choice([0, 3, 9]), draw.randint(0, 4)) for span in spans]
    arc, low, high, fixed, rate = np.array(cells).T
    pieces = Pieces.of_arcs(arcs.size, arc, low, high, 1.0 * fixed, 1.0 * rate, np.zeros(len(arc), np.int32))
    network = Network(nodes, arcs, pieces, 1.0).fitted()
    for _ in range(draw.randint(1, 2) * rows):
        network = replace(network, rows=_with_a_row(network, draw))
    return network


def _with_a_row(network, draw):
    def some(count, values):
        places = draw.sample(range(count), draw.randint(0, count // 2 + 1))
        return places, draw.choices(values, k=len(places))

    loads, uses = some(network.pieces.size, [1, 2, 1.5]), some(network.pieces.size, [1, 3])
    lower, upper = draw.choice([(-math.inf, 4), (-math.inf, 7.5), (8, math.inf), (3, 9), (6, 6)])
    return network.rows.plus(lower, upper, loads=loads, uses=uses, sites=some(3, [1, 2]))


def cheapest_by_trial(network):
    """The least cost of a network with no loops, in plain Python; infinite if it has no plan."""
    (demand, capacity, opening, single), (tail, head, *_) = network.nodes, network.arcs
    start, low, high, fixed, rate, _ = network.pieces
    options = [
        [(None, 0)] + [(at, load) for at in range(start[arc], start[arc + 1]) for load in range(low[at], high[at] + 1)]
        for arc in range(len(tail))
    ]

    def plans(node, picks):
        """What leaves a node is known once the later nodes are served."""
        if node < 0:
            yield picks
            return
        out, arcs = sum(load for arc, _, load in picks if tail[arc] == node), np.flatnonzero(head == node)
        for own in itertools.product(*(options[arc] for arc in arcs)) if out <= capacity[node] else ():
            used = [(arc, at, load) for arc, (at, load) in zip(arcs, own, strict=True) if load]
            if sum(load for *_, load in used) == demand[node] + out and not (single[node] and used[1:]):
                yield from plans(node - 1, picks + used)

    best = math.inf
    for picks in plans(len(demand) - 1, []):
        loads, opened = {at: load for _, at, load in picks}, {tail[arc] for arc, *_ in picks} - {OUTSIDE}
        sums = np.zeros(network.rows.size)
        for terms, amounts in zip(
            network.rows[2:], (loads, dict.fromkeys(loads, 1), dict.fromkeys(opened, 1)), strict=True
        ):
            for row, place, value in zip(*terms, strict=True):
                sums[row] += value * amounts.get(place, 0)
        if (network.rows.lower <= sums).all() and (sums <= network.rows.upper).all():
            best = min(
                best, sum(fixed[at] + rate[at] * load for at, load in loads.items()) + opening[list(opened)].sum()
            )
    return best
