"""Run the real worker in this process, which is quick enough for hundreds of small problems."""

import queue
import re
import tempfile
import time
from pathlib import Path

import psutil

from sfctp_gui.plans.engine_names import ENGINES
from sfctp_gui.plans.result import SolveSettings
from sfctp_gui.solve.checking import checked_result
from sfctp_gui.solve.messages import Task
from sfctp_gui.solve.search.driver import Search
from sfctp_gui.solve.worker.serving import worker_for

# The mixed-load search hands a problem without products, split loads or limits to another.
PLAIN_ENGINES = [engine for engine in ENGINES if engine != "mixed"]


class LocalParent:
    def __init__(self):
        self.inbox, self.snapshots = queue.SimpleQueue(), []
        self.send = self.snapshots.append
        self.folder = tempfile.TemporaryDirectory()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.folder.cleanup()

    def scratch(self):
        return Path(self.folder.name)

    def adopt(self, pid):
        pass


def solve_here(problem, engine, seconds=30):
    """The result, and every bound that was raised on the way, not only those that were reported."""
    parent, bounds, raise_bound = LocalParent(), [], Search.raise_bound
    worker = worker_for(parent, Task(problem, SolveSettings(engine, seconds), []))

    def recording(search, bound):
        raise_bound(search, bound)
        if search is getattr(worker, "_search", None):
            bounds.append(search.stated_bound + search.offset)

    Search.raise_bound = recording
    try:
        with parent:
            worker.run()
    finally:
        Search.raise_bound = raise_bound
    plans = [snapshot.shipments for snapshot in parent.snapshots if snapshot.shipments is not None]
    final = next(snapshot for snapshot in parent.snapshots if snapshot.final)._replace(
        shipments=plans[-1] if plans else None
    )
    return checked_result(problem, final, final.warnings, 0), bounds


def crashes(result):
    """Another engine takes over, so the result alone would not show them."""
    return [warning for warning in result.warnings if "the log has the details" in warning]


def solved(problem, engine="auto"):
    result, _ = solve_here(problem, engine)
    assert not crashes(result)
    return result


def assert_proves(problem, engine, optimum, seed):
    result, bounds = solve_here(problem, engine)
    assert not crashes(result), seed
    assert (result.status, result.total_cost) == ("infeasible" if optimum is None else "optimal", optimum), seed
    if optimum is None:
        assert result.cause
    else:
        assert max(bounds, default=0) <= float(optimum) + 1e-6 + 1e-14 * abs(float(optimum)), seed


def solver_processes(root=None):
    """Our workers and CBCs. The compiler of kernels is not one: it is meant to finish on its own."""
    found = []
    for process in psutil.Process(root).children(recursive=True):
        try:
            if process.status() != psutil.STATUS_ZOMBIE and re.search(":serve|model.mps", " ".join(process.cmdline())):
                found.append(process)
        except (psutil.Error, OSError):
            pass
    return found


def wait_for(condition, seconds=60):
    give_up = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < give_up, "gave up waiting"
        time.sleep(0.02)
    return value


def all_gone(processes):
    def gone(process):
        try:
            return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    return all(map(gone, processes))


def running_cbc(root=None):
    try:
        return [process for process in solver_processes(root) if "model.mps" in process.cmdline()]
    except (psutil.Error, OSError):
        return []
