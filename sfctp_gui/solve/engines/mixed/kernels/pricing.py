"""The cheapest way to serve each block at given prices, by branch and bound over its shipments."""

from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.compiling.jit import helper, lean_kernel, part
from sfctp_gui.solve.engines.mixed.kernels.relaxation import (
    END,
    FIRST,
    LEAST,
    MOST,
    SHORTAGE,
    SOLVED,
    TINY,
    Amounts,
    Layout,
    Simplex,
    relax,
)
from sfctp_gui.solve.engines.mixed.tuning import FEW_PRODUCTS
from sfctp_gui.solve.network.arrays import Floats, Ints

WHOLE = 1e-7


class Tree(NamedTuple):
    """Room for the open nodes of a depth-first search: each one's state, and its parent's bound and duals.

    The rest are by group of the block. They hold the relaxation's shipments, their load and their price, and the
    `piece` and the `number` of shipments that would take that load for the least.
    """

    states: Ints
    bounds: Floats
    centres: Floats
    shipments: Floats
    load: Floats
    paid: Floats
    piece: Ints
    number: Ints


class Request(NamedTuple):
    """`state` is by group. `cost` is by block: plans that cost no less, but for this `share`, are of no interest.

    It is lowered where a plan is found. `bound` is set for each block that is priced. With no `most_nodes`, a plan is
    the relaxation's mixture, with its fractions of shipments. `duals` are by node: a large block's search begins at
    those of the last, if they are known.
    """

    state: Ints
    cost: Floats
    bound: Floats
    duals: Floats
    share: float
    most_nodes: int


@helper
def price_scale(layout: Layout, prices: Amounts, block: int, state: Ints) -> float:
    """The most that one shipment or shortage can cost, or earn."""
    scale, lanes, node = 0.0, layout.lane_start[block], layout.node_start[block]
    for lane in range(lanes, layout.lane_start[block + 1]):
        carried = 0.0
        for arc in range(layout.arc_start[lane], layout.arc_start[lane + 1]):
            carried += abs(prices.flows[arc]) * layout.room[arc]
        for group in range(layout.group_start[lane], layout.group_start[lane + 1]):
            for piece in range(state[group, FIRST], state[group, END] if state[group, MOST] else 0):
                scale = max(scale, carried + abs(prices.uses[piece]) + abs(prices.loads[piece]) * layout.high[piece])
    for at in range(node, layout.node_start[block + 1]):
        scale = max(scale, abs(prices.short[at]) * layout.demand[at] if prices.short[at] < np.inf else 0.0)
    return scale if scale else 1.0


@helper
def _guess_duals(layout: Layout, prices: Amounts, block: int, state: Ints, duals: Floats) -> None:
    """Each product at the lowest price of a full shipment."""
    node = layout.node_start[block]
    for product in range(layout.node_start[block + 1] - node):
        duals[product] = prices.short[node + product]
    for lane in range(layout.lane_start[block], layout.lane_start[block + 1]):
        lowest = np.inf
        for group in range(layout.group_start[lane], layout.group_start[lane + 1]):
            for piece in range(state[group, FIRST], state[group, END] if state[group, MOST] else 0):
                lowest = min(lowest, prices.loads[piece] + prices.uses[piece] / layout.high[piece])
        for arc in range(layout.arc_start[lane], layout.arc_start[lane + 1]):
            duals[layout.product[arc]] = min(duals[layout.product[arc]], lowest + prices.flows[arc])
    for product in range(layout.node_start[block + 1] - node):
        duals[product] = duals[product] * layout.demand[node + product] if duals[product] < np.inf else 0.0


@helper
def rounded(
    layout: Layout, prices: Amounts, work: Simplex, tree: Tree, state: Ints, groups: int, rows: int, products: int
) -> tuple[float, int]:
    """The cost of the relaxation's loads in whole shipments, and the group for which that is furthest above its own."""
    cost, worst, widest = 0.0, -1, -np.inf
    for group in range(groups):
        tree.shipments[group] = tree.load[group] = tree.paid[group] = 0.0
        tree.number[group], tree.piece[group] = 0, -1
    for row in range(rows):
        piece, group, value = work.kind[row], work.group[row], work.value[row]
        if value > TINY and (piece >= 0 or piece == SHORTAGE):
            cost += value * work.cost[row]
        if value > TINY and piece >= 0:
            load = 0.0
            for product in range(products):
                load += value * work.cargo[row, product]
            tree.shipments[group] += value
            tree.load[group] += load
            tree.paid[group] += value * prices.uses[piece] + prices.loads[piece] * load
            # Marks a group with several pieces in the mixture.
            tree.number[group] |= tree.piece[group] >= 0 and tree.piece[group] != piece
            tree.piece[group] = piece
    for group in range(groups):
        load, shipments, lowest = tree.load[group], tree.shipments[group], np.inf
        if not shipments:
            continue
        if not tree.number[group] and abs(shipments - round(shipments)) < WHOLE and shipments > 0.5:
            tree.number[group] = round(shipments)
            continue
        for piece in range(state[group, FIRST], state[group, END]):
            fewest = max(state[group, LEAST], int(np.ceil(load / layout.high[piece] * (1 - TINY))))
            most = int(min(state[group, MOST], load / layout.low[piece] * (1 + TINY)))
            count = fewest if prices.uses[piece] >= 0 else most
            price = count * prices.uses[piece] + prices.loads[piece] * load
            if fewest <= most and price < lowest:
                lowest, tree.piece[group], tree.number[group] = price, piece, count
        cost += lowest - tree.paid[group]
        if lowest - tree.paid[group] > widest:
            worst, widest = group, lowest - tree.paid[group]
    return cost, worst


@helper
def main_route(layout: Layout, tree: Tree, block: int) -> int:
    """That of the lane with the largest load, if a block that may have one only has several. Else -1."""
    main, largest, has_rival, groups = -1, 0.0, False, layout.group_start[layout.lane_start[block]]
    for lane in range(layout.lane_start[block], layout.lane_start[block + 1] if layout.single[block] else 0):
        load = 0.0
        for group in range(layout.group_start[lane], layout.group_start[lane + 1]):
            load += tree.load[group - groups]
        has_rival = has_rival or (load > 0 and main >= 0 and main != layout.route[lane])
        if load > largest:
            main, largest = layout.route[lane], load
    return main if has_rival else -1


@helper
def _keep(
    layout: Layout, work: Simplex, tree: Tree, block: int, state: Ints, rows: int, plan: Amounts, is_whole: bool
) -> None:
    """`state` is the whole one, and gives the pieces that an earlier plan of this search may have used."""
    node, lanes = layout.node_start[block], layout.lane_start[block]
    products, groups = layout.node_start[block + 1] - node, layout.group_start[lanes]
    for product in range(products):
        plan.short[node + product] = 0.0
        for row in range(rows):
            if work.kind[row] == SHORTAGE and work.value[row] > TINY:
                plan.short[node + product] += work.value[row] * work.cargo[row, product]
    for lane in range(lanes, layout.lane_start[block + 1]):
        first, end = layout.group_start[lane] - groups, layout.group_start[lane + 1] - groups
        for arc in range(layout.arc_start[lane], layout.arc_start[lane + 1]):
            plan.flows[arc] = 0.0
            for row in range(rows):
                if work.kind[row] >= 0 and first <= work.group[row] < end and work.value[row] > TINY:
                    plan.flows[arc] += work.value[row] * work.cargo[row, layout.product[arc]]
        for group in range(first, end):
            for piece in range(state[groups + group, FIRST], state[groups + group, END]):
                is_used = is_whole and piece == tree.piece[group]
                plan.uses[piece], plan.loads[piece] = tree.number[group] * is_used, tree.load[group] * is_used
    for row in range(0 if is_whole else rows):
        if work.kind[row] >= 0 and work.value[row] > TINY:
            plan.uses[work.kind[row]] += work.value[row]
            for product in range(products):
                plan.loads[work.kind[row]] += work.value[row] * work.cargo[row, product]


@helper
def narrow(work: Simplex, state: Ints, groups: int, room: float) -> float:
    """Leave out the pieces whose reduced cost is above this `room`. Returns the least of those."""
    least_left_out = np.inf
    for group in range(groups):
        if not state[group, MOST]:
            continue
        held = work.by_group[group] if state[group, LEAST] else min(work.by_group[group], 0.0)
        while state[group, FIRST] < state[group, END] and work.by_piece[state[group, FIRST]] - held > room:
            least_left_out = min(least_left_out, work.by_piece[state[group, FIRST]] - held)
            state[group, FIRST] += 1
        while state[group, FIRST] < state[group, END] and work.by_piece[state[group, END] - 1] - held > room:
            least_left_out = min(least_left_out, work.by_piece[state[group, END] - 1] - held)
            state[group, END] -= 1
        if state[group, FIRST] == state[group, END]:
            state[group, MOST] = 0
    return least_left_out


@helper
def _split(layout: Layout, work: Simplex, tree: Tree, later: Ints, sooner: Ints, group: int, rows: int) -> None:
    """Two copies of a state become its branches: no shipment or a small one, and a large one; or fewer, and more."""
    shipments, lowest, highest = tree.shipments[group], len(layout.low), -1
    for row in range(rows):
        if work.kind[row] >= 0 and work.group[row] == group and work.value[row] > TINY:
            lowest, highest = min(lowest, work.kind[row]), max(highest, work.kind[row])
    if later[group, END] - later[group, FIRST] == 1:
        fewer, more = (later, sooner) if shipments % 1 > 0.3 else (sooner, later)
        fewer[group, MOST] = min(int(shipments), fewer[group, MOST] - 1)
        more[group, LEAST] = fewer[group, MOST] + 1
        return
    edge = min(lowest + 1, highest)
    while edge < highest and layout.low[edge] <= tree.load[group]:
        edge += 1
    small, large = (later, sooner) if 2 * tree.load[group] > layout.low[edge] else (sooner, later)
    small[group, END], large[group, FIRST], large[group, LEAST] = edge, edge, 1
    if edge == small[group, FIRST]:
        small[group, MOST] = 0


@helper
def begin(layout: Layout, prices: Amounts, request: Request, work: Simplex, tree: Tree, block: int) -> None:
    """Make the root: the block's state, and the duals that its relaxation starts from."""
    lanes, end, node = layout.lane_start[block], layout.lane_start[block + 1], layout.node_start[block]
    first, products = layout.group_start[lanes], layout.node_start[block + 1] - node
    for group in range(layout.group_start[end] - first):
        for column in range(4):
            tree.states[0, group, column] = request.state[first + group, column]
    for arc in range(layout.arc_start[end] - layout.arc_start[lanes]):
        work.order[arc] = arc
    _guess_duals(layout, prices, block, request.state, tree.centres[0])
    for product in range(products if products > FEW_PRODUCTS and request.duals[node] < np.inf else 0):
        tree.centres[0, product] = request.duals[node + product]


@helper
def _mixtures_cost(work: Simplex, rows: int) -> float:
    cost = 0.0
    for row in range(rows):
        cost += work.cost[row] * work.value[row] * (work.kind[row] >= 0 or work.kind[row] == SHORTAGE)
    return cost


@helper
def branch(
    layout: Layout, work: Simplex, tree: Tree, block: int, depth: int, group: int, route: int, rows: int
) -> None:
    """The node at this depth becomes two: with and without the `route` if it is one, and else parted on the `group`."""
    lanes, end = layout.lane_start[block], layout.lane_start[block + 1]
    first, later, sooner = layout.group_start[lanes], tree.states[depth], tree.states[depth + 1]
    for other in range(layout.group_start[end] - first):
        for column in range(4):
            sooner[other, column] = later[other, column]
    if route < 0:
        _split(layout, work, tree, later, sooner, group, rows)
    for lane in range(lanes, end if route >= 0 else 0):
        for other in range(layout.group_start[lane] - first, layout.group_start[lane + 1] - first):
            (later if layout.route[lane] == route else sooner)[other, MOST] = 0
    for product in range(layout.node_start[block + 1] - layout.node_start[block]):
        tree.centres[depth, product] = tree.centres[depth + 1, product] = work.centre[product]


@part
def _search(
    layout: Layout, prices: Amounts, request: Request, work: Simplex, tree: Tree, block: int, plan: Amounts
) -> int:
    first, products = (
        layout.group_start[layout.lane_start[block]],
        layout.node_start[block + 1] - layout.node_start[block],
    )
    groups, scale = (
        layout.group_start[layout.lane_start[block + 1]] - first,
        price_scale(layout, prices, block, request.state),
    )
    begin(layout, prices, request, work, tree, block)
    known = request.duals[layout.node_start[block] :]
    # `floor` is the least bound of the parts that have been set aside.
    depth, nodes, floor, tree.bounds[0] = 1, 0, np.inf, -np.inf
    while depth:
        depth -= 1
        state, bound, best = tree.states[depth], tree.bounds[depth], request.cost[block]
        cutoff = best - request.share * abs(best) - 10 * TINY * scale if best < np.inf else best
        if bound >= cutoff or nodes >= max(request.most_nodes + 20 * (best == np.inf), 1):
            floor = min(floor, bound)
            continue
        nodes += 1
        for product in range(products):
            work.centre[product] = tree.centres[depth, product]
        status, own_bound, last_bound, rows = relax(layout, prices, work, block, state, scale, cutoff)
        bound = max(bound, own_bound)
        for product in range(products if nodes == 1 and status == SOLVED else 0):
            known[product] = work.centre[product]
        if status != SOLVED:
            floor = min(floor, bound)
            continue
        cost, group = rounded(layout, prices, work, tree, state, groups, rows, products)
        route = main_route(layout, tree, block)
        if not request.most_nodes:
            cost, group, route = _mixtures_cost(work, rows), -1, -1
        if route < 0 and cost < best - 10 * TINY * scale:
            request.cost[block], cutoff = cost, cost - request.share * abs(cost) - 10 * TINY * scale
            _keep(layout, work, tree, block, request.state, rows, plan, request.most_nodes > 0)
        if (group < 0 and route < 0) or bound >= cutoff or depth + 2 > len(tree.bounds):
            floor = min(floor, bound)
            continue
        floor = min(floor, last_bound + narrow(work, state, groups, cutoff - last_bound))
        branch(layout, work, tree, block, depth, group, route, rows)
        tree.bounds[depth] = tree.bounds[depth + 1] = bound
        depth += 2
    request.bound[block] = floor
    return nodes


@lean_kernel
def price_blocks(
    layout: Layout, prices: Amounts, request: Request, work: Simplex, tree: Tree, blocks: Ints, plan: Amounts
) -> int:
    """Writes the better plans that it finds into `plan`. Returns how many nodes it took."""
    nodes = 0
    for block in blocks:
        nodes += _search(layout, prices, request, work, tree, block, plan)
    return nodes


@lean_kernel
def probe_blocks(
    layout: Layout,
    prices: Amounts,
    request: Request,
    work: Simplex,
    tree: Tree,
    blocks: Ints,
    plan: Amounts,
    bounds: Floats,
) -> None:
    """Gives each piece a bound on its block's plans that have a shipment in it. `plan` is only room to work in."""
    state = request.state
    for block in blocks:
        ceiling = request.cost[block]
        for group in range(
            layout.group_start[layout.lane_start[block]], layout.group_start[layout.lane_start[block + 1]]
        ):
            least, first, end = state[group, LEAST], state[group, FIRST], state[group, END]
            for piece in range(first, end):
                state[group, LEAST], state[group, FIRST], state[group, END] = max(least, 1), piece, piece + 1
                request.cost[block] = ceiling
                _search(layout, prices, request, work, tree, block, plan)
                bounds[piece] = request.bound[block]
            state[group, LEAST], state[group, FIRST], state[group, END] = least, first, end
