"""The first screen: the planner's jobs, each from their own files or from a sample, and the recent files."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent, QShowEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QLabel, QMenu, QPushButton, QScrollArea, QWidget

from sfctp_gui.text.shortening import shortened
from sfctp_gui.ui import preferences
from sfctp_gui.ui.flows.exporting import ExportFlow
from sfctp_gui.ui.flows.opening import SAMPLES, OpenFlow
from sfctp_gui.ui.widgets.cell_delegate import ENTER
from sfctp_gui.ui.widgets.icons import Role, icon
from sfctp_gui.ui.widgets.labels import button, label, menu_text, tooltip
from sfctp_gui.ui.widgets.layouts import GAP, column, configured, row, widget_of

MAX_RECENT_SHOWN = 4
JOB_WIDTH, ICON_SIZE = 430, 24


class Job(NamedTuple):
    """`files` are what the planner is asked to choose. A job with none is typed in."""

    about: str
    icon: str
    sample: str
    files: str = ""


JOBS = {
    "Type in a problem": Job(
        "Plants, customers, and prices by slab, typed or pasted from Excel.\nYou get the cheapest plan.",
        "table-2",
        "Small network",
    ),
    "Plan the week": Job(
        "From your order lines, stock and carriers' cards.\nYou get a load list for each plant and carrier.",
        "truck",
        "Weekly orders",
        "the orders and your carriers' cards",
    ),
    "Depot study": Job(
        "From last year's shipments, possible depots and tariffs.\nYou get a report: how many depots, and where.",
        "warehouse",
        "Depot study",
        "the past shipments, depots and tariffs",
    ),
    "Plan over several weeks": Job(
        "From a forecast by week, such as for empty containers.\nYou get what to send when, and what to hold.",
        "ship",
        "Empty containers",
        "the forecast and your prices",
    ),
}


class StartPage(QScrollArea):
    """`own` and `samples` have each job's two buttons, by its name."""

    def __init__(self, opening: OpenFlow, exporting: ExportFlow) -> None:
        self._icons: dict[QLabel, str] = {}
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._opening = opening
        self.own, self.samples = dict[str, QPushButton](), dict[str, QPushButton]()
        jobs = QGridLayout()
        jobs.setSpacing(2 * GAP)
        for at, (name, job) in enumerate(JOBS.items()):
            jobs.addWidget(self._box(name, job), *divmod(at, 2))
        self.open_button, more = button("Open a workbook or project…", opening.open), QPushButton("More samples")
        more.setMenu(QMenu(more, toolTipsVisible=True))
        for name in (name for name in SAMPLES if all(name != job.sample for job in JOBS.values())):
            more.menu().addAction(name, partial(opening.open_sample, name)).setToolTip(SAMPLES[name])
        drop = label("Or drop files on this window.", faint=True, wrap=False)
        others = row(self.open_button, button("Save a template…", exporting.template), more, drop, None)
        self.recent = [self._recent_button(at) for at in range(MAX_RECENT_SHOWN)]
        self._recent = widget_of(row(label("Recent", bold=True, wrap=False), *self.recent, None))
        intro = label("What to ship on which lane, at the least cost, when carriers charge by slab.", scale=1.15)
        middle = column(column(label("SFCTP Planner", bold=True, scale=2.4), intro), jobs, others, self._recent)
        middle.setSpacing(3 * GAP)
        self.setWidget(widget_of(column(None, row(None, widget_of(middle), None), None, None)))
        self._draw_icons()

    def _box(self, name: str, job: Job) -> QWidget:
        begin: Callable[[], None] = partial(self._opening.open, job.files) if job.files else self._opening.start_blank
        own = self.own[name] = button("Open your files…" if job.files else "Start typing", begin)
        sample = self.samples[name] = button("Try the sample", partial(self._opening.open_sample, job.sample))
        sample.setToolTip(SAMPLES[job.sample])
        for each in (own, sample):
            each.setAccessibleName(f"{name}: {each.text()}")
        picture = QLabel()
        self._icons[picture] = job.icon
        box = configured(QFrame(), objectName="job", minimumWidth=JOB_WIDTH)
        title = row(picture, label(name, bold=True, scale=1.3, wrap=False), None)
        box.setLayout(column(title, label(job.about, wrap=False), row(own, sample, None), margin=2 * GAP))
        return box

    def _recent_button(self, at: int) -> QPushButton:
        return configured(button("", lambda: self._opening.open_path(self._paths[at])), objectName="link")

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._paths = preferences.recent_files()[:MAX_RECENT_SHOWN]
        self._recent.setVisible(bool(self._paths))
        for at, each in enumerate(self.recent):
            each.setVisible(at < len(self._paths))
        for each, path in zip(self.recent, self._paths, strict=False):
            each.setText(menu_text(shortened(path.name, 26)))
            each.setToolTip(tooltip(str(path)))
        next(iter(self.own.values())).setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Outside a dialog, Qt presses a button only for the space bar."""
        if event.key() in ENTER and isinstance(pressed := self.focusWidget(), QPushButton):
            pressed.click()
        else:
            super().keyPressEvent(event)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._draw_icons()
        super().changeEvent(event)

    def _draw_icons(self) -> None:
        for picture, name in self._icons.items():
            picture.setPixmap(icon(name, Role.Link).pixmap(ICON_SIZE))
