"""Ranges of load or of distance, as their written bounds are meant."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from sfctp_gui.text.numbers import NO_LIMIT, ONE, ZERO, decimals, quantity_text


class Band(NamedTuple):
    """More than `above`, at least `start`, at most `upper`. `start` is 0 but after a gap."""

    above: Decimal
    start: Decimal
    upper: Decimal

    def holds(self, load: Decimal) -> bool:
        return self.above < load <= self.upper and load >= self.start

    def __str__(self) -> str:
        if self.start:
            first = quantity_text(self.start)
            return f"from {first}" if self.upper == NO_LIMIT else f"{first} to {quantity_text(self.upper)}"
        parts = [f"over {quantity_text(self.above)}"] if self.above else []
        parts += [f"up to {quantity_text(self.upper)}"] if self.upper != NO_LIMIT else []
        return " ".join(parts) or "any load"


def follows_on(above: Decimal, start: Decimal) -> bool:
    """Whether a From is within one last digit of the To before it: `100, 101` and `99.99, 100`, but not `100, 150`."""
    return start - above <= ONE and start - above <= ONE.scaleb(-max(decimals(start), decimals(above)))


def read_bands(bounds: Sequence[tuple[str, str]]) -> list[Band]:
    """Turn sorted From and To texts into bands."""
    bands = []
    above = ZERO
    for start_text, upper_text in bounds:
        start = Decimal(start_text) if start_text else ZERO
        upper = Decimal(upper_text) if upper_text else NO_LIMIT
        bands.append(Band(above, ZERO if follows_on(above, start) else start, upper))
        above = upper
    return bands
