"""Cards for tests; and random ones, with the same prices written out lane by lane by code of its own."""

import itertools
import math
import random
from decimal import Decimal

from sfctp_gui.inputs.card import Card, SlabPrice
from sfctp_gui.inputs.rows import CardRow, DestinationRow, LaneRow, SourceRow
from sfctp_gui.inputs.tables import Tables, filled
from sfctp_gui.text.numbers import to_text


def card_row(*prices, **cells):
    return (*CardRow(**{name: str(value) for name, value in cells.items()}), *map(str, prices))


def make_card(name, rows, uppers=(), kind="fixed", **settings):
    """`uppers` are its slabs' ends, with an empty one for no limit."""
    return Card(name, tuple(SlabPrice(kind, "", str(upper)) for upper in uppers), tuple(rows), **settings)


def on_cards(sources, destinations, *cards, **changes):
    tables = Tables(sources, destinations, unit_costs=filled(len(sources), len(destinations)), cards=cards)
    return tables.with_values(**changes)


def two_carriers():
    """One carrier goes by zones, some of them by postcode, and the other by distance."""
    parcels = [card_row(3, 2, zone="Near", minimum=20), card_row(5, 4, zone="Far", minimum=30)]
    trucks = [card_row(far=300, truck_size=100, truck_charge=50, truck_per_km="0.5")]
    return on_cards(
        [SourceRow("Ash", "500", latitude="50", longitude="8")],
        [
            DestinationRow("Elm", "5", zone="Near"),
            DestinationRow("Fir", "45", postcode="01067"),
            DestinationRow("Oak", "150", postcode="80331", latitude="51", longitude="8"),
        ],
        make_card("Swift", parcels, ["50", ""], "rate", rates="all-units", next_break="yes", surcharge="10"),
        make_card("Haul", trucks),
        zones=[("Swift", "", "01-09, 80", "Far")],
        distances=(("40", "", ""),),
        road_factor="1.2",
    )


# Elm pays Swift's minimum, and Fir is billed as 51; both with 10% on top. Oak is 133 km away, and takes two trucks.
TWO_CARRIERS_COST = Decimal("1.1") * (20 + 51 * 4) + 2 * (50 + Decimal("0.5") * 133)


def _scope(draw, by):
    """The rows of one offer, as cells of `CardRow`."""
    places = {
        "zone": [{"zone": zone} for zone in "ABC"],
        "prefix": [{"postcodes": prefix} for prefix in ("0", "01", "012", "1", "19", "2")],
        "range": [{"postcodes": text} for text in ("00000-01299", "01300-19499", "19500-29999")],
    }.get(by, [{}])
    bands = draw.choice([[("0", "100"), ("101", "250"), ("251", "400")], [("0", "100"), ("100", "250"), ("300", "")]])
    bands = bands if by == "distance" or draw.random() < 0.2 else [("", "")]
    sources = draw.choice([[""], ["S0", "S1", "S2"]])
    every = itertools.product(sources, places, bands)
    return [place | {"source": source, "near": near, "far": far} for source, place, (near, far) in every]


def random_cards(seed, most=6):
    draw = random.Random(seed)

    def price(top=20):
        return to_text(Decimal(draw.randint(0, top * 4)) / 4)

    def degrees(low, high):
        return to_text(Decimal(draw.randint(low * 1000, high * 1000)) / 1000)

    def where():
        codes = ("01234", "01299", "01300", "09999", "19000", "19500", "28000", "70000")
        place = {"zone": draw.choice("AABCD"), "postcode": draw.choice(codes)}
        return place | {"latitude": degrees(50, 52), "longitude": degrees(8, 11)}

    cards = []
    for name in "XYZ"[: draw.randint(1, 3)]:
        kinds = draw.sample(["rate", "fixed", "rate_per_km", "fixed_per_km"], draw.randint(1, 2))
        uppers = [*map(str, sorted(draw.sample(range(1, most + 2), draw.randint(0, 3)))), *[""] * draw.randint(0, 1)]
        rows = []
        for offer in draw.choice([[""], ["Van", "Lorry"]]):
            terms = draw.choice(
                [[], ["minimum"], ["rate", "fixed"], ["truck_charge", "truck_per_km"], ["fixed_per_km"]]
            )
            for scope in _scope(draw, draw.choice(["zone", "prefix", "range", "distance", "all"])):
                cells = {term: price(1 if term.endswith("km") else 20) for term in terms}
                cells |= {"truck_size": draw.randint(1, 4)} if "truck_charge" in terms else {}
                cells |= draw.choice([{}, {}, {}, {"min_load": 2}, {"max_load": 4}])
                offered = [draw.random() < 0.9 for _ in uppers]
                prices = [price(1 if kind.endswith("km") else 20) * each for kind in kinds for each in offered]
                rows.append(card_row(*prices, offer=offer, **scope, **cells))
        slabs = tuple(SlabPrice(kind, "", upper) for kind in kinds for upper in uppers)
        cards.append(Card(name, slabs, tuple(rows), surcharge=draw.choice(["", "", "0", "7.5"])))
    sources = [SourceRow(f"S{at}", str(draw.randint(most, 3 * most)), **where() | {"zone": ""}) for at in range(3)]
    destinations = [DestinationRow(f"D{at}", str(draw.randint(1, most)), **where()) for at in range(3)]
    distances = tuple(
        tuple(draw.choice(["", "0", "100", "100.5", "250", "275", "900"]) for _ in range(3)) for _ in range(3)
    )
    return on_cards(
        sources,
        destinations,
        *cards,
        unit_costs=tuple(tuple(price() * (draw.random() < 0.1) for _ in range(3)) for _ in range(3)),
        distances=distances if seed % 2 else (),
        road_factor="1.25",
        charges=draw.choice(["added", "total"]),
        rates=draw.choice(["all-units", "marginal"]),
        next_break=draw.choice(["", "yes"]),
        surcharge=draw.choice(["", "10"]),
    )


def _distance(tables, source, destination):
    if tables.distances and tables.distances[source][destination]:
        return Decimal(tables.distances[source][destination])
    ends = (tables.sources[source], tables.destinations[destination])
    (north, east), (other_north, other_east) = (
        [math.radians(float(text)) for text in (each.latitude, each.longitude)] for each in ends
    )
    cosine = math.sin(north) * math.sin(other_north) + math.cos(north) * math.cos(other_north) * math.cos(
        east - other_east
    )
    return Decimal(round(6371 * math.acos(cosine) * 1.25))


def _holds(row, source, destination, distance):
    low, _, high = row.postcodes.partition("-")
    is_in_band = (row.near in ("", "0") or distance > {"101": 100, "251": 250, "300": 299.99}.get(row.near, 100)) and (
        not row.far or distance <= int(row.far)
    )
    is_in_place = row.zone in ("", destination.zone) and low <= destination.postcode[: len(low)] <= (high or low)
    return row.source in ("", source.name) and is_in_place and is_in_band


def lane_by_lane(tables):
    """The same problem with no cards, and every surcharge worked into the prices."""
    lanes, unit_costs = [], list(map(list, tables.unit_costs))
    for (at, source), (to, destination) in itertools.product(enumerate(tables.sources), enumerate(tables.destinations)):
        if unit_costs[at][to]:
            unit_costs[at][to] = to_text(Decimal(unit_costs[at][to]) * (100 + Decimal(tables.surcharge or 0)) / 100)
            continue
        distance = _distance(tables, at, to)
        for card in tables.cards:
            rows = [(CardRow(*row[: len(CardRow._fields)]), row[len(CardRow._fields) :]) for row in card.rows]
            for offer in dict.fromkeys(row.offer for row, _ in rows):
                own = [
                    each for each in rows if each[0].offer == offer and _holds(each[0], source, destination, distance)
                ]
                if own:
                    row, prices = max(own, key=lambda each: len(each[0].postcodes))
                    lane = LaneRow(source.name, destination.name, f"{card.name} {offer}")
                    lanes += _written_out(tables, card, row, prices, distance, lane)
    return tables.with_values(cards=(), lanes=lanes, unit_costs=tuple(map(tuple, unit_costs)), surcharge="")


def _written_out(tables, card, row, prices, distance, lane):
    factor = (100 + Decimal(card.surcharge or tables.surcharge or 0)) / 100

    def amount(plain, per_km=""):
        return (Decimal(plain or 0) + Decimal(per_km or 0) * distance) * factor

    lane = lane._replace(truck_size=row.truck_size, min_load=row.min_load, max_load=row.max_load)
    lane = lane._replace(minimum=to_text(amount(row.minimum)))
    lane = lane._replace(truck_charge=row.truck_size and to_text(amount(row.truck_charge, row.truck_per_km)))
    uppers = list(dict.fromkeys(slab.upper for slab in card.slabs))
    slabs = [
        (
            str(int(above) + 1),
            upper,
            {slab.kind: text for slab, text in zip(card.slabs, prices, strict=True) if slab.upper == upper},
        )
        for above, upper in zip(["0", *uppers], uppers, strict=False)
    ]
    slabs = [slab for slab in slabs if any(slab[2].values())]
    if not slabs and (row.rate or row.fixed_per_km or row.truck_size):
        slabs = [("", "", {})]
    for place, (start, upper, own) in enumerate(slabs):
        once = amount(row.fixed, row.fixed_per_km) if tables.charges == "total" or not place else 0
        rate = amount(row.rate) + amount(own.get("rate"), own.get("rate_per_km"))
        fixed = once + amount(own.get("fixed"), own.get("fixed_per_km"))
        yield lane._replace(start=start, upper=upper, rate=to_text(rate), fixed=to_text(fixed))
