"""The load list as a workbook: a sheet to print for each source and carrier, or for each period."""

import re
from collections.abc import Iterator, Sequence
from itertools import count, groupby
from pathlib import Path

from sfctp_gui.analysis.listings import ARRIVES, PERIOD, Column, Entry, Listing
from sfctp_gui.analysis.load_list import Load, list_loads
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
from sfctp_gui.analysis.periods import find_period, leaves_text
from sfctp_gui.analysis.tracing import UNMET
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
_BEFORE_LINES = ("Shipment", PERIOD, ARRIVES, "Source", "Carrier", "Ship to", "Postcode", "Address")


def export_load_list(
    result: Result,
    path: str | Path,
    *,
    source: str = "",
    carrier: str = "",
    period: str = "",
    on_progress: OnProgress = no_progress,
) -> None:
    """Write each shipment with its order lines. With a `source`, `carrier` or `period`, it holds nothing of any other.

    Where there are several periods, each has a sheet, unless one is chosen.
    """
    problem = result.problem
    if result.plan is None:
        raise PlannerError(f"There is no plan to export. {result.cause}")
    check_names(problem, source, carrier, period)
    everything = list_loads(problem, result.plan)
    loads = chosen_loads(everything, source, carrier, period)
    by = [PERIOD] if result.plan.periods and not period else [PERIOD, "Source", "Carrier"]

    def names_of(load: Load) -> list[str]:
        return [leaves_text(problem, load.shipment), load.shipment.source, load.shipment.carrier][: len(by)]

    groups = [list(group) for _, group in groupby(loads, lambda load: list(map(name_key, names_of(load))))]
    lines = () if source or carrier else everything.lines
    meant = result.plan.periods[at] if (at := find_period(problem, period)) is not None else ""
    unmet = [line for line in lines if line.shipment == UNMET and meant in ("", line.period)]
    with writing(Path(path), on_progress, decimals(problem.step)) as writer:
        if not 0 < len(groups) <= MOST_SHEETS:
            _write_loads(writer, problem, "Load list", _title(period, source, carrier), loads)
            groups = []
        keys = [names_of(group[0]) for group in groups]
        # A chosen period is that of every sheet.
        names = list(_sheet_names([_title(*(key[1:] or key)) for key in keys]))
        if groups[1:]:
            writer.listing(CONTENTS, _contents(problem, by, list(zip(keys, groups, names, strict=True))))
        for name, key, group in zip(names, keys, groups, strict=True):
            _write_loads(writer, problem, name, _title(*key), group, *by)
        if unmet:
            writer.listing(NOT_DELIVERED, lines_listing(problem, unmet))


def _title(*names: str) -> str:
    return " – ".join(filter(None, names))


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


def _contents(problem: Problem, by: Sequence[str], sheets: Sequence[tuple[list[str], list[Load], str]]) -> Listing:
    """Each sheet has its names for the titles in `by`, its loads and its own name."""
    columns = [*map(Column, by), Column("Shipments", "count", True), load_column(problem)]
    columns += [Column("Trucks", "count", True), price_column(problem), Column("Sheet")]
    rows: list[list[Entry]] = []
    for key, group, name in sheets:
        own = [load.shipment for load in group]
        load, price = sum((each.quantity for each in own), ZERO), sum((each.price for each in own), ZERO)
        trucks = sum(each.trucks for each in own) or None
        rows.append([*key, len(own), load, trucks, price, name])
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
