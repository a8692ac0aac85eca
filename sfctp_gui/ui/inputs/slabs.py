"""Keep slabs joined as their ends are typed over."""

from collections.abc import Mapping
from decimal import Decimal

from sfctp_gui.inputs.edits import Cell
from sfctp_gui.inputs.table_names import SLABS, column_at
from sfctp_gui.inputs.tables import Tables
from sfctp_gui.text.numbers import is_number, to_text

_FROM, _TO = column_at(SLABS, "start"), column_at(SLABS, "upper")


def with_next_starts(tables: Tables, texts: Mapping[Cell, str]) -> Mapping[Cell, str]:
    """A From that followed on from the To above moves with it, as the loads in a gap could not be shipped."""
    slabs, moved = tables.slabs, dict[Cell, str]()
    for (row, column), text in texts.items():
        if column == _TO and row + 1 < len(slabs):
            figures = text, slabs[row].upper, slabs[row + 1].start
            if all(map(is_number, figures)):
                new, old, start = map(Decimal, figures)
                moved |= {(row + 1, _FROM): to_text(new + start - old)} if 0 <= start - old <= 1 else {}
    return {**moved, **texts}
