"""The numbers that the search over mixed loads is tuned by."""

from typing import NamedTuple

# A block's search ends within this share of its best plan, or at this depth.
PRICING_SHARE, MOST_DEPTH = 1e-5, 80
# Its relaxation has room for so many groups in play, beyond three for each product. With more products than this it
# converges too slowly.
SPARE_ROWS, MOST_PRODUCTS = 40, 45
# Its duals' box is first this share of the dearest shipment wide, and widens by this factor, so many times at most.
FIRST_WIDTH, WIDENING, MOST_MOVES, PIVOTS_A_ROW = 0.05, 4.0, 13, 40
# Fewer blocks are priced on one core. A piece is probed with so many nodes.
FEWEST_BLOCKS_SHARED, PROBING_NODES = 20, 10
# Beyond so many nodes in a round, each times the square of its products, a dive prices only the undecided blocks.
MOST_WORK_A_ROUND = 150_000


class Effort(NamedTuple):
    """Of column generation: it ends after so many `rounds`, or when a round saves less than this `share`.

    A block's search has so many `nodes`, and the price of breaking a row `rises` so many times.
    """

    rounds: int
    share: float
    nodes: int
    rises: int
    stops_at_cutoff: bool = False


FIRST, ROOT = Effort(30, 1e-4, 60, 14, True), Effort(200, 2e-6, 2000, 14, True)
NODE = Effort(10, 2e-5, 200, 4, True)
DIVE, TRIAL, SITING = Effort(4, 1e-4, 100, 4), Effort(2, 1e-5, 100, 3), Effort(8, 1e-4, 60, 2)
# The price of a broken row rises by this factor, and there are so many more rounds to mend it.
PENALTY_FACTOR, MORE_ROUNDS_IF_BROKEN = 4.0, 16
# Breaking a row that needs no easing in costs so many times the usual price of its load.
FIRM_PENALTY = 30
# The master begins with so many of the cheapest arcs at each node, and takes in so many more at a time.
FIRST_ARCS_A_NODE, MORE_ARCS_A_NODE = 4, 2
# Cuts are added for so many rounds, while a round raises the bound by this share.
CUT_ROUNDS, CUT_GAIN = 12, 2e-4
# After a round of so many pivots, the other rounds wait for the first plan.
SLOW_ROUND = 15_000
# A depot's covers: customers are tried down to so many levels of their share, and so many covers are added in a round.
LEVELS_TRIED, COVERS_A_DEPOT, LEAST_EXCESS = 3, 8, 0.01
# With more pieces than this, plans are sought on so many lanes for each product of a block.
MOST_PIECES_DIVED, LANES_A_PRODUCT = 60_000, 3
# A dive rounds this share of the open groups at once, and rounds up from this weight.
ROUNDED_SHARE, LEAST_WEIGHT_TO_ROUND_UP = 0.25, 0.4
# It tries both ways for so many steps in each tier. After so many among the blocks, or with so many groups
# undecided, the blocks that are whole stay so. After as many in the core, its idle lanes stay so.
STEPS_TRIED, STEPS_UNSETTLED, MANY_UNDECIDED = 40, 25, 200
# With so many sites undecided, it opens and closes these shares of them at once.
MANY_SITES, OPENED_SHARE, CLOSED_SHARE = 8, 0.07, 0.25
# A quick dive tries the other way only where the first adds more than this share to the cost.
DEAR_STEP = 1e-4


class Limits(NamedTuple):
    """Of a run of HiGHS: it ends within this `share` of the whole cost, or after so many `nodes` or `seconds`.

    If it has no answer by then, it gets the next of the `seconds`.
    Its heuristics cost more than they give on a small part that has a plan to start from.
    """

    share: float
    nodes: int
    seconds: tuple[float, ...]
    has_heuristics: bool


ROUNDING, REPLANNING = Limits(2e-4, 50, (3, 15), True), Limits(2e-6, 100, (1.5,), False)
# A mixture's flows are rounded to within so many steps, in turn. A part is refined so many times.
REACHES, MOST_REFINEMENTS = (3, 12, float("inf")), 3
# A part that is planned anew has so many sites at first, each with so many other pieces. It is sized to take so long.
FIRST_PART, OTHER_PIECES, PART_SECONDS = 8, 6, 0.4
# A site that opens is tried in place of so many others. At a local optimum so many open sites are decided anew, with so
# many closed ones. Then the best so many moves are tried again, and this share of the others.
RIVALS_TRIED, SITES_SHAKEN, SITES_FREED, MOVES_AFTER_A_SHAKE, OTHER_MOVES = 3, 3, 8, 15, 0.1
# The tree dives from one node in so many. It has so many nodes before a solver is asked for a proof.
NODES_A_DIVE, NODES_BEFORE_PROOF = 60, 150
# A solver is asked where so few pieces are left, or up to the larger number if the tree can do no more.
FEW_PIECES_TO_PROVE, MOST_PIECES_TO_PROVE = 2_500, 60_000
