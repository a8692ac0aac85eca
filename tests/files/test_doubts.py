"""What could change the answer is asked about, each answer does what it says, and nothing else is asked."""

import argparse
import datetime
import random
import re

import pytest
from openpyxl.comments import Comment
from openpyxl.styles import Font

from sfctp_gui import InputError
from sfctp_gui.cli import solve
from sfctp_gui.cli.problem_options import problem_of
from sfctp_gui.files.formats.book import read_book
from sfctp_gui.files.reading import interpret
from tests.support.lane_lists import (
    COST,
    COST_WITHOUT_ASH_TO_FIR,
    CUSTOMERS,
    FLAT,
    LANES,
    LISTS,
    PLANTS,
    TABLEAU,
    headed,
    with_column,
    with_rows,
)
from tests.support.workbooks import changed

PAST, FUTURE = datetime.date(2019, 12, 31), datetime.date(2199, 12, 31)


def second_is(value, others):
    return [others, value, *[others] * 4]


def hide_row(sheet, row):
    return lambda book: setattr(book[sheet].row_dimensions[row], "hidden", True)


def strike(sheet, cell):
    return lambda book: setattr(book[sheet][cell], "font", Font(strike=True))


def by_product(rows, factor):
    return [
        [*rows[0], "Scenario"],
        *([*row[:-1], row[-1] * times, name] for name, times in (("A", 1), ("B", factor)) for row in rows[1:]),
    ]


DOUBTS = {
    "added to the rate": (with_column("Handling", 0.5), None, "Handling", {"column:handling": "add-rate"}, COST + 50),
    "added to a shipment": (with_column("Toll", 10), None, "Toll", {"column:toll": "add-charge"}, COST + 30),
    "an abbreviation": (with_column("WRS", 1), None, "WRS", {"column:wrs": "skip"}, COST),
    "a discount": (with_column("Disc.", "10%"), None, "Disc.", {"column:disc.": "discount"}, COST * 0.9),
    "fractions or percent": (with_column("Fuel %", 0.25), None, "Fuel %", {"column:fuel %": "fraction"}, COST * 1.25),
    "a site's costs": (
        with_column("Making cost", [1, 2], "Plants"),
        None,
        "own costs",
        {"column:making cost": "add-rate"},
        COST + 70 + 60,
    ),
    "switched off": (
        with_column("Active", second_is("N", "Y")),
        None,
        "Active",
        {"rows:active": "skip"},
        COST_WITHOUT_ASH_TO_FIR,
    ),
    "blocked": (
        with_column("Blocked", second_is("x", None)),
        None,
        "Blocked",
        {"rows:blocked": "skip"},
        COST_WITHOUT_ASH_TO_FIR,
    ),
    "a remark": (with_column("Remarks", second_is("Suspended", None)), None, "Remarks", {"rows:remarks": "use"}, COST),
    "a priced remark": (
        with_column("Notes", second_is("plus 15 EUR toll", "by road")),
        None,
        "toll",
        {"column:notes": "skip"},
        COST,
    ),
    "run out": (
        with_column("Valid to", second_is(PAST, FUTURE)),
        None,
        "run out",
        {"rows:valid to": "skip"},
        COST_WITHOUT_ASH_TO_FIR,
    ),
    "not yet": (
        with_column("Valid from", second_is("31.01.2199", "1.1.2019")),
        None,
        "not hold yet",
        {"rows:valid from": "use"},
        COST,
    ),
    "hidden row": (LISTS, hide_row("Rates", 3), "row 3 is hidden", {"hidden:rates": "skip"}, COST_WITHOUT_ASH_TO_FIR),
    "hidden customer": (
        {"Plan": TABLEAU},
        lambda book: setattr(book["Plan"].column_dimensions["C"], "hidden", True),
        "column C",
        {"hidden:plan": "skip"},
        COST - 60,
    ),
    "struck cell": (
        {"Plan": TABLEAU},
        strike("Plan", "C2"),
        "C2 is struck",
        {"struck:plan": "skip"},
        COST_WITHOUT_ASH_TO_FIR,
    ),
    "struck customer": (LISTS, strike("Customers", "A3"), "struck", {"struck:customers": "skip"}, COST - 60),
    "very hidden sheet": (
        LISTS | {"Old": [LISTS["Rates"][0], ["Ash", "Oak", 1]]},
        lambda book: setattr(book["Old"], "sheet_state", "veryHidden"),
        '"Old" is hidden',
        {"hidden:old": "skip"},
        COST,
    ),
    "a comment": (
        LISTS,
        lambda book: setattr(book["Rates"]["C2"], "comment", Comment("Goes up 8% in May", "")),
        "8%",
        {"note:all": "ignore"},
        COST,
    ),
    "profit": ({"Plan": [["Margin per unit"], *TABLEAU]}, None, "profit", {"profit": "cost"}, COST),
    "priced twice": (with_rows(["Ash", "Elm", 2.5]), None, "Ash → Elm", {"repeated": "last"}, COST + 25),
    "priced twice, cheapest": (with_rows(["Ash", "Elm", 1]), None, "Rates!C8", {"repeated": "cheapest"}, COST - 50),
    "listed twice": (with_rows(["Elm", 5], sheet="Customers"), None, "twice", {"repeated-sites": "sum"}, COST + 10),
    "negative demands": (
        LISTS | {"Customers": [CUSTOMERS[0], *([name, -amount] for name, amount in CUSTOMERS[1:]), ["Total", -100]]},
        None,
        "every demand is negative",
        {"negative-demands": "yes"},
        COST,
    ),
    "products": (
        LISTS | {"Customers": by_product(CUSTOMERS, 0.5)},
        None,
        "2 values",
        {"where:scenario": "B"},
        COST / 2,
    ),
    "periods across": (
        with_column("Demand week 2", [25, 10, 15], "Customers"),
        None,
        "periods",
        {"amount:demand": "Demand week 2"},
        COST / 2,
    ),
    "periods on sheets": (
        LISTS | {"Later": [CUSTOMERS[0], ["Elm", 5], ["Fir", 0], ["Oak", 0]]},
        None,
        "periods",
        {"list:destinations": "4"},
        10,
    ),
    "a matrix for each product": (
        {
            "Plants": LISTS["Plants"],
            "Customers": CUSTOMERS,
            "Unit costs wheat": [row[:4] for row in TABLEAU[:3]],
            "Unit costs oats": [TABLEAU[0][:4], ["Ash", 4, 6, 16], ["Bay", 12, 10, 8]],
        },
        None,
        "2 tables price the same lanes",
        {"list:unit-costs": "4"},
        COST * 2,
    ),
    "tableaux": (
        {"May": TABLEAU, "June": [*TABLEAU[:3], ["Demand", 25, 10, 15]]},
        None,
        "2 tableaux",
        {"tableau": "2"},
        COST / 2,
    ),
    "a column beside a matrix": (
        LISTS | {"Rates": [[*TABLEAU[0][:4], "Handling"], *TABLEAU[1:3]]},
        None,
        "Handling",
        {"name:handling": "-"},
        COST,
    ),
    "a slip in a flat list": (
        {"A": [FLAT[0], ["Ash.", *FLAT[1][1:]], *FLAT[2:]]},
        None,
        "the same as",
        {"name:ash.": "Ash"},
        COST,
    ),
    "a remark that is a basis": (
        with_column("Notes", second_is("lump sum", None)),
        None,
        "lump sum",
        {"column:notes": "basis"},
        COST - 57,
    ),
    "a remark that closes": (
        with_column("Notes", second_is("Carrier withdrew", None)),
        None,
        "Notes",
        {"rows:notes": "skip"},
        COST_WITHOUT_ASH_TO_FIR,
    ),
    "currencies beside a tableau": (
        with_column("Currency", ["EUR", "PLN", None], "A", {"A": TABLEAU}),
        None,
        "PLN",
        {"factor:eur per pln": "0.9"},
        COST - 12,
    ),
    "a status beside a matrix": (
        with_column(
            "Active",
            ["Yes", "No"],
            sheets=LISTS
            | {"Plants": [["Plant", "Supply"], ["Ash", 100], ["Bay", 40]], "Rates": [row[:4] for row in TABLEAU[:3]]},
        ),
        None,
        "Active",
        {"rows:active": "skip"},
        COST + 120,
    ),
    "a slab that cannot be read": (
        with_column("Thereafter", 1, sheets=headed("Rate 0-100")),
        None,
        "Thereafter",
        {"column:thereafter": "skip"},
        COST,
    ),
    "every other customer": (with_rows(["Bay", "All other", 1]), None, "All other", {"name:all other": "-"}, COST),
    "times": ({"Plan": [["Transit time in days"], *TABLEAU]}, None, "no cost", {"profit": "cost"}, COST),
    "a total that is scaled": (
        {"Plan": [*TABLEAU, [], ["=SUMPRODUCT(B2:D3,B8:D9)*1.1"]]},
        None,
        "1.1",
        {"note:all": "ignore"},
        COST,
    ),
    "written once for a group": (
        LISTS
        | {
            "Rates": [
                [*LISTS["Rates"][0], "Fuel %"],
                *([*row, 10] if row[1] == "Elm" else [None, *row[1:]] for row in LANES),
            ]
        },
        None,
        "rows under it",
        {"blanks:fuel %": "above"},
        COST * 1.1,
    ),
    "rates for every product": (
        with_column("Scenario", "All", sheets=LISTS | {"Customers": by_product(CUSTOMERS, 0.5)}),
        None,
        "2 values",
        {"where:scenario": "B"},
        COST / 2,
    ),
    "a depot": (with_rows(["Ash", "Kew", 1], ["Kew", "Oak", 1]), None, "depot", {"depots": "skip"}, COST),
    "a second table": (
        LISTS | {"More": [["Lieu", "Zuschuss"], ["Elm", 4], ["Oak", 2]]},
        None,
        '"Zuschuss" holds amounts',
        {"column:zuschuss": "skip"},
        COST,
    ),
    "a load or a charge": (
        with_column("Max", 45, sheets=with_column("Min", 0)),
        None,
        '"Min"',
        {"column:min": "from"},
        COST + 5 * 4,
    ),
}


@pytest.mark.parametrize("doubt", DOUBTS)
def test_a_doubt_is_asked_and_its_answer_is_applied(workbook, doubt):
    sheets, change, words, answers, cost = DOUBTS[doubt]
    book = workbook(sheets, change)
    assert words in book.asks()
    assert book.total(answers) == pytest.approx(cost)
    reading = interpret(read_book(book.path), {})
    assert "--" not in " ".join(
        [*(each.text for each in reading.questions), *(each.words for each in reading.bad_cells), *reading.notes]
    )


@pytest.mark.parametrize(
    ("note", "answer", "cost"),
    [
        (["A fuel surcharge of 10% applies."], "percent", COST * 1.1),
        (["Rebate", "5%"], "discount", COST * 0.95),
        (["Handling: add 0.25 per unit"], "add-rate", COST + 25),
        (["All rates are per 10 units."], "prices", COST / 10),
        (["Bay rates carry a 25% surcharge"], "percent", COST + 30),
        (["Plus 25 booking fee on every delivery"], "add-charge", COST + 75),
        (["Minimum charge 110 per consignment"], "minimum-charge", 110 + 110 + 120),
        (["Unit:", "10 units"], "prices", COST / 10),
        (["Bay cannot serve Oak in winter"], "ignore", COST),
        (["Rates valid until 30 June 2018"], "ignore", COST),
    ],
)
def test_a_footnote(workbook, note, answer, cost):
    book = workbook(with_rows([], [], note) if len(note) == 1 else LISTS | {"Terms": [note]})
    code = re.search(r"--note (\w+)=", book.asks())[1]
    assert book.total({f"note:{code}": answer}) == pytest.approx(cost)


@pytest.mark.parametrize(
    "sheets",
    [
        with_column("Transit days", [1, 2, 2.5, 1, 3, 2]),
        with_column("Distance (km)", 120.5),
        with_column("On-time score %", 97),
        with_column("Remarks", ["Loading dock 3", "Call first", None, "Unloading by forklift", None, "Free text"]),
        with_column("Remarks", second_is("CMR needed per shipment", "2 deliveries per week")),
        with_column("Equipment", second_is("Flat", "Box")),
        with_column("Cost centre", 4711),
        with_rows([], ["All prices exclude VAT."]),
        headed(title="100% Juice Co. transport costs"),
        with_column("Active", "Yes"),
        with_column("Valid to", FUTURE),
        with_column("Currency", "EUR"),
        with_column("Handling", 0),
        with_column("Scenario", [1, 2, 3, 4, 5, 6]),
        with_column("Latitude", [51.2, 48.1, 50.7], "Customers"),
        with_column("Postcode", [411001, 682001, 403001], "Customers"),
        with_column("State", ["Goa", "Kerala", "Assam"], "Customers"),
        with_rows([], ["Rates include fuel and tolls."]),
        with_rows([], ["Prepared on 3 March by the planning office, tel. 0123 456"]),
        headed(title="Freight rates 2031, second quarter"),
        LISTS | {"Contacts": [["Name", "Phone"], ["Ash", 5550100], ["Bay", 5550101]]},
        {"Plan": [*TABLEAU, [], ["Total cost", 280]]},
        {"Plan": [[*TABLEAU[0], "Remarks"], [*TABLEAU[1], "new line"], *TABLEAU[2:]]},
    ],
)
def test_what_cannot_matter_is_not_asked(workbook, sheets):
    assert workbook(sheets).total() == COST


def test_the_site_with_the_same_number_is_suggested(workbook):
    sheets = {
        "Plants": [["Plant", "Supply"], ["W1 out", 80], ["W2 out", 40]],
        "Rates": [LISTS["Rates"][0], *([{"Ash": "W1", "Bay": "W2"}[row[0]], *row[1:]] for row in LANES)],
    }
    assert '--name "W2=W2 out"' in workbook(LISTS | sheets).asks()


def test_one_negative_demand_is_a_bad_cell(workbook):
    book = workbook(LISTS | {"Customers": [*CUSTOMERS[:3], ["Oak", -30]]})
    with pytest.raises(InputError, match="Customers!B4: Demand is negative"):
        book.total({"negative-demands": "yes"})


@pytest.mark.parametrize(
    ("answers", "cost"),
    [
        ({"table:3": "unit-costs"}, COST),
        ({"table:3": "fixed-costs"}, 2 + 3 + 4),
        ({"table:3": "distances", "factor:cost per distance": "90"}, COST * 90),
        ({"table:3": "rate-card", "column:value": "rate"}, COST),
    ],
)
def test_tables_that_all_head_their_numbers_alike(workbook, answers, cost):
    sheets = {
        "a": [["i", "value"], *LISTS["Plants"][1:]],
        "b": [["j", "value"], *CUSTOMERS[1:]],
        "d": [["i", "j", "value"], *LANES],
    }
    assert workbook(sheets).total({"table:1": "sources", "table:2": "destinations"} | answers) == cost


def test_two_cards_on_one_sheet_are_not_told_apart_by_one_of_them(workbook):
    first = [["Origin", "Destination", "Rate", "Transit days"], *([*row, at] for at, row in enumerate(LANES, 1))]
    second = [["Origin", "Destination", "Rate"], ["Ash", "Fir", 3], ["Ash", "Elm", 1]]
    book = workbook(LISTS | {"Rates": [*first, [], [], *second]})
    assert "Ash → Elm is priced again" in book.asks()
    assert book.total({"repeated": "first"}) == COST


def test_a_note_that_names_a_carrier_is_for_that_carrier(workbook):
    sheets = with_rows(
        [], ["Swift adds a 50% fuel surcharge"], sheets=with_column("Carrier", ["Slow"] * 3 + ["Swift"] * 3)
    )
    assert workbook(sheets).total({"note:all": "percent"}) == COST + 60


def test_a_comment_changes_only_its_own_price_and_a_zero_may_close_a_lane(workbook):
    def comment(book):
        book["Plan"]["B2"].comment = Comment("Plus 1 per unit", "")

    book = workbook({"Plan": TABLEAU}, comment)
    assert book.total({"note:all": "add-rate"}) == COST + 50
    book = workbook({"Plan": [TABLEAU[0], ["Ash", 2, 0, 8, 80], *TABLEAU[2:], [], ["0 = no route"]]})
    assert book.total({"note:all": "close"}) == COST_WITHOUT_ASH_TO_FIR


def test_a_hidden_row_does_not_lend_its_name_to_another(workbook):
    grouped = [[None if at % 3 else source, *rest] for at, (source, *rest) in enumerate(LANES)]
    problem = workbook(LISTS | {"Rates": [LISTS["Rates"][0], *grouped]}, hide_row("Rates", 5)).read(
        {"hidden:rates": "skip"}
    )
    assert problem.tables.unit_costs == (("2", "3", "8"), ("", "5", "4"))


def test_no_plan_is_never_the_result_of_a_skipped_table(workbook):
    short = LISTS | {"Plants": LISTS["Plants"][:2]}
    assert "what does this table hold" in workbook(short | {"More": [["Lieu", "Zahl"], ["Bay", 40]]}).asks()
    assert "no plan is possible" in workbook(short | {"More": [["Lieu", "Zahl"], ["Cay", 40]]}).asks()
    assert "Bay 40" in workbook(short | {"More": [["Bay", 40]]}).asks()


def test_prices_by_zone_close_the_lanes_that_they_leave_out(workbook):
    zoned = with_column("Zone", ["North", "North", "South"], "Customers")
    card = [["Origin", "Zone", "Rate"], ["Ash", "North", 2], ["Bay", "South", 4]]
    problem = workbook(zoned | {"Rates": card}).read()
    assert "3 lanes closed: no card or price covers them." in problem.warnings()


def _price_changing(draw):
    """Sheets, and perhaps a change to how they look, with one thing that would change the total."""
    sheets = draw.choice([LISTS, {"Rates": TABLEAU}])
    number = draw.choice([2, 7, 12.5, 0.35, 40])
    surcharge = draw.choice(
        ["Fuel", "BAF", "Toll", "Handling", "Insurance", "THC", "GST", "Peak surcharge", "Maut", "Discount"]
    )
    kind = draw.choice(
        ["column", "site column", "note", "hidden", "struck"] if sheets is LISTS else ["note", "hidden", "struck"]
    )
    if kind == "column":
        header, value = draw.choice(
            [
                (draw.choice(["{}", "{} fee", "{} (EUR)", "{} per unit", "{} amount"]).format(surcharge), number),
                (f"{surcharge} %", number),
                (surcharge, f"{number}%"),
                ("Other", f"€ {number}"),
                ("Per", "shipment"),
                ("Ccy", second_is("PLN", "EUR")),
                ("Status", second_is("Inactive", "Active")),
                ("Expiry date", second_is(PAST, None)),
            ]
        )
        return with_column(header, value), None
    if kind == "site column":
        return with_column(
            draw.choice([surcharge, "Fixed cost", "Production cost"]), number, draw.choice(["Plants", "Customers"])
        ), None
    if kind == "note":
        text = draw.choice(
            [
                f"{surcharge}: {number}%",
                f"{surcharge} of EUR {number} is not included",
                f"Add {number} per shipment for {surcharge.lower()}",
                f"Prices rise by {number} percent in May",
                f"Minimum charge {number * 100} per load",
                "Rates are per 100 units",
                "Costs in thousands",
            ]
        )
        rows = sheets["Rates"]
        return sheets | draw.choice(
            [
                {"Rates": [[text], [], *rows]},
                {"Rates": [*rows, [], [text]]},
                {"Rates": [*rows, [text]]},
                {"Terms": [[text]]},
            ]
        ), None
    row = draw.choice([2, 3])
    return sheets, hide_row("Rates", row) if kind == "hidden" else strike("Rates", f"C{row}")


@pytest.mark.parametrize("seed", range(4))
def test_a_price_changing_addition_never_gives_the_old_total_unasked(workbook, seed):
    draw = random.Random(seed)
    for _ in range(40):
        sheets, change = _price_changing(draw)
        try:
            total = workbook(sheets, change).total()
        except InputError:
            continue
        assert total != COST, sheets


@pytest.mark.parametrize("doubt", DOUBTS)
def test_each_answer_is_a_flag_of_the_command_line(workbook, doubt):
    sheets, change, _, answers, _ = DOUBTS[doubt]
    book, flags = workbook(sheets, change), []
    for key, answer in answers.items():
        name, _, subject = key.partition(":")
        assert f"--{name} " in book.asks()
        flags += [f"--{name}", f"{subject.upper()}={answer}" if subject else answer]
    parser = argparse.ArgumentParser()
    solve.add_commands(parser.add_subparsers())
    assert problem_of(parser.parse_args(["solve", str(book.path), *flags])).tables == book.read(answers).tables


@pytest.mark.parametrize("heading", ["Minimum charge", "Fixed charge", "Handling"])
@pytest.mark.parametrize("mark", ["inf", "∞", "M", "closed"])
def test_an_endless_charge_does_not_become_no_charge(workbook, heading, mark):
    book = workbook(with_column(heading, [mark, 0, 0, 0, 0, 1]))
    assert f'Rates!D2: "{mark}" is not a number' in book.asks({"column:handling": "add-charge"})


def test_marks_that_close_a_whole_row_or_say_that_nothing_is_due_need_no_question(workbook):
    sheets = with_column("Minimum charge", ["n/a", "none", "inf", 1, 1, 1])
    assert workbook(changed(sheets, ("Rates", 3, 2, "inf"))).total() == COST


def test_an_endless_minimum_on_a_card_is_named(workbook):
    card = [["Zone", "Minimum charge", "Rate"], ["Elm", "inf", 2], ["Fir", 1, 3], ["Oak", 1, 4]]
    assert 'Card!B2: "inf" is not a number' in workbook({"Plants": PLANTS, "Customers": CUSTOMERS, "Card": card}).asks()
