"""Ask which figure to vary, and over what values."""

from contextlib import suppress
from decimal import Decimal
from itertools import pairwise
from statistics import median_low
from typing import NamedTuple

from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from sfctp_gui.analysis.study.figures import SERVICE, Figure, figure_of, figures_to_offer, usual_within
from sfctp_gui.analysis.study.sweep import checked_values, spaced_values
from sfctp_gui.plans.result import Result
from sfctp_gui.text.errors import InputError
from sfctp_gui.text.numbers import ONE, to_text
from sfctp_gui.ui.dialogs.forms import Form, number_in
from sfctp_gui.ui.theme import typed
from sfctp_gui.ui.widgets.labels import label

_INTRO = "It is solved again for each value. Your plan stays as it is."


class Question(NamedTuple):
    """A sweep to run. `of` says whose figure it is, such as a card's. With no `values`, it takes the usual ones."""

    figure: str
    of: str = ""
    values: list[Decimal] | None = None


class SweepForm(Form):
    """Opens on the figure named `first`, and proposes a range for each figure that is chosen."""

    def __init__(self, parent: QWidget, base: Result, first: str) -> None:
        self._base, self._offered = base, list(figures_to_offer(base))
        self.figure = QComboBox(minimumContentsLength=34, maxVisibleItems=20)
        self.figure.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.figure.addItems(
            [
                "Share of demand within a distance" if each[0] == SERVICE else figure_of(base, *each).title
                for each in self._offered
            ]
        )
        self.figure.setCurrentIndex(next((at for at, each in enumerate(self._offered) if each[0] == first), 0))
        self.within = QLineEdit(typed(to_text(usual_within(base))))
        self.first, self.last, self.step, self._now = QLineEdit(), QLineEdit(), QLineEdit(), label(faint=True)
        rows: list[tuple[str, QWidget]] = [
            ("Vary", self.figure),
            (f"Within ({base.problem.distances.unit})", self.within),
        ]
        rows += [("From", self.first), ("To", self.last), ("In steps of", self.step), ("", self._now)]
        super().__init__(parent, "Vary one figure", _INTRO, rows, self._why_not)
        self.figure.currentIndexChanged.connect(self._propose)
        self.within.textEdited.connect(self._propose)
        self._propose()

    @property
    def _subject(self) -> tuple[str, str]:
        name, of = self._offered[self.figure.currentIndex()]
        return name, (number_in(self.within, 0) or "0") if name == SERVICE else of

    def _figure(self) -> Figure:
        return figure_of(self._base, *self._subject)

    def _propose(self) -> None:
        self.rows.setRowVisible(self.within, self._subject[0] == SERVICE)
        with suppress(InputError):
            figure = self._figure()
            usual = figure.usual
            step = median_low([high - low for low, high in pairwise(usual)] or [ONE])
            for field, value in ((self.first, usual[0]), (self.last, usual[-1]), (self.step, step)):
                field.setText(typed(to_text(value)))
            now = "" if figure.now is None else f"The plan has {figure.label(figure.now).lower()}."
            self._now.setText("These are changes, in percent." if figure.ends[0] < 0 else now)

    def question(self) -> Question:
        """Raises `InputError` if the range is not one that can be swept."""
        texts = [number_in(field, -100) for field in (self.first, self.last, self.step)]
        if not all(texts):
            raise InputError("Enter a number for each of From, To and the steps.")
        return Question(*self._subject, checked_values(self._figure(), spaced_values(*map(Decimal, texts))))

    def _why_not(self) -> str:
        try:
            self.question()
        except InputError as error:
            return str(error)
        return ""
