"""What a picture of a plan shows: its places, and the lanes that carry a load now or did in another plan."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from typing import Literal, NamedTuple

from sfctp_gui.analysis.site_kinds import has_only_depots
from sfctp_gui.inputs.addresses import spot_of
from sfctp_gui.inputs.table_names import DEPOTS, DESTINATIONS, SOURCES, site_noun
from sfctp_gui.inputs.tables import Tables, name_key
from sfctp_gui.plans.plan import Plan
from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.direction import route_text
from sfctp_gui.text.numbers import ZERO, count_text, money_text
from sfctp_gui.text.shortening import listed, shortened

# With fewer of the places in use on it, a map would mislead.
LEAST_SHARE_MAPPED = 0.75
SITE_COLOURS = 10
Change = Literal["more", "less", "same"]
Names = tuple[str, str]


@dataclass(frozen=True)
class Place:
    """`quantity` leaves it or reaches it, whichever is more. `spot` is a latitude and a longitude."""

    name: str
    kind: str
    spot: tuple[float, float] | None
    quantity: Decimal = ZERO
    capacity: Decimal | None = None
    unmet: Decimal = ZERO


class Link(NamedTuple):
    """A lane between two of the places, with the sums of its shipments. `before` is its load in the other plan."""

    start: int
    end: int
    load: Decimal
    cost: Decimal
    before: Decimal

    @property
    def change(self) -> Change:
        """Its load now, against that in the other plan."""
        return "same" if self.load == self.before else "more" if self.load > self.before else "less"


class Other(NamedTuple):
    """A plan to show the changes from. `when` follows a load of it: "today", or "in Base"."""

    when: str
    tables: Tables
    plan: Plan


@dataclass(frozen=True)
class Flows:
    """The plan's sources and depots come first among the places, in the order of its `sites`."""

    problem: Problem
    places: tuple[Place, ...]
    links: tuple[Link, ...]
    against: str = ""
    # The sites that come first for a colour.
    in_use: tuple[int, ...] = ()

    def ink_of(self, place: int) -> int:
        """Which of the sites' colours it has."""
        return self.in_use.index(place) if place in self.in_use else place + len(self.in_use)

    @cached_property
    def weights(self) -> list[float]:
        """For each link, the larger of its two loads, by which it is drawn."""
        return [float(max(link.load, link.before)) for link in self.links]

    @cached_property
    def links_at(self) -> list[list[int]]:
        """For each place, the links that start or end there."""
        found: list[list[int]] = [[] for _ in self.places]
        for at, link in enumerate(self.links):
            found[link.start].append(at)
            found[link.end].append(at)
        return found

    @cached_property
    def shapes(self) -> list[str]:
        """Each place's kind. Among depots alone, one that sends more than it gets is drawn as a source, and so on."""
        if not has_only_depots(self.problem):
            return [place.kind for place in self.places]
        surplus = [ZERO] * len(self.places)
        for link in self.links:
            surplus[link.start] += link.load or link.before
            surplus[link.end] -= link.load or link.before
        return ["source" if each > 0 else "destination" for each in surplus]

    def two_sided(self) -> "Flows":
        """For depots alone, whose lanes run both ways: all as sources, and then all again as destinations."""
        sums = [[ZERO] * len(self.places) for _ in range(2)]
        for link in self.links:
            sums[0][link.start] += link.load
            sums[1][link.end] += link.load
        count, ends = len(self.places), {link.end for link in self.links}
        senders = (
            replace(place, kind="source", quantity=load, unmet=ZERO if at in ends else place.unmet)
            for at, (place, load) in enumerate(zip(self.places, sums[0], strict=True))
        )
        receivers = (
            replace(place, kind="destination", quantity=load) for place, load in zip(self.places, sums[1], strict=True)
        )
        links = tuple(link._replace(end=link.end + count) for link in self.links)
        return replace(self, places=(*senders, *receivers), links=links)

    @cached_property
    def feeders(self) -> dict[int, int]:
        """For each place that a lane leads to, where most of its goods come from."""
        ranked = sorted(self.links, key=lambda link: (link.load, max(link.load, link.before)), reverse=True)
        return {link.end: link.start for link in reversed(ranked)}

    @cached_property
    def unmapped(self) -> list[str]:
        """The places in use that have no coordinates."""
        return [place.name for place, links in zip(self.places, self.links_at, strict=True) if links and not place.spot]

    @property
    def unmapped_text(self) -> str:
        return f"Not on the map, for lack of a place: {listed(list(map(shortened, self.unmapped)), 3)}."

    @property
    def has_map(self) -> bool:
        """Whether enough of the places in use have coordinates."""
        in_use, spots = sum(map(bool, self.links_at)), {place.spot for place in self.places if place.spot}
        return len(spots) > 1 and len(self.unmapped) <= (1 - LEAST_SHARE_MAPPED) * in_use

    @cached_property
    def _ends(self) -> tuple[dict[str, int], ...]:
        return tuple(
            {name_key(place.name): at for at, place in reversed(list(enumerate(self.places))) if place.kind != other}
            for other in ("destination", "source")
        )

    def around(self, place: int) -> "Flows":
        """Only the lanes of one place. The quantity of each other place is what it has on them."""
        links, places = tuple(self.links[at] for at in self.links_at[place]), list(self.places)
        for link in links:
            other = link.start + link.end - place
            places[other] = replace(places[other], quantity=link.load, unmet=ZERO)
        return replace(self, places=tuple(places), links=links)

    def ends_of(self, names: Names) -> tuple[int, int] | None:
        """The places of a lane's source and destination. None if either is not in the picture."""
        start, end = (side.get(name_key(name)) for side, name in zip(self._ends, names, strict=True))
        return None if start is None or end is None else (start, end)

    def link_between(self, ends: tuple[int, int] | None) -> int | None:
        """None if the picture has no link from the one to the other."""
        return next((at for at in self.links_at[ends[1]] if self.links[at][:2] == ends), None) if ends else None

    def names_of(self, link: int) -> Names:
        return self.places[self.links[link].start].name, self.places[self.links[link].end].name

    def describe_link(self, at: int) -> list[str]:
        """A few lines to show on pointing at it, the first with its names."""
        link, amount = self.links[at], self.problem.amount
        cost = money_text(link.cost, self.problem.tables.currency)
        lines = [route_text(*self.names_of(at)), f"{amount(link.load)} for {cost}" if link.load else "Not used"]
        return lines + [f"{amount(link.before)} {self.against}"] * bool(self.against)

    def describe_place(self, at: int) -> list[str]:
        """A few lines to show on pointing at it, the first with its name."""
        place, amount = self.places[at], self.problem.amount
        links = [self.links[each] for each in self.links_at[at] if self.links[each].load]
        if place.kind == "destination":
            lines = [f"{amount(link.load)} from {self.places[link.start].name}" for link in links[:6]]
            return [place.name, *lines, *[f"{amount(place.unmet)} unmet"] * bool(place.unmet)]
        most = "" if place.capacity is None else f" of {amount(place.capacity)}"
        loads = [link.load for link in links if link.start == at]
        inward = [link.load for link in links if link.end == at]
        kept = sum(inward, ZERO) - (sent := sum(loads, ZERO))
        lines = [f"Ships {amount(sent)}{most} on {count_text(len(loads), 'lane')}"] * bool(loads)
        if self.problem.tables.is_timed:
            # What it keeps depends on its stock and on when the loads arrive.
            lines += [f"Is sent {amount(sum(inward, ZERO))} on {count_text(len(inward), 'lane')}"] * bool(inward)
        else:
            lines += [f"Keeps {amount(kept)}"] * (kept > 0)
        lines += [f"{amount(place.unmet)} unmet"] * bool(place.unmet)
        return [place.name, *(lines or ["Not used"])]


def flows_of(problem: Problem, plan: Plan, other: Other | None = None) -> Flows:
    """Sites are matched by name, so the other plan may be of a scenario with other sites."""
    places: dict[tuple[str, str], Place] = {}
    for tables in (problem.tables, *([other.tables] if other else [])):
        for table in (SOURCES, DEPOTS, DESTINATIONS):
            for row in tables.sites(table):
                places.setdefault(
                    (site_noun(table), name_key(row.name)), Place(row.name, site_noun(table), spot_of(tables, row))
                )
    listed, unmet = list(places.values()), dict[str, Decimal]()
    for each in plan.unmet:
        unmet[each.destination] = unmet.get(each.destination, ZERO) + each.load
    for at, site in enumerate(plan.sites):
        short = unmet.get(site.name, ZERO) if site.kind == "depot" else ZERO
        listed[at] = replace(
            listed[at], quantity=max(site.quantity, site.received), capacity=site.capacity, unmet=short
        )
    for at, received in enumerate(plan.received, len(plan.sites)):
        listed[at] = replace(listed[at], quantity=received, unmet=unmet.get(listed[at].name, ZERO))
    bare, links = Flows(problem, tuple(listed), ()), {}
    for ends, load, cost in _lane_sums(bare, plan):
        links[ends] = Link(*ends, load, cost, ZERO if other else load)
    for ends, load, _ in _lane_sums(bare, other.plan) if other else ():
        links[ends] = links.get(ends, Link(*ends, ZERO, ZERO, ZERO))._replace(before=load)
    # Among many candidates, two that are open must not share a colour.
    in_use = tuple(at for at, site in enumerate(plan.sites) if site.quantity)
    is_few = len(in_use) <= SITE_COLOURS < len(plan.sites)
    return Flows(problem, bare.places, tuple(links.values()), other.when if other else "", in_use * is_few)


def _lane_sums(flows: Flows, plan: Plan) -> Iterator[tuple[tuple[int, int], Decimal, Decimal]]:
    """The ends, load and cost of each lane in use."""
    for lane, shipments in plan.lanes.items():
        if ends := flows.ends_of((shipments[0].source, shipments[0].destination)):
            yield ends, plan.load_on(lane), sum((each.cost for each in shipments), ZERO)
