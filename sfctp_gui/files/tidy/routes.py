"""Split a column that names whole lanes, as in `Leeds - York`, into their two ends."""

import re
from dataclasses import replace

from sfctp_gui.files.mapping.cells import Book
from sfctp_gui.files.mapping.model import ENDS, Field, Mapping
from sfctp_gui.inputs.tables import name_key

_BETWEEN = re.compile(r" ?(?:-+>|=>|→|>|[-–—/]| to ) ?")


def split_routes(book: Book, mapping: Mapping) -> None:
    """A table becomes a list of lanes where every entry of a column is a known source and a known destination."""
    tables = mapping.tables_for("", "slabs", "rate-card")
    unknown = [table for table in tables if not (table.is_matrix or table.is_own or set(ENDS) <= table.roles)]
    sites = [mapping.names(book, role) if unknown else set() for role in ("sources", "destinations")]
    for table in unknown:
        for field in table.fields_for("", *ENDS)[:3]:
            texts = field.texts(book)
            if texts and all(_known(_ends(text, sites), sites) == 2 for text in dict.fromkeys(texts)):
                fields = (*lane_ends(book, field, sites), *(each for each in table.fields if each is not field))
                mapping.tables[mapping.tables.index(table)] = replace(table, role="rate-card", fields=fields)
                break


def lane_ends(book: Book, routes: Field, sites: list[set[str]]) -> list[Field]:
    """The source field and the destination field. `sites` holds the keys of the sources, then of the destinations."""
    texts = routes.texts(book)
    lanes = {text: _ends(text, sites) for text in set(texts)}
    return [
        replace(routes, role=role, given=tuple(lanes[text][end] for text in texts))
        for end, role in enumerate(("source", "destination"))
    ]


def two_ends(text: str) -> list[str]:
    """A lane's two names, where no sites are known to go by. Empty unless it splits in just one way."""
    splits = (re.split(each, text) for each in (r" ?(?:-+>|=>|→|>) ?| [-–—/] | to ", r"(?<=\w)[-–](?=\w)(?![^(]*\))"))
    return next((each for each in splits if len(each) == 2 and all(each)), [])


def _ends(text: str, sites: list[set[str]]) -> tuple[str, str]:
    """A name may hold a hyphen too, so the split that gives the most known names wins."""
    splits = ((text[: found.start()], text[found.end() :]) for found in _BETWEEN.finditer(text))
    return max(splits, key=lambda ends: _known(ends, sites), default=(text, ""))


def _known(ends: tuple[str, str], sites: list[set[str]]) -> int:
    return sum(name_key(name) in keys for name, keys in zip(ends, sites, strict=True))
