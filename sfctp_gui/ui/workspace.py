"""Which of the inputs, the plan and the selected lane have the window. The arrangement is remembered."""

from contextlib import suppress
from functools import partial

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QKeySequence, QResizeEvent, QShortcut
from PySide6.QtWidgets import QAbstractScrollArea, QApplication, QSplitter, QWidget

from sfctp_gui.ui import preferences
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.flows.solving import SolveFlow
from sfctp_gui.ui.flows.studying import StudyFlow
from sfctp_gui.ui.inputs.panel import InputsPanel
from sfctp_gui.ui.results.headline import Headline
from sfctp_gui.ui.results.lane_panel import LanePanel
from sfctp_gui.ui.results.overview import SIDE_WIDTH
from sfctp_gui.ui.results.panel import ResultsPanel
from sfctp_gui.ui.results.plan_filter import NEXT_KEYS, PREVIOUS_KEYS
from sfctp_gui.ui.widgets.grid_view import GridView
from sfctp_gui.ui.widgets.layouts import GAP, column, widget_of

INPUTS, PLAN, BOTH = "inputs", "plan", "both"
HANDLE = 5
# The inputs' thousandths of the width; and in pixels, the lane's panel beside a table or under one.
_SIZES = {"inputs_share": 410, "lane_width": SIDE_WIDTH + GAP - HANDLE, "lane_height": 290}


class Workspace(QSplitter):
    """With one side showing, the window turns to the plan for a solve, and to the inputs when asked for a cell."""

    arranged = Signal()

    def __init__(self, document: Document, solving: SolveFlow, studying: StudyFlow) -> None:
        super().__init__(childrenCollapsible=False, handleWidth=HANDLE)
        self._document, self._solving = document, solving
        self.inputs, self.headline = InputsPanel(document), Headline(document, solving, studying)
        self.results = ResultsPanel(document, solving, studying)
        self.lane = LanePanel(document, solving, self.results.filter)
        for keys, by in ((PREVIOUS_KEYS, -1), (NEXT_KEYS, 1)):
            QShortcut(QKeySequence(keys), self).activated.connect(partial(self.results.filter.step_period, by))
        # Both must fit a small screen at a large scale.
        self.inputs.setMinimumWidth(400)
        self._inner = QSplitter(childrenCollapsible=False, handleWidth=HANDLE)
        self._right = widget_of(column(self.headline, self._inner, grow=self._inner))
        self._right.layout().setSpacing(0)  # type: ignore[union-attr]
        for splitter, parts in ((self._inner, (self.results, self.lane)), (self, (self.inputs, self._right))):
            for part in parts:
                splitter.addWidget(part)
            splitter.splitterMoved.connect(self._note_sizes)
        saved = preferences.layout()
        self.mode = BOTH if saved.get("side_by_side") is True else INPUTS
        self.shows_lanes = saved.get("shows_lanes") is not False
        self._sizes = dict(_SIZES)
        with suppress(TypeError, ValueError, KeyError, OverflowError):
            self._sizes = {name: min(max(int(saved[name]), 100), 4000) for name in _SIZES}
        self._arrangement: object = None
        document.loaded.connect(lambda: self.turn_to(PLAN if document.result else INPUTS))
        document.lane_selected.connect(self._arrange)
        self.inputs.sidebar.chosen.connect(self._arrange)
        for view in self.inputs.views.values():
            view.period_chosen.connect(self.results.filter.choose_period)
        document.reveal.connect(self._reveal)
        solving.runner.busy_changed.connect(self._follow_solve)
        studying.began.connect(lambda: self.turn_to(PLAN))
        self._arrange()

    def set_mode(self, mode: str) -> None:
        """`INPUTS`, `PLAN` or `BOTH`."""
        self.mode = mode
        self._arrange()

    def turn_to(self, mode: str) -> None:
        """Show the inputs or the plan, unless both are showing."""
        if self.mode != BOTH:
            self.set_mode(mode)

    def toggle_lanes(self) -> None:
        self.shows_lanes = not self.shows_lanes
        self._arrange()

    def remember(self) -> None:
        """Keep the arrangement for the next start."""
        preferences.remember_layout(side_by_side=self.mode == BOTH, shows_lanes=self.shows_lanes, **self._sizes)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._share_out()

    def _reveal(self, table: str, row: int, column: int) -> None:
        self.turn_to(INPUTS)
        self.inputs.reveal(table, row, column)

    def _follow_solve(self) -> None:
        if self._solving.is_planning:
            if self.mode == INPUTS and not self._document.result:
                # It is only where the last price was typed.
                self._document.select(None)
            self.turn_to(PLAN)
        else:
            QTimer.singleShot(0, self, self._focus_on_plan)

    def _focus_on_plan(self) -> None:
        """Unless the keyboard is at work elsewhere. The tabs are out of sight until there is a plan."""
        focused, tabs = self.window().focusWidget(), self.results.tabs.tabBar()
        is_idle = not (focused and focused.isVisible()) or self.headline.isAncestorOf(focused)
        if is_idle and tabs.isVisible():
            tabs.setFocus()

    def _arrange(self) -> None:
        mode, has_lane = self.mode, self.shows_lanes and self._document.selected is not None
        has_lane &= mode != INPUTS or self.inputs.is_about_lanes
        if (mode, has_lane) == self._arrangement:
            return
        self._arrangement = mode, has_lane
        self._inner.setOrientation(Qt.Orientation.Vertical if mode == BOTH else Qt.Orientation.Horizontal)
        self.lane.set_upright(mode != BOTH)
        shown = {
            self.results.overview.side: not has_lane,
            self.lane: has_lane,
            self.headline: mode != INPUTS,
            self.results: mode != INPUTS,
            self._right: mode != INPUTS or has_lane,
            self.inputs: mode != PLAN,
        }
        # A table would take being hidden for a Tab, and keep the keyboard out of sight.
        focused = self.window().focusWidget()
        is_lost = focused and any(part.isAncestorOf(focused) for part in shown if not shown[part])
        if focused and is_lost:
            focused.clearFocus()
        # Hiding comes first, so that the window need never grow to hold both.
        for part in sorted(shown, key=shown.__getitem__):
            part.setVisible(shown[part])
        if is_lost and (first := self.inputs.sidebar if mode == INPUTS else self.results.tabs.tabBar()).isVisible():
            first.setFocus()
        self._share_out()
        QTimer.singleShot(0, self, self._settle)
        self.arranged.emit()

    def _share_out(self) -> None:
        sizes, width = self._sizes, self.width() - HANDLE
        left = width - sizes["lane_width"] if self.mode == INPUTS else round(width * sizes["inputs_share"] / 1000)
        self.setSizes([max(left, 1), max(width - left, 1)])
        room, lane = (
            (self._inner.height() - HANDLE, sizes["lane_height"]) if self.mode == BOTH else (width, sizes["lane_width"])
        )
        self._inner.setSizes([max(room - lane, 1), lane])

    def _settle(self) -> None:
        """The sizes are known only now, and the lane's panel may have covered the cell that opened it."""
        self._share_out()
        if isinstance(view := QApplication.focusWidget(), GridView):
            view.scrollTo(view.currentIndex())

    def _note_sizes(self) -> None:
        if self.mode == BOTH:
            self._sizes["inputs_share"] = round(1000 * self.inputs.width() / (self.width() - HANDLE))
        if self.lane.isVisible():
            side = "height" if self.mode == BOTH else "width"
            self._sizes[f"lane_{side}"] = getattr(self.lane, side)()

    def panes(self) -> list[QWidget]:
        """Where the keyboard can rest, in order. Some may be hidden."""
        inputs, page = self.inputs, self.results.tabs.currentWidget()
        views: list[QWidget] = [*page.findChildren(QAbstractScrollArea)] or [page]
        panes: list[QWidget] = [inputs.sidebar, inputs.slab_choice, inputs.charges.fields["charges"], inputs.view]
        panes += [inputs.settings.fields["currency"], inputs.limits.list]
        panes += [inputs.places.table, inputs.places.answer.choices, inputs.places.answer.field, inputs.places.map]
        panes += [inputs.cards.choice, inputs.add_button, inputs.faults.list]
        panes += [self.headline.next_button, self.headline.search_button]
        panes += [self.results.tabs.tabBar(), *(view for view in views if view.focusPolicy() != Qt.FocusPolicy.NoFocus)]
        return [*panes, self.lane.why_not, self.lane.chart]
