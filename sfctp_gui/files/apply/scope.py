"""Notice prices for what a plan cannot hold yet: lanes through depots, and zones in a table of lanes."""

from sfctp_gui.files.apply.distances import lists_only_distances
from sfctp_gui.files.apply.draft import Draft
from sfctp_gui.files.apply.matrices import lead
from sfctp_gui.files.mapping.inquiry import listed
from sfctp_gui.files.mapping.model import ACROSS, DOWN, LANE_PRICES, SITE_ROLES, Mapping
from sfctp_gui.files.mapping.vocabulary import may_be_total
from sfctp_gui.inputs.tables import DESTINATIONS, SOURCES, name_key


def is_in_scope(draft: Draft, mapping: Mapping) -> bool:
    """Whether the prices can be read, as they are or as the planner has answered."""
    starts: dict[str, str] = {}
    ends: dict[str, str] = {}
    tables = mapping.tables_for(*LANE_PRICES) or mapping.tables_for(*([] if draft.tables.cards else ["distances"]))
    tables = [each for each in tables if not (draft.tables.cards and lists_only_distances(each))]
    for table in tables:
        roles = (
            ("source", "destination")
            if not table.is_matrix
            else (DOWN, ACROSS)
            if lead(draft, table) >= 0
            else (ACROSS, DOWN)
        )
        for names, role in zip((starts, ends), roles, strict=True):
            names |= {
                name_key(text): text
                for each in table.fields_for(role)
                for text in set(each.texts(draft.book))
                if text and not may_be_total(text)
            }
    sources, destinations = draft.tables.positions(SOURCES), draft.tables.positions(DESTINATIONS)
    if _is_by_zone(draft, mapping, {*starts, *ends}):
        return False
    depots = {key: name for key, name in starts.items() if key not in sources and (key in ends or key in destinations)}
    depots |= {key: name for key, name in ends.items() if key not in destinations and key in sources}
    draft.strangers.update(depots)
    if not depots or draft.inquiry.answers.get("skip-unknown"):
        return True
    text = (
        f"{tables[0]}: lanes lead both to and from {listed(sorted(depots.values()), 4)}, as at a depot. "
        "A plan cannot pass through sites yet. Plan with the direct lanes alone?"
    )
    return bool(draft.inquiry.ask("depots", text, {"skip": "Yes, leave those lanes out"}, tables[0].extent))


def _is_by_zone(draft: Draft, mapping: Mapping, priced: set[str]) -> bool:
    for table in mapping.tables_for(*SITE_ROLES):
        if (names := table.first("name")) and priced.isdisjoint(map(name_key, names.texts(draft.book))):
            for field in table.fields_for("", "zone", "postcode"):
                if not priced.isdisjoint(map(name_key, field.texts(draft.book))):
                    cause = (
                        f'The prices go by "{field.title}", not by site. Put them in a table of their own, with '
                        "no supplies or demands, and a column or headings that say Zone."
                    )
                    draft.inquiry.refuse(field.place, cause)
                    return True
    return False
