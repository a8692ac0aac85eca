"""The check of a plan with products: what sites have and need, what is paid, and what is short."""

from decimal import Decimal as D

from sfctp_gui.inputs.edits import set_cells
from sfctp_gui.inputs.matrix import filled
from sfctp_gui.inputs.rows import DepotRow, LaneRow
from sfctp_gui.inputs.tables import Tables
from sfctp_gui.plans.plan import price_plan
from sfctp_gui.plans.problem import Problem
from tests.support.small_week import ADLER, BRANDT, BRICKS, COST, NAILS, PLAN, WEEK, consignment


def priced(tables=WEEK, loads=PLAN, **changes):
    return price_plan(Problem.from_tables(tables.with_values(**changes)), loads)


def test_order_lines_add_up_and_loads_go_by_size():
    problem = Problem.from_tables(WEEK)
    assert problem.demands == [(10 + 5) * NAILS + 10 * BRICKS, 5 * NAILS, 8 * BRICKS]
    assert problem.supplies == [50 * NAILS + 12 * BRICKS, D("Infinity")]
    assert (priced().total_cost, priced().breaches) == (COST, ())


def test_a_row_with_no_product_is_for_each_by_itself():
    rows = {
        "supplies": (("Hamm", "Nails", "1"), ("Hamm", "", "7")),
        "demands": (("Ulm", "", "3"), ("Ulm", "Nails", "1")),
    }
    goods = Problem.from_tables(WEEK.with_values(**rows)).goods
    assert {key: each.most for key, each in goods.supplies.items()} == {(0, 0): 1, (0, 1): 7}
    assert {key: each.quantity for key, each in goods.demands.items()} == {(2, 0): 3 + 1, (2, 1): 3}


def test_a_mixed_load_is_priced_once_and_splits_only_if_allowed():
    whole = [consignment((0, 0), nails=15, bricks=10), *PLAN[2:]]
    first = priced(loads=whole, split_loads="").shipments[0]
    assert (first.quantity, first.carrier, first.trucks, first.cost) == (130, "Adler", 2, 2 * 50)
    assert priced(split_loads="").breaches == ("Hamm → Kiel: it has several shipments, but Split loads is not set.",)


def test_a_site_supplies_only_what_it_has_a_row_for():
    loads = [*PLAN[:2], consignment((1, 1), nails=5), consignment((0, 2), bricks=8)]
    assert priced(loads=loads).breaches == (
        "Hamm ships 6 of Bricks more than its supply.",
        "Halle ships 5 of Nails more than its supply.",
    )


def test_a_supply_is_by_the_unit_and_a_source_by_the_load():
    tables = set_cells(WEEK, "Supplies", {(0, 3): "21", (0, 4): "3"})
    plan = priced(set_cells(tables, "Sources", {(0, 1): "139", (0, 6): "0.5"}))
    assert plan.site_cost == 20 * 3 + (20 * NAILS + 10 * BRICKS) * D("0.5")
    assert plan.breaches == ("Hamm ships 1 kg more than its supply.", "Hamm gives 1 of Nails less than must be taken.")


def test_products_come_in_whole_steps_and_make_up_the_load():
    wrong = PLAN[3]._replace(products=((1, D("7.5")),))
    assert priced(loads=[*PLAN[:3], wrong]).breaches == (
        "Halle → Ulm: 7.5 of Bricks is not a whole number of steps.",
        "Halle → Ulm: its products come to 75 kg, not 80 kg.",
        "Ulm gets 0.5 of Bricks less than its demand.",
    )


def test_a_shortage_costs_by_the_row_then_by_the_destination_s_load_then_by_the_setting():
    tables = set_cells(set_cells(WEEK, "Destinations", {(0, 2): "3"}), "Demands", {(1, 3): "7"})
    plan = priced(tables, PLAN[2:3], shortage="allowed", shortage_cost="4")
    assert [(each.destination, each.product, each.cost) for each in plan.unmet] == [
        ("Kiel", "Nails", 15 * NAILS * 3),
        ("Kiel", "Bricks", 10 * 7),
        ("Ulm", "Bricks", 8 * 4),
    ]
    assert priced(tables, PLAN[2:3], shortage="allowed").breaches == ("Ulm gets 8 of Bricks less than its demand.",)


def test_a_product_rate_is_paid_on_top_and_without_surcharge():
    rates = (("Hamm", "Kiel", "Nails", "0.2"), ("Hamm", "Kiel", "", "1"))
    assert priced(product_rates=rates, surcharge="10").total_cost == COST * D("1.1") + 15 * D("0.2") + 10 * 1


def test_a_lane_with_only_product_rates_carries_those_and_keeps_its_terms():
    rates = (("Hamm", "Kiel", "Nails", "2"), ("Hamm", "Jever", "", "3"), ("Halle", "Ulm", "Bricks", "4"))
    tables = WEEK.with_values(cards=(), product_rates=rates)
    loads = [each._replace(offer=None) for each in PLAN]
    assert priced(tables, loads).breaches == ("Hamm → Kiel: it has no rate for Bricks.",)
    plan = priced(tables, loads[1:], lanes=(LaneRow("Halle", "Ulm", max_load="79"),))
    assert [each.cost for each in plan.shipments[:2]] == [15 * 2, 5 * 3]
    assert plan.breaches[0] == "Halle → Ulm: no slab takes a load of 80 kg, so it has no price."


def test_a_shipment_pays_the_offer_that_it_goes_by():
    dear = [consignment((0, 0), BRANDT, bricks=10), consignment((0, 0), ADLER, nails=15), *PLAN[2:]]
    assert [(each.cost, each.trucks) for each in priced(loads=dear).shipments[:2]] == [(100, 0), (50, 1)]


def test_depots_supply_need_and_swap_products():
    tables = Tables(
        depots=(DepotRow("A"), DepotRow("B")),
        unit_costs=filled(2, 2, "1"),
        products=WEEK.products,
        supplies=(("A", "Nails", "9", "", "2"), ("B", "Bricks")),
        demands=(("A", "Nails", "3"), ("B", "Nails", "6"), ("A", "Bricks", "1")),
    )
    swap = [consignment((0, 1), nails=6), consignment((1, 0), bricks=1)]
    assert (priced(tables, swap).total_cost, priced(tables, swap).breaches) == (6 * NAILS + BRICKS + (3 + 6) * 2, ())
    loop = [consignment((0, 1), nails=7), consignment((1, 0), nails=1, bricks=1)]
    assert priced(tables, loop).breaches[0].startswith("Nails goes round in a loop")
    # At 1 for each unit unmet, A's own supply at 2 is too dear for its own demand.
    assert [each.quantity for each in priced(tables, swap, shortage="allowed", shortage_cost="1").unmet] == [3]
