"""The measure of each cell of a field: its heading's, as changed by its format, its own words and its row."""

import re
from collections.abc import Sequence

from sfctp_gui.files.draft import Draft
from sfctp_gui.files.formats.sheet import Value, as_text
from sfctp_gui.files.mapping.measure import ANY_UNIT, SHIPMENT, Measure, is_basis, read_basis, read_measure
from sfctp_gui.files.mapping.model import Field, MappedTable
from sfctp_gui.files.mapping.role_names import RATE_ROLES
from sfctp_gui.files.number_reader import currency_of, parse

# The entries that have each measure.
Groups = dict[Measure, Sequence[int]]
_SHARED_SIGNS = {"$": "USD CAD AUD NZD SGD HKD TWD MXN ARS CLP COP BRL", "¥": "JPY CNY", "KR": "SEK NOK DKK"}


def is_sign_of(sign: str, currency: str) -> bool:
    """Whether a sign that several currencies share, such as `$`, may stand for this one."""
    return currency in _SHARED_SIGNS.get(sign, "").split()


def measures_of(draft: Draft, table: MappedTable, field: Field) -> Groups:
    """The field's entries, grouped by their measures. Most fields have one group."""
    values = field.values(draft.book)
    texts = {value: _words_with(value) for value in draft.book.distinct(values) if isinstance(value, str)}
    is_rate = field.role in RATE_ROLES
    # Beside "Weight (kg)", a column of units is that of the quantity.
    takes_unit = field.role in ("supply", "demand", "quantity", "load") and read_measure(field.label).unit in (
        "",
        ANY_UNIT,
    )
    basis = table.first("basis") if (is_rate or takes_unit) and not field.chosen_measure else None
    columns: list[Sequence[Value]] = [
        [look.words for look in field.looks(draft.book)],
        list(map(texts.get, values)) if any(texts.values()) else [],  # type: ignore[arg-type]
        *(each.values(draft.book) if each else [] for each in (basis, table.first("currency"))),
    ]
    if all(len(set(column)) <= 1 for column in columns):
        return {
            _measure(
                draft, field, basis, is_rate, 0, [as_text(column[0]) if column else "" for column in columns]
            ): range(len(values))
        }
    by_words: dict[tuple[Value, ...], list[int]] = {}
    for at, (value, *words) in enumerate(
        zip(values, *(column or [None] * len(values) for column in columns), strict=True)
    ):
        if value is not None:
            by_words.setdefault(tuple(words), []).append(at)
    groups: dict[Measure, list[int]] = {}
    for key, entries in by_words.items():
        groups.setdefault(_measure(draft, field, basis, is_rate, entries[0], list(map(as_text, key))), []).extend(
            entries
        )
    return dict(groups)


def _words_with(text: str) -> str:
    written = parse(text)
    return f"{written.currency} {written.unit}".strip() if written else ""


def _measure(draft: Draft, field: Field, basis: Field | None, is_rate: bool, entry: int, words: list[str]) -> Measure:
    measure, (*own, basis_text, currency) = field.measure, words
    for text in filter(None, own):
        said = read_measure(f"({text})")
        if said.currency and not is_sign_of(said.currency, measure.currency):
            measure = measure._replace(currency=said.currency)
        if is_rate and said.basis:
            measure = measure._replace(per=said.per, lot=said.lot, distance=said.distance, reach=said.reach)
        measure = measure._replace(unit=said.unit or measure.unit) if not is_rate else measure
    if currency:
        measure = measure._replace(currency=read_measure(currency).currency or currency_of(currency))
    if basis and basis_text:
        row = read_basis(basis_text)
        if not is_rate:
            said = read_measure(f"({basis_text})")
            return measure._replace(
                unit=said.unit or re.sub(r"\W", "", basis_text.lower()), scale=said.scale * measure.scale
            )
        if row is None or not is_basis(basis_text):
            cause = f'"{basis_text}" does not say what the price is for. Write it as "per kg" or "per shipment".'
            draft.inquiry.refuse(basis.place_of(entry), cause, f'--column "{basis.title}=skip" to ignore the column')
        else:
            # A vehicle is hired by the kilometre; goods go by the tonne-km.
            per = row.per or measure.per or SHIPMENT
            said_currency = measure.currency if currency else row.currency or measure.currency
            measure = measure._replace(
                per=per, lot=row.lot, distance=row.distance, reach=row.reach, currency=said_currency
            )
    return measure
