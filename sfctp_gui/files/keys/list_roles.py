"""Decide what a plain list is, once it is known to be no matrix, card or list of past shipments."""

from collections.abc import Set

from sfctp_gui.files.keys.histories import lay_out_weights
from sfctp_gui.files.keys.known import UNKNOWN, Known
from sfctp_gui.files.keys.period_layouts import (
    may_be_signed,
    role_by_signs,
)
from sfctp_gui.files.keys.site_columns import amount_columns, kind_column
from sfctp_gui.files.keys.towns import town_role
from sfctp_gui.files.mapping.contents import number_in
from sfctp_gui.files.mapping.delivery_words import delivery_role
from sfctp_gui.files.mapping.model import BOTH_SITES, ENDS, PRICE_MATRICES, SITE_ROLES
from sfctp_gui.files.mapping.role_names import (
    MONEY_ROLES,
    ORDER,
    PLACE_ROLES,
    PRICE_ROLES,
    PRODUCT,
    SKIP,
    SLAB_PRICE,
)
from sfctp_gui.files.mapping.vocabulary import (
    amount_named,
    column_role,
    dimension_named,
    names_depot,
    names_order,
    site_column_role,
    speaks_of_money,
    title_role,
)
from sfctp_gui.files.mapping.words import says
from sfctp_gui.files.tidy.blocks import Block


def list_role(block: Block, known: Known) -> str:
    """Empty where nothing tells it. A column of surpluses and deficits, or of weights, gets its own role on the way."""
    is_of_lanes = set(ENDS) <= set(block.columns)
    if may_be_signed(block) and not is_of_lanes and (role := role_by_signs(block, known, amount_columns(block))):
        return role
    roles, named = set(block.columns), title_role(block.title) or title_role(block.sheet.name)
    if {"setting", "value"} <= roles:
        return "settings"
    if known.has_history and lay_out_weights(block):
        return "products"
    if set(ENDS) <= roles and not lists_orders(block):
        return _lanes_role(block, named)
    if role := _role_by_amounts(block, known):
        return role
    if roles & {"to", "slab"} or (named == "slabs" and "from" in roles):
        if named == "slabs" or not _lists_sites(block, known):
            return "slabs"
        if "to" in roles:
            return ""
    if "quantity" not in roles and not amount_columns(block):
        return _role_without_amounts(block, known)
    if kind_column(block) is not None:
        return BOTH_SITES
    return _role_by_titles(block, named) or _role_by_names(block, known)


def is_headed_as_depots(block: Block) -> bool:
    """Whether its title, its sheet or its first heading has a word for one."""
    return any(map(names_depot, (block.title, block.sheet.name, block.headers[0])))


def lists_orders(block: Block) -> bool:
    """Whether it has numbered orders for products. A plant beside them is only the one that their system proposes."""
    labels = [block.label(at) for at in block.having("", PRODUCT, ORDER)]
    has_lines = PRODUCT in map(dimension_named, labels) and any(map(names_order, labels))
    is_priced = block.having(*PRICE_ROLES - {"rate"}, SLAB_PRICE) or any(
        says("rate|cost|freight", block.label(at)) for at in block.having("rate")
    )
    return has_lines and {"destination", "demand"} <= set(block.columns) and not is_priced


def site_column(block: Block, sites: Set[str]) -> int | None:
    """The column that names most of these sites, or None if none names any."""
    columns = [at for at, role in enumerate(block.columns[:8]) if role not in PLACE_ROLES]
    best = max(columns, key=lambda at: len(block.names(at) & sites), default=None)
    return best if best is not None and block.names(best) & sites else None


def _lists_sites(block: Block, known: Known) -> bool:
    """Beside sites, a Tier or a Max weight is theirs, and no slab."""
    at = site_column(block, known.sites)
    return at is not None and not block.holds_numbers(at) and _has_most(known.sites, block.names(at))


def _role_by_amounts(block: Block, known: Known) -> str:
    """Empty unless a heading speaks of supplies or demands."""
    roles = set(block.columns)
    amounts = roles & {"supply", "demand"} or {amount_named(block.label(at)) for at in amount_columns(block)} - {""}
    if "net-supply" in roles or len(amounts) == 2 or (amounts and _is_signed(block, known)):
        return BOTH_SITES
    if not amounts:
        return ""
    return "sources" if "supply" in amounts else "destinations"


def _lanes_role(block: Block, named: str) -> str:
    if named == "overrules":
        return named
    is_priced = block.having(*PRICE_ROLES, SLAB_PRICE, "min-load", "max-load") or named in PRICE_MATRICES
    is_loads = "quantity" in block.columns and (named == "baseline" or not is_priced)
    if len(block.headers) == 2 and not block.chosen:
        return SKIP
    return "baseline" if is_loads else "rate-card"


def _is_signed(block: Block, known: Known) -> bool:
    """Whether its one column of amounts has both signs, and so is all that the nodes at both ends of the lanes have."""
    (at, *others), names = block.having("supply", "demand") or [0, 0], block.names(0)
    is_alone = not known.has_other_list(block, *SITE_ROLES)
    if others or not (is_alone and known.priced and known.priced <= names and _has_both_signs(block, at)):
        return False
    block.columns[at] = "net-supply"
    return True


def _role_by_titles(block: Block, named: str) -> str:
    for (role, amount), site in zip(SITE_ROLES.items(), ENDS, strict=True):
        is_said = amount in (amount_named(block.title), amount_named(block.sheet.name))
        is_of_loads = "quantity" in block.columns and (site in block.columns or named == role)
        if is_said or is_of_loads or title_role(block.sheet.name) == role:
            return role
    return ""


def _role_without_amounts(block: Block, known: Known) -> str:
    has_terms = _has_site_terms(block)
    if role := _depots_or_plants(block, known, has_terms):
        return role
    has_places = bool(block.having(*PLACE_ROLES - {"country"}))
    at = site_column(block, known.sites) if has_places or _lists_towns(block, known) else None
    if _is_zone_chart(block, at, known):
        return "zones"
    if has_terms or any(map(speaks_of_money, block.headers[1:])):
        return _role_by_names(block, known) or ("" if at is None else "places")
    if at is not None or (has_places and site_column(block, known.priced) is not None):
        return "places"
    return "" if block.rows else SKIP


def _has_site_terms(block: Block) -> bool:
    """Whether it gives sites' own costs or deliveries, by its headings or as the planner says."""
    return (
        any(site_column_role(each) or column_role(each) == "shortage-cost" for each in block.headers)
        or any(map(delivery_role, block.headers[1:]))
        or not block.chosen.isdisjoint(block.having(SKIP, *MONEY_ROLES))
    )


def _depots_or_plants(block: Block, known: Known, has_terms: bool) -> str:
    """Depots need no amounts, and nor do the plants that past shipments left from. Empty for any other list."""
    has_towns = known.has_history and "town" in map(town_role, block.headers)
    is_described = has_terms or len(block.headers) == 1 or block.having(*PLACE_ROLES) or has_towns
    if not (is_described and block.rows):
        return ""
    plants = known.sources - known.depots
    if is_headed_as_depots(block) and plants and plants.isdisjoint(block.names(0)):
        return "depots"
    is_of_plants = says(r"^(plant|factory|mill|source|origin|werk)s?\b", block.headers[0]) or is_headed_as_depots(block)
    return "sources" if known.has_history and is_of_plants and block.is_key(0) else ""


def _lists_towns(block: Block, known: Known) -> bool:
    """An address list has one row for each site, with a town beside its name."""
    at = site_column(block, known.sites)
    has_town = any(town_role(header) == "town" for column, header in enumerate(block.headers) if column != at)
    return (
        at is not None
        and has_town
        and block.is_key(at)
        and 2 * len(block.names(at) & known.sites) > len(block.names(at))
    )


def _is_zone_chart(block: Block, sites: int | None, known: Known) -> bool:
    is_by_site = sites is not None and block.is_key(sites) and not block.names(sites) <= known.sources
    return "zone" in block.columns and bool(block.having("postcode", "postcode-from")) and not is_by_site


def _role_by_names(block: Block, known: Known) -> str:
    """A list is joined to one with the same names. Failing that, it is what the lanes make of its names."""
    if (at := site_column(block, known.sites | known.priced)) is None or (at and block.holds_numbers(at)):
        return ""
    names = block.names(at)
    lists = [
        each for each in known.lists_with(block, names) if each.role in SITE_ROLES and _has_most(each.names, names)
    ]
    if roles := {each.role for each in lists if each.names == names} or {each.role for each in lists}:
        block.is_joined = len(roles) == 1
        return roles.pop() if block.is_joined else ""
    # Numbered sites share their names, but not the heading under which the lanes have them.
    is_start, is_end = (block.label(at) in each for each in known.headings)
    starts, ends = (
        frozenset() if other > own else side
        for side, own, other in ((known.starts, is_start, is_end), (known.ends, is_end, is_start))
    )
    return _role_by_lanes(block, names, known._replace(starts=starts, ends=ends))


def _has_most(names: Set[str], wanted: Set[str]) -> bool:
    return 2 * len(names & wanted) > len(wanted)


def _role_by_lanes(block: Block, names: frozenset[str], known: Known) -> str:
    sides = {
        role: side for role, side in zip(SITE_ROLES, (known.starts, known.ends), strict=True) if _has_most(side, names)
    }
    if len(sides) == 2 or (sides and names & known.starts - known.ends and names & known.ends - known.starts):
        return _role_of_nodes(block, names <= known.starts & known.ends)
    if not sides:
        return _role_of_nodes(block, True).replace("depots", "")
    ((role, side),) = sides.items()
    # Beside another such list, its numbers need not be the amounts that the problem lacks.
    others = (each for each in known.lists if each.corner != block.corner and each.role in (role, UNKNOWN))
    return (
        ""
        if amount_columns(block) and any(each.role == role or _has_most(side, each.names) for each in others)
        else role
    )


def _role_of_nodes(block: Block, all_pass: bool) -> str:
    """Lanes lead both to and from its names. One column of amounts is the supply of some and the demand of others."""
    amounts = amount_columns(block) + block.having("quantity")
    for at in amounts:
        if _has_both_signs(block, at):
            block.columns[at] = "net-supply"
            return BOTH_SITES
    if all_pass:
        return "" if amounts else "depots"
    return BOTH_SITES if len(amounts) == 1 else ""


def _has_both_signs(block: Block, at: int) -> bool:
    return {(number_in(value) or 0) > 0 for value in block.sample(at) if number_in(value)} == {True, False}
