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

from sfctp_gui.solve.messages import HANDOVER_SECONDS
from sfctp_gui.solve.milp.in_pulp import to_pulp
from sfctp_gui.solve.milp.model import LinearModel, Outcome
from sfctp_gui.solve.milp.opinion import Opinion, SolverError
from sfctp_gui.solve.milp.scaling import scaled
from sfctp_gui.solve.network.arrays import Floats
from sfctp_gui.system.child import Parent
from sfctp_gui.system.other_programs import without_our_libraries

# What a scaled site's loads add up to. CBC errs more often the larger it is.
SITE_SIZE = 1
# How long CBC gets to end by itself when it holds no plan that is better by this share.
PATIENCE_SECONDS, WORTH_WAITING = 0.4, 1e-3
# With more choices than this, a first run that does not branch hands a good plan over early, so that it can be shown.
MANY_CHOICES = 400
_NUMBER = r"(-?\d[\d.]*(?:e[-+]?\d+)?)"
_BOUND = re.compile(rf"(?:best possible|^Continuous objective value is|^Lower bound:)\s+{_NUMBER}")
_PLAN = re.compile(rf"Integer solution of {_NUMBER}")


def run(program: str, parent: Parent, opinion: Opinion, model: LinearModel, start: Floats | None) -> Outcome:
    """Solve the model until the `opinion` is over. `program` is a path to CBC, or empty for PuLP's."""
    program = os.path.abspath(program or os.environ.get("SFCTP_CBC") or pulp.PULP_CBC_CMD.pulp_cbc_path)
    shown, column, money = scaled(model, opinion.grain, SITE_SIZE)

    def attempt(start: Floats | None, *options: str) -> Outcome:
        (folder / "answer.txt").unlink(missing_ok=True)
        if start is not None:
            lines = (f"{index} x{index:07} {value:.17g} 0\n" for index, value in enumerate(start / column))
            (folder / "start.txt").write_text("Stopped on time - objective value 0\n" + "".join(lines), "ascii")
        arguments = _arguments(opinion, money, start is not None, options)
        values, bound, complete = _run([program, *arguments], folder, parent, opinion, model, money)
        return Outcome(None if values is None else values * column, bound * money, complete)

    try:
        folder = parent.scratch()
        to_pulp(shown).writeMPS(str(folder / "model.mps"))
        if model.only_for_a_bound or (len(model.choices) > MANY_CHOICES and start is not None):
            early = attempt(start, "-maxNodes", "0")
            if early.complete or opinion.over or model.only_for_a_bound:
                return early
            if early.values is not None and opinion.offer(flow := model.flow_of(early.values)):
                start = model.values_of(flow)
        return attempt(start)
    except OSError as error:
        raise SolverError(f"CBC's model could not be written to the temp folder ({error.strerror}).") from error


def _run(
    command: list[str], folder: Path, parent: Parent, opinion: Opinion, model: LinearModel, money: float
) -> Outcome:
    if opinion.over:
        return Outcome(None, -math.inf, False)
    try:
        process, log = _start(command, folder)
    except OSError as error:
        raise SolverError(f"CBC could not start ({error.strerror}).") from error
    parent.adopt(process.pid)
    if sys.platform == "win32":
        # Its log comes too late to tell.
        opinion.main.promised_cost = -math.inf
    reader = threading.Thread(target=_follow, args=(log, opinion, model.shift, money), daemon=True)
    reader.start()
    _wait(process, opinion)
    reader.join(0.2)
    try:
        return _read_answer(folder / "answer.txt", len(model.cost), opinion.gap)
    except (OSError, ValueError, IndexError) as error:
        if not opinion.over:
            raise SolverError("CBC ended without an answer.") from error
        if opinion.is_awaited and math.isfinite(opinion.main.promised_cost):
            opinion.main.warnings.append("CBC had found a cheaper plan, but did not hand it over when it was stopped.")
        return Outcome(None, -math.inf, False)


def _arguments(opinion: Opinion, money: float, has_start: bool, options: tuple[str, ...]) -> list[str]:
    """File names are relative, so the temp folder's name, with any spaces or accents, never reaches CBC."""
    return [
        "model.mps",
        *(["-mips", "start.txt"] if has_start else []),
        *["-timeMode", "elapsed", "-sec", f"{min(max(opinion.seconds_left, 0.01), 1e8):.2f}"],
        *["-ratioGap", repr(opinion.gap / (1 + opinion.gap)), "-increment", repr(opinion.grain / 2 / money)],
        # CBC 2.10's preprocessing can cut off the optimum, above all when it is given a start.
        *["-preprocess", "off", "-integerTolerance", "1e-9", *options, "-solve", "-solution", "answer.txt"],
    ]


def _start(command: list[str], folder: Path) -> tuple[subprocess.Popen[bytes], IO[bytes]]:
    """CBC flushes its log only to a terminal, so it gets one where the system has them."""
    reading, writing = os.pipe() if sys.platform == "win32" else os.openpty()
    try:
        with without_our_libraries():
            process = subprocess.Popen(command, cwd=folder, stdin=subprocess.DEVNULL, stdout=writing, stderr=writing)
    finally:
        os.close(writing)
    return process, os.fdopen(reading, "rb")


def _follow(log: IO[bytes], opinion: Opinion, shift: float, money: float) -> None:
    """The log rounds to as few as six digits."""
    with log, suppress(OSError):
        for line in (raw.decode("ascii", "replace") for raw in log):
            if (match := _BOUND.search(line)) and abs(bound := float(match[1])) < 1e40:
                opinion.raise_bound((bound - 1e-5 * abs(bound) - 1e-3) * money - shift - opinion.grain / 2)
            if match := _PLAN.search(line):
                cost = (float(match[1]) + WORTH_WAITING * abs(float(match[1]))) * money - shift
                opinion.main.promised_cost = min(opinion.main.promised_cost, cost)


def _wait(process: subprocess.Popen[bytes], opinion: Opinion) -> None:
    """Once the search is over, interrupt CBC, which makes it write its best plan; kill it if it does not."""
    interrupted = math.inf
    while process.poll() is None:
        if interrupted == math.inf and opinion.over:
            interrupted = time.monotonic()
            with suppress(OSError):
                if sys.platform == "win32":
                    # Goes to the worker's own hidden console, which only it and CBC share.
                    os.kill(0, signal.CTRL_C_EVENT)
                else:
                    process.send_signal(signal.SIGINT)
        if time.monotonic() > interrupted + (HANDOVER_SECONDS if opinion.is_awaited else PATIENCE_SECONDS):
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
