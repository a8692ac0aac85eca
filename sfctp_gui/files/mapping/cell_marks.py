"""What people write in a table's cells in place of a name, a price or a choice."""

import re
from collections.abc import Iterable

from sfctp_gui.files.mapping.words import words

_CHOICE_WORDS = {"y": "yes", "true": "yes", "x": "yes", "ja": "yes", "1": "yes"}
_CHOICE_WORDS |= {"n": "no", "false": "no", "nein": "no", "0": "no", "close": "closed", "opened": "open"}


def choice_meant(choices: Iterable[str], text: str) -> str:
    """The choice that a text is another way to write, or else the text."""
    meant = {words(text), _CHOICE_WORDS.get(words(text))}
    return next((choice for choice in choices if words(choice) in meant), text)


def is_total(name: str) -> bool:
    """Whether it is only a word for a total or an average."""
    pattern = r"(grand |sub ?)?(totals?|sum)( supply| demand)?|summe|gesamt|average|итого|всего|合计"
    return re.fullmatch(pattern, words(name)) is not None


def may_be_total(name: str) -> bool:
    """Whether it is a total's word or has one among others, as `Total North` and the firm `Total Oil` do."""
    return is_total(name) or re.search(r"\b(sub ?)?totals?\b", name.lower()) is not None


def is_sign(text: str) -> bool:
    """Whether it is a sign such as `<=`, as stands between a tableau's sums and its amounts."""
    return re.fullmatch(r"""['"]?(?:[<>=]=?|=[<>]|[≤≥≦≧])['"]?""", text) is not None


def closes_lane(text: str) -> bool:
    """Whether it is a mark for a lane that may not be used, such as `x`, `n/a` or `M`."""
    marks = r"x+|×|n/?a|n\.a\.?|no|none|not (available|possible)"
    return forbids(text) or re.fullmatch(marks, text.lower()) is not None


def forbids(text: str) -> bool:
    """Whether it is one of the marks that close a lane and cannot mean that there is nothing to pay."""
    return re.fullmatch(r"m|big m|∞|inf(inity)?|closed|forbidden|no (route|service)", text.lower()) is not None


def is_ditto(text: str) -> bool:
    """Whether it stands for the value above, as `"`, `-do-` and `same` do."""
    return (
        re.fullmatch(r"""["“”„〃″]+|''|,,|-+ ?(do|") ?-+|do\.?|ditto|dto\.?|idem|same( as above)?|同上""", text.lower())
        is not None
    )
