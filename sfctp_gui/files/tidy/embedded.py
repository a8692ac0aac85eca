"""Matrices that only the lists of sites make sense of: within a list, with no names, or implied by coordinates."""

import math
import re
from dataclasses import replace
from itertools import product

from sfctp_gui.files.mapping.cells import Book, Cells
from sfctp_gui.files.mapping.contents import number_in
from sfctp_gui.files.mapping.headings import matrix_role
from sfctp_gui.files.mapping.inquiry import Inquiry, chosen_role
from sfctp_gui.files.mapping.model import (
    ACROSS,
    BODY,
    BOTH_SITES,
    CARD,
    DOWN,
    ENDS,
    LANE_TABLES,
    SITE_LISTS,
    SITE_ROLES,
    Field,
    MappedTable,
    Mapping,
)
from sfctp_gui.files.mapping.role_names import BODY_ROLES, SKIP
from sfctp_gui.files.mapping.words import says
from sfctp_gui.inputs.size import MAX_LANES
from sfctp_gui.inputs.tables import name_key


def split_off_matrices(book: Book, mapping: Mapping, inquiry: Inquiry) -> None:
    """Columns such as `Cost to Leeds` and `Cost to York`. They are numbered after the other tables."""
    lists = [
        each
        for each in mapping.tables_for(*SITE_LISTS, BOTH_SITES)
        if len(each.fields) > 3 and each.length and not each.is_own
    ]
    sites = mapping.names(book, *SITE_LISTS, BOTH_SITES) if lists else set()
    for table in lists:
        groups: dict[str, dict[Field, str]] = {}
        for field in table.fields if (names := table.first("name")) and len(names.cells.columns) == 1 else ():
            if field.role not in ("name", "supply", "demand") and (found := _split(field.label, sites)):
                groups.setdefault(found[0], {})[field] = found[1]
        for title, columns in groups.items():
            if names and len(columns) > 1:
                number = mapping.next_number
                chosen = chosen_role(inquiry.answers, number, "")
                role = chosen if chosen in (*BODY_ROLES, SKIP) else matrix_role((title,))
                mapping.tables.append(
                    replace(_matrix(names, columns), role=role, number=number, titles=(title, *table.titles[:1]))
                )
                at, table = (
                    mapping.tables.index(table),
                    table.with_fields([each for each in table.fields if each not in columns]),
                )
                mapping.tables[at] = table


def _split(heading: str, sites: set[str]) -> tuple[str, str] | None:
    """The words before the site's name that it ends in, and that name."""
    starts = (0, *(each.end() for each in re.finditer(r"[\s_:>-]+", heading)))
    return next(((heading[:at], heading[at:]) for at in starts if name_key(heading[at:]) in sites), None)


def _matrix(names: Field, columns: dict[Field, str]) -> MappedTable:
    body = names.cells._replace(columns=[each.cells.columns[0] for each in columns])
    top = body._replace(rows=[max(body.rows[0] - 1, 0)])
    fields = Field(DOWN, names.cells), Field(ACROSS, top, given=tuple(columns.values())), Field(BODY, body)
    return MappedTable("", fields, body._replace(rows=[*top.rows, *body.rows]), is_matrix=True)


def name_matrices(book: Book, mapping: Mapping, inquiry: Inquiry) -> None:
    """Nothing but numbers, as many as there are pairs of sites, are in the order of the lists."""
    lists = [[each for table in mapping.tables_for(role) for each in table.fields_for("name")] for role in SITE_ROLES]
    if [len(each) for each in lists] != [1, 1]:
        return
    sides = [tuple(each[0].values(book)) for each in lists]
    for at, table in enumerate(mapping.tables):
        body = None if table.is_pointed or table.role in (*SITE_LISTS, SKIP) else _bare_numbers(book, table.extent)
        ways = [
            way for way in (sides, sides[::-1]) if body and list(map(len, way)) == [len(body.rows), len(body.columns)]
        ]
        if body and ways:
            text = f"{body} has no names. Are its rows the sources or the destinations, in the order of their list?"
            way = ways[len(ways) > 1 and inquiry.ask("matrix-rows", text, body) == "destinations"]
            fields = (
                Field(DOWN, body._replace(columns=body.columns[:1]), given=way[0]),
                Field(ACROSS, body._replace(rows=body.rows[:1]), given=way[1]),
            )
            role = chosen_role(inquiry.answers, table.number, body.sheet) or matrix_role(table.titles)
            rows_are = "sources" if way is sides else "destinations"
            mapping.tables[at] = MappedTable(
                role * (role in BODY_ROLES),
                (*fields, Field(BODY, body)),
                table.extent,
                table.number,
                table.titles,
                rows_are,
                True,
            )
            inquiry.note(f"{body} has no names, so its rows and columns were taken in the order of the lists.")


def _bare_numbers(book: Book, cells: Cells) -> Cells | None:
    """Without a first row that only counts the columns."""
    first = [number_in(value) for value in cells._replace(rows=cells.rows[:1]).values(book)]
    if (
        len(first) < 2
        or None in first
        or None in map(number_in, cells._replace(columns=cells.columns[:1]).values(book))
    ):
        return None
    counts = any(first == [*range(start, start + len(first))] for start in (0, 1))
    return cells._replace(rows=cells.rows[1:]) if counts else cells


def add_plane_distances(book: Book, mapping: Mapping, inquiry: Inquiry) -> None:
    """Where a file has no prices or distances, and gives each site an x and a y."""
    points = {
        role: [each for table in mapping.tables_for(role) for each in _points(book, table)] for role in SITE_LISTS
    }
    starts, ends = (points[role] + points["depots"] for role in SITE_ROLES)
    if (
        mapping.tables_for("", *LANE_TABLES, CARD)
        or not 0 < len(starts) * len(ends) <= MAX_LANES
        or None in starts + ends
    ):
        return
    lanes = [
        (start[0], end[0], round(math.dist(start[1:], end[1:]), 9))
        for start, end in product(starts, ends)
        if start and end
    ]
    cells = mapping.tables_for("sources", "depots")[0].extent
    fields = (
        Field(role, cells, given=values)
        for role, values in zip((*ENDS, "distance"), zip(*lanes, strict=True), strict=True)
    )
    mapping.tables.append(MappedTable("rate-card", tuple(fields), cells))
    inquiry.note("Distances are the straight lines between the sites' x and y.")


def _points(book: Book, table: MappedTable) -> list[tuple[str, float, float] | None]:
    axes = [
        [
            each
            for each in table.fields_for("")
            if says(rf"^({axis}( co ?ord\w*)?|(coord\w*|pos\w*|loc\w*) {axis})$", each.label)
        ]
        for axis in "xy"
    ]
    if not all(axes) or not (names := table.first("name")):
        return [None]
    rows = zip(names.texts(book), *(map(number_in, each[0].values(book)) for each in axes), strict=True)
    return [None if x is None or y is None else (name, x, y) for name, x, y in rows]
