"""Fill Product rates from a planner's prices that go by product."""

from sfctp_gui.files.draft import Draft
from sfctp_gui.files.keys.names import known_lanes
from sfctp_gui.files.mapping.model import ENDS, LANE_PRICES
from sfctp_gui.files.measures.distances import LaneDistances
from sfctp_gui.files.measures.price_lists import read_price_list
from sfctp_gui.files.measures.product_lines import Catalogue, Lines
from sfctp_gui.files.measures.units import Units
from sfctp_gui.inputs.rows import ProductRateRow
from sfctp_gui.inputs.table_names import PRODUCT_RATES


def read_product_rates(draft: Draft, units: Units, distances: LaneDistances, catalogue: Catalogue) -> None:
    """Replace Product rates, if the file has any. Charges by product are refused."""
    tables = draft.mapping.by_product(*LANE_PRICES)
    if tables:
        draft.put_values(product_rates=())
    for table in tables:
        lines = Lines(draft, units, catalogue, known_lanes(draft, table)[0])
        field = lines.table.first("rate", "distance") or table.fields[0]
        units.counted |= {field} if units.has_sizes else set()
        rows = read_price_list(draft, units, lines.table, distances)
        rates = lines.texts(None)
        for row in rows:
            rates[row.entry] = row.cells.rate
        for row in [row for row in rows if row.cells.fixed or row.cells.truck_charge][:1]:
            draft.inquiry.refuse(
                row.place("rate"), "A price for one product must be for each unit, as loads are mixed."
            )
        if days := table.first("days"):
            draft.inquiry.leave_out(f'{days.place}: "{days.title}" is not used, as days cannot go by product.', table)
        rates, products = lines.for_each_unit(field, rates), lines.products
        kept = {
            ProductRateRow(row.cells.source, row.cells.destination, product, rates[row.entry]): row.entry
            for row in rows
            if (product := products[row.entry]) is not None and rates[row.entry]
        }
        fields = [*(lines.table.first(end) for end in ENDS), lines.product_field, field]
        draft.add_rows(PRODUCT_RATES, kept, ((fields, at) for at in kept.values()))
    if tables and (draft.has_cards or len(draft.mapping.tables_for(*LANE_PRICES)) > len(tables)):
        draft.inquiry.note(f"{tables[0]}: these rates by product are paid on top of any other price of their lanes.")
