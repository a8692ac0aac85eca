"""Use both cores and still get the same answer every time.

Work is dealt out in rounds. Each task has a budget counted in steps, not seconds, and sees only what was known
when the round began; what the tasks find is merged in a fixed order once all are done.
"""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

First = TypeVar("First")
Second = TypeVar("Second")
_OTHER_CORE = ThreadPoolExecutor(1, "other core")


def together(first: Callable[[], First], second: Callable[[], Second]) -> tuple[First, Second]:
    future = _OTHER_CORE.submit(second)
    return first(), future.result()
