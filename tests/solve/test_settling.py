import json
import threading
from dataclasses import replace
from decimal import Decimal

import pytest

from sfctp_gui import Progress, read_problem, solve_problem
from sfctp_gui.analysis.summary import summary
from sfctp_gui.cli import main
from sfctp_gui.solve.runner import keep_searching
from sfctp_gui.solve.settling import Settling
from sfctp_gui.system.folders import resource
from tests.benchmarks.measuring import network
from tests.support.problems import SMALL

REGIONAL = resource("samples", "Regional network.xlsx")


def settles_at(costs, bound):
    """`costs` has one for each second."""
    settling = Settling()
    steps = (Progress(at, cost and Decimal(cost), bound and Decimal(bound), "") for at, cost in enumerate(costs))
    return next((step.seconds for step in steps if settling.is_settled(step)), None)


@pytest.mark.parametrize(
    ("costs", "bound", "second"),
    [
        ([10_000] * 9, 9_950, 3),
        ([None, None] + [10_000] * 9, 9_950, 5),
        ([10_010, 10_005] + [10_000] * 9, 9_950, 5),
        # Gains too small to count do not keep it going, but many of them add up.
        (["10000.3", "10000.2", "10000.1", 10_000], 9_950, 3),
        ([10_000 - at / 2 for at in range(20)], 9_950, None),
        ([10_000] * 9, 9_890, None),
        ([10_000] * 9, None, None),
    ],
)
def test_a_search_is_settled_once_it_is_close_and_quiet(costs, bound, second):
    assert settles_at(costs, bound) == second


def test_the_command_stops_by_itself_when_asked_to(capsys, tmp_path):
    (path := tmp_path / "too large to prove.json").write_text(json.dumps(network(30, 400)))
    assert main(["solve", str(path), "--json", "--stop-when-settled", "--time-limit", "3000"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert answer["lower_bound"] < answer["total_cost"] <= 1.01 * answer["lower_bound"]


def test_searching_on_keeps_the_plan_and_the_bound_even_if_stopped_at_once():
    earlier, seen = solve_problem(read_problem(REGIONAL), gap=1, time_limit=600), []
    (stop := threading.Event()).set()
    later = keep_searching(earlier, on_progress=seen.append, stop=stop)
    for each in (*seen, later):
        assert earlier.lower_bound <= each.lower_bound <= each.total_cost <= earlier.total_cost + Decimal("0.00001")
    assert later.seconds > earlier.seconds


@pytest.mark.parametrize(("share", "text"), [("1.00321", "0.33"), ("1.0029999", "0.30"), ("1.0000001", "0.01")])
def test_the_gap_is_rounded_up_alike_in_the_verdict_and_the_figures(share, text):
    result = solve_problem(read_problem(SMALL))
    result = replace(result, status="feasible", lower_bound=result.total_cost / Decimal(share))
    assert result.verdict == f"Within {text}% of the best possible"
    assert {figure.label: figure.value for figure in summary(result, None, None)}["Gap (%)"] == Decimal(text)
