"""Gather what one pass over a file shows of its names."""

from collections.abc import Iterable, Iterator
from itertools import chain

from sfctp_gui.files.keys.known import UNKNOWN, Known, NameSet, are_shared, zones_in
from sfctp_gui.files.keys.list_roles import is_headed_as_depots
from sfctp_gui.files.keys.site_columns import amount_columns
from sfctp_gui.files.mapping.model import BOTH_SITES, CARD, ENDS, PRICE_MATRICES, SITE_LISTS, SITE_ROLES
from sfctp_gui.files.mapping.role_names import (
    DIMENSIONS,
    HISTORY_ROLE,
    LANE,
    OF_SOURCE,
    PRICE_ROLES,
    SCOPE_ROLES,
    SLAB_PRICE,
)
from sfctp_gui.files.mapping.vocabulary import column_role, end_said, names_depot
from sfctp_gui.files.tidy.blocks import Block
from sfctp_gui.files.tidy.frames import Frame
from sfctp_gui.files.tidy.routes import two_ends
from sfctp_gui.inputs.tables import name_key

_WITH_SITES = (*SITE_LISTS, BOTH_SITES)


def learn(blocks: list[Block], frames: list[Frame], given: Known) -> Known:
    """What the tables show under their present roles, together with what is `given` of the open problem."""
    sources, destinations = _sites(blocks, frames, given)
    origins, customers = _past_sites(blocks, sources | destinations)
    sources, destinations = sources | origins, destinations | customers
    depots = given.depots | _possible_depots(blocks, sources, destinations)
    directed = [pair for block in blocks if (pair := _directed(block, sources - depots, destinations))]
    has_matrix = given.has_matrix or bool(frames) or any(block.role in PRICE_MATRICES for block in blocks)
    sites = sources | destinations | depots
    return given._replace(
        sources=sources | depots,
        destinations=destinations | depots,
        priced=_union(chain(*map(_ends_of, blocks))),
        zones=given.zones.union(*map(_possible_zones, blocks)),
        has_prices=given.has_prices or has_matrix or any(_prices_some_lanes(block, sites) for block in blocks),
        has_matrix=has_matrix,
        depots=depots,
        starts=_union(starts for starts, _ in directed),
        ends=_union(ends for _, ends in directed),
        headings=tuple(_headings_over(end, blocks) for end in ENDS),
        lists=(*chain(*map(_name_sets, blocks)), *chain(*map(_axes, frames))),
        dimensions=_union(block.names(at) for block in blocks for at in _text_columns(block, are_attributes=False)),
        past=origins | customers,
        has_history=any(map(_is_history, blocks)),
    )


def _headings_over(end: str, blocks: list[Block]) -> frozenset[str]:
    return _union(map(block.label, block.having(end)) for block in blocks if block.role == "rate-card")


def _is_history(block: Block) -> bool:
    """A planner's list of past shipments. One in our own layout comes with its sites."""
    return block.role == HISTORY_ROLE and not block.own_role


def _union(sets: Iterable[Iterable[str]]) -> frozenset[str]:
    return frozenset[str]().union(*sets) - {""}


def _site_names(block: Block) -> frozenset[str]:
    return _union(map(name_key, block.texts(at)) for at in block.having("name"))


def _axes(frame: Frame) -> list[NameSet]:
    is_turned = any(each.kind == ("demand" if each.is_column else "supply") for each in frame.margins)
    sides = zip(SITE_ROLES, (not is_turned, is_turned), strict=True)
    return [NameSet(frame.extent.place(0), frozenset(frame.keys(down)), role) for role, down in sides]


def _sites(blocks: list[Block], frames: list[Frame], given: Known) -> Iterator[frozenset[str]]:
    for role, own in zip(SITE_ROLES, given[:2], strict=True):
        listed = (_site_names(block) for block in blocks if block.role in (role, BOTH_SITES))
        yield _union([own, *listed, *(each.names for frame in frames for each in _axes(frame) if each.role == role)])


def _past_sites(blocks: list[Block], listed: frozenset[str]) -> tuple[frozenset[str], frozenset[str]]:
    """Those that no list has yet. Where shipments also left from elsewhere, those in a table of depots are depots."""
    if not (histories := list(filter(_is_history, blocks))):
        return frozenset(), frozenset()
    origins, customers = _ends_of_shipments(histories)
    others = (block for block in blocks if block.role not in (HISTORY_ROLE, "rate-card", CARD))
    depots = _union(block.names(0) for block in others if is_headed_as_depots(block) and not block.is_matrix)
    plants = frozenset(name for name in origins - depots if name not in customers or not names_depot(name))
    has_plants = bool(plants) or any(block.role == "sources" and not is_headed_as_depots(block) for block in blocks)
    return (plants if has_plants else origins) - listed, customers - listed - depots - (origins - plants)


def _ends_of_shipments(histories: list[Block]) -> tuple[frozenset[str], frozenset[str]]:
    """Where they left from and went to: by name, or else by town, or from a column that names whole lanes."""
    origins, customers = (
        _union(block.all_names(at) for block in histories for at in (block.having(end) or block.having(town))[:1])
        for end, town in zip(ENDS, (f"{OF_SOURCE}town", "town"), strict=True)
    )
    lanes = (two_ends(name) for block in histories for at in block.having(LANE) for name in block.all_names(at))
    pairs = list(filter(None, lanes))
    return origins | {start for start, _ in pairs}, customers | {end for _, end in pairs}


def _ends_of(block: Block) -> tuple[frozenset[str], ...]:
    if block.is_matrix:
        return block.names(0), frozenset(map(name_key, block.headers[1:]))
    is_of_lanes = block.role == "rate-card" and set(ENDS) <= set(block.columns)
    return tuple(block.names(block.columns.index(end)) for end in ENDS if is_of_lanes)


def _directed(block: Block, sources: frozenset[str], destinations: frozenset[str]) -> tuple[frozenset[str], ...]:
    """Where its lanes start and end, if sites or headings show that."""
    if not (ends := _ends_of(block)):
        return ()
    first, second = (are_shared(names, destinations) - are_shared(names, sources) for names in ends)
    labels = block.headers[:1] if block.is_matrix else [block.label(at) for at in block.having(*ENDS)]
    is_headed = any(end_said(each) or column_role(each) in ENDS for each in labels) and not block.is_matrix
    return ends[::-1] if first > second and block.is_matrix else ends if first != second or is_headed else ()


def _text_columns(block: Block, are_attributes: bool) -> list[int]:
    """Of a list of sites: those that have one value for each site, or else those that do not."""
    if block.role not in _WITH_SITES or not (name := block.having("name")):
        return []
    count = block.count_distinct(*name)
    texts = (at for at in block.having("", *DIMENSIONS) if at < 30 and not block.holds_numbers(at))
    return [at for at in texts if (block.count_distinct(*name, at) == count) == are_attributes]


def _name_sets(block: Block) -> list[NameSet]:
    if block.role in _WITH_SITES:
        role = UNKNOWN * bool(amount_columns(block))
        has_amounts = block.role in SITE_ROLES and SITE_ROLES[block.role] in block.columns
        others = (NameSet(block.corner, block.names(at), "") for at in _text_columns(block, are_attributes=True))
        return [NameSet(block.corner, _site_names(block), block.role if has_amounts else role), *others]
    if block.role not in ("", "places") or block.is_matrix:
        return []
    keys = (at for at in range(min(len(block.headers), 8)) if not (at and block.holds_numbers(at)) and block.is_key(at))
    return [NameSet(block.corner, block.names(at), UNKNOWN * bool(amount_columns(block))) for at in keys]


def _possible_depots(blocks: list[Block], sources: frozenset[str], destinations: frozenset[str]) -> frozenset[str]:
    """Those of a list that says so, beside other sources; and names that are no sites, yet have lanes to some."""
    listed: set[str] = set()
    for block in blocks:
        if block.role == "depots":
            listed |= _site_names(block) - sources
        elif block.role == "sources" and is_headed_as_depots(block) and sources - (names := _site_names(block)):
            listed |= names
        elif not block.is_matrix and (ends := _ends_of(block)):
            is_stored = names_depot(block.label(block.columns.index("source"))) and ends[1] & destinations
            listed |= ends[0] - sources if is_stored and sources else set()
    return frozenset(listed)


def _possible_zones(block: Block) -> set[str]:
    """What a column of zones holds, or any column of words that could be one."""
    if block.role == HISTORY_ROLE:
        return {zone for at in block.having("zone", "state", "country") for zone in zones_in(block, at)} - {""}
    if block.role not in ("destinations", "depots", BOTH_SITES, "places", "zones"):
        return set()
    texts = (at for at in block.having("", "country") if at < 30 and not block.holds_numbers(at))
    return {zone for at in (*block.having("zone"), *texts) for zone in zones_in(block, at)} - {""}


def _prices_some_lanes(block: Block, sites: frozenset[str]) -> bool:
    """As against a card for every lane, and a list that only gives distances or limits."""
    if block.role == CARD:
        return any(block.heads) or not SCOPE_ROLES.isdisjoint(block.columns)
    are_loads = sites and all(block.holds_numbers(at) and not block.names(at) & sites for at in block.having(*ENDS))
    return block.role == "rate-card" and not are_loads and bool(block.having(*PRICE_ROLES, SLAB_PRICE))
