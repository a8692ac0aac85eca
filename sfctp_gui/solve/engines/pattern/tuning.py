"""The numbers that the pattern search is tuned by. None can make a result wrong.

**Work** is in an improver's units, and a **charge** is the typical cost of starting to use a lane.
"""

from typing import NamedTuple

from sfctp_gui.solve.search.widening import Pace

# --- What it takes on: the cells of the knapsack tables in one iteration, and the options or cells held in memory
MOST_CELLS, MOST_OPTIONS = 4_000_000_000, 3_000_000


# --- The volume algorithm
class Ascent(NamedTuple):
    """The first step factor; the first weight of a new solution in the primal estimate; how much of a move is kept."""

    iterations: int
    step: float
    weight: float
    momentum: float = 0.5


ROOT_ASCENTS = Ascent(200, 0.1, 0.1, momentum=0.0), Ascent(200, 0.05, 0.05, momentum=0.0)
NODE_ASCENT = Ascent(130, 0.1, 0.05)
# In a dive; and once all that fits beside its fixed loads is let in again.
DIVE_ASCENT, REOPENED_ASCENT = Ascent(130, 0.05, 0.05), Ascent(300, 0.05, 0.05)
# Slower ascents gain a little more, which pays only on hard problems. Each follows so much work on a proof, and aims at
# a bound that is higher by this share.
FINER_ASCENTS, FINER_AIM = ((300_000_000, Ascent(400, 0.05, 0.02)), (1_000_000_000, Ascent(800, 0.02, 0.01))), 0.003
# The step factor shrinks by this factor, after so many iterations with no better bound.
STEP_SHRINK, PATIENCE = 0.67, 10
# The weight fades by this factor so many times in an ascent, but not sooner than that, nor below the least.
FADING, FADINGS, SHORTEST_PERIOD, LEAST_WEIGHT = 0.6, 6, 25, 0.005
# A step aims at least this share above the bound.
LEAST_AIM = 0.001

# --- Branching
# A split counts by its doubt, and by this power of the charge at stake, which is never less than a trace.
STAKE_POWER, STAKE_TRACE = 2.5, 0.002
# Closing a lane settles less than keeping it under a break, as its load then goes to another much like it.
CLOSING = 0.25

# --- Passes
# The first reaches this share above the root's bound.
FIRST_REACH, PACE = 5e-4, Pace(growth=4, longest_step=1.0)
# A round of both cores takes this share of the pass's work so far, within limits.
ROUND_SHARE, SHORTEST_ROUND, LONGEST_ROUND = 0.05, 500_000, 60_000_000
# After its head start, the proof gives a share of its own work to the search for better plans: a large one while the
# incumbent is FAR times as high over the root as the cutoff is.
HEAD_START, SHARE_NEAR, SHARE_FAR, FAR = 1_000_000_000, 0.15, 5.0, 2.0
# What an option takes in one iteration.
WORK_AN_OPTION = 5
# The steps of annealing beside each of the root's ascents: for each option, and at most.
EFFORT_AN_OPTION, MOST_EFFORT = 200, 10**8

# --- Dives
# A step fixes this share of the open loads, or half of those whose estimate is beyond doubt.
DIVE_STEP, SURE = 0.08, 0.97
# Options under the first estimate come last, and only a step's first may be under the second.
UNLIKELY, LIKELY = 0.4, 0.5
# How much chance counts beside an option's estimate, and how much it counts that its sites are partly fixed. Finishing
# those leaves the others whole, and whole sites have more ways to fit together.
NOISE, FINISHING = 0.1, 0.15
# A dive searches once about this many loads are open. If that takes too long it dives on to this share of them, down to
# the fewest.
LOADS_TO_SEARCH, DIVING_ON, FEWEST_LOADS = (30, 60), 0.7, 4
# The work of that search: in a dive from the root, in one into a neighbourhood, and between pauses.
WHOLE_BUDGET, PART_BUDGET, SLICE = 200_000_000, 60_000_000, 3_000_000
# Its first reach and its least step, in charges.
DIVE_REACH, DIVE_LEAST_STEP, DIVE_PACE = 1 / 6, 1 / 20, Pace(growth=3, longest_step=0.6)
# The highest reduced cost, in charges, of the options that a dive begins with, and of those that it ends with.
NARROW, WIDE = 1.0, 2.5

# --- Neighbourhoods
# They get this many times the work of dives from the root.
NEIGHBOURHOOD_SHARE = 3
# In sites or in loads. Each is drawn from this spread round a size that grows while searches end in time.
SMALLEST, FIRST_SIZE, SIZE_SPREAD, GROWTH, SHRINK = 12, 45.0, (0.6, 1.2), 1.02, 0.85
# How much chance counts in choosing loads to set free.
LOAD_NOISE = 0.5, 2.5
# How a lane draws its far end in: by being in the plan, and by its estimate, if that is more than a trace.
PULL_OF_PLAN, PULL_OF_ESTIMATE, ESTIMATE_TRACE = 3, 2, 0.003
# The chance of a site that nothing draws in, and what each site of the other side adds to that.
LEAST_ATTRACTION, LEAST_PULL = 1e-3, 1e-4
