"""Decide what each block is: by the names that it shares with others, and by what its words propose."""

import re
from collections.abc import Set
from itertools import pairwise

from sfctp_gui.files.keys.card_layouts import lay_out_card, lay_out_zone_chart
from sfctp_gui.files.keys.histories import lay_out_history, lay_out_weights
from sfctp_gui.files.keys.known import UNKNOWN, Known, are_shared
from sfctp_gui.files.keys.lane_ends import find_lane_ends, with_slab_columns
from sfctp_gui.files.keys.period_layouts import (
    complete_periods,
    gives_site_terms,
    lay_out_periods,
    may_be_signed,
    role_by_signs,
)
from sfctp_gui.files.keys.site_columns import amount_columns, complete_site_list, kind_column
from sfctp_gui.files.keys.towns import town_role
from sfctp_gui.files.mapping.contents import number_in
from sfctp_gui.files.mapping.delivery_words import delivery_role
from sfctp_gui.files.mapping.headings import FURTHER, header_role, matrix_role
from sfctp_gui.files.mapping.inquiry import Answers, chosen_role, column_answer
from sfctp_gui.files.mapping.measure import UNIT_WORDS
from sfctp_gui.files.mapping.model import BOTH_SITES, CARD, ENDS, MATRIX_ROLES, PRICE_MATRICES, SITE_LISTS, SITE_ROLES
from sfctp_gui.files.mapping.order_words import may_group_products
from sfctp_gui.files.mapping.role_names import (
    BODY_ROLES,
    CARD_ROLES,
    HISTORY_ROLE,
    MONEY_ROLES,
    ORDER,
    PLACE_ROLES,
    PRICE_ROLES,
    PRODUCT,
    SKIP,
    SLAB_PRICE,
    STOCK_ROLES,
    TIMED_TITLES,
    TITLED_LISTS,
    role_of,
)
from sfctp_gui.files.mapping.vocabulary import (
    amount_named,
    column_role,
    dimension_named,
    is_remarks,
    names_depot,
    names_order,
    site_column_role,
    speaks_of_loads,
    speaks_of_money,
    title_role,
)
from sfctp_gui.files.mapping.words import says
from sfctp_gui.files.slab_reader import split_heading
from sfctp_gui.files.tidy.blocks import Block
from sfctp_gui.inputs.table_names import COLUMNS
from sfctp_gui.inputs.tables import name_key

_BY_LANE = {*PRICE_ROLES, "distance"}


def assign_roles(block: Block, answers: Answers, known: Known) -> None:
    """A role stays empty where nothing tells it."""
    chosen, block.heads = chosen_role(answers, block.number, block.sheet.name), [""] * len(block.headers)
    if block.own_role in TITLED_LISTS:
        roles = {each.title: role_of(each) for each in COLUMNS[TITLED_LISTS[block.own_role]]}
        block.role, block.columns = chosen or block.own_role, [roles.get(each, "") for each in block.headers]
        _take_answers(block, answers)
        return
    block.columns = _column_roles(block)
    if block.own_role:
        block.columns = [TIMED_TITLES.get(*each) for each in zip(block.headers, block.columns, strict=True)]
    block.periods = {}
    if not block.own_role and chosen not in (*MATRIX_ROLES, CARD, HISTORY_ROLE):
        lay_out_periods(block, known, answers)
    block.is_matrix = not (block.own_role or block.periods) and _is_matrix(block, known)
    if not block.is_matrix and not block.own_role and chosen not in SITE_LISTS:
        find_lane_ends(block, known)
    proposed, block.is_doubted = block.columns, False
    _take_answers(block, answers)
    is_open = not (block.own_role or block.periods)
    if is_open and chosen in ("", HISTORY_ROLE) and lay_out_history(block, known, bool(chosen)):
        block.role, block.is_matrix = HISTORY_ROLE, False
        return
    if is_open and (role := _card_role(block, known, chosen)):
        block.role, block.is_matrix = role, False
        _take_answers(block, answers if role == CARD else {})
        return
    block.role = chosen or block.own_role or (_matrix_role(block) if block.is_matrix else _list_role(block, known))
    if block.is_matrix and block.role == "baseline" and not chosen and _has_no_site_across(block, known):
        block.role = ""
    if chosen in MATRIX_ROLES and not block.is_matrix:
        _read_as_lane_list(block)
    if block.role in SITE_ROLES and SITE_ROLES[block.role] not in block.columns:
        # Every table may head its numbers alike, as Value. What was said of the lanes' column is not meant here.
        block.columns = [was if role in _BY_LANE else role for was, role in zip(proposed, block.columns, strict=True)]
    block.is_matrix = (block.role in MATRIX_ROLES and not block.is_turned) or (
        block.is_matrix and block.role in ("", SKIP, "baseline")
    )
    if not (block.own_role in SITE_LISTS and block.role == block.own_role):
        complete_periods(block)
        _complete(block, known, "amount:supply" in answers)


def _take_answers(block: Block, answers: Answers) -> None:
    table, block.columns = (block.number, block.sheet.name), list(block.columns)
    for at in range(len(block.columns)) if any(key.startswith("column:") for key in answers) else ():
        if role := column_answer(answers, "column", table, block.label(at), block.left + at)[0]:
            # A capacity that proves to be storage still shows the table to be a list of sites.
            block.columns[at] = "supply" if role in STOCK_ROLES and block.columns[at] == "supply" else role
            block.chosen.add(at)


def _card_role(block: Block, known: Known, chosen: str) -> str:
    if not chosen and (_has_products_across(block, known) or _lists_products(block, known) or _lists_orders(block)):
        return ""
    if not chosen and gives_site_terms(block):
        return ""
    if chosen in ("", "zones") and lay_out_zone_chart(block, known, bool(chosen)):
        return "zones"
    return (
        CARD
        if (chosen == CARD or not (chosen or _lists_shipments(block))) and lay_out_card(block, known, bool(chosen))
        else ""
    )


def _has_products_across(block: Block, known: Known) -> bool:
    """Their codes may look like zones."""
    across = set(map(name_key, block.headers[1:]))
    is_of_amounts = any(map(amount_named, (block.title, block.sheet.name)))
    return is_of_amounts and not speaks_of_money(block.title) and 2 * len(across & known.dimensions) > len(across)


def _lists_products(block: Block, known: Known) -> bool:
    is_headed = dimension_named(block.headers[0]) == PRODUCT or may_group_products(block.headers[0])
    return is_headed and block.is_key(0) and are_shared(block.names(0), known.dimensions)


def _lists_orders(block: Block) -> bool:
    """Numbered orders for products. A plant beside them is only the one that their system proposes."""
    labels = [block.label(at) for at in block.having("", PRODUCT, ORDER)]
    has_lines = PRODUCT in map(dimension_named, labels) and any(map(names_order, labels))
    is_priced = block.having(*PRICE_ROLES - {"rate"}, SLAB_PRICE) or any(
        says("rate|cost|freight", block.label(at)) for at in block.having("rate")
    )
    return has_lines and {"destination", "demand"} <= set(block.columns) and not is_priced


def _complete(block: Block, known: Known, is_picked: bool) -> None:
    if block.role in (*SITE_LISTS, BOTH_SITES):
        complete_site_list(block, known, is_picked)
    elif block.role == "places":
        name = _site_column(block, known.sites | known.priced)
        block.columns = [role if role in (*PLACE_ROLES, SKIP) else "" for role in block.columns]
        block.columns[name or 0] = "name"
    elif block.role not in ("zones", CARD):
        block.columns = ["" if role in CARD_ROLES else role for role in block.columns]


def _site_column(block: Block, sites: Set[str]) -> int | None:
    """The one that names most sites, if any does."""
    columns = [at for at, role in enumerate(block.columns[:8]) if role not in PLACE_ROLES]
    best = max(columns, key=lambda at: len(block.names(at) & sites), default=None)
    return best if best is not None and block.names(best) & sites else None


def _read_as_lane_list(block: Block) -> None:
    """A table said to hold costs or distances may list them, one lane to a row."""
    numbers = [at for at, role in enumerate(block.columns) if role not in (*ENDS, SKIP) and block.holds_numbers(at)]
    if set(ENDS) <= set(block.columns) and len(numbers) == 1:
        block.columns[numbers[0]], block.role = BODY_ROLES[block.role], "rate-card"


def _is_matrix(block: Block, known: Known) -> bool:
    across = [name_key(header) for header in block.headers[1:] if header and not is_remarks(header)]
    # Demands may have products across, which another table lists too.
    is_of_amounts = any(map(amount_named, (block.title, block.sheet.name))) and not _matrix_role(block)
    listed = [] if is_of_amounts else [each.names for each in known.lists_with(block, frozenset(across))]
    if any(2 * sum(map(names.__contains__, across)) > len(across) for names in (known.sites, *listed)):
        return True
    unknown = sum(not role for role in block.columns[1:])
    return len(across) > 1 and not block.headers[0] and 2 * unknown > len(across) and block.holds_numbers(1)


def _column_roles(block: Block) -> list[str]:
    roles = [header_role(header, group) for header, group in zip(block.headers, block.groups, strict=True)]
    if (
        roles[0] in SITE_ROLES.values()
        and not block.holds_numbers(0)
        and all(map(block.holds_numbers, range(1, len(roles))))
    ):
        # Over a column of names, it is the corner, and says what the other columns hold.
        roles = ["", *(role or roles[0] for role in roles[1:])]
    others = set(roles) - {"from", "to"}
    all_text = not any(block.holds_numbers(roles.index(bound)) for bound in ("from", "to") if bound in roles)
    is_priced = others & {*PRICE_ROLES, SLAB_PRICE, "quantity"} and "slab" not in others
    for bound, site in zip(("from", "to"), ENDS, strict=True) if is_priced or all_text else ():
        # From and To name sites unless they hold numbers, and in a price list the first of each always does.
        if bound in roles and site not in others and block.headers[at := roles.index(bound)].lower() == bound:
            roles[at] = site
    for at, (header, following) in enumerate(pairwise(block.headers)):
        # "Each further kg" has its slab from the column before it.
        first = split_heading(header)[1]
        if (
            first
            and first.upper
            and says(rf"{FURTHER} ({UNIT_WORDS})\b", following)
            and not split_heading(following)[1]
        ):
            roles[at + 1], block.slabs[at + 1] = (
                "slab-rate",
                f"{re.sub('(?i)(each |per )?' + FURTHER, 'per', following)} over {first.upper}",
            )
    return with_slab_columns(block.headers, roles)


def is_headed_as_depots(block: Block) -> bool:
    return any(map(names_depot, (block.title, block.sheet.name, block.headers[0])))


def _matrix_role(block: Block) -> str:
    named = matrix_role((block.headers[0], block.title, block.sheet.name))
    named = named or ("baseline" if speaks_of_loads(block.title or block.sheet.name) else "")
    return named or ("fixed-costs" if any(";" in text for text in block.texts(1)) else "")


def _has_no_site_across(block: Block, known: Known) -> bool:
    return bool(known.sites) and known.sites.isdisjoint(map(name_key, block.headers[1:]))


def _lists_shipments(block: Block) -> bool:
    """Loads on lanes, which a number or a date tells apart."""
    has_loads = {*ENDS, "quantity"} <= set(block.columns) and not block.is_key(*block.having(*ENDS))
    return has_loads and any(names_order(block.label(at)) for at in block.having("", ORDER, "demand"))


def _list_role(block: Block, known: Known) -> str:
    if (
        may_be_signed(block)
        and not set(ENDS) <= set(block.columns)
        and (role := role_by_signs(block, known, amount_columns(block)))
    ):
        return role
    roles, named = set(block.columns), title_role(block.title) or title_role(block.sheet.name)
    if {"setting", "value"} <= roles:
        return "settings"
    if known.has_history and lay_out_weights(block):
        return "products"
    if set(ENDS) <= roles and not _lists_orders(block):
        return _lanes_role(block, named)
    amounts = roles & {"supply", "demand"} or {amount_named(block.label(at)) for at in amount_columns(block)} - {""}
    if "net-supply" in roles or len(amounts) == 2:
        return BOTH_SITES
    if amounts and _is_signed(block, known):
        return BOTH_SITES
    if amounts:
        return "sources" if "supply" in amounts else "destinations"
    if roles & {"to", "slab"} or (named == "slabs" and "from" in roles):
        return "slabs"
    if "quantity" not in roles and not amount_columns(block):
        return _role_without_amounts(block, known)
    return (
        BOTH_SITES if kind_column(block) is not None else _role_by_titles(block, named) or _role_by_names(block, known)
    )


def _lanes_role(block: Block, named: str) -> str:
    if named == "overrules":
        return named
    is_priced = block.having(*PRICE_ROLES, SLAB_PRICE, "min-load", "max-load") or named in PRICE_MATRICES
    is_loads = "quantity" in block.columns and (named == "baseline" or not is_priced)
    is_bare = len(block.headers) == 2 and not block.chosen
    return SKIP if is_bare else "baseline" if is_loads else "rate-card"


def _is_signed(block: Block, known: Known) -> bool:
    """Whether its one column of amounts has both signs, and so is all that the nodes at both ends of the lanes have."""
    (at, *others), names = block.having("supply", "demand") or [0, 0], block.names(0)
    is_alone = not any(each.role in SITE_ROLES and each.corner != block.corner for each in known.lists)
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
    roles, others = set(block.columns), known.sources - known.depots
    has_terms = any(site_column_role(each) or column_role(each) == "shortage-cost" for each in block.headers)
    has_terms |= any(map(delivery_role, block.headers[1:]))
    has_terms |= bool(block.chosen.intersection(block.having(SKIP, *MONEY_ROLES)))
    has_towns = known.has_history and "town" in map(town_role, block.headers)
    is_described = has_terms or len(block.headers) == 1 or roles & PLACE_ROLES or has_towns
    if is_headed_as_depots(block) and is_described and block.rows and others and others.isdisjoint(block.names(0)):
        return "depots"
    is_of_plants = says(r"^(plant|factory|mill|source|origin|werk)s?\b", block.headers[0]) or is_headed_as_depots(block)
    if known.has_history and is_described and is_of_plants and block.rows and block.is_key(0):
        return "sources"
    has_places = roles & PLACE_ROLES - {"country"} or _lists_towns(block, known)
    at = _site_column(block, known.sites) if has_places else None
    if _is_zone_chart(block, at, known):
        return "zones"
    if has_terms or any(map(speaks_of_money, block.headers[1:])):
        return _role_by_names(block, known) or ("" if at is None else "places")
    is_placed = at is not None or (roles & PLACE_ROLES - {"country"} and _site_column(block, known.priced) is not None)
    return "places" if is_placed else "" if block.rows else SKIP


def _lists_towns(block: Block, known: Known) -> bool:
    """An address list has one row for each site, with a town beside its name."""
    at = _site_column(block, known.sites)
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
    if (at := _site_column(block, known.sites | known.priced)) is None or (at and block.holds_numbers(at)):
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
    return ("" if amounts else "depots") if all_pass else BOTH_SITES if len(amounts) == 1 else ""


def _has_both_signs(block: Block, at: int) -> bool:
    return {(number_in(value) or 0) > 0 for value in block.sample(at) if number_in(value)} == {True, False}
