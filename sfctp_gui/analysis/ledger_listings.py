"""Stock, arrivals and departures as tables."""

from sfctp_gui.analysis.ledger import Course, Ledger, Movement
from sfctp_gui.analysis.listings import Column, Entry, Listing, period_column
from sfctp_gui.plans.problem import Problem

_TITLES = "Stock before", "Supplied", "Arrived", "Sent", "Demand", "Unmet", "Stock after", "Holding cost"
_LEVELS = _TITLES[0], _TITLES[-2]


def _columns(adds_up: bool) -> list[Column]:
    """The stocks of several periods have no sum."""
    quantities = (Column(title, "quantity", adds_up and title not in _LEVELS) for title in _TITLES[:-1])
    return [*quantities, Column(_TITLES[-1], "money", True)]


def _entries(movement: Movement, has_stock: bool) -> list[Entry]:
    """No stock is worth a 0 where there is some at other times."""
    return [
        each if each or (has_stock and title in _LEVELS) else None
        for title, each in zip(_TITLES, movement, strict=True)
    ]


def _has_stock(movements: list[Movement]) -> bool:
    return any(each.before or each.after for each in movements)


def course_listing(problem: Problem, course: Course) -> Listing:
    """A row for each period."""
    has_stock = _has_stock(course.movements)
    named = zip(course.periods, course.movements, strict=True)
    rows: list[list[Entry]] = [[name or "The period", *_entries(each, has_stock)] for name, each in named]
    return Listing([period_column(problem), *_columns(True)], rows).without_empty_columns()


def ledger_listing(problem: Problem, ledger: Ledger) -> Listing:
    """In units of each product, which do not add up. A period in which a site has and does nothing has no row."""
    rows: list[list[Entry]] = []
    for (site, product), movements in ledger.items():
        names, has_stock = (problem.keeping.names[site], problem.goods.products[product].name), _has_stock(movements)
        used = (each for each in enumerate(movements) if any(each[1]))
        rows += ([*names, problem.period_name(at), *_entries(each, has_stock)] for at, each in used)
    columns = [Column("Site"), Column("Product"), period_column(problem), *_columns(False)]
    return Listing(columns, rows).without_empty_columns()


def site_labels(problem: Problem, ledger: Ledger) -> dict[str, int]:
    """The sites in the ledger by name. A source with the name of a destination is told from it."""
    keeping, labels = problem.keeping, {}
    for site in dict.fromkeys(site for site, _ in ledger):
        name = keeping.names[site]
        labels[name if keeping.site_named(name) == site else f"{name} (source)"] = site
    return labels
