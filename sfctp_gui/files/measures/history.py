"""Read a planner's past shipments: their days and loads before the sites, and their freight after the prices."""

from collections import Counter
from dataclasses import replace
from datetime import date
from decimal import Decimal
from itertools import chain
from operator import itemgetter

from sfctp_gui.files.draft import Draft
from sfctp_gui.files.formats.sheet import Value, as_text
from sfctp_gui.files.mapping.contents import plus
from sfctp_gui.files.mapping.dates import both_ways, without_time
from sfctp_gui.files.mapping.model import Field, MappedTable
from sfctp_gui.files.mapping.spans import span_of
from sfctp_gui.files.measures.history_lines import ONCE, ShipmentLines
from sfctp_gui.files.measures.units import FIXED, Units
from sfctp_gui.inputs.faults import MAX_DECIMALS
from sfctp_gui.inputs.history import DESTINATION
from sfctp_gui.inputs.rounding import MOST_MEANT_DECIMALS
from sfctp_gui.inputs.table_names import DESTINATIONS, HISTORY, SOURCES
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.text.numbers import count_text, is_number, round_to, to_text
from sfctp_gui.text.shortening import listed


class PastShipments:
    """The shipments of all the file's tables."""

    def __init__(self, draft: Draft, units: Units) -> None:
        self._draft, self._units, tables = draft, units, draft.mapping.histories
        days = days_of(draft, [field for table in tables for field in table.fields_for("date")[:1]])
        self._parts = [ShipmentLines(draft, table, self._loads(table), _dates(draft, table, days)) for table in tables]
        self._without_repeats()
        counts = Counter(chain(*(map(each.dates.__getitem__, each.kept) for each in self._parts)))
        draft.past_span = span_of((date.fromisoformat(text), count) for text, count in counts.items() if text)
        if (span := draft.past_span) and (
            strays := sorted(each for each in counts if each and not str(span.first) <= each <= str(span.last))
        ):
            draft.inquiry.note(
                f"{tables[0]}: dates far from the others, such as {strays[0]}, do not count for the period."
            )
        for part in self._parts:
            pairs = Counter(
                zip(*(map(each.__getitem__, part.kept) for each in (part.destinations, part.loads)), strict=True)
            )
            loads = {text: Decimal(text) for text in {text for _, text in pairs}}
            for (name, text), count in pairs.items():
                draft.past_loads[name_key(name)] += loads[text] * count

    def _loads(self, table: MappedTable) -> list[str]:
        """Finer loads than the usual three decimals would make every quantity step so fine."""
        field = table.fields_for("load")[0]
        texts = self._units.amounts(table, field)
        fine = [text for text in set(texts) if len(text.partition(".")[2]) > MOST_MEANT_DECIMALS and is_number(text)]
        if not fine:
            return texts
        places = MOST_MEANT_DECIMALS if sorted(abs(float(each)) for each in fine)[len(fine) // 2] > 1 else MAX_DECIMALS
        rounded = {text: to_text(round_to(Decimal(text), places)) for text in fine}
        if any(text != own for text, own in rounded.items()):
            self._draft.inquiry.note(f"{field.place}: the loads were rounded to {places} decimals.")
        return list(map(rounded.get, texts, texts))

    def _without_repeats(self) -> None:
        """Two exports may overlap, and a sheet for the year may stand beside those for its months."""
        seen: set[tuple[str, ...]] = set()
        for part in self._parts if self._parts[1:] else ():
            columns = part.numbers, part.dates, part.destinations, part.loads
            keys = list(zip(*(map(each.__getitem__, part.kept) for each in columns), strict=True))
            again = [at for at, key in zip(part.kept, keys, strict=True) if key in seen]
            if again and (part.numbers[again[0]] or 2 * len(again) > len(keys)):
                place = part.table.fields_for("load")[0].place_of(again[0])
                count = count_text(len(again), "shipment")
                text = f"{place}: an earlier table has {count} of this one too. Count them once?"
                if self._draft.inquiry.ask("repeated-shipments", text, part.table.extent) in ("", ONCE):
                    part.kept = sorted(set(part.kept).difference(again))
            seen.update(keys)

    def put(self) -> None:
        """Replace the problem's history, once the sites and the currency are settled."""
        draft, rows = self._draft, list[tuple[str, ...]]()
        for part in self._parts:
            ends = (
                list(map({name: draft.site_called(side, name) for name in set(names)}.__getitem__, names))
                for side, names in ((SOURCES, part.sources), (DESTINATIONS, part.destinations))
            )
            own = zip(*ends, part.loads, part.dates, self._paid(part), part.numbers, strict=True)
            rows += own if len(part.kept) == len(part.loads) else map(list(own).__getitem__, part.kept)
        rows = self._without_inbound(rows)
        if draft.tables.history:
            draft.inquiry.note(
                f"The {count_text(len(draft.tables.history), 'past shipment')} in the problem were replaced."
            )
        draft.tables = draft.tables.with_grid(HISTORY, tuple(rows))
        covering = f" cover {self._draft.past_span}" if self._draft.past_span else " have no dates"
        draft.inquiry.note(f"The {count_text(len(rows), 'past shipment')}{covering}.")

    def _without_inbound(self, rows: list[tuple[str, ...]]) -> list[tuple[str, ...]]:
        """No lane leads to a source."""
        tables, names = self._draft.tables, set(map(itemgetter(DESTINATION), rows))
        sources = tables.positions(SOURCES).keys() - tables.places(DESTINATIONS).keys()
        plants = {name for name in names if name_key(name) in sources}
        kept = [row for row in rows if row[DESTINATION] not in plants] if plants else rows
        if plants:
            count = count_text(len(rows) - len(kept), "past shipment")
            text = f"The plan is without {count} into {listed(sorted(plants))}"
            self._draft.inquiry.leave_out(f"{text}, as no lane leads to a source.", self._parts[0].table)
        return kept

    def _paid(self, part: ShipmentLines) -> list[str]:
        table, inquiry, paid = part.table, self._draft.inquiry, [""] * len(part.loads)
        for at, field in enumerate(table.fields_for("paid")):
            texts = self._units.prices(table, replace(field, role="paid"), FIXED)[FIXED]
            if bad := {text for text in set(texts) if text and not is_number(text)}:
                first = next(at for at, text in enumerate(texts) if text in bad)
                inquiry.note(f'{field.place_of(first)}: "{texts[first]}" is no amount, so such freight is not known.')
                texts = ["" if text in bad else text for text in texts]
            own = part.paid(field, texts)
            paid = list(map(plus, paid, own)) if at else own
        changes = {text: _to_cents(text) for text in set(paid) if text[:1] == "-" or "." in text[:-5]}
        if credits := [at for at in part.kept if paid[at][:1] == "-"] if changes else []:
            place = table.fields_for("paid")[0].place_of(credits[0])
            inquiry.note(
                f"{place}: the freight of {count_text(len(credits), 'shipment')} is negative, and so not known."
            )
        return list(map(changes.get, paid, paid)) if changes else paid


def _to_cents(text: str) -> str:
    return "" if text[0] == "-" else to_text(round_to(Decimal(text), 2))


def days_of(draft: Draft, fields: list[Field]) -> dict[Value, str]:
    """Each cell's day. Whether the day or the month comes first is judged for all the tables together."""
    values = set[Value]().union(*(draft.book.distinct(each.values(draft.book)) for each in fields)) - {None}
    texts = {value: without_time(as_text(int(value) if isinstance(value, float) else value)) for value in values}
    by_day, by_month = both_ways(set(texts.values()))
    counts = [sum(map(bool, each.values())) for each in (by_day, by_month)]
    is_day_first = counts[0] >= counts[1]
    if counts[0] == counts[1] and by_day != by_month:
        example = min(text for text in by_day if by_day[text] != by_month[text])
        text = f"{fields[0].place}: which comes first in {example}, the day or the month?"
        is_day_first = draft.inquiry.ask("dates", text, fields[0].cells) != "month-first"
    days = {text: str(day or "") for text, day in (by_day if is_day_first else by_month).items()}
    return {None: ""} | {value: days[text] for value, text in texts.items()}


def _dates(draft: Draft, table: MappedTable, days: dict[Value, str]) -> list[str]:
    if (field := table.first("date")) is None:
        return [""] * table.length
    values = field.values(draft.book)
    if bad := {each for each in draft.book.distinct(values) if each is not None and not days[each]}:
        entries = [at for at, value in enumerate(values) if value in bad]
        draft.inquiry.note(
            f'{field.place_of(entries[0])}: "{as_text(values[entries[0]])}" is not a date. '
            f"The day of {count_text(len(entries), 'row')} is not known."
        )
    return list(map(days.__getitem__, values))
