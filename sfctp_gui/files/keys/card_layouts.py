"""Tell a card from a list of lanes or a matrix, and find what its rows and its headings stand for."""

import re
from itertools import pairwise

from sfctp_gui.files.formats.sheet import as_text
from sfctp_gui.files.keys.known import Known, zones_in
from sfctp_gui.files.keys.towns import town_role
from sfctp_gui.files.mapping.measure import read_measure
from sfctp_gui.files.mapping.places import KEY, distance_heading, is_of_origin, names_zone
from sfctp_gui.files.mapping.role_names import PRICE_ROLES, SCOPE_ROLES, SLAB_PRICE, SLAB_PRICES
from sfctp_gui.files.mapping.vocabulary import (
    column_role,
    is_of_surcharges,
    is_surcharge,
    site_column_role,
    speaks_of_prices,
)
from sfctp_gui.files.mapping.words import says
from sfctp_gui.files.number_reader import parse
from sfctp_gui.files.slab_reader import air_codes, break_code, parse_heading
from sfctp_gui.files.tidy.blocks import Block
from sfctp_gui.inputs.postcodes import zone_key
from sfctp_gui.inputs.tables import name_key

_BOUNDS = {"from", "to", "slab", "quantity"}
_VEHICLE = r"^(vehicle|truck|lorry|equipment|container|fahrzeug)s?( (type|class|name))?$|^type$"
_REGION = r"^(key|(tariff|rate) (key|area)|region|area|territory|state|province|county|gebiet)$"
_DISTANCE = r"\b(distances?|kms?|miles|entfernung)\b"


def lay_out_card(block: Block, known: Known, is_chosen: bool) -> bool:
    """Whether the block is a card. If so, its columns get their roles, and `heads` what each heading stands for."""
    card = _Layout(block, known)
    if not is_chosen and not card.is_plausible():
        return False
    block.columns, block.heads = card.roles, card.heads
    return True


def lay_out_zone_chart(block: Block, known: Known, is_chosen: bool) -> bool:
    """Whether the block gives each postcode a zone under each source's name."""
    titles = f"{block.sheet.name} {block.title}"
    is_named = says(r"\bzon(es?|ing)\b", titles) and not (speaks_of_prices(titles) or read_measure(titles).basis)
    sources = [at for at, header in enumerate(block.headers) if name_key(header) in known.sources]
    if not (sources and {"postcode", "postcode-from"} & set(block.columns) and (is_chosen or is_named)):
        return False
    if not is_chosen and any("." in as_text(value) for at in sources for value in block.sample(at)):
        return False
    for at in sources:
        block.columns[at], block.heads[at] = "zone", "source"
    return True


class _Layout:
    def __init__(self, block: Block, known: Known) -> None:
        self._block, self._known = block, known
        self.roles, self.heads = list(block.columns), [""] * len(block.headers)
        self._is_by_site = False
        self._find_bounds()
        self._find_vehicles()
        self._read_corner()
        self._find_places_down()
        self._find_places_across()
        if not any(self.heads):
            self._find_slabs_across()

    def is_plausible(self) -> bool:
        block, known, roles = self._block, self._known, set(self.roles)
        unread = [at for at, role in enumerate(self.roles) if not role and block.is_filled(at)]
        is_scoped = bool(roles & SCOPE_ROLES or set(self.heads) - {"", "source"}) and not self._is_by_site
        may_be_priced = (is_scoped or {"offer", "truck-size"} <= roles) and any(map(self._is_price, unread))
        if not (may_be_priced or roles & {*PRICE_ROLES, SLAB_PRICE} - {"minimum-charge", "truck-size"}):
            return False
        if roles & {"supply", "demand", "destination", "setting", "latitude"} or is_of_surcharges(
            (block.sheet.name, block.title)
        ):
            return False
        if is_scoped:
            return not (self._has_lanes_distances() or self._lists_sites_by_town())
        return not self._is_by_name(unread) and self._is_for_every_lane(roles, known)

    def _has_lanes_distances(self) -> bool:
        """A bare distance that is one for each source and place is the lane's, and no band."""
        block, keys = self._block, [at for at, role in enumerate(self.roles) if role in ("source", "zone")]
        bare = [at for at in block.having("distance") if not any(map(distance_heading, block.texts(at)[:5]))]
        return len(keys) == 2 and bool(bare) and block.count_distinct(*keys, *bare) == block.count_distinct(*keys)

    def _lists_sites_by_town(self) -> bool:
        """Depots with their towns and costs are no card, though customers are in the same towns."""
        block = self._block
        scopes = [at for at, role in enumerate(self.roles) if role in SCOPE_ROLES]
        prices = [at for at, role in enumerate(self.roles) if role in PRICE_ROLES or (not role and self._is_price(at))]
        is_of_sites = prices and all(site_column_role(block.headers[at]) for at in prices)
        has_towns = scopes and all(
            town_role(block.headers[at]) for at in scopes if block.columns[at] not in ("postcode", "country")
        )
        is_one_each = scopes[:1] != [0] and block.count_distinct(0) == block.count_distinct(0, *scopes)
        return bool(is_of_sites and has_towns and is_one_each and not any(self.heads))

    def _is_by_name(self, unread: list[int]) -> bool:
        block, sites = self._block, self._known.sites
        across = set(map(name_key, block.headers[1:]))
        is_matrix = block.is_matrix and (not sites.isdisjoint(across) or block.names(0) == across)
        is_of_sites = any(map(site_column_role, block.headers)) and not block.names(0).isdisjoint(sites)
        return is_matrix or is_of_sites or (unread[:1] == [0] and not block.holds_numbers(0))

    def _is_for_every_lane(self, roles: set[str], known: Known) -> bool:
        """Beside other prices, one table for every lane may as well hold something that is paid on top of them."""
        is_tariff = roles & {"offer", "truck-size", *SLAB_PRICES} and not known.has_matrix
        return bool(known.sites) and bool(is_tariff or not known.has_prices)

    def _is_price(self, at: int) -> bool:
        label = self._block.label(at)
        return speaks_of_prices(label) and not is_surcharge(label) and self._block.holds_numbers(at)

    def _find_bounds(self) -> None:
        """From and To hold loads, if they hold numbers that name no sites."""
        block, sites = self._block, self._known.sites
        ends = [at for at, role in enumerate(self.roles) if role in ("source", "destination")]
        bounds = [at for at in ends if block.headers[at].lower() in ("from", "to") and block.holds_numbers(at)]
        if sites and len(bounds) == 2 and not any(block.names(at) & sites for at in bounds):
            for at in bounds:
                self.roles[at] = block.headers[at].lower()

    def _find_vehicles(self) -> None:
        for at, header in enumerate(self._block.headers):
            if not self.roles[at] and says(_VEHICLE, header) and not self._block.holds_numbers(at):
                self.roles[at] = "offer"
                if "supply" in self.roles and "source" not in self.roles and "truck-size" not in self.roles:
                    self.roles[self.roles.index("supply")] = "truck-size"

    def _read_corner(self) -> None:
        """In `km \\ kg`, the first word is for the column."""
        first = re.split(r"[\\/|]", self._block.headers[0])[0].strip()
        role = column_role(first) or ("quantity" if first and read_measure(first).unit else "")
        if role in {*SCOPE_ROLES, *_BOUNDS, "source"} and self.roles[0] in ("", "rate"):
            self.roles[0] = role
        elif self.roles[0] in PRICE_ROLES and not self._block.holds_numbers(0):
            self.roles[0] = ""

    def _find_places_down(self) -> None:
        block, known, roles = self._block, self._known, self.roles
        for at, role in enumerate(roles[:8]):
            texts = {as_text(value) for value in block.sample(at)}
            if role in ("zone", "postcode") and is_of_origin(block.label(at)) and "source" not in roles:
                roles[at] = "source"
            elif role in ("", "slab", "quantity") and texts and all(says(_DISTANCE, text) for text in texts):
                roles[at] = "distance" if all(map(distance_heading, texts)) else role
            elif role in ("", "name", "destination", "to", "country") and texts:
                roles[at] = self._by_contents(at, texts) or role
        if {"from", "to"} <= set(roles) and says(_DISTANCE, block.groups[roles.index("from")]):
            roles[roles.index("from")], roles[roles.index("to")] = "distance-from", "distance-to"
        if "source" not in roles and "destination" in roles and known.sources and set(roles) & {*SLAB_PRICES}:
            roles[roles.index("destination")], self._is_by_site = "zone", True

    def _by_contents(self, at: int, texts: set[str]) -> str:
        block, known, role = self._block, self._known, self.roles[at]
        names = block.names(at)
        if names & known.destinations:
            return ""
        if names <= known.sources and "source" not in self.roles and not block.holds_numbers(at):
            return "source"
        if all(map(KEY.fullmatch, texts)) and (role != "destination" or known.destinations):
            return "zone"
        if set(self.roles) & {"zone", "postcode", "postcode-from"} or (
            block.holds_numbers(at) and role != "destination"
        ):
            return ""
        is_named = all(map(names_zone, texts)) or (says(_REGION, block.headers[at]) and role != "destination")
        is_region = is_named and bool(known.destinations or role != "destination")
        return "zone" if is_region or zones_in(block, at) & known.zones else ""

    def _find_places_across(self) -> None:
        block, known, roles = self._block, self._known, self.roles
        free = self._free_columns()
        if not free or any(name_key(block.headers[at]) in known.destinations for at in free):
            return
        zones = [at for at in free if names_zone(block.headers[at]) or zone_key(block.headers[at]) in known.zones]
        if roles[0] == "zone" and zones == free and known.zones and not zones_in(block, 0) & known.zones:
            # "Zone" in the corner names the row that it stands in.
            roles[0] = ""
        has_bounds = bool(set(roles) & _BOUNDS)
        are_loads_down = has_bounds or (not roles[0] and block.holds_numbers(0))
        corner = " ".join([*re.split(r"[\\/|]", block.headers[0])[1:], block.groups[free[0]]])
        if not self._head_zones(free, zones, corner, are_loads_down):
            self._head_others(free, f"{corner} {block.title * are_loads_down}", are_loads_down)
        if any(self.heads) and are_loads_down and not has_bounds:
            roles[0] = "quantity"

    def _free_columns(self) -> list[int]:
        """The headed columns of numbers, after the first, whose headings may yet prove to be places."""
        block = self._block
        headed = (at for at, role in enumerate(self.roles) if at and role in ("", SLAB_PRICE) and block.headers[at])
        return list(filter(block.holds_numbers, headed))

    def _head_zones(self, free: list[int], zones: list[int], corner: str, are_loads_down: bool) -> bool:
        headers, is_said = self._block.headers, says(r"\bzones?\b", corner)
        is_bare = all(parse(headers[at]) for at in zones)
        if "zone" in self.roles or not (is_said or (zones and (are_loads_down or not is_bare))):
            return False
        is_whole = is_said or 2 * len(zones) > len(free) or are_loads_down
        self._head([at for at in free if at in zones or (is_whole and len(headers[at]) <= 3)], "zone")
        return True

    def _head_others(self, free: list[int], titles: str, are_loads_down: bool) -> None:
        headers, roles = self._block.headers, self.roles
        sources = [at for at in free if name_key(headers[at]) in self._known.sources]
        bands = [at for at in free if distance_heading(headers[at]) or parse(headers[at])]
        if bands and (says(_DISTANCE, titles) or any(says(_DISTANCE, headers[at]) for at in bands)):
            self._head([] if any(role.startswith("distance") for role in roles) else bands, "distance")
        elif sources and "source" not in roles and (set(roles) & SCOPE_ROLES or are_loads_down):
            self._head(free if 2 * len(sources) > len(free) else sources, "source")

    def _head(self, columns: list[int], role: str) -> None:
        for at in columns:
            self.roles[at], self.heads[at] = SLAB_PRICE, role

    def _find_slabs_across(self) -> None:
        """Bare numbers that rise, or the trade's codes."""
        headers, roles = self._block.headers, self.roles
        air, has_codes = air_codes(headers), sum(map(bool, map(break_code, headers))) > 1
        bare = {at: each for at, text in enumerate(headers) if not roles[at] and (each := parse(text))}
        sizes = [float(each.point or each.comma) for each in bare.values()]
        is_rising = all(low < high for low, high in pairwise(sizes)) or any(map(parse_heading, headers))
        if any(name_key(headers[at]) in self._known.sites for at in bare) and not set(roles) & SCOPE_ROLES:
            return
        for at, header in enumerate(headers):
            if header in air or (has_codes and break_code(header)):
                roles[at] = "slab-rate"
            elif at in bare and is_rising:
                roles[at] = SLAB_PRICE
        if "M" in headers and set(roles) & {*SLAB_PRICES}:
            roles[headers.index("M")] = "minimum-charge"
