"""A small week of orders with products, split loads, days and a limit, and its best plan."""

from decimal import Decimal

from sfctp_gui.inputs.matrix import filled
from sfctp_gui.inputs.rows import DemandRow, DestinationRow, LaneRow, LimitRow
from sfctp_gui.inputs.tables import Tables
from sfctp_gui.plans.plan import price_plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.result import Result
from sfctp_gui.plans.shipment import Consignment

CEMENT, PAINT = 0, 1
HAMM_BONN, HAMM_ESSEN, AALEN_BONN, AALEN_ESSEN = (0, 0), (0, 1), (1, 0), (1, 1)
CONTRACT = LimitRow("Contract", "load", carrier="Brandt", least="500")
ORDERS = Tables(
    sources=(("Hamm",), ("Aalen",)),
    destinations=(("Bonn",), DestinationRow("Essen", days_allowed="2")),
    unit_costs=filled(2, 2),
    products=(("Cement", "25", "Grey"), ("Paint", "5", "=White")),
    supplies=(("Hamm", "Cement", "48"), ("Aalen", "Paint", "")),
    demands=(
        DemandRow("Bonn", "Cement", "30", order="4501", item="010"),
        DemandRow("Bonn", "Paint", "20", order="4501", item="020"),
        DemandRow("Bonn", "Cement", "16", order="4502", item="010"),
        DemandRow("Bonn", "Cement", "2", order="4503", item="010"),
        DemandRow("Essen", "Paint", "40", order="4504", item="010"),
    ),
    lanes=tuple(
        row
        for source, charge, rate in (("Hamm", "100", "0.2"), ("Aalen", "150", "0.3"))
        for destination in ("Bonn", "Essen")
        for row in (
            LaneRow(source, destination, "Adler", truck_size="1000", truck_charge=charge, days="1"),
            LaneRow(source, destination, "Brandt", rate=rate, days="4"),
        )
    ),
    limits=(CONTRACT,),
    split_loads="yes",
    unit="kg",
    currency="EUR",
)
# Brandt is too slow for Essen, and needs 400 kg of cement besides Bonn's 100 kg of paint.
BEST = [
    (AALEN_ESSEN, "Adler", {PAINT: 40}),
    (AALEN_BONN, "Brandt", {PAINT: 20}),
    (HAMM_BONN, "Brandt", {CEMENT: 16}),
    (HAMM_BONN, "Adler", {CEMENT: 32}),
]
BEST_COST = Decimal(150 + 30 + 80 + 100)


def planned(shipments=BEST, status="optimal", bound=None, **changes):
    """Each shipment is a lane, a carrier and the units of each product."""
    problem = Problem.from_tables(ORDERS.with_values(**changes))
    consignments = []
    for lane, carrier, contents in shipments:
        units = tuple((place, Decimal(count)) for place, count in contents.items())
        consignments.append(Consignment(lane, problem.goods.load_of(units), carrier and (carrier, carrier), units))
    plan = price_plan(problem, consignments)
    assert not plan.breaches
    return Result(problem, status, plan, plan.total_cost if status == "optimal" else bound, engine="highs")
