"""The cheapest way to serve each block in whole steps. The search over its shipments fills each pattern it meets."""

import numpy as np

from sfctp_gui.solve.compiling.jit import helper, lean_kernel, part
from sfctp_gui.solve.engines.mixed.kernels.fillings import Steps, fill_pattern
from sfctp_gui.solve.engines.mixed.kernels.packing import Tableau
from sfctp_gui.solve.engines.mixed.kernels.pricing import (
    Request,
    Tree,
    begin,
    branch,
    main_route,
    narrow,
    price_scale,
    rounded,
)
from sfctp_gui.solve.engines.mixed.kernels.relaxation import (
    END,
    FIRST,
    LEAST,
    MOST,
    SOLVED,
    Amounts,
    Layout,
    Simplex,
    relax,
)
from sfctp_gui.solve.network.arrays import Ints

# A plan is new if it saves this share of the dearest shipment. A proof needs the sum of these to be under its grain.
NOISE = 1e-11


@helper
def _copied_up(tree: Tree, depth: int, groups: int, work: Simplex, bound: float) -> int:
    for group in range(groups):
        for column in range(4):
            tree.states[depth + 1, group, column] = tree.states[depth, group, column]
    for product in range(len(work.centre)):
        tree.centres[depth, product] = work.centre[product]
    tree.bounds[depth] = bound
    return depth + 1


@helper
def _without_pattern(work: Simplex, tree: Tree, depth: int, groups: int, bound: float) -> int:
    """The node at this depth becomes those that differ from the tree's pattern, each first in another group.

    Returns the depth after them, or -1 if there is no room.
    """
    for group in range(groups):
        own, number, piece = tree.states[depth, group], tree.number[group], tree.piece[group]
        least, most, first, end = own[LEAST], own[MOST], own[FIRST], own[END]
        if depth + 3 > len(tree.bounds):
            return -1
        if number > least or (number and piece > first):
            if piece > first:
                own[END] = piece
            else:
                own[MOST] = number - 1
            depth = _copied_up(tree, depth, groups, work, bound)
        own = tree.states[depth, group]
        if number < most or (number and piece + 1 < end):
            own[LEAST], own[MOST], own[FIRST], own[END] = min(number + 1, most), most, first, end
            if number == most:
                own[FIRST] = piece + 1
            depth = _copied_up(tree, depth, groups, work, bound)
        own = tree.states[depth, group]
        own[LEAST] = own[MOST] = number
        if number:
            own[FIRST], own[END] = piece, piece + 1
    return depth


@part
def _search(
    layout: Layout,
    prices: Amounts,
    request: Request,
    steps: Steps,
    work: Simplex,
    tree: Tree,
    tableau: Tableau,
    block: int,
) -> None:
    products = layout.node_start[block + 1] - layout.node_start[block]
    groups = layout.group_start[layout.lane_start[block + 1]] - layout.group_start[layout.lane_start[block]]
    scale = price_scale(layout, prices, block, request.state)
    begin(layout, prices, request, work, tree, block)
    depth, nodes, floor, noise, tree.bounds[0] = 1, 0, np.inf, NOISE * scale, -np.inf
    while depth:
        depth -= 1
        state, bound, cutoff = tree.states[depth], tree.bounds[depth], request.cost[block] - noise
        if bound >= cutoff or nodes >= request.most_nodes:
            floor = min(floor, bound)
            continue
        nodes += 1
        for product in range(products):
            work.centre[product] = tree.centres[depth, product]
        status, own_bound, last_bound, rows = relax(layout, prices, work, block, state, scale, cutoff)
        bound = max(bound, own_bound)
        if status != SOLVED or depth + 2 > len(tree.bounds):
            floor = min(floor, bound)
            continue
        _, group = rounded(layout, prices, work, tree, state, groups, rows, products)
        route = main_route(layout, tree, block)
        is_pattern = group < 0 and route < 0
        if is_pattern:
            cost, own_bound = fill_pattern(layout, prices, steps, tree, tableau, block, cutoff, noise)
            floor, request.cost[block] = min(floor, max(bound, own_bound)), min(request.cost[block], cost)
            cutoff = request.cost[block] - noise
        if bound >= cutoff:
            floor = min(floor, bound)
            continue
        floor = min(floor, last_bound + narrow(work, state, groups, cutoff - last_bound))
        if is_pattern:
            after = _without_pattern(work, tree, depth, groups, bound)
            depth, floor = (after, floor) if after >= 0 else (depth, min(floor, bound))
        else:
            branch(layout, work, tree, block, depth, group, route, rows)
            tree.bounds[depth] = tree.bounds[depth + 1] = bound
            depth += 2
    request.bound[block] = floor


@lean_kernel
def price_in_steps(
    layout: Layout,
    prices: Amounts,
    request: Request,
    steps: Steps,
    work: Simplex,
    tree: Tree,
    tableau: Tableau,
    blocks: Ints,
) -> None:
    """Writes the better plans that it finds into `steps.cells`."""
    for block in blocks:
        _search(layout, prices, request, steps, work, tree, tableau, block)
