"""Make tables of the ranges that the planner has pointed at."""

from dataclasses import replace
from itertools import filterfalse, permutations

from sfctp_gui.files.mapping.cells import Book, Cells, Place
from sfctp_gui.files.mapping.contents import is_numeric
from sfctp_gui.files.mapping.headings import header_role
from sfctp_gui.files.mapping.inquiry import Inquiry, column_answer
from sfctp_gui.files.mapping.model import ACROSS, BODY, BOTH_SITES, DOWN, NAME_ROLES, Field, MappedTable, Mapping
from sfctp_gui.files.mapping.ranges import SLOTS, DoesNotFit, is_resized, pointed_ranges
from sfctp_gui.files.mapping.role_names import SKIP
from sfctp_gui.files.tidy.routes import lane_ends
from sfctp_gui.inputs.tables import name_key

# The numbers of pointed tables are clear of those that were found.
_NUMBERS = {"sources": 1001, "destinations": 1002, "unit-costs": 1003, "rate-card": 1003, "fixed-costs": 1004}
_SITES = {"sources": ("supplies", "supply"), "destinations": ("demands", "demand")}
_PRICES = {"rates": ("unit-costs", "rate"), "charges": ("fixed-costs", "fixed-charge")}
_REPLACES = {"unit-costs": ("rate-card", "distances"), "rate-card": ("unit-costs", "distances")}


def _keys(names: dict[str, list[str]]) -> list[set[str]]:
    return [set(map(name_key, names.get(role, ()))) for role in _SITES]


def _mostly_in(names: list[str], keys: set[str]) -> bool:
    return 2 * len(keys.intersection(map(name_key, names))) > len(names)


class PointedTables:
    """The planner's `ranges`, by their slots. They make a problem that `is_whole` if they have amounts and prices."""

    def __init__(self, book: Book, inquiry: Inquiry) -> None:
        self._book, self._inquiry = book, inquiry
        try:
            self.ranges = pointed_ranges(book, inquiry.answers)
        except DoesNotFit as cause:
            self.ranges = {}
            inquiry.refuse("", str(cause))
        self.is_whole = {"supplies", "demands"} <= self.ranges.keys() and not self.ranges.keys().isdisjoint(_PRICES)

    def overrule(self, mapping: Mapping) -> None:
        """The pointed tables take the place of found ones that do the same job, or that use the same numbers."""
        if not self.ranges:
            return
        sites = {role: table for role in _SITES if (table := self._sites(role, mapping))}
        names = {role: table.fields[0].texts(self._book) for role, table in sites.items()}
        tables = [
            replace(each, number=_NUMBERS[each.role], is_pointed=True)
            for each in (*sites.values(), *self._prices(names))
        ]
        roles = {each for table in tables for each in (table.role, *_REPLACES.get(table.role, ()))}
        roles |= {BOTH_SITES} if roles >= _SITES.keys() else set()
        for table in mapping.tables:
            if not any(
                self._has_numbers(each.cells) for each in table.fields if not (table.role and each.role in NAME_ROLES)
            ):
                tables.append(self._skipped(table) if table.role in roles else table)
        mapping.tables = tables
        mapping.workings = [*filterfalse(self._has_numbers, mapping.workings), *self.ranges.values()]

    def _has_numbers(self, cells: Cells) -> bool:
        return any(
            cells.overlaps(own) for slot, own in self.ranges.items() if slot in (*_PRICES, "supplies", "demands")
        )

    def _skipped(self, table: MappedTable) -> MappedTable:
        if not any(map(table.extent.overlaps, self.ranges.values())):
            self._inquiry.note(f"{table} was skipped, as other cells were pointed at.")
        return replace(table, role=SKIP)

    def _field(self, role: str, cells: Cells) -> Field:
        first, is_down = cells.place(0), len(cells.columns) == 1
        heading = first._replace(row=first.row - 1) if is_down else first._replace(column=first.column - 1)
        value = self._book[cells.sheet].cell(*heading[1:])
        label = value if isinstance(value, str) and not is_numeric(value) else ""
        return Field(role, cells, label, heading if label else None, label)

    def _fit(self, *slots: str) -> bool:
        """Whether these are single rows or columns of one length."""
        for slot in slots:
            cells, first = self.ranges[slot], self.ranges[slots[0]]
            if min(len(cells.rows), len(cells.columns)) > 1:
                self._inquiry.refuse(str(cells), f"{SLOTS[slot]} must be one row or one column.")
                return False
            if cells.size != first.size:
                cause = (
                    f"{SLOTS[slot]} has {cells.size:,} cells, but {SLOTS[slots[0]]} has {first.size:,}. "
                    "Point at one again."
                )
                self._inquiry.refuse(str(cells), cause)
                return False
        return True

    def _sites(self, role: str, mapping: Mapping) -> MappedTable | None:
        slot, amount = _SITES[role]
        if slot not in self.ranges or not self._fit(*(each for each in (role, slot) if each in self.ranges)):
            return None
        amounts = self.ranges[slot]
        found = (
            each
            for table in mapping.tables_for(role)
            for each in table.fields_for("name")
            if each.cells.size == amounts.size
        )
        numbered = tuple(f"{role[:-1].capitalize()} {at + 1}" for at in range(amounts.size))
        names = (
            self._field("name", self.ranges[role])
            if role in self.ranges
            else next(found, Field("name", amounts, given=numbered))
        )
        is_by_lane = self.ranges.get(role) == self.ranges.get(f"lane-{role}", ())
        return replace(
            self._list(role, [names, self._field(amount, amounts)], not is_by_lane),
            repeats="same" if is_by_lane else "",
            is_resized=is_resized(self._book, self._inquiry.answers, slot, amounts),
        )

    def _list(self, role: str, fields: list[Field], with_neighbours: bool = True) -> MappedTable:
        """Headed columns beside the pointed ones join the list, so that they are used or asked about."""
        cells = fields[-1].cells
        sheet, top, own = self._book[cells.sheet], cells.rows[0] - 1, [each.cells for each in fields]
        if len(cells.columns) > 1 or any(each[:2] != cells[:2] for each in own):
            return MappedTable(role, tuple(fields), cells, titles=self._titles(cells))
        columns = {each.columns[0] for each in own}
        left, right = min(columns), max(columns)
        while sheet.cell(top, left - 1) is not None and sheet.cell(cells.rows[0], left - 1) is not None:
            left -= 1
        while sheet.cell(top, right + 1) is not None:
            right += 1
        for at in range(left, right + 1) if with_neighbours else ():
            other = cells._replace(columns=[at])
            if at not in columns and not any(other.overlaps(each) for each in self.ranges.values()):
                label = sheet.text(top, at)
                said = header_role(label) if role == "rate-card" else ""
                said = "" if said in {each.role for each in fields} - {"offer"} else said
                said = (
                    column_answer(self._inquiry.answers, "column", (_NUMBERS[role], sheet.name), label, at)[0] or said
                )
                fields = [*fields, Field(said, other, label, Place(sheet.name, top, at), label)]
        extent = Cells(
            sheet.name, range(max(top, 0), cells.rows[-1] + 1), sorted({each.cells.columns[0] for each in fields})
        )
        return MappedTable(role, tuple(fields), extent, titles=self._titles(extent))

    def _titles(self, cells: Cells) -> tuple[str, ...]:
        sheet, columns = self._book[cells.sheet], range(cells.columns[0] - 1, cells.columns[-1] + 1)
        titles: list[str] = []
        for row in range(cells.rows[0] - 1, cells.rows[0] - 4, -1):
            values = [value for at in columns if (value := sheet.cell(row, at)) is not None]
            if any(map(is_numeric, values)):
                break
            titles += map(str, values if len(set(values)) <= 2 else ())
        return (*dict.fromkeys(titles), sheet.name)

    def _prices(self, names: dict[str, list[str]]) -> list[MappedTable]:
        slots, ends = [slot for slot in _PRICES if slot in self.ranges], ["lane-sources", "lane-destinations"]
        if not slots or self.ranges.keys().isdisjoint(ends):
            return [table for slot in slots if (table := self._matrix(slot, names))]
        if missing := [SLOTS[slot] for slot in ends if slot not in self.ranges]:
            self._inquiry.refuse("", f"A list of lanes needs both its ends. Point at the {missing[0]} too.")
        if missing or not self._fit(*ends, *slots):
            return []
        roles = ["source", "destination", *(_PRICES[slot][1] for slot in slots)]
        fields = [self._field(role, self.ranges[slot]) for role, slot in zip(roles, ends + slots, strict=True)]
        if fields[0].cells == fields[1].cells:
            fields[:2] = lane_ends(self._book, fields[0], _keys(names))
        return [self._list("rate-card", fields)]

    def _matrix(self, slot: str, names: dict[str, list[str]]) -> MappedTable | None:
        """Its lines are named by the cells beside it, or else are the sites in the order pointed at."""
        body = self.ranges[slot]
        top, left = body.rows[0] - 1, body.columns[0] - 1
        lines = [Field(DOWN, body._replace(columns=[max(left, 0)])), Field(ACROSS, body._replace(rows=[max(top, 0)]))]
        beside, sites = [each.texts(self._book) for each in lines], _keys(names)
        is_named = min(top, left) >= 0 and any(all(map(_mostly_in, beside, way)) for way in (sites, sites[::-1]))
        ways = self._ways(body, names) if len(names) == 2 else []
        if len(names) == 2 and not is_named:
            if not ways:
                cause = (
                    f"{len(body.rows)} by {len(body.columns)} prices do not fit {len(names['sources'])} sources and "
                    f"{len(names['destinations'])} destinations. Point at the prices alone, without names or totals."
                )
                self._inquiry.refuse(str(body), cause)
                return None
            text = f"{body}: are the rows sources or destinations?"
            ways = [ways[len(ways) > 1 and self._inquiry.ask("matrix-rows", text, body) == "destinations"]]
            lines = [replace(each, given=tuple(names[role])) for each, role in zip(lines, ways[0], strict=True)]
        whole = Cells(body.sheet, range(top, body.rows[-1] + 1), range(left, body.columns[-1] + 1))
        extent, rows_are = whole if is_named else body, ways[0][0] if len(ways) == 1 else ""
        titles = (self._book[body.sheet].text(top, left), *self._titles(extent))
        return MappedTable(_PRICES[slot][0], (*lines, Field(BODY, body)), extent, 0, titles, rows_are, is_matrix=True)

    def _ways(self, body: Cells, names: dict[str, list[str]]) -> list[tuple[str, ...]]:
        """What its rows and columns can be by their numbers; of those, any that line up with the lists."""
        shape = [len(body.rows), len(body.columns)]
        ways = [way for way in permutations(_SITES) if [len(names[role]) for role in way] == shape]
        lists = {
            role: [self.ranges[each] for each in (role, _SITES[role][0]) if each in self.ranges] for role in _SITES
        }

        def lines_up(way: tuple[str, ...]) -> bool:
            is_beside = any(each.rows == body.rows for each in lists[way[0]])
            return is_beside or any(each.columns == body.columns for each in lists[way[1]])

        return list(filter(lines_up, ways)) or ways
