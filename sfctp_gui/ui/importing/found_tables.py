"""The tables that were found, and what each of them and of its columns is taken to hold."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox, QFormLayout, QListWidget, QScrollArea, QWidget

from sfctp_gui.files.formats.sheet import as_text
from sfctp_gui.files.mapping.cells import Book, Place, column_letters
from sfctp_gui.files.mapping.inquiry import Answers
from sfctp_gui.files.mapping.model import BOTH_SITES, SITE_ROLES, Field, MappedTable
from sfctp_gui.files.mapping.role_names import (
    AMOUNT_ROLES,
    BODY_ROLES,
    DELIVERIES,
    IN_PERIOD,
    MONEY_ROLES,
    RATE_ROLES,
    SKIP,
    TABLE_ROLES,
    USED_ROLES,
    role_words,
)
from sfctp_gui.files.mapping.stock_words import side_named
from sfctp_gui.files.mapping.vocabulary import COLUMN_ROLES
from sfctp_gui.files.preview import Preview
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.text.shortening import shortened
from sfctp_gui.ui.importing.choices import Choices
from sfctp_gui.ui.widgets.focus import replace_form
from sfctp_gui.ui.widgets.labels import label, tooltip
from sfctp_gui.ui.widgets.layouts import column, configured, row, widget_of

MAX_COLUMNS = 200
MAX_FILTER_VALUES = 60
MOST_WIDTH = 520
_BASES = ("unit", "shipment", "truck", "kg", "100 kg", "tonne", "cwt", "pallet", "1,000 units")
_UNITS = ("units", "kg", "tonnes", "lb", "litres", "m3", "pallets", "cases", "trucks", "thousand units")
# The measures that are suggested for a column, by its role. Any other can be typed.
_MEASURES = {
    **dict.fromkeys(MONEY_ROLES, ("in thousands", "in cents", "per week", "per month", "per year")),
    **dict.fromkeys((*RATE_ROLES, "add-rate", "cost-per-unit"), (*(f"per {each}" for each in _BASES), "per tonne-km")),
    **dict.fromkeys(AMOUNT_ROLES, _UNITS),
    DELIVERIES: ("per week", "per month", "per year"),
    "distance": ("km", "miles", "nautical miles", "metres"),
}


def basis_choice(choices: Choices, table: MappedTable, answers: Answers) -> QComboBox | None:
    """What a table's rates are for. None if it has none, or if that is asked as a question."""
    key, rates = f"per:{table.number}", table.rates
    if not rates or not table.number or rates[0].measure.distance:
        return None
    basis = rates[0].measure.basis or "per unit"
    stated = "As the file says" if key in answers else basis[0].upper() + basis[1:]
    return choices.make(key, {"": stated} | {each: f"Per {each}" for each in _BASES}, answers.get(key, ""), "Rates are")


def _kind_of(preview: Preview, table: MappedTable) -> str:
    is_by_product = table in preview.reading.mapping.by_product(table.role)
    keys = " and ".join(["product"] * is_by_product + ["period"] * (IN_PERIOD in table.roles))
    is_balance = table in preview.reading.mapping.balances
    kind = ("Surpluses" if table.role == "sources" else "Deficits") if is_balance else role_words(table.role)
    return kind + (keys and f", by {keys}") + ", from the shipments" * table.is_implied


class FoundTables(QWidget):
    """A list of the tables over a form for the chosen one. `wanted` gives the cells to bring into sight."""

    wanted = Signal(object)

    def __init__(self, choices: Choices) -> None:
        super().__init__()
        self._choices = choices
        self.list = configured(QListWidget(), accessibleName="Tables found")
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._roles = QScrollArea(widgetResizable=True)
        self.list.currentRowChanged.connect(self._chosen)
        self.setLayout(column(self.list, self._roles, grow=self._roles, margin=6))

    def show_preview(self, preview: Preview, book: Book) -> None:
        self._preview, self._book = preview, book
        tables, current = preview.reading.mapping.tables, self.list.currentRow()
        cards = [at for at, table in enumerate(tables) if table.role in ("", "rate-card", "card")]
        self.list.blockSignals(True)
        self.list.clear()
        self.list.addItems([f"{_kind_of(preview, table)}  ·  {table}" for table in tables])
        self.list.setFixedHeight(min(len(tables), 6) * max(self.list.sizeHintForRow(0), 0) + 10)
        self.list.setVisible(bool(tables))
        self.list.setCurrentRow(current if 0 <= current < len(tables) else next(iter(cards), 0))
        self.list.blockSignals(False)
        self._show_roles()

    @property
    def table(self) -> MappedTable | None:
        at = self.list.currentRow()
        return self._preview.reading.mapping.tables[at] if at >= 0 else None

    def choose_at(self, place: Place) -> None:
        """Choose the table that holds this cell, if one does."""
        for at, table in enumerate(self._preview.reading.mapping.tables):
            if table.extent.holds(place):
                self.list.setCurrentRow(at)

    def _chosen(self) -> None:
        self._show_roles()
        if self.table:
            self.wanted.emit(self.table.extent)

    def _show_roles(self) -> None:
        form, table, answers = QFormLayout(), self.table, self._preview.answers
        if table is None:
            is_asking = self._preview.reading.mapping.is_whole
            form.addRow(label("Choose a Solver model above, or none." if is_asking else "No table was recognised."))
        elif self._preview.reading.mapping.is_whole:
            form.addRow(label("The Solver model names these cells. To read the file another way, point at cells."))
        else:
            if table.number and not table.is_pointed:
                roles = {role: role_words(role) for role in ("", *TABLE_ROLES)}
                role = BOTH_SITES if table.is_signed else table.role
                form.addRow(
                    "This table holds",
                    self._choices.make(f"table:{table.number}", roles, role, "This table holds"),
                )
            if (table.is_matrix or table.rates[1:]) and (basis := basis_choice(self._choices, table, answers)):
                form.addRow("Rates are", basis)
            elif table.is_matrix and table.role in BODY_ROLES:
                form.addRow("Its figures are", self._measure_choice(table.fields[2]))
            for field in table.fields[3 * table.is_matrix : MAX_COLUMNS] if table.role != SKIP else ():
                if field.key and table.role != "settings":
                    self._add_column(form, table, field)
        replace_form(self._roles, roles_form := widget_of(form))
        # It only ever widens, so that the sheet beside it stays put from table to table.
        frame = self._roles.verticalScrollBar().sizeHint().width() + 2 * self._roles.frameWidth()
        needed = min(roles_form.minimumSizeHint().width() + frame, MOST_WIDTH)
        self._roles.setMinimumWidth(max(self._roles.minimumWidth(), needed))

    def _add_column(self, form: QFormLayout, table: MappedTable, field: Field) -> None:
        """The roles that this kind of table has a use for come first."""
        useful = USED_ROLES.get(table.role, set()) | {SKIP}
        roles = sorted({*COLUMN_ROLES, field.role} - {""}, key=lambda role: (role not in useful, role_words(role)))
        options = (
            {"": "As it was found" if field.is_chosen else "Not used"} if field.is_chosen or not field.role else {}
        )
        options |= {role: role_words(role) for role in roles}
        title = field.label or f"Column {column_letters(field.cells.columns[0])}"
        is_net = table.is_signed and field.role in SITE_ROLES.values() and not side_named(field.label)
        choices = row(self._choices.make(f"column:{field.key}", options, "net-supply" if is_net else field.role, title))
        if field.role in _MEASURES and not table.is_own:
            choices.addWidget(self._measure_choice(field))
        elif values := self._filter_values(table, field):
            key = f"where:{name_key(field.label)}"
            options = {"": "All rows"} | {value: f"Only {value}" for value in values}
            choices.addWidget(self._choices.make(key, options, self._preview.answers.get(key, ""), f"Rows by {title}"))
        form.addRow(configured(label(shortened(title, 20), wrap=False), toolTip=tooltip(title)), choices)

    def _measure_choice(self, field: Field) -> QComboBox:
        is_money = field.role in MONEY_ROLES
        unsaid = "per unit" if field.role in ("rate", "slab-rate") else "basis" if is_money else "unit"
        key, name = f"measure:{field.key}", f"Unit or basis of {field.title}"
        hint = field.measure.words(is_money=is_money) or unsaid
        return self._choices.make_editable(key, _MEASURES.get(field.role, ()), field.chosen_measure, hint, name)

    def _filter_values(self, table: MappedTable, field: Field) -> list[str]:
        """Of all the table's rows, as a filter may have left some out."""
        is_asked = any(each.key == f"where:{name_key(field.label)}" for each in self._preview.reading.questions)
        if table.role != "rate-card" or field.role not in ("", "offer", SKIP) or not field.heading or is_asked:
            return []
        cells = field.cells._replace(rows=[at for at in table.extent.rows if at > field.heading.row])
        values = sorted(map(as_text, set(cells.values(self._book)) - {None}))
        return values if 1 < len(values) <= MAX_FILTER_VALUES else []
