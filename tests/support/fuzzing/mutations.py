"""Damage texts, sheets, JSON and XML at random. Each function takes a seeded `random.Random` first."""

import copy
import io
import re
import zipfile
from dataclasses import replace

from sfctp_gui.files.formats.sheet import Look, plain_rows

# As long as a cell of Excel's can be.
LONGEST = 32_767
FIGURES = ["0", "-1", "1", "2", "0.5", "-0", "007", "1e9", "1e99", "1e-99", "1e999999999", "1e-999999999", "NaN", "inf"]
FIGURES += ["999999999999999", "0.000001", "0.000000000000000000000001", "9" * 40, "9" * 5000, "16385", "1048577"]
FIGURES += ["4294967296", "²", "①", "٣", "１２", "½", "1,234", "1.234,5", "1 000", "1_0", "60%", "-5%", "100%", "1/0"]
WORDS = ["", " ", "-", "n/a", "yes", "no", "all", "each", "*", "Total", "closed", "open", "∞", "M", "#REF!", "-do-"]
WORDS += ["0-100", "100-0", "Up to 0 kg", "Above 700", "301+", "+45", "per 0 kg", "per 100 kg", "€ 5", "Rs. 1,00,000/-"]
WORDS += ["Week 0", "Week 53 2027", "2027-W02", "Q5", "Jan-27", "w/c 4 Jan", "0001-01-01", "9999-12-31", "29.02.2027"]
WORDS += ["1/2/27", "2027-01-04", "AT-10-19 except 155", "LS1-14", "K1A 0B1", "99-10", "Zone 0", "48.1, 11.5", "40HC"]
WORDS += ["every 0 weeks", "0 a week", "at most 0% by Ash", "Add 12% fuel", "0 g CO2 per tkm", "İ", "ß", "\0", "\u202e"]
WORDS += ["Source", "Destination", "Demand", "Supply", "Rate", "Product", "Period", "Date", "From", "To", "Load"]
MARKS = list("()[]{}<>.,;:'\"-+*/\\%&=!?#$^|_ \t\n")
NUMBERS = [0, -1, 1, 2, 0.5, 1e-7, 1e-300, 999_999_999_999_999, 1e15, 1e308, -1e308, 10**30, 45_000, 2027, 53]
NUMBERS += [float("inf"), float("nan")]
LOOKS = [Look(percent=True), Look(words="kg"), Look(words="€"), Look(struck=True), Look(zero="n/a"), Look(digits=5)]


def mutated_text(draw, text):
    """Another text altogether, or this one with a part put in, left out or repeated."""
    start = draw.randint(0, len(text))
    end = draw.randint(start, min(len(text), start + 8))
    piece = draw.choice(draw.choice([FIGURES, WORDS, MARKS]))
    match draw.randrange(12):
        case 0 | 1 | 2:
            return draw.choice(FIGURES)
        case 3 | 4:
            return draw.choice(WORDS)
        case 5:
            return text[:start] + text[end:]
        case 6:
            repeated = text[start:end] or piece or " "
            return text[:start] + repeated * (draw.choice([30, 1000, LONGEST]) // len(repeated)) + text[end:]
        case 7:
            return re.sub(r"\d+", lambda _: draw.choice(FIGURES), text, count=1)
        case 8:
            return f"{text} {piece}"
    return text[:start] + piece + text[draw.choice([start, end]) :]


def mutated_sheets(draw, sheets):
    """With one change to the cells, rows or columns of one sheet."""
    at = draw.randrange(len(sheets))
    sheet = copy.deepcopy(sheets[at])
    rows = sheet.rows = sheet.rows or [[]]
    # Headings say most.
    row = draw.randrange(min(len(rows), draw.choice([2, 100, 100])))
    column = draw.randrange(len(rows[row]) + 1 if draw.random() < 0.1 else len(rows[row]) or 1)
    other = draw.choice(sheets)
    borrowed = draw.choice(draw.choice(other.rows or [[]]) or [None])
    text = mutated_text(draw, sheet.text(row, column))
    value = draw.choice([text, text, text, draw.choice(NUMBERS), borrowed, None])
    match draw.randrange(20):
        case 0:
            rows.insert(row, draw.choice([[], [value], list(draw.choice(rows))]))
        case 1:
            del rows[row : draw.choice([row + 1, None])]
        case 2:
            sheet.rows = [cells[:column] + cells[column + 1 :] for cells in rows]
        case 3:
            sheet.rows = [cells[: column + 1] + cells[column:] for cells in rows]
        case 4 | 5:
            for each in range(row, len(rows)):
                sheet.put(each, column, value)
        case 6:
            sheet.rows = [[sheet.cell(down, across) for down in range(len(rows))] for across in range(20)]
        case 7:
            sheet.name = draw.choice([other.name, mutated_text(draw, sheet.name)[:31]])
        case 8:
            draw.choice([sheet.hidden_rows, sheet.hidden_columns]).add(draw.choice([row, column]))
        case 9:
            sheet.set_look(row, column, draw.choice(LOOKS))
        case 10:
            return draw.choice([[*sheets, replace(sheet)], sheets[:at] + sheets[at + 1 :] or sheets])
        case _:
            sheet.put(row, column, value)
    sheet.rows = plain_rows(sheet.rows)
    return [*sheets[:at], sheet, *sheets[at + 1 :]]


def _slots(tree):
    """Each container with each of its keys, but for the empty cells that most of a table is."""
    for key in list(tree) if isinstance(tree, dict) else range(len(tree)) if isinstance(tree, list) else ():
        yield from [(tree, key)] * (tree[key] != "" or isinstance(tree, dict))
        yield from _slots(tree[key])


def mutate_json(draw, tree):
    """Drop, repeat or replace one value, in place."""
    slots = list(_slots(tree))
    (parent, key), (other, other_key) = draw.choice(slots), draw.choice(slots)
    match draw.randrange(8):
        case 0:
            del parent[key]
        case 1 if isinstance(parent, list):
            parent.insert(key, copy.deepcopy(parent[key]))
        case 2:
            parent[key] = copy.deepcopy(other[other_key])
        case 3:
            parent[key] = draw.choice([None, True, [], {}, [[]], "", "\ud800", [parent[key]]])
        case 4 | 5 | 6 if isinstance(parent[key], str):
            parent[key] = mutated_text(draw, parent[key])
        case _:
            parent[key] = draw.choice(NUMBERS)


def mutated_bytes(draw, data):
    start = draw.randint(0, len(data))
    end = start + draw.choice([0, 1, 1, 4, 50])
    piece = draw.choice([draw.randbytes(end - start), b"\xff" * (end - start), data[start:end] * 3, b"", b'"', b"\n"])
    return data[:start] + piece + data[end:] * (draw.random() < 0.95)


def mutated_xml(draw, xml):
    """Mostly still well formed, so that it gets past the XML parser."""
    text = xml.decode("utf-8", "replace")
    value, digits, content = r'(?<==")[^"]*(?=")', r'(?<=[A-Z">$])\d+', r"(?<=>)[^<>]+(?=<)"
    attribute, element = r' [\w:-]+="[^"]*"', r"(?s)<([\w:-]+)\b[^<>]*?(?:/>|>(?=[^<]*(?:<[^<]*){0,6}?</\1>).*?</\1>)"
    pattern = draw.choice([value, value, digits, digits, content, content, attribute, element, element])
    if not (places := list(re.finditer(pattern, text))) or draw.random() < 0.05:
        return mutated_bytes(draw, xml)
    found, other = draw.choice(places), draw.choice(places)[0]
    if pattern in (attribute, element):
        extras = [f' {name}="{draw.choice(FIGURES)}"' for name in ("colspan", "rowspan", "ss:Index", "ss:Span")]
        new = draw.choice(["", other, found[0] + (draw.choice(extras) if pattern == attribute else found[0])])
    else:
        new = draw.choice([other, re.sub(r'[<&"\0]', "", mutated_text(draw, found[0]))])
    return (text[: found.start()] + new + text[found.end() :]).encode()


def mutated_archive(draw, data):
    """With one part changed or lacking."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    name = draw.choice([each for each in parts if "theme" not in each and "docProps" not in each])
    parts[name] = mutated_xml(draw, parts[name])
    if draw.random() < 0.03:
        del parts[name]
    mutated = io.BytesIO()
    with zipfile.ZipFile(mutated, "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return mutated.getvalue()


def drawn_formula(draw, depth=3):
    """From the grammar of Excel's formulas, over the top left of a sheet."""

    def cell():
        column = draw.choice("ABBCCDDEF") if draw.random() < 0.97 else "XFD"
        return column + (str(draw.randint(1, 10)) if draw.random() < 0.97 else draw.choice(["0", "", "1048576"]))

    def inner():
        return drawn_formula(draw, depth - 1)

    match draw.randrange(9 if depth else 4):
        case 0 | 1:
            return cell()
        case 2:
            return draw.choice([f"{cell()}:{cell()}", "B6:D7", "B2:D3", "solver_adj", "Plan!B6", "'No'!A1", "#REF!"])
        case 3:
            return draw.choice([*FIGURES, '"Ash"', "TRUE", "{1,2}"])
        case 4 | 5:
            return inner() + draw.choice("++--**/^=&<: ,") + inner()
        case 6:
            return draw.choice(["-{}", "({})", "{}%", "(" * 400 + "{}" + ")" * 400]).format(inner())
    name = draw.choice(["SUM", "SUM", "SUMPRODUCT", "SUMIF", "SUMIFS", "MIN", "MAX", "IF"])
    return f"{name}({','.join(inner() for _ in range(draw.randint(0, 3)))})"
