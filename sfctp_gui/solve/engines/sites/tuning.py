"""The numbers that the site search is tuned by. None can make a result wrong. **Work** is in an improver's units."""

# --- The subproblems
# The capacity that a layer of sites needs is counted in no more units than this.
MOST_COVER = 4000
# The cells of a knapsack's table, and the cutting planes that find a site's multiplier.
TABLE_SIZE, MOST_CUTS = 40_000, 40
# The share by which that multiplier is at first taken to be able to fall; how that grows when it falls further, and
# shrinks when it does not.
FIRST_DOUBT, DOUBT_GROWTH, DOUBT_SHRINK, LEAST_DOUBT = 0.1, 4, 0.8, 1e-4

# --- The volume algorithm
# Its iterations: at the root, while sites are undecided, and after that.
ROOT_ITERATIONS, SITE_ITERATIONS, LANE_ITERATIONS = 1500, 150, 60
# The first step factor. It shrinks by this factor after a run without a better bound that is this share of the
# iterations, within limits.
STEP, STEP_SHRINK, PATIENCE, PATIENCE_LIMITS = 0.5, 0.66, 1 / 25, (4, 30)
# A new solution counts in the primal estimate by a line search, from this share of the weight up to all of it.
WEIGHT, LEAST_SHARE = 0.15, 0.25
# The weight fades after each period in which the bound has gained less than this share.
PERIOD, FADING, LEAST_WEIGHT, PROGRESS = 100, 1 / 1.5, 0.01, 0.002
# A step aims this share of the bound beyond the cutoff, but no further than that share above the bound.
OVERSHOOT, MOST_AIM = 2e-4, 0.05
# The multiplier of a row of loads moves this much more freely than that of a transit node of its size.
ROW_FREEDOM = 100

# --- The tree
# A dive goes on while its bound is within this share of the way from the lowest bound to the cutoff.
DIVE = 0.5
# Beyond this, new nodes are taken before old ones, which needs no more memory.
MOST_BYTES = 200_000_000
# A choice that is nearer than this to 0 or 1 in the primal estimate is not branched on.
LEAST_FRACTION = 0.02
# A lane with more pieces than this is a long staircase. It is branched on before other lanes where the estimate fails
# to pay this share of the node's gap. One truck is a small part of its largest load, so a smaller fraction counts.
MOST_SHORT_PIECES, STAIR_ERROR, LEAST_STAIR_FRACTION = 12, 0.05, 1e-4
# The leads that it keeps in a round, and that the improver keeps in all.
LEADS_A_ROUND, MOST_LEADS = 50, 200
# The work of a node, and what more for each piece; the same for a linear program.
WORK_A_NODE, WORK_A_PIECE, WORK_A_PROGRAM, PROGRAM_WORK_A_PIECE = 250_000, 100, 1_000_000, 3_000

# --- Covering
# The most sites among which a set is sought that reaches enough demand; the work allowed, and that of a node.
MOST_COVERING_SITES, COVERING_WORK, WORK_A_COVER = 300, 2_000_000_000, 20_000

# --- Annealing
# Moves for each destination. A set of sites gets a longer look each time that the tree comes back to it.
FIRST_LOOK, LONGEST_LOOK, USUAL_RUN = 1000, 8000, 4000
# Under rows, more sets must be tried and there is no plan until one is. So a first look has no more moves than this in
# all, as long as each destination gets so many.
MOVES_A_LOOK, LEAST_LOOK = 300_000, 100
# The hottest temperatures and the coldest, as shares of the typical regret.
HEATS, COLD = (1.0, 0.5, 2.0), 0.02
# How often a destination's lanes are tried, from its cheapest on.
WEIGHTS = (1, 1, 0.6, 0.35, 0.25, 0.12, 0.12, 0.12, 0)
# The temperature is lowered at least this often, and after at most so many moves.
SLICES, LONGEST_SLICE = 120, 100_000
# How a site's penalty changes after a slice that leaves it overfull, and after one that does not; and its limits, as
# shares of where it starts.
RAISE, EASE, PENALTY_LIMITS = 1.2, 0.96, (1 / 30, 1e6)
# Where the margin for room starts, against that for overfilling; and the share of the slices in which room earns.
FIRST_UNDER, CREDITED = 0.1, 0.85
# A change is carried up through no more depots than this. One time in so many it takes a lane that is not in use.
MOST_LEGS, NEW_FEEDER = 10, 16
# The sources that the table of lanes tells apart, a power of two. With more, a few swaps are missed.
TABLE_SOURCES = 256
# The work of a move and of setting a walk up; how often a run's best is taken, and how far annealing may get ahead
# while there are no leads.
WORK_PER_MOVE, WORK_A_WALK, CHECK, MOST_OWED = 80, 2_000_000, 60_000_000, 500_000_000
# What a move takes more under rows.
WORK_IN_ROWS = 80

# --- Relocation
# It gets this many times the annealing's other work, while the gap is over this share.
RELOCATING, RELOCATING_GAP = 2.0, 0.005
# The annealing after a step: its moves for each destination, its heat and its slices. Many short looks beat few long.
RELOCATED_LOOK, RELOCATED_HEAT, RELOCATED_SLICES = 300, 0.25, 30
# Its temperature, as a share of what a site's plan costs on average.
RELOCATING_TEMPERATURE = 0.18
# The chance of going back to the best plan, and of moving two sites at once; and the draws to find a new set of sites.
RETURN, TWO_STEPS, MOST_DRAWS = 0.002, 0.35, 10

# --- Sharing the cores
ROUND = 30_000_000
# HiGHS gets a core once the tree has had this many rounds. It gets it sooner where the gap stays wide, as it does where
# staircases matter more than sites: its cuts then do more than branching.
ROUNDS_BEFORE_HIGHS, FEWEST_ROUNDS, WIDE_GAP = 150, 10, 0.025
# It gets one after this many where it settles in a moment what takes the tree thousands of nodes: how many trucks each
# lane gets, and the last ties between sites whose number is limited and whose lanes have rates alone.
EARLY_ROUNDS = 3
# Pieces inside a run of trucks are not counted.
MOST_PIECES_FOR_HIGHS = 5_000
