"""Random problems that mix every feature. Each is laid over the last by the generator that has it alone."""

import itertools
import math
import random
from decimal import Decimal

from sfctp_gui.inputs.limits import carrier_names, is_each, is_share
from sfctp_gui.inputs.rows import MEASURES, CardRow, LaneRow
from sfctp_gui.inputs.table_names import DESTINATIONS, DISTANCES, SOURCES
from sfctp_gui.plans.problem import Problem
from tests.support.cards import random_cards
from tests.support.mixed import mixed_tables, of_one_product, random_limit
from tests.support.problems import KINDS, random_tables
from tests.support.restating import in_other_units
from tests.support.study import with_study_terms
from tests.support.timed import over_periods

_SIZES = (1,), (1, 2, 3, 5), (1, 2, 3, 5), (0.5, 1, 1.25, 2)


def everything(seed, sites=3, digits=(0, 3)):
    """Half are tiny. The rest have up to so many `sites` on each side, and orders of between so many `digits`."""
    draw = random.Random(f"everything {seed}")
    if draw.random() < 0.5:
        shape, lot = (draw.choice([1, 2, 2]), draw.choice([1, 2, 2]), draw.randint(2, 4)), 1
    else:
        shape = draw.randint(2, sites), draw.randint(1, sites), draw.randint(3, 7)
        lot = int(10 ** draw.uniform(*digits) / 3) + 1
    tables = mixed_tables(seed, *shape, sizes=draw.choice(_SIZES), lot=lot, depots=(0, 0, 1, 1, 2))
    has_limits, is_timed = draw.random() < 0.6, draw.random() < 0.45
    if not is_timed and draw.random() < 0.4:
        tables = of_one_product(tables, sum(int(row.demand) for row in tables.demands))
        tables = tables.with_values(split_loads=draw.choice(["", "", "yes"]))
    load = int(sum(Problem(tables).goods.load_needed)) + 1
    top = max(2 * load // len(tables.destinations), 4)
    if tables.split_loads and draw.random() < 0.6:
        # Or else few loads would be worth splitting.
        most = str(max(top // 4, *(math.ceil(each.size) for each in Problem(tables).goods.products), 2))
        tables = tables.with_values(lanes=[row._replace(max_load=most, min_load="") for row in tables.lanes])
    tables = _with_site_terms(_with_tariffs(tables, draw, seed, top), draw)
    if draw.random() < 0.55:
        needy = [
            name for name, demand in zip(tables.names(DESTINATIONS), Problem(tables).demands, strict=True) if demand
        ]
        tables = with_study_terms(tables, seed, [] if is_timed else needy, top)
    limits = [_limit(draw, tables, load) for _ in range(has_limits * draw.choice([1, 1, 2, 3]))]
    tables = tables.with_values(limits=limits)
    tables = _eased(over_periods(tables, seed), draw) if is_timed else tables
    return in_other_units(tables, draw.choice(["0.5", "0.25", "0.01"])) if draw.random() < 0.25 else tables


def _with_tariffs(tables, draw, seed, top):
    """Each lane keeps its groupage and trucks, or takes the prices of any kind of tariff, or is left to the cards."""
    most = min(top, 8)
    lender, carded = random_tables(seed, draw.choice(KINDS), most=most), random_cards(seed, most)
    lender, carded = (in_other_units(each, *[2 ** (top // most).bit_length() // 2] * 2) for each in (lender, carded))
    ways = draw.choice([["own"], ["own", "lent"], ["lent"], ["own", "cards"], ["cards"], ["own", "lent", "cards"]])
    # Its prices would dwarf all others.
    lender = in_other_units(lender, money="1e-6") if len(max(map(max, lender.unit_costs))) > 7 and ways[1:] else lender
    starts, ends, (height, width) = tables.side_names(SOURCES), tables.side_names(DESTINATIONS), tables.shape
    grids, lanes = {name: [[""] * width for _ in starts] for name in lender.matrices}, []
    for lane in itertools.filterfalse(tables.is_to_itself, itertools.product(range(height), range(width))):
        names, way = (starts[lane[0]], ends[lane[1]]), draw.choice(ways)
        if way == "own":
            lanes += (row for row in tables.lanes if row[:2] == names)
        elif way == "lent":
            like, days = tuple(map(draw.randrange, lender.shape)), draw.choice(["", "", "1", "4"])
            lanes += (
                LaneRow(*names, *row[2:])._replace(days=days)
                for row in lender.lanes
                if row[:2] == lender.lane_names(like)
            )
            for name, grid in grids.items():
                grid[lane[0]][lane[1]] = lender.grid(name)[like[0]][like[1]]
    tables = tables.with_values(lanes=lanes, surcharge=carded.surcharge)
    if "lent" in ways:
        rates, *charges = (tuple(map(tuple, grid)) for grid in grids.values())
        tables = tables.with_values(slabs=lender.slabs, unit_costs=rates, fixed_costs=tuple(charges))
    return _with_cards(tables, carded, draw) if "cards" in ways else tables


def _with_cards(tables, carded, draw):
    """The sites lie where those of `carded` do, and some distances follow from that."""
    starts = dict(zip(carded.names(SOURCES), draw.sample([*tables.side_names(SOURCES), None, None], 3), strict=True))
    starts[""], width = "", len(CardRow._fields)

    def placed(rows, fields=("zone", "postcode", "latitude", "longitude")):
        likes = draw.choices(carded.destinations, k=len(rows))
        return [
            row._replace(**{name: getattr(like, name) for name in fields})
            for row, like in zip(rows, likes, strict=True)
        ]

    tables = tables.with_values(
        sources=placed(tables.sources, ("latitude", "longitude")),
        destinations=placed(tables.destinations),
        depots=placed(tables.depots),
        distances=tuple(
            tuple(draw.choice([text, text, text, "100.5", ""]) for text in row) for row in tables.distances
        ),
        road_factor=carded.road_factor,
        cards=carded.cards,
    )
    # With every cell empty there is no such table.
    tables = tables.with_grid(DISTANCES, tables.distances)
    for at, card in enumerate(carded.cards):
        days = {offer: draw.choice(["", "1", "2", "3"]) for offer in dict.fromkeys(row[0] for row in card.rows)}
        cells = ((CardRow(*row[:width]), row[width:]) for row in card.rows)
        rows = (
            (*row._replace(source=starts[row.source], days=days[row.offer]), *prices)
            for row, prices in cells
            if starts[row.source] is not None
        )
        tables = tables.with_card(at, rows=tuple(rows), lot=draw.choice(["", "", "10"]))
    return tables.with_values(cards=tuple(card for card in tables.cards if card.rows))


def _with_site_terms(tables, draw):
    """Those that `mixed_tables` does not draw."""

    def rarely(one_in, text, usual=""):
        return text if draw.randrange(one_in) == 0 else usual

    def start(row, may_close):
        status = rarely(8, draw.choice(["open", "closed" * may_close]), row.status)
        return row._replace(status=status, unit_cost=rarely(4, "0.35", row.unit_cost))

    def end(at, row):
        rules = {"greatest_distance": rarely(10, "85"), "shortage_cost": rarely(5, "9") * bool(tables.shortage)}
        return row._replace(group="East" * (at != 1), **rules)

    tables = tables.with_values(shortage=rarely(5, "allowed", tables.shortage))
    return tables.with_values(
        sources=[start(row, at > 0) for at, row in enumerate(tables.sources)],
        depots=[start(row, True)._replace(group=rarely(3, "North")) for row in tables.depots],
        destinations=list(itertools.starmap(end, enumerate(tables.destinations))),
        demands=[
            row._replace(shortage_cost="14" * (bool(tables.shortage_cost) and row.product == "P2"))
            for row in tables.demands
        ],
        single_source=rarely(10, "yes"),
        greatest_distance=rarely(15, "95"),
        days_allowed=rarely(10, "3"),
    )


def _eased(tables, draw):
    """Or else a third of those with periods would have no plan."""
    if draw.random() < 0.2:
        return tables
    last, keepers = tables.periods[-1].name, {row.site for row in tables.stock if not row.product}
    is_late = tables.period_days and tables.period_days != "7" and not tables.shortage
    return tables.with_values(
        stock=[*tables.stock, *((row.site,) for row in tables.on_the_way if row.site not in keepers)],
        supplies=[
            own
            for row in tables.supplies
            for own in [row._replace(least=""), *[row._replace(period=last)] * _is_forced_once(tables, row, last)]
        ],
        overrules=[row._replace(period=row.period or last) for row in tables.overrules],
        **{"shortage": "allowed", "shortage_cost": "60"} if is_late else {},
    )


def _is_forced_once(tables, row, period):
    return row.least == "1" and not any(each[:2] == row[:2] and each.period == period for each in tables.supplies)


def _limit(draw, tables, load):
    """One on spending is for prices of any size."""
    row = random_limit(draw, tables, load, draw.choice([1, 3, 10]), carrier_names(tables))
    if row.measure == "sites":
        return row._replace(**{end: getattr(row, end) and draw.choice("12") for end in ("least", "most")})
    if row.least and draw.random() < 0.6:
        row = row._replace(source="", within="", least=row.least if row.measure in ("load", "spend") else "1")
    if row.measure == "load" and tables.products and draw.random() < 0.2:
        row = row._replace(carrier="", product=draw.choice(["each", "P1"]))
    is_wide = not (row.least or row.carrier or row.product)
    return row._replace(
        source="depots" if tables.depots and not row.least and draw.random() < 0.2 else row.source,
        destination="East" if draw.random() < 0.15 else row.destination,
        carrier=row.carrier * (draw.random() < (0.3 if row.least else 0.7)),
        most=row.most and (str(2 * int(row.most)) if is_wide and row.measure != "load" else row.most),
    )


def features(problem):
    """The names of those that it has, each with whether it does."""
    tables, limits, depots = problem.tables, problem.tables.limits, set(problem.depots)
    tariffs = {lane: problem.quoted(lane).offers for lane in problem.coverage.open_lanes()}
    offers = list(itertools.chain(*tariffs.values()))
    slabs, on_cards = [slab for offer in offers for slab in offer.slabs], [offer for offer in offers if offer.card]
    cards = [card for card in tables.cards if any(offer.card == card.name for offer in on_cards)]
    return {
        "shared slabs": tables.slabs,
        "added charges": any(offer.added and offer.slabs[1:] for offer in offers),
        "total charges": any(not offer.added and offer.slabs[1:] for offer in offers),
        "marginal rates": any(offer.marginal and offer.slabs[1:] for offer in offers),
        "next break": any(offer.next_break and offer.slabs[1:] for offer in offers),
        "minimum charges": any(slab.minimum for slab in slabs),
        "gaps": any(slab.band.start for slab in slabs),
        "minimum loads": any(offer.min_load for offer in offers),
        "surcharge": any(offer.surcharge for offer in offers),
        "trucks": any(offer.truck_size for offer in offers),
        "rival offers": any(own[1:] for own in tariffs.values()),
        "cards by zone": any(card.fields_in_use & {"zone", "postcodes"} for card in cards),
        "cards by distance": any(card.goes_by_distance for card in cards),
        "depots": depots,
        "depot to depot": any(depots.issuperset(tables.lane_names(lane)) for lane in tariffs),
        "site costs": any(site.fixed_cost or site.unit_cost for site in problem.sites),
        **{f"sites set {each}": any(site.status == each for site in problem.sites) for each in ("open", "closed")},
        "single sourcing": any(problem.single_sourced),
        "shortage at a price": tables.shortage and not problem.serves_most,
        "serving the most": problem.serves_most,
        "overrules": tables.overrules,
        "products": tables.products[1:],
        "sizes": any(each.size != 1 for each in problem.goods.products),
        "product rates": tables.product_rates,
        "supplies with At least": any(Decimal(row.least or 0) for row in tables.supplies),
        "split loads": tables.split_loads,
        "days allowed": tables.limits_days,
        "greatest distance": tables.limits_distance,
        "deliveries": max(problem.deliveries) > 1,
        "history": problem.history,
        "price of CO2": tables.co2_price,
        **{f"limit on {measure}": any(row.measure == measure for row in limits) for measure in MEASURES},
        "limit for each": any(map(is_each, itertools.chain(*limits))),
        "limit for a group": any(row.source == "North" or row.destination == "East" for row in limits),
        "limit as a share": any(is_share(row.least + row.most) for row in limits),
        **{
            f"limit with {field}": any(getattr(row, field) for row in limits)
            for field in ("within", "carrier", "product", "period", "least")
        },
        "periods": tables.has_periods,
        "stock": tables.stock,
        "storage": any(row.storage for row in tables.sources + tables.destinations + tables.depots),
        "days in a period": problem.calendar.is_under_way,
        "lanes by period": any(row.period for row in tables.lanes),
        "goods on the way": tables.on_the_way,
        "fractional step": problem.step % 1,
    }
