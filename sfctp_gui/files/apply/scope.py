"""Notice a table of lanes whose prices go by zone."""

from sfctp_gui.files.apply.draft import Draft
from sfctp_gui.files.apply.lane_ends import priced_lanes
from sfctp_gui.files.mapping.model import NAME_ROLES, SITE_ROLES, Mapping
from sfctp_gui.inputs.tables import name_key


def goes_by_zone(draft: Draft, mapping: Mapping) -> bool:
    fields = (each for table in priced_lanes(draft, mapping) for each in table.fields_for(*NAME_ROLES))
    priced = {name_key(text) for each in fields for text in each.distinct_texts(draft.book)} - {""}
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
