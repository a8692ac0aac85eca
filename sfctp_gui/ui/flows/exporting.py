"""Export the plan, the load list, the report, the inputs, the model or a template."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from sfctp_gui.analysis.difference import Difference
from sfctp_gui.files.in_child import deferred
from sfctp_gui.plans.result import Result
from sfctp_gui.system.saving import remove_drafts
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.flows.file_work import FileWork
from sfctp_gui.ui.widgets.choosing import choose
from sfctp_gui.ui.widgets.file_dialogs import ask_save, show_file
from sfctp_gui.ui.widgets.message_bar import MessageBar

_WORKBOOK = {".xlsx": "Excel workbook"}
_NOT_IN_A_FILE_NAME = re.compile(r'[<>:"/\\|?*\x00-\x1f]')


class ExportFlow:
    def __init__(self, document: Document, bar: MessageBar, work: FileWork, window: QWidget) -> None:
        self._document, self._bar, self._work, self._window = document, bar, work, window
        self._writing: Path | None = None
        work.busy_changed.connect(self._clear_draft)

    def plan(self) -> None:
        document, findings = self._document, self._document.findings
        if findings and (result := self._result()):
            why_not = {
                result.problem.lane_name(lane): Difference(result, answer) for lane, answer in findings.why_not.items()
            }
            why_not |= {
                result.problem.starts[at]: Difference(result, each) for at, each in findings.why_not_site.items()
            }
            scenarios = {
                each.name: each.result for each in document.project.scenarios if each.result and each.is_current
            }
            export = deferred("sfctp_gui.files.export.plan:export_plan")
            answers = {"overrules_cost": findings.overrules_cost, "why_not": why_not, "easings": findings.easings}
            work = partial(export, result, scenarios=scenarios, **answers)
            self._export("Export plan", f"{document.name} plan", _WORKBOOK, work)

    def load_list(self, source: str = "", carrier: str = "") -> None:
        if result := self._result():
            export = deferred("sfctp_gui.files.export.load_list:export_load_list")
            whose = _NOT_IN_A_FILE_NAME.sub(" ", f"{source} {carrier}")[:60].split()
            name = " ".join([self._document.name, "load list", *whose])
            self._export("Export load list", name, _WORKBOOK, partial(export, result, source=source, carrier=carrier))

    def order_sheet(self) -> None:
        if result := self._result():
            work = partial(deferred("sfctp_gui.files.export.order_sheet:export_order_sheet"), result)
            self._export("Export order sheet", f"{self._document.name} planned orders", _WORKBOOK, work)

    def report(self) -> None:
        document, findings = self._document, self._document.findings
        if findings and (result := self._result()):
            title = document.name + (f": {document.entry.name}" if len(document.entries) > 1 else "")
            work = partial(
                deferred("sfctp_gui.ui.report.pdf:export_report"),
                result,
                title=title,
                overrules_cost=findings.overrules_cost,
                easings=findings.easings,
            )
            self._export("Export report", f"{document.name} report", {".pdf": "PDF document"}, work)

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
        if path := ask_save(self._window, title, name, kinds, self._document.files_read):
            show = partial(show_file, path)
            self._work.run(
                f"Writing {path.name}", partial(work, path), lambda _: self._bar.tell(f"Saved {path}", "Open it", show)
            )
            self._writing = path

    def _clear_draft(self) -> None:
        """A cancelled export is killed mid-write."""
        if self._writing and not self._work.busy:
            remove_drafts(self._writing)
