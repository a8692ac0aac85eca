"""A study for a director: what to do and what it saves on the first page, and then how far to trust that."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import groupby
from operator import itemgetter

from PySide6.QtCore import QRectF

from sfctp_gui.analysis.baseline import price_baseline
from sfctp_gui.analysis.calibration import check_invoices
from sfctp_gui.analysis.comparison import Comparison, compare
from sfctp_gui.analysis.difference import Difference
from sfctp_gui.analysis.listings import Column, Entry, Listing
from sfctp_gui.analysis.picture.flows import flows_of
from sfctp_gui.analysis.study.advice import assumptions, period_words, recommendation
from sfctp_gui.analysis.study.carbon import co2_sentence
from sfctp_gui.analysis.study.curve import PARTS, Sweep, parts_of
from sfctp_gui.analysis.study.figures import COUNT
from sfctp_gui.analysis.study.invoice_listings import invoices_listing, lanes_listing
from sfctp_gui.analysis.study.service import service_listing, service_sentence, shows_service
from sfctp_gui.analysis.summary import saving_caveat, saving_sentence
from sfctp_gui.plans.plan import Plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.result import Result
from sfctp_gui.text.numbers import count_text, figure_to
from sfctp_gui.text.shortening import joined, shortened
from sfctp_gui.ui.charts.curve import paint_curve, whole_money
from sfctp_gui.ui.charts.painting import draw_text
from sfctp_gui.ui.report.pages import LINE, Pages
from sfctp_gui.ui.report.pictures import paint_flows
from sfctp_gui.ui.theme import ON_PAPER

CURVE_LINES, LEAST_MAP_LINES, MOST_MAP_LINES = 15, 11, 26
MOST_ROWS, MOST_WARNINGS, LONGEST_HEADLINE = 5, 8, 90
# Two maps share the width, so their names are set smaller.
DOTS_A_PIXEL = 2.1


def write_study(
    pages: Pages, result: Result, plan: Plan, title: str, sweeps: Sequence[Sweep], overrules_cost: Difference | None
) -> None:
    """The first page, and the sections that back it up."""
    problem, today = result.problem, price_baseline(result.problem)
    savings = compare(today, plan) if today else None
    cost_today = today.total_cost if today and savings and savings.is_comparable else None
    counted, others = (
        [each for each in sweeps if each.figure == COUNT][-1:],
        [each for each in sweeps if each.figure != COUNT],
    )
    pages.paragraph(
        "Depot study" if title in ("", "Depot study") else f"Depot study: {title}", 13, True, ON_PAPER.variable
    )
    advice = recommendation(problem, plan, today)
    is_long = len(advice) > LONGEST_HEADLINE
    pages.paragraph(recommendation(problem, plan, today, is_brief=is_long), 19, True)
    _saving(pages, result, plan, savings)
    _maps(pages, problem, plan, today, (CURVE_LINES + 5) * LINE * len(counted))
    for sweep in counted:
        _curve(pages, sweep, "How many?", cost_today, result)
    pages.turn()
    if is_long:
        pages.heading("What to do", LINE)
        pages.paragraph(shortened(advice, 2500))
    _calibration(pages, problem)
    _changes(pages, problem, plan, today if cost_today is not None else None)
    pages.heading("What this study assumes", 3 * LINE)
    extra = overrules_cost.sentence("Keeping them") if overrules_cost else ""
    ruled = [f"{count_text(len(problem.overruled), 'lane')} overruled. {extra}".strip()] * bool(problem.overruled)
    for text in [*assumptions(problem, plan), *ruled, *result.warnings[:MOST_WARNINGS]]:
        pages.point(shortened(text, 500))
    pages.heading("What it leaves out", LINE)
    for text in result.left_out or ["Nothing: all that the files say was taken into account."]:
        pages.point(text)
    write_sweeps(pages, result, [*counted, *others], cost_today)


def write_sweeps(pages: Pages, result: Result, sweeps: Sequence[Sweep], cost_today: Decimal | None) -> None:
    """The curve of the number of sites is on the first page, and has only its table here."""
    for sweep in sweeps:
        if sweep.figure == COUNT:
            pages.heading(sweep.title, (len(sweep.points) + 1) * LINE)
        else:
            _curve(pages, sweep, sweep.title, cost_today, result)
        columns, rows = sweep.listing().without("Against the plan", "Sites in use")
        listing = Listing([Column(""), *columns[1:]], rows)
        pages.take(LINE / 3)
        pages.table(listing, pages.measure(listing))
        pages.take(LINE / 3)
        chosen = [(sweep.sites_of(result), sweep.varied.label(value)) for value, result in sweep.points]
        for names, run in groupby(chosen, itemgetter(0)):
            labels = [label for _, label in run]
            if names:
                pages.point(
                    shortened(f"{' to '.join(dict.fromkeys([labels[0], labels[-1]]))}: {joined(names, 40)}.", 1500)
                )


def _saving(pages: Pages, result: Result, plan: Plan, savings: Comparison | None) -> None:
    problem, currency = result.problem, result.problem.tables.currency

    def money(amount: Decimal) -> str:
        return f"{whole_money(abs(amount), plan.total_cost)} {currency}".strip() + period_words(problem)

    caveat, basis = "No saving can be given, as nothing says what is shipped today.", ""
    headline = f"That costs {money(plan.total_cost)}"
    if savings and savings.is_comparable:
        before, caveat = savings.before.total_cost, saving_caveat(savings)
        amount = money(savings.saving) + (
            f" ({figure_to(100 * abs(savings.saving) / before, 1)}%)" if before > 0 else ""
        )
        change = f"saves {amount}" if savings.saving > 0 else f"costs {amount} more than today"
        headline = (f"That {change}" if savings.saving else f"{headline}, as today") + ", with a caveat" * bool(caveat)
        today = whole_money(before, plan.total_cost)
        basis = f"It costs {money(plan.total_cost)}, against {today} for today's shipments on the same tariffs. "
    elif savings:
        caveat = saving_sentence(savings, currency)
    pages.paragraph(f"{headline}.", 14, True)
    if caveat:
        pages.paragraph(shortened(caveat, 700), 10, bool(savings))
    pages.paragraph(f"{basis}{result.verdict}.", 10)
    if check := check_invoices(problem):
        pages.paragraph(check.caveat() or check.summary(), 10, not check.is_close)
    if result.left_out:
        pages.paragraph("Read “What it leaves out” before you decide.", 10, True)


def _maps(pages: Pages, problem: Problem, plan: Plan, today: Plan | None, needed_below: float) -> None:
    shown = {title: flows_of(problem, each) for title, each in (("Today", today), ("The plan", plan)) if each}
    if not shown["The plan"].links:
        return
    pages.take(LINE / 3)
    height = min(max(pages.room - needed_below, LEAST_MAP_LINES * LINE), MOST_MAP_LINES * LINE)
    box = pages.take(height)
    width = (box.width() + LINE / 2) / len(shown) - LINE / 2
    for at, (title, flows) in enumerate(shown.items()):
        area = QRectF(at * (width + LINE / 2), box.top(), width, height)
        pages.style(10, True)
        unmapped = f" ({count_text(len(flows.unmapped), 'site')} not on the map)" * bool(
            flows.has_map and flows.unmapped
        )
        draw_text(pages.painter, QRectF(area.left(), area.top(), width, LINE), title + unmapped)
        paint_flows(pages.painter, area.adjusted(0, LINE, 0, 0), flows, DOTS_A_PIXEL)


def _curve(pages: Pages, sweep: Sweep, title: str, today: Decimal | None, result: Result) -> None:
    pages.heading(title, (CURVE_LINES + 2) * LINE, gap=LINE / 2)
    pages.paragraph(sweep.sentence())
    box = pages.take(CURVE_LINES * LINE)
    pages.style(8)
    paint_curve(pages.painter, box, sweep, ON_PAPER, today, sweep.value_of(result))


def _calibration(pages: Pages, problem: Problem) -> None:
    pages.heading("Do the tariffs explain what was paid?", 2 * LINE)
    if not (check := check_invoices(problem)):
        pages.paragraph("That was not checked, as there is no list of past shipments.")
        return
    pages.paragraph(f"{check.sentence()} {check.caveat()}".strip())
    if check.is_exact:
        return
    listings = {
        "lanes": lanes_listing(check, MOST_ROWS),
        "shipments": _numbers_last(invoices_listing(check, MOST_ROWS)),
    }
    for name, listing in listings.items():
        pages.paragraph(f"The {name} that differ most", 9, True)
        pages.table(listing, pages.measure(listing))
        pages.take(LINE / 3)


def _numbers_last(listing: Listing) -> Listing:
    """After the figures, a shipment's number and date take only the room that they need."""
    titles = [column.title for column in listing.columns]
    return listing.only(sorted(range(len(titles)), key=lambda at: titles[at] in ("Shipment", "Date"))).without(
        "Difference %"
    )


def _changes(pages: Pages, problem: Problem, plan: Plan, today: Plan | None) -> None:
    """In cost, service and CO2."""
    plans = {title: parts_of(each) for title, each in (("Today", today), ("The plan", plan)) if each}
    columns = [Column("Cost" + period_words(problem)), *(Column(title, "money", True) for title in plans)]
    rows: list[list[Entry]] = [
        [name, *costs, *[costs[0] - costs[-1]] * bool(today)]
        for key, name in PARTS.items()
        if any(costs := [each[key] for each in plans.values()])
    ]
    listing = Listing(columns + [Column("Saving", "money", True)] * bool(today), rows)
    pages.heading("Where the money goes", (len(rows) + 3) * LINE)
    pages.paragraph(
        "Trunk is the freight into depots, and delivery the freight to destinations.", 8.5, colour=ON_PAPER.faint
    )
    pages.table(listing, pages.measure(listing))
    if shows_service(problem, plan):
        pages.heading("Service: the share of demand within each distance", 4 * LINE)
        pages.paragraph(service_sentence(problem, plan, today))
        columns, rows = service_listing(problem, plan, today)
        across = [Column(columns[0].title), *(Column(str(row[0]), "share") for row in rows)]
        turned = Listing(across, [[each.title, *(row[at] for row in rows)] for at, each in enumerate(columns) if at])
        pages.table(turned, pages.measure(turned))
    if text := co2_sentence(problem, plan, today):
        pages.heading("CO2", LINE)
        pages.paragraph(text)
