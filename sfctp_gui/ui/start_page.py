"""The first screen: open a workbook, try a job or a sample, start blank, save a template, or pick a recent file."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QCommandLinkButton, QFrame, QScrollArea

from sfctp_gui.ui import preferences
from sfctp_gui.ui.flows.exporting import ExportFlow
from sfctp_gui.ui.flows.opening import SAMPLES, OpenFlow
from sfctp_gui.ui.widgets.icons import Role, icon
from sfctp_gui.ui.widgets.labels import label, menu_text
from sfctp_gui.ui.widgets.layouts import column, row, widget_of

MAX_RECENT_SHOWN = 4
# The samples that each show a whole job, by its name.
JOBS = {
    "Plan the week's orders": "Weekly orders",
    "Move empty containers": "Empty containers",
    "Choose depots": "Depot network",
    "Study the network": "Depot study",
}
# By a button's text, or else its column's.
_ICONS = {
    "Open a workbook…": "folder-open",
    "Start blank": "file-plus",
    "Start": "file-down",
    "Plan the week's orders": "truck",
    "Move empty containers": "ship",
    "Choose depots": "warehouse",
    "Study the network": "chart-line",
    "Or a plain sample": "route",
    "Recent": "clock",
}


class StartPage(QScrollArea):
    def __init__(self, opening: OpenFlow, exporting: ExportFlow) -> None:
        self._icons: dict[QCommandLinkButton, str] = {}
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.buttons: dict[str, QCommandLinkButton] = {}
        groups: dict[str, list[tuple[str, str, Callable[[], None]]]] = {
            "Start": [
                ("Open a workbook…", "Excel, CSV or a saved project. Or drop one here.", opening.open),
                ("Start blank", "Type or paste your own tables", opening.start_blank),
                ("Save a template…", "A blank workbook to fill in", exporting.template),
            ],
            "Try a job, on a sample": [
                (job, SAMPLES[name], partial(opening.open_sample, name)) for job, name in JOBS.items()
            ],
            "Or a plain sample": [
                (name, about, partial(opening.open_sample, name))
                for name, about in SAMPLES.items()
                if name not in JOBS.values()
            ],
            "Recent": [
                (path.name[:40], str(path.parent)[-40:], partial(opening.open_path, path))
                for path in preferences.recent_files()[:MAX_RECENT_SHOWN]
            ],
        }
        columns = []
        for title, choices in groups.items():
            for text, about, action in choices:
                self.buttons[text] = QCommandLinkButton(menu_text(text), about)
                self.buttons[text].setFixedSize(300, 72)
                self._icons[self.buttons[text]] = _ICONS.get(text) or _ICONS[title]
                self.buttons[text].clicked.connect(lambda _=False, action=action: action())
            if choices:
                columns.append(
                    column(label(title, bold=True, scale=1.2), *(self.buttons[choice[0]] for choice in choices), None)
                )
        intro = label("What to ship on which lane, at the least cost, when carriers charge by slab.", scale=1.15)
        intro.setContentsMargins(0, 0, 0, 24)
        middle = widget_of(column(label("SFCTP Planner", bold=True, scale=2.4), intro, row(*columns)))
        self.setWidget(widget_of(column(None, row(None, middle, None), None, None)))
        self._draw_icons()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._draw_icons()
        super().changeEvent(event)

    def _draw_icons(self) -> None:
        for button, name in self._icons.items():
            button.setIcon(icon(name, Role.Link))
