"""An import in progress: the tables so far, and where in the file each cell came from."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from sfctp_gui.files.formats.sheet import Value
from sfctp_gui.files.mapping.inquiry import Inquiry
from sfctp_gui.files.mapping.model import Book, Field, MappedTable, Place
from sfctp_gui.files.number_reader import COMMA, POINT, is_dash, judge, read_number
from sfctp_gui.inputs.faults import Fault
from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.inputs.tables import Tables, card_of, is_card
from sfctp_gui.text.numbers import to_text

# For a row of a list: the field that gave each of its cells, if one did, and the entry of those fields.
Origin = tuple[Sequence[Field | None], int]


@dataclass
class Draft:
    book: Book
    inquiry: Inquiry
    tables: Tables
    cell_origins: dict[tuple[str, int, int], Place] = field(default_factory=dict)
    row_origins: dict[str, dict[int, Origin]] = field(default_factory=dict)
    # For each matrix, what tells where a cell stands in each of the file's matrices that filled it, if it does.
    matrix_origins: dict[str, list[Callable[[Lane], Place | None]]] = field(default_factory=dict)
    # The settings that the file itself gives, and those that follow from how it is laid out.
    said: set[str] = field(default_factory=set)
    implied: dict[str, str] = field(default_factory=dict)
    # The keys of names that are known to be no sites, and so need no question.
    strangers: set[str] = field(default_factory=set)
    # Settings that are for the cards of one sheet, or under an empty name for all of the file's.
    card_settings: dict[str, dict[str, list[tuple[str, Place]]]] = field(default_factory=dict)
    # The keys of the cards that the file brings.
    new_cards: set[str] = field(default_factory=set)
    # The name of the card that each table of cards became, by its range.
    card_names: dict[str, str] = field(default_factory=dict)
    is_own: bool = False
    lists_prices: bool = False
    keeps_prices: bool = False
    _file_mark: str | None = None

    def setting(self, name: str) -> str:
        return self.inquiry.answers.get(name) or getattr(self.tables, name)

    def add_rows(self, table: str, rows: Iterable[tuple[str, ...]], origins: Iterable[Origin]) -> None:
        before = self.tables.grid(table)
        self.row_origins.setdefault(table, {}).update(enumerate(origins, len(before)))
        self.tables = self.tables.with_grid(table, before + tuple(rows))

    def locate(self, fault: Fault) -> Place | str:
        if place := self.cell_origins.get(fault[:3]) or self.cell_origins.get((fault.table, fault.row, -1)):
            return place
        for find in reversed(self.matrix_origins.get(fault.table, ())):
            if place := find((fault.row, fault.column)):
                return place
        origin = self.row_origins.get(fault.table, {}).get(fault.row)
        if origin:
            return place_of(origin, fault.column)
        return self.tables.cards[card_of(fault.table)].name if is_card(fault.table) else fault.table

    def only(self, table: MappedTable, role: str) -> Field | None:
        """The one field with this role."""
        found = table.fields_for(role)
        if len(found) > 1:
            headers = " and ".join(f'"{each.title}"' for each in found)
            flag = f'--column "{found[0].title}=skip" for each one not to use'
            self.inquiry.refuse(found[1].place, f"{headers} could each be the {role}. Say which to use.", flag)
        return found[0] if found else None

    def lacks(self, table: MappedTable, role: str) -> None:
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
            if sheet.separator == "," and "." in doubtful and self._mark_elsewhere() != COMMA:
                return POINT
            if mark := self._mark_elsewhere():
                self.inquiry.note(
                    f'{sheet.name}: "{doubtful}" was read as {read_number(doubtful, mark)}, '
                    f"as other numbers in the file use a decimal {mark}."
                )
                return mark
        options = {each: f"{read_number(doubtful, each)} (decimal {each})" for each in (POINT, COMMA)}
        readings = " or ".join(read_number(doubtful, each) for each in options)
        return (
            self.inquiry.ask("decimal", f'{column.cells}: does "{doubtful}" mean {readings}?', options, column.cells)
            or POINT
        )

    def _mark_elsewhere(self) -> str:
        if self._file_mark is None:
            values: set[Value] = set()
            for sheet in self.book.values():
                values.update(*sheet.rows)
            marks = {judge([value])[0] for value in values if isinstance(value, str)} - {""}
            self._file_mark = marks.pop() if len(marks) == 1 else ""
        return self._file_mark

    def numbers(self, column: Field, values: Sequence[Value], mark: str = "") -> list[str]:
        """Values as plain numbers. Empty and dashed cells come back empty; bad ones as they were written."""
        distinct = self.book.distinct(values)
        mark = mark or self.decimal_mark(column, sorted(value for value in distinct if isinstance(value, str)))
        read: dict[Value, str] = {
            value: ("" if is_dash(value) else read_number(value, mark)) if isinstance(value, str) else to_text(value)
            for value in distinct
            if value is not None
        }
        read[None] = ""
        return list(map(read.__getitem__, values))


def place_of(origin: Origin, column: int) -> Place:
    """Where a cell came from; for one that the file lacks, the row's last."""
    fields, entry = origin
    return (fields[column] or next(filter(None, reversed(fields)))).place_of(entry)
