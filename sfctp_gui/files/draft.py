"""A reading in progress: the file, its mapping, the questions so far, and the tables that are settled."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from sfctp_gui.files.apply.filling import Filling
from sfctp_gui.files.formats.sheet import Value
from sfctp_gui.files.mapping.cells import Book, Place
from sfctp_gui.files.mapping.inquiry import Inquiry
from sfctp_gui.files.mapping.model import CARD, Field, MappedTable, Mapping
from sfctp_gui.files.mapping.spans import Span
from sfctp_gui.files.number_reader import COMMA, POINT, is_dash, judge, read_number
from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.text.numbers import to_text


@dataclass(kw_only=True)
class Draft(Filling):
    """What the steps that settle values share. Unlike a `Filling`, it has the file and can ask."""

    book: Book
    mapping: Mapping
    inquiry: Inquiry
    # Whether the file goes into an open problem.
    is_import: bool
    # The settings that the file itself gives, and those that follow from how it is laid out.
    said: set[str] = field(default_factory=set)
    implied: dict[str, str] = field(default_factory=dict)
    # Settings that are for the cards of one sheet, or under an empty name for all of the file's.
    card_settings: dict[str, dict[str, list[tuple[str, Place]]]] = field(default_factory=dict)
    # The cards that each table became, by its range.
    cards_of: dict[str, list[str]] = field(default_factory=dict)
    # For a card that took its carrier's name, the one that its sheet gave it.
    sheet_names: dict[str, str] = field(default_factory=dict)
    # Whether the open problem has demands by product.
    had_orders: bool = False
    # The sources that have no limit, where demands go by product.
    unlimited: list[str] = field(default_factory=list)
    # The keys of the depots that have supplies or demands of their own.
    own_goods: set[str] = field(default_factory=set)
    # The lanes that a table of distances marks as closed.
    closed_by_distances: list[Lane] = field(default_factory=list)
    # Whether the product wrote the file.
    is_export: bool = False
    # Whether distances are to be estimated from places, even if the tables could be solved without.
    wants_road_factor: bool = False
    # What the file's past shipments come to, by the key of each destination.
    past_loads: dict[str, Decimal] = field(default_factory=lambda: defaultdict(Decimal))
    # The time that they cover, if they have dates.
    past_span: Span | None = None
    last_lanes: list[Lane] = field(default_factory=list)
    _marks: dict[str, str] = field(default_factory=dict)

    @property
    def has_cards(self) -> bool:
        return bool(self.tables.cards or self.mapping.tables_for(CARD))

    def setting(self, name: str) -> str:
        """The planner's answer for a setting, or else the tables' value."""
        return self.inquiry.answers.get(name) or getattr(self.tables, name)

    def only(self, table: MappedTable, role: str) -> Field | None:
        """The field with this role, or None. Several are refused, and the first is returned."""
        found = table.fields_for(role)
        if len(found) > 1:
            headers = " and ".join(f'"{each.title}"' for each in found)
            flag = f'--column "{found[0].alias}=skip" for each one not to use'
            self.inquiry.refuse(found[1].place, f"{headers} could each be the {role}. Say which to use.", flag)
        return found[0] if found else None

    def lacks(self, table: MappedTable, role: str) -> None:
        """Refuse the table for having no column with this role."""
        self.inquiry.refuse(
            str(table), f"No column is headed as the {role}. Say which it is.", f'--column "HEADER={role}"'
        )

    def decimal_mark(self, column: Field, texts: Iterable[str]) -> str:
        """The mark that a column shows; failing that the planner's answer, or the mark the rest of the file shows."""
        mark, doubtful = judge(texts)
        if mark or not doubtful:
            return mark or POINT
        sheet = self.book[column.cells.sheet]
        if not self.inquiry.answers.get("decimal"):
            if sheet.separator == "," and "." in doubtful and self._mark_elsewhere(",") != COMMA:
                return POINT
            if mark := self._mark_elsewhere(sheet.separator):
                self.inquiry.note(
                    f'{sheet.name}: "{doubtful}" was read as {read_number(doubtful, mark)}, '
                    f"as other numbers in the file use a decimal {mark}."
                )
                return mark
        options = {each: f"{read_number(doubtful, each)} (decimal {each})" for each in (POINT, COMMA)}
        readings = " or ".join(read_number(doubtful, each) for each in options)
        return (
            self.inquiry.ask("decimal", f'{column.cells}: does "{doubtful}" mean {readings}?', column.cells, options)
            or POINT
        )

    def _mark_elsewhere(self, separator: str) -> str:
        """A file with another separator comes from another program or country, and so is no evidence."""
        if separator not in self._marks:
            values: set[Value] = set()
            for sheet in self.book.values():
                values.update(*sheet.rows if sheet.separator == separator else ())
            marks = {judge([value])[0] for value in values if isinstance(value, str)} - {""}
            self._marks[separator] = marks.pop() if len(marks) == 1 else ""
        return self._marks[separator]

    def numbers(self, column: Field, values: Sequence[Value] | None = None, mark: str = "") -> list[str]:
        """Its values, or these in their place, as plain numbers. Dashes come back empty, and bad cells as written."""
        values = column.values(self.book) if values is None else values
        distinct = self.book.distinct(values)
        mark = mark or self.decimal_mark(column, sorted(value for value in distinct if isinstance(value, str)))
        read: dict[Value, str] = {
            value: ("" if is_dash(value) else read_number(value, mark)) if isinstance(value, str) else to_text(value)
            for value in distinct
            if value is not None
        }
        read[None] = ""
        return list(map(read.__getitem__, values))
