"""The question about one site's place, with its choices and a field for any other."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QLineEdit, QListWidget, QWidget

from sfctp_gui.places.place import Place
from sfctp_gui.text.numbers import count_text
from sfctp_gui.ui.widgets.labels import button, label
from sfctp_gui.ui.widgets.layouts import column, configured, row

MOST_ROWS_SHOWN = 4


class PlaceAnswer(QWidget):
    """`chosen` gives a place in the list of choices, and `typed` the field's text."""

    chosen = Signal(int)
    typed = Signal(str)
    declined = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.question = label(bold=True)
        self.choices = configured(QListWidget(), accessibleName="Places that it could be")
        self.choices.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.field = QLineEdit(placeholderText="Another town, a postcode or coordinates, and Enter")
        self.field.setAccessibleName("Where the site is")
        self.take, self.decline = button("It is there", self._take), button("No place", self.declined.emit)
        self.setLayout(column(self.question, self.choices, row(self.take, self.decline, None), self.field))
        self.choices.itemActivated.connect(self._take)
        self.field.returnPressed.connect(self._enter)

    def ask(self, text: str, choices: Sequence[Place], declining: str = "") -> None:
        """`declining` is the text of the button for taking none. Without it there is no such button."""
        self.question.setText(text)
        self.choices.clear()
        self.choices.addItems([f"{number}   {_described(place)}" for number, place in enumerate(choices, 1)])
        self.choices.setCurrentRow(0)
        height = min(len(choices), MOST_ROWS_SHOWN) * self.choices.sizeHintForRow(0)
        self.choices.setFixedHeight(max(height, 0) + 2 * self.choices.frameWidth() + 2)
        self.decline.setText(declining or self.decline.text())
        for widget, is_shown in ((self.choices, choices), (self.take, choices), (self.decline, declining)):
            widget.setVisible(bool(is_shown))

    def _enter(self) -> None:
        if text := self.field.text().strip():
            self.typed.emit(text)

    def _take(self) -> None:
        if self.choices.currentRow() >= 0:
            self.chosen.emit(self.choices.currentRow())


def _described(place: Place) -> str:
    return f"{place}  ·  {count_text(place.people, 'inhabitant') if place.is_counted else place.precision}"
