"""One small tariff, laid out as carriers do. Yew takes 20 kg, Zed 50 kg, and only Ash has any to ship."""

from decimal import Decimal

import openpyxl
import pytest

from sfctp_gui import InputError, read_problem
from sfctp_gui.analysis.scenario import Project
from sfctp_gui.files.export.inputs import export_inputs
from sfctp_gui.files.opening import open_file
from sfctp_gui.files.project import save_project
from tests.support.cards import TWO_CARRIERS_COST, random_cards, two_carriers
from tests.support.solving import solve_here
from tests.support.workbooks import write_book, write_folder

PLANTS = [["Plant", "Supply (kg)"], ["Ash", 100], ["Bay", 0]]
TOTAL = {"slab-prices": "charges", "charges": "total"}
COST = 10 + 25
KM = [["Distance (km)", "Yew", "Zed"], ["Ash", 100, 180], ["Bay", 10, 20]]
BY_ZONE = [["Zone", "up to 30 kg", "up to 60 kg"], ["A", 10, 15], ["B", 20, 25]]
BY_KM = [["Km from", "Km to", "up to 30 kg", "up to 60 kg"], [0, 100, 10, 15], [101, 250, 20, 25]]


def book(card, headings=("Zone",), yew=("A",), zed=("B",), **more):
    customers = [["Customer", "Demand (kg)", *headings], ["Yew", 20, *yew], ["Zed", 50, *zed]]
    return {"Plants": PLANTS, "Customers": customers, **({"Tariff": card} if card else {}), **more}


def by_postcode(card, yew="01067", zed="26705", **more):
    return book(card, ["Postcode"], [yew], [zed], **more)


def by_km(card, distances=KM, **more):
    return book(card, (), (), (), Distances=distances, **more)


def with_rows(first, *labels):
    return [[*first, "up to 30 kg", "up to 60 kg"], [*labels[0], 10, 15], [*labels[1], 20, 25]]


KEYS = [["key", "bis-30", "bis-60"], ["XX-AT-10", 10, 15], ["XX-DE--26", 20, 25], ["XX-BE-10", 1, 1]]
LAYOUTS = {
    "zones down": book(BY_ZONE),
    "zones across": book([["Weight", "A", "B"], ["up to 30 kg", 10, 20], ["up to 60 kg", 15, 25]]),
    "zones across, named": book([["Up to (kg)", "Zone A", "Zone B"], [30, 10, 20], [60, 15, 25]]),
    "zones across, two bounds": book([["From", "To", "Zone A", "Zone B"], [0, 30, 10, 20], [31, 60, 15, 25]]),
    "zones across, numbered": book([["Weight (kg)", 1, 2], [30, 10, 20], [60, 15, 25]], yew=[1], zed=[2]),
    "zones across, empty corner": book([[None, "Zone 1", "Zone 2"], [30, 10, 20], [60, 15, 25]], yew=[1], zed=[2]),
    "zones across, in the corner": book([["kg \\ Zone", 1, 2], [30, 10, 20], [60, 15, 25]], yew=[1], zed=[2]),
    "zones across, under one word": book(
        [["Weight", "Zone"], [None, 1, 2], [30, 10, 20], [60, 15, 25]], yew=[1], zed=[2]
    ),
    "zones across, with a minimum": book(
        [["Weight", "A", "B"], ["Minimum", 10, 1], ["0-30", 2, 20], ["31-60", 15, 25]]
    ),
    "zones down, bare numbers": book([["Zone", 30, 60], [1, 10, 15], [2, 20, 25]], yew=[1], zed=[2]),
    "a row per zone and slab": book(
        [["Zone", "From", "To", "Charge"], ["A", 0, 30, 10], ["A", 31, 60, 15], ["B", 0, 40, 20], ["B", 41, None, 25]]
    ),
    "only ends of slabs": book(
        [["Zone", "Max weight", "Charge"], ["A", 30, 10], ["A", None, 15], ["B", 40, 20], ["B", None, 25]]
    ),
    "plants written once": book(
        [
            ["Plant", "Zone", "0-30", "31-60"],
            ["Bay", "A", 1, 1],
            [None, "B", 1, 1],
            ["Ash", "A", 10, 15],
            [None, "B", 20, 25],
        ]
    ),
    "plants by zones": book([["Charge per shipment"], [None, "A", "B"], ["Ash", 10, 25], ["Bay", 1, 1]]),
    "zones by plants": book([["Charge per shipment"], ["Zone", "Ash", "Bay"], ["A", 10, 1], ["B", 25, 1]]),
    "a matrix for each slab": book(
        [
            ["0-30 kg"],
            ["Plant", "A", "B"],
            ["Ash", 10, 20],
            ["Bay", 1, 1],
            [],
            ["31-60 kg"],
            ["Plant", "A", "B"],
            ["Ash", 15, 25],
            ["Bay", 1, 1],
        ]
    ),
    "a sheet for each plant": book(
        None, **{"Tariff Bay": [BY_ZONE[0], ["A", 1, 1], ["B", 1, 1]], "Tariff Ash": BY_ZONE}
    ),
    "regions": book(with_rows(["Territory"], ["North"], ["South"]), ["Sales area"], ["North"], ["South"]),
    "zones as destinations": book(with_rows(["Origin", "Destination"], ["Ash", "A"], ["Ash", "B"])),
    "countries": book(with_rows(["Country"], ["AT"], ["DE"]), ["Country"], ["AT"], ["DE"]),
    "zone to zone": book(with_rows(["From zone", "To zone"], ["N", "A"], ["N", "B"]))
    | {"Plants": [["Plant", "Supply (kg)", "Zone"], ["Ash", 100, "N"]]},
    "keys and zones": book(KEYS, yew=["AT-10"], zed=["DE-26"]),
    "keys and keys": book(KEYS, yew=["XX-AT-10"], zed=["XX-DE-26"]),
    "keys and postcodes": by_postcode(KEYS, "AT-1010", "DE-26705"),
    "keys and countries": book(KEYS, ["Country", "Postcode"], ["AT", 1010], ["DE", 26705]),
    "keys and zones by country": book(KEYS, ["Country", "Zone"], ["AT", 10], ["DE", 26]),
    "prefixes": by_postcode([*with_rows(["Postcode prefix"], ["01"], ["267"]), ["2", 1, 1]]),
    "ranges in a cell": by_postcode(with_rows(["PLZ"], ["01000-19999"], ["20000-49999"])),
    "lists of prefixes": by_postcode(with_rows(["Postcodes"], ["01, 04-09"], ["20-29, 40"])),
    "ranges that lost zeros": by_postcode(with_rows(["Zip from", "Zip to"], [1000, 9999], [10000, 49999]), 1067, 26705),
    "countries and postcodes": book(
        [*with_rows(["Country", "Postcode"], ["AT", "10"], ["DE", "10"])],
        ["Country", "ZIP"],
        ["AT", 1010],
        ["DE", 10115],
    ),
    "a chart of zones": by_postcode(
        BY_ZONE, Areas=[["Postcode from", "Postcode to", "Zone"], ["01000", "19999", "A"], ["20000", "49999", "B"]]
    ),
    "zones in a list of their own": book(
        BY_ZONE, (), (), (), Master=[["Customer", "Zone"], ["Zed", "B"], ["Yew", "A"]]
    ),
    "distances down": by_km(BY_KM),
    "distances in a cell": by_km(with_rows(["Distance"], ["0-100 km"], ["over 100 km"])),
    "distances' ends": by_km(with_rows(["Up to km"], [100], [250])),
    "distances' starts": by_km(with_rows(["Distance (km)"], [0], [101])),
    "distances across": by_km([["Weight", "0-100 km", "101-250 km"], ["0-30", 10, 20], ["31-60", 15, 25]]),
    "distances across, bare": by_km([["kg / km", 100, 250], [30, 10, 20], [60, 15, 25]]),
    "distances' limits, bare slabs": by_km(
        [["Distance (LL)", "Distance (UL)", 30, 60], [0, 100, 10, 15], [101, 250, 20, 25]]
    ),
    "a list of distances": by_km(BY_KM, [["From", "To", "Km"], ["Ash", "Yew", 100], ["Ash", "Zed", 101]]),
    "distances in miles": by_km(BY_KM, [["Miles", "Yew", "Zed"], ["Ash", 62, 63], ["Bay", 1, 1]]),
    "bands in miles": by_km(with_rows(["Miles from", "Miles to"], [0, 63], [64, 150])),
    "a charge per km": by_km([["Carrier", "Fixed charge", "Charge per shipment per km"], ["X", 3.5, 0.1]]),
    "a rate per tonne-km": by_km([["Plant", "Rate per tonne-km"], ["Ash", 35 / 11], ["Bay", 1]]),
    "every lane": book([["From", "To", "Charge"], [0, 30, 10], [31, 60, 25]], (), (), ()),
    "every lane, slabs across": book([["Carrier", "0-30", "31-60"], ["X", 10, 25]], (), (), ()),
    "vehicles": by_km(
        [["Vehicle", "Capacity (kg)", "Cost per trip", "Cost per km"], ["Van", 25, 1, 0.09], ["Lorry", 60, 7, 0.1]]
    ),
    "a column of carriers": book(
        [
            ["Carrier", "Zone", "0-30", "31-60"],
            ["X", "A", 10, 15],
            ["X", "B", 30, 35],
            ["Y", "A", 11, 15],
            ["Y", "B", 20, 25],
        ]
    ),
    "a sheet for each carrier": book(
        None, X=[BY_ZONE[0], ["A", 10, 15], ["B", 30, 35]], Y=[BY_ZONE[0], ["A", 11, 15], ["B", 20, 25]]
    ),
    "carriers one under another": book(
        [["Xpress"], BY_ZONE[0], ["A", 10, 15], ["B", 30, 35], [], ["Yonder"], BY_ZONE[0], ["B", 20, 25]]
    ),
    "an exception": book(
        [BY_ZONE[0], ["A", 10, 15], ["B", 1, 1]], Deals=[["Origin", "Destination", "Rate"], ["Ash", "Zed", 0.5]]
    ),
    "a limit on a lane": book(BY_ZONE, Limits=[["Origin", "Destination", "Maximum load"], ["Ash", "Zed", 55]]),
    "a column of fuel": book([[*BY_ZONE[0], "Fuel %"], ["A", 8, 15, 25], ["B", 2, 20, 25]]),
    "a surcharge over the card": book([["Surcharge %", 25], [], BY_ZONE[0], ["A", 8, 15], ["B", 2, 20]]),
    "bounds called lower and upper": book(
        [["weight_kg_lower", "weight_kg_upper", "zone_A", "zone_B"], [0, 30, 10, 20], [31, 60, 15, 25]]
    ),
    "weight not over": book([["Weight not over (kg)", "Zone A", "Zone B"], [30, 10, 20], [60, 15, 25]]),
    "a basis over the slabs": book(
        [[None, "Per shipment", "Per 100 kg"], ["Zone", "up to 30 kg", "over 30 kg"], ["A", 10, 1], ["B", 20, 50]]
    ),
    "transit times under the slabs": book(
        [["Weight", "A", "B"], ["0-30", 10, 20], ["31-60", 15, 25], ["Transit days", 1, 2]]
    ),
    "a chart of zones for each plant": by_postcode(
        BY_ZONE, Zones=[["Postcode", "Ash", "Bay"], ["01", "A", "B"], ["26", "B", "A"]]
    ),
    "postcodes written as decimals": by_postcode(with_rows(["Postcode"], ["10"], ["26"]), "10115.0", "26705.0"),
    "zone to zone, with zones of no plant": book(
        [*with_rows(["From zone", "To zone"], ["N", "A"], ["N", "B"]), ["S", "A", 1, 1]]
    )
    | {"Plants": [["Plant", "Supply (kg)", "Zone"], ["Ash", 100, "N"]]},
    "distances in metres": by_km(
        BY_KM, [["From", "To", "Distance in metres"], ["Ash", "Yew", 100_000], ["Ash", "Zed", 180_000]]
    ),
    "per started lot": book([["Zone", "EUR per started 15 kg"], ["A", 5], ["B", 6.25]]),
    "charges and then a rate": book([["Zone", "up to 30 kg", "over 30 kg (per kg)"], ["A", 10, 1], ["B", 20, 0.5]]),
}
ANSWERS = TOTAL | {"slab-headers": "to", "distance-bands": "to", "rates": "all-units"}


@pytest.mark.parametrize("name", LAYOUTS)
def test_layout(name, workbook, tmp_path):
    sheets = workbook(LAYOUTS[name])
    tables = sheets.read(ANSWERS).tables
    assert sheets.total(ANSWERS) == pytest.approx(COST)
    assert tables.cards
    assert len(tables.lanes) <= 1
    assert not any(map(any, tables.unit_costs))
    export_inputs(tables, tmp_path / "out.xlsx")
    assert read_problem(tmp_path / "out.xlsx").tables == tables


@pytest.mark.parametrize(
    "name", ["zones across, numbered", "ranges that lost zeros", "distances down", "keys and postcodes"]
)
def test_as_csv_files(name, tmp_path):
    problem = read_problem(write_folder(tmp_path / "week", LAYOUTS[name], ";"), answers=ANSWERS)
    assert sum(problem.tariff((0, at)).price(load).total for at, load in enumerate(problem.demands)) == COST


@pytest.mark.parametrize("seed", range(12))
def test_any_card_comes_back_from_both_saved_formats(seed, tmp_path):
    tables = random_cards(seed)
    save_project(Project.of(tables), tmp_path / "a.sfctp")
    export_inputs(tables, tmp_path / "a.xlsx")
    assert open_file(tmp_path / "a.sfctp").scenarios[0].tables == tables
    assert read_problem(tmp_path / "a.xlsx").tables == tables


@pytest.mark.parametrize(
    "change",
    [
        lambda sheet: sheet.insert_rows(1),
        lambda sheet: setattr(sheet, "title", "Swift"),
        lambda sheet: sheet.cell(6, 3, "Rate up to 50 kg"),
        lambda sheet: sheet.cell(11, 1, "Agreed in March"),
    ],
)
def test_an_exported_card_is_still_read_after_an_edit_in_excel(change, tmp_path):
    export_inputs(two_carriers(), tmp_path / "a.xlsx")
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    change(book["Card 1"])
    book.save(tmp_path / "a.xlsx")
    problem = read_problem(tmp_path / "a.xlsx")
    assert {card.name: len(card.rows) for card in problem.tables.cards} == {"Swift": 2, "Haul": 1}
    assert solve_here(problem, "highs")[0].total_cost == TWO_CARRIERS_COST


def test_a_column_of_many_unknown_origins_is_one_question(workbook):
    rows = [[f"Z{at}", f"Town {at}", 1, 1] for at in range(60)]
    sheets = workbook(book([["Zone", "Origin", *BY_ZONE[0][1:]], ["A", "Aa", 10, 15], ["B", "Bb", 20, 25], *rows]))
    assert sheets.asks(TOTAL).count("\n") == 0
    assert sheets.total(TOTAL | {"column:origin": "skip"}) == COST


def test_a_card_keeps_the_carriers_own_figures(workbook):
    card = [
        ["Rates per 100 kg"],
        ["Zone", "Min", "0-49", "50+", "Fuel %"],
        ["A", 35, 90, 72, 10],
        ["B", 35, 120, 96, 10],
    ]
    (card,) = workbook(book(card)).read({"rates": "all-units"}).tables.cards
    assert (card.lot, card.surcharge, card.rows[1][-2:], card.rows[1][6]) == ("100", "10", ("120", "96"), "35")


PLACED = {
    "Plants": [["Plant", "Supply (kg)", "Lat", "Lon"], ["Ash", 100, 50, 10], ["Bay", 0, 51, 11], ["Cay", 0, 49, 9]]
}
ROADS = TOTAL | {"road-factor": "1.2"}


def placed(yew=("50,5", "10° E"), zed=(51, 10)):
    return book(BY_KM, ["Latitude", "Longitude"], yew, zed) | PLACED


@pytest.mark.parametrize(
    ("sheets", "given", "words", "answer"),
    [
        (placed(), TOTAL, "Road factor", ROADS),
        (
            placed(zed=(10, 51)),
            ROADS,
            "Customers!C3: latitude and longitude look swapped for Zed",
            {"swapped": "destinations"},
        ),
        (by_postcode(with_rows(["Postcode"], [1], [26])), TOTAL, "Is 1 meant as 01?", {"postcode-zeros": "yes"}),
        (
            by_postcode(with_rows(["Zone"], ["01"], ["26"])),
            TOTAL,
            "postcodes, but no zones",
            {"column:zone": "postcode"},
        ),
        (book([*BY_ZONE, ["B", 1, 1]]), TOTAL, "Tariff!B4: these lanes get another price", {"repeated": "first"}),
        (
            book(BY_ZONE, ["X zone", "Y zone"], ["A", "B"], ["B", "A"]),
            TOTAL,
            "could each hold the cards' zones",
            {"column:x zone": "zone"},
        ),
        (
            book(None, **{"Rates 2025": [BY_ZONE[0], ["A", 1, 1]], "Rates 2026": BY_ZONE}),
            TOTAL,
            "rivals, or parts",
            {"table:3": "skip"},
        ),
        (
            book(
                None,
                Rates=[["Zone", "Rate"], ["A", 0.25], ["B", 0.2]],
                Charges=[["Zone", "Fixed charge"], ["A", 5], ["B", 15]],
            ),
            {},
            "rivals, or parts",
            {"cards": "parts"},
        ),
        (
            book(BY_ZONE, Tolls=[BY_ZONE[0], ["A", 1, 1], ["B", 1, 1]]),
            TOTAL,
            "Tolls!A1:C3: what does this table hold",
            {"table:4": "skip"},
        ),
        (
            book([BY_ZONE[0], ["A", 9, 15], ["B", 2, 22]], Tolls=[["Zone", "Charge"], ["A", 1], ["B", 3]]),
            TOTAL | {"table:4": "card"},
            "paid on top of the freight",
            {"cards": "parts"},
        ),
        (
            book(None, X=BY_ZONE, Y=[BY_ZONE[0], ["A", 0, 0], ["B", 30, 35]]),
            TOTAL,
            "Y!B2: a price of 0 would carry loads for nothing",
            {"unpriced": "close"},
        ),
        (
            by_km([["Carrier", "Charge per shipment per km (round trip)"], ["X", 0.0625]]),
            TOTAL,
            "Is each distance paid for twice?",
            {"round-trip": "yes"},
        ),
        (
            by_km(BY_KM, [["From", "To", "Distance (m)"], ["Ash", "Yew", 100_000], ["Ash", "Zed", 180_000]]),
            TOTAL,
            "How many m make one km?",
            {"factor:m per km": "1000"},
        ),
        (
            book([["Weight", "A", "B"], ["0-30", 10, 20], ["31-60", 15, 25], ["Pallet", 1, 2]]),
            TOTAL,
            'Tariff!A4: "Pallet" is not a slab',
            {"rows:pallet": "skip"},
        ),
        (
            by_km([["Carrier", "Charge per shipment per km", "Minimum km"], ["X", 0.125, 150]]),
            TOTAL,
            "the least that is billed",
            {"column:minimum km": "skip"},
        ),
        (
            by_km([["Vehicle", "Capacity", "Base charge", "Cost per km"], ["Van", 25, 1, 0.09], ["Lorry", 60, 7, 0.1]]),
            {},
            'what is "Base charge" paid for?',
            {"column:base charge": "truck-charge"},
        ),
        (
            book([["Zone", "EUR per kg", "bis-30", "bis-60"], ["A", 0.25, 10, 15], ["B", 0.4, 20, 25]]),
            TOTAL,
            "paid on top",
            {"column:eur per kg": "skip"},
        ),
        (
            book([BY_ZONE[0], ["A", 8, 15], ["B", 2, 20]], Settings=[["Setting", "Value"], ["Surcharge %", 0.25]]),
            TOTAL,
            "25% or as 0.25%",
            {"surcharge-as": "fraction"},
        ),
        (
            book(with_rows(["Plant", "Zone"], ["Ashe", "A"], ["Ashe", "B"])),
            TOTAL,
            'Did you mean "Ash"?',
            {"name:ashe": "Ash"},
        ),
        (
            book([[*BY_ZONE[0], "Handling"], ["A", 8, 15, 2], ["B", 2, 20, 5]]),
            TOTAL,
            "may change the prices",
            {"column:handling": "add-charge"},
        ),
        (
            book(
                [["Zone", "Charge"], ["A", 1], ["B", 1]],
                Rates=[["Rate per kg", "Yew", "Zed"], ["Ash", 0.5, 0.5], ["Bay", 1, 1]],
            ),
            {},
            "every lane has a price of its own",
            {"table:3": "skip"},
        ),
    ],
)
def test_a_doubt_is_asked_and_its_answer_gives_the_total(workbook, sheets, given, words, answer):
    assert words in workbook(sheets).asks(given)
    assert workbook(sheets).total(given | answer) == pytest.approx(COST)


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        (book([BY_ZONE[0], ["A", 10, "on request"], BY_ZONE[2]]), 'Tariff!C2: "on request" is not a number'),
        (placed(zed=(151, 10)), "Customers!C3: The latitude of Zed is 151"),
        (placed(zed=("tbd", 10)), 'Customers!C3: "tbd" is not a number'),
        (by_km(BY_KM, [KM[0], ["Ash", -5, 100], KM[2]]), "Distances!B2: The distance is negative"),
        (by_km([BY_KM[0], BY_KM[1], [50, 250, 20, 25]]), "Tariff!A3: These distances overlap"),
        (by_postcode(with_rows(["PLZ"], ["01-20"], ["15-49"])), "Tariff!A3: These postcodes are also in"),
        ({"Tariff": BY_ZONE}, "has a card, but no sources or destinations"),
    ],
)
def test_bad_input_names_its_cell(workbook, sheets, words):
    assert words in workbook(sheets).asks(ROADS)


def test_coordinates_that_nothing_needs_stop_nothing(workbook):
    assert workbook(book(BY_ZONE, ["Zone", "Lat", "Long"], ["A", "tbd", 1], ["B", 151, None])).total(TOTAL) == COST


def test_a_surcharge_shown_as_a_percentage_is_one(workbook):
    sheets = book([BY_ZONE[0], ["A", 8, 15], ["B", 2, 20]], Settings=[["Setting", "Value"], ["Surcharge %", 0.25]])
    assert workbook(sheets, lambda book: setattr(book["Settings"]["B2"], "number_format", "0%")).total(TOTAL) == COST


def test_a_footnote_about_the_next_break_can_be_applied(workbook):
    sheets = workbook(
        book(
            [["Zone", "0-30", "31+"], ["A", 1, 0.5], ["B", 1, 0.5], [], ["Billed at the next weight break if cheaper"]]
        )
    )
    answers = {"slab-prices": "rates", "rates": "all-units"}
    key = sheets.asks(answers).split("--note ")[1].split("=")[0]
    assert sheets.total(answers | {f"note:{key}": "next-break"}) == 31 * 0.5 + 50 * 0.5


@pytest.mark.parametrize(
    "footnote",
    [
        "Minimum chargeable weight 100 kg",
        "Weights are rounded up to the next 100 kg",
        "Volumetric weight: 1 m3 = 250 kg",
        "Island surcharge 20 EUR for postcodes 25 and 26",
    ],
)
def test_a_footnote_that_cannot_be_planned_is_asked_about(workbook, footnote):
    question = workbook(book([*BY_ZONE, [], [footnote]])).asks(TOTAL)
    assert "Tariff!A5" in question
    assert "add-" not in question
    assert "minimum-charge" not in question


@pytest.mark.parametrize(
    ("sheets", "answer", "total"),
    [
        (
            by_km([["Carrier", "Charge per shipment per km"], ["X", 1], [], ["Km are charged for the round trip"]]),
            "double",
            560,
        ),
        (book([*BY_ZONE, [], ["Zone B: plus 5 EUR per shipment"]]), "add-charge", COST + 5),
        (book([["Peak surcharge", "20%"], [], *BY_ZONE]), "percent", COST * 1.2),
    ],
)
def test_a_footnote_on_a_card_can_be_applied(workbook, sheets, answer, total):
    key = workbook(sheets).asks(TOTAL).split("--note ")[1].split("=")[0]
    assert workbook(sheets).total(TOTAL | {f"note:{key}": answer}) == total


def test_cards_are_imported_one_by_one_and_each_adds_up_in_its_own_way(tmp_path):
    rates = [["Rate per kg", "Yew", "Zed"], ["Ash", 9, 9], ["Bay", 9, 9]]
    week = write_book(
        tmp_path / "week.xlsx", book(None, Rates=rates, Settings=[["Setting", "Value"], ["Slab charges", "added"]])
    )
    first = write_book(
        tmp_path / "x.xlsx",
        {"Sheet1": BY_ZONE, "Terms": [["Setting", "Value"], ["Slab charges", "total"], ["Surcharge %", 10]]},
    )
    second = write_book(tmp_path / "y.xlsx", {"Sheet1": [["Zone", "Charge"], ["A", 5], ["B", 40]]})
    answers = {"slab-prices": "charges"}
    for key, answer, words in (
        ("own-prices", "remove", "4 lanes have prices of their own"),
        ("same-card", "add", 'card called "Sheet1" already'),
    ):
        with pytest.raises(InputError, match=words):
            read_problem(week, answers=answers, imports=[first, second])
        answers[key] = answer
    problem = read_problem(week, answers=answers, imports=[first, second])
    assert (problem.cards, problem.tables.charges, problem.tables.surcharge) == (["Sheet1", "Sheet1 (2)"], "added", "")
    assert [problem.tariff((0, at)).price(load).total for at, load in enumerate(problem.demands)] == [
        5,
        Decimal("27.5"),
    ]


def test_a_new_customer_is_priced_by_its_postcode(tmp_path):
    week = write_book(tmp_path / "week.xlsx", LAYOUTS["ranges in a cell"])
    new = write_book(tmp_path / "new.xlsx", {"Orders": [["Customer", "Demand (kg)", "ZIP"], ["Elm", 40, 4425]]})
    problem = read_problem(week, answers=TOTAL, imports=[new])
    assert problem.tariff((0, 2)).price(Decimal(40)).total == 15


@pytest.mark.parametrize("order", [1, -1])
def test_a_rate_that_rises_with_the_weight_may_be_the_price_of_a_parcel(tmp_path, order):
    rows = [[0, 30, "A", 10], [30, 60, "A", 15], [0, 30, "B", 20], [30, 60, "B", 25]]
    path = write_book(
        tmp_path / "x.xlsx", book([["weight_kg_lower", "weight_kg_upper", "zone", "rate"], *rows[::order]])
    )
    with pytest.raises(InputError, match="rises with the load"):
        read_problem(path, answers={"rates": "all-units"})
    problem = read_problem(path, answers={"column:rate": "fixed-charge", "charges": "total"})
    assert solve_here(problem, "highs")[0].total_cost == COST


@pytest.mark.parametrize("order", [1, -1])
def test_a_rate_that_falls_with_the_weight_is_per_unit(tmp_path, order):
    rows = [["0-30", "A", 2], ["above 30", "A", 1], ["0-30", "B", 4], ["above 30", "B", 3]]
    path = write_book(tmp_path / "x.xlsx", book([["Slab", "Zone", "Rate"], *rows[::order]]))
    problem = read_problem(path, answers={"rates": "all-units"})
    assert solve_here(problem, "highs")[0].total_cost == 20 * 2 + 50 * 3
