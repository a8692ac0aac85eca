"""What looking ahead is worth, and the shipments that were brought forward."""

from PySide6.QtWidgets import QWidget

from sfctp_gui.analysis.brought_forward import brought_forward, forward_listing, forward_sentence
from sfctp_gui.analysis.listings import Listing
from sfctp_gui.analysis.looking_ahead import LookingAhead
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.flows.solving import ALONE, SolveFlow
from sfctp_gui.ui.results.per_plan import MOST_TRACED_AT_ONCE, WORKING, PerPlan
from sfctp_gui.ui.widgets.labels import button, label, show_text
from sfctp_gui.ui.widgets.layouts import GAP, column, row
from sfctp_gui.ui.widgets.listing_view import ListingView

_INVITATION = "What is looking ahead worth? Solve again with no stock built up, as if each period were planned alone."


class LookingAheadPage(QWidget):
    """The worth takes another solve, so it waits for its button."""

    def __init__(self, document: Document, solving: SolveFlow) -> None:
        super().__init__()
        self._document, self._solving = document, solving
        self.found = PerPlan(document, brought_forward, self.refresh, MOST_TRACED_AT_ONCE)
        self.answer, self.parts, self.early = label(bold=True), label(), label()
        self.ask, self.stop = button("", solving.look_ahead), button("Stop", solving.stop)
        self.view = ListingView("Shipments brought forward")
        self.view.lane_chosen.connect(document.select)
        asking = row(self.answer, self.ask, self.stop, grow=self.answer)
        layout = column(asking, self.parts, self.early, self.view, grow=self.view, margin=GAP)
        layout.addStretch(0)
        self.setLayout(layout)
        for signal in (solving.runner.busy_changed, document.faults_changed):
            signal.connect(self._show_answer)

    def refresh(self) -> None:
        result = self._document.result
        if result and result.plan and (found := self.found.get(result.problem, result.plan)) is not None:
            text, listing = forward_sentence(result.problem, result.plan, found), forward_listing(result.problem, found)
        else:
            text, listing = WORKING * self.found.runner.busy, Listing([], [])
        self.early.setText(text)
        self.view.show_listing(listing)
        self.view.setVisible(bool(listing.rows))
        self._show_answer()
        self.show_lane()

    def show_lane(self) -> None:
        self.view.show_lane(self._document.selected)

    def _show_answer(self) -> None:
        findings, is_asked = self._document.findings, self._solving.asked_about == ALONE
        worth: LookingAhead | None = findings.looking_ahead if findings else None
        self.answer.setText("Planning each period alone…" if is_asked else worth.sentence() if worth else _INVITATION)
        show_text(self.parts, worth.parts_text() if worth and not is_asked else "")
        is_settled = bool(worth and worth.alone.status in ("optimal", "infeasible"))
        self.ask.setText("Search on" if worth else "Work it out")
        self.ask.setVisible(self._document.is_current and not (is_settled or is_asked))
        self.ask.setEnabled(not self._solving.runner.busy)
        self.stop.setVisible(is_asked)
