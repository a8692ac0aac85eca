"""Draw the icon and write the sample workbooks in resources/. The networks and carriers are made up."""

import math
import random
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from pathlib import Path

from empties_sample import empty_containers
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPen

from sfctp_gui.files.export.inputs import export_inputs
from sfctp_gui.inputs.card import Card, SlabPrice
from sfctp_gui.inputs.rows import CardRow, DemandRow, DepotRow, DestinationRow, HistoryRow, LimitRow, SourceRow
from sfctp_gui.inputs.tables import Tables, filled
from sfctp_gui.plans.problem import Problem
from sfctp_gui.plans.variations import named_lane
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


def carriers_cards():
    """Groupage by postcode from each plant, against full trucks by distance."""
    plants = {"Kassel": (51.31, 9.49), "Ulm": (48.40, 9.99), "Potsdam": (52.39, 13.06)}
    customers = {
        "Dresden": ("01067", 51.05, 13.74, 460),
        "Leipzig": ("04109", 51.34, 12.37, 2350),
        "Berlin": ("10115", 52.53, 13.38, 14_200),
        "Rostock": ("18055", 54.09, 12.14, 95),
        "Hamburg": ("20095", 53.55, 10.00, 7800),
        "Bremen": ("28195", 53.08, 8.80, 930),
        "Hannover": ("30159", 52.37, 9.74, 1850),
        "Dortmund": ("44135", 51.51, 7.47, 11_500),
        "Köln": ("50667", 50.94, 6.96, 4700),
        "Mainz": ("55116", 50.00, 8.27, 280),
        "Frankfurt": ("60311", 50.11, 8.68, 26_000),
        "Stuttgart": ("70173", 48.78, 9.18, 3100),
        "München": ("80331", 48.14, 11.58, 16_900),
        "Nürnberg": ("90402", 49.45, 11.08, 640),
    }
    breaks, rows = [250, 500, 1000, 2500, 5000], []
    for plant, start in plants.items():
        for digit in "0123456789":
            there = [place[1:3] for place in customers.values() if place[0][0] == digit]
            km = sum(100 * math.dist(start, place) for place in there) / len(there)
            rates = (to_text(round((17 + km / 28) * share, 1)) for share in (1, 0.8, 0.62, 0.47, 0.38))
            rows.append((*CardRow(source=plant, postcodes=digit, minimum=str(round(34 + km / 30))), *rates))
    slabs = groupage_slabs(breaks)
    trucks = [
        CardRow(offer=offer, near=near, far=far, truck_size=size, truck_charge=charge, truck_per_km=per_km)
        for offer, size, bands in (
            ("12 t truck", "6000", [("0", "150", "140", "1.05"), ("151", "450", "110", "0.95")]),
            ("40 t truck", "24000", [("0", "150", "210", "1.55"), ("151", "", "170", "1.4")]),
        )
        for near, far, charge, per_km in bands
    ]
    return Tables(
        sources=tuple(
            SourceRow(name, supply, latitude=to_text(north), longitude=to_text(east))
            for (name, (north, east)), supply in zip(plants.items(), ("48000", "30000", "22000"), strict=True)
        ),
        destinations=tuple(
            DestinationRow(name, str(demand), postcode=code, latitude=to_text(north), longitude=to_text(east))
            for name, (code, north, east, demand) in customers.items()
        ),
        unit_costs=filled(len(plants), len(customers)),
        cards=(
            Card("Groupage", slabs, tuple(rows), rates="all-units", next_break="yes", surcharge="12", lot="100"),
            Card("Haulier", (), tuple(map(tuple, trucks))),
        ),
        road_factor="1.25",
        currency="EUR",
        unit="kg",
    )


def places_in(text):
    """From a list of names, each with its latitude and longitude."""
    places = (each.strip().rsplit(" ", 2) for each in text.split(","))
    return [(name, to_text(float(north)), to_text(float(east))) for name, north, east in places]


def groupage_slabs(breaks):
    return tuple(SlabPrice("rate", str(low), str(end - 1)) for low, end in zip([0, *breaks], breaks, strict=False))


def depot_network(km_for_a_euro=14):
    """Small orders far from the plants. Groupage is dear over a long way, and a full truck to a depot is not."""
    plants = {"Lille plant": (50.63, 3.06, "105000", "0.031"), "Mulhouse plant": (47.75, 7.34, "70000", "0.029")}
    depots = {
        "Rennes depot": (48.11, -1.68, "40000", "900"),
        "Orléans depot": (47.90, 1.90, "40000", "1100"),
        "Bordeaux depot": (44.84, -0.58, "30000", "950"),
        "Toulouse depot": (43.60, 1.44, "30000", "850"),
        "Clermont depot": (45.78, 3.08, "30000", "700"),
        "Lyon depot": (45.76, 4.84, "50000", "1300"),
        "Avignon depot": (43.95, 4.81, "40000", "900"),
    }
    towns = """
        Agen 44.20 0.62, Aix 43.53 5.45, Albi 43.93 2.15, Amiens 49.89 2.30, Angers 47.47 -0.55, Angoulême 45.65 0.16,
        Annecy 45.90 6.13, Bayonne 43.49 -1.47, Besançon 47.24 6.02, Béziers 43.34 3.22, Bordeaux 44.84 -0.58,
        Brest 48.39 -4.49, Caen 49.18 -0.37, Cannes 43.55 7.02, Carcassonne 43.21 2.35, Chambéry 45.56 5.92,
        Dijon 47.32 5.04, Grenoble 45.19 5.72, La Rochelle 46.16 -1.15, Laval 48.07 -0.77, Le Mans 48.00 0.20,
        Limoges 45.83 1.26, Lorient 47.75 -3.37, Lyon 45.76 4.84, Marseille 43.30 5.37, Metz 49.12 6.18,
        Montauban 44.02 1.35, Montpellier 43.61 3.88, Nantes 47.22 -1.55, Nice 43.70 7.27, Nîmes 43.84 4.36,
        Niort 46.32 -0.46, Paris 48.86 2.35, Pau 43.30 -0.37, Périgueux 45.18 0.72, Perpignan 42.70 2.89,
        Quimper 48.00 -4.10, Reims 49.26 4.03, Rennes 48.11 -1.68, Rouen 49.44 1.10, Saint-Brieuc 48.51 -2.77,
        Strasbourg 48.57 7.75, Tarbes 43.23 0.08, Toulon 43.12 5.93, Toulouse 43.60 1.44, Tours 47.39 0.69,
        Valence 44.93 4.89, Vannes 47.66 -2.76
    """
    draw = random.Random(8)
    customers = [
        DestinationRow(name, str(int(round(draw.lognormvariate(7.6, 0.5), -1))), latitude=north, longitude=east)
        for name, north, east in places_in(towns)
    ]
    fars, breaks = [50, 100, 150, 200, 300, 400, 600, 800, 1400], [500, 1000, 2500, 5000, 10_000]
    groupage = tuple(
        (
            *CardRow(near=str(near and near + 1), far=str(far), minimum=str(35 + far // 10)),
            *(to_text(round((6 + far / km_for_a_euro) * share, 1)) for share in (1, 0.84, 0.68, 0.56, 0.47)),
        )
        for near, far in zip([0, *fars], fars, strict=False)
    )
    slabs = groupage_slabs(breaks)
    truck = CardRow(truck_size="24000", truck_charge="180", truck_per_km="1.3")
    # Today each customer is served straight from the nearer plant.
    starts = {name: place[:2] for name, place in plants.items()}
    baseline = (
        (min(starts, key=lambda name: math.dist(starts[name], (float(row.latitude), float(row.longitude)))), *row[:2])
        for row in customers
    )
    return Tables(
        sources=tuple(
            SourceRow(name, supply, latitude=to_text(north), longitude=to_text(east), unit_cost=cost)
            for name, (north, east, supply, cost) in plants.items()
        ),
        depots=tuple(
            DepotRow(name, capacity, "0.012", cost, latitude=to_text(north), longitude=to_text(east))
            for name, (north, east, capacity, cost) in depots.items()
        ),
        destinations=tuple(customers),
        unit_costs=filled(len(plants) + len(depots), len(customers) + len(depots)),
        cards=(
            Card("Groupage", slabs, groupage, rates="all-units", next_break="yes", lot="100"),
            Card("Haulier", (), (tuple(truck),)),
        ),
        baseline=tuple(baseline),
        single_source="yes",
        road_factor="1.25",
        currency="EUR",
        unit="kg",
    )


def depot_study():
    """The depot network over a year, shipment by shipment. Invoices stray a little, and a few are plainly wrong."""
    weekly, draw = depot_network(40), random.Random(26)
    groupage, haulier = weekly.cards
    tables = weekly.with_values(
        sources=[row._replace(supply=str(30 * int(row.supply))) for row in weekly.sources],
        depots=[row._replace(capacity="", fixed_cost=str(25 * int(row.fixed_cost))) for row in weekly.depots],
        cards=(replace(groupage, co2_tonne_km="0.14"), replace(haulier, co2_truck_km="0.95")),
        baseline=(),
        single_source="",
        demand_period="year",
    )
    problem, shipments = Problem(tables), []
    for (source, name, _), customer in zip(weekly.baseline, weekly.destinations, strict=True):
        tariff = problem.tariff(named_lane(problem, source, name))
        for day in draw.sample([day for day in range(1, 364) if (day + 3) % 7 < 5], draw.randint(30, 80)):
            load = round(int(customer.demand) * draw.lognormvariate(-1.1, 0.7))
            slip = (
                draw.choice([1.25, 1.6, 2]) if draw.random() < 0.01 else draw.choice([1, 1, 1, draw.uniform(1, 1.06)])
            )
            paid = round(float(tariff.price(Decimal(load)).total) * slip, 2)
            shipments.append((str(date(2026, 1, 1) + timedelta(day)), source, name, str(load), to_text(paid)))
    history = [
        HistoryRow(source, name, load, day, paid, f"S{number}")
        for number, (day, source, name, load, paid) in enumerate(sorted(shipments), 260_001)
    ]
    return tables.with_values(history=history, destinations=[row._replace(demand="") for row in weekly.destinations])


def order_lines(draw, customers, sizes):
    """One order for most customers and two for some, each with a few products. A few customers take truckloads."""
    number = 70_410
    for customer in customers:
        weight = draw.choice([400, 900, 1800, 3500, 7000, 15_000])
        for _ in range(draw.choice([1, 1, 1, 2])):
            number += 1
            chosen = sorted(draw.sample(list(sizes), draw.randint(1, 3)))
            for item, product in enumerate(chosen, 1):
                cases = 5 * math.ceil(weight * draw.uniform(0.6, 1.4) / len(chosen) / sizes[product] / 5)
                yield DemandRow(customer, product, str(cases), order=str(number), item=str(10 * item))


def weekly_orders():
    """A food maker's week. Trucks are quick but few at the largest plant, and groupage was promised a volume."""
    plants = {"Parma plant": (44.80, 10.33), "Novara plant": (45.45, 8.62), "Treviso plant": (45.67, 12.24)}
    products = {
        "P-110": (12, "Pasta, case of 24"),
        "P-120": (10, "Rice, case of 10"),
        "P-210": (15, "Tomatoes, tray of 36"),
        "P-310": (20, "Olive oil, case of 4 tins"),
        "P-410": (5, "Biscuits, case of 12"),
    }
    # The share of each product's orders that a plant has in stock.
    stock = {
        "Parma plant": {"P-110": 0.9, "P-120": 0.5, "P-210": 0.9, "P-310": 0.7, "P-410": 0.6},
        "Novara plant": {"P-110": 0.3, "P-120": 0.9, "P-410": 0.7},
        "Treviso plant": {"P-110": 0.3, "P-210": 0.5, "P-310": 0.6},
    }
    towns = places_in("""
        Alessandria 44.91 8.61, Ancona 43.62 13.52, Aosta 45.74 7.32, Arezzo 43.46 11.88, Bergamo 45.7 9.67,
        Bologna 44.49 11.34, Bolzano 46.5 11.35, Brescia 45.54 10.21, Como 45.81 9.09, Cremona 45.13 10.02,
        Cuneo 44.38 7.54, Ferrara 44.84 11.62, Firenze 43.77 11.26, Genova 44.41 8.93, La Spezia 44.1 9.82,
        Livorno 43.55 10.31, Mantova 45.16 10.79, Milano 45.46 9.19, Modena 44.65 10.93, Padova 45.41 11.88,
        Perugia 43.11 12.39, Ravenna 44.42 12.2, Rimini 44.06 12.57, Savona 44.31 8.48, Siena 43.32 11.33,
        Torino 45.07 7.69, Trento 46.07 11.12, Trieste 45.65 13.78, Udine 46.06 13.24, Verona 45.44 10.99
    """)
    draw = random.Random(7)
    lines = list(order_lines(draw, [town[0] for town in towns], {name: each[0] for name, each in products.items()}))
    ordered = {name: sum(int(line.demand) for line in lines if line.product == name) for name in products}
    fars, breaks = [100, 200, 300, 450, 700], [500, 1000, 2500, 5000]
    groupage = tuple(
        (
            *CardRow(near=str(near and near + 1), far=str(far), minimum=str(30 + far // 20), days=days),
            *(to_text(round((7 + far / 35) * share, 1)) for share in (1, 0.82, 0.66, 0.54)),
        )
        for near, far, days in zip([0, *fars], fars, "22334", strict=False)
    )
    slabs = groupage_slabs(breaks)
    truck = CardRow(truck_size="12000", truck_charge="160", truck_per_km="1.15", days="1")
    return Tables(
        sources=tuple(
            SourceRow(name, latitude=to_text(north), longitude=to_text(east)) for name, (north, east) in plants.items()
        ),
        destinations=tuple(
            DestinationRow(name, latitude=north, longitude=east, days_allowed=draw.choice(["", "", "", "", "2", "1"]))
            for name, north, east in towns
        ),
        unit_costs=filled(len(plants), len(towns)),
        products=tuple((name, str(size), description) for name, (size, description) in products.items()),
        supplies=tuple(
            (plant, name, str(10 * math.ceil(ordered[name] * share / 10)))
            for plant, shares in stock.items()
            for name, share in shares.items()
        ),
        demands=tuple(lines),
        cards=(
            Card("Falco Trucks", (), (tuple(truck),)),
            Card("Ponte Groupage", slabs, groupage, rates="all-units", next_break="yes", lot="100"),
        ),
        limits=(
            LimitRow("Trucks at Parma", "trucks", "Parma plant", carrier="Falco Trucks", most="8"),
            LimitRow("Contract minimum", "load", carrier="Ponte Groupage", least="30000"),
        ),
        split_loads="yes",
        days_allowed="4",
        road_factor="1.25",
        currency="EUR",
        unit="kg",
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
        "Two carriers": carriers_cards,
        "Depot network": depot_network,
        "Depot study": depot_study,
        "Weekly orders": weekly_orders,
        "Empty containers": empty_containers,
    }.items():
        export_inputs(make(), RESOURCES / "samples" / f"{name}.xlsx")
