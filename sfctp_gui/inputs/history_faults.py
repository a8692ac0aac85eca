"""What is wrong with the past shipments."""

from collections.abc import Iterator
from decimal import Decimal

from sfctp_gui.inputs.faults import MAX_DECIMALS, Fault
from sfctp_gui.inputs.history import LOAD, SOURCE, past_loads
from sfctp_gui.inputs.lane_faults import check_lane_names
from sfctp_gui.inputs.product_faults import check_long_list
from sfctp_gui.inputs.rows import AMOUNT, NAME
from sfctp_gui.inputs.table_names import DESTINATIONS, HISTORY
from sfctp_gui.inputs.tables import Tables, name_key, texts_of
from sfctp_gui.inputs.totals import loads_ordered
from sfctp_gui.text.numbers import decimals, is_number


def check_history(tables: Tables) -> Iterator[Fault]:
    """Faults of names and numbers in History, and for a destination that has a past but no row in Demands."""
    if not (rows := tables.history):
        return
    yield from (
        fault for fault in check_lane_names(tables, HISTORY) if fault.column != SOURCE or rows[fault.row].source
    )
    yield from check_long_list(HISTORY, rows)
    # Without products they are whole quantity steps, which is checked as for demands.
    odd = {text for text in texts_of(rows, LOAD) if tables.products and is_number(text) and _is_too_fine(Decimal(text))}
    cause = f"A load may have {MAX_DECIMALS} decimals, and 12 digits before them. Round it, or use a larger unit."
    yield from (Fault(HISTORY, at, LOAD, cause) for at, row in enumerate(rows if odd else ()) if row.load in odd)
    unordered = past_loads(tables).keys() - loads_ordered(tables).keys() if tables.demands else ()
    for index, row in enumerate(tables.destinations):
        if name_key(row.name) in unordered:
            cause = f"{row.name} has past shipments, but no row in Demands. Enter what it needs; 0 is allowed."
            yield Fault(DESTINATIONS, index, NAME, cause)


def _is_too_fine(load: Decimal) -> bool:
    return decimals(load) > MAX_DECIMALS or load >= 10**12


def is_made_good_by_history(tables: Tables, fault: Fault) -> bool:
    """A destination's past shipments stand in for an empty demand."""
    if (fault.table, fault.column) != (DESTINATIONS, AMOUNT):
        return False
    row = tables.destinations[fault.row]
    return not row.demand and name_key(row.name) in past_loads(tables)
