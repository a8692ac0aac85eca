"""A PDF for the manager: headline, saving, picture, limits, stock, costs, costliest lanes and shipments."""

import datetime
import sys
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QBuffer, QMarginsF, QRectF
from PySide6.QtGui import QGuiApplication, QPageLayout, QPageSize, QPainter, QPdfWriter

from sfctp_gui.analysis.breakdown import breakdown, groupings_of, parts_in
from sfctp_gui.analysis.comparison import compare, price_baseline
from sfctp_gui.analysis.difference import Difference
from sfctp_gui.analysis.easing import Easing
from sfctp_gui.analysis.limit_listing import ranked, use_text
from sfctp_gui.analysis.listings import (
    Column,
    Entry,
    Listing,
    entry_text,
    shipments_listing,
    sites_listing,
    unmet_listing,
)
from sfctp_gui.analysis.looking_ahead import LookingAhead
from sfctp_gui.analysis.picture.flows import flows_of
from sfctp_gui.analysis.rolling.changes import what_changed
from sfctp_gui.analysis.site_kinds import has_sites_to_show
from sfctp_gui.analysis.staircase import staircase, tariff_of
from sfctp_gui.analysis.stock import ALL_USED, stock_listing, with_stock
from sfctp_gui.analysis.study.advice import is_study
from sfctp_gui.analysis.study.curve import Sweep
from sfctp_gui.analysis.study.figures import COUNT
from sfctp_gui.analysis.summary import saving_sentence, summary
from sfctp_gui.files.formats.sheet import OnProgress, no_progress
from sfctp_gui.plans.plan import Plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.result import Result
from sfctp_gui.system.saving import replacing, why_not_saved
from sfctp_gui.text.errors import PlannerError
from sfctp_gui.text.numbers import count_text, money_text
from sfctp_gui.text.shortening import shortened
from sfctp_gui.ui.charts.painting import (
    MAX_BARS,
    RIGHT,
    costliest,
    draw_text,
    paint_bars,
    paint_shipment,
    part_colour,
)
from sfctp_gui.ui.report.pages import LINE, Pages
from sfctp_gui.ui.report.periods import write_changes, write_periods, write_shipments_by_period
from sfctp_gui.ui.report.pictures import paint_flows
from sfctp_gui.ui.report.study import write_study, write_sweeps
from sfctp_gui.ui.theme import ON_PAPER

STAIRCASES = (2, 3)
PICTURE_LINES = 30
# A study's table of shipments goes without these.
_DETAILS = ("Slab", "Variable cost", "Fixed cost")
MOST_LIMITS, MOST_STOCK_ROWS, MOST_LANES_OF_A_STUDY = 12, 60, 150


def export_report(
    result: Result,
    path: str | Path,
    *,
    title: str = "",
    overrules_cost: Difference | None = None,
    easings: Sequence[Easing] = (),
    sweeps: Sequence[Sweep] = (),
    looking_ahead: LookingAhead | None = None,
    before: Result | None = None,
    on_progress: OnProgress = no_progress,
) -> None:
    """Write the plan as a PDF. That of a study begins with what to do, and has the curves of its `sweeps`.

    `before` is the plan that this one was rolled on from, and adds what changed.
    This is the one function of the API that loads Qt.
    """
    if result.plan is None:
        raise PlannerError(f"There is no plan to report. {result.cause}")
    changes = what_changed(before, result) if before else None
    # Fonts need an application. Linux may have no display; elsewhere the offscreen platform has no fonts.
    _application = QGuiApplication.instance() or QGuiApplication(
        ["sfctp", *(["-platform", "offscreen"] if sys.platform == "linux" else [])]
    )
    output = QBuffer()
    output.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(output)
    writer.setResolution(300)
    is_for_director = is_study(result.problem) or any(each.figure == COUNT for each in sweeps)
    writer.setTitle(title or ("Depot study" if is_for_director else "Shipping plan"))
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF(18, 16, 18, 12), QPageLayout.Unit.Millimeter)
    with QPainter(writer) as painter:
        pages = Pages(
            writer, painter, "  ·  ".join(filter(None, (title, datetime.date.today().isoformat(), "SFCTP Planner")))
        )
        problem, plan = result.problem, with_stock(result.problem, result.plan)
        if is_for_director:
            write_study(pages, result, plan, title, sweeps, overrules_cost)
        else:
            _headline(pages, result, result.plan, title, overrules_cost)
            _picture(pages, problem, plan)
            write_sweeps(pages, result, sweeps, None)
        if changes:
            write_changes(pages, changes)
        write_periods(pages, problem, plan, looking_ahead)
        _limits(pages, problem, plan, easings)
        _sites(pages, problem, plan)
        _stock(pages, problem, plan)
        if not is_for_director:
            _costs(pages, plan)
            _staircases(pages, problem, plan)
        _shipments(pages, problem, plan, on_progress)
    try:
        with replacing(Path(path)) as draft:
            draft.write_bytes(bytes(output.data().data()))
    except OSError as error:
        raise PlannerError(why_not_saved(Path(path), error)) from error


def _headline(pages: Pages, result: Result, plan: Plan, title: str, overrules_cost: Difference | None) -> None:
    problem = result.problem
    baseline = price_baseline(problem)
    savings = compare(baseline, plan) if baseline else None
    pages.paragraph(f"Shipping plan: {title}" if title else "Shipping plan", 15, True, ON_PAPER.variable)
    pages.paragraph(money_text(plan.total_cost, problem.tables.currency), 26, True)
    pages.paragraph(f"{result.verdict}.", 11, bool(result.left_out))
    for text in result.left_out:
        pages.paragraph(f"Left out: {text}")
    if savings:
        pages.paragraph(saving_sentence(savings, problem.tables.currency), 11, True)
    pages.take(LINE / 2)
    figures = summary(result, savings, overrules_cost)[2 + len(result.left_out) :]
    numbers = [figure for figure in figures if figure.kind != "text"]
    words = [figure for figure in figures if figure.kind == "text" and figure.label != "Saving"]
    pages.style()
    for pair in (numbers[at : at + 2] for at in range(0, len(numbers), 2)):
        box = pages.take(LINE)
        for side, (label, value, kind) in enumerate(pair):
            half = QRectF(side * box.width() * 0.54, box.top(), box.width() * 0.46, LINE)
            figure = entry_text(value, kind)
            width = min(pages.painter.fontMetrics().horizontalAdvance(figure) + LINE / 2, half.width() * 0.6)
            draw_text(pages.painter, half.adjusted(0, 0, -width, 0), shortened(label, 40))
            draw_text(pages.painter, half.adjusted(half.width() - width + LINE / 4, 0, 0, 0), figure, RIGHT)
    pages.take(LINE / 3)
    for text in [f"{figure.label}: {figure.value}" for figure in words] + list(result.warnings[:5]):
        pages.paragraph(text, colour=ON_PAPER.faint)


def _picture(pages: Pages, problem: Problem, plan: Plan) -> None:
    if not (flows := flows_of(problem, plan)).links:
        return
    # A few lanes need less room.
    height = LINE * (PICTURE_LINES if flows.has_map else min(PICTURE_LINES, 10 + len(flows.links)))
    pages.heading("What goes where" + ", in all periods" * bool(plan.periods), height)
    if flows.has_map and flows.unmapped:
        pages.paragraph(flows.unmapped_text, 8.5, colour=ON_PAPER.faint)
    paint_flows(pages.painter, pages.take(height), flows)


def _sites(pages: Pages, problem: Problem, plan: Plan) -> None:
    if has_sites_to_show(problem):
        pages.heading("Sites", 4 * LINE)
        columns, rows = sites_listing(plan)
        # The state goes last, where a column of words takes only the room that it needs.
        listing = Listing([columns[0], *columns[3:], columns[2]], [[row[0], *row[3:], row[2]] for row in rows])
        pages.table(listing, pages.measure(listing))


def _limits(pages: Pages, problem: Problem, plan: Plan, easings: Sequence[Easing]) -> None:
    if not (uses := ranked(plan)):
        return
    pages.heading("Limits" + f", the {MOST_LIMITS} tightest of {len(uses):,}" * (len(uses) > MOST_LIMITS), 2 * LINE)
    for use in uses[:MOST_LIMITS]:
        pages.paragraph(shortened(use_text(problem, use), 400), colour=ON_PAPER.ink if use.binding else ON_PAPER.faint)
    for easing in easings:
        pages.paragraph(easing.sentence(), bold=True)


def _stock(pages: Pages, problem: Problem, plan: Plan) -> None:
    if problem.tables.supplies:
        listing = stock_listing(problem, plan).without("Description")
        title, noun = ("Supplies", "supplies") if problem.tables.is_timed else ("Stock", "stocks")
        if len(listing.rows) > MOST_STOCK_ROWS:
            pages.heading(title, LINE)
            count = sum(row[-1] == ALL_USED for row in listing.rows)
            pages.paragraph(f"{count:,} of {len(listing.rows):,} {noun} are all used. The plan's workbook lists each.")
        else:
            pages.heading(title, 4 * LINE)
            pages.table(listing, pages.measure(listing))


def _costs(pages: Pages, plan: Plan) -> None:
    shares = breakdown(plan, by := next(each for each in groupings_of(plan) if each != "period"))
    shown = shares[:MAX_BARS]
    pages.heading(
        f"Cost by {by}" + (f", the {len(shown)} costliest" if len(shown) < len(shares) else ""), len(shown) * LINE
    )
    parts = parts_in(shown)
    box = pages.take(LINE if parts[1:] else 0)
    for at, part in enumerate(parts if parts[1:] else ()):
        pages.style(colour=part_colour(part, ON_PAPER))
        draw_text(pages.painter, box.translated(pages.width * 0.24 + at * 5 * LINE, 0), f"■ {part.capitalize()}")
    pages.style()
    paint_bars(pages.painter, pages.take(len(shown) * LINE * 1.15), shown, ON_PAPER)


def _staircases(pages: Pages, problem: Problem, plan: Plan) -> None:
    rows, columns = STAIRCASES
    if not (shown := costliest(problem, plan)[: rows * columns]):
        return
    pages.heading(f"The costliest {'shipments' if len(plan.shipments) > len(plan.lanes) else 'lanes'}", 9 * LINE)
    has_charges = any(
        staircase(problem, each.lane, each.quantity, tariff_of(problem, each)).has_charges for each in shown
    )
    lines = (
        "The solid line is the total, the dashed line the fixed charges, and the dot" if has_charges else "The dot is"
    )
    pages.paragraph(f"Cost against load. {lines} the planned load.", 8.5, colour=ON_PAPER.faint)
    pages.style(8)
    box = QRectF()
    for at, shipment in enumerate(shown):
        box = box if at % columns else pages.take(8.2 * LINE)
        cell = QRectF(
            at % columns * (box.width() + LINE) / columns,
            box.top(),
            (box.width() + LINE) / columns - LINE,
            box.height() - LINE / 2,
        )
        paint_shipment(pages.painter, cell, problem, shipment, ON_PAPER)


def _shipments(pages: Pages, problem: Problem, plan: Plan, on_progress: OnProgress) -> None:
    if plan.unmet:
        pages.heading("Who goes short", 4 * LINE)
        unmet = unmet_listing(problem, plan)
        pages.table(unmet, pages.measure(unmet))
    if plan.periods:
        write_shipments_by_period(pages, problem, plan, on_progress)
        return
    if is_study(problem) and len(plan.lanes) > MOST_LANES_OF_A_STUDY:
        pages.heading("Shipments", LINE)
        pages.paragraph(f"The plan's workbook lists its {count_text(len(plan.lanes), 'lane')}.")
        return
    listing = shipments_listing(problem, plan).without("Products", *_DETAILS * is_study(problem))
    layout = pages.measure(Listing(listing.columns[1:], [row[1:] for row in listing.rows]))
    pages.heading("Shipments by source", 8 * LINE)
    by_source: dict[int, list[list[Entry]]] = {}
    for shipment, row in zip(plan.shipments, listing.rows, strict=True):
        by_source.setdefault(shipment.lane[0], []).append(row[1:])
    for at, site in enumerate(plan.sites):
        on_progress("Writing the report", at / len(plan.sites))
        name, most = site.name, "" if site.capacity is None else f" of {problem.amount(site.capacity)}"
        if rows := by_source.get(at):
            pages.make_room(5 * LINE)
            pages.paragraph(f"{shortened(name)}: {problem.amount(site.quantity)}{most}", 10, True)
            pages.table(Listing([Column("To"), *listing.columns[2:]], rows), layout)
            pages.take(LINE / 2)
