"""Tell a header of dates or of numbered periods from a row of figures."""

from itertools import dropwhile, pairwise

from sfctp_gui.files.formats.sheet import Sheet, as_text
from sfctp_gui.files.mapping.cell_marks import may_be_total
from sfctp_gui.files.mapping.contents import is_price_like
from sfctp_gui.files.mapping.model import ENDS
from sfctp_gui.files.mapping.period_names import names_period, read_period, span_named
from sfctp_gui.files.mapping.vocabulary import column_role
from sfctp_gui.text.numbers import is_whole_number


def are_period_headers(upper: list[str], lower: list[str]) -> bool:
    """Periods under a word for their figures, or over the same few words again and again."""
    if sum(map(names_period, lower)) > max(len(lower) / 2, 1):
        return True
    return (
        len(set(filter(names_period, upper))) > 1
        and len(set(lower)) < len(lower)
        and not any(map(is_price_like, lower))
    )


def heads_periods(sheet: Sheet, row: int, left: int, end: int) -> bool:
    """Words, and then nothing but periods, over a row of figures. Bare numbers count on, under a word for them."""
    texts = [as_text(value) for value in sheet.rows[row][left:end][:40]]
    across = [each for each in dropwhile(lambda text: not read_period(text), texts) if each and not may_be_total(each)]
    if len(set(across)) < max(len(across), 2) or (first := texts.index(across[0])) == 0:
        return False
    if not _is_over_figures(sheet, row, range(left + first, end)):
        return False
    if not all(map(is_whole_number, across)):
        return all(map(names_period, across))
    numbers = list(map(int, across))
    if _are_years(numbers) and column_role(texts[0]) in ENDS:
        return True
    # Over a row of figures, each column has a heading of its own.
    above = {sheet.text(row - 1, at) for at in range(left + first, left + first + len(across))} - {""}
    words = [*texts[:first], *(above or [sheet.text(row - 1, left)])] if len(above) < 2 else []
    return _count_on(numbers) and any(map(_is_word_for_periods, words))


def _is_over_figures(sheet: Sheet, row: int, columns: range) -> bool:
    under = row + 1 if any(sheet.rows[row + 1 : row + 2]) else row + 2
    below = [sheet.cell(under, at) for at in columns]
    return any(map(is_price_like, below)) and not any(isinstance(each, str) and names_period(each) for each in below)


def _are_years(numbers: list[int]) -> bool:
    return 1990 < numbers[0] <= 2100 - len(numbers) and numbers == [*range(numbers[0], numbers[0] + len(numbers))]


def _count_on(numbers: list[int]) -> bool:
    """Weeks and months begin again at 1."""
    return all(after in (before + 1, 1) for before, after in pairwise(numbers))


def _is_word_for_periods(text: str) -> bool:
    return span_named(text) is not None and not read_period(text)
