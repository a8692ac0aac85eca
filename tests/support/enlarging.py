"""The same problem with many times the customers, and with supplies, capacities and limits to match."""

import random
from decimal import Decimal

from sfctp_gui.inputs.matrix import filled


def enlarged(tables, times):
    """Each copy lies a little way off. Lanes must be priced by lists or cards, as the matrices are left empty."""
    draw, ends = random.Random(1), {row.name for row in tables.destinations}

    def copies(rows, field):
        own = [row for row in rows if getattr(row, field) in ends]
        more = (row._replace(**{field: f"{getattr(row, field)}-{at}"}) for at in range(1, times) for row in own)
        return [*rows, *more]

    def moved(row):
        place = {field: getattr(row, field) for field in ("latitude", "longitude")}
        return row._replace(**{field: at and f"{float(at) + draw.gauss(0, 0.3):.3f}" for field, at in place.items()})

    def raised(row, *fields):
        amounts = {field: text for field in fields if (text := getattr(row, field)) and not text.endswith("%")}
        return row._replace(**{field: str(Decimal(text) * times) for field, text in amounts.items()})

    larger = tables.with_values(
        destinations=list(map(moved, copies(tables.destinations, "name"))),
        sources=[raised(row, "supply", "fixed_cost") for row in tables.sources],
        depots=[raised(row, "capacity", "fixed_cost") for row in tables.depots],
        supplies=[raised(row, "supply", "least") for row in tables.supplies],
        limits=[row if row.measure == "sites" else raised(row, "least", "most") for row in tables.limits],
        stock=copies(tables.stock, "site"),
        **{name: copies(getattr(tables, name), "destination") for name in ("demands", "lanes", "product_rates")},
    )
    return larger.with_values(unit_costs=filled(*larger.shape))
