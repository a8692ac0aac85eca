"""What must hold of any problem, on random ones that mix every feature."""

import os
import random
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from functools import cache

import pytest

from sfctp_gui import read_problem
from sfctp_gui.analysis.scenario import Findings, Project, Scenario
from sfctp_gui.files.export.inputs import export_inputs
from sfctp_gui.files.opening import open_file
from sfctp_gui.files.project import save_project
from sfctp_gui.inputs.limits import carrier_names
from sfctp_gui.inputs.rows import MEASURES
from sfctp_gui.plans.plan import price_plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.numbers import to_text
from tests.support.cross_check import BRUTE_FORCE, check_everything, is_tiny, rank_of
from tests.support.everything import everything, features
from tests.support.mixed import random_limit
from tests.support.restating import in_another_order, in_other_units
from tests.support.solving import solved

SEEDS = range(int(os.environ.get("SFCTP_TEST_SEEDS", 32)))
SMALL = {"sites": 2, "digits": (0, 1.5)}


@cache
def drawn(seed):
    return Problem.from_tables(everything(seed, **SMALL))


@cache
def best(seed):
    return solved(drawn(seed))


def with_plans(is_wanted=lambda _: True):
    """Each seed whose tables are wanted and have a proven plan, with both."""
    seeds = (seed for seed in SEEDS if is_wanted(drawn(seed).tables) and best(seed).status == "optimal")
    return [(seed, drawn(seed).tables, best(seed).plan) for seed in seeds]


def change(seed, tables, quantity=1, money=1):
    """1 if these tables have a worse best plan than the seed's own, or none; -1 if a better; None if not proven."""
    result = solved(Problem.from_tables(tables))
    if result.status not in ("optimal", "infeasible"):
        return None
    (unmet, cost), (had_unmet, had_cost) = (rank_of(each.problem, each.plan) for each in (result, best(seed)))
    gaps = unmet / Decimal(quantity) - had_unmet, cost / Decimal(money) - had_cost
    # A proof may pass over a ten-billionth of the total.
    return next((1 if gap > 0 else -1 for gap in gaps if abs(gap) > Decimal("2e-10") * (1 + had_cost)), 0)


def assert_only(changes, allowed, bite, share):
    """`changes` is by seed. At least that `share` of all seeds must have the change that gives the test its `bite`."""
    assert {seed: each for seed, each in changes.items() if each not in (*allowed, None)} == {}
    assert list(changes.values()).count(bite) >= share * len(SEEDS)


def limit_at(seed, tables, plan):
    """A random limit that takes in some of the plan, with the least and the most that it has in any of its cases."""
    draw = random.Random(f"limit {seed}")
    for _ in range(50):
        row = random_limit(draw, tables, 1, 1, carrier_names(tables))._replace(least="0", most="")
        row = row._replace(period=draw.choice(["", "each", *tables.periods[0]])) if tables.periods else row
        row = row._replace(period="") if row.measure == "sites" else row
        if row.measure == MEASURES[seed % len(MEASURES)]:
            uses = price_plan(Problem.from_tables(tables.with_values(limits=[row])), plan.decisions).limits
            if any(values := [use.value for use in uses]):
                yield row, min(values), max(values)
                return


def figure(value, rounding):
    return to_text(value.quantize(Decimal("1e-4"), rounding))


@pytest.mark.long
def test_a_slice_of_the_hunt_that_mixes_everything():
    found = {seed: check_everything(seed, **SMALL) for seed in SEEDS if is_tiny(drawn(seed))}
    assert {seed: each.faults for seed, each in found.items() if each.faults} == {}
    assert sum({"feasible", "proven", BRUTE_FORCE} <= set(each.traits) for each in found.values()) >= len(SEEDS) / 6


def test_every_feature_is_drawn():
    had = [features(drawn(seed)) for seed in range(64)]
    assert [name for name in had[0] if not any(each[name] for each in had)] == []


def test_one_product_of_size_1_changes_nothing():
    changes = {}
    for seed, tables, _ in with_plans(lambda tables: not tables.products):
        named = tables.with_values(
            products=[("Tile", "1")],
            demands=tables.demands or [(row.name, "Tile", row.demand) for row in tables.destinations],
            destinations=[row._replace(demand="") for row in tables.destinations],
            step=to_text(drawn(seed).step),
        )
        changes[seed] = change(seed, named)
    assert_only(changes, [0], 0, 0.15)


def test_one_period_changes_nothing():
    # With days that count, it gets the network of periods, though all arrives at once.
    changes = {
        seed: change(seed, tables.with_values(periods=[("W1",)], period_days="30"))
        for seed, tables, _ in with_plans(lambda tables: not (tables.periods or tables.history))
    }
    assert_only(changes, [0], 0, 0.1)


def test_a_limit_that_the_best_plan_only_just_meets_changes_nothing():
    changes = {}
    for seed, tables, plan in with_plans():
        for row, least, most in limit_at(seed, tables, plan):
            tight = row._replace(least=figure(least, ROUND_FLOOR), most=figure(most, ROUND_CEILING))
            changes[seed] = change(seed, tables.with_values(limits=[*tables.limits, tight]))
    assert_only(changes, [0], 0, 0.4)


def test_tightening_a_limit_past_the_best_plan_never_lowers_the_cost():
    changes = {}
    for seed, tables, plan in with_plans():
        for row, least, most in limit_at(seed, tables, plan):
            is_raised = least and seed % 3 == 0
            end = {"least": least * Decimal("1.1")} if is_raised else {"most": most * Decimal("0.9")}
            tighter = row._replace(**{name: figure(value, ROUND_FLOOR) for name, value in end.items()})
            changes[seed] = change(seed, tables.with_values(limits=[*tables.limits, tighter]))
    assert_only(changes, [0, 1], 1, 0.3)


def test_split_loads_never_raise_the_cost():
    changes = {}
    for seed, tables, _ in with_plans():
        other = change(seed, tables.with_values(split_loads="" if tables.split_loads else "yes"))
        changes[seed] = other and (-other if tables.split_loads else other)
    assert_only(changes, [0, -1], -1, 0.06)


def test_the_order_of_rows_does_not_matter():
    others = {seed: in_another_order(tables, seed) for seed, tables, _ in with_plans()}
    changes = {seed: change(seed, tables) for seed, tables in others.items() if tables != drawn(seed).tables}
    assert_only(changes, [0], 0, 0.5)


def test_the_units_do_not_matter():
    def gaps(problem):
        views = (view for view, _ in problem.alike_periods())
        offers = (offer for view in views for lane in view.coverage.lanes() for offer in view.tariff(lane).offers)
        return [bool(slab.band.start) for offer in offers for slab in offer.slabs]

    changes = {}
    for seed, tables, _ in with_plans():
        units = ("0.1", "0.001", "1")[seed % 3], ("1000", "0.01", "1", "7")[seed % 4]
        # Whether a From follows on from the slab before goes by the digits with which they are written.
        if gaps(Problem(restated := in_other_units(tables, *units))) == gaps(drawn(seed)):
            changes[seed] = change(seed, restated, *units)
    assert_only(changes, [0], 0, 0.5)


def test_a_workbook_gives_back_the_tables(tmp_path):
    for seed in SEEDS:
        # A workbook holds numbers, and so writes 2.0 as 2.
        tables = in_other_units(drawn(seed).tables).with_values(step=drawn(seed).tables.step)
        export_inputs(tables, tmp_path / "a.xlsx")
        assert read_problem(tmp_path / "a.xlsx").tables == tables, seed


def test_a_project_gives_back_the_tables_and_the_result(tmp_path):
    for seed in SEEDS:
        project = Project((Scenario("Base", drawn(seed).tables, Findings(best(seed))),))
        save_project(project, tmp_path / "a.sfctp")
        assert open_file(tmp_path / "a.sfctp") == project, seed
    assert len(with_plans()) >= 0.6 * len(SEEDS)
