"""Build a limit by choosing from lists, and read it back as a sentence."""

from PySide6.QtCore import QStringListModel
from PySide6.QtWidgets import QComboBox, QLineEdit, QListView, QWidget

from sfctp_gui.files.number_reader import read_column
from sfctp_gui.inputs.card import KM
from sfctp_gui.inputs.limit_faults import check_limits
from sfctp_gui.inputs.limits import is_share, sentence
from sfctp_gui.inputs.rows import LOAD, SITES, SPEND, LimitRow
from sfctp_gui.inputs.table_names import DESTINATIONS, SOURCES
from sfctp_gui.inputs.tables import Tables, name_key
from sfctp_gui.ui.dialogs.forms import Form
from sfctp_gui.ui.inputs.limits import choices
from sfctp_gui.ui.inputs.limits.choices import Choice
from sfctp_gui.ui.theme import decimal_mark, typed
from sfctp_gui.ui.widgets.labels import label
from sfctp_gui.ui.widgets.layouts import configured, row, widget_of

_TITLES = {
    "measure": "Limit the",
    "carrier": "Carrier",
    "product": "Product",
    "source": "From",
    "destination": "To",
    "period": "Leaving in",
    "within": "On lanes of up to",
    "least": "At least",
    "most": "At most",
    "name": "Name",
}
_SHARE = "% of the demand"


class ChoiceBox(QComboBox):
    """A drop-down list of `Choice`s."""

    def __init__(self) -> None:
        super().__init__(minimumContentsLength=24, maxVisibleItems=16)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        # A list that scrolls, and that does not measure each of many thousand names.
        self.setStyleSheet("QComboBox { combobox-popup: 0; }")
        self.setView(QListView(uniformItemSizes=True))
        self._words, self._choices = QStringListModel(self), list[Choice]()
        self.setModel(self._words)

    @property
    def value(self) -> str:
        """The chosen one's text for the cell."""
        return self._choices[self.currentIndex()][0] if self._choices else ""

    def offer(self, offered: list[Choice], value: str, keeps_value: bool) -> None:
        """With `keeps_value`, one that is not on offer is added, so that opening a limit never changes it."""
        keys = [name_key(text) for text, _ in offered]
        if value and name_key(value) not in keys and keeps_value:
            offered = [*(offered or [("", "All together")]), (value, value)]
            keys = [name_key(text) for text, _ in offered]
        self._choices = offered
        self._words.setStringList([words for _, words in offered])
        self.setCurrentIndex(keys.index(name_key(value)) if name_key(value) in keys else 0)


class FigureBox(QWidget):
    """A number with its unit, which is a choice where there are two."""

    def __init__(self, text: str, if_empty: str) -> None:
        super().__init__()
        self.field, self.units = QLineEdit(typed(text.removesuffix("%")), placeholderText=if_empty), QComboBox()
        self._unit, self._was_share = label(wrap=False), is_share(text)
        self.units.setAccessibleName("Unit")
        for each in (self._unit, self.units):
            each.setFixedWidth(self.fontMetrics().horizontalAdvance(_SHARE) + 40)
        self.setLayout(row(self.field, self._unit, self.units, grow=self.field))
        self.setFocusProxy(self.field)

    @property
    def value(self) -> str:
        """The text for the cell, which ends in % for a share."""
        text = self.field.text().strip()
        number = read_column([text.removesuffix("%").strip()], decimal_mark())[0]
        return number + "%" * (is_share(text) or (bool(number) and self.units.currentIndex() == 1))

    def show_unit(self, unit: str, may_be_share: bool = False) -> None:
        self._unit.setText(unit)
        self._unit.setVisible(not may_be_share)
        self.units.setVisible(may_be_share)
        self.units.clear()
        self.units.addItems([unit, _SHARE] if may_be_share else [])
        self.units.setCurrentIndex(int(self._was_share))


class LimitForm(Form):
    """Shows only the fields that the measure and the problem have a use for."""

    def __init__(self, parent: QWidget, tables: Tables, limit: LimitRow) -> None:
        self._tables = tables
        self.boxes = {
            field: ChoiceBox() for field in ("measure", "carrier", "product", "source", "destination", "period")
        }
        self.figures = {
            field: FigureBox(getattr(limit, field), "any length" if field == "within" else "no limit")
            for field in ("within", "least", "most")
        }
        self.name = QLineEdit(limit.name, placeholderText="optional; else it goes by its sentence")
        self._fields: dict[str, QWidget] = {**self.boxes, **self.figures, "name": self.name}
        self.sentence = configured(label(bold=True, scale=1.1), minimumHeight=3 * parent.fontMetrics().height())
        rows = [("", widget_of(row(self.sentence))), *((_TITLES[field], each) for field, each in self._fields.items())]
        super().__init__(parent, "Change the limit" if any(limit) else "Add a limit", "", rows, self._why_not)
        self.setMinimumWidth(520)
        self.boxes["measure"].offer(_measures(tables, limit.measure), limit.measure, True)
        self._offer(limit, is_opening=True)
        self.boxes["measure"].activated.connect(lambda: self._offer(self.limit))
        for box in (*self.boxes.values(), *(figure.units for figure in self.figures.values())):
            box.activated.connect(self._read_back)
        for figure in self.figures.values():
            figure.field.textChanged.connect(self._read_back)

    @property
    def limit(self) -> LimitRow:
        parts: dict[str, ChoiceBox | FigureBox] = {**self.boxes, **self.figures}
        cells = {field: part.value for field, part in parts.items() if not part.isHidden()}
        return LimitRow(" ".join(self.name.text().split()), **cells)

    def _offer(self, limit: LimitRow, is_opening: bool = False) -> None:
        """What goes with the measure."""
        tables, measure = self._tables, self.boxes["measure"].value
        offered = {
            "carrier": choices.carriers(tables, measure),
            "product": choices.products(tables, measure),
            "source": choices.places(tables, SOURCES, measure),
            "destination": choices.places(tables, DESTINATIONS, measure),
            "period": choices.periods(tables, measure),
        }
        for field, each in offered.items():
            self.boxes[field].offer(each, getattr(limit, field), is_opening)
            self.rows.setRowVisible(self.boxes[field], bool(self.boxes[field].count()))
        self.rows.labelForField(self.boxes["source"]).setProperty("text", "Among" if measure == SITES else "From")
        within = self.figures["within"]
        within.show_unit(tables.distance_unit or KM)
        is_measured = measure != SITES and (choices.has_lengths(tables) or bool(limit.within))
        self.rows.setRowVisible(within, is_measured or (is_opening and bool(limit.within)))
        unit = {LOAD: tables.unit or "units of load", SPEND: tables.currency}.get(measure, measure)
        for field in ("least", "most"):
            self.figures[field].show_unit(unit, measure == LOAD or (is_opening and is_share(getattr(limit, field))))
        self._read_back()

    def _read_back(self) -> None:
        limit = self.limit
        # A shipment mixes products, so a limit is for a carrier or for a product.
        self.boxes["carrier"].setEnabled(bool(limit.carrier) or not limit.product)
        self.boxes["product"].setEnabled(bool(limit.product) or not limit.carrier)
        self.sentence.setText(sentence(limit, self._tables))

    def _why_not(self) -> str:
        faults = check_limits(self._tables.with_values(limits=(self.limit,)))
        return faults[0].cause if faults else ""


def _measures(tables: Tables, chosen: str) -> list[Choice]:
    offered = dict(choices.measures(tables))
    return [each for each in choices.MEASURE_WORDS.items() if each[0] in offered or each[0] == chosen]


def ask_limit(parent: QWidget, tables: Tables, limit: LimitRow) -> LimitRow | None:
    """The limit as the planner changed it, or None if they cancelled."""
    form = LimitForm(parent, tables, limit)
    return form.limit if form.ask() else None
