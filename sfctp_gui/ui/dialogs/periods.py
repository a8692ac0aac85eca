"""Ask which periods to plan, and which sites may keep stock."""

from PySide6.QtWidgets import QCheckBox, QLineEdit, QSpinBox, QWidget

from sfctp_gui.inputs.period_edits import with_keepers, with_periods
from sfctp_gui.inputs.period_faults import MAX_PERIODS
from sfctp_gui.inputs.period_names import named_on
from sfctp_gui.inputs.table_names import DEPOTS, DESTINATIONS, SOURCES
from sfctp_gui.inputs.tables import Tables
from sfctp_gui.text.shortening import shortened
from sfctp_gui.ui.dialogs.forms import Form, number_in
from sfctp_gui.ui.widgets.labels import label
from sfctp_gui.ui.widgets.layouts import row, widget_of

_PERIODS = (
    "Each period starts with today's supplies, demands and limits, which you can then change. "
    "Where sites may keep stock, the plan can ship early to fill a slab."
)
_STOCK = "Each of these that has no row in Stock gets one. You can then give it an opening stock, or its own cost."


class KeepersForm(Form):
    """Asks which lists of sites may keep stock, and at what cost. `above` are further rows."""

    def __init__(
        self,
        parent: QWidget,
        tables: Tables,
        title: str = "Let sites keep stock",
        intro: str = _STOCK,
        *above: tuple[str, QWidget],
    ) -> None:
        self._tables = tables
        self.keepers = {table: QCheckBox(table) for table in (SOURCES, DEPOTS, DESTINATIONS) if tables.sites(table)}
        self.holding_cost = QLineEdit(placeholderText=f"none; {tables.currency or 'paid'} for each unit and period")
        rows = [("May keep stock", widget_of(row(*self.keepers.values(), None))), ("Holding cost", self.holding_cost)]
        super().__init__(parent, title, intro, [*above, *rows], self._why_not)
        self.setMinimumWidth(480)

    @property
    def _lists(self) -> list[str]:
        return [table for table, box in self.keepers.items() if box.isChecked()]

    def edited(self) -> Tables:
        """The tables with the answers written in."""
        return with_keepers(self._tables, self._lists, number_in(self.holding_cost, 0))

    def _why_not(self) -> str:
        if not self.holding_cost.text().strip():
            return ""
        if not number_in(self.holding_cost, 0):
            return "Enter a holding cost of 0 or more."
        return "" if self._lists else "Tick the sites that may keep stock, or clear the holding cost."


class PeriodsForm(KeepersForm):
    """Asks for the first period's name and how many follow, as well as who keeps stock."""

    def __init__(self, parent: QWidget, tables: Tables) -> None:
        self.first, self.count = QLineEdit("Week 1", maxLength=60), QSpinBox(minimum=2, maximum=MAX_PERIODS, value=4)
        self.days, self._names = QLineEdit(placeholderText="goods arrive in the period they leave"), label(faint=True)
        rows = ("First period", self.first), ("How many", self.count), (" ", self._names)
        super().__init__(parent, tables, "Add periods", _PERIODS, *rows, ("Days in a period", self.days))
        self.rows.setRowVisible(self.days, tables.has_days)
        self.first.selectAll()
        for signal in (self.first.textChanged, self.count.valueChanged, self.days.textChanged):
            signal.connect(self._read_back)
        self._read_back()

    @property
    def names(self) -> list[str]:
        return named_on(" ".join(self.first.text().split()), self.count.value(), number_in(self.days, 0))

    def edited(self) -> Tables:
        tables = with_periods(super().edited(), self.names)
        return tables.with_values(period_days=number_in(self.days, 0) or tables.period_days)

    def _read_back(self) -> None:
        names = [shortened(name, 24) for name in self.names]
        self._names.setText(", ".join(names if len(names) <= 4 else [*names[:2], "…", names[-1]]))

    def _why_not(self) -> str:
        if not self.first.text().strip():
            return "Name the first period."
        if self.days.text().strip() and not float(number_in(self.days, 0) or 0):
            return "Enter the days in a period, such as 7, or leave them empty."
        return super()._why_not()
