"""A list of pages under headings, each with an icon and a short note."""

from collections.abc import Mapping

from PySide6.QtCore import QEvent, QSize, Qt, Signal
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from sfctp_gui.ui.theme import colours
from sfctp_gui.ui.widgets.icons import icon

NAME, NOTE = 0, 1


class Sidebar(QTreeWidget):
    """`groups` gives each heading its pages, and each page its icon. `taken` follows a click or Enter, but no arrow."""

    chosen = Signal(str)
    taken = Signal()

    def __init__(self, name: str, groups: Mapping[str, Mapping[str, str]]) -> None:
        super().__init__()
        self.setObjectName("sidebar")
        self.setAccessibleName(name)
        self.setColumnCount(2)
        self.setHeaderHidden(True)
        self.setIndentation(0)
        self.setItemsExpandable(False)
        self.setIconSize(QSize(16, 16))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(NAME, QHeaderView.ResizeMode.Stretch)
        self.header().setSectionResizeMode(NOTE, QHeaderView.ResizeMode.ResizeToContents)
        self._groups, self.entries, self._headings = groups, dict[str, QTreeWidgetItem](), dict[str, QTreeWidgetItem]()
        bold, metrics = self.font(), self.fontMetrics()
        bold.setBold(True)
        for title, pages in groups.items():
            heading = self._headings[title] = QTreeWidgetItem(self, [title])
            heading.setFlags(Qt.ItemFlag.NoItemFlags)
            heading.setFont(NAME, bold)
            heading.setFirstColumnSpanned(True)
            heading.setTextAlignment(NAME, Qt.AlignmentFlag.AlignBottom)
            heading.setSizeHint(NAME, QSize(0, 2 * metrics.height() + 4))
            for page in pages:
                self.entries[page] = QTreeWidgetItem(self, [page])
                self.entries[page].setTextAlignment(NOTE, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.setFixedWidth(max(metrics.horizontalAdvance(f"{page} 200,000") for page in self.entries) + 48)
        self._bad: set[str] = set()
        self.currentItemChanged.connect(lambda entry: self.chosen.emit(entry.text(NAME)))
        self.itemClicked.connect(self.taken)
        self.itemActivated.connect(self.taken)
        self._colour()

    @property
    def current(self) -> str:
        return entry.text(NAME) if (entry := self.currentItem()) else ""

    def choose(self, page: str) -> None:
        """Turn to a page, and list it if it was hidden."""
        self.show_page(page, True)
        self.setCurrentItem(self.entries[page])

    def show_page(self, page: str, is_shown: bool) -> None:
        """List it or not. A heading is hidden with its last page."""
        if self.entries[page].isHidden() == is_shown:
            self.entries[page].setHidden(not is_shown)
            for title, pages in self._groups.items():
                self._headings[title].setHidden(all(self.entries[each].isHidden() for each in pages))

    def set_notes(self, notes: Mapping[str, str], bad: set[str]) -> None:
        """A page that is `bad` has a warning sign for its icon."""
        for page, entry in self.entries.items():
            entry.setText(NOTE, notes.get(page, ""))
        if bad != self._bad:
            self._bad = bad
            self._colour()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and hasattr(self, "_bad"):
            self._colour()
        super().changeEvent(event)

    def _colour(self) -> None:
        theme = colours()
        for title, pages in self._groups.items():
            self._headings[title].setForeground(NAME, theme.faint)
            for page, name in pages.items():
                entry, is_bad = self.entries[page], page in self._bad
                entry.setIcon(NAME, icon("triangle-alert" if is_bad else name))
                entry.setForeground(NAME, theme.fixed if is_bad else theme.ink)
                entry.setForeground(NOTE, theme.faint)
                entry.setToolTip(NAME, "Has cells to mend" if is_bad else "")
