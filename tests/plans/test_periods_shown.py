"""What is shown and exported of a plan with periods and stock."""

import json
from dataclasses import replace
from decimal import Decimal

import openpyxl
import pytest

import sfctp_gui as sfctp
from sfctp_gui.analysis.breakdown import breakdown, groupings_of, where_money_goes, whole_cost
from sfctp_gui.analysis.ledger import course_of, ledger_of
from sfctp_gui.analysis.ledger_listings import course_listing
from sfctp_gui.analysis.listings import hints_listing, shipments_listing, unmet_listing
from sfctp_gui.analysis.load_listings import line_note, on_board
from sfctp_gui.analysis.looking_ahead import LookingAhead
from sfctp_gui.analysis.margins import margins
from sfctp_gui.analysis.obstacles import why_dearer, why_impossible
from sfctp_gui.analysis.scenario import Findings, Project, Scenario
from sfctp_gui.analysis.selection import Selection, narrowed
from sfctp_gui.analysis.study.curve import parts_of
from sfctp_gui.analysis.summary import cost_parts
from sfctp_gui.analysis.tracing import ON_THE_WAY, OPENING_STOCK, UNMET
from sfctp_gui.analysis.what_if import period_asked
from sfctp_gui.cli import main
from sfctp_gui.files.export.inputs import export_inputs
from sfctp_gui.files.project import read_project, save_project
from sfctp_gui.inputs.rows import LaneRow, LimitRow, SourceRow, StockRow
from tests.support.three_weeks import (
    AHEAD,
    ALONE,
    COST,
    COST_ALONE,
    HOLDING,
    KIOSK,
    SHOP,
    TABLES,
    WEEKS,
    planned,
    sent,
)

W1, W2, W3 = WEEKS
WITH_SITE_COSTS = TABLES.with_values(sources=(SourceRow("Plant", unit_cost="0.5", fixed_cost="7"),))


def titles(listing):
    return [each.title for each in listing.columns]


def cells(sheet):
    return [[each for each in row if each is not None] for row in sheet.iter_rows(values_only=True)]


def test_every_breakdown_adds_up_to_the_total():
    result = planned(tables=WITH_SITE_COSTS)
    problem, plan = result.problem, result.plan
    assert plan.total_cost == COST + Decimal("0.5") * 106 + 7
    sums = [sum(each.total for each in breakdown(plan, by)) for by in groupings_of(plan)]
    sums += [sum(parts.values()) for parts in (where_money_goes(plan), cost_parts(problem, plan), parts_of(plan))]
    assert {*sums, whole_cost("", plan).total} == {plan.total_cost}
    by_period = {W1: 110 + 50 + Decimal("8.5"), W2: 6 + 3 + Decimal("3.5") + 2, W3: Decimal("0.5")}
    assert {each.name: each.total for each in breakdown(plan, "period")} == {**by_period, "Paid once": 7}
    assert {name: narrowed(problem, plan, Selection(period=name)).total_cost for name in WEEKS} == by_period
    assert narrowed(problem, plan, Selection("Rice", period=W1)).total_cost == 110 * 20 / 100 + 2


def test_what_is_shipped_from_stock_is_not_taken_from_the_supply():
    tables = TABLES.with_values(stock=(*TABLES.stock, StockRow("Plant", "Tea", "50")))
    result = planned(tables=tables)
    # A period's supply is 100 of tea and 100 of rice, which is a load of 300.
    for period, expected in (("", (106, 900 - 56)), (W1, (100, 300 - 50)), (W3, (0, 300))):
        assert margins(narrowed(result.problem, result.plan, Selection(period=period))).beside == [expected]


def test_listings_have_the_period_and_its_prices():
    result = planned()
    problem, plan = result.problem, result.plan
    listing = shipments_listing(problem, plan)
    assert titles(listing)[:5] == ["Source", "Destination", "Period", "Arrives", "Quantity"]
    assert [row[1:5] for row in listing.in_period(W2).rows] == [["Kiosk", W2, W3, 6]]
    assert unmet_listing(problem, plan).rows == [["Kiosk", "Tea", W2, 2, 0, 2, 2, 2]]
    assert sfctp.explain_price(problem, "Plant", "Kiosk", 6, W1)[-1] == "Total 18.00."
    assert sfctp.explain_price(problem, "Plant", "Kiosk", 6, "week 10")[-1] == "Total 6.00."
    for period in ("", "Week 1"):
        with pytest.raises(sfctp.InputError, match="periods"):
            sfctp.explain_price(problem, "Plant", "Kiosk", 6, period)
    dated = (LaneRow("Plant", "Shop", upper=top, fixed=charge, period=W3) for top, charge in (("29", "5"), ("", "45")))
    other = planned(ALONE, TABLES.with_values(lanes=(*TABLES.lanes, *dated)))
    assert hints_listing(other.problem, other.plan).rows[0][2:6] == [W3, 30, 1, 45 - 5]


def test_a_lane_is_ruled_out_by_period():
    limit = LimitRow("Strike", "load", "Plant", "Shop", most="0", period=W2)
    problem = planned(tables=TABLES.with_values(limits=(limit,))).problem
    assert [why_impossible(problem, SHOP, at) for at in (None, 0, 1)] == ["", "", "A limit forbids it: Strike."]
    assert why_impossible(problem, KIOSK, 2) == "What leaves on this lane would arrive after the last period."
    fast = LaneRow("Plant", "Kiosk", offer="Air", rate="9", days="1")
    tables = TABLES.with_values(lanes=(*TABLES.lanes, fast))
    result = planned(
        [*AHEAD, sent(KIOSK, 0, 2)._replace(offer=("Air", "Air"))],
        tables.with_values(on_the_way=(TABLES.on_the_way[0]._replace(quantity="2"),)),
    )
    assert why_dearer(result.problem, result.plan, result.shipments[1]).endswith(
        "12.00 less, but arrives 1 period later."
    )


def test_a_site_has_its_stock_arrivals_and_departures():
    result = planned()
    problem, ledger = result.problem, ledger_of(result.problem, result.plan)
    shop = course_of(problem, ledger, site=1)
    assert (shop.least, shop.storage, shop.unit) == (5, 120, "kg")
    listing = course_listing(problem, shop)
    assert titles(listing) == ["Period", "Stock before", "Arrived", "Demand", "Stock after", "Holding cost"]
    assert [row[:5] for row in listing.rows] == [[W1, 15, 100, 30, 85], [W2, 85, None, 50, 35], [W3, 35, None, 30, 5]]
    assert listing.totals() == ["Total", None, 100, 110, None, HOLDING]
    rice = course_of(problem, ledger, site=1, product=1)
    assert ([each.after for each in rice.movements], rice.storage) == ([10, 0, 0], None)
    assert [(each.arrived, each.unmet) for each in course_of(problem, ledger, site=2).movements] == [
        (4, 0),
        (0, 2),
        (6, 0),
    ]


def test_order_lines_are_served_through_stock():
    result = planned()
    lines = sfctp.list_loads(result.problem, result.plan).lines
    assert [(each.order, each.period, each.quantity, each.shipment) for each in lines] == [
        # Of the 15 in stock, 5 must stay.
        ("A", W1, 10, OPENING_STOCK),
        ("A", W1, 20, 1),
        ("A", W2, 30, 1),
        ("A", W3, 30, 1),
        ("B", W2, 10, 1),
        ("C", W1, 4, ON_THE_WAY),
        ("D", W2, 2, UNMET),
        ("E", W3, 6, 2),
    ]


def test_the_least_stock_is_not_brought_forward():
    tables = TABLES.with_values(stock=(StockRow("Shop", "Tea", least="5"),))
    result = planned([sent(SHOP, 0, 35), *ALONE[1:]], tables)
    assert sfctp.brought_forward(result.problem, result.plan) == []
    first = sfctp.list_loads(result.problem, result.plan).loads[0]
    assert [(each.quantity, line_note(each)) for each in on_board(result.problem, first)] == [
        (30, ""),
        (5, "for stock"),
    ]


def test_what_is_brought_forward_names_the_slab_that_it_reaches():
    result = planned()
    (early,) = sfctp.brought_forward(result.problem, result.plan)
    assert early.loads == {W2: 30 + 10 * 2, W3: 30}
    assert (early.reaches, early.without) == ("Slab 2, 50% full", "Slab 1, 40% full")
    assert early.added_price == (100 * 1 + 10) - (20 * 2 + 10)
    assert early.holding_cost == Decimal("0.1") * (30 + 2 * 30) + Decimal("0.2") * 10


def test_the_worth_of_looking_ahead_claims_only_what_is_known():
    result, alone = planned(), planned(ALONE, looks_ahead=False)
    worth = LookingAhead(result, alone)
    assert (worth.saving, worth.listing().totals()) == (109, ["Total", COST_ALONE, COST, 109])
    assert (
        worth.sentence() == "Looking ahead saves 109.00 (45.5%) against planning each period alone, which costs 239.50."
    )
    unproven = LookingAhead(planned(bound=120), planned(ALONE, looks_ahead=False, bound=200))
    assert unproven.range == (200 - COST, COST_ALONE - 120)
    assert unproven.sentence().endswith("the true saving is between 69.50 and 119.50.")
    none = replace(alone, plan=None, status="infeasible")
    assert LookingAhead(result, none).sentence().startswith("Looking ahead is what makes a plan possible")
    stopped = LookingAhead(result, replace(none, status="no_plan", lower_bound=Decimal(200)))
    assert stopped.saving is None and stopped.sentence().endswith("it costs at least 69.50 more.")


def test_plans_that_serve_different_amounts_are_told_apart():
    served = [*AHEAD, sent(KIOSK, 0, 2)]
    priced = LookingAhead(planned(served), planned(ALONE, looks_ahead=False))
    assert priced.saving == 109 - 2 * 3 + 2 * 1
    assert priced.sentence().endswith("serves 2 kg more demand. Both costs include what is unmet: 0.00, against 2.00.")
    tables = TABLES.with_values(demands=[row._replace(shortage_cost="") for row in TABLES.demands])
    free = LookingAhead(planned(served, tables), planned(ALONE, tables, looks_ahead=False))
    assert (free.saving, free.range, free.more_served) == (None, None, 2)
    assert free.sentence().endswith("so the costs do not compare.")


def test_a_best_plan_that_builds_no_stock_needs_no_second_solve():
    assert sfctp.worth_of_looking_ahead(planned(ALONE), engine="none at all").saving == 0


def test_the_answer_is_saved_and_outlasts_a_better_plan(tmp_path):
    findings = Findings(planned(ALONE, bound=100), alone=planned(ALONE, looks_ahead=False)).followed_by(planned())
    save_project(Project((Scenario("Base", TABLES, findings),)), path := tmp_path / "weeks.sfctp")
    worth = read_project(json.loads(path.read_text())).scenarios[0].findings.looking_ahead
    assert (worth.saving, worth.alone.problem.looks_ahead) == (109, False)


def test_a_lane_is_tried_in_any_period():
    tables = TABLES.with_values(demands=TABLES.demands[:4])
    result = planned(AHEAD[:1], tables)
    answer = sfctp.why_not(result, "Plant", "Kiosk", engine="highs")
    # One unit leaves in the first week, in place of one that is unmet in the second.
    assert (answer.extra_cost, period_asked(result, answer.restricted)) == (3 - 1, None)


def test_the_workbooks_go_by_period(tmp_path):
    result = planned()
    worth = LookingAhead(result, planned(ALONE, looks_ahead=False))
    sfctp.export_plan(result, path := tmp_path / "plan.xlsx", looking_ahead=worth)
    book = openpyxl.load_workbook(path)
    assert ["Shop", "Tea", W3, 35, 30, 5, 0.5] in cells(book["Stock by period"])
    assert ["Looking ahead", worth.sentence()] in cells(book["Summary"])
    assert cells(book["Brought forward"])[1][:5] == ["Plant", "Shop", W1, 100, 80]
    assert not any(cell.data_type == "f" for sheet in book for row in sheet.iter_rows() for cell in row)
    again = sfctp.read_problem(path)
    assert (again.tables.stock, again.left_out, again.notes) == (TABLES.stock, (), ())

    sfctp.export_load_list(result, path)
    book = openpyxl.load_workbook(path)
    assert book.sheetnames == ["Contents", W1, W2, "Not delivered"]
    assert cells(book[W2])[3:5] == [[2, W3, "Plant", "Kiosk", 6, 7, 6], ["E", "Tea", W3, 6, 6]]
    sfctp.export_load_list(result, path, period="week 9")
    assert [cells(sheet)[0] for sheet in openpyxl.load_workbook(path)] == [["Load list: Week 9 – Plant"]]

    sfctp.export_order_sheet(result, path)
    rows = cells(openpyxl.load_workbook(path).active)
    assert rows[1:3] == [
        ["A", "Shop", "Tea", 10, "Opening stock", W1],
        ["A", "Shop", "Tea", 20, "Plant", 1, W1, W1, W1],
    ]
    assert rows[-1][-3:] == [W3, W2, W3]


def test_the_command_line_gives_the_saving(tmp_path, capsys):
    export_inputs(TABLES, path := tmp_path / "weeks.xlsx")
    assert main(["solve", str(path), "--engine", "highs", "--looking-ahead", "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    worth = printed["looking_ahead"]
    assert (printed["total_cost"], worth["total_cost_alone"], worth["least_saving"]) == (COST, COST_ALONE, 109)
    assert worth["brought_forward"][0]["early"] == [{"period": W2, "quantity": 50}, {"period": W3, "quantity": 30}]
    assert main(["solve", str(path), "--load-list", str(tmp_path / "loads.xlsx"), "--for-period", "May"]) == 2
    assert '"May" is not among the periods' in capsys.readouterr().err
