"""`sfctp generate` and `sfctp bench`."""

import argparse
import csv
import itertools
import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

from sfctp_gui.analysis.listings import Listing
from sfctp_gui.bench.generator import PAPER_SIZES, generate, parse_size
from sfctp_gui.cli.outputs import as_bad_output, check_output
from sfctp_gui.cli.text import aligned, show_status
from sfctp_gui.plans.engine_names import ENGINES
from sfctp_gui.plans.result import SolveSettings
from sfctp_gui.system.saving import replacing, why_not_saved
from sfctp_gui.text.errors import InputError

BAR_WIDTH = 30


def add_commands(commands: Any) -> None:
    """Add `generate` and `bench` to argparse's subcommands."""
    drawing = commands.add_parser("generate", help="draw a random problem by the reference paper's recipe")
    drawing.set_defaults(run=_generate)
    drawing.add_argument("size", metavar="SIZE", help="sources x destinations x slabs, such as 20x20x3")
    drawing.add_argument("--seed", type=int, default=1)
    drawing.add_argument("--out", type=Path, metavar="FILE", help="a .json or .xlsx file; by default JSON is printed")
    bench = commands.add_parser("bench", help="repeat the reference paper's experiment")
    bench.set_defaults(run=_bench)
    bench.add_argument(
        "paths",
        nargs="*",
        type=Path,
        metavar="FOLDER",
        help="instance files or folders of them; by default problems are generated",
    )
    bench.add_argument("--sizes", help="sizes to generate, with commas between; by default the paper's 18")
    bench.add_argument("--count", type=int, default=5, help="problems of each size, from seed 1 up; default 5")
    bench.add_argument("--engines", default="auto", help=f"any of {','.join(ENGINES)}")
    bench.add_argument("--time-limit", type=float, default=60.0, metavar="SECONDS", help="for each solve; default 60")
    bench.add_argument("--each", action="store_true", help="a row for each solve instead of each size")
    bench.add_argument("--no-bounds", action="store_true", help="leave out the LP and pattern bounds")
    bench.add_argument("--cold", action="store_true", help="count the start of each worker process too")
    bench.add_argument("--out", type=Path, metavar="FILE", help="also write the table as .csv, or both tables as .xlsx")
    bench.add_argument("--overwrite", action="store_true", help="let the table replace a file that is read")
    for parser in (drawing, bench):
        parser.add_argument("--scale", type=int, default=1, help="draw quantities and charges this many times larger")


def _write(path: Path, write: Callable[[Any], object]) -> None:
    try:
        with replacing(path) as draft, draft.open("w", encoding="utf-8", newline="") as file:
            write(file)
    except OSError as error:
        raise InputError(why_not_saved(path, error)) from error


def _generate(options: argparse.Namespace) -> int:
    check_output("--out", options.out, (".json", ".xlsx"))
    instance = generate(*parse_size(options.size), options.seed, options.scale)
    if options.out is None:
        print(json.dumps(instance))
    elif options.out.suffix.lower() == ".json":
        _write(options.out, lambda file: json.dump(instance, file))
    else:
        from sfctp_gui.files.export.inputs import export_inputs
        from sfctp_gui.files.instance import read_instance

        with as_bad_output():
            export_inputs(read_instance(instance), options.out)
    return 0


def _bench(options: argparse.Namespace) -> int:
    from sfctp_gui.bench import experiment
    from sfctp_gui.solve.worker.compiler import compile_kernels

    check_output("--out", options.out, (".csv", ".xlsx"), [] if options.overwrite else options.paths)
    engines = [SolveSettings(engine, options.time_limit).engine for engine in options.engines.split(",")]
    sizes = map(parse_size, options.sizes.split(",")) if options.sizes else PAPER_SIZES
    cases = (
        experiment.cases_in(options.paths)
        if options.paths
        else experiment.generated_cases(sizes, options.count, options.scale)
    )
    show_status("Compiling the kernels, which happens once…")
    compile_kernels()
    with_bounds = not (options.each or options.no_bounds)
    total, counter = len(cases) * (len(engines) + with_bounds), itertools.count(1)

    def advance(case: experiment.Case) -> None:
        done = next(counter)
        show_status(f"[{'#' * (BAR_WIDTH * done // total):{BAR_WIDTH}}] {done}/{total} {case.name}")

    runs = []
    for run in experiment.run_cases(cases, engines, options.time_limit, options.cold):
        runs.append(run)
        advance(run.case)
    tables = {"Sizes": experiment.table_3(runs, with_bounds, advance), "Solves": experiment.runs_listing(runs)}
    show_status()
    shown = tables["Solves" if options.each else "Sizes"]
    print(aligned(_texts(shown), "".join("<" if column.kind == "text" else ">" for column in shown.columns)))
    if options.out and options.out.suffix.lower() == ".csv":
        _write(options.out, lambda file: csv.writer(file).writerows(_texts(shown)))
    elif options.out:
        from sfctp_gui.files.export.writer import writing
        from sfctp_gui.files.formats.sheet import no_progress

        with as_bad_output(), writing(options.out, no_progress) as writer:
            for name, listing in tables.items():
                writer.listing(name, listing)
    return 0


def _texts(listing: Listing) -> list[list[str]]:
    return [
        [column.title for column in listing.columns],
        *(["" if entry is None else str(entry) for entry in row] for row in listing.rows),
    ]
