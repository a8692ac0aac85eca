"""The project file: inputs, finished or not, with the solve settings and the last plan."""

import json
import math
from collections.abc import Callable, Iterator
from dataclasses import asdict, replace
from decimal import Decimal
from pathlib import Path
from typing import Any

from sfctp_gui import __version__
from sfctp_gui.analysis.scenario import Findings, Project, Scenario
from sfctp_gui.analysis.study.curve import Point, Sweep
from sfctp_gui.analysis.study.sweep import checked_values
from sfctp_gui.files.project_tables import read_tables, tables_data
from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.inputs.tables import TABLES_VERSION, Tables
from sfctp_gui.inputs.validation import find_faults
from sfctp_gui.plans.engine_names import MOST_STEPS_FOR_ONE_SOLVER
from sfctp_gui.plans.plan import ListedLoads, Plan, price_plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.result import Result, SolveSettings
from sfctp_gui.plans.shipment import Consignment, Decision, Held
from sfctp_gui.system.saving import replacing, why_not_saved
from sfctp_gui.text.errors import InputError, PlannerError
from sfctp_gui.text.numbers import NO_LIMIT
from sfctp_gui.text.shortening import shortened

FORMAT = "sfctp-project"
VERSION = TABLES_VERSION
SUFFIX = ".sfctp"
# The others belong to the user and the machine: a project from elsewhere must not name a program to run.
_SAVED_SETTINGS = ("engine", "time_limit", "gap")
_DAMAGE = (LookupError, TypeError, ValueError, AttributeError, ArithmeticError)
_NO_RECORD = (
    "An earlier release saved this project, and kept no record of what its workbooks left out, such as products or "
    "carriers' limits. If it came from workbooks, open those again to see."
)
_LOST_PLAN = "The saved plan is damaged, and was dropped. Solve again."


def save_project(project: Project, path: Path) -> None:
    """Raises `PlannerError` if the file cannot be written."""
    settings = {key: value for key, value in asdict(project.settings).items() if key in _SAVED_SETTINGS}
    data = {
        "format": FORMAT,
        "version": VERSION,
        "written_by": __version__,
        "settings": settings,
        "active": project.active,
    }
    data["scenarios"] = [_scenario_data(scenario) for scenario in project.scenarios]
    try:
        with replacing(path) as draft:
            draft.write_text(json.dumps(data, separators=(",", ":")) + "\n", "ascii")
    except OSError as error:
        raise PlannerError(why_not_saved(path, error)) from error


def read_project(data: dict[str, Any]) -> Project:
    """A project from its JSON. Raises `InputError` if it is damaged or is from a newer release."""
    version = data.get("version")
    if isinstance(version, int) and version > VERSION:
        raise InputError(
            f"It was saved by a newer version, SFCTP Planner {data.get('written_by', '')}. "
            f"This is {__version__}. Update to open it."
        )
    try:
        scenarios = tuple(
            replace(_read_scenario(each), rolled_from=_rolled_from(each, at))
            for at, each in enumerate(data["scenarios"])
        )
        settings = SolveSettings(*(data["settings"][key] for key in _SAVED_SETTINGS))
        has_record = all("left_out" in each["tables"] for each in data["scenarios"])
        return Project(scenarios, settings, range(len(scenarios))[data["active"]], () if has_record else (_NO_RECORD,))
    except _DAMAGE as error:
        raise InputError("It is damaged.") from error


def _scenario_data(scenario: Scenario) -> dict[str, Any]:
    tables, findings = scenario.tables, scenario.findings
    data: dict[str, Any] = {"name": scenario.name, "tables": tables_data(tables), "result": None}
    if scenario.rolled_from is not None:
        data["rolled_from"] = scenario.rolled_from
    if findings:
        data["result"] = _result_data(findings.result, tables)
        data["without_overrules"] = findings.without_overrules and _result_data(findings.without_overrules, tables)
        data["why_not"] = [[*lane, _result_data(result, tables)] for lane, result in findings.why_not.items()]
        data["why_not_site"] = [[at, _result_data(result, tables)] for at, result in findings.why_not_site.items()]
        data["eased"] = [[at, _result_data(result, tables)] for at, result in findings.eased.items()]
        data["sweeps"] = [_sweep_data(each, findings.result, tables) for each in findings.sweeps]
        data |= {"alone": _result_data(findings.alone, tables)} if findings.alone else {}
        data["trial"] = _loads_data(findings.trial.items())
    return data


def _sweep_data(sweep: Sweep, result: Result, tables: Tables) -> dict[str, Any]:
    """Its `base` is null if it is the scenario's own result."""
    lists = {"points": sweep.points, "probes": sweep.probes}
    return {
        "figure": sweep.figure,
        "of": sweep.of,
        "values": list(map(str, sweep.values)),
        "base": None if sweep.base == result else _result_data(sweep.base, tables),
        **{key: [[str(value), _result_data(each, tables)] for value, each in points] for key, points in lists.items()},
    }


def _loads_data(loads: ListedLoads) -> list[list[int | str]]:
    return [[*lane, str(load)] for lane, load in loads]


def _shipments_data(plan: Plan, problem: Problem) -> list[list[Any]]:
    """A lane and a load; then the offer, the products and the period, where those do not follow from them."""
    if not (problem.products or problem.tables.is_timed or problem.limits or problem.tables.split_loads):
        return _loads_data(plan.listed_loads)
    return [
        [*lane, str(load), offer, [[place, str(units)] for place, units in products], *[period] * bool(period)]
        for lane, load, offer, products, period in plan.consignments
    ]


def _result_data(result: Result, tables: Tables) -> dict[str, Any]:
    held = result.plan.held if result.plan else []
    return {
        **{key: getattr(result, key) for key in ("status", "seconds", "engine", "warnings", "cause", "confirmed_by")},
        "total_cost": None if result.total_cost is None else str(result.total_cost),
        "lower_bound": None if result.lower_bound is None else str(result.lower_bound),
        "loads": result.plan and _shipments_data(result.plan, result.problem),
        **({"stock": [[*each[:3], str(each.quantity)] for each in held]} if held else {}),
        "solved_with": {
            key: value
            for key, value in tables_data(result.problem.tables).items()
            if getattr(result.problem.tables, key) != getattr(tables, key)
        },
    }


def _rolled_from(data: dict[str, Any], at: int) -> int | None:
    """A scenario comes after the one that it was rolled on from. A damaged link costs only the list of changes."""
    place = data.get("rolled_from")
    return place if type(place) is int and 0 <= place < at else None


def _read_scenario(data: dict[str, Any]) -> Scenario:
    name, tables = str(data["name"]), read_tables(data["tables"])
    if data["result"] is None:
        return Scenario(name, tables)

    def read(saved: dict[str, Any]) -> Result:
        if not (changed := saved["solved_with"]):
            return _read_result(saved, tables)
        # All the results share one history, which may be long.
        own = read_tables(data["tables"] | {"history": []} | changed)
        return _read_result(saved, own if "history" in changed else own.with_values(history=tables.history))

    try:
        result = read(data["result"])
        free = read(data["without_overrules"]) if data.get("without_overrules") else None
        why_not = {(source, destination): read(saved) for source, destination, saved in data.get("why_not", ())}
        by_site = {
            range(len(result.problem.sites)).index(at): read(saved) for at, saved in data.get("why_not_site", ())
        }
        trial = dict(_read_loads(data.get("trial", ()), result.problem))
        rows = {limit.at: limit.at for limit in result.problem.limits}
        eased = {rows[at]: read(saved) for at, saved in data.get("eased", ())}
        sweeps = tuple(_read_sweep(each, result, read) for each in data.get("sweeps", ()))
        alone = read(data["alone"]) if data.get("alone") else None
        alone = alone and replace(alone, problem=replace(alone.problem, looks_ahead=False))
        return Scenario(name, tables, Findings(result, free, why_not, trial, by_site, eased, sweeps, alone))
    except (InputError, *_DAMAGE):
        # The inputs are the planner's work, and a plan can be found again.
        lost = Findings(Result(Problem(tables), "no_plan", cause=_LOST_PLAN))
        return Scenario(name, tables, None if find_faults(tables) else lost)


def _read_sweep(data: dict[str, Any], result: Result, read: Callable[[Any], Result]) -> Sweep:
    points, probes = (
        tuple(Point(Decimal(value), read(each)) for value, each in data[key]) for key in ("points", "probes")
    )
    sweep = Sweep(
        read(data["base"]) if data["base"] else result, str(data["figure"]), str(data["of"]), (), points, probes
    )
    values = checked_values(sweep.varied, map(Decimal, data["values"]))
    checked_values(sweep.varied, [each.value for each in probes] or values)
    if [each.value for each in points] != [value for value in values if value in dict(points)]:
        raise ValueError("a point that is not of its sweep")
    return replace(sweep, values=tuple(values))


def _read_loads(rows: list[list[Any]], problem: Problem) -> list[tuple[Lane, Decimal]]:
    sources, destinations = map(range, problem.tables.shape)
    loads = [((sources.index(source), destinations.index(end)), Decimal(load)) for source, end, load in rows]
    if not all(0 <= load < NO_LIMIT for _, load in loads):
        raise ValueError("a load that is no amount")
    return loads


def _read_decisions(saved: dict[str, Any], problem: Problem) -> Iterator[Decision]:
    rows, places, periods = saved["loads"], range(len(problem.goods.products)), range(problem.goods.period_count)
    for (lane, load), row in zip(_read_loads([row[:3] for row in rows], problem), rows, strict=True):
        offer, products, *period = row[3:] or (None, ())
        units = tuple((places.index(place), Decimal(quantity)) for place, quantity in products)
        yield Consignment(lane, load, offer and (str(offer[0]), str(offer[1])), units, periods.index(*period or [0]))
    sites = range(len(problem.keeping.names))
    for site, product, period, quantity in saved.get("stock", ()):
        yield Held(sites.index(site), places.index(product), periods.index(period), Decimal(quantity))


def _read_result(saved: dict[str, Any], tables: Tables) -> Result:
    """The file is not trusted for the cost: the plan is checked and priced again, and dropped if it differs."""
    problem = Problem.from_tables(tables)
    plan = None if saved["loads"] is None else price_plan(problem, _read_decisions(saved, problem))
    if plan and (plan.breaches or plan.total_cost != Decimal(saved["total_cost"])):
        return Result(problem, "no_plan", cause="The saved plan no longer fits these inputs. Solve again.")
    seconds, status = float(saved["seconds"]), saved["status"]
    details = str(saved["engine"]), tuple(map(str, saved["warnings"])), str(saved["cause"])
    result = Result(problem, status, plan, None, seconds if 0 <= seconds < math.inf else 0.0, *details)
    if status not in (("optimal", "feasible") if plan else ("infeasible", "no_plan")):
        return _unproven(
            result, f'The saved result is damaged: its status "{shortened(str(status), 30)}" does not fit it.'
        )
    if why := _why_bad_bound(saved["lower_bound"], result):
        return _unproven(result, f"The saved proof is damaged: its lower bound {why}.")
    bound = None if saved["lower_bound"] is None else Decimal(saved["lower_bound"])
    result = replace(result, lower_bound=bound, confirmed_by=str(saved.get("confirmed_by", "")))
    return result if "confirmed_by" in saved else _without_unsafe_proof(result)


def _why_bad_bound(saved: Any, result: Result) -> str:
    if saved is None:
        return "is missing" if result.status == "optimal" else ""
    try:
        bound = Decimal(saved)
    except _DAMAGE:
        return "is not a number"
    if not bound.is_finite() or bound.copy_abs() > 1e30:
        return "is not a number"
    if result.plan and bound > result.plan.total_cost:
        return "is above the plan's cost"
    return "is below the plan's cost" if result.status == "optimal" and bound != result.total_cost else ""


def _unproven(result: Result, cause: str) -> Result:
    """Its plan, which has been checked, is kept."""
    doubt = f"{cause} Solve again."
    if result.plan is None:
        return replace(result, status="no_plan", lower_bound=None, cause=doubt)
    return replace(result, status="feasible", lower_bound=None, warnings=(*result.warnings, doubt))


def _without_unsafe_proof(result: Result) -> Result:
    """Releases that did not record `confirmed_by` took a solver's word at any size."""
    problem = result.problem
    if min(max(problem.demands), max(problem.supplies)) / problem.step <= MOST_STEPS_FOR_ONE_SOLVER:
        return result
    return _unproven(result, "An earlier release solved this, and its proofs can be wrong with quantities this fine.")
