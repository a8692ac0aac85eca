"""Find a file's mapping, in four steps: tidy, keys, measures and account. The planner's answers settle each doubt."""

import re
from dataclasses import replace
from functools import partial

from sfctp_gui.files.account.notes import question_notes
from sfctp_gui.files.account.omissions import report_idle_stock, report_omissions
from sfctp_gui.files.account.unknown_tables import question_lacking_sites, question_unknown_tables
from sfctp_gui.files.account.unused_columns import question_unused_columns
from sfctp_gui.files.formats.sheet import Sheet, as_text
from sfctp_gui.files.keys.boxes import in_boxes, split_off_box_rates
from sfctp_gui.files.keys.card_places import settle_places
from sfctp_gui.files.keys.dating import with_line_dates
from sfctp_gui.files.keys.dimensions import settle_dimensions
from sfctp_gui.files.keys.history_sites import settle_histories
from sfctp_gui.files.keys.known import Known
from sfctp_gui.files.keys.numbered_tiers import name_numbered_tiers
from sfctp_gui.files.keys.period_prices import list_dated_matrices, settle_period_prices
from sfctp_gui.files.keys.repeats import settle_sites
from sfctp_gui.files.keys.rivals import choose_among_rivals
from sfctp_gui.files.keys.screening import screen
from sfctp_gui.files.keys.search import search, whole
from sfctp_gui.files.keys.site_lists import split_site_lists
from sfctp_gui.files.keys.size import why_too_large
from sfctp_gui.files.keys.slips import lines_without_slips
from sfctp_gui.files.keys.stock_keys import settle_stock_keys
from sfctp_gui.files.keys.tiers import settle_tiers
from sfctp_gui.files.keys.totals import without_totals
from sfctp_gui.files.keys.towns import goes_by_distance, with_towns
from sfctp_gui.files.mapping.cells import Book
from sfctp_gui.files.mapping.inquiry import Inquiry, chosen_role
from sfctp_gui.files.mapping.model import CARD, PRICE_LISTS, SITE_LISTS, SITE_ROLES, Mapping
from sfctp_gui.files.mapping.role_names import BODY_ROLES, SKIP, USED_ROLES
from sfctp_gui.files.measures.billing import settle_billing
from sfctp_gui.files.measures.card_columns import settle_card
from sfctp_gui.files.measures.days import settle_days, with_deadlines
from sfctp_gui.files.measures.measuring import measure_table
from sfctp_gui.files.measures.plain_costs import take_plain_costs
from sfctp_gui.files.measures.price_columns import settle_price_list, with_limits_of_lanes
from sfctp_gui.files.measures.site_columns import with_site_columns
from sfctp_gui.files.tidy.bare_blocks import add_bare_amounts
from sfctp_gui.files.tidy.dittos import fill_dittos
from sfctp_gui.files.tidy.embedded import add_plane_distances, name_matrices, split_off_matrices
from sfctp_gui.files.tidy.own_workbook import input_sheets, is_own_book
from sfctp_gui.files.tidy.periods_across import stack_periods
from sfctp_gui.files.tidy.pointing import PointedTables
from sfctp_gui.files.tidy.records import unpivot, with_answers
from sfctp_gui.files.tidy.routes import split_routes
from sfctp_gui.files.tidy.side_columns import add_side_columns
from sfctp_gui.inputs.table_names import DESTINATIONS, SOURCES
from sfctp_gui.inputs.tables import Tables


def propose(book: Book, inquiry: Inquiry, into: Tables, only_loads: bool) -> Mapping:
    """The file's mapping. `into` is the open problem, or empty tables; `only_loads` looks for shipments alone."""
    mapping = _find_tables(book, inquiry, into, only_loads)
    (_keep_loads if only_loads else _offer_stored_loads)(mapping, inquiry)
    if mapping.is_whole:
        return mapping
    _tidy(book, mapping, inquiry, is_import=bool(into.sources or into.supplies))
    if mapping.is_refused:
        return mapping
    if _settle_keys(book, mapping, inquiry, into):
        settle_days(book, mapping, inquiry, into)
        _settle_measures(book, mapping, inquiry)
        if not only_loads:
            _account(book, mapping, inquiry, into)
        if mapping.has_boxes or mapping.is_in_teu:
            mapping.change(USED_ROLES, in_boxes)
        mapping.change(SITE_LISTS, partial(with_line_dates, book))
    return mapping


def _find_tables(book: Book, inquiry: Inquiry, into: Tables, only_loads: bool) -> Mapping:
    sheets = list(book.values())
    is_own = is_own_book(sheets)
    sheets = input_sheets(sheets, only_loads) if is_own else [each for each in sheets if not _is_report(each)]
    pointed = PointedTables(book, inquiry)
    if not is_own and not pointed.ranges and any("solver_adj" in sheet.names for sheet in sheets):
        from sfctp_gui.files.solver.sheets import from_solver

        if mapping := from_solver(book, inquiry):
            return mapping
    # What the planner has pointed at needs no question about what it might be.
    known = Known.of(into)._replace(wants_loads=only_loads)
    mapping = search(sheets, Inquiry(inquiry.answers) if pointed.is_whole else inquiry, known)
    mapping.workings += [whole(sheet) for sheet in book.values() if not any(sheet is each for each in sheets)]
    pointed.overrule(mapping)
    return mapping


def _tidy(book: Book, mapping: Mapping, inquiry: Inquiry, is_import: bool) -> None:
    split_routes(book, mapping)
    stack_periods(book, mapping, inquiry)
    split_off_matrices(book, mapping, inquiry)
    add_bare_amounts(book, mapping)
    name_matrices(book, mapping, inquiry)
    mapping.tables = with_answers(mapping.tables, inquiry.answers)
    take_plain_costs(book, mapping, inquiry, is_import)
    add_side_columns(book, mapping, inquiry)
    mapping.tables = [fill_dittos(book, table, inquiry) for table in with_answers(mapping.tables, inquiry.answers)]
    if not _is_too_large(book, mapping, inquiry, is_screened=False):
        mapping.change(BODY_ROLES, lambda table: unpivot(book, table) if table.is_matrix else table)


def _settle_keys(book: Book, mapping: Mapping, inquiry: Inquiry, into: Tables) -> bool:
    """Returns False for a file with too many lanes."""
    split_site_lists(book, mapping, inquiry, into)
    name_numbered_tiers(book, mapping, inquiry)
    mapping.change(SITE_LISTS, partial(with_site_columns, book, inquiry))
    mapping.change(SITE_LISTS, partial(without_totals, book, mapping, inquiry, into))
    mapping.change(["destinations"], partial(with_deadlines, book))
    if needs_towns := goes_by_distance(mapping, into):
        # A town then tells two sites of one name apart.
        mapping.change([*SITE_LISTS, "places"], partial(with_towns, book, inquiry, True))
    settle_dimensions(book, mapping, inquiry, into)
    settle_stock_keys(book, mapping, inquiry, into)
    split_off_box_rates(mapping)
    settle_period_prices(book, mapping, inquiry)
    mapping.change(["rate-card"], partial(with_limits_of_lanes, book, inquiry))
    mapping.change(USED_ROLES, partial(screen, book, inquiry))
    choose_among_rivals(book, mapping, inquiry)
    settle_histories(book, mapping, inquiry, into)
    if _is_too_large(book, mapping, inquiry, is_screened=True):
        return False
    if not into.sources:
        mapping.change(SITE_ROLES, partial(lines_without_slips, book, mapping, inquiry))
    settle_places(book, mapping, inquiry, into)
    mapping.change(SITE_ROLES, partial(settle_sites, book, mapping, inquiry, into))
    if not into.sources:
        add_plane_distances(book, mapping, inquiry)
    settle_tiers(book, mapping, inquiry, into)
    list_dated_matrices(mapping)
    mapping.change([*SITE_LISTS, "places"], partial(with_towns, book, inquiry, needs_towns))
    return True


def _is_too_large(book: Book, mapping: Mapping, inquiry: Inquiry, is_screened: bool) -> bool:
    if cause := why_too_large(book, mapping, is_screened):
        mapping.is_refused = True
        inquiry.refuse("", cause)
    return mapping.is_refused


def _settle_measures(book: Book, mapping: Mapping, inquiry: Inquiry) -> None:
    mapping.change(["rate-card"], lambda table: settle_price_list(book, table, inquiry))
    mapping.change([CARD], lambda table: settle_card(book, table, inquiry))
    question_unused_columns(book, mapping, inquiry)
    mapping.change(USED_ROLES, lambda table: measure_table(book, table, inquiry, mapping.settings))
    mapping.change(PRICE_LISTS, lambda table: settle_billing(table, inquiry))


def _account(book: Book, mapping: Mapping, inquiry: Inquiry, into: Tables) -> None:
    sites = {*into.places(SOURCES), *into.positions(DESTINATIONS), *mapping.names(book, *SITE_LISTS)}
    question_unknown_tables(book, mapping, inquiry, sites, has_sites=all(into.shape))
    if not (into.sources or into.destinations or into.demands):
        question_lacking_sites(book, mapping, inquiry)
        report_idle_stock(book, mapping, inquiry)
    report_omissions(book, mapping, inquiry, sites)
    question_notes(book, mapping, inquiry, into, sites)


def _is_report(sheet: Sheet) -> bool:
    """Solver's own answer, sensitivity and limits reports."""
    return bool(
        re.match(
            r"Microsoft Excel \d", as_text(next((value for cells in sheet.rows[:3] for value in cells if value), None))
        )
    )


def _keep_loads(mapping: Mapping, inquiry: Inquiry) -> None:
    for at, table in enumerate(mapping.tables):
        if table.role != "baseline" and f"table:{table.number}" not in inquiry.answers:
            is_loads = {"source", "destination", "quantity"} <= table.roles or len(mapping.tables) == 1
            mapping.tables[at] = replace(table, role="baseline" if is_loads else SKIP)


def _offer_stored_loads(mapping: Mapping, inquiry: Inquiry) -> None:
    """The decisions that a Solver model or a tableau's twin holds are only offered as the baseline."""
    stored = [
        table
        for table in mapping.tables_for("baseline")
        if (mapping.is_whole or table.is_stored) and not chosen_role(inquiry.answers, table.number, table.extent.sheet)
    ]
    wanted = None
    if stored and len(stored) == len(mapping.tables_for("baseline")):
        text = f"{stored[0]} holds a plan. Take it as the baseline, to see what a new plan saves?"
        wanted = stored[0] if inquiry.ask("stored-loads", text, stored[0].extent, default="yes") == "yes" else None
    mapping.tables = [
        replace(each, role=SKIP) if each in stored and each is not wanted else each for each in mapping.tables
    ]
