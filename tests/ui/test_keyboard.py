"""All of the window can be worked with no mouse."""

import re

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QHeaderView, QMenu

from sfctp_gui.files.formats.sheet import Sheet
from sfctp_gui.files.preview import Source, preview
from sfctp_gui.system.folders import resource
from sfctp_gui.ui.dialogs.help import GuideDialog
from sfctp_gui.ui.importing.dialog import ImportPreview
from sfctp_gui.ui.widgets.focus import tab_stops
from sfctp_gui.ui.widgets.grid_view import GridView
from tests.ui.test_importing import CARD

Key, CONTROL = Qt.Key, Qt.KeyboardModifier.ControlModifier


def press(planner, key, modifier=Qt.KeyboardModifier.NoModifier):
    planner.qtbot.keyClick(QApplication.focusWidget(), key, modifier)
    return QApplication.focusWidget()


def round_of_tabs(planner):
    """What Tab reaches before it is back. A table that takes Tab is left from its last cell."""
    reached = []
    while (focused := QApplication.focusWidget()) not in reached:
        reached.append(focused)
        if isinstance(focused, GridView) and focused.tabKeyNavigation():
            focused.go_to(*(size - 1 for size in focused.grid.shape))
        press(planner, Key.Key_Tab)
    assert focused is reached[0], f"Tab is caught in {focused}"
    return reached


def missed(planner, part):
    wanted = [each for each in tab_stops(part) if each.isVisible() and each.isEnabled()]
    reached = round_of_tabs(planner)
    return [each for each in wanted if each not in reached and not isinstance(each, QHeaderView)]


def test_every_menu_entry_has_a_letter_of_its_own(new_planner):
    bar = new_planner().window.menuBar()
    menus = [bar]
    for menu in menus:
        actions = [each for each in menu.actions() if each.text()]
        menus += [each.menu() for each in actions if isinstance(each.menu(), QMenu) and "samp" not in each.text()]
        letters = [re.search(r"&(\w)", each.text()) for each in actions]
        assert all(letters) and len({each[1].lower() for each in letters}) == len(actions), actions[0].text()
    assert len(menus) == 10


def test_the_start_page_goes_by_tab_and_enter(new_planner):
    planner = new_planner()
    page = planner.window.start_page
    jobs = [each for name in page.own for each in (page.own[name], page.samples[name])]
    assert round_of_tabs(planner)[:9] == [*jobs, page.open_button]
    assert press(planner, Key.Key_Return) is planner.window.inputs.view
    assert press(planner, Key.Key_Tab, CONTROL) is not planner.window.inputs.view


@pytest.mark.parametrize("sample", ["Empty containers", "Two carriers"])
def test_tab_goes_round_every_page_and_tab(new_planner, sample):
    planner = new_planner(side_by_side=False)
    window, sidebar, tabs = planner.window, planner.window.inputs.sidebar, planner.window.results.tabs
    planner.begin_with(resource("samples", f"{sample}.xlsx"))
    planner.command("show_lanes")
    sidebar.choose("Sources")
    for page in planner.pages():
        sidebar.setFocus()
        assert (sidebar.current, missed(planner, window.inputs)) == (page, [])
        press(planner, Key.Key_Down)
    planner.command("solve")
    for at in filter(tabs.isTabVisible, range(tabs.count())):
        tabs.tabBar().setFocus()
        assert (tabs.currentIndex(), missed(planner, window.results)) == (at, [])
        press(planner, Key.Key_Right)


def test_a_question_keeps_the_focus_once_it_is_answered(new_planner):
    planner = new_planner()
    first = preview(Source([Sheet(*each) for each in CARD.items()]), {})
    dialog = ImportPreview(planner.window, "card.xlsx", first)
    dialog.show()
    dialog.activateWindow()
    planner.qtbot.waitUntil(dialog.choices["charges"].hasFocus)
    press(planner, Key.Key_Down)
    planner.qtbot.waitUntil(dialog.ok.isEnabled)
    reached = round_of_tabs(planner)
    order = [dialog.choices["charges"], dialog.found.list, dialog.grid, dialog.ok]
    assert reached[0] is order[0] and [each for each in reached if each in order] == order
    assert missed(planner, dialog) == []
    dialog.reject()


def test_the_guides_links_go_by_tab_and_enter(new_planner):
    planner = new_planner()
    planner.window.menus["guide"].trigger()
    dialog = planner.window.findChild(GuideDialog)
    dialog.activateWindow()
    planner.qtbot.waitUntil(dialog.browser.hasFocus)
    press(planner, Key.Key_Tab)
    press(planner, Key.Key_Return)
    assert dialog.browser.source().fileName() == "weekly.md"
    dialog.reject()
