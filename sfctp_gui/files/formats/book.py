"""Open a spreadsheet by what it holds, whatever its extension, or a folder of CSV files."""

import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from sfctp_gui.files.formats.archive import Archive
from sfctp_gui.files.formats.delimited import check_text_size, read_text
from sfctp_gui.files.formats.sheet import OnProgress, Sheet, check_bytes, no_progress
from sfctp_gui.system.memory import pausing_collection
from sfctp_gui.text.errors import InputError

_PROTECTED = "It is protected by a password. Open it in Excel and save a copy without one."
_DAMAGED = "It is damaged. Try opening it in Excel and saving it again."


@contextmanager
def _opened(path: Path) -> Iterator[IO[bytes]]:
    try:
        check_bytes(path.stat().st_size)
        with path.open("rb") as file:
            yield file
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file.") from None
    except OSError as error:
        raise InputError(f"{path.name} cannot be read: {error.strerror}. Is it locked by another program?") from None
    except InputError as error:
        raise InputError(f"{path.name} cannot be opened. {error}") from None


def read_bytes(path: Path, most: int = -1) -> bytes:
    """At `most` so many bytes of a file. Raises `InputError` if it is missing, locked or too large."""
    with _opened(path) as file:
        return file.read(most)


def read_book(path: Path, on_progress: OnProgress = no_progress, encoding: str = "") -> list[Sheet]:
    """The sheets of a file, or of a folder's CSV files. Raises `InputError` with the cause if it cannot be read."""
    if path.is_dir():
        files = [
            each for each in sorted(path.glob("[!.~]*")) if each.suffix.lower() in (".csv", ".tsv") and each.is_file()
        ]
        if not files:
            raise InputError(f"{path.name}: this folder holds no CSV files.")
        return [sheet for file in files for sheet in read_book(file, on_progress, encoding)]
    with _opened(path) as file:
        try:
            return _read(path.stem, file, on_progress, encoding)
        except (InputError, PermissionError):
            raise
        except MemoryError as error:
            # They hold all that was read, and even cleaning up needs some memory.
            traceback.clear_frames(error.__traceback__)
            raise InputError(
                "There is not enough memory to read it. Close other programs, or make it smaller."
            ) from None
        except Exception as error:  # Each library has its own errors for a damaged file, and lets others through.
            raise InputError(_PROTECTED if "encrypted" in str(error) else _DAMAGED) from error


@pausing_collection()
def _read(name: str, file: IO[bytes], on_progress: OnProgress, encoding: str) -> list[Sheet]:
    start = file.read(4)
    file.seek(0)
    if start == b"\xd0\xcf\x11\xe0":
        if "EncryptedPackage".encode("utf-16-le") in (data := file.read()):
            raise InputError(_PROTECTED)
        from sfctp_gui.files.formats.xls import read_xls

        return read_xls(data)
    if start != b"PK\x03\x04":
        check_text_size(file)
        return [read_text(name, file.read(), encoding)]
    archive = Archive(file)
    main = _workbook_part(archive)
    if main.endswith(".bin"):
        from sfctp_gui.files.formats.xlsb import read_xlsb

        return read_xlsb(archive, file)
    if main:
        from sfctp_gui.files.formats.xlsx import read_xlsx

        return read_xlsx(archive, main, on_progress)
    if b"spreadsheet" not in (manifest := archive.read("META-INF/manifest.xml")):
        raise InputError("It is not a spreadsheet.")
    if b"encryption-data" in manifest:
        raise InputError(_PROTECTED)
    from sfctp_gui.files.formats.ods import read_ods

    return read_ods(archive)


def _workbook_part(archive: Archive) -> str:
    """Where the package says that it is. Word's and PowerPoint's have a main part too, but it has no sheets."""
    main = archive.related("", "officeDocument")
    if main in archive and any(kind == "worksheet" for kind, _ in archive.relations(main).values()):
        return main
    return next((path for path in ("xl/workbook.bin", "xl/workbook.xml") if path in archive), "")
