"""The questions that a reading puts to the planner, and their answers."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from sfctp_gui.files.mapping.cells import Cells, column_letters
from sfctp_gui.files.mapping.doubts import DOUBTS
from sfctp_gui.files.mapping.flags import flag_for
from sfctp_gui.files.mapping.model import Field
from sfctp_gui.files.mapping.report import Report
from sfctp_gui.files.mapping.role_names import IN_PERIOD, LINE_DATE, ORDER
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.text.numbers import is_number

# The planner's answers, by the key of each question: "charges", "table:2", "column:3:freight", "name:puna", ...
Answers = Mapping[str, str]
MAX_QUESTIONS = 50


class Question(NamedTuple):
    """Something the file leaves open, about its `cells`.

    `options` maps each answer to its words; with none, the answer is a number. `flag` settles it on the command
    line. One with a `default` is only an offer, and stops nothing.
    """

    key: str
    text: str
    options: dict[str, str]
    flag: str
    cells: Cells | None = None
    default: str = ""

    @property
    def kind(self) -> str:
        """The name of its `Doubt`."""
        return self.key.partition(":")[0]

    @property
    def can_wait(self) -> bool:
        return DOUBTS[self.kind].can_wait

    def __str__(self) -> str:
        return f"{self.text} Pass {self.flag}."


@dataclass
class Inquiry(Report):
    """The report of one reading, with the questions that it has put and the keys of those that are `settled`."""

    answers: Answers
    questions: dict[str, Question] = field(default_factory=dict)
    settled: set[str] = field(default_factory=set)
    # What next week's reading needs to know, besides the answers.
    to_keep: dict[str, str] = field(default_factory=dict)

    @property
    def open_questions(self) -> list[Question]:
        return [question for key, question in self.questions.items() if key not in self.settled]

    def ask(
        self,
        key: str,
        text: str,
        cells: Cells | None = None,
        options: dict[str, str] | None = None,
        *,
        subject: str = "",
        default: str = "",
        takes_any: bool = False,
    ) -> str:
        """The valid answer, or an empty text.

        `options` replace the declared answers, and with `takes_any` are only suggestions. `subject` is the key's own,
        as the planner would write it.
        """
        name, _, own = key.partition(":")
        options = DOUBTS[name].answers if options is None else options
        flag = flag_for(name, subject or own, options)
        self.questions.setdefault(key, Question(key, text, options, flag, cells, default))
        answer = self.answers.get(key) or default
        if answer in options or (answer and takes_any) or (not options and is_number(answer) and Decimal(answer) > 0):
            self.settled.add(key)
            return answer
        return ""

    def respell(self, key: str, options: Iterable[str]) -> None:
        """Take an answer that was typed in another case for the option that it means."""
        if meant := next((each for each in options if name_key(each) == name_key(self.answers.get(key, ""))), ""):
            self.answers = {**self.answers, key: meant}

    def is_screened(self, column: Field) -> bool:
        """Whether an answer picks rows by this column, which is then its use."""
        return any(f"{kind}:{name_key(column.label)}" in self.answers for kind in ("rows", "where"))

    def ask_column(self, column: Field, text: str, options: dict[str, str]) -> None:
        """Ask for a column's role. Nothing is returned, as the next reading gives the column that role."""
        self.ask(f"column:{column.key}", text, column.cells, options, subject=column.alias)

    def ask_factor(self, name: str, text: str, cells: Cells | None = None) -> Decimal:
        """A number that the file lacks. Until it is given, 1 lets the reading go on to its other questions."""
        return Decimal(self.ask(f"factor:{name.casefold()}", text, cells, subject=name) or 1)


def chosen_role(answers: Answers, number: int, sheet: str) -> str:
    """The role that the planner gave a table, by its number or its sheet's name; else an empty text."""
    return answers.get(f"table:{number}") or answers.get(f"table:{name_key(sheet)}", "")


def column_answer(answers: Answers, kind: str, table: tuple[int, str], label: str, column: int) -> tuple[str, bool]:
    """What the planner said of one column of the table with this number and sheet, and whether of that alone."""
    names = [name_key(each) for each in (f"column {column_letters(column)}", label)]
    own = (answers.get(f"{kind}:{name_key(str(scope))}:{name}") for scope in table for name in names)
    answer = next(filter(None, own), "")
    meant = answer or answers.get(f"{kind}:{names[1]}", "")
    # The preview shows a column of periods as planned, which only follows once they are put in order.
    return {IN_PERIOD: "period", LINE_DATE: ORDER}.get(meant, meant), bool(answer)
