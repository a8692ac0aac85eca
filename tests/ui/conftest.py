import pytest
from PySide6.QtCore import QEvent, QLocale, Qt, QTimer
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QMenu, QMessageBox

from sfctp_gui.text.numbers import show_numbers_with
from sfctp_gui.ui.app import set_up
from sfctp_gui.ui.flows import file_work
from sfctp_gui.ui.window import MainWindow
from tests.support.solving import solver_processes
from tests.support.workbooks import OWN, write_book

PATIENCE = 90_000


class Planner:
    """Works the real window by mouse and keyboard."""

    def __init__(self, qtbot, monkeypatch, side_by_side):
        self.qtbot, self._monkeypatch = qtbot, monkeypatch
        self.window = MainWindow()
        self.document = self.window.document
        if side_by_side:
            self.window.workspace.set_mode("both")
        self.window.resize(1366, 768)
        self.window.show()
        self.focus()

    def focus(self):
        self.window.activateWindow()
        self.qtbot.waitUntil(self.window.isActiveWindow)

    def wait(self):
        runners = self.window.file_work, self.window.solving.runner, self.document.checker
        self.qtbot.waitUntil(lambda: not any(runner.busy for runner in runners), timeout=PATIENCE)

    def choose_file(self, path):
        for name in ("getOpenFileName", "getSaveFileName"):
            self._monkeypatch.setattr(QFileDialog, name, lambda *_: (str(path), ""))
        self._monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: ([str(path)], ""))

    def command(self, name, path=None, wait=True):
        if path:
            self.choose_file(path)
        action = self.window.menus[name]
        assert action.isEnabled(), name
        button = self.window.toolbar.widgetForAction(action)
        self.click(button) if button and button.isVisible() else action.trigger()
        if wait:
            self.wait()
            self.focus()

    def begin_with(self, path):
        """Open a file as usual, but spare the start of a process to read it. For tests that are not about opening."""
        with self._monkeypatch.context() as patch:
            patch.setattr(file_work, "run_in_child", lambda work, on_progress, _: work(on_progress=on_progress))
            self.command("open", path)
        assert self.document.is_open

    def click(self, widget):
        assert widget.isVisible()
        self.qtbot.mouseClick(widget, Qt.MouseButton.LeftButton)

    def tab(self, tabs, name):
        at = next(at for at in range(tabs.count()) if tabs.tabText(at) == name)
        self.qtbot.mouseClick(tabs.tabBar(), Qt.MouseButton.LeftButton, pos=tabs.tabBar().tabRect(at).center())

    def table(self, name):
        sidebar = self.window.inputs.sidebar
        assert sidebar.isVisible() and not sidebar.entries[name].isHidden()
        middle = sidebar.visualItemRect(sidebar.entries[name]).center()
        self.qtbot.mouseClick(sidebar.viewport(), Qt.MouseButton.LeftButton, pos=middle)
        return self.window.inputs.view

    def lanes(self):
        """They are listed only once they are asked for."""
        self.command("add_lanes")
        return self.window.inputs.view

    def result(self, name):
        self.tab(self.window.results.tabs, name)
        return self.window.results.tabs.currentWidget()

    def pages(self):
        return [name for name, entry in self.window.inputs.sidebar.entries.items() if not entry.isHidden()]

    def click_cell(self, view, row, column, shift=False):
        assert view.isVisible()
        index = view.model().index(row, column)
        view.scrollTo(index)
        view.setFocus()
        keys = Qt.KeyboardModifier.ShiftModifier if shift else Qt.KeyboardModifier.NoModifier
        self.qtbot.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, keys, view.visualRect(index).center())

    def type(self, text, then=Qt.Key.Key_Return, modifier=Qt.KeyboardModifier.NoModifier):
        for character in text:
            self.qtbot.keyClicks(QApplication.focusWidget(), character)
        if then:
            self.qtbot.keyClick(QApplication.focusWidget(), then, modifier)

    def control(self, letter):
        self.qtbot.keyClick(QApplication.focusWidget(), letter, Qt.KeyboardModifier.ControlModifier)

    def paste(self, text):
        QGuiApplication.clipboard().setText(text)
        self.control("v")

    def in_next_dialog(self, act):
        def look():
            if dialog := QApplication.activeModalWidget():
                try:
                    act(dialog)
                except BaseException:
                    dialog.reject()
                    raise
            else:
                QTimer.singleShot(10, self.window, look)

        QTimer.singleShot(0, self.window, look)

    def will_press(self, text):
        """Returns a list that will hold the dialog's words."""
        said = []

        def press(box):
            assert isinstance(box, QMessageBox)
            said.append(box.text())
            next(button for button in box.buttons() if button.text() == text).click()

        self.in_next_dialog(press)
        return said

    def will_enter(self, text):
        def enter(form):
            form.findChild(QLineEdit).clear()
            self.qtbot.keyClicks(form.findChild(QLineEdit), text)
            form.accept()

        self.in_next_dialog(enter)

    def leave(self):
        self.window.shut_down()
        self.window.hide()
        self.window.deleteLater()


@pytest.fixture
def new_planner(qtbot, qapp, monkeypatch):
    QLocale.setDefault(QLocale("en_US"))
    set_up(qapp)
    planners = []

    def new(side_by_side=True):
        planners.append(Planner(qtbot, monkeypatch, side_by_side))
        return planners[-1]

    yield new
    for each in planners:
        each.leave()
    # pyqtgraph gives each chart menus that have no parent, and so outlive the window.
    for widget in QApplication.topLevelWidgets():
        if isinstance(widget, QMenu) and not widget.parent():
            widget.deleteLater()
    # No event loop is running to delete them, and the next test would style them all again.
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    # The application builds its window before it has a style sheet, which takes half as long.
    qapp.setStyleSheet("")
    QGuiApplication.clipboard().clear()
    show_numbers_with()
    assert solver_processes() == []


@pytest.fixture
def planner(new_planner, tmp_path):
    """A window with the two-by-two workbook open."""
    planner = new_planner()
    planner.begin_with(write_book(tmp_path / "week.xlsx", OWN))
    return planner
