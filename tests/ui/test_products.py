"""Products, days and limits in the window's inputs."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from sfctp_gui.analysis.scenario import Project, Scenario
from sfctp_gui.inputs.rows import LimitRow
from sfctp_gui.ui.widgets.grid_model import BACKGROUND, TOOLTIP
from tests.support.small_week import limited


@pytest.fixture
def week(new_planner):
    planner = new_planner(side_by_side=False)
    tables = limited(measure="trucks", source="Hamm", carrier="Adler", most=12)
    planner.document.load(Project((Scenario("Base", tables),)), "week")
    return planner


def titles(view):
    return [each.title for each in view.source._columns]


def shown(view, row):
    return [view.source.index(row, at).data() for at in range(view.source.shape[1])]


def choices(box):
    return [box.itemText(at) for at in range(box.count())] if box.isVisible() else None


def pick(box, words):
    box.setCurrentIndex(choices(box).index(words))
    box.activated.emit(box.currentIndex())


def sentences(planner):
    model = planner.window.inputs.limits.model
    return [model.index(at).data() for at in range(model.rowCount())]


def test_a_plain_problem_gains_each_of_them_when_asked(planner):
    inputs, before = planner.window.inputs, planner.document.tables
    assert {"Products", "Supplies", "Demands", "Product rates", "Limits"}.isdisjoint(planner.pages())
    assert "Days" not in titles(planner.lanes())
    planner.table("Settings")
    assert not any(inputs.settings.fields[name].isVisible() for name in ("split_loads", "days_allowed"))
    balance = inputs.balance.text()

    planner.will_enter("Tea")
    planner.command("add_products")
    planner.paste("Size\tProduct\n2\tRice\n")
    assert planner.document.tables.products == (("Tea", "1", ""), ("Rice", "2", ""))
    assert (planner.document.faults, inputs.balance.text()) == ([], balance)
    assert shown(planner.table("Destinations"), 0)[1] == before.destinations[0].demand
    for command, text in (("add_days", "2"), ("add_greatest_distance", "300"), ("add_groups", "West")):
        planner.command(command)
        planner.type(text)
    planner.command("add_product_rates")
    planner.paste("Pune\tKochi\tRice\t0.5\n")
    planner.command("add_split_loads")
    tables = planner.document.tables
    rules = tables.destinations[0].greatest_distance, tables.destinations[0].days_allowed
    assert (rules, tables.sources[0].group, tables.split_loads) == (("300", "2"), "West", "yes")
    assert (planner.document.faults, tables.product_rates[0].rate) == ([], "0.5")
    assert "Days" in titles(planner.lanes())
    for _ in range(7):
        planner.command("undo")
    assert planner.document.tables == before


def test_order_lines_are_typed_from_known_names_and_totalled(week):
    inputs, view = week.window.inputs, week.table("Demands")
    assert inputs.balance.text() == "Supply partly unlimited  ·  demand 220\u00a0kg  ·  enough of each product"
    week.click_cell(view, 5, 0)
    week.type("ev", then=None)
    names = QApplication.focusWidget().list
    assert [names.model().index(at, 0).data() for at in range(names.model().rowCount())] == ["Jever"]
    for key in (Qt.Key.Key_Down, Qt.Key.Key_Tab):
        week.qtbot.keyClick(names, key)
    week.type("<b>Nail", then=Qt.Key.Key_Tab)
    week.focus()
    week.type("31")
    assert week.document.tables.demands[5][:3] == ("Jever", "<b>Nail", "31")
    cell = view.source.index(5, 1)
    assert cell.data(BACKGROUND) and "&lt;b&gt;Nail&quot; is not a product" in cell.data(TOOLTIP)
    week.click_cell(view, 5, 1)
    week.type("nails")
    assert inputs.balance.text().endswith("demand 282\u00a0kg  ·  short, in units: Nails by 1")

    week.click_cell(week.table("Supplies"), 0, 2)
    week.type("no limit")
    assert inputs.balance.text().startswith("Supply unlimited")
    week.click_cell(week.table("Sources"), 0, 1)
    week.paste("100\n150\n")
    assert inputs.balance.text() == "Supply 250  ·  demand 282  ·  short by 32\u00a0kg"
    week.click_cell(week.table("Products"), 0, 0)
    week.command("remove_rows")
    assert week.window.bar.text.text() == "This also removed 1 row of Supplies, 4 rows of Demands."


def test_a_limit_is_built_from_lists_that_go_together(week):
    def build(form):
        boxes = form.boxes
        assert (choices(boxes["carrier"]), choices(boxes["product"])) == (["All carriers together", "Adler"], None)
        pick(boxes["measure"], "Sites in use")
        assert choices(boxes["source"]) == ["All sources together", "West (group)", "East (group)"]
        assert not any(each.isVisible() for each in (boxes["carrier"], boxes["destination"], form.figures["within"]))
        pick(boxes["measure"], "Load")
        pick(boxes["product"], "Nails")
        pick(boxes["destination"], "North (group)")
        assert not boxes["carrier"].isEnabled()
        form.accept()
        assert form.isVisible()
        week.qtbot.keyClicks(form.figures["least"].field, "60")
        pick(form.figures["least"].units, "% of the demand")
        assert form.sentence.text() == "Nails: at least 60% of North's demand"
        form.accept()

    def change(form):
        assert form.limit == week.document.tables.limits[1]
        pick(form.boxes["measure"], "Shipments")
        form.accept()

    page, before = week.window.inputs.limits, week.document.tables
    week.in_next_dialog(build)
    week.command("add_limit")
    assert week.document.tables.limits[1] == LimitRow("", "load", "", "North", product="Nails", least="60%")
    week.in_next_dialog(change)
    week.click(page.change_button)
    assert sentences(week) == ["1.  Adler: at most 12 trucks from Hamm", "2.  At least 60 shipments to North"]
    week.focus()
    week.qtbot.keyClick(page.list, Qt.Key.Key_Delete)
    assert (week.document.tables, week.document.undo_stack.count()) == (before, 3)
    week.command("undo")
    assert len(sentences(week)) == 2


def test_a_limit_on_what_is_gone_is_marked_and_opens_as_it_is(week):
    def look(form):
        form.accept()
        assert form.isVisible() and form.limit == week.document.tables.limits[0]
        form.reject()

    page = week.window.inputs.limits
    week.table("Cards")
    week.command("remove_card")
    week.window.inputs.faults.list.setCurrentRow(0)
    week.qtbot.keyClick(week.window.inputs.faults.list, Qt.Key.Key_Return)
    view = week.window.inputs.view
    assert (view.currentIndex().data(), page.chosen) == ("Adler", 0)
    assert view.currentIndex().data(BACKGROUND) and page.model.index(0).data(BACKGROUND)
    week.in_next_dialog(look)
    week.click(page.change_button)
    week.focus()

    week.click_cell(view, 0, 0)
    week.paste("Measure\tCarrier\tAt least\tAt most\nLoad\tBrandt\t12.5 %\tno limit\n")
    assert sentences(week) == ["1.  Brandt: at least 12.5% of the demand from Hamm"]
    assert week.document.faults == []
