"""`sfctp self-test`: check that this installation works."""

import argparse
import importlib
import platform
import re
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from threading import Event
from typing import Any

import sfctp_gui as sfctp
from sfctp_gui.inputs.rows import SHIPMENTS, LimitRow
from sfctp_gui.plans.engine_names import ENGINES
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.result import Result
from sfctp_gui.system.folders import docs_folder, resource
from sfctp_gui.text.errors import PlannerError

# Whether each thing passed, and what it is.
Checks = Iterator[tuple[bool, str]]

_LIBRARIES = ("numpy", "numba", "pulp", "openpyxl", "xlrd", "python_calamine", "psutil", "charset_normalizer")
# Any plan will do for a job's sample. The time is for a slow machine.
_ROUGHLY = {"gap": 50, "time_limit": 120}
_ROTTERDAM, _SINGAPORE, _KM_THROUGH_SUEZ = (51.92, 4.48), (1.29, 103.85), range(14_500, 16_500)
_LINK_IN_THE_GUIDE = re.compile(r"\]\(([\w/-]+\.(?:md|png))[#)]")


def add_commands(commands: Any) -> None:
    summary = "try every engine, a sample of each job, the exports, the atlas and the guide"
    commands.add_parser("self-test", help=summary).set_defaults(run=_self_test)


def _self_test(_: argparse.Namespace) -> int:
    import highspy

    print(f"SFCTP Planner {sfctp.__version__}, Python {platform.python_version()}, {platform.platform()}")
    print(
        *(f"{name} {getattr(importlib.import_module(name), '__version__', 'loads')}," for name in _LIBRARIES),
        "HiGHS",
        highspy.Highs().version(),
    )
    failures = 0
    with tempfile.TemporaryDirectory() as folder:
        for passed, text in _checks(Path(folder)):
            failures += not passed
            print(f"{'ok' if passed else 'FAILED':7}{text}", flush=True)
    return 1 if failures else 0


def _checks(folder: Path) -> Checks:
    for checks in (_kernels(), _engines(folder), _week(folder), _study(folder), _periods(folder), _atlas(), _window()):
        try:
            yield from checks
        except PlannerError as error:
            yield False, str(error)


def _kernels() -> Checks:
    from sfctp_gui.solve.compiling import store
    from sfctp_gui.solve.worker.compiler import compile_kernels, kernels_passed_over

    origin = "shipped" if store.shipped() else "cached" if store.is_ready() else "compiled"
    yield compile_kernels(), f"kernels {origin} in {store.folder()}"
    if store.is_ready():
        missed = kernels_passed_over()
        yield missed == [], "a new worker loads them" + (f", but compiles {', '.join(missed)}" if missed else "")


def _engines(folder: Path) -> Checks:
    problem = _sample("Small network")
    # These two take only a problem with some rule of sites, or with some limit.
    limited = Problem(problem.tables.with_values(limits=(LimitRow(measure=SHIPMENTS, most="1000"),)))
    special = {"sites": sfctp.single_source(problem, problem.destinations[:1]), "mixed": limited}
    results = [sfctp.solve_problem(special.get(engine, problem), engine=engine) for engine in ENGINES]
    for engine, result in zip(ENGINES, results, strict=True):
        peer = sfctp.solve_problem(special[engine], engine="highs") if engine in special else results[0]
        agrees = result.status == "optimal" and result.total_cost == peer.total_cost
        ran = engine not in ("pattern", "priced", *special) or result.engine == engine
        # On Apple silicon without Rosetta, CBC cannot start, and another engine is meant to stand in with a warning.
        unaided = not result.warnings or sys.platform == "darwin"
        yield agrees and ran and unaided, _outcome(engine, result)
    yield _opens_again(results[0], folder), "the exported plan opens as the same problem"


def _week(folder: Path) -> Checks:
    result = sfctp.solve_problem(_sample("Weekly orders"), **_ROUGHLY)
    yield bool(result.limits), _outcome("products and limits", result)
    sfctp.export_load_list(result, loads := folder / "loads.xlsx")
    sfctp.export_order_sheet(result, orders := folder / "orders.xlsx")
    yield loads.is_file() and orders.is_file(), "the load list and the order sheet are written"


def _study(folder: Path) -> Checks:
    from sfctp_gui.files.in_child import deferred

    result = sfctp.solve_problem(_sample("Depot study"), **_ROUGHLY)
    yield bool(result.sites and sfctp.check_invoices(result.problem)), _outcome("past shipments and depots", result)
    sweep = sfctp.sweep(result, "depots", [1], **_ROUGHLY)
    yield sweep.best is not None, "a sweep finds a plan with one depot"
    pdf = folder / "report.pdf"
    _in_worker(partial(deferred("sfctp_gui.ui.report.pdf:export_report"), result, pdf, sweeps=[sweep]))
    yield pdf.read_bytes().startswith(b"%PDF"), "Qt writes the report, with its maps"


def _periods(folder: Path) -> Checks:
    result = sfctp.solve_problem(_sample("Empty containers"), **_ROUGHLY)
    yield bool(result.stock), _outcome("periods and stock", result)
    yield _opens_again(result, folder), "that plan too opens as the same problem"


def _atlas() -> Checks:
    from sfctp_gui.places import atlas
    from sfctp_gui.places.sea import km_by_sea
    from sfctp_gui.places.towns import towns_named

    yield any(place.country == "IN" for place, _ in towns_named("pune")), "the atlas finds a town"
    yield bool(atlas.table("postcodes/DE")), "it has postcodes"
    yield km_by_sea(_ROTTERDAM, _SINGAPORE) in _KM_THROUGH_SUEZ, "it finds a way by sea"


def _window() -> Checks:
    yield _in_worker(_load_window), "the window's libraries and icons load"
    docs = docs_folder()
    linked = {name for page in docs.glob("*.md") for name in _LINK_IN_THE_GUIDE.findall(page.read_text("utf-8"))}
    lacking = ", ".join(name for name in sorted({"guide.md", *linked}) if not (docs / name).is_file())
    yield not lacking, f"the user guide lacks {lacking}" if lacking else "the user guide has its pages and pictures"


def _load_window(on_progress: object) -> bool:
    from importlib import resources

    importlib.import_module("sfctp_gui.ui.app")
    return resources.files("lucide").joinpath("lucide.zip").is_file() and resource("icon.png").is_file()


def _in_worker(work: Any) -> Any:
    """As the window does it. This process never loads Qt."""
    from sfctp_gui.files.formats.sheet import no_progress
    from sfctp_gui.files.in_child import run_in_child

    return run_in_child(work, no_progress, Event())


def _sample(name: str) -> Problem:
    return sfctp.read_problem(resource("samples", f"{name}.xlsx"))


def _opens_again(result: Result, folder: Path) -> bool:
    sfctp.export_plan(result, folder / "plan.xlsx")
    return sfctp.read_problem(folder / "plan.xlsx") == result.problem


def _outcome(name: str, result: Result) -> str:
    found = f"{name}: {result.status}, {result.total_cost} by {result.engine} in {result.seconds:.2f} s"
    return " ".join([found, *result.warnings])
