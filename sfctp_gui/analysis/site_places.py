"""Where each site is taken to be, the doubtful ones first."""

from typing import NamedTuple

from sfctp_gui.inputs.addresses import NO_PLACE, SiteKey, Spot, address_of, all_sites, place_of, spot_of
from sfctp_gui.inputs.coordinates import far_from_others
from sfctp_gui.inputs.place_faults import question_about
from sfctp_gui.inputs.tables import Tables
from sfctp_gui.text.numbers import count_text

OWN = "coordinates"


class SitePlace(NamedTuple):
    """Where one site is taken to be. `given` is what it was looked up by."""

    key: SiteKey
    name: str
    given: str
    found: str
    region: str
    precision: str
    spot: Spot | None
    question: str
    remark: str


def site_places(tables: Tables) -> list[SitePlace]:
    """One for each site: those with a question first, and then those with a remark."""
    sites = [(key, site) for key, site in all_sites(tables) if any(site)]
    spots = [spot_of(tables, site) for _, site in sites]
    far, listed = far_from_others(spots), []
    for at, ((key, site), spot) in enumerate(zip(sites, spots, strict=True)):
        place, address = place_of(tables, site), address_of(tables, site)
        if site.latitude or site.longitude:
            found, remark = (f"{site.latitude}, {site.longitude}", "", OWN), "" if spot else "These are no coordinates."
        elif place and (spot or place.question):
            found, remark = (place.found, place.region, place.precision) if spot else ("", "", ""), place.remark
        else:
            found, remark = ("", "", NO_PLACE if place else ""), "It has no place."
        remark = f"It is {far[at]:,.0f} km from the other sites." if at in far else remark
        listed.append(SitePlace(key, site.name, str(address or ""), *found, spot, question_about(tables, site), remark))
    return sorted(listed, key=lambda each: (not each.question, not each.remark))


def places_text(places: list[SitePlace]) -> str:
    """How many sites have a place, and how many questions are open."""
    questions, placed = len({each.question for each in places} - {""}), sum(bool(each.spot) for each in places)
    counts = f"{placed:,} of {count_text(len(places), 'site')} placed."
    return counts + f" {count_text(questions, 'question')} to answer." * bool(questions)
