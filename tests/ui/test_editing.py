from PySide6.QtCore import QLocale, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QComboBox, QLabel

from sfctp_gui.inputs.edits import set_cells
from sfctp_gui.inputs.rows import YES
from sfctp_gui.inputs.table_names import PLACES, ROW_TYPES
from tests.support.problems import cells_of


def test_a_paste_is_one_undo_step_and_copies_back(planner):
    before, view = planner.document.tables, planner.table("Unit costs")
    planner.click_cell(view, 0, 0)
    planner.will_press("Closed lane")
    planner.paste("₹ 1,200.50\t-\r\n7\t8\r\n")
    planner.focus()
    assert planner.document.tables.unit_costs == (("1200.5", ""), ("7", "8"))
    planner.click_cell(view, 1, 1, shift=True)
    planner.control("c")
    assert QGuiApplication.clipboard().text() == "1200.5\t\n7\t8\n"
    planner.control("z")
    assert planner.document.tables == before
    planner.control("y")
    assert planner.document.tables.unit_costs[1] == ("7", "8")


def test_a_matrix_pasted_with_its_names_goes_in_by_name(planner):
    planner.click_cell(planner.table("Unit costs"), 0, 0)
    planner.paste("\tGoa\tkochi\nVapi\t5\t6\n")
    assert planner.document.tables.unit_costs[1] == ("6", "5")


def test_a_paste_that_does_not_fit_changes_nothing(planner):
    planner.click_cell(planner.table("Unit costs"), 1, 1)
    planner.paste("1\t2\n")
    assert "do not fit" in planner.window.bar.text.text()
    assert not planner.document.is_modified


def test_lists_grow_and_matrices_follow(planner):
    view = planner.table("Sources")
    planner.click_cell(view, 2, 0)
    planner.paste("Plant\tCapacity\n007\t50\n=1+1\t60\n")
    assert cells_of(planner.document.tables.sources[2:]) == [("007", "50"), ("=1+1", "60")]
    planner.click_cell(view, 0, 0)
    planner.command("remove_rows")
    assert planner.document.tables.unit_costs == (("4", "1"), ("", ""), ("", ""))
    assert planner.table("Unit costs").model().headerData(1, Qt.Orientation.Vertical) == "007"


def test_fill_and_delete(planner):
    view = planner.table("Unit costs")
    planner.click_cell(view, 0, 0)
    planner.click_cell(view, 1, 1, shift=True)
    planner.control("d")
    assert planner.document.tables.unit_costs == (("2.5", "3"),) * 2
    planner.type("9", modifier=Qt.KeyboardModifier.ControlModifier)
    assert planner.document.tables.unit_costs == (("9", "9"),) * 2
    planner.type("", then=Qt.Key.Key_Delete)
    assert view.model().index(0, 0).data() == "closed"


def test_a_bad_cell_is_marked_and_listed_and_a_click_goes_to_it(planner):
    inputs = planner.window.inputs
    view = planner.table("Fixed costs")
    inputs.slab_choice.setCurrentIndex(1)
    planner.click_cell(view, 1, 0)
    planner.type("<b>ask")
    assert "&lt;b&gt;ask" in view.model().index(1, 0).data(Qt.ItemDataRole.ToolTipRole)
    inputs.slab_choice.setCurrentIndex(0)
    planner.table("Sources")
    assert inputs.faults.list.item(0).text().startswith("Fixed costs 2, Vapi → Kochi")
    planner.click_cell(inputs.faults.list, 0, 0)
    assert (inputs.view.source.table, inputs.view.currentIndex().data()) == ("Fixed costs 2", "<b>ask")
    planner.command("solve")
    assert planner.document.result is None


def test_find_goes_on_through_the_tables(planner):
    planner.click_cell(planner.table("Sources"), 0, 0)
    planner.control("f")
    planner.type("1,300")
    view = planner.window.inputs.view
    assert (view.source.table, view.currentIndex().row(), view.currentIndex().column()) == ("Fixed costs 1", 1, 1)


def test_find_looks_in_every_list(planner):
    lists = [table for table in ROW_TYPES if table != PLACES]
    tables = planner.document.tables
    for at, table in enumerate(lists):
        tables = set_cells(tables, table, {(len(tables.grid(table)), 0): f"needle {at}"})
    planner.document.edit("Type", tables)
    bar, found = planner.window.inputs.find_bar, set()
    bar.field.setText("needle")
    for _ in lists:
        bar.find_next()
        found.add(planner.window.inputs.view.source.table)
    assert found == set(lists)


def test_the_settings_fit_beside_the_plan(planner):
    page = planner.window.inputs.settings
    planner.table("Settings")
    planner.document.edit("Split", planner.document.tables.with_values(split_loads=YES, next_break=YES))
    planner.qtbot.waitUntil(lambda: page.widget().minimumSizeHint().width() <= page.viewport().width())
    lists = [field for field in page.fields.values() if isinstance(field, QComboBox) and field.isVisible()]
    assert len(lists) > 3
    for field in lists:
        needed = field.fontMetrics().horizontalAdvance(field.currentText())
        planner.qtbot.waitUntil(lambda field=field, needed=needed: needed < field.width() - 20)


def test_numbers_follow_the_systems_format(planner):
    QLocale.setDefault(QLocale("de_DE"))
    view = planner.table("Unit costs")
    planner.click_cell(view, 0, 0)
    planner.type("1.250")
    planner.type("1,250")
    assert [row[0] for row in planner.document.tables.unit_costs] == ["1250", "1.25"]
    assert [view.model().index(row, 0).data() for row in (0, 1)] == ["1.250", "1,25"]


def test_a_name_with_markup_stays_text(planner):
    planner.click_cell(planner.table("Sources"), 0, 0)
    planner.type("<h1>R&D")
    planner.command("solve")
    planner.click_cell(planner.table("Unit costs"), 0, 0)
    labels = [label for label in planner.window.findChildren(QLabel) if "<h1>" in label.text()]
    assert labels
    assert all(label.textFormat() == Qt.TextFormat.PlainText for label in labels)


def test_a_demand_from_a_division_can_be_solved_and_a_step_is_offered(planner):
    bar, document = planner.window.inputs.step_offer, planner.document
    assert not bar.isVisible()
    planner.click_cell(planner.table("Destinations"), 1, 1)
    planner.paste("79.6666666666667")
    planner.wait()
    assert (document.faults, bar.text.text()) == ([], "Goa needs 79.666666, so loads are planned in steps of 0.000001.")
    assert bar.button.text() == "Round to steps of 0.01"
    planner.click(bar.button)
    assert (document.tables.destinations[1][1], bar.isVisible()) == ("79.67", False)
    planner.command("undo")
    assert (document.tables.destinations[1][1], bar.isVisible()) == ("79.666666", True)
