"""A matrix that stores only its entries behaves as the plain grid does."""

import pickle
import random
import tracemalloc

import pytest

from sfctp_gui.inputs.edits import insert_rows, remove_rows, set_cells
from sfctp_gui.inputs.matrix import count_filled, filled, filled_cells, rearranged, with_cells
from sfctp_gui.inputs.tables import Tables
from sfctp_gui.inputs.validation import find_faults
from sfctp_gui.plans.problem import Problem
from tests.support.sparse import lower_the_limit


def unpriced(sources, destinations):
    sites = (
        tuple((f"{kind}{at}", "1") for at in range(count))
        for kind, count in zip("SD", (sources, destinations), strict=True)
    )
    return Tables(*sites, unit_costs=filled(sources, destinations))


@pytest.mark.parametrize("pairs", [10, 1_000_000])
def test_any_edits_give_what_they_give_on_lists(monkeypatch, pairs):
    lower_the_limit(monkeypatch, pairs)
    draw, grid, plain = random.Random(1), filled(4, 30), [[""] * 30 for _ in range(4)]
    for _ in range(150):
        before, was = grid, [*map(list, plain)]
        if draw.random() < 0.8:
            texts = {(draw.randrange(4), draw.randrange(30)): draw.choice(["", "", "0", "2"]) for _ in range(3)}
            grid = with_cells(grid, texts)
            for (row, column), text in texts.items():
                plain[row][column] = text
        else:
            rows, columns = (draw.sample([None, *range(count)], count) for count in (4, 30))
            grid = rearranged(grid, rows, columns)
            plain = [["" if None in (row, at) else plain[row][at] for at in columns] for row in rows]
        assert grid == tuple(map(tuple, plain)) == pickle.loads(pickle.dumps(grid))
        assert (grid == before) == (plain == was)
        assert [(row[-1], row[3:9], row.count("")) for row in grid] == [
            (row[-1], tuple(row[3:9]), row.count("")) for row in plain
        ]
        cells = [((row, at), text) for row, texts in enumerate(plain) for at, text in enumerate(texts) if text]
        assert (list(filled_cells(grid)), count_filled(grid)) == (cells, len(cells))


def test_blank_rows_stay_one_tuple_through_edits_and_pickling():
    tables = set_cells(insert_rows(unpriced(3, 4), "Slabs", 0), "Unit costs", {(1, 2): "5"})
    tables = remove_rows(insert_rows(tables, "Depots", 0), "Destinations", [2])
    for each in (tables, pickle.loads(pickle.dumps(tables))):
        rows = [*each.unit_costs, *each.fixed_costs[0]]
        assert (len({*map(id, rows)}), rows[0]) == (1, ("",) * 4)


def test_pairs_of_sites_take_no_memory():
    tables = unpriced(1500, 1500)
    tracemalloc.start()
    try:
        tables = set_cells(tables, "Unit costs", {(at, at): "2" for at in range(1500)})
        tables = remove_rows(tables, "Destinations", [0])
        problem = pickle.loads(pickle.dumps(Problem(tables)))
        megabytes = tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()
    # A plain grid takes 1,500 x 1,500 x 8 bytes = 18 MB.
    assert megabytes < 9
    assert problem.warnings() == ["1,499 lanes priced; all other pairs of sites are closed."]
    assert (problem.tariff((7, 6)).price(3).total, problem.tariff((7, 7)).offers) == (6, ())


def test_bad_cells_are_found_in_thin_rows(monkeypatch):
    lower_the_limit(monkeypatch, 50)
    tables = set_cells(
        insert_rows(unpriced(2, 40), "Slabs", 0), "Unit costs", {(0, 5): "ask", (1, 30): "2", (1, 31): "2"}
    )
    tables = set_cells(tables, "Fixed costs 1", {(0, 5): "9", (1, 30): "-9"})
    assert [fault[:3] for fault in find_faults(tables)] == [
        ("Unit costs", 0, 5),
        ("Fixed costs 1", 1, 30),
        ("Fixed costs 1", 1, 31),
    ]
