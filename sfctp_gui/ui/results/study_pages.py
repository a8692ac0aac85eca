"""The pages of a study beside its sweeps: service with CO2, and the check of invoices."""

from decimal import Decimal

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox, QSplitter, QWidget

from sfctp_gui.analysis.calibration import check_invoices
from sfctp_gui.analysis.listings import Listing
from sfctp_gui.analysis.study.carbon import co2_sentence
from sfctp_gui.analysis.study.figures import SERVICE, usual_within
from sfctp_gui.analysis.study.invoice_listings import invoices_listing, lanes_listing
from sfctp_gui.analysis.study.service import (
    plans_to_show,
    service_limit,
    service_listing,
    service_sentence,
    without_service_limit,
)
from sfctp_gui.inputs.faults import setting_fault
from sfctp_gui.plans.plan import Plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.numbers import quantity_text
from sfctp_gui.ui.charts.study_charts import ServiceChart
from sfctp_gui.ui.dialogs.forms import ask_service
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.flows.solving import SolveFlow
from sfctp_gui.ui.flows.studying import StudyFlow
from sfctp_gui.ui.results.pages import ListingPage
from sfctp_gui.ui.widgets.labels import button, label, show_text
from sfctp_gui.ui.widgets.layouts import GAP, column, configured, row, widget_of
from sfctp_gui.ui.widgets.listing_view import ListingView

# The export has them all.
MOST_INVOICES = 1000


class ServicePage(QWidget):
    """The share of demand within each distance, against today's, and the plan's CO2."""

    def __init__(self, document: Document, solving: SolveFlow, studying: StudyFlow) -> None:
        super().__init__()
        self._document, self._solving, self._studying = document, solving, studying
        self.sentence, self.co2 = label(bold=True), label()
        self.require = button("Require a service level…", self._require)
        self.curve = button("What does service cost?…", lambda: studying.vary(SERVICE))
        self.factors = button("Count CO2…", lambda: document.reveal.emit(*setting_fault("co2_tonne_km", "")[:3]))
        self.chart, self.view = ServiceChart(), ListingView("Share of demand within each distance")
        sides = QSplitter(Qt.Orientation.Horizontal, childrenCollapsible=False)
        for part in (self.chart, self.view):
            sides.addWidget(part)
        sides.setSizes([680, 340])
        controls = row(self.require, self.curve, self.factors, None)
        self.setLayout(column(controls, self.sentence, self.co2, sides, grow=sides, margin=GAP))
        for signal in (solving.runner.busy_changed, document.faults_changed):
            signal.connect(self._enable)

    def refresh(self) -> None:
        if (result := self._document.result) and (plan := result.plan):
            problem, today = result.problem, self._document.baseline
            self.sentence.setText(service_sentence(problem, plan, today))
            show_text(self.co2, co2_sentence(problem, plan, today))
            self.chart.show_plans(plans_to_show(plan, today), problem.distances.unit)
            self.view.show_listing(service_listing(problem, plan, today))
        self._enable()

    def show_lane(self) -> None:
        """It has no lanes."""

    def _enable(self) -> None:
        self.factors.setText("CO2 factors…" if self._document.tables.has_co2 else "Count CO2…")
        for each in (self.require, self.curve):
            each.setEnabled(self._studying.can_vary)

    def _require(self) -> None:
        if (result := self._document.result) and (
            asked := ask_service(self, usual_within(result), result.problem.distances.unit)
        ):
            limits = *without_service_limit(result.problem, asked[0]), service_limit(*asked)
            self._document.edit("Require a service level", self._document.tables.with_values(limits=limits))
            self._solving.solve()


class InvoicesPage(ListingPage):
    """What past shipments cost on the tariffs, beside what was paid."""

    export_asked = Signal()
    if_empty = "No shipment has both a price on the tariffs and a paid amount."

    def __init__(self, document: Document) -> None:
        self.sentence, self._caveat, self._scope = label(bold=True), label(), label(faint=True)
        self.by = configured(QComboBox(), accessibleName="Show")
        self.by.addItems(["By shipment", "By lane"])
        self.export = button("Export the check…", lambda: self.export_asked.emit())
        controls = widget_of(row(self.by, self._scope, self.export, grow=self._scope))
        super().__init__(document, "Invoices", self.sentence, self._caveat, controls)
        self.by.currentIndexChanged.connect(self.refresh)

    def listing(self, problem: Problem, plan: Plan) -> Listing:
        if not (check := check_invoices(problem)):
            return Listing([], [])
        self.sentence.setText(check.sentence())
        show_text(self._caveat, check.caveat())
        is_cut = not self.by.currentIndex() and check.shipments > MOST_INVOICES
        which = (
            f"The {quantity_text(Decimal(MOST_INVOICES))} that differ most."
            if is_cut
            else "The largest differences come first."
        )
        self._scope.setText(f"{which} A difference above 0 was paid above the tariff.")
        return lanes_listing(check) if self.by.currentIndex() else invoices_listing(check, MOST_INVOICES)
