"""The usual words for stock and what it costs, and for surpluses and deficits."""

import re

from sfctp_gui.files.mapping.measure import read_measure
from sfctp_gui.files.mapping.role_names import HOLDING, LEAST, OPENING, STORAGE
from sfctp_gui.files.mapping.vocabulary import speaks_of_prices
from sfctp_gui.files.mapping.words import all_words, says

_STOCK = r"(stocks?|inventor(y|ies)|inv|\w{0,40}bestand|on hand|soh)"
_PLUS = r"surplus\w*|excess|suppl(y|ies)|availab\w+|uberschuss"
_MINUS = r"deficits?|short(age|fall)?s?|demands?|needs?|needed|requir\w+|bedarf"
_ROLES = {
    HOLDING: r"\b(holding|carrying|lager\w*kosten)\b"
    r"|\b(storage|stock|inventory|yard) (costs?|rates?|fees?|charges?)\b",
    LEAST: rf"\b(safety|buffer|least|min|minimum) (\w+ )?{_STOCK}|{_STOCK} (min|minimum)\b"
    "|(sicherheits|mindest)bestand",
    STORAGE: rf"\b(storage|yard|holding) (cap\w*|limit|space)|\b(max|maximum) (\w+ )?({_STOCK}|storage)\b"
    rf"|{_STOCK} (max|maximum|cap\w*|limit)\b|lagerkapazitat",
    OPENING: rf"\b(opening|initial|init|starting|start|beginning|current) ({_STOCK}|balance)|anfangsbestand",
}


def stock_role(label: str) -> str:
    """One of `STOCK_ROLES`, or an empty text. Days of cover, or a share of the goods' value, have none."""
    if "%" in label or says(r"\b(percent\w*|pct|days|weeks|cover|value|total|date)\b", label):
        return ""
    is_money = speaks_of_prices(label) or bool(read_measure(label).currency)
    if says(r"^storage\b(?! (loc|bin|type))", label) and not says(_ROLES[HOLDING], label):
        return HOLDING if is_money or read_measure(label).per else STORAGE
    roles = [HOLDING] if is_money else [STORAGE, HOLDING, LEAST, OPENING]
    return next((role for role in roles if says(_ROLES[role], label)), "")


def names_stock(label: str) -> bool:
    """Whether it heads goods that are there once, and do not come anew in each period."""
    is_level = says(r"\b(closing|ending|end|final|target|projected|days|weeks|value)\b", label)
    return says(rf"\b{_STOCK}\b", label) and not (is_level or speaks_of_prices(label) or read_measure(label).period)


def comes_each_period(label: str) -> bool:
    """Whether it heads a supply that holds in each period: a capacity, or a figure per week or month."""
    return says(r"\b(cap|capaci[td]\w+|kapazitat\w*|production|output|throughput)\b", label) or bool(
        read_measure(label).period
    )


def is_under_way(title: str) -> bool:
    """Whether a title says that its goods are in transit."""
    return says(r"\b(in ?transit|on the (way|water)|under ?way|scheduled receipts|unterwegs)\b", title)


def is_of_balances(text: str) -> bool:
    """Whether it heads figures of both signs."""
    has_both = says(rf"\b({_PLUS})\b", text) and says(r"\b(deficit|short(age|fall)?)s?\b", text)
    return has_both or says(r"\b(imbalances?|balances?|net|saldo)\b", text) or bool(sign_of_supplies(text))


def side_named(label: str) -> str:
    """`supply` for a surplus, and `demand` for a deficit."""
    found = re.fullmatch(r"(surplus)(es)?|deficits?", " ".join(all_words(label).split()[:1]))
    return "" if not found or is_of_balances(label) else "supply" if found[1] else "demand"


def sign_of_supplies(text: str) -> int:
    """1 or -1, from a legend such as `+ surplus / - deficit`, `surplus (+)` or `negative = shortage`; else 0."""
    signs = {r"\+|\bpositive\w*|\bplus\b": 1, r"(?<![\w)])[-−–]|\bnegative\w*|\bminus\b": -1}
    is_, text = (
        r"(?: ?(?:values?|numbers?|figures?|is|are|means?|an?|=|:|\)))* ?",
        re.sub(r"\+ ?/ ?[-−–]|[-−–] ?/ ?\+", "", text.lower()),
    )
    for form in (r"(?:{words}) ?(?:is |are |[(=:] ?)(?:{sign})(?! ?[a-z])", r"(?:{sign}){is_}(?:{words})\b"):
        found = {
            (sign, own * side)
            for sign, own in signs.items()
            for words, side in ((_PLUS, 1), (_MINUS, -1))
            if re.search(form.format(words=words, sign=sign, is_=is_), text)
        }
        # A dash alone may only part a title from its next word.
        is_marked = len(found) > 1 or re.search(r"\+|positive|negative|minus|\([-−–]\)|[-−–] ?=", text)
        if is_marked and len(said := {each for _, each in found}) == 1:
            return said.pop()
    return 0
