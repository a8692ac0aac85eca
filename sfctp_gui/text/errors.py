"""Failures whose message is written for the planner."""

from collections.abc import Iterable


class PlannerError(Exception):
    """A failure whose message is written for the planner, so `str(error)` can be shown as it is.

    It is raised by itself where the input is not at fault, as when a file cannot be written.
    """


class InputError(PlannerError):
    """Bad input: a file, a cell or an argument.

    `problems` lists one line for each, with its sheet, cell and cause. `str(error)` has them all.
    """

    def __init__(self, problems: str | Iterable[str]) -> None:
        self.problems = [problems] if isinstance(problems, str) else list(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(self.problems)
