"""What is said of a plan with products, split loads, days and limits."""

from decimal import Decimal

import openpyxl
import pytest

from sfctp_gui import InputError, compare, cost_of_limit, explain_price, export_plan, price_baseline, why_not
from sfctp_gui.analysis.breakdown import breakdown
from sfctp_gui.analysis.easing import Easing, usual_easing
from sfctp_gui.analysis.lane_facts import planned_text
from sfctp_gui.analysis.limit_listing import limits_listing, ranked
from sfctp_gui.analysis.listings import unmet_listing
from sfctp_gui.analysis.obstacles import hindrances, why_impossible
from sfctp_gui.analysis.picture.diagram import Diagram
from sfctp_gui.analysis.picture.flows import flows_of
from sfctp_gui.analysis.scenario import Findings, Project, Scenario
from sfctp_gui.analysis.selection import Selection, narrowed
from sfctp_gui.analysis.summary import saving_sentence, summary
from sfctp_gui.analysis.trial import price_trial, trial_text
from sfctp_gui.cli.result_text import describe
from sfctp_gui.files.opening import open_file, read_problem
from sfctp_gui.files.project import save_project
from sfctp_gui.inputs.rows import LimitRow
from sfctp_gui.plans.problem import Problem
from tests.support.orders import (
    AALEN_BONN,
    AALEN_ESSEN,
    BEST,
    BEST_COST,
    CEMENT,
    CONTRACT,
    HAMM_BONN,
    HAMM_ESSEN,
    ORDERS,
    PAINT,
    planned,
)

RESULT = planned()
PROBLEM, PLAN = RESULT.problem, RESULT.plan
BOTH_AT_HAMM = (*ORDERS.supplies, ("Hamm", "Paint", "20"))
# Brandt takes 4 bags fewer, at 25 kg and 0.20 a kg.
LESS_FOR_BRANDT = [*BEST[:2], (HAMM_BONN, "Brandt", {CEMENT: 12}), (HAMM_BONN, "Adler", {CEMENT: 36})]
EASIER = (CONTRACT._replace(least="400"),)


def test_a_product_has_its_share_of_a_mixed_load():
    mixed = [BEST[0], (HAMM_BONN, "Brandt", {CEMENT: 48, PAINT: 20})]
    result = planned(mixed, supplies=BOTH_AT_HAMM, product_rates=(("Hamm", "Bonn", "Paint", "0.5"),))
    shares = {each.name: each.total for each in breakdown(result.plan, "product")}
    assert shares == {"Cement": 1200 // 5, "Paint": 100 // 5 + 10 + 150}
    paint = narrowed(result.problem, result.plan, Selection("paint", "Brandt"))
    assert (paint.loads, paint.total_cost, paint.received) == ({HAMM_BONN: 100}, 20 + 10, (100, 0))


def test_no_figure_is_infinite_and_unmet_is_by_product():
    result = planned([BEST[0], *BEST[2:]], limits=(), shortage="allowed", shortage_cost="2")
    figures = {label: value for label, value, _ in summary(result, None, None)}
    assert (figures["Shipped (kg)"], figures["Unmet demand (kg)"]) == (1200 + 200, 20 * 5)
    assert "Spare supply (kg)" not in figures
    assert unmet_listing(result.problem, result.plan).rows == [["Bonn", "Paint", 20, 0, 20, 100, 40]]
    assert [place.unmet for place in flows_of(result.problem, result.plan).places] == [0, 0, 100, 0]
    assert "20 × Paint" in next(line for line in describe(result).splitlines() if "(unmet)" in line)


def test_limits_that_bind_come_first():
    result = planned(limits=(LimitRow("Docks", "shipments", "each", "each", most="2"), CONTRACT))
    rows = limits_listing(result.problem, ranked(result.plan)).rows
    assert rows[:2] == [
        ["Docks (Hamm, Bonn)", "Reached", 2, None, 2, 0, "shipments"],
        ["Contract", "Reached", 500, 500, None, 0, "kg"],
    ]
    assert [row[5] for row in rows[2:]] == [1, 1, 2]


@pytest.mark.parametrize(
    ("changes", "lane", "reason"),
    [
        ({}, HAMM_ESSEN, "Hamm has no stock of what Essen orders: Paint."),
        ({"days_allowed": "0"}, AALEN_BONN, "too slow: Adler takes 1 day, and Bonn allows 0 days; Brandt takes 4"),
        ({"distances": (("9", "9"), ("300", "9")), "greatest_distance": "250"}, AALEN_BONN, "too long: it is 300 km"),
        ({"limits": (LimitRow("No trucks", "trucks", "Aalen", most="0"),)}, AALEN_ESSEN, "forbids it: No trucks."),
        ({"limits": (LimitRow("No trucks", "trucks", "Aalen", most="0"),)}, AALEN_BONN, ""),
    ],
)
def test_why_a_lane_cannot_be_used(changes, lane, reason):
    text = why_impossible(Problem.from_tables(ORDERS.with_values(**changes)), lane)
    assert reason in text and bool(text) == bool(reason)


def test_that_takes_no_solve():
    answer = why_not(RESULT, "Hamm", "Essen", engine="none is needed")
    assert answer.sentence() == "Hamm has no stock of what Essen orders: Paint."


def test_what_stands_against_a_possible_lane():
    fleet = LimitRow("Fleet", "trucks", "each", carrier="Adler", most="1")
    result = planned([BEST[0], (HAMM_BONN, "Brandt", {PAINT: 20}), *BEST[2:]], supplies=BOTH_AT_HAMM, limits=(fleet,))
    assert hindrances(result.problem, result.plan, HAMM_ESSEN) == [
        "Hamm's stock of Paint is all used elsewhere.",
        "Too slow: Brandt takes 4 days, and Essen allows 2 days.",
        "At its limit: Fleet (Adler: at most 1 truck from Hamm).",
    ]


def test_a_shipment_is_explained_on_its_own_offer():
    result = planned([*BEST[:2], (HAMM_BONN, "Brandt", {CEMENT: 48})])
    # Two trucks would take 1,200 kg for 200.
    assert planned_text(result.problem, result.plan, HAMM_BONN) == (
        "1,200 kg in slab 1 with Brandt costs 240.00: 240.00 variable + 0.00 fixed. "
        'Adler would charge 40.00 less, but that would break "Contract".'
    )
    assert explain_price(PROBLEM, "Aalen", "Essen", 200)[-1].startswith("Other offers: Brandt takes 4 days")


def test_a_typed_load_leaves_the_other_shipments_on_their_offers():
    result = planned([*BEST[:2], (HAMM_BONN, "Brandt", {CEMENT: 48})])
    copy = price_trial(result.problem, result.plan, {AALEN_BONN: Decimal(50)})
    assert trial_text(result.problem, result.plan, copy).startswith(
        "Your copy costs 405.00 in freight, 15.00 less than the plan. Bonn is left with 50 kg less than in the plan. A"
    )


def test_a_baseline_has_only_loads():
    baseline = (("Hamm", "Bonn", "600"), ("Hamm", "Bonn", "600"), ("Aalen", "Bonn", "100"), ("Aalen", "Essen", "200"))
    result = planned(baseline=baseline)
    today = price_baseline(result.problem)
    assert (today.total_cost, today.breaches) == (100 + 100 + 30 + 150, ())
    assert "whatever the limits say" in saving_sentence(compare(today, result.plan), "")
    result = planned(baseline=baseline, product_rates=(("Aalen", "Bonn", "Paint", "1"),))
    savings = compare(price_baseline(result.problem), result.plan)
    assert "No saving can be given. The baseline does not say which products" in saving_sentence(savings, "")
    assert [each.saving for each in savings.changes] == [200 - 180]


def test_easing_says_what_is_not_proven():
    unproven = planned(LESS_FOR_BRANDT, "feasible", Decimal(330), limits=EASIER)
    assert Easing(unproven, RESULT).sentence() == (
        'Easing "Contract" to at least 400 kg saves 20.00 EUR between the plans found. '
        "The second plan is not proven best, so the true saving is between 20.00 and 30.00."
    )
    poor = planned([*BEST[:2], (HAMM_BONN, "Brandt", {CEMENT: 48})], "feasible", Decimal(300))
    by_luck = Easing(planned(status="feasible", bound=Decimal(300), limits=EASIER), poor)
    assert "keeps the limit too" in by_luck.sentence() and by_luck.brief == "At least 400 kg: no saving found"


@pytest.mark.parametrize(
    ("limit", "ends", "cause"),
    [
        ("Contrct", {}, "not among the limits"),
        ("contract", {"at_least": 600}, "600 does not ease it"),
        (0, {"at_least": "10%"}, "of the same kind"),
        (0, {"at_most": 900}, "no At most"),
    ],
)
def test_only_an_easing_is_tried(limit, ends, cause):
    with pytest.raises(InputError, match=cause):
        cost_of_limit(RESULT, limit, **ends)


def test_the_usual_easing():
    rows = LimitRow("", "trucks", most="12"), LimitRow("", "load", most="70%"), LimitRow("", "spend", most="1500")
    assert [*(usual_easing(row, "most") for row in rows), usual_easing(CONTRACT, "least")] == [
        "13",
        "80",
        "1650",
        "450",
    ]


def test_the_workbook_and_the_project_open_again(tmp_path):
    findings = Findings(RESULT, eased={0: planned(LESS_FOR_BRANDT, limits=EASIER)})
    save_project(Project((Scenario("Base", ORDERS, findings),)), tmp_path / "week.sfctp")
    assert open_file(tmp_path / "week.sfctp").scenarios[0].findings == findings
    export_plan(RESULT, tmp_path / "plan.xlsx", easings=findings.easings)
    sheets = {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(tmp_path / "plan.xlsx")}
    assert ("Total cost (EUR)", BEST_COST) in sheets["Summary"]
    assert sheets["Load list"][1] == (1, "Bonn", "4501", "010", "Cement", "Grey", 30, 750, "Hamm", "Adler")
    assert sheets["Limit use"][1][-1] == "At least 400 kg: saves 20.00"
    assert sheets["Stock use"][1] == ("Hamm", "Cement", "Grey", 48, 48, 0, "All used")
    assert [row[-1] for row in sheets["Allocation"][1:]] == [0, None, None]
    assert read_problem(tmp_path / "plan.xlsx").tables.demands == ORDERS.demands


def test_depots_that_swap_products_stand_apart_in_the_diagram():
    result = planned(
        [((0, 1), None, {CEMENT: 4}), ((1, 0), None, {PAINT: 5})],
        sources=(),
        destinations=(),
        depots=(("Hamm",), ("Aalen",)),
        unit_costs=(("", "1"), ("1", "")),
        demands=(("Aalen", "Cement", "4"), ("Hamm", "Paint", "5")),
        lanes=(),
        limits=(),
    )
    assert len(set(Diagram(flows_of(result.problem, result.plan)).across.values())) == 2
    assert ("Supplied (kg)", 4 * 25 + 5 * 5, "quantity") in summary(result, None, None)
