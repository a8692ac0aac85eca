"""Bring into sight what a plain problem does not show: depots, products, days and the like."""

from PySide6.QtWidgets import QWidget

from sfctp_gui.inputs.faults import setting_fault
from sfctp_gui.inputs.product_edits import with_first_product
from sfctp_gui.inputs.rows import YES
from sfctp_gui.inputs.table_names import DEMANDS, DEPOTS, DESTINATIONS, PERIODS, PRODUCTS, SOURCES, STOCK, column_at
from sfctp_gui.ui.dialogs.forms import ask_name
from sfctp_gui.ui.dialogs.periods import KeepersForm, PeriodsForm
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.inputs.limits.choices import has_lengths
from sfctp_gui.ui.inputs.panel import InputsPanel
from sfctp_gui.ui.widgets.choosing import choose

_FIRST_PRODUCT = (
    "Name the product that you ship now. Its supplies and demands move to Supplies and Demands, "
    "where you can add those of other products."
)
_NO_HISTORY = (
    "Past shipments stand for all of the time at once, so they go with no periods. Remove them from History first."
)


class AddFlow:
    """The commands of the Add menu. Most edit nothing, and only lead to the cells to fill in."""

    def __init__(self, document: Document, inputs: InputsPanel, window: QWidget) -> None:
        self._document, self._inputs, self._window = document, inputs, window

    def rows(self, table: str) -> None:
        """Go to where the next row of a list is typed."""
        self._document.reveal.emit(table, len(self._document.tables.grid(table)), 0)

    def column(self, table: str, field: str) -> None:
        """Bring a hidden column into sight, and go to its first cell."""
        self._document.reveal.emit(table, 0, column_at(table, field))

    def groups(self) -> None:
        self._inputs.show_in_all_sites("group")
        self.column(SOURCES, "group")

    def products(self) -> None:
        """Go to Products, after asking for a name for what is shipped now if it has none."""
        tables = self._document.tables
        if not tables.products:
            if not (name := ask_name(self._window, "Add products", "Product 1", set(), _FIRST_PRODUCT)):
                return
            self._document.edit("Add products", with_first_product(tables, name))
        self.rows(PRODUCTS)

    def periods(self) -> None:
        """Go to Periods if there are any, or else ask for them."""
        tables = self._document.tables
        if tables.periods:
            self.rows(PERIODS)
        elif tables.history:
            choose(self._window, _NO_HISTORY, "OK")
        elif (form := PeriodsForm(self._window, tables)).ask():
            self._document.edit("Add periods", form.edited())
            self.column(DEMANDS, "demand")

    def stock(self) -> None:
        if (form := KeepersForm(self._window, self._document.tables)).ask():
            self._document.edit("Let sites keep stock", form.edited())
            self.column(STOCK, "opening")

    def deliveries(self) -> None:
        self._inputs.views[DEPOTS].source.show_column(column_at(DEPOTS, "deliveries"))
        self.column(DESTINATIONS, "deliveries")

    def days(self) -> None:
        for view in self._inputs.views.values():
            view.source.ask_for("has_days")
        self.column(DESTINATIONS, "days_allowed")

    def greatest_distance(self) -> None:
        if not has_lengths(self._document.tables):
            self._inputs.show_in_all_sites("town", "latitude")
        self.column(DESTINATIONS, "greatest_distance")

    def split_loads(self) -> None:
        self._document.edit("Allow split loads", self._document.tables.with_values(split_loads=YES))
        self._document.reveal.emit(*setting_fault("split_loads", "")[:3])
