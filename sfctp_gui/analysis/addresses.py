"""Each ship-to's name and address from the planner's order sheet, as a code alone tells a driver nothing."""

import re

from sfctp_gui.inputs.order_sheet import OrderSheet
from sfctp_gui.inputs.tables import name_key

# A load list goes to carriers, so only what is headed as part of an address is shown.
_OF_AN_ADDRESS = re.compile(
    r"\b(name\d?|street|address|city|town|\w*stra(ss|ß)e|\w*adresse|anschrift|ort|stadt|kundenname|ville)\b"
)
_OF_ANOTHER = re.compile(r"material|product|item|arti[ck]|carrier|plant|sales|rep\b|user|contact|mail|sold|bill|payer")


def addresses(sheet: OrderSheet | None) -> dict[str, str]:
    """By the key of a destination's name. A column that differs between one destination's lines is left out."""
    if sheet is None:
        return {}
    parts: dict[str, list[str]] = {name_key(line.destination): [] for line in sheet.lines}
    for at, (heading, field) in enumerate(zip(sheet.headings, sheet.fields, strict=True)):
        words = heading.casefold().replace("_", " ")
        if not field and _OF_AN_ADDRESS.search(words) and not _OF_ANOTHER.search(words):
            texts = {(name_key(line.destination), str(line.cells[at])) for line in sheet.lines if line.cells[at]}
            for key, text in texts if len(dict(texts)) == len(texts) else ():
                parts[key].append(text)
    return {key: ", ".join(texts) for key, texts in parts.items()}
