"""Sort the prices that go by period. A period's rows in Lanes replace all of its lane's usual ones."""

from itertools import chain

from sfctp_gui.files.apply.filling import ListedRow
from sfctp_gui.files.draft import Draft
from sfctp_gui.files.measures.offers import by_lane
from sfctp_gui.inputs.lanes import Lane
from sfctp_gui.text.numbers import count_text


def by_period(draft: Draft, rows: list[ListedRow], names_offers: bool) -> tuple[list[ListedRow], list[ListedRow]]:
    """The rows of lanes whose prices never change, and the others' in order."""
    if not any(row.cells.period for row in rows):
        return rows, []
    lanes: dict[Lane, dict[str, list[ListedRow]]] = {}
    for row in rows:
        lanes.setdefault(row.lane, {}).setdefault(row.cells.period, []).append(row)
    names = [row.name for row in draft.tables.periods]
    usual, dated = list[ListedRow](), {name: list[ListedRow]() for name in ("", *names)}
    for own in lanes.values():
        if _never_change(own, names):
            usual += (_in(row, "") for row in own.get(names[0]) or own[""])
            continue
        for name, priced in own.items():
            offers = {row.cells.offer for row in priced}
            dated[name] += [*priced, *(_in(row, name) for row in own.get("", ()) if row.cells.offer not in offers)]
    if closed := sum("" not in own and len(own) < len(names) for own in lanes.values()):
        sheet = rows[0].place().sheet
        draft.inquiry.note(f"{sheet}: with no price in some period, and so closed in it: {count_text(closed, 'lane')}.")
    return usual, [row for own in dated.values() if own for row in chain(*by_lane(draft, own, names_offers).values())]


def _never_change(rows: dict[str, list[ListedRow]], periods: list[str]) -> bool:
    """Whether a lane has the same prices in each period. Its rows under no period hold where one has none."""
    return len({frozenset(_in(row, "").cells for row in rows.get(name, rows.get("", ()))) for name in periods}) == 1


def _in(row: ListedRow, period: str) -> ListedRow:
    return row._replace(cells=row.cells._replace(period=period))
