"""The names that a limit may use, and how a limit reads as a sentence."""

from collections.abc import Callable, Iterator
from decimal import Decimal

from sfctp_gui.inputs.card import KM
from sfctp_gui.inputs.rows import LOAD, SITES, SPEND, CardRow, LimitRow
from sfctp_gui.inputs.tables import DEPOTS, DESTINATIONS, LISTS_OF_SITES, SOURCES, Tables, name_key, site_noun
from sfctp_gui.text.numbers import is_number, money_text, quantity_text

EACH = "each"
_OFFER = CardRow._fields.index("offer")


def place_names(tables: Tables, side: str) -> list[str]:
    """What a limit's Source or Destination may hold, besides `EACH`: whole lists, then groups, then sites."""
    lists, rows = [table.lower() for table in (side, DEPOTS) if tables.sites(table)], tables.side(side)
    return distinct([*lists, *(row.group for row in rows), *(row.name for row in rows)])


def places_named(tables: Tables, side: str, name: str) -> list[int] | None:
    """The places on that side. A site's own name comes before a group's, and that before a list's. None if unknown."""
    key, count = name_key(name), len(tables.sites(side))
    if key in tables.places(side):
        return [tables.places(side)[key]]
    if members := [at for at, row in enumerate(tables.side(side)) if name_key(row.group) == key]:
        return members
    whole = {side.lower(): range(count), DEPOTS.lower(): range(count, count + len(tables.depots))}
    return list(whole[key]) if key in whole else None


def carrier_names(tables: Tables) -> list[str]:
    """What a limit's Carrier may hold, besides `EACH`: the cards, and then the offers."""
    on_cards = (row[_OFFER] for card in tables.cards for row in card.rows)
    return distinct([*(card.name for card in tables.cards), *on_cards, *(row.offer for row in tables.lanes)])


def distinct(names: list[str]) -> list[str]:
    """The first spelling of each that is not empty."""
    first: dict[str, str] = {}
    for name in filter(None, dict.fromkeys(names)):
        first.setdefault(name_key(name), name)
    return list(first.values())


def is_each(text: str) -> bool:
    return name_key(text) == EACH


def is_share(text: str) -> bool:
    return text.endswith("%")


def sentence(row: LimitRow, tables: Tables) -> str:
    """Such as "Adler: at most 12 trucks from Werk Hamm". The row need not be valid."""
    if row.measure == SITES:
        among = "" if not row.source else f" among {_place(row.source, SOURCES)}"
        words = [_range(row, _figure), "site" if _is_one(row) else "sites", "in use" + among]
    else:
        words = [_amounts(row, tables), *_scope(row, tables)]
    text = " ".join(filter(None, words))
    return f"{'Each carrier' if is_each(row.carrier) else row.carrier}: {text}" if row.carrier else _capital(text)


def _capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def _is_one(row: LimitRow) -> bool:
    return (row.most or row.least) == "1"


def _figure(text: str) -> str:
    digits = text.removesuffix("%")
    return quantity_text(Decimal(digits)) + text[len(digits) :] if is_number(digits) else text


def _range(row: LimitRow, written: Callable[[str], str]) -> str:
    if row.least and row.most:
        both = f"{written(row.least)} to {written(row.most)}"
        return f"exactly {written(row.least)}" if row.least == row.most else both
    if row.least or row.most:
        return f"at least {written(row.least)}" if row.least else f"at most {written(row.most)}"
    return "any number of" if row.measure not in (LOAD, SPEND) else "any amount"


def _amounts(row: LimitRow, tables: Tables) -> str:
    def load(text: str) -> str:
        return f"{_figure(text)} {'of the demand' if is_share(text) else tables.unit}".strip()

    def money(text: str) -> str:
        return money_text(Decimal(text), tables.currency) if is_number(text) else text

    if row.measure == SPEND:
        return f"{_range(row, money)} spent"
    if row.measure != LOAD:
        return f"{_range(row, _figure)} {row.measure.removesuffix('s') if _is_one(row) else row.measure}"
    product = "each product" if is_each(row.product) else row.product
    link = "for" if is_share(row.most or row.least) else "of"
    return _range(row, load) + (f" {link} {product}" if product else "")


def _scope(row: LimitRow, tables: Tables) -> Iterator[str]:
    if row.source:
        yield f"from {_place(row.source, SOURCES)}" + " and depot" * (is_each(row.source) and bool(tables.depots))
    if row.destination:
        yield f"to {_place(row.destination, DESTINATIONS)}"
    if row.within:
        yield f"within {_figure(row.within)} {tables.distance_unit or KM}"


def _place(name: str, side: str) -> str:
    if is_each(name):
        return f"each {site_noun(side)}"
    return f"the {name_key(name)}" if name_key(name) in map(str.lower, LISTS_OF_SITES) else name
