"""Shorten lists and text, but never in the middle of a figure: half a number reads as another number."""

import re
from collections.abc import Sequence

# With its sign, its groups and decimals in any locale, and its exponent or percent sign.
_FIGURE = re.compile(r"[-−]?\d+(?:(?:[.,'’\u00a0\u202f]| (?=\d{3}(?!\d)))\d+)*(?:[eE][-+]?\d+|%)?")


def shortened(text: str, most: int = 160) -> str:
    """A figure that does not fit is left out whole."""
    if len(text) <= most:
        return text
    end = max(most - 1, 0)
    cut = next(figure.start() for figure in _FIGURE.finditer(f"{text}|0") if figure.end() > end)
    return f"{text[: min(end, cut)]}…"


def listed(names: Sequence[object], most: int = 6) -> str:
    """The first `most` with commas between, and then how many more there are."""
    return ", ".join(map(str, names[:most])) + (f" and {len(names) - most:,} more" if len(names) > most else "")


def joined(names: Sequence[object], most: int = 6) -> str:
    """As `listed`, with "and" before the last."""
    return f"{listed(names[:-1], most)} and {names[-1]}" if 1 < len(names) <= most else listed(names, most)


def in_words(first: list[str], count: int, others: str, most: int) -> str:
    """A list of `count` things, of which these are the first. It has `most` parts, and "and" before the last."""
    shown = first if count <= most else [*first[: most - 1], f"{count - most + 1:,} {others}"]
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))
