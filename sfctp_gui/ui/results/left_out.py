"""What the result leaves out, under its verdict."""

from collections.abc import Sequence

from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QFrame, QScrollArea, QWidget

from sfctp_gui.ui.theme import colours
from sfctp_gui.ui.widgets.labels import label
from sfctp_gui.ui.widgets.layouts import column

# A longer list scrolls, so that the plan stays in sight.
MOST_LINES = 6


class LeftOutNotice(QWidget):
    """A tinted list of sentences, hidden while there are none."""

    def __init__(self) -> None:
        super().__init__()
        self.text, self._scroller = label(), QScrollArea(widgetResizable=True)
        self.text.setAccessibleName("Left out")
        self._scroller.setFrameShape(QFrame.Shape.NoFrame)
        self._scroller.setWidget(self.text)
        self._scroller.viewport().setAutoFillBackground(False)
        self.text.setAutoFillBackground(False)
        self.setLayout(column(self._scroller, margin=4))
        self.hide()

    def show_sentences(self, sentences: Sequence[str]) -> None:
        self.text.setText("\n".join(f"•  {each}" for each in sentences))
        self.setVisible(bool(sentences))
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def _fit(self) -> None:
        needed = self.text.heightForWidth(self._scroller.width())
        self._scroller.setFixedHeight(max(0, min(needed, MOST_LINES * self.fontMetrics().lineSpacing() + 2)))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), colours().notice)
