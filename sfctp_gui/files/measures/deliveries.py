"""Read how often each site is served from a planner's own column: a count, a frequency or the size of a drop."""

from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from sfctp_gui.files.draft import Draft
from sfctp_gui.files.mapping.cells import Cells
from sfctp_gui.files.mapping.contents import times
from sfctp_gui.files.mapping.delivery_words import IN_A_YEAR, delivery_role, times_a_year, whole_count
from sfctp_gui.files.mapping.model import Field, MappedTable
from sfctp_gui.files.mapping.role_names import DELIVERIES, DROP_SIZE
from sfctp_gui.files.measures.units import Units
from sfctp_gui.inputs.edits import set_cells
from sfctp_gui.inputs.history import past_loads
from sfctp_gui.inputs.left_out import depends_on_size
from sfctp_gui.inputs.table_names import DEPOTS, DESTINATIONS, column_at
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.text.numbers import is_number


def with_whole_demands(draft: Draft, table: MappedTable) -> MappedTable:
    """Where a list gives only the size of a drop and the number of drops, make their product the demand."""
    sizes, counts = table.first("demand"), table.first(DELIVERIES)
    if table.is_own or not (sizes and counts) or delivery_role(sizes.label) != DROP_SIZE:
        return table
    texts = draft.numbers(counts)
    period = counts.measure.period if all(map(is_number, filter(None, texts))) else "year"
    numbers = _counts(draft, counts, period)
    demands = (
        float(times(size, Decimal(whole_count(count)))) if count and is_number(size) else size
        for size, count in zip(draft.numbers(sizes), numbers, strict=True)
    )
    draft.inquiry.note(f'{sizes.place}: each demand is "{sizes.title}" times "{counts.title}".')
    measure = sizes.measure._replace(period=period, per="")
    return table.swapping({sizes: replace(sizes, measure=measure).giving(demands)})


def read_deliveries(draft: Draft, units: Units) -> None:
    """Fill the sites' Deliveries from such a column, except for destinations that have past shipments."""
    for kind in (DESTINATIONS, DEPOTS):
        for table in draft.mapping.tables_for(kind.lower()):
            field, names = table.first(DELIVERIES) or table.first(DROP_SIZE), table.first("name")
            if field and names and not table.is_own and (rows := _rows(draft, kind, names)):
                counts = _of_table(draft, units, table, field, kind, rows)
                texts = {
                    (rows[at], column_at(kind, "deliveries")): whole_count(counts[at]) for at in rows if counts[at]
                }
                draft.tables = set_cells(draft.tables, kind, texts)


def _rows(draft: Draft, kind: str, names: Field) -> dict[int, int]:
    """Each entry's row among the sites."""
    known, past = draft.tables.positions(kind), past_loads(draft.tables) if kind == DESTINATIONS else {}
    keys = (name_key(draft.site_called(kind, name)) for name in names.texts(draft.book))
    return {at: known[key] for at, key in enumerate(keys) if key in known and key not in past}


def _of_table(
    draft: Draft, units: Units, table: MappedTable, field: Field, kind: str, rows: dict[int, int]
) -> list[Fraction]:
    counts = [Fraction(0)] * table.length
    if field.role == DROP_SIZE:
        sizes, sites = units.amounts(table, field), draft.tables.sites(kind)
        for at, row in rows.items() if kind == DESTINATIONS else ():
            if is_number(sizes[at]) and Decimal(sizes[at]) > 0 and is_number(sites[row].amount):
                counts[at] = Fraction(sites[row].amount) / Fraction(sizes[at])
            elif sizes[at].strip("0.") and is_number(sites[row].amount):
                draft.inquiry.refuse(field.place_of(at), f'"{sizes[at]}" is not the size of a delivery. Enter one.')
        draft.inquiry.note(f'{field.place}: each demand goes in whole deliveries of about its "{field.title}".')
        return counts
    is_worded = not all(map(is_number, filter(None, draft.numbers(field))))
    if not units.period and (is_worded or field.measure.period):
        if not (
            depends_on_size(draft.tables) or draft.tables.cards or any(row.truck_size for row in draft.tables.lanes)
        ):
            return counts
        text = f'{field.place}: "{field.title}" says how often goods go. How long a time are the demands for?'
        units.period = draft.inquiry.ask("period", text, field.cells)
    return _counts(draft, field, units.period)


def _counts(draft: Draft, field: Field, period: str) -> list[Fraction]:
    """In this period; 0 where a cell is empty."""
    texts, inquiry = draft.numbers(field), draft.inquiry
    own, found = field.measure.period, {"": Fraction(0)}
    if not own and field.label != "Deliveries" and "freq" in field.label.lower() and any(map(is_number, texts)):
        text = f'{field.place}: what do the numbers under "{field.title}" count?'
        options = {f"per {each}": f"Deliveries a {each}" for each in ("week", "month", "year")}
        inquiry.ask(f"measure:{field.key}", text, field.cells, options, subject=field.alias)
    in_a_year = IN_A_YEAR.get(period, 1)
    for text in dict.fromkeys(filter(None, texts)):
        place = field.place_of(texts.index(text)) if not is_number(text) or text[0] == "-" else None
        if place is None:
            found[text] = Fraction(text) * IN_A_YEAR.get(own, in_a_year) / in_a_year
        elif is_number(text):
            inquiry.refuse(place, f"The number of deliveries is negative ({text}). Enter 1 or more.")
        else:
            question = f'{place}: how many deliveries a year is "{text}"?'
            count = times_a_year(text) or inquiry.ask_factor(f"{text} per year", question, Cells.at(place))
            found[text] = Fraction(count) / in_a_year
    return [found.get(text, found[""]) for text in texts]
