"""The plan as a grid shaded by slab, which can be turned, and typed over."""

import html

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QLabel, QWidget

from sfctp_gui.analysis.margins import is_better_turned
from sfctp_gui.analysis.selection import selection_text
from sfctp_gui.analysis.trial import trial_text
from sfctp_gui.inputs.edits import set_overrule
from sfctp_gui.text.numbers import to_text
from sfctp_gui.ui import preferences
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.results.allocation_model import NO_TYPING, AllocationModel
from sfctp_gui.ui.results.plan_filter import FilterBar, PlanFilter
from sfctp_gui.ui.theme import OVERRULED, colours
from sfctp_gui.ui.widgets.grid_model import Index
from sfctp_gui.ui.widgets.grid_view import GridView
from sfctp_gui.ui.widgets.labels import button, label
from sfctp_gui.ui.widgets.layouts import GAP, column, row, widget_of


class AllocationPage(QWidget):
    """The grid with its filter and key, and a bar that prices the loads typed over it."""

    def __init__(self, document: Document, plan_filter: PlanFilter) -> None:
        super().__init__()
        self._document, self._filter, self.filter_bar = document, plan_filter, FilterBar(plan_filter)
        self.model = AllocationModel(document, plan_filter)
        self.view = GridView(self.model, "Allocation")
        self.view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.view.selectionModel().currentChanged.connect(self._moved)
        self._slab_key = ""
        self._legend = QLabel(textFormat=Qt.TextFormat.RichText, wordWrap=True)
        self.trial_text = label(bold=True)
        self._pin = button("Pin these loads", self._pin_trial)
        discard = button("Back to the plan", lambda: document.edit_trial("Discard the copy of the plan", {}))
        self._trial_bar = widget_of(row(self.trial_text, self._pin, discard, grow=self.trial_text))
        self.turned, self.hide_empty = QCheckBox("Destinations down"), QCheckBox("Hide empty rows and columns")
        self.hide_empty.setChecked(preferences.layout().get("hide_empty") is True)
        self.turned.clicked.connect(lambda on: self._rearrange(turned=on))
        self.hide_empty.clicked.connect(lambda on: self._rearrange(hide_empty=on))
        self.view.clicked.connect(self._moved)
        options = row(self.filter_bar, self.turned, self.hide_empty, None)
        self.setLayout(column(options, self._trial_bar, self.view, self._legend, grow=self.view, margin=GAP))
        document.tables_changed.connect(self._tables_changed)

    def refresh(self) -> None:
        model, result = self.model, self._document.result
        before = model.problem, model.is_turned
        if result and result.problem is not model.problem:
            wanted = preferences.layout().get("turned")
            self.turned.setChecked(wanted if isinstance(wanted, bool) else is_better_turned(result.problem))
        model.is_turned, model.hides_empty = self.turned.isChecked(), self.hide_empty.isChecked()
        model.refresh()
        self.filter_bar.refresh()
        if model.problem is not before[0] or model.is_turned != before[1]:
            self.view.fit_columns(72)
        shown = sorted({1 + round(step * (self.model.slabs - 1) / 5) for step in range(6)})
        swatches = (
            f'<span style="background:{colours().slab(at, self.model.slabs).name()}">&nbsp;Slab {at}&nbsp;</span>'
            for at in shown
        )
        self._slab_key = " ".join(swatches) if shown[1:] else ""
        self._trial_bar.setVisible(bool(model.trial))
        if model.trial and model.plan and result and result.plan:
            self.trial_text.setText(trial_text(result.problem, result.plan, model.plan))
        self._tables_changed()
        self.show_lane()

    def show_lane(self) -> None:
        if self.model.problem and not self.view.hasFocus():
            lane = self._document.selected_lane(self.model.problem.tables)
            cell = self.model.cell_of(lane) if lane else None
            self.view.go_to(*cell) if cell else self.view.selectionModel().clear()

    def _rearrange(self, **choice: bool) -> None:
        self.view.finish_editing()
        preferences.remember_layout(**choice)
        self.view.selectionModel().clear()
        self.refresh()

    def _tables_changed(self) -> None:
        if self._document.tables.overrules != self.model.overrules:
            self.model.mark_overrules()
        self._pin.setEnabled(self._document.is_current)
        keys = [self._slab_key, f"{OVERRULED} overruled." * bool(self.model.overrules)]
        hint = "Type a load to price a change; right-click to overrule."
        if self.model.plan and self.model.plan.periods:
            hint = f"Each cell is the sum of all periods, shaded by its largest load. {NO_TYPING}"
        if self.model.problem and self.model.plan and not self.model.is_whole:
            hint = html.escape(selection_text(self.model.problem, self.model.plan, self._filter.selection))
        if self.model.problem and self.model.problem.tables.is_vast:
            hint += " A lane that you choose in Shipments is found for you here."
        self._legend.setText(" &nbsp; ".join(filter(None, [*keys, hint])))

    def _moved(self, index: Index) -> None:
        problem, lane = self.model.problem, self.model.lane_at(index.row(), index.column())
        if problem and lane and self.view.hasFocus():
            self._document.select(problem.tables.lane_names(lane))

    def _pin_trial(self) -> None:
        tables, findings = self._document.tables, self._document.findings
        for lane, load in findings.trial.items() if findings else ():
            tables = set_overrule(tables, lane, to_text(load), to_text(load))
        self._document.edit("Pin the typed loads", tables)
