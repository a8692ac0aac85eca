"""The problem's settings, under the slabs that most of them concern."""

from functools import partial

from PySide6.QtWidgets import QComboBox, QFormLayout, QLineEdit, QWidget

from sfctp_gui.files.number_reader import read_column
from sfctp_gui.inputs.tables import SETTING_LABELS
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.theme import decimal_mark, typed

_CHOICES = {
    "charges": {
        "": "Not said",
        "added": "Added: a load pays every slab it reaches",
        "total": "Total: a load pays only its own slab",
    },
    "rates": {
        "": "Not said",
        "all-units": "A slab's rate prices the whole load",
        "marginal": "It prices only the part in that slab",
    },
    "shortage": {"": "Every demand must be met", "allowed": "Demand may go unmet"},
}
_NUMBERS = {"step": "the finest that supplies and demands use", "shortage_cost": "none: serve as much as possible"}


class SettingsForm(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._form = QFormLayout(self)
        self._form.setContentsMargins(0, 4, 0, 0)
        self.fields: dict[str, QComboBox | QLineEdit] = {}
        for setting, text in SETTING_LABELS.items():
            field: QComboBox | QLineEdit
            if setting in _CHOICES:
                field = QComboBox()
                field.addItems(list(_CHOICES[setting].values()))
                field.activated.connect(partial(self._choose, setting))
            else:
                field = QLineEdit(placeholderText=_NUMBERS.get(setting, ""))
                field.editingFinished.connect(partial(self._enter, setting, field))
            self.fields[setting] = field
            self._form.addRow(text, field)
        document.tables_changed.connect(self._show)

    def focus_on(self, place: int) -> None:
        self._form.setRowVisible(place, True)
        list(self.fields.values())[place].setFocus()

    def finish_editing(self) -> None:
        for setting, field in self.fields.items():
            if isinstance(field, QLineEdit):
                self._enter(setting, field)

    def _choose(self, setting: str, at: int) -> None:
        self._set(setting, list(_CHOICES[setting])[at])

    def _enter(self, setting: str, field: QLineEdit) -> None:
        if field.isModified():
            field.setModified(False)
            text = field.text().strip()
            self._set(setting, read_column([text], decimal_mark())[0] if setting in _NUMBERS else text)

    def _set(self, setting: str, value: str) -> None:
        self._document.edit(f"Change {SETTING_LABELS[setting]}", self._document.tables.with_values(**{setting: value}))

    def _show(self) -> None:
        tables = self._document.tables
        for setting, field in self.fields.items():
            value = getattr(tables, setting)
            if isinstance(field, QLineEdit):
                field.setText(typed(value) if setting in _NUMBERS else value)
            else:
                field.setCurrentIndex(list(_CHOICES[setting]).index(value) if value in _CHOICES[setting] else -1)
        self._form.setRowVisible(self.fields["rates"], bool(tables.lanes or tables.rates))
        self._form.setRowVisible(self.fields["shortage_cost"], bool(tables.shortage or tables.shortage_cost))
