"""A year's trunk may be thousands of trucks on a lane, and a piece for each would be too many to search.

Past some number, each step then pays its share of a full truck. That is never more than the true price, so every bound
holds, and the check prices the plan with its last trucks whole.
"""

from decimal import Decimal

from sfctp_gui.inputs.rows import SPEND, TRUCKS, CardRow
from sfctp_gui.inputs.table_names import LANES, column_at
from sfctp_gui.inputs.tables import Grid, texts_of
from sfctp_gui.plans.problem import Problem
from sfctp_gui.solve.building.cutting import MAX_TRUCKS

# The pieces that the lanes into depots may have with every truck counted, and about how many they get otherwise.
MOST_PIECES, PIECES_KEPT = 300_000, 30_000
LEAST_COUNTED, MOST_COUNTED = 20, 200
SPREAD = (
    "Past {} trucks on a lane, the search took each load as its share of full trucks. The plan pays for every truck "
    "that it starts, and its bound holds."
)


def trucks_counted(problem: Problem) -> int | None:
    """How many trucks on a lane have a piece each. None is all, which a limit on trucks or spending needs."""
    tables = problem.tables
    if not (tables.history or tables.has_deliveries) or any(row.measure in (TRUCKS, SPEND) for row in tables.limits):
        return None
    columns: list[tuple[Grid, int]] = [(tables.lanes, column_at(LANES, "truck_size"))]
    columns += [(card.rows, CardRow._fields.index("truck_size")) for card in tables.cards]
    sizes = [Decimal(text) for rows, at in columns for text in texts_of(rows, at) if text]
    if not (lanes := len(problem.starts) * len(problem.depots)) or not any(sizes):
        return None
    trucks = sum(problem.goods.load_needed) / min(filter(None, sizes))
    if trucks <= MAX_TRUCKS and trucks * lanes <= MOST_PIECES:
        return None
    return min(max(PIECES_KEPT // lanes, LEAST_COUNTED), MOST_COUNTED)
