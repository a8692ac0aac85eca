"""Every family of docs/benchmarks.md, on this checkout and on another, in turns.

A family's time is the geometric mean over the problems that both prove, and its gap the mean over the others. Times
start once the worker has loaded.
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
from functools import partial
from itertools import product
from pathlib import Path

from sfctp_gui import Problem, read_problem
from sfctp_gui.bench.generator import generate
from sfctp_gui.files.instance import read_instance
from sfctp_gui.plans.result import SolveSettings
from sfctp_gui.solve.runner import Solver
from sfctp_gui.solve.worker.compiler import compile_kernels
from sfctp_gui.system.folders import resource
from tests.benchmarks.measuring import drawn
from tests.benchmarks.tariffs import on_tariff
from tests.support.workbooks import write_book

HERE = Path(__file__).resolve().parents[2]
PAPERS_SIZES = (4, 4), (8, 8), (10, 10), (15, 15), (20, 20), (4, 8), (8, 16), (10, 20), (15, 30)


def on_a_card():
    from tests.benchmarks.cards import sheets

    with tempfile.TemporaryDirectory() as folder:
        return read_problem(write_book(Path(folder, "card.xlsx"), sheets(1)))


MAKERS = {
    "card": lambda _: on_a_card(),
    "recipe": lambda *size: Problem.from_tables(read_instance(generate(*size))),
    "drawn": lambda size, seed=1, more=None: Problem.from_tables(read_instance(drawn(size, seed, **(more or {})))),
    "tariff": lambda size, tariff: Problem.from_tables(on_tariff(drawn(size), tariff)),
    "sample": lambda name: read_problem(resource("samples", f"{name}.xlsx")),
    "file": read_problem,
}
FAMILIES = {
    "paper": [("recipe", *size, slabs, seed, 1) for size, slabs, seed in product(PAPERS_SIZES, (2, 3), range(1, 6))],
    "scaled": [("recipe", *size, 3, *rest) for size in ((4, 8), (8, 8)) for rest in product((1, 2), (10, 100))],
    "30x30x3": [("recipe", 30, 30, 3, seed, 1) for seed in range(1, 11)],
    "100x100x3": [("recipe", 100, 100, 3, seed, 1) for seed in range(1, 6)],
    "small networks": [
        ("sample", "Regional network"),
        ("drawn", "5x40"),
        *(("drawn", "10x100", 11 + at) for at in range(10)),
    ],
    "large networks": [
        ("drawn", "15x200", 1, {"spare": 1}),
        *(("drawn", size) for size in ("20x300", "50x1000", "100x5000")),
    ],
    "tariffs": [("tariff", "20x300", tariff) for tariff in ("trucks", "all-units", "minimum-loads")],
    "card": [("card", "50x1000")],
    "depots": [("sample", "Depot network"), *(("drawn", size) for size in ("4x10x100", "6x20x400", "10x40x1000"))],
}


def serve():
    """Runs in either checkout, on that checkout's code."""
    compile_kernels()
    print(flush=True)
    for (maker, *arguments), seconds in map(json.loads, sys.stdin):
        problem = MAKERS[maker](*arguments)
        with Solver("auto") as solver:
            solver.wait_until_ready()
            result = solver.solve(problem, SolveSettings("auto", seconds))
        gap = 100.0 if result.gap is None else float(result.gap)
        print(json.dumps([result.status == "optimal", result.seconds, gap, str(result.total_cost)]), flush=True)


def start(checkout):
    environment = os.environ | {"PYTHONPATH": str(checkout), "SFCTP_CACHE": str(checkout / ".kernel_cache")}
    command = [sys.executable, __file__, "--serve"]
    server = subprocess.Popen(
        command, cwd=checkout, env=environment, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    )
    server.stdout.readline()
    return server


def ask(problem, seconds, server):
    print(json.dumps([problem, seconds]), file=server.stdin, flush=True)
    return json.loads(server.stdout.readline())


def compare(name, problems, servers, seconds):
    times, gaps = [], []
    for at, problem in enumerate(problems):
        turn = -1 if at % 2 else 1
        runs = list(map(partial(ask, problem, seconds), servers[::turn]))[::turn]
        proven, took, gap, costs = zip(*runs, strict=True)
        times, gaps = times + [took] * all(proven), gaps + [gap] * (not all(proven))
        if all(proven) and len(set(map(float, costs))) > 1:
            print(f"  {problem}: the proven costs differ: {costs}")
        if max(took) > 1:
            print(
                f"  {Path(str(problem[1])).stem} {problem[2:]}:", *(f"{s:.1f} s, {g:.3f}%, {c};" for _, s, g, c in runs)
            )
    for pairs, mean, unit in ((times, statistics.geometric_mean, "s"), (gaps, statistics.mean, "%")):
        if pairs:
            ours, theirs = map(mean, zip(*pairs, strict=True))
            print(f"{name:16}{len(pairs):3} problems: {ours:.3f} {unit} here, {theirs:.3f} {unit} there", flush=True)


if __name__ == "__main__" and sys.argv[1:] == ["--serve"]:
    serve()
elif __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checkout", type=Path, help="the other one, such as the last release")
    parser.add_argument("--only", nargs="*", choices=FAMILIES, default=FAMILIES, help="of the drawn families")
    parser.add_argument("--family", nargs="+", action="append", default=[], metavar=("NAME", "FILE"), help="one more")
    parser.add_argument("--seconds", type=float, default=30)
    options = parser.parse_args()
    families = {name: FAMILIES[name] for name in options.only}
    families |= {name: [("file", os.path.abspath(path)) for path in paths] for name, *paths in options.family}
    with start(HERE) as ours, start(options.checkout.resolve()) as theirs:
        for family in families.items():
            compare(*family, [ours, theirs], options.seconds)
