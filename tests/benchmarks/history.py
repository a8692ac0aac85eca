"""Read, check and price a long history, beside a bare reading of its cells, and then choose the depots."""

import argparse
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from python_calamine import CalamineWorkbook

from sfctp_gui import check_invoices, read_problem, solve_problem
from sfctp_gui.solve.building.assembly import build_network
from sfctp_gui.solve.worker.compiler import compile_kernels
from tests.benchmarks.measuring import measured
from tests.support.histories import ANSWERS, write_history


def timed(name, work):
    with measured() as measure:
        value = work()
    print(f"{name:50}{measure.seconds:6.1f} s {measure.megabytes:6.0f} MB", flush=True)
    return value


def read_bare(path):
    timed("calamine alone reads the cells", lambda: CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python())


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    for name, usual in (("shipments", 500_000), ("customers", 2000), ("depots", 30)):
        parser.add_argument(f"--{name}", type=int, default=usual)
    options = parser.parse_args()
    compile_kernels()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "history.xlsx")
        # Apart, so that their memory is not counted below.
        with ProcessPoolExecutor(1, max_tasks_per_child=1) as apart:
            apart.submit(write_history, path, **vars(options)).result()
            apart.submit(read_bare, path).result()
        problem = timed("read, with the towns found", lambda: read_problem(path, answers=ANSWERS))
    timed("each shipment priced on its own lane, exactly", lambda: check_invoices(problem))
    timed("the history priced on every lane", lambda: build_network(problem))
    for engine in ("auto", "highs"):
        result = timed(
            f"solved by {engine}", lambda engine=engine: solve_problem(problem, engine=engine, time_limit=30)
        )
        print(f"  {result.total_cost}: {result.verdict}")
