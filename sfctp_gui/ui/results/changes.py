"""What a plan changes from the one that it was rolled on from."""

from sfctp_gui.analysis.listings import Listing
from sfctp_gui.analysis.rolling.changes import what_changed
from sfctp_gui.plans.plan import Plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.results.pages import ListingPage
from sfctp_gui.ui.widgets.labels import label, show_text


class ChangesPage(ListingPage):
    """Its tab is shown only while the scenario before has a plan."""

    if_empty = ""

    def __init__(self, document: Document) -> None:
        self.sentence, self.remarks = label(bold=True), label()
        super().__init__(document, "Changes", self.sentence, self.remarks)

    def listing(self, problem: Problem, plan: Plan) -> Listing:
        before, after = self._document.result_before, self._document.result
        changes = what_changed(before, after) if before and after else None
        self.sentence.setText(changes.sentence() if changes else "")
        show_text(self.remarks, "\n".join(changes.remarks()) if changes else "")
        return changes.listing() if changes else Listing([], [])
