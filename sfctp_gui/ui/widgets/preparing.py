"""Says that the engines are being compiled, for as long as they are."""

from threading import Thread

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QStatusBar

from sfctp_gui.solve.messages import PREPARING
from sfctp_gui.ui.widgets.labels import label

# The compiler takes less than this to find that there is nothing to do.
LOOK_MILLISECONDS = 2500


class PreparingBar(QStatusBar):
    """The window's status bar, hidden at all other times."""

    def __init__(self) -> None:
        super().__init__(sizeGripEnabled=False)
        self._compiling: Thread | None = None
        self.addWidget(label(PREPARING, wrap=False))
        self.looking = QTimer(self, interval=LOOK_MILLISECONDS)
        self.looking.timeout.connect(self._look)
        self.hide()

    def follow(self, compiling: Thread | None) -> None:
        """Show the notice for as long as this thread lives."""
        self._compiling = compiling
        self.looking.start()

    def _look(self) -> None:
        self.setVisible(bool(self._compiling and self._compiling.is_alive()))
        if self.isHidden():
            self.looking.stop()
