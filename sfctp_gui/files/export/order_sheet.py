"""The planner's own order sheet with the plant, carrier and shipment of each line, to load back into their system."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date, datetime
from decimal import Decimal
from itertools import accumulate, pairwise
from pathlib import Path

from sfctp_gui.analysis.load_list import LoadList, OrderLine, list_loads
from sfctp_gui.analysis.load_listings import NEEDED_IN
from sfctp_gui.analysis.tracing import ON_THE_WAY, OPENING_STOCK, OWN_SUPPLY, UNMET
from sfctp_gui.files.export.cells import Content, Row, Styled, Verbatim, width_of
from sfctp_gui.files.export.order_rows import OrderRows, sheet_of
from sfctp_gui.files.export.writer import writing
from sfctp_gui.files.formats.sheet import OnProgress, no_progress
from sfctp_gui.inputs.order_sheet import SHARED, Cell, OrderSheet
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.result import Result
from sfctp_gui.text.errors import PlannerError
from sfctp_gui.text.numbers import ZERO, decimals, round_to, to_text

ADDED = ("Plant", "Carrier", "Shipment")
ADDED_FOR_PERIODS = (NEEDED_IN, "Leaves in", "Arrives in")
NOT_PLANNED = "Not planned"
_MARKS = {UNMET: "Not delivered", OWN_SUPPLY: "Own supply", OPENING_STOCK: "Opening stock", ON_THE_WAY: "On the way"}
_DATE = re.compile(r"\d{4}-\d\d-\d\d( \d\d:\d\d:\d\d)?")
_NOT_IN_A_NAME = re.compile(r"[^\w .()-]|_")


def export_order_sheet(result: Result, path: str | Path, *, on_progress: OnProgress = no_progress) -> None:
    """Write each order line with its plant, carrier and shipment. One that goes several ways has a row for each."""
    tables = result.problem.tables
    if result.plan is None:
        raise PlannerError(f"There is no plan to export. {result.cause}")
    if not tables.demands:
        raise PlannerError("There is no order sheet, as this problem has no order lines. Export the load list instead.")
    sheet = sheet_of(tables)
    taken = set(map(name_key, sheet.headings))
    added = ADDED + ADDED_FOR_PERIODS * tables.has_periods
    headings = [*sheet.headings, *(f"{each} (planned)" if name_key(each) in taken else each for each in added)]
    body = list(_rows(result.problem, sheet, OrderRows(sheet, tables), list_loads(result.problem, result.plan)))
    widths = [width_of([title, *(str(row[at] or "") for row in body[:2000])]) for at, title in enumerate(headings)]
    rows: list[Row] = [[Styled(each, style="header") for each in headings]]
    rows += (list(map(_content, row)) for row in body)
    with writing(Path(path), on_progress) as writer:
        writer.sheet(_NOT_IN_A_NAME.sub(" ", sheet.name)[:22].strip() or "Orders", widths, rows, "A2")


def _rows(problem: Problem, sheet: OrderSheet, source: OrderRows, loads: LoadList) -> Iterator[list[Cell]]:
    parts: dict[int, dict[tuple[str, str], list[OrderLine]]] = {}
    for line in loads.lines:
        parts.setdefault(line.row, {}).setdefault((line.product, line.period), []).append(line)
    no_periods = [None] * len(ADDED_FOR_PERIODS) * problem.tables.has_periods
    for at, written in source.in_order():
        if at is None or at not in parts:
            yield [*(written.cells if at is None else source.cells(at, "")), None, None, NOT_PLANNED, *no_periods]
            continue
        for (product, period), own in parts[at].items():
            for part, cells in zip(own, _split(sheet, source.cells(at, product), own), strict=True):
                shipment = loads.shipment_of(part)
                way = (shipment.source, shipment.carrier or None) if shipment else (None, None)
                when = [shipment.period, problem.period_name(shipment.arrives)] if shipment else [None, None]
                yield [*cells, *way, _MARKS.get(part.shipment, part.shipment), *([period, *when] if period else ())]


def _split(sheet: OrderSheet, cells: list[Cell], parts: Sequence[OrderLine]) -> list[list[Cell]]:
    """The parts of a figure add up to the whole, though each is rounded."""
    rows = [list(cells) for _ in parts]
    shares = [each / parts[0].ordered for each in accumulate((part.quantity for part in parts), initial=ZERO)]
    for at, (use, cell) in enumerate(zip(sheet.fields, cells, strict=True)):
        if use in ("demand", SHARED) and isinstance(cell, int | float) and parts[1:]:
            whole = Decimal(to_text(cell))
            sums = [round_to(whole * share, max(decimals(whole), 3)) for share in shares]
            for row, (before, after) in zip(rows, pairwise(sums), strict=True):
                row[at] = float(after - before)
    return rows


def _content(cell: Cell) -> Content:
    if isinstance(cell, int | float):
        return Verbatim(int(cell) if cell % 1 == 0 and abs(cell) < 1e15 else cell)
    if cell and (found := _DATE.fullmatch(cell)):
        with suppress(ValueError):
            return Verbatim((datetime if found[1] else date).fromisoformat(cell))
    return cell
