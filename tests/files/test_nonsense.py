"""With nonsense for its headings, a file gives the right total or asks, and its owner's answers lead to that total."""

import os
import random

import pulp
import pytest

from sfctp_gui.plans.problem import Problem
from tests.files import test_card_layouts, test_depot_layouts, test_history_layouts, test_layouts, test_solver_sheets
from tests.support.nonsense import Planner, drawn_case, with_nonsense
from tests.support.solving import solve_here


def least_cost(drawn):
    """By a model that shares nothing with the reader or the engines."""
    model, most = pulp.LpProblem(), sum(drawn.demands.values())
    loads = {lane: model.add_variable(f"x{at}", 0, drawn.limits.get(lane)) for at, lane in enumerate(drawn.rates)}
    paid = {each: model.add_variable(f"y{at}", cat="Binary") for at, each in enumerate(drawn.charges | drawn.costs)}

    def through(name, end):
        return pulp.lpSum(load for lane, load in loads.items() if lane[end] == name)

    for name, supply in (drawn.supplies | drawn.capacities).items():
        model += through(name, 0) <= supply * paid.get(name, 1)
    for name in drawn.demands | drawn.capacities:
        model += through(name, 1) - through(name, 0) == drawn.demands.get(name, 0)
    for lane in drawn.charges:
        model += loads[lane] <= most * paid[lane]
    costs = drawn.charges | drawn.costs
    model += pulp.lpSum(
        [*(drawn.rates[lane] * loads[lane] for lane in loads), *(costs[each] * paid[each] for each in paid)]
    )
    model.solve(pulp.HiGHS(msg=False))
    return round(model.objective.value())


def total(reading):
    assert not reading.has_problems, reading.problems
    return solve_here(Problem(reading.tables), "highs")[0].total_cost


@pytest.mark.parametrize("seed", range(int(os.environ.get("SFCTP_TEST_SEEDS", 100))))
def test_a_random_problem_in_a_random_layout(seed):
    drawn, plain, scrambled = drawn_case(seed)
    planner = Planner(plain, scrambled)
    assert total(planner.plain) == total(planner.settle()[0]) == least_cost(drawn)


NAMES = ["Pune", "Vapi", "Kochi", "Goa", "Ash", "Bay", "Elm", "Fir", "Oak"]
NAMES += ["Kew", "Lye", "Yew", "Zed", "North", "South", "added", "n/a", "-do-"]
NAMES += ["no limit", "closed", "Minimum", "Total", "yes", "no"]
HISTORIES = ("plain", "no list of plants", "a sheet for each half", "a title and a total", "freight on every line")
FAMILIES = {
    "plain": (test_layouts.LAYOUTS, {"charges": "added"}),
    "tableaux": (test_solver_sheets.LAYOUTS, {}),
    "depots": ({name: sheets for name, (sheets, _) in test_depot_layouts.LAYOUTS.items()}, {}),
    "histories": ({name: test_history_layouts.LAYOUTS[name] for name in HISTORIES}, {}),
    "cards": (test_card_layouts.LAYOUTS, test_card_layouts.ANSWERS),
}
# Only words tell where these tables begin and end, or what some of their figures are for. They ask, but the planner
# has to point at cells or restore a heading.
NEED_WORDS = {
    *("side by side", "in a grid", "lists touching", "lists across", "other words", "signs", "two tableaux"),
    *("two tableaux with capacities", "a closed depot", "zones across, under one word", "distances across, bare"),
    *("keys and postcodes", "keys and countries", "keys and zones by country", "zones in a list of their own"),
    *("a surcharge over the card", "a basis over the slabs", "a chart of zones for each plant"),
}


@pytest.mark.parametrize(("family", "layout"), [(name, each) for name in FAMILIES for each in FAMILIES[name][0]])
def test_every_layout(family, layout):
    layouts, answers = FAMILIES[family]
    scrambled = with_nonsense(layouts[layout], random.Random(1), names=NAMES)
    planner = Planner(layouts[layout], scrambled, answers)
    expected, first = total(planner.plain), planner.read()
    assert first.has_problems or total(first) == expected
    if layout not in NEED_WORDS:
        if (answered := planner.settle()[0]).has_problems or total(answered) != expected:
            planner = Planner(layouts[layout], scrambled, answers)
            planner.set_every_role()
        assert total(planner.settle()[0]) == expected
