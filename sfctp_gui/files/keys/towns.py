"""Find the columns that give the sites' towns and states, among those that have no other use."""

import re

from sfctp_gui.files.mapping.cells import Book
from sfctp_gui.files.mapping.contents import is_amount
from sfctp_gui.files.mapping.inquiry import Inquiry
from sfctp_gui.files.mapping.measure import read_measure
from sfctp_gui.files.mapping.model import CARD, Field, MappedTable, Mapping
from sfctp_gui.files.mapping.role_names import SKIP
from sfctp_gui.files.mapping.words import says, words
from sfctp_gui.inputs.tables import Tables
from sfctp_gui.text.shortening import listed

_WHOSE, _NAME = r"(?:\w+ ){0,2}", "(?: (?:name|nm|code|cd))?"
_HEADINGS = {
    "town": re.compile(
        rf"{_WHOSE}(?:town|city|suburb|village|locality|municipality|(?:liefer|empfangs|ziel|stand|wohn)?ort|stadt|ville"
        rf"|commune|ciudad|localidad|municipio|cidade|citta|comune|plaats|miasto|sehir|kota"
        rf"|город|城市|(?:un ?)?locode){_NAME}"
    ),
    "state": re.compile(
        rf"{_WHOSE}(?:state|province|provincia|provinz|bundesland|estado|uf|departement|prefecture){_NAME}"
    ),
}
# These may hold a town, or else a street or a yard.
_MAY_BE_TOWN = re.compile(rf"{_WHOSE}(?:location|place|port|district|address|adresse|anschrift){_NAME}")
_NOT_THE_SITES = r"\b(bill\w*|invoic\w+|hq|head|headquarters?|sold|payer|regist\w+|mailing|rechnungs\w*)\b"
_START, _END = r"\b(origin|from|pickup|loading)\b", r"\b(ship to|delivery|dest\w*|consignee|liefer\w+|empfangs\w+)\b"


def town_role(heading: str) -> str:
    """`town` or `state` for a heading that says so, and otherwise empty."""
    return next((role for role, pattern in _HEADINGS.items() if pattern.fullmatch(words(heading))), "")


def goes_by_distance(mapping: Mapping, into: Tables) -> bool:
    """Whether a card of the file or of the open problem prices by distance, so that the sites need places."""
    fields = (field for table in mapping.tables_for(CARD) for field in table.fields)
    return into.goes_by_distance or any(
        "distance" in (each.heads, each.role.partition("-")[0]) or read_measure(each.label).distance for each in fields
    )


def with_towns(book: Book, inquiry: Inquiry, are_needed: bool, table: MappedTable) -> MappedTable:
    """With columns for towns and states. Only where they `are_needed` is a doubtful heading taken or asked about."""
    own, other = (_END, _START) if table.role == "destinations" else (_START, _END)
    spare = _spare_columns(table, other)
    for role in (each for each in _HEADINGS if each not in table.roles):
        is_needed = are_needed and role == "town"
        fitting = _fitting(book, table, spare, role, is_needed)
        if fitting := [each for each in fitting if says(own, each.label)] or fitting:
            if is_needed:
                _question_rivals(book, inquiry, fitting)
            table = table.with_roles({fitting[0]: role})
    return table


def _spare_columns(table: MappedTable, other_end: str) -> list[Field]:
    """Those with no use, but for any that are headed as a payer's or as the `other_end` of the way."""
    spare = [each for each in table.open_fields("", "name") if each is not table.first("name")]
    return [each for each in spare if not says(_NOT_THE_SITES, each.label) and not says(other_end, each.label)]


def _fitting(book: Book, table: MappedTable, spare: list[Field], role: str, is_needed: bool) -> list[Field]:
    headed = [each for each in spare if town_role(each.label) == role and _holds_words(book, each)]
    if headed or not is_needed or "postcode" in table.roles:
        return headed
    return [each for each in spare if _may_hold_towns(book, table, each)][:1]


def _question_rivals(book: Book, inquiry: Inquiry, towns: list[Field]) -> None:
    if len({tuple(each.texts(book)) for each in towns}) > 1:
        titles = listed([each.title for each in towns])
        text = f'{towns[0].place}: {titles} could each be where the sites are. Is it "{towns[0].title}"?'
        inquiry.ask_column(towns[0], text, {"town": "Yes", SKIP: "No"})


def _may_hold_towns(book: Book, table: MappedTable, field: Field) -> bool:
    is_named_by_town = any(town_role(each.label) == "town" for each in table.fields_for("name"))
    return bool(_MAY_BE_TOWN.fullmatch(words(field.label))) and _holds_words(book, field) and not is_named_by_town


def _holds_words(book: Book, field: Field) -> bool:
    """A French département is known by its number."""
    values = book.distinct(field.values(book)) - {None}
    return 2 * sum(map(is_amount, values)) <= len(values) or says("departement", field.label)
