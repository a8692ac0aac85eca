"""A strip across the window for news that needs no answer, and for progress that can be cancelled."""

from collections.abc import Callable

from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QProgressBar, QWidget

from sfctp_gui.ui.theme import colours
from sfctp_gui.ui.widgets.labels import button, label
from sfctp_gui.ui.widgets.layouts import configured, row

MAX_LINES = 5


class MessageBar(QWidget):
    """Shows one message at a time, and is hidden while it has none."""

    def __init__(self) -> None:
        super().__init__()
        self.text = label()
        self.is_warning = False
        self._action: Callable[[], object] = self.hide
        self._progress = configured(QProgressBar(), maximumWidth=200, textVisible=False)
        self.action_button = button("", self._act)
        self._close = button("Close", self.hide)
        self.setLayout(row(self.text, self._progress, self.action_button, self._close, grow=self.text, margin=6))
        self.hide()

    def tell(self, text: str, action_text: str = "", action: Callable[[], object] | None = None) -> None:
        """Show news, with a button for `action` if there is one. An empty text hides the bar."""
        lines = text.splitlines()
        more = [f"… and {len(lines) - MAX_LINES} more."] if len(lines) > MAX_LINES else []
        self.text.setText("\n".join(lines[:MAX_LINES] + more))
        self.is_warning, self._action = False, action or self.hide
        self.action_button.setText(action_text)
        self.action_button.setVisible(bool(action))
        self._progress.hide()
        self._close.show()
        self.setVisible(bool(text))
        self.update()

    def warn(self, text: str, action_text: str = "", action: Callable[[], object] | None = None) -> None:
        """As `tell`, in the colour of a warning."""
        self.tell(text, action_text, action)
        self.is_warning = True

    def show_progress(self, text: str, done: float, cancel: Callable[[], object]) -> None:
        """`done` is from 0 to 1. At either end the bar shows only that work goes on."""
        self.tell(f"{text}…", "Cancel", cancel)
        self._close.hide()
        self._progress.setRange(0, 100 if 0 < done < 1 else 0)
        self._progress.setValue(int(100 * done))
        self._progress.show()

    def end_progress(self) -> None:
        """Hide the bar, unless a message has taken the place of the progress."""
        if not self._progress.isHidden():
            self.hide()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = colours()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.notice if self.is_warning else theme.tint(theme.variable, 0.15))

    def _act(self) -> None:
        self.hide()
        self._action()
