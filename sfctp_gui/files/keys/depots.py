"""Tell which of the file's sites are depots: those that its lanes lead both to and from, and those that it calls so."""

from functools import cached_property
from itertools import compress

from sfctp_gui.files.apply.sites import Site, Sites
from sfctp_gui.files.draft import Draft
from sfctp_gui.files.keys.both_sides import sites_with_both
from sfctp_gui.files.keys.names import finder
from sfctp_gui.files.mapping.cell_marks import may_be_total
from sfctp_gui.files.mapping.model import ENDS, LANE_PRICES, Field, MappedTable
from sfctp_gui.files.mapping.role_names import PRICE_ROLES, SKIP, SLAB_PRICE
from sfctp_gui.files.mapping.vocabulary import names_depot, names_hub, speaks_of_capacity
from sfctp_gui.files.mapping.words import says
from sfctp_gui.files.slab_reader import means_no_limit
from sfctp_gui.inputs.rows import PLACE_FIELDS, DepotRow, LaneRow
from sfctp_gui.inputs.table_names import DEPOTS, DESTINATIONS, SIDES, SOURCES, site_noun
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.text.shortening import listed

_CANDIDATES = r"\b(candidates?|potential|possible|proposed)\b"
_OWN_GOODS = r"\b(suppl(y|ies)|stock|inventory|on hand|available|availability|production|output)\b"


def find_depots(draft: Draft, sites: Sites) -> list[LaneRow]:
    """Move the depots to their own list. Returns the free lanes that join a site to the depot that it also is."""
    if draft.is_own:
        return []
    finder = _Finder(draft, sites)
    finder.known[DEPOTS] |= (joined := sites_with_both(draft, sites))
    known, passed = finder.known[DEPOTS], finder.passed()
    depots = known | (set(passed) if finder.lanes else finder.on_cards())
    # The lists in which no site ships without being supplied.
    first = finder.starts.keys() - finder.ends.keys()
    fed = {site.table for site in sites[SOURCES]} - {site.table for site in sites[SOURCES] if _key(site) in first}
    twins = [lane for side in SIDES for lane in _move(draft, sites, side, depots, fed, joined)]
    unlisted = set(passed) - set(map(_key, sites[DEPOTS])) - draft.tables.positions(DEPOTS).keys()
    for name, field in (finder.starts[key] for key in passed if key in unlisted):
        place = field.place_of(field.texts(draft.book).index(name))
        sites[DEPOTS].append(Site(DepotRow(name), (place,) * len(DepotRow._fields)))
    told = known | {name_key(name) for lane in twins for name in (lane.source, lane.destination)}
    if new := [site.row.name for site in sites[DEPOTS] if _key(site) not in told]:
        draft.inquiry.note(f"Read as depots, which goods pass through: {listed(new)}.")
    return twins


def _key(site: Site) -> str:
    return name_key(site.row.name)


def _is_idle(site: Site) -> bool:
    """Whether its supply or demand is empty or 0."""
    return not site.row.amount.strip("0.")


def _of_one_list(sources: dict[str, Site], destinations: dict[str, Site]) -> list[str]:
    """The keys that both have from one table, or from two tables of the same names."""
    lists: dict[MappedTable | None, set[str]] = {}
    for site in (*sources.values(), *destinations.values()):
        lists.setdefault(site.table, set()).add(_key(site))
    pairs = {key: (site.table, destinations[key].table) for key, site in sources.items() if key in destinations}
    joined = {
        (one, other)
        for one, other in set(pairs.values())
        if one and other and (one.extent == other.extent or lists[one] == lists[other])
    }
    return [key for key, pair in pairs.items() if pair in joined]


class _Finder:
    def __init__(self, draft: Draft, sites: Sites) -> None:
        self._draft, self._inquiry, self._sites = draft, draft.inquiry, sites
        self.known = {kind: {*draft.tables.positions(kind), *map(_key, own)} for kind, own in sites.items()}
        tables = draft.mapping.tables_for(*LANE_PRICES, *([] if draft.has_cards else ["distances"]))
        self.lanes = [
            each for each in tables if set(ENDS) <= each.roles and not (draft.has_cards and lists_only_distances(each))
        ]
        if not all(map(lists_only_distances, self.lanes)):
            self.lanes = [each for each in self.lanes if each.role != "distances"]
        self._keys = list(set[str]().union(*self.known.values()))
        self._find = finder({key: at for at, key in enumerate(self._keys)})
        self.starts, self.ends = map(self._mentions, ENDS)

    def _key_meant(self, name: str) -> str:
        """Lanes may pad a site's number with other zeros than its list does."""
        return name_key(name) if (at := self._find(name)) is None else self._keys[at]

    def _mentions(self, end: str) -> dict[str, tuple[str, Field]]:
        """Each name as it is first written."""
        fields = [each for table in self.lanes for each in table.fields_for(end)]
        named = ((text, each) for each in fields for text in each.distinct_texts(self._draft.book))
        found: dict[str, tuple[str, Field]] = {}
        for text, field in named:
            if text and not may_be_total(text):
                found.setdefault(self._key_meant(text), (text, field))
        return found

    @cached_property
    def _pairs(self) -> set[tuple[str, str]]:
        """The lanes that have something in them."""
        book, pairs = self._draft.book, set[tuple[str, str]]()
        for table in self.lanes:
            lanes = zip(*(table.fields_for(end)[0].texts(book) for end in ENDS), strict=True)
            pairs.update(compress(lanes, table.fields[2].texts(book)) if table.is_matrix else lanes)
        return {(self._key_meant(start), self._key_meant(end)) for start, end in pairs}

    def passed(self) -> list[str]:
        """Names at the end of a lane that their kind of site cannot stand at, if goods may pass through them."""
        is_source, is_destination = (finder(dict.fromkeys(self.known[side] | self.known[DEPOTS], 0)) for side in SIDES)
        misplaced = [
            key
            for key in self.starts
            if is_source(key) is None
            and (key in self.ends or is_destination(key) is not None)
            and key not in self._draft.mapping.unlisted
        ]
        misplaced += [key for key in self.ends if is_destination(key) is None and is_source(key) is not None]
        passed = misplaced + self._in_both_lists()
        if not passed or self._may_pass(passed):
            return passed
        self._draft.mapping.strangers.update(name_key(name) for key in misplaced for name, _ in self._written(key))
        text = (
            "The lanes that would let goods pass through {} are not used." if misplaced else "No goods pass through {}."
        )
        self._inquiry.leave_out(text.format(self._names(passed)), self.lanes[0])
        return []

    def _in_both_lists(self) -> list[str]:
        """A source and a destination may just share a name. They are one site if one list, or its twin, has both."""
        sources, destinations = ({_key(site): site for site in self._sites[side] if site.table} for side in SIDES)
        both = [key for key in _of_one_list(sources, destinations) if key in self.starts and key in self.ends]
        if len(both) < len(sources) or len(both) < len(destinations):
            return both
        # Where every site ships to every other, and they are all there is, the lanes are meant as direct ones.
        has_idle = any(_is_idle(side[key]) for side in (sources, destinations) for key in both)
        is_asked_for = self._inquiry.answers.get("depots") == "use" and not all(map(str.isdecimal, both))
        return both if is_asked_for or (has_idle and len(self._pairs) < len(both) * (len(both) - 1)) else []

    def _written(self, key: str) -> list[tuple[str, Field]]:
        """Its first mention as a lane's start, and as a lane's end, if it has them."""
        return [each[key] for each in (self.starts, self.ends) if key in each]

    def _names(self, keys: list[str]) -> str:
        return listed(sorted(self._written(key)[0][0] for key in keys), 4)

    def _may_pass(self, passed: list[str]) -> bool:
        """A carrier's list may price lanes between any two towns, so it takes more than lanes to make a depot."""
        answers, table = self._inquiry.answers, self.lanes[0]
        is_open_site = any(key in self._draft.tables.positions(side) for key in passed for side in SIDES)
        if "depots" not in answers:
            if not is_open_site and (self._draft.mapping.is_whole or all(map(self._is_said, passed))):
                return True
            if answers.get("skip-unknown") or (not is_open_site and self._is_needed(passed)):
                return not answers.get("skip-unknown")
        text, options = "May goods pass through?", None
        if is_open_site:
            text = "To let goods pass, list such a site under Depots. Plan with the direct lanes alone?"
            options = {SKIP: "Yes, leave those lanes out"}
        text = f"{table}: lanes lead both to and from {self._names(passed)}, as at a depot. {text}"
        return self._inquiry.ask("depots", text, table.extent, options) == "use"

    @cached_property
    def _listed(self) -> dict[str, list[Site]]:
        found: dict[str, list[Site]] = {}
        for site in (*self._sites[SOURCES], *self._sites[DESTINATIONS]):
            found.setdefault(_key(site), []).append(site)
        return found

    def _is_said(self, key: str) -> bool:
        if key in self._listed:
            own = self._listed[key]
            is_hub = len(own) > 1 and all(site.table and any(map(names_hub, site.table.titles)) for site in own)
            return is_hub or all(_only_passes(site) or _is_signed(site) for site in own)
        return any(names_depot(name) or names_depot(field.label) for name, field in self._written(key))

    def _is_needed(self, passed: list[str]) -> bool:
        """Whether some destination has no lane from a site where goods only start."""
        idle = {_key(site) for site in self._sites[SOURCES] if _is_idle(site)}
        plants = self.known[SOURCES] - self.known[DEPOTS] - idle - (self.ends.keys() - self.known[DESTINATIONS])
        direct = {end for start, end in self._pairs if start in plants}
        needing = {_key(site) for site in self._sites[DESTINATIONS] if not _is_idle(site)}
        return any(key not in direct and key in self.ends for key in needing - (set(passed) - self.known[SOURCES]))

    def on_cards(self) -> set[str]:
        """Cards price every lane, so only its words can tell a list of depots from a second list of sources."""
        sources, tables = self._sites[SOURCES], self._draft.tables
        likely = [site for site in sources if _only_passes(site) and _is_called_depot(site)]
        if not self._draft.has_cards or (len(likely) == len(sources) and not tables.sources):
            return set()
        likely = [site for site in likely if _key(site) not in tables.positions(SOURCES)]
        are_depots = likely and (self._are_titled_as_depots(likely) or self._ask_if_depots(likely))
        return set(map(_key, likely)) if are_depots else set()

    def _are_titled_as_depots(self, sites: list[Site]) -> bool:
        titles = {title for site in sites if site.table for title in site.table.titles}
        return "depots" not in self._inquiry.answers and any(
            names_hub(each) or says("^depots$", each) or (self._draft.past_loads and says(_CANDIDATES, each))
            for each in titles
        )

    def _ask_if_depots(self, sites: list[Site]) -> bool:
        names = listed([site.row.name for site in sites], 4)
        text = f"{sites[0].places[0]}: do {names} pass goods on, or have their own?"
        options = {"use": "They are depots, with that capacity", SKIP: "They are sources, with that supply"}
        return self._inquiry.ask("depots", text, options=options) == "use"


def lists_only_distances(table: MappedTable) -> bool:
    """Whether a list of lanes has distances, and neither prices nor limits on their loads."""
    return "distance" in table.roles and not table.roles & {*PRICE_ROLES, SLAB_PRICE, "min-load", "max-load"}


def _supply_headings(site: Site) -> list[str]:
    table = site.table
    return [each.label for each in table.fields_for("supply")] if table and table.role == "sources" else []


def _is_called_depot(site: Site) -> bool:
    table = site.table
    kinds = [each.label for each in table.fields_for("name", "supply")] if table else []
    return any(map(names_depot, [site.row.name, site.kind, *kinds, *(table.titles if table else ())]))


def _only_passes(site: Site) -> bool:
    """Whether it has no goods or needs of its own: its amount is nothing, or is a depot's capacity."""
    if _is_idle(site) or means_no_limit(site.row.amount):
        return True
    return any(not says(_OWN_GOODS, each) for each in _supply_headings(site)) and _is_called_depot(site)


def _move(
    draft: Draft, sites: Sites, side: str, depots: set[str], fed: set[MappedTable | None], joined: set[str]
) -> list[LaneRow]:
    """One that has a supply or demand as well stays, under another name, beside a depot with its own."""
    kept, twins, listed_depots = [], [], {*draft.tables.positions(DEPOTS), *map(_key, sites[DEPOTS])}
    for site in sites[side]:
        row, is_listed = site.row, _key(site) in listed_depots
        if _key(site) not in depots:
            kept.append(site)
        elif _key(site) in joined and site.is_by_product and not (side == SOURCES and _has_terms(site)):
            depot = _as_depot(site, ("name", "group", *PLACE_FIELDS), site.throughput)
            sites[DEPOTS].append(depot._replace(table=None))
            draft.own_goods.add(_key(site))
        elif _only_passes(site) or (
            side == SOURCES and _key(site) not in joined and (is_listed or _is_capacity(draft, site, fed))
        ):
            is_free = means_no_limit(row.amount) or (_is_idle(site) and not _states_capacity(site))
            sites[DEPOTS].append(_as_depot(site, DepotRow._fields, site.throughput if is_free else row.amount))
        else:
            own = f"{row.name} (own {row._fields[1]})"
            kept.append(site._replace(row=row._replace(name=own)))
            sites[DEPOTS] += [] if is_listed else [_as_depot(site, ("name", *PLACE_FIELDS), site.throughput)]
            twins.append(LaneRow(*((own, row.name) if side == SOURCES else (row.name, own)), rate="0"))
            draft.mapping.written[name_key(own)] = row.name
            draft.inquiry.note(
                f'{row.name} also passes goods on, so it is a depot, and "{own}" is the {site_noun(side)}.'
            )
    sites[side] = kept
    return twins


def _has_terms(site: Site) -> bool:
    """Those of a source, which as a depot's would hold for all that passes."""
    return any(getattr(site.row, name) for name in ("unit_cost", "fixed_cost", "status"))


def _states_capacity(site: Site) -> bool:
    return any(map(speaks_of_capacity, _supply_headings(site)))


def _is_signed(site: Site) -> bool:
    """Whether it is from a list of nodes, whose supplies and demands differ in their sign."""
    return site.table is not None and site.table.is_signed


def _is_capacity(draft: Draft, site: Site, fed: set[MappedTable | None]) -> bool:
    """For a source that lanes also lead to: whether its amount limits what passes, or is goods of its own."""
    text = f"{site.places[1]}: lanes lead to {site.row.name} too. What is its capacity?"
    is_plain = any(says(_OWN_GOODS, each) for each in _supply_headings(site)) or draft.mapping.is_whole
    if _states_capacity(site) and site.table in fed and "depot-amounts" not in draft.inquiry.answers:
        return True
    return (_states_capacity(site) or not (is_plain or _is_signed(site))) and draft.inquiry.ask(
        "depot-amounts", text
    ) != "supply"


def _as_depot(site: Site, fields: tuple[str, ...], capacity: str) -> Site:
    cells, places = site.row._asdict(), dict(zip(site.row._fields, site.places, strict=True))
    row = DepotRow(**{name: cells[name] for name in fields if name in cells})._replace(capacity=capacity)
    return Site(row, tuple(places.get(name, site.places[1]) for name in DepotRow._fields), site.table)
