"""What one pass over a file has learnt, by which the next tells its tables apart."""

from collections.abc import Set
from typing import NamedTuple

from sfctp_gui.files.formats.sheet import as_text
from sfctp_gui.files.mapping.cells import Place
from sfctp_gui.files.tidy.blocks import Block
from sfctp_gui.inputs.matrix import is_blank
from sfctp_gui.inputs.postcodes import zone_key
from sfctp_gui.inputs.table_names import DEPOTS, DESTINATIONS, SOURCES
from sfctp_gui.inputs.tables import Tables

# The role of a list with amounts, until its kind is known.
UNKNOWN = "?"


class NameSet(NamedTuple):
    """A column that has one value for each entry of a list. `role` is set where the list has amounts."""

    corner: Place
    names: frozenset[str]
    role: str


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
    # Where the lanes start and end whose direction is known.
    starts: frozenset[str] = frozenset()
    ends: frozenset[str] = frozenset()
    # The headings over the lanes' starts, and over their ends.
    headings: tuple[frozenset[str], ...] = (frozenset(), frozenset())
    lists: tuple[NameSet, ...] = ()
    # The values of columns that tell one site's rows apart, such as products.
    dimensions: frozenset[str] = frozenset()
    # The sites that only past shipments name.
    past: frozenset[str] = frozenset()
    has_history: bool = False
    # Whether only a baseline is looked for.
    wants_loads: bool = False
    # Whether the open problem has periods.
    has_periods: bool = False

    @classmethod
    def of(cls, tables: Tables) -> "Known":
        """What the open problem shows, before any table of the file is read."""
        zones = frozenset(zone_key(row.zone) for row in tables.side(DESTINATIONS) + tables.zones if row.zone)
        has_matrix = not is_blank(tables.unit_costs)
        sources, destinations = (frozenset(tables.places(table)) for table in (SOURCES, DESTINATIONS))
        has_prices, depots = has_matrix or bool(tables.lanes), frozenset(tables.positions(DEPOTS))
        return cls(
            sources, destinations, frozenset(), zones, has_prices, has_matrix, depots, has_periods=bool(tables.periods)
        )

    @property
    def sites(self) -> set[str]:
        """The keys of the sources, depots and destinations together."""
        return {*self.sources, *self.destinations}

    def has_other_list(self, block: Block, *roles: str) -> bool:
        """Whether another table gives the amounts of one of these kinds of site."""
        return any(each.role in roles and each.corner != block.corner for each in self.lists)

    def lists_with(self, block: Block, names: frozenset[str]) -> list[NameSet]:
        """The other tables that list these names."""
        return [each for each in self.lists if each.corner != block.corner and are_shared(names, each.names)]


def zones_in(block: Block, column: int) -> set[str]:
    """The keys that a sample of the column would have as zones."""
    return {zone_key(as_text(value)) for value in set(block.sample(column))}


def are_shared(first: Set[str], second: Set[str]) -> bool:
    """Whether at least half of the fewer names are among the others."""
    return 0 < 2 * len(first & second) >= min(len(first), len(second))
