"""Give the columns of a list of past shipments their roles: by their contents, their shared names and their words."""

from collections.abc import Callable, Iterable
from functools import partial

from sfctp_gui.files.formats.sheet import as_text
from sfctp_gui.files.keys.known import Known
from sfctp_gui.files.keys.towns import town_role
from sfctp_gui.files.mapping.contents import number_in
from sfctp_gui.files.mapping.dates import read_date
from sfctp_gui.files.mapping.history_words import (
    date_rank,
    end_meant,
    gives_load,
    money_kind,
    names_date,
    names_site,
    numbers_shipments,
)
from sfctp_gui.files.mapping.measure import read_measure
from sfctp_gui.files.mapping.model import ENDS
from sfctp_gui.files.mapping.order_words import is_for_one_unit, measures_load, names_unit_of_weight
from sfctp_gui.files.mapping.role_names import LANE, OF_SOURCE, PRODUCT, SIZE
from sfctp_gui.files.mapping.vocabulary import column_role, dimension_named, names_depot, speaks_of_money
from sfctp_gui.files.mapping.words import says, words
from sfctp_gui.files.tidy.blocks import Block
from sfctp_gui.files.tidy.routes import two_ends

# What the planner may have called a column, in the words for other tables.
AS_ANSWERED = {"quantity": "load", "demand": "load", "name": "destination", "fixed-charge": "paid", "order": "shipment"}
_SEEN = 40


def date_columns(block: Block) -> list[int]:
    """The likeliest to say when a shipment left comes first. Numbers count only under a heading that says so."""
    shares = {at: share for at in range(len(block.headers)) if (share := _share_of_dates(block, at)) > 0.5}
    ranks = {at: date_rank(block.label(at)) for at in shares}
    return sorted(shares, key=lambda at: (not ranks[at], shares[at] < 0.9, -ranks[at]))


def _share_of_dates(block: Block, at: int) -> float:
    rows = block.rows[:: len(block.rows) // _SEEN + 1]
    texts = [text for row in rows if (text := block.sheet.text(row, block.left + at))]
    if not names_date(block.label(at)):
        dated = [text for text in texts if not text.replace(".", "", 1).isdecimal()]
    else:
        dated = texts
    count = sum(bool(read_date(text) or read_date(text, False)) for text in dated)
    return count / max(len(texts), len(rows) // 4, 1)


def history_roles(block: Block, known: Known) -> list[str]:
    """A role for each column. Which of several loads or amounts of freight count is settled with the prices."""
    return _Columns(block, known).roles


class _Columns:
    def __init__(self, block: Block, known: Known) -> None:
        self._block, self._known, self._labels = block, known, list(map(block.label, range(len(block.headers))))
        self.roles = [
            AS_ANSWERED.get(role, role) if at in block.chosen else "" for at, role in enumerate(block.columns)
        ]
        self._taken = set(block.chosen)
        dates = date_columns(block)
        self._give("date", [at for at in dates if at not in self._taken])
        self._taken.update(dates)
        self._give("shipment", self._ranked(self._numbering))
        self._find_places()
        self._find_ends()
        self._find_amounts()
        self._give("currency", self._ranked(lambda at: column_role(self._labels[at]) == "currency"))
        self._give("basis", self._ranked(self._gives_units))
        self._give(PRODUCT, self._ranked(lambda at: dimension_named(self._labels[at]) == PRODUCT))

    def _ranked(self, rank: Callable[[int], float]) -> list[int]:
        free = (at for at in range(len(self.roles)) if at not in self._taken and self._block.is_filled(at))
        ranks = {at: rank(at) for at in free}
        return sorted(filter(ranks.get, ranks), key=lambda at: -ranks[at])

    def _give(self, role: str, columns: Iterable[int]) -> None:
        for at in list(columns)[: role not in self.roles]:
            self.roles[at] = role
            self._taken.add(at)

    def _numbering(self, at: int) -> int:
        """A bare Load or Transport is as likely to be a weight, a price or a mode."""
        label, values = self._labels[at], self._block.sample(at)
        rank = numbers_shipments(label)
        is_bare = "#" not in label and words(label) in ("load", "transport", "sales", "deliveries", "dispatch")
        return rank * (not is_bare and 50 * len(set(values)) > len(values) and not read_measure(label).unit)

    def _find_places(self) -> None:
        """A place that names neither end is that of the end whose columns it follows."""
        last, found = "destination", dict[str, list[tuple[int, int]]]()
        for at, label in enumerate(self._labels):
            (end, sureness), part = end_meant(label), _part_of_address(label)
            if end and (part or names_site(label)):
                last = end
            if part and at not in self._taken and self._block.is_filled(at) and self._can_be(part, at):
                is_repeated = not end and self._labels.count(label) > 1
                end = end or (last if is_repeated else "destination")
                found.setdefault(OF_SOURCE * (end == "source") + part, []).append((-sureness, at))
                self._taken.add(at)
                if end == "payer":
                    found[part].pop()
        for role, columns in found.items():
            self._give(role, [at for _, at in sorted(columns)])

    def _can_be(self, part: str, at: int) -> bool:
        return part not in ("town", "country", "coordinates") or not self._block.holds_numbers(at)

    def _find_ends(self) -> None:
        known = self._known
        listed = {
            "source": (known.sources - known.past).union(known.starts),
            "destination": (known.destinations - known.past - known.depots).union(
                known.ends, *(each.names for each in known.lists if each.role not in ("sources", "history"))
            ),
        }
        for end in ENDS:
            self._give(
                end,
                self._ranked(partial(self._fit, end, listed[end] - (listed["source"] if end != "source" else set()))),
            )
        if not {"destination", "town", "postcode", "latitude"} & {*self.roles}:
            self._give(LANE, self._ranked(self._names_lanes))
        if not {"destination", "town", "postcode", "latitude", LANE} & {*self.roles}:
            # Runs from a plant to its warehouses.
            self._give("destination", self._ranked(lambda at: "source" in self.roles and names_depot(self._labels[at])))

    def _names_lanes(self, at: int) -> bool:
        texts = map(as_text, self._block.sample(at))
        return says(r"^(lane|route|relation|od)( name)?$", self._labels[at]) and all(map(two_ends, texts))

    def _fit(self, end: str, listed: frozenset[str], at: int) -> float:
        """Names that another table lists count most. Words are better to read than numbers."""
        label, (meant, sureness) = self._labels[at], end_meant(self._labels[at])
        is_headed = names_site(label) and (
            meant == end or (not meant and end == "destination" and says("name|location|site", label))
        )
        are_numbers = self._block.holds_numbers(at)
        if not is_headed and (are_numbers or meant not in ("", end) or dimension_named(label)):
            return 0
        names = self._block.names(at)
        is_listed = 2 * len(names & listed) > len(names) and (is_headed or end == "source" or len(names) > 1)
        if not is_headed and end == "destination" and not names & (self._known.destinations | self._known.ends):
            return 0
        return 8 * is_listed + is_headed * (1 + sureness + says("name", label) / 2 + (not are_numbers) / 4)

    def _find_amounts(self) -> None:
        for role, is_headed in (
            (
                SIZE,
                lambda label: measures_load(label) and is_for_one_unit(label) and not says("ship|order|load", label),
            ),
            ("load", gives_load),
            ("paid", lambda label: money_kind(label) not in ("", "tax")),
        ):
            columns = self._ranked(lambda at: is_headed(self._labels[at]) and self._has_amounts(at))  # noqa: B023
            for at in columns if role == "paid" or role not in self.roles else ():
                self.roles[at] = role
                self._taken.add(at)

    def _has_amounts(self, at: int) -> bool:
        values = self._block.sample(at)
        numbers = [number for value in values if (number := number_in(value)) is not None]
        return any(numbers) and 4 * len(numbers) > len(values)

    def _gives_units(self, at: int) -> int:
        label = self._labels[at]
        is_unit = column_role(label) == "basis" and not speaks_of_money(label)
        is_text = is_unit and not any(number_in(as_text(value)) for value in self._block.sample(at)[:_SEEN])
        return 2 * names_unit_of_weight(label) or is_text


def _part_of_address(label: str) -> str:
    """Whatever stands before or after it says whose it is."""
    parts = words(label).split()
    if len(parts) > 4 or speaks_of_money(label) or says(r"\b(time|status|type|count)\b", label):
        return ""
    for word in (" ".join(parts[-3:]), " ".join(parts[-2:]), *parts[::-1], " ".join(parts[:2])):
        role = town_role(word) or ("state" if word in ("st", "prov") else column_role(word))
        if role in ("town", "state", "postcode", "country", "latitude", "longitude", "coordinates", "zone"):
            return role
        if role.startswith("postcode-"):
            return "postcode"
    return ""
