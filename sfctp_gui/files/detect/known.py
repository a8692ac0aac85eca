"""What one pass over a file has learnt, by which the next tells its tables apart."""

from typing import NamedTuple

from sfctp_gui.files.detect.blocks import Block
from sfctp_gui.files.formats.sheet import as_text
from sfctp_gui.inputs.matrix import is_blank
from sfctp_gui.inputs.postcodes import zone_key
from sfctp_gui.inputs.tables import DEPOTS, DESTINATIONS, SOURCES, Tables, name_key


class Known(NamedTuple):
    """The keys of the names that are known to be sites, of those that tables of prices use, and of possible zones.

    `has_prices` says that some lanes or zones have prices, and `has_matrix` that a matrix gives some.
    `depots` are those that may be; they are among both the sources and the destinations.
    """

    sources: frozenset[str] = frozenset()
    destinations: frozenset[str] = frozenset()
    priced: frozenset[str] = frozenset()
    zones: frozenset[str] = frozenset()
    has_prices: bool = False
    has_matrix: bool = False
    depots: frozenset[str] = frozenset()

    @classmethod
    def of(cls, tables: Tables) -> "Known":
        zones = frozenset(zone_key(row.zone) for row in tables.side(DESTINATIONS) + tables.zones if row.zone)
        has_matrix = not is_blank(tables.unit_costs)
        sources, destinations = (frozenset(tables.places(table)) for table in (SOURCES, DESTINATIONS))
        has_prices, depots = has_matrix or bool(tables.lanes), frozenset(tables.positions(DEPOTS))
        return cls(sources, destinations, frozenset(), zones, has_prices, has_matrix, depots)

    @property
    def sites(self) -> set[str]:
        return {*self.sources, *self.destinations}


def names_in(block: Block, column: int) -> set[str]:
    return {name_key(as_text(value)) for value in set(block.sample(column))}


def zones_in(block: Block, column: int) -> set[str]:
    return {zone_key(as_text(value)) for value in set(block.sample(column))}
