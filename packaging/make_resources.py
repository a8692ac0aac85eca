"""Draw the icon and write the sample workbooks in resources/. The two networks are made up."""

import math
import random
from pathlib import Path

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPen

from sfctp_gui.files.export.inputs import export_inputs
from sfctp_gui.inputs.tables import Tables
from sfctp_gui.text.numbers import to_text

RESOURCES = Path(__file__).resolve().parent.parent / "resources"


def tables(sources, destinations, uppers, unit_cost, charge, **settings):
    """`unit_cost(source, destination)` and `charge(slab, source, destination)` take positions."""
    rows, columns = range(len(sources)), range(len(destinations))

    def matrix(price):
        return tuple(tuple(to_text(price(row, column)) for column in columns) for row in rows)

    return Tables(
        sources=tuple((name, str(supply)) for name, supply in sources.items()),
        destinations=tuple((name, str(demand), "") for name, demand in destinations.items()),
        slabs=tuple(
            (str(above + 1 if above else 0), str(upper or ""))
            for above, upper in zip([0, *uppers], uppers, strict=False)
        ),
        unit_costs=matrix(unit_cost),
        fixed_costs=tuple(
            matrix(lambda row, column, slab=slab: charge(slab, row, column)) for slab in range(len(uppers))
        ),
        charges="added",
        **settings,
    )


def paper_example():
    """Kowalski and Lev's example (Omega 36(5), 2008), as the reference paper's appendix gives it."""
    rates, second = [[1, 3, 1], [2, 2, 3], [2, 1, 2]], [[20, 10, 30], [30, 20, 20], [20, 30, 10]]
    sites = {"S1": 15, "S2": 20, "S3": 15}, {"D1": 10, "D2": 30, "D3": 10}
    return tables(*sites, [5, None], lambda i, j: rates[i][j], lambda slab, i, j: second[i][j] if slab else 10)


def small_network():
    plants = {"Nashik": 620, "Hosur": 540, "Indore": 480}
    customers = {"Mumbai": 410, "Hyderabad": 265, "Ahmedabad": 190, "Goa": 105, "Bhopal": 150, "Madurai": 320}
    km = [[170, 690, 470, 660, 590, 1450], [1020, 610, 1530, 600, 1460, 400], [590, 850, 390, 1070, 190, 1780]]
    return tables(
        plants,
        customers,
        [100, 250, None],
        lambda i, j: round(6 + km[i][j] / 55, 1),
        lambda slab, i, j: round((1800 + 5 * km[i][j]) * (1, 0.8, 1.5)[slab] / 100) * 100,
        currency="INR",
        unit="cartons",
    )


def regional_network():
    draw = random.Random(7)
    towns = [
        first + last
        for first in ["Ash", "Bram", "Cold", "Dun", "Elm", "Fen", "Glen", "Hart", "Kirk", "Lang", "Mar"]
        for last in ["by", "ford", "ham", "ley", "mouth", "stead", "ton", "well", "wick", "worth"]
    ]
    draw.shuffle(towns)
    places = [(draw.uniform(0, 600), draw.uniform(0, 400)) for _ in towns]
    demands = [min(30_000, round(draw.lognormvariate(8.7, 0.75), -1)) for _ in range(100)]
    shares = [draw.uniform(0.7, 1.3) for _ in range(10)]
    plants = {
        f"{town} plant": int(round(1.12 * sum(demands) * share / sum(shares), -3))
        for town, share in zip(towns, shares, strict=False)
    }

    def km(source, destination):
        return 15 + math.dist(places[source], places[10 + destination])

    customers = {town: int(demand) for town, demand in sorted(zip(towns[10:], demands, strict=True))}
    # In the baseline, each customer in turn is served by the nearest plant that has enough left.
    left, baseline = dict(plants), []
    for at, (customer, demand) in enumerate(customers.items()):
        _, plant = min((km(row, at), name) for row, name in enumerate(plants) if left[name] >= demand)
        left[plant] -= demand
        baseline.append((plant, customer, str(demand)))
    return tables(
        plants,
        customers,
        [1200, 3500, 9000, 18_000, 36_000],
        lambda i, j: round(0.01 + km(i, j) / 9000, 4),
        lambda slab, i, j: round((45 + 0.5 * km(i, j)) * (1, 0.5, 0.8, 1.1, 2.4)[slab]),
        currency="EUR",
        unit="kg",
        baseline=tuple(baseline),
    )


def draw_icon():
    image = QImage(256, 256, QImage.Format.Format_ARGB32)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor("#0b5c94"))
        painter.drawRoundedRect(QRectF(8, 8, 240, 240), 48, 48)
        painter.setPen(
            QPen(QColor("white"), 22, Qt.PenStyle.SolidLine, Qt.PenCapStyle.RoundCap, Qt.PenJoinStyle.RoundJoin)
        )
        painter.drawPolyline(
            [QPointF(*point) for point in ((46, 194), (98, 194), (98, 134), (158, 134), (158, 68), (210, 68))]
        )
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor("#f5a623"))
        painter.drawEllipse(QPointF(158, 134), 25, 25)
    image.save(str(RESOURCES / "icon.png"))


if __name__ == "__main__":
    draw_icon()
    for name, make in {
        "Paper example": paper_example,
        "Small network": small_network,
        "Regional network": regional_network,
    }.items():
        export_inputs(make(), RESOURCES / "samples" / f"{name}.xlsx")
