import itertools
import os
from dataclasses import replace
from decimal import Decimal

import pytest

import sfctp_gui as sfctp
from sfctp_gui.analysis.listings import breakdown_listing, hints_listing, shipments_listing
from sfctp_gui.analysis.staircase import staircase
from sfctp_gui.inputs.card import Card, SlabPrice
from sfctp_gui.inputs.card_edits import remove_card, rename_card, set_slabs
from sfctp_gui.inputs.edits import remove_rows, set_cells
from sfctp_gui.inputs.rows import PLACE_FIELDS, DepotRow, DestinationRow, SourceRow
from sfctp_gui.inputs.tables import filled
from sfctp_gui.inputs.validation import find_faults
from sfctp_gui.plans.plan import price_plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.solve.building import envelope
from sfctp_gui.solve.building.assembly import build_network
from tests.support.cards import card_row, lane_by_lane, make_card, on_cards, random_cards
from tests.support.networks import assert_network_prices_as_tariffs
from tests.support.problems import brute_force, lane_row, random_tables
from tests.support.solving import solve_here

SEEDS = range(int(os.environ.get("SFCTP_TEST_SEEDS", "120")))
PLANT = [SourceRow("Ash", "500")]
# 90, 72 and 50 for each 100 kg.
BREAKS = Card(
    "Road",
    (SlabPrice("rate", "0", "49"), SlabPrice("rate", "50", "99"), SlabPrice("rate", "100", "")),
    (card_row(90, 72, 50, near=0, far=100, minimum=35),),
    lot="100",
)


def priced(destinations, *cards, sources=PLANT, **changes):
    rows = [DestinationRow(f"D{at}", "10", **place) for at, place in enumerate(destinations)]
    return Problem.from_tables(on_cards(sources, rows, *cards, **changes))


def totals(problem, load=10):
    prices = (problem.tariff((0, at)).price(Decimal(load)) for at in range(len(problem.destinations)))
    return [price and price.total for price in prices]


@pytest.mark.parametrize("seed", SEEDS)
def test_cards_price_as_the_same_problem_written_out_lane_by_lane(seed):
    tables = random_cards(seed)
    by_cards, by_lanes = Problem.from_tables(tables), Problem.from_tables(lane_by_lane(tables))
    for lane, load in itertools.product(itertools.product(range(3), range(3)), map(Decimal, range(1, 10))):
        one, other = (each.tariff(lane).price(load) for each in (by_cards, by_lanes))
        assert (one and one.total) == (other and other.total)
    assert_network_prices_as_tariffs(by_cards)
    if seed % 3 == 0:
        assert solve_here(by_cards, "highs")[0].total_cost == brute_force(by_lanes)


@pytest.mark.parametrize("kind", ["plain", "falling", "own", "minimum", "trucks", "gaps", "offers"])
def test_surcharge_and_next_break_hold_for_lanes_with_their_own_prices(kind):
    for seed in range(12):
        problem = Problem.from_tables(random_tables(seed, kind).with_values(surcharge="12.5", next_break="yes"))
        assert_network_prices_as_tariffs(problem)
        assert solve_here(problem, "highs")[0].total_cost == brute_force(problem)


def test_the_next_break_comes_first_then_the_minimum_then_the_surcharge():
    problem = priced(
        [{}], BREAKS, distances=(("64",),), rates="all-units", next_break="yes", surcharge="12.5", unit="kg"
    )
    assert [totals(problem, load)[0] / Decimal("1.125") for load in (20, 39, 45, 60, 80, 120)] == [
        35,
        Decimal("35.1"),
        50 * Decimal("0.72"),
        60 * Decimal("0.72"),
        100 * Decimal("0.5"),
        120 * Decimal("0.5"),
    ]
    assert sfctp.explain_price(problem, "Ash", "D0", 80) == [
        "Card Road, row 1: 64 km is in the band 0 to 100.",
        "80 kg is billed as 100 kg, the first load of a cheaper slab.",
        "100 kg is in slab 3, over 99: 50.00 at a rate of 50 per 100 kg.",
        "The surcharge of 12.5% adds 6.25.",
        "Total 56.25.",
    ]
    assert "The minimum charge of 35.00 adds 17.00." in sfctp.explain_price(problem, "Ash", "D0", 20)
    own = Problem.from_tables(problem.tables.with_card(0, next_break="no", surcharge="0"))
    assert totals(own, 80) == [80 * Decimal("0.72")]


def test_the_staircase_and_the_hints_show_the_next_break_and_the_surcharge():
    tables = on_cards(
        PLANT, [("Yew", "80")], BREAKS, distances=(("64",),), rates="all-units", next_break="yes", surcharge="10"
    )
    problem = Problem.from_tables(tables)
    shape = staircase(problem, (0, 0), Decimal(80))
    assert [(end[0], end[1]) for _, end in shape.billed_higher] == [(49, pytest.approx(39.6)), (99, pytest.approx(55))]
    assert shape.before_surcharge[0][1][1] == pytest.approx(35)
    listing = hints_listing(problem, price_plan(problem, {(0, 0): Decimal(80)}))
    row = dict(zip((column.title for column in listing.columns), listing.rows[0], strict=True))
    assert (row["Room for"], row["Billed as"], row["Includes surcharge %"]) == (20, 100, 10)
    assert row["Saved by that"] == (80 * Decimal("0.72") - 50) * Decimal("1.1")


@pytest.mark.parametrize("second", ["100", "101"])
def test_bands_of_distance_read_like_slabs(second):
    card = make_card(
        "X", [card_row(near=0, far=100, fixed=1), card_row(near=second, far=250, fixed=2), card_row(near=300, fixed=3)]
    )
    problem = priced([{}] * 7, card, distances=(("0", "100", "100.4", "250", "275", "300", ""),))
    assert totals(problem) == [1, 1, 2, 2, None, 3, None]
    assert problem.warnings() == [
        "No card reaches D4: this lane is 275 km, for which no card has a price.",
        "No card reaches D6: no distance is given, and none follows from coordinates.",
        "2 lanes closed: no card or price covers them.",
    ]


def test_a_distance_is_the_tables_or_else_the_great_circle_times_the_road_factor():
    card = make_card("X", [card_row(fixed_per_km=1)])
    north = [{"latitude": "51", "longitude": "10"}] * 2
    plant = [SourceRow("Ash", "50", latitude="50", longitude="10")]
    # One degree is 111.19 km.
    problem = priced(north, card, sources=plant, distances=(("", "99.5"),), road_factor="1.3")
    assert totals(problem) == [145, Decimal("99.5")]
    in_miles = Problem.from_tables(problem.tables.with_values(distance_unit="miles").with_card(0, distance_unit="km"))
    assert totals(in_miles) == [145, Decimal("99.5") * Decimal("1.609344")]
    assert "Road factor" in str(find_faults(problem.tables.with_values(road_factor=""))[0])
    assert not find_faults(problem.tables.with_values(road_factor="", distances=(("1", "2"),)))


@pytest.mark.parametrize(
    ("rows", "postcodes", "expected"),
    [
        (
            ["1", "10", "101", "", "20-22, 30"],
            ["10115", "10999", "19000", "21999", "30000", "23000"],
            [3, 2, 1, 5, 5, 4],
        ),
        (["01000-19999", "10115"], ["01000", "1999", "10115", "19999", "20000", ""], [1, None, 2, 1, None, None]),
        (
            ["B", "LS1", "LS10-LS16", "SW1"],
            ["B1 1AA", "BS1 1AA", "ls1 4ab", "LS142AB", "LS2 1AA", "SW1A 1AA"],
            [1, None, 2, 3, None, 4],
        ),
        (["AT-10", "AT", "DE-10-19", "10"], ["AT-1010", "AT-8010", "DE-19000", "BE-1000"], [1, 2, 3, None]),
        (["10xxx", "00-001 - 00-999"], ["PL-10-100", "00-950"], [1, 2]),
    ],
)
def test_the_longest_prefix_or_narrowest_range_wins(rows, postcodes, expected):
    card = make_card("X", [card_row(postcodes=text, fixed=price) for price, text in enumerate(rows, 1)])
    assert totals(priced([{"postcode": text} for text in postcodes], card)) == expected


def test_a_row_for_one_source_beats_a_row_for_any_and_a_row_with_no_price_closes():
    rows = [
        card_row(zone="1", fixed=5),
        card_row(source="North", zone="1", fixed=4),
        card_row(source="Ash", zone="2", fixed=3),
    ]
    card = make_card("X", [*rows, card_row(zone="2", fixed=9), card_row(zone="3"), card_row(fixed=7)])
    zones = [{"zone": zone} for zone in ("Zone 01", "2", "3", "4")]
    assert totals(priced(zones, card, sources=[SourceRow("Ash", "50", "North")])) == [4, 3, None, 7]


def test_a_carriers_own_zones_come_before_the_destinations():
    cards = [
        make_card(name, [card_row(zone="A", fixed=price), card_row(zone="B", fixed=10 * price)])
        for name, price in (("X", 1), ("Y", 2))
    ]
    zones = (("X", "", "1", "B"), ("", "", "1-2", "A"))
    problem = priced([{"postcode": "10"}, {"postcode": "20"}, {"postcode": "20", "zone": "B"}], *cards, zones=zones)
    assert totals(problem) == [2, 1, 10]


def test_a_lanes_own_price_replaces_the_cards_and_its_terms_bind_them():
    card = make_card("X", [card_row(rate=1)])
    lanes = (
        lane_row("Ash", "D1", rate=7),
        lane_row("Ash", "D2", max_load=5),
        lane_row("Ash", "D3", offer="x", minimum=25),
    )
    problem = priced([{}] * 5, card, unit_costs=(("9", "", "", "", ""),), lanes=lanes)
    assert totals(problem) == [90, 70, None, 25, 10]
    assert_network_prices_as_tariffs(problem)


def test_shipments_name_the_carrier_distance_and_trucks():
    trucks = make_card("Hire", [card_row(offer="Van", truck_size=4, truck_charge=1, truck_per_km="0.1")])
    problem = priced([{}, {}], trucks, make_card("Post", [card_row(rate=1)]), distances=(("10", "100"),))
    result = solve_here(problem, "highs")[0]
    assert [row[-4:] for row in shipments_listing(problem, result.plan).rows] == [
        ["Hire", "Van", 10, 3],
        ["Post", "", 100, None],
    ]
    assert [(row[0], row[-1]) for row in breakdown_listing(result.plan, "carrier").rows] == [("Post", 10), ("Hire", 6)]
    assert result.to_json()["shipments"][0].items() >= {"carrier": "Hire", "distance": 10, "trucks": 3}.items()
    assert sfctp.explain_price(problem, "Ash", "D0", 10)[-1] == "Other offers: Post 10.00."


def test_one_carriers_card_changes_by_a_percentage_and_its_distances_and_trucks_do_not():
    rows = [card_row(10, near=0, far=100, minimum=5, truck_size=20, truck_charge=30)]
    problem = priced([{}], make_card("X", rows, [50]), make_card("Y", rows, [50]), distances=(("100",),))
    changed = sfctp.change_by_percent(problem, "prices", 10, card="y").tables.cards
    assert changed[0] == problem.tables.cards[0]
    assert changed[1].rows == (card_row(11, near=0, far=100, minimum=5.5, truck_size=20, truck_charge=33),)
    assert totals(sfctp.change_by_percent(problem, "charges", 50)) == [60]
    assert totals(sfctp.with_surcharge(sfctp.with_surcharge(problem, 50), 10, "X")) == [44]
    with pytest.raises(sfctp.InputError, match="not among the cards"):
        sfctp.change_by_percent(problem, "prices", 10, card="Z")


def test_bare_postcodes_on_a_card_are_for_no_country_when_destinations_are_in_several():
    problem = priced(
        [{"postcode": "DE-10115"}, {"postcode": "AT-1010"}], make_card("X", [card_row(postcodes="10", rate=1)])
    )
    assert any("postcodes begin with theirs: AT-" in each for each in problem.warnings())


def test_a_destination_that_no_card_reaches_is_named_with_the_cause():
    problem = priced([{"zone": "A"}, {"zone": "Q"}, {}], make_card("X", [card_row(zone="A", rate=1)]))
    result = solve_here(problem, "highs")[0]
    assert result.status == "infeasible"
    assert 'No card reaches D1: no card has the zone "Q". No card reaches D2: it has no zone.' in result.cause


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([card_row(1, 2, zone="A"), card_row(1, 3, zone="a")], "Another row is for the same lanes"),
        ([card_row(1, 2, postcodes="10-20"), card_row(1, 2, postcodes="20-30")], "also in another row's 10-20"),
        ([card_row(1, 2, postcodes="1000 - 19999")], "differ in length"),
        ([card_row(1, 2, postcodes="2026-10-12")], "is a date"),
        ([card_row(1, 2, far=100), card_row(1, 2, near=50, far=200)], "overlap those of another row"),
        ([card_row(1, "ask")], '"ask" is not a number'),
        ([card_row(-1, 2)], "is negative"),
        ([card_row(1, 2, source="Ashe")], 'Did you mean "Ash"?'),
        ([card_row(1, 2, truck_per_km=1)], "needs a truck size"),
        ([card_row(1, 2, zone="A", postcodes="1")], "not both"),
    ],
)
def test_a_bad_card_is_named_by_row(rows, words):
    tables = on_cards([("Ash", "5")], [("Yew", "5")], make_card("X", rows, [10, 20]), charges="total")
    (fault,) = find_faults(tables)
    assert (fault.table, fault.row) == ("Card 1", len(rows) - 1)
    assert words in fault.cause


@pytest.mark.parametrize(
    ("latitude", "longitude", "words"),
    [
        ("114.2", "22.3", "look swapped"),
        ("50", "400", "between -180 and 180"),
        ("0", "0", "in the sea"),
        ("50", "", "no longitude"),
    ],
)
def test_impossible_coordinates_are_named_once_a_card_needs_them(latitude, longitude, words):
    destinations = [DestinationRow("Yew", "5", latitude=latitude, longitude=longitude)]
    tables = on_cards(PLANT, destinations, make_card("X", [card_row(fixed_per_km=1)]), road_factor="1.2")
    (fault,) = find_faults(tables)
    assert words in fault.cause
    assert "Yew" in fault.cause
    assert not find_faults(tables.with_values(distances=(("5",),)))


def test_cards_follow_their_sources_names_and_slabs():
    card = make_card("X", [card_row(1, 2, source="Ash"), card_row(3, 4, source="Bay")], [10, 20])
    tables = on_cards(
        [("Ash", "5"), ("Bay", "5")], [("Yew", "5")], card, zones=(("X", "Bay", "1", "A"),), distances=(("1",), ("2",))
    )
    renamed = rename_card(set_cells(tables, "Sources", {(1, 0): "Box"}), 0, "Y")
    assert (renamed.cards[0].rows[1], renamed.zones) == (card_row(3, 4, source="Box"), (("Y", "Box", "1", "A"),))
    fewer = remove_rows(tables, "Sources", [0])
    assert (fewer.cards[0].rows, fewer.distances) == (card.rows[1:], (("2",),))
    assert not remove_card(tables, 0).zones
    for uppers, kind, prices in (
        ([5, 10, 20], "fixed", ("", "1", "2")),
        ([12, 20], "fixed", ("1", "2")),
        ([20, 30], "fixed", ("2", "")),
        ([10, 20], "rate", ("1", "2")),
    ):
        slabs = make_card("", [], uppers, kind).slabs
        assert set_slabs(tables, 0, slabs).cards[0].rows[0] == card_row(*prices, source="Ash")


def test_too_many_pieces_are_counted_before_any_is_made(monkeypatch):
    monkeypatch.delattr(envelope, "offer_pieces")
    sources, destinations = (
        [(f"{letter}{at}", "9000") for at in range(count)] for letter, count in (("S", 50), ("D", 200))
    )
    by_slabs = make_card("X", [card_row(*range(1, 701))], range(10, 7001, 10))
    by_trucks = replace(by_slabs, slabs=(), rows=(card_row(truck_size=10, truck_charge=1),))
    for card, count in ((by_slabs, "7,000,000"), (by_trucks, "9,000,000")):
        with pytest.raises(sfctp.InputError, match=f"{count} slabs and trucks.*6,000,000.*Plan a region at a time"):
            build_network(Problem.from_tables(on_cards(sources, destinations, card, charges="total")))


@pytest.mark.parametrize("seed", range(0, 24, 2))
def test_a_depots_lanes_are_priced_as_a_sources_and_a_destinations_are(seed):
    tables = random_cards(seed)
    places = [{name: getattr(row, name) for name in PLACE_FIELDS} for row in tables.destinations[:2]]
    tables = tables.with_values(unit_costs=filled(5, 5))
    with_depots = Problem.from_tables(
        tables.with_values(depots=[DepotRow(f"H{at}", "9", **each) for at, each in enumerate(places)])
    )
    sources, ends = (
        [kind(f"H{at}", "9", **each) for at, each in enumerate(places)] for kind in (SourceRow, DestinationRow)
    )
    plain = Problem.from_tables(
        tables.with_values(sources=[*tables.sources, *sources], destinations=[*tables.destinations, *ends])
    )
    for lane in itertools.product(range(5), range(5)):
        assert with_depots.tariff(lane).offers == (() if lane in ((3, 3), (4, 4)) else plain.tariff(lane).offers)
    assert_network_prices_as_tariffs(with_depots)
