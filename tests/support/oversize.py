"""Files that are past a limit. Each is written piece by piece, and takes a path and how many cells it is to have."""

import json
import struct
import zipfile
from itertools import chain, repeat

from tests.support.workbooks import OWN, write_book

WIDTH = 100
_SHEET = "xl/worksheets/sheet1.xml"
_MAIN = b"http://schemas.openxmlformats.org/spreadsheetml/2006/main"


def _zipped(path, parts):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, chunks in parts.items():
            with archive.open(name, "w") as part:
                part.writelines(chunks)
    return path


def _xlsx(path, rows, prefix=b""):
    with zipfile.ZipFile(write_book(path, OWN)) as archive:
        parts = {name: [archive.read(name)] for name in archive.namelist()}
    space = b"xmlns:x" if prefix else b"xmlns"
    head, tail = (
        b'<%bworksheet %b="%b"><%bsheetData>' % (prefix, space, _MAIN, prefix),
        b"</%bsheetData></%bworksheet>" % (prefix, prefix),
    )
    return _zipped(path, parts | {_SHEET: chain([head], rows, [tail])})


def no_addresses(path, cells, cell=b"<c><v>1</v></c>"):
    return _xlsx(path.with_suffix(".xlsx"), repeat(b"<row>%b</row>" % (cell * WIDTH), cells // WIDTH))


def empty_with_no_addresses(path, cells):
    return no_addresses(path, cells, b"<c/>")


def prefixed(path, cells):
    row = b"<x:row>%b</x:row>" % (b"<x:c><x:v>1</x:v></x:c>" * WIDTH)
    return _xlsx(path.with_suffix(".xlsx"), repeat(row, cells // WIDTH), b"x:")


def addressed(path, cells):
    letters = [f"{first}{second}".encode() for first in "ABCD" for second in "ABCDEFGHIJKLMNOPQRSTUVWXY"]
    row = b'<row r="#">%b</row>' % b"".join(b'<c r="%b#"><v>1</v></c>' % each for each in letters)
    return _xlsx(path.with_suffix(".xlsx"), (row.replace(b"#", b"%d" % at) for at in range(1, cells // WIDTH + 1)))


def understated(path, cells):
    """Its sheet is a hundred bytes to the cell, and says that it is a thousand bytes in all."""
    path = _xlsx(path.with_suffix(".xlsx"), repeat(b" " * 100 * WIDTH, cells // WIDTH))
    data = bytearray(path.read_bytes())
    # The unpacked size stands 8 bytes before the name in a part's own header, and 22 in the directory.
    for name_at, back in ((data.find(_SHEET.encode()), 8), (data.rfind(_SHEET.encode()), 22)):
        struct.pack_into("<I", data, name_at - back, 1000)
    path.write_bytes(data)
    return path


def _ods(path, rows):
    spaces = " ".join(
        f'xmlns:{each}="urn:oasis:names:tc:opendocument:xmlns:{each}:1.0"' for each in ("office", "table")
    )
    head = f'<office:document-content {spaces}><office:body><office:spreadsheet><table:table table:name="A">'.encode()
    tail = b"</table:table></office:spreadsheet></office:body></office:document-content>"
    kind = b"application/vnd.oasis.opendocument.spreadsheet"
    manifest = b'<manifest><file-entry media-type="%b"/></manifest>' % kind
    parts = {"mimetype": [kind], "META-INF/manifest.xml": [manifest], "content.xml": chain([head], rows, [tail])}
    return _zipped(path.with_suffix(".ods"), parts)


def repeated_ods(path, cells):
    cell = b'<table:table-cell table:number-columns-repeated="%d" office:value-type="float" office:value="1"/>' % WIDTH
    return _ods(
        path, [b'<table:table-row table:number-rows-repeated="%d">%b</table:table-row>' % (cells // WIDTH, cell)]
    )


def _text(path, suffix, chunks):
    with path.with_suffix(suffix).open("wb") as file:
        file.writelines(chunks)
    return path.with_suffix(suffix)


def wide_csv(path, cells):
    return _text(path, ".csv", repeat(b",".join([b"a name of thirty characters ..."] * WIDTH) + b"\n", cells // WIDTH))


def one_column(path, cells):
    return _text(path, ".csv", repeat(b"12\n" * WIDTH, cells // WIDTH))


def web_page(path, cells):
    return _text(
        path, ".xls", chain([b"<html><table>"], repeat(b"<tr>%b</tr>" % (b"<td>1</td>" * WIDTH), cells // WIDTH))
    )


def instance(path, cells):
    side = int(cells**0.5)
    row = json.dumps([1.25] * side).encode()
    sites = json.dumps({"supply": [9] * side, "demand": [1] * side})[1:].encode()
    return _text(path, ".json", chain([b'{"unit_cost": ['], repeat(row + b",", side - 1), [row, b"],", sites]))


def two_lists(path, sites):
    path.mkdir()
    for name, heading in (("Sources", "Supply"), ("Destinations", "Demand")):
        rows = "".join(f"{name[0]}{at},{at % 90 + 10}\n" for at in range(sites))
        (path / f"{name}.csv").write_text(f"Name,{heading}\n{rows}")
    return path


def with_a_card(path, sites):
    """It is for any source, so every pair of sites is a lane."""
    rows = "".join(f"D{at},{at % 90 + 10},Zone {at % 2}\n" for at in range(sites))
    (two_lists(path, sites) / "Destinations.csv").write_text(f"Name,Demand,Zone\n{rows}")
    (path / "Card.csv").write_text("Zone,Rate per kg\nZone 0,1.5\nZone 1,2.5\n")
    return path


def with_a_matrix(path, sites):
    rows = (f"S{at}," + ",".join(f"{at * each % 97}.5" for each in range(sites)) for at in range(sites))
    with (two_lists(path, sites) / "Unit costs.csv").open("w") as file:
        file.writelines(f"{row}\n" for row in chain(["," + ",".join(f"D{at}" for at in range(sites))], rows))
    return path


def with_a_list_of_lanes(path, sites):
    with (two_lists(path, sites) / "Rates.csv").open("w") as file:
        file.write("Source,Destination,Rate\n")
        file.writelines(f"S{at},D{each},{at * each % 97}.5\n" for at in range(sites) for each in range(sites))
    return path


TOO_MANY_CELLS = (
    *(addressed, no_addresses, empty_with_no_addresses, prefixed),
    *(repeated_ods, wide_csv, one_column, web_page),
)
