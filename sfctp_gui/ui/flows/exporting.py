"""Export the plan, the load list, the report, the inputs, the model or a template."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from sfctp_gui.analysis.difference import Difference
from sfctp_gui.analysis.scenario import Findings
from sfctp_gui.analysis.study.curve import Sweep
from sfctp_gui.analysis.study.figures import COUNT
from sfctp_gui.analysis.what_if import period_asked
from sfctp_gui.files.in_child import deferred
from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.plans.result import Result
from sfctp_gui.system.saving import remove_drafts
from sfctp_gui.ui.dialogs.sweep import Question
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.flows.file_work import FileWork
from sfctp_gui.ui.flows.studying import StudyFlow
from sfctp_gui.ui.widgets.choosing import choose
from sfctp_gui.ui.widgets.file_dialogs import ask_save, show_file
from sfctp_gui.ui.widgets.message_bar import MessageBar

_WORKBOOK = {".xlsx": "Excel workbook"}
_NOT_IN_A_FILE_NAME = re.compile(r'[<>:"/\\|?*\x00-\x1f]')


class ExportFlow:
    """Each export asks for a file, and writes it in a child process."""

    def __init__(
        self, document: Document, bar: MessageBar, work: FileWork, studying: StudyFlow, window: QWidget
    ) -> None:
        self._document, self._bar, self._work, self._studying, self._window = document, bar, work, studying, window
        self._writing: Path | None = None
        work.busy_changed.connect(self._clear_draft)

    def plan(self) -> None:
        document, findings = self._document, self._document.findings
        if findings and (result := self._result()):
            why_not = {
                _asked_lane(result, lane, answer): Difference(result, answer)
                for lane, answer in findings.why_not.items()
            }
            why_not |= {
                result.problem.starts[at]: Difference(result, each) for at, each in findings.why_not_site.items()
            }
            scenarios = {
                each.name: each.result for each in document.project.scenarios if each.result and each.is_current
            }
            export = deferred("sfctp_gui.files.export.plan:export_plan")
            answers = {"overrules_cost": findings.overrules_cost, "why_not": why_not, "easings": findings.easings}
            work = partial(
                export,
                result,
                scenarios=scenarios,
                sweeps=findings.sweeps,
                looking_ahead=findings.looking_ahead,
                before=document.result_before,
                **answers,
            )
            self._export("Export plan", f"{document.plan_name} plan", _WORKBOOK, work)

    def load_list(self, source: str = "", carrier: str = "", period: str = "") -> None:
        """With a source, carrier or period, only its shipments."""
        if result := self._result():
            export = deferred("sfctp_gui.files.export.load_list:export_load_list")
            whose = _NOT_IN_A_FILE_NAME.sub(" ", f"{period} {source} {carrier}")[:60].split()
            name = " ".join([self._document.plan_name, "load list", *whose])
            work = partial(export, result, source=source, carrier=carrier, period=period)
            self._export("Export load list", name, _WORKBOOK, work)

    def order_sheet(self) -> None:
        if result := self._result():
            work = partial(deferred("sfctp_gui.files.export.order_sheet:export_order_sheet"), result)
            self._export("Export order sheet", f"{self._document.plan_name} planned orders", _WORKBOOK, work)

    def report(self) -> None:
        """Export the PDF. For a study, the curve of the number of depots is worked out first if it has to be."""
        document, key = self._document, self._document.entry.key
        title = document.plan_name + (f": {document.entry.name}" if len(document.entries) > 1 else "")
        if not (result := self._result()):
            return

        before = document.result_before

        def write(path: Path) -> None:
            findings = document.findings_of(key) or Findings(result)
            sweeps = [each for each in findings.sweeps if each.is_complete or each.figure != COUNT]
            answers = {"overrules_cost": findings.overrules_cost, "easings": findings.easings, "sweeps": sweeps}
            export = deferred("sfctp_gui.ui.report.pdf:export_report")
            work = partial(export, result, title=title, looking_ahead=findings.looking_ahead, before=before, **answers)
            self._write(path, work)

        def write_after(path: Path, counted: Sweep | None) -> None:
            text = "The number of depots was not worked out to the end. Write the report without its curve?"
            if counted and (counted.is_complete or choose(self._window, text, "Write it", "Cancel") == "Write it"):
                write(path)
            else:
                self._bar.warn(f"{path.name} was not written.")

        if path := self._ask("Export report", f"{document.plan_name} report", {".pdf": "PDF document"}):
            if self._studying.lacks_count and self._studying.can_count:
                self._bar.tell(f"{path.name} will be written once the number of depots has been worked out.")
                self._studying.run(Question(COUNT), partial(write_after, path))
            else:
                write(path)

    def invoices(self) -> None:
        if problem := self._document.problem or (self._document.result and self._document.result.problem):
            work = partial(deferred("sfctp_gui.files.export.study:export_invoice_check"), problem)
            self._export("Export the check of invoices", f"{self._document.name} invoice check", _WORKBOOK, work)

    def inputs(self) -> None:
        work = partial(deferred("sfctp_gui.files.export.inputs:export_inputs"), self._document.tables)
        self._export("Export inputs", f"{self._document.name} inputs", _WORKBOOK, work)

    def model(self) -> None:
        work = partial(deferred("sfctp_gui.files.export.model:export_model"), self._document.problem)
        self._export("Export model", self._document.name, {".lp": "LP model", ".mps": "MPS model"}, work)

    def template(self) -> None:
        self._export("Save a template", "Template", _WORKBOOK, deferred("sfctp_gui.files.export.inputs:write_template"))

    def _result(self) -> Result | None:
        """The result, with the latest baseline if it is otherwise of the present inputs."""
        document, result = self._document, self._document.result
        if result and document.is_current:
            return replace(result, problem=document.problem or result.problem)
        text = "The inputs have changed since this plan was made. Export it with the inputs it was made from?"
        return result if choose(self._window, text, "Export", "Cancel") == "Export" else None

    def _export(self, title: str, name: str, kinds: dict[str, str], work: Callable[..., None]) -> None:
        if path := self._ask(title, name, kinds):
            self._write(path, work)

    def _ask(self, title: str, name: str, kinds: dict[str, str]) -> Path | None:
        return ask_save(self._window, title, name, kinds, self._document.files_read)

    def _write(self, path: Path, work: Callable[..., None]) -> None:
        show = partial(show_file, path)
        self._work.run(
            f"Writing {path.name}", partial(work, path), lambda _: self._bar.tell(f"Saved {path}", "Open it", show)
        )
        self._writing = path

    def _clear_draft(self) -> None:
        """A cancelled export is killed mid-write."""
        if self._writing and not self._work.busy:
            remove_drafts(self._writing)


def _asked_lane(result: Result, lane: Lane, answer: Result) -> str:
    period = period_asked(result, answer)
    return result.problem.lane_name(lane) + ("" if period is None else result.problem.during(period))
