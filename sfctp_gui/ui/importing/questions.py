"""The questions that a file raises, each with its answer."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QLineEdit, QScrollArea, QWidget

from sfctp_gui.files.mapping.doubts import DOUBTS, IGNORE
from sfctp_gui.files.mapping.inquiry import Question
from sfctp_gui.files.mapping.role_names import SKIP
from sfctp_gui.files.number_reader import read_column
from sfctp_gui.files.preview import Preview
from sfctp_gui.ui.importing.choices import Choices
from sfctp_gui.ui.theme import decimal_mark, shown
from sfctp_gui.ui.widgets.focus import replace_form, tab_stops
from sfctp_gui.ui.widgets.labels import button, label
from sfctp_gui.ui.widgets.layouts import column, row, widget_of

ANSWER_WIDTH, NUMBER_WIDTH, MAX_HEIGHT = 280, 96, 170


class QuestionList(QScrollArea):
    """`wanted` gives the cells that the planner asks to see."""

    wanted = Signal(object)

    def __init__(self, choices: Choices) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self._choices = choices
        self._questions: dict[str, Question] = {}
        self.numbers: dict[str, QLineEdit] = {}

    def show_preview(self, preview: Preview, width: int) -> None:
        """An answered question stays, so that its answer can be changed."""
        asked = {question.key: question for question in preview.reading.questions if not question.can_wait}
        kept = {key: each for key, each in self._questions.items() if key in asked or key in preview.answers}
        self._questions, form, position = kept | asked, column(), self.verticalScrollBar().value()
        open_keys = [question.key for question in preview.reading.open_questions]
        for question in sorted(self._questions.values(), key=lambda each: list(DOUBTS).index(each.kind)):
            text = label(question.text, bold=question.key in open_keys)
            answer = self._answer(question, preview.answers.get(question.key, question.default))
            answer.setFixedWidth(self._answer_width(question))
            shows = [button("Show", partial(self.wanted.emit, question.cells))] if question.cells is not None else []
            form.addLayout(row(text, *shows, answer, grow=text))
        for kind, ignoring in (("note", IGNORE), ("column", SKIP)):
            if len(keys := [key for key in open_keys if key.startswith(f"{kind}:")]) > 2:
                ignore = partial(self._choices.answered.emit, dict.fromkeys(keys, ignoring))
                form.addLayout(row(None, button(f"Ignore all these {kind}s", ignore)))
        replace_form(self, widget_of(form))
        self.setFixedHeight(min(MAX_HEIGHT, max(form.totalHeightForWidth(width), 0) + 4))
        self.setVisible(bool(self._questions))
        self.verticalScrollBar().setValue(position)

    def focus_on(self, question: Question) -> None:
        """Give the keyboard to its answer."""
        if answers := [each for each in tab_stops(self) if each.accessibleName() == question.text]:
            answers[0].setFocus()

    def _answer_width(self, question: Question) -> int:
        """A drop-down list cuts its text off anywhere, even within a figure."""
        figures = (words for words in question.options.values() if any(map(str.isdigit, words)))
        needed = max(map(self.fontMetrics().horizontalAdvance, figures), default=0) + 40
        needed += NUMBER_WIDTH * DOUBTS[question.kind].takes_number
        return min(max(needed, ANSWER_WIDTH), 2 * ANSWER_WIDTH)

    def _answer(self, question: Question, current: str) -> QWidget:
        if not question.options:
            return self._number(question, current, "A number above 0, and Enter")
        is_typed = DOUBTS[question.kind].takes_number and current not in ("", *question.options)
        options = (
            question.options if question.default else {"": "This number:" if is_typed else "Choose…"} | question.options
        )
        choice = self._choices.make(question.key, options, "" if is_typed else current, question.text)
        if not DOUBTS[question.kind].takes_number:
            return choice
        field = self._number(question, current * is_typed, "or a number")
        field.setFixedWidth(NUMBER_WIDTH)
        return widget_of(row(choice, field, grow=choice))

    def _number(self, question: Question, current: str, hint: str) -> QLineEdit:
        field = self.numbers[question.key] = QLineEdit(shown(current), placeholderText=hint)
        field.setAccessibleName(question.text)

        def finish() -> None:
            if field.isModified():
                field.setModified(False)
                self._choices.answered.emit({question.key: read_column([field.text().strip()], decimal_mark())[0]})

        field.editingFinished.connect(finish)
        return field
