"""`sfctp places`: find a list of towns or postcodes, and set them beside any coordinates that it has."""

import argparse
import csv
import sys
from collections import Counter
from pathlib import Path
from typing import Any

NEAR_KM, FAR_KM = 30, 100
_OUTCOMES = (f"within {NEAR_KM} km", f"within {FAR_KM} km", "further off", "found", "asked about")
_NEAR, _FAR, _FURTHER, _FOUND, _ASKED = _OUTCOMES


def add_commands(commands: Any) -> None:
    """Add `places` to argparse's subcommands."""
    parser = commands.add_parser("places", help="find a list of towns or postcodes, and print their coordinates as CSV")
    text = "a CSV file or workbook headed Name, Town, State, Postcode or Country; each is found by itself"
    parser.add_argument("lists", type=Path, nargs="+", metavar="LIST", help=text)
    parser.add_argument("--country", default="", metavar="CODE", help="the country of the sites that give none")
    parser.set_defaults(run=_find)


def _find(options: argparse.Namespace) -> int:
    from sfctp_gui.analysis.site_places import site_places
    from sfctp_gui.files.place_list import read_place_list
    from sfctp_gui.inputs.coordinates import km_between
    from sfctp_gui.places.locating import with_places

    writer, counts = csv.writer(sys.stdout, lineterminator="\n"), Counter[str]()
    lists = [read_place_list(path, options.country) for path in options.lists]
    writer.writerow(["Name", "Looked up", "Found", "Region", "Precision", "Latitude", "Longitude", "Km off", "Check"])
    for tables, own_spots in lists:
        for each in sorted(site_places(with_places(tables))):
            own = own_spots[each.key[1]]
            km = km_between(own, each.spot) if own and each.spot else None
            counts[_outcome(km) if each.spot else _ASKED] += 1
            texts = map(_as_text, (each.name, each.given, each.found, each.region, each.precision))
            writer.writerow(
                [*texts, *(each.spot or ("", "")), "" if km is None else round(km), each.question or each.remark]
            )
    shares = (f"{counts[each]:,} {each} ({counts[each] / counts.total():.1%})" for each in _OUTCOMES if counts[each])
    print(f"Of {counts.total():,}: {', '.join(shares)}.", file=sys.stderr)
    return 0


def _outcome(km: float | None) -> str:
    """For a place that was found so far from the list's own coordinates, if it has any."""
    if km is None:
        return _FOUND
    return _NEAR if km <= NEAR_KM else _FAR if km <= FAR_KM else _FURTHER


def _as_text(cell: str) -> str:
    """A spreadsheet would take it for a formula."""
    return f"'{cell}" if cell.startswith(("=", "+", "-", "@")) else cell
