"""The check of invoices as tables."""

from sfctp_gui.analysis.calibration import Calibration, percent_off
from sfctp_gui.analysis.listings import Column, Entry, Listing


def _amounts(is_summed: bool) -> list[Column]:
    columns = [Column(title, "money", is_summed) for title in ("Paid", "On the tariff", "Difference")]
    return [Column("Load", "quantity", is_summed), *columns, Column("Difference %", "money")]


def lanes_listing(check: Calibration, most: int | None = None) -> Listing:
    """The lanes that differ most from what was paid. It has totals only if all are there."""
    is_whole = most is None or most >= len(check.lanes)
    rows: list[list[Entry]] = [
        [*lane, lane.difference, percent_off(lane.paid, lane.priced)] for lane in check.lanes[:most]
    ]
    columns = [Column("Source"), Column("Destination"), Column("Shipments", "count", is_whole)]
    return Listing([*columns, *_amounts(is_whole)], rows)


def invoices_listing(check: Calibration, most: int | None = None) -> Listing:
    """The shipments that differ most from what was paid, or with None, all."""
    rows: list[list[Entry]] = [
        [*each[3:5], each.shipment, each.date, *each[5:], each.difference, percent_off(each.paid, each.priced)]
        for each in check.invoices(most)
    ]
    columns = map(Column, ("Source", "Destination", "Shipment", "Date"))
    return Listing([*columns, *_amounts(False)], rows).without_empty_columns()
