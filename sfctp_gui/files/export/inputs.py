"""The inputs in the product's own layout, and a blank template."""

from collections.abc import Iterator, Sequence
from functools import lru_cache, partial
from itertools import chain, repeat
from operator import itemgetter
from pathlib import Path

from sfctp_gui.files.export.cards import write_card
from sfctp_gui.files.export.cells import Content, Row, Styled, Verbatim, cell_of, width_of
from sfctp_gui.files.export.writer import Writer, writing
from sfctp_gui.files.formats.sheet import OnProgress, no_progress
from sfctp_gui.files.mapping.dates import read_date
from sfctp_gui.files.mapping.layout_names import LAYOUT_SETTING, LAYOUT_VERSION, LISTED_MATRICES
from sfctp_gui.inputs.columns import Column
from sfctp_gui.inputs.edits import blank_tables
from sfctp_gui.inputs.history import DATE
from sfctp_gui.inputs.matrix import filled_cells, is_blank
from sfctp_gui.inputs.table_names import (
    COLUMNS,
    DEPOTS,
    DESTINATIONS,
    DISTANCES,
    HISTORY,
    LEFT_OUT,
    LIMITS,
    LISTS_BY_PRODUCT,
    LISTS_OF_LANES,
    LISTS_OF_STOCK,
    PERIODS,
    PLACES,
    PRODUCTS,
    SETTINGS,
    SIDES,
    SLABS,
    SOURCES,
    UNIT_COSTS,
    ZONES,
)
from sfctp_gui.inputs.tables import ALL_SETTINGS, Tables
from sfctp_gui.inputs.validation import has_fixed_costs

_SLAB_NUMBER = Column("Slab", "quantity", "As in the names of the sheets of fixed costs.")
_FURTHER_LISTS = (
    *(PRODUCTS, PERIODS, *LISTS_BY_PRODUCT, *LISTS_OF_STOCK),
    *(*LISTS_OF_LANES, HISTORY, LIMITS, ZONES, PLACES, LEFT_OUT),
)
_INSTRUCTIONS = (
    "Sources and Destinations: a row for each, with its supply or demand. Add as many rows as you need.",
    "Slabs: the ranges of load that your carrier prices by. Leave the last To empty for no limit.",
    (
        "Unit costs: the rate per unit, sources down and destinations across, by the same names. "
        "An empty cell closes the lane; 0 is a price."
    ),
    "Fixed costs: a sheet for each slab, numbered as the slabs are. Copy a sheet to add a slab.",
    (
        "Settings: set Slab charges to added if a load pays every slab it reaches, "
        "or to total if it pays only the slab it falls in."
    ),
    "Then open this file in SFCTP Planner and press Solve.",
)


def export_inputs(tables: Tables, path: Path, on_progress: OnProgress = no_progress) -> None:
    """Write a workbook that opens again as these tables, faults and all."""
    with writing(path, on_progress) as writer:
        write_inputs(writer, tables)
        if writer.notes:
            _write_read_me(writer, "How this workbook is laid out", writer.notes)


def write_template(path: Path, on_progress: OnProgress = no_progress) -> None:
    """Write a workbook of blank tables, with instructions."""
    with writing(path, on_progress) as writer:
        _write_read_me(writer, "How to fill this in", _INSTRUCTIONS)
        write_inputs(writer, blank_tables(), blanks=True)


def _write_read_me(writer: Writer, title: str, lines: Sequence[str]) -> None:
    rows = [[Styled(title, style="title")], *([Styled(line, wrap=True)] for line in lines)]
    writer.sheet("Read me", [88], rows, is_first=True)


def write_inputs(writer: Writer, tables: Tables, blanks: bool = False) -> None:
    """Tables and settings that are not in use are left out, so a simple problem makes a simple workbook."""
    for table in (SOURCES, *[DEPOTS] * bool(tables.depots), DESTINATIONS, SLABS):
        if table != SLABS or tables.slabs or not tables.cards:
            _write_list(writer, tables, table)
    for at in range(len(tables.cards)):
        write_card(writer, tables, at)
    _write_matrices(writer, tables, blanks)
    for table in _FURTHER_LISTS:
        if tables.grid(table):
            _write_list(writer, tables, table)
    _write_settings(writer, tables)


def _write_matrices(writer: Writer, tables: Tables, blanks: bool) -> None:
    has_rates = not tables.uses_any("lanes cards product_rates") or not is_blank(tables.unit_costs)
    has_charges = blanks or has_fixed_costs(tables)
    matrices = [
        each for each in tables.matrices if has_charges or each == DISTANCES or (each == UNIT_COSTS and has_rates)
    ]
    if not tables.is_vast:
        for table in matrices:
            _write_matrix(writer, tables, table)
    elif matrices:
        _write_by_lane(writer, tables, matrices)


def _write_settings(writer: Writer, tables: Tables) -> None:
    rows: list[Row] = [[Styled("Setting", style="header"), Styled("Value", style="header")]]
    for name, setting in ALL_SETTINGS.items():
        if (value := getattr(tables, name)) or not setting.is_optional:
            rows.append([setting.title, cell_of(value, setting.kind != "text")])
    writer.sheet(SETTINGS, [18, 14], [*rows, [LAYOUT_SETTING, float(LAYOUT_VERSION)]], "A2")


def _write_matrix(writer: Writer, tables: Tables, table: str) -> None:
    """The reader tells by the names which way round it is."""
    (down, across), grid = map(tables.side_names, SIDES), tables.grid(table)
    if writer.must_turn(table, len(across) + 1):
        down, across, grid = across, down, tuple(zip(*grid, strict=True)) or ((),) * len(across)
    rows: list[Row] = [[Styled(None, style="header"), *(Styled(name, "money", "header") for name in across)]]
    rows += (
        [Styled(name, style="bold"), *map(cell_of, row, repeat(True))] for name, row in zip(down, grid, strict=True)
    )
    writer.sheet(table, [width_of(down), *(width_of([name]) for name in across)], rows, "B2")


def _write_by_lane(writer: Writer, tables: Tables, matrices: list[str]) -> None:
    """A grid would be nearly all empty, and span too many cells to open again."""
    grids, (starts, ends) = list(map(tables.grid, matrices)), map(tables.side_names, SIDES)
    lanes = sorted({lane for grid in grids for lane, _ in filled_cells(grid)})
    header = [Styled(title, style="header") for title in ("Source", "Destination")]
    header += [Styled(title, "money", "header") for title in matrices]
    rows = ([starts[row], ends[at], *(cell_of(grid[row][at], True) for grid in grids)] for row, at in lanes)
    widths = [width_of(starts), width_of(ends), *(width_of([title]) for title in matrices)]
    writer.note(f'The matrices are listed on "{LISTED_MATRICES}", because there are too many sites for a grid.')
    writer.sheet(LISTED_MATRICES, widths, chain([header], rows), "A2")


def _may_lack(table: str, column: Column) -> bool:
    if table in (PRODUCTS, *LISTS_BY_PRODUCT):
        return not column.required and column not in COLUMNS[table][: 2 if table == PRODUCTS else 3]
    if table in (PERIODS, *LISTS_OF_STOCK):
        return column.title in ("Product", "Sent from")
    if table == HISTORY:
        return column.title == "Shipment"
    if table == PLACES:
        return column.title not in ("Town", "Found", "Precision", "Latitude", "Longitude")
    is_kept = table in (ZONES, LEFT_OUT, LIMITS, DEPOTS) and not column.shown_with
    return column.is_optional and not is_kept


@lru_cache(maxsize=1 << 12)
def _as_date(text: str) -> Content:
    """So that Excel can filter by month. It counts no days before 1900, and miscounts that year's."""
    day = read_date(text)
    return Verbatim(day) if day and day.year > 1900 and day.isoformat() == text else text or None


def _write_list(writer: Writer, tables: Tables, table: str) -> None:
    places, grid = tables.columns_in_use(table, partial(_may_lack, table)), tables.grid(table)
    # Only a project file holds the order sheet that these rows refer to.
    places = [at for at in places if COLUMNS[table][at].shown_with != "order_sheet"]
    columns = [COLUMNS[table][at] for at in places]
    if len(places) < len(COLUMNS[table]):
        grid = tuple(map(itemgetter(*places), grid))
    if table == SLABS:
        columns, grid = [_SLAB_NUMBER, *columns], tuple((str(number), *row) for number, row in enumerate(grid, 1))
    are_figures = [column.is_number for column in columns]

    def rows() -> Iterator[Row]:
        yield [Styled(column.title, "money" if column.is_number else "text", "header") for column in columns]
        for row in grid:
            cells: list[Content] = list(map(cell_of, row, are_figures))
            if table == HISTORY:
                cells[DATE] = _as_date(row[DATE])
            yield cells

    widths = [width_of([column.title, *(row[at] for row in grid[:2000])]) for at, column in enumerate(columns)]
    writer.sheet(table, widths, rows(), "A2")
