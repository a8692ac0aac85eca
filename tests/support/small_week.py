"""A week with products, two carriers and days, small enough to work out by hand."""

from decimal import Decimal

from sfctp_gui.inputs.rows import DemandRow, DestinationRow, LimitRow, ProductRow, SourceRow, SupplyRow
from sfctp_gui.plans.shipment import Consignment
from tests.support.cards import card_row, make_card, on_cards

SIZES = NAILS, BRICKS = 2, 10
# A truck holds 100 and costs 50. Groupage is 1 for each kilogram, and at least 20.
WEEK = on_cards(
    [SourceRow("Hamm", group="West"), SourceRow("Halle", group="East")],
    [DestinationRow("Kiel", group="North"), DestinationRow("Jever", group="North"), DestinationRow("Ulm")],
    make_card("Adler", [card_row(truck_size=100, truck_charge=50, days=1)]),
    make_card("Brandt", [card_row(offer="Economy", rate=1, minimum=20, days=3)]),
    products=(ProductRow("Nails", str(NAILS)), ProductRow("Bricks", str(BRICKS))),
    supplies=(SupplyRow("Hamm", "Nails", "50"), SupplyRow("Hamm", "Bricks", "12"), SupplyRow("Halle", "Bricks")),
    demands=(
        DemandRow("Kiel", "Nails", "10", order="71", item="10"),
        DemandRow("Kiel", "Bricks", "10", order="71", item="20"),
        DemandRow("Kiel", "Nails", "5", order="72", item="10"),
        DemandRow("Jever", "Nails", "5", order="73", item="10"),
        DemandRow("Ulm", "Bricks", "8", order="74", item="10"),
    ),
    distances=(("300", "200", "450"), ("350", "400", "")),
    split_loads="yes",
    unit="kg",
    currency="EUR",
)
ADLER, BRANDT = ("Adler", "Adler"), ("Brandt", "Economy")


def consignment(lane, offer=None, nails=0, bricks=0):
    units = ((0, Decimal(nails)), (1, Decimal(bricks)))
    return Consignment(lane, Decimal(nails * NAILS + bricks * BRICKS), offer, units)


# Kiel's 130 kg go as a full truck and 30 kg of groupage.
PLAN = [
    consignment((0, 0), ADLER, bricks=10),
    consignment((0, 0), BRANDT, nails=15),
    consignment((0, 1), BRANDT, nails=5),
    consignment((1, 2), ADLER, bricks=8),
]
COST = 50 + 30 + 20 + 50


def limited(tables=WEEK, **cells):
    return tables.with_values(limits=(*tables.limits, LimitRow(**{name: str(each) for name, each in cells.items()})))
