"""How much of each limit the plan uses, and what easing one would save."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QLineEdit, QSplitter, QWidget

from sfctp_gui.analysis.easing import Easing, usual_easing
from sfctp_gui.analysis.limit_listing import is_nearer_most, limits_listing, ranked, use_text
from sfctp_gui.analysis.listings import Listing, moves_listing
from sfctp_gui.inputs.limits import is_share, sentence
from sfctp_gui.inputs.rows import LOAD, SPEND
from sfctp_gui.plans.limit_use import LimitUse
from sfctp_gui.ui.dialogs.forms import ask_number
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.flows.solving import SolveFlow
from sfctp_gui.ui.widgets.grid_model import Index
from sfctp_gui.ui.widgets.labels import button, label, show_text
from sfctp_gui.ui.widgets.layouts import GAP, column, configured, row
from sfctp_gui.ui.widgets.listing_view import ListingView

# More need a filter.
MOST_AT_A_GLANCE = 12
# In pixels. The cases of a row may differ only at the end of their sentences.
WIDEST_NAME = 560
_MAY_COST = "Even with room, a limit may cost something, as a cheaper plan may need more than that."
_WHOLE_ROW = "All the cases of its row are eased at once."


class LimitsPage(QWidget):
    """The Limits tab: the tightest first, with the answer about the chosen one."""

    def __init__(self, document: Document, solving: SolveFlow) -> None:
        super().__init__()
        self._document, self._solving = document, solving
        # By the identity of a listing's row, as the view sorts and filters them and names need not differ.
        self._uses: dict[int, LimitUse] = {}
        self._chosen: LimitUse | None = None
        self.view, self.moves = ListingView("Limits", WIDEST_NAME), ListingView("Shipments that would move")
        self.facts, self.answer = label(), label(bold=True)
        self.ease, self.drop = (
            button("What if it were eased…", self._ease),
            button("What if it were dropped?", self._drop),
        )
        self.filter = QLineEdit(placeholderText="Filter the limits", clearButtonEnabled=True)
        configured(self.filter, accessibleName="Filter", maximumWidth=360)
        self.filter.textChanged.connect(self._filter)
        self.view.selectionModel().currentRowChanged.connect(self._moved)
        self.moves.lane_chosen.connect(document.select)
        tables = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        tables.addWidget(self.view)
        tables.addWidget(self.moves)
        bar = row(self.ease, self.drop, self.filter, None, grow=self.filter)
        self.setLayout(column(self.facts, bar, self.answer, tables, grow=tables, margin=GAP))
        for signal in (solving.runner.busy_changed, document.faults_changed):
            signal.connect(self._show_choice)
        self.refresh()

    def refresh(self) -> None:
        findings, chosen = self._document.findings, self._chosen
        uses = ranked(findings.result.plan) if findings and findings.result.plan else []
        listing = limits_listing(findings.result.problem, uses, findings.easings) if findings else Listing([], [])
        self._uses = dict(zip(map(id, listing.rows), uses, strict=True))
        self.filter.setVisible(len(uses) > MOST_AT_A_GLANCE)
        if self.filter.isHidden():
            self.filter.clear()
        self.view.show_listing(listing)
        self._select(chosen)

    def show_lane(self) -> None:
        """Limits are chosen by themselves."""

    def _filter(self, text: str) -> None:
        self.view.source.set_filter(text)
        self._select(self._chosen)

    def _select(self, use: LimitUse | None) -> None:
        """Or else the first, which is the one most worth asking about."""
        shown = [self._uses.get(id(each)) for each in self.view.source.rows]
        at = shown.index(use) if use in shown else 0
        self._chosen = shown[at] if shown else None
        if shown:
            self.view.go_to(at, 0)
        self._show_choice()

    def _moved(self, index: Index) -> None:
        if index.isValid():
            self._chosen = self._uses.get(id(self.view.source.rows[index.row()]))
            self._show_choice()

    def _show_choice(self) -> None:
        findings, use = self._document.findings, self._chosen
        if not (findings and use and use in findings.result.limits):
            self._show_answer(None, is_chosen=False)
            self.facts.clear()
            return
        problem = findings.result.problem
        easing = next((each for each in findings.easings if each.row == use.row), None)
        facts = use_text(problem, use)
        self.facts.setText(facts if use.binding or easing else f"{facts} {_MAY_COST}")
        is_asked = self._solving.asked_about == problem.tables.limits[use.row]
        self._show_answer(None if is_asked else easing, is_chosen=True)
        if is_asked:
            show_text(self.answer, "Solving again…")

    def _show_answer(self, easing: Easing | None, is_chosen: bool) -> None:
        for each in (self.ease, self.drop):
            each.setVisible(is_chosen and self._document.is_current)
            each.setEnabled(not self._solving.runner.busy)
        show_text(self.answer, easing.sentence() if easing else "")
        moves = moves_listing(easing.comparison if easing else None)
        self.moves.setVisible(bool(moves.rows))
        if moves.rows:
            self.moves.show_listing(moves)
            # The list has just lost half its room.
            QTimer.singleShot(0, self, lambda: self.view.scrollTo(self.view.currentIndex()))

    def _drop(self) -> None:
        if self._chosen:
            self._solving.ease_limit(self._chosen.row)

    def _ease(self) -> None:
        result, use = self._document.result, self._chosen
        if not (result and use):
            return
        tables, field = result.problem.tables, "most" if is_nearer_most(use) and use.at_most is not None else "least"
        limit = tables.limits[use.row]
        share = "%" * is_share(getattr(limit, field))
        unit = share or {LOAD: tables.unit, SPEND: tables.currency}.get(limit.measure, limit.measure)
        intro = f"{sentence(limit, tables)}. {_WHOLE_ROW * (max(use.case) >= 0)}".strip()
        words = f"At {field} ({unit})" if unit else f"At {field}"
        if figure := ask_number(self, "Ease the limit", intro, words, usual_easing(limit, field), ""):
            self._solving.ease_limit(use.row, **{f"at_{field}": figure + share})
