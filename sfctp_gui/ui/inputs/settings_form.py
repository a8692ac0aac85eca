"""The problem's settings as a form. One that nothing depends on yet stays out of sight."""

from collections.abc import Iterable, Mapping
from functools import partial

from PySide6.QtWidgets import QComboBox, QFormLayout, QLineEdit, QWidget

from sfctp_gui.files.number_reader import read_column
from sfctp_gui.inputs.columns import Setting
from sfctp_gui.inputs.faults import setting_fault
from sfctp_gui.inputs.tables import ALL_SETTINGS, Tables
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.theme import decimal_mark, typed

FIELD_WIDTH = 440


class SettingsForm(QWidget):
    """Has `only` these settings, or else all. With `always`, none is hidden."""

    declared: Mapping[str, Setting] = ALL_SETTINGS

    def __init__(self, document: Document, only: Iterable[str] = (), always: bool = False) -> None:
        super().__init__()
        self._document, self._always = document, always
        self._form = QFormLayout(self)
        self._form.setContentsMargins(0, 4, 0, 0)
        self.fields: dict[str, QComboBox | QLineEdit] = {}
        for name in only or self.declared:
            field: QComboBox | QLineEdit
            setting = self.declared[name]
            if setting.choices:
                field = QComboBox(minimumContentsLength=12)
                field.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
                field.addItems([setting.if_empty, *setting.choices.values()])
                field.activated.connect(partial(self._choose, name))
            else:
                field = QLineEdit(placeholderText=setting.if_empty)
                field.editingFinished.connect(partial(self._enter, name, field))
            self.fields[name] = field
            field.setMaximumWidth(FIELD_WIDTH)
            self._form.addRow(setting.title, field)
        self._asked_for: set[str] = set()
        document.faults_changed.connect(self._show)
        document.loaded.connect(self._forget_asking)

    @property
    def is_empty(self) -> bool:
        return not any(map(self._form.isRowVisible, self.fields.values()))

    def stack(self, is_stacked: bool) -> None:
        """Put each field under its title, or else beside it."""
        policies = QFormLayout.RowWrapPolicy
        self._form.setRowWrapPolicy(policies.WrapAllRows if is_stacked else policies.DontWrapRows)

    def align_labels(self, width: int) -> None:
        for field in self.fields.values():
            self._form.labelForField(field).setMinimumWidth(width)

    def keep_in_sight(self, setting: str) -> None:
        """Show it though nothing depends on it, until another problem is loaded."""
        self._asked_for.add(setting)
        self._show()

    def _forget_asking(self) -> None:
        if self._asked_for:
            self._asked_for.clear()
            self._show()

    def focus_on(self, setting: str) -> None:
        """Give a setting the keyboard, and show it with those that are shown for the same reason."""
        reason = self.declared[setting].shown_with
        self._asked_for |= {name for name in self.fields if self.declared[name].shown_with == reason}
        self._show()
        self.fields[setting].setFocus()

    def finish_editing(self) -> None:
        """Take what is half typed."""
        for setting, field in self.fields.items():
            if isinstance(field, QLineEdit):
                self._enter(setting, field)

    @property
    def _owner(self) -> object:
        return self._document.tables

    def _changed(self, setting: str, value: str) -> Tables:
        return self._document.tables.with_values(**{setting: value})

    def _matters(self, setting: str) -> bool:
        others = self.declared[setting].shown_with
        if self._always or not others or self._document.tables.uses_any(others):
            return True
        place = setting_fault(setting, "")[:3]
        return any(fault[:3] == place for fault in self._document.faults)

    def _choose(self, setting: str, at: int) -> None:
        self._set(setting, self._values(setting)[at])

    def _enter(self, setting: str, field: QLineEdit) -> None:
        if field.isModified():
            field.setModified(False)
            text, kind = field.text().strip(), self.declared[setting].kind
            text = text.removesuffix("%").strip() if kind == "percent" else text
            self._set(setting, text if kind == "text" else read_column([text], decimal_mark())[0])

    def _set(self, setting: str, value: str) -> None:
        self._document.edit(f"Change {self.declared[setting].title}", self._changed(setting, value))

    def _values(self, setting: str) -> list[str]:
        return ["", *self.declared[setting].choices]

    def _show(self) -> None:
        for setting, field in self.fields.items():
            value, values = getattr(self._owner, setting), self._values(setting)
            if isinstance(field, QLineEdit):
                field.setText(value if self.declared[setting].kind == "text" else typed(value))
            else:
                field.setCurrentIndex(values.index(value) if value in values else -1)
            self._form.setRowVisible(field, bool(value) or setting in self._asked_for or self._matters(setting))
