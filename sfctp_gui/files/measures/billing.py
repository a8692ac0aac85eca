"""Headings which say that something other than the load and the distance is billed."""

from dataclasses import replace

from sfctp_gui.files.mapping.inquiry import Inquiry
from sfctp_gui.files.mapping.measure import Measure
from sfctp_gui.files.mapping.model import PRICE_LISTS, Field, MappedTable
from sfctp_gui.files.mapping.price_talk import PER_STARTED, ROUND_TRIP, ROUNDED
from sfctp_gui.files.mapping.role_names import MONEY_ROLES, SCOPE_ROLES, SKIP, SLAB_PRICES
from sfctp_gui.files.mapping.words import says

_SLABS = {"from", "to", "slab", *SLAB_PRICES}


def settle_billing(table: MappedTable, inquiry: Inquiry) -> MappedTable:
    """Apply or ask about round trips, started lots and rounded loads, once the fields have their measures."""
    if table.role not in PRICE_LISTS or table.is_own:
        return table
    for field in table.fields_for(*MONEY_ROLES):
        if field.measure.distance and says(ROUND_TRIP, field.label):
            text = f'{field.place}: "{field.title}" speaks of the way back. Is each distance paid for twice?'
            table = doubled([field], table) if inquiry.ask("round-trip", text, field.cells) == "yes" else table
        elif field.measure.per and says(f"{PER_STARTED}|{ROUNDED}", field.label):
            table = _per_started_lot(table, field, inquiry)
    for field in table.fields_for("from", "to", "slab", *SCOPE_ROLES):
        if says(ROUNDED, field.label):
            _question_rounding(table, field, inquiry)
    return table


def _question_rounding(table: MappedTable, field: Field, inquiry: Inquiry) -> None:
    if not field.is_chosen:
        text = (
            f'{field.place}: by "{field.title}" loads are rounded up, which cannot be planned here. What is to be done?'
        )
        inquiry.ask_column(field, text, {field.role: "Price the exact load", SKIP: "Ignore the column"})
    inquiry.leave_out(f'{field.place}: "{field.title}" rounds loads up, and the plan prices them as they are.', table)


def doubled(fields: list[Field], table: MappedTable) -> MappedTable:
    """The table with these prices twice as high, for a round trip."""
    twice = {each: replace(each, measure=each.measure._replace(scale=2 * each.measure.scale)) for each in fields}
    return table.swapping(twice)


def _per_started_lot(table: MappedTable, field: Field, inquiry: Inquiry) -> MappedTable:
    """Each 100 kg that is started is priced just as a truck of that size."""
    measure = field.measure
    is_to_other_lot = says(rf"{ROUNDED}.* \d", field.label)
    if (
        field.role != "rate"
        or measure.distance
        or is_to_other_lot
        or table.roles & {*_SLABS, "truck-size", "truck-charge"}
    ):
        _question_rounding(table, field, inquiry)
        return table
    inquiry.note(f'{field.place}: "{field.title}" is planned as a charge for each truck of that size.')
    charge = replace(field, role="truck-charge", measure=Measure(measure.scale, currency=measure.currency))
    sizes = (float(measure.lot),) * table.length
    size = replace(field, role="truck-size", measure=Measure(unit=measure.per), given=sizes)
    return table.with_fields([*(charge if each is field else each for each in table.fields), size])
