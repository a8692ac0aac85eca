"""Say what rolling on carries over, and ask what is booked and what comes next."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QFrame,
    QLineEdit,
    QScrollArea,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from sfctp_gui.analysis.rolling.next_problem import COPY, EMPTY, Choices, Sailing, rolled, why_not_added
from sfctp_gui.analysis.rolling.opening import untaken, untaken_text
from sfctp_gui.analysis.rolling.spent import has_spent
from sfctp_gui.inputs.period_names import next_name
from sfctp_gui.plans.plan import Plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.numbers import count_text
from sfctp_gui.text.shortening import shortened
from sfctp_gui.ui.dialogs.forms import Form
from sfctp_gui.ui.widgets.labels import label, menu_text
from sfctp_gui.ui.widgets.layouts import configured, row, widget_of

FORECAST = "forecast"
WIDTH, MOST_LINES = 680, 9
Flag, State = Qt.ItemFlag, Qt.CheckState


class BookedList(QTreeWidget):
    """The plan's later loads under their periods. Nothing is ticked but what is pinned: only the planner knows."""

    def __init__(self, problem: Problem, plan: Plan) -> None:
        super().__init__()
        configured(self, accessibleName="Already booked", headerHidden=True, columnCount=2, uniformRowHeights=True)
        self.periods, self.loads = dict[int, QTreeWidgetItem](), dict[Sailing, QTreeWidgetItem]()
        for (lane, period), load in (each for each in plan.carried.items() if each[0][1]):
            if period not in self.periods:
                self.periods[period] = QTreeWidgetItem(self, [problem.periods[period]])
                self.periods[period].setFlags(self.periods[period].flags() | Flag.ItemIsAutoTristate)
            is_pinned = problem.overrules_in[period].get(lane) == (load, load)
            texts = [problem.lane_name(lane), problem.amount(load) + ", pinned in Overrules" * is_pinned]
            entry = QTreeWidgetItem(self.periods[period], texts)
            if is_pinned:
                # It stays pinned whatever is ticked, so it has no box.
                entry.setDisabled(True)
            else:
                entry.setCheckState(0, State.Unchecked)
                self.loads[lane, period] = entry
        for period, heading in self.periods.items():
            pinned = heading.childCount() - sum(key[1] == period for key in self.loads)
            heading.setText(1, count_text(heading.childCount(), "load") + f", {pinned:,} pinned" * bool(pinned))
        self.expandItem(self.topLevelItem(0) or self.invisibleRootItem())
        self.setStyleSheet("QTreeView::item { padding: 2px; }")
        self.setColumnWidth(0, WIDTH // 2 + 40)
        self.setMinimumHeight(7 * self.fontMetrics().height())

    @property
    def booked(self) -> frozenset[Sailing]:
        """The lanes and periods that are ticked."""
        return frozenset(key for key, entry in self.loads.items() if entry.checkState(0) == State.Checked)


class RollForm(Form):
    """Its notes say what would be carried over, and follow each answer."""

    def __init__(self, parent: QWidget, problem: Problem, plan: Plan) -> None:
        self._problem, self._plan, first, last = problem, plan, problem.periods[0], problem.periods[-1]
        self.notes, self.list, left = label(), BookedList(problem, plan), untaken(problem, plan)
        self.notes.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._notes = QScrollArea(widgetResizable=True)
        self._notes.setFrameShape(QFrame.Shape.NoFrame)
        self._notes.setWidget(self.notes)
        self.keep_untaken = QCheckBox(menu_text(shortened(f"Keep as stock the {untaken_text(problem, left)}", 90)))
        self.afresh = QCheckBox(menu_text(f"Leave limits and fixed costs whole, whatever {shortened(first, 30)} used"))
        self.then = configured(QComboBox(), accessibleName="Then")
        choices = {FORECAST: "Read the new forecast…", COPY: f"Add a copy of {last}", EMPTY: "Add an empty period"}
        for key, words in (
            choices | ({"": "Plan only the periods that are left"} if problem.periods[1:] else {})
        ).items():
            self.then.addItem(words, key)
        self.name = QLineEdit(next_name(problem.periods, problem.tables.period_days), maxLength=60)
        ask = label("Tick what is already booked: a whole period, or loads within it. The rest is planned anew.")
        rows: list[tuple[str, QWidget]] = [("", self._notes), ("", self.keep_untaken), ("", self.afresh)]
        rows += [("", widget_of(row(ask))), ("", self.list), ("Then", self.then), ("Name it", self.name)]
        intro = f"{first} is taken to have gone as planned, and is dropped. This plan is kept as a scenario."
        super().__init__(parent, "Roll on", intro, rows, self._why_not)
        self.setMinimumWidth(WIDTH)
        self.rows.setRowVisible(self.keep_untaken, bool(left))
        self.rows.setRowVisible(self.afresh, has_spent(problem, plan))
        for part in (ask.parentWidget(), self.list):
            self.rows.setRowVisible(part, bool(self.list.periods))  # type: ignore[arg-type]
        for signal in (self.keep_untaken.toggled, self.afresh.toggled, self.then.activated, self.name.editingFinished):
            signal.connect(self._read_back)
        self._read_back()
        (self.list if self.list.periods else self.then).setFocus()

    @property
    def reads_forecast(self) -> bool:
        return bool(self.then.currentData() == FORECAST)

    @property
    def choices(self) -> Choices:
        # Until the forecast is read, there must be some period.
        add = EMPTY * (len(self._problem.periods) == 1) if self.reads_forecast else self.then.currentData()
        return Choices(self.list.booked, add, self.name.text(), self.afresh.isChecked(), self.keep_untaken.isChecked())

    def _read_back(self) -> None:
        choices = self.choices._replace(booked=frozenset())
        self.rows.setRowVisible(self.name, bool(choices.add))
        if not self._why_not():
            self.notes.setText("\n".join(f"•  {note}" for note in rolled(self._problem, self._plan, choices).notes))
            needed = self.notes.heightForWidth(WIDTH - 48)
            self._notes.setFixedHeight(min(needed, MOST_LINES * self.fontMetrics().lineSpacing()) + 4)

    def _why_not(self) -> str:
        return why_not_added(self._problem, self.choices.add, self.name.text())
