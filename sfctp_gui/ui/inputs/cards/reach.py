"""Names the sites that no card reaches, while the planner edits."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QLabel

from sfctp_gui.ui.document import Document
from sfctp_gui.ui.jobs import Runner
from sfctp_gui.ui.widgets.labels import tooltip

MAX_SHOWN = 2
# Looking at every site would be felt between keystrokes, even from another thread.
PAUSE_MS = 200


class ReachLabel(QLabel):
    """Follows an edit after a short pause, and is hidden while the cards reach every site."""

    def __init__(self, document: Document) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self._document, self.runner = document, Runner(self)
        self._pause = QTimer(self, singleShot=True, interval=PAUSE_MS)
        self._pause.timeout.connect(self._look)
        document.faults_changed.connect(self.runner.abandon)
        document.faults_changed.connect(self._pause.start)
        self.hide()

    def _look(self) -> None:
        if (problem := self._document.problem) and problem.cards:
            self.runner.start(lambda _: problem.coverage.misplaced(), self._show)
        else:
            self._show([])

    def _show(self, found: list[str]) -> None:
        more = ["There are more; point here to see them."] * (len(found) > MAX_SHOWN)
        self.setText(" ".join(found[:MAX_SHOWN] + more))
        self.setToolTip("".join(map(tooltip, found)) if more else "")
        self.setVisible(bool(found))
