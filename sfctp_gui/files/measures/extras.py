"""Add surcharges, discounts and further amounts to prices."""

from collections.abc import Sequence
from decimal import Decimal

from sfctp_gui.files.draft import Draft
from sfctp_gui.files.formats.sheet import PLAIN
from sfctp_gui.files.mapping.contents import plus, times
from sfctp_gui.files.mapping.model import Field, MappedTable
from sfctp_gui.files.measures.units import FIXED, RATE, Distances, Units
from sfctp_gui.inputs.faults import why_not_a_number
from sfctp_gui.text.numbers import ONE, is_number

_NOTHING = ("incl", "incl.", "included", "inclusive", "nil", "none", "n/a", "no")


class Extras:
    """One table's additions. Surcharges are percentages of the freight after discounts, and not of what is added."""

    def __init__(self, draft: Draft, units: Units, table: MappedTable, distances: Distances | None = None) -> None:
        self._draft = draft
        # Each entry's factor; empty if the table has none.
        self._discounts, self.surcharges = (
            [sum(each, ONE) for each in zip(*map(self._shares, table.fields_for(*roles)), strict=True)]
            for roles in (("discount",), ("percent", "fraction"))
        )
        self.added: dict[str, list[str]] = {}
        for each in table.fields_for("add-rate", "add-charge"):
            for kind, texts in units.prices(table, each, RATE if each.role == "add-rate" else FIXED, distances).items():
                self._add(kind, self._checked(each, texts))
            draft.inquiry.note(f'{each.place}: "{each.title}" was added to the prices.')

    def _add(self, kind: str, texts: list[str]) -> None:
        self.added[kind] = list(map(plus, self.added[kind], texts)) if kind in self.added else texts

    def _checked(self, field: Field, texts: list[str]) -> list[str]:
        odd = {text for text in set(texts) if text and not is_number(text)}
        for text in sorted(odd):
            if text.lower() not in _NOTHING:
                self._draft.inquiry.refuse(
                    field.place_of(texts.index(text)), f"{why_not_a_number(text)} Enter one, or 0."
                )
        return ["" if text in odd else text for text in texts] if odd else texts

    def _shares(self, field: Field) -> list[Decimal]:
        """A cell that shows 12% means that, however it is stored."""
        values = field.values(self._draft.book)
        looks = field.looks(self._draft.book) or [PLAIN] * len(values)
        bare = [value.removesuffix("%").strip() or None if isinstance(value, str) else value for value in values]
        texts, shares = self._checked(field, self._draft.numbers(field, bare)), []
        for value, look, text in zip(values, looks, texts, strict=True):
            is_written = isinstance(value, str) and value.endswith("%")
            is_fraction = not is_written and (field.role == "fraction" or (look.percent and not isinstance(value, str)))
            share = Decimal(text or 0) / (1 if is_fraction else 100)
            shares.append(-abs(share) if field.role == "discount" else share)
        what = "taken off" if field.role == "discount" else "added to"
        self._draft.inquiry.note(f'{field.place}: "{field.title}" was {what} the prices, as a percentage.')
        return shares

    def raised(self, texts: list[str], with_surcharges: bool = True) -> list[str]:
        """The prices after discounts, and after surcharges unless the card keeps those as a setting."""
        for factors in filter(None, (self._discounts, self.surcharges if with_surcharges else [])):
            texts = list(map(times, texts, factors))
        return texts

    def with_added(self, kind: str, texts: list[str], is_open: Sequence[object]) -> list[str]:
        """The prices with the added amounts of their kind, for the entries that are open."""
        if kind not in self.added:
            return texts
        return [
            plus(text, extra or "0") if priced else text
            for text, extra, priced in zip(texts, self.added[kind], is_open, strict=True)
        ]
