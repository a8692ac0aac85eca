from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QLabel

from sfctp_gui.cli import main
from tests.files.test_deliveries import YEARLY
from tests.files.test_history_layouts import dated, shipments
from tests.support.lane_lists import ODD, TABLEAU, headed, with_column
from tests.support.problems import cells_of
from tests.support.workbooks import OWN, SITES, changed, write_book

CARD = SITES | {
    "Card": [["From", "To", "Rate", "0-100", "101-400"], ["Pune", "Kochi", 2, 50, 70], ["Vapi", "Goa", 1, 5, 9]]
}


def answer(planner, dialog, key, value):
    before, choice = dialog.preview, dialog.choices[key]
    choice.setCurrentIndex(choice.findData(value))
    choice.activated.emit(choice.currentIndex())
    planner.qtbot.waitUntil(lambda: dialog.preview is not before, timeout=30_000)


def test_a_question_is_asked_once_for_files_of_one_shape(new_planner, tmp_path):
    planner = new_planner()

    def confirm(dialog):
        assert not dialog.ok.isEnabled()
        answer(planner, dialog, "charges", "total")
        assert "400 from Pune to Kochi costs 870.00" in dialog.example.text()
        dialog.ok.click()

    planner.in_next_dialog(confirm)
    planner.command("open", write_book(tmp_path / "week 1.xlsx", CARD))
    planner.command("open", write_book(tmp_path / "week 2.xlsx", changed(CARD, ("Card", 1, 2, 3))))
    assert (planner.document.name, planner.document.tables.charges) == ("week 2", "total")
    assert "Read as last time" in planner.window.bar.text.text()


def test_a_workbook_of_sites_alone_opens_to_await_its_rate_card(new_planner, tmp_path):
    planner = new_planner()
    planner.in_next_dialog(lambda dialog: dialog.ok.click() if dialog.ok.isEnabled() else dialog.reject())
    planner.command("open", write_book(tmp_path / "sites.xlsx", SITES))
    assert planner.document.tables.names("Sources") == ["Pune", "Vapi"]


def test_bad_cells_show_in_colour_and_open_to_be_mended(new_planner, tmp_path):
    planner = new_planner()

    def confirm(dialog):
        assert dialog.remarks.item(0).text().startswith("Unit costs!C3")
        assert "ask" in dialog._sheet.index(2, 2).data(Qt.ItemDataRole.ToolTipRole)
        dialog.ok.click()

    planner.in_next_dialog(confirm)
    planner.command("open", write_book(tmp_path / "bad.xlsx", changed(OWN, ("Unit costs", 2, 2, "ask"))))
    assert [fault[:3] for fault in planner.document.faults] == [("Unit costs", 1, 1)]


def test_a_table_is_imported_as_one_undo_step(planner, tmp_path):
    before = planner.document.tables

    def confirm(dialog):
        answer(planner, dialog, "name:kochii", "Kochi")
        dialog.ok.click()

    planner.in_next_dialog(confirm)
    planner.command(
        "import", write_book(tmp_path / "orders.xlsx", {"Orders": [["Customer", "Qty"], ["Kochii", 5], ["Goa", 6]]})
    )
    assert cells_of(planner.document.tables.destinations) == [("Kochi", "5"), ("Goa", "6")]
    planner.command("undo")
    assert planner.document.tables == before


def test_a_dropped_file_opens(new_planner, tmp_path):
    planner, data = new_planner(), QMimeData()
    data.setUrls([QUrl.fromLocalFile(write_book(tmp_path / "dropped.xlsx", OWN))])
    planner.window.dropEvent(
        QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    )
    planner.qtbot.waitUntil(lambda: planner.document.name == "dropped", timeout=30_000)


def test_a_damaged_file_or_a_cancel_leaves_the_open_problem(planner, tmp_path):
    (tmp_path / "bad.xlsx").write_bytes(b"PK\x03\x04")
    planner.command("open", tmp_path / "bad.xlsx")
    assert "damaged" in planner.window.bar.text.text()
    planner.command("open", write_book(tmp_path / "other.xlsx", OWN), wait=False)
    planner.click(planner.window.bar.action_button)
    planner.wait()
    assert planner.document.name == "week"


def test_a_sheets_stored_plan_shows_the_saving_at_once(new_planner, tmp_path):
    planner = new_planner()
    stored = [["Decisions"], TABLEAU[0][:4], ["Ash", 50, 0, 30], ["Bay", 0, 20, 0]]
    planner.command("open", write_book(tmp_path / "plan.xlsx", {"A": [*TABLEAU, [], *stored]}))
    planner.command("solve")
    assert planner.window.headline.saving.text().startswith("160.00")


def drag(planner, dialog, first, last):
    before, view = dialog.preview, dialog.grid
    start, end = (view.visualRect(view.model().index(*cell)).center() for cell in (first, last))
    planner.qtbot.mousePress(view.viewport(), Qt.MouseButton.LeftButton, pos=start)
    planner.qtbot.mouseMove(view.viewport(), end)
    planner.qtbot.mouseRelease(view.viewport(), Qt.MouseButton.LeftButton, pos=end)
    planner.qtbot.waitUntil(lambda: dialog.preview is not before, timeout=30_000)


def test_a_layout_is_pointed_at_remembered_and_saved_for_the_command_line(new_planner, tmp_path, capsys):
    planner, mapping = new_planner(), tmp_path / "mapping.json"

    def point(dialog):
        planner.tab(dialog.ways, "Point at cells")
        for corners in [((3, 1), (4, 1)), ((3, 0), (4, 0)), ((2, 2), (2, 4)), ((1, 2), (1, 4)), ((3, 2), (4, 4))]:
            assert not dialog.example.text()
            drag(planner, dialog, *corners)
        assert "100 from Ash to Elm costs 200.00" in dialog.example.text()
        tints = {
            dialog._sheet.index(*cell).data(Qt.ItemDataRole.BackgroundRole).name()
            for cell in [(3, 0), (3, 1), (1, 2), (2, 2), (3, 2)]
        }
        assert len(tints) == 5
        planner.choose_file(mapping)
        planner.click(dialog.save)
        dialog.ok.click()

    planner.in_next_dialog(point)
    planner.command("open", write_book(tmp_path / "week 1.xlsx", {"A": ODD}))
    assert planner.document.tables.unit_costs == (("2", "3", "8"), ("6", "5", "4"))
    week_2 = write_book(tmp_path / "week 2.xlsx", {"A": [*ODD[:5], [9, "Cay", 9, 9, 9], ODD[5]]})
    planner.command("open", week_2)
    assert planner.document.tables.sources[-1][:2] == ("Cay", "9")
    assert main(["solve", str(week_2), "--mapping", str(mapping), "--engine", "highs"]) == 0
    assert "Total cost 280.00" in capsys.readouterr().out


def test_doubts_are_answered_without_flags_and_a_factor_is_shown_again_next_week(new_planner, tmp_path):
    planner = new_planner()
    sheets = with_column("Handling", 1, sheets=headed("Rate per pallet", "Supply (cases)", "Demand (cases)"))

    def confirm(dialog):
        texts = [each.text() for each in dialog.findChildren(QLabel)]
        assert not any("--" in text for text in texts) and any("one pallet" in text for text in texts)
        answer(planner, dialog, "column:3:handling", "add-rate")
        before, field = dialog.preview, dialog.questions.numbers["factor:cases per pallet"]
        planner.qtbot.keyClicks(field, "4")
        planner.qtbot.keyClick(field, Qt.Key.Key_Return)
        planner.qtbot.waitUntil(lambda: dialog.preview is not before, timeout=30_000)
        dialog.ok.click()

    planner.in_next_dialog(confirm)
    planner.command("open", write_book(tmp_path / "week 1.xlsx", sheets))
    assert planner.document.tables.unit_costs[0] == ("0.75", "1", "2.25")
    planner.in_next_dialog(lambda dialog: dialog.reject())
    planner.command("open", write_book(tmp_path / "week 2.xlsx", sheets))
    assert planner.document.name == "week 1"


def test_each_tables_column_takes_its_own_role_and_basis_and_the_example_follows(new_planner, tmp_path):
    planner = new_planner()
    sheets = {
        "Plants": [["Plant", "Supply (kg)", "Cost"], ["Ash", 900, 1]],
        "Shops": [["Shop", "Demand (kg)"], ["Elm", 400]],
        "Lanes": [["From", "To", "Cost"], ["Ash", "Elm", 30]],
    }

    def confirm(dialog):
        answer(planner, dialog, "column:1:cost", "cost-per-unit")
        answer(planner, dialog, "column:3:cost", "rate")
        assert "costs 3,000.00" in dialog.example.text()
        dialog.found.list.setCurrentRow(2)
        before, basis = dialog.preview, dialog.choices["measure:3:cost"].lineEdit()
        planner.qtbot.keyClicks(basis, "per 100 kg")
        basis.editingFinished.emit()
        planner.qtbot.waitUntil(lambda: dialog.preview is not before, timeout=30_000)
        assert "costs 30.00" in dialog.example.text()
        dialog.ok.click()

    planner.in_next_dialog(confirm)
    planner.command("open", write_book(tmp_path / "costs.xlsx", sheets))
    assert planner.document.tables.sources[0].unit_cost == "1"


def test_files_that_are_dropped_together_open_as_one_problem(new_planner, tmp_path):
    planner, data = new_planner(), QMimeData()
    lanes = {"Lanes": [["From", "To", "Rate per unit"], ["Pune", "Kochi", 2], ["Vapi", "Goa", 1]]}
    paths = write_book(tmp_path / "sites.xlsx", SITES), write_book(tmp_path / "lanes.xlsx", lanes)
    data.setUrls([QUrl.fromLocalFile(path) for path in paths])
    planner.window.dropEvent(
        QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    )
    planner.qtbot.waitUntil(lambda: planner.document.name == "sites", timeout=30_000)
    assert planner.document.tables.unit_costs[0][0] == "2"


def test_the_number_of_deliveries_may_be_chosen_or_typed(new_planner, tmp_path):
    planner = new_planner()

    def confirm(dialog):
        answer(planner, dialog, "deliveries", "weekly")
        assert dialog.preview.reading.tables.destinations[0].deliveries == "52"
        before, field = dialog.preview, dialog.questions.numbers["deliveries"]
        planner.qtbot.keyClicks(field, "30")
        field.editingFinished.emit()
        planner.qtbot.waitUntil(lambda: dialog.preview is not before, timeout=30_000)
        dialog.ok.click()

    planner.in_next_dialog(confirm)
    planner.command("open", write_book(tmp_path / "year.xlsx", YEARLY))
    assert planner.document.tables.destinations[0].deliveries == "30"


def test_a_table_is_said_to_be_a_history_and_replaces_the_last(new_planner, tmp_path):
    planner = new_planner()
    planner.in_next_dialog(lambda dialog: dialog.ok.click())
    planner.command("open", write_book(tmp_path / "year.xlsx", shipments()))

    def confirm(dialog):
        answer(planner, dialog, "table:1", "history")
        assert dialog.found.list.item(0).text().startswith("Past shipments")
        answer(planner, dialog, "span", "keep")
        dialog.ok.click()

    planner.in_next_dialog(confirm)
    planner.command("import", write_book(tmp_path / "days.xlsx", {"Sheet1": dated("2026-01-%m")["Shipments"][:4]}))
    assert (len(planner.document.tables.history), planner.document.tables.destinations[2].demand) == (3, "0")
