"""All of the problem's settings, by subject."""

from PySide6.QtCore import QTimer
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QScrollArea

from sfctp_gui.inputs.tables import ALL_SETTINGS
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.inputs.settings_form import FIELD_WIDTH, SettingsForm
from sfctp_gui.ui.widgets.labels import label
from sfctp_gui.ui.widgets.layouts import GAP, column, widget_of

_SUBJECTS = {
    "Money and quantities": ["currency", "unit", "step"],
    "Demand": ["demand_period", "shortage", "shortage_cost", "single_source"],
    "Delivery": ["split_loads", "period_days", "days_allowed", "greatest_distance"],
    "Distances": ["road_factor", "distance_unit", "names_are_towns", "country"],
    "CO2": ["co2_tonne_km", "co2_truck_km", "unit_weight", "co2_price"],
}
_SUBJECTS["Prices"] = [name for name in ALL_SETTINGS if not any(name in names for names in _SUBJECTS.values())]


class SettingsPage(QScrollArea):
    """A form for each subject, hidden while it has no setting to show."""

    def __init__(self, document: Document) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName("Settings")
        forms = {title: SettingsForm(document, names) for title, names in _SUBJECTS.items()}
        self._form_of = {name: form for form in forms.values() for name in form.fields}
        self.fields = {name: form.fields[name] for name, form in self._form_of.items()}
        self._groups = {form: widget_of(column(label(title, bold=True), form)) for title, form in forms.items()}
        widest = max(self.fontMetrics().horizontalAdvance(setting.title) for setting in ALL_SETTINGS.values())
        self._width_for_both = widest + GAP + FIELD_WIDTH
        for form in forms.values():
            form.align_labels(widest + GAP)
        layout = column(*self._groups.values(), None, margin=GAP)
        layout.setSpacing(3 * GAP)
        self.setWidget(widget_of(layout))
        document.faults_changed.connect(self._show_groups)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Beside the plan, a field needs the whole width for its words."""
        for form in self._groups:
            form.stack(self.width() < self._width_for_both)
        super().resizeEvent(event)

    def focus_on(self, setting: str) -> None:
        self._groups[self._form_of[setting]].show()
        self._form_of[setting].focus_on(setting)
        QTimer.singleShot(0, self, lambda: self.ensureWidgetVisible(self._groups[self._form_of[setting]]))

    def _show_groups(self) -> None:
        for form, group in self._groups.items():
            group.setVisible(not form.is_empty)
