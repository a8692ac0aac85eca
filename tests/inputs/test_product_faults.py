"""Each mistake in the products, their lists and the limits is named in its own cell."""

import pytest

from sfctp_gui.inputs import limit_faults, size
from sfctp_gui.inputs.edits import insert_rows, set_cells
from sfctp_gui.inputs.matrix import filled
from sfctp_gui.inputs.rows import DepotRow, LaneRow
from sfctp_gui.inputs.tables import Tables
from sfctp_gui.inputs.validation import find_faults
from tests.support.small_week import WEEK, limited

RATED = WEEK.with_values(product_rates=(("Hamm", "Kiel", "Nails", "1"), ("Hamm", "Kiel", "", "2")))


def messages(tables):
    return list(map(str, find_faults(tables)))


@pytest.mark.parametrize(
    ("table", "cell", "text", "message"),
    [
        ("Products", (0, 1), "0", "Products!B2: Size must be more than 0"),
        ("Products", (0, 1), "-2", "Products!B2: Size is negative"),
        ("Products", (1, 1), "heavy", 'Products!B3: "heavy" is not a number'),
        ("Products", (1, 1), "0.0000001", "Products!B3: 0.0000001 has more than 6 decimals"),
        ("Products", (2, 0), "nails", 'Products!A4: "nails" is listed twice'),
        ("Products", (2, 1), "5", "Products!A4: This product has no name"),
        ("Supplies", (0, 0), "Kiel", 'Supplies!A2: "Kiel" is not a source'),
        ("Supplies", (0, 1), "bricks", "Supplies!B3: Another row is for the same site and product"),
        ("Supplies", (0, 2), "-1", "Supplies!C2: Supply is negative"),
        ("Supplies", (0, 3), "51", "Supplies!D2: At least 51 cannot be taken from a supply of 50"),
        ("Demands", (1, 0), "", "Demands!A3: Enter the destination"),
        ("Demands", (1, 1), "Brick", 'Demands!B3: "Brick" is not a product in Products. Did you mean "Bricks"?'),
        ("Demands", (1, 2), "", "Demands!C3: Demand is empty"),
        ("Demands", (1, 2), "0.33333333", "Demands!C3: 0.33333333 has more than 6 decimals"),
        ("Demands", (0, 3), "5", "Demands!D4: Another row for this destination and product says 5"),
        ("Demands", (0, 3), "much", 'Demands!D2: "much" is not a number'),
        ("Destinations", (2, 1), "80", "Destinations!B4: The demands are in Demands"),
        ("Destinations", (0, 10), "soon", 'Destinations!K2: "soon" is not a number'),
        ("Product rates", (1, 2), " NAILS", "Product rates!C3: Another row is for the same lane and product"),
        ("Product rates", (1, 3), "", "Product rates!D3: Rate is empty"),
        ("Card 1", (0, 16), "-1", "Card 1, row 1: Days is negative"),
    ],
)
def test_a_bad_cell_is_named(table, cell, text, message):
    (found,) = messages(set_cells(RATED, table, {cell: text}))
    assert found.startswith(message)


def test_lists_that_are_missing_or_blank():
    assert messages(insert_rows(insert_rows(RATED, "Demands", 1, 2), "Product rates", 0, 2)) == []
    assert messages(WEEK.with_values(demands=((),)))[0].startswith("Demands: There are products, but no demands")
    assert messages(WEEK.with_values(supplies=((),)))[0].startswith("Supplies!A2: Supplies has only empty rows")
    assert messages(WEEK.with_values(supplies=()))[0].startswith("Sources!B2: Supply is empty")
    assert messages(WEEK.with_values(step="5")) == ["Demands!C6: 8 is not a whole number of quantity steps (5)."]


def test_depots_alone_make_a_problem_but_none_ships_to_itself():
    tables = Tables(
        depots=(DepotRow("A"), DepotRow("B")),
        unit_costs=filled(2, 2),
        supplies=(("A", "", "5"),),
        demands=(("B", "", "5"),),
        product_rates=(("A", "B", "", "1"), ("b", "B", "", "1")),
    )
    assert messages(tables) == ["Product rates!B3: A depot cannot ship to itself. Enter another destination."]


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({"carrier": "Addler"}, 'E2: "Addler" is not a card, or an offer that prices a lane. Did you mean "Adler"?'),
        ({"source": "North"}, 'C2: "North" is not a source, a depot or a group of them'),
        ({"source": "depots"}, 'C2: "depots" is not a source'),
        ({"destination": "sources"}, 'D2: "sources" is not a destination'),
        ({"product": "Tiles"}, 'F2: "Tiles" is not a product'),
        ({"measure": ""}, "B2: Say what this limit adds up"),
        ({"measure": "pallets"}, "B2: Measure must be load, trucks"),
        ({"most": ""}, "I2: This limit has no figure"),
        ({"most": "-1"}, "I2: At most is negative"),
        ({"most": "%"}, 'I2: "%" is not a number'),
        ({"least": 6}, "H2: At least (6) is above At most (5)"),
        ({"within": "near"}, 'G2: "near" is not a number'),
        ({"measure": "trucks", "most": "5%"}, "I2: Only a load can be a share"),
        ({"measure": "spend", "product": "Nails"}, "F2: A product goes only with the measure load"),
        ({"product": "each", "carrier": "Adler"}, "F2: A limit is for a product or for a carrier"),
        ({"measure": "sites", "destination": "Kiel"}, "D2: A limit on sites counts those in Source"),
    ],
)
def test_a_bad_limit_is_named(cells, message):
    (found,) = messages(limited(**{"measure": "load", "most": 5} | cells))
    assert found.startswith(f"Limits!{message}")


def test_what_a_limit_may_name():
    for cells in (
        {"source": "west", "destination": "NORTH", "carrier": "economy"},
        {"source": "sources", "destination": "destinations", "least": "70%"},
        {"source": "Each", "destination": "each", "product": "each", "within": 100},
    ):
        assert messages(limited(measure="load", most=5, **cells)) == []


def test_terms_for_a_card_that_is_gone_are_no_carrier():
    terms, price = LaneRow("Hamm", "Kiel", "Cito", minimum="5"), LaneRow("Hamm", "Kiel", rate="1")
    tables = limited(measure="spend", carrier="Cito", most=5)
    assert messages(tables.with_values(lanes=(terms,)))[0].startswith('Limits!E2: "Cito" is not a card')
    assert messages(tables.with_values(lanes=(terms, price))) == []


def test_a_name_in_a_limit_has_one_meaning():
    def with_group(name, at=1):
        return set_cells(WEEK, "Sources", {(at, 9): name})

    for tables, source, words in (
        (with_group("Hamm"), "Hamm", "both a site and a group"),
        (with_group("Each"), "each", "also a name"),
        (with_group("Sources"), "sources", "also a name"),
    ):
        assert messages(tables) == []
        assert words in messages(limited(tables, measure="load", source=source, most=5))[0]
    assert messages(limited(with_group("Hamm", 0), measure="load", source="Hamm", most=5)) == []
    assert "no cards" in messages(limited(WEEK.with_values(cards=()), measure="load", carrier="each", most=5))[0]


def test_each_cannot_make_too_many_limits(monkeypatch):
    tables = limited(measure="load", source="each", destination="each", product="each", most=5)
    monkeypatch.setattr(limit_faults, "MAX_CASES", 2 * 3 * 2 - 1)
    assert messages(tables)[0].startswith("Limits!D2: With each, the limits come to 12")


def test_lanes_count_that_only_product_rates_or_trucks_price(monkeypatch):
    monkeypatch.setattr(size, "MAX_LANES", 3)
    trucks = [LaneRow("Halle", name, "Cito", truck_size="9", truck_charge="1") for name in ("Kiel", "Jever", "Ulm")]
    tables = RATED.with_values(cards=(), lanes=tuple(trucks))
    assert size.size_fault(tables).cause == size.TOO_MANY_PRICES
    assert size.size_fault(tables.with_values(lanes=tuple(trucks[1:]))) is None
