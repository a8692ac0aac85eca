"""Find the two columns that make a table one of lanes: those whose names other tables list."""

from collections.abc import Set
from itertools import permutations

from sfctp_gui.files.keys.known import Known, are_shared
from sfctp_gui.files.mapping.box_types import heads_boxes
from sfctp_gui.files.mapping.model import ENDS
from sfctp_gui.files.mapping.role_names import CARD_ROLES, PRICE_ROLES, SLAB_PRICE
from sfctp_gui.files.mapping.vocabulary import amount_named, dimension_named, end_said, names_depot, speaks_of_money
from sfctp_gui.files.mapping.words import words
from sfctp_gui.files.number_reader import parse
from sfctp_gui.files.slab_reader import air_codes, break_code
from sfctp_gui.files.tidy.blocks import Block

_OPEN_TO = ("", *ENDS, "name", "from", "to", "offer", *CARD_ROLES)
# What each sign counts for an end: it has that side's sites, its heading says so, or some other list has its names.
_HAS_SITES, _IS_HEADED, _IS_LISTED = 4, 3, 2


def find_lane_ends(block: Block, known: Known) -> None:
    """Give the likeliest two columns, if any fit, the roles of ends. Their direction is settled with the tiers."""
    roles = block.columns
    columns = [
        at
        for at in block.having(*_OPEN_TO)
        if at < 30 and at not in block.periods and not _is_dimension(block, at, known)
    ]
    columns = [at for at in columns if not _describes_an_end(block, at, known)]
    starts, ends = ({at: _score(block, at, end, known) for at in columns} for end in ENDS)
    pairs = [(start, end) for start, end in permutations(columns, 2) if starts[start] > 0 < ends[end]]
    pairs.sort(key=lambda pair: -starts[pair[0]] - ends[pair[1]])
    headed = [next((at for at in columns if _is_said(block, at, end, known)), -1) for end in ENDS]
    found = (pair for pair in pairs if _are_lanes(block, *pair, known) and _keeps_headings(pair, headed))
    if pair := next(found, None):
        roles[:] = ["" if role in ENDS else role for role in roles]
        roles[pair[0]], roles[pair[1]] = ENDS
        roles[:] = roles if block.periods else with_slab_columns(block.headers, roles)


def _is_dimension(block: Block, at: int, known: Known) -> bool:
    names, label = block.names(at), block.label(at)
    return not block.columns[at] and (
        bool(dimension_named(label)) or heads_boxes(label) or names <= known.dimensions - known.sites
    )


def _describes_an_end(block: Block, at: int, known: Known) -> bool:
    """As `Plant region` beside `Plant` does: it lumps several sites together, and names none that is known."""
    if block.columns[at] or block.holds_numbers(at) or are_shared(block.names(at), known.sites):
        return False
    first = words(block.label(at)).split()[:1]
    ends = (end for end in block.having(*ENDS) if words(block.label(end)).split()[:1] == first)
    return any(block.count_distinct(end, at) == block.count_distinct(end) > block.count_distinct(at) for end in ends)


def _fits(block: Block, at: int, names: Set[str], end: str) -> bool:
    """Small whole numbers are as likely to be slabs or prices as numbered sites."""
    own = block.names(at)
    if block.holds_numbers(at) and end not in (block.columns[at], end_said(block.headers[at])):
        return bool(own) and own <= names and not speaks_of_money(block.headers[at])
    return are_shared(own, names)


def _is_said(block: Block, at: int, end: str, known: Known) -> bool:
    is_name = not block.holds_numbers(at) or block.columns[at] == end or _fits(block, at, known.sites, end)
    return end_said(block.headers[at]) == end and is_name and block.columns[at] not in CARD_ROLES


def _keeps_headings(pair: tuple[int, int], headed: list[int]) -> bool:
    return list(pair[::-1]) != headed


def _score(block: Block, at: int, end: str, known: Known) -> float:
    role, names = block.columns[at], block.names(at)
    sites = known.sources if end == "source" else known.destinations
    score = _IS_HEADED * (role == end or _is_said(block, at, end, known)) - block.holds_numbers(at) / 4
    if _fits(block, at, sites, end):
        score += _HAS_SITES + len(names & sites) / len(names | sites) / 2
    elif any(_fits(block, at, each.names, end) for each in known.lists_with(block, names)) or (
        end == "destination" and role == "source" and names_depot(block.label(at))
    ):
        score += _IS_LISTED
    elif not role and not score and set(block.columns) & PRICE_ROLES and known.sources and known.destinations:
        # Prices from a site to something that is no site, such as a zone.
        score = 0.5
    return score - (role in ENDS and role != end)


def _are_lanes(block: Block, start: int, end: int, known: Known) -> bool:
    is_start_headed, is_end_headed = (
        block.columns[at] == role or _is_said(block, at, role, known)
        for at, role in zip((start, end), ENDS, strict=True)
    )
    if is_start_headed and is_end_headed:
        return True
    has_start = _fits(block, start, known.sources, "source")
    has_end = _fits(block, end, known.destinations, "destination")
    both_repeat = not (block.is_key(start) or block.is_key(end))
    if block.having("supply", "demand") or (not both_repeat and any(map(amount_named, block.headers))):
        # A list of sites may name each one's town, or its usual plant.
        return both_repeat and _prices_sites(block, start, end, known)
    if _lists_addresses(block) or (_has_only_loads(block) and not (has_start or is_start_headed)):
        return False
    if has_start and has_end and not block.names(start) <= known.destinations:
        return True
    is_alias = block.count_distinct(start, end) == block.count_distinct(start) == block.count_distinct(end)
    return not is_alias and any((has_start, has_end, is_start_headed, is_end_headed, both_repeat))


def _has_prices_or_distances(block: Block) -> bool:
    return bool(block.having(*PRICE_ROLES, SLAB_PRICE, "distance")) or any(map(speaks_of_money, block.headers))


def _prices_sites(block: Block, start: int, end: int, known: Known) -> bool:
    has_start = _fits(block, start, known.sources, "source") or _fits(block, start, known.sites, "source")
    return _has_prices_or_distances(block) and has_start and _fits(block, end, known.sites, "destination")


def _lists_addresses(block: Block) -> bool:
    """Such a list has each site's town, where a plant may be too."""
    roles = set(block.columns)
    return {"latitude", "longitude"} <= roles and "quantity" not in roles and not _has_prices_or_distances(block)


def _has_only_loads(block: Block) -> bool:
    return "quantity" in block.columns and not block.having(*PRICE_ROLES)


def with_slab_columns(headers: list[str], roles: list[str]) -> list[str]:
    """The roles again, with slabs where a list of lanes has numbers or the trade's codes for headings."""
    if "source" not in roles or "destination" not in roles:
        return roles
    air = air_codes(headers)
    has_codes = sum(map(bool, map(break_code, headers))) > 1

    def role_of(header: str, role: str) -> str:
        if header in air or (has_codes and break_code(header)):
            return "slab-rate"
        if header == "M" and (air or SLAB_PRICE in roles):
            return "minimum-charge"
        return role or (SLAB_PRICE if parse(header) else "")

    return list(map(role_of, headers, roles))
