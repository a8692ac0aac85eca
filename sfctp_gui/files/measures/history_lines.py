"""Add up the lines of past shipments. A weight or a freight that every line repeats counts once."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from decimal import Decimal
from functools import cache

from sfctp_gui.files.draft import Draft
from sfctp_gui.files.mapping.cells import Cells, around
from sfctp_gui.files.mapping.contents import as_references
from sfctp_gui.files.mapping.model import Field, MappedTable
from sfctp_gui.files.mapping.role_names import PRODUCT, SKIP
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.text.numbers import ZERO, count_text, is_number, round_to, to_text

ONCE = "once"
# Of the shipments with several lines, so many may have equal amounts by chance.
_BY_CHANCE = 0.1
_Entries = list[int]


def _gathered(keys: Iterable[tuple[int, Hashable]]) -> list[_Entries]:
    groups: dict[Hashable, _Entries] = {}
    for at, key in keys:
        groups.setdefault(key, []).append(at)
    return list(groups.values())


class ShipmentLines:
    """One table's lines. `kept` has each shipment's first entry, and `loads` its whole load at that entry."""

    def __init__(self, draft: Draft, table: MappedTable, loads: list[str], dates: Sequence[str]) -> None:
        self._draft, self.table, self._field, self.dates = draft, table, table.fields_for("load")[0], dates
        self.sources, self.destinations, numbers = (
            field.texts(draft.book) if (field := table.first(role)) else [""] * table.length
            for role in ("source", "destination", "shipment")
        )
        self.numbers = as_references(numbers)
        self._number = cache(lambda text: Decimal(text) if is_number(text) else ZERO)
        self._own, self.loads = self._readable(loads), list[str]()
        self._positive = {text for text in set(self._own) if self._number(text) > 0}
        # Those that share a number and a day, each with its drops, each with its lines.
        self._trips = [trip for bill in self._bills() for trip in self._trips_of(bill)]
        self._is_once = self._repeats_loads()
        self.loads = list(self._own)
        self.kept = self._add_up()

    def _readable(self, loads: list[str]) -> list[str]:
        field, inquiry, texts = self._field, self._draft.inquiry, set(loads) - {""}
        if bad := {text for text in texts if not is_number(text)}:
            entries = [at for at, text in enumerate(loads) if text in bad]
            others = f", nor are {len(entries) - 1:,} more" if entries[1:] else ""
            text = f'{field.place_of(entries[0])}: "{loads[entries[0]]}" is no load{others}. Plan without such rows?'
            cells = around(map(field.place_of, entries))
            inquiry.ask(f"rows:{name_key(field.title)}", text, cells, {SKIP: "Yes, and say so"})
        signs = (
            Counter(text[0] == "-" for text in loads if text not in bad and text.strip("0."))
            if any(text[0] == "-" for text in texts - bad)
            else None
        )
        if signs and signs[True] > signs[False]:
            text = f"{field.cells}: the loads are negative, as goods issues are. Are these what was shipped?"
            inquiry.ask("negative-demands", text, field.cells)
            turned = {text: to_text(-Decimal(text)) for text in texts - bad}
            return [turned.get(text, text) for text in loads]
        return loads

    def _bills(self) -> list[_Entries]:
        """The entries of each number that stands on several."""
        keys: Sequence[Hashable] = self.numbers
        if "shipment" not in self.table.roles:
            keys = self._days_together()
        if len(set(keys)) == len(keys):
            return []
        repeated = {key for key, count in Counter(keys).items() if key and count > 1}
        return _gathered((at, key) for at, key in enumerate(keys) if key in repeated)

    def _days_together(self) -> Sequence[Hashable]:
        """With no number, only their day can show that lines for several products went together."""
        if not (products := self.table.first(PRODUCT)) or "date" not in self.table.roles:
            return ()
        keys = [key if key[0] else () for key in zip(self.dates, self.sources, self.destinations, strict=True)]
        text = (
            f'{products.place}: the lines name a "{products.title}" and no shipment. '
            "Did those of one day for one destination go together?"
        )
        is_doubted = len(set(filter(None, keys))) < sum(map(bool, keys))
        return keys if is_doubted and self._draft.inquiry.ask("same-day", text, products.cells) != "no" else ()

    def _trips_of(self, bill: _Entries) -> list[list[_Entries]]:
        """A number may be used again on another day. A charge or a credit comes later, and goes with the first."""
        carrying = [at for at in bill if self._own[at] in self._positive]
        days = _gathered((at, self.dates[at]) for at in carrying)
        trips = [_gathered((at, (self.sources[at], self.destinations[at])) for at in day) for day in days]
        for at in bill if trips and len(carrying) < len(bill) else ():
            drops = (drop for trip in trips for drop in trip if self.destinations[drop[0]] == self.destinations[at])
            if self._own[at] not in self._positive and (drop := next(drops, None)):
                drop.append(at)
        return trips

    def _carrying(self, entries: _Entries) -> _Entries:
        return [at for at in entries if self._own[at] in self._positive]

    def _repeats_loads(self) -> bool:
        drops = [own for trip in self._trips for drop in trip if len(own := self._carrying(drop)) > 1]
        equal = [drop for drop in drops if len({self._own[at] for at in drop}) == 1]
        if len(equal) <= (1 - _BY_CHANCE) * len(drops):
            return False
        return self._ask(self._field, equal, "load") in ("", ONCE)

    def _ask(self, field: Field, equal: list[_Entries], what: str) -> str:
        first = equal[0]
        name = f"shipment {self.numbers[first[0]]}" if self.numbers[first[0]] else "one shipment"
        others = f", as do those of {len(equal) - 1:,} more" if equal[1:] else ""
        text = (
            f'{field.place_of(first[0])}: the lines of {name} have the same "{field.title}"{others}. '
            f"Is that the {what} of the whole shipment, or of each line?"
        )
        cells = around(map(field.place_of, first))
        return self._draft.inquiry.ask(f"lines:{name_key(field.title)}", text, cells, subject=field.title)

    def _add_up(self) -> Sequence[int]:
        """Put each drop's load at its first entry. Returns the first entries of the shipments that carry something."""
        own = self._own
        drops = [drop for trip in self._trips for drop in trip if drop[1:]]
        returns = self._returns(drops)
        for drop in drops:
            drop[:] = [at for at in drop if at not in returns]
            self.loads[drop[0]] = to_text(self._sum([own[at] for at in drop], self._is_once))
        if joined := {at for drop in drops for at in drop[1:]}:
            lines, shipments = count_text(len(joined) + len(drops), "line"), count_text(len(drops), "shipment")
            self._draft.inquiry.note(f"{self.table.extent.sheet}: {lines} were put together as {shipments}.")
        return self._with_a_load(joined)

    def _returns(self, drops: list[_Entries]) -> set[int]:
        """The negative lines of these drops, unless the planner says that they correct the load."""
        field = self._field
        if not (negative := [at for drop in drops for at in drop if self._number(self._own[at]) < 0]):
            return set()
        text = (
            f"{field.place_of(negative[0])}: this negative line has the number of a shipment. "
            "A return goes the other way, but a correction lightens the load. What are such lines?"
        )
        answer = self._draft.inquiry.ask("negative-lines", text, around(map(field.place_of, negative)))
        return set() if answer == "net" else set(negative)

    def _with_a_load(self, joined: set[int]) -> Sequence[int]:
        """The entries that were not `joined` to another, less those with no load, which are left out."""
        idle = {text for text in set(self.loads) if self._number(text) <= 0}
        if not (idle or joined):
            return range(len(self.loads))
        firsts = [at for at in range(len(self.loads)) if at not in joined]
        self._leave_out([at for at in firsts if self.loads[at] in idle])
        return [at for at in firsts if self.loads[at] not in idle]

    def _sum(self, texts: Iterable[str], is_once: bool) -> Decimal:
        return sum(map(self._number, set(texts) if is_once else texts), ZERO)

    def _leave_out(self, entries: _Entries) -> None:
        for is_return, what in ((True, "a negative load, as returns have"), (False, "no load")):
            if own := [at for at in entries if (self._number(self.loads[at]) < 0) == is_return]:
                self._draft.inquiry.leave_out(
                    f"{self.table.extent.sheet}: the plan is without {count_text(len(own), 'row')} with {what}, "
                    f"from {self._field.place_of(own[0])} on.",
                    self.table,
                )

    def paid(self, field: Field, amounts: list[str]) -> list[str]:
        """Each shipment's freight, at its first entry. One amount for several drops is shared by their loads."""
        is_once, found = self._repeats_freight(field, amounts), list(amounts)
        for trip in self._trips:
            texts = {amounts[at] for drop in trip for at in drop} - {""}
            loads = [max(self._number(self.loads[drop[0]]), ZERO) for drop in trip]
            is_for_all = len(texts) == 1 and (is_once or sum(bool(amounts[at]) for drop in trip for at in drop) == 1)
            for drop, load in zip(trip, loads, strict=True):
                if is_for_all and trip[1:] and any(loads):
                    found[drop[0]] = to_text(round_to(self._sum(texts, True) * load / sum(loads), 2))
                elif own := [amounts[at] for at in drop if amounts[at]]:
                    found[drop[0]] = to_text(self._sum(own, is_once))
        return found

    def _paying_lines(self, amounts: list[str]) -> list[_Entries]:
        """For each trip that has several, its lines with both a load and an amount."""
        paying = (
            [at for drop in trip for at in self._carrying(drop) if self._number(amounts[at])] for trip in self._trips
        )
        return [each for each in paying if each[1:]]

    def _repeats_freight(self, field: Field, amounts: list[str]) -> bool:
        """Shares of a freight would differ where the lines' loads do."""
        trips = self._paying_lines(amounts)
        equal = [each for each in trips if len({amounts[at] for at in each}) == 1]
        telling, shown = ([each for each in own if len({self._own[at] for at in each}) > 1] for own in (trips, equal))
        if f"lines:{name_key(field.title)}" in self._draft.inquiry.answers and equal:
            return self._ask(field, equal, "freight") == ONCE
        if not equal or (telling and len(shown) <= _BY_CHANCE * len(telling) and not self._is_once):
            return False
        if self._is_once or (telling and len(shown) >= (1 - _BY_CHANCE) * len(telling)):
            place = Cells.at(field.place_of(equal[0][0]))
            self._draft.inquiry.note(f'{place}: "{field.title}" is repeated on a shipment\'s lines, and counts once.')
            return True
        return self._ask(field, equal, "freight") == ONCE
