"""A mapping: which ranges of a file mean what, and in what units. It is plain data, and holds no sheet."""

from array import array
from collections.abc import Callable, Collection, Container, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from sfctp_gui.files.formats.sheet import PLAIN, Look, Value, as_text
from sfctp_gui.files.mapping.cells import Book, Cells, Place
from sfctp_gui.files.mapping.horizon import Horizon
from sfctp_gui.files.mapping.measure import Measure
from sfctp_gui.files.mapping.role_names import IN_PERIOD, PRODUCT, RATE_ROLES
from sfctp_gui.inputs.rows import LimitRow
from sfctp_gui.inputs.tables import name_key

PRICE_MATRICES = ("unit-costs", "fixed-costs", "demand-costs")
MATRIX_ROLES = (*PRICE_MATRICES, "distances", "capacities")
CARD = "card"
# A "rate-card" lists lanes and their prices.
PRICE_LISTS = ("rate-card", CARD)
LANE_PRICES = (*PRICE_MATRICES, "rate-card")
LANE_TABLES = (*MATRIX_ROLES, "rate-card")
PRICE_TABLES = (*LANE_PRICES, CARD)
# Each kind of site, and its amount.
SITE_ROLES = {"sources": "supply", "destinations": "demand"}
SITE_LISTS = (*SITE_ROLES, "depots")
# A list with both kinds of site, until it is split in two.
BOTH_SITES = "sites"
ENDS = ("source", "destination")
# The fields of a matrix until it is unpivoted: the names down its side and across its top, and its body.
DOWN, ACROSS, BODY = "down", "across", "body"
NAME_ROLES = ("name", "source", "destination", DOWN, ACROSS)


@dataclass(frozen=True, eq=False)
class Field:
    """A range with one meaning. An empty role means that it is not used.

    `label` is its heading as written, at `heading`, and `slab` the loads that it prices, as in `0-100`.
    `given` stands in for the cells' own values where those were worked out, filled in or left out.
    On a card, a column of prices that `heads` a zone, distance or source has that as its `slab`.
    """

    role: str
    cells: Cells
    label: str = ""
    heading: Place | None = None
    slab: str = ""
    measure: Measure = Measure()  # noqa: RUF009
    given: tuple[Value, ...] = ()
    heads: str = ""
    # Where entries are not one to a cell: each one's number, and how many numbers in a row share a cell.
    picks: Sequence[int] | None = None
    stride: int = 1
    # What answers call it, the shortest that a flag may, and whether the planner gave its role and its measure.
    key: str = ""
    alias: str = ""
    is_chosen: bool = False
    chosen_measure: str = ""
    # For a column that a period heads, its heading's other words and that period.
    period: tuple[str, str] | None = None
    # It has an entry for every site and period, so an empty one is no line.
    is_sparse: bool = False

    @property
    def place(self) -> Place | str:
        """Where a message points: its heading, or else its range."""
        return self.heading or str(self.cells)

    @property
    def title(self) -> str:
        """What a message calls it: its heading, or else its range."""
        return self.label or str(self.cells)

    def _cell(self, at: int) -> int:
        if self.picks:
            return self.picks[at] // self.stride % self.cells.size
        return at if at < self.cells.size else 0

    def place_of(self, at: int) -> Place:
        """The cell that an entry came from."""
        return self.cells.place(self._cell(at))

    def values(self, book: Book) -> Sequence[Value]:
        """One for each entry."""
        return self.given if self.given or self.picks is not None else self.cells.values(book)

    def looks(self, book: Book) -> list[Look]:
        """Each entry's look; an empty list where every cell is plain."""
        looks, (_, rows, columns) = book[self.cells.sheet].looks, self.cells
        if looks.keys().isdisjoint(columns) or (self.picks is None and len(self.given) not in (0, self.cells.size)):
            return []
        own = [looks.get(column, {}) for column in columns]
        found = [each.get(row, PLAIN) for row in rows for each in own]
        return found if self.picks is None else [found[self._cell(at)] for at in range(len(self.picks))]

    def keeping(self, entries: Sequence[int]) -> "Field":
        """The field with only these entries."""
        given = tuple(map(self.given.__getitem__, entries)) if self.given else ()
        if self.picks is not None:
            return replace(self, given=given, picks=array("i", map(self.picks.__getitem__, entries)))
        is_aligned = len(self.given) in (0, self.cells.size)
        return replace(self, cells=self.cells.keeping(entries) if is_aligned else self.cells, given=given)

    def picking(self, book: Book, entries: Sequence[int]) -> "Field":
        """As `keeping`, but the entries may repeat."""
        values = tuple(self.values(book))
        return replace(self, given=values, picks=self.picks or range(len(values))).keeping(entries)

    def giving(self, values: Iterable[Value]) -> "Field":
        """The field with these values in place of its cells'."""
        return replace(self, given=tuple(None if each == "" else each for each in values))

    def blanking(self, book: Book, entries: Container[int]) -> "Field":
        """The field with these entries empty."""
        return self.giving(None if at in entries else each for at, each in enumerate(self.values(book)))

    def texts(self, book: Book) -> list[str]:
        values = self.values(book)
        texts = {value: as_text(value) for value in book.distinct(values)}
        return list(map(texts.__getitem__, values))

    def distinct_texts(self, book: Book) -> list[str]:
        """In the order in which they first appear."""
        return list(dict.fromkeys(map(as_text, dict.fromkeys(self.values(book)))))

    def keys(self, book: Book) -> set[str]:
        """The `name_key` of each name that it holds."""
        return {name_key(as_text(value)) for value in book.distinct(self.values(book))} - {""}


@dataclass(frozen=True, eq=False)
class MappedTable:
    """Records, whose fields run side by side down or across the sheet. A matrix's are its two axes and its body.

    `extent` spans it with its headings. `titles` are the texts that may say what it holds, nearest first.
    `rows_are` says which way round a matrix is, where that is known. `is_own` marks the product's own layout.
    Tables that stand in one frame, as a tableau's prices, supplies and demands do, share a `number`.
    """

    role: str
    fields: tuple[Field, ...]
    extent: Cells
    number: int = 0
    titles: tuple[str, ...] = ()
    rows_are: str = ""
    is_matrix: bool = False
    is_own: bool = False
    is_pointed: bool = False
    # Loads that a tableau's twin holds: an old solution, which nobody has vouched for.
    is_stored: bool = False
    # Its sites may stand in several entries: "same" where each repeats the amount, "sum" where they add up.
    repeats: str = ""
    # The carrier that a card's keys name.
    name: str = ""
    # A pointed list that is longer or shorter than when it was pointed at.
    is_resized: bool = False
    # One side of a list of nodes, whose supplies and demands differ in their sign.
    is_signed: bool = False
    # Sites that past shipments name, and no list.
    is_implied: bool = False

    @property
    def roles(self) -> set[str]:
        return {each.role for each in self.fields}

    @property
    def length(self) -> int:
        """The number of entries."""
        first = self.fields[0] if self.fields else None
        return 0 if first is None else len(first.given) or first.cells.size * (first.picks is None)

    def fields_for(self, *roles: str) -> list[Field]:
        return [each for each in self.fields if each.role in roles]

    @property
    def rates(self) -> list[Field]:
        return self.fields_for(*RATE_ROLES)

    def first(self, *roles: str) -> Field | None:
        """The first field with one of these roles, or None."""
        return next(iter(self.fields_for(*roles)), None)

    def keys(self, book: Book, *roles: str) -> frozenset[str]:
        """The `name_key` of each name in the fields with these roles."""
        return frozenset(key for each in self.fields_for(*roles) for key in each.keys(book))

    def with_fields(self, fields: Sequence[Field]) -> "MappedTable":
        return replace(self, fields=tuple(fields))

    def swapping(self, changes: dict[Field, Field]) -> "MappedTable":
        """The table with each of these fields replaced by its value."""
        return self.with_fields([changes.get(each, each) for each in self.fields])

    def with_roles(self, roles: dict[Field, str]) -> "MappedTable":
        return self.with_fields([replace(each, role=roles[each]) if each in roles else each for each in self.fields])

    def keeping(self, entries: Sequence[int]) -> "MappedTable":
        """Some of a list's entries."""
        return self.with_fields([each.keeping(entries) for each in self.fields])

    def without(self, entries: Collection[int]) -> "MappedTable":
        return self.keeping([at for at in range(self.length) if at not in entries]) if entries else self

    def open_fields(self, *roles: str) -> list[Field]:
        """Those that only words or contents gave these roles."""
        return [each for each in self.fields_for(*roles) if not each.is_chosen]

    def __str__(self) -> str:
        return str(self.extent)


class Rule(NamedTuple):
    """A Solver model's constraint on a `cell`: its decisions, each times a factor, add up to between two bounds."""

    cell: Place
    amount: Place
    factors: dict[Place, float]
    low: float
    high: float

    def over(self, divisor: float) -> "Rule":
        """The same rule, with its factors and bounds divided."""
        low, high = sorted(float(f"{bound / divisor:.12g}") + 0 for bound in (self.low, self.high))
        return self._replace(factors={cell: each / divisor for cell, each in self.factors.items()}, low=low, high=high)


class SheetModel(NamedTuple):
    """What a Solver sheet can check a reading by. `lanes` has the names at the ends of each decision that is a load.

    `switches` has the loads that each yes-or-no decision allows, and `costs` what each decision adds to `constant`.
    """

    objective: Place
    constant: float
    costs: dict[Place, float]
    rules: list[Rule]
    lanes: dict[Place, tuple[str, str]]
    switches: dict[Place, set[Place]]


class StatedLimits(NamedTuple):
    """A note's limits, each with the unit of its figures. `table` has the prices that it stands beside."""

    key: str
    cells: Cells
    text: str
    rows: list[tuple[LimitRow, Measure]]
    table: MappedTable


@dataclass
class Mapping:
    """`workings` are cells known to change nothing: totals, signs, and the problems that were not chosen.

    `settings` are those that the layout implies. A Solver model `is_whole`: it names every cell that matters.
    """

    tables: list[MappedTable] = field(default_factory=list)
    workings: list[Cells] = field(default_factory=list)
    settings: dict[str, str] = field(default_factory=dict)
    is_whole: bool = False
    # It is too large, and is read no further.
    is_refused: bool = False
    model: SheetModel | None = None
    # Whether the fields with that role name products that are each planned.
    is_by_product: bool = False
    # Whether the planner has asked for one product or for their sum, as before products could be planned.
    is_one_product: bool = False
    # The periods that are planned, whether the file's demands give them, and those that keep the problem's figures.
    horizon: Horizon = Horizon()  # noqa: RUF009
    lists_periods: bool = False
    kept_periods: frozenset[str] = frozenset()
    # Whether the products are types of container, and whether loads are counted in TEU.
    has_boxes: bool = False
    is_in_teu: bool = False
    limits: list[StatedLimits] = field(default_factory=list)
    # The keys of names that are known to be no sites, and so need no question.
    strangers: set[str] = field(default_factory=set)
    # The keys of lanes' starts that their own list of sites lacks. Another list's having them makes them no depots.
    unlisted: set[str] = field(default_factory=set)
    # The name as it is written, by the key of a site that had to be given another.
    written: dict[str, str] = field(default_factory=dict)
    # The headings of its tables, by which next week's file is known for one of the same shape.
    outline: list[list[str]] = field(default_factory=list)

    @property
    def next_number(self) -> int:
        """For a table that is found late, so that the others keep their numbers."""
        return max((each.number for each in self.tables if not each.is_pointed), default=0) + 1

    def tables_for(self, *roles: str) -> list[MappedTable]:
        return [table for table in self.tables if table.role in roles]

    def fields_for(self, table_roles: Iterable[str], *roles: str) -> list[Field]:
        """The fields with these roles, in all the tables that have one of `table_roles`."""
        return [each for table in self.tables_for(*table_roles) for each in table.fields_for(*roles)]

    @property
    def histories(self) -> list[MappedTable]:
        """The planner's tables of past shipments that have destinations and loads."""
        return [
            each for each in self.tables_for("history") if not each.is_own and {"destination", "load"} <= each.roles
        ]

    def by_product(self, *roles: str) -> list[MappedTable]:
        """The tables with these roles that have a column of planned products."""
        return [table for table in self.tables_for(*roles) if self.is_by_product and PRODUCT in table.roles]

    @property
    def balances(self) -> list[MappedTable]:
        """The two sides of each list whose sites may have a surplus of one box or in one period, and a deficit too."""
        is_open = self.horizon.names or self.has_boxes
        return [table for table in self.by_line(*SITE_ROLES) if table.is_signed and is_open]

    def by_line(self, *roles: str) -> list[MappedTable]:
        """The lists whose amounts go by product or by period, and so into Supplies or Demands."""
        products = self.by_product(*roles)
        return [table for table in self.tables_for(*roles) if table in products or IN_PERIOD in table.roles]

    def names(self, book: Book, *roles: str) -> set[str]:
        """The keys of the sites that the tables with these roles name."""
        return {key for table in self.tables_for(*roles) for key in table.keys(book, *NAME_ROLES)}

    def change(self, roles: Container[str], step: Callable[[MappedTable], MappedTable]) -> None:
        """Replace each table that has one of these roles by what `step` makes of it."""
        for at, table in enumerate(self.tables):
            self.tables[at] = step(table) if table.role in roles else table
