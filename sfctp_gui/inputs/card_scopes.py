"""Which row of a card holds for a lane: the narrowest of those that name it."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import NamedTuple

from sfctp_gui.inputs.bands import Band, read_bands
from sfctp_gui.inputs.postcode_lists import read_spans
from sfctp_gui.inputs.postcodes import Span, Style, zone_key
from sfctp_gui.inputs.rows import ZoneRow
from sfctp_gui.inputs.tables import name_key

# A row's offer, source, zone, postcodes, and the start and end of its distances; None for an empty row.
Scope = tuple[str, ...] | None


class Clash(NamedTuple):
    """Two rows that both claim some lanes, by the `CardRow` field in which they do."""

    row: int
    other: int
    field: str


class Ladder:
    """The rows for one source and place: those with a band of distance, and those for any distance."""

    def __init__(self) -> None:
        self.banded: list[tuple[str, str, int]] = []
        self.plain: list[int] = []
        self.bands: list[Band] = []
        self._uppers: list[Decimal] = []

    def finish(self) -> None:
        """Sort the bands, once all rows are added and before any is looked up."""
        self.banded.sort(key=lambda each: (float(each[1] or "inf"), float(each[0] or 0)))
        self.bands = read_bands([each[:2] for each in self.banded])
        self._uppers = [band.upper for band in self.bands]

    def row_at(self, distance: Decimal) -> int | None:
        """The row whose band holds this distance, else one for any distance, else None. 0 is in the first band."""
        at = bisect_left(self._uppers, distance)
        if at < len(self.bands) and distance >= self.bands[at].start:
            return self.banded[at][2]
        return self.plain[0] if self.plain else None

    def clashes(self, field: str) -> Iterator[Clash]:
        """The rows that repeat another, which are blamed on `field`, and those whose distances overlap."""
        yield from (Clash(row, self.plain[0], field) for row in self.plain[1:] if row != self.plain[0])
        for (_, below, other), (start, upper, row) in pairwise(self.banded):
            end = float(below or "inf")
            if row != other and (float(upper or "inf") == end or (start and float(start) < end)):
                yield Clash(row, other, "near")


class _Places:
    """One offer's rows for one source, or for any source."""

    def __init__(self) -> None:
        self.zones: dict[str, Ladder] = {}
        self.spans: dict[Span, Ladder] = {}
        self.crossing: list[tuple[Span, Span]] = []
        self._sorted: list[Span] = []
        self._around: dict[Span, Span | None] = {}

    def finish(self) -> None:
        self._sorted = sorted(sorted(self.spans, key=lambda span: span.end, reverse=True), key=lambda span: span.low)
        nest: list[Span] = []
        for span in self._sorted:
            while nest and not nest[-1].contains(span):
                if (outer := nest.pop()).shares_codes_with(span):
                    self.crossing.append((span, outer))
            if nest and nest[-1][:2] == span[:2]:
                self.crossing.append((span, nest[-1]))
            self._around[span] = nest[-1] if nest else None
            nest.append(span)
        for ladder in (*self.zones.values(), *self.spans.values()):
            ladder.finish()

    def holding(self, key: str) -> Iterator[tuple[Span, Ladder]]:
        at = bisect_right(self._sorted, key, key=lambda span: span.low)
        span = self._sorted[at - 1] if at else None
        while span:
            if span.holds(key):
                yield span, self.spans[span]
            span = self._around[span]


class Scopes:
    """The rows of a card by offer, source and place. Their numbers and postcodes must be well written."""

    def __init__(self, scopes: Sequence[Scope], style: Style) -> None:
        self.offers: dict[str, dict[str, _Places]] = {}
        for row, scope in enumerate(scopes):
            if scope:
                self._add(row, style, *scope)
        self._all = [places for sources in self.offers.values() for places in sources.values()]
        self.sources = {source for sources in self.offers.values() for source in sources}
        for places in self._all:
            places.finish()

    def _add(self, row: int, style: Style, *scope: str) -> None:
        offer, source, zone, postcodes, near, far = scope
        sources = self.offers.setdefault(name_key(offer), {})
        places = sources.get(name_key(source)) or sources.setdefault(name_key(source), _Places())
        ladders = [places.spans.setdefault(span, Ladder()) for span in read_spans(postcodes, style)]
        for ladder in ladders or [places.zones.setdefault(zone_key(zone), Ladder())]:
            if near or far:
                ladder.banded.append((near, far, row))
            else:
                ladder.plain.append(row)

    def ladders(self, offer: str, sources: Sequence[str], zones: Sequence[str], codes: Sequence[str]) -> list[Ladder]:
        """Narrowest first: by postcode, then by zone, then for any place; and each way, in the order of `sources`.

        The sequences hold the keys that the lane's source, zone and postcode are known by.
        """
        by_source = self.offers.get(offer, {})
        own = [by_source[source] for source in sources if source in by_source]
        spans = [each for places in own if places.spans for code in codes for each in places.holding(code)]
        if len(spans) > 1:
            found = {span for span, _ in spans}
            spans.sort(key=lambda each: sum(map(each[0].contains, found)))
        others = (places.zones.get(zone) for zone in (*zones, "") for places in own)
        return [*(ladder for _, ladder in spans), *filter(None, others)]

    def likeness(self, zones: Sequence[str], codes: Sequence[str]) -> tuple[object, ...]:
        """What `ladders` can tell of a place. Codes of one length between the same two ends are in the same spans."""
        named, ends = self._marks
        return *(zone for zone in zones if zone in named), *((len(code), bisect_right(ends, code)) for code in codes)

    @cached_property
    def _marks(self) -> tuple[set[str], list[str]]:
        zones = {zone for places in self._all for zone in places.zones}
        return zones, sorted({end for span in self.spans() for end in (span.low, span.end)})

    def spans(self) -> set[Span]:
        """Those of the rows, and their exceptions."""
        return {each for places in self._all for span in places.spans for each in (span, *span.holes)}

    def clashes(self) -> Iterator[Clash]:
        """Each pair of rows that claim some lane, where neither is the narrower."""
        for places in self._all:
            for zone, ladder in places.zones.items():
                yield from ladder.clashes("zone" if zone else "source")
            for ladder in places.spans.values():
                yield from ladder.clashes("postcodes")
            for pair in places.crossing:
                row, other = ((places.spans[span].plain or [places.spans[span].banded[0][2]])[0] for span in pair)
                yield Clash(row, other, "postcodes")


@lru_cache(maxsize=32)
def scopes_of(scopes: tuple[Scope, ...], style: Style) -> Scopes:
    """The index of these rows. It is cached, as most edits change prices and not scopes."""
    return Scopes(scopes, style)


def zone_scopes(zones: Sequence[ZoneRow]) -> tuple[Scope, ...]:
    """The Zones table is searched as a card is, with each card's rows as one offer."""
    return tuple((row.card, row.source, "", row.postcodes, "", "") if any(row) else None for row in zones)
