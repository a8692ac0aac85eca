"""Which lanes each row of a carrier's sheet is for, and each of its columns if the places run across."""

from collections import Counter
from collections.abc import Hashable, Sequence
from decimal import Decimal

from sfctp_gui.files.apply.placing import Bounds
from sfctp_gui.files.draft import Draft
from sfctp_gui.files.keys.names import match_names
from sfctp_gui.files.mapping.cells import Place
from sfctp_gui.files.mapping.inquiry import MAX_QUESTIONS
from sfctp_gui.files.mapping.measure import read_measure
from sfctp_gui.files.mapping.model import Field, MappedTable
from sfctp_gui.files.mapping.places import distance_heading, names_zone, without_distance_unit
from sfctp_gui.files.mapping.role_names import SKIP
from sfctp_gui.files.mapping.words import says
from sfctp_gui.files.measures.slabs import heading_mark
from sfctp_gui.files.number_reader import read_number
from sfctp_gui.files.slab_reader import Heading, means_no_limit, open_ends, slab_bounds
from sfctp_gui.inputs.card import KM, KM_IN, MILES, SCOPE_END
from sfctp_gui.inputs.postcode_lists import EXCEPT
from sfctp_gui.inputs.rows import CardRow
from sfctp_gui.inputs.table_names import SOURCES
from sfctp_gui.inputs.tables import Row, name_key

SCOPE = CardRow._fields[:SCOPE_END]
_CARRIER = r"\b(carrier|transporter|haulier|vendor|forwarder|card)\b"
_ANY = (
    r"^(all|any|other|rest|default|elsewhere|everywhere|remaining)s?( (of|other|others|plants|zones|postcodes)\b.*)?$"
)
_GRAIN = Decimal("0.01")


def stands_for_any(text: str) -> bool:
    """Whether it is for every place, as `*`, `All others` and `Rest` are."""
    return text == "*" or (len(text) > 2 and says(_ANY, text) and not EXCEPT.search(text))


def card_sources(draft: Draft, names: Sequence[str], places: Sequence[Place]) -> list[str | None]:
    """Each name as a card has it: a source's name or zone, empty for any, or None to leave its row out."""
    sources = draft.tables.side(SOURCES)
    postcodes = Counter(row.postcode for row in sources)
    known = {name_key(row.postcode): row.name for row in sources if postcodes[row.postcode] == 1}
    known |= {name_key(row.zone): row.zone for row in sources} | {name_key(row.name): row.name for row in sources}
    keys = set(map(name_key, names))
    known = {key: "" for key in keys if stands_for_any(key)} | known | {"": ""}
    is_by_zone = all(row.zone and name_key(row.zone) in keys for row in sources)
    if is_by_zone and all(key in known or len(key) <= 3 or names_zone(key) for key in keys):
        # A table from zone to zone also has the zones that no source is in.
        return [known.get(name_key(name)) for name in names]
    others = known.keys() - draft.tables.places(SOURCES).keys()
    asked = ["" if name_key(name) in others else name for name in names]
    rows = match_names(draft, SOURCES, asked, places.__getitem__, repeats=True)
    return [
        known.get(name_key(name)) if row is None else sources[row].name for name, row in zip(names, rows, strict=True)
    ]


def _may_name_sources(draft: Draft, field: Field) -> bool:
    """One question about the column, in place of one for each of a great many names."""
    names, sources = set(map(name_key, field.texts(draft.book))) - {""}, draft.tables.side(SOURCES)
    known = {name_key(text) for row in sources for text in (row.name, row.zone, row.postcode)}
    if len(names) <= MAX_QUESTIONS or names & known or field.is_chosen:
        return True
    text = f'{field.place}: "{field.title}" holds {len(names):,} names, and none is a source. Does it name sources?'
    draft.inquiry.ask_column(field, text, {"source": "Yes", SKIP: "No, the prices hold from any source"})
    return False


class TableScopes:
    """Whom a table's prices are for. `carriers` has each entry's, and `unit` is that of its distances, if stated."""

    def __init__(self, draft: Draft, table: MappedTable) -> None:
        self._draft, self._table, self._blank = draft, table, [""] * table.length
        self._fields: dict[str, Field] = {}
        self._columns: dict[str, Sequence[str | None]] = {}
        offers = table.fields_for("offer")
        carrier = next((each for each in offers if says(_CARRIER, each.label)), None)
        self.carriers = carrier.texts(draft.book) if carrier else self._blank
        if services := [each for each in offers if each is not carrier]:
            parts = zip(*(each.texts(draft.book) for each in services), strict=True)
            self._set("offer", services[0], [" / ".join(filter(None, each)) for each in parts])
        for name, role in (("zone", "zone"), ("postcodes", "postcode")):
            if field := draft.only(table, role):
                self._set(name, field, ["" if stands_for_any(text) else text for text in field.texts(draft.book)])
        if (field := draft.only(table, "source")) and _may_name_sources(draft, field):
            places = list(map(field.place_of, range(table.length)))
            self._set("source", field, card_sources(draft, field.texts(draft.book), places))
        self.titled_source = self._source_in_titles()
        if self.titled_source:
            self._columns["source"] = [self.titled_source] * table.length
        self._read_bands()
        self._across = self._read_across()
        # The columns that each stand for a place; None stands for all, where places only run down.
        self.across = list(self._across) or [None]
        self.unit = self._distance_unit()

    def _set(self, name: str, field: Field, texts: Sequence[str | None]) -> None:
        self._fields[name], self._columns[name] = field, texts

    def of(self, field: Field | None = None) -> list[Row | None]:
        """Each entry's scope under this column of prices; None where the entry is left out."""
        own = {name: [text] * self._table.length for name, text in self._across.get(field, {}).items()}
        columns = [own.get(name) or self._columns.get(name, self._blank) for name in SCOPE]
        return [None if None in scope else scope for scope in zip(*columns, strict=True)]

    def origins(self, field: Field, at: int) -> dict[str, Place]:
        """Where each cell of an entry's scope stands in the file."""
        across = dict.fromkeys(self._across.get(field, ()), field.heading or field.place_of(at))
        return {name: each.place_of(at) for name, each in self._fields.items()} | across

    def _source_in_titles(self) -> str:
        """A card that is headed with one source's name is for that source."""
        if "source" in self._columns or any(each.heads == "source" for each in self._table.fields):
            return ""
        for title in self._table.titles:
            words = f" {' '.join(name_key(title).replace(',', ' ').replace(':', ' ').replace('_', ' ').split())} "
            named = [name for name in self._draft.tables.side_names(SOURCES) if f" {name_key(name)} " in words]
            named = [
                name for name in named if len(name) > 2 and not any(name != each and name in each for each in named)
            ]
            if len(named) == 1:
                self._draft.inquiry.note(
                    f'{self._table}: its prices were taken to be from {named[0]} alone, by "{title}".'
                )
                return named[0]
        return ""

    def _read_bands(self) -> None:
        draft, table = self._draft, self._table
        near, far = draft.only(table, "distance-from"), draft.only(table, "distance-to")
        if first := near or far:
            pairs = zip(*(each.texts(draft.book) if each else self._blank for each in (near, far)), strict=True)
            under = open_ends(*(each.label if each else "" for each in (near, far)))[1]
            headings = [_between(start, end) for start, end in pairs]
            headings = [each and each._replace(under=each.under or (under and bool(each.upper))) for each in headings]
        elif first := draft.only(table, "distance"):
            headings = self._headings(first, first.texts(draft.book))
        else:
            return
        groups = zip(self.carriers, *(self._columns.get(name, self._blank) for name in SCOPE), strict=True)
        bounds = self._bounds(first, headings, list(groups))
        self._set("near", near or first, [each[0] for each in bounds])
        self._set("far", far or first, [each[1] for each in bounds])

    def _headings(self, field: Field, texts: Sequence[str]) -> list[Heading | None]:
        bare = {text: without_distance_unit(text) for text in texts if text and not distance_heading(text)}
        side = "from" if "0" in bare.values() else ""
        if bare and not side and all(text[:1].isdecimal() for text in bare):
            text = f"{field.place}: do these distances give where each band starts or ends?"
            side = self._draft.inquiry.ask("distance-bands", text, field.cells)
        made = {text: Heading(each, "") if side == "from" else Heading("", each) for text, each in bare.items()}
        return [made.get(text) or distance_heading(text) for text in texts]

    def _bounds(self, field: Field, headings: Sequence[Heading | None], groups: Sequence[Hashable]) -> list[Bounds]:
        mark = heading_mark(self._draft, field, list(filter(None, headings)))
        grouped: dict[Hashable, dict[Heading, None]] = {}
        for group, heading in zip(groups, headings, strict=True):
            if heading:
                grouped.setdefault(group, {})[heading] = None
        found = {
            (group, heading): (start if heading.start else "", upper)
            for group, own in grouped.items()
            for heading, (start, upper) in zip(
                own, slab_bounds(list(own), lambda text: read_number(text, mark), _GRAIN), strict=True
            )
        }
        return [found[group, each] if each else ("", "") for group, each in zip(groups, headings, strict=True)]

    def _read_across(self) -> dict[Field | None, dict[str, str | None]]:
        def heading(role: str) -> list[Field]:
            return [each for each in self._table.fields if each.heads == role and each.role.startswith("slab-")]

        across: dict[Field | None, dict[str, str | None]] = {each: {"zone": each.slab} for each in heading("zone")}
        if fields := heading("source"):
            places = [each.heading or each.place_of(0) for each in fields]
            sources = card_sources(self._draft, [each.slab for each in fields], places)
            across |= {each: {"source": source} for each, source in zip(fields, sources, strict=True)}
        if fields := heading("distance"):
            headings = self._headings(fields[0], [each.slab for each in fields])
            bounds = self._bounds(fields[0], headings, [""] * len(fields))
            across |= {each: {"near": near, "far": far} for each, (near, far) in zip(fields, bounds, strict=True)}
        return across

    def _distance_unit(self) -> str:
        fields = [each for each in self._table.fields if each.heads == "distance" or each.role.startswith("distance")]
        texts = [each.chosen_measure or each.label for each in fields] + [
            each.texts(self._draft.book)[0] for each in fields if each.cells.size
        ]
        texts += [self._table.fields[0].label, *self._table.titles] if fields else []
        return next((unit for text in texts if (unit := _unit_in(text))), "")


def _unit_in(text: str) -> str:
    unit = read_measure(f"({text})").unit
    return unit if unit in KM_IN else KM if says(r"\bkms?\b", text) else MILES if says(r"\bmiles\b", text) else ""


def _between(start: str, end: str) -> Heading | None:
    if means_no_limit(end):
        end = ""
    worded = distance_heading(start) or distance_heading(end)
    if worded and not (start and end and not distance_heading(start)):
        return worded._replace(upper=worded.upper or without_distance_unit(end) * bool(distance_heading(start)))
    return Heading(without_distance_unit(start), without_distance_unit(end)) if start or end else None
