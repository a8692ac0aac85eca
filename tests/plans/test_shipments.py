"""Several shipments on a lane are priced one by one, and none is dropped or counted twice."""

from decimal import Decimal

import openpyxl

from sfctp_gui import compare, export_plan, price_baseline, slab_hints
from sfctp_gui.analysis.listings import breakdown_listing
from sfctp_gui.analysis.picture.flows import Other, flows_of
from sfctp_gui.analysis.scenario import Findings, Project, Scenario
from sfctp_gui.cli.result_text import describe
from sfctp_gui.files.opening import open_file
from sfctp_gui.files.project import save_project
from sfctp_gui.plans.plan import price_plan
from tests.support.shipments import AS_ONE, FIRST, OTHER, SECOND, TABLES, split_result

RESULT = split_result()
PROBLEM, PLAN = RESULT.problem, RESULT.plan


def test_each_shipment_is_priced_by_itself():
    assert [(each.slab, each.cost) for each in PLAN.shipments_on((0, 0))] == [(2, FIRST), (1, SECOND)]
    assert (PLAN.total_cost, PLAN.breaches, PLAN.shipments_on((0, 1))) == (FIRST + SECOND + OTHER, (), ())
    assert (PLAN.loads, PLAN.shipped, PLAN.received) == ({(0, 0): 150, (1, 1): 40}, (150, 40), (150, 40))
    assert (PLAN.by_lane[0, 0].quantity, PLAN.by_lane[0, 0].cost) == (150, FIRST + SECOND)
    assert price_plan(PROBLEM, PLAN.listed_loads) == PLAN
    assert price_plan(PROBLEM, PLAN.loads).total_cost == AS_ONE + OTHER


def test_rules_hold_for_the_sum_of_a_lane():
    def breaches(**changes):
        return split_result(TABLES.with_values(**changes)).plan.breaches

    assert breaches(single_source="yes", overrules=(("S1", "D1", "150", "150"),)) == ()
    assert breaches(overrules=(("S1", "D1", "", "120"),)) == ("S1 → D1 carries 150, but is overruled: at most 120.",)
    assert breaches(sources=(("S1", "120"), ("S2", "100"))) == ("S1 ships 30 more than its supply.",)


def test_a_comparison_and_the_picture_take_the_sums():
    today = price_baseline(PROBLEM)
    [change] = compare(today, PLAN).changes
    assert (change.quantity_before, change.quantity_after, change.saving) == (150, 150, AS_ONE - FIRST - SECOND)
    assert compare(PLAN, today).changes[0].cost_before == FIRST + SECOND
    links = flows_of(PROBLEM, PLAN, Other("before", TABLES, PLAN)).links
    assert [link[2:] for link in links] == [(150, FIRST + SECOND, 150), (40, OTHER, 40)]


def test_a_lane_in_two_slabs_is_not_counted_twice():
    assert breakdown_listing(PLAN, "source").totals()[1:3] == [2, 190]
    by_slab = breakdown_listing(PLAN, "slab")
    assert ([row[1] for row in by_slab.rows], by_slab.totals()[1:3]) == ([2, 1], [None, 190])


def test_hints_json_and_text_have_every_shipment():
    hints = [(hint.shipment.quantity, hint.kind) for hint in slab_hints(PROBLEM, PLAN)]
    assert hints == [(105, "just over"), (40, "room"), (45, "room")]
    assert [(each["quantity"], each["cost"]) for each in RESULT.to_json()["shipments"]] == [
        (105, FIRST),
        (45, SECOND),
        (40, OTHER),
    ]
    assert [line.split()[3] for line in describe(RESULT).splitlines() if "S1" in line] == ["105", "45"]


def test_the_workbook(tmp_path):
    export_plan(RESULT, tmp_path / "plan.xlsx", scenarios={"One": RESULT, "Other": RESULT})
    sheets = {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(tmp_path / "plan.xlsx")}
    assert [row[2] for row in sheets["Shipments"][1:]] == [105, 45, 40, 190]
    assert sheets["Allocation"][1][:4] == ("S1", 150, None, 150)
    assert {("Lanes used", 2), ("Shipments", 3)} <= set(sheets["Summary"])
    assert sheets["Scenarios"][1][-2] == 2


def test_a_saved_plan_keeps_its_shipments(tmp_path):
    findings = Findings(RESULT, why_not={(0, 1): RESULT}, trial={(1, 0): Decimal(5)})
    save_project(Project((Scenario("Base", TABLES, findings),)), tmp_path / "week.sfctp")
    assert open_file(tmp_path / "week.sfctp").scenarios[0].findings == findings
