"""Work out a workbook's formulas as linear expressions in a Solver model's decision cells."""

import math
import re
from collections.abc import Iterator
from functools import partial, reduce
from itertools import chain
from typing import NamedTuple

from openpyxl.formula.tokenizer import Token, Tokenizer

from sfctp_gui.files.formats.sheet import as_text, column_index
from sfctp_gui.files.mapping.cells import Book, Cells, Place
from sfctp_gui.files.mapping.contents import number_in
from sfctp_gui.inputs.faults import UNSAVED_FORMULA

_AREA = re.compile(r"\$?([A-Z]{1,3})(?:\$?(\d{1,7}))?(?::\$?([A-Z]{1,3})(?:\$?(\d{1,7}))?)?", re.IGNORECASE)
# A range may run on to the edge of the sheet. Only so much of what is empty is gone through.
_SPARE_ROWS, _SPARE_COLUMNS = 1000, 100
_BINDING = {"=": 1, "+": 2, "-": 2, "*": 3, "/": 3, "^": 4}


class DoesNotFit(Exception):
    """Says what keeps a model from being a problem of our kind."""


class Linear(NamedTuple):
    """A constant, and a factor for each decision cell. `text` is set for a cell that is empty or holds words."""

    constant: float = 0
    factors: dict[Place, float] = {}  # noqa: RUF012
    text: str | None = None

    def times(self, number: float) -> "Linear":
        return Linear(self.constant * number, {cell: factor * number for cell, factor in self.factors.items()})


# The values of a range, row by row, or a single one.
Values = list[Linear]


def total(terms: Values) -> Linear:
    """The sum of linear expressions."""
    factors: dict[Place, float] = {}
    for term in terms:
        for cell, factor in term.factors.items():
            factors[cell] = factors.get(cell, 0) + factor
    return Linear(sum(term.constant for term in terms), factors)


def stored_value(book: Book, cell: Place) -> float:
    """The number that the sheet was saved with in this cell, or 0."""
    return number_in(book[cell.sheet].cell(*cell[1:])) or 0


def areas(book: Book, sheet: str, reference: str, depth: int = 0) -> list[Cells]:
    """The ranges of a reference such as `'Plan 1'!$B$2:$D$3,Loads`; none if it is no reference."""
    found = []
    for part in re.findall(
        r"(?:'(?:[^']|'')*'|[^,'])+", reference.strip().removeprefix("=").removeprefix("(").removesuffix(")")
    ):
        owner, _, address = part.strip().rpartition("!")
        owner = owner.removeprefix("'").removesuffix("'").replace("''", "'") or sheet
        if owner in book and address.lower() in book[owner].names and depth < 5:
            if not (named := areas(book, owner, book[owner].names[address.lower()], depth + 1)):
                return []
            found += named
        elif owner in book and (area := _AREA.fullmatch(address)) and (area[2] or area[3]):
            height = len(book[owner].rows)
            # Its corners may be named in either order.
            top, bottom = sorted([int(area[2] or 1), int(area[4] or area[2] or height)])
            left, right = sorted([column_index(area[1]), column_index(area[3] or area[1])])
            rows, columns = range(top - 1, min(bottom, height + _SPARE_ROWS)), range(left, right + 1)
            if len(columns) > _SPARE_COLUMNS:
                columns = columns[: max(map(len, book[owner].rows), default=0) + _SPARE_COLUMNS]
            found.append(Cells(owner, rows, columns))
        else:
            return []
    return found


class Evaluator:
    """`inputs` gathers the plain numbers that were read, and `unpriced` the decisions multiplied by no number."""

    def __init__(self, book: Book, decisions: set[Place]) -> None:
        self._book, self._decisions = book, decisions
        self._values: dict[Place, Linear] = {}
        self._depends: dict[Place, bool] = {}
        self.inputs: set[Place] = set()
        self.unpriced: dict[Place, str] = {}

    def cell(self, place: Place) -> Linear:
        """Its value in terms of the decisions. Raises `DoesNotFit` if that is not linear."""
        if place not in self._values:
            sheet = self._book[place.sheet]
            value, formula = sheet.cell(*place[1:]), sheet.formulas.get(place[1:])
            if place in self._decisions:
                self._values[place] = Linear(0, {place: 1})
            elif formula and (value == UNSAVED_FORMULA or self._depends_on_decisions(place)):
                self._values[place] = self.formula(place, formula)[0]
            elif (number := number_in(value)) is not None:
                self._values[place] = Linear(number)
                self.inputs.add(place)
            elif as_text(value).startswith("#"):
                raise DoesNotFit(f"{place} holds an error or a formula with no stored value")
            else:
                self._values[place] = Linear(text=as_text(value))
        return self._values[place]

    def formula(self, place: Place, text: str) -> Values:
        """The values of a formula that stands at this place."""
        try:
            return _Formula(self, self._book, place, text).expression()
        except (IndexError, ValueError, ArithmeticError, RecursionError) as error:
            raise DoesNotFit(f"the formula in {place} cannot be worked out") from error

    def product(self, first: Linear, second: Linear, place: Place) -> Linear:
        if first.factors and second.factors:
            raise DoesNotFit(f"{place} multiplies decisions by each other")
        varying, fixed = (first, second) if first.factors else (second, first)
        if fixed.text is not None:
            self.unpriced |= dict.fromkeys(varying.factors, fixed.text)
        return varying.times(fixed.constant)

    def _depends_on_decisions(self, place: Place) -> bool:
        """Depth first, on a stack of its own: a running total may be thousands of formulas deep."""
        path = [] if place in self._depends else [(place, self._referred_to(place))]
        self._depends.setdefault(place, False)
        while path:
            if (cell := next(path[-1][1], None)) is None:
                path.pop()
            elif cell in self._decisions or self._depends.get(cell):
                self._depends |= {each: True for each, _ in path}
                break
            elif cell not in self._depends:
                self._depends[cell] = False
                path.append((cell, self._referred_to(cell)))
        return self._depends[place]

    def _referred_to(self, place: Place) -> Iterator[Place]:
        formula = self._book[place.sheet].formulas.get(place[1:])
        references = (token.value for token in _tokens(formula) if token.subtype == Token.RANGE) if formula else ()
        return (cell for text in references for area in areas(self._book, place.sheet, text) for cell in area.places())


def _tokens(formula: str) -> list[Token]:
    try:
        return [token for token in Tokenizer(f"={formula.removeprefix('=')}").items if token.type != Token.WSPACE]
    except Exception:  # The tokenizer has several errors for text that is no formula.
        return []


class _Formula:
    """Reads one formula from left to right."""

    def __init__(self, evaluator: Evaluator, book: Book, place: Place, text: str) -> None:
        self._evaluator, self._book, self._place = evaluator, book, place
        self._tokens = _tokens(text)[::-1]

    def expression(self, binding: int = 0) -> Values:
        values = self._operand()
        while self._tokens and (token := self._tokens[-1]).type in (Token.OP_IN, Token.OP_POST):
            if token.type == Token.OP_POST:
                self._tokens.pop()
                values = [value.times(0.01) for value in values]
            elif token.value not in _BINDING:
                raise DoesNotFit(f"{self._place} uses {token.value}, which is not linear")
            elif _BINDING[token.value] <= binding:
                break
            else:
                sign = self._tokens.pop().value
                values = [self._apply(sign, *pair) for pair in _paired(values, self.expression(_BINDING[sign]))]
        return values

    def _apply(self, sign: str, first: Linear, second: Linear) -> Linear:
        if sign in "+-":
            return total([first, second.times(1 if sign == "+" else -1)])
        if sign == "*":
            return self._evaluator.product(first, second, self._place)
        if second.factors or (sign != "/" and first.factors):
            raise DoesNotFit(f"{self._place} is not linear in the decisions")
        if sign == "=":
            return Linear(_key(first) == _key(second))
        return first.times(1 / second.constant) if sign == "/" else Linear(math.pow(first.constant, second.constant))

    def _operand(self) -> Values:
        token = self._tokens.pop()
        if token.type == Token.OP_PRE:
            return [value.times(-1 if token.value == "-" else 1) for value in self._operand()]
        if token.subtype == Token.OPEN and token.type in (Token.FUNC, Token.PAREN):
            return self._call(token.value[:-1].upper(), list(self._arguments()))
        if token.subtype == Token.NUMBER:
            return [Linear(float(token.value))]
        if token.subtype == Token.TEXT:
            return [Linear(text=token.value[1:-1])]
        if found := areas(self._book, self._place.sheet, token.value):
            # A range that lies wholly beyond the sheet's cells is empty.
            return [self._evaluator.cell(cell) for area in found for cell in area.places()] or [Linear(text="")]
        raise DoesNotFit(f"{self._place} refers to {token.value}, which is not in this file")

    def _arguments(self) -> Iterator[Values]:
        while True:
            # Excel allows an empty argument, as in SUM(A1,).
            is_empty = self._tokens[-1].type == Token.SEP or self._tokens[-1].subtype == Token.CLOSE
            yield [Linear()] if is_empty else self.expression()
            if self._tokens.pop().subtype == Token.CLOSE:
                return

    def _call(self, name: str, arguments: list[Values]) -> Values:
        values = list(chain(*arguments))
        if name in ("", "SUM"):
            return [total(values)] if name else values
        if name in ("MIN", "MAX") and not any(value.factors for value in values):
            numbers = [value.constant for value in values if value.text is None]
            return [Linear((min if name == "MIN" else max)(numbers, default=0))]
        if name == "SUMPRODUCT":
            return [total([reduce(partial(self._apply, "*"), each) for each in zip(*arguments, strict=True)])]
        terms, tests = (arguments[-1], arguments[:2]) if name == "SUMIF" else (arguments[0], arguments[1:])
        if name in ("SUMIF", "SUMIFS") and (kept := _matching(terms, tests)) is not None:
            return [total(kept)]
        raise DoesNotFit(f"{self._place} uses {name}, which is not a plain sum")


def _key(value: Linear) -> str | float:
    return value.constant if value.text is None else value.text.casefold()


def _matching(terms: Values, tests: list[Values]) -> Values | None:
    """None where a test is more than an equality."""
    wanted = [(cells, _key(test[0])) for cells, test in zip(tests[::2], tests[1::2], strict=True)]
    if any(re.search(r"^[<>=]|[*?]", str(key)) for _, key in wanted):
        return None
    return [term for at, term in enumerate(terms) if all(_key(cells[at]) == key for cells, key in wanted)]


def _paired(first: Values, second: Values) -> Iterator[tuple[Linear, Linear]]:
    """A single value goes with each of a range's."""
    size = max(len(first), len(second))
    first, second = (values * size if len(values) == 1 else values for values in (first, second))
    return zip(first, second, strict=True)
