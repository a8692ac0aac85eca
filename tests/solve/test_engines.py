import json
import subprocess
from decimal import Decimal as D

import highspy
import pulp
import pytest

from sfctp_gui import InputError, export_model, overrule, read_problem, solve_problem
from tests.support.problems import OUTSIDE_DATA, PAPER, lane_row, make_problem, needs_outside_data
from tests.support.solving import PLAIN_ENGINES, crashes, solve_here


def cost(problem, engine):
    result, _ = solve_here(problem, engine)
    assert (result.status, crashes(result)) == ("optimal", [])
    return result.total_cost


@pytest.mark.parametrize("engine", PLAIN_ENGINES)
class TestEveryEngine:
    def test_the_papers_example_costs_180(self, engine):
        result = solve_problem(read_problem(PAPER), engine=engine)
        assert (result.status, result.total_cost, result.lower_bound) == ("optimal", 180, 180)
        assert ["priced search was used" in each for each in result.warnings] == [True] * (engine == "sites")

    def test_five_units_over_a_large_break_pay_its_charge(self, engine):
        problem = make_problem([6_000_000], [5_120_000], [[1]], [5_119_995, None], [[[100]], [[7000]]])
        assert cost(problem, engine) == 5_120_000 + 100 + 7000

    @pytest.mark.parametrize("size", [5_120_000, 5_120_000_000])
    def test_five_units_cannot_slip_down_another_lane_unpaid(self, engine, size):
        problem = make_problem([size, size], [size], [[1], [2]], [size - 5, None], [[[100], [900]], [[7000], [7000]]])
        assert cost(problem, engine) == (size - 5) + 100 + 5 * 2 + 900

    def test_a_small_load_under_a_huge_bound_pays_its_charge(self, engine):
        assert cost(make_problem([9, 9], [5], [[1], [30]], [10**9], [[[500], [10]]]), engine) == 5 * 30 + 10

    def test_decimals_zeros_and_no_fixed_charges(self, engine):
        assert cost(make_problem([1.25, 0, 9], [2.5, 0], [[2, 1], [0, 0], [4, 1]]), engine) == D("1.25") * (2 + 4)

    def test_nothing_to_ship(self, engine):
        assert cost(make_problem([5], [0], [[1]], [None], [[[9]]]), engine) == 0


@pytest.mark.parametrize(
    ("problem", "words"),
    [
        (make_problem([10, 5], [52], [[1], [1]]), "short by 37"),
        (make_problem([50], [5, 7], [[1, None]]), "can serve D2: short by 7"),
        (make_problem([10, 90], [8, 8, 8], [[1, 1, 1], [None, None, 1]]), "D1, D2 can be reached only from S1, whose"),
        (make_problem([90, 90], [25], [[1], [1]], [10], [[[1], [1]]]), "allow 20 of the 25 needed: short by 5"),
        (make_problem([90], [25], [[1]], lanes=(lane_row(min_load=30),)), "can serve D1"),
        (
            make_problem([15, 15], [20], [[1], [1]], lanes=(lane_row(min_load=12), lane_row("S2", min_load=12))),
            "adds up to the 20 that D1",
        ),
    ],
)
def test_no_plan_is_explained(problem, words):
    result, _ = solve_here(problem, "auto")
    assert result.status == "infeasible"
    assert words in result.cause


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"charges": "total"}, "a higher slab that is cheaper"),
        ({"lanes": (lane_row(minimum=5),)}, "a minimum charge"),
        ({"lanes": (lane_row(truck_size=5, truck_charge=1),)}, "a charge per truck"),
        ({"slabs": (("0", "5"), ("8", ""))}, "a gap"),
        ({"shortage": "allowed"}, "unmet demand"),
    ],
)
def test_the_reference_model_says_what_it_cannot_express(changes, words):
    with pytest.raises(InputError, match=words):
        solve_here(make_problem([9], [9], [[1]], [5, None], [[[10]], [[4]]], **changes), "reference")


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
def test_other_solvers_find_the_same_cost_in_an_exported_model(tmp_path, suffix):
    problem = overrule(read_problem(PAPER), "S2", "D1", least=7)
    export_model(problem, tmp_path / f"model{suffix}")
    solver = highspy.Highs()
    solver.setOptionValue("threads", 1)
    solver.readModel(str(tmp_path / f"model{suffix}"))
    solver.run()
    assert solver.getObjectiveValue() == pytest.approx(float(cost(problem, "cbc")))
    log = subprocess.run(
        [pulp.PULP_CBC_CMD.pulp_cbc_path, f"model{suffix}", "-solve"], cwd=tmp_path, capture_output=True
    )
    assert f"{solver.getObjectiveValue():.3f}".encode() in log.stdout


@needs_outside_data
def test_cbc_proves_the_small_published_optima():
    files = {path: json.loads(path.read_text()) for path in (OUTSIDE_DATA / "instances" / "public").glob("*.json")}
    small = {path: data for path, data in files.items() if len(data["supply"]) * len(data["demand"]) <= 100}
    assert len(small) >= 10
    for path, data in small.items():
        assert cost(read_problem(path), "cbc") == D(str(data["best_known"])), path.name
