"""The main window. It only wires the parts together."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QEvent, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QStackedWidget

from sfctp_gui.ui import preferences
from sfctp_gui.ui.appearance import apply_look
from sfctp_gui.ui.commands import Parts
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.flows.cards import CardFlow
from sfctp_gui.ui.flows.editing import EditFlow
from sfctp_gui.ui.flows.exporting import ExportFlow
from sfctp_gui.ui.flows.file_work import FileWork
from sfctp_gui.ui.flows.opening import OpenFlow
from sfctp_gui.ui.flows.placing import PlaceFlow
from sfctp_gui.ui.flows.rolling import RollFlow
from sfctp_gui.ui.flows.saving import SaveFlow
from sfctp_gui.ui.flows.solving import SolveFlow
from sfctp_gui.ui.flows.studying import StudyFlow
from sfctp_gui.ui.flows.what_if import OverruleFlow, ScenarioFlow
from sfctp_gui.ui.jobs import Runner
from sfctp_gui.ui.menus import Menus
from sfctp_gui.ui.recovery import Autosave
from sfctp_gui.ui.start_page import StartPage
from sfctp_gui.ui.toolbar import Toolbar
from sfctp_gui.ui.widgets.layouts import column, widget_of
from sfctp_gui.ui.widgets.message_bar import MessageBar
from sfctp_gui.ui.widgets.preparing import PreparingBar
from sfctp_gui.ui.workspace import Workspace


class MainWindow(QMainWindow):
    """Owns the document, the flows that act on it and the panels that show it."""

    def __init__(self) -> None:
        super().__init__()
        self.setAcceptDrops(True)
        document = self.document = Document()
        bar = self.bar = MessageBar()
        self.file_work, self.autosave = FileWork(bar, self), Autosave(document, self)
        self.solving = SolveFlow(document, bar, self)
        self.studying = StudyFlow(document, self.solving, self)
        self.saving = SaveFlow(document, bar, self.file_work, self)
        self.opening = OpenFlow(document, bar, self.file_work, self.saving, self.autosave, self)
        self.exporting = ExportFlow(document, bar, self.file_work, self.studying, self)
        parts = self.workspace = Workspace(document, self.solving, self.studying)
        self.inputs, self.headline, self.results, self.lane = parts.inputs, parts.headline, parts.results, parts.lane
        self.overruling = OverruleFlow(document, self, lambda: self.results.filter.period)
        self.scenarios = ScenarioFlow(document, self)
        self.editing = EditFlow(self.inputs, document.undo_stack, bar, self)
        self.cards = CardFlow(document, self.inputs.cards, bar, self)
        self.start_page = StartPage(self.opening, self.exporting)
        self.menus = Menus(
            Parts(
                window=self,
                document=document,
                workspace=self.workspace,
                file_work=self.file_work,
                opening=self.opening,
                saving=self.saving,
                exporting=self.exporting,
                solving=self.solving,
                studying=self.studying,
                rolling=RollFlow(document, self.opening, bar, self),
                editing=self.editing,
                cards=self.cards,
                placing=PlaceFlow(document, self.inputs, bar, self),
                overruling=self.overruling,
                scenarios=self.scenarios,
                focus_next_pane=self.focus_next_pane,
            )
        )
        self._lay_out()
        apply_look()
        self._connect()
        self._update()

    def _lay_out(self) -> None:
        self._pages = QStackedWidget()
        self._pages.addWidget(self.start_page)
        self._pages.addWidget(self.workspace)
        self.setCentralWidget(widget_of(column(self.bar, self._pages, grow=self._pages)))
        self.toolbar, self.preparing = Toolbar(self.document, self.menus), PreparingBar()
        self.addToolBar(self.toolbar)
        self.setStatusBar(self.preparing)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.resize(QSize(1366, 768).boundedTo(self.screen().availableSize() - QSize(0, 32)))
        # Qt brings a window back from a screen that is gone, and ignores what it cannot read.
        self.restoreGeometry(
            QByteArray.fromBase64(str(preferences.layout().get("window", "")).encode("ascii", "ignore"))
        )

    def _connect(self) -> None:
        document, overrules = self.document, self.menus.pick("close_lane pin least greatest free_lane")
        for view in self.inputs.views.values():
            view.addActions(self.menus.pick("cut copy paste clear_cells fill_down scale insert_rows remove_rows"))
            view.remarked.connect(self.editing.tell_of_paste)
        for grid in (*self.inputs.views.values(), self.results.allocation.view):
            grid.grid.refused.connect(self.bar.warn)
            grid.pasted.connect(self.editing.tell_of_paste)
        self.results.allocation.view.addActions([*overrules, self.menus["copy"]])
        self.results.savings.import_asked.connect(self.menus["import_baseline"].trigger)
        self.results.load_list.export_asked.connect(self.exporting.load_list)
        self.results.invoices.export_asked.connect(self.exporting.invoices)
        self.inputs.keepers_button.clicked.connect(self.menus["add_stock"].trigger)
        self.results.overview.find_places.clicked.connect(self.menus["add_places"].trigger)
        self.lane.offer(overrules)
        self.results.overview.picture.lane_actions = overrules
        self.inputs.add_button.setMenu(self.menus.add_menu)
        self.inputs.cards.offer(self.menus.pick("scale_card card_slabs rename_card remove_card another_card"))
        self.autosave.failed.connect(self.bar.warn)
        busy = (self.solving.runner.busy_changed, self.file_work.busy_changed)
        for signal in (
            document.changed,
            document.lane_selected,
            self.results.filter.changed,
            document.faults_changed,
            document.undo_stack.indexChanged,
            self.inputs.sidebar.chosen,
            self.workspace.arranged,
            self.inputs.cards.choice.currentIndexChanged,
            *busy,
        ):
            signal.connect(self._update)

    def _update(self) -> None:
        document = self.document
        self._pages.setCurrentIndex(int(document.is_open))
        self.toolbar.setVisible(document.is_open)
        self.setWindowTitle(f"{document.name}[*] – SFCTP Planner" if document.is_open else "SFCTP Planner[*]")
        self.setWindowModified(document.is_modified)
        self.menus.update()
        self.toolbar.refresh()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and hasattr(self, "menus"):
            self.menus.draw_icons()
        super().changeEvent(event)

    def focus_next_pane(self) -> None:
        """Tab moves within a table, so the keyboard needs another way out of one."""
        panes = [*self.workspace.panes(), self.toolbar.scenario_choice, self.bar.action_button]
        panes = [pane for pane in panes if pane.isVisible() and pane.isEnabled()]
        at = next((at for at, pane in enumerate(panes) if pane is self.focusWidget()), -1)
        if panes:
            panes[(at + 1) % len(panes)].setFocus(Qt.FocusReason.TabFocusReason)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()[:1]):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        # Asking anything before the drop returns would freeze the program it was dragged from.
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        QTimer.singleShot(0, self, lambda: self.opening.dropped(*paths))

    def closeEvent(self, event: QCloseEvent) -> None:
        self.editing.finish()
        if self.saving.may_discard():
            self.workspace.remember()
            preferences.remember_layout(window=bytes(self.saveGeometry().toBase64().data()).decode("ascii"))
            # A tab may be seconds from done with a huge plan.
            self.hide()
            self.shut_down()
        else:
            event.ignore()

    @property
    def runners(self) -> list[Runner]:
        """All that work in the background."""
        own = self.solving.runner, self.file_work, self.document.checker, self.inputs.reach.runner
        return [*own, *self.results.runners]

    def shut_down(self) -> None:
        """End all background work and delete the autosaved copy, without asking."""
        for runner in self.runners:
            runner.shut_down()
        self.autosave.close()
        # The stack signals while it is being destroyed.
        self.document.undo_stack.blockSignals(True)
