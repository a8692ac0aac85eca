"""The names that a limit may use, and how a limit reads as a sentence."""

from collections.abc import Callable, Iterator
from decimal import Decimal
from itertools import chain

from sfctp_gui.inputs.card import KM
from sfctp_gui.inputs.lanes import own_offers
from sfctp_gui.inputs.rows import LOAD, SITES, SPEND, CardRow, LimitRow
from sfctp_gui.inputs.table_names import DEPOTS, DESTINATIONS, LISTS_OF_SITES, SOURCES, column_at, site_noun
from sfctp_gui.inputs.tables import Tables, name_key, texts_of
from sfctp_gui.text.numbers import is_number, money_text, quantity_text

EACH = "each"
_OFFER = CardRow._fields.index("offer")


def list_names(tables: Tables, side: str) -> list[str]:
    """The words for a whole list on this side, such as "sources" and "depots", if it has sites."""
    return [table.lower() for table in (side, DEPOTS) if tables.sites(table)]


def group_names(tables: Tables, side: str) -> list[str]:
    """Those in the Group column of the sites on this side, each once."""
    groups = (texts_of(tables.grid(table), column_at(table, "group")) for table in (side, DEPOTS))
    return distinct(list(chain(*groups)))


def place_names(tables: Tables, side: str) -> list[str]:
    """What a limit's Source or Destination may hold, besides `EACH`: whole lists, then groups, then sites."""
    return distinct([*list_names(tables, side), *group_names(tables, side), *tables.side_names(side)])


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
    """What a limit's Carrier may hold, besides `EACH`: the cards, and then the offers that price something."""
    on_cards = (name for card in tables.cards for name in texts_of(card.rows, _OFFER))
    return distinct([*(card.name for card in tables.cards), *on_cards, *own_offers(tables)])


def distinct(names: list[str]) -> list[str]:
    """The first spelling of each that is not empty."""
    first: dict[str, str] = {}
    for name in filter(None, dict.fromkeys(names)):
        first.setdefault(name_key(name), name)
    return list(first.values())


def is_each(text: str) -> bool:
    """Whether a limit's cell asks for a separate limit on each site, carrier, product or period."""
    return name_key(text) == EACH


def is_share(text: str) -> bool:
    """Whether a limit's end is a percentage of the demand."""
    return text.endswith("%")


def sentence(row: LimitRow, tables: Tables) -> str:
    """Such as "Adler: at most 12 trucks from Werk Hamm". The row need not be valid."""
    subjects = [
        f"each {field}" if is_each(name) else name
        for field, name in (("carrier", row.carrier), ("product", row.product))
        if name
    ]
    if row.measure == SITES:
        is_list = _is_list(row.source, SOURCES, tables)
        subjects += [_place(row.source, SOURCES, tables)] if row.source and not is_list else []
        words = [_count(row, name_key(row.source) if is_list else SITES), "in use"]
    else:
        words = _words_of_sum(row, tables, has_subject=bool(subjects))
    subject, text = ", ".join(subjects), " ".join(filter(None, words))
    if not subject:
        return _capital(text)
    return f"{_capital(subject) if subject.startswith(f'{EACH} ') else subject}: {text}"


def _words_of_sum(row: LimitRow, tables: Tables, *, has_subject: bool) -> list[str]:
    """How much, where and when, for a limit on anything but sites."""
    ends = list(filter(None, (row.least, row.most)))
    if row.measure == LOAD and ends and all(map(is_share, ends)) and not _is_none(row):
        # A share is of its destination's demand, which says where it goes.
        words = [_shares(row, tables), *_scope(row._replace(destination=""), tables)]
    else:
        scope = list(_scope(row, tables))
        is_of_all = not (has_subject or scope or row.period or _is_none(row))
        words = [_amounts(row, tables), *(["in all"] if is_of_all else scope)]
    return [*words, f"in {'each period' if is_each(row.period) else row.period}"] if row.period else words


def _capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def _value(text: str) -> Decimal | None:
    return Decimal(digits) if is_number(digits := text.removesuffix("%")) else None


def _is_none(row: LimitRow) -> bool:
    return _value(row.most) == 0 and not _value(row.least)


def _figure(text: str) -> str:
    return text if (value := _value(text)) is None else quantity_text(value) + "%" * is_share(text)


def _range(row: LimitRow, last: Callable[[str], str] = _figure, first: Callable[[str], str] = _figure) -> str:
    """Of two figures, only the `last` need be written with its unit."""
    if not (row.least and row.most):
        return f"at least {last(row.least)}" if row.least else f"at most {last(row.most)}"
    if _figure(row.least) == _figure(row.most):
        return f"exactly {last(row.most)}"
    return f"between {first(row.least)} and {last(row.most)}"


def _count(row: LimitRow, plural: str) -> str:
    if _is_none(row) or not (row.least or row.most):
        return f"{'no' if row.most else 'any number of'} {plural}"
    return f"{_range(row)} {plural.removesuffix('s') if _value(row.most or row.least) == 1 else plural}"


def _shares(row: LimitRow, tables: Tables) -> str:
    place = _place(row.destination, DESTINATIONS, tables)
    owner = (f"{place}'" if _is_list(row.destination, DESTINATIONS, tables) else f"{place}'s") if place else "the"
    return f"{_range(row)} of {owner} demand"


def _amounts(row: LimitRow, tables: Tables) -> str:
    def load(text: str) -> str:
        return f"{_figure(text)} {'of the demand' if is_share(text) else tables.unit}".strip()

    def money(text: str, currency: str = tables.currency) -> str:
        return money_text(Decimal(text), currency) if is_number(text) else text

    if row.measure not in (LOAD, SPEND):
        return _count(row, row.measure or "(no measure)")
    if _is_none(row) or not (row.least or row.most):
        extent = "no" if row.most else "any"
        return f"{extent} load" if row.measure == LOAD else f"{extent} spending on freight"
    if row.measure == SPEND:
        return f"{_range(row, money, lambda text: money(text, ''))} spent on freight"
    is_mixed = is_share(row.least) != is_share(row.most)
    return "a load of " * (not tables.unit) + _range(row, load, load if is_mixed else _figure)


def _scope(row: LimitRow, tables: Tables) -> Iterator[str]:
    if row.source:
        yield f"from {_place(row.source, SOURCES, tables)}"
    if row.destination:
        yield f"to {_place(row.destination, DESTINATIONS, tables)}"
    if row.within:
        yield f"on lanes of up to {_figure(row.within)} {tables.distance_unit or KM}"


def _is_list(name: str, side: str, tables: Tables) -> bool:
    return name_key(name) in map(str.lower, LISTS_OF_SITES) and name_key(name) not in tables.places(side)


def _place(name: str, side: str, tables: Tables) -> str:
    if is_each(name):
        return f"each {site_noun(side)}" + " and depot" * (side == SOURCES and bool(tables.depots))
    return f"the {name_key(name)}" if _is_list(name, side, tables) else name
