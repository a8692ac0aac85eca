"""A planner's week in the window: the files, a plan, their order sheet, and then next week's orders."""

from pathlib import Path

import openpyxl
from PySide6.QtWidgets import QFileDialog

from sfctp_gui.ui.flows import file_work
from tests.files.test_next_week import later
from tests.support.order_books import WEEK
from tests.support.workbooks import OWN, SITES, write_book
from tests.ui.test_importing import answer


def test_from_the_files_to_the_order_sheet_and_on_to_next_week(new_planner, tmp_path, monkeypatch):
    planner = new_planner()
    monkeypatch.setattr(file_work, "run_in_child", lambda work, on_progress, _: work(on_progress=on_progress))

    def confirm(dialog):
        for question in dialog.preview.reading.open_questions:
            answer(planner, dialog, question.key, next(iter(question.options)))
        dialog.ok.click()

    planner.in_next_dialog(confirm)
    planner.command("open", write_book(tmp_path / "2.xlsx", WEEK))
    planner.command("solve")
    planner.command("order_sheet", tmp_path / "out.xlsx")
    assert next(openpyxl.load_workbook(tmp_path / "out.xlsx").active.values)[-1] == "Shipment"
    before = planner.document.tables
    planner.window.opening.dropped(write_book(tmp_path / "3.xlsx", later()))
    planner.wait()
    tables = planner.document.tables
    assert (len(tables.demands), tables.cards, tables.limits) == (2, before.cards, before.limits)
    assert "3.xlsx: 2 order lines took the place" in planner.window.bar.text.text()
    assert (planner.document.plan_name, planner.window.menus["next_week"].isVisible()) == ("2", True)
    planner.command("solve")
    assert planner.document.plan_name == "3"
    answered = tables.with_values(order_sheet=tables.order_sheet._replace(answers=(("split-loads", "no"),)))
    planner.window.opening._import([tmp_path / "Adler rates.xlsx"], answered)
    planner.command("solve")
    assert planner.document.plan_name == "3"
    planner.command("undo")
    planner.command("undo")
    assert planner.document.tables == before
    planner.command("open", tmp_path / "3.xlsx")
    assert planner.document.tables == tables


def test_exports_are_offered_beside_files_that_were_opened_together(new_planner, tmp_path, monkeypatch):
    planner, offered = new_planner(), []
    prices = {name: rows for name, rows in OWN.items() if name not in SITES}
    planner.window.opening.open_path(write_book(tmp_path / "a.xlsx", SITES), write_book(tmp_path / "b.xlsx", prices))
    planner.wait()
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda _, __, start, ___: offered.append(start) or ("", ""))
    planner.command("export_inputs")
    assert [Path(each).parent for each in offered] == [tmp_path]
