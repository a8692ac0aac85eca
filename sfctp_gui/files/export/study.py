"""The check of invoices and a sweep, as workbooks of their own or as sheets of a plan's."""

from collections.abc import Sequence
from pathlib import Path

from sfctp_gui.analysis.calibration import check_invoices
from sfctp_gui.analysis.listings import Listing
from sfctp_gui.analysis.study.curve import Sweep
from sfctp_gui.analysis.study.invoice_listings import invoices_listing, lanes_listing
from sfctp_gui.analysis.study.service import service_listing, shows_service
from sfctp_gui.files.export.cells import Row, Styled
from sfctp_gui.files.export.writer import Writer, writing
from sfctp_gui.files.formats.sheet import OnProgress, no_progress
from sfctp_gui.plans.plan import Plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.errors import InputError
from sfctp_gui.text.numbers import decimals

NO_HISTORY = "There are no past shipments to check. Open or import a list of them first."
_HOW = (
    "Each shipment is priced on the cheapest offer of its own lane. A difference above 0 was paid above the tariff. "
    "The largest come first."
)


def export_invoice_check(problem: Problem, path: str | Path, *, on_progress: OnProgress = no_progress) -> None:
    """Write what was paid beside the tariffs' prices: in total, by lane, and for every past shipment."""
    on_progress("Pricing the past shipments", 0)
    if not (check := check_invoices(problem)):
        raise InputError(NO_HISTORY)
    with writing(Path(path), on_progress, decimals(problem.step)) as writer:
        texts = filter(None, [check.sentence(), _HOW, *problem.estimates, *problem.left_out])
        rows: list[Row] = [[Styled("Check of invoices", style="title")], []]
        writer.sheet("Summary", [100], [*rows, *([Styled(text, wrap=True)] for text in texts)])
        if check.lanes:
            writer.listing("By lane", lanes_listing(check))
        writer.listing("By shipment", invoices_listing(check))


def export_sweep(sweep: Sweep, path: str | Path) -> None:
    """Write a workbook with only the sweep's points."""
    with writing(Path(path), no_progress) as writer:
        writer.sections("Sweeps", _sections([sweep]))


def write_study(writer: Writer, problem: Problem, plan: Plan, today: Plan | None, sweeps: Sequence[Sweep]) -> None:
    """Add the sheets for sweeps, service and what was paid, each where there is something to show."""
    if sweeps:
        writer.sections("Sweeps", _sections(sweeps))
    if shows_service(problem, plan):
        writer.listing("Service shares", service_listing(problem, plan, today))
    if (check := check_invoices(problem)) and check.lanes:
        writer.listing("Paid by lane", lanes_listing(check))


def _sections(sweeps: Sequence[Sweep]) -> list[tuple[str, Listing]]:
    return [(f"{sweep.title}. {sweep.sentence()}", sweep.listing()) for sweep in sweeps]
