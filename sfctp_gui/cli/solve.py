"""`sfctp solve` and `sfctp template`."""

import argparse
import json
from dataclasses import asdict, replace
from itertools import combinations
from pathlib import Path
from typing import Any

from sfctp_gui.analysis.load_listings import check_names
from sfctp_gui.analysis.looking_ahead import LookingAhead, check_periods, worth_of_looking_ahead
from sfctp_gui.cli.outputs import as_bad_output, check_output
from sfctp_gui.cli.problem_options import add_problem_options, files_read, problem_of, settings_of
from sfctp_gui.cli.result_text import describe, describe_worth, print_remarks
from sfctp_gui.cli.text import show_progress, until_interrupted
from sfctp_gui.inputs.rounding import step_offer
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.result import Result
from sfctp_gui.solve.runner import Solver
from sfctp_gui.text.errors import InputError

EXIT_CODES = {"optimal": 0, "feasible": 0, "infeasible": 3, "no_plan": 4}
# Inputs to which the flags for reading do not apply.
_NOT_SHEETS = (".sfctp", ".json")


def add_commands(commands: Any) -> None:
    """Add `solve` and `template` to argparse's subcommands."""
    usage = "%(prog)s INPUT [INPUT ...] [--out PLAN.xlsx] [--json] [--time-limit SECONDS] [options]"
    parser = commands.add_parser("solve", help="find the cheapest plan", usage=usage, prog="sfctp solve")
    parser.set_defaults(run=_solve)
    parser.add_argument("--out", type=Path, metavar="PLAN.xlsx", help="write the plan as a workbook")
    solving = add_problem_options(parser)
    solving.add_argument("--export-model", type=Path, metavar="MODEL.lp", help="also write the model, as .lp or .mps")
    solving.add_argument(
        "--load-list", type=Path, metavar="LOADS.xlsx", help="write a sheet for each source and carrier, or each period"
    )
    for noun in ("source", "carrier", "period"):
        solving.add_argument(f"--for-{noun}", default="", metavar="NAME", help=f"keep the load list to this {noun}")
    solving.add_argument(
        "--order-sheet", type=Path, metavar="ORDERS.xlsx", help="write the order lines with plant, carrier and shipment"
    )
    solving.add_argument(
        "--looking-ahead", action="store_true", help="solve again with each period alone, and give the saving"
    )
    template = commands.add_parser("template", help="write a blank workbook to fill in")
    template.add_argument("path", type=Path, metavar="FILE.xlsx")
    template.set_defaults(run=_template)


def _template(options: argparse.Namespace) -> int:
    from sfctp_gui.files.export.inputs import write_template

    check_output("", options.path, ())
    with as_bad_output():
        write_template(options.path)
    return 0


def _solve(options: argparse.Namespace) -> int:
    settings, read = settings_of(options), files_read(options)
    check_output("--out", options.out, (".xlsx",), read)
    check_output("--export-model", options.export_model, (".lp", ".mps"), read)
    _check_load_list(options, read)
    with Solver(settings.engine) as solver:
        problem = _with_advice_on_steps(problem_of(options), options.inputs[0])
        _check_flags(problem, options)
        if options.export_model:
            from sfctp_gui.files.export.model import export_model

            with as_bad_output():
                export_model(problem, options.export_model)
        with until_interrupted() as stop:
            result = solver.solve(problem, settings, None, show_progress, stop)
    worth = None
    if options.looking_ahead and result.plan:
        with until_interrupted() as stop:
            worth = worth_of_looking_ahead(result, on_progress=show_progress, stop=stop, **asdict(settings))
    if options.json:
        print(json.dumps(result.to_json() | ({"looking_ahead": worth.to_json()} if worth else {})), flush=True)
    else:
        print(describe(result) + (f"\n\n{describe_worth(worth)}" if worth else ""), flush=True)
    print_remarks(result, with_warnings=not options.json)
    if result.plan:
        with as_bad_output():
            _write(options, result, worth)
    return EXIT_CODES[result.status]


def _with_advice_on_steps(problem: Problem, path: Path) -> Problem:
    if (offer := step_offer(problem.tables)) is None or path.suffix.lower() in _NOT_SHEETS:
        return problem
    advice = f"For steps of {offer.step_text}, pass --round {offer.places}."
    return replace(problem, notes=(*problem.notes, f"{offer.reason} {advice}"))


def _check_flags(problem: Problem, options: argparse.Namespace) -> None:
    """A slip in the flags is told before any time is spent."""
    check_names(problem, options.for_source, options.for_carrier, options.for_period)
    if options.looking_ahead:
        check_periods(problem)
    if options.order_sheet and not problem.tables.demands:
        raise InputError("--order-sheet needs order lines, and this problem has none. Use --load-list instead.")


def _write(options: argparse.Namespace, result: Result, worth: LookingAhead | None) -> None:
    if options.out:
        from sfctp_gui.files.export.plan import export_plan

        export_plan(result, options.out, looking_ahead=worth)
    if options.load_list:
        from sfctp_gui.files.export.load_list import export_load_list

        source, carrier, period = options.for_source, options.for_carrier, options.for_period
        export_load_list(result, options.load_list, source=source, carrier=carrier, period=period)
    if options.order_sheet:
        from sfctp_gui.files.export.order_sheet import export_order_sheet

        export_order_sheet(result, options.order_sheet)


def _check_load_list(options: argparse.Namespace, read: list[Path]) -> None:
    check_output("--load-list", options.load_list, (".xlsx",), read)
    if not options.load_list and (options.for_source or options.for_carrier):
        raise InputError("--for-source and --for-carrier go with --load-list.")
    if not options.load_list and options.for_period:
        raise InputError("--for-period goes with --load-list.")
    check_output("--order-sheet", options.order_sheet, (".xlsx",), read)
    outputs = {"--order-sheet": options.order_sheet, "--load-list": options.load_list, "--out": options.out}
    for one, other in combinations([flag for flag, path in outputs.items() if path], 2):
        if outputs[one].resolve() == outputs[other].resolve():
            raise InputError(f"{one} and {other} name the same file. Choose another name for one.")
