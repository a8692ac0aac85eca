"""The application, brought to the moment at which a test kills it: `python -m tests.ui.doomed PROJECT MOMENT`."""

import os
import sys
import time
from pathlib import Path

from PySide6.QtWidgets import QApplication

from sfctp_gui.plans.result import SolveSettings
from sfctp_gui.ui import autosaves, recovery
from sfctp_gui.ui.window import MainWindow
from tests.support.solving import wait_for


def halt(*_):
    print("now", flush=True)
    time.sleep(600)


def main(path, moment):
    application = QApplication([])
    recovery.AUTOSAVE_SECONDS = 0.05
    window = MainWindow()
    window.opening.open_path(Path(path))
    wait_for(lambda: application.processEvents() or window.document.is_open)
    window.document.set_settings(SolveSettings("cbc"))
    window.inputs.views["Sources"].source.write({(0, 1): "9999"}, "Edit")
    wait_for(lambda: application.processEvents() or list(autosaves.folder().glob("*.sfctp")))
    if moment == "save":
        os.fsync = halt
        window.saving.save()
    if moment == "solve":
        window.solving.solve()
    halt()


if __name__ == "__main__":
    main(*sys.argv[1:])
