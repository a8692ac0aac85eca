"""Tell a list with periods across from a matrix or a card, and one with both signs from a list of demands."""

import re

from sfctp_gui.files.keys.known import Known
from sfctp_gui.files.mapping.box_types import heads_boxes, teu_of
from sfctp_gui.files.mapping.cell_marks import may_be_total
from sfctp_gui.files.mapping.contents import number_in
from sfctp_gui.files.mapping.doubts import ALL_ROWS, EACH
from sfctp_gui.files.mapping.headings import header_role, matrix_role
from sfctp_gui.files.mapping.inquiry import Answers, column_answer
from sfctp_gui.files.mapping.model import BOTH_SITES, SITE_ROLES
from sfctp_gui.files.mapping.period_names import (
    QUARTER,
    WEEK,
    When,
    is_code,
    names_period,
    read_period,
    span_named,
    spelt_out,
    split_period,
)
from sfctp_gui.files.mapping.role_names import BODY_ROLES, OPENING, PRICE_ROLES, SCOPE_ROLES, SKIP, SLAB_PRICE
from sfctp_gui.files.mapping.stock_words import is_of_balances, names_stock, side_named, stock_role
from sfctp_gui.files.mapping.vocabulary import amount_named, dimension_named, speaks_of_money, speaks_of_prices
from sfctp_gui.files.mapping.words import says
from sfctp_gui.files.slab_reader import parse_heading
from sfctp_gui.files.tidy.blocks import Block
from sfctp_gui.inputs.tables import name_key

_OF_SITES = r"\b(production|manufacturing|purchas\w+|procurement|processing) (unit )?(costs?|prices?)\b"
_AMOUNTS = (*SITE_ROLES.values(), "net-supply", "quantity")


def lay_out_periods(block: Block, known: Known, answers: Answers) -> None:
    """The columns that are headed by a period get the role of their heading's other words."""
    found = {at: split_period(block.label(at)) for at in range(len(block.headers))}
    found = {at: each for at, each in found.items() if each[1] and block.holds_numbers(at)}
    titles = " ".join([block.title, block.sheet.name, block.headers[0] * (0 not in found)])
    found = _only_periods(found, titles, known)
    fewest = 1 if known.has_periods else 2
    if len({period for _, period in found.values()}) < fewest or _is_declined(block, found, answers):
        return
    span = span_named(titles)
    block.periods = {at: (words, spelt_out(period, span)) for at, (words, period) in found.items()}
    for at in range(len(block.columns)):
        if at in found:
            block.columns[at] = _role_of_words(found[at][0])
        elif at and block.holds_numbers(at) and may_be_total(block.label(at)):
            block.columns[at] = SKIP


def _role_of_words(words: str) -> str:
    role = side_named(words) or (words and header_role(words))
    return "" if role == SLAB_PRICE else role


def _only_periods(found: dict[int, tuple[str, str]], titles: str, known: Known) -> dict[int, tuple[str, str]]:
    """Of headings that are split into words and what may be a period, those where it is one."""
    # Demands for two years are as likely last year's and this year's.
    years = [
        at for at, (words, text) in found.items() if re.fullmatch(r"20\d\d", text) and amount_named(f"{words} {titles}")
    ]
    return {at: each for at, each in found.items() if (at in years and years[2:]) or _is_period(*each, titles, known)}


def _is_period(words: str, period: str, titles: str, known: Known) -> bool:
    if name_key(period) in known.priced or (name_key(period) in known.sites and not period.isdecimal()):
        return period.isdecimal() and not words and span_named(titles) is not None and bool(amount_named(titles))
    if not is_code(period):
        # Excel makes a date of the slab 1-10, and 2000-01 may be a range of loads.
        return not (parse_heading(period) and not period.startswith(("20", "0")))
    span, said = (read_period(period) or When("", 0)).span, span_named(titles)
    if period.isdecimal():
        return said is not None and not words and not _is_only_a_basis(titles)
    is_of_amounts = amount_named(f"{words} {titles}") or is_of_balances(titles) or known.has_periods
    return said == span or (span in (WEEK, QUARTER) and bool(is_of_amounts or speaks_of_money(words)))


def _is_only_a_basis(titles: str) -> bool:
    """As in Cost per week, over numbered sites."""
    return speaks_of_money(titles) or bool(matrix_role((titles,)))


def _is_declined(block: Block, found: dict[int, tuple[str, str]], answers: Answers) -> bool:
    """Whether the planner has chosen one of these columns, or their sum."""
    labels, table = {name_key(block.label(at)) for at in found}, (block.number, block.sheet.name)
    said = amount_named(" ".join([block.title, block.sheet.name, *(words for words, _ in found.values())]))
    for amount in SITE_ROLES.values():
        answer = answers.get(f"amount:{amount}", "")
        if name_key(answer) in labels or (answer in (ALL_ROWS, EACH) and (amount == "demand" or said != "demand")):
            return True
    roles = [column_answer(answers, "column", table, block.label(at), block.left + at)[0] for at in found]
    return sum(role in (*SITE_ROLES.values(), "rate") for role in roles) == 1 < len(roles)


def is_by_period(block: Block) -> bool:
    """Whether periods run across the block, or down one of its columns."""

    def is_key(at: int) -> bool:
        values = [] if block.holds_numbers(at) else list(set(block.sample(at)))[:20]
        return dimension_named(block.label(at)) == "period" or (
            bool(values) and all(names_period(str(each)) for each in values)
        )

    return bool(block.periods) or any(is_key(at) for at in block.having("", "period") if at < 30)


def may_be_signed(block: Block) -> bool:
    """Whether it goes by period or by type of box. Other lists of both signs are known by their lanes."""
    return is_by_period(block) or any(is_of_boxes(block, at) for at in block.having("")[:30])


def is_of_boxes(block: Block, column: int) -> bool:
    """Whether its heading speaks of types of container or names one, or its first entry does."""
    texts = [block.label(column), *(each for each in block.sample(column)[:1] if isinstance(each, str))]
    return heads_boxes(texts[0]) or any(map(teu_of, texts))


def gives_site_terms(block: Block) -> bool:
    """Whether its prices are sites' own costs of stock or of goods, which are laid out as a card's are."""
    prices = [block.label(at) for at in block.having(*PRICE_ROLES)]
    is_said = all(map(stock_role, prices)) or (any(says(_OF_SITES, each) for each in prices) and is_by_period(block))
    return bool(prices) and is_said and not block.having(*SCOPE_ROLES, SLAB_PRICE)


def _with_stock_roles(block: Block) -> None:
    """Beside demands by period, a stock is no supply."""
    for at in block.having("", "supply") if block.periods or "demand" in block.columns else ():
        label = block.label(at)
        if at and at not in block.periods and at not in block.chosen and block.holds_numbers(at):
            block.columns[at] = stock_role(label) or (OPENING if names_stock(label) else block.columns[at])


def role_by_signs(block: Block, known: Known, amounts: list[int]) -> str:
    """For a list by period whose figures are surpluses and deficits. `amounts` are its columns of figures."""
    for at in block.having("") if not block.periods else ():
        block.columns[at] = side_named(block.label(at)) if block.holds_numbers(at) else ""
    if is_by_period(block):
        _with_stock_roles(block)
    if {*SITE_ROLES.values()} <= set(block.columns):
        return BOTH_SITES
    own = [at for at in block.periods or [*amounts, *block.having(*_AMOUNTS)] if block.columns[at] in ("", *_AMOUNTS)]
    own = [at for at in own if dimension_named(block.label(at)) != "period"]
    are_of_one_kind = len(own) < 2 or block.periods or all(teu_of(block.label(at)) for at in own)
    if not (are_of_one_kind and _hold_balances(block, known, own)):
        return ""
    for at in own:
        block.columns[at] = "net-supply"
    return BOTH_SITES


def _hold_balances(block: Block, known: Known, columns: list[int]) -> bool:
    signs = [number > 0 for at in columns for value in block.sample(at) if (number := number_in(value))]
    if len(set(signs)) < 2:
        return False
    if any(map(is_of_balances, (block.title, block.sheet.name, *map(block.label, columns)))):
        return True
    # A few negative lines among a list's demands are returns.
    return not known.has_other_list(block, *SITE_ROLES) and 10 * min(map(signs.count, (True, False))) >= len(signs)


def complete_periods(block: Block) -> None:
    """Columns that only a period heads hold what the table is for."""
    bare = [at for at, (words, _) in block.periods.items() if not block.columns[at] and not speaks_of_money(words)]
    role = {**SITE_ROLES, "depots": "supply", BOTH_SITES: "quantity"}.get(block.role, "")
    titles = (block.title, block.sheet.name)
    title = next((each for each in titles if speaks_of_prices(each) or amount_named(each)), "")
    if block.role == "rate-card":
        role = BODY_ROLES.get(matrix_role(titles), "")
    elif speaks_of_prices(title) and not says(r"\b(demands?|suppl(y|ies)|capacit(y|ies)|forecasts?)\b", title):
        block.periods |= {at: (block.periods[at][0] or title, block.periods[at][1]) for at in bare}
        return
    for at in () if set(block.having(*_AMOUNTS)) & block.periods.keys() else bare:
        block.columns[at] = role
