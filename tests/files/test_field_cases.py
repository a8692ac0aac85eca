"""Files made outside the project, each with the total that it must give or the words that it must ask."""

import json

import pytest

from sfctp_gui import InputError, read_problem
from tests.support.problems import OUTSIDE_DATA
from tests.support.solving import solve_here

# These need sites' own costs, so they must stop with a message.
NOT_PLANNED = {"plant-unit-cost.xlsx": ["own costs"], "site-fixed-cost.xlsx": ["own costs"]}
CASES = {
    path.parent / name: expected
    for path in (OUTSIDE_DATA / folder / "expected.json" for folder in ("field", "workbooks", "cards"))
    if path.exists()
    for name, expected in json.loads(path.read_text("utf-8")).items()
}


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.name)
def test_case(path):
    expected = CASES[path]
    flags = expected["args"]
    answers = {flag.removeprefix("--"): value for flag, value in zip(flags[::2], flags[1::2], strict=True)}
    try:
        result = solve_here(read_problem(path, answers=answers), "highs")[0]
        message = result.cause
    except InputError as error:
        result, message = None, str(error)
    if result and result.plan:
        assert float(result.plan.total_cost) == pytest.approx(expected["total_cost"])
    else:
        words = NOT_PLANNED.get(path.name) or expected.get("asks") or expected["mentions"]
        assert all(word in message for word in words), message
        assert (result is not None) == (expected.get("exit") == 3)
