"""Tie past shipments to the listed sites, and list the sources, depots and destinations that only they name."""

from collections import Counter
from dataclasses import replace
from itertools import chain

from sfctp_gui.files.keys.cell_values import numbers_in_name
from sfctp_gui.files.keys.history_names import End, named_ends, plain_key
from sfctp_gui.files.keys.history_rows import ends_of, with_shipments_only
from sfctp_gui.files.keys.history_trunks import passed_sites
from sfctp_gui.files.mapping.cells import Book
from sfctp_gui.files.mapping.contents import is_amount
from sfctp_gui.files.mapping.doubts import DECIDING
from sfctp_gui.files.mapping.inquiry import Inquiry, chosen_role
from sfctp_gui.files.mapping.model import ENDS, LANE_TABLES, SITE_LISTS, Field, MappedTable, Mapping
from sfctp_gui.files.mapping.report import quoted_list
from sfctp_gui.files.mapping.role_names import HISTORY_ROLE, LANE, ORDER, SKIP
from sfctp_gui.files.mapping.vocabulary import is_harmless, names_depot
from sfctp_gui.files.tidy.routes import two_ends
from sfctp_gui.inputs.lane_faults import near_match
from sfctp_gui.inputs.tables import Tables, name_key
from sfctp_gui.text.numbers import count_text

_MOST_ASKED = 6
_ORIGINS = {"source": "Another source, which may ship any amount", "unknown": "No site of the plan"}


def settle_histories(book: Book, mapping: Mapping, inquiry: Inquiry, into: Tables) -> None:
    """Give each past shipment the names of its sites, and add a list of those that no table has."""

    def settled(table: MappedTable) -> MappedTable:
        table = _with_lanes_split(book, table)
        if table.is_own or not (_is_complete(book, table, inquiry) and table.length):
            return table
        _question_beside_orders(mapping, table, inquiry)
        return with_shipments_only(book, inquiry, table)

    mapping.change([HISTORY_ROLE], settled)
    if tables := [
        each for each in mapping.tables_for(HISTORY_ROLE) if not each.is_own and ends_of(each) and "load" in each.roles
    ]:
        _Sites(book, mapping, inquiry, into, tables).settle()


def _with_lanes_split(book: Book, table: MappedTable) -> MappedTable:
    if (lanes := table.first(LANE)) is None:
        return table
    pairs = {text: two_ends(text) or ["", text] for text in lanes.distinct_texts(book)}
    ends = (
        replace(lanes, role=end, key="").giving(pairs[text][at] for text in lanes.texts(book))
        for at, end in enumerate(ENDS)
    )
    return table.with_fields([*table.fields, *(each for each in ends if each.role not in table.roles)])


def _is_complete(book: Book, table: MappedTable, inquiry: Inquiry) -> bool:
    """Asks about one column at a time, until the destination and the load are known."""
    lacking = [role for role, own in (("destination", ends_of(table)), ("load", table.first("load"))) if not own]
    for role in lacking[:1] if f"table:{table.number}" not in inquiry.questions else ():
        free = [each for each in table.open_fields("") if role != "load" or any(map(is_amount, each.values(book)[:50]))]
        free.sort(key=lambda each: role != "load" and any(map(is_amount, each.values(book)[:50])))
        options = {"destination": "Where it went", "source": "Where it came from", "load": "What it carried"}
        options |= {"paid": "The freight that was paid", "shipment": "Its number", SKIP: "Nothing to use"}
        if free:
            text = f'{free[0].place}: no column is headed as the shipments\' {role}. What does "{free[0].title}" hold?'
            inquiry.ask_column(free[0], text, options)
        else:
            inquiry.refuse(
                str(table), f"No column is headed as the {role}. Say which it is.", f'--column "HEADER={role}"'
            )
    return not lacking


def _question_beside_orders(mapping: Mapping, table: MappedTable, inquiry: Inquiry) -> None:
    orders = [each for each in mapping.tables_for("destinations") if mapping.is_by_product or ORDER in each.roles]
    if orders and not chosen_role(inquiry.answers, table.number, table.extent.sheet):
        text = f"{table} lists past shipments, and {orders[0]} lists orders. What are the shipments for?"
        options = {HISTORY_ROLE: "The orders go in shipments of those sizes", "baseline": "To compare the plan with"}
        inquiry.ask(f"table:{table.number}", text, table.extent, options | {SKIP: "Nothing"})


class _Sites:
    def __init__(self, book: Book, mapping: Mapping, inquiry: Inquiry, into: Tables, tables: list[MappedTable]) -> None:
        self._book, self._mapping, self._inquiry, self._into, self._tables = book, mapping, inquiry, into, tables
        # By their keys, the names in each kind of list.
        self._listed = {role: self._names_in(role) for role in SITE_LISTS}
        self._starts = self._listed["depots"] | self._listed["sources"]
        self._priced = set(map(plain_key, mapping.names(book, *LANE_TABLES)))
        self._new: dict[str, set[str]] = {role: set() for role in SITE_LISTS}

    def _names_in(self, role: str) -> dict[str, str]:
        fields = (each for table in self._mapping.tables_for(role) for each in table.fields_for("name"))
        names = chain(self._into.names(role.capitalize()), *(each.distinct_texts(self._book) for each in fields))
        return {plain_key(name): name for name in names if name}

    def _aliases(self, *roles: str) -> dict[str, str]:
        """A listed site's number or town stands for it, unless another has the same."""
        pairs = {(row.town, row.name) for role in roles for row in self._into.sites(role.capitalize())}
        for table in self._mapping.tables_for(*roles):
            others = [each for each in table.fields_for("", "name", "town", "postcode") if _may_name(self._book, each)]
            for names in table.fields_for("name")[:1]:
                pairs.update(*(zip(each.texts(self._book), names.texts(self._book), strict=True) for each in others))
        counts = Counter(plain_key(alias) for alias, _ in pairs)
        return {key: name for alias, name in pairs if (key := plain_key(alias)) and counts[key] == 1}

    def settle(self) -> None:
        book, tables, known = self._book, self._tables, self._priced.union(*self._listed.values())
        starts, ends = (named_ends(book, tables, end, lambda name: plain_key(name) in known) for end in ENDS)
        passing = passed_sites(book, self._inquiry, list(zip(tables, starts, ends, strict=True)), self._listed)
        sources = self._origins(starts, passing)
        customers = self._customers(ends, passing)
        for table, start, end in zip(tables, starts, ends, strict=True):
            froms = list(map(sources.__getitem__, start.names))
            tos = list(map(customers.__getitem__, end.names))
            for at, name in enumerate(end.names) if passing else ():
                if plain_key(name) in passing and plain_key(start.names[at]) != plain_key(name):
                    tos[at] = sources.get(passing[plain_key(name)]) or self._starts.get(plain_key(name), name)
            self._list(table, start, sources, "sources", "depots")
            self._list(table, end, customers, "destinations")
            named = _with_names(_with_names(table, start, "source", froms), end, "destination", tos)
            gone = {at for at, name in enumerate(tos) if not name} if "" in tos else set()
            self._mapping.tables[self._mapping.tables.index(table)] = named.without(gone)

    def _origins(self, starts: list[End], passing: dict[str, str]) -> dict[str, str]:
        """The site for each name; none for an origin that is to stay unknown."""
        names = list(dict.fromkeys(name for start in starts for name in start.firsts))
        has_list = self._has_list_of_sources(names)
        known = (self._aliases("sources", "depots") if has_list else {}) | self._starts
        found = {name: known.get(plain_key(name), "") for name in names}
        strangers = [name for name in names if name and not found[name]]
        for name in strangers:
            is_depot = plain_key(name) in passing
            answer = "source" if is_depot or not has_list else self._ask_origin(name, strangers)
            if answer == "source":
                found[name] = name
                self._new["depots" if is_depot else "sources"].add(name)
            else:
                found[name] = self._starts.get(plain_key(answer), "")
        if not (has_list or self._new["sources"] or self._mapping.tables_for("sources")):
            self._new["sources"], self._new["depots"] = self._new["depots"], set()
        return found

    def _has_list_of_sources(self, origins: list[str]) -> bool:
        """One that is headed as of depots counts only if shipments left from some of them."""
        lists = self._mapping.tables_for("sources")
        has_plants = any(table.keys(self._book, "name") for table in lists if not _is_of_depots(table))
        is_listed = any(plain_key(each) in self._listed["sources"] for each in origins)
        return has_plants or bool(self._into.sources) or is_listed

    def _ask_origin(self, name: str, strangers: list[str]) -> str:
        inquiry, table = self._inquiry, self._tables[0]
        if strangers[_MOST_ASKED:] and f"origin:{name_key(name)}" not in inquiry.answers:
            text = f"{table}: shipments left from {quoted_list(strangers)}, which no list of sites has. What are they?"
            return inquiry.ask("origin:all", text, table.extent, _ORIGINS) or "unknown"
        sites = list(self._starts.values())
        close = next((each for each in sites if name_key(name) in name_key(each)), None) or near_match(name, sites)
        options = {each: f"The same as {each}" for each in [*filter(None, [close]), *sites[:20]]}
        text = f'{table}: shipments left from "{name}", which no list of sites has. What is it?'
        key, default = f"origin:{name_key(name)}", inquiry.answers.get("origin:all", "")
        inquiry.respell(key, options)
        return inquiry.ask(key, text, table.extent, _ORIGINS | options, subject=name, default=default) or "unknown"

    def _customers(self, ends: list[End], passing: dict[str, str]) -> dict[str, str]:
        """The site for each name; none for one that is left out."""
        listed, depots = (
            self._listed["destinations"],
            self._listed["depots"] | {plain_key(each): each for each in self._new["depots"]},
        )
        known, found = self._aliases("destinations") | listed, {}
        for name in dict.fromkeys(name for end in ends for name in end.firsts):
            key = plain_key(name)
            is_trunk = key in self._starts and key not in listed and names_depot(name)
            found[name] = self._starts[key] if is_trunk else known.get(key, "")
        absent = sorted(set(listed.values()) - set(found.values()))
        strangers = [name for name, site in found.items() if name and not site]
        for name in strangers:
            own = f"{name} (customer)" if plain_key(name) in depots or plain_key(name) in passing else name
            found[name] = self._meant(name, absent) or own
        new = [name for name in strangers if plain_key(found[name]) not in listed]
        if self._leaves_out([name for name in new if plain_key(name) not in passing]):
            return found | dict.fromkeys(new, "")
        self._new["destinations"].update(map(found.__getitem__, new))
        self._mapping.strangers.update(map(name_key, self._new["destinations"]))
        return found

    def _meant(self, name: str, absent: list[str]) -> str:
        """A listed customer with no shipments, whose name it may be a slip for."""
        key, inquiry = f"name:{name_key(name)}", self._inquiry
        may_ask = absent and not inquiry.answers.get("skip-unknown") and len(inquiry.questions) < 4 * _MOST_ASKED
        alike = (each for each in absent if each[:1] == name[:1] and numbers_in_name(each) == numbers_in_name(name))
        close = near_match(name, list(alike)) if may_ask else None
        if not close and key not in inquiry.answers:
            return ""
        text = f'{self._tables[0]}: "{name}" is in no list of destinations. Did you mean "{close}"?'
        options = {each: each for each in filter(None, [close])} | {"-": "It is new"}
        answer = inquiry.ask(key, text, None, options, subject=name, takes_any=True)
        return self._listed["destinations"].get(plain_key(answer), "")

    def _leaves_out(self, names: list[str]) -> bool:
        """Those that a list of demands lacks may be customers no more."""
        lists = [each for each in self._mapping.tables_for("destinations") if "demand" in each.roles]
        if not (lists and names) or any(each.kind in DECIDING for each in self._inquiry.open_questions):
            return False
        said = f"{count_text(len(names), 'destination')} with past shipments"
        text = f"{lists[0]} lacks {said}: {quoted_list(names, 4)}. Are they to be served too?"
        if is_skipped := self._inquiry.ask("unlisted", text, lists[0].extent) == SKIP:
            self._inquiry.leave_out(f"The plan is without {said}: {quoted_list(names, 4)}.", self._tables[0])
        return is_skipped

    def _list(self, table: MappedTable, end: End, sites: dict[str, str], *roles: str) -> None:
        """Those that are new, and what the shipments say of where the listed destinations are."""
        for role in roles:
            own = {sites[name]: at for name, at in end.firsts.items()}
            placed = set(self._listed[role].values()) if len(end.fields) > 1 and not self._into.sources else set()
            entries = {at: name for name, at in own.items() if name in self._new[role] or name in placed}
            if entries := dict(sorted(entries.items())):
                fields = {
                    role: replace(each, role=role, key="").keeping(list(entries)) for role, each in end.fields.items()
                }
                names = replace(fields.pop("name") if "name" in fields else next(iter(fields.values())), role="name")
                made = (names.giving(entries.values()), *fields.values())
                self._mapping.tables.append(MappedTable(role, made, table.extent, is_implied=True))


def _with_names(table: MappedTable, end: End, role: str, names: list[str]) -> MappedTable:
    if not end.fields:
        return table
    field = next(iter(end.fields.values()))
    named = replace(field, role=role, key=field.key * (field.role == role), given=tuple(names))
    return table.swapping({field: named}) if field.role == role else table.with_fields([*table.fields, named])


def _may_name(book: Book, field: Field) -> bool:
    return bool(field.role) or is_harmless(field.label) or not any(map(is_amount, field.values(book)[:50]))


def _is_of_depots(table: MappedTable) -> bool:
    return any(map(names_depot, (*table.titles, *(each.label for each in table.fields_for("name")))))
