"""What was achieved: the cost, the saving, and how close to the best; while solving, the same as they move."""

from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from functools import partial

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QLabel, QToolButton, QWidget

from sfctp_gui.analysis.calibration import check_invoices
from sfctp_gui.analysis.comparison import compare
from sfctp_gui.analysis.difference import Difference
from sfctp_gui.analysis.limit_listing import binding_text
from sfctp_gui.analysis.site_kinds import has_only_depots, has_sites_to_show
from sfctp_gui.analysis.summary import cost_parts, open_sites_text, saving_amount, saving_caveat, saving_sentence
from sfctp_gui.inputs.table_names import DISTANCES
from sfctp_gui.plans.engine_names import ENGINE_NAMES
from sfctp_gui.plans.plan import Plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.result import Progress, Result, gap_percent, gap_text
from sfctp_gui.solve.messages import PREPARING
from sfctp_gui.solve.settling import RULE
from sfctp_gui.text.numbers import count_text, money_text
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.flows.solving import SolveFlow
from sfctp_gui.ui.flows.studying import StudyFlow
from sfctp_gui.ui.results.left_out import LeftOutNotice
from sfctp_gui.ui.theme import colours
from sfctp_gui.ui.widgets.icons import icon
from sfctp_gui.ui.widgets.labels import button, label, show_text
from sfctp_gui.ui.widgets.layouts import column, configured, row

_PART_NAMES = {"Freight": "freight", "Site": "sites", "Holding": "holding", "Shortage": "shortage", "CO2": "CO2"}
MOST_NOTES = 8
FAR_APART, LEAST_WIDTH = 32, 420
OUT_OF_DATE = "Out of date: the inputs have changed"
DOT = "  ·  "
# A button's text and action.
Step = tuple[str, Callable[[], None]]
# A figure's caption and value.
Captioned = tuple[str, str]
NO_FIGURE: Captioned = "", ""


class _Figure(QWidget):
    """A value under its caption. Without a value it takes no room."""

    def __init__(self, value: QLabel) -> None:
        super().__init__()
        self.caption, self.value = label(faint=True, wrap=False), value
        value.setAlignment(Qt.AlignmentFlag.AlignBottom)
        layout = column(self.caption, value, grow=value)
        layout.setSpacing(0)
        self.setLayout(layout)

    def show_figure(self, caption: str, value: str) -> None:
        self.caption.setText(caption)
        self.value.setText(value)
        self.value.setAccessibleDescription(caption)
        self.setVisible(bool(value))


class Headline(QWidget):
    """The strip above the result's tabs, with a button for the likeliest next step."""

    def __init__(self, document: Document, solving: SolveFlow, studying: StudyFlow) -> None:
        super().__init__()
        self._document, self._solving, self._studying = document, solving, studying
        self.cost, self.saving = label(bold=True, scale=1.8, wrap=False), label(bold=True, scale=1.2, wrap=False)
        self.verdict, self.details, self.workings = label(bold=True, scale=1.2), label(), label(faint=True)
        self._cost, self._saving, self._verdict = map(_Figure, (self.cost, self.saving, self.verdict))
        self._overrules = _Figure(label(bold=True, scale=1.2, wrap=False))
        self._next_step: Callable[[], None] = solving.solve
        self.next_button = button("", lambda: self._next_step())
        self.search_button = button("Keep searching", solving.keep_searching)
        self.search_button.setToolTip("Go on from this plan until it is proven best, or to the time limit")
        self.details_button = configured(QToolButton(), text="Details", checkable=True)
        self.details_button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.details_button.toggled.connect(self.refresh)
        self._amounts = row(self._cost, self._saving, self._overrules)
        self._amounts.setSpacing(FAR_APART)
        self._amounts.addStretch(0)
        top = self._top = row(self._amounts, self._verdict, grow=self._verdict)
        below = row(self.details, self.next_button, self.search_button, self.details_button, grow=self.details)
        self.left_out = LeftOutNotice()
        self._lines = column(top, self.left_out, below, self.workings)
        self.setLayout(self._lines)
        self.layout().setContentsMargins(10, 8, 8, 4)  # type: ignore[union-attr]
        self.layout().setSpacing(4)  # type: ignore[union-attr]
        for signal in (document.findings_changed, document.faults_changed, solving.runner.busy_changed):
            signal.connect(self.refresh)
        solving.runner.progressed.connect(self._show_progress)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def _fit(self) -> None:
        """The verdict goes under the amounts where it has too little room beside them."""
        room = self.width() - self._amounts.sizeHint().width() - 2 * FAR_APART
        is_beside = room > self.verdict.fontMetrics().horizontalAdvance(self.verdict.text())
        self._top.setDirection(QBoxLayout.Direction.LeftToRight if is_beside else QBoxLayout.Direction.TopToBottom)
        self._top.setSpacing(FAR_APART if is_beside else 2)
        self._top.setStretchFactor(self._verdict, int(is_beside))
        self._verdict.caption.setVisible(is_beside)
        self.setMinimumWidth(max(self._amounts.sizeHint().width() + FAR_APART, LEAST_WIDTH))

    def _money(self, amount: Decimal | None) -> str:
        return "" if amount is None else money_text(amount, self._document.tables.currency)

    def _show(
        self,
        figures: Mapping[_Figure, Captioned],
        details: str,
        step: Step | None = None,
        workings: Sequence[str] = (),
        left_out: Sequence[str] = (),
    ) -> None:
        for figure in (self._cost, self._saving, self._overrules, self._verdict):
            figure.show_figure(*figures.get(figure, NO_FIGURE))
        style = f"color: {colours().fixed.name()}" if self.verdict.text() == OUT_OF_DATE else ""
        if style != self.verdict.styleSheet():
            self.verdict.setStyleSheet(style)
        self._fit()
        if left_out:
            # Why there is no plan comes before what a plan would leave out.
            self._lines.removeWidget(self.left_out)
            self._lines.insertWidget(1 if self._cost in figures else 2, self.left_out)
        self.left_out.show_sentences(left_out)
        self.details.setText(details)
        self.next_button.setVisible(step is not None)
        self.search_button.setVisible(self._solving.can_keep_searching)
        self.details_button.setVisible(bool(workings))
        is_unfolded = self.details_button.isChecked()
        self.details_button.setIcon(icon("chevron-up" if is_unfolded else "chevron-down"))
        show_text(self.workings, "\n".join(workings) if is_unfolded else "")
        if step:
            self.next_button.setText(step[0])
            self._next_step = step[1]

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self.isVisible():
            self.refresh()
        super().changeEvent(event)

    def refresh(self) -> None:
        result = self._document.result
        if self._solving.is_planning:
            self._show({self._cost: (self._solving.doing, "Solving…")}, "Looking for a first plan.")
        elif result is None:
            hint = (
                "Mend the marked cells, then press Solve."
                if self._document.faults
                else "Press Solve to find the cheapest way to ship."
            )
            self._show({self._cost: ("Total cost", "No plan yet")}, hint)
        elif not self._document.is_current:
            figures = {
                self._cost: ("Total cost before", self._money(result.total_cost)),
                self._verdict: ("", OUT_OF_DATE),
            }
            self._show(figures, "Press Solve to plan again.", ("Solve again", self._solving.solve))
        elif result.plan is None:
            figures = {self._verdict if result.left_out else self._cost: ("", result.verdict)}
            self._show(figures, result.cause, self._way_on(result), left_out=result.left_out)
        else:
            self._show_plan(result, result.plan)

    def _way_on(self, result: Result) -> Step | None:
        problem = result.problem
        if result.status != "infeasible":
            return None
        if problem.coverage.missing_distances:
            return "Give distances", partial(self._document.reveal.emit, DISTANCES, 0, 0)
        # Shipping less does not meet a least amount.
        if (
            problem.tables.shortage
            or "overrule" in result.cause
            or (problem.tables.limits and "at least" in result.cause)
        ):
            return None
        return "Plan anyway…", self._solving.plan_anyway

    def _show_plan(self, result: Result, plan: Plan) -> None:
        problem = result.problem
        saving, saving_lines = self._about_saving(problem, plan)
        extra, overrule_lines = self._about_overrules(problem)
        verdict = ("✓ " if result.status == "optimal" and not result.left_out else "") + result.verdict
        figures = {
            self._cost: ("Total cost", self._money(plan.total_cost)),
            self._saving: saving,
            self._overrules: extra,
            self._verdict: ("With your overrules, this plan is" if problem.overruled else "This plan is", verdict),
        }
        warning, other_warnings = _warnings(result)
        lines = [DOT.join(self._facts(problem, plan)), *problem.estimates, *saving_lines, *overrule_lines, *warning]
        workings = [self._how_it_was_found(result), *other_warnings]
        self._show(figures, "\n".join(lines), self._next_question(problem), workings, result.left_out)

    def _facts(self, problem: Problem, plan: Plan) -> list[str]:
        facts = [count_text(len(plan.periods), "period")] * bool(plan.periods)
        facts += [f"{count_text(len(plan.lanes), 'lane')} used"]
        facts += [count_text(len(plan.shipments), "shipment")] * (len(plan.shipments) > len(plan.lanes))
        facts += [f"{open_sites_text(plan)} open"] * has_sites_to_show(problem)
        if plan.unmet:
            noun = "site" if has_only_depots(problem) else "destination"
            short = count_text(len({each.destination for each in plan.unmet}), noun)
            facts.append(f"{problem.amount(plan.unmet_quantity)} unmet at {short}")
        facts += [binding_text(plan)] if plan.limits else []
        return facts + [f"{_PART_NAMES[part]} {self._money(cost)}" for part, cost in cost_parts(problem, plan).items()]

    def _about_saving(self, problem: Problem, plan: Plan) -> tuple[Captioned, list[str]]:
        """The figure, and the lines that say how far to trust it."""
        check, currency = check_invoices(problem), problem.tables.currency
        lines = [check.caveat() or check.summary()] if check else []
        if not (baseline := self._document.baseline):
            return NO_FIGURE, lines
        savings = compare(baseline, plan)
        if not savings.is_comparable:
            return NO_FIGURE, [*lines, saving_sentence(savings, currency)]
        caveat = saving_caveat(savings)
        caption = "Saving against today" if savings.saving >= 0 else "Dearer than today by"
        caption += " (see below)" * bool(caveat or (check and not check.is_close))
        return (caption, saving_amount(savings, currency)), lines + [caveat] * bool(caveat)

    @property
    def _overrules_cost(self) -> Difference | None:
        return findings.overrules_cost if (findings := self._document.findings) else None

    def _about_overrules(self, problem: Problem) -> tuple[Captioned, list[str]]:
        """The figure for what they add, and a line about it."""
        if not problem.overruled:
            return NO_FIGURE, []
        if not (difference := self._overrules_cost):
            return NO_FIGURE, [f"{self._solving.doing}…"] * self._solving.runner.busy
        lines = [difference.sentence("Keeping your overrule" + "s" * (len(problem.overruled) > 1))]
        if (extra := difference.extra_cost) and extra > 0:
            return ("Overrules add" + " about" * (not difference.proven), self._money(extra)), lines
        return NO_FIGURE, lines

    def _next_question(self, problem: Problem) -> Step | None:
        if problem.overruled and not self._overrules_cost and not self._solving.runner.busy:
            return "What do my overrules cost?", self._solving.cost_overrules
        if self._studying.lacks_count and self._studying.can_count:
            return "How many depots?", self._studying.count_sites
        return None

    def _how_it_was_found(self, result: Result) -> str:
        engines = " and by ".join(ENGINE_NAMES.get(each, each) for each in (result.engine, result.confirmed_by) if each)
        text = f"Solved in {result.seconds:.1f} s by {engines}."
        if result.status == "optimal" or result.lower_bound is None:
            return text
        return (
            f"{text} No plan can cost less than {self._money(result.lower_bound)}. A solve stops by itself when {RULE}."
        )

    def _show_progress(self, progress: object) -> None:
        if not (self._solving.is_planning and isinstance(progress, Progress)):
            return
        facts = [f"{self._solving.doing}: {progress.seconds:.0f} s, of {self._document.settings.time_limit:g} at most"]
        if progress.lower_bound is not None:
            facts.append(f"no plan can cost less than {self._money(progress.lower_bound)}")
        details = DOT.join(facts) + f"\n{PREPARING}" * progress.is_preparing
        if progress.total_cost is None:
            self._show({self._cost: (self._solving.doing, "Solving…")}, details)
            return
        gap = gap_percent(progress.total_cost, progress.lower_bound)
        verdict = "Best so far" + ("" if gap is None else f": {gap_text(gap)}")
        figures = {self._cost: ("Total cost", self._money(progress.total_cost)), self._verdict: ("", verdict)}
        self._show(figures, details, ("Stop and use it", self._solving.stop))


def _warnings(result: Result) -> tuple[list[str], list[str]]:
    """The lines for the last warning, which is always in sight, and for the others, which are under Details."""
    if not result.warnings:
        return [], []
    *others, last = result.warnings
    if len(others) > MOST_NOTES:
        listed = [*others[:MOST_NOTES], f"… and {len(others) - MOST_NOTES} more, in the exported plan."]
    else:
        listed = others
    return [f"{last} (Details has {len(others)} more.)" if others else last], listed
