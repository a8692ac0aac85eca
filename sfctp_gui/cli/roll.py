"""`sfctp roll`."""

import argparse
import json
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

from sfctp_gui.analysis.periods import named_period
from sfctp_gui.analysis.rolling.changes import what_changed
from sfctp_gui.analysis.rolling.next_problem import ADDITIONS, EMPTY, roll_on, why_not_added
from sfctp_gui.analysis.scenario import Findings, Project, Scenario, rolled_name
from sfctp_gui.cli.answers import answers_in
from sfctp_gui.cli.outputs import as_bad_output, check_output
from sfctp_gui.cli.problem_options import add_problem_options, files_read, problem_of, settings_of
from sfctp_gui.cli.result_text import describe, print_remarks
from sfctp_gui.cli.solve import EXIT_CODES
from sfctp_gui.cli.text import listing_text, show_progress, until_interrupted
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.result import Result
from sfctp_gui.solve.runner import Solver
from sfctp_gui.text.errors import InputError

_SUFFIX = ".sfctp"


def add_commands(commands: Any) -> None:
    """Add `roll` to argparse's subcommands."""
    usage = "%(prog)s INPUT [--forecast FILE] [--booked PERIOD] [--save NEXT.sfctp] [--out PLAN.xlsx] [options]"
    about = "drop the first period of a plan, and plan the rest again"
    parser = commands.add_parser("roll", help=about, usage=usage, prog="sfctp roll")
    parser.set_defaults(run=_roll)
    parser.add_argument("--forecast", type=Path, metavar="FILE", help="the new supplies and demands")
    parser.add_argument("--booked", default="", metavar="PERIOD", help="pin all that leaves up to this period")
    parser.add_argument("--add", choices=ADDITIONS, default="", help="add a period at the end")
    parser.add_argument("--added-name", default="", metavar="NAME", help="what that period is called")
    parser.add_argument("--keep-untaken", action="store_true", help="keep as stock the free supply that was not taken")
    parser.add_argument("--afresh", action="store_true", help="leave limits and fixed costs whole")
    parser.add_argument("--save", type=Path, metavar="NEXT.sfctp", help="write a project with both plans")
    parser.add_argument("--out", type=Path, metavar="PLAN.xlsx", help="write the new plan as a workbook")
    add_problem_options(parser)


def _roll(options: argparse.Namespace) -> int:
    settings = settings_of(options)
    read = [*files_read(options), *[options.forecast] * bool(options.forecast and not options.overwrite)]
    check_output("--out", options.out, (".xlsx",), read)
    check_output("--save", options.save, (_SUFFIX,), read)
    with Solver(settings.engine) as solver:
        problem = problem_of(options)
        _check_choices(problem, options)
        project = _project_of(options.inputs[0], problem)
        if not (before := project.scenarios[project.active].result):
            print("The input holds no plan of these tables, so it is solved first.", file=sys.stderr)
            with Solver(settings.engine) as first, until_interrupted() as stop:
                before = first.solve(problem, settings, None, show_progress, stop)
        if before.plan is None:
            print(f"{before.verdict}, so there is none to roll on from. {before.cause}", file=sys.stderr)
            return EXIT_CODES[before.status]
        following = _following(replace(before, problem=problem), options)
        with until_interrupted() as stop:
            result = solver.solve(following, settings, before.plan, show_progress, stop)
    _print(before, result, options.json)
    _write(options, project, before, result)
    return EXIT_CODES[result.status]


def _check_choices(problem: Problem, options: argparse.Namespace) -> None:
    """A slip in the flags is told before any time is spent."""
    if not problem.periods:
        raise InputError("This problem has no periods, so there is nothing to roll on to.")
    if options.added_name and not options.add:
        raise InputError("--added-name goes with --add.")
    if options.forecast and not options.forecast.exists():
        raise InputError(f"--forecast {options.forecast}: There is no such file.")
    if cause := why_not_added(problem, _addition(problem, options), options.added_name):
        raise InputError(cause)
    named_period(problem, options.booked)


def _addition(problem: Problem, options: argparse.Namespace) -> str:
    """Until the forecast is read, there must be some period."""
    return str(options.add) or EMPTY * bool(options.forecast and len(problem.periods) == 1)


def _project_of(path: Path, problem: Problem) -> Project:
    """Its active scenario has this problem, and a result only if that is a plan of it."""
    from sfctp_gui.files.opening import open_file

    opened = open_file(path) if path.suffix.lower() == _SUFFIX else None
    if not isinstance(opened, Project):
        return Project.of(problem.tables)
    saved = opened.scenarios[opened.active]
    if saved.tables == problem.tables and saved.is_current and saved.result and saved.result.plan:
        return opened
    return opened.with_active(replace(saved, tables=problem.tables, findings=None))


def _following(before: Result, options: argparse.Namespace) -> Problem:
    from sfctp_gui.files.opening import read_forecast

    add = _addition(before.problem, options)
    choices = {"name": options.added_name, "afresh": options.afresh, "keep_untaken": options.keep_untaken}
    problem = roll_on(before, options.booked, add=add, **choices)
    return read_forecast(problem, options.forecast, answers=answers_in(options)) if options.forecast else problem


def _print(before: Result, result: Result, as_json: bool) -> None:
    changes = what_changed(before, result) if result.plan else None
    if as_json:
        print(json.dumps(result.to_json() | ({"changes": changes.to_json()} if changes else {})), flush=True)
    else:
        parts = [describe(result), *(["", changes.sentence(), *changes.remarks()] if changes else [])]
        parts += ["", listing_text(listing)] if changes and (listing := changes.listing()).rows else []
        print("\n".join(parts), flush=True)
    print_remarks(result, with_warnings=not as_json)


def _write(options: argparse.Namespace, project: Project, before: Result, result: Result) -> None:
    if options.save:
        from sfctp_gui.files.project import save_project

        last, tables = project.scenarios[project.active], result.problem.tables
        scenarios = project.with_active(replace(last, findings=last.findings or Findings(before))).scenarios
        new = Scenario(rolled_name(tables, [each.name for each in scenarios]), tables, Findings(result), project.active)
        with as_bad_output():
            save_project(replace(project, scenarios=(*scenarios, new), active=len(scenarios)), options.save)
    if options.out and result.plan:
        from sfctp_gui.files.export.plan import export_plan

        with as_bad_output():
            export_plan(result, options.out, before=before)
