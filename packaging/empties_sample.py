"""The sample with periods: a feeder line's empty boxes. The ports are real, and all the figures are made up."""

from sfctp_gui.inputs.rows import ArrivalRow, DemandRow, DepotRow, LaneRow, StockRow, SupplyRow
from sfctp_gui.inputs.tables import Tables, filled

WEEKS = [f"Week {number}" for number in range(10, 15)]
# Their size in TEU, the cost of holding one for a week at a hub, and that of leasing one.
BOXES = {"20DV": (1, 4, 650), "40HC": (2, 8, 1100)}
# Their coordinates, and their storage in TEU.
PORTS = {
    "Rotterdam": ("51.92", "4.48", ""),
    "Hamburg": ("53.54", "9.97", ""),
    "Gothenburg": ("57.69", "11.87", "260"),
    "Gdansk": ("54.4", "18.67", "200"),
    "Bilbao": ("43.35", "-3.04", "240"),
}
# The boxes that come free in each week, and those that exporters need.
SURPLUS = {
    ("Rotterdam", "20DV"): (90, 55, 60, 45, 50),
    ("Rotterdam", "40HC"): (85, 50, 45, 40, 35),
    ("Hamburg", "20DV"): (60, 40, 35, 45, 30),
    ("Hamburg", "40HC"): (55, 35, 40, 30, 25),
}
DEFICIT = {
    ("Gothenburg", "20DV"): (20, 25, 15, 30, 20),
    ("Gothenburg", "40HC"): (20, 20, 25, 15, 20),
    ("Gdansk", "20DV"): (35, 30, 45, 25, 40),
    ("Gdansk", "40HC"): (25, 40, 20, 35, 30),
    ("Bilbao", "20DV"): (15, 20, 25, 20, 30),
    ("Bilbao", "40HC"): (15, 20, 15, 25, 10),
}
# Days, the cost of lifting a TEU on and off, and the price of the smallest block of slots.
SAILINGS = {
    ("Rotterdam", "Gothenburg"): (4, 48, 5200),
    ("Rotterdam", "Gdansk"): (6, 55, 6800),
    ("Rotterdam", "Bilbao"): (5, 58, 6100),
    ("Hamburg", "Gothenburg"): (2, 46, 4300),
    ("Hamburg", "Gdansk"): (4, 51, 5400),
}
# Each block's most TEU, and its price against the smallest one's.
BLOCKS = {120: 1, 300: 1.5}


def empty_containers():
    def by_week(forecast):
        return (
            (*key, week, str(boxes)) for key, own in forecast.items() for week, boxes in zip(WEEKS, own, strict=True)
        )

    hubs = {port for port, _ in SURPLUS}
    return Tables(
        depots=[
            DepotRow(name, latitude=north, longitude=east, storage=storage)
            for name, (north, east, storage) in PORTS.items()
        ],
        unit_costs=filled(len(PORTS), len(PORTS)),
        products=[(name, str(size)) for name, (size, *_) in BOXES.items()],
        periods=[(week,) for week in WEEKS],
        # A box that comes free is there whether it is wanted or not.
        supplies=[SupplyRow(port, box, boxes, boxes, period=week) for port, box, week, boxes in by_week(SURPLUS)],
        demands=[
            DemandRow(port, box, boxes, str(BOXES[box][2]), period=week) for port, box, week, boxes in by_week(DEFICIT)
        ],
        stock=[
            StockRow(
                port,
                box,
                "" if port in hubs else str(DEFICIT[port, box][0]),
                "",
                str(cost * (1 if port in hubs else 3)),
            )
            for port in PORTS
            for box, (_, cost, _) in BOXES.items()
        ],
        on_the_way=[ArrivalRow("Bilbao", "40HC", WEEKS[1], "10", "Rotterdam")],
        lanes=[
            LaneRow(*ports, upper=str(most), rate=str(lift), fixed=str(int(round(price * times, -1))), days=str(days))
            for ports, (days, lift, price) in SAILINGS.items()
            for most, times in BLOCKS.items()
        ],
        charges="total",
        shortage="allowed",
        period_days="7",
        currency="EUR",
        unit="TEU",
    )
