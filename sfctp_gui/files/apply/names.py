"""Match the names in tables of prices to the sites."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial

from sfctp_gui.files.apply.draft import Draft
from sfctp_gui.files.mapping.inquiry import MAX_QUESTIONS
from sfctp_gui.files.mapping.model import Cells, Place
from sfctp_gui.files.mapping.vocabulary import may_be_total, says, speaks_of_money
from sfctp_gui.inputs.lane_faults import near_match
from sfctp_gui.inputs.tables import name_key, site_noun
from sfctp_gui.text.shortening import listed

_ANY_SITE = r"^(all|any|other|rest|default|elsewhere|everywhere|remaining)s?\b"
# Pairs of names, in the search for slips. Thousands of strangers among thousands of sites would take many minutes.
_MOST_COMPARED = 1_000_000


def finder(known: Mapping[str, int]) -> Callable[[str], int | None]:
    """Finds a site by its name, or by its number however many zeros pad it."""
    numbered: dict[str, list[int]] = {}
    for key, row in known.items():
        if key.isdecimal():
            numbered.setdefault(key.lstrip("0"), []).append(row)

    def find(name: str) -> int | None:
        key = name_key(name)
        rows = numbered.get(key.removesuffix(".0").lstrip("0"), ()) if key[:1].isdecimal() else ()
        return known.get(key, rows[0] if len(rows) == 1 else None)

    return find


def match_names(
    draft: Draft,
    table: str,
    names: Sequence[str],
    place_of: Callable[[int], Place],
    new_allowed: bool = False,
    repeats: bool = False,
) -> list[int | None]:
    """Each name's place on a side of the lanes; with `new_allowed`, its row in a list of sites.

    One that is not there is asked about or skipped. `repeats`: a site may stand in many rows,
    so one that was found may be misspelt in another.
    """
    inquiry, tables = draft.inquiry, draft.tables
    known, rows = (
        (tables.positions(table), tables.sites(table)) if new_allowed else (tables.places(table), tables.side(table))
    )
    find, sites, what = finder(known), [row.name for row in rows], site_noun(table)
    found = {name: find(name) for name in dict.fromkeys(names)}
    present = set(found.values())
    # A table for one leg of the way leaves out the sites of the other.
    kinds = {tables.site_at(table, index)[0] for index in present if index is not None}
    absent = [
        sites[index]
        for index in known.values()
        if index not in present and (not kinds or tables.site_at(table, index)[0] in kinds)
    ]
    skipped, compared, numbered = [], 0, cache(partial(_by_digits, sites))
    for name in [name for name, row in found.items() if row is None and name and not may_be_total(name)]:
        key, close = f"name:{name_key(name)}", None
        may_ask = (
            not inquiry.answers.get("skip-unknown")
            and len(inquiry.questions) < MAX_QUESTIONS
            and name_key(name) not in draft.strangers
        )
        if (may_ask and (compared < _MOST_COMPARED or not tables.is_vast)) or key in inquiry.answers:
            # PORT07 is no slip for PORT08.
            twins = numbered().get(_digits(name), []) if repeats else []
            close, compared = near_match(name, absent + twins), compared + len(absent) + len(twins)
        is_price = not new_allowed and ("%" in name or speaks_of_money(name) or says(_ANY_SITE, name) or name == "*")
        if key in inquiry.answers or (may_ask and (close or is_price or (absent and not new_allowed))):
            numbered_alike = [site for site in absent if _digits(site) == _digits(name)]
            likely = [*([close] if close else []), *(numbered_alike + absent)[:200]]
            options = {each: each for each in likely} | {"-": "It is new" if new_allowed else "Skip it"}
            guess, place = next(iter(likely), "NAME"), place_of(names.index(name))
            hint = f'Did you mean "{guess}"?' if close else f'"{guess}" is not in this table: is it the same?'
            text = f'{place}: "{name}" is not a {what}. {hint if likely else "It may change the prices. Skip it?"}'
            flag = f'--name "{name}={guess}", or --skip-unknown to leave it out'
            answer = inquiry.ask(key, text, options, Cells.at(place), flag=flag, takes_any=True)
            found[name] = known.get(name_key(answer))
            if found[name] is not None or not answer:
                continue
        if is_price:
            place = place_of(names.index(name))
            inquiry.leave_out(f'{place}: the prices for "{name}" are not used, as it is no {what}.', place.sheet)
        skipped.append(name)
    if skipped and not new_allowed:
        inquiry.note(f"{place_of(0).sheet}: skipped, as not among the {table.lower()}: {listed(skipped)}.")
    return list(map(found.__getitem__, names))


def _digits(name: str) -> tuple[str, ...]:
    return tuple(re.findall(r"\d+", name))


def _by_digits(names: Sequence[str]) -> dict[tuple[str, ...], list[str]]:
    found: dict[tuple[str, ...], list[str]] = {}
    for name in names:
        found.setdefault(_digits(name), []).append(name)
    return found
