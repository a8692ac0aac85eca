"""Price a lane's own rows."""

from decimal import Decimal

from sfctp_gui.inputs.columns import number
from sfctp_gui.inputs.lanes import OfferRows
from sfctp_gui.inputs.tables import Tables
from sfctp_gui.plans.tariff import Offer, Slab, read_bands
from sfctp_gui.text.numbers import ZERO


def build_offer(rows: OfferRows, shared: tuple[Slab, ...], tables: Tables) -> Offer:
    """An offer from valid rows. Without slabs of its own it takes the lane's `shared` ones."""
    minimums = [Decimal(text) for _, text in rows.values("minimum")]
    lane_minimums = [Decimal(row.minimum) for _, row in rows.terms if row.minimum]
    # A minimum charge written once holds for every slab of the offer.
    minimum = max(lane_minimums) if lane_minimums else minimums[0] if len(set(minimums)) == 1 else ZERO
    if rows.slabs:
        own = [row for _, row in rows.sorted_slabs()]
        unit_cost = shared[0].rate if shared else ZERO
        slabs = tuple(
            Slab(
                band,
                number(row, "fixed"),
                Decimal(row.rate) if row.rate else unit_cost,
                Decimal(row.minimum) if row.minimum else minimum,
            )
            for band, row in zip(read_bands([(row.start, row.upper) for row in own]), own, strict=True)
        )
    else:
        slabs = tuple(slab._replace(minimum=minimum) for slab in shared)
    return Offer(
        slabs,
        added=tables.charges != "total",
        marginal=tables.rates == "marginal",
        name=rows.name,
        truck_size=rows.term("truck_size"),
        truck_charge=rows.term("truck_charge"),
        min_load=rows.term("min_load"),
        max_load=rows.term("max_load"),
    )
