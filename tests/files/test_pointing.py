"""Any layout opens by pointing, and a saved mapping fits next week's file or says that it does not."""

import json
import random
from pathlib import Path

import pytest

from sfctp_gui import InputError, read_problem
from sfctp_gui.files.formats.book import read_book
from sfctp_gui.files.formats.sheet import Sheet
from sfctp_gui.files.mapping.cells import Cells
from sfctp_gui.files.mapping.ranges import SLOTS, point, pointed_ranges
from sfctp_gui.files.mapping.role_names import TABLE_ROLES
from sfctp_gui.files.mapping.vocabulary import COLUMN_ROLES
from sfctp_gui.files.mapping_file import load_mapping, save_mapping
from sfctp_gui.files.reading import book_of, interpret
from tests.files.test_card_layouts import LAYOUTS as CARDS
from tests.support.lane_lists import COST, CUSTOMERS, LANES, LISTS, ODD, PLANTS, TABLEAU
from tests.support.nonsense import drawn_case
from tests.support.workbooks import OWN

SAVED = Path(__file__).parent / "saved" / "mapping-1.json"
ODD_RANGES = {"sources": "B4:B5", "supplies": "A4:A5", "destinations": "C3:E3", "demands": "C2:E2", "rates": "C4:E5"}


def ranges(**cells):
    return {f"range:{slot.replace('_', '-')}": text for slot, text in cells.items()}


def pointed(path, **cells):
    """The answers as the window makes them."""
    book, answers = book_of(read_book(path), {}), {}
    for slot, each in pointed_ranges(book, ranges(**cells)).items():
        answers = point(book, answers, slot, each)
    return answers


def test_a_matrix(workbook):
    book = workbook({"A": ODD})
    assert book.total(ranges(**ODD_RANGES)) == COST
    assert book.total(ranges(**ODD_RANGES) | {"per:1003": "10 units"}) == COST / 10


def test_bare_numbers_on_several_sheets_either_way_round(workbook):
    book = workbook(
        {"a": [[80, 40]], "b": [[50], [20], [30]], "c": [[2, 6], [3, 5], [8, 4]], "d": [[1, 1], [1, 1], [1, 9]]}
    )
    answers = ranges(supplies="a!A1:B1", demands="b!A1:A3", rates="c!A1:B3")
    assert (book.read(answers).sources, book.total(answers)) == (["Source 1", "Source 2"], COST)
    assert book.total(answers | ranges(charges="d!A1:B3")) == COST + 11


def test_numbers_beside_a_matrix_name_only_the_kind_of_site_that_has_them(workbook):
    book = workbook({"A": [[None, 1, 2, 3], [1, 2, 3, 8, 80], [2, 6, 5, 4, 40]], "B": [[50, 20, 30]]})
    assert book.total(ranges(sources="A!A2:A3", supplies="A!E2:E3", demands="B!A1:C1", rates="A!B2:D3")) == COST


def test_a_square_matrix_that_nothing_lines_up_with_is_asked_about(workbook):
    book = workbook({"a": [[9, 1], [4, 6]], "c": [[None] * 3, [], [None, None, 1, 2], [None, None, 3, 9]]})
    answers = ranges(supplies="a!A1:B1", demands="a!A2:B2", rates="c!C3:D4")
    assert "rows sources or destinations" in book.asks(answers)
    assert book.read(answers | {"matrix-rows": "destinations"}).tables.unit_costs == (("1", "3"), ("2", "9"))


def test_a_list_of_lanes_keeps_its_doubts(workbook):
    book = workbook(LISTS | {"Rates": [["Mistä", "Mihin", "Hinta", "Toll"], *([*row, 1] for row in LANES)]})
    answers = ranges(lane_sources="Rates!A2:A7", lane_destinations="Rates!B2:B7", rates="Rates!C2:C7")
    assert "Toll" in book.asks(answers)
    assert book.total(answers | {"column:toll": "add-rate"}) == COST + 100


def test_both_ends_of_a_lane_in_one_cell(workbook):
    routes = [[f"{source}->{destination}", rate] for source, destination, rate in LANES]
    book = workbook({"a": [["Ash out", 80], ["Bay", 40]], "b": CUSTOMERS[1:], "c": routes})
    answers = ranges(sources="a!A1:A2", supplies="a!B1:B2", destinations="b!A1:A3", demands="b!B1:B3")
    answers |= ranges(lane_sources="c!A1:A6", lane_destinations="c!A1:A6", rates="c!B1:B6")
    assert '"Ash" is not a source' in book.asks(answers)
    assert book.total(answers | {"name:ash": "Ash out"}) == COST


def test_one_range_corrects_what_was_found(workbook):
    book = workbook({"A": [*TABLEAU, [], [], [], [], [], [None, 25, 10, 15]]})
    assert book.total(ranges(demands="B10:D10")) == COST / 2


@pytest.mark.parametrize(
    ("wrong", "words"),
    [
        ({"supplies": "A4:A6"}, "has 3 cells"),
        ({"supplies": "A4:B5"}, "one row or one column"),
        ({"rates": "B4:E5"}, "do not fit 2 sources and 3 destinations"),
        ({"rates": "everything"}, "not a range"),
        ({"prices": "C4:E5"}, "cannot be pointed at"),
        ({"lane_sources": "B4:B5"}, "both its ends"),
    ],
)
def test_ranges_that_do_not_fit_are_named(workbook, wrong, words):
    assert words in workbook({"A": ODD}).asks(ranges(**ODD_RANGES | wrong))


def test_a_whole_column_stands_for_its_filled_cells():
    book = book_of([Sheet("A", [["Plant", "Stock"], ["Ash", 80], ["Bay", 40]])], {})
    assert point(book, {}, "supplies", Cells("A", range(4), [1]))["range:supplies"] == "A!B2:B3"


def test_a_mapping_follows_next_weeks_file(workbook, tmp_path):
    save_mapping(pointed(workbook({"Week 3": ODD}).path, **ODD_RANGES), tmp_path / "mapping.json")
    assert load_mapping(tmp_path / "mapping.json") == load_mapping(SAVED)
    grown = [
        [],
        ["Viikko 4"],
        [*ODD[1], 5],
        [*ODD[2], "Yew"],
        [*ODD[3], 1],
        [*ODD[4], 1],
        [9, "Cay", 1, 9, 9, 9],
        ODD[5],
    ]
    tables = read_problem(workbook({"Week 4": grown}).path, mapping=SAVED).tables
    assert (tables.sources[-1][:2], tables.destinations[-1][:2]) == (("Cay", "9"), ("Yew", "5"))
    assert tables.unit_costs[2] == ("1", "9", "9", "9")
    shrunk = [row[:4] for at, row in enumerate(ODD) if at != 4]
    assert read_problem(workbook({"Week 5": shrunk}).path, mapping=SAVED).tables.unit_costs == (("2", "3"),)
    with pytest.raises(InputError, match="does not fit"):
        read_problem(workbook({"Week 6": TABLEAU}).path, mapping=SAVED)


def test_a_mapping_gives_each_tables_column_its_own_role_and_basis(workbook):
    sheets = {
        "Plants": [["Plant", "Supply (kg)", "Cost"], ["Ash", 900, 1]],
        "Shops": [["Shop", "Demand (kg)"], ["Elm", 400]],
        "Lanes": [["From", "To", "Cost"], ["Ash", "Elm", 30]],
    }
    tables = read_problem(workbook(sheets).path, mapping=SAVED.with_name("mapping-2.json")).tables
    assert (tables.sources[0].unit_cost, tables.unit_costs) == ("1", (("0.3",),))


def odd_lists(plants, prices):
    return {
        "A": [["Tehdas", "Määrä"], *plants],
        "B": [["Asiakas", "Tarve"], *CUSTOMERS[1:]],
        "C": [["Hinta", "Elm", "Fir", "Oak"], *prices],
    }


LIST_RANGES = {
    "sources": "A!A2:A3",
    "supplies": "A!B2:B3",
    "destinations": "B!A2:A4",
    "demands": "B!B2:B4",
    "rates": "C!B2:D3",
}
PRICES, CAY = [row[:4] for row in TABLEAU[1:3]], ["Total Energies", 1, 1, 1]


@pytest.mark.parametrize(
    "sheets",
    [
        odd_lists([[CAY[0], 9], *PLANTS[1:]], [*PRICES, CAY]),
        odd_lists([PLANTS[1], [], [CAY[0], 9], [], PLANTS[2], ["Total", 129]], [PRICES[1], [], CAY, PRICES[0]]),
        {
            name: [[], *([None, None, *row] for row in rows)]
            for name, rows in odd_lists([*PLANTS[1:], [CAY[0], 9]], [CAY, *PRICES]).items()
        },
    ],
)
def test_lists_and_a_matrix_are_followed_each_by_itself(workbook, sheets):
    answers = pointed(workbook(odd_lists(PLANTS[1:], PRICES)).path, **LIST_RANGES)
    problem = workbook(sheets).read(answers)
    rates = dict(zip(problem.sources, problem.tables.unit_costs, strict=True))
    assert rates == {"Ash": ("2", "3", "8"), "Bay": ("6", "5", "4"), CAY[0]: ("1", "1", "1")}


@pytest.mark.parametrize(
    ("last", "slots", "name"),
    [
        ([120, "Yhteensä"], ODD_RANGES, "yhteensä"),
        ([120, "Total all plants", 8, 8, 12], ODD_RANGES, "total all plants"),
        ([120.4, "Σ", 8, 8, 12], ODD_RANGES, "σ"),
        ([120, "Yhteensä", 8, 8, 12], ("supplies", "demands", "rates"), "source 3"),
    ],
)
def test_a_new_totals_row_does_not_become_a_site(workbook, last, slots, name):
    answers = pointed(workbook({"A": ODD[:5]}).path, **{slot: ODD_RANGES[slot] for slot in slots})
    book = workbook({"A": [*ODD[:5], last]})
    assert "is the sum of the other sources. Is it a total?" in book.asks(answers)
    assert book.total(answers | {f"total-row:{name}": "skip"}) == COST
    assert len(book.read(answers | {f"total-row:{name}": "use"}).sources) == 3


def test_a_sum_with_no_prices_is_asked_about_and_one_with_prices_is_not(workbook):
    assert "Customers!B5" in workbook(LISTS | {"Customers": [*CUSTOMERS, ["Yhteensä", 100]]}).asks()
    assert workbook(LISTS | {"Customers": [CUSTOMERS[0], *CUSTOMERS[2:], CUSTOMERS[1]]}).total() == COST


def test_a_mapping_never_drops_a_site_that_it_cannot_follow(workbook):
    answers = pointed(workbook({"A": ODD}).path, **ODD_RANGES)
    assert "does not fit" in workbook({"A": [*ODD, [9, "Cay", 1, 1, 1]]}).asks(answers)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("[", "not a saved mapping"),
        (json.dumps({"format": "sfctp-mapping", "version": 99}), "newer"),
        ('{"format": "sfctp-mapping", "version": 1, "answers": {"a": 1}}', "damaged"),
    ],
)
def test_a_bad_mapping_file(tmp_path, content, words):
    (tmp_path / "mapping.json").write_text(content)
    with pytest.raises(InputError, match=words):
        load_mapping(tmp_path / "mapping.json")


def scrambled(draw):
    junk = [
        None,
        None,
        0,
        1,
        7.5,
        -2,
        "Total",
        "Supply",
        "Demand",
        "Rate",
        "To",
        "0-100",
        "x",
        "<=",
        "5%",
        "Ash",
        "per kg",
        "Fuel",
        "1;2",
        '"',
    ]
    sheets = []
    plain = [LISTS, OWN, {"A": TABLEAU}, {"A": ODD}, {"A": [*TABLEAU, [], *TABLEAU]}]
    others = [draw.choice(list(CARDS.values())), *drawn_case(draw.random())[1:]]
    for name, rows in draw.choice(plain + others).items():
        sheet = Sheet(name, [list(row) for row in rows if draw.random() > 0.05])
        for _ in range(draw.randrange(3)):
            sheet.put(draw.randrange(len(rows) + 1), draw.randrange(6), draw.choice(junk))
        if draw.random() < 0.2:
            order = draw.sample(range(6), 6)
            sheet.rows = [
                [sheet.cell(row, at) for at in order if at < len(rows[-1]) + 1] for row in range(len(sheet.rows))
            ]
        for cells in sheet.rows:
            while cells and cells[-1] is None:
                cells.pop()
        sheet.hidden_rows = {draw.randrange(30)}
        sheets.append(sheet)
    return sheets


def random_reading(draw):
    """Scrambled sheets, read again and again with random answers and ranges."""
    sheets, answers = scrambled(draw), {}
    for _ in range(3):
        reading = interpret(sheets, answers)
        assert reading.is_valid or reading.problems
        for question in reading.open_questions:
            answers[question.key] = draw.choice([*question.options] or ["2"])
        for table in draw.sample(reading.mapping.tables, draw.randint(0, min(2, len(reading.mapping.tables)))):
            field = draw.choice(table.fields)
            key, options = draw.choice(
                [
                    (f"table:{table.number}", TABLE_ROLES),
                    (f"column:{field.key}", COLUMN_ROLES),
                    (f"column:{field.key}", ["supply", "demand", "name", "source", "destination", "rate", "product"]),
                    (
                        f"measure:{field.key}",
                        ["tonnes", "per 100 kg", "per truck", "EUR per tonne-km", "?", "per year"],
                    ),
                ]
            )
            answers[key] = draw.choice(options)
        if draw.random() < 0.3:
            top, left = draw.randrange(4), draw.randrange(4)
            cells = Cells(
                draw.choice(sheets).name, range(top, top + draw.randint(1, 3)), range(left, left + draw.randint(1, 3))
            )
            answers = point(book_of(sheets, {}), answers, draw.choice(list(SLOTS)), cells)


def test_no_sheet_answer_or_range_makes_the_reader_fail():
    for seed in range(300):
        random_reading(random.Random(seed))
