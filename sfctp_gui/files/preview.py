"""What the planner sees before an import: the reading, with a worked example to check it by."""

from collections.abc import Mapping
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from sfctp_gui.analysis.explanation import price_steps
from sfctp_gui.analysis.scenario import Project
from sfctp_gui.files.formats.sheet import OnProgress, Sheet, no_progress
from sfctp_gui.files.mapping.inquiry import Answers
from sfctp_gui.files.mapping.ranges import fits, is_anchored
from sfctp_gui.files.opening import open_file
from sfctp_gui.files.reading import Reading, book_of, interpret
from sfctp_gui.inputs.matrix import filled_cells
from sfctp_gui.inputs.tables import Tables
from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.numbers import NO_LIMIT, ZERO, money_text


class Source(NamedTuple):
    """Sheets, and what they are to be read into."""

    sheets: list[Sheet]
    into: Tables | None = None
    only_loads: bool = False


class Preview(NamedTuple):
    source: Source
    answers: Answers
    reading: Reading
    warnings: list[str]
    slabs: str = ""
    example: str = ""
    # The file's shape when it is read with no answers, under which they are remembered.
    first_shape: str = ""


def open_for_preview(
    path: Path, into: Tables | None, only_loads: bool, remembered: Mapping[str, Answers], on_progress: OnProgress
) -> Project | Preview:
    """`remembered` holds earlier answers, by the shape of the file."""
    opened = open_file(path, on_progress)
    if not isinstance(opened, list):
        return opened if isinstance(opened, Project) else Project.of(opened)
    source = Source(opened, into, only_loads)
    first = preview(source, {}, on_progress)
    book, own = book_of(opened, {}), remembered.get(first.reading.shape, {})
    # A new customer can change a matrix's headings, and so its shape; ranges are known by the words around them.
    others = [each for each in reversed(list(remembered.values())) if first.reading.has_problems and is_anchored(each)]
    answers = next((each for each in (own, *others) if each and fits(book, each)), None)
    return (preview(source, answers, on_progress) if answers else first)._replace(first_shape=first.reading.shape)


def preview(source: Source, answers: Answers, on_progress: OnProgress = no_progress) -> Preview:
    on_progress("Finding the tables", 1)
    reading = interpret(source.sheets, answers, source.into, source.only_loads)
    if reading.has_problems or not reading.is_valid:
        return Preview(source, answers, reading, reading.missing_distances + reading.notes)
    problem = Problem(reading.tables, tuple(reading.notes))
    warnings = [*(f"Left out: {text}" for text in problem.left_out), *problem.warnings()]
    lanes = (lane for lane, _ in filled_cells(problem.tables.unit_costs))
    coverage = problem.coverage
    on_cards = (lane for lane in coverage.card_lanes() if not coverage.has_own_price(lane) and coverage.matches(lane))
    lane = (
        (next(on_cards, None) if coverage.cards else None) or next(iter(problem.lane_rows), None) or next(lanes, None)
    )
    if lane is None or not (offers := problem.tariff(lane).offers) or source.only_loads:
        return Preview(source, answers, reading, warnings)
    bands = [slab.band for slab in offers[0].slabs]
    slabs = "; ".join(map(str, bands[:12])) + ("; …" if len(bands) > 12 else "")
    slabs = f"Slabs{f' of {problem.lane_name(lane)}' if lane in problem.lane_rows or offers[0].card else ''}: {slabs}"
    slabs = slabs if len(bands) > 1 or bands[0].upper != NO_LIMIT else ""
    # A load in the second slab shows how slabs add up.
    band = bands[min(1, len(bands) - 1)]
    load = (
        max(band.above * 2, band.start, Decimal(100))
        if band.upper == NO_LIMIT
        else band.upper // problem.step * problem.step
    )
    price, example = problem.tariff(lane).price(max(load, ZERO)), ""
    if price:
        cost = money_text(price.total, problem.tables.currency)
        example = (
            f"{problem.amount(load)} from {problem.starts[lane[0]]} to {problem.ends[lane[1]]} costs {cost}: "
            f"{money_text(price.variable)} at the rate and {money_text(price.fixed)} in charges"
            + (f", with {price.offer}." if price.offer else ".")
        )
    if price and price.card:
        example = f"{problem.lane_name(lane)}: {' '.join(price_steps(problem, lane, load))}"
    return Preview(source, answers, reading, warnings, slabs, example)
