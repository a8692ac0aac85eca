"""The bad cells, each of which leads to its place. It takes no room while there are none."""

import re

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QWidget

from sfctp_gui.inputs.faults import Fault
from sfctp_gui.inputs.table_names import PLACES, SETTINGS, card_of, is_card, is_matrix
from sfctp_gui.text.direction import route_text
from sfctp_gui.text.numbers import count_text
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.widgets.labels import label, tooltip
from sfctp_gui.ui.widgets.layouts import column, configured

MAX_LISTED = 300
# The window leads to the setting itself.
_SET_IN_SETTINGS = re.compile(r" Set [\w ]+ in Settings\.$")


class FaultList(QWidget):
    """A click on a fault asks the document to reveal its cell."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._count = document, label(bold=True)
        self._told_above, self._listed = "", list[list[Fault]]()
        self.list = configured(QListWidget(), maximumHeight=104, wordWrap=True, accessibleName="Bad cells")
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.itemClicked.connect(self._go_to_fault)
        self.list.itemActivated.connect(self._go_to_fault)
        self.setLayout(column(self._count, self.list))
        document.faults_changed.connect(self._show)

    def stand_back_for(self, table: str) -> None:
        """It stays out of sight while all the faults are of this table, whose page lists them itself."""
        if table != self._told_above:
            self._told_above = table
            self._show()

    def _show(self) -> None:
        faults = self._document.faults
        self.list.clear()
        # A slab whose charges are still to be typed is one line, and not one for each lane.
        alike: dict[object, list[Fault]] = {}
        for fault in faults:
            alike.setdefault((fault.table, fault.cause) if is_matrix(fault.table) else fault, []).append(fault)
        self._listed = list(alike.values())[:MAX_LISTED]
        for at, (fault, *others) in enumerate(self._listed):
            more = f" and {len(others):,} more" * bool(others)
            text = f"{self._where(*fault[:3])}{more}: {_SET_IN_SETTINGS.sub('', fault.cause)}"
            self.list.addItem(text)
            self.list.item(at).setToolTip(tooltip(text))
        self._count.setText(f"{count_text(len(alike), 'thing')} to mend before solving:")
        self.setVisible(any(fault.table != self._told_above for fault in faults))

    def _where(self, table: str, row: int, column: int) -> str:
        tables = self._document.tables
        title = f"Card {tables.cards[card_of(table)].name}" if is_card(table) else table
        if table == PLACES:
            return "Places"
        if row < 0 or table == SETTINGS:
            return title
        if table in tables.matrices:
            return f"{table}, {route_text(*tables.lane_names((row, column)))}"
        return f"{title}, row {row + 1}"

    def _go_to_fault(self) -> None:
        self._document.reveal.emit(*self._listed[self.list.currentRow()][0][:3])
