"""Supplies and demands that came from a division."""

import json
import random
from decimal import Decimal as D

import pytest

from sfctp_gui.cli import main
from sfctp_gui.inputs.rounding import amounts_of, rounded, step_offer, to_finest_step
from tests.support.problems import make_tables
from tests.support.workbooks import OWN, OWN_COST, changed, write_book

THIRDS = changed(OWN, ("Destinations", 2, 1, 239 / 3))


def sites(supplies, demands):
    return make_tables(supplies, demands, [[1] * len(demands)] * len(supplies))


def totals(tables):
    return [
        sum(each.value for each in amounts_of(tables) if each.table == table) for table in ("Sources", "Destinations")
    ]


def test_it_opens_and_solves_and_says_what_was_read(workbook):
    book = workbook(THIRDS)
    assert (book.read().demands[1], book.read().step) == (D("79.666666"), D("0.000001"))
    assert "Destinations!B3: 79.6666666666667 was read as 79.666666." in book.read().notes
    assert book.total() == pytest.approx(OWN_COST - 80 + 79.666666, abs=1e-9)
    assert book.total({"round": "0"}) == OWN_COST


def test_the_command_line_offers_a_step(tmp_path, capsys):
    def solve(*flags):
        assert main(["solve", str(write_book(tmp_path / "in.xlsx", THIRDS)), "--json", *flags]) == 0
        return json.loads(capsys.readouterr().out)

    assert "For steps of 0.01, pass --round 2." in " ".join(solve()["warnings"])
    answer = solve("--round", "2")
    assert (answer["total_cost"], answer["warnings"]) == (
        OWN_COST - 0.33,
        ["Supplies and demands were rounded to 2 decimals."],
    )


def test_beside_a_demand_of_millions_it_keeps_the_decimals_that_fit(workbook):
    book = workbook(changed(THIRDS, ("Destinations", 1, 1, 35_000_000), ("Sources", 1, 1, 40_000_000)))
    assert book.read().demands[1] == D("79.6666")


def test_with_a_step_of_the_planners_own_it_is_asked(workbook):
    book = workbook(THIRDS | {"Settings": [*OWN["Settings"], ["Quantity step", 1]]})
    assert "--round DECIMALS" in book.asks()
    assert book.total({"round": "0"}) == OWN_COST


@pytest.mark.parametrize(
    ("supplies", "demands", "places"),
    [
        ([9000], [4889.333333, 2000], 0),
        ([9000.25], [4889.333333, 2000], 2),
        ([90], [3.142857, 20], 3),
        ([1], [0.0004, 0.25], None),
        ([9000.125], [4889.5], None),
    ],
)
def test_the_step_that_is_offered(supplies, demands, places):
    offer = step_offer(sites(supplies, demands))
    assert (offer and offer.places) == places


def test_rounding_never_makes_a_shortage():
    draw = random.Random(1)
    for _ in range(200):
        total, shares = draw.randint(1, 9999), [draw.choice([1, 3, 6, 7, 9]) for _ in range(2)]
        tables = sites(*([total / count] * count for count in shares))
        fitted = to_finest_step(tables)
        assert totals(fitted)[0] >= total >= totals(fitted)[1]
        supply, demand = totals(coarse := rounded(fitted, draw.randint(0, 3)))
        assert supply >= demand
        assert all(
            abs(new.value - old.value) < 1 for new, old in zip(amounts_of(coarse), amounts_of(tables), strict=True)
        )


def test_the_noise_of_floating_point_is_not_rounded_into_a_millionth():
    fitted = to_finest_step(sites([100.000000000001], [99.9999999999999]))
    assert (fitted.sources[0][1], fitted.destinations[0][1]) == ("100", "100")
