"""What a sheet says of its prices that its Solver model takes no notice of."""

import re
from collections.abc import Iterator
from itertools import islice

from sfctp_gui.files.mapping.cells import Book, Place
from sfctp_gui.files.mapping.contents import number_in
from sfctp_gui.files.mapping.headings import money_measure
from sfctp_gui.files.mapping.measure import read_measure
from sfctp_gui.files.mapping.price_talk import may_change_prices, percentages_in
from sfctp_gui.files.mapping.vocabulary import is_surcharge
from sfctp_gui.files.solver.model import SolverModel
from sfctp_gui.text.shortening import listed, shortened

MAX_ROWS = 2000


def overlooked(book: Book, model: SolverModel) -> Iterator[str]:
    """Each as it follows "The model on this sheet"."""
    if model.is_stand_in:
        yield f"names no total as its objective, but {model.cell} can be taken for it"
    if (constant := model.objective.constant) < 0:
        yield f"adds {constant:,.2f} whatever is shipped, which would not be in the plan's total"
    looks = {place: book[place.sheet].look(*place[1:]) for place in sorted(model.inputs)}
    if struck := [place for place, look in looks.items() if look.struck]:
        yield f"uses prices that are struck through ({listed(struck, 3)})"
    prices = {number_in(book[place.sheet].cell(*place[1:])) for place in model.inputs}
    # A model whose formulas work on its prices has presumably seen to their units.
    if {factor for factor in model.objective.factors.values() if factor} <= prices:
        if len(currencies := {read_measure(look.words).currency for look in looks.values()} - {""}) > 1:
            yield f"adds up prices in {' and '.join(sorted(currencies))}"
        yield from islice(_remarks(model), 1)


def _remarks(model: SolverModel) -> Iterator[str]:
    sheet, labels = model.sheet, set[object]()
    for row, cells in enumerate(sheet.rows[:MAX_ROWS]):
        for column, text in enumerate(cells):
            if not model.inputs.isdisjoint(Place(sheet.name, row + down, column + 1 - down) for down in (0, 1)):
                labels.add(text)
            is_site = text in labels and not re.search(r"\d|%", str(text))
            if isinstance(text, str) and not is_site and _is_overlooked(f"{text} {sheet.shown(row, column + 1)}", text):
                yield f'takes no notice of "{shortened(text, 80)}" in {Place(sheet.name, row, column)}'


def _is_overlooked(with_value: str, text: str) -> bool:
    is_charge = is_surcharge(text) or (bool(percentages_in(text)) and len(text.split()) > 2)
    return money_measure(text).lot != 1 or (is_charge and may_change_prices(with_value))
