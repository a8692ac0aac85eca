"""The main window. It only wires the parts together."""

from pathlib import Path

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QAbstractItemView, QComboBox, QMainWindow, QSplitter, QStackedWidget, QWidget

from sfctp_gui.ui.commands import Parts
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.flows.cards import CardFlow
from sfctp_gui.ui.flows.editing import EditFlow
from sfctp_gui.ui.flows.exporting import ExportFlow
from sfctp_gui.ui.flows.file_work import FileWork
from sfctp_gui.ui.flows.opening import OpenFlow
from sfctp_gui.ui.flows.saving import SaveFlow
from sfctp_gui.ui.flows.solving import SolveFlow
from sfctp_gui.ui.flows.what_if import OverruleFlow, ScenarioFlow
from sfctp_gui.ui.inputs.panel import InputsPanel
from sfctp_gui.ui.menus import Menus
from sfctp_gui.ui.recovery import Autosave
from sfctp_gui.ui.results.lane_panel import LanePanel
from sfctp_gui.ui.results.panel import ResultsPanel
from sfctp_gui.ui.start_page import StartPage
from sfctp_gui.ui.widgets.layouts import column, configured, widget_of
from sfctp_gui.ui.widgets.message_bar import MessageBar


def _split(orientation: Qt.Orientation, parts: dict[QWidget, int]) -> QSplitter:
    splitter = QSplitter(orientation, childrenCollapsible=False)
    for at, (part, size) in enumerate(parts.items()):
        splitter.addWidget(part)
        splitter.setStretchFactor(at, size // 100)
    splitter.setSizes(list(parts.values()))
    return splitter


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.setAcceptDrops(True)
        document = self.document = Document()
        bar = self.bar = MessageBar()
        self.file_work, self.autosave = FileWork(bar, self), Autosave(document, self)
        self.solving = SolveFlow(document, bar, self)
        self.saving = SaveFlow(document, bar, self.file_work, self)
        self.opening = OpenFlow(document, bar, self.file_work, self.saving, self.autosave, self)
        self.exporting = ExportFlow(document, bar, self.file_work, self)
        self.overruling, self.scenarios = OverruleFlow(document, self), ScenarioFlow(document, self)
        self.inputs = InputsPanel(document)
        self.results = ResultsPanel(document, self.solving)
        self.lane = LanePanel(document, self.solving)
        self.editing = EditFlow(self.inputs, document.undo_stack, bar, self)
        self.cards = CardFlow(document, self.inputs.cards, bar, self)
        self.start_page = StartPage(self.opening, self.exporting)
        self.menus = Menus(
            Parts(
                window=self,
                document=document,
                inputs=self.inputs,
                file_work=self.file_work,
                opening=self.opening,
                saving=self.saving,
                exporting=self.exporting,
                solving=self.solving,
                editing=self.editing,
                cards=self.cards,
                overruling=self.overruling,
                scenarios=self.scenarios,
                focus_next_pane=self.focus_next_pane,
            )
        )
        self._lay_out()
        self._connect()
        self._update()

    def _lay_out(self) -> None:
        self._pages = QStackedWidget()
        self._pages.addWidget(self.start_page)
        right = _split(Qt.Orientation.Vertical, {self.results: 410, self.lane: 290})
        self._pages.addWidget(_split(Qt.Orientation.Horizontal, {self.inputs: 530, right: 830}))
        self.setCentralWidget(widget_of(column(self.bar, self._pages, grow=self._pages)))
        self.toolbar = self.addToolBar("Main")
        self.toolbar.setMovable(False)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        for names in ("open save", "undo redo", "solve stop", "export report"):
            self.toolbar.addActions(self.menus.pick(names))
            self.toolbar.addSeparator()
        font = self.font()
        font.setBold(True)
        self.toolbar.widgetForAction(self.menus["solve"]).setFont(font)
        self.scenario_choice = configured(QComboBox(), accessibleName="Scenario")
        self.scenario_choice.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self._scenario_slot = self.toolbar.addWidget(self.scenario_choice)
        self.resize(QSize(1366, 768).boundedTo(self.screen().availableSize() - QSize(0, 32)))

    def _connect(self) -> None:
        document, overrules = self.document, self.menus.pick("close_lane pin least greatest free_lane")
        for view in self.inputs.views.values():
            view.addActions(self.menus.pick("cut copy paste clear_cells fill_down scale insert_rows remove_rows"))
        for grid in (*self.inputs.views.values(), self.results.allocation.view):
            grid.grid.refused.connect(self.bar.warn)
            grid.pasted.connect(self.editing.tell_of_paste)
        self.results.allocation.view.addActions([*overrules, self.menus["copy"]])
        self.results.savings.import_asked.connect(self.menus["import_baseline"].trigger)
        self.lane.offer(overrules)
        self.inputs.cards.offer(self.menus.pick("scale_card card_slabs rename_card remove_card new_card"))
        self.autosave.failed.connect(self.bar.warn)
        self.scenario_choice.activated.connect(document.activate)
        busy = (self.solving.runner.busy_changed, self.file_work.busy_changed)
        for signal in (
            document.changed,
            document.lane_selected,
            document.faults_changed,
            document.undo_stack.indexChanged,
            self.inputs.tabs.currentChanged,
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
        names = [entry.name for entry in document.entries]
        if names != [self.scenario_choice.itemText(at) for at in range(self.scenario_choice.count())]:
            self.scenario_choice.clear()
            self.scenario_choice.addItems(names)
        self.scenario_choice.setCurrentText(document.entry.name)
        self._scenario_slot.setVisible(len(names) > 1)
        self.menus.update()

    def focus_next_pane(self) -> None:
        """Tab moves within a table, so the keyboard needs another way out of one."""
        views = [
            view
            for view in self.results.findChildren(QAbstractItemView)
            if view.isVisible() and view.focusPolicy() != Qt.FocusPolicy.NoFocus
        ]
        panes: list[QWidget] = [
            self.inputs.view,
            self.inputs.settings.fields["charges"],
            self.inputs.cards.choice,
            self.inputs.fault_list,
            self.results.headline.next_button,
        ]
        panes += [*views[:1], self.lane.why_not, self.lane.chart, self.scenario_choice]
        panes = [pane for pane in panes if pane.isVisible() and pane.isEnabled()]
        at = next((at for at, pane in enumerate(panes) if pane is self.focusWidget()), -1)
        panes[(at + 1) % len(panes)].setFocus(Qt.FocusReason.TabFocusReason)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()[:1]):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        # Asking anything before the drop returns would freeze the program it was dragged from.
        path = Path(event.mimeData().urls()[0].toLocalFile())
        QTimer.singleShot(0, self, lambda: self.opening.dropped(path))

    def closeEvent(self, event: QCloseEvent) -> None:
        self.editing.finish()
        if self.saving.may_discard():
            self.shut_down()
        else:
            event.ignore()

    def shut_down(self) -> None:
        for runner in (self.solving.runner, self.file_work, self.document.checker):
            runner.shut_down()
        self.autosave.close()
        # The stack signals while it is being destroyed.
        self.document.undo_stack.blockSignals(True)
