"""Branch and price in whole steps, by itself: its fillings against brute force, and its proofs against a solver's."""

import itertools
import math
import os
import random

import numpy as np
import pytest

from sfctp_gui.inputs.matrix import filled
from sfctp_gui.inputs.rows import LaneRow, LimitRow
from sfctp_gui.inputs.tables import Tables
from sfctp_gui.plans.problem import Problem
from sfctp_gui.solve.building.mixed.assembly import Built
from sfctp_gui.solve.engines.mixed import tuning
from sfctp_gui.solve.engines.mixed.blocks import Blocks
from sfctp_gui.solve.engines.mixed.generation import Generator
from sfctp_gui.solve.engines.mixed.restriction import Restriction
from sfctp_gui.solve.engines.mixed.whole_blocks import WholeBlocks
from sfctp_gui.solve.engines.mixed.whole_tree import WholeTree
from sfctp_gui.solve.proof.solvers import solvers
from sfctp_gui.solve.proof.verification import prove
from sfctp_gui.solve.search.driver import Search
from tests.support.mixed import mixed_tables

SEEDS = range(int(os.environ.get("SFCTP_TEST_SEEDS", 40)))
pytestmark = pytest.mark.usefixtures("compiled_kernels")


def one_customer(draw):
    """Two plants with all-units slabs, whose breaks the sizes seldom meet."""
    sizes = draw.sample([4, 5, 6, 8, 11, 25, 30, 40], 3)
    units = [draw.randint(1, 9) for _ in sizes]
    load = int(np.dot(sizes, units))
    slabs = {
        plant: [
            (edge, round(draw.uniform(1, 1.3) * rate, 2))
            for edge, rate in zip([*sorted(draw.sample(range(2, load), 2)), load], (3, 2, 1), strict=True)
        ]
        for plant in "ST"
    }
    tables = Tables(
        sources=[("S", ""), ("T", "")],
        destinations=[("D", "")],
        products=[(f"P{size}", str(size)) for size in sizes],
        supplies=[("S",), ("T",)],
        demands=[("D", f"P{size}", str(count)) for size, count in zip(sizes, units, strict=True)],
        lanes=[LaneRow(plant, "D", upper=str(edge), rate=str(rate)) for plant in "ST" for edge, rate in slabs[plant]],
        rates="all-units",
        charges="total",
    )
    return Built(Problem.from_tables(tables.with_values(unit_costs=filled(2, 1)))).network, slabs, sizes


def test_a_block_is_priced_as_by_trying_every_filling():
    for seed in SEEDS:
        network, slabs, sizes = one_customer(draw := random.Random(seed))
        blocks, arcs = WholeBlocks(network), network.arcs
        prices, first, second = blocks.item_cost.copy(), *(network.arcs_by_lane.of_all(np.array([at])) for at in (0, 1))
        prices[: network.carried] += [draw.choice([0, 0, 2, 30]) * draw.random() for _ in range(network.carried)]
        held = int(draw.choice(first))
        least, most = sorted(draw.randint(0, int(arcs.most[held])) for _ in range(2))
        costs = []
        for flows in map(np.array, itertools.product(*(range(each + 1) for each in arcs.most[first]))):
            if least <= flows[held] <= most:
                parts = ("S", first, flows), ("T", second, arcs.most[second] - flows)
                loads = [(plant, steps @ sizes) for plant, _, steps in parts]
                freight = sum(load * next(rate for edge, rate in slabs[plant] if load <= edge) for plant, load in loads)
                costs.append(freight + sum(steps @ prices[own] for _, own, steps in parts))
        restriction = Restriction(network, spans={held: (least, most)})
        priced = blocks.price(prices, restriction, np.array([np.inf]), np.array([0]), 10**4)
        assert priced.bound[0] <= min(costs) and priced.amounts @ prices == pytest.approx(min(costs)), seed
        assert priced.bound[0] == pytest.approx(min(costs)), seed


def any_features(seed):
    sizes = random.Random(seed).choice([(2, 3, 5), (5, 8, 11, 25, 40), (0.35, 1.2, 24.75)])
    return mixed_tables(seed, 3, 3, units=7, sizes=sizes, lot=6, depots=(0,))


def a_small_week(seed):
    """Scarce stock and a least load for groupage, so that the tree must branch on flows and loads."""
    draw = random.Random(seed)
    sizes, ends = {f"P{size}": size for size in draw.sample([5, 8, 11, 25, 30, 40], 3)}, ("D", "E", "F")
    units = {(end, name): draw.randint(1, 9) for end in ends for name in sizes}
    lanes = []
    for lane in itertools.product("ST", ends):
        rate = draw.uniform(1, 1.5)
        lanes.append(LaneRow(*lane, "Hale", truck_size="300", truck_charge=str(draw.randint(200, 300))))
        for edge, share in (("50", 1), ("100", 0.85), ("250", 0.7)):
            lanes.append(LaneRow(*lane, "Brook", upper=edge, rate=f"{rate * share:.2f}"))
    least = int(draw.uniform(0.3, 0.9) * sum(count * sizes[name] for (_, name), count in units.items()))
    return Tables(
        sources=[("S", ""), ("T", "")],
        destinations=[(end, "") for end in ends],
        products=[(name, str(size)) for name, size in sizes.items()],
        supplies=[
            (plant, name, str(sum(units[end, name] for end in ends) * 3 // 5 + 1)) for plant in "ST" for name in sizes
        ],
        demands=[(*key, str(count)) for key, count in units.items()],
        lanes=lanes,
        limits=[LimitRow(measure="load", carrier="Brook", least=str(least))],
        rates="all-units",
        charges="total",
        split_loads=draw.choice(["", "yes", "yes"]),
        unit_costs=filled(2, len(ends)),
    )


@pytest.mark.parametrize(("drawn", "seeds"), [(any_features, SEEDS), (a_small_week, SEEDS[::8])])
def test_the_tree_alone_proves_what_a_solver_does(drawn, seeds):
    tried = proven = 0
    for seed in seeds:
        network = Built(Problem.from_tables(drawn(seed))).network
        if not (network.size and WholeBlocks.suit(Blocks(network))):
            continue
        prove(peer := Search(network, 60), solvers("highs", "", None, {"cbc"}))
        generator = Generator(search := Search(network, 60), blocks := WholeBlocks(network))
        tree = WholeTree(generator, blocks, generator.relax(generator.root, tuning.WHOLE_ROOT).bound)
        while not (search.conclude() or tree.is_exhausted) and tree.nodes < 500:
            tree.grow(1)
            assert search.bound <= peer.cost + 1e-9, seed
        if search.proven and peer.proven:
            assert math.isclose(search.cost, peer.cost, abs_tol=search.grain / 2), seed
        tried, proven = tried + 1, proven + search.proven
    assert proven > tried / 2
