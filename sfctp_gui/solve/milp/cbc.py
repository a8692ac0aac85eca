"""Run a model on CBC. PuLP writes the model; the process, its deadline and its log are handled here.

PuLP's own runner splits the command line at spaces, reports a time-out as optimal and cannot be stopped.
"""

import math
import os
import re
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import IO

import numpy as np
import pulp

from sfctp_gui.core.network import Floats
from sfctp_gui.solve.milp.in_pulp import to_pulp
from sfctp_gui.solve.milp.model import LinearModel, Outcome
from sfctp_gui.solve.search import Search
from sfctp_gui.system.child import Parent

PATIENCE_SECONDS = 2.0
_NUMBER = r"(-?\d[\d.]*(?:e[-+]?\d+)?)"
_BOUND = re.compile(rf"(?:best possible|^Continuous objective value is|^Lower bound:)\s+{_NUMBER}")
_PLAN = re.compile(rf"Integer solution of {_NUMBER}")


class CbcError(Exception):
    """CBC could not start, or ended without an answer."""


def run(program: str, parent: Parent, search: Search, model: LinearModel, start: Floats | None) -> Outcome:
    program = program or os.environ.get("SFCTP_CBC") or pulp.PULP_CBC_CMD.pulp_cbc_path
    try:
        folder = parent.scratch()
        (folder / "answer.txt").unlink(missing_ok=True)
        to_pulp(model).writeMPS(str(folder / "model.mps"))
        if start is not None:
            lines = (f"{index} x{index:07} {value:.17g} 0\n" for index, value in enumerate(start))
            (folder / "start.txt").write_text("Stopped on time - objective value 0\n" + "".join(lines), "ascii")
    except OSError as error:
        raise CbcError(f"CBC's model could not be written to the temp folder ({error.strerror}).") from error
    if search.over:
        return Outcome(None, -math.inf, False)
    try:
        process, log = _start([os.path.abspath(program), *_arguments(search, start is not None)], folder)
    except OSError as error:
        raise CbcError(f"CBC could not start ({error.strerror}).") from error
    parent.adopt(process.pid)
    reader = threading.Thread(target=_follow, args=(log, search, model.shift), daemon=True)
    reader.start()
    _wait(process, search)
    reader.join(0.2)
    try:
        return _read_answer(folder / "answer.txt", len(model.cost), search.gap)
    except (OSError, ValueError, IndexError) as error:
        if search.over:
            return Outcome(None, -math.inf, False)
        raise CbcError("CBC ended without an answer.") from error


def _arguments(search: Search, has_start: bool) -> list[str]:
    """File names are relative, so the temp folder's name, with any spaces or accents, never reaches CBC."""
    return [
        "model.mps",
        *(["-mips", "start.txt"] if has_start else []),
        *["-timeMode", "elapsed", "-sec", f"{min(max(search.seconds_left, 0.01), 1e8):.2f}"],
        *["-ratioGap", repr(search.gap / (1 + search.gap)), "-increment", repr(search.grain / 2)],
        # CBC 2.10's preprocessing can cut off the optimum, above all when it is given a start.
        *["-preprocess", "off", "-integerTolerance", "1e-9", "-solve", "-solution", "answer.txt"],
    ]


def _start(command: list[str], folder: Path) -> tuple[subprocess.Popen[bytes], IO[bytes]]:
    """CBC flushes its log only to a terminal, so it gets one where the system has them."""
    reading, writing = os.pipe() if sys.platform == "win32" else os.openpty()
    try:
        process = subprocess.Popen(command, cwd=folder, stdin=subprocess.DEVNULL, stdout=writing, stderr=writing)
    finally:
        os.close(writing)
    return process, os.fdopen(reading, "rb")


def _follow(log: IO[bytes], search: Search, shift: float) -> None:
    with log, suppress(OSError):
        for line in (raw.decode("ascii", "replace") for raw in log):
            if (match := _BOUND.search(line)) and abs(bound := float(match[1])) < 1e40:
                # The log rounds to as few as six digits.
                search.raise_bound(bound - shift - 1e-5 * abs(bound) - 1e-3)
            if match := _PLAN.search(line):
                search.live_cost = min(search.live_cost, float(match[1]) - shift)


def _wait(process: subprocess.Popen[bytes], search: Search) -> None:
    """Once the search is over, interrupt CBC, which makes it write its best plan; kill it if it does not."""
    give_up = math.inf
    while process.poll() is None:
        if give_up == math.inf and search.over:
            give_up = time.monotonic() + PATIENCE_SECONDS
            with suppress(OSError):
                if sys.platform == "win32":
                    # Goes to the worker's own hidden console, which only it and CBC share.
                    os.kill(0, signal.CTRL_C_EVENT)
                else:
                    process.send_signal(signal.SIGINT)
        if time.monotonic() > give_up:
            process.kill()
        time.sleep(0.005)


def _read_answer(path: Path, columns: int, gap: float) -> Outcome:
    verdict, *lines = path.read_text("ascii").splitlines()
    if verdict.startswith(("Infeasible", "Integer infeasible")):
        return Outcome(None, math.inf, True)
    if "no integer solution" in verdict:
        return Outcome(None, -math.inf, False)
    values = np.zeros(columns)
    for line in lines:
        name, value = line.removeprefix("**").split()[1:3]
        values[int(name[1:])] = float(value)
    if not verdict.startswith("Optimal"):
        return Outcome(values, -math.inf, False)
    objective = float(verdict.split()[-1])
    return Outcome(values, objective - abs(objective) * gap / (1 + gap), not gap)
