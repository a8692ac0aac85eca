"""Read sheets into tables, saying what was found where, what was skipped and what must be asked."""

import hashlib
import re
from dataclasses import dataclass, replace
from operator import attrgetter

from sfctp_gui.files.account.checking import check_tables, plainly_has_no_plan
from sfctp_gui.files.account.next_week import kept_answers
from sfctp_gui.files.account.unknown_tables import question_skipped_tables
from sfctp_gui.files.draft import Draft
from sfctp_gui.files.filling import fill_tables
from sfctp_gui.files.formats.code_pages import readings
from sfctp_gui.files.formats.delimited import read_text
from sfctp_gui.files.formats.sheet import Sheet, as_text
from sfctp_gui.files.mapping.cells import Book
from sfctp_gui.files.mapping.doubts import DECIDING, DOUBTS
from sfctp_gui.files.mapping.inquiry import Answers, Inquiry, Question
from sfctp_gui.files.mapping.model import Mapping
from sfctp_gui.files.mapping.report import BadCell
from sfctp_gui.files.proposal import propose
from sfctp_gui.files.tidy.date_parts import with_whole_dates
from sfctp_gui.inputs.tables import Tables
from sfctp_gui.plans.problem import Problem
from sfctp_gui.system.memory import pausing_collection


@dataclass(frozen=True)
class Reading:
    """`questions` holds every question that the file raises, and `open_questions` those not yet answered.

    `shape` is the same for next week's file: its tables' headings, without their digits.
    """

    tables: Tables
    mapping: Mapping
    questions: list[Question]
    open_questions: list[Question]
    bad_cells: list[BadCell]
    notes: list[str]
    is_valid: bool
    shape: str

    @property
    def has_problems(self) -> bool:
        return bool(self.bad_cells or self.open_questions)

    @property
    def missing_distances(self) -> list[str]:
        """Said before any question, as no answer would give a plan without them."""
        is_sure = self.is_valid and not any(
            each.kind in ("road-factor", "towns", "country", "place") for each in self.open_questions
        )
        missing = Problem(self.tables).coverage.missing_distances if is_sure else ""
        return [missing] if missing else []

    @property
    def problems(self) -> list[str]:
        """As the command line gives them, with the flags that settle them."""
        if not self.has_problems:
            return []
        return [*self.missing_distances, *map(str, self.bad_cells), *map(str, self.open_questions)]


@pausing_collection()
def interpret(sheets: list[Sheet], answers: Answers, into: Tables | None = None, only_loads: bool = False) -> Reading:
    """Read a whole problem, or with `into` whichever tables the sheets hold. `only_loads` looks for shipments alone."""
    answers = {**kept_answers(into, sheets), **answers}
    inquiry, book, tables = Inquiry(answers), book_of(sheets, answers), into or Tables()
    for sheet in filter(attrgetter("undecided"), sheets):
        text = f"It cannot be told in which script {sheet.name} was saved. Which of these reads as its names?"
        inquiry.ask("encoding", text, options=readings(sheet.undecided))
    inquiry.notes += [note for sheet in book.values() for note in sheet.notes]
    mapping = propose(book, inquiry, tables, only_loads)
    draft = Draft(
        report=inquiry,
        tables=tables,
        book=book,
        mapping=mapping,
        inquiry=inquiry,
        is_import=into is not None,
        had_orders=bool(tables.demands),
    )
    fill_tables(draft)
    is_valid = check_tables(draft, into)
    if is_valid and not inquiry.open_questions:
        if mapping.tables_for("") and plainly_has_no_plan(draft.tables):
            question_skipped_tables(book, mapping, inquiry)
        if mapping.model and into is None:
            from sfctp_gui.files.solver.checks import check_model

            check_model(draft, mapping.model)
    outline = mapping.outline or [
        [name, *map(as_text, next(filter(None, sheet.rows), []))] for name, sheet in book.items()
    ]
    shape = hashlib.sha256(re.sub(r"\d", "", repr(outline)).encode()).hexdigest()[:16]
    questions = _in_order(
        inquiry, is_whole=bool(draft.tables.sources and draft.tables.destinations) or bool(draft.own_goods)
    )
    bad_cells, notes = list(dict.fromkeys(inquiry.bad_cells)), list(dict.fromkeys(inquiry.notes))
    unsettled = [each for each in questions if each.key not in inquiry.settled]
    return Reading(draft.tables, mapping, questions, unsettled, bad_cells, notes, is_valid, shape)


def _in_order(inquiry: Inquiry, is_whole: bool) -> list[Question]:
    """While the sites are lacking, only the first question that may bring them is put: it may settle the others."""
    order = list(DOUBTS)
    questions = sorted(inquiry.questions.values(), key=lambda each: order.index(each.kind))
    first = next((each for each in questions if each.key not in inquiry.settled), None)
    if first is None or first.kind not in DECIDING:
        return questions
    waiting = {each.key for each in questions if not is_whole or DOUBTS[each.kind].needs_all_tables} - inquiry.settled
    return [each for each in questions if each is first or each.key not in waiting]


def book_of(sheets: list[Sheet], answers: Answers) -> Book:
    """Sheets by name, in the chosen code page and with whole dates. Those of several files may share a name."""
    book = Book()
    for sheet in sheets:
        if sheet.undecided and answers.get("encoding") in readings(sheet.undecided):
            sheet = read_text(sheet.name, sheet.undecided, answers["encoding"])
        sheet = with_whole_dates(sheet)
        name = next(
            each for each in (sheet.name, *(f"{sheet.name} ({at + 2})" for at in range(len(book)))) if each not in book
        )
        book[name] = sheet if name == sheet.name else replace(sheet, name=name)
    return book
