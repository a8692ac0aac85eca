"""Read slabs that people wrote as text: `0-100`, `Up to 500 kg`, `Above 700`, `301+`, `+45`."""

import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from sfctp_gui.files.number_reader import NARROW, UNITS, parse
from sfctp_gui.text.numbers import is_number, to_text

IS_A_DATE = "This is a date, not a slab. Excel turns entries like 1-10 into dates."
_NO_LIMIT = r"m(?: ?\(.*\))?|∞|inf(?:inity)?|no limit|unlimited|open|max|(?:and |& |or )?(?:above|over|more|up)|\+"
_MONEY = "(?:usd|eur|gbp|inr|[$€£])"
_NUMBER = r"[0-9](?:[0-9.,'’ ]*[0-9])?"
# No slab takes more characters to write. Each word of a label is tried as its start, which in a long one takes minutes.
_LONGEST = 200
_FROM, _TO = f"(?P<start>{_NUMBER})", f"(?P<upper>{_NUMBER})"
_OVER, _UNDER = (
    "(?P<over>above|over|more than|greater than|>|über|más de|plus de|acima de|oltre|boven|свыше)",
    "(?P<under>below|under|less than|<|-|unter|menos de)",
)
_UP_TO = "(?:up ?to|till|until|to|max\\.?|<=|≤|bis-?|hasta|até|jusqu['’]à|fino a|tot|до)"
_UNIT = re.compile(rf"\(?(?<![a-z])(?:{UNITS}|teus?|containers?)(?![a-z])\.?\)?")
_PLAIN_SIGNS = NARROW | dict.fromkeys(map(ord, "–—−‑~～"), ord("-"))
_FORMS = [
    re.compile(form)
    for form in (
        rf"(?:(?:from|between|von|van|ab|de|da|от) |{_OVER} ?)?{_FROM} ?"
        rf"(?:-|\.\.+|and|[aà]|{_UP_TO}) ?(?:(?P<under><|under|below) ?)?{_TO}",
        rf"(?:from )?{_FROM} ?(?:-|to)? ?(?:{_NO_LIMIT}|onwards?|plus|以上)",
        rf"(?:\+|>=|≥|from|min\.?|at least|ab-?|desde|vanaf|от) ?{_FROM}",
        rf"{_OVER} ?{_FROM}",
        rf"(?:{_UP_TO}|first) ?{_TO}",
        rf"{_TO} ?(?:(?:or|and) (?:less|below|under)|以下|以内)",
        rf"{_UNDER} ?{_TO}",
    )
]


class Heading(NamedTuple):
    """A slab as written. `over` and `under` mean that the start or the upper bound is itself left out."""

    start: str
    upper: str
    over: bool = False
    under: bool = False


def means_no_limit(text: str) -> bool:
    """Whether it stands for an endless bound, as `M`, `∞` and `and above` do."""
    return re.fullmatch(_NO_LIMIT, text.lower()) is not None


@lru_cache(maxsize=1 << 12)
def parse_heading(text: str) -> Heading | None:
    """The slab that the whole text is, or None."""
    if len(text) > _LONGEST:
        return None
    text = " ".join(_UNIT.sub("", text.translate(_PLAIN_SIGNS).lower().replace("_", " ").replace("t/m", "to")).split())
    for form in _FORMS:
        if match := form.fullmatch(text):
            found = match.groupdict(default="")
            start, upper = found.get("start", ""), found.get("upper", "")
            if all(parse(number) for number in (start, upper) if number):
                return Heading(start, upper, bool(found.get("over")), bool(found.get("under")))
    return None


def split_heading(text: str) -> tuple[str, Heading | None]:
    """A label such as `Rate 0-100 kg` or `Charge (above 300)` as its words and its slab."""
    if len(text) > 5 * _LONGEST:
        return text, None
    if (
        remark := re.search(
            rf" ?(\((?:{_MONEY} ?)?(?:flat|fixed|lump ?sum|per |/)[^()]*\)|\({_MONEY}\))$", text, re.IGNORECASE
        )
    ) and remark.start():
        words, heading = split_heading(text[: remark.start()])
        return (f"{words} {remark[1]}".strip(), heading) if heading else (text, None)
    for word in re.finditer(r"(?:^|(?<=[\s(:]))\S", text):
        rest = text[word.start() :]
        if heading := parse_heading(rest) or parse_heading(rest.strip("()")):
            dash_as_punctuation = word.start() and re.match(r"[-–—] ", rest)
            # In "Per kg over 10 kg", the first unit is not the slab's.
            if not dash_as_punctuation and not re.search(r"(?i)(\bper|/) ?$", text[: word.start()]):
                return text[: word.start()].strip(" (:"), heading
    return text, None


def break_code(header: str) -> str:
    """The slab that a less-than-truckload code stands for: L5C is under 500 lb, and M2M from 2,000."""
    found = re.fullmatch(r"(L|LT|M)?(\d{1,2})([CM])", header.upper())
    if not found:
        return ""
    return f"{'<' if found[1] in ('L', 'LT') else '+'}{int(found[2]) * (100 if found[3] == 'C' else 1000)} lb"


def air_codes(headers: Sequence[str]) -> dict[str, str]:
    """The slabs of an air tariff's codes: Q45 or +45 is from 45 kg, and N, the normal rate, is for all below."""
    starts = {text: found[1] for text in headers if (found := re.fullmatch(r"(?i)[Q+] ?\+?(\d+) ?(?:kgs?|k)?", text))}
    normal = [text for text in headers if text.upper() in ("N", "NORMAL")]
    if not starts or not (normal or any(text[0] in "Qq" for text in starts)):
        return {}
    return {text: f"+{start} kg" for text, start in starts.items()} | dict.fromkeys(normal, "+0 kg")


def slab_bounds(headings: Sequence[Heading], read: Callable[[str], str], grain: Decimal) -> list[tuple[str, str]]:
    """From and To for one lane's headings, in the order given. A bound that is left out moves in by `grain`."""
    numbers = [each._replace(start=read(each.start), upper=read(each.upper)) for each in headings]
    bounds = [(each.start, each.upper) for each in numbers]
    if not all(is_number(text) for pair in bounds for text in pair if text):
        return bounds
    order = sorted(
        range(len(numbers)),
        key=lambda at: (Decimal(numbers[at].start or numbers[at].upper or 0), bool(numbers[at].start)),
    )
    above = "0"
    for place, index in enumerate(order):
        start, upper, over, under = numbers[index]
        following = numbers[order[place + 1]] if place + 1 < len(order) else None
        if not upper and following and following.start:
            upper, under = following.start, not following.over
        if under:
            upper = to_text(Decimal(upper) - grain)
        if over and start != above:
            start = to_text(Decimal(start) + grain)
        bounds[index] = (start or above, upper)
        above = upper
    return bounds


def open_ends(lower: str, upper: str) -> tuple[bool, bool]:
    """Whether the headings of two columns of bounds leave out a load that is just on the lower one, and the upper."""
    is_out = r"\b(excl\w*|not incl\w*|{})\b|{}(?!=)"
    over = re.search(is_out.format("over|above|more than|greater than|über", ">"), lower, re.IGNORECASE)
    under = re.search(is_out.format("below|under|less than|unter", "<"), upper, re.IGNORECASE)
    is_in = r"(?i)(?<!not )\b(incl\w*|at least|and (above|over)|or more)\b|[<>]=|[≤≥]"
    starts_in, ends_in = re.search(is_in, lower), re.search(is_in, upper) or "not " in upper.lower()
    return bool(over and not starts_in), bool(under or (starts_in and not ends_in))
