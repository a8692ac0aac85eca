"""What a result must say of distances that were estimated, and of the places that they rest on."""

from decimal import Decimal

from sfctp_gui.inputs.addresses import all_sites, place_of, spot_of
from sfctp_gui.inputs.coordinates import far_from_others
from sfctp_gui.inputs.place_faults import question_about
from sfctp_gui.inputs.tables import Tables
from sfctp_gui.plans.coverage import Coverage
from sfctp_gui.plans.distances import Distances
from sfctp_gui.text.numbers import count_text, quantity_text
from sfctp_gui.text.shortening import listed

MOST_NAMED = 3


def estimates(tables: Tables, distances: Distances, coverage: Coverage) -> tuple[str, ...]:
    """A sentence for roads and one for the sea, if a price or a rule goes by such a distance."""
    if not tables.goes_by_distance:
        return ()

    def is_used(by_sea: bool) -> bool:
        cards = [each for each in coverage.cards if each.card.goes_by_distance and each.card.goes_by_sea == by_sea]
        is_ruled = by_sea == distances.is_by_sea and (tables.has_distance_rules or tables.has_co2)
        if not (cards or is_ruled) or not (tables.sea_distances if by_sea else tables.road_factor):
            return False
        return any(
            not distances.is_listed(lane, by_sea)
            and distances.of(lane, by_sea=by_sea) is not None
            and (is_ruled or (not coverage.has_own_price(lane) and any(each.ladders(lane) for each in cards)))
            for lane in (coverage.open_lanes() if is_ruled else coverage.card_lanes())
        )

    found = []
    if is_used(by_sea=False):
        which, factor = "Distances that the table lacks" if tables.distances else "Distances", tables.road_factor
        found.append(
            f"{which} are estimates: the straight line times a road factor of {quantity_text(Decimal(factor))}."
        )
    if is_used(by_sea=True):
        found.append("Distances by sea are estimates: the shortest way along the shipping lanes, through the canals.")
    return tuple(found)


def place_warnings(tables: Tables, are_used: bool) -> list[str]:
    """`are_used`: some distances rest on the places."""
    sites = [site for _, site in all_sites(tables)]
    warnings = astray_warnings(tables)
    if not are_used:
        return warnings
    places = [place for site in sites if not site.latitude and (place := place_of(tables, site))]
    taken = list(
        dict.fromkeys(place.found + f" ({place.region})" * bool(place.region) for place in places if place.remark)
    )
    spots = [spot_of(tables, site) for site in sites]
    far = [sites[at].name for at in far_from_others(spots)]
    warnings += [f"Taken as the likeliest place: {listed(taken, MOST_NAMED)}."] * bool(taken)
    return warnings + [f"Far from all the other sites: {listed(far, MOST_NAMED)}."] * bool(far)


def astray_warnings(tables: Tables) -> list[str]:
    """Of the sites whose own coordinates are far from their town or postcode."""
    astray = [text for _, site in all_sites(tables) if site.latitude and (text := question_about(tables, site))]
    more = [f"So are those of {count_text(len(astray) - MOST_NAMED, 'more site')}."] * (len(astray) > MOST_NAMED)
    return [f"{text} Its coordinates are used." for text in astray[:MOST_NAMED]] + more
