"""The numbers that annealing and the memetic search are tuned by. None can make a result wrong.

**Effort** is counted in steps of a walk. **Temperatures** are shares of the typical charge, and a **breadth** is how
many lanes are tried for each site.
"""

# --- A walk
# A step takes about this many units of an improver's work.
WORK_PER_STEP = 13
# The temperature is lowered at least this often, and after at most so much effort.
TEMPERATURES, SLICE = 12, 1_500_000
# A load that is not allowed costs this many times the dearest that is.
PENALTY = 4
# A move that costs more than this many times the temperature is refused without a draw.
HOPELESS = 14
# The typical charge is at least this share of what a load pays by its rate.
LEAST_CHARGE = 0.02

# --- Which lanes are tried
# A lane of weight 1 stands this often in the list from which moves are drawn.
COPIES = 8
# The weight of the last lane within the breadth, and the least of one that the first plan uses.
LAST_WEIGHT, USED_WEIGHT = 0.1, 0.3

# --- The walk that improves a first plan
QUICK_BREADTH, QUICK_HOT, QUICK_COLD = 5, 0.3, 0.05

# --- The memetic search
# Each round starts afresh with a larger population, and makes so many children for each of its members.
POPULATIONS, CHILDREN_EACH = (6, 12, 20, 32), 50
# A founder is melted for an eighth of its effort for each site, and then cooled.
FOUNDER_BREADTH, FOUNDER_EFFORT, MELTING, MELTED, COLD = 3.5, 10_000, 0.6, 0.3, 0.08
# A child walks from one parent, for a third of its effort with the other's pieces discounted by up to so many charges.
CHILD_BREADTH, CHILD_EFFORT, HOT, WARM, MOST_DISCOUNT = 6, 2_000, 0.22, 0.198, 0.6
# The weight of a lane that neither parent uses is cut to this share.
STRANGER_WEIGHT = 0.3
# Plans that differ in fewer lanes than this, for each site, compete for one place. It falls to 0 during a round, though
# those that differ in only a few always do.
KINSHIP, FEW_LANES = 0.4, 4
# In an improver's units: what setting up a child takes, and what more for each lane.
WORK_A_CHILD, WORK_A_LANE = 300_000, 300
