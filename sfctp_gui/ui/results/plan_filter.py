"""The product and the carrier that the picture, the grid and the breakdown show. They share one choice."""

from collections.abc import Sequence

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QComboBox, QWidget

from sfctp_gui.analysis.selection import Selection, carriers_to_choose, narrowed, products_to_choose
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.plans.plan import Plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.shortening import shortened
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.widgets.layouts import configured, row


class NameChoice(QComboBox):
    """All, or one by its name. With nothing to choose from it is hidden."""

    def __init__(self, noun: str) -> None:
        super().__init__()
        configured(self, accessibleName=noun.capitalize(), minimumWidth=36, maximumWidth=220)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self._all = f"All {noun}s"
        self.hide()

    @property
    def name(self) -> str:
        return str(self.currentData() or "")

    def offer(self, names: Sequence[str], chosen: str) -> None:
        self.clear()
        for name in ("", *names):
            self.addItem(shortened(name, 60) or self._all, name)
        self.setCurrentIndex(max(self.findData(chosen), 0))
        self.setVisible(bool(names))


class PlanFilter(QObject):
    changed = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document, self._wanted = document, Selection()
        document.loaded.connect(lambda: self.choose(Selection()))

    @property
    def choices(self) -> tuple[list[str], list[str]]:
        result = self._document.result
        return (
            (products_to_choose(result.problem), carriers_to_choose(result.plan))
            if result and result.plan
            else ([], [])
        )

    @property
    def selection(self) -> Selection:
        """Without what the present plan lacks, so that nothing is hidden by a choice that cannot be seen."""
        if not any(self._wanted):
            return self._wanted
        pairs = zip(self._wanted, self.choices, strict=True)
        return Selection(
            *(next((each for each in names if name_key(each) == name_key(own)), "") for own, names in pairs)
        )

    def choose(self, selection: Selection) -> None:
        if selection != self._wanted:
            self._wanted = selection
            self.changed.emit()

    def shown(self, problem: Problem, plan: Plan) -> Plan:
        return narrowed(problem, plan, self.selection)


class FilterBar(QWidget):
    def __init__(self, plan_filter: PlanFilter) -> None:
        super().__init__()
        self._filter = plan_filter
        self.product, self.carrier = NameChoice("product"), NameChoice("carrier")
        self.setLayout(row(self.product, self.carrier))
        # It gives way before the window has to outgrow a small screen.
        self.setMinimumWidth(1)
        for choice in (self.product, self.carrier):
            choice.activated.connect(self._choose)
        self.hide()

    def refresh(self) -> None:
        choices, selection = self._filter.choices, self._filter.selection
        for choice, names, chosen in zip((self.product, self.carrier), choices, selection, strict=True):
            choice.offer(names, chosen)
        self.setVisible(any(choices))

    def _choose(self) -> None:
        self._filter.choose(Selection(self.product.name, self.carrier.name))
