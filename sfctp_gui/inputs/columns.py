"""What is declared of a list's column or of a setting. Validation, the editors and both saved formats follow it."""

from collections.abc import Mapping
from decimal import Decimal
from functools import cache
from typing import Any, Literal, NamedTuple, get_type_hints

# A "rate" is money for each unit, and a "charge" money for each load. A "slab end" may be typed in words,
# and a "limit" may end in a percent sign. A "count" is a whole number from 1, and a "figure" has a unit of its own.
Kind = Literal[
    "text", "quantity", "slab end", "rate", "charge", "distance", "degrees", "percent", "factor", "days", "limit",
    "count", "figure",
]  # fmt: skip


class Column(NamedTuple):
    """`default` is the number that an empty cell stands for, if it stands for one.

    A column that is `shown_with` a setting stays out of sight until that is set or the column holds something.
    `since` is the version of the saved formats that brought it. New columns go last, as older files lack them.
    A column with `choices` holds one of those words, or nothing.
    """

    title: str
    kind: Kind
    help: str
    default: Decimal | None = None
    required: bool = False
    signed: bool = False
    shown_with: str = ""
    since: int = 1
    choices: tuple[str, ...] = ()

    @property
    def is_number(self) -> bool:
        return self.kind != "text"

    @property
    def is_optional(self) -> bool:
        """Whether a workbook has it only when it holds something."""
        return bool(self.shown_with) or self.since > 1


class Setting(NamedTuple):
    """`if_empty` says what no value means, and `choices` what each allowed value does.

    One that is `shown_with` other settings or tables stays out of sight until one of those or itself is used,
    or until the prices depend on it.
    One that `is_optional` is in a workbook only when it is set.
    """

    title: str
    kind: Kind = "text"
    if_empty: str = ""
    choices: Mapping[str, str] = {}
    shown_with: str = ""
    is_optional: bool = True
    since: int = 1


@cache
def declared(owner: type) -> dict[str, Any]:
    """The declarations that a class's fields are annotated with, by field."""
    hints = get_type_hints(owner, include_extras=True)
    return {name: hint.__metadata__[0] for name, hint in hints.items() if hasattr(hint, "__metadata__")}


def number(row: tuple[str, ...], field: str) -> Decimal:
    """The value of a valid cell, or its column's default if it is empty."""
    return Decimal(getattr(row, field) or declared(type(row))[field].default)
