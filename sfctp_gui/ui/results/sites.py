"""Which sources and depots are open, how full and at what cost; and what opening or closing one would do."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QSplitter, QWidget

from sfctp_gui.analysis.difference import Difference
from sfctp_gui.analysis.listings import Listing, moves_listing, sites_listing
from sfctp_gui.analysis.stock import with_stock
from sfctp_gui.inputs.edits import set_status
from sfctp_gui.inputs.rows import CLOSED, OPEN
from sfctp_gui.inputs.table_names import SOURCES
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.plans.site_use import SiteUse
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.flows.solving import SolveFlow
from sfctp_gui.ui.widgets.grid_model import Index
from sfctp_gui.ui.widgets.labels import button, label
from sfctp_gui.ui.widgets.layouts import GAP, column, row
from sfctp_gui.ui.widgets.listing_view import ListingView

_VERBS = {OPEN: "Open", CLOSED: "Close", "": "Free"}


class SitesPage(QWidget):
    """The Sites tab. Opening or closing a site there edits its status, and solves again."""

    def __init__(self, document: Document, solving: SolveFlow) -> None:
        super().__init__()
        self._document, self._solving = document, solving
        # Chosen by name, as the next result may be of inputs with other rows.
        self._chosen = ""
        self.view, self.moves = ListingView("Sites"), ListingView("Shipments that would move")
        self.answer = label()
        self.switch, self.why_not = button("", self._switch), button("", self._ask)
        self.free = button("Let the plan decide", lambda: self._set(""))
        self.view.selectionModel().currentRowChanged.connect(self._moved)
        self.moves.lane_chosen.connect(document.select)
        tables = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        tables.addWidget(self.view)
        tables.addWidget(self.moves)
        bar = row(self.answer, self.why_not, self.switch, self.free, grow=self.answer)
        self.setLayout(column(bar, tables, grow=tables, margin=GAP))
        for signal in (solving.runner.busy_changed, document.faults_changed):
            signal.connect(self._show_choice)

    def refresh(self) -> None:
        result = self._document.result
        self.view.show_listing(
            sites_listing(with_stock(result.problem, result.plan)) if result and result.plan else Listing([], [])
        )
        self.choose(self._chosen)

    def show_lane(self) -> None:
        """Sites are chosen by themselves."""

    def choose(self, name: str) -> None:
        self._chosen = name
        names = [each[0] for each in self.view.source.rows[: self.view.source.body]]
        if name in names:
            self.view.go_to(names.index(name), 0)
        self._show_choice()

    def _moved(self, index: Index) -> None:
        if 0 <= index.row() < self.view.source.body:
            self._chosen = str(self.view.source.rows[index.row()][0])
            self._show_choice()

    def _site(self) -> tuple[int, SiteUse] | None:
        sites = self._document.result.sites if self._document.result else ()
        return next(((at, site) for at, site in enumerate(sites) if site.name == self._chosen), None)

    def _show_choice(self) -> None:
        document, chosen = self._document, self._site()
        findings = document.findings if chosen and document.is_current else None
        answer = findings.why_not_site.get(chosen[0]) if findings and chosen else None
        is_input = name_key(self._chosen) in document.tables.places(SOURCES)
        self.switch.setVisible(bool(chosen) and is_input)
        self.free.setVisible(bool(chosen and chosen[1].status) and is_input)
        self.why_not.setVisible(bool(findings and not answer))
        self.why_not.setEnabled(not self._solving.runner.busy)
        self.moves.setVisible(bool(answer and answer.plan))
        if not chosen:
            self.answer.setText("Select a site to open or close it, or to ask what that would cost.")
            return
        place, site = chosen
        self.switch.setText("Close it" if site.is_open else "Open it")
        self.why_not.setText("Why this site?" if site.is_open else "Why not this site?")
        if findings and answer:
            difference = Difference(findings.result, answer)
            self.answer.setText(difference.sentence())
            self.moves.show_listing(moves_listing(difference.comparison))
            # The list has just lost half its room.
            QTimer.singleShot(0, self, lambda: self.view.scrollTo(self.view.currentIndex()))
        elif self._solving.asked_about == place:
            self.answer.setText(f"Solving again with {site.name} {'closed' if site.is_open else 'open'}…")
        else:
            self.answer.setText(f"{site.name} is {'open' if site.is_open else site.status or 'not used'}.")

    def _ask(self) -> None:
        if chosen := self._site():
            self._solving.why_not_site(chosen[0])

    def _switch(self) -> None:
        if chosen := self._site():
            self._set(CLOSED if chosen[1].is_open else OPEN)

    def _set(self, status: str) -> None:
        tables = self._document.tables
        place = tables.places(SOURCES)[name_key(self._chosen)]
        self._document.edit(f"{_VERBS[status]} {self._chosen}", set_status(tables, place, status))
        self._solving.solve()
