"""Where valid prices may not give what the planner means: gaps between slabs, and a year's supply as one load."""

from collections.abc import Callable, Iterator
from decimal import Decimal

from sfctp_gui.inputs.bands import Band, read_bands
from sfctp_gui.inputs.lanes import Lane, group_offers
from sfctp_gui.inputs.left_out import priced_as_one
from sfctp_gui.inputs.rows import LaneRow
from sfctp_gui.inputs.tables import Row, Tables
from sfctp_gui.plans.coverage import Coverage
from sfctp_gui.plans.tariff import Tariff
from sfctp_gui.text.direction import route_text
from sfctp_gui.text.numbers import quantity_text
from sfctp_gui.text.shortening import listed

MAX_GAPS_LISTED = 10


def slab_gaps(
    tables: Tables, bands: list[Band], coverage: Coverage, lane_rows: dict[Lane, list[int]], step: Decimal
) -> list[str]:
    """A sentence for each of the first gaps between slabs that a whole number of steps could fall in."""

    def gaps_in(bands: list[Band]) -> list[Band]:
        return [band for band in bands if band.start and (band.above // step + 1) * step < band.start]

    found = [("The slabs", band) for band in gaps_in(bands)]
    for prices in coverage.cards:
        found += [(f"The slabs of {prices.card.name}", band) for band in gaps_in(sorted(set(prices.bands)))]
    # Most lanes have the same offers and bounds as many others.
    known: dict[tuple[Row, ...], list[tuple[str, Band]]] = {}
    rows = tables.lanes if any(row.start for row in tables.lanes) else ()
    shapes = [(row.offer, row.start, row.upper, (row.rate or row.fixed) and "1") for row in rows]
    for lane, indices in lane_rows.items() if rows else ():
        if (shape := tuple(map(shapes.__getitem__, indices))) not in known:
            known[shape] = [
                (offer.name, band)
                for offer in group_offers([(at, LaneRow("", "", *row)) for at, row in enumerate(shape)])
                for band in gaps_in(read_bands([(row.start, row.upper) for _, row in offer.sorted_slabs()]))
            ]
        found += [
            (f"The slabs of {route_text(*tables.lane_names(lane))} {name}".strip(), band) for name, band in known[shape]
        ]
    gaps = [
        f"{place} leave a gap between {quantity_text(band.above)} and {quantity_text(band.start)}; "
        "no load is planned in it."
        for place, band in found[:MAX_GAPS_LISTED]
    ]
    in_all = f"There are {len(found):,} gaps between slabs in all; no load is planned in them."
    return gaps if len(found) <= MAX_GAPS_LISTED else [*gaps, in_all]


def supplied_at_once(tables: Tables, tariff: Callable[[Lane], Tariff]) -> Iterator[str]:
    """Of depots whose whole supply is one shipment, on a tariff that would price it otherwise as many."""
    if not (tables.history or tables.demand_period) or priced_as_one(tables):
        return

    def goes_by_size(lane: Lane) -> bool:
        offers = tariff(lane).offers
        return bool(offers) and not any(offer.truck_size or offer.is_a_rate for offer in offers)

    names = [
        row.name
        for end, row in enumerate(tables.depots, len(tables.destinations))
        if not row.deliveries and any(goes_by_size((start, end)) for start in range(len(tables.sources)))
    ]
    if names:
        yield (
            f"All that goes to {listed(names, 3)} is priced as one shipment, though the price depends on its size. "
            "Enter how often each depot is supplied, under Deliveries."
        )
