"""Put a file's periods in the place of the problem's."""

from collections.abc import Sequence

from sfctp_gui.files.apply.filling import Filling
from sfctp_gui.inputs.limits import EACH
from sfctp_gui.inputs.rows import PeriodRow
from sfctp_gui.inputs.table_names import BASELINE, LANES, LIMITS, LISTS_BY_PERIOD, column_at
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.text.numbers import count_text
from sfctp_gui.text.shortening import listed


def put_periods(filling: Filling, names: Sequence[str]) -> None:
    """Replace the periods, and drop the rows of those that go."""
    before = [row.name for row in filling.tables.periods]
    gone = set(map(name_key, before)) - set(map(name_key, names)) - {EACH}
    filling.put_values(periods=list(map(PeriodRow, names)))
    for table in (*LISTS_BY_PERIOD, LIMITS) if gone else ():
        grid, at = filling.tables.grid(table), column_at(table, "period")
        kept = tuple(row for row in grid if name_key(row[at]) not in gone)
        filling.tables = filling.tables.with_grid(table, kept)
        if len(kept) < len(grid) and table in (LANES, BASELINE, LIMITS):
            filling.report.note(f"{count_text(len(grid) - len(kept), 'row')} of {table} went with the old periods.")
    if gone:
        filling.report.note(f"No longer planned: {listed([name for name in before if name_key(name) in gone])}.")
    if before and (new := [name for name in names if name not in before]):
        filling.report.note(f"New periods: {listed(new)}.")
