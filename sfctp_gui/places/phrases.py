"""The runs of words in what a planner typed, any of which may be a town, a region or a country."""

import re
from collections import Counter
from collections.abc import Collection, Iterable
from itertools import accumulate
from typing import NamedTuple

from sfctp_gui.places.spelling import key_of_words, words_of

LONGEST_NAME, MOST_WORDS = 6, 16
# What a site is, and in which part of its town.
SITE_WORDS = frozenset(
    """
    dc rdc cdc ndc fc wh whs cfa cd depot warehouse hub plant factory mill works site store shop branch terminal yard
    customer client dealer market supplier source destination distribution center centre fulfillment fulfilment
    logistics logistik crossdock cross dock regional central port harbour harbor of icd cfs airport office unit
    werk lager zentrallager kunde filiale niederlassung hafen usine entrepot planta almacen fabrica cliente
    north south east west nord sud sued ost est ouest norte sur northern southern eastern western mitte
    city town district county area metro greater urban rural shi sheng province ot cedex pt dist road
    merkez de del di do centro distribucion distribuicao junction jn cantt station agence nagar
    """.split()  # noqa: SIM905
)
# After one of these, a town's name is part of another's: Mount Wellington is not Wellington.
NAME_STARTS = frozenset(
    """
    mt mount new neu nova nueva bad san santa st saint fort ft lake little great old upper lower villa klein gross
    """.split()  # noqa: SIM905
)
_BREAK = re.compile(r"[,;/|()\[\]_]| [-–] ")


class Phrase(NamedTuple):
    """`words` are its places among the text's words."""

    words: range
    key: str


class Text:
    """`idle` are the places of its words that name no place by themselves."""

    def __init__(self, town: str, state: str, usual: Collection[str]) -> None:
        parts = [words_of(part) for part in _BREAK.split(town)]
        self.words = [word for part in parts for word in part][:MOST_WORDS]
        self.town_words = range(len(self.words))
        self.words += words_of(state)[:LONGEST_NAME]
        self.breaks = {0, len(self.town_words), len(self.words), *accumulate(map(len, parts[:-1]))}
        self.idle = {
            at
            for at, word in enumerate(self.words)
            if word in SITE_WORDS or word in usual or len(word) < 2 or word[-1].isdigit() or at not in self.town_words
        }
        if self.words[:1] in (["puerto"], ["porto"]) and 1 in self.idle:
            self.idle.add(0)
        count = len(self.words)
        runs = (range(at, end) for at in range(count) for end in range(at + 1, min(at + LONGEST_NAME, count) + 1))
        self.phrases = [Phrase(run, key_of_words(self.words[run.start : run.stop])) for run in runs]

    @property
    def names(self) -> list[Phrase]:
        """The phrases that may be a town's name."""
        return [
            each
            for each in self.phrases
            if each.words.stop <= len(self.town_words) and not self.idle.issuperset(each.words)
            if len(each.key) > 2 or not each.key.isascii() or each.words == self.town_words
        ]

    def stands_apart(self, phrase: Phrase) -> bool:
        """Whether it is a part by itself, but for a postcode."""
        first = max(at for at in self.breaks if at <= phrase.words.start)
        end = min(at for at in self.breaks if at >= phrase.words.stop)
        beside = [*range(first, phrase.words.start), *range(phrase.words.stop, end)]
        return all(self.words[at].isdecimal() and len(self.words[at]) > 3 for at in beside)


def usual_words(texts: Iterable[str]) -> set[str]:
    """Those that many of the names share, such as the planner's firm."""
    distinct = {tuple(words) for text in texts if len(words := words_of(text)) > 1}
    counts = Counter(word for words in distinct for word in set(words))
    return {word for word, count in counts.items() if count >= max(3, len(distinct) / 100)}
