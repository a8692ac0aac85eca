"""The files in `tests/cases/misreads`: each gives its total, or asks first and gives it after the answers."""

import pytest

from sfctp_gui.cli import main
from sfctp_gui.cli import solve as command
from tests.support.problems import CASES_FOLDER, cases_in
from tests.support.solving import solve_here

CASES = cases_in("misreads")
ANSWERS = {
    "chargeable-weight.xlsx": ["--column", "Chargeable weight (kg)=demand"],
    "returned-line.xlsx": ["--negative-lines", "skip"],
    "lost-minus.xlsx": ["--lost-signs", "yes"],
    "ports-export-import.xlsx": ["--column", "Export=supply", "--column", "Import=demand"],
}
# K1 alone: Fosse has 140 at 11 a unit, and Garth 20 at 13, which go to Nairn.
K1 = 40 * (11 + 2) + 55 * (11 + 3) + 10 * (11 + 9) + 20 * (13 + 2)
# To Marlop, Nessby, Orrick and Pellam, at 1.1 for each whole kilometre of road.
TOTALS = {"lost-minus.xlsx": 1.1 * (269 + 207 + 320 + 202)}


@pytest.fixture
def run(monkeypatch, capsys):
    """The exit code, and the total or the message."""
    results = []

    def solve(_, problem, *__):
        results.append(solve_here(problem, "highs")[0])
        return results[-1]

    def run(name, *flags):
        code = main(["solve", str(CASES_FOLDER / "misreads" / name), "--engine", "highs", *CASES[name]["args"], *flags])
        return code, capsys.readouterr().err if code else float(results[-1].total_cost)

    monkeypatch.setattr(command.Solver, "solve", solve)
    return run


@pytest.mark.parametrize("name", CASES)
def test_case(run, name):
    if name in ANSWERS:
        code, message = run(name)
        assert code == 2
        assert all(word in message for word in CASES[name]["asks"]), message
    expected = TOTALS.get(name) or CASES[name]["total_cost"]
    assert run(name, *ANSWERS.get(name, ())) == (0, pytest.approx(expected))


def test_one_of_several_products_can_be_planned_alone(run):
    assert run("products-as-categories.xlsx", "--where", "category_id=K1") == (0, K1)
