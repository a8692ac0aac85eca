"""Which lanes are too long for their destination, and which offers too slow."""

from collections.abc import Callable, Container, Iterator
from decimal import Decimal
from functools import cache

from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.inputs.tables import Tables
from sfctp_gui.plans.card_prices import Match
from sfctp_gui.plans.coverage import Coverage
from sfctp_gui.plans.distances import Distances
from sfctp_gui.plans.tariff import Offer, Tariff
from sfctp_gui.text.direction import route_text
from sfctp_gui.text.numbers import count_text, quantity_text
from sfctp_gui.text.shortening import listed


def days_text(days: Decimal) -> str:
    """Such as "1 day" or "2.5 days"."""
    return f"{quantity_text(days)} day{'' if days == 1 else 's'}"


class Reach:
    """For valid tables. `days` and `distance` have what is allowed, for those ends that have such a rule."""

    def __init__(self, tables: Tables, distances: Distances) -> None:
        self._tables, self._distances = tables, distances
        self.days, self.distance = (dict(self._allowed(field)) for field in ("days_allowed", "greatest_distance"))

    def _allowed(self, field: str) -> Iterator[tuple[int, Decimal]]:
        texts = (getattr(row, field) or getattr(self._tables, field) for row in self._tables.destinations)
        return ((end, Decimal(text)) for end, text in enumerate(texts) if text)

    def is_too_far(self, lane: Lane) -> bool:
        """One of unknown length passes."""
        return lane[1] in self.distance and (self._distances.of(lane) or 0) > self.distance[lane[1]]

    def is_too_slow(self, end: int, days: Decimal | None) -> bool:
        """An offer that gives no days passes."""
        return days is not None and end in self.days and days > self.days[end]

    def in_time(self, coverage: Coverage) -> Callable[[Lane], list[Match]]:
        """As `Coverage.matches`, without the rows that are too slow."""

        @cache
        def days(card: int, row: int) -> Decimal | None:
            return coverage.cards[card].days(row)

        def matches(lane: Lane) -> list[Match]:
            return [match for match in coverage.matches(lane) if not self.is_too_slow(lane[1], days(*match[:2]))]

        return matches if self.days else coverage.matches

    def why_not(self, lane: Lane, offer: Offer) -> str:
        """Empty if the offer may serve the lane."""
        name, unit = self._tables.lane_names(lane)[1], self._distances.unit
        if self.is_too_far(lane):
            length, most = (
                quantity_text(each or Decimal(0)) for each in (self._distances.of(lane), self.distance[lane[1]])
            )
            return f"it is {length} {unit} long, and {name} allows {most} {unit}"
        if offer.days is not None and self.is_too_slow(lane[1], offer.days):
            taken, allowed = days_text(offer.days), days_text(self.days[lane[1]])
            return f"{offer.name or 'it'} takes {taken}, and {name} allows {allowed}"
        return ""

    def unchecked(
        self, coverage: Coverage, listed_lanes: Container[Lane], quoted: Callable[[Lane], Tariff]
    ) -> list[str]:
        """Warns of the offers and lanes for which a rule has no figure to go by."""
        has_within, warnings = any(row.within for row in self._tables.limits), []
        lanes = coverage.open_lanes() if self.days or self.distance or has_within else []
        timed = [lane for lane in lanes if lane[1] in self.days]
        if names := untimed(self._tables, coverage, listed_lanes, quoted, timed):
            warnings.append(f"No Days are given for {listed(names, 3)}, so delivery is taken to be in time.")
        measured = (lane for lane in lanes if has_within or lane[1] in self.distance)
        unknown = [lane for lane in measured if self._distances.of(lane) is None]
        if count := sum(lane[1] in self.distance for lane in unknown):
            warnings.append(f"No distance is known for {count_text(count, 'lane')}, which no greatest distance closes.")
        if has_within and unknown:
            count_of = count_text(len(unknown), "lane")
            warnings.append(f"No distance is known for {count_of}, which no limit with Within takes in.")
        return warnings


def untimed(
    tables: Tables,
    coverage: Coverage,
    listed_lanes: Container[Lane],
    quoted: Callable[[Lane], Tariff],
    lanes: list[Lane] | None = None,
) -> list[str]:
    """The cards, offers and lanes that give no Days, on these lanes or on all."""
    timed = coverage.open_lanes() if lanes is None else lanes
    own = dict.fromkeys(lane for lane in timed if lane in listed_lanes or coverage.has_own_price(lane))
    rows = dict.fromkeys(match[:2] for lane in timed if lane not in own for match in coverage.matches(lane))
    names = [coverage.cards[card].card.name for card, row in rows if coverage.cards[card].days(row) is None]
    for lane in own:
        lacking = (offer for offer in quoted(lane).offers if offer.days is None)
        names += (offer.key[0] or route_text(*tables.lane_names(lane)) for offer in lacking)
    return list(dict.fromkeys(names))
