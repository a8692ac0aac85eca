"""Three weeks with stock, small enough to work out by hand, and two plans of them that need no solve."""

from dataclasses import replace
from decimal import Decimal

from sfctp_gui.inputs.matrix import filled
from sfctp_gui.inputs.rows import (
    ArrivalRow,
    DemandRow,
    DepotRow,
    DestinationRow,
    LaneRow,
    PeriodRow,
    ProductRow,
    SourceRow,
    StockRow,
    SupplyRow,
)
from sfctp_gui.inputs.tables import Tables
from sfctp_gui.plans.plan import price_plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.result import Result
from sfctp_gui.plans.shipment import Consignment

# They are not in the order of the alphabet, and one would be a formula in Excel.
WEEKS = "Week 9", "Week 10", "=Week 11"
SHOP, KIOSK = (0, 0), (0, 1)
_COMMON = {
    "periods": tuple(map(PeriodRow, WEEKS)),
    "products": (ProductRow("Tea", "1"), ProductRow("Rice", "2")),
    "period_days": "7",
    "charges": "total",
    "rates": "all-units",
    "shortage": "allowed",
    "unit": "kg",
}
TABLES = Tables().with_values(
    sources=(SourceRow("Plant"),),
    destinations=(DestinationRow("Shop", storage="120"), DestinationRow("Kiosk")),
    unit_costs=filled(1, 2),
    lanes=(
        LaneRow("Plant", "Shop", upper="50", rate="2", fixed="10"),
        LaneRow("Plant", "Shop", upper="200", rate="1", fixed="10"),
        LaneRow("Plant", "Kiosk", rate="3", days="7"),
        LaneRow("Plant", "Kiosk", rate="1", period=WEEKS[1]),
    ),
    supplies=(SupplyRow("Plant", "", "100"),),
    demands=(
        DemandRow("Shop", "Tea", "30", order="A"),
        DemandRow("Shop", "Rice", "10", order="B", period=WEEKS[1]),
        DemandRow("Kiosk", "Tea", "4", order="C", period=WEEKS[0]),
        DemandRow("Kiosk", "Tea", "2", shortage_cost="1", order="D", period=WEEKS[1]),
        DemandRow("Kiosk", "Tea", "6", order="E", period=WEEKS[2]),
    ),
    stock=(StockRow("Shop", "Tea", "15", "5", "0.1"), StockRow("Shop", "Rice", holding_cost="0.2")),
    on_the_way=(ArrivalRow("Kiosk", "Tea", WEEKS[0], "4"),),
    **_COMMON,
)


def sent(lane, period, tea=0, rice=0):
    return Consignment(lane, Decimal(tea + 2 * rice), None, ((0, Decimal(tea)), (1, Decimal(rice))), period)


# One load for the shop's three weeks reaches the second slab.
AHEAD = [sent(SHOP, 0, 80, 10), sent(KIOSK, 1, 6)]
ALONE = [sent(SHOP, 0, 20), sent(SHOP, 1, 30, 10), sent(SHOP, 2, 30), sent(KIOSK, 1, 6)]
HOLDING = Decimal("0.1") * (65 + 35 + 5) + Decimal("0.2") * 10
COST = (100 * 1 + 10) + 6 * 1 + HOLDING + 2 * 1
COST_ALONE = (20 * 2 + 10) + (50 * 2 + 10) + (30 * 2 + 10) + 6 * 1 + Decimal("0.1") * 3 * 5 + 2 * 1

# Oslo both sends and gets. No lane leads from Riga, or to Kiel.
PORTS = Tables().with_values(
    depots=tuple(
        DepotRow(name, latitude=str(54 + at), longitude=str(10 + at * at))
        for at, name in enumerate(("Kiel", "Oslo", "Riga"))
    ),
    unit_costs=filled(3, 3),
    lanes=(LaneRow("Kiel", "Oslo", rate="1"), LaneRow("Oslo", "Riga", rate="1")),
    supplies=(SupplyRow("Kiel", "Tea", "9", period=WEEKS[0]),),
    demands=(DemandRow("Oslo", "Tea", "4", period=WEEKS[0]), DemandRow("Riga", "Tea", "5", period=WEEKS[1])),
    stock=(StockRow("Oslo"),),
    **_COMMON,
)
MOVES = [sent((0, 1), 0, 9), sent((1, 2), 1, 5)]


def planned(decisions=AHEAD, tables=TABLES, *, looks_ahead=True, bound=None):
    """As if proven best, unless it has a `bound`."""
    problem = replace(Problem.from_tables(tables), looks_ahead=looks_ahead)
    plan = price_plan(problem, decisions)
    assert not plan.breaches
    return Result(problem, "feasible" if bound else "optimal", plan, Decimal(bound or plan.total_cost), engine="highs")
