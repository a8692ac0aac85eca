"""The map and the flow diagram: what they draw, and what pointing at them does."""

import functools
import random
import threading
from dataclasses import replace
from decimal import Decimal
from itertools import combinations, pairwise

import pytest
from PySide6.QtCore import QEvent, QPoint, QRectF, Qt
from PySide6.QtGui import QContextMenuEvent, QHelpEvent, QImage, QPainter
from PySide6.QtWidgets import QApplication, QToolTip

from sfctp_gui import Problem, Result, read_problem, solve_problem
from sfctp_gui.analysis.breakdown import where_money_goes
from sfctp_gui.analysis.picture import backdrop
from sfctp_gui.analysis.picture.diagram import Diagram
from sfctp_gui.analysis.picture.flows import Other, flows_of
from sfctp_gui.analysis.picture.projection import km_a_unit, projected
from sfctp_gui.analysis.scenario import Findings, Project, Scenario
from sfctp_gui.inputs.edits import set_cells
from sfctp_gui.plans.plan import price_plan
from sfctp_gui.system.folders import resource
from sfctp_gui.ui.charts.picture.diagram import DiagramDrawing
from sfctp_gui.ui.charts.picture.map import MapDrawing
from sfctp_gui.ui.theme import ON_PAPER
from tests.support.problems import make_tables, random_tables
from tests.support.sites import with_sites

LEFT = Qt.MouseButton.LeftButton
BOX = QRectF(0, 0, 900, 520)


def placed(tables, spot):
    sites = {
        name: tuple(row._replace(**dict(zip(("latitude", "longitude"), spot(), strict=True))) for row in rows)
        for name, rows in (
            ("sources", tables.sources),
            ("depots", tables.depots),
            ("destinations", tables.destinations),
        )
    }
    return tables.with_values(**sites)


def any_plan(problem, draw):
    """Loads that need keep no rule, as a baseline's need not."""
    lanes = [(start, end) for start in range(len(problem.starts)) for end in range(len(problem.ends))]
    lanes = [lane for lane in lanes if not problem.tables.is_to_itself(lane) and draw.random() < 0.5]
    return price_plan(problem, {lane: Decimal(draw.randint(1, 5)) for lane in lanes})


def wide_result(sources, destinations, spot=lambda: ("", "")):
    tables = placed(make_tables([9000] * sources, [7] * destinations, [[1] * destinations] * sources), spot)
    problem = Problem(tables)
    return Result(
        problem, "feasible", price_plan(problem, {(at % sources, at): Decimal(7) for at in range(destinations)})
    )


def painted(drawing):
    image = QImage(BOX.size().toSize(), QImage.Format.Format_RGB32)
    drawing.look_at(drawing.whole(BOX), BOX)
    with QPainter(image) as painter:
        drawing.paint(painter, ON_PAPER)
    boxes = [box for _, box in drawing.labels]
    assert all(map(BOX.contains, boxes)) and not any(one.intersects(other) for one, other in combinations(boxes, 2))
    return [text for text, _ in drawing.labels]


def show(planner, result):
    planner.document.load(Project((Scenario("Base", result.problem.tables, Findings(result)),)), "week")
    picture = planner.window.results.overview.picture
    planner.qtbot.waitUntil(lambda: bool(picture.drawing.labels))
    planner.qtbot.wait(20)
    return picture


def lane_spot(picture, *names):
    picture.viewport().repaint()
    return picture.drawing.middle_of(picture.drawing.flows.ends_of(names)).toPoint()


@pytest.mark.parametrize("seed", range(60))
def test_any_two_plans_are_drawn_with_every_lane_in_its_place(qapp, seed):
    draw = random.Random(seed)
    spots = [
        ("0", "0"),
        ("90", "180"),
        ("-90", "-180"),
        ("48.1", "2"),
        ("48.1", "2.00001"),
        ("", ""),
        ("near Lyon", "5"),
        ("500", "1e30"),
    ]
    problem = Problem(placed(with_sites(random_tables(seed), seed), lambda: draw.choice(spots)))
    plan, other = any_plan(problem, draw), any_plan(problem, draw)
    flows = flows_of(problem, plan, Other("today", problem.tables, other) if seed % 2 else None)
    assert {flows.names_of(at): link.load for at, link in enumerate(flows.links) if link.load} == {
        (each.source, each.destination): each.quantity for each in plan.shipments
    }
    assert sum(where_money_goes(plan).values()) == plan.total_cost
    layout = Diagram(flows)
    for column in set(layout.across.values()):
        spans = sorted((top, top + layout.height[at]) for at, top in layout.top.items() if layout.across[at] == column)
        assert all(low <= high + 1e-9 for low, high in pairwise([0, *(edge for span in spans for edge in span), 1]))
    for link, band in zip(flows.links, layout.bands, strict=True):
        for place, top in zip(link[:2], band[:2], strict=True):
            assert layout.top[place] - 1e-9 <= top <= layout.top[place] + layout.height[place] - band.height + 1e-9
    for kind in (DiagramDrawing, *[MapDrawing] * flows.has_map):
        for focus in (None, *range(len(flows.places))):
            painted(kind(flows, focus))


def test_a_thousand_destinations_are_named_by_group_and_their_labels_keep_apart(qapp):
    draw = random.Random(1)
    result = wide_result(10, 1000, lambda: (f"{draw.uniform(47, 54):.3f}", f"{draw.uniform(6, 15):.3f}"))
    flows = flows_of(result.problem, result.plan)
    assert painted(DiagramDrawing(flows)).count("100 destinations · 700") == 10
    assert {*result.problem.sources, "200 km"} <= set(painted(MapDrawing(flows)))


def test_the_scale_is_true_and_the_date_line_is_no_edge():
    (x, y), (other_x, _), (_, north) = projected([(-60, 179.5), (-60, -179.5), (-59.99, 179.5)])
    # A degree of longitude at 60° is half of 111.19 km, and a hundredth of a degree of latitude 1.11 km.
    assert (other_x - x) * km_a_unit(y) == pytest.approx(55.6, abs=0.01)
    assert (y - north) * km_a_unit(y) == pytest.approx(1.112, abs=0.001)


def test_a_scenario_with_other_sites_is_matched_by_name():
    now, before = wide_result(2, 2), wide_result(3, 3)
    flows = flows_of(now.problem, now.plan, Other("in Old", before.problem.tables, before.plan))
    assert [link.change for link in flows.links] == ["same", "same", "less"]
    assert flows.describe_link(2) == ["S3 → D3", "Not used", "7 in Old"]


def test_a_few_sites_without_coordinates_are_named_and_many_give_the_diagram(new_planner):
    planner, spots = new_planner(False), iter([(str(at), "5") for at in range(9)] + [("", "")])
    overview = planner.window.results.overview
    assert show(planner, wide_result(2, 8, lambda: next(spots))).drawing.is_map
    assert overview.remark.text() == "Not on the map, for lack of a place: D8."
    spots = iter([("1", "2"), ("3", "4")] + [("", "")] * 8)
    assert not show(planner, wide_result(2, 8, lambda: next(spots))).drawing.is_map
    assert not overview.kind.isVisible()


@functools.cache
def depot_network():
    return solve_problem(read_problem(resource("samples", "Depot network.xlsx")))


@pytest.mark.parametrize("kind", ["Map", "Flow diagram"])
def test_the_picture_selects_follows_and_overrules(new_planner, kind):
    planner, result = new_planner(False), depot_network()
    window, picture, trunk = planner.window, show(planner, result), ("Mulhouse plant", "Toulouse depot")
    window.results.overview.kind.setCurrentText(kind)
    size, spot = picture.size(), lane_spot(picture, *trunk)
    # A little way along, clear of the towns that it passes.
    spot += QPoint(-20, 20) * (kind == "Map")
    planner.qtbot.mouseClick(picture.viewport(), LEFT, pos=spot)
    planner.qtbot.wait(20)
    assert (window.lane.isVisible(), window.lane.title.text(), picture.size()) == (True, " → ".join(trunk), size)
    assert planner.result("Shipments").view.currentIndex().siblingAtColumn(1).data() == trunk[1]
    planner.result("Overview")
    planner.qtbot.keyClick(picture, Qt.Key.Key_Escape)
    assert not window.lane.isVisible()

    planner.qtbot.wait(20)
    QApplication.sendEvent(picture.viewport(), QContextMenuEvent(QContextMenuEvent.Reason.Mouse, spot, spot))
    menu = QApplication.activePopupWidget()
    next(action for action in menu.actions() if action.text() == "&Close this lane").trigger()
    menu.close()
    assert planner.document.tables.overrules[0][:2] == trunk
    planner.command("solve")
    window.results.overview.against.setCurrentText("Changes from today")
    assert {link.change for link in picture.drawing.flows.links} == {"more", "less", "same"}
    assert picture.drawing.flows.link_between(picture.drawing.flows.ends_of(trunk)) is None
    assert "less than today" in window.results.overview.remark.text()
    if kind == "Map":
        planner.document.select(None)
        planner.qtbot.wait(20)
        planner.qtbot.mouseClick(picture.viewport(), LEFT, pos=lane_spot(picture, *trunk))
        assert (window.menus["free_lane"].isEnabled(), window.menus["close_lane"].isEnabled()) == (True, False)


def test_a_group_opens_on_a_click_and_the_keyboard_does_the_rest(new_planner):
    planner = new_planner(False)
    picture = show(planner, wide_result(10, 200))

    def labels():
        picture.image()
        return dict(picture.drawing.labels)

    planner.qtbot.mouseClick(picture.viewport(), LEFT, pos=labels()["20 destinations · 140"].center().toPoint())
    assert sum(text.startswith("D") for text in labels()) == 20
    planner.qtbot.keyClick(picture, Qt.Key.Key_Home)
    assert not any(text.startswith("D") for text in labels())
    planner.qtbot.keyClick(picture, Qt.Key.Key_Plus)
    zoomed = picture.viewRect()
    planner.qtbot.keyClick(picture, Qt.Key.Key_Down)
    assert picture.viewRect().top() == pytest.approx(zoomed.top() + zoomed.height() / 8)
    for _ in range(2):
        planner.qtbot.keyClick(picture, Qt.Key.Key_PageDown)
    assert planner.document.selected == ("S1", "D11")
    planner.window.results.overview.fullness.setCurrentIndex(planner.window.results.overview.fullness.model().index(3))
    assert picture.drawing.flows.places[picture.focus].name == "S4"


def test_a_name_stays_text_when_it_is_pointed_at(new_planner):
    planner, result = new_planner(False), wide_result(1, 1)
    problem = Problem(set_cells(result.problem.tables, "Sources", {(0, 0): "<i>A&B"}))
    picture = show(planner, replace(result, problem=problem, plan=price_plan(problem, result.plan.loads)))
    planner.qtbot.mouseMove(picture.viewport(), lane_spot(picture, "<i>A&B", "D1"))
    planner.qtbot.waitUntil(lambda: "&lt;i&gt;A&amp;B → D1</b><br>7 for 7.00" in QToolTip.text())
    spot = lane_spot(picture, "<i>A&B", "D1")
    QApplication.sendEvent(picture.viewport(), QHelpEvent(QEvent.Type.ToolTip, spot, picture.mapToGlobal(spot)))
    planner.qtbot.wait(400)
    assert QToolTip.isVisible()


def test_one_sources_diagram_names_all_that_it_serves_with_its_own_loads(qapp):
    result = wide_result(4, 40)
    plan = price_plan(result.problem, result.plan.loads | {(0, 1): Decimal(2), (1, 1): Decimal(5)})
    names = painted(DiagramDrawing(flows_of(result.problem, plan), focus=0))
    assert set(names) == {"S1 · 72", "D2 · 2", *(f"D{at} · 7" for at in range(1, 40, 4))}


def test_hairlines_are_drawn_in_bundles_that_carry_all_the_load():
    count = 1500
    problem = Problem(make_tables([count] * 2, [2] * count, [[1] * count] * 2))
    plan = price_plan(problem, {(start, end): Decimal(1) for start in range(2) for end in range(count)})
    drawing = DiagramDrawing(flows_of(problem, plan))
    drawing.look_at(drawing.whole(BOX), BOX)
    ribbons = drawing._ribbons([ON_PAPER.ink] * 2 * count)
    assert len(ribbons) < BOX.height() / 2
    assert sum(band.height for _, band in ribbons) == pytest.approx(sum(each.height for each in drawing._layout.bands))


@pytest.mark.parametrize(
    ("sample", "has_places"), [("Weekly orders", True), ("Empty containers", True), ("Paper example", False)]
)
def test_the_map_is_unpacked_on_another_thread_and_only_for_sites_with_places(
    new_planner, monkeypatch, sample, has_places
):
    planner, threads, unpack = new_planner(), [], backdrop.unpack
    monkeypatch.setattr(backdrop, "unpack", lambda: (unpack(), threads.append(threading.get_ident())))
    planner.begin_with(resource("samples") / f"{sample}.xlsx")
    planner.qtbot.waitUntil(lambda: not planner.window.results.overview.unpacker.busy, timeout=30_000)
    assert len(threads) == has_places
    assert threading.get_ident() not in threads
