"""Cost over time, memory, and how promptly a solve ends, with engines side by side.

Times include the worker's start.
"""

import argparse
import json
import os
import tempfile
import threading
from contextlib import contextmanager
from decimal import Decimal
from itertools import pairwise, product
from pathlib import Path
from unittest import mock

import psutil

from sfctp_gui import Problem, read_problem, solve_problem
from sfctp_gui.files.instance import read_instance
from sfctp_gui.solve.worker.compiler import compile_kernels
from tests.benchmarks.measuring import drawn, measured, shuffled
from tests.benchmarks.tariffs import TARIFFS, on_tariff
from tests.support.enlarging import enlarged
from tests.support.horizons import containers, empties, one_warehouse, weekly_orders
from tests.support.site_choices import two_stages
from tests.support.studies import capacitated_p_median, depot_study, p_median, with_study_limits

KINDS = {"pmed": p_median, "pmedcap": capacitated_p_median, "study": depot_study}
WITH_PRODUCTS = {
    "empties": empties,
    "containers": containers,
    "weeks": weekly_orders,
    "owmr": one_warehouse,
    "stages": two_stages,
}


def run(name, instance, engine, seconds, by_stop, target=None, **more):
    problem = instance.get("problem") or Problem.from_tables(read_instance(instance))
    seen, stop = [], threading.Event()
    if by_stop:
        threading.Timer(seconds, stop.set).start()
    with measured() as measure:
        limit = 10 * seconds if by_stop else seconds
        result = solve_problem(problem, engine=engine, time_limit=limit, on_progress=seen.append, stop=stop, **more)
    plans = [each for each in seen if each.total_cost is not None]
    known = instance.get("best_known") or result.lower_bound

    def within(percent):
        close = (
            each.seconds
            for each in plans
            if each.lower_bound and 100 * (each.total_cost - each.lower_bound) <= percent * each.lower_bound
        )
        return next((f"within {percent}% at {seconds:.1f} s," for seconds in close), f"never within {percent}%,")

    falls = [now.seconds for before, now in pairwise(seen) if now.total_cost != before.total_cost]
    rises = [later.seconds for earlier, later in pairwise(plans) if later.lower_bound != earlier.lower_bound]

    def above(cost):
        return f"{100 * (float(cost) / float(known) - 1):+.2f}%" if cost and known else "-"

    print(
        f"{name:30}{engine:6}{result.status:9}",
        f"first plan {plans[0].seconds:.1f} s," if plans else "no plan,",
        *([within(target)] if target else []),
        f"at 3 s {above(min((each.total_cost for each in plans if each.seconds <= 3), default=None))},",
        f"at {measure.seconds:.1f} s {above(result.total_cost)} ({result.total_cost}),",
        f"cost last fell at {max(falls, default=0):.1f} s,",
        f"gap {'-' if result.gap is None else round(result.gap, 3)}%,",
        f"bound last rose at {max(rises, default=0):.0f} s, {measure.megabytes:.0f} MB",
        flush=True,
    )


def instances(options):
    for path in map(Path, options.problems):
        if path.suffix == ".xlsx" or path.is_dir():
            yield path.stem, {"problem": read_problem(path)}
        elif path.suffix:
            data = json.loads(path.read_bytes())
            yield path.stem, data if options.shuffle is None else shuffled(data, options.shuffle)
        elif (kind := path.name.partition("-"))[0] in WITH_PRODUCTS:
            for seed in options.seeds:
                tables = WITH_PRODUCTS[kind[0]](*map(int, kind[2].split("x")), seed)
                yield f"{path}-{seed}", {"problem": Problem.from_tables(tables)}
        elif kind[0] in KINDS:
            for seed, depots in product(options.seeds, options.depots):
                tables = KINDS[kind[0]](*map(int, kind[2].split("x")), seed)
                tables = with_study_limits(tables, depots, options.service) if tables.depots else tables
                yield (
                    f"{path}-{seed}{'' if depots is None else f', {depots} open'}",
                    {"problem": Problem.from_tables(tables)},
                )
        else:
            for seed in options.seeds:
                data = drawn(path.name, seed, **({} if options.spare is None else {"spare": options.spare}))
                yield (
                    f"{path}-{seed}",
                    {"problem": Problem.from_tables(on_tariff(data, options.tariff))} if options.tariff else data,
                )


@contextmanager
def empty_cache():
    """The compiler that a solve starts takes one core, as it would for a new user. It is ended afterwards."""
    with tempfile.TemporaryDirectory() as folder, mock.patch.dict(os.environ, SFCTP_CACHE=folder):
        yield
        for child in psutil.Process().children():
            child.kill()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, epilog="Costs are against the best known, or else the bound.")
    parser.add_argument(
        "problems",
        nargs="+",
        help="workbooks, folders, instance files, or sizes to draw: 10x40x1000, pmed-200x5, pmedcap-50x5, study-1x6x40"
        ", empties-4x5x4, containers-30x8, weeks-3x50x3x6, owmr-50x15, stages-50x100x200x5",
    )
    parser.add_argument("--engines", default="auto,cbc,highs")
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--target", type=Decimal, metavar="PERCENT", help="say when the proven gap fell to this")
    parser.add_argument("--stop", action="store_true", help="end by Stop instead of the time limit")
    parser.add_argument("--settle", action="store_true", help="end by the rule that the window uses")
    parser.add_argument("--uncompiled", action="store_true", help="follow each run by one with nothing compiled")
    parser.add_argument("--seeds", type=int, nargs="+", default=[1], help="of the drawn networks")
    parser.add_argument("--spare", type=float, metavar="PERCENT", help="of the drawn networks' supply over demand")
    parser.add_argument("--tariff", choices=TARIFFS, help="price the drawn networks' lanes in this way")
    parser.add_argument("--depots", type=int, nargs="+", default=[None], help="exactly so many, in a drawn study")
    parser.add_argument("--service", type=int, metavar="PERCENT", help="of a drawn study's demand, within 200 km")
    parser.add_argument("--shuffle", type=int, metavar="SEED", help="reorder the sites of instance files")
    parser.add_argument("--times", type=int, help="with so many times the customers, where no matrix has prices")
    options = parser.parse_args()
    compile_kernels()
    for name, given in instances(options):
        data = (
            {"problem": Problem.from_tables(enlarged(given["problem"].tables, options.times))}
            if options.times
            else given
        )
        for each in options.engines.split(","):
            run(name, data, each, options.seconds, options.stop, options.target, stop_when_settled=options.settle)
            if options.uncompiled:
                with empty_cache():
                    run(f"{name}, uncompiled", data, each, options.seconds, options.stop)
