"""`sfctp-gui`: start the application."""

import argparse
import gc
import logging
import signal
import sys
from collections.abc import Sequence
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QEvent, QTimer
from PySide6.QtGui import QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication

from sfctp_gui import __version__
from sfctp_gui.solve.runner import compile_in_background
from sfctp_gui.system.folders import APP_ID, resource
from sfctp_gui.system.log import log_path, start_log
from sfctp_gui.text.numbers import show_numbers_with
from sfctp_gui.ui.appearance import apply_look, apply_palette
from sfctp_gui.ui.theme import system_number
from sfctp_gui.ui.widgets.choosing import choose
from sfctp_gui.ui.window import MainWindow


class ErrorNet:
    """Catches what nothing else did: logs it, says so plainly, and leaves the window running."""

    def __init__(self, window: MainWindow) -> None:
        self._window = window
        self._showing = False

    def __call__(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        logging.getLogger(__name__).error("Unexpected error", exc_info=(kind, error, trace))
        if not self._showing:
            self._showing = True
            # Later, because the error may have come from the middle of painting.
            QTimer.singleShot(0, self._window, self._show)

    def _show(self) -> None:
        self._window.autosave.save_now()
        text = (
            "Something unexpected went wrong. Your work is still here, "
            f"and you can save it.\n\nThe details are in {log_path()}"
        )
        choose(self._window, text, "OK")
        self._showing = False


class Application(QApplication):
    """Opens in its `window` the files that the system hands over."""

    window: MainWindow | None = None

    def event(self, event: QEvent) -> bool:
        """macOS hands over a double-clicked file as an event, not an argument."""
        if isinstance(event, QFileOpenEvent) and self.window:
            self.window.opening.open_path(Path(event.file()))
        return super().event(event)


def set_up(application: QApplication) -> None:
    """Give the application its name, style, palette and number format. Call it before a window is built."""
    application.setApplicationName("SFCTP Planner")
    application.setApplicationVersion(__version__)
    application.setDesktopFileName(APP_ID)
    application.setWindowIcon(QIcon(str(resource("icon.png"))))
    if not application.property("look"):
        # The native styles do not all follow a palette.
        application.setStyle("Fusion")
        application.styleHints().colorSchemeChanged.connect(lambda: QTimer.singleShot(0, apply_look))
    apply_palette()
    show_numbers_with(system_number)
    # Painting a table takes the interpreter's lock thousands of times; background threads must give it up quickly.
    sys.setswitchinterval(0.0005)
    if not gc.get_freeze_count():
        # Collecting garbage would otherwise walk all the libraries' objects, and stall a keystroke now and then.
        gc.freeze()


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the window until it is closed, and return the exit code."""
    parser = argparse.ArgumentParser(prog="sfctp-gui", description="Open the SFCTP Planner window.")
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE", help="a project, or workbooks to open together")
    parser.add_argument("--version", action="version", version=f"SFCTP Planner {__version__}")
    options = parser.parse_args(arguments)
    start_log()
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    application = Application(sys.argv[:1])
    set_up(application)
    window = application.window = MainWindow()
    sys.excepthook = ErrorNet(window)
    window.show()

    def begin() -> None:
        if not window.opening.offer_recovery() and options.files:
            window.opening.open_path(*options.files)

    QTimer.singleShot(0, begin)
    # It ends at once if the kernels are there already.
    QTimer.singleShot(500, lambda: window.preparing.follow(compile_in_background()))
    return application.exec()
