"""The numbers that the priced search is tuned by. None can make a result wrong. **Work** is in an improver's units."""

from sfctp_gui.solve.search.widening import Pace

# --- The Lagrangian bound
# A side's sites are tried as the subproblems unless the other has this many times more.
LOPSIDED = 2
# The nodes that a subproblem gets: for the bound, and for the reduced cost of one piece. Its tree is no deeper.
NODE_LIMIT, FIXING_NODE_LIMIT, MAX_DEPTH = 3000, 200, 200

# --- Column generation
# How far the next multipliers stay with the best so far, which damps the master's swings.
SMOOTHING = 0.6
# It ends after so many rounds, or once the master's cost is within this share of the bound.
MOST_ROUNDS, CONVERGED = 400, 2e-6
# A first column with a load in a gap costs this many times the dearest piece.
PENALTY = 4

# --- Passes
# The first reaches this share of the way to the incumbent, or if that is less, this share of the bound divided by the
# root of the number of subproblems.
FIRST_REACH, FIRST_SHARE = 1 / 3, 1e-3
# A long search takes smaller steps, so that the planner sees the bound rise while waiting.
PACE = Pace(growth=3, longest_step=0.2, late=1_500_000_000, late_growth=1.8)
# A pass gets this many times the work of all before it, or more if it would end in a proof. Then it aims lower.
PATIENCE, PATIENCE_FOR_PROOF, LEAST_PATIENCE = 0.6, 12, 1_500_000_000
# The work between pauses.
SLICE = 5_000_000

# --- Listing corners
# The room for them, and how often a list may outgrow it before the passes end.
MOST_CORNERS, LANES_A_CORNER, MOST_OVERFLOWS = 1_000_000, 4, 3
# A choice's corners double with each of its lanes.
MOST_LANES = 16
# One site may take this many slices.
SLICES_A_SITE = 40
# The work of a step, of setting a list up, and about what a corner takes in all.
LISTING_STEP, SETTING_UP, WORK_A_CORNER = 4, 200_000, 500

# --- The tree
# The levels that it starts with room for, and the most numbers that their inverses may hold.
FIRST_DEPTH, MOST_CELLS = 16, 30_000_000
# How often a basis is set up anew before floating point is taken to be too coarse.
MOST_RETRIES = 5
# The work of the linear program that finds a leaf's loads.
PLANNING = 1_500_000
# Strong branching is used until a pseudocost has been seen this often, unless the other core has waited for so much
# work. A side that closes counts so many times the gap.
RELIABLE, MOST_TRIAL_WORK, CLOSING = 4, 400_000_000, 10
# Beyond this, the simplex method is taken to be cycling.
MOST_PIVOTS_A_LINE = 20

# --- Regions
# In rows. They grow while their searches end within the budget, and shrink when they do not.
FEWEST_ROWS, FIRST_ROWS, GROWTH, SHRINK = 2, 4, 1.02, 0.95
# The budget grows with each region that gives nothing, so that ever larger ones are tried.
FIRST_BUDGET, BUDGET_GROWTH = 10_000_000, 1.02
# The work of setting a region up, and what more for each piece.
WORK_A_REGION, WORK_A_PIECE = 500_000, 400
# A lane draws rows together so strongly if it is in the plan; else by up to 1, and less by a factor of e for each so
# many typical charges of reduced cost.
PULL_OF_PLAN, PULL_DECAY = 3, 0.3

# --- Sharing the cores
# The first rounds are shorter, so that a small problem does not wait for them.
FIRST_ROUND, ROUND = 2_000_000, 40_000_000
# Until the incumbent is near the bound, the prover gets a head start, and then this share of a core. It may overdraw.
HEAD_START, FAR_SHARE, OVERDRAFT = 1_000_000_000, 0.15, 1.3
# How much work the regions get for each unit of the memetic search's, while neither finds anything: near, and far.
REGIONS_NEAR, REGIONS_FAR = 1.5, 0.1

# --- HiGHS
# It gets one core where the tree is weak, once there has been this much work for each squared piece.
MOST_PIECES_FOR_HIGHS, WAIT, LONGEST_WAIT = 25_000, 250, 12_000_000_000
# The tree is weak if it leaves a gap of this share, or takes this much work on a small network.
WEAK, FEW_PIECES, SLOW = 0.005, 5_000, 8_000_000_000
