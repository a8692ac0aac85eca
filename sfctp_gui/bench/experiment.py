"""The reference paper's experiment: solve problems of each size on each engine, and tabulate as its Table 3."""

import json
import statistics
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from sfctp_gui.analysis.listings import Column, Entry, Listing
from sfctp_gui.bench.bounds import BOUNDS, root_bounds
from sfctp_gui.bench.generator import generate
from sfctp_gui.files.formats.book import read_bytes
from sfctp_gui.files.instance import read_instance
from sfctp_gui.files.opening import read_problem
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.result import SolveSettings
from sfctp_gui.solve.runner import Solver
from sfctp_gui.text.errors import InputError


class Case(NamedTuple):
    """A problem to solve. `best_known` is a cost noted in its file, and is only reported."""

    name: str
    problem: Problem
    best_known: float | None = None

    @property
    def size(self) -> tuple[int, int, int]:
        """The numbers of sources, destinations and slabs."""
        return len(self.problem.sources), len(self.problem.destinations), len(self.problem.bands)


class Run(NamedTuple):
    """One solve. `engine` is the one asked for, `worker` the one that did the work, and `gap` is in percent."""

    case: Case
    engine: str
    worker: str
    proven: bool
    seconds: float
    cost: Decimal | None
    gap: Decimal | None


def generated_cases(sizes: Iterable[tuple[int, int, int]], count: int, scale: int = 1) -> list[Case]:
    """So many of each size, from seed 1 up."""
    instances = (generate(*size, seed, scale) for size in sizes for seed in range(1, count + 1))
    return [Case(instance["name"], Problem.from_tables(read_instance(instance))) for instance in instances]


def cases_in(paths: Iterable[Path]) -> list[Case]:
    """From these files, and the instance files in these folders. Raises InputError if there are none."""
    files = [file for path in paths for file in (sorted(path.glob("*.json")) if path.is_dir() else [path])]
    if not files:
        raise InputError("There are no instance files (*.json) there.")
    cases = []
    for file in files:
        problem = read_problem(file)
        known = json.loads(read_bytes(file)).get("best_known") if file.suffix == ".json" else None
        cases.append(Case(file.stem, problem, known if isinstance(known, int | float) else None))
    return cases


def run_cases(cases: Sequence[Case], engines: Sequence[str], time_limit: float, cold: bool = False) -> Iterator[Run]:
    """One solve at a time, each in a new worker.

    Unless `cold`, the clock starts once the worker has loaded its code.
    """
    for case in cases:
        for engine in engines:
            with Solver(engine) as solver:
                if not cold:
                    solver.wait_until_ready()
                result = solver.solve(case.problem, SolveSettings(engine, time_limit))
            yield Run(
                case, engine, result.engine, result.status == "optimal", result.seconds, result.total_cost, result.gap
            )


def _rounded(value: float | Decimal | None, places: int = 3) -> Decimal | None:
    return None if value is None else round(Decimal(value), places)


def runs_listing(runs: Sequence[Run]) -> Listing:
    """A row for each solve."""
    figures = ("Seconds", "Cost", "Gap %", "Best known", "Above best known %")
    columns = [
        *map(Column, ("Problem", "Engine", "Worked by", "Proven")),
        *(Column(title, "money") for title in figures),
    ]
    rows: list[list[Entry]] = []
    for run in runs:
        known = run.case.best_known
        above = 100 * (float(run.cost) / known - 1) if known and run.cost is not None else None
        rows.append(
            [
                run.case.name,
                run.engine,
                run.worker,
                "yes" if run.proven else "no",
                *map(_rounded, (run.seconds, run.cost, run.gap, known, above)),
            ]
        )
    return Listing(columns, rows)


def table_3(runs: Sequence[Run], with_bounds: bool, on_case: Callable[[Case], None]) -> Listing:
    """A row for each size and engine. Times include unproven runs, which end at the time limit.

    Bounds are means, in percent of the cheapest plan that any engine found. The paper's "deviation" could be
    either ratio, so the reference LP has both.
    """
    titles = ["Best s", "Worst s", "Mean s", "Worst gap %"]
    titles += [*(f"{name} / best %" for name in BOUNDS), f"(best - {BOUNDS[0]}) / best %"] * with_bounds
    rows: list[list[Entry]] = []
    for size in sorted({run.case.size for run in runs}, key=lambda size: (size[2], size[1] // size[0], size)):
        own = [run for run in runs if run.case.size == size]
        shares = _bound_shares(own, on_case) if with_bounds else []
        for engine in dict.fromkeys(run.engine for run in own):
            group = [run for run in own if run.engine == engine]
            seconds, gaps = [run.seconds for run in group], [run.gap for run in group if run.gap is not None]
            figures = (
                min(seconds),
                max(seconds),
                statistics.fmean(seconds),
                max(gaps) if len(gaps) == len(group) else None,
            )
            rows.append(
                [
                    "x".join(map(str, size)),
                    engine,
                    len(group),
                    sum(run.proven for run in group),
                    *map(_rounded, figures),
                    *shares,
                ]
            )
    return Listing(
        [
            Column("Size"),
            Column("Engine"),
            Column("Problems", "count"),
            Column("Proven", "count"),
            *(Column(title, "money") for title in titles),
        ],
        rows,
    )


def _bound_shares(runs: Sequence[Run], on_case: Callable[[Case], None]) -> list[Decimal | None]:
    shares: dict[str, list[float]] = {name: [] for name in BOUNDS}
    for case in {run.case.name: run.case for run in runs}.values():
        on_case(case)
        if best := min((run.cost for run in runs if run.case is case and run.cost), default=None):
            for name, bound in root_bounds(case.problem, float(best)).items():
                shares[name].append(100 * bound / float(best))
    means = [_rounded(statistics.fmean(values), 2) if values else None for values in shares.values()]
    return [*means, None if means[0] is None else 100 - means[0]]
