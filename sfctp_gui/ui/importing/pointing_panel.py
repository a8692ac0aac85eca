"""The parts of a problem that can be pointed at. The one that is pressed takes the next cells dragged over."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QIcon, QPixmap
from PySide6.QtWidgets import QCheckBox, QFrame, QGridLayout, QPushButton, QScrollArea, QSizePolicy, QToolButton

from sfctp_gui.files.mapping.cells import Cells
from sfctp_gui.files.mapping.ranges import SLOTS
from sfctp_gui.files.preview import Preview
from sfctp_gui.ui.importing.choices import Choices
from sfctp_gui.ui.importing.found_tables import basis_choice
from sfctp_gui.ui.importing.sheet_view import slot_colour
from sfctp_gui.ui.widgets.labels import button, label
from sfctp_gui.ui.widgets.layouts import column, configured, row, widget_of

_LANE_ENDS = ("lane-sources", "lane-destinations")
_ORDER = ("sources", "supplies", "destinations", "demands", *_LANE_ENDS, "rates", "charges")
_OPTIONAL = ("sources", "destinations", "charges")


class PointingPanel(QScrollArea):
    """`pointed` gives slots, and their cells or None."""

    pointed = Signal(object)

    def __init__(self, choices: Choices) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self._choices, self._armed = choices, ""
        self._ranges: dict[str, Cells] = {}
        self._hint = label(bold=True)
        self.is_list = QCheckBox("The prices are a list, with a row for each lane")
        self.is_list.clicked.connect(self._change_layout)
        self.buttons: dict[str, QPushButton] = {}
        self._places = {slot: label(wrap=False) for slot in _ORDER}
        self._clears = {
            slot: configured(QToolButton(), text="✕", accessibleName=f"Clear {SLOTS[slot]}") for slot in _ORDER
        }
        grid = QGridLayout()
        grid.setVerticalSpacing(3)
        grid.setColumnStretch(1, 1)
        for at, slot in enumerate(_ORDER):
            swatch = QPixmap(14, 14)
            swatch.fill(slot_colour(slot))
            self.buttons[slot] = configured(
                button(SLOTS[slot], partial(self._press, slot)), checkable=True, icon=QIcon(swatch)
            )
            self.buttons[slot].setStyleSheet("text-align: left; padding: 3px 8px")
            self._places[slot].setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
            self._clears[slot].clicked.connect(lambda _=False, slot=slot: self._clear(slot))
            for place, widget in enumerate((self.buttons[slot], self._places[slot], self._clears[slot])):
                grid.addWidget(widget, at, place)
        self._basis = row()
        self.setWidget(widget_of(column(self._hint, grid, self.is_list, self._basis, None, margin=8)))

    def show_preview(self, preview: Preview, ranges: dict[str, Cells]) -> None:
        self._ranges = ranges
        self.is_list.setChecked(self.is_list.isChecked() or not ranges.keys().isdisjoint(_LANE_ENDS))
        while (item := self._basis.takeAt(0)) and (widget := item.widget()):
            widget.deleteLater()
        for table in preview.reading.mapping.tables:
            if table.is_pointed and (basis := basis_choice(self._choices, table, preview.answers)):
                self._basis.addWidget(label("Rates are", wrap=False))
                self._basis.addWidget(basis, 1)
        self._refresh()

    def begin(self) -> None:
        """Wait for the first part's cells, unless some have been pointed at already."""
        self._armed = "" if self._ranges else _ORDER[0]
        self._refresh()

    def take(self, cells: Cells) -> None:
        """Give the cells to the part that is pressed, and press the next one that lacks any."""
        if slot := self._armed:
            later = [each for each in self._slots[self._slots.index(slot) + 1 : -1] if each not in self._ranges]
            self._armed, self._ranges = next(iter(later), ""), self._ranges | {slot: cells}
            self._refresh()
            self.pointed.emit({slot: cells})

    @property
    def _slots(self) -> list[str]:
        return [slot for slot in _ORDER if self.is_list.isChecked() or slot not in _LANE_ENDS]

    def _press(self, slot: str) -> None:
        self._armed = "" if slot == self._armed else slot
        self._refresh()

    def _clear(self, slot: str) -> None:
        self._armed = slot
        self.pointed.emit({slot: None})

    def _change_layout(self) -> None:
        if self._armed in ("", "rates", *_LANE_ENDS):
            self._armed = _LANE_ENDS[0] if self.is_list.isChecked() else "rates"
        if not self.is_list.isChecked() and not self._ranges.keys().isdisjoint(_LANE_ENDS):
            self.pointed.emit(dict.fromkeys(_LANE_ENDS))
        self._refresh()

    def _refresh(self) -> None:
        for slot, pressed in self.buttons.items():
            cells, is_shown = self._ranges.get(slot), slot in self._slots
            pressed.setChecked(slot == self._armed)
            self._places[slot].setText(
                str(cells).rpartition("!")[2] + f"  ·  {cells.sheet}"
                if cells
                else "optional"
                if slot in _OPTIONAL
                else ""
            )
            self._places[slot].setEnabled(cells is not None)
            self._clears[slot].setEnabled(cells is not None)
            for widget in (pressed, self._places[slot], self._clears[slot]):
                widget.setVisible(is_shown)
        wanted = self._armed and f"Drag over the {SLOTS[self._armed].lower()}, without headings."
        self._hint.setText(wanted or "Press a part, then drag over its cells.")
