"""Find where the sites are, and ask what the atlas leaves open."""

from sfctp_gui.files.account.by_sea import are_headed_as_ports
from sfctp_gui.files.account.place_questions import ask_about_places, take_corrections
from sfctp_gui.files.draft import Draft
from sfctp_gui.inputs.addresses import address_of, all_sites, spot_of
from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.inputs.place_faults import (
    sites_adrift,
    unmeasured_lanes,
)
from sfctp_gui.inputs.rows import NO, YES, LaneRow
from sfctp_gui.inputs.tables import Tables
from sfctp_gui.places.countries import country_meant, country_name
from sfctp_gui.places.locating import (
    countries_in_doubt,
    names_as_towns,
    uses_places,
    with_places,
)
from sfctp_gui.places.sea import with_sea_distances
from sfctp_gui.plans.estimates import astray_warnings
from sfctp_gui.text.numbers import count_text

SEVERAL = "several"


def find_places(draft: Draft) -> None:
    """Look the sites up in the atlas. Nothing is asked unless a distance depends on it."""
    answers, tables = draft.inquiry.answers, draft.tables
    draft.put_values(road_factor=answers.get("road-factor") or tables.road_factor)
    _close(draft, draft.closed_by_distances)
    if answers.get("estimate") == NO and draft.tables.road_factor:
        _close(draft, unmeasured_lanes(draft.tables))
    is_needed = _is_needed(draft)
    draft.wants_road_factor = is_needed and not tables.goes_only_by_sea
    if answers.get("country", SEVERAL) != SEVERAL:
        _take_country(draft, answers["country"])
    if is_needed or answers.get("towns"):
        _ask_about_names(draft)
    elif are_headed_as_ports(draft) and not (uses_places(draft.tables) or draft.tables.goes_by_distance):
        _place_ports(draft)
    if any(address_of(draft.tables, site) for _, site in all_sites(draft.tables)):
        _look_up_addresses(draft, is_needed)
    else:
        take_corrections(draft)
        draft.tables = with_sea_distances(draft.tables)


def _look_up_addresses(draft: Draft, is_needed: bool) -> None:
    """`is_needed`: a distance depends on them. Otherwise what is found may only serve as a check."""
    before, draft.tables = draft.tables, with_places(draft.tables)
    countries = countries_in_doubt(draft.tables)
    if countries and is_needed and not _ask_about_country(draft, countries):
        return
    is_wanted = is_needed or uses_places(before)
    ask_about_places(draft, may_stop=is_wanted or not (countries or draft.is_own))
    take_corrections(draft)
    if is_wanted or not (countries or _is_only_a_check(draft, before)):
        _note_what_was_found(draft, before)
    else:
        draft.inquiry.notes += astray_warnings(draft.tables)
        draft.tables = with_sea_distances(before)


def _is_only_a_check(draft: Draft, before: Tables) -> bool:
    """Whether postcodes that no distance needs have shown nothing to keep. Our workbook comes back as it was saved."""
    tables, sites = draft.tables, [site for _, site in all_sites(draft.tables)]
    if sites != [site for _, site in all_sites(before)]:
        return False
    placed = sum(bool(not site.latitude and spot_of(tables, site)) for site in sites)
    return draft.is_own or not (astray_warnings(tables) or 2 * placed > len(sites))


def _close(draft: Draft, lanes: list[Lane]) -> None:
    """An empty distance would be estimated, and so open the lane. One that has its own price stays open."""
    tables = draft.tables
    if lanes and (lanes := sorted(set(lanes).intersection(unmeasured_lanes(tables)))):
        draft.put_values(lanes=(*tables.lanes, *(LaneRow(*tables.lane_names(lane), max_load="0") for lane in lanes)))


def _is_needed(draft: Draft) -> bool:
    tables = draft.tables
    if not tables.goes_by_distance or all(site.latitude for _, site in all_sites(tables)):
        return False
    is_measured = tables.distances or any(site.latitude for site in tables.destinations)
    if draft.is_export and is_measured and not uses_places(tables):
        # It gave a plan as it was saved.
        return False
    if any(not site.latitude for site in sites_adrift(tables)):
        return True
    if draft.is_own or not (count := len(unmeasured_lanes(tables))):
        return False
    text = (
        f"The table of distances lacks {count_text(count, 'lane')}, which cards by distance therefore leave out. "
        "Estimate them from where the sites are?"
    )
    return draft.inquiry.ask("estimate", text, default=YES if tables.road_factor else NO) == YES


def _take_country(draft: Draft, answer: str) -> None:
    if country := country_meant(answer):
        draft.put_values(country=country)
    else:
        draft.inquiry.refuse("", f'"{answer}" is no country that is known.', "--country with a code, such as DE")


def _ask_about_names(draft: Draft) -> None:
    answer = draft.inquiry.answers.get("towns")
    if names := names_as_towns(draft.tables):
        text = (
            f"No town or postcode is given for {count_text(names.total, 'site')}. {names.sentence} "
            "Are the sites in those towns?"
        )
        # Shipments that went to towns, and left from what are all plainly towns, leave little doubt.
        is_plain = (
            draft.past_loads and names.found == names.total and all(row.town for row in draft.tables.destinations)
        )
        answer = draft.inquiry.ask("towns", text, default=YES if is_plain else "")
        if is_plain and "towns" not in draft.inquiry.answers:
            draft.inquiry.note("Names stand for towns: {} is in {}.".format(*names.example))
    if answer == YES:
        draft.put_values(names_are_towns=YES)


def _place_ports(draft: Draft) -> None:
    """Only the map depends on it, so it is done where every name is plain, and nothing is asked."""
    names = names_as_towns(draft.tables)
    if names and names.found == names.total:
        placed = with_places(draft.tables.with_values(names_are_towns=YES))
        if not any(row.question for row in placed.places_found):
            draft.tables = placed
            draft.inquiry.note(f"{count_text(names.total, 'port')} found by name, for the map. Places shows where.")


def _ask_about_country(draft: Draft, countries: list[str]) -> bool:
    options = {each: country_name(each) for each in countries} | {SEVERAL: "Several: ask about each"}
    text = "The towns and postcodes fit more than one country. Which are the sites in?"
    return bool(draft.inquiry.ask("country", text, options=options, takes_any=True))


def _note_what_was_found(draft: Draft, before: Tables) -> None:
    sites = [site for _, site in all_sites(draft.tables) if not spot_of(before, site)]
    count = sum(bool(spot_of(draft.tables, site)) for site in sites)
    if count and draft.wants_road_factor:
        draft.inquiry.note(f"{count_text(count, 'site')} found by town or postcode. Places shows where.")
