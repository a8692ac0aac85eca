"""An import in progress: the tables so far, where each cell came from, and what must be said or asked."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from sfctp_gui.core.faults import Fault, cell_name
from sfctp_gui.core.numbers import to_text
from sfctp_gui.core.tables import SOURCES, Tables, name_key
from sfctp_gui.core.validation import near_match, quantity_step
from sfctp_gui.files.formats.sheet import Sheet, Value
from sfctp_gui.files.layouts.blocks import Block
from sfctp_gui.files.layouts.vocabulary import may_be_total
from sfctp_gui.files.number_reader import COMMA, POINT, is_dash, judge, parse, read_number
from sfctp_gui.files.slab_reader import Heading, slab_bounds

# The planner's answers, by the key of each question: "charges", "table:2", "column:Freight", "name:Puna", ...
Answers = Mapping[str, str]
MAX_QUESTIONS = 50


class Place(NamedTuple):
    sheet: str
    row: int
    column: int

    def __str__(self) -> str:
        return f"{self.sheet}!{cell_name(self.row, self.column)}"


class BadCell(NamedTuple):
    """`kept`: the cell is in the tables as it was written, where it stays marked until it is mended."""

    place: Place | str
    cause: str
    kept: bool = False

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}" if self.place else self.cause


class Question(NamedTuple):
    """Something the file leaves open.

    `options` maps each answer to its words; `flag` settles it on the command line.
    """

    key: str
    text: str
    options: dict[str, str]
    flag: str

    def __str__(self) -> str:
        return f"{self.text} Pass {self.flag}."


@dataclass
class Draft:
    sheets: list[Sheet]
    answers: Answers
    tables: Tables
    questions: dict[str, Question] = field(default_factory=dict)
    bad_cells: list[BadCell] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    cell_origins: dict[tuple[str, int, int], Place] = field(default_factory=dict)
    # For each row of a list: its sheet, its row there, and the sheet's column for each of the list's.
    row_origins: dict[tuple[str, int], tuple[str, int, Sequence[int]]] = field(default_factory=dict)
    currencies: dict[str, Place] = field(default_factory=dict)
    units: set[str] = field(default_factory=set)
    # The settings that the file itself gives.
    said: set[str] = field(default_factory=set)
    lists_prices: bool = False
    keeps_prices: bool = False
    _file_mark: str | None = None

    def ask(self, key: str, text: str, options: dict[str, str], flag: str = "") -> str:
        """The answer if there is one, else an empty text."""
        flag = flag or " or ".join(f"--{key} {option}" for option in options)
        self.questions.setdefault(key, Question(key, text, options, flag))
        return self.answers.get(key, "")

    def refuse(self, place: Place | str, cause: str) -> None:
        self.bad_cells.append(BadCell(place, cause))

    def locate(self, fault: Fault) -> Place | str:
        if place := self.cell_origins.get(fault[:3]):
            return place
        if origin := self.row_origins.get(fault[:2]):
            sheet, row, columns = origin
            return Place(sheet, row, columns[fault.column] if columns[fault.column] >= 0 else max(columns))
        return fault.table

    def decimal_mark(self, block: Block, texts: Iterable[str]) -> str:
        """The mark that a column shows; failing that the planner's answer, or the mark the rest of the file shows."""
        mark, doubtful = judge(texts)
        if mark or not doubtful:
            return mark or POINT
        if not self.answers.get("decimal"):
            if block.sheet.separator == "," and "." in doubtful and self._mark_elsewhere() != COMMA:
                return POINT
            if mark := self._mark_elsewhere():
                self.notes.append(
                    f'{block.sheet.name}: "{doubtful}" was read as {read_number(doubtful, mark)}, '
                    f"as other numbers in the file use a decimal {mark}."
                )
                return mark
        options = {each: f"{read_number(doubtful, each)} (decimal {each})" for each in (POINT, COMMA)}
        readings = " or ".join(read_number(doubtful, each) for each in options)
        return self.ask("decimal", f'{block.place}: does "{doubtful}" mean {readings}?', options) or POINT

    def _mark_elsewhere(self) -> str:
        if self._file_mark is None:
            texts = {value for sheet in self.sheets for row in sheet.rows for value in row if isinstance(value, str)}
            marks = {judge([text])[0] for text in texts} - {""}
            self._file_mark = marks.pop() if len(marks) == 1 else ""
        return self._file_mark

    def numbers(self, block: Block, values: Sequence[Value]) -> list[str]:
        """A column as plain numbers. Empty and dashed cells come back empty; bad ones as they were written."""
        texts = dict.fromkeys(value for value in values if isinstance(value, str))
        mark = self.decimal_mark(block, texts)
        read = {text: "" if is_dash(text) else read_number(text, mark) for text in texts}
        for text in texts:
            if text != read[text] and (written := parse(text)):
                self.units.add(written.unit)
                if written.currency and written.currency not in self.currencies:
                    self.currencies[written.currency] = _find(block, text)
        return ["" if value is None else read[value] if isinstance(value, str) else to_text(value) for value in values]

    def bounds(
        self, block: Block, lanes: Sequence[Sequence[Heading]], plain: bool = False
    ) -> list[list[tuple[str, str]]]:
        """From and To for each lane's written slabs. `plain`: their numbers have been read already."""
        mark = (
            POINT
            if plain
            else self.decimal_mark(block, {text for headings in lanes for each in headings for text in each[:2]})
        )
        grain = min(Decimal("0.01"), quantity_step(self.tables))
        return [slab_bounds(headings, lambda text: read_number(text, mark), grain) for headings in lanes]

    def match_names(
        self,
        table: str,
        names: Sequence[str],
        places: Sequence[Place],
        new_allowed: bool = False,
        repeats: bool = False,
    ) -> list[int | None]:
        """Each name's row among the sources or destinations. One that is not there is asked about or skipped.

        `repeats`: a site may stand in many rows, so one that was found may be misspelt in another.
        """
        known, what = self.tables.positions(table), "source" if table == SOURCES else "destination"
        found = {name: known.get(name_key(name)) for name in names}
        present, sites = set(found.values()), self.tables.names(table)
        absent = [sites[index] for index in known.values() if index not in present]
        skipped = []
        for name in [name for name, row in found.items() if row is None and name and not may_be_total(name)]:
            key, close = f"name:{name_key(name)}", None
            may_ask = not self.answers.get("skip-unknown") and len(self.questions) < MAX_QUESTIONS
            if may_ask or key in self.answers:
                # PORT07 is no slip for PORT08.
                twins = [site for site in sites if _digits(site) == _digits(name)] if repeats else []
                close = near_match(name, absent + twins)
            if key in self.answers or (may_ask and (close or (absent and not new_allowed))):
                likely = [*([close] if close else []), *absent[:200]]
                options = {each: each for each in likely} | {"-": "It is new" if new_allowed else "Skip it"}
                guess = next(iter(likely), "NAME")
                hint = f'Did you mean "{guess}"?' if close else f'"{guess}" is not in this table: is it the same?'
                text = f'{places[names.index(name)]}: "{name}" is not a {what}. {hint if likely else ""}'
                flag = f'--name "{name}={guess}", or --skip-unknown to leave it out'
                found[name] = known.get(name_key(self.ask(key, text, options, flag)))
                if found[name] is not None or key not in self.answers:
                    continue
            skipped.append(name)
        if skipped and not new_allowed:
            self.notes.append(f"{places[0].sheet}: skipped, as not among the {table.lower()}: {some(skipped)}.")
        return [found[name] for name in names]


def _digits(name: str) -> list[str]:
    return re.findall(r"\d+", name)


def some(names: Sequence[str], most: int = 6) -> str:
    return ", ".join(names[:most]) + (f" and {len(names) - most:,} more" if len(names) > most else "")


def _find(block: Block, text: str) -> Place:
    for row in block.rows:
        if text in (cells := block.sheet.rows[row]):
            return Place(block.sheet.name, row, cells.index(text))
    return Place(block.sheet.name, block.top, block.left)


def per_several(label: str) -> bool:
    """Whether a price is per 100 kg or the like, and so not per unit."""
    return re.search(r"(?:per|/) ?(?:\d\d|cwt)", label.lower()) is not None
