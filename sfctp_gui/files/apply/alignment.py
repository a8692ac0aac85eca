"""Find the problem's lanes in a file's matrix, either way round."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import compress
from typing import NamedTuple

from sfctp_gui.files.apply.draft import Draft
from sfctp_gui.files.apply.names import finder, match_names
from sfctp_gui.files.mapping.model import ACROSS, BODY, DOWN, Field, MappedTable, Place
from sfctp_gui.files.mapping.vocabulary import column_role
from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.inputs.matrix import compact, compact_row, filled, row_of
from sfctp_gui.inputs.tables import (
    DESTINATIONS,
    FIXED_COSTS,
    SIDES,
    SOURCES,
    UNIT_COSTS,
    Grid,
)
from sfctp_gui.text.shortening import listed


class Matrix(NamedTuple):
    """`down` and `across` have the places of the sites that it names, in the problem's order.

    A lane's entry in the body is the sum of what they give for its two ends. `shape` is the problem's.
    """

    table: MappedTable
    body: Field
    down: dict[int, int]
    across: dict[int, int]
    shape: tuple[int, int]

    def holds(self, lane: Lane) -> bool:
        return lane[0] in self.down and lane[1] in self.across

    def entry(self, lane: Lane) -> int:
        return self.down[lane[0]] + self.across[lane[1]]

    def entries(self) -> Iterator[tuple[Lane, int]]:
        across = self.across.items()
        return (((source, end), first + at) for source, first in self.down.items() for end, at in across)

    def place_of(self, lane: Lane) -> Place | None:
        return self.body.place_of(self.entry(lane)) if self.holds(lane) else None

    def overlaps(self, other: "Matrix") -> bool:
        return not (self.down.keys().isdisjoint(other.down) or self.across.keys().isdisjoint(other.across))

    def grid(self, texts: Sequence[str]) -> Grid:
        """A text for each entry, as a matrix of the problem."""
        rows, is_whole = list(filled(*self.shape)), len(self.across) == self.shape[1]
        for source, first in self.down.items():
            own = tuple([texts[first + at] for at in self.across.values()])
            entries = compress(zip(self.across, own, strict=True), own)
            rows[source] = compact_row(own, len(rows)) if is_whole else row_of(self.shape, entries)
        return compact(tuple(rows))

    def by_entry(self, grid: Grid) -> list[str]:
        texts = ["0"] * self.body.cells.size
        for (source, destination), at in self.entries():
            texts[at] = grid[source][destination]
        return texts


def lead(draft: Draft, table: MappedTable) -> int:
    """By how many names its rows fit the sources better than its columns do."""

    def fit(role: str, sites: Mapping[str, int]) -> int:
        find = finder(sites)
        return sum(find(name) is not None for name in table.fields_for(role)[0].texts(draft.book))

    sources, destinations = map(draft.tables.places, SIDES)
    return fit(DOWN, sources) + fit(ACROSS, destinations) - fit(DOWN, destinations) - fit(ACROSS, sources)


def align(draft: Draft, table: MappedTable) -> Matrix | None:
    down, across, body = (table.fields_for(role)[0] for role in (DOWN, ACROSS, BODY))
    if not body.cells.size:
        return None
    is_turned = fits < 0 if (fits := lead(draft, table)) else _sources_across(draft, table)
    sources = _positions(draft, table, SOURCES, across if is_turned else down)
    destinations = _positions(draft, table, DESTINATIONS, down if is_turned else across)
    width = len(body.cells.columns)
    starts, ends = (
        {site: at * stride for site, at in enumerate(positions) if at is not None}
        for positions, stride in ((sources, 1 if is_turned else width), (destinations, width if is_turned else 1))
    )
    return Matrix(table, body, starts, ends, draft.tables.shape)


def _positions(draft: Draft, table: MappedTable, kind: str, line: Field) -> list[int | None]:
    """Where along the line each site stands."""
    names, sites = line.texts(draft.book), draft.tables.side_names(kind)
    positions: list[int | None] = [None] * len(sites)
    for at, (index, name) in enumerate(zip(match_names(draft, kind, names, line.place_of), names, strict=True)):
        if index is not None and positions[index] is not None:
            draft.inquiry.refuse(line.place_of(at), f'"{name}" appears twice in this table. Keep one.')
        elif index is not None:
            positions[index] = at
        elif not name and line.role == DOWN and _has_prices(draft, table, at):
            draft.inquiry.refuse(line.place_of(at), "This row has prices but no name.")
    lists = [draft.tables.site_at(kind, index)[0] for index in range(len(sites))]
    # A matrix may be for one leg of the way only.
    named = set(compress(lists, (at is not None for at in positions))) or {kind}
    missing = [
        sites[index]
        for index in draft.tables.places(kind).values()
        if positions[index] is None and lists[index] in named
    ]
    if missing and table.role != "baseline":
        draft.inquiry.note(
            f"{table} has no {'distances' if table.role == 'distances' else 'prices'} for {listed(missing)}."
        )
    return positions


def _has_prices(draft: Draft, table: MappedTable, row: int) -> bool:
    body = table.fields_for(BODY)[0].cells
    return any(body._replace(rows=[body.rows[row]]).values(draft.book))


def _sources_across(draft: Draft, table: MappedTable) -> bool:
    """For when the names fit both ways round."""
    if table.rows_are:
        return table.rows_are == "destinations"
    corner = column_role(re.split(r"[\\/]", table.titles[0])[0])
    if corner in ("source", "from", "destination", "to") or table.extent.sheet.startswith((UNIT_COSTS, FIXED_COSTS)):
        return corner in ("destination", "to")
    if table.is_own:
        return False
    return draft.inquiry.rows_are_destinations(f"{table}: are the rows sources or destinations?", table.extent)
