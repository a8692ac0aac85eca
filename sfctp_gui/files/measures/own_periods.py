"""Match the periods on our own lists to those of Periods, where one sheet spells them another way."""

from collections.abc import Sequence
from itertools import product

from sfctp_gui.files.draft import Draft
from sfctp_gui.files.mapping.dates import read_date
from sfctp_gui.files.mapping.period_names import read_period
from sfctp_gui.inputs.table_names import LISTS_BY_PERIOD, PERIODS, column_at
from sfctp_gui.inputs.tables import name_key, texts_of


def respell_periods(draft: Draft) -> None:
    """`04/01/2027` is the period `2027-01-04`, and `W1` is `Week 1`. What is in doubt stays, for validation to name."""
    names, known = [row.name for row in draft.tables.periods], draft.tables.positions(PERIODS)
    for table in LISTS_BY_PERIOD if draft.is_own and names else ():
        rows, at = draft.tables.grid(table), column_at(table, "period")
        unknown = [text for text in texts_of(rows, at) if name_key(text) not in known and read_period(text)]
        if meant := _only_match(sorted(unknown), names):
            respelt = ((*row[:at], meant.get(row[at], row[at]), *row[at + 1 :]) for row in rows)
            draft.tables = draft.tables.with_grid(table, tuple(respelt))
            text, name = next(iter(meant.items()))
            draft.inquiry.note(f'{table}: "{text}" was read as the period "{name}"{", and so on" * (len(meant) > 1)}.')


def _only_match(texts: Sequence[str], names: Sequence[str]) -> dict[str, str]:
    """Either sheet may put the day or the month first. Empty unless all the ways that fit agree."""

    def when(text: str, is_day_first: bool) -> object:
        is_date = read_date(text) or read_date(text, False)
        return read_date(text, is_day_first) if is_date else read_period(text)

    matches = set()
    for theirs, ours in product((True, False), repeat=2) if texts else ():
        named = {when(name, ours): name for name in names}
        if None not in named and len(named) == len(names) and all(when(text, theirs) in named for text in texts):
            matches.add(tuple(named[when(text, theirs)] for text in texts))
    return dict(zip(texts, matches.pop(), strict=True)) if len(matches) == 1 else {}
