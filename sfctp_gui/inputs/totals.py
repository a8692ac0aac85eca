"""Supply against demand while the tables are edited. A cell that is not valid yet counts for nothing."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from functools import lru_cache, reduce
from itertools import accumulate
from operator import itemgetter
from typing import NamedTuple

from sfctp_gui.inputs.history import written_demands
from sfctp_gui.inputs.rows import CLOSED, NAME, DemandRow, ProductRow, SupplyRow
from sfctp_gui.inputs.tables import Tables, name_key, texts_of
from sfctp_gui.text.numbers import NO_LIMIT, ONE, ZERO, is_number, quantity_text
from sfctp_gui.text.shortening import listed

# Units, by the key of a product.
_Units = dict[str, Decimal]
_PRODUCT, _DEMAND, _PERIOD = map(DemandRow._fields.index, ("product", "demand", "period"))


class _Goods(NamedTuple):
    """The units are known only where a list goes by product."""

    load: Decimal
    units: _Units

    def plus(self, other: "_Goods") -> "_Goods":
        return _Goods(self.load + other.load, _summed([*self.units.items(), *other.units.items()]))


def balance_text(tables: Tables) -> str:
    """In loads. What is spare of one product does not make up for another, nor does a later period for an earlier."""
    supplies, demands, least = _supplies(tables), _demands(tables), _in_stock(tables, "least")
    supply, demand = reduce(_Goods.plus, supplies), reduce(_Goods.plus, demands)
    short = _shortfall(tables, supply, demand.plus(least)) or _first_shortfall(tables, supplies, demands, least)
    if short:
        verdict = short
    elif supply.load == NO_LIMIT:
        verdict = "enough of each product" if tables.products else "enough"
    else:
        verdict = f"spare {quantity_text(supply.load - demand.load - least.load)}\u00a0{tables.unit}"
    is_all = all(supply.units.get(key) == NO_LIMIT for key in demand.units)
    has = quantity_text(supply.load) if supply.load < NO_LIMIT else "unlimited" if is_all else "partly unlimited"
    unit = f"\u00a0{tables.unit}" * bool(tables.unit and ("in units" in short or supply.load == NO_LIMIT))
    start = f"In {len(tables.periods):,} periods: supply" if tables.has_periods else "Supply"
    stocked = " with stock" * any(row.opening for row in tables.stock)
    parts = [f"{start}{stocked} {has}", f"demand {quantity_text(demand.load)}{unit}"]
    return "  ·  ".join([*parts, *[f"least stock {quantity_text(least.load)}"] * bool(least.load), verdict])


def _shortfall(tables: Tables, supply: _Goods, needed: _Goods, when: str = "") -> str:
    names = {name_key(row.name): row.name for row in tables.products if tables.supplies}
    lacking = {key: units - supply.units.get(key, ZERO) for key, units in needed.units.items() if key in names}
    if short := [f"{names[key]} by {quantity_text(units)}" for key, units in lacking.items() if units > 0]:
        return f"short{when}, in units: {listed(short, 3)}"
    is_short = supply.load < needed.load
    return f"short{when} by {quantity_text(needed.load - supply.load)}\u00a0{tables.unit}" if is_short else ""


def _first_shortfall(tables: Tables, supplies: Iterable[_Goods], demands: Iterable[_Goods], least: _Goods) -> str:
    """Only stock, or days under way, take goods into a later period."""
    if carries := bool(tables.stock or tables.period_days):
        supplies, demands = accumulate(supplies, _Goods.plus), accumulate(demands, _Goods.plus)
    for at, (row, supply, demand) in enumerate(zip(tables.periods, supplies, demands, strict=False)):
        when = f" {'up to' if carries and at else 'in'} {row.name}"
        if short := _shortfall(tables, supply, demand.plus(least), when):
            return short
    return ""


def as_good_as_unlimited(tables: Tables) -> Decimal:
    """The supply above which a study shows no limit. A source with none stated is given one that is."""
    return (50 * _demands(tables)[0].load if tables.history else ZERO) or NO_LIMIT


def loads_ordered(tables: Tables) -> Mapping[str, Decimal]:
    """What the rows of Demands come to in all periods, by the key of their destination."""
    return _ordered(tables.demands, tables.products, _periods(tables))[0]


def _value(text: str, if_empty: Decimal = ZERO) -> Decimal:
    return Decimal(text) if is_number(text) else ZERO if text else if_empty


def _sizes(products: tuple[ProductRow, ...]) -> dict[str, Decimal]:
    return {name_key(row.name): _value(row.size, ONE) for row in products if row.name} or {"": ONE}


def _periods(tables: Tables) -> tuple[str, ...]:
    return tuple(name_key(row.name) for row in tables.periods) or ("",)


def _meant(product: str, sizes: Mapping[str, Decimal]) -> list[str]:
    """No name is each product."""
    return [key for key in [name_key(product)] if key in sizes] if product else list(sizes)


def _when(period: str, periods: Sequence[str]) -> Sequence[int]:
    """No name is each period."""
    key = name_key(period)
    return range(len(periods)) if not key else [periods.index(key)] if key in periods else []


def _summed(amounts: Iterable[tuple[str, Decimal]]) -> dict[str, Decimal]:
    sums: dict[str, Decimal] = {}
    for key, amount in amounts:
        sums[key] = sums.get(key, ZERO) + amount
    return sums


def _goods(units: _Units, sizes: Mapping[str, Decimal]) -> _Goods:
    return _Goods(sum((sizes[key] * count for key, count in units.items() if sizes[key] > 0), ZERO), units)


def _demands(tables: Tables) -> list[_Goods]:
    """For each period."""
    if tables.demands:
        return _ordered(tables.demands, tables.products, _periods(tables))[1]
    return [_Goods(sum((_value(row.demand) for row in written_demands(tables)), ZERO), {})] * len(_periods(tables))


@lru_cache(maxsize=2)
def _ordered(
    demands: tuple[DemandRow, ...], products: tuple[ProductRow, ...], periods: tuple[str, ...]
) -> tuple[dict[str, Decimal], list[_Goods]]:
    """The loads by destination, and the goods by period. Each name and number is read once."""
    sizes, values = _sizes(products), {text: _value(text) for text in texts_of(demands, _DEMAND)}
    meant = {name: _meant(name, sizes) for name in texts_of(demands, _PRODUCT)}
    when = {name: _when(name, periods) for name in texts_of(demands, _PERIOD)}
    size_of = {name: sum(map(sizes.__getitem__, keys), ZERO) for name, keys in meant.items()}
    by_name, by_period = dict.fromkeys(texts_of(demands, NAME), ZERO), {name: _Units() for name in when}
    for name, product, text, period in map(itemgetter(NAME, _PRODUCT, _DEMAND, _PERIOD), demands):
        by_name[name] += size_of[product] * values[text] * len(when[period])
        by_period[period][product] = by_period[period].get(product, ZERO) + values[text]
    units: list[list[tuple[str, Decimal]]] = [[] for _ in periods]
    for period, own in by_period.items():
        for at in when[period]:
            units[at] += ((key, count) for name, count in own.items() for key in meant[name])
    loads = _summed((name_key(name), load) for name, load in by_name.items())
    return loads, [_goods(_summed(own), sizes) for own in units]


def _in_stock(tables: Tables, field: str) -> _Goods:
    """A row that names its product comes before one for each."""
    sizes, rows = _sizes(tables.products), sorted(tables.stock, key=lambda row: bool(row.product))
    kept = {
        (name_key(row.site), key): _value(getattr(row, field)) for row in rows for key in _meant(row.product, sizes)
    }
    return _goods(_summed((key, units) for (_, key), units in kept.items()), sizes)


def _supplies(tables: Tables) -> list[_Goods]:
    """For each period, with what is on the way. The first has the opening stock."""
    sizes, periods = _sizes(tables.products), _periods(tables)
    had: list[list[tuple[str, Decimal]]] = [[] for _ in periods]
    had[0] += _in_stock(tables, "opening").units.items()
    for row in tables.on_the_way:
        for at in _when(row.period, periods):
            had[at] += ((key, _value(row.quantity)) for key in _meant(row.product, sizes))
    return [_goods(_summed(own), sizes).plus(given) for own, given in zip(had, _given(tables), strict=True)]


def _given(tables: Tables) -> list[_Goods]:
    sources, periods = [row for row in tables.sources if row.status != CLOSED], _periods(tables)
    if not tables.supplies:
        loads = [_value(row.supply) for row in sources]
        is_unlimited = max(loads, default=ZERO) > as_good_as_unlimited(tables)
        return [_Goods(NO_LIMIT if is_unlimited else sum(loads, ZERO), {})] * len(periods)
    caps = {name_key(row.name): _value(row.supply, NO_LIMIT) for row in sources}
    caps |= {name_key(row.name): NO_LIMIT for row in tables.depots if row.status != CLOSED}
    given = []
    for by_site in _supplied(tables.supplies, tables.products, periods):
        own = [(caps[site], goods) for site, goods in by_site.items() if site in caps]
        units = _summed(each for _, goods in own for each in goods.units.items())
        given.append(_Goods(sum((min(cap, goods.load) for cap, goods in own), ZERO), units))
    return given


@lru_cache(maxsize=2)
def _supplied(
    supplies: tuple[SupplyRow, ...], products: tuple[ProductRow, ...], periods: tuple[str, ...]
) -> list[dict[str, _Goods]]:
    """For each period, by the key of a site. A row that names its product, or else its period, comes first."""
    sizes, found = _sizes(products), [defaultdict[str, _Units](dict) for _ in periods]
    for row in sorted((row for row in supplies if row.source), key=lambda row: (bool(row.product), bool(row.period))):
        units = dict.fromkeys(_meant(row.product, sizes), _value(row.supply, NO_LIMIT))
        for at in _when(row.period, periods):
            found[at][name_key(row.source)].update(units)
    return [{site: _goods(units, sizes) for site, units in own.items()} for own in found]
