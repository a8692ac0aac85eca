"""A file that is past a limit is refused before it is held in memory, and any valid package is read."""

import tracemalloc
import zipfile

import pytest

from sfctp_gui import InputError, read_problem
from sfctp_gui.cli import main
from sfctp_gui.files import reading
from sfctp_gui.files.formats import archive, delimited, sheet
from sfctp_gui.files.formats.book import read_book
from sfctp_gui.inputs.size import TOO_MANY_PRICES
from tests.support import oversize
from tests.support.sparse import lower_the_limit, sparse_sheets
from tests.support.workbooks import OWN, write_book, write_folder


def refusal(path):
    """The message, and the most megabytes that Python held on the way."""
    tracemalloc.start()
    try:
        with pytest.raises(InputError) as error:
            read_problem(path)
        return str(error.value), tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("write", oversize.TOO_MANY_CELLS)
def test_too_many_cells(tmp_path, monkeypatch, write):
    monkeypatch.setattr(sheet, "MAX_CELLS", 20_000)
    monkeypatch.setattr(archive, "_SMALL_BYTES", 1000)
    message, megabytes = refusal(write(tmp_path / "in", 1_000_000))
    assert "more than the limit of 20,000 cells" in message
    assert megabytes < 25


@pytest.mark.parametrize("write", [each for each in oversize.TOO_MANY_CELLS if each is not oversize.addressed])
def test_the_same_files_within_the_limit_are_read(tmp_path, monkeypatch, write):
    monkeypatch.setattr(sheet, "MAX_CELLS", 1100)
    cells = sum(map(len, read_book(write(tmp_path / "in", 1000))[0].rows))
    assert cells == (0 if write is oversize.empty_with_no_addresses else 1000)


def test_a_file_that_fills_the_memory_is_let_go_before_that_is_said(tmp_path, monkeypatch):
    def run_out(rows):
        raise MemoryError

    monkeypatch.setattr(delimited, "plain_rows", run_out)
    path = oversize.one_column(tmp_path / "in", 50_000)
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="not enough memory to read it") as error:
            read_book(path)
        held, most = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert "in.csv" in str(error.value) and held < most / 10


def test_a_lack_of_memory_after_the_file_is_loaded_is_said_plainly(tmp_path, monkeypatch, capsys):
    def run_out(*arguments):
        raise MemoryError

    monkeypatch.setattr(reading, "propose", run_out)
    assert main(["solve", str(write_book(tmp_path / "in.xlsx", OWN))]) == 1
    assert capsys.readouterr().err.startswith("There is not enough memory")


def test_a_zip_that_understates_its_size(tmp_path, monkeypatch):
    path = oversize.understated(tmp_path / "in", 500_000)
    message, megabytes = refusal(path)
    assert ("It is damaged" in message, megabytes < 25) == (True, True)
    monkeypatch.setattr(sheet, "MAX_UNPACKED_MB", 10)
    assert "more than it states, and to more than the limit of 10 MB" in refusal(path)[0]


def test_too_many_lanes_in_an_instance(tmp_path):
    message, megabytes = refusal(oversize.instance(tmp_path / "in", 1100**2))
    assert message.endswith("more than the limit of 1,000,000 lanes. Plan one region at a time.")
    assert megabytes < 25


def test_sites_alone_make_no_lanes(tmp_path):
    with pytest.raises(InputError, match=r"^No prices were found"):
        read_problem(oversize.two_lists(tmp_path / "in", 1100))


@pytest.mark.parametrize("write", [oversize.with_a_matrix, oversize.with_a_list_of_lanes])
def test_too_many_prices_are_refused_before_they_are_read(tmp_path, monkeypatch, write):
    lower_the_limit(monkeypatch, 400)
    assert read_problem(write(tmp_path / "full", 20)).tables.shape == (20, 20)
    found = reading.interpret(read_book(write(tmp_path / "past", 21)), {})
    assert (found.problems, found.tables.sources) == ([TOO_MANY_PRICES], ())


def test_one_lane_too_many_is_refused_once_it_is_read(monkeypatch, tmp_path):
    path = write_folder(tmp_path / "in", sparse_sheets(10, 20, 3))
    lower_the_limit(monkeypatch, 60)
    assert len(read_problem(path).lane_rows) == 60
    lower_the_limit(monkeypatch, 59)
    assert refusal(path)[0] == TOO_MANY_PRICES


def test_a_card_counts_every_lane_from_its_sources(monkeypatch, tmp_path):
    lower_the_limit(monkeypatch, 100)
    sheets = sparse_sheets(10, 20, 1)
    for name in ("Plants", "Customers"):
        sheets[name] = [row[:2] for row in sheets[name]]
    sheets["Customers"] = [[*row, "North" if at else "Zone"] for at, row in enumerate(sheets["Customers"])]
    sheets["Rates"] = [["Zone", "Rate per kg"], ["North", 2]]
    assert "10 sources by 20 destinations is more than" in refusal(write_folder(tmp_path / "any", sheets))[0]
    sheets["Rates"] = [["Origin", "Zone", "Rate per kg"], ["Plant 2", "North", 2], ["Plant 5", "North", 3]]
    lanes = read_problem(write_folder(tmp_path / "two", sheets)).coverage.card_lanes()
    assert list(lanes) == [(source, destination) for source in (1, 4) for destination in range(20)]


@pytest.mark.parametrize("folder", ["", "Data/My%20book/"])
def test_parts_are_found_by_their_relationships(tmp_path, folder):
    usual = write_book(tmp_path / "usual.xlsx", OWN)
    with zipfile.ZipFile(usual) as old, zipfile.ZipFile(tmp_path / "moved.xlsx", "w") as new:
        for name in old.namelist():
            new.writestr(
                name.replace("xl/", folder.replace("%20", " ")), old.read(name).replace(b"xl/", folder.encode())
            )
    assert read_problem(tmp_path / "moved.xlsx").tables == read_problem(usual).tables


def test_another_office_document_is_no_spreadsheet(tmp_path):
    with zipfile.ZipFile(tmp_path / "letter.xlsx", "w") as letter:
        letter.writestr("_rels/.rels", '<R><R Id="1" Type="x/officeDocument" Target="word/document.xml"/></R>')
        letter.writestr("word/document.xml", "<document/>")
    assert "It is not a spreadsheet." in refusal(tmp_path / "letter.xlsx")[0]


def test_lanes_that_a_filter_may_drop_are_counted_after_it(tmp_path, monkeypatch):
    lower_the_limit(monkeypatch, 100)
    sheets = sparse_sheets(10, 20, 10)
    sheets["Customers"] = [[*row, "South" if at > 15 else "North"] for at, row in enumerate(sheets["Customers"])]
    sheets["Customers"][0][-1] = "Region"
    assert TOO_MANY_PRICES in refusal(path := write_folder(tmp_path / "in", sheets))[0]
    assert len(read_problem(path, answers={"where:region": "South"}).destinations) == 5
