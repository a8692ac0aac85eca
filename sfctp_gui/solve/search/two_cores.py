"""Use both cores and still get the same answer every time.

Work is dealt out in rounds. Each task has a budget counted in steps, not seconds, and sees only what was known
when the round began; what the tasks find is merged in a fixed order once all are done.
"""

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

First = TypeVar("First")
Second = TypeVar("Second")
_OTHER_CORE, _IS_TAKEN = ThreadPoolExecutor(1, "other core"), threading.Lock()


def wake_the_other_core() -> None:
    """Starting its thread takes as long as a tenth of a small solve."""
    _OTHER_CORE.submit(lambda: None)


def together(first: Callable[[], First], second: Callable[[], Second]) -> tuple[First, Second]:
    """Where the other core is at work already, which may be on the caller's task, one follows the other."""
    if not _IS_TAKEN.acquire(blocking=False):
        return first(), second()

    def on_the_other_core() -> Second:
        try:
            return second()
        finally:
            _IS_TAKEN.release()

    future = _OTHER_CORE.submit(on_the_other_core)
    return first(), future.result()
