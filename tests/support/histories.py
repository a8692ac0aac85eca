"""A year of made-up shipments in a planner's own sheets, with a plant, candidate depots and two tariffs.

`python -m tests.support.histories big.xlsx` writes the largest that is promised; a name with no suffix is a folder of
CSV files. It opens with `--rates all-units --road-factor 1.25`.
"""

import argparse
import random
from collections import Counter
from datetime import date, timedelta
from pathlib import Path

import openpyxl

from sfctp_gui.inputs.addresses import Address
from sfctp_gui.inputs.coordinates import km_between
from sfctp_gui.places.finding import find
from sfctp_gui.places.towns import towns
from tests.support.workbooks import write_folder

ANSWERS = {"rates": "all-units", "road-factor": "1.25"}
ROAD_FACTOR, MINIMUM, BAND_KM, BANDS = 1.25, 45, 100, 12
# The top of each slab, and its share of the first one's rate.
SLABS = {500: 1, 1000: 0.85, 2500: 0.7, float("inf"): 0.58}


def german_towns(count):
    """The largest whose names no other town has, so that none raises a question."""
    atlas = towns()
    places = [atlas.place(at) for at in atlas.in_country("DE") if not atlas.is_port[at]]
    namesakes = Counter(place.name.replace("-", " ").split()[0] for place in places)
    plain = (place for place in places if place.name.isalpha() and namesakes[place.name] == 1)
    largest = sorted(plain, key=lambda place: (-place.people, place.name))[: count + count // 10 + 5]
    findings = find([Address(place.name, country="DE") for place in largest], [], False).each
    return [place for place, found in zip(largest, findings, strict=True) if not found.doubt][:count]


def rate(km, share):
    """For 100 kg."""
    return round((9 + 4 * (max(km - 1, 0) // BAND_KM)) * share, 2)


def freight(km, load):
    share = next(share for top, share in SLABS.items() if load <= top)
    return max(MINIMUM, rate(km, share) * load / 100)


def history_sheets(shipments=600, customers=12, depots=3, seed=0, by="towns", days=365):
    """Sites are placed `by` towns or by coordinates. The freight paid is the tariff's, give or take a little."""
    draw, places = random.Random(seed), german_towns(max(customers, depots) + 1)
    plant = places.pop(min(5, len(places) - 1))
    headings = ["City", "Country"] if by == "towns" else ["Latitude", "Longitude"]

    def where(place):
        return [place.name, "DE"] if by == "towns" else [round(each, 4) for each in place.spot]

    def km(place):
        return round(ROAD_FACTOR * km_between(plant.spot, place.spot))

    ends = [
        ([f"Customer {at + 1}", *where(place)], km(place), draw.uniform(5.5, 7))
        for at, place in enumerate(places[:customers])
    ]
    dates = [date(2026, 1, 1) + timedelta(day) for day in range(days)]
    rows = [["Shipment no", "Ship date", "Origin", "Customer", *headings, "Weight kg", "Freight paid EUR"]]
    for at in range(shipments):
        cells, far, size = ends[at] if at < customers else draw.choice(ends)
        load = min(round(draw.lognormvariate(size, 0.8)) + 1, 20_000)
        paid = round(freight(far, load) * draw.uniform(0.97, 1.06), 2)
        rows.append([800_000 + at, dates[at * days // shipments], "Main plant", *cells, load, paid])
    total, sites = sum(row[-2] for row in rows[1:]), {f"DC {place.name}": place for place in places[:depots]}
    costs = (round(total * draw.uniform(0.004, 0.008)) for _ in sites)
    return {
        "Shipments": rows,
        "Plants": [
            ["Plant", *headings, "Capacity kg per year"],
            ["Main plant", *where(plant), 2 * total * 365 // days],
        ],
        "Candidate depots": [
            ["Depot", *headings, "Fixed cost per year EUR", "Handling EUR per kg"],
            *([name, *where(place), cost, 0.012] for (name, place), cost in zip(sites.items(), costs, strict=True)),
        ],
        "Groupage tariff": [
            ["Groupage, EUR per 100 kg"],
            ["Distance km", "Minimum", "up to 500 kg", "501-1000 kg", "1001-2500 kg", "over 2500 kg"],
            *(
                [f"{top - BAND_KM + (top > BAND_KM)}-{top}", MINIMUM, *(rate(top, share) for share in SLABS.values())]
                for top in range(BAND_KM, BAND_KM * (BANDS + 1), BAND_KM)
            ),
        ],
        "Trunk tariff": [
            ["Origin", "Destination", "EUR per truck", "Payload (kg)"],
            *(["Main plant", name, 150 + round(1.25 * km(place)), 24_000] for name, place in sites.items()),
        ],
    }


def write_history(path, **options):
    """A workbook, or with no suffix a folder of CSV files."""
    sheets = history_sheets(**options)
    if not path.suffix:
        sheets["Groupage tariff"][0] = ['"Groupage, EUR per 100 kg"']
        return write_folder(path, sheets)
    book = openpyxl.Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("path", type=Path)
    for name, usual in (("shipments", 500_000), ("customers", 2000), ("depots", 30), ("seed", 0), ("days", 365)):
        parser.add_argument(f"--{name}", type=int, default=usual)
    parser.add_argument("--by", choices=("towns", "coordinates"), default="towns")
    write_history(**vars(parser.parse_args()))
