"""50 plants and 1,000 customers on one card of 20 distances by 25 weights, in the real window. It needs a screen.

The peers are openpyxl reading the cells, a bare Qt table and pyqtgraph plot, and the same prices lane by lane.
"""

import os
import random
import sys
import tempfile
import time
from pathlib import Path

import openpyxl
import pyqtgraph as pg
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QTableWidget, QTableWidgetItem

from sfctp_gui import Problem, solve_problem
from sfctp_gui.analysis.picture.projection import projected
from sfctp_gui.inputs.card import FIRST_SLAB
from sfctp_gui.plans.result import SolveSettings
from sfctp_gui.solve.worker.compiler import compile_kernels
from sfctp_gui.system.folders import user_folder
from sfctp_gui.ui import preferences
from sfctp_gui.ui.app import set_up
from sfctp_gui.ui.window import MainWindow
from tests.benchmarks.measuring import measured, network
from tests.benchmarks.window import answer, drag, edit, in_background, picture
from tests.support.workbooks import write_book

WEIGHTS = [round(100 * 400 ** (at / 24), -1) for at in range(25)]
SECONDS = 15


def sheets(seed):
    """As a carrier and a planner lay them out. A charge grows more slowly than the weight and the distance."""
    draw, instance = random.Random(seed), network(50, 1000, seed)

    def sites(noun, amounts):
        places = ((round(draw.uniform(47.5, 54), 3), round(draw.uniform(6, 15), 3)) for _ in amounts)
        return [
            [f"{noun} {at}", amount, *place] for at, (amount, place) in enumerate(zip(amounts, places, strict=True))
        ]

    def charge(km, weight):
        return round(20 + (0.25 + km / 800) * weight**0.7 * draw.uniform(0.99, 1.01), 2)

    bands = [(60 * at + bool(at), 60 * (at + 1)) for at in range(20)]
    return {
        "Plants": [["Plant", "Supply (kg)", "Latitude", "Longitude"], *sites("Plant", instance["supply"])],
        "Customers": [["Customer", "Demand (kg)", "Latitude", "Longitude"], *sites("Customer", instance["demand"])],
        "Tariff": [
            ["Charge per shipment"],
            ["From km", "To km", *(f"up to {weight:.0f} kg" for weight in WEIGHTS)],
            *([near, far, *(charge(far, weight) for weight in WEIGHTS)] for near, far in bands),
        ],
        "Settings": [["Setting", "Value"], ["Road factor", 1.25], ["Slab charges", "total"]],
    }


def lane_by_lane(problem):
    """With a matrix of charges for each slab, which is the quickest form that lanes' own prices have."""
    tables, (card,) = problem.tables, problem.tables.cards
    ends = range(len(tables.destinations))
    rows = [[card.rows[problem.coverage.matches((at, to))[0].row] for to in ends] for at in range(len(tables.sources))]
    return Problem(
        tables.with_values(
            cards=(),
            slabs=[(slab.start, slab.upper) for slab in card.slabs],
            unit_costs=tuple(("0",) * len(ends) for _ in rows),
            fixed_costs=tuple(
                tuple(tuple(row[at] for row in line) for line in rows) for at in range(FIRST_SLAB, len(card.columns))
            ),
        )
    )


def plain_map(ours):
    """The same places and lanes as two of pyqtgraph's own items, in one colour and width, with no labels."""
    flows, plot = ours.drawing.flows, pg.PlotWidget()
    points = projected([place.spot for place in flows.places])
    plot.resize(ours.size())
    plot.show()
    QTest.qWaitForWindowExposed(plot)

    def draw(_):
        plot.clear()
        plot.plot(points[[end for link in flows.links for end in link[:2]]], connect="pairs", antialias=True)
        plot.addItem(pg.ScatterPlotItem(pos=points, size=5))

    answer("bare pyqtgraph: draw", draw, 10)
    drag("bare pyqtgraph: pan", plot)
    plot.close()
    ours.activateWindow()


def report(name, first, result):
    print(f"{name:24} first plan {first:.1f} s, {result.total_cost:,.0f} with a gap of {result.gap:.2f}%")


def solve_in(window):
    firsts, began = [], time.perf_counter()
    window.solving.runner.progressed.connect(lambda now: now.total_cost and firsts.append(time.perf_counter() - began))
    window.document.settings = SolveSettings(time_limit=SECONDS)
    preferences.set_stops_when_settled(False)
    in_background("solve", window, window.solving.solve)
    report("on the card", firsts[0], window.document.result)


def main(folder, seed=1):
    path = write_book(folder / "card.xlsx", sheets(seed))
    compile_kernels()
    set_up(QApplication([]))
    window = MainWindow()
    window.show()
    QTest.qWaitForWindowActive(window)
    in_background("open", window, lambda: window.opening.open_path(path))
    with measured() as measure:
        for sheet in openpyxl.load_workbook(path):
            list(sheet.values)
    print(f"{'openpyxl: read':24} {measure.seconds:5.1f} s")
    problem = window.document.problem
    solve_in(window)
    picture("map: ", window)
    plain_map(window.results.overview.picture)
    window.document.reveal.emit("Card 1", 0, 0)
    QTest.qWait(300)
    edit("card: ", window.inputs.view)
    answer("undo", lambda _: window.menus["undo"].trigger())
    rows = problem.tables.cards[0].rows
    bare = QTableWidget(len(rows), len(WEIGHTS), size=window.inputs.view.size())
    for at, row in enumerate(rows):
        for column, text in enumerate(row[FIRST_SLAB:]):
            bare.setItem(at, column, QTableWidgetItem(text))
    bare.show()
    QTest.qWaitForWindowActive(bare)
    edit("bare Qt: ", bare)
    window.shut_down()
    written_out, seen = lane_by_lane(problem), []
    with measured() as measure:
        result = solve_problem(written_out, time_limit=SECONDS, on_progress=seen.append)
    report("lane by lane", next(each.seconds for each in seen if each.total_cost), result)
    print(f"{'':24} {measure.seconds:5.1f} s, {measure.megabytes:.0f} MB with its worker")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ.update(SFCTP_CACHE=str(user_folder("cache")), SFCTP_HOME=home)
        main(Path(home), *map(int, sys.argv[1:]))
