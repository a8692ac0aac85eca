"""A card's slabs as a line that can be typed: `30; 50; 100; above`."""

import re
from collections.abc import Iterable

from sfctp_gui.files.number_reader import read_column
from sfctp_gui.files.slab_reader import means_no_limit
from sfctp_gui.inputs.card import SlabPrice
from sfctp_gui.text.numbers import is_number
from sfctp_gui.ui.theme import decimal_mark, typed

_ENTRY = re.compile(r"(?:(?:from )?(?P<start>[\d.,]+) ?(?:-|–|to) ?|up to )?(?P<upper>[\d.,]+)|from (?P<last>[\d.,]+)")


def slabs_line(slabs: Iterable[SlabPrice]) -> str:
    """The line that `read_slabs` reads back as these slabs."""
    as_typed = (slab._replace(start=typed(slab.start), upper=typed(slab.upper)) for slab in slabs)
    return "; ".join(slab.loads.removeprefix("up to ") for slab in as_typed)


def read_slabs(line: str, kind: str) -> list[SlabPrice]:
    """Raises ValueError with a sentence for the planner."""
    slabs = []
    for entry in filter(None, map(str.strip, re.split(r"[;\t\n]|, ", line))):
        bounds = ["", ""]
        if found := _ENTRY.fullmatch(entry.lower()):
            bounds = read_column([found["start"] or found["last"] or "", found["upper"] or ""], decimal_mark())
        if not (found or means_no_limit(entry)) or not all(is_number(text) for text in bounds if text):
            raise ValueError(f'"{entry}" is not a slab. Write its greatest load, or its loads as in 31 to 50.')
        start, upper = bounds
        if upper and (not float(upper) or float(start or 0) > float(upper)):
            raise ValueError(f'The slab "{entry}" holds no load.')
        slabs.append(SlabPrice(kind, start, upper))
    if len(set(slabs)) < len(slabs):
        raise ValueError("A slab is listed twice.")
    return slabs
