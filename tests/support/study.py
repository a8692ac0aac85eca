"""Random problems with deliveries, past shipments and a price on CO2."""

import random
from collections import Counter

from sfctp_gui.inputs.rows import HistoryRow
from tests.support.mixed import tiny_tables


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
    ordered = Counter()
    for row in tables.demands:
        ordered[row.destination] += int(row.demand)
    if seed % 2:
        tables = tables.with_values(
            sources=[row._replace(supply=row.supply or "9") for row in tables.sources],
            destinations=[row._replace(demand=str(ordered[row.name])) for row in tables.destinations],
            **dict.fromkeys(("products", "supplies", "demands", "product_rates", "limits"), ()),
        )
    return with_study_terms(tables, seed, [row.name for row in tables.destinations if ordered[row.name]], 3)
