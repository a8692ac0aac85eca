"""The report's sections on periods: what changed, their costs, looking ahead, the stock, and their shipments."""

from PySide6.QtCore import QRectF

from sfctp_gui.analysis.brought_forward import brought_forward, forward_listing, forward_sentence
from sfctp_gui.analysis.ledger import course_of, ledger_of
from sfctp_gui.analysis.ledger_listings import course_listing
from sfctp_gui.analysis.listings import PERIOD, Column, Listing, breakdown_listing, shipments_listing
from sfctp_gui.analysis.looking_ahead import LookingAhead, can_look_ahead
from sfctp_gui.analysis.rolling.changes import Changes
from sfctp_gui.files.formats.sheet import OnProgress
from sfctp_gui.plans.plan import Plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.numbers import ZERO, count_text
from sfctp_gui.text.shortening import shortened
from sfctp_gui.ui.charts.course import paint_course
from sfctp_gui.ui.charts.painting import draw_name
from sfctp_gui.ui.report.pages import LINE, Pages
from sfctp_gui.ui.theme import ON_PAPER

MOST_SITES, MOST_BROUGHT_FORWARD, MOST_CHANGES = 12, 25, 60
CHART_LINES = 10
# The workbook has these. On a page they would leave too little room for the names.
_DETAILS = ("Products", "Variable cost", "Fixed cost", "Days", "Shipment")


def _table(pages: Pages, listing: Listing) -> None:
    pages.table(listing, pages.fit(listing))


def write_changes(pages: Pages, changes: Changes) -> None:
    """What differs from the plan that this one was rolled on from. Too long a list is left to the workbook."""
    pages.heading("Changes from the plan before", 8 * LINE)
    pages.paragraph(changes.sentence(), bold=True)
    for text in changes.remarks():
        pages.paragraph(text)
    listing = changes.listing().without("Before", "Now")
    if len(listing.rows) > MOST_CHANGES:
        pages.paragraph("The plan's workbook lists each change.")
    elif listing.rows:
        pages.take(LINE / 2)
        _table(pages, listing)


def write_periods(pages: Pages, problem: Problem, plan: Plan, worth: LookingAhead | None) -> None:
    """The cost by period, looking ahead and the stock, each where the problem has it."""
    if plan.periods:
        pages.heading("Cost by period", 4 * LINE)
        _table(pages, breakdown_listing(plan, "period").without("Lanes"))
    if can_look_ahead(problem) or worth:
        _looking_ahead(pages, problem, plan, worth)
    if problem.tables.is_timed:
        _stock(pages, problem, plan)


def _looking_ahead(pages: Pages, problem: Problem, plan: Plan, worth: LookingAhead | None) -> None:
    pages.heading("Looking ahead", (11 if worth else 5) * LINE)
    if worth:
        pages.paragraph(worth.sentence(), bold=True)
        if (parts := worth.listing()).rows:
            _table(pages, parts)
            pages.take(LINE / 2)
    found = brought_forward(problem, plan)
    largest = sorted(sorted(found, key=lambda each: -each.load)[:MOST_BROUGHT_FORWARD], key=lambda each: each.number)
    more = f" These are the {len(largest)} with most; the plan's workbook lists each." * (len(largest) < len(found))
    pages.make_room(5 * LINE)
    pages.paragraph(forward_sentence(problem, plan, found) + more)
    if found:
        _table(pages, forward_listing(problem, largest).without("Added freight", "Holding cost", "Shipment"))


def _stock(pages: Pages, problem: Problem, plan: Plan) -> None:
    ledger = ledger_of(problem, plan)
    whole = course_of(problem, ledger)
    pages.heading("Stock at all sites together", (CHART_LINES + 1) * LINE)
    pages.style(8)
    paint_course(pages.painter, pages.take((CHART_LINES + 1) * LINE), whole, ON_PAPER)
    _table(pages, course_listing(problem, whole))
    held = dict.fromkeys((each.held.site for each in plan.stock if each.quantity), ZERO)
    for each in (each for each in plan.stock if each.quantity):
        held[each.held.site] += each.load
    if not (sites := sorted(sorted(held, key=lambda site: -held[site])[:MOST_SITES])):
        return
    which = f", the {len(sites)} of {len(held):,} that hold most" * (len(sites) < len(held))
    pages.heading(f"Stock by site{which}", CHART_LINES * LINE)
    box = QRectF()
    for at, site in enumerate(sites):
        box = box if at % 2 else pages.take(CHART_LINES * LINE)
        cell = QRectF(at % 2 * (box.width() + LINE) / 2, box.top(), (box.width() - LINE) / 2, LINE)
        pages.style(bold=True)
        draw_name(pages.painter, cell, problem.keeping.names[site])
        pages.style(7)
        chart = cell.adjusted(0, LINE, 0, box.height() - 1.4 * LINE)
        paint_course(pages.painter, chart, course_of(problem, ledger, site), ON_PAPER)


def write_shipments_by_period(pages: Pages, problem: Problem, plan: Plan, on_progress: OnProgress) -> None:
    """A table for each period, all with the same columns."""
    listing = shipments_listing(problem, plan).without(*_DETAILS)
    layout = pages.fit(listing.without(PERIOD))
    pages.heading("Shipments, by the period in which they leave", 6 * LINE)
    for at, name in enumerate(plan.periods):
        on_progress("Writing the report", at / len(plan.periods))
        columns, rows = listing.in_period(name).without(PERIOD)
        pages.make_room((5 if rows else 1) * LINE)
        pages.paragraph(f"{shortened(name)}: {count_text(len(rows), 'shipment') if rows else 'none'}", 10, True)
        if rows:
            pages.table(Listing([Column("From"), Column("To"), *columns[2:]], rows), layout)
            pages.take(LINE / 2)
