"""A plan as a workbook that is ready to mail, and that opens again as the same problem."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from pathlib import Path

from sfctp_gui.analysis.breakdown import groupings_of
from sfctp_gui.analysis.brought_forward import brought_forward, forward_listing
from sfctp_gui.analysis.comparison import compare, price_baseline
from sfctp_gui.analysis.difference import Difference
from sfctp_gui.analysis.easing import Easing
from sfctp_gui.analysis.ledger import ledger_of
from sfctp_gui.analysis.ledger_listings import ledger_listing
from sfctp_gui.analysis.limit_listing import limits_listing, ranked
from sfctp_gui.analysis.listings import (
    Column,
    Entry,
    Listing,
    breakdown_listing,
    changes_listing,
    hints_listing,
    shipments_listing,
    sites_listing,
    unmet_listing,
)
from sfctp_gui.analysis.load_list import list_loads
from sfctp_gui.analysis.load_listings import flat_listing
from sfctp_gui.analysis.looking_ahead import LookingAhead
from sfctp_gui.analysis.margins import grid_lines, is_better_turned, margins, total_titles
from sfctp_gui.analysis.rolling.changes import what_changed
from sfctp_gui.analysis.site_kinds import has_sites_to_show
from sfctp_gui.analysis.stock import stock_listing, supplies_title, with_stock
from sfctp_gui.analysis.study.curve import Sweep
from sfctp_gui.analysis.summary import summary
from sfctp_gui.files.export.cells import Row, Styled, width_of
from sfctp_gui.files.export.inputs import write_inputs
from sfctp_gui.files.export.study import write_study
from sfctp_gui.files.export.summary import write_summary
from sfctp_gui.files.export.writer import Writer, writing
from sfctp_gui.files.formats.sheet import OnProgress, no_progress
from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.plans.plan import Plan, leading
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.result import Result
from sfctp_gui.text.errors import PlannerError
from sfctp_gui.text.numbers import decimals

_NO_ALLOCATION = (
    "There is no Allocation, because there are too many sites for a grid. Shipments has every load, and Site use "
    "what each source ships."
)


def export_plan(
    result: Result,
    path: str | Path,
    *,
    overrules_cost: Difference | None = None,
    why_not: Mapping[str, Difference] | None = None,
    easings: Sequence[Easing] = (),
    scenarios: Mapping[str, Result] | None = None,
    sweeps: Sequence[Sweep] = (),
    looking_ahead: LookingAhead | None = None,
    before: Result | None = None,
    on_progress: OnProgress = no_progress,
) -> None:
    """Write the plan and its inputs. `why_not` is keyed by a lane's or a site's label, and `scenarios` by name.

    `before` is the plan that this one was rolled on from, and adds what changed.
    """
    problem, plan = result.problem, result.plan
    if plan is None:
        raise PlannerError(f"There is no plan to export. {result.cause}")
    baseline = price_baseline(problem)
    savings = compare(baseline, plan) if baseline else None
    changes = what_changed(before, result) if before else None
    groupings = sorted(groupings_of(plan), key=lambda by: by in ("source", "destination"))
    with writing(Path(path), on_progress, decimals(problem.step)) as writer:
        writer.listing("Shipments", shipments_listing(problem, plan).without("Products"))
        if changes and (changed := changes.listing()).rows:
            writer.listing("Changes", changed)
        _write_uses(writer, problem, plan, easings)
        _write_stock(writer, problem, plan, looking_ahead)
        _write_sites(writer, problem, with_stock(problem, plan))
        writer.sections("Breakdown", [(f"By {by}", breakdown_listing(plan, by)) for by in groupings])
        if plan.unmet:
            writer.listing("Unmet", unmet_listing(problem, plan))
        if savings:
            writer.listing("Savings", changes_listing(savings, "today", "planned", as_saving=True))
        write_study(writer, problem, plan, baseline, sweeps)
        if (hints := hints_listing(problem, plan)).rows:
            writer.listing("Slab hints", hints)
        _write_answers(writer, why_not or {}, easings, scenarios or {})
        write_inputs(writer, problem.tables)
        # Written last, as it tells how the others were laid out.
        notes = [("Changes", text) for text in ([changes.sentence(), *changes.remarks()] if changes else ())]
        notes += [("Layout", text) for text in writer.notes] + [("Note", text) for text in result.warnings]
        notes += [("Baseline", text) for text in (baseline.breaches[:50] if baseline else ())]
        write_summary(writer, plan, summary(result, savings, overrules_cost, looking_ahead), notes)


def _write_uses(writer: Writer, problem: Problem, plan: Plan, easings: Sequence[Easing]) -> None:
    """Of the orders, the limits and the supplies, where there are any."""
    if problem.tables.demands:
        writer.listing("Load list", flat_listing(problem, list_loads(problem, plan)))
    if plan.limits:
        writer.listing("Limit use", limits_listing(problem, ranked(plan), easings))
    if problem.tables.supplies:
        writer.listing(f"{supplies_title(problem)} use", stock_listing(problem, plan))


def _write_stock(writer: Writer, problem: Problem, plan: Plan, worth: LookingAhead | None) -> None:
    if problem.tables.is_timed:
        writer.listing("Stock by period", ledger_listing(problem, ledger_of(problem, plan)))
    if found := brought_forward(problem, plan):
        writer.listing("Brought forward", forward_listing(problem, found))
    if worth and (parts := worth.listing()).rows:
        writer.listing("Looking ahead", parts)


def _write_sites(writer: Writer, problem: Problem, plan: Plan) -> None:
    if problem.tables.is_vast:
        writer.note(_NO_ALLOCATION)
    else:
        _write_allocation(writer, problem, plan)
    if has_sites_to_show(problem) or problem.tables.is_vast:
        writer.listing("Site use", sites_listing(plan))


def _write_answers(
    writer: Writer, why_not: Mapping[str, Difference], easings: Sequence[Easing], scenarios: Mapping[str, Result]
) -> None:
    """What the planner's questions found, where any were asked."""
    if why_not:
        writer.sections("Why not", [_answer(each, f"Using {lane}") for lane, each in why_not.items()])
    if easings:
        writer.sections("Easing", list(map(_answer, easings)))
    if len(scenarios) > 1:
        writer.listing("Scenarios", _scenarios_listing(scenarios))


def _answer(difference: Difference, subject: str = "") -> tuple[str, Listing]:
    return difference.sentence(subject), changes_listing(difference.comparison, "now", "then", as_saving=False)


def _write_allocation(writer: Writer, problem: Problem, plan: Plan) -> None:
    def total(value: Decimal | None) -> Styled:
        return Styled(value, "quantity", "total")

    def load(lane: Lane) -> Styled | None:
        own = plan.lanes.get(lane)
        return Styled(plan.load_on(lane), "quantity", f"slab {min(leading(own).slab, 5)}") if own else None

    (starts, ends), titles = grid_lines(problem), total_titles(problem, plan, "Spare supply")
    down = [*map(problem.starts.__getitem__, starts), *titles[0]]
    across = [*map(problem.ends.__getitem__, ends), *titles[1]]
    body: list[Row] = []
    beside, below = margins(plan)
    below = [*map(below.__getitem__, ends), *below[len(problem.ends) :]][: len(across)]
    for start in starts:
        totals = (Styled(value, "quantity", "bold") for value in beside[start][: len(titles[1])])
        body.append([*(load((start, end)) for end in ends), *totals])
    body.append([*map(total, below)])
    styles = ["bold"] * len(starts) + ["total"]
    if writer.must_turn("Allocation", len(across) + 1) or is_better_turned(problem):
        body[-1] = [Styled(value, "quantity", "bold") for value in below]
        down, across, body, styles = across, down, list(zip(*body, strict=True)), ["bold"] * len(across)
    corner = "All periods" if plan.periods else None
    rows: list[Row] = [[Styled(corner, style="header"), *(Styled(name, "quantity", "header") for name in across)]]
    rows += ([Styled(name, style=style), *cells] for name, style, cells in zip(down, styles, body, strict=True))
    writer.sheet("Allocation", [width_of([corner, *down]), *(width_of([name]) for name in across)], rows, "B2")


def _scenarios_listing(scenarios: Mapping[str, Result]) -> Listing:
    has_sites = any(result.problem.tables.has_sites for result in scenarios.values())
    has_stock = any(result.problem.tables.is_timed for result in scenarios.values())
    parts = ["total", "variable", "fixed", *["site"] * has_sites, *["holding"] * has_stock, "shortage"]
    parts += ["CO2"] * any(result.problem.tables.co2_price for result in scenarios.values())
    columns = [Column("Scenario"), *(Column(f"{part[0].upper()}{part[1:]} cost", "money") for part in parts)]
    rows: list[list[Entry]] = []
    for name, result in scenarios.items():
        costs = (getattr(result.plan, f"{part.lower()}_cost", None) for part in parts)
        rows.append([name, *costs, len(result.plan.lanes) if result.plan else 0, result.verdict])
    return Listing([*columns, Column("Lanes", "count"), Column("Status")], rows)
