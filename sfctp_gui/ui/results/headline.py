"""The total cost and whether it is proven; while solving, the cost and bound as they move."""

from collections.abc import Callable
from decimal import Decimal

from PySide6.QtWidgets import QWidget

from sfctp_gui.analysis.comparison import compare, price_baseline
from sfctp_gui.analysis.summary import cost_parts, open_sites_text, saving_sentence
from sfctp_gui.plans.engine_names import ENGINE_NAMES
from sfctp_gui.plans.result import Progress, Result, gap_percent, gap_text
from sfctp_gui.text.numbers import count_text, money_text
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.flows.solving import SolveFlow
from sfctp_gui.ui.widgets.labels import button, label, show_text, tooltip
from sfctp_gui.ui.widgets.layouts import column, row

_PART_NAMES = {"Freight": "Freight", "Site": "sites", "Shortage": "shortage"}


class Headline(QWidget):
    def __init__(self, document: Document, solving: SolveFlow) -> None:
        super().__init__()
        self._document, self._solving = document, solving
        self.cost, self.verdict, self.details = label(bold=True, scale=1.9, wrap=False), label(bold=True), label()
        self._next_step: Callable[[], None] = solving.solve
        self.next_button = button("", lambda: self._next_step())
        top = row(self.cost, self.verdict, self.next_button, grow=self.verdict)
        top.setSpacing(14)
        self.setLayout(column(top, self.details, margin=6))
        for signal in (document.findings_changed, document.faults_changed, solving.runner.busy_changed):
            signal.connect(self.refresh)
        solving.runner.progressed.connect(self._show_progress)

    def _money(self, amount: Decimal | None) -> str:
        return "" if amount is None else f"{money_text(amount)} {self._document.tables.currency}".strip()

    def _show(self, cost: str, verdict: str, details: str, step: tuple[str, Callable[[], None]] | None = None) -> None:
        show_text(self.cost, cost)
        self.verdict.setText(verdict)
        self.details.setText(details)
        self.details.setToolTip("")
        self.next_button.setVisible(step is not None)
        if step:
            self.next_button.setText(step[0])
            self._next_step = step[1]

    def refresh(self) -> None:
        result = self._document.result
        if self._solving.is_planning:
            self._show("Solving…", self._solving.doing, "Looking for a first plan.")
        elif result is None:
            hint = (
                "Mend the marked cells, then press Solve."
                if self._document.faults
                else "Press Solve to find the cheapest way to ship."
            )
            self._show("No plan yet", "", hint)
        elif not self._document.is_current:
            self._show(
                self._money(result.total_cost),
                "Out of date: the inputs have changed",
                "Press Solve to plan again.",
                ("Solve again", self._solving.solve),
            )
        elif result.plan is None:
            may_go_short = (
                result.status == "infeasible" and not result.problem.tables.shortage and "overrule" not in result.cause
            )
            self._show(
                result.verdict, "", result.cause, ("Plan anyway…", self._solving.plan_anyway) if may_go_short else None
            )
        else:
            self._show_plan(result)

    def _show_plan(self, result: Result) -> None:
        problem, plan, findings = result.problem, result.plan, self._document.findings
        assert plan and findings
        engines = " and by ".join(ENGINE_NAMES.get(each, each) for each in (result.engine, result.confirmed_by) if each)
        lines = [f"{count_text(len(plan.shipments), 'lane')} used  ·  solved in {result.seconds:.1f} s by {engines}"]
        parts = [f"{_PART_NAMES[part]} {self._money(cost)}" for part, cost in cost_parts(problem, plan).items()]
        if problem.tables.has_sites:
            parts.append(f"{open_sites_text(plan)} open")
        if plan.unmet:
            parts.append(f"{problem.amount(plan.unmet_quantity)} unmet at {count_text(len(plan.unmet), 'destination')}")
        lines += ["  ·  ".join(parts)] if parts else []
        if (baseline := price_baseline(problem)) and not baseline.breaches:
            lines.append(saving_sentence(compare(baseline, plan), problem.tables.currency))
        step = None
        if problem.overrules:
            subject = "Keeping your overrule" + "s" * (len(problem.overrules) > 1)
            if findings.overrules_cost:
                lines.append(findings.overrules_cost.sentence(subject))
            elif self._solving.runner.busy:
                lines.append(f"{self._solving.doing}…")
            else:
                step = ("What do my overrules cost?", self._solving.cost_overrules)
        lines += (
            result.warnings[:1]
            if len(result.warnings) < 2
            else [f"{result.warnings[-1]} (Point here for {len(result.warnings) - 1} more.)"]
        )
        self._show(
            self._money(plan.total_cost),
            ("✓ " if result.status == "optimal" else "") + result.verdict,
            "\n".join(lines),
            step,
        )
        self.details.setToolTip("".join(map(tooltip, result.warnings)))

    def _show_progress(self, progress: Progress) -> None:
        if not self._solving.is_planning:
            return
        gap = gap_percent(progress.total_cost, progress.lower_bound)
        bound = (
            ""
            if progress.lower_bound is None
            else f"  ·  no plan can cost less than {self._money(progress.lower_bound)}"
        )
        verdict = (
            "Best so far" + ("" if gap is None else f": {gap_text(gap)}") if progress.total_cost is not None else ""
        )
        details = f"{self._solving.doing}: {progress.seconds:.0f} of {self._document.settings.time_limit:g} s{bound}"
        step = ("Stop and use it", self._solving.stop) if verdict else None
        self._show(self._money(progress.total_cost) or "Solving…", verdict, details, step)
