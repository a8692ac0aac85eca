"""Two scenarios side by side: costs, a chart, and the lanes that change."""

from decimal import Decimal

from PySide6.QtWidgets import QComboBox, QDialog, QWidget

from sfctp_gui.analysis.breakdown import whole_cost
from sfctp_gui.analysis.comparison import compare
from sfctp_gui.analysis.listings import Column, Entry, Listing, changes_listing
from sfctp_gui.analysis.scenario import Scenario
from sfctp_gui.analysis.summary import saving_amount
from sfctp_gui.plans.plan import Plan
from sfctp_gui.text.numbers import count_text
from sfctp_gui.ui.charts.bar_chart import BarChart
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.widgets.labels import button, label
from sfctp_gui.ui.widgets.layouts import column, configured, row, widget_of
from sfctp_gui.ui.widgets.listing_view import ListingView


class CompareDialog(QDialog):
    """Opens on the scenario in sight, against the one that it was rolled on from or else the first."""

    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Compare scenarios")
        self._document = document
        self.sides = (
            configured(QComboBox(), accessibleName="First scenario"),
            configured(QComboBox(), accessibleName="Second scenario"),
        )
        first = document.scenario(document.entry).rolled_from or 0
        for side, at in zip(self.sides, (first, max(1, document.entries.index(document.entry))), strict=True):
            side.addItems([entry.name for entry in document.entries])
            side.setCurrentIndex(at)
        self.sentence, self._status = label(bold=True, scale=1.2), label()
        self.costs, self.changes, self.chart = ListingView("Costs"), ListingView("Changed lanes"), BarChart("Scenarios")
        self.changes.lane_chosen.connect(document.select)
        halves = row(self.costs, self.chart, grow=self.costs)
        halves.setStretchFactor(self.chart, 1)
        figures = widget_of(halves)
        figures.setFixedHeight(190)
        choice = row(label("Compare", wrap=False), self.sides[0], label("with", wrap=False), self.sides[1], None)
        self.setLayout(
            column(
                choice,
                self.sentence,
                self._status,
                figures,
                self.changes,
                row(None, button("Close", self.accept)),
                grow=self.changes,
                margin=10,
            )
        )
        self.resize(960, 620)
        for signal in (*(side.currentIndexChanged for side in self.sides), document.findings_changed):
            signal.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        pair = [self._document.scenario(self._document.entries[side.currentIndex()]) for side in self.sides]
        plans = [each.result.plan for each in pair if each.is_current and each.result and each.result.plan]
        self._status.setText("\n".join(map(_state, pair)))
        for part in (self.costs, self.changes, self.chart):
            part.setVisible(len(plans) == 2)
        if len(plans) < 2:
            self.sentence.setText("Both scenarios need a plan. Choose Solve all in the Scenarios menu.")
            return
        first, second = (each.name for each in pair)
        comparison, currency = compare(*plans), pair[0].tables.currency
        amount, plans = saving_amount(comparison, currency), [comparison.before, comparison.after]
        moved = {
            (each.source, each.destination)
            for each in comparison.changes
            if each.quantity_before != each.quantity_after
        }
        self.sentence.setText(
            f"{second} costs {amount} {'less' if comparison.saving > 0 else 'more'} than {first}{comparison.during}. "
            f"The load changes on {count_text(len(moved), 'lane')}."
        )
        if apart := comparison.apart_text(first, second, currency):
            said = self.sentence if comparison.shares_no_period else self._status
            said.setText(apart if comparison.shares_no_period else f"{apart}\n{said.text()}")
        self.costs.show_listing(_costs(first, second, plans))
        self.chart.show_shares(list(map(whole_cost, (first, second), plans)), currency)
        self.changes.show_listing(changes_listing(comparison, f"in {first}", f"in {second}", as_saving=False))


def _state(scenario: Scenario) -> str:
    if not (scenario.result and scenario.is_current):
        return f"{scenario.name} is not solved with its present inputs."
    plan, problem = scenario.result.plan, scenario.result.problem
    unmet = f" It leaves {problem.amount(plan.unmet_quantity)} unmet." if plan and plan.unmet else ""
    return f"{scenario.name} – {scenario.result.verdict}.{unmet}"


def _costs(first: str, second: str, plans: list[Plan]) -> Listing:
    rows: list[list[Entry]] = []
    for part in ("total", "variable", "fixed", "site", "holding", "shortage"):
        before, after = (Decimal(getattr(plan, f"{part}_cost")) for plan in plans)
        if before or after or part in ("total", "variable", "fixed"):
            rows.append([f"{part.capitalize()} cost", before, after, after - before])
    return Listing([Column(""), *(Column(title, "money") for title in (first, second, "Difference"))], rows)
