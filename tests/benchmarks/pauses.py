"""Drive the real window, and find the longest that it goes without handling events."""

import itertools
import time
from typing import NamedTuple

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from sfctp_gui.ui.app import set_up
from sfctp_gui.ui.window import MainWindow

# Charts are drawn by the first round of events, and painted by the second.
ROUNDS_TO_PAINT = 3


class Pause(NamedTuple):
    """In seconds. A thread that holds the interpreter's lock shows in `process`, and a busy machine in `clock`."""

    gui_thread: float
    process: float
    clock: float


def shown_window():
    set_up(QApplication([]))
    window = MainWindow()
    window.show()
    QTest.qWaitForWindowExposed(window)
    return window


def longest_pause(window, action):
    """From the action until the background work that it starts has ended and the window is painted."""
    beats, idle, loop = [], [], QEventLoop()

    def beat():
        beats.append((time.thread_time(), time.process_time(), time.perf_counter()))
        idle.append(not any(runner.busy for runner in window.runners))
        if idle[-ROUNDS_TO_PAINT:] == [True] * ROUNDS_TO_PAINT:
            loop.quit()

    heart = QTimer(interval=20, timeout=beat)
    beat()
    action()
    heart.start()
    loop.exec()
    heart.stop()
    return Pause(
        *(max(later - earlier for earlier, later in itertools.pairwise(times)) for times in zip(*beats, strict=True))
    )
