"""How a list of customers says how often each is served, or how much it takes at a time."""

import re
from fractions import Fraction

from sfctp_gui.files.mapping.role_names import DELIVERIES, DROP_SIZE
from sfctp_gui.files.mapping.vocabulary import speaks_of_money
from sfctp_gui.files.mapping.words import all_words, says

# Goods go on five days a week.
IN_A_YEAR = {"day": 260, "week": 52, "fortnight": 26, "month": 12, "quarter": 4, "year": 1}
USUAL = {"daily": "day", "weekly": "week", "fortnightly": "fortnight", "monthly": "month"}
_SPANS = {
    "day": r"(working |business |week)?days?|daily|(werk)?taglich|tage?",
    "week": r"weeks?|weekly|wks?|w|wochen?|wochentlich|semaines?|semanal?",
    "fortnight": r"fortnight(ly)?",
    "month": r"months?|monthly|mo|mth|monat(e|lich)?|mois",
    "quarter": r"quarters?|quarterly|quartal",
    "year": r"years?|yearly|annual(ly)?|annum|yr|jahr|jahrlich",
}
_COUNTS = {"once": "1", "twice": "2", "thrice": "3", "one": "1", "two": "2", "three": "3", "four": "4", "other": "2"}
_WEEKDAYS = ("mon?", "tue?s?|di", "wed?|mi", "thu?r?s?|do", "fri?", "sat?", "sun?|so")
_DROP = r"(orders?|drops?|deliver(y|ies)|shipments?|consignments?)"


def delivery_role(label: str) -> str:
    """`DROP_SIZE` or `DELIVERIES` if the heading speaks of either, and else an empty text."""
    if speaks_of_money(label) or says(r"\b(min\w*|max\w*|late|on time|id|days?(?<!per day))\b", label):
        return ""
    is_size = says(
        rf"\b{_DROP} size\b|\b(avg|average|mean|typical|usual) {_DROP}\b(?! per (week|month|year))|\w per {_DROP}\b"
        r"|\b(sendungs|liefer)gro(ss|ß)e\b",
        label,
    )
    is_count = says(
        r"\b(deliveries|drops|shipments|lieferungen|sendungen|freq|frequency|\w*frequenz|\w*rhythmus)\b"
        rf"|\b((no|number) of orders|orders per (day|week|month|quarter|year)|{_DROP} count)\b",
        label,
    )
    return DROP_SIZE if is_size else DELIVERIES if is_count else ""


def times_a_year(text: str) -> Fraction | None:
    """How often `weekly`, `2 x week` or `Mon, Thu` is a year. None if unclear, as biweekly is."""
    parts = [_COUNTS.get(word, word) for word in all_words(re.sub(r"(?<=\d)(?=[^\W\d])", " ", text)).split()]
    if days := _weekdays_named(text, parts):
        return Fraction(52 * days)
    if re.search(r"\d[.,-]\d", text):
        return None
    for span, words in _SPANS.items():
        if found := re.fullmatch(rf"(?:every|each|alle) (?:(\d{{1,9}}) )?(?:{words})|(14) tagig", " ".join(parts)):
            gap = int(found[1] or 0) or (14 if parts[0] == "14" else 1)
            # Days between deliveries are those of the calendar.
            return Fraction(364 if span == "day" and gap > 1 else IN_A_YEAR[span], gap)
        pattern = rf"(?:(\d{{1,9}}) )?(?:(?:x|times?|mal|days?|deliveries) )?(?:(?:a|per|pro|each|every) )?(?:{words})"
        if found := re.fullmatch(pattern, " ".join(parts)):
            is_gap = found[1] and len(parts) == 2 and parts[1].endswith(("s", "weekly")) and "twice" not in text.lower()
            return None if is_gap else Fraction(int(found[1] or 1) * IN_A_YEAR[span])
    return None


def _weekdays_named(text: str, parts: list[str]) -> int:
    """How many days a week `Mon, Thu` or `Mon-Fri` are; 0 unless each word is a day."""
    days = [
        next((at for at, day in enumerate(_WEEKDAYS) if re.fullmatch(rf"({day})(\w*(day|tag)s?)?", word)), -1)
        for word in parts
        if word != "and"
    ]
    if -1 in days:
        return 0
    is_range = len(days) == 2 and bool(re.search("[-–]", text))
    return (days[1] - days[0]) % 7 + 1 if is_range else len(set(days))


def whole_count(count: Fraction) -> str:
    """The nearest whole number of deliveries, and at least 1."""
    return str(max(int(count + Fraction(1, 2)), 1))
