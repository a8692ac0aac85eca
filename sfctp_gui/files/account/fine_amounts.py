"""Supplies and demands with more decimals than anyone ships, such as those of `=14668/3`."""

from sfctp_gui.files.draft import Draft
from sfctp_gui.files.mapping.cells import Cells, Place
from sfctp_gui.inputs.faults import Fault
from sfctp_gui.inputs.rounding import amounts_of, finest_places, has_fine_amounts, rounded, step_offer, to_finest_step
from sfctp_gui.inputs.validation import MAX_DECIMALS
from sfctp_gui.text.numbers import count_text, decimals, to_text


def round_fine_amounts(draft: Draft) -> None:
    """Round them to the finest step, unless the planner takes the offer of another or has set one."""
    if not has_fine_amounts(tables := draft.tables):
        return
    offer, finest = step_offer(tables), finest_places(tables)
    places = {each: draft.locate(Fault(each.table, each.row, each.column, "")) for each in amounts_of(tables)}
    origins = {each: place for each, place in places.items() if isinstance(place, Place)}
    read = list(origins)
    too_fine = [each for each in read if decimals(each.value) > finest]
    # With a step, the remainder of a supply just stays where it is.
    too_fine = [each for each in too_fine if each.is_needed or not tables.step]
    if not (example := next(iter(too_fine), offer.finest if offer and offer.finest in read else None)):
        return
    place = origins[example]
    options = {str(count): count_text(count, "decimal") for count in range(MAX_DECIMALS + 1)}
    if offer:
        options[str(offer.places)] += f": steps of {offer.step_text}, which suit these amounts"
    text = f"{place}: {to_text(example.value)} has many decimals. Round supplies and demands to how many?"
    default = "" if tables.step else str(finest)
    answer = draft.inquiry.ask("round", text, Cells.at(place), options, default=default)
    if answer and int(answer) < finest:
        draft.tables = rounded(tables, int(answer))
        draft.inquiry.note(f"Supplies and demands were rounded to {count_text(int(answer), 'decimal')}.")
    elif too_fine:
        draft.tables = to_finest_step(tables)
        kept = draft.tables.grid(example.table)[example.row][example.column]
        others = f", and {count_text(len(too_fine) - 1, 'other amount')} likewise" if too_fine[1:] else ""
        draft.inquiry.note(f"{place}: {to_text(example.value)} was read as {kept}{others}.")
