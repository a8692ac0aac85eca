"""Take the pictures in docs/images by working the real window through the guide's story.

It needs a screen, and Poppler's `pdftoppm`.
"""

import os
import subprocess
import tempfile
from pathlib import Path

import openpyxl
from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication

from sfctp_gui import change_by_percent, export_report, roll_on
from sfctp_gui.analysis.scenario import Project
from sfctp_gui.files.formats.sheet import Sheet
from sfctp_gui.files.preview import Source, open_for_preview
from sfctp_gui.files.preview import preview as read
from sfctp_gui.solve.worker.compiler import compile_kernels
from sfctp_gui.system.folders import docs_folder, user_folder
from sfctp_gui.ui.app import set_up
from sfctp_gui.ui.dialogs.roll_on import RollForm
from sfctp_gui.ui.importing.dialog import ImportPreview
from sfctp_gui.ui.inputs.limits.form import LimitForm
from sfctp_gui.ui.window import MainWindow

CARD = [
    ["Freight contract, second quarter"],
    [],
    ["Origin", "Customer", "Rate per kg", "Up to 1200 kg", "1201 – 3500", "Above 3500"],
    ["Fenwell plant", "Ashford", "€ 0.031", 140, 210, 320],
    ["Fenwell plant", "Ashham", "€ 0.044", 195, 290, 450],
    ["Marham plant", "Ashford", "€ 0.037", 165, "on request", 380],
    ["Marhem plant", "Ashley", "€ 0.026", 115, 175, 265],
]
PLAN = [
    ["Week 12"],
    [None, "Wanted", 420, 310, 180, 260],
    ["Ready", "Site", "Ashford", "Ashham", "Ashley", "Brayton"],
    [500, "Fenwell", 3.1, 4.4, 5.2, 2.9],
    [450, "Marham", 3.7, 2.8, 2.6, 4.1],
    [300, "Norwick", 4.9, 3.3, 3.8, 3.5],
]
_CUSTOMERS = "Aachen Berlin Bremen Dresden Frankfurt Freiburg Hamburg Kiel Koeln Muenchen Münster Passau Rostock Ulm"
TOWNS = {
    "Plants": [["Plant", "Capacity kg"], ["Werk Kassel", 9000]],
    "Depots": [["Depot", "Fixed cost"], ["DC Leipzig", 300], ["DC Nürnberg", 350]],
    "Customers": [["Customer", "Demand kg"], *([name, 400] for name in _CUSTOMERS.split())],
    "Tariff": [["Distance km", "Rate per kg"], ["0-200", 0.1], ["201-900", 0.2]],
}
CELLS = {"sources": "B4:B6", "supplies": "A4:A6", "destinations": "C3:F3", "demands": "C2:F2", "rates": "C4:F6"}
RANGES = {f"range:{part}": cells for part, cells in CELLS.items()}


def settle(window):
    loop = QEventLoop()
    while True:
        QTimer.singleShot(300, loop.quit)
        loop.exec()
        if not (window.file_work.busy or window.solving.runner.busy):
            return


def tell_the_story(window, folder, take):
    document, results = window.document, window.results

    def shot(name, widget=window, tab=None):
        widget.show()
        if tab:
            settle(window)
            results.tabs.setCurrentWidget(tab)
            results.tabs.tabBar().setFocus()
        settle(window)
        take(name, widget)
        if widget.isWindow() and widget is not window:
            widget.close()

    shot("start")
    window.opening.open_sample("Small network")
    settle(window)
    window.inputs.reveal("Fixed costs 2", 0, 0)
    shot("inputs")
    document.mark_saved(folder / "unused")
    window.opening.open_sample("Two carriers")
    settle(window)
    window.solving.solve()
    settle(window)
    document.reveal.emit("Card 1", 0, 0)
    window.inputs.view.clearFocus()
    document.select(next((each.source, each.destination) for each in document.result.shipments if each.quantity == 930))
    shot("cards")
    document.mark_saved(folder / "unused")
    window.opening.open_sample("Weekly orders")
    settle(window)
    document.reveal.emit("Limits", 0, 0)
    shot("limits", LimitForm(window, document.tables, document.tables.limits[0]))
    document.mark_saved(folder / "unused")
    answers = {"towns": "yes", "road-factor": "1.25"}
    document.load(Project.of(read(Source([Sheet(*each) for each in TOWNS.items()]), answers).reading.tables), "Towns")
    document.reveal.emit("Places found", -1, 0)
    shot("places")
    document.mark_saved(folder / "unused")
    window.opening.open_sample("Depot network")
    settle(window)
    window.solving.solve()
    shot("window")
    results.tabs.setCurrentWidget(results.sites)
    results.sites.choose("Orléans depot")
    results.sites.why_not.click()
    shot("sites")
    document.mark_saved(folder / "unused")
    window.opening.open_sample("Depot study")
    settle(window)
    window.studying.count_sites()
    shot("study")
    export_report(document.result, folder / "study.pdf", title=document.name, sweeps=document.findings.sweeps)
    first_page = ["-png", "-r", "80", "-singlefile", folder / "study.pdf", docs_folder() / "images" / "report"]
    subprocess.run(["pdftoppm", *first_page], check=True)
    document.mark_saved(folder / "unused")
    window.opening.open_sample("Empty containers")
    settle(window)
    window.solving.solve()
    shot("periods", window, results.stock)
    result = document.result
    form = RollForm(window, result.problem, result.plan)
    form.list.expandAll()
    form.list.periods[1].setCheckState(0, Qt.CheckState.Checked)
    shot("roll-on", form)
    rolled = roll_on(result, result.problem.periods[1], add="copy")
    later = change_by_percent(rolled, "demands", 10).tables
    document.add_scenario("Roll on", "From Week 11", later, None, document.entry.key)
    window.solving.solve()
    shot("changes", window, results.changes)
    document.mark_saved(folder / "unused")
    window.opening.open_sample("Regional network")
    settle(window)
    window.solving.solve()
    settle(window)
    costliest = max((each.cost, each.source, each.destination) for each in document.result.shipments)[1:]
    document.select(costliest)
    shot("flows", window, results.overview)
    document.select(("Ashby plant", costliest[1]))
    window.solving.why_not()
    shot("why-not", window, results.allocation)
    book = openpyxl.Workbook()
    book.active.title = "Rates"
    for row in CARD:
        book.active.append(row)
    book.save(folder / "card.xlsx")
    preview = open_for_preview([folder / "card.xlsx"], document.tables, False, {}, lambda *_: None).first
    shot("import", ImportPreview(window, "card.xlsx", preview))
    source = Source([Sheet("Week 12", PLAN)])
    shot("pointing", ImportPreview(window, "week 12.xlsx", read(source, RANGES)))


def save(name, widget):
    widget.grab().toImage().convertToFormat(QImage.Format.Format_RGB888).save(
        str(docs_folder() / "images" / f"{name}.png")
    )


def main(take=save):
    with tempfile.TemporaryDirectory() as home:
        os.environ.update(SFCTP_CACHE=str(user_folder("cache")), SFCTP_HOME=home)
        compile_kernels()
        set_up(QApplication.instance() or QApplication([]))
        window = MainWindow()
        window.resize(1366, 690)
        window.show()
        tell_the_story(window, Path(home), take)
        window.shut_down()


if __name__ == "__main__":
    main()
