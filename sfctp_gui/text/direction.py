"""Keep names in the order in which they are written, whichever way their own script runs."""

import unicodedata
from functools import lru_cache

_ISOLATE, _END_OF_ISOLATE, _LEFT_TO_RIGHT = "\u2068", "\u2069", "\u200e"


@lru_cache(maxsize=1 << 12)
def isolated(name: str) -> str:
    """A name that runs left to right is left as it is. The marks around any other serve where isolates are unknown."""
    if name.isascii() or not any(
        unicodedata.bidirectional(each) in ("R", "AL", "AN", "RLO", "RLE", "RLI") for each in name
    ):
        return name
    return f"{_LEFT_TO_RIGHT}{_ISOLATE}{name}{_END_OF_ISOLATE}{_LEFT_TO_RIGHT}"


def route_text(*names: str) -> str:
    """The names with arrows between. Two Hebrew or Arabic names would otherwise swap places around theirs."""
    return " → ".join(map(isolated, names))
