"""What all lists of lanes share, and the two simple ones: overrules and today's shipments."""

from typing import NamedTuple

from sfctp_gui.core.lanes import Lane
from sfctp_gui.core.tables import BASELINE, DESTINATIONS, OVERRULES, SOURCES, name_key
from sfctp_gui.files.layouts.blocks import Block
from sfctp_gui.files.layouts.draft import Draft
from sfctp_gui.files.layouts.lists import column_of, lacks, place_of
from sfctp_gui.files.layouts.matrices import align, read_grid
from sfctp_gui.files.layouts.vocabulary import may_be_total


class Entry(NamedTuple):
    """A row of a list: its place among the block's rows, and its lane."""

    at: int
    lane: Lane


def lane_entries(draft: Draft, block: Block) -> list[Entry]:
    """The rows that name a known lane and pass the planner's filters. An empty name repeats the one above."""
    kept = list(range(len(block.rows)))
    for column in range(len(block.headers)):
        if wanted := draft.answers.get(f"where:{name_key(block.label(column))}"):
            texts = block.texts(column)
            kept = [at for at in kept if name_key(texts[at]) == name_key(wanted)]
            if not kept:
                draft.refuse(place_of(block, block.top, column), f'No row has "{wanted}" in this column.')
    sides = []
    for role, table in (("source", SOURCES), ("destination", DESTINATIONS)):
        if (found := column_of(draft, block, role)) is None:
            lacks(draft, block, role)
            return []
        names = block.texts(found)
        blanks = [at for at, name in enumerate(names) if not name]
        for at in blanks:
            names[at] = names[at - 1] if at else ""
        if blanks and not names[0]:
            draft.refuse(place_of(block, block.rows[0], found), f"Enter the {role}.")
        elif blanks:
            draft.notes.append(
                f"{place_of(block, block.rows[blanks[0]], found)}: an empty {role} was read as the one above."
            )
        first = {names[at]: at for at in reversed(kept)}
        rows = draft.match_names(
            table, list(first), [place_of(block, block.rows[at], found) for at in first.values()], repeats=True
        )
        known = dict(zip(first, rows, strict=True))
        totals = {name for name, row in known.items() if row is None and may_be_total(name)}
        kept = [at for at in kept if names[at] not in totals]
        sides.append([known.get(name) for name in names])
    return [
        Entry(at, (source, destination))
        for at in kept
        if (source := sides[0][at]) is not None and (destination := sides[1][at]) is not None
    ]


def lane_names(draft: Draft, lane: Lane) -> tuple[str, str]:
    return draft.tables.sources[lane[0]][0], draft.tables.destinations[lane[1]][0]


def read_loads(draft: Draft, block: Block) -> None:
    table, roles = (OVERRULES, ("min-load", "max-load")) if block.role == "overrules" else (BASELINE, ("quantity",))
    rows: list[tuple[str, ...]] = []
    if not block.columns:
        matrix = align(draft, block)
        for source, loads in enumerate(read_grid(draft, matrix, matrix.values()) if matrix else ()):
            for destination, load in enumerate(loads):
                if load not in ("", "0") and matrix and (place := matrix.place(source, destination)):
                    draft.cell_origins[table, len(rows), 2] = place
                    rows.append((*lane_names(draft, (source, destination)), load))
    else:
        columns = [column_of(draft, block, role) for role in roles]
        if all(at is None for at in columns):
            lacks(draft, block, roles[0])
        numbers = [[""] * len(block.rows) if at is None else draft.numbers(block, block.values(at)) for at in columns]
        origins = [block.left, block.left, *(-1 if at is None else block.left + at for at in columns)]
        for at, lane in lane_entries(draft, block):
            draft.row_origins[table, len(rows)] = (block.sheet.name, block.rows[at], origins)
            rows.append((*lane_names(draft, lane), *(column[at] for column in numbers)))
    draft.tables = draft.tables.with_grid(table, tuple(rows))
