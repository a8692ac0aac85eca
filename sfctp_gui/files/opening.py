"""Open any input by what it holds: a project, an instance file, workbooks, CSV files or a folder of them."""

import json
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path

from sfctp_gui.analysis.scenario import Project
from sfctp_gui.files import mapping_file
from sfctp_gui.files.formats.book import read_book, read_bytes
from sfctp_gui.files.formats.code_pages import decode
from sfctp_gui.files.formats.sheet import OnProgress, Sheet, no_progress
from sfctp_gui.files.instance import check_instance_size, read_instance
from sfctp_gui.files.project import FORMAT, SUFFIX, read_project
from sfctp_gui.files.reading import Reading, interpret
from sfctp_gui.files.tidy.own_workbook import is_own_book
from sfctp_gui.inputs.tables import Tables
from sfctp_gui.inputs.validation import ASK_CHARGES, ASK_RATES, find_faults
from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.errors import InputError
from sfctp_gui.text.notes import ReadingNote

_FLAGS = {
    ASK_CHARGES: " Or pass --charges added or --charges total.",
    ASK_RATES: " Or pass --rates all-units or --rates marginal.",
}


def open_file(path: Path, on_progress: OnProgress = no_progress, encoding: str = "") -> Project | Tables | list[Sheet]:
    """A project, an instance's tables, or sheets that are yet to be interpreted."""
    if path.is_dir():
        return read_book(path, on_progress, encoding)
    start = read_bytes(path, 200)
    is_json = start.lstrip(b"\xef\xbb\xbf\xff\xfe\x00 \t\r\n").startswith(b"{")
    if not is_json and (path.suffix.lower() not in (".json", SUFFIX) or start.startswith((b"PK", b"\xd0\xcf"))):
        return read_book(path, on_progress, encoding)
    data = read_bytes(path)
    try:
        check_instance_size(data)
        content = json.loads(decode(data).text)
        if not isinstance(content, dict):
            raise InputError("It is neither a project nor an instance file.")
        if content.get("format") == mapping_file.FORMAT:
            raise InputError("It is a saved mapping. Open the file that it is for, and load the mapping there.")
        return read_project(content) if content.get("format") == FORMAT else read_instance(content)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{path.name} cannot be opened. It is damaged at line {error.lineno}, column {error.colno}."
        ) from None
    except (InputError, RecursionError, ValueError) as error:
        raise InputError(
            f"{path.name} cannot be opened. {error if isinstance(error, InputError) else 'It is damaged.'}"
        ) from None


def open_files(
    paths: Sequence[Path], on_progress: OnProgress = no_progress, encoding: str = ""
) -> tuple[Project | Tables | list[Sheet], list[Path]]:
    """Files that are given together are one workbook. A whole problem of our own stands alone, and the others, which
    come back too, are to be imported into it.
    """
    opened = {path: open_file(path, on_progress, encoding) for path in paths}
    books = {path: each for path, each in opened.items() if isinstance(each, list)}
    own = [path for path in opened if path not in books] or [path for path in books if is_own_book(books[path])][:1]
    if own[1:]:
        raise InputError(f"{own[0].name} and {own[1].name} are each a whole problem. Open one at a time.")
    if own or len(opened) == 1:
        first = (own or paths)[0]
        return opened[first], [path for path in opened if path != first]
    return [_named(sheet, path, len(sheets)) for path, sheets in books.items() for sheet in sheets], []


def _named(sheet: Sheet, path: Path, count: int) -> Sheet:
    """Among several files, an only sheet that was never given a name goes by its file's."""
    is_unnamed = count == 1 and re.fullmatch(r"(?i)(sheet|tabelle|feuil|hoja|planilha|blad|foglio|лист) ?1", sheet.name)
    return replace(sheet, name=path.stem) if is_unnamed and "solver_adj" not in sheet.names else sheet


def read_problem(
    path: str | Path | Sequence[str | Path],
    *,
    charges: str = "",
    rates: str = "",
    answers: Mapping[str, str] | None = None,
    imports: Iterable[str | Path] = (),
    mapping: str | Path | None = None,
) -> Problem:
    """Read a problem from one file or several together, or raise `InputError` with every bad cell and open question.

    `charges` is "added" or "total", and `rates` "all-units" or "marginal". `answers` settles other
    questions, by the names of the command line's flags. Each of `imports` is a file whose tables
    replace the problem's own, such as this week's demands. `mapping` is a file saved in the preview,
    whose answers and pointed ranges hold where `answers` has none.
    """
    settings = {name: value for name, value in (("charges", charges), ("rates", rates)) if value}
    answers = {**(mapping_file.load_mapping(Path(mapping)) if mapping else {}), **(answers or {}), **settings}
    encoding, paths = answers.get("encoding", ""), [path] if isinstance(path, str | os.PathLike) else path
    if not paths:
        raise InputError("No file was given.")
    opened, others = open_files(list(map(Path, paths)), encoding=encoding)
    extra = [read_book(Path(each), encoding=encoding) for each in (*others, *imports)]
    if isinstance(opened, list):
        reading = interpret(opened, answers)
        if reading.has_problems and extra:
            # The first file may be only part of the problem, such as the sites that go with a rate card.
            reading, extra = interpret(list(chain(opened, *extra)), answers), []
        problem = _problem_of(reading)
        if reading.is_valid and not extra:
            return problem
    else:
        problem = _with_settings(opened, settings, answers.get("road-factor", ""))
    for sheets in extra:
        problem = _problem_of(interpret(sheets, answers, problem.tables), problem.notes)
    if faults := find_faults(problem.tables):
        raise InputError(f"{fault}{_FLAGS.get(fault.cause, '')}" for fault in faults)
    return problem


def read_forecast(problem: Problem, path: str | Path, *, answers: Mapping[str, str] | None = None) -> Problem:
    """Read a file into a problem that was rolled on, as each of `read_problem`'s `imports` is read.

    The notes of rolling on stay, and those on how earlier files were read go.
    """
    sheets = read_book(Path(path), encoding=(answers or {}).get("encoding", ""))
    kept = tuple(note for note in problem.notes if not isinstance(note, ReadingNote))
    read = _problem_of(interpret(sheets, answers or {}, problem.tables), kept)
    return replace(Problem.from_tables(read.tables), notes=read.notes)


def _problem_of(reading: Reading, notes: tuple[str, ...] = ()) -> Problem:
    if reading.has_problems:
        raise InputError(reading.problems)
    return Problem(reading.tables, (*notes, *map(ReadingNote, reading.notes)))


def _with_settings(opened: Project | Tables, settings: dict[str, str], road_factor: str) -> Problem:
    tables = opened if isinstance(opened, Tables) else opened.scenarios[opened.active].tables
    notes = [] if isinstance(opened, Tables) else list(opened.notes)
    for name, value in settings.items():
        if getattr(tables, name) not in ("", value):
            notes.append(
                f"The file says that slab {name} are {getattr(tables, name)}; {value} was used instead, as asked."
            )
    return Problem(tables.with_values(**settings, road_factor=road_factor or tables.road_factor), tuple(notes))
