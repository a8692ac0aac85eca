"""What is worth saying of a problem's sites."""

from sfctp_gui.plans.problem import Problem
from sfctp_gui.text.numbers import NO_LIMIT


def has_only_depots(problem: Problem) -> bool:
    """Its sites are then peers, such as ports, with surpluses and deficits. None is there to pass goods on."""
    return not (problem.sources or problem.destinations)


def has_sites_to_show(problem: Problem) -> bool:
    """Peers with no cost, capacity or status are not opened or closed, and are never full."""
    if not has_only_depots(problem):
        return problem.tables.has_sites
    has_terms = (site.unit_cost or site.fixed_cost or site.status or site.capacity < NO_LIMIT for site in problem.sites)
    return any(has_terms) or any(row.unit_cost for row in problem.tables.supplies)
