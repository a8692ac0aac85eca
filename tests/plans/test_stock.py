"""The check of a plan over several periods."""

from decimal import Decimal as D

import pytest

from sfctp_gui.inputs.matrix import filled
from sfctp_gui.inputs.rows import DemandRow, DestinationRow, LaneRow, StockRow, SupplyRow
from sfctp_gui.inputs.tables import Tables
from sfctp_gui.plans.plan import price_plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.shipment import Consignment, Held

PLANT, SHOP = 0, 1
TABLES = Tables(
    sources=[("Plant", "50")],
    destinations=[DestinationRow("Shop", storage="25")],
    unit_costs=filled(1, 1),
    periods=[("W1",), ("W2",), ("W3",)],
    period_days="7",
    lanes=[LaneRow("Plant", "Shop", rate="2", days="6")],
    supplies=[SupplyRow("Plant", unit_cost="1"), SupplyRow("Plant", supply="10", unit_cost="3", period="W2")],
    demands=[DemandRow("Shop", "", "20")],
    stock=[StockRow("Plant", holding_cost="0.5"), StockRow("Shop", "", "25", "2", "0.1")],
)


def priced(loads, held=()):
    shipments = [Consignment((0, 0), D(load), period=period) for period, load in enumerate(loads)]
    stock = [Held(site, 0, period, D(each)) for site, own in held for period, each in enumerate(own)]
    return price_plan(Problem.from_tables(TABLES), shipments + stock)


def test_stock_follows_from_the_shipments_unless_it_is_given():
    plan = priced([17, 20])
    assert plan.breaches == ()
    assert [each.quantity for each in plan.stock] == [10, 0, 0, 5, 2, 2]
    freight, at_the_shop = 2 * 37, D("0.1") * (5 + 2 + 2)
    assert plan.total_cost == freight + 27 * 1 + 10 * 3 + D("0.5") * 10 + at_the_shop
    assert priced([17, 20], [(PLANT, [20, 0, 0])]).total_cost == freight + 37 * 1 + D("0.5") * 20 + at_the_shop


@pytest.mark.parametrize(
    ("loads", "held", "breach"),
    [
        ([17, 20, 1], [], "Plant → Shop in W3: it would arrive after the last period."),
        ([17, 21], [], "Shop may not have so much, but ends with 3 in W3."),
        ([15, 22], [(SHOP, [5, 0, 2])], "Shop must have at least 2, but ends with 0 in W2."),
        ([41, 0], [(SHOP, [5, 26, 6])], "Shop keeps 1 more than its storage in W2."),
        ([17, 20], [(PLANT, [0, 0, 0])], "Plant ships 10 more than its supply in W2."),
        ([17, 20], [(PLANT, [40, 20, 20])], "Plant ships 7 more than its supply in W1."),
        ([17, 10], [(SHOP, [5, 2, 2])], "Shop gets 10 less than its demand in W3."),
    ],
)
def test_each_rule_is_checked(loads, held, breach):
    assert breach in priced(loads, held).breaches


def test_a_lane_with_no_days_is_named_where_others_have_them():
    lanes = [*TABLES.lanes, LaneRow("Plant", "Shop", "Courier", rate="9")]
    warning = "No Days are given for Courier, so goods arrive in the period they leave in."
    assert warning in Problem.from_tables(TABLES.with_values(lanes=lanes)).warnings()
    assert warning not in Problem.from_tables(TABLES.with_values(lanes=lanes[1:])).warnings()
