"""Small dialogs that ask for a few values. Each returns None when cancelled."""

from collections.abc import Callable
from decimal import Decimal

from PySide6.QtWidgets import (
    QAbstractSpinBox,
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QFormLayout,
    QLineEdit,
    QRadioButton,
    QSpinBox,
    QWidget,
)

from sfctp_gui.files.number_reader import read_column
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.plans.engine_names import ENGINES
from sfctp_gui.plans.result import SolveSettings
from sfctp_gui.solve.settling import RULE
from sfctp_gui.text.numbers import is_number, to_text
from sfctp_gui.ui.theme import decimal_mark, typed
from sfctp_gui.ui.widgets.labels import label, show_text
from sfctp_gui.ui.widgets.layouts import column


class Form(QDialog):
    """Labelled fields with OK and Cancel. `check` gives the reason that OK cannot be accepted, or an empty text."""

    def __init__(
        self, parent: QWidget, title: str, intro: str, rows: list[tuple[str, QWidget]], check: Callable[[], str] = str
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setMinimumWidth(380)
        self._check, self._complaint = check, label(bold=True)
        form = self.rows = QFormLayout()
        for text, field in rows:
            form.addRow(text, field) if text else form.addRow(field)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.setLayout(column(*([label(intro)] if intro else []), form, self._complaint, buttons, margin=12))
        self._complaint.hide()
        # Typing then takes the place of the figure that is offered.
        if rows and isinstance(first := rows[0][1], QAbstractSpinBox):
            first.selectAll()

    def accept(self) -> None:
        show_text(self._complaint, self._check())
        if not self._complaint.text():
            super().accept()

    def ask(self) -> bool:
        """Show it, and say whether OK was pressed. Its fields can be read until events are next handled."""
        accepted = bool(self.exec())
        self.deleteLater()
        return accepted


def number_in(field: QLineEdit, least: float) -> str:
    """The field's number as the tables hold it, or an empty text if it is none or is below `least`."""
    text = read_column([field.text().strip().removesuffix("%").strip()], decimal_mark())[0]
    return text if is_number(text) and float(text) >= least else ""


def ask_number(
    parent: QWidget, title: str, intro: str, text: str, value: str, unit: str, least: float = 0
) -> str | None:
    """A number of at least `least`, as the tables hold it. `text` labels the field, and `value` is offered."""
    field = QLineEdit(typed(value))
    field.selectAll()
    rows: list[tuple[str, QWidget]] = [(text, field)]
    form = Form(
        parent,
        title,
        f"{intro} ({unit})" if unit else intro,
        rows,
        lambda: "" if number_in(field, least) else f"Enter a number of {least:g} or more.",
    )
    return number_in(field, least) if form.ask() else None


def ask_name(parent: QWidget, title: str, name: str, taken: set[str], intro: str = "") -> str | None:
    """A name that is not empty, and whose `name_key` is not `taken`."""
    field = QLineEdit(name, maxLength=60)
    field.selectAll()
    form = Form(
        parent,
        title,
        intro,
        [("Name", field)],
        lambda: "Choose a name that is not in use." if name_key(field.text()) in {"", *taken} else "",
    )
    return field.text().strip() if form.ask() else None


def ask_shortage_cost(parent: QWidget, currency: str) -> str | None:
    """The cost of a unit unmet, or an empty text for serving as much as possible."""
    most = QRadioButton("Serve as much as possible, as cheaply as possible")
    priced = QRadioButton("Weigh freight against a cost for each unit unmet")
    field = QLineEdit(placeholderText=currency)
    most.setChecked(True)
    field.textEdited.connect(lambda: priced.setChecked(True))
    intro = "Not every demand can be met. You can also give each destination its own shortage cost, under Destinations."
    rows: list[tuple[str, QWidget]] = [("", most), ("", priced), ("Cost of a unit unmet", field)]
    form = Form(
        parent,
        "Plan anyway",
        intro,
        rows,
        lambda: "" if most.isChecked() or number_in(field, 0) else "Enter a cost of 0 or more.",
    )
    return ("" if most.isChecked() else number_in(field, 0)) if form.ask() else None


def ask_service(parent: QWidget, within: Decimal, unit: str) -> tuple[Decimal, Decimal] | None:
    """A distance, and the percent of the demand that must come from within it."""
    share, distance = QLineEdit("90"), QLineEdit(typed(to_text(within)))
    rows: list[tuple[str, QWidget]] = [("At least (% of the demand)", share), (f"Within ({unit})", distance)]

    def check() -> str:
        is_good = number_in(distance, 0) and float(number_in(share, 0) or "inf") <= 100
        return "" if is_good else "Enter a share from 0 to 100, and a distance."

    if not Form(parent, "Require a service level", "This adds a limit, and solves again.", rows, check).ask():
        return None
    return Decimal(number_in(distance, 0)), Decimal(number_in(share, 0))


def ask_new_depots(parent: QWidget, most: int, fixed_cost: str, unit_cost: str) -> tuple[int, str, str] | None:
    """How many depots to suggest, and the fixed cost and the cost per unit of each."""
    count = QSpinBox(minimum=1, maximum=most, value=5)
    costs = [QLineEdit(typed(each), placeholderText="none") for each in (fixed_cost, unit_cost)]
    intro = (
        "Finds the towns from which the demand is nearest, and adds a depot at each. "
        "Solve then opens those that pay on your prices."
    )
    rows: list[tuple[str, QWidget]] = [
        ("How many", count),
        ("Fixed cost of each", costs[0]),
        ("Cost per unit", costs[1]),
    ]

    def check() -> str:
        return "Enter costs of 0 or more." * any(each.text().strip() and not number_in(each, 0) for each in costs)

    if not Form(parent, "Suggest depots", intro, rows, check).ask():
        return None
    return count.value(), number_in(costs[0], 0), number_in(costs[1], 0)


def ask_solve_settings(parent: QWidget, settings: SolveSettings) -> SolveSettings | None:
    """The settings as the planner changed them, with the path of CBC and the rule for stopping."""
    limit = QDoubleSpinBox(minimum=0.1, maximum=86_400, decimals=1, suffix=" s", value=settings.time_limit)
    gap = QDoubleSpinBox(maximum=100, singleStep=0.1, suffix=" %", value=settings.gap)
    settles = QCheckBox("Stop sooner, once the plan has settled")
    settles.setChecked(settings.stop_when_settled)
    engine = QComboBox()
    engine.addItems(ENGINES)
    engine.setCurrentText(settings.engine)
    program = QLineEdit(settings.cbc_path, placeholderText="the one that comes with the application")
    program.setMinimumWidth(program.fontMetrics().horizontalAdvance(program.placeholderText()) + 16)
    rows: list[tuple[str, QWidget]] = [
        ("Time limit", limit),
        ("", settles),
        ("", label(f"That is when {RULE}.", faint=True)),
        ("Stop within this of the best possible", gap),
        ("Engine", engine),
        ("CBC program", program),
    ]
    if not Form(parent, "Solve settings", "Leave the engine on auto unless you are comparing methods.", rows).ask():
        return None
    path = program.text().strip().strip('"')
    return SolveSettings(engine.currentText(), limit.value(), gap.value(), path, settles.isChecked())


def ask_random_size(parent: QWidget) -> tuple[int, int, int, int] | None:
    """The numbers of sources, destinations and slabs, and the seed."""
    ranges = {"Sources": (300, 20), "Destinations": (300, 20), "Slabs": (8, 3), "Seed": (10**9, 1)}
    fields = [QSpinBox(minimum=1, maximum=most, value=usual) for most, usual in ranges.values()]
    intro = "A problem drawn by the recipe of the reference paper. The same numbers give the same problem."
    if not Form(parent, "New random problem", intro, list(zip(ranges, fields, strict=True))).ask():
        return None
    sources, destinations, slabs, seed = (field.value() for field in fields)
    return sources, destinations, slabs, seed
