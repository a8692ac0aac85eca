"""Tell from a file's tables that it has too many lanes, before time is spent on their prices.

Only what is plain is refused here. Validation counts the rest, once it has been read.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, compress, islice, repeat
from operator import add, not_

from sfctp_gui.files.formats.sheet import Value, as_text
from sfctp_gui.files.mapping.cell_marks import may_be_total
from sfctp_gui.files.mapping.cells import Book
from sfctp_gui.files.mapping.model import ACROSS, BODY, CARD, DOWN, SITE_LISTS, Field, MappedTable, Mapping
from sfctp_gui.files.mapping.role_names import PRICE_ROLES, SLAB_PRICE
from sfctp_gui.inputs.size import (
    MAX_LANES,
    TOO_MANY_PRICES,
    why_too_many_on_cards,
    why_too_many_pairs,
    why_too_many_sites,
)
from sfctp_gui.inputs.tables import name_key

# For a name that is no site's. Any lane that it is an end of comes out below 0.
_UNKNOWN = -(MAX_LANES**2)
_BATCH = 20_000


def why_too_large(book: Book, mapping: Mapping, is_screened: bool = False) -> str:
    """Empty if it is not. Until the tables are screened, those that may yet be shortened or replaced do not count."""

    def is_sure(table: MappedTable) -> bool:
        return is_screened or not _may_be_filtered(book, table)

    sources, destinations, depots = (
        min((_names(book, each) if is_sure(each) else frozenset() for each in tables), key=len, default=frozenset())
        for tables in map(mapping.tables_for, SITE_LISTS)
    )
    sites = [sources | depots, destinations | depots]
    shape = len(sites[0]), len(sites[1])
    if not why_too_many_pairs(*shape):
        return ""
    if cause := why_too_many_sites(*shape):
        return cause
    # One name of each list may yet prove to be no site.
    is_plain = why_too_many_pairs(shape[0] - 1, shape[1] - 1)
    if is_plain and any(_is_for_any_source(card, sites[0]) for card in mapping.tables_for(CARD)):
        return why_too_many_on_cards(*shape)
    tables = mapping.tables_for("unit-costs", "rate-card") or mapping.tables_for("fixed-costs")
    if not is_screened and (tables[1:] or not all(map(is_sure, tables))):
        return ""
    return TOO_MANY_PRICES * _prices_too_many(book, tables, sites)


def _may_be_filtered(book: Book, table: MappedTable) -> bool:
    is_marked = any(look.struck for field in table.fields[:1] for look in field.looks(book))
    return is_marked or bool(table.roles & {"", "status", "offer"} or book[table.extent.sheet].hidden_rows)


def _names(book: Book, table: MappedTable) -> frozenset[Value]:
    """Without the total in which a list may end."""
    values = names.values(book) if (names := table.first("name")) else ()
    return book.distinct(values) - {None, *(each for each in values[-1:] if may_be_total(as_text(each)))}


def _is_for_any_source(card: MappedTable, sources: Iterable[Value]) -> bool:
    """A column with no role yet, a second one of postcodes, or a title may still turn out to name sources."""
    if card.roles & {"", "source"} or any(each.heads == "source" for each in card.fields):
        return False
    titles = name_key(" ".join(card.titles).replace("_", " "))
    return not card.fields_for("postcode-to") and not any(len(key) > 2 and key in titles for key in map(_key, sources))


def _key(name: Value) -> str:
    return name_key(as_text(name))


def _prices_too_many(book: Book, tables: list[MappedTable], sites: list[frozenset[Value]]) -> bool:
    if sum(max(each.cells.size for each in table.fields) for table in tables) <= MAX_LANES:
        return False
    sources, destinations = ({_key(name): at for at, name in enumerate(names)} for names in sites)
    # A lane is the sum of the numbers of its two ends.
    ends = {key: at * len(sites[1]) for key, at in sources.items()}, destinations
    found = chain.from_iterable(_lanes_in(book, each, *ends) for each in tables)
    known, lanes = filter((0).__le__, found), set[int]()
    while len(lanes) <= MAX_LANES and (batch := list(islice(known, _BATCH))):
        lanes.update(batch)
    return len(lanes) > MAX_LANES


def _numbered(book: Book, field: Field, sites: dict[str, int]) -> Iterator[int]:
    values = field.values(book)
    return map({value: sites.get(_key(value), _UNKNOWN) for value in book.distinct(values)}.__getitem__, values)


def _are_prices(values: Sequence[Value]) -> Iterator[bool]:
    texts = set(compress(values, map(isinstance, values, repeat(str))))
    others = {None, *(text for text in map(str, texts) if not (text[:1].isdigit() or text[-1:].isdigit()))}
    return map(not_, map(others.__contains__, values))


def _lanes_in(book: Book, table: MappedTable, starts: dict[str, int], ends: dict[str, int]) -> Iterable[int]:
    source, destination = table.first("source", DOWN), table.first("destination", ACROSS)
    if not (source and destination):
        return ()
    if table.is_matrix and len(source.keys(book) & ends.keys()) > len(source.keys(book) & starts.keys()):
        starts, ends = ends, starts
    if body := table.first(BODY):
        across = list(_numbered(book, destination, ends))
        rows = zip(_numbered(book, source, starts), body.cells.rows, strict=False)
        return chain.from_iterable(
            compress(map(start.__add__, across), _are_prices(body.cells._replace(rows=[row]).values(book)))
            for start, row in rows
        )
    prices = [_are_prices(each.values(book)) for each in table.fields_for(*PRICE_ROLES, SLAB_PRICE)]
    lanes = map(add, _numbered(book, source, starts), _numbered(book, destination, ends))
    return compress(lanes, map(any, zip(*prices, strict=False)))
