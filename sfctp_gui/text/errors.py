"""Failures whose message is written for the planner."""

from collections.abc import Iterable


class PlannerError(Exception):
    """A failure whose message is written for the planner."""


class InputError(PlannerError):
    """Bad input. `problems` holds one line for each: sheet, cell and cause."""

    def __init__(self, problems: str | Iterable[str]) -> None:
        self.problems = [problems] if isinstance(problems, str) else list(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(self.problems)
