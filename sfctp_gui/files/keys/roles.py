"""Decide what each block is: by the names that it shares with others, and by what its words propose."""

import re
from itertools import pairwise

from sfctp_gui.files.keys.card_layouts import lay_out_card, lay_out_zone_chart
from sfctp_gui.files.keys.histories import lay_out_history
from sfctp_gui.files.keys.known import Known, are_shared
from sfctp_gui.files.keys.lane_ends import find_lane_ends, with_slab_columns
from sfctp_gui.files.keys.list_roles import list_role, lists_orders, site_column
from sfctp_gui.files.keys.period_layouts import (
    complete_periods,
    gives_site_terms,
    lay_out_periods,
)
from sfctp_gui.files.keys.site_columns import complete_site_list
from sfctp_gui.files.mapping.headings import FURTHER, header_role, matrix_role
from sfctp_gui.files.mapping.inquiry import Answers, chosen_role, column_answer
from sfctp_gui.files.mapping.measure import UNIT_WORDS
from sfctp_gui.files.mapping.model import BOTH_SITES, CARD, ENDS, MATRIX_ROLES, SITE_LISTS, SITE_ROLES
from sfctp_gui.files.mapping.order_words import may_group_products
from sfctp_gui.files.mapping.role_names import (
    BODY_ROLES,
    CARD_ROLES,
    HISTORY_ROLE,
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
    dimension_named,
    is_remarks,
    names_order,
    speaks_of_loads,
    speaks_of_money,
)
from sfctp_gui.files.mapping.words import says
from sfctp_gui.files.slab_reader import split_heading
from sfctp_gui.files.tidy.blocks import Block
from sfctp_gui.inputs.table_names import COLUMNS
from sfctp_gui.inputs.tables import name_key

_BY_LANE = {*PRICE_ROLES, "distance"}


def assign_roles(block: Block, answers: Answers, known: Known) -> None:
    """Give the block and each of its columns a role. One stays empty where nothing tells it."""
    chosen, block.heads = chosen_role(answers, block.number, block.sheet.name), [""] * len(block.headers)
    if block.own_role in TITLED_LISTS:
        roles = {each.title: role_of(each) for each in COLUMNS[TITLED_LISTS[block.own_role]]}
        block.role, block.columns = chosen or block.own_role, [roles.get(each, "") for each in block.headers]
        _take_answers(block, answers)
        return
    _propose_columns(block, answers, known, chosen)
    proposed, block.is_doubted = block.columns, False
    _take_answers(block, answers)
    if role := _history_or_card(block, known, chosen):
        block.role, block.is_matrix = role, False
        if role == CARD:
            _take_answers(block, answers)
        return
    block.role = chosen or block.own_role or _found_role(block, known)
    _fit_to_role(block, chosen, proposed)
    if not (block.own_role in SITE_LISTS and block.role == block.own_role):
        complete_periods(block)
        _complete(block, known, "amount:supply" in answers)


def _propose_columns(block: Block, answers: Answers, known: Known, chosen: str) -> None:
    """By their headings; and in a planner's table, by periods or sites across and by the names of lanes' ends."""
    block.columns, block.periods, block.is_matrix = _column_roles(block), {}, False
    if block.own_role:
        block.columns = [TIMED_TITLES.get(*each) for each in zip(block.headers, block.columns, strict=True)]
        return
    if chosen not in (*MATRIX_ROLES, CARD, HISTORY_ROLE):
        lay_out_periods(block, known, answers)
    block.is_matrix = not block.periods and _is_matrix(block, known)
    if not block.is_matrix and chosen not in SITE_LISTS:
        find_lane_ends(block, known)


def _history_or_card(block: Block, known: Known, chosen: str) -> str:
    """The role of past shipments, a card or a zone chart, which lay out their own columns. Empty for any other."""
    if block.own_role or block.periods:
        return ""
    if chosen in ("", HISTORY_ROLE) and lay_out_history(block, known, bool(chosen)):
        return HISTORY_ROLE
    return _card_role(block, known, chosen)


def _found_role(block: Block, known: Known) -> str:
    if not block.is_matrix:
        return list_role(block, known)
    role = _matrix_role(block)
    return "" if role == "baseline" and _has_no_site_across(block, known) else role


def _fit_to_role(block: Block, chosen: str, proposed: list[str]) -> None:
    """`proposed` has the roles that its columns had before the planner's answers."""
    if chosen in MATRIX_ROLES and not block.is_matrix:
        _read_as_lane_list(block)
    if block.role in SITE_ROLES and SITE_ROLES[block.role] not in block.columns:
        # Every table may head its numbers alike, as Value. What was said of the lanes' column is not meant here.
        block.columns = [was if role in _BY_LANE else role for was, role in zip(proposed, block.columns, strict=True)]
    if block.role not in ("", SKIP, "baseline"):
        block.is_matrix = block.role in MATRIX_ROLES and not block.is_turned


def _take_answers(block: Block, answers: Answers) -> None:
    table, block.columns = (block.number, block.sheet.name), list(block.columns)
    for at in range(len(block.columns)) if any(key.startswith("column:") for key in answers) else ():
        if role := column_answer(answers, "column", table, block.label(at), block.left + at)[0]:
            # A capacity that proves to be storage still shows the table to be a list of sites.
            block.columns[at] = "supply" if role in STOCK_ROLES and block.columns[at] == "supply" else role
            block.chosen.add(at)


def _card_role(block: Block, known: Known, chosen: str) -> str:
    if not chosen and (_has_products_across(block, known) or _lists_products(block, known) or lists_orders(block)):
        return ""
    if not chosen and gives_site_terms(block):
        return ""
    if chosen in ("", "zones") and lay_out_zone_chart(block, known, bool(chosen)):
        return "zones"
    may_be_card = chosen == CARD or not (chosen or _lists_shipments(block))
    return CARD if may_be_card and lay_out_card(block, known, bool(chosen)) else ""


def _has_products_across(block: Block, known: Known) -> bool:
    """Their codes may look like zones."""
    across = set(map(name_key, block.headers[1:]))
    is_of_amounts = any(map(amount_named, (block.title, block.sheet.name)))
    return is_of_amounts and not speaks_of_money(block.title) and 2 * len(across & known.dimensions) > len(across)


def _lists_products(block: Block, known: Known) -> bool:
    is_headed = dimension_named(block.headers[0]) == PRODUCT or may_group_products(block.headers[0])
    return is_headed and block.is_key(0) and are_shared(block.names(0), known.dimensions)


def _complete(block: Block, known: Known, is_picked: bool) -> None:
    if block.role in (*SITE_LISTS, BOTH_SITES):
        complete_site_list(block, known, is_picked)
    elif block.role == "places":
        name = site_column(block, known.sites | known.priced)
        block.columns = [role if role in (*PLACE_ROLES, SKIP) else "" for role in block.columns]
        block.columns[name or 0] = "name"
    elif block.role not in ("zones", CARD):
        block.columns = ["" if role in CARD_ROLES else role for role in block.columns]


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
    """What their headings propose."""
    roles = [header_role(header, group) for header, group in zip(block.headers, block.groups, strict=True)]
    is_corner = roles[0] in SITE_ROLES.values() and not block.holds_numbers(0)
    if is_corner and all(map(block.holds_numbers, range(1, len(roles)))):
        # Supply or Demand over a column of names says what the other columns hold.
        roles = ["", *(role or roles[0] for role in roles[1:])]
    _take_bounds_as_ends(block, roles)
    _find_further_rates(block, roles)
    return with_slab_columns(block.headers, roles)


def _take_bounds_as_ends(block: Block, roles: list[str]) -> None:
    """From and To name sites unless they hold numbers, and in a price list the first of each always does."""
    others = set(roles) - {"from", "to"}
    all_text = not any(block.holds_numbers(roles.index(bound)) for bound in ("from", "to") if bound in roles)
    is_priced = others & {*PRICE_ROLES, SLAB_PRICE, "quantity"} and "slab" not in others
    for bound, site in zip(("from", "to"), ENDS, strict=True) if is_priced or all_text else ():
        if bound in roles and site not in others and block.headers[at := roles.index(bound)].lower() == bound:
            roles[at] = site


def _find_further_rates(block: Block, roles: list[str]) -> None:
    """A column such as `Each further kg` has its slab from the column before it."""
    for at, (before, header) in enumerate(pairwise(block.headers), 1):
        slab = split_heading(before)[1]
        if slab and slab.upper and says(rf"{FURTHER} ({UNIT_WORDS})\b", header) and not split_heading(header)[1]:
            roles[at] = "slab-rate"
            block.slabs[at] = f"{re.sub('(?i)(each |per )?' + FURTHER, 'per', header)} over {slab.upper}"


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
