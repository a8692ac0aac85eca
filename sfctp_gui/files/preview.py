"""What the planner sees before an import: the reading, with a worked example to check it by."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

from sfctp_gui.analysis.explanation import price_steps
from sfctp_gui.analysis.scenario import Project
from sfctp_gui.files.account.next_week import continues, is_new_forecast, kept_answers
from sfctp_gui.files.filling import NO_PRICES
from sfctp_gui.files.formats.sheet import OnProgress, Sheet, no_progress
from sfctp_gui.files.mapping.doubts import IGNORE
from sfctp_gui.files.mapping.inquiry import Answers
from sfctp_gui.files.mapping.model import PRICE_TABLES
from sfctp_gui.files.mapping.ranges import fits, is_anchored
from sfctp_gui.files.opening import open_files
from sfctp_gui.files.reading import Reading, book_of, interpret
from sfctp_gui.files.tidy.own_workbook import is_own_book
from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.inputs.matrix import filled_cells
from sfctp_gui.inputs.tables import Tables
from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.numbers import NO_LIMIT, ZERO, count_text, money_text

_CARDS_TO_COME = "These orders come with no prices. Import your carriers' cards next."


class Source(NamedTuple):
    """Sheets, and what they are to be read into."""

    sheets: list[Sheet]
    into: Tables | None = None
    only_loads: bool = False


class Preview(NamedTuple):
    """A reading as the window shows it. `slabs` and `example` are sentences on one lane, where there is one."""

    source: Source
    answers: Answers
    reading: Reading
    warnings: list[str]
    slabs: str = ""
    example: str = ""
    # The file's shape when it is read with no answers, under which they are remembered.
    first_shape: str = ""

    @property
    def periods(self) -> str:
        """A sentence on the periods and the stock, if there are any."""
        tables = self.reading.tables
        names, keepers = [row.name for row in tables.periods], len({row.site for row in tables.stock})
        length = f" of {tables.period_days} days" if tables.period_days else ""
        said = [f"Periods: {len(names):,}{length}, {names[0]} to {names[-1]}."] if names[1:] else []
        said += (
            [f"Stock is kept at {count_text(keepers, 'site')}."] if keepers else ["No site keeps stock."] * bool(said)
        )
        awaiting = len({row.site for row in tables.on_the_way})
        said += [f"Goods are on the way to {count_text(awaiting, 'site')}."] * bool(awaiting)
        return " ".join(said)

    @property
    def is_routine(self) -> bool:
        """Whether it is next week's orders, read as the last were, with nothing to answer or to confirm."""
        reading, source = self.reading, self.source
        is_offered = any(each.kind == "dispatch" and each.default != IGNORE for each in reading.questions)
        is_plain = not (reading.has_problems or is_offered or reading.mapping.tables_for(*PRICE_TABLES))
        return is_plain and reading.is_valid and not source.only_loads and continues(source.into, source.sheets)

    @property
    def news(self) -> list[str]:
        """The warnings that are not about how a sheet was read, which is the same each week."""
        sheets = tuple(f"{sheet.name}{mark}" for sheet in self.source.sheets for mark in "!:")
        return [each for each in self.warnings if not each.startswith(sheets)]


class Opened(NamedTuple):
    """What is opened first, from which file, and the files that are then to be imported into it."""

    first: Project | Preview
    path: Path
    others: list[Path]


def open_for_preview(
    paths: Sequence[Path],
    into: Tables | None,
    only_loads: bool,
    remembered: Mapping[str, Answers],
    on_progress: OnProgress,
    current: Tables | None = None,
) -> Opened:
    """Open files for the window. `remembered` has answers by shape. Next week's orders go into `current`."""
    opened, others = open_files(paths, on_progress)
    path = next(each for each in paths if each not in others)
    if isinstance(opened, list):
        into = current if is_next_week(current, opened) else into
        return Opened(_as_last_time(Source(opened, into, only_loads), remembered, on_progress), path, others)
    return Opened(opened if isinstance(opened, Project) else Project.of(opened), path, others)


def is_next_week(tables: Tables | None, sheets: list[Sheet]) -> bool:
    """Orders in the layout of the problem's own, with no prices that would make them a problem by themselves;
    or a forecast for its sites.
    """
    if is_own_book(sheets):
        return False
    if tables and tables.periods and not continues(tables, sheets):
        return is_new_forecast(tables, interpret(sheets, {}, tables).mapping, book_of(sheets, {}))
    if not continues(tables, sheets):
        return False
    return not interpret(sheets, kept_answers(tables, sheets)).mapping.tables_for(*PRICE_TABLES)


def _as_last_time(source: Source, remembered: Mapping[str, Answers], on_progress: OnProgress) -> Preview:
    first = preview(source, {}, on_progress)
    if continues(source.into, source.sheets) and not first.reading.has_problems:
        return first._replace(first_shape=first.reading.shape)
    book, own = book_of(source.sheets, {}), remembered.get(first.reading.shape, {})
    # A new customer can change a matrix's headings, and so its shape; ranges are known by the words around them.
    others = [each for each in reversed(list(remembered.values())) if first.reading.has_problems and is_anchored(each)]
    answers = next((each for each in (own, *others) if each and fits(book, each)), None)
    return (preview(source, answers, on_progress) if answers else first)._replace(first_shape=first.reading.shape)


def preview(source: Source, answers: Answers, on_progress: OnProgress = no_progress) -> Preview:
    """Read the sheets with these answers. Only valid tables get a worked example."""
    on_progress("Finding the tables", 1)
    reading = interpret(source.sheets, answers, source.into, source.only_loads)
    if NO_PRICES in reading.bad_cells and reading.mapping.by_product("destinations"):
        # Orders mostly come without prices, and the window asks for the cards next.
        reading = replace(reading, bad_cells=[each for each in reading.bad_cells if each != NO_PRICES])
        return Preview(source, answers, reading, [_CARDS_TO_COME, *reading.notes])
    if not reading.is_valid:
        return Preview(source, answers, reading, reading.notes)
    problem = Problem(reading.tables, tuple(reading.notes))
    warnings = reading.missing_distances + reading.notes
    if not reading.has_problems:
        warnings = [*(f"Left out: {text}" for text in problem.left_out), *problem.warnings()]
    lane = None if source.only_loads else _first_lane(problem)
    return Preview(source, answers, reading, warnings, *(_worked_example(problem, lane) if lane else ()))


def preview_alone(source: Source, answers: Answers, on_progress: OnProgress = no_progress) -> Preview:
    """For a child process, which need not send back the sheets that it was sent."""
    return preview(source, answers, on_progress)._replace(source=Source([]))


def _first_lane(problem: Problem) -> Lane | None:
    coverage = problem.coverage
    on_cards = (lane for lane in coverage.card_lanes() if not coverage.has_own_price(lane) and coverage.matches(lane))
    lanes = chain(
        on_cards if coverage.cards else (),
        problem.lane_rows,
        (lane for lane, _ in filled_cells(problem.tables.unit_costs)),
    )
    # The free lane between a depot and its own supply or demand shows nothing.
    real = (lane for lane in islice(lanes, 1000) if " (own " not in problem.lane_name(lane))
    return next((lane for lane in real if problem.tariff(lane).offers), None)


def _worked_example(problem: Problem, lane: Lane) -> tuple[str, str]:
    """The lane's slabs, and the price of one load."""
    offer = problem.tariff(lane).offers[0]
    bands = [slab.band for slab in offer.slabs]
    slabs = "; ".join(map(str, bands[:12])) + ("; …" if len(bands) > 12 else "")
    slabs = f"Slabs{f' of {problem.lane_name(lane)}' if lane in problem.lane_rows or offer.card else ''}: {slabs}"
    slabs = slabs if len(bands) > 1 or bands[0].upper != NO_LIMIT else ""
    # A load in the second slab shows how slabs add up.
    band = bands[min(1, len(bands) - 1)]
    load = (
        max(band.above * 2, band.start, Decimal(100))
        if band.upper == NO_LIMIT
        else band.upper // problem.step * problem.step
    )
    if not (price := problem.tariff(lane).price(max(load, ZERO))):
        return slabs, ""
    if price.card:
        return slabs, f"{problem.lane_name(lane)}: {' '.join(price_steps(problem, lane, load))}"
    return slabs, (
        f"{problem.amount(load)} from {problem.starts[lane[0]]} to {problem.ends[lane[1]]} costs "
        f"{money_text(price.total, problem.tables.currency)}: {money_text(price.variable)} at the rate and "
        f"{money_text(price.fixed)} in charges{f', with {price.offer}' if price.offer else ''}."
    )
