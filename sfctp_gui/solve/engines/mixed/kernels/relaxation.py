"""The linear relaxation of one block: a mixture of shipments that meets its demands.

The simplex method prices shipments as it needs them, each by a continuous knapsack. Its duals `u`, one for each
product's whole demand, give the Lagrangian bound

    sum(u) + sum over groups of (least * best + (most - least) * min(best, 0)) + sum of min(shortage - u, 0),

where `best` is the least reduced cost of a shipment in the group. That holds for any `u`, so no bound rests on the
simplex method. Quantities are loads, and need not be whole.
"""

from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.compiling.jit import EPSILON, helper, part
from sfctp_gui.solve.engines.mixed.tuning import (
    FEW_PRODUCTS,
    FIRST_WIDTH,
    MOST_MOVES,
    PIVOTS_A_ROW,
    SLOW_MOVES,
    SLOW_WIDENING,
    WIDENING,
)
from sfctp_gui.solve.network.arrays import Flags, Floats, Ints

# The columns of a block's state, which has a row for each group: its shipments, and the run of pieces left to it.
LEAST, MOST, FIRST, END = range(4)
# What a basic variable is, where it is no piece's shipment.
ARTIFICIAL, SLACK, SHORTAGE, BOX = -1, -2, -3, -4
SOLVED, PRUNED, GAVE_UP = range(3)
TINY = 1e-9


class Layout(NamedTuple):
    """The blocks' nodes and lanes, the lanes' arcs and groups, and the groups' pieces, each numbered owner by owner.

    `route` is by lane, `demand` by node and `room` by arc. `product` is the place of an arc's node in its block.
    """

    node_start: Ints
    lane_start: Ints
    arc_start: Ints
    group_start: Ints
    single: Flags
    route: Ints
    demand: Floats
    product: Ints
    room: Floats
    low: Floats
    high: Floats


class Amounts(NamedTuple):
    """A figure for each arc's load, each node's shortage, each piece's load and each piece's shipments.

    These are the amounts of a plan, or their prices. A shortage that is not allowed has an infinite price.
    """

    flows: Floats
    short: Floats
    loads: Floats
    uses: Floats


class Simplex(NamedTuple):
    """Room to work in. The rows are the demands, each scaled to 1, and then those of the groups in play.

    A group has a `forced_row` for its least shipments and a `spare_row` for its others; -1 while it is not needed. The
    next five are by basic variable. `cargo` has its load of each product.
    """

    inverse: Floats
    duals: Floats
    column: Floats
    forced_row: Ints
    spare_row: Ints
    kind: Ints
    group: Ints
    cost: Floats
    value: Floats
    cargo: Floats
    entering: Floats
    centre: Floats
    # By arc of the block: its reduced cost for a unit of load, and each lane's arcs in rising order of that.
    net: Floats
    order: Ints
    # By piece and by group of the block: the least reduced cost of a shipment.
    by_piece: Floats
    by_group: Floats


@helper
def _sort_arcs(layout: Layout, prices: Amounts, work: Simplex, block: int, lane: int) -> None:
    """By insertion, as the order changes little from one pivot to the next."""
    node, base = layout.node_start[block], layout.arc_start[layout.lane_start[block]]
    first, end = layout.arc_start[lane] - base, layout.arc_start[lane + 1] - base
    for arc in range(first, end):
        product = layout.product[base + arc]
        work.net[arc] = prices.flows[base + arc] - work.duals[product] / layout.demand[node + product]
    for at in range(first + 1, end):
        arc, place = work.order[at], at
        while place > first and work.net[work.order[place - 1]] > work.net[arc]:
            work.order[place] = work.order[place - 1]
            place -= 1
        work.order[place] = arc


@helper
def _fill(layout: Layout, prices: Amounts, work: Simplex, base: int, lane: int, piece: int, keep: bool) -> float:
    """The least reduced cost of one shipment. With `keep` its cargo goes to `entering`, and its true cost is given."""
    low, high, rate = layout.low[piece], layout.high[piece], prices.loads[piece]
    load, cost = 0.0, prices.uses[piece]
    for at in range(layout.arc_start[lane] - base, layout.arc_start[lane + 1] - base):
        arc = work.order[at]
        net = work.net[arc] + rate
        taken = min(layout.room[base + arc], (high if net < 0 else low) - load)
        if taken <= 0 < layout.room[base + arc]:
            break
        taken = max(taken, 0.0)
        load += taken
        if keep:
            work.entering[layout.product[base + arc]] = taken
        cost += taken * (prices.flows[base + arc] + rate if keep else net)
    return cost if load >= low * (1 - 1e-12) else np.inf


@helper
def _add_row(work: Simplex, rows: int, kind: int, cost: float, value: float) -> None:
    """No basic variable has an entry in it yet, so the inverse grows by a line of the identity."""
    for other in range(rows):
        work.inverse[rows, other] = work.inverse[other, rows] = 0.0
    work.inverse[rows, rows], work.kind[rows], work.cost[rows], work.value[rows] = 1.0, kind, cost, value


@helper
def _pivot(work: Simplex, rows: int, demand: Floats, products: int, own_row: int, stalled: int) -> int:
    """The entering variable has `entering` in the demands' rows, and 1 in its `own_row`. Returns its place, or -1.

    Of tied rows the one with the largest entry leaves. That can cycle, so once it has long `stalled`, chance has a say.
    """
    leaving, ratio, heaviest = -1, np.inf, 0.0
    for row in range(rows):
        entry = work.inverse[row, own_row] if own_row >= 0 else 0.0
        for product in range(products):
            entry += work.inverse[row, product] * work.entering[product] / demand[product]
        work.column[row] = entry
        if entry > TINY:
            own = work.value[row] / entry
            weight = entry * (1 + (stalled * (row + 1) * 40_503) % 61 if stalled > 3 * rows else 1)
            if own < ratio - 1e-13 or (own <= ratio + 1e-13 and weight > heaviest):
                leaving, ratio, heaviest = row, own, weight
    if leaving < 0:
        return -1
    for other in range(rows):
        work.inverse[leaving, other] /= work.column[leaving]
    for row in range(rows):
        if row != leaving and work.column[row] != 0:
            work.value[row] = max(work.value[row] - ratio * work.column[row], 0.0)
            for other in range(rows):
                work.inverse[row, other] -= work.column[row] * work.inverse[leaving, other]
    work.value[leaving] = ratio
    for product in range(products):
        work.cargo[leaving, product] = work.entering[product]
    return leaving


@helper
def _set_duals(work: Simplex, rows: int) -> float:
    """Returns the mixture's cost."""
    cost = 0.0
    for other in range(rows):
        work.duals[other] = 0.0
    for row in range(rows):
        cost += work.cost[row] * work.value[row]
        if work.cost[row] != 0:
            for other in range(rows):
                work.duals[other] += work.cost[row] * work.inverse[row, other]
    return cost


@helper
def _price(
    layout: Layout, prices: Amounts, work: Simplex, block: int, state: Ints, scale: float
) -> tuple[float, float, tuple[int, int, int, int]]:
    """The Lagrangian bound, less its rounding error, the least reduced cost, and its kind, lane, group and row."""
    node, lanes = layout.node_start[block], layout.lane_start[block]
    products, base, groups = layout.node_start[block + 1] - node, layout.arc_start[lanes], layout.group_start[lanes]
    bound, size, count = 0.0, scale, 1.0
    best, entering = 0.0, (ARTIFICIAL, 0, 0, 0)
    for product in range(products):
        reduced = prices.short[node + product] * layout.demand[node + product] - work.duals[product]
        bound, size = bound + work.duals[product] + min(reduced, 0.0), size + abs(work.duals[product])
        if reduced < best:
            best, entering = reduced, (SHORTAGE, 0, 0, product)
    for lane in range(lanes, layout.lane_start[block + 1]):
        is_sorted = False
        for group in range(layout.group_start[lane] - groups, layout.group_start[lane + 1] - groups):
            least, most = state[group, LEAST], state[group, MOST]
            if not most:
                continue
            if not is_sorted:
                _sort_arcs(layout, prices, work, block, lane)
                is_sorted = True
            lowest, chosen = np.inf, 0
            for piece in range(state[group, FIRST], state[group, END]):
                work.by_piece[piece] = _fill(layout, prices, work, base, lane, piece, False)
                if work.by_piece[piece] < lowest:
                    lowest, chosen = work.by_piece[piece], piece
            work.by_group[group] = lowest
            count += most if lowest < scale else least
            if least:
                bound += least * lowest
                row = work.forced_row[group]
                if lowest - work.duals[row] < best:
                    best, entering = lowest - work.duals[row], (chosen, lane, group, row)
            if most > least:
                bound += (most - least) * min(lowest, 0.0)
                row = work.spare_row[group]
                dual = work.duals[row] if row >= 0 else 0.0
                if lowest - dual < best:
                    best, entering = lowest - dual, (chosen, lane, group, row)
                if -dual < best:
                    best, entering = -dual, (SLACK, lane, group, row)
    return bound - 4 * EPSILON * (products + 4) * count * size, best, entering


@helper
def _box_price(work: Simplex, demand: Floats, product: int, side: float, width: float) -> float:
    """Of making up all of a product's demand (`side` 1) or of throwing as much away (-1), which keeps its dual near."""
    return side * work.centre[product] + width * demand[product]


@helper
def _move_box(work: Simplex, demand: Floats, products: int, rows: int, width: float, factor: float) -> bool:
    """Centre it on the duals, if the mixture still leans on an artificial variable. Returns whether it does."""
    is_short = False
    for row in range(rows):
        is_short = is_short or (work.kind[row] in (ARTIFICIAL, BOX) and work.value[row] > TINY)
    for product in range(products):
        work.centre[product] = work.duals[product]
    for row in range(rows if is_short else 0):
        if work.kind[row] == BOX:
            product = work.group[row]
            work.cost[row] = _box_price(work, demand, product, np.sign(work.cargo[row, product]), width * factor)
        elif work.kind[row] == ARTIFICIAL:
            work.cost[row] *= factor
    return is_short


@helper
def _first_basis(layout: Layout, work: Simplex, block: int, state: Ints, scale: float, width: float) -> int:
    """Returns its rows: 0 if there is no room for them, and -1 if the state allows nothing."""
    node, lanes = layout.node_start[block], layout.lane_start[block]
    rows = layout.node_start[block + 1] - node
    for product in range(rows):
        _add_row(work, product, BOX, _box_price(work, layout.demand[node:], product, 1.0, width), 1.0)
        work.group[product], work.cargo[product, product] = product, 1.0
    for group in range(layout.group_start[layout.lane_start[block + 1]] - layout.group_start[lanes]):
        work.forced_row[group] = work.spare_row[group] = -1
        if state[group, LEAST] > state[group, MOST]:
            return -1
        if state[group, LEAST]:
            if rows == len(work.duals):
                return 0
            _add_row(work, rows, ARTIFICIAL, 2 * scale, state[group, LEAST])
            work.forced_row[group], rows = rows, rows + 1
    return rows


@part
def relax(
    layout: Layout, prices: Amounts, work: Simplex, block: int, state: Ints, scale: float, cutoff: float
) -> tuple[int, float, float, int]:
    """How it ended, its best bound, the bound of its last duals, and its rows. `scale` is above any shipment's cost.

    The duals are held in a box around `centre`, which widens as it moves (Marsten, Hogan and Blankenship, 1975).
    Without it, a block of fifty products would stall.
    """
    node, base = layout.node_start[block], layout.arc_start[layout.lane_start[block]]
    products, demand, width = layout.node_start[block + 1] - node, layout.demand[node:], 0.0
    for product in range(products):
        width += demand[product]
    moves = SLOW_MOVES if products <= FEW_PRODUCTS else 0
    width = FIRST_WIDTH * SLOW_WIDENING**moves * scale / width
    rows, best_bound, bound = _first_basis(layout, work, block, state, scale, width), -np.inf, -np.inf
    if rows <= 0:
        return PRUNED, np.inf if rows else bound, bound, 0
    cost, stalled = np.inf, 0
    for _ in range(PIVOTS_A_ROW * (products + 8)):
        last_cost, cost = cost, _set_duals(work, rows)
        stalled = (stalled + 1) * (abs(cost - last_cost) < TINY * scale)
        bound, reduced, (kind, lane, group, own_row) = _price(layout, prices, work, block, state, scale)
        best_bound, side, price = max(best_bound, bound), 1.0, 0.0
        if best_bound >= cutoff:
            return PRUNED, best_bound, bound, rows
        outside = -TINY * scale
        for product in range(products):
            work.entering[product], away = 0.0, work.duals[product] - work.centre[product]
            if width * demand[product] - abs(away) < outside:
                outside, kind, group, side = width * demand[product] - abs(away), BOX, product, np.sign(away)
        if kind != BOX and (reduced > -TINY * scale or cost - bound < TINY * scale):
            factor = SLOW_WIDENING if moves < SLOW_MOVES else WIDENING
            if not _move_box(work, demand, products, rows, width, factor):
                return SOLVED, best_bound, bound, rows
            if moves == MOST_MOVES:
                break
            moves, width = moves + 1, width * factor
            continue
        if kind == BOX:
            work.entering[group] = side * demand[group]
            own_row, price = -1, _box_price(work, demand, group, side, width)
        elif kind == SHORTAGE:
            work.entering[own_row] = demand[own_row]
            own_row, price = -1, prices.short[node + own_row] * demand[own_row]
        elif kind >= 0:
            price = _fill(layout, prices, work, base, lane, kind, True)
            if own_row < 0:
                if rows == len(work.duals):
                    break
                _add_row(work, rows, SLACK, 0.0, state[group, MOST] - state[group, LEAST])
                own_row = work.spare_row[group] = rows
                rows += 1
        place = _pivot(work, rows, demand, products, own_row, stalled)
        if place < 0:
            break
        work.kind[place], work.group[place], work.cost[place] = kind, group, price
    return GAVE_UP, best_bound, bound, rows
