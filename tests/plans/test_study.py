"""Today's cost from past shipments, the check of invoices, service and CO2. None of it takes a solve."""

from decimal import Decimal as D

import openpyxl
import pytest

import sfctp_gui as sfctp
from sfctp_gui.analysis.breakdown import breakdown, where_money_goes
from sfctp_gui.analysis.lane_facts import planned_text
from sfctp_gui.analysis.listings import changes_listing
from sfctp_gui.analysis.picture.flows import flows_of
from sfctp_gui.analysis.study.advice import assumptions, recommendation
from sfctp_gui.analysis.study.carbon import co2_sentence
from sfctp_gui.inputs.edits import remove_rows, set_cells
from sfctp_gui.inputs.matrix import filled
from sfctp_gui.inputs.rows import DepotRow, LaneRow
from sfctp_gui.plans.plan import price_plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.result import Result
from tests.support.study import BEST, STUDY, TODAY

VIA_NORTH = {(0, 2): D(100), (1, 0): D(100), (0, 1): D(100)}


def study(**values):
    return Problem.from_tables(STUDY.with_values(**values))


def test_today_is_each_past_shipment_on_its_own_lane():
    history = [*STUDY.history[:4], ("North", "Aare", "75"), ("Plant", "North", "30"), ("Plant", "North", "45")]
    problem = study(history=history)
    today = sfctp.price_baseline(problem)
    assert (today.total_cost, today.breaches) == ((30 + 60) + 300 + 75 + 2 * 50 + 100, ())
    doubled = sfctp.price_baseline(sfctp.change_by_percent(problem, "demands", 100))
    assert (doubled.total_cost, doubled.breaches) == (2 * (today.total_cost - 100) + 100, ())
    assert sfctp.price_baseline(sfctp.change_by_percent(problem, "demands", 7)).breaches == ()


def test_today_says_what_its_trunk_rests_on():
    outbound = [("North", "Aare", "100"), ("Plant", "Brig", "100")]
    without = sfctp.price_baseline(study(history=outbound))
    assert (without.total_cost, without.breaches) == (100 + 300 + 50 + 100, ())
    assert without.remarks[0].startswith("History lacks the trunk")
    halves = sfctp.price_baseline(study(history=[*outbound, ("Plant", "North", "50"), ("Plant", "North", "50")]))
    assert halves.remarks[0].endswith("That alone makes the plan 50.00 EUR cheaper.")


def test_a_depot_that_is_set_open_was_not_open_last_year():
    assert sfctp.price_baseline(sfctp.with_status(study(), "South", "open")).total_cost == TODAY


def test_the_advice_does_not_pass_over_unmet_demand():
    problem = study(shortage="allowed", shortage_cost="1")
    assert recommendation(problem, price_plan(problem, {}), None) == "Ship nothing. Leave 200 kg of the demand unmet."


def test_a_few_invoices_vouch_for_nothing():
    check = sfctp.check_invoices(study(history=[STUDY.history[0], *(row[:3] for row in STUDY.history[1:])]))
    assert check.caveat().startswith("Only 1 of 5 past shipments could be checked")


def test_the_baseline_adds_only_what_the_history_lacks():
    history = [*STUDY.history[:4], ("North", "Aare", "75")]
    problem = study(history=history, baseline=[("Plant", "North", "75"), ("Plant", "Brig", "100")])
    assert sfctp.price_baseline(problem).total_cost == (30 + 60) + 300 + 75 + 50 + 100


def test_shipments_of_unknown_source_give_no_saving():
    problem = study(history=[row._replace(source="") if row.destination == "Aare" else row for row in STUDY.history])
    assert not sfctp.compare(sfctp.price_baseline(problem), price_plan(problem, VIA_NORTH)).is_comparable
    assert sfctp.check_invoices(problem).unpriced == 3
    one = sfctp.price_baseline(study(history=[*STUDY.history, ("", "Aare", "4")]))
    assert one.lacks.startswith("Today's cost lacks 4 kg of past shipments that have no Source.")


def test_invoices_are_set_beside_the_tariffs(tmp_path):
    check = sfctp.check_invoices(study())
    assert (check.shipments, check.compared, check.unpaid, check.close) == (5, 4, 1, 3)
    assert (check.priced, check.paid) == (30 + 120 + 60 + 180, 30 + 122 + 75 + 180)
    assert [(each.destination, each.difference) for each in check.lanes] == [("Aare", 15), ("Brig", 2)]
    assert [each.shipment for each in check.invoices()] == ["=N3", "N2", "N1", "N4", "N5"]
    assert check.sentence() == (
        "The tariffs give 390.00 EUR for 4 past shipments, and 407.00 was paid: 4.36% more. "
        "75% of them are within 5% of their price. 1 shipment has no paid amount."
    )
    sfctp.export_invoice_check(study(), tmp_path / "check.xlsx")
    first = openpyxl.load_workbook(tmp_path / "check.xlsx")["By shipment"][2]
    assert [cell.value for cell in first] == ["Plant", "Aare", "=N3", "2026-06-01", 20, 75, 60, 15, 25]
    assert first[2].data_type == "s"


def test_errors_that_cancel_do_not_pass_for_a_good_model():
    check = sfctp.check_invoices(
        study(history=[("Plant", "Aare", "50", "", "200"), ("Plant", "Brig", "50", "", "100")])
    )
    assert (check.difference, check.is_close) == (0, False)
    assert "miss what was paid by 100.00 EUR, or 33%" in check.caveat()


def test_service_is_by_the_last_lane_and_unmet_demand_is_within_none():
    assert sfctp.service_levels(price_plan(study(), VIA_NORTH), [49, 50, 400]) == {49: 0, 50: 50, 400: 100}
    short = price_plan(study(shortage="allowed"), {(0, 2): D(100), (1, 0): D(100)})
    assert sfctp.service_levels(short, [1000]) == {1000: 50}


def test_co2_goes_by_the_cards_own_factor_and_trucks_by_theirs():
    problem = sfctp.with_co2(sfctp.with_co2(study(), per_truck_km=0.9), per_tonne_km=2, card="Brook", price=100)
    plan, today = price_plan(problem, VIA_NORTH), sfctp.price_baseline(problem)
    assert (plan.co2, today.co2) == (480 * D("0.9") + (50 + 400) * D("0.2"), (500 + 400) * D("0.2"))
    assert (plan.total_cost, today.total_cost) == (BEST + plan.co2 / 10, TODAY + today.co2 / 10)
    assert sum(where_money_goes(plan).values()) == plan.total_cost
    savings = changes_listing(sfctp.compare(today, plan), "today", "planned", as_saving=True)
    assert savings.totals()[-1] == today.total_cost - plan.total_cost
    assert co2_sentence(problem, plan, today).startswith(
        "The plan gives off 522 kg of CO2, against 180 kg today: 190% more."
    )
    assert sfctp.check_invoices(problem).priced == 390


def test_co2_that_is_not_counted_is_said_to_be_left_out():
    problem = sfctp.with_co2(study(), per_tonne_km=2, card="Brook", price=100)
    plan = price_plan(problem, VIA_NORTH)
    assert "% " not in co2_sentence(problem, plan, sfctp.price_baseline(problem))
    assert "none is counted for Plant → North" in Result(problem, "optimal", plan).left_out[0]


def test_a_lane_whose_past_goes_by_two_offers_counts_for_each():
    flat = [LaneRow("Plant", "Aare", "Hale", fixed="100"), LaneRow("Plant", "Aare", "Brook", rate="3")]
    problem = study(lanes=flat)
    plan = price_plan(problem, {(0, 0): D(100), (0, 1): D(100)})
    assert [(each.name, each.quantity, each.total) for each in breakdown(plan, "carrier")] == [
        ("Brook", 125, 300 + 15 + 60),
        ("Hale", 75, 100),
    ]
    assert "Hale: 75 kg in 1 shipment, for 100.00." in planned_text(problem, plan, (0, 0))


def test_the_working_of_deliveries_is_of_one():
    problem = study(history=(), destinations=[row._replace(demand="100") for row in STUDY.destinations])
    assert "priced as one shipment" in problem.left_out[0]
    assert "total to Brig is priced" in sfctp.with_deliveries(problem, 12, "Aare").left_out[0]
    problem = sfctp.with_deliveries(problem, 12)
    assert problem.left_out == ()
    assert sfctp.explain_price(problem, "Plant", "Aare", 100)[1:] == [
        "It goes as 12 deliveries of about 8.33 kg, at 30.00 each.",
        "8.33 kg: 25.00 at a rate of 3.",
        "The minimum charge of 30.00 adds 5.00.",
        "Total 360.00 EUR.",
    ]


@pytest.mark.parametrize(("deliveries", "count"), [("", 1), ("52", 0)])
def test_a_years_supply_of_a_depot_is_no_groupage_shipment(deliveries, count):
    problem = study(lanes=(), depots=[row._replace(deliveries=deliveries) for row in STUDY.depots])
    assert sum("All that goes to North, South" in text for text in problem.left_out) == count


def test_a_years_load_between_depots_that_pays_one_charge_is_said_to():
    problem = study(lanes=[*STUDY.lanes, LaneRow("North", "South", fixed="20")])
    through_both = price_plan(problem, {(0, 2): D(200), (1, 0): D(100), (1, 3): D(100), (2, 1): D(100)})
    assert "North → South pays its charge as one shipment" in Result(problem, "optimal", through_both).left_out[0]
    assert Result(problem, "optimal", price_plan(problem, VIA_NORTH)).left_out == ()


def test_the_advice_names_what_changes_and_what_it_rests_on():
    problem = study()
    plan, today = price_plan(problem, VIA_NORTH), sfctp.price_baseline(problem)
    assert recommendation(problem, plan, today) == "Open North."
    assert recommendation(problem, today, plan) == "Use no depot: ship direct. Close North."
    assert "5 past shipments from 2026-01-05 to 2026-12-21" in assumptions(problem, plan)[0]


def test_open_depots_differ_in_colour_among_many_candidates():
    depots = [DepotRow(f"H{at}") for at in range(12)]
    problem = study(depots=depots, lanes=(), distances=(), unit_costs=filled(13, 14), road_factor="1")
    flows = flows_of(problem, price_plan(problem, {(0, 2): D(1), (0, 12): D(1), (1, 0): D(1), (11, 1): D(1)}))
    assert [flows.ink_of(at) for at in (0, 1, 11)] == [0, 1, 2]


def test_the_history_follows_a_rename_and_a_removal():
    assert set_cells(STUDY, "Destinations", {(0, 0): "Aarau"}).history[0].destination == "Aarau"
    assert {row.destination for row in remove_rows(STUDY, "Destinations", [0]).history} == {"Brig"}
