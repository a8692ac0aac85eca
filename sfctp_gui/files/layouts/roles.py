"""Decide what each table is and what each of its columns holds."""

from sfctp_gui.core.tables import name_key
from sfctp_gui.files.layouts.blocks import Block, is_numeric
from sfctp_gui.files.layouts.draft import Answers
from sfctp_gui.files.layouts.vocabulary import PRICE_ROLES, SKIP, column_role, slab_number, title_role
from sfctp_gui.files.number_reader import parse
from sfctp_gui.files.slab_reader import split_heading

MATRIX_ROLES = ("unit-costs", "fixed-costs")
# A slab's column whose prices may be rates or charges, until the file or the planner says which.
SLAB_PRICE = "slab-price"
SAMPLE = 50


def assign_roles(block: Block, answers: Answers, sites: set[str]) -> None:
    """`sites` holds the keys of the names known so far. A role stays empty where nothing tells it."""
    block.columns = _column_roles(block, answers)
    chosen = answers.get(f"table:{block.number}") or answers.get(f"table:{name_key(block.sheet.name)}")
    as_matrix = not block.own_role and is_matrix(block, sites)
    block.role = chosen or block.own_role or (_matrix_role(block) if as_matrix else _list_role(block))
    if block.role in MATRIX_ROLES or (block.role == "baseline" and as_matrix):
        block.columns = []
    elif block.role in ("sources", "destinations"):
        _complete_site_list(block)


def labels(block: Block) -> list[str]:
    """What may say what a matrix is, nearest first."""
    return [block.headers[0], block.title, block.sheet.name]


def margins(block: Block) -> dict[str, tuple[str, int]]:
    """A tableau's Supply and Demand: each as ("column", its index) or ("row", its place among the rows)."""
    if block.own_role:
        return {}
    found = {
        column_role(text): ("row", at)
        for at, text in enumerate(block.texts(0))
        if at in (0, len(block.rows) - 2, len(block.rows) - 1)
    }
    found |= {column_role(text): ("column", at) for at, text in enumerate(block.headers) if at}
    return {role: found[role] for role in ("supply", "demand") if role in found}


def is_matrix(block: Block, sites: set[str]) -> bool:
    across = [name_key(header) for header in block.headers[1:] if header]
    if 2 * sum(name in sites for name in across) > len(across):
        return True
    if any(way == "row" for way, _ in margins(block).values()):
        return True
    unknown = sum(not role for role in block.columns[1:])
    return not block.headers[0] and 2 * unknown > len(across) and _holds_numbers(block, 1)


def _holds_numbers(block: Block, column: int) -> bool:
    values = [value for row in block.rows[:SAMPLE] if (value := block.sheet.cell(row, block.left + column)) is not None]
    return 2 * sum(map(is_numeric, values)) >= len(values)


def _column_roles(block: Block, answers: Answers) -> list[str]:
    roles = [_column_role(block, column) for column in range(len(block.headers))]
    others = set(roles) - {"from", "to"}
    firsts = [roles.index(bound) for bound in ("from", "to") if bound in roles]
    all_text = not any(_holds_numbers(block, at) for at in firsts)
    for bound, site in (("from", "source"), ("to", "destination")):
        # From and To name sites unless they hold numbers, and in a price list the first of each always does.
        if bound in roles and site not in others and block.headers[at := roles.index(bound)].lower() == bound:
            priced = others & (PRICE_ROLES | {SLAB_PRICE, "quantity"})
            if (priced and "slab" not in others) or all_text:
                roles[at] = site
    if "source" in roles and "destination" in roles:
        roles = [
            role or (SLAB_PRICE if parse(header) else "") for role, header in zip(roles, block.headers, strict=True)
        ]
    return [answers.get(f"column:{name_key(block.label(at))}", role) for at, role in enumerate(roles)]


def _column_role(block: Block, column: int) -> str:
    header, group = block.headers[column], block.groups[column]
    words, heading = split_heading(header)
    if heading or (slab_number(header) and not column_role(header)):
        said = title_role(words) or title_role(group)
        return {"unit-costs": "slab-rate", "fixed-costs": "slab-charge"}.get(said, SLAB_PRICE)
    return (group and column_role(f"{group} {header}")) or column_role(header)


def _matrix_role(block: Block) -> str:
    named = next((role for label in labels(block) if (role := title_role(label)) in (*MATRIX_ROLES, "baseline")), "")
    if named:
        return named
    if any(";" in text for text in block.texts(1)):
        return "fixed-costs"
    return "unit-costs" if margins(block) else ""


def _list_role(block: Block) -> str:
    roles, named = set(block.columns), title_role(block.title) or title_role(block.sheet.name)
    if {"setting", "value"} <= roles:
        return "settings"
    if {"source", "destination"} <= roles:
        if named == "overrules":
            return named
        priced = roles & (PRICE_ROLES | {SLAB_PRICE, "min-load", "max-load"})
        return "baseline" if "quantity" in roles and (named == "baseline" or not priced) else "rate-card"
    for role, amount, site in (("sources", "supply", "source"), ("destinations", "demand", "destination")):
        if amount in roles and not {"supply", "demand"} <= roles and not roles & ({"source", "destination"} - {site}):
            return role
    if roles & {"to", "slab"} or (named == "slabs" and "from" in roles):
        return "slabs"
    for role, site in (("sources", "source"), ("destinations", "destination")):
        if (
            title_role(block.sheet.name) == role
            or (site in roles and "quantity" in roles)
            or (named == role and "quantity" in roles)
        ):
            return role
    return "" if block.rows else SKIP


def _complete_site_list(block: Block) -> None:
    """Settle which column is the name and which the amount, where only one can be."""
    amount = "supply" if block.role == "sources" else "demand"
    roles = block.columns
    names = [at for at, role in enumerate(roles) if role in ("source", "destination")] or [
        at for at, role in enumerate(roles) if role == "name"
    ]
    name = names[0] if names else next((at for at in range(len(roles)) if not _holds_numbers(block, at)), 0)
    roles[:] = [
        "name" if at == name else "" if role in ("name", "source", "destination") else role
        for at, role in enumerate(roles)
    ]
    if amount not in roles:
        numeric = [at for at, role in enumerate(roles) if role in ("quantity", "supply", "demand")]
        numeric = numeric or [at for at, role in enumerate(roles) if not role and _holds_numbers(block, at)]
        if len(numeric) == 1:
            roles[numeric[0]] = amount
