"""Price a lane's own rows, and put its terms on the offers of cards."""

from collections.abc import Sequence
from decimal import Decimal

from sfctp_gui.inputs.bands import read_bands
from sfctp_gui.inputs.columns import number
from sfctp_gui.inputs.lanes import OfferRows
from sfctp_gui.inputs.rows import LaneRow
from sfctp_gui.inputs.tables import Tables, name_key
from sfctp_gui.plans.tariff import ANY_LOAD, Offer, Slab, first_load
from sfctp_gui.text.numbers import ZERO

FREE = Slab(ANY_LOAD, ZERO, ZERO)


def own_offer(slabs: tuple[Slab, ...], tables: Tables) -> Offer:
    """Slabs that are priced as the settings say."""
    return Offer(
        slabs,
        added=tables.charges != "total",
        marginal=tables.rates == "marginal",
        next_break=tables.next_break == "yes",
        surcharge=Decimal(tables.surcharge or 0),
    )


def build_offer(rows: OfferRows, shared: tuple[Slab, ...], tables: Tables, step: Decimal) -> Offer:
    """An offer from valid rows. Without slabs of its own it takes the lane's `shared` ones.

    Where there are none, a named offer may be priced by its trucks alone.
    """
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
                first_load(band, row.start, step),
            )
            for band, row in zip(read_bands([(row.start, row.upper) for row in own]), own, strict=True)
        )
    else:
        shared = shared or (FREE,) * any(row.is_truck_offer for _, row in rows.terms)
        slabs = tuple(slab._replace(minimum=minimum) for slab in shared)
    return own_offer(slabs, tables)._replace(
        name=rows.name,
        truck_size=rows.term("truck_size"),
        truck_charge=rows.term("truck_charge"),
        min_load=rows.term("min_load"),
        max_load=rows.term("max_load"),
        days=Decimal(rows.days) if rows.days else None,
    )


def with_terms(offer: Offer, rows: Sequence[LaneRow]) -> Offer:
    """A card's offer under a lane's terms: those of rows that name it, its card or no offer."""
    for row in rows:
        if name_key(row.offer) in ("", name_key(offer.name), name_key(offer.card)):
            least = Decimal(row.minimum or 0)
            offer = offer._replace(
                slabs=tuple(slab._replace(minimum=max(slab.minimum, least)) for slab in offer.slabs),
                truck_size=Decimal(row.truck_size or offer.truck_size),
                truck_charge=Decimal(row.truck_charge or offer.truck_charge),
                min_load=max(offer.min_load, number(row, "min_load")),
                max_load=min(offer.max_load, number(row, "max_load")),
                days=Decimal(row.days) if row.days else offer.days,
            )
    return offer
