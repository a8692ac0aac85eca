"""The numbers that the search over mixed loads is tuned by."""

from typing import NamedTuple

# A block's search ends within this share of its best plan, or at this depth.
PRICING_SHARE, MOST_DEPTH = 1e-5, 80
# Its relaxation has room for so many groups in play, beyond three for each product. With more products than this it
# converges too slowly.
SPARE_ROWS, MOST_PRODUCTS = 40, 80
# Beyond some products, a site with so many for each of its pieces has too little to choose to be worth a block.
SOME_PRODUCTS, PRODUCTS_A_PIECE = 20, 4
# Its duals' box is first this share of the dearest shipment wide. It widens slowly so many times, and then fast.
FIRST_WIDTH, SLOW_WIDENING, SLOW_MOVES, WIDENING, MOST_MOVES, PIVOTS_A_ROW = 0.002, 1.15, 24, 4.0, 37, 100
# With no more products than this, it begins where the slow widening ends, and at a fresh guess of its duals.
FEW_PRODUCTS = 10
# Fewer blocks are priced on one core. A piece is probed with so many nodes.
FEWEST_BLOCKS_SHARED, PROBING_NODES = 20, 10
# Beyond so many nodes in a round, each times the square of its products, a dive prices only the undecided blocks.
MOST_WORK_A_ROUND = 150_000
# The clock is then looked at after so many.
SLOW_BLOCKS_A_CALL = 10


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
# A supply is rounded by so many of the largest loads in use.
DIVISORS_TRIED = 4
# A cut's set has so many cells at most, and stops growing after so many add nothing. It is rounded in so many ways.
MOST_CELLS_A_SET, FRUITLESS_GROWTH, DIVISORS_A_SET = 16, 4, 6
# Up to so many products also have balances of their own. A round adds so many cuts, and drops those idle for so long.
MOST_PRODUCTS_ALONE, CUTS_A_CELL, IDLE_ROUNDS = 4, 1.25, 2
# Such rounds take this share of the time at most, and go on while each raises the bound by this share.
CUTTING_SHARE, SET_CUT_GAIN = 0.3, 1.5e-4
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
# With no plan it dives from every node, and a solver is far quicker to show that there is none.
NODES_WITH_NO_PLAN = 5
# A guess at what a branch gains counts as much as a branch on this share of a shipment.
GUESS_WEIGHT = 0.1
# A solver is asked where so few pieces are left, or up to the larger number if the tree can do no more.
# At first it is only so many for each of the tree's nodes.
FEW_PIECES_TO_PROVE, MOST_PIECES_TO_PROVE, PIECES_A_NODE = 2_500, 60_000, 4


class Manner(NamedTuple):
    """Of a tree: the effort at a `node`, the most of its time that goes on dives once there is a plan, and whether it
    `learns` pseudo-costs. With many blocks it seldom branches twice on the same group.
    """

    node: Effort
    dive_share: float
    learns: bool = False
    nodes_a_dive: int = NODES_A_DIVE


ALONE, OF_LARGE_BLOCKS = Manner(NODE, 1.0), Manner(Effort(2, 1e-4, 1000, 4, True), 0.0)
# Over several periods, a block's search that is cut short loses more of the bound than a branch gains.
OF_FEW_BLOCKS, FEW_BLOCKS = Manner(Effort(2, 3e-4, 3000, 4, True), 0.1, learns=True), 12
OF_MANY_BLOCKS = Manner(Effort(4, 5e-5, 3000, 4, True), 0.6, learns=True, nodes_a_dive=15)
# In whole steps, each node is priced to the end. A block's filling has room for so many cells and sums, and all its
# fillings in a round take so many pivots.
WHOLE_ROOT = Effort(200, 0.0, 2000, 14, True)
IN_WHOLE_STEPS = Manner(Effort(40, 0.0, 2000, 6, True), 0.12, learns=True)
MOST_CELLS, MOST_SUMS, PIVOTS_A_BLOCK = 64, 48, 20_000
# That is tried where whole steps close this share of the gap at the root. It ends after so many nodes for each piece,
# or so many that raise no bound.
LEAST_GAIN_BY_WHOLE_STEPS, WHOLE_NODES_A_PIECE, NODES_WITHOUT_A_RISE = 0.01, 8, 600
# Smoothed duals aim at so many times the rise of the bound that would prune.
OVERSHOOT = 2
# A cycle of the annealing has so many arcs besides stock, each the first of so many tries that closes it or leads on.
# So many amounts are tried on it, each in so many of a lane's pieces.
MOST_HOPS, TRIES_A_HOP, AMOUNTS_TRIED, PIECES_SCANNED = 7, 5, 4, 12


class Heat(NamedTuple):
    """Of annealing. Its temperatures are shares of a usual shipment's price, and its penalties of a unit of load's."""

    first_temperature: float
    last_temperature: float
    first_penalty: float
    last_penalty: float
    moves_an_arc: float
    most_moves: float = 5e6


FIRST_PLAN, FROM_A_MIXTURE = Heat(0.01, 0.002, 8, 16, 30, 6e5), Heat(0.006, 0.0002, 6, 16, 100)
# Each with whether it starts from a mixture. A round has so many moves or more, and is repeated if it gains this share.
REHEATS = (
    (Heat(0.02, 0.004, 1, 3, 600), True),
    (Heat(0.02, 0.003, 1, 5, 600), False),
    (Heat(0.006, 0.0002, 6, 16, 100), False),
    (Heat(0.035, 0.005, 0.5, 3, 1000), True),
)
FEWEST_MOVES, WORTHY_GAIN = 200_000, 3e-4
# A population has so many plans at first, and this share of one core. A solver's tree gets the other within this gap.
FOUNDERS, BREEDING_SHARE, WORTH_A_TREE = 6, 0.8, 0.005
FOUNDER, CHILD = Heat(0.012, 0.003, 0.7, 3, 500), Heat(0.012, 0.002, 0.7, 4, 400)
# It cools in so many stages, and looks up after so many moves. Then the penalty doubles, so many times at most.
STAGES, MOVES_A_CALL, MOST_RISES = 50, 100_000, 24
# These shares of its moves begin on an idle lane that has been in use, on any idle lane, and on what is broken.
KNOWN_STARTS, OTHER_STARTS, BROKEN_STARTS = 0.25, 0.15, 0.07
# A round that gains nothing makes the next longer by this factor, up to so many seconds.
LENGTHENING, LONGEST_ROUND = 1.1, 8
# A window has so many lanes at first, and the loads of so many others may shift.
FIRST_WINDOW, MOST_LANES_SHIFTED = 20, 150
# Beyond this sum of the squares of their needs, blocks are first priced by their relaxations, and dived on by pattern.
MOST_WORK_FOR_A_TREE = 30_000
LINEAR, NEAR_THE_DUALS, PATTERN = Effort(20, 3e-3, 0, 0), Effort(4, 5e-4, 60, 0), Effort(1, 0, 30, 0)
BEFORE_A_DIVE, AFTER_A_DIVE = Effort(2, 2e-4, 2000, 0), Effort(5, 3e-5, 2000, 0)
# Near known duals, breaking a row costs this share of the usual, and this many times more in a dive.
PENALTY_NEAR_DUALS, FIRMER_IN_A_DIVE = 0.1, 30
# A dive tries so many patterns of a block, until one adds less than this share. It prices all blocks after so many.
PATTERNS_TRIED, CHEAP_PATTERN, PATTERNS_A_ROUND = 4, 2e-6, 10
# It aims to take no more than this share of the time left.
DIVING_SHARE = 0.75
# Beside annealing, the tree has so many nodes before a solver is asked.
NODES_BESIDE_ANNEALING = 4000
# The network simplex method takes the best of so many arcs.
ARCS_PRICED = 64
# Annealing over sites cools between these shares of a usual site's cost. Sites count as this share of a plan at least.
SITE_HEAT, LEAST_SITE_SHARE = (0.2, 0.03), 0.05
# It begins by closing this share of the sites at once. Its first cooling takes so many seconds, and each is longer.
FIRST_CLOSED_SHARE, FIRST_COOLING, LONGER_COOLING = 0.15, 2.0, 1.4
# The chances that a move closes none, one and two. It tries so many in their place, ranked with this much noise.
SITES_CLOSED, OPENINGS_TRIED, SAVINGS_NOISE = (0.03, 0.85, 0.12), 2, 0.05
# An excess first costs so many times the sites' cost for a unit. That changes by these factors, after so many moves.
FIRST_EXCESS_PENALTY, WITH_EXCESS, WITHOUT_EXCESS, MOVES_A_PENALTY = 4, 1.2, 0.88, 10
# The bound's ascents go on while each gains this share.
ASCENT_GAIN = 2e-4
# Each looks at so many arcs in all, within these iterations. The rest of its `Schedule` follows.
ARCS_AN_ASCENT, ASCENT_ITERATIONS = 120_000_000, (100, 1000)
ASCENT = 0.1, 0.66, 20, 0.1, 100, 100, 0.5, 0.01, 1e-3
