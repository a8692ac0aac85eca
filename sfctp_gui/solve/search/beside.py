"""A mixed-integer solver on one core, while a search of our own goes on on the other."""

import threading
from collections.abc import Callable
from typing import Any

from sfctp_gui.solve.search.driver import Search
from sfctp_gui.solve.search.two_cores import together


def beside_solver(search: Search[Any], prove: Callable[[], None], work_for_a_round: Callable[[], None]) -> None:
    """Until the search is over. The rounds go on after the solver too, where its word could not be taken."""
    failed = threading.Event()

    def solve() -> None:
        try:
            prove()
        except BaseException:
            failed.set()
            raise

    def keep_working() -> None:
        while not (search.over or failed.is_set()):
            work_for_a_round()

    together(solve, keep_working)
