"""The plan's loads as a grid. Typing over it makes a copy, which is priced at once."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont

from sfctp_gui.analysis.listings import contents_text
from sfctp_gui.analysis.margins import Margins, grid_lines, margins, total_titles
from sfctp_gui.analysis.periods import overruled_in
from sfctp_gui.analysis.trial import price_trial
from sfctp_gui.files.copied.texts import is_doubtful_dash, read_numbers
from sfctp_gui.inputs.edits import Cell
from sfctp_gui.inputs.lanes import Lane, rows_by_lane
from sfctp_gui.inputs.table_names import OVERRULES
from sfctp_gui.inputs.tables import Grid
from sfctp_gui.plans.plan import Loads, Plan, Shipment, leading
from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.direction import route_text
from sfctp_gui.text.numbers import is_number, money_text, quantity_text, to_text
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.results.plan_filter import PlanFilter
from sfctp_gui.ui.theme import OVERRULED, colours, decimal_mark, typed
from sfctp_gui.ui.widgets.grid_model import (
    ALIGN,
    BACKGROUND,
    DISPLAY,
    EDIT,
    EDITABLE,
    FONT,
    READ_ONLY,
    RIGHT,
    TOOLTIP,
    GridModel,
    Index,
)
from sfctp_gui.ui.widgets.labels import tooltip

NO_TYPING = "A typed load would upset the stock of later periods. Right-click to pin a load, and solve again."


class AllocationModel(GridModel):
    """Sources down and destinations across, then the depots, then the totals; or the other way if `is_turned`."""

    def __init__(self, document: Document, plan_filter: PlanFilter) -> None:
        super().__init__()
        self._document, self._filter = document, plan_filter
        self.problem: Problem | None = None
        self.plan: Plan | None = None
        self.slabs = 1
        # A typed load is a whole lane's, so a grid of one product or carrier neither shows nor takes any.
        self.is_whole = self.takes_loads = True
        self.trial: Loads = {}
        self.is_turned = self.hides_empty = False
        # The places of the starts and of the ends that are shown, each followed by those of its totals.
        self._lines: tuple[list[int], list[int]] = [], []
        self._margins = Margins([], [])
        self._titles: tuple[tuple[str, ...], tuple[str, ...]] = (), ()
        self.overrules: Grid = ()
        self._overruled: set[Lane] = set()
        self._bold = QFont()
        self._bold.setBold(True)

    def refresh(self) -> None:
        findings = self._document.findings
        plan = findings.result.plan if findings else None
        self.problem = problem = findings.result.problem if findings and plan else None
        self.is_whole = not any(self._filter.selection)
        self.takes_loads = self.is_whole and not (plan and plan.periods)
        self.trial = findings.trial if findings and self.takes_loads else {}
        if problem and plan:
            plan = self._filter.shown(problem, price_trial(problem, plan, self.trial) if self.trial else plan)
        self.plan = plan
        self.slabs = max((shipment.slab for shipment in self.plan.shipments), default=1) if self.plan else 1
        self._margins = margins(self.plan) if self.plan else Margins([], [])
        self._titles = total_titles(problem, plan, "Spare") if problem and plan else ((), ())
        self.mark_overrules()

    def mark_overrules(self) -> None:
        """Follow the document's overrules, which may be newer than the plan."""
        problem, self.overrules = self.problem, self._document.tables.overrules
        self._lines = [], []
        if problem:
            rows = tuple(overruled_in(self.overrules, self._filter.period))
            self._overruled = set(rows_by_lane(problem.tables.with_values(overrules=rows), OVERRULES))
            starts, ends = grid_lines(problem)
            self._lines = self._shown(0, starts, len(problem.starts)), self._shown(1, ends, len(problem.ends))
        self.totals = self._turn(*map(len, self._titles))
        headers = problem and (problem.starts, problem.ends, self._lines, self.is_turned, self._titles)
        self.reshape(self._turn(*map(len, self._lines)), headers)

    def _shown(self, side: int, places: list[int], count: int) -> list[int]:
        """Of `count` sites, and then the totals. A lane that was typed over or overruled is never hidden."""
        kept = {lane[side] for lane in (*(self.plan.lanes if self.plan else ()), *self.trial, *self._overruled)}
        sites = kept if self.hides_empty else kept.union(places)
        return [*sorted(sites), *range(count, count + len(self._titles[side]))]

    def _turn(self, first: int, second: int) -> tuple[int, int]:
        return (second, first) if self.is_turned else (first, second)

    def _place(self, row: int, column: int) -> Lane:
        """A cell's row and column in the whole grid with the sources down."""
        start, end = self._turn(row, column)
        starts, ends = self._lines
        return (starts[start], ends[end]) if 0 <= start < len(starts) and 0 <= end < len(ends) else (-1, -1)

    def lane_at(self, row: int, column: int) -> Lane | None:
        """None for a total."""
        return place if self._is_lane(*(place := self._place(row, column))) else None

    def cell_of(self, lane: Lane) -> Cell | None:
        """None if the lane's row or column is hidden."""
        starts, ends = self._lines
        return self._turn(starts.index(lane[0]), ends.index(lane[1])) if lane[0] in starts and lane[1] in ends else None

    def _is_lane(self, row: int, column: int) -> bool:
        return self.problem is not None and 0 <= row < len(self.problem.starts) and 0 <= column < len(self.problem.ends)

    def _load(self, row: int, column: int) -> Decimal | None:
        problem, plan = self.problem, self.plan
        if problem is None or plan is None or row < 0:
            return None
        if self._is_lane(row, column):
            return plan.load_on((row, column)) if (row, column) in plan.lanes else None
        beside, below = self._margins
        return below[column] if row == len(beside) else beside[row][column - len(problem.ends)]

    def text(self, row: int, column: int) -> str:
        load = self._load(*self._place(row, column))
        return "" if load is None else typed(to_text(load))

    def used_cells(self) -> Iterable[Cell] | None:
        if not (self.problem and self.plan and self.problem.tables.is_vast):
            return None
        starts, ends = ({place: at for at, place in enumerate(line)} for line in self._lines)
        return (self._turn(starts[start], ends[end]) for start, end in self.plan.lanes)

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        cell = self._place(index.row(), index.column())
        if role == DISPLAY:
            load = self._load(*cell)
            return (f"{OVERRULED} " if cell in self._overruled else "") + ("" if load is None else quantity_text(load))
        if role == ALIGN:
            return RIGHT
        if role == EDIT:
            return self.text(index.row(), index.column())
        is_typed = cell in self.trial
        if role == FONT:
            return self._bold if is_typed or not self._is_lane(*cell) else None
        shipments = self.plan.shipments_on(cell) if self.plan else ()
        shipment = leading(shipments) if shipments else None
        if role == BACKGROUND:
            if shipment and not shipment.slab:
                return colours().bad
            return colours().notice if is_typed else colours().slab(shipment.slab, self.slabs) if shipment else None
        if role == TOOLTIP and shipment:
            prices = (
                _price_text(each, bool(shipments[1:]), bool(self.plan and self.plan.periods)) for each in shipments
            )
            return tooltip(f"{route_text(shipment.source, shipment.destination)}: {'; '.join(prices)}")
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if role != DISPLAY or self.problem is None or not self._lines[0]:
            return None
        side = int((orientation == Qt.Orientation.Horizontal) != self.is_turned)
        names, lines = (self.problem.starts, self.problem.ends)[side], self._lines[side]
        at = lines[min(section, len(lines) - 1)]
        return names[at] if at < len(names) else self._titles[side][at - len(names)]

    def flags(self, index: Index) -> Qt.ItemFlag:
        return EDITABLE if self.takes_loads and self.lane_at(index.row(), index.column()) else READ_ONLY

    def write(self, texts: Mapping[Cell, str], doing: str) -> bool:
        findings = self._document.findings
        if not (findings and findings.result.plan):
            return False
        if not self.takes_loads:
            narrowed = "To type a load, show all products and all carriers."
            self.refused.emit(NO_TYPING if findings.result.plan.periods else narrowed)
            return False
        lanes = {lane: text for cell, text in texts.items() if (lane := self.lane_at(*cell))}
        # Whether a dash is a zero or a closed lane, nothing is shipped.
        entries = ["" if is_doubtful_dash(text) else text for text in lanes.values()]
        loads = [text or "0" for text in read_numbers(entries, decimal_mark())]
        if bad := next((text for text in loads if not is_number(text) or text[0] == "-"), None):
            self.refused.emit(f'"{bad}" is not a load. Enter a number of 0 or more.')
            return False
        solved = findings.result.plan
        trial = dict(findings.trial) | dict(zip(lanes, map(Decimal, loads), strict=True))
        self._document.edit_trial(
            f"{doing} in the copy of the plan",
            {lane: load for lane, load in trial.items() if load != solved.load_on(lane)},
        )
        return self._document.findings is not findings


def _price_text(shipment: Shipment, is_one_of_several: bool, is_dated: bool) -> str:
    text = f"slab {shipment.slab}, {money_text(shipment.cost)}"
    if is_one_of_several:
        text = f"{quantity_text(shipment.quantity)}{shipment.carrier and f' with {shipment.carrier}'} in {text}"
    text = f"{shipment.period}, {text}" if is_dated else text
    return f"{text} ({contents_text(shipment)})" if shipment.products else text
