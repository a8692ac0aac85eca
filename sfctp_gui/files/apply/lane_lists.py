"""What all lists of lanes share, and the two simple ones: overrules and the baseline."""

from decimal import Decimal

from sfctp_gui.files.apply.alignment import align
from sfctp_gui.files.apply.draft import Draft
from sfctp_gui.files.apply.names import match_names
from sfctp_gui.files.apply.units import Units
from sfctp_gui.files.mapping.model import MappedTable
from sfctp_gui.files.mapping.role_names import role_of
from sfctp_gui.files.mapping.vocabulary import is_total
from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.inputs.tables import BASELINE, COLUMNS, DESTINATIONS, OVERRULES, SOURCES
from sfctp_gui.text.numbers import is_number, to_text


def known_lanes(draft: Draft, table: MappedTable) -> tuple[MappedTable, list[Lane]]:
    """The entries that name a known lane, and each one's lane."""
    ends = []
    if (
        (sources := table.first("source"))
        and (others := table.first("destination"))
        and None in (last := others.values(draft.book))
    ):
        names = sources.texts(draft.book)
        table = table.keeping([at for at, name in enumerate(names) if last[at] is not None or not is_total(name)])
    for role, kind in (("source", SOURCES), ("destination", DESTINATIONS)):
        if (field := draft.only(table, role)) is None:
            draft.lacks(table, role)
            return table.keeping([]), []
        names = field.texts(draft.book)
        if "" in names:
            draft.inquiry.refuse(field.place_of(names.index("")), f"Enter the {role}.")
        ends.append(match_names(draft, kind, names, field.place_of, repeats=True))
    lanes = list(zip(*ends, strict=True))
    # A list of every pair of sites has one from each depot to itself.
    idle = set(draft.tables.lanes_to_itself) if not table.is_own else set()
    if any(None in rows for rows in ends) or (idle and not idle.isdisjoint(lanes)):
        kept = [at for at, lane in enumerate(lanes) if None not in lane and lane not in idle]
        return table.keeping(kept), [lanes[at] for at in kept]
    return table, lanes


def read_loads(draft: Draft, units: Units, table: MappedTable) -> None:
    kind = OVERRULES if table.role == "overrules" else BASELINE
    beyond_names = COLUMNS[kind][2:]
    roles = list(map(role_of, beyond_names))
    if table.is_matrix:
        _read_matrix_of_loads(draft, units, table, kind)
        return
    if not table.fields_for(*roles):
        draft.lacks(table, roles[0])
    table, lanes = known_lanes(draft, table)
    fields = [draft.only(table, role) for role in roles]
    columns = [units.cells(table, each, column) for each, column in zip(fields, beyond_names, strict=True)]
    rows = [(*draft.tables.lane_names(lane), *texts) for lane, *texts in zip(lanes, *columns, strict=True)]
    origins = [table.first("source"), table.first("destination"), *fields]
    draft.add_rows(kind, rows, ((origins, at) for at in range(len(rows))))


def _read_matrix_of_loads(draft: Draft, units: Units, table: MappedTable, kind: str) -> None:
    if (matrix := align(draft, table)) is None:
        return
    loads = units.amounts(table, matrix.body)
    if table.is_stored:
        # Solver leaves specks such as 1E-12 and -1E-9, and people leave marks.
        loads = [to_text(max(round(Decimal(text), 6), Decimal(0))) if is_number(text) else "" for text in loads]
    entries = [(lane, at) for lane, at in matrix.entries() if loads[at] not in ("", "0")]
    entries = [(lane, at) for lane, at in entries if not draft.tables.is_to_itself(lane)]
    rows = [(*draft.tables.lane_names(lane), loads[at]) for lane, at in entries]
    draft.add_rows(kind, rows, (([matrix.body] * len(COLUMNS[kind]), at) for _, at in entries))
