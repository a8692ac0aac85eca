"""`sfctp sweep` and `sfctp check`."""

import argparse
import json
import sys
from dataclasses import asdict
from decimal import Decimal
from pathlib import Path
from typing import Any

from sfctp_gui.analysis.calibration import check_invoices
from sfctp_gui.analysis.study.curve import Sweep
from sfctp_gui.analysis.study.figures import COUNT, FIGURES, SERVICE, figure_of
from sfctp_gui.analysis.study.invoice_listings import invoices_listing, lanes_listing
from sfctp_gui.analysis.study.sweep import checked_values, spaced_values, sweep
from sfctp_gui.cli.outputs import as_bad_output, check_output
from sfctp_gui.cli.problem_options import (
    add_problem_options,
    files_read,
    problem_of,
    settings_of,
)
from sfctp_gui.cli.solve import EXIT_CODES
from sfctp_gui.cli.text import listing_text, show_progress, until_interrupted
from sfctp_gui.plans.result import Progress, Result
from sfctp_gui.solve.runner import Solver
from sfctp_gui.text.errors import InputError
from sfctp_gui.text.numbers import is_number

MOST_ROWS = 10
_VALUES = "such as 0,1,2 or FROM:TO:STEP; percentages of change for demand and prices: --values=-20:20:10"
_OF = "the group of sites to count, the card, the site, the limit, or the distance for service"


def add_commands(commands: Any) -> None:
    """Add `sweep` and `check` to argparse's subcommands."""
    usage = "%(prog)s INPUT [INPUT ...] [--vary FIGURE] [--of NAME] [--values LIST] [--json] [options]"
    parser = commands.add_parser("sweep", help="solve for each value of one figure", usage=usage, prog="sfctp sweep")
    parser.set_defaults(run=_sweep)
    parser.add_argument("--vary", choices=FIGURES, default=COUNT, help="default: the number of depots")
    parser.add_argument("--of", default="", metavar="NAME", help=_OF)
    parser.add_argument("--values", default="", metavar="LIST", help=_VALUES)
    parser.add_argument("--out", type=Path, metavar="SWEEP.xlsx", help="write the points as a workbook")
    add_problem_options(parser)
    usage = "%(prog)s INPUT [INPUT ...] [--out CHECK.xlsx] [--json] [options]"
    about = "price past shipments on the tariffs, beside what was paid"
    parser = commands.add_parser("check", help=about, usage=usage, prog="sfctp check")
    parser.set_defaults(run=_check)
    parser.add_argument("--out", type=Path, metavar="CHECK.xlsx", help="write every shipment's difference")
    add_problem_options(parser, solves=False)


def _values(text: str) -> list[Decimal] | None:
    parts = [part.strip().removeprefix("+").removesuffix("%") for part in text.split(":" if ":" in text else ",")]
    if text and (not all(map(is_number, parts)) or (":" in text and len(parts) > 3)):
        raise InputError(f"--values {text}: write numbers with commas between them, or FROM:TO:STEP.")
    numbers = list(map(Decimal, parts)) if text else None
    return spaced_values(*numbers) if numbers and ":" in text else numbers


def _sweep(options: argparse.Namespace) -> int:
    settings, values, doing = settings_of(options), _values(options.values), "The plan"
    check_output("--out", options.out, (".xlsx",), files_read(options))

    def begin(so_far: Sweep) -> None:
        nonlocal doing
        doing = so_far.doing

    def show(progress: Progress) -> None:
        show_progress(progress, f"{doing}: ")

    with Solver(settings.engine) as solver:
        problem = problem_of(options)
        # A slip in the flags is told before any time is spent.
        if options.of or options.vary != SERVICE:
            checked_values(figure_of(Result(problem, "no_plan"), options.vary, options.of), values)
        with until_interrupted() as stop:
            base = solver.solve(problem, settings, None, show, stop)
            found = sweep(
                base,
                options.vary,
                values,
                of=options.of,
                on_point=begin,
                stop=stop,
                on_progress=show,
                **asdict(settings),
            )
    notes = [*problem.estimates, *(f"Left out: {text}" for text in base.left_out)]
    text = "\n".join([listing_text(found.listing()), "", found.sentence(), *notes])
    print(json.dumps(found.to_json()) if options.json else text, flush=True)
    for warning in () if options.json else base.warnings:
        print(warning, file=sys.stderr)
    if options.out:
        from sfctp_gui.files.export.study import export_sweep

        with as_bad_output():
            export_sweep(found, options.out)
    is_settled = found.is_complete and all(point.is_settled for point in found.points)
    return EXIT_CODES["feasible" if found.best else "infeasible" if is_settled else "no_plan"]


def _check(options: argparse.Namespace) -> int:
    from sfctp_gui.files.export.study import NO_HISTORY, export_invoice_check

    check_output("--out", options.out, (".xlsx",), files_read(options))
    if not (check := check_invoices(problem := problem_of(options))):
        raise InputError(NO_HISTORY)
    parts = [check.sentence(), *problem.estimates, *(f"Left out: {text}" for text in problem.left_out)]
    if not check.is_exact:
        listings = {"lanes": lanes_listing(check, MOST_ROWS), "shipments": invoices_listing(check, MOST_ROWS)}
        parts += (f"\nThe {name} that differ most:\n{listing_text(each)}" for name, each in listings.items())
    print(json.dumps(check.to_json()) if options.json else "\n".join(parts), flush=True)
    if options.out:
        with as_bad_output():
            export_invoice_check(problem, options.out)
    return 0
