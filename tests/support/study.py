"""A study small enough to work out by hand, and random problems with deliveries, past shipments and CO2.

A shipment costs 1 a kg and at least 10 within 100 km, and three times that beyond. A truck of 100 kg to a depot is 50.

        past shipments   direct                from its near depot    with the truck and the depot
Aare    5, 20, 75        30 + 60 + 225 = 315   10 + 20 + 75 = 105     105 + 50 + 100 = 255
Brig    40, 60           120 + 180 = 300       40 + 60 = 100          100 + 50 + 400 = 550
"""

import random

from sfctp_gui.inputs.card import Card
from sfctp_gui.inputs.matrix import filled
from sfctp_gui.inputs.rows import CardRow, DepotRow, DestinationRow, HistoryRow, LaneRow, SourceRow
from sfctp_gui.inputs.tables import Tables
from tests.support.mixed import of_one_product, tiny_tables

TODAY, BEST, BOTH_DEPOTS = 315 + 300, 255 + 300, 255 + 550
_BANDS = [CardRow(far="100", minimum="10", rate="1"), CardRow(far="1000", minimum="30", rate="3")]
STUDY = Tables(
    sources=[SourceRow("Plant", "1000", latitude="47", longitude="6")],
    depots=[
        DepotRow("North", fixed_cost="100", latitude="50", longitude="9"),
        DepotRow("South", fixed_cost="400", latitude="45", longitude="9"),
    ],
    destinations=[
        DestinationRow("Aare", latitude="50.3", longitude="9.2"),
        DestinationRow("Brig", latitude="45.2", longitude="9.4"),
    ],
    unit_costs=filled(3, 4),
    distances=(("500", "400", "480", "380"), ("50", "300", "", "500"), ("600", "40", "500", "")),
    cards=(Card("Brook", (), tuple(map(tuple, _BANDS))),),
    lanes=[LaneRow("Plant", depot, rate="0", truck_size="100", truck_charge="50") for depot in ("North", "South")],
    history=[
        ("Plant", "Aare", "5", "2026-01-05", "30", "N1"),
        ("Plant", "Brig", "40", "2026-03-02", "122", "N2"),
        ("Plant", "Aare", "20", "2026-06-01", "75", "=N3"),
        ("Plant", "Brig", "60", "2026-09-07", "180", "N4"),
        ("Plant", "Aare", "75", "2026-12-21", "", "N5"),
    ],
    currency="EUR",
    unit="kg",
    demand_period="year",
)


def with_study_terms(tables, seed, needy, top):
    """Each feature is drawn by itself. Some of the `needy` destinations get past loads of up to `top`."""
    draw = random.Random(f"study {seed}")

    def delivered(rows):
        return [row._replace(deliveries=draw.choice(["", "2", "3", "7"])) for row in rows]

    history = [
        HistoryRow("", name, str(draw.randint(1, top))) for name in needy for _ in range(draw.choice([0, 0, 1, 3, 5]))
    ]
    co2 = {"co2_tonne_km": "0.1", "co2_truck_km": draw.choice(["", "0.9"]), "unit_weight": "250"}
    return tables.with_values(
        destinations=delivered(tables.destinations),
        depots=delivered(tables.depots),
        history=history,
        **draw.choice([{}, co2, co2 | {"co2_price": "80"}]),
    )


def tiny_study(seed):
    """Small enough to try every plan. Every other one has neither products nor limits."""
    tables = tiny_tables(seed)
    needy = [row.name for row in tables.destinations if any(each.destination == row.name for each in tables.demands)]
    return with_study_terms(of_one_product(tables) if seed % 2 else tables, seed, needy, 3)
