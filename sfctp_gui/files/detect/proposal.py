"""Propose a mapping for a file, and settle what it leaves in doubt by the planner's answers."""

import re
from dataclasses import replace

from sfctp_gui.files.detect import own_workbook as own
from sfctp_gui.files.detect.billing import settle_billing
from sfctp_gui.files.detect.card_columns import settle_card
from sfctp_gui.files.detect.card_places import settle_places
from sfctp_gui.files.detect.dittos import fill_dittos
from sfctp_gui.files.detect.known import Known
from sfctp_gui.files.detect.measuring import measure_table
from sfctp_gui.files.detect.notes import question_notes
from sfctp_gui.files.detect.omissions import report_omissions
from sfctp_gui.files.detect.pointing import PointedTables
from sfctp_gui.files.detect.price_columns import settle_price_list
from sfctp_gui.files.detect.rivals import choose_among_rivals
from sfctp_gui.files.detect.roles import chosen_role
from sfctp_gui.files.detect.routes import split_routes
from sfctp_gui.files.detect.screening import screen
from sfctp_gui.files.detect.search import search, whole
from sfctp_gui.files.detect.side_columns import add_side_columns
from sfctp_gui.files.detect.site_columns import with_site_columns
from sfctp_gui.files.detect.site_lists import settle_sites, split_site_lists
from sfctp_gui.files.detect.size import why_too_large
from sfctp_gui.files.detect.unknown_tables import question_unknown_tables
from sfctp_gui.files.detect.unused_columns import question_unused_columns
from sfctp_gui.files.formats.sheet import Sheet, as_text
from sfctp_gui.files.mapping.inquiry import Inquiry
from sfctp_gui.files.mapping.model import CARD, SITE_LISTS, SITE_ROLES, Book, Mapping
from sfctp_gui.files.mapping.role_names import SKIP
from sfctp_gui.inputs.tables import DESTINATIONS, SOURCES, Tables


def propose(book: Book, inquiry: Inquiry, into: Tables, only_loads: bool) -> Mapping:
    sheets = list(book.values())
    is_own = own.is_own_book(sheets)
    sheets = own.input_sheets(sheets, only_loads) if is_own else [each for each in sheets if not _is_report(each)]
    pointed = PointedTables(book, inquiry)
    mapping = None
    if not is_own and not pointed.ranges and any("solver_adj" in sheet.names for sheet in sheets):
        from sfctp_gui.files.detect.solver_sheets import from_solver

        mapping = from_solver(book, inquiry)
    if mapping is None:
        known = Known.of(into)
        # What the planner has pointed at needs no question about what it might be.
        mapping = search(sheets, Inquiry(inquiry.answers) if pointed.is_whole else inquiry, known)
        mapping.workings += [whole(sheet) for sheet in book.values() if not any(sheet is each for each in sheets)]
        pointed.overrule(mapping)
    if only_loads:
        _keep_loads(mapping, inquiry)
    else:
        _offer_stored_loads(mapping, inquiry)
    if not _is_refused_for_size(book, mapping, inquiry, is_screened=False) and not mapping.is_whole:
        _settle(book, mapping, inquiry, into, only_loads)
    return mapping


def _is_refused_for_size(book: Book, mapping: Mapping, inquiry: Inquiry, is_screened: bool) -> bool:
    if cause := why_too_large(book, mapping, is_screened):
        mapping.is_too_large = True
        inquiry.refuse("", cause)
    return mapping.is_too_large


def _is_report(sheet: Sheet) -> bool:
    """Solver's own answer, sensitivity and limits reports."""
    return bool(
        re.match(
            r"Microsoft Excel \d", as_text(next((value for cells in sheet.rows[:3] for value in cells if value), None))
        )
    )


def _settle(book: Book, mapping: Mapping, inquiry: Inquiry, into: Tables, only_loads: bool) -> None:
    split_routes(book, mapping)
    add_side_columns(book, mapping, inquiry)
    mapping.tables = [fill_dittos(book, table, inquiry) for table in mapping.tables]
    split_site_lists(book, mapping, inquiry)
    mapping.tables = [with_site_columns(book, table, inquiry) for table in mapping.tables]
    screen(book, mapping, inquiry)
    choose_among_rivals(book, mapping, inquiry)
    if _is_refused_for_size(book, mapping, inquiry, is_screened=True):
        return
    settle_places(book, mapping, inquiry, into)
    for at, table in enumerate(mapping.tables):
        if table.role in SITE_ROLES:
            table = settle_sites(book, table, inquiry)
        elif table.role == "rate-card":
            table = settle_price_list(book, table, inquiry)
        elif table.role == CARD:
            table = settle_card(book, table, inquiry)
        table = measure_table(book, question_unused_columns(book, table, inquiry), inquiry, mapping.settings)
        mapping.tables[at] = settle_billing(table, inquiry)
    if not only_loads:
        sites = {*into.places(SOURCES), *into.positions(DESTINATIONS), *mapping.names(book, *SITE_LISTS)}
        question_unknown_tables(book, mapping, inquiry, sites, has_sites=bool(into.sources and into.destinations))
        report_omissions(book, mapping, inquiry, sites)
        question_notes(book, mapping, inquiry, sites)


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
        options = {"yes": "Yes, compare with it", "no": "No"}
        wanted = (
            stored[0] if inquiry.ask("stored-loads", text, options, stored[0].extent, default="yes") == "yes" else None
        )
    mapping.tables = [
        replace(each, role=SKIP) if each in stored and each is not wanted else each for each in mapping.tables
    ]
