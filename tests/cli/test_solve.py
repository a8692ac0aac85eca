import json
import re
import subprocess
import sys

import openpyxl
import pytest

from sfctp_gui.cli import main
from sfctp_gui.files.export.inputs import export_inputs
from sfctp_gui.files.mapping.doubts import DOUBTS
from tests.support.lane_lists import COST, LISTS
from tests.support.orders import ORDERS
from tests.support.problems import CASES_FOLDER, PAPER, cases_in
from tests.support.workbooks import OWN, OWN_COST, changed, write_book

ENTRIES = cases_in("workbooks")


@pytest.fixture
def sfctp(capsys):
    def run(*arguments):
        code = main([str(each) for each in arguments])
        return code, *capsys.readouterr()

    return run


def test_json_and_workbook(sfctp, tmp_path):
    code, out, err = sfctp("solve", write_book(tmp_path / "in.xlsx", OWN), "--json", "--out", tmp_path / "plan.xlsx")
    answer = json.loads(out)
    assert (code, err, answer["status"], answer["total_cost"], answer["lower_bound"]) == (
        0,
        "",
        "optimal",
        OWN_COST,
        OWN_COST,
    )
    assert answer["shipments"][0] == {
        "source": "Pune",
        "destination": "Kochi",
        "quantity": 350,
        "slab": 2,
        "cost": 2375,
    }
    assert f"Total cost {OWN_COST:,.2f}. Proven best" in sfctp("solve", tmp_path / "plan.xlsx")[1]


def test_load_list(sfctp, tmp_path):
    export_inputs(ORDERS, week := tmp_path / "week.xlsx")
    code, out, _ = sfctp("solve", week, "--load-list", tmp_path / "loads.xlsx", "--for-source", "Aalen")
    assert code == 0 and "40 × Paint" in out and "The plan has 500 kg, so it is reached." in out
    assert openpyxl.load_workbook(tmp_path / "loads.xlsx").sheetnames[1:] == ["Aalen – Adler", "Aalen – Brandt"]
    assert sfctp("solve", week, "--for-carrier", "Adler")[::2] == (
        2,
        "--for-source and --for-carrier go with --load-list.\n",
    )


def test_shortage(sfctp, tmp_path):
    short = write_book(tmp_path / "in.xlsx", changed(OWN, ("Sources", 1, 1, 350), ("Sources", 2, 1, 50)))
    code, out, err = sfctp("solve", short, "--json")
    assert (code, json.loads(out)["status"], "short by 30" in err) == (3, "infeasible", True)
    answer = json.loads(sfctp("solve", short, "--json", "--shortage-cost", "100")[1])
    assert (answer["unmet"], answer["total_cost"]) == (
        [{"destination": "Goa", "quantity": 30}],
        2375 + (50 + 1300) + 30 * 100,
    )


@pytest.mark.parametrize(
    "arguments",
    [
        ["missing.xlsx"],
        [PAPER, "--time-limit", "0"],
        [PAPER, "--gap", "nan"],
        [PAPER, "--shortage-cost", "-1"],
        [PAPER, "--out", "a.csv"],
        [PAPER, "--table", "1=x"],
    ],
)
def test_bad_input_is_exit_2(sfctp, arguments):
    code, out, err = sfctp("solve", "--json", *arguments)
    assert (code, out, len(err.splitlines())) == (2, "", 1)


def test_the_command_line_never_imports_qt(tmp_path):
    script = "import sys; from sfctp_gui.cli import main; main(sys.argv[1:]); sys.exit('PySide6' in sys.modules)"
    assert (
        subprocess.run([sys.executable, "-c", script, "solve", PAPER, "--out", tmp_path / "plan.xlsx"]).returncode == 0
    )


@pytest.mark.parametrize("name", ENTRIES)
def test_a_planners_workbook(sfctp, name):
    entry = ENTRIES[name]
    code, out, err = sfctp("solve", CASES_FOLDER / "workbooks" / name, "--json", *entry["args"])
    assert (code, json.loads(out or "{}").get("total_cost")) == (entry["exit"], entry.get("total_cost"))
    assert all(word in err for word in entry.get("mentions", ()))


def test_no_output_replaces_an_input_unasked(sfctp, tmp_path):
    book, extra = (write_book(tmp_path / name, OWN) for name in ("in.xlsx", "extra.xlsx"))
    before = book.read_bytes(), extra.read_bytes()
    (tmp_path / "sub").mkdir()
    (tmp_path / "link.xlsx").hardlink_to(book)
    for out in (book, tmp_path / "sub" / ".." / "in.xlsx", tmp_path / "link.xlsx", extra):
        code, printed, err = sfctp("solve", book, "--import", extra, "--out", out)
        assert (code, printed, "--overwrite" in err) == (2, "", True)
    assert (book.read_bytes(), extra.read_bytes()) == before
    assert sfctp("solve", book, "--out", book, "--overwrite")[0] == 0
    assert book.read_bytes() != before[0]


@pytest.mark.parametrize(
    ("arguments", "name"),
    [
        (["solve", PAPER, "--out"], "plan.xlsx"),
        (["solve", PAPER, "--export-model"], "model.lp"),
        (["generate", "2x2x2", "--out"], "drawn.xlsx"),
        (["bench", "--out"], "table.xlsx"),
        (["template"], "blank.xlsx"),
    ],
)
def test_every_output_is_checked_before_the_work(sfctp, tmp_path, arguments, name):
    (tmp_path / name).mkdir()
    for path, cause in (
        (tmp_path / "missing" / name, "Its folder does not exist."),
        (tmp_path / name, "It is a folder."),
    ):
        code, printed, err = sfctp(*arguments, path)
        assert (code, printed, err.strip().endswith(cause)) == (2, "", True)


def test_help_has_the_common_options_first_and_a_flag_for_every_question(capsys):
    with pytest.raises(SystemExit):
        main(["solve", "--help"])
    text = capsys.readouterr().out
    places = {name: re.search(rf"\n  --{name}\s", text).start() for name in DOUBTS}
    common, rare = ([places[name] for name, doubt in DOUBTS.items() if doubt.is_common == wanted] for wanted in (1, 0))
    assert text.index("\n  --time-limit") < min(common) <= max(common) < text.index("rarer answers") < min(rare)


def test_several_files_are_one_problem(sfctp, tmp_path):
    paths = [write_book(tmp_path / f"{name}.xlsx", {name: rows}) for name, rows in LISTS.items()]
    assert json.loads(sfctp("solve", *paths, "--json")[1])["total_cost"] == COST
