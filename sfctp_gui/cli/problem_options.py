"""The options of every command that reads a problem, and of those that solve it."""

import argparse
from pathlib import Path
from typing import Any

from sfctp_gui.cli.answers import add_answer_flags, answers_in
from sfctp_gui.inputs.rows import CLOSED, OPEN
from sfctp_gui.plans.engine_names import ENGINES
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.result import SolveSettings
from sfctp_gui.plans.variations import allow_shortage, single_source, with_status
from sfctp_gui.solve.settling import RULE
from sfctp_gui.text.errors import InputError


def add_problem_options(parser: argparse.ArgumentParser, *, solves: bool = True) -> Any:
    """Add the inputs, and the flags for reading, changing and solving. Gives the group for solving, or None."""
    inputs = "a workbook, CSV file or folder, instance file or project; several are read together"
    parser.add_argument("inputs", type=Path, nargs="+", metavar="INPUT", help=inputs)
    parser.add_argument("--json", action="store_true", help="print the result as one JSON object")
    parser.add_argument("--overwrite", action="store_true", help="let an output replace a file that is read")
    reading = parser.add_argument_group("reading the input")
    replacing = "let this file's tables replace the input's"
    reading.add_argument(
        "--import", dest="imports", action="append", default=[], type=Path, metavar="FILE", help=replacing
    )
    reading.add_argument("--mapping", type=Path, metavar="FILE", help="read it by a mapping saved in the preview")
    changes = parser.add_argument_group("changing the problem")
    changes.add_argument("--shortage-cost", metavar="COST", help="allow unmet demand, at this cost a unit")
    changes.add_argument("--allow-shortage", action="store_true", help="serve as much as possible, then at least cost")
    changes.add_argument("--single-source", action="store_true", help="serve each destination over one lane at most")
    changes.add_argument(
        "--suggest-depots", type=int, metavar="COUNT", help="add depots at the towns nearest to the demand"
    )
    changes.add_argument(
        "--depot-cost", type=float, metavar="COST", help="their fixed cost; default as the other depots'"
    )
    for status in (OPEN, CLOSED):
        changes.add_argument(
            f"--{status}", action="append", default=[], metavar="SITE", help=f"set a source or depot {status}"
        )
    solving = _add_solving_options(parser) if solves else None
    add_answer_flags(
        reading, parser.add_argument_group("rarer answers", "A file that raises a question names its flag.")
    )
    return solving


def _add_solving_options(parser: argparse.ArgumentParser) -> Any:
    parser.add_argument("--time-limit", type=float, default=60.0, metavar="SECONDS", help="default 60")
    parser.add_argument(
        "--gap", type=float, default=0.0, metavar="PERCENT", help="stop this close to the best possible"
    )
    solving = parser.add_argument_group("solving and writing")
    solving.add_argument("--stop-when-settled", action="store_true", help=f"stop once {RULE}".replace("%", "%%"))
    solving.add_argument("--engine", choices=ENGINES, default="auto")
    solving.add_argument("--cbc", default="", metavar="PROGRAM", help="use this CBC program")
    return solving


def settings_of(options: argparse.Namespace) -> SolveSettings:
    """Raises InputError for a time limit or a gap that is out of range."""
    return SolveSettings(options.engine, options.time_limit, options.gap, options.cbc, options.stop_when_settled)


def files_read(options: argparse.Namespace) -> list[Path]:
    """Those that no output may replace."""
    return [] if options.overwrite else [*options.inputs, *options.imports, *filter(None, [options.mapping])]


def problem_of(options: argparse.Namespace) -> Problem:
    """Read the inputs, and make the changes that the flags ask for."""
    from sfctp_gui.files.opening import read_problem

    given = vars(options)
    # These flags settle what the reader would ask about demand that cannot be met, and are applied below.
    unmet = {"unmet": "no"} if options.shortage_cost is not None or options.allow_shortage else {}
    problem = read_problem(
        options.inputs, answers=answers_in(options) | unmet, imports=options.imports, mapping=options.mapping
    )
    if options.suggest_depots is not None:
        from sfctp_gui.analysis.greenfield import suggest_depots

        problem = suggest_depots(problem, options.suggest_depots, fixed_cost=options.depot_cost)
    elif options.depot_cost is not None:
        raise InputError("--depot-cost goes with --suggest-depots.")
    problem = single_source(problem) if options.single_source else problem
    for status in (OPEN, CLOSED):
        for site in given[status]:
            problem = with_status(problem, site, status)
    if options.shortage_cost is None and not options.allow_shortage:
        return problem
    try:
        return allow_shortage(problem, None if options.shortage_cost is None else float(options.shortage_cost))
    except (ValueError, ArithmeticError, InputError):
        raise InputError(f'--shortage-cost must be a number of 0 or more, not "{options.shortage_cost}".') from None
