"""Decide what each block is and what each of its columns holds, by its contents first and then by its words."""

import re

from sfctp_gui.files.detect.blocks import Block
from sfctp_gui.files.detect.card_layouts import lay_out_card, lay_out_zone_chart
from sfctp_gui.files.detect.known import Known, names_in
from sfctp_gui.files.formats.sheet import as_text
from sfctp_gui.files.mapping.inquiry import Answers, column_key
from sfctp_gui.files.mapping.model import (
    CARD,
    MATRIX_ROLES,
    PRICE_MATRICES,
    SITE_LISTS,
    SITE_ROLES,
    Cells,
    Field,
    MappedTable,
    Place,
    matrix_fields,
)
from sfctp_gui.files.mapping.role_names import CARD_ROLES, PLACE_ROLES, PRICE_ROLES, SKIP, SLAB_PRICE
from sfctp_gui.files.mapping.vocabulary import (
    amount_named,
    column_role,
    is_distance,
    is_harmless,
    is_remarks,
    is_total,
    names_depot,
    says,
    site_column_role,
    slab_number,
    speaks_of_money,
    title_role,
    words,
)
from sfctp_gui.files.number_reader import parse
from sfctp_gui.files.slab_reader import air_codes, break_code, split_heading
from sfctp_gui.inputs.tables import name_key

# A list with both kinds of site, until it is split in two.
BOTH_SITES = "sites"
_LISTED_AS = {"unit-costs": "rate", "fixed-costs": "fixed-charge", "distances": "distance"}
_BY_LANE = {*PRICE_ROLES, "distance"}


def chosen_role(answers: Answers, number: int, sheet: str) -> str:
    return answers.get(f"table:{number}") or answers.get(f"table:{name_key(sheet)}", "")


def assign_roles(block: Block, answers: Answers, known: Known) -> None:
    """A role stays empty where nothing tells it."""
    block.columns = _column_roles(block)
    block.is_matrix = not block.own_role and _is_matrix(block, known.sites)
    if not block.is_matrix and not block.own_role:
        _find_lane_ends(block, known)
    chosen, block.heads = chosen_role(answers, block.number, block.sheet.name), [""] * len(block.headers)
    found = block.columns
    block.columns = _as_answered(block, answers)
    if chosen in ("", "zones") and not block.own_role and lay_out_zone_chart(block, known, bool(chosen)):
        block.role, block.is_matrix = "zones", False
        return
    if chosen in ("", CARD) and not block.own_role and lay_out_card(block, known, bool(chosen)):
        block.role, block.is_matrix, block.columns = CARD, False, _as_answered(block, answers)
        return
    block.role = chosen or block.own_role or (_matrix_role(block) if block.is_matrix else _list_role(block, known))
    if chosen in MATRIX_ROLES and not block.is_matrix:
        _read_as_lane_list(block)
    if block.role in SITE_ROLES and SITE_ROLES[block.role] not in block.columns:
        # Every table may head its numbers alike, as Value. What was said of the lanes' column is not meant here.
        block.columns = [was if role in _BY_LANE else role for was, role in zip(found, block.columns, strict=True)]
    block.is_matrix = block.role in MATRIX_ROLES or (block.is_matrix and block.role in ("", SKIP, "baseline"))
    if block.role in (*SITE_LISTS, BOTH_SITES):
        _complete_site_list(block, known)
    elif block.role == "places":
        name = _site_column(block, known)
        block.columns = [role if role in (*PLACE_ROLES, SKIP) else "" for role in block.columns]
        block.columns[name or 0] = "name"
    elif block.role not in ("zones", CARD):
        block.columns = ["" if role in CARD_ROLES else role for role in block.columns]


def _as_answered(block: Block, answers: Answers) -> list[str]:
    return [answers.get(column_key(block.label(at)), role) for at, role in enumerate(block.columns)]


def _site_column(block: Block, known: Known) -> int | None:
    """The one that names most sites, if any does."""
    columns = [at for at, role in enumerate(block.columns[:8]) if role not in PLACE_ROLES]
    best = max(columns, key=lambda at: len(names_in(block, at) & known.sites), default=None)
    return best if best is not None and names_in(block, best) & known.sites else None


def _read_as_lane_list(block: Block) -> None:
    """A table said to hold costs or distances may list them, one lane to a row."""
    ends = {"source", "destination"}
    numbers = [at for at, role in enumerate(block.columns) if role not in (*ends, SKIP) and block.holds_numbers(at)]
    if ends <= set(block.columns) and len(numbers) == 1:
        block.columns[numbers[0]], block.role = _LISTED_AS[block.role], "rate-card"


def as_table(block: Block, sites: set[str]) -> tuple[MappedTable, list[Cells]]:
    """The block as a table of the mapping, and the totals within it."""
    sheet, titles = block.sheet.name, (block.title, block.sheet.name)
    columns = range(block.left, block.end)
    headings = [block.top - 1, block.top] if any(block.groups) else [block.top]
    if not block.is_matrix:
        fields = tuple(
            Field(
                role,
                Cells(sheet, block.rows, [at]),
                block.label(place),
                Place(sheet, block.top, at),
                header,
                heads=heads,
            )
            for place, (at, role, header, heads) in enumerate(
                zip(columns, block.columns, block.headers, block.heads, strict=True)
            )
        )
        extent = Cells(sheet, [row for row in headings if row not in block.rows[:1]] + block.rows, columns)
        return MappedTable(block.role, fields, extent, block.number, titles, is_own=bool(block.own_role)), []

    def is_site(name: str) -> bool:
        if block.own_role or name_key(name) in sites:
            return True
        return not (is_total(name) or is_remarks(name) or column_role(name) in SITE_ROLES.values())

    down, across = (
        dict(zip(block.rows, block.texts(0), strict=True)),
        dict(zip(columns[1:], block.headers[1:], strict=True)),
    )
    rows, kept = ([at for at, name in line.items() if is_site(name)] for line in (down, across))
    totals = [
        Cells(sheet, [at for at, name in down.items() if is_total(name)], columns),
        Cells(sheet, headings + block.rows, [at for at, name in across.items() if is_total(name)]),
    ]
    fields = matrix_fields(sheet, block.top, block.left, rows, kept)
    extent = Cells(sheet, headings + rows, [block.left, *kept])
    return MappedTable(
        block.role, fields, extent, block.number, (block.headers[0], *titles), is_own=bool(block.own_role)
    ), totals


def _is_matrix(block: Block, sites: set[str]) -> bool:
    across = [name_key(header) for header in block.headers[1:] if header and not is_remarks(header)]
    if 2 * sum(name in sites for name in across) > len(across):
        return True
    unknown = sum(not role for role in block.columns[1:])
    return not block.headers[0] and 2 * unknown > len(across) and block.holds_numbers(1)


def header_role(header: str, group: str = "") -> str:
    words, heading = split_heading(header)
    if heading or (slab_number(header) and not column_role(header) and not re.search(r"\d ?['’]", header)):
        said = title_role(words) or title_role(group) or title_role(header if not heading else "")
        return {"unit-costs": "slab-rate", "fixed-costs": "slab-charge"}.get(said, SLAB_PRICE)
    return (group and column_role(f"{group} {header}")) or column_role(header)


def _column_roles(block: Block) -> list[str]:
    roles = [header_role(header, group) for header, group in zip(block.headers, block.groups, strict=True)]
    others = set(roles) - {"from", "to"}
    firsts = [roles.index(bound) for bound in ("from", "to") if bound in roles]
    all_text = not any(block.holds_numbers(at) for at in firsts)
    for bound, site in (("from", "source"), ("to", "destination")):
        # From and To name sites unless they hold numbers, and in a price list the first of each always does.
        if bound in roles and site not in others and block.headers[at := roles.index(bound)].lower() == bound:
            priced = others & (PRICE_ROLES | {SLAB_PRICE, "quantity"})
            if (priced and "slab" not in others) or all_text:
                roles[at] = site
    return _with_slab_columns(block.headers, roles)


def _with_slab_columns(headers: list[str], roles: list[str]) -> list[str]:
    """In a list of lanes, a number or one of the trade's codes heads a slab."""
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


def _find_lane_ends(block: Block, known: Known) -> None:
    """The column that holds the sources' names is the source column, whatever it is called."""
    roles = block.columns
    open_to = ("", "source", "destination", "name", "from", "to", "offer", *CARD_ROLES)
    names = {at: names_in(block, at) for at, role in enumerate(roles[:30]) if role in open_to}
    ends = _ends_at_depots(block, names, known)
    for role, sites in () if ends else (("source", known.sources), ("destination", known.destinations)):

        def fit(at: int, role: str = role, sites: frozenset[str] = sites) -> float:
            shared = len(names[at] & sites)
            # Small whole numbers are as likely to be slabs or prices as numbered sites.
            is_other = (
                block.holds_numbers(at)
                and roles[at] != role
                and (shared < len(names[at]) or speaks_of_money(block.headers[at]))
            )
            return 0 if is_other or 2 * shared < min(len(names[at]), len(sites)) else shared + (roles[at] == role) / 2

        free = [at for at in names if at not in ends and names[at] & sites and fit(at)]
        # Where the names fit either way round, the heading decides.
        own = [at for at in free if roles[at] == role] or [
            at for at in free if roles[at] not in ("source", "destination")
        ]
        named = [at for at in names if roles[at] == role and at not in ends]
        ends.append(max(own or free, key=fit) if free else next(iter(sorted(named, key=block.holds_numbers)), -1))
    if ends.count(-1) == 1 and set(roles) & PRICE_ROLES and known.sources and known.destinations:
        # Prices from a site to something that is no site, such as a zone.
        others = [at for at in names if at not in ends and not roles[at] and not block.holds_numbers(at)]
        ends[ends.index(-1)] = next(iter(others), -1) if not {"supply", "demand"} & set(roles) else -1
    if -1 in ends:
        return
    is_site_list = {"supply", "demand"} & set(roles) and not any(
        role in PRICE_ROLES or role == SLAB_PRICE or speaks_of_money(header)
        for role, header in zip(roles, block.headers, strict=True)
    )
    if is_site_list and not {"source", "destination"} <= set(roles):
        return
    roles[:] = ["" if role in ("source", "destination") else role for role in roles]
    roles[ends[0]], roles[ends[1]] = "source", "destination"
    roles[:] = _with_slab_columns(block.headers, roles)


def _ends_at_depots(block: Block, names: dict[int, set[str]], known: Known) -> list[int]:
    """The columns of a list of lanes into depots, whose heading may be a word for a source. Else none."""
    roles, plants = block.columns, known.sources - known.depots
    texts = [at for at in names if names[at] and not block.holds_numbers(at)]
    starts = [at for at in texts if 2 * len(names[at] & plants) > len(names[at]) and roles[at] != "destination"]
    if not starts or any(names[at] & (known.destinations - known.depots) for at in texts):
        return []
    ends = [
        at
        for at in texts
        if at != starts[0]
        and (names[at] <= known.depots or (roles[at] == "source" and names_depot(block.label(at)) and at > starts[0]))
    ]
    is_priced = set(roles) & {*_BY_LANE, SLAB_PRICE} or any(map(speaks_of_money, block.headers))
    is_by_lane = len(set(block.sample(starts[0]))) < len(block.sample(starts[0])) or "supply" not in roles
    return [starts[0], ends[0]] if ends and is_priced and is_by_lane else []


def is_headed_as_depots(block: Block) -> bool:
    return any(map(names_depot, (block.title, block.sheet.name, block.headers[0])))


def matrix_role(titles: tuple[str, ...]) -> str:
    for title in titles:
        if is_distance(title):
            return "distances"
        if (role := title_role(title)) in (*PRICE_MATRICES, "baseline"):
            return "unit-costs" if role == "baseline" and says(r"\bcosts?\b", title) else role
    return ""


def _matrix_role(block: Block) -> str:
    named = matrix_role((block.headers[0], block.title, block.sheet.name))
    return named or ("fixed-costs" if any(";" in text for text in block.texts(1)) else "")


def _amount_columns(block: Block) -> list[int]:
    """Those that could hold a supply or demand, though their headings do not say so."""
    return [
        at
        for at, role in enumerate(block.columns)
        if at
        and role in ("", "value", SLAB_PRICE)
        and block.sample(at)
        and block.holds_numbers(at)
        and not is_harmless(block.label(at))
        and not speaks_of_money(block.label(at))
    ]


def _list_role(block: Block, known: Known) -> str:
    roles, named = set(block.columns), title_role(block.title) or title_role(block.sheet.name)
    if {"setting", "value"} <= roles:
        return "settings"
    if {"source", "destination"} <= roles:
        if named == "overrules":
            return named
        priced = roles & (PRICE_ROLES | {SLAB_PRICE, "min-load", "max-load"})
        has_money = named != "baseline" and named in ("unit-costs", "fixed-costs")
        return "baseline" if "quantity" in roles and (named == "baseline" or not (priced or has_money)) else "rate-card"
    if "net-supply" in roles:
        return BOTH_SITES
    amounts = roles & {"supply", "demand"} or {amount_named(block.label(at)) for at in _amount_columns(block)} - {""}
    if len(amounts) == 2:
        return BOTH_SITES
    for role, amount in SITE_ROLES.items():
        if amount in amounts:
            return role
    if roles & {"to", "slab"} or (named == "slabs" and "from" in roles):
        return "slabs"
    if "quantity" not in roles and not _amount_columns(block):
        has_terms = len(block.headers) == 1 or roles & PLACE_ROLES or any(map(site_column_role, block.headers))
        others = known.sources - known.depots
        if is_headed_as_depots(block) and has_terms and block.rows and others and others.isdisjoint(names_in(block, 0)):
            return "depots"
        at = _site_column(block, known) if roles & PLACE_ROLES - {"country"} else None
        is_chart = "zone" in roles and roles & {"postcode", "postcode-from"}
        if is_chart and (
            at is None or len(names_in(block, at)) < len(block.rows) or not names_in(block, at) - known.sources
        ):
            return "zones"
        if at is not None:
            return "places"
        return "" if block.rows else SKIP
    if kind_column(block) is not None:
        return BOTH_SITES
    for role, site in (("sources", "source"), ("destinations", "destination")):
        said = SITE_ROLES[role] in (amount_named(block.title), amount_named(block.sheet.name))
        if said or title_role(block.sheet.name) == role or ("quantity" in roles and (site in roles or named == role)):
            return role
    # With one kind of site known, a list of the other names that the prices use is the other kind.
    names = names_in(block, 0)
    if bool(known.sources) != bool(known.destinations) and names <= known.priced and not names & known.sites:
        return "destinations" if known.sources else "sources"
    return ""


def kind_column(block: Block) -> int | None:
    """The column that says of each row whether it is a source or a destination."""
    for at in range(min(len(block.headers), 10)):
        values = set(block.sample(at))
        if len(values) < 10 and {site_kind(as_text(value)) for value in values} == set(SITE_ROLES):
            return at
    return None


def site_kind(text: str) -> str:
    role = column_role(text)
    return "sources" if role in ("source", "supply") else "destinations" if role in ("destination", "demand") else ""


def _complete_site_list(block: Block, known: Known) -> None:
    """Settle which column is the name, and which may be the amount."""
    roles, kinds = block.columns, kind_column(block)
    for at, header in enumerate(block.headers):
        # Beside a quantity, Order is a number on a form, and Orders may count them.
        if roles[at] == "demand" and words(header) in ("order", "orders") and "quantity" in roles:
            roles[at] = "demand" if words(header) == "orders" and block.holds_numbers(at) else ""
            roles[roles.index("quantity")] = "demand"
    texts = [at for at in range(len(roles)) if at != kinds and not block.holds_numbers(at)]
    names = [at for at, role in enumerate(roles) if role in ("source", "destination") and at != kinds]
    names += [at for at, role in enumerate(roles) if role == "name"] + texts + [0]
    names += [at for at in range(len(roles)) if says(r"\b(id|code|no)\b", block.headers[at])]
    shared = {at: len(names_in(block, at) & known.priced) for at in names if roles[at] not in SITE_ROLES.values()}
    if (name := next((at for at in names if at in shared), None)) is None:
        return
    if not shared[name]:
        # A column with few values, such as a zone, names no site even if the prices use it.
        unique = [at for at in shared if len(names_in(block, at)) >= len(names_in(block, name))]
        unique = [at for at in unique if roles[at] not in PLACE_ROLES]
        name = max(unique, key=shared.__getitem__, default=name)
    roles[:] = ["" if role in ("name", "source", "destination") else role for role in roles]
    roles[name] = "name"
    if block.role == "depots":
        for at in [] if "supply" in roles else [at for at, role in enumerate(roles) if role == "quantity"]:
            roles[at] = "supply"
        return
    if "net-supply" in roles:
        return
    for amount in [SITE_ROLES[block.role]] if block.role in SITE_ROLES else SITE_ROLES.values():
        if amount not in roles and (block.role in SITE_ROLES or kinds is None):
            others = _amount_columns(block)
            named = [at for at in others if amount_named(block.label(at)) == amount]
            usual = [at for at, role in enumerate(roles) if role in ("quantity", "supply", "demand")]
            for at in named or (usual or others if block.role in SITE_ROLES else ()):
                roles[at] = amount
    if block.role == BOTH_SITES and kinds is not None and any(map(names_depot, block.texts(kinds))):
        # A depot may have no amount to tell its kind by.
        roles[kinds] = "kind"
    if block.role == BOTH_SITES and kinds is not None and not set(roles) & set(SITE_ROLES.values()):
        roles[kinds] = "kind"
        for at in [] if "quantity" in roles else _amount_columns(block):
            roles[at] = "quantity"
