"""What is fuzzed. Each target damages a sound input by its seed, and reads it as the window or the API would.

It may give a result or raise `PlannerError`. Anything else is a fault.
"""

import json
import random
from contextlib import suppress

from sfctp_gui import PlannerError, read_problem
from sfctp_gui.analysis.scenario import Project
from sfctp_gui.analysis.summary import summary
from sfctp_gui.files import number_reader, slab_reader
from sfctp_gui.files.copied.matching import read_paste
from sfctp_gui.files.copied.texts import read_numbers
from sfctp_gui.files.formats.book import read_book
from sfctp_gui.files.formats.number_formats import look_of
from sfctp_gui.files.mapping.dates import read_date
from sfctp_gui.files.mapping.doubts import DOUBTS
from sfctp_gui.files.mapping.measure import read_measure
from sfctp_gui.files.mapping.period_names import spelt_out, split_period
from sfctp_gui.files.mapping.ranges import SLOTS
from sfctp_gui.files.mapping.role_names import TABLE_ROLES
from sfctp_gui.files.mapping.vocabulary import COLUMN_ROLES
from sfctp_gui.files.mapping_file import load_mapping
from sfctp_gui.files.opening import open_file
from sfctp_gui.files.preview import Source, preview
from sfctp_gui.files.project import save_project
from sfctp_gui.inputs.edits import insert_rows, set_cells
from sfctp_gui.inputs.period_names import next_name
from sfctp_gui.inputs.postcode_lists import read_spans
from sfctp_gui.inputs.postcodes import site_key, split_country, style_of
from sfctp_gui.inputs.table_names import COLUMNS
from sfctp_gui.inputs.tables import ALL_SETTINGS
from sfctp_gui.inputs.validation import find_faults
from sfctp_gui.places.locating import follow_edit
from sfctp_gui.plans.problem import Problem
from tests.support.fuzzing import seeds
from tests.support.fuzzing.mutations import (
    FIGURES,
    drawn_formula,
    mutate_json,
    mutated_archive,
    mutated_bytes,
    mutated_sheets,
    mutated_text,
    mutated_xml,
)


def _few(draw):
    return range(draw.choice([1, 1, 2, 3]))


def _damaged(draw, mutate, value):
    for _ in _few(draw):
        value = mutate(draw, value)
    return value


def _book(draw):
    return seeds.sheets_of(draw.randrange(len(seeds.BOOKS)))


def _read(draw, sheets, answers=None, into=None):
    """Some questions are answered, at random, so that the steps after them are reached."""
    answers = dict(answers or {})
    for _ in range(4):
        reading = preview(Source(sheets, into), answers).reading
        assert reading.is_valid or reading.problems or find_faults(reading.tables)
        if not reading.open_questions:
            break
        for question in reading.open_questions:
            answers[question.key] = draw.choice(list(question.options) or ["5", draw.choice(FIGURES)])


def _check(tables):
    if not list(map(str, find_faults(tables))):
        Problem(tables).warnings()


def _tables(draw):
    return draw.choice(open_file(draw.choice(seeds.PROJECTS)).scenarios).tables


def texts(draw, _):
    """Numbers, slabs, postcodes, periods, dates, units and number formats."""
    text = _damaged(draw, mutated_text, draw.choice(seeds.TEXTS))
    number_reader.read_column([text, "1,5"], number_reader.POINT)
    slab_reader.split_heading(text)
    slab_reader.air_codes([slab_reader.break_code(text), text])
    style = style_of([draw.choice([text, "", "10115", "LS1 4AB", "K1A 0B1", "AT-1010", "01310-100", "1012 AB"])])
    site_key(*split_country(text), style)
    try:
        read_spans(text, style)
    except ValueError as error:
        # Its own refusal quotes the text.
        assert '"' in str(error) or "postcode" in str(error), error
    read_date(text, draw.random() < 0.5)
    next_name([spelt_out(split_period(text)[1] or text, "week")], draw.choice(FIGURES))
    read_measure(text)
    look_of(164, text, False)


def sheets(draw, _):
    """Cells, rows and columns of planners' layouts and of our own, opened or imported."""
    _read(draw, _damaged(draw, mutated_sheets, _book(draw)), into=_tables(draw) if draw.random() < 0.15 else None)


def files(draw, path):
    """The XML inside .xlsx and .ods, web pages, and the bytes of .xls and CSV."""
    mutate, data = draw.choice(
        [
            *[(mutated_archive, draw.choice(seeds.WORKBOOKS).read_bytes())] * 3,
            (mutated_archive, seeds.ods_file()),
            (mutated_xml, seeds.HTML.encode()),
            (mutated_bytes, draw.choice(seeds.OTHER_FILES).read_bytes()),
        ]
    )
    path.write_bytes(_damaged(draw, mutate, data))
    _read(draw, read_book(path))


def formulas(draw, _):
    """The formulas and names of a Solver model."""
    sheet = seeds.solver_sheet()
    for _ in _few(draw):
        texts = draw.choice([sheet.formulas, sheet.names])
        key = draw.choice(list(texts) + [(1, 1), (5, 5)] * (texts is sheet.formulas))
        old, new = texts.get(key, "1"), drawn_formula(draw, draw.randrange(3))
        texts[key] = draw.choice([new, old + draw.choice("+-*/,") + new, mutated_text(draw, old)])
    if draw.random() < 0.02:
        # A running total, each line of which refers to the one before.
        sheet.formulas |= {(row, 9): f"J{row}+1" for row in range(1, 1500)}
        sheet.put(1499, 9, 1499)
        sheet.formulas[1, 1] = "J1500"
        sheet.formulas[9, 0] = "J1500-1499+" + sheet.formulas[9, 0]
    _read(draw, mutated_sheets(draw, [sheet]) if draw.random() < 0.3 else [sheet])


def _write_damaged(draw, path, text):
    tree = json.loads(text)
    for _ in _few(draw):
        mutate_json(draw, tree)
    data = json.dumps(tree).encode()
    path.write_bytes(mutated_bytes(draw, data) if draw.random() < 0.05 else data)
    return path


def projects(draw, path):
    """What opens must also be shown, and saved again."""
    project = open_file(_write_damaged(draw, path, draw.choice(seeds.PROJECTS).read_bytes()))
    if isinstance(project, Project):
        for scenario in project.scenarios:
            _check(scenario.tables)
            if scenario.result and scenario.result.plan:
                summary(scenario.result, None, None)
        save_project(project, path)
        assert [each.tables for each in open_file(path).scenarios] == [each.tables for each in project.scenarios]


def instances(draw, path):
    read_problem(_write_damaged(draw, path, json.dumps(seeds.INSTANCE))).warnings()


def mappings(draw, path):
    """Saved answers that are damaged, or that were meant for another file."""
    sheets = _book(draw)
    saved = draw.choice(seeds.MAPPINGS).read_bytes()
    answers = load_mapping(_write_damaged(draw, path, saved)) if draw.random() < 0.2 else {}
    for _ in _few(draw):
        sheet, kind = draw.choice(sheets), draw.choice(list(DOUBTS))
        label, number = sheet.text(0, draw.randrange(5)).casefold(), draw.randint(1, 4)
        area = f"{sheet.name}!{draw.choice('ABC')}{draw.randint(1, 4)}:{draw.choice('ABCD')}{draw.randint(1, 6)}"
        key, answer = draw.choice(
            [
                (f"table:{number}", draw.choice(list(TABLE_ROLES))),
                (f"column:{number}:column {draw.choice('abcde')}", draw.choice(list(COLUMN_ROLES))),
                (f"column:{label}", draw.choice(list(COLUMN_ROLES))),
                (f"measure:{label}", draw.choice(["per 100 kg", "t", "EUR per truck per km"])),
                (f"range:{draw.choice(list(SLOTS))}", area),
                (kind + f":{label}" * DOUBTS[kind].has_subject, draw.choice(list(DOUBTS[kind].answers) or FIGURES)),
            ]
        )
        answers[key] = mutated_text(draw, answer) if draw.random() < 0.2 else answer
    _read(draw, sheets, answers)


def pastes(draw, _):
    """The clipboard's text, HTML and XML."""
    text = mutated_text(draw, seeds.PASTED) if draw.random() < 0.3 else seeds.PASTED
    xml, html = (_damaged(draw, mutated_xml, each.encode()) for each in (seeds.EXCEL_XML, seeds.HTML))
    for row in read_paste(text, xml * draw.randrange(2), html.decode(errors="replace")).block:
        read_numbers(row, number_reader.COMMA)


def cells(draw, _):
    """Whatever is typed into a table or a setting."""
    before = tables = _tables(draw)
    for _ in _few(draw):
        if draw.random() < 0.2:
            name = draw.choice(list(ALL_SETTINGS))
            tables = tables.with_values(**{name: mutated_text(draw, getattr(tables, name))})
            continue
        names = [*COLUMNS, *tables.card_tables, *tables.matrices]
        table = draw.choice([each for each in names if tables.grid(each) or (each in COLUMNS and draw.random() < 0.1)])
        tables = tables if tables.grid(table) else insert_rows(tables, table, 0)
        grid = tables.grid(table)
        row, column = draw.randrange(len(grid)), draw.randrange(len(grid[0]))
        tables = set_cells(tables, table, {(row, column): mutated_text(draw, grid[row][column])})
    _check(follow_edit(before, tables))


TARGETS = {
    each.__name__: each for each in (texts, sheets, files, formulas, projects, instances, mappings, pastes, cells)
}


def fuzz(target, seed, folder):
    """Whether the input was read, and not refused."""
    with suppress(PlannerError):
        TARGETS[target](random.Random(f"{target} {seed}"), folder / "input")
        return True
    return False
