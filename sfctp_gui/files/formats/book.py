"""Open a spreadsheet by what it holds, whatever its extension, or a folder of CSV files."""

import io
import zipfile
from pathlib import Path

from sfctp_gui.files.formats.delimited import read_text
from sfctp_gui.files.formats.sheet import OnProgress, Sheet, check_archive, check_bytes, no_progress
from sfctp_gui.system.memory import pausing_collection
from sfctp_gui.text.errors import InputError

_PROTECTED = "It is protected by a password. Open it in Excel and save a copy without one."


def read_bytes(path: Path) -> bytes:
    try:
        check_bytes(path.stat().st_size)
        return path.read_bytes()
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file.") from None
    except OSError as error:
        raise InputError(f"{path.name} cannot be read: {error.strerror}. Is it locked by another program?") from None
    except InputError as error:
        raise InputError(f"{path.name} cannot be opened. {error}") from None


def read_book(path: Path, on_progress: OnProgress = no_progress, encoding: str = "") -> list[Sheet]:
    if path.is_dir():
        files = [
            each for each in sorted(path.glob("[!.~]*")) if each.suffix.lower() in (".csv", ".tsv") and each.is_file()
        ]
        if not files:
            raise InputError(f"{path.name}: this folder holds no CSV files.")
        return [sheet for file in files for sheet in read_book(file, on_progress, encoding)]
    data = read_bytes(path)
    try:
        return _read(path.stem, data, on_progress, encoding)
    except InputError as error:
        raise InputError(f"{path.name} cannot be opened. {error}") from None
    except Exception as error:  # Each library has its own errors for a damaged file, and lets others through.
        cause = (
            _PROTECTED if "encrypted" in str(error) else "It is damaged. Try opening it in Excel and saving it again."
        )
        raise InputError(f"{path.name} cannot be opened. {cause}") from error


@pausing_collection()
def _read(name: str, data: bytes, on_progress: OnProgress, encoding: str) -> list[Sheet]:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise InputError(_PROTECTED)
        from sfctp_gui.files.formats.xls import read_xls

        return read_xls(data)
    if not data.startswith(b"PK\x03\x04"):
        return [read_text(name, data, encoding)]
    archive = zipfile.ZipFile(io.BytesIO(data))
    check_archive(archive)
    parts = archive.namelist()
    if "xl/workbook.bin" not in parts and any(part.startswith("xl/") for part in parts):
        from sfctp_gui.files.formats.xlsx import read_xlsx

        return read_xlsx(archive, on_progress)
    if "xl/workbook.bin" in parts:
        from sfctp_gui.files.formats.xlsb import read_xlsb

        return read_xlsb(archive, data)
    if "META-INF/manifest.xml" not in parts or b"spreadsheet" not in archive.read("META-INF/manifest.xml"):
        raise InputError("It is not a spreadsheet.")
    if b"encryption-data" in archive.read("META-INF/manifest.xml"):
        raise InputError(_PROTECTED)
    from sfctp_gui.files.formats.ods import read_ods

    return read_ods(archive)
