"""A card: one carrier's tariff for many lanes, held as the grid that the carrier prints."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Annotated, NamedTuple

from sfctp_gui.inputs.bands import Band, follows_on
from sfctp_gui.inputs.columns import Column, Setting, declared
from sfctp_gui.inputs.rows import CardRow
from sfctp_gui.text.numbers import NO_LIMIT, ZERO, is_number

CHARGES = {"added": "Added: a load pays every slab it reaches", "total": "Total: a load pays only its own slab"}
RATES = {"all-units": "A slab's rate prices the whole load", "marginal": "It prices only the part in that slab"}
NEXT_BREAK = {"yes": "Yes, where a higher slab's first load costs less"}
KM, MILES, NAUTICAL_MILES = "km", "miles", "nautical miles"
KM_IN = {KM: Decimal(1), MILES: Decimal("1.609344"), NAUTICAL_MILES: Decimal("1.852")}
SEA = "sea"
CO2_TONNE_KM, CO2_TRUCK_KM = "Kg of CO2 per tonne-km", "Kg of CO2 per truck-km"
_UNITS = {KM: "km", MILES: "Miles", NAUTICAL_MILES: "Nautical miles"}
_AS_SETTINGS = "As in the settings"

ROW_COLUMNS: dict[str, Column] = declared(CardRow)
# Where a row's scope ends, and where its slabs' prices begin.
SCOPE_END, FIRST_SLAB = CardRow._fields.index("far") + 1, len(CardRow._fields)
# The kinds of price that a slab can have. A row has one of each too, which every load pays on top.
PRICE_KINDS = ("rate", "fixed", "rate_per_km", "fixed_per_km")
PER_KM = ("rate_per_km", "fixed_per_km", "truck_per_km")
_SLAB_TITLE = re.compile(
    r"(?P<title>.+?) (?:up to (?P<only>\S+)|from (?P<start>\S+)|(?P<from>\S+) to (?P<to>\S+)|above(?: \S+)?)"
)


class SlabPrice(NamedTuple):
    """A column of a card: one kind of price for one slab."""

    kind: str
    start: str
    upper: str

    @property
    def loads(self) -> str:
        """Its bounds in words, such as "up to 100"."""
        if self.start and self.upper:
            return f"{self.start} to {self.upper}"
        if self.upper:
            return f"up to {self.upper}"
        return f"from {self.start}" if self.start else "above"

    def column(self, last_end: str) -> Column:
        """Its column in the card's grid. `last_end` is the highest To of the card's slabs."""
        whole, loads = ROW_COLUMNS[self.kind], self.loads if self.start or self.upper else f"above {last_end}"
        return whole._replace(title=f"{whole.title} {loads}", help="Empty if the carrier takes no such load.")

    @classmethod
    def titled(cls, title: str) -> "SlabPrice | None":
        """The slab that a `column` of this title stands for; None for any other title."""
        found = _SLAB_TITLE.fullmatch(title)
        kind = next((kind for kind in PRICE_KINDS if found and ROW_COLUMNS[kind].title == found["title"]), "")
        if not (found and kind):
            return None
        return cls(kind, found["start"] or found["from"] or "", found["only"] or found["to"] or "")


@dataclass(frozen=True)
class Card:
    """Each row has the cells of a `CardRow`, and then one for each of `slabs`.

    A setting that is empty takes the problem's setting of the same name.
    """

    name: str
    slabs: tuple[SlabPrice, ...] = ()
    rows: tuple[tuple[str, ...], ...] = ()
    charges: Annotated[str, Setting("Slab charges", "text", _AS_SETTINGS, CHARGES)] = ""
    rates: Annotated[str, Setting("Slab rates", "text", _AS_SETTINGS, RATES)] = ""
    next_break: Annotated[str, Setting("Bill at next break", "text", _AS_SETTINGS, NEXT_BREAK | {"no": "No"})] = ""
    surcharge: Annotated[str, Setting("Surcharge %", "percent", _AS_SETTINGS)] = ""
    distance_unit: Annotated[str, Setting("Distance unit", "text", _AS_SETTINGS, _UNITS)] = ""
    lot: Annotated[str, Setting("Units per rate", "quantity", "1; enter 100 for rates per 100")] = ""
    way: Annotated[str, Setting("Goes by", "text", "Road", {SEA: "Sea, between ports"}, since=3)] = ""
    co2_tonne_km: Annotated[str, Setting(CO2_TONNE_KM, "figure", _AS_SETTINGS, shown_with="has_co2", since=3)] = ""
    co2_truck_km: Annotated[str, Setting(CO2_TRUCK_KM, "figure", _AS_SETTINGS, shown_with="has_co2", since=3)] = ""

    @cached_property
    def columns(self) -> tuple[Column, ...]:
        """Those of a `CardRow`, and then one for each of `slabs`."""
        last_end = max((slab.upper for slab in self.slabs if is_number(slab.upper)), key=float, default="0")
        return (*ROW_COLUMNS.values(), *(slab.column(last_end) for slab in self.slabs))

    @cached_property
    def scopes(self) -> tuple[tuple[str, ...] | None, ...]:
        """The cells of each row that say which lanes it is for; None for an empty row."""
        return tuple(row[:SCOPE_END] if any(row) else None for row in self.rows)

    @cached_property
    def fields_in_use(self) -> frozenset[str]:
        """Those of `CardRow` that some row fills, and the kinds of the slabs' prices."""
        columns = zip(CardRow._fields, zip(*self.rows, strict=True), strict=False)
        return frozenset([*(name for name, cells in columns if any(cells)), *(slab.kind for slab in self.slabs)])

    @property
    def has_breaks(self) -> bool:
        """Whether it has more than one range of loads."""
        return len({(slab.start, slab.upper) for slab in self.slabs}) > 1

    @property
    def has_co2(self) -> bool:
        """Whether it has a CO2 factor of its own."""
        return bool(self.co2_tonne_km or self.co2_truck_km)

    @property
    def goes_by_sea(self) -> bool:
        return self.way == SEA

    @property
    def goes_by_distance(self) -> bool:
        """Whether a price, or which row holds, depends on how long a lane is."""
        return not self.fields_in_use.isdisjoint(("near", "far", *PER_KM))


CARD_SETTINGS: dict[str, Setting] = declared(Card)


def slab_bands(slabs: Sequence[SlabPrice]) -> list[Band]:
    """The loads of each column, whichever others a row leaves empty. Rows need not all have the same breaks."""
    uppers = sorted({ZERO, *(Decimal(slab.upper) for slab in slabs if slab.upper)})
    bands = []
    for slab in slabs:
        start, upper = Decimal(slab.start or 0), Decimal(slab.upper or NO_LIMIT)
        above = max((end for end in uppers if end < upper and (end <= start or not slab.start)), default=ZERO)
        bands.append(Band(above, ZERO if follows_on(above, start) else start, upper))
    return bands
