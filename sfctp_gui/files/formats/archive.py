"""A zip file that is unpacked piece by piece, as the sizes that it states may be wrong."""

import copy
import io
import posixpath
import sys
import zipfile
from collections.abc import Callable, Iterable, Iterator
from typing import IO
from urllib.parse import unquote

from defusedxml import ElementTree

from sfctp_gui.files.formats.sheet import CHUNK_BYTES, check_bytes, check_cells

# Parts of this size in all are read at once and counted afterwards, which saves unpacking them twice.
_SMALL_BYTES = 100_000_000


class Archive:
    """Parts are named in any case, and with either slash."""

    def __init__(self, file: IO[bytes]) -> None:
        self._zip = zipfile.ZipFile(file)
        self._parts = {each.filename.lower().replace("\\", "/"): each for each in self._zip.infolist()}
        self._stated = sum(each.file_size for each in self._zip.infolist())
        check_bytes(self._stated)

    def __contains__(self, path: str) -> bool:
        return path.lower() in self._parts

    def __iter__(self) -> Iterator[str]:
        return iter(self._parts)

    def size(self, path: str) -> int:
        """In unpacked bytes, as the archive states it; 0 if there is no such part."""
        return self._parts[path.lower()].file_size if path in self else 0

    def chunks(self, path: str) -> Iterator[bytes]:
        """The part's bytes, piece by piece; nothing if there is no such part."""
        if (stated := self._parts.get(path.lower())) is None:
            return
        if stated.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            # No spreadsheet program writes the others, and zipfile cannot bound what they unpack to.
            raise zipfile.BadZipFile("an unusual compression")
        # zipfile would stop at the stated size, where other libraries go on.
        endless, size = copy.copy(stated), 0
        endless.file_size = sys.maxsize
        with self._zip.open(endless) as part:
            while chunk := part.read(CHUNK_BYTES):
                size += len(chunk)
                check_bytes(self._stated - stated.file_size + size, is_whole=False)
                if size <= stated.file_size:
                    yield chunk
        if size != stated.file_size:
            raise zipfile.BadZipFile("a part of another size than is stated")

    def read(self, path: str) -> bytes:
        """Empty if there is no such part."""
        whole = io.BytesIO()
        whole.writelines(self.chunks(path))
        return whole.getvalue()

    def read_counting(self, paths: list[str], count: Callable[[bytes], int]) -> list[bytes]:
        """These parts, unless `count` finds more cells in them than the limit."""
        is_small = sum(map(self.size, paths)) <= _SMALL_BYTES
        parts = list(map(self.read, paths)) if is_small else []
        _count_cells(parts or (chunk for path in paths for chunk in self.chunks(path)), count)
        return parts or list(map(self.read, paths))

    def relations(self, path: str) -> dict[str, tuple[str, str]]:
        """The kind and path of each part that this one refers to. An empty path is the package itself."""
        folder, name = posixpath.split(path)
        xml = self.read(posixpath.join(folder, "_rels", f"{name}.rels"))
        return {
            each.get("Id"): (
                each.get("Type").rpartition("/")[2],
                self._found(
                    posixpath.normpath(posixpath.join(folder, each.get("Target").replace("\\", "/"))).lstrip("/")
                ),
            )
            for each in (ElementTree.fromstring(xml) if xml else ())
        }

    def _found(self, target: str) -> str:
        """A target is a URI, and its part's name may or may not be spelt as one."""
        return target if target in self else unquote(target)

    def related(self, path: str, wanted: str) -> str:
        """The path of the first part of the `wanted` kind that this one refers to, or an empty text."""
        return next((target for kind, target in self.relations(path).values() if kind == wanted), "")


def _count_cells(chunks: Iterable[bytes], count: Callable[[bytes], int]) -> None:
    cells = 0
    for chunk in chunks:
        cells += count(chunk)
        check_cells(cells)
