"""State the filling of a block's pattern as a tableau, and keep the best that is found."""

import math
from typing import NamedTuple

import numpy as np

from sfctp_gui.solve.compiling.jit import helper, part
from sfctp_gui.solve.engines.mixed.kernels.packing import HIGH, LOW, Tableau, fill
from sfctp_gui.solve.engines.mixed.kernels.pricing import Tree
from sfctp_gui.solve.engines.mixed.kernels.relaxation import Amounts, Layout
from sfctp_gui.solve.network.arrays import Ints

# The columns of a cell. One of shortage has -1 for its arc, piece and shipment.
PRODUCT, ARC, PIECE, SHIPMENT, LOAD = range(5)
# A piece's shipments are first filled as one. Then each by itself: at that cost, and failing that at any.
POOLED, AS_POOLED, APART = range(3)


class Steps(NamedTuple):
    """`size` is by node, and `pivots` has how many each block may still take.

    A row of `spans` holds a load between two ends: its block, `ARC` or `PIECE`, which one, and the ends. `cells` has
    for each block those of its best plan, up to one whose product is -1.
    """

    size: Ints
    pivots: Ints
    spans: Ints
    cells: Ints


@helper
def _add_cell(tableau: Tableau, at: int, figures: tuple[int, int, int, int], size: int, room: float) -> None:
    for column in range(LOAD):
        tableau.cells[at, column] = figures[column]
    tableau.step[at], tableau.nonbasic[at], tableau.side[at] = size, at, LOW
    tableau.ends[0, at, LOW], tableau.ends[0, at, HIGH] = 0, int(room)


@helper
def _list_cells(
    layout: Layout, prices: Amounts, steps: Steps, tree: Tree, tableau: Tableau, block: int, is_pooled: bool
) -> int:
    """Those of the tree's pattern. Returns how many, or -1 if there is no room."""
    node, lanes = layout.node_start[block], layout.lane_start[block]
    count, shipment, products = 0, 0, layout.node_start[block + 1] - node
    for lane in range(lanes, layout.lane_start[block + 1]):
        arcs, first = range(layout.arc_start[lane], layout.arc_start[lane + 1]), layout.group_start[lanes]
        for group in range(layout.group_start[lane] - first, layout.group_start[lane + 1] - first):
            piece, together = tree.piece[group], max(tree.number[group] * is_pooled, 1)
            for _ in range(tree.number[group] // together):
                if count + len(arcs) + products >= len(tableau.cells):
                    return -1
                for arc in arcs:
                    product = layout.product[arc]
                    size, room = steps.size[node + product], together * layout.room[arc]
                    _add_cell(tableau, count, (product, arc, piece, shipment), size, room)
                    tableau.cost[count], tableau.shipments[count] = prices.flows[arc] + prices.loads[piece], together
                    count += 1
                shipment += 1
    for at in range(node, node + products):
        if prices.short[at] < np.inf:
            _add_cell(tableau, count, (at - node, -1, -1, -1), steps.size[at], layout.demand[at])
            tableau.cost[count] = prices.short[at]
            count += 1
    return count


@helper
def _add_row(tableau: Tableau, count: int, row: int, key: tuple[int, int], ends: tuple[int, int]) -> int:
    """It adds up the cells that have this value in this column. Returns the rows so far, or -1 if there is no room."""
    if row < 0 or row == len(tableau.basic):
        return -1
    own, step = count + row, 0
    for cell in range(count):
        tableau.entries[row, cell] = tableau.cells[cell, key[0]] == key[1]
        step = math.gcd(step, tableau.step[cell] * tableau.entries[row, cell])
    step = max(step, 1)
    tableau.basic[row], tableau.cost[own], tableau.step[own] = own, 0.0, step
    tableau.ends[0, own, LOW], tableau.ends[0, own, HIGH] = -(-ends[0] // step) * step, ends[1] // step * step
    return row + 1


@helper
def _list_rows(layout: Layout, steps: Steps, tableau: Tableau, block: int, count: int) -> int:
    """Returns how many, or -1 if there is no room."""
    node, cells, spans, rows = layout.node_start[block], tableau.cells, steps.spans, 0
    for at in range(node, layout.node_start[block + 1]):
        rows = _add_row(tableau, count, rows, (PRODUCT, at - node), (int(layout.demand[at]), int(layout.demand[at])))
    for cell in range(count):
        piece, shipment, together = cells[cell, PIECE], cells[cell, SHIPMENT], tableau.shipments[cell]
        if piece >= 0 and (cell == 0 or shipment != cells[cell - 1, SHIPMENT]):
            ends = together * int(layout.low[piece]), together * int(layout.high[piece])
            rows = _add_row(tableau, count, rows, (SHIPMENT, shipment), ends)
    for at in range(len(spans)):
        if spans[at, 0] == block:
            rows = _add_row(tableau, count, rows, (spans[at, 1], spans[at, 2]), (spans[at, 3], spans[at, 4]))
    return rows


@helper
def _keep(steps: Steps, tableau: Tableau, block: int, count: int) -> None:
    steps.cells[block, count, PRODUCT] = -1
    for cell in range(count):
        for column in range(LOAD):
            steps.cells[block, cell, column] = tableau.cells[cell, column]
        steps.cells[block, cell, LOAD] = tableau.best[cell]


@part
def fill_pattern(
    layout: Layout, prices: Amounts, steps: Steps, tree: Tree, tableau: Tableau, block: int, cutoff: float, noise: float
) -> tuple[float, float]:
    """The cost of the plan that it keeps, which is under the cutoff or infinite, and a bound on the pattern's plans."""
    fixed, most, pooled, floor = 0.0, 0, -np.inf, -np.inf
    for group in range(layout.group_start[layout.lane_start[block + 1]] - layout.group_start[layout.lane_start[block]]):
        if tree.number[group]:
            fixed, most = fixed + tree.number[group] * prices.uses[tree.piece[group]], max(most, tree.number[group])
    for attempt in range(POOLED, APART + 1):
        count = _list_cells(layout, prices, steps, tree, tableau, block, attempt == POOLED)
        rows = _list_rows(layout, steps, tableau, block, count) if count >= 0 else -1
        if rows < 0:
            break
        under = pooled + noise if attempt == AS_POOLED else cutoff - fixed
        cost, bound, pivots = fill(tableau, count, rows, under, pooled + noise, steps.pivots[block] // 2)
        floor, steps.pivots[block] = max(floor, bound), steps.pivots[block] - pivots
        if cost < np.inf and (attempt != POOLED or most <= 1):
            _keep(steps, tableau, block, count)
            return cost + fixed, floor + fixed - noise
        if attempt == POOLED:
            pooled = cost
        if pooled == np.inf:
            break
    return np.inf, floor + fixed - noise
