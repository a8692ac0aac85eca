"""Run slow file work in a child process, where it can be cancelled and cannot freeze or crash the window."""

import pkgutil
import tempfile
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

from sfctp_gui.files.formats.sheet import OnProgress
from sfctp_gui.system.child import Child, Ended, Parent
from sfctp_gui.system.log import log_path
from sfctp_gui.text.errors import PlannerError


class Cancelled(Exception):
    """The planner cancelled the work."""


def deferred(entry: str) -> Callable[..., Any]:
    """The function named `module:function`, imported only in the child that calls it."""
    return partial(_call, entry)


def _call(entry: str, *arguments: Any, **options: Any) -> Any:
    return pkgutil.resolve_name(entry)(*arguments, **options)


def run_in_child(work: Callable[..., Any], on_progress: OnProgress, stop: threading.Event) -> Any:
    """Call `work(on_progress=...)`, which must be picklable, and return its value or raise its `PlannerError`."""
    with Child("sfctp_gui.files.in_child:serve") as child:
        child.send(work)
        while not stop.is_set():
            match child.receive(0.03):
                case Ended():
                    raise PlannerError(
                        f"The file could not be handled, perhaps for lack of memory. Any details are in {log_path()}"
                    )
                case PlannerError() as error:
                    raise error
                case ("progress", doing, done):
                    on_progress(doing, done)
                case ("value", value):
                    return value
    raise Cancelled


def serve(parent: Parent) -> None:
    """The child's side of `run_in_child`. It reports progress at most twenty times a second."""
    last = 0.0

    def report(doing: str, done: float) -> None:
        nonlocal last
        if time.monotonic() > last + 0.05 or done == 1:
            last = time.monotonic()
            parent.send(("progress", doing, done))

    with suppress(OSError):
        tempfile.tempdir = str(parent.scratch())
    try:
        parent.send(("value", parent.inbox.get()(on_progress=report)))
    except PlannerError as error:
        parent.send(error)
