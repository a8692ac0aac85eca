"""The product, carrier and period that the picture, the grid and the breakdown show. They share one choice."""

from collections.abc import Sequence

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QComboBox, QWidget

from sfctp_gui.analysis.periods import periods_to_choose
from sfctp_gui.analysis.selection import Selection, carriers_to_choose, narrowed, products_to_choose
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.plans.plan import Plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.shortening import shortened
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.widgets.icons import IconButton
from sfctp_gui.ui.widgets.layouts import configured, row

PREVIOUS_KEYS, NEXT_KEYS = "Alt+Left", "Alt+Right"


class NameChoice(QComboBox):
    """All, or one by its name. With nothing to choose from it is hidden."""

    def __init__(self, noun: str) -> None:
        super().__init__()
        configured(self, accessibleName=noun.capitalize(), minimumWidth=36, maximumWidth=220)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self._all, self._names = f"All {noun}s", list[str]()
        self.hide()

    @property
    def name(self) -> str:
        """Empty for all."""
        return str(self.currentData() or "")

    def offer(self, names: Sequence[str], chosen: str) -> None:
        """List these names, and choose `chosen` if it is among them, or else all."""
        if names != self._names or not self.count():
            self._names = list(names)
            self.clear()
            for name in ("", *names):
                self.addItem(shortened(name, 60) or self._all, name)
        self.setCurrentIndex(max(self.findData(chosen), 0))
        self.setVisible(bool(names))


class Stepper(QWidget):
    """A choice between buttons that step through it, round and round. `chosen` gives the name."""

    chosen = Signal(str)

    def __init__(self, noun: str) -> None:
        super().__init__()
        self.choice = NameChoice(noun)
        self.previous = IconButton("chevron-left", f"Previous {noun}", lambda: self._step(-1))
        self.next = IconButton("chevron-right", f"Next {noun}", lambda: self._step(1))
        layout = row(self.previous, self.choice, self.next)
        layout.setSpacing(0)
        self.setLayout(layout)
        self.choice.activated.connect(lambda: self.chosen.emit(self.choice.name))
        self.hide()

    def offer(self, names: Sequence[str], chosen: str) -> None:
        self.choice.offer(names, chosen)
        self.setVisible(bool(names))

    def _step(self, by: int) -> None:
        self.choice.setCurrentIndex((self.choice.currentIndex() + by) % self.choice.count())
        self.chosen.emit(self.choice.name)


class PlanFilter(QObject):
    """Remembers what was chosen, even while the plan in sight lacks it."""

    changed = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document, self._wanted = document, Selection()
        document.loaded.connect(lambda: self.choose(Selection()))

    @property
    def choices(self) -> tuple[list[str], list[str], list[str]]:
        """The products, carriers and periods that there are to choose from."""
        result = self._document.result
        if not (result and result.plan):
            return [], [], self.periods
        return products_to_choose(result.problem), carriers_to_choose(result.plan), self.periods

    @property
    def periods(self) -> list[str]:
        """The plan's; or before there is one the problem's, which choose among a lane's prices."""
        result = self._document.result
        problem = result.problem if result and result.plan else self._document.problem
        return periods_to_choose(problem) if problem else []

    @property
    def period(self) -> str:
        """Empty for all."""
        return _among(self._wanted.period, self.periods)

    @property
    def selection(self) -> Selection:
        """Without what the present plan lacks, so that nothing is hidden by a choice that cannot be seen."""
        if not any(self._wanted):
            return self._wanted
        return Selection(*map(_among, self._wanted, self.choices))

    def choose_period(self, name: str) -> None:
        self.choose(self._wanted._replace(period=name))

    def step_period(self, by: int) -> None:
        """All periods stand between the last and the first."""
        names = ["", *self.periods]
        self.choose_period(names[(names.index(self.period) + by) % len(names)])

    def choose(self, selection: Selection) -> None:
        if selection != self._wanted:
            self._wanted = selection
            self.changed.emit()

    def shown(self, problem: Problem, plan: Plan) -> Plan:
        """The part of the plan that is chosen."""
        return narrowed(problem, plan, self.selection)


def _among(wanted: str, names: Sequence[str]) -> str:
    return next((each for each in names if name_key(each) == name_key(wanted)), "")


class PeriodBar(Stepper):
    """Steps through the filter's periods."""

    def __init__(self, plan_filter: PlanFilter) -> None:
        super().__init__("period")
        self._filter = plan_filter
        for each, keys in ((self.previous, PREVIOUS_KEYS), (self.next, NEXT_KEYS)):
            each.setToolTip(f"{each.text()} ({QKeySequence(keys).toString(QKeySequence.SequenceFormat.NativeText)})")
        self.chosen.connect(plan_filter.choose_period)

    def refresh(self) -> None:
        self.offer(self._filter.periods, self._filter.period)


class FilterBar(QWidget):
    """The filter's period, product and carrier, each where there is a choice."""

    def __init__(self, plan_filter: PlanFilter) -> None:
        super().__init__()
        self._filter = plan_filter
        self.product, self.carrier, self.period = NameChoice("product"), NameChoice("carrier"), PeriodBar(plan_filter)
        self.setLayout(row(self.period, self.product, self.carrier))
        # It gives way before the window has to outgrow a small screen.
        self.setMinimumWidth(1)
        for choice in (self.product, self.carrier):
            choice.activated.connect(self._choose)
        self.hide()

    def refresh(self) -> None:
        choices, selection = self._filter.choices, self._filter.selection
        for choice, names, chosen in zip((self.product, self.carrier), choices, selection, strict=False):
            choice.offer(names, chosen)
        self.period.refresh()
        self.setVisible(any(choices))

    def _choose(self) -> None:
        self._filter.choose(Selection(self.product.name, self.carrier.name, self._filter.period))
