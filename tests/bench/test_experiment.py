import csv
import json

import openpyxl

from sfctp_gui import read_problem
from sfctp_gui.bench.generator import PAPER_SIZES, generate
from sfctp_gui.cli import main


def test_problems_follow_the_recipe():
    for sources, destinations, slabs in PAPER_SIZES:
        problem = generate(sources, destinations, slabs, 3)
        supply, demand, uppers = problem["supply"], problem["demand"], problem["slab_upper"]
        assert sum(supply) >= sum(demand)
        assert set(demand) <= set(range(25, 51))
        assert set(supply) <= set(range(25, 51) if sources == destinations else range(50, 101))
        assert uppers[0] == (min(demand) + max(demand)) // (2 * slabs)
        assert 2 * uppers[0] <= uppers[1] <= 4 * uppers[0]
        for first, second in zip(problem["fixed_cost"][0][0], problem["fixed_cost"][1][0], strict=True):
            assert 50 <= first <= 100
            assert first <= second <= 3 * first


def test_generate_gives_the_same_problem_in_either_format(tmp_path, capsys):
    for name in ("a.json", "a.xlsx"):
        assert main(["generate", "4x8x2", "--seed", "7", "--out", str(tmp_path / name)]) == 0
    assert read_problem(tmp_path / "a.json") == read_problem(tmp_path / "a.xlsx")
    main(["generate", "4x8x2", "--seed", "8"])
    assert json.loads(capsys.readouterr().out) != json.loads((tmp_path / "a.json").read_text())
    assert main(["generate", "4x0x2"]) == 2


def test_bench_rebuilds_the_table(tmp_path):
    assert (
        main(
            [
                "bench",
                "--sizes",
                "4x4x2",
                "--count",
                "2",
                "--engines",
                "pattern,reference",
                "--out",
                str(tmp_path / "t.csv"),
            ]
        )
        == 0
    )
    pattern, reference = csv.DictReader((tmp_path / "t.csv").read_text().splitlines())
    assert (pattern["Engine"], pattern["Proven"], reference["Proven"]) == ("pattern", "2", "2")
    shares = [float(pattern[f"{name} / best %"]) for name in ("reference LP", "strong LP", "pattern bound")]
    assert 40 < shares[0] < shares[1] < shares[2] <= 100


def test_bench_takes_a_folder_and_writes_a_workbook(tmp_path):
    (tmp_path / "one.json").write_text(json.dumps(generate(4, 4, 2, 1) | {"best_known": 1}))
    assert main(["bench", str(tmp_path), "--no-bounds", "--out", str(tmp_path / "t.xlsx")]) == 0
    assert openpyxl.load_workbook(tmp_path / "t.xlsx")["Solves"]["A2"].value == "one"
