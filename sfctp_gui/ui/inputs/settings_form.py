"""The problem's settings, under the slabs that most of them concern."""

from functools import partial

from PySide6.QtWidgets import QComboBox, QFormLayout, QLineEdit, QWidget

from sfctp_gui.files.number_reader import read_column
from sfctp_gui.inputs.tables import ALL_SETTINGS
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.theme import decimal_mark, typed


class SettingsForm(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._form = QFormLayout(self)
        self._form.setContentsMargins(0, 4, 0, 0)
        self.fields: dict[str, QComboBox | QLineEdit] = {}
        for name, setting in ALL_SETTINGS.items():
            field: QComboBox | QLineEdit
            if setting.choices:
                field = QComboBox()
                field.addItems([setting.if_empty, *setting.choices.values()])
                field.activated.connect(partial(self._choose, name))
            else:
                field = QLineEdit(placeholderText=setting.if_empty)
                field.editingFinished.connect(partial(self._enter, name, field))
            self.fields[name] = field
            self._form.addRow(setting.title, field)
        document.tables_changed.connect(self._show)

    def focus_on(self, place: int) -> None:
        self._form.setRowVisible(place, True)
        list(self.fields.values())[place].setFocus()

    def finish_editing(self) -> None:
        for setting, field in self.fields.items():
            if isinstance(field, QLineEdit):
                self._enter(setting, field)

    def _choose(self, setting: str, at: int) -> None:
        self._set(setting, _values(setting)[at])

    def _enter(self, setting: str, field: QLineEdit) -> None:
        if field.isModified():
            field.setModified(False)
            text = field.text().strip()
            self._set(setting, read_column([text], decimal_mark())[0] if _is_number(setting) else text)

    def _set(self, setting: str, value: str) -> None:
        self._document.edit(
            f"Change {ALL_SETTINGS[setting].title}", self._document.tables.with_values(**{setting: value})
        )

    def _show(self) -> None:
        tables = self._document.tables
        for setting, field in self.fields.items():
            value = getattr(tables, setting)
            if isinstance(field, QLineEdit):
                field.setText(typed(value) if _is_number(setting) else value)
            else:
                field.setCurrentIndex(_values(setting).index(value) if value in _values(setting) else -1)
            if other := ALL_SETTINGS[setting].shown_with:
                self._form.setRowVisible(field, bool(value or getattr(tables, other)))


def _values(setting: str) -> list[str]:
    return ["", *ALL_SETTINGS[setting].choices]


def _is_number(setting: str) -> bool:
    return ALL_SETTINGS[setting].kind != "text"
