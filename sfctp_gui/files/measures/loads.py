"""Read the loads on lanes: overrules and the baseline."""

from collections.abc import Sequence
from decimal import Decimal

from sfctp_gui.files.draft import Draft
from sfctp_gui.files.keys.names import known_lanes
from sfctp_gui.files.mapping.model import MappedTable
from sfctp_gui.files.mapping.role_names import role_of
from sfctp_gui.files.measures.units import Units
from sfctp_gui.inputs.table_names import BASELINE, COLUMNS, OVERRULES
from sfctp_gui.text.numbers import ZERO, is_number, round_to, to_text


def read_loads(draft: Draft, units: Units, table: MappedTable) -> None:
    """Add the table's rows to Overrules or to Baseline, by its role. A matrix's zeros give no rows."""
    kind = OVERRULES if table.role == "overrules" else BASELINE
    beyond_names = COLUMNS[kind][2:]
    roles = list(map(role_of, beyond_names))
    if not table.fields_for(*roles):
        draft.lacks(table, roles[0])
    table, lanes = known_lanes(draft, table)
    fields = [draft.only(table, role) for role in roles]
    columns = [units.cells(table, each, column) for each, column in zip(fields, beyond_names, strict=True)]
    if table.is_matrix and table.is_stored:
        # Solver leaves specks such as 1E-12 and -1E-9, and people leave marks.
        columns[0] = [to_text(max(round_to(Decimal(text), 6), ZERO)) if is_number(text) else "" for text in columns[0]]
    entries: Sequence[int] = range(len(lanes))
    if table.is_matrix:
        entries = sorted((at for at in entries if columns[0][at] not in ("", "0")), key=lanes.__getitem__)
    rows = [(*draft.tables.lane_names(lanes[at]), *(texts[at] for texts in columns)) for at in entries]
    origins = [table.first("source"), table.first("destination"), *fields]
    draft.add_rows(kind, rows, ((origins, at) for at in entries))
