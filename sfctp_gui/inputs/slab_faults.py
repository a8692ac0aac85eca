"""What is wrong with the bounds of slabs."""

from collections.abc import Iterator, Sequence

from sfctp_gui.inputs.faults import Fault, check_numbers
from sfctp_gui.inputs.rows import LaneRow, SlabRow
from sfctp_gui.inputs.table_names import SLABS, column_at
from sfctp_gui.text.numbers import to_text


def check_slabs(slabs: tuple[SlabRow, ...]) -> list[Fault]:
    """Faults of the numbers in Slabs, and of slabs that overlap or are out of order."""
    faults = [fault for index, row in enumerate(slabs) for fault in check_numbers(SLABS, index, row)]
    bad_rows = {fault.row for fault in faults}
    good = [(index, row) for index, row in enumerate(slabs) if index not in bad_rows]
    return faults + list(check_bounds(SLABS, good))


def check_bounds(table: str, slabs: Sequence[tuple[int, SlabRow | LaneRow]]) -> Iterator[Fault]:
    """The slabs come in order, each with its row's place."""
    above, at_start, at_upper = 0.0, column_at(table, "start"), column_at(table, "upper")
    for place, (row, slab) in enumerate(slabs):
        start, upper = slab.start, slab.upper
        if not upper and place < len(slabs) - 1:
            yield Fault(table, row, at_upper, "Only the last slab can have no upper bound. Enter its To.")
        elif upper and float(start or 0) > float(upper):
            yield Fault(table, row, at_upper, f"This slab ends at {upper}, below its start at {start}.")
        elif start and float(start) < above:
            cause = f"This slab starts at {start}, inside the one before, which runs to {to_text(above)}."
            yield Fault(table, row, at_start, f"{cause} Slabs must not overlap.")
        elif upper and float(upper) <= above:
            yield Fault(table, row, at_upper, f"This slab must end above {to_text(above)}, not at {upper}.")
        above = max(above, float(upper or 0))
