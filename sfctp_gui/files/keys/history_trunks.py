"""Tell past shipments into depots and plants from those to a customer in the same town."""

from collections import defaultdict
from collections.abc import Mapping

from sfctp_gui.files.keys.history_names import End, plain_key
from sfctp_gui.files.mapping.cells import Book
from sfctp_gui.files.mapping.contents import number_in
from sfctp_gui.files.mapping.inquiry import Inquiry
from sfctp_gui.files.mapping.model import MappedTable
from sfctp_gui.files.mapping.vocabulary import names_depot
from sfctp_gui.inputs.tables import name_key

# A table, and where its shipments start and end.
Part = tuple[MappedTable, End, End]


def passed_sites(
    book: Book, inquiry: Inquiry, parts: list[Part], listed: Mapping[str, Mapping[str, str]]
) -> dict[str, str]:
    """The origins that other shipments led to, by their keys. `listed` has each list's names, by its role."""
    origins = {plain_key(name): name for _, start, _ in parts for name in start.firsts if name}
    starts, are_named = {**listed["sources"], **origins}, all("name" in end.fields for _, _, end in parts)
    both = starts.keys() & {plain_key(name) for _, _, end in parts for name in end.firsts}
    inward, outward = _flows(book, parts if both else [])
    found: dict[str, str] = {}
    for key in sorted(each for each in both if inward[each] and each not in listed["destinations"]):
        name, is_plant = starts[key], key in listed["sources"]
        is_sure = names_depot(name) or (are_named and key in listed["depots"])
        # A depot sends on about as much as it gets.
        if not is_sure and (are_named if is_plant else 2 * inward[key] > outward[key]):
            what = "the plant, which they supplied" if is_plant else "a depot, as others left from there"
            text = f'{parts[0][0]}: shipments went to "{name}". Is that {what}?'
            is_sure = inquiry.ask(f"trunk:{name_key(name)}", text, subject=name) != "no"
        found |= {key: name} if is_sure else {}
    return found


def _flows(book: Book, parts: list[Part]) -> tuple[dict[str, float], dict[str, float]]:
    """What came to each site from another, and what left it for one."""
    inward, outward = defaultdict[str, float](float), defaultdict[str, float](float)
    for table, start, end in parts:
        keys = {name: plain_key(name) for name in (*start.firsts, *end.firsts)}
        loads = (abs(number_in(each) or 0) for each in table.fields_for("load")[0].values(book))
        for first, last, load in zip(
            map(keys.__getitem__, start.names), map(keys.__getitem__, end.names), loads, strict=True
        ):
            if first != last:
                outward[first] += load
                inward[last] += load
    return inward, outward
