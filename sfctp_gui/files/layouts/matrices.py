"""Read matrices, either way round, and the textbook tableau with its Supply and Demand margins."""

import re
from collections.abc import Mapping
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from sfctp_gui.core.edits import insert_rows
from sfctp_gui.core.numbers import is_number
from sfctp_gui.core.tables import (
    DESTINATIONS,
    FIXED_COSTS,
    SLABS,
    SOURCES,
    UNIT_COSTS,
    Grid,
    LaneRow,
    fixed_costs_table,
    name_key,
)
from sfctp_gui.files.formats.sheet import Value
from sfctp_gui.files.layouts.blocks import Block
from sfctp_gui.files.layouts.draft import Draft, Place, some
from sfctp_gui.files.layouts.lists import Site, place_of, put_slabs
from sfctp_gui.files.layouts.roles import labels, margins
from sfctp_gui.files.layouts.vocabulary import column_role, is_total, slab_number
from sfctp_gui.files.slab_reader import split_heading

_MARGINS = ("supply", "demand")


class Matrix(NamedTuple):
    """A block's cells in the order of the problem's sites. A site that the block lacks has no line: None."""

    block: Block
    sources: list[int | None]
    destinations: list[int | None]
    transposed: bool

    def place(self, source: int, destination: int) -> Place | None:
        down, across = self.sources[source], self.destinations[destination]
        if down is None or across is None:
            return None
        return Place(self.block.sheet.name, *((across, down) if self.transposed else (down, across)))

    def values(self) -> list[Value]:
        cell = self.block.sheet.cell
        return [
            None if down is None or across is None else cell(across, down) if self.transposed else cell(down, across)
            for down, across in product(self.sources, self.destinations)
        ]


def _lines(block: Block, sites: set[str]) -> list[list[tuple[str, Place]]]:
    """The names down the side and across the top, without margins and totals."""
    down = [(name, place_of(block, row, 0)) for row, name in zip(block.rows, block.texts(0), strict=True)]
    across = [(name, place_of(block, block.top, at)) for at, name in enumerate(block.headers) if at]
    return [
        [
            (name, place)
            for name, place in line
            if name_key(name) in sites or not (column_role(name) in _MARGINS or is_total(name))
        ]
        for line in (down, across)
    ]


def margin_sites(draft: Draft, block: Block, role: str) -> list[Site]:
    if role not in (found := margins(block)):
        return []
    way, at = found[role]
    down, across = _lines(block, set())
    named = [(name, place) for name, place in (down if way == "column" else across) if name]
    places = [
        place._replace(column=block.left + at) if way == "column" else place._replace(row=block.rows[at])
        for _, place in named
    ]
    amounts = draft.numbers(block, [block.sheet.cell(place.row, place.column) for place in places])
    return [
        Site((name, amount), (label, place))
        for (name, label), amount, place in zip(named, amounts, places, strict=True)
    ]


def align(draft: Draft, block: Block) -> Matrix | None:
    """None when the block is only margins."""
    sources, destinations = draft.tables.positions(SOURCES), draft.tables.positions(DESTINATIONS)
    down, across = _lines(block, {*sources, *destinations})
    if not down or not across:
        return None

    def fit(line: list[tuple[str, Place]], sites: Mapping[str, int]) -> int:
        return sum(name_key(name) in sites for name, _ in line)

    lead = fit(down, sources) + fit(across, destinations) - fit(down, destinations) - fit(across, sources)
    transposed = lead < 0 if lead else _sources_across(draft, block)
    lines = []
    for table, line, is_down in (
        (SOURCES, across if transposed else down, not transposed),
        (DESTINATIONS, down if transposed else across, transposed),
    ):
        at: list[int | None] = [None] * len(draft.tables.grid(table))
        for index, (name, place) in zip(
            draft.match_names(table, [name for name, _ in line], [place for _, place in line]), line, strict=True
        ):
            if index is not None and at[index] is not None:
                draft.refuse(place, f'"{name}" appears twice in this table. Keep one.')
            elif index is not None:
                at[index] = place.row if is_down else place.column
            elif not name and is_down:
                draft.refuse(place, "This row has prices but no name.")
        known = draft.tables.positions(table)
        missing = [
            row[0]
            for index, row in enumerate(draft.tables.grid(table))
            if at[index] is None and known.get(name_key(row[0])) == index
        ]
        if missing and block.role != "baseline":
            draft.notes.append(f"{block.place} has no prices for {some(missing)}.")
        lines.append(at)
    return Matrix(block, lines[0], lines[1], transposed)


def _sources_across(draft: Draft, block: Block) -> bool:
    """For when the names fit both ways round."""
    if found := margins(block):
        return found.get("supply", ("",))[0] == "row" or found.get("demand", ("",))[0] == "column"
    corner = column_role(re.split(r"[\\/]", block.headers[0])[0])
    if corner in ("source", "from", "destination", "to") or block.sheet.name.startswith((UNIT_COSTS, FIXED_COSTS)):
        return corner in ("destination", "to")
    options = {"sources": "Sources", "destinations": "Destinations"}
    return draft.ask("matrix-rows", f"{block.place}: are the rows sources or destinations?", options) == "destinations"


def read_grid(draft: Draft, matrix: Matrix, values: list[Value], table: str = "") -> Grid:
    """Only cells that may turn out to be bad have their origin kept; there can be millions."""
    texts, width = draft.numbers(matrix.block, values), len(matrix.destinations)
    doubtful = {text for text in set(texts) if not is_number(text) or text[0] == "-"}
    for at, text in enumerate(texts if doubtful and table else ()):
        if text in doubtful and (place := matrix.place(*divmod(at, width))):
            draft.cell_origins[table, *divmod(at, width)] = place
    return tuple(tuple(texts[at : at + width]) for at in range(0, len(texts), width))


def read_prices(draft: Draft, blocks: list[Block]) -> None:
    matrices = [matrix for block in blocks if (matrix := align(draft, block))]
    rates = [matrix for matrix in matrices if matrix.block.role == "unit-costs"]
    charges = _by_slab(draft, [matrix for matrix in matrices if matrix.block.role == "fixed-costs"])
    if charges and not draft.tables.slabs:
        if max(charges) > 0:
            draft.refuse(
                charges[max(charges)][0].block.place, "These charges are by slab, but no table gives the slabs' bounds."
            )
        draft.tables = insert_rows(draft.tables, SLABS, 0, max(charges) + 1)
    had_charges = any(any(row) for grid in draft.tables.fixed_costs for row in grid)
    for slab in range(max(len(draft.tables.slabs), max(charges, default=0) + 1) if charges else 0):
        if slab not in charges:
            if not had_charges:
                draft.refuse(
                    fixed_costs_table(slab), f"Slab {slab + 1} has no table of fixed costs. Add one; 0 is allowed."
                )
        elif slab >= len(draft.tables.slabs):
            if any(value is not None for value in charges[slab][1]):
                draft.refuse(
                    charges[slab][0].block.place,
                    f"These charges are for slab {slab + 1}, which is not among the slabs.",
                )
        else:
            table = fixed_costs_table(slab)
            draft.tables = draft.tables.with_grid(table, read_grid(draft, *charges[slab], table))
    if len(rates) > 1:
        _read_rates_by_slab(draft, _by_slab(draft, rates))
    elif rates:
        draft.tables = replace(draft.tables, unit_costs=read_grid(draft, rates[0], rates[0].values(), UNIT_COSTS))
    elif charges and not any(map(any, draft.tables.unit_costs)) and not draft.lists_prices:
        by_lane = (zip(*rows, strict=True) for rows in zip(*draft.tables.fixed_costs, strict=True))
        zeros = tuple(tuple("0" if any(texts) else "" for texts in row) for row in by_lane)
        draft.tables = replace(draft.tables, unit_costs=zeros)
        draft.notes.append("There is no table of unit costs, so they are 0.")


def _by_slab(draft: Draft, matrices: list[Matrix]) -> dict[int, tuple[Matrix, list[Value]]]:
    """Each slab's values: from `10; 20` in the cells, or by the slab or its number in each matrix's title."""
    headings = [
        next(filter(None, (split_heading(label)[1] for label in labels(matrix.block))), None) for matrix in matrices
    ]
    slabs = [next(filter(None, map(slab_number, labels(matrix.block))), None) for matrix in matrices]
    if matrices and all(headings):
        bounds = draft.bounds(matrices[0].block, [[heading for heading in headings if heading]])[0]
        order = sorted(
            range(len(bounds)), key=lambda at: float(bounds[at][1]) if is_number(bounds[at][1]) else float("inf")
        )
        if not draft.tables.slabs:
            corners = [place_of(matrix.block, matrix.block.top, 0) for matrix in matrices]
            put_slabs(draft, [(bounds[at], (corners[at], corners[at])) for at in order])
        uppers = [upper for _, upper in draft.tables.slabs]
        slabs = [
            uppers.index(upper) + 1 if upper in uppers else slab for (_, upper), slab in zip(bounds, slabs, strict=True)
        ]
    found: dict[int, tuple[Matrix, list[Value]]] = {}
    for matrix, slab in zip(matrices, slabs, strict=True):
        values, block = matrix.values(), matrix.block
        count = max((value.count(";") + 1 for value in values if isinstance(value, str)), default=1)
        if count > 1 and len(matrices) == 1:
            parts = [
                [part.strip() or None for part in value.split(";")] if isinstance(value, str) else [value]
                for value in values
            ]
            return {at: (matrix, [each[at] if at < len(each) else None for each in parts]) for at in range(count)}
        if (slab is None and (len(matrices) > 1 or len(draft.tables.slabs) > 1)) or (slab or 1) - 1 in found:
            advice = f"Put the slab's number in its title, or pass --table {block.number}=skip to leave it out."
            draft.refuse(
                block.place, f"It is not clear which slab this table of {block.role.replace('-', ' ')} is for. {advice}"
            )
        else:
            found[(slab or 1) - 1] = matrix, values
    return found


def _read_rates_by_slab(draft: Draft, rates: dict[int, tuple[Matrix, list[Value]]]) -> None:
    """A matrix of rates for each slab becomes rows of the Lanes table."""
    tables = draft.tables
    if sorted(rates) != list(range(len(tables.slabs))) or not rates:
        draft.refuse(UNIT_COSTS, "There are several tables of unit costs, but not one for each slab.")
        return
    grids = [read_grid(draft, *rates[slab]) for slab in sorted(rates)]
    rows = list(tables.lanes)
    for source, destination, slab in product(
        range(len(tables.sources)), range(len(tables.destinations)), range(len(grids))
    ):
        if (rate := grids[slab][source][destination]) and (place := rates[slab][0].place(source, destination)):
            draft.row_origins["Lanes", len(rows)] = (place.sheet, place.row, [place.column] * len(LaneRow._fields))
            names = tables.sources[source][0], tables.destinations[destination][0]
            start = tables.slabs[slab][0] or (tables.slabs[slab - 1][1] if slab else "")
            rows.append(
                tuple(
                    LaneRow(
                        *names, "", start, tables.slabs[slab][1], rate, tables.fixed_costs[slab][source][destination]
                    )
                )
            )
    draft.tables = replace(tables, lanes=tuple(rows), slabs=(), fixed_costs=())
