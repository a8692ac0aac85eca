"""The plan as a grid shaded by slab. Typing over it makes a copy, which is priced at once."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QLabel, QWidget

from sfctp_gui.analysis.margins import Margins, margins
from sfctp_gui.files.copied.texts import is_doubtful_dash, read_numbers
from sfctp_gui.inputs.edits import Cell, set_overrule
from sfctp_gui.inputs.lanes import Lane, rows_by_lane
from sfctp_gui.inputs.tables import OVERRULES, Grid
from sfctp_gui.plans.plan import Plan, price_plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.numbers import ZERO, is_number, money_text, quantity_text, to_text
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.theme import colours, decimal_mark, typed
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
from sfctp_gui.ui.widgets.grid_view import GridView
from sfctp_gui.ui.widgets.labels import button, label, tooltip
from sfctp_gui.ui.widgets.layouts import column, row, widget_of

OVERRULED = "⚑"
_MARGINS = ("Shipped", "Spare")


class AllocationModel(GridModel):
    """Sources down and destinations across, then the depots, then the totals."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.problem: Problem | None = None
        self.plan: Plan | None = None
        self.slabs = 1
        self._margins = Margins([], [])
        self.overrules: Grid = ()
        self._overruled: set[Lane] = set()
        self._bold = QFont()
        self._bold.setBold(True)

    def refresh(self) -> None:
        findings = self._document.findings
        plan = findings.result.plan if findings else None
        self.problem = problem = findings.result.problem if findings and plan else None
        self.plan = (
            price_plan(problem, plan.loads | dict(findings.trial))
            if problem and plan and findings and findings.trial
            else plan
        )
        self.slabs = max((shipment.slab for shipment in self.plan.shipments), default=1) if self.plan else 1
        self._margins = margins(self.plan) if self.plan else Margins([], [])
        self.mark_overrules()

    def mark_overrules(self) -> None:
        problem, self.overrules = self.problem, self._document.tables.overrules
        if problem:
            self._overruled = set(rows_by_lane(problem.tables.with_values(overrules=self.overrules), OVERRULES))
        self.reshape(
            (len(problem.starts) + 1, len(problem.ends) + len(_MARGINS)) if problem else (0, 0),
            problem and (problem.starts, problem.ends),
        )

    def is_lane(self, row: int, column: int) -> bool:
        return self.problem is not None and 0 <= row < len(self.problem.starts) and 0 <= column < len(self.problem.ends)

    def _load(self, row: int, column: int) -> Decimal | None:
        problem, plan = self.problem, self.plan
        if problem is None or plan is None or row > len(problem.starts):
            return None
        if self.is_lane(row, column):
            return shipment.quantity if (shipment := plan.by_lane.get((row, column))) else None
        beside, below = self._margins
        return below[column] if row == len(beside) else beside[row][column - len(problem.ends)]

    def text(self, row: int, column: int) -> str:
        load = self._load(row, column)
        return "" if load is None else typed(to_text(load))

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        cell = index.row(), index.column()
        if role == DISPLAY:
            load = self._load(*cell)
            return (f"{OVERRULED} " if cell in self._overruled else "") + ("" if load is None else quantity_text(load))
        if role == ALIGN:
            return RIGHT
        if role == EDIT:
            return self.text(*cell)
        findings = self._document.findings
        is_typed = findings is not None and cell in findings.trial
        if role == FONT:
            return self._bold if is_typed or not self.is_lane(*cell) else None
        shipment = self.plan.by_lane.get(cell) if self.plan else None
        if role == BACKGROUND:
            if shipment and not shipment.slab:
                return colours().bad
            return colours().notice if is_typed else colours().slab(shipment.slab, self.slabs) if shipment else None
        if role == TOOLTIP and shipment:
            return tooltip(
                f"{shipment.source} → {shipment.destination}: slab {shipment.slab}, {money_text(shipment.cost)}"
            )
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if role != DISPLAY or self.problem is None:
            return None
        across = orientation == Qt.Orientation.Horizontal
        names, totals = (self.problem.ends, _MARGINS) if across else (self.problem.starts, ("Delivered",))
        return names[section] if section < len(names) else totals[min(section - len(names), len(totals) - 1)]

    def flags(self, index: Index) -> Qt.ItemFlag:
        return EDITABLE if self.is_lane(index.row(), index.column()) else READ_ONLY

    def write(self, texts: Mapping[Cell, str], doing: str) -> bool:
        findings = self._document.findings
        if not (findings and findings.result.plan):
            return False
        lanes = [cell for cell in texts if self.is_lane(*cell)]
        # Whether a dash is a zero or a closed lane, nothing is shipped.
        entries = ["" if is_doubtful_dash(texts[lane]) else texts[lane] for lane in lanes]
        loads = [text or "0" for text in read_numbers(entries, decimal_mark())]
        if bad := next((text for text in loads if not is_number(text) or text[0] == "-"), None):
            self.refused.emit(f'"{bad}" is not a load. Enter a number of 0 or more.')
            return False
        solved = findings.result.plan.loads
        trial = dict(findings.trial) | dict(zip(lanes, map(Decimal, loads), strict=True))
        self._document.edit_trial(
            f"{doing} in the copy of the plan",
            {lane: load for lane, load in trial.items() if load != solved.get(lane, ZERO)},
        )
        return self._document.findings is not findings


class AllocationPage(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.model = AllocationModel(document)
        self.view = GridView(self.model, "Allocation")
        self.view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.view.selectionModel().currentChanged.connect(self._moved)
        self._legend = QLabel(textFormat=Qt.TextFormat.RichText, wordWrap=True)
        self.trial_text = label(bold=True)
        self._pin = button("Pin these loads", self._pin_trial)
        discard = button("Back to the plan", lambda: document.edit_trial("Discard the copy of the plan", {}))
        self._trial_bar = widget_of(row(self.trial_text, self._pin, discard, grow=self.trial_text))
        self.setLayout(column(self._trial_bar, self.view, self._legend, grow=self.view, margin=4))
        document.tables_changed.connect(self._tables_changed)

    def refresh(self) -> None:
        before = self.model.problem
        self.model.refresh()
        if self.model.problem is not before:
            self.view.fit_columns(72)
        shown = sorted({1 + round(step * (self.model.slabs - 1) / 5) for step in range(6)})
        swatches = (
            f'<span style="background:{colours().slab(at, self.model.slabs).name()}">&nbsp;Slab {at}&nbsp;</span>'
            for at in shown
        )
        self._legend.setText(
            " ".join(swatches)
            + f" &nbsp; {OVERRULED} overruled. Type a load to price a change; right-click to overrule."
        )
        findings, copy = self._document.findings, self.model.plan
        self._trial_bar.setVisible(bool(findings and findings.trial))
        if findings and findings.trial and copy and findings.result.plan:
            extra = copy.total_cost - findings.result.plan.total_cost
            breaches = " ".join(copy.breaches[:2]) + (" …" if len(copy.breaches) > 2 else "")
            difference = f"{money_text(abs(extra))} {'less' if extra < 0 else 'more'} than the plan"
            self.trial_text.setText(f"Your copy costs {money_text(copy.total_cost)}, {difference}. {breaches}")
        self._tables_changed()
        self.show_lane()

    def show_lane(self) -> None:
        if (
            self.model.problem
            and not self.view.hasFocus()
            and (lane := self._document.selected_lane(self.model.problem.tables))
        ):
            self.view.go_to(*lane)

    def _tables_changed(self) -> None:
        if self._document.tables.overrules != self.model.overrules:
            self.model.mark_overrules()
        self._pin.setEnabled(self._document.is_current)

    def _moved(self, index: Index) -> None:
        if (problem := self.model.problem) and self.model.is_lane(index.row(), index.column()) and self.view.hasFocus():
            self._document.select((problem.starts[index.row()], problem.ends[index.column()]))

    def _pin_trial(self) -> None:
        tables, findings = self._document.tables, self._document.findings
        for lane, load in findings.trial.items() if findings else ():
            tables = set_overrule(tables, lane, to_text(load), to_text(load))
        self._document.edit("Pin the typed loads", tables)
