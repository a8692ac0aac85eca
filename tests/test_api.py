"""The planner's next questions through the public API, on two plants and two customers.

      supply   Kochi (350)           Goa (80)          A load over 100 pays both charges.
Pune   400     2.5, 1000 + 500       3, 1100 + 600
Vapi   300     4,   1200 + 700       1, 1300 + 800
"""

import inspect
import subprocess
import sys
from decimal import Decimal

import openpyxl
import pytest

import sfctp_gui as sfctp
from sfctp_gui.analysis.difference import Difference
from sfctp_gui.analysis.summary import saving_sentence
from sfctp_gui.plans.plan import price_plan
from tests.support.workbooks import OWN, changed, write_book

PUNE_KOCHI, VAPI_GOA = 350 * 2.5 + 1000 + 500, 80 * 1 + 1300
BEST = PUNE_KOCHI + VAPI_GOA
# Pune serves all of Goa, which leaves it 320 for Kochi; Vapi sends the other 30.
WITHOUT_VAPI_GOA = (80 * 3 + 1100) + (320 * 2.5 + 1500) + (30 * 4 + 1200)


@pytest.fixture
def read(tmp_path):
    return lambda *changes: sfctp.read_problem(write_book(tmp_path / "week.xlsx", changed(OWN, *changes)))


def test_every_public_name_loads_and_is_explained():
    assert all(inspect.getdoc(getattr(sfctp, name)) for name in sfctp.__all__)
    for owner in (sfctp.Problem, sfctp.Result, sfctp.Plan, sfctp.Shipment):
        members = [name for name in dir(owner) if name[0] != "_" and name not in owner.__dataclass_fields__]
        assert [name for name in members if not getattr(owner, name).__doc__] == []


def test_the_saving_in_total_and_by_lane(read):
    today = [("Vapi", "Kochi", 200), ("vapi ", "Kochi", 100), ("Pune", "Kochi", 50), ("Pune", "Goa", 80)]
    problem = sfctp.with_baseline(read(), today)
    baseline = sfctp.price_baseline(problem)
    assert (baseline.total_cost, baseline.breaches) == ((300 * 4 + 1900) + (50 * 2.5 + 1000) + (80 * 3 + 1100), ())
    savings = sfctp.compare(baseline, sfctp.solve_problem(problem).plan)
    assert savings.saving == 5565 - BEST
    assert [(each.source, each.destination, each.saving) for each in savings.changes] == [
        ("Vapi", "Kochi", 3100),
        ("Pune", "Kochi", 1125 - PUNE_KOCHI),
        ("Pune", "Goa", 1340),
        ("Vapi", "Goa", -VAPI_GOA),
    ]


def test_opening_a_site_may_leave_less_unmet(read):
    closed = sfctp.with_status(sfctp.allow_shortage(read()), "Vapi", "closed")
    opened = sfctp.with_status(closed, "Vapi", "open")
    short = sfctp.Result(closed, "optimal", price_plan(closed, {(0, 0): Decimal(350), (0, 1): Decimal(50)}))
    whole = sfctp.Result(opened, "optimal", price_plan(opened, {(0, 0): Decimal(350), (1, 1): Decimal(80)}))
    ending = "demand unmet, so the costs do not compare."
    assert Difference(short, whole).sentence() == f"Opening Vapi leaves 30 less {ending}"
    assert Difference(whole, short).sentence() == f"Closing Vapi leaves 30 more {ending}"


def test_a_saving_says_when_the_quantities_differ(read):
    problem = sfctp.with_baseline(sfctp.allow_shortage(read()), [("Pune", "Kochi", 350)])
    savings = sfctp.compare(sfctp.price_baseline(problem), sfctp.solve_problem(problem).plan)
    assert saving_sentence(savings, "").endswith("deliver 350 and the plan 430, so the two are not like for like.")


def test_todays_shipments_are_flagged_for_what_they_break(read):
    problem = sfctp.with_baseline(read(("Unit costs", 1, 2, None)), [("Vapi", "Kochi", 360), ("Pune", "Goa", 70)])
    assert sfctp.price_baseline(problem).breaches == (
        "Pune → Goa: the lane is closed, so it has no price.",
        "Vapi ships 60 more than its supply.",
        "Kochi gets 10 more than its demand.",
        "Goa gets 10 less than its demand.",
    )
    with pytest.raises(sfctp.InputError, match="Puna"):
        sfctp.with_baseline(problem, [("Puna", "Goa", 1)])


@pytest.mark.parametrize(
    ("lane", "limits", "cost"),
    [
        (("Vapi", "Goa"), {"greatest": 0}, WITHOUT_VAPI_GOA),
        (("Pune", "Goa"), {"least": 30, "greatest": 30}, PUNE_KOCHI + (30 * 3 + 1100) + (50 * 1 + 1300)),
        (("Vapi", "Kochi"), {"least": 101}, (250 * 4 + 1900) + (100 * 2.5 + 1000) + (80 * 3 + 1100)),
        (("Pune", "Kochi"), {"greatest": 300}, (300 * 2.5 + 1500) + (50 * 4 + 1200) + (80 * 3 + 1100)),
    ],
)
def test_an_overrule_is_honoured_and_costed(read, lane, limits, cost):
    overruled = sfctp.overrule(read(), *lane, **limits)
    result = sfctp.solve_problem(overruled)
    price = sfctp.cost_of_overrules(result)
    assert (result.total_cost, price.extra_cost, price.proven) == (cost, cost - BEST, True)
    assert sfctp.overrule(overruled, *lane) == read()


def test_only_the_overrules_that_conflict_are_named(read):
    problem = sfctp.overrule(read(), "Pune", "Kochi", least=350)
    problem = sfctp.overrule(sfctp.overrule(problem, "Vapi", "Kochi", greatest=200), "Vapi", "Goa", greatest=0)
    assert sfctp.solve_problem(problem).cause == (
        "These overrules together leave no plan: Pune → Kochi at least 350; Vapi → Goa closed. "
        "Change or remove one of them."
    )


def test_why_not_gives_the_extra_cost_and_what_moves(read):
    answer = sfctp.why_not(sfctp.solve_problem(read()), "Pune", "Goa")
    # One unit goes by the lane: its charge, and 3 instead of 1.
    assert (answer.extra_cost, answer.range) == (1100 + 3 - 1, (1102, 1102))
    assert {(each.source, each.quantity_before, each.quantity_after) for each in answer.changes} == {
        ("Pune", 0, 1),
        ("Vapi", 80, 79),
    }
    assert answer.sentence("Using this lane") == "Using this lane adds 1,102.00."


def test_plans_that_are_not_proven_give_a_range(read):
    problem = read()

    def unproven(shipments, bound):
        plan = sfctp.price_baseline(sfctp.with_baseline(problem, shipments))
        return sfctp.Result(problem, "feasible", plan, Decimal(bound))

    free = unproven([("Pune", "Kochi", 350), ("Vapi", "Goa", 80)], 3700)
    forced = unproven([("Pune", "Kochi", 350), ("Vapi", "Goa", 79), ("Pune", "Goa", 1)], 4800)
    assert Difference(free, forced).range == (4800 - BEST, BEST + 1102 - 3700)
    assert "not both proven" in Difference(free, forced).sentence("It")


@pytest.mark.parametrize(
    ("cost", "own", "unmet", "freight", "shortage"),
    [
        (None, None, {"Kochi": 30}, (300 * 2.5 + 1500) + (20 * 4 + 1200) + (80 * 1 + 1300), 0),
        (20, None, {"Kochi": 50}, (300 * 2.5 + 1500) + (80 * 1 + 1300), 50 * 20),
        (20, {"Goa": 2}, {"Kochi": 50, "Goa": 80}, 300 * 2.5 + 1500, 50 * 20 + 80 * 2),
    ],
)
def test_shortage(read, cost, own, unmet, freight, shortage):
    problem = read(("Sources", 1, 1, 300), ("Sources", 2, 1, 100))
    result = sfctp.solve_problem(sfctp.allow_shortage(problem, cost, own))
    assert {each.destination: each.quantity for each in result.unmet} == unmet
    assert (result.plan.freight_cost, result.plan.shortage_cost) == (freight, shortage)
    assert result.to_json()["total_cost"] == freight + shortage


@pytest.mark.parametrize(
    ("figures", "percent", "extra"),
    [("rates", 8, Decimal("0.08") * (875 + 80)), ("charges", -10, -(1500 + 1300) / 10), ("demands", 10, 35 * 2.5 + 8)],
)
def test_a_scenario_compares_with_its_base(read, figures, percent, extra):
    base, other = map(sfctp.solve_problem, (read(), sfctp.change_by_percent(read(), figures, percent)))
    assert sfctp.compare(base.plan, other.plan).saving == -extra


def test_slab_hints(read):
    result = sfctp.solve_problem(read(("Destinations", 1, 1, 104)))
    hints = sfctp.slab_hints(result.problem, result.plan)
    assert [(each.shipment.destination, each.kind, each.quantity, each.charge) for each in hints] == [
        ("Kochi", "just over", 104 - 100, 500),
        ("Goa", "room", 100 - 80, 600),
    ]


def test_the_workbook_holds_the_answers(read, tmp_path):
    problem = sfctp.with_baseline(read(), [("Pune", "Goa", 80), ("Pune", "Kochi", 320), ("Vapi", "Kochi", 30)])
    result, dearer = map(sfctp.solve_problem, (problem, sfctp.change_by_percent(problem, "rates", 100)))
    answers = {"why_not": {"Pune → Goa": sfctp.why_not(result, "Pune", "Goa")}}
    sfctp.export_plan(result, tmp_path / "plan.xlsx", scenarios={"Base": result, "Fuel": dearer}, **answers)
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert dict(book["Summary"].values)["Saving"] == list(book["Savings"].values)[-1][-1] == WITHOUT_VAPI_GOA - BEST
    assert book["Why not"]["A1"].value == "Using Pune → Goa adds 1,102.00."
    assert [row[:2] for row in book["Scenarios"].values][1:] == [("Base", BEST), ("Fuel", BEST + 875 + 80)]
    assert book["Slab hints"]["F2"].value == 20


def test_the_report_needs_no_window(tmp_path):
    script = "import sys, sfctp_gui as s; s.export_report(s.solve_problem(s.read_problem(sys.argv[1])), sys.argv[2])"
    subprocess.run([sys.executable, "-c", script, write_book(tmp_path / "a.xlsx", OWN), tmp_path / "a.pdf"], check=True)
    assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")
