"""Supply against demand while the tables are edited. A cell that is not valid yet counts for nothing."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from functools import lru_cache
from itertools import product as combinations
from operator import itemgetter

from sfctp_gui.inputs.history import written_demands
from sfctp_gui.inputs.rows import CLOSED, NAME, DemandRow, ProductRow, SupplyRow
from sfctp_gui.inputs.table_names import PERIODS
from sfctp_gui.inputs.tables import Tables, name_key, texts_of
from sfctp_gui.text.numbers import NO_LIMIT, ONE, ZERO, is_number, quantity_text
from sfctp_gui.text.shortening import listed

# Units, by the key of a product.
_Units = dict[str, Decimal]
_PRODUCT, _DEMAND, _PERIOD = map(DemandRow._fields.index, ("product", "demand", "period"))


def balance_text(tables: Tables) -> str:
    """In loads. What is spare of one product does not make up for another, so one that is short is named."""
    (supply, stock), (demand, needed) = _supply(tables), _demand(tables)
    names = {name_key(row.name): row.name for row in tables.products}
    lacking = {key: units - stock.get(key, ZERO) for key, units in needed.items() if key in names and tables.supplies}
    if short := [f"{names[key]} by {quantity_text(units)}" for key, units in lacking.items() if units > 0]:
        verdict = f"short, in units: {listed(short, 3)}"
    elif supply == NO_LIMIT:
        verdict = "enough of each product" if names else "enough"
    else:
        side = "spare" if supply >= demand else "short by"
        verdict = f"{side} {quantity_text(abs(supply - demand))}\u00a0{tables.unit}"
    is_all = all(stock.get(key) == NO_LIMIT for key in needed)
    has = quantity_text(supply) if supply < NO_LIMIT else "unlimited" if is_all else "partly unlimited"
    unit = f"\u00a0{tables.unit}" * bool(tables.unit and (short or supply == NO_LIMIT))
    return f"Supply {has}  ·  demand {quantity_text(demand)}{unit}  ·  {verdict}"


def loads_ordered(tables: Tables) -> Mapping[str, Decimal]:
    """What the rows of Demands come to in all periods, by the key of their destination."""
    return _ordered(tables.demands, tables.products, len(tables.periods) or 1)[0]


def _value(text: str, if_empty: Decimal = ZERO) -> Decimal:
    return Decimal(text) if is_number(text) else ZERO if text else if_empty


def _sizes(products: tuple[ProductRow, ...]) -> dict[str, Decimal]:
    return {name_key(row.name): _value(row.size, ONE) for row in products if row.name} or {"": ONE}


def _meant(product: str, sizes: Mapping[str, Decimal]) -> list[str]:
    """No name is each product."""
    return [key for key in [name_key(product)] if key in sizes] if product else list(sizes)


def _demand(tables: Tables) -> tuple[Decimal, _Units]:
    if not tables.demands:
        return sum((_value(row.demand) for row in written_demands(tables)), ZERO) * (len(tables.periods) or 1), {}
    loads, units = _ordered(tables.demands, tables.products, len(tables.periods) or 1)
    return sum(loads.values(), ZERO), units


@lru_cache(maxsize=2)
def _ordered(
    demands: tuple[DemandRow, ...], products: tuple[ProductRow, ...], periods: int
) -> tuple[dict[str, Decimal], _Units]:
    """The loads by destination, and the units. Each name and number is read once."""
    sizes, values = _sizes(products), {text: _value(text) for text in texts_of(demands, _DEMAND)}
    meant = {name: _meant(name, sizes) for name in texts_of(demands, _PRODUCT)}
    size_of = {name: sum(map(sizes.__getitem__, keys), ZERO) for name, keys in meant.items()}
    by_name, by_product = dict.fromkeys(texts_of(demands, NAME), ZERO), dict.fromkeys(meant, ZERO)
    for name, product, text, period in map(itemgetter(NAME, _PRODUCT, _DEMAND, _PERIOD), demands):
        units = values[text] if period or periods == 1 else values[text] * periods
        by_name[name] += size_of[product] * units
        by_product[product] += units
    loads = _summed((name_key(name), load) for name, load in by_name.items())
    return loads, _summed((key, units) for name, units in by_product.items() for key in meant[name])


def _summed(amounts: Iterable[tuple[str, Decimal]]) -> dict[str, Decimal]:
    sums: dict[str, Decimal] = {}
    for key, amount in amounts:
        sums[key] = sums.get(key, ZERO) + amount
    return sums


def _supply(tables: Tables) -> tuple[Decimal, _Units]:
    """Of all periods, with the opening stock and what is on the way."""
    sources, periods = [row for row in tables.sources if row.status != CLOSED], len(tables.periods) or 1
    sizes = _sizes(tables.products)
    had = [(row.product, _value(row.opening)) for row in tables.stock]
    had += [(row.product, _value(row.quantity) * (1 if row.period else periods)) for row in tables.on_the_way]
    units = [(key, quantity) for product, quantity in had for key in _meant(product, sizes)]
    load = sum((sizes[key] * quantity for key, quantity in units), ZERO)
    if not tables.supplies:
        return load + periods * sum((_value(row.supply) for row in sources), ZERO), {}
    caps = {name_key(row.name): _value(row.supply, NO_LIMIT) * periods for row in sources}
    caps |= {name_key(row.name): NO_LIMIT for row in tables.depots if row.status != CLOSED}
    stocks = _stock(tables.supplies, tables.products, tuple(tables.positions(PERIODS)) or ("",))
    for site, stock in (each for each in stocks.items() if each[0] in caps):
        load += min(caps[site], sum((sizes[key] * count for key, count in stock.items() if sizes[key] > 0), ZERO))
        units += stock.items()
    return load, _summed(units)


@lru_cache(maxsize=2)
def _stock(
    supplies: tuple[SupplyRow, ...], products: tuple[ProductRow, ...], periods: tuple[str, ...]
) -> dict[str, _Units]:
    """By the key of a site. A row that names its product or period comes before one for each."""
    sizes, stock = _sizes(products), dict[str, dict[tuple[str, str], Decimal]]()
    for row in sorted((row for row in supplies if row.source), key=lambda row: (bool(row.product), bool(row.period))):
        meant = combinations(_meant(row.product, sizes), [name_key(row.period)] if row.period else periods)
        stock.setdefault(name_key(row.source), {}).update(dict.fromkeys(meant, _value(row.supply, NO_LIMIT)))
    return {site: _summed((key, units) for (key, _), units in own.items()) for site, own in stock.items()}
