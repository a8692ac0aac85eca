"""The load list as a workbook: a sheet to print for each source and carrier."""

import re
from collections.abc import Iterator, Sequence
from itertools import count, groupby
from pathlib import Path

from sfctp_gui.analysis.listings import Column, Entry, Listing
from sfctp_gui.analysis.load_list import UNMET, Load, list_loads
from sfctp_gui.analysis.load_listings import (
    check_names,
    chosen_loads,
    lines_listing,
    load_column,
    loads_listing,
    loads_text,
    on_board,
    price_column,
)
from sfctp_gui.files.export.cells import Row, Styled, as_styled, width_of
from sfctp_gui.files.export.writer import Writer, listing_rows, writing
from sfctp_gui.files.formats.sheet import OnProgress, no_progress
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.result import Result
from sfctp_gui.text.errors import PlannerError
from sfctp_gui.text.numbers import ZERO, decimals

CONTENTS, NOT_DELIVERED = "Contents", "Not delivered"
# Nobody pages through more, so they then share one sheet.
MOST_SHEETS = 100
LONGEST_SHEET_NAME = 31
# In characters. It is read at a loading bay, so it is turned sooner than it is made smaller.
UPRIGHT_WIDTH = 105
# What Excel refuses in a sheet's name, and what it would count twice or spell otherwise.
_NOT_IN_A_NAME = re.compile(r"[\[\]:*?/\\'_\x00-\x1f\ud800-\udfff\ufffe-\U0010ffff]")
_BEFORE_LINES = ("Shipment", "Source", "Carrier", "Ship to", "Postcode", "Address")


def export_load_list(
    result: Result, path: str | Path, *, source: str = "", carrier: str = "", on_progress: OnProgress = no_progress
) -> None:
    """Write each shipment with its order lines. With a `source` or a `carrier`, the file holds nothing of any other."""
    problem = result.problem
    if result.plan is None:
        raise PlannerError(f"There is no plan to export. {result.cause}")
    check_names(problem, source, carrier)
    everything = list_loads(problem, result.plan)
    loads = chosen_loads(everything, source, carrier)
    groups = [list(group) for _, group in groupby(loads, _group_of)]
    unmet = [line for line in everything.lines if line.shipment == UNMET and not (source or carrier)]
    with writing(Path(path), on_progress, decimals(problem.step)) as writer:
        if not 0 < len(groups) <= MOST_SHEETS:
            _write_loads(writer, problem, "Load list", _title(source, carrier), loads)
            groups = []
        titles = [_title(group[0].shipment.source, group[0].shipment.carrier) for group in groups]
        names = list(_sheet_names(titles))
        if groups[1:]:
            writer.listing(CONTENTS, _contents(problem, groups, names))
        for name, title, group in zip(names, titles, groups, strict=True):
            _write_loads(writer, problem, name, title, group, "Source", "Carrier")
        if unmet:
            writer.listing(NOT_DELIVERED, lines_listing(problem, unmet))


def _group_of(load: Load) -> tuple[int, str]:
    return load.shipment.lane[0], name_key(load.shipment.carrier)


def _title(source: str, carrier: str) -> str:
    return " – ".join(filter(None, (source, carrier)))


def _sheet_names(titles: Sequence[str]) -> Iterator[str]:
    # Excel keeps the last for itself.
    taken = {name.casefold() for name in (CONTENTS, NOT_DELIVERED, "History")}
    for title in titles:
        words = " ".join(_NOT_IN_A_NAME.sub(" ", title).split()) or "Loads"
        endings = (f" ({number})" * (number > 1) for number in count(1))
        names = (words[: LONGEST_SHEET_NAME - len(ending)].strip() + ending for ending in endings)
        name = next(name for name in names if name.casefold() not in taken)
        taken.add(name.casefold())
        yield name


def _contents(problem: Problem, groups: Sequence[Sequence[Load]], names: Sequence[str]) -> Listing:
    columns = [Column("Source"), Column("Carrier"), Column("Shipments", "count", True), load_column(problem)]
    columns += [Column("Trucks", "count", True), price_column(problem), Column("Sheet")]
    rows: list[list[Entry]] = []
    for group, name in zip(groups, names, strict=True):
        own = [load.shipment for load in group]
        load, price = sum((each.quantity for each in own), ZERO), sum((each.price for each in own), ZERO)
        trucks = sum(each.trucks for each in own) or None
        rows.append([own[0].source, own[0].carrier, len(own), load, trucks, price, name])
    return Listing(columns, rows).without_empty_columns()


def _write_loads(writer: Writer, problem: Problem, name: str, title: str, loads: Sequence[Load], *said: str) -> None:
    """Each shipment's row has its lines under it. `said` are the columns that the title makes needless."""
    listing, heads = _with_lines(problem, loads, said)
    header, *body = ([*map(as_styled, cells)] for cells in listing_rows(listing))
    for at in heads:
        body[at] = [cell._replace(style="band") for cell in body[at]]
    for cells in (header, *body):
        # Wrapping sets it to the left, clear of a ship-to that is a number too.
        cells[0] = cells[0]._replace(wrap=True)
    rows: list[Row] = [[Styled(f"Load list: {title}" if title else "Load list", style="title")]]
    rows += [[loads_text(problem, loads)], header, *body]
    widths = [width_of([each.title, *(row[at] for row in listing.rows)], 0) for at, each in enumerate(listing.columns)]
    writer.sheet(name, widths, rows, "A4")
    writer.book[name].print_options.gridLines = False
    if sum(widths) > UPRIGHT_WIDTH:
        writer.book[name].page_setup.orientation = "landscape"


def _with_lines(problem: Problem, loads: Sequence[Load], said: Sequence[str]) -> tuple[Listing, list[int]]:
    """And the places of the shipments' own rows. The lines' loads have their own column, so that each adds up."""
    shipments, contents = loads_listing(problem, loads).without(*said), [on_board(problem, load) for load in loads]
    lines = lines_listing(problem, [line for own in contents for line in own], "Line load").without(*_BEFORE_LINES)
    lines = lines if lines.rows else Listing([], [])
    split, next_line = sum(column.title in _BEFORE_LINES for column in shipments.columns), iter(lines.rows)
    order = sorted(range(len(shipments.columns)), key=lambda at: shipments.columns[at].title not in _BEFORE_LINES)
    columns, heads, rows = shipments.only(order).columns, [], list[list[Entry]]()
    for row, own in zip(shipments.only(order).rows, contents, strict=True):
        heads += [len(rows)] * bool(lines.rows)
        rows.append([*row[:split], *[None] * len(lines.columns), *row[split:]])
        rows += ([*[None] * split, *next(next_line), *[None] * (len(row) - split)] for _ in own)
    inner = (column._replace(summed=False) for column in lines.columns)
    return Listing([*columns[:split], *inner, *columns[split:]], rows), heads
