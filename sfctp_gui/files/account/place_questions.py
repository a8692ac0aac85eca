"""Ask where the sites are that the atlas leaves in doubt, and take the answers."""

from sfctp_gui.files.draft import Draft
from sfctp_gui.files.mapping.cells import Cells
from sfctp_gui.files.mapping.inquiry import MAX_QUESTIONS
from sfctp_gui.files.mapping.report import quoted_list
from sfctp_gui.inputs.addresses import NO_PLACE, Address, SiteKey, address_of, all_sites
from sfctp_gui.inputs.place_faults import check_places, questions_about_places
from sfctp_gui.inputs.table_names import PLACES, column_at
from sfctp_gui.inputs.tables import Tables, name_key
from sfctp_gui.places.corrections import as_it_is, with_site_at, without_coordinates
from sfctp_gui.places.locating import gist, survey, with_choices
from sfctp_gui.places.place import Place
from sfctp_gui.places.typed import finding_for

_PREFIX = "place:"
# A site, its address and the question about it.
_Doubt = tuple[SiteKey, Address, str]


def ask_about_places(draft: Draft, may_stop: bool) -> None:
    """Ask about each address in doubt. Only one that a distance depends on stops the reading, if it `may_stop`."""
    tables = draft.tables
    stopping = {fault.row for fault in check_places(_as_if_measured(draft)) if fault.table == PLACES and may_stop}
    doubts: dict[str, list[_Doubt]] = {}
    for key, at, question in questions_about_places(tables):
        site = tables.sites(key[0])[key[1]]
        if address := address_of(tables, site):
            if site.latitude:
                _query_coordinates(draft, (key, address, question))
            elif at in stopping and not (_answer(draft, site.name) and name_key(site.name) != name_key(gist(address))):
                doubts.setdefault(name_key(gist(address)), []).append((key, address, question))
    findings = survey(tables, [own[0][1] for own in doubts.values()]).each if doubts else ()
    chosen, unanswered = list[tuple[Address, Place | None]](), 0
    for own, finding in zip(doubts.values(), findings, strict=True):
        is_open = not _answer(draft, gist(own[0][1]))
        if not is_open or (unanswered := unanswered + 1) <= MAX_QUESTIONS:
            chosen += [(address, place) for place in _ask(draft, own[0], finding.choices) for _, address, _ in own]
    draft.tables = with_choices(draft.tables, chosen)


def take_corrections(draft: Draft) -> None:
    """Apply the answers that place a site which raised no question, by the site's name or by its town."""
    given = {
        key.removeprefix(_PREFIX)
        for key in draft.inquiry.answers.keys() - draft.inquiry.questions.keys()
        if key.startswith(_PREFIX)
    }
    unused = set(given)
    for key, site in list(all_sites(draft.tables)) if given else ():
        address = address_of(draft.tables, site)
        subject = next((each for each in (site.name, gist(address) if address else "") if name_key(each) in given), "")
        if subject and not site.latitude:
            unused.discard(name_key(subject))
            choices = survey(draft.tables, [address]).each[0].choices if address else ()
            for place in _meant(draft, subject, _answer(draft, subject), address, choices):
                if place:
                    draft.tables = with_site_at(draft.tables, key, place, is_alone=True)
                elif address:
                    draft.tables = with_choices(draft.tables, [(address, None)])
    if unused:
        draft.inquiry.note(
            f"No site without coordinates goes by {quoted_list(sorted(unused))}, so that place was not used."
        )


def _as_if_measured(draft: Draft) -> Tables:
    """The road factor is asked for at the same time."""
    tables = draft.tables
    return tables.with_values(road_factor=tables.road_factor or "1") if draft.wants_road_factor else tables


def _answer(draft: Draft, subject: str) -> str:
    return draft.inquiry.answers.get(_PREFIX + name_key(subject), "")


def _put(draft: Draft, doubt: _Doubt, subject: str, options: dict[str, str], default: str = "") -> str:
    (table, row), _, question = doubt
    fields = [each for each in ("town", "postcode", "name") if getattr(draft.tables.sites(table)[row], each)]
    place = draft.cell_origins.get((table, row, column_at(table, fields[0])))
    text, cells = (f"{place}: {question}", Cells.at(place)) if place else (question, None)
    key = _PREFIX + name_key(subject)
    return draft.inquiry.ask(key, text, cells, options, subject=subject, default=default, takes_any=not default)


def _query_coordinates(draft: Draft, doubt: _Doubt) -> None:
    key, address, _ = doubt
    name, options = (
        draft.tables.sites(key[0])[key[1]].name,
        {"coordinates": "They are right", "town": f"It is in {address}"},
    )
    answer = _put(draft, doubt, name, options, default="coordinates")
    if answer and _answer(draft, name):
        draft.tables = (without_coordinates if answer == "town" else as_it_is)(draft.tables, key)


def _ask(draft: Draft, doubt: _Doubt, choices: tuple[Place, ...]) -> list[Place | None]:
    options = {str(at): str(each) for at, each in enumerate(choices, 1)} | {NO_PLACE: "Leave it without a place"}
    answer = _put(draft, doubt, subject := gist(doubt[1]), options)
    return _meant(draft, subject, answer, doubt[1], choices) if answer else []


def _meant(
    draft: Draft, subject: str, answer: str, address: Address | None, choices: tuple[Place, ...]
) -> list[Place | None]:
    """One place, or none if the answer is no good."""
    if answer == NO_PLACE:
        return [None]
    listed = {text: each for at, each in enumerate(choices, 1) for text in (str(at), name_key(str(each)))}
    if name_key(answer) in listed:
        return [listed[name_key(answer)]]
    if not (finding := finding_for(draft.tables, answer, address.country if address else "")).doubt:
        return [finding.choices[0]]
    cause = f'"{answer}" does not tell where {subject} is. Add its region or postcode, or give its coordinates.'
    draft.inquiry.refuse("", cause)
    return []
