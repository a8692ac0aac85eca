"""What the application remembers for this user. A damaged or unwritable file only means it forgets."""

import json
from contextlib import suppress
from pathlib import Path
from typing import Any

from sfctp_gui.files.mapping.inquiry import Answers
from sfctp_gui.system.folders import user_folder
from sfctp_gui.system.saving import replacing

VERSION = 1
MAX_RECENT = 8
MAX_SHAPES = 200


def _read() -> dict[str, Any]:
    with suppress(OSError, ValueError):
        if isinstance(data := json.loads((user_folder("config") / "preferences.json").read_bytes()), dict):
            return data
    return {}


def _get(key: str, kind: type) -> Any:
    value = _read().get(key)
    return value if isinstance(value, kind) else kind()


def _set(key: str, value: object) -> None:
    """Reads again first, so two windows do not undo each other's changes."""
    with suppress(OSError):
        user_folder("config").mkdir(parents=True, exist_ok=True)
        with replacing(user_folder("config") / "preferences.json") as draft:
            draft.write_text(json.dumps({"version": VERSION, **_read(), key: value}, indent=1), "ascii")


def recent_files() -> list[Path]:
    """The latest first. They may no longer exist."""
    return [Path(each) for each in _get("recent", list) if isinstance(each, str)]


def add_recent_file(path: Path) -> None:
    """Put it first, and forget the oldest if there are too many."""
    _set("recent", [str(each) for each in dict.fromkeys([path.absolute(), *recent_files()])][:MAX_RECENT])
    set_usual_folder(path.parent)


def usual_folder() -> Path:
    """Where the dialogs for files begin: beside those that were last opened or saved."""
    return Path(_get("folder", str) or next((path.parent for path in recent_files()), Path.home()))


def set_usual_folder(folder: Path) -> None:
    _set("folder", str(folder.absolute()))


def cbc_path() -> str:
    """The planner's own CBC program, or an empty text for the one that comes with the application."""
    return str(_get("cbc_path", str))


def set_cbc_path(path: str) -> None:
    """It is kept here and not in the project, as it only holds on this computer."""
    _set("cbc_path", path)


def stops_when_settled() -> bool:
    """Whether a solve may end before its time limit, once its plan has settled. It may by default."""
    return not _get("uses_all_the_time", bool)


def set_stops_when_settled(stops: bool) -> None:
    """It holds for all of this user's projects."""
    _set("uses_all_the_time", not stops)


def layout() -> dict[str, Any]:
    """How the window was arranged. Any entry may be missing, or of another type than it was given."""
    return dict(_get("layout", dict))


def remember_layout(**entries: object) -> None:
    """Change these entries of `layout`, and keep the others."""
    _set("layout", layout() | entries)


def remembered_answers() -> dict[str, Answers]:
    """The answers that were given in the preview, by the shape of the file."""
    shapes = _get("answers", dict).items()
    return {
        shape: each
        for shape, each in shapes
        if isinstance(each, dict) and all(isinstance(text, str) for text in each.values())
    }


def remember_answers(shape: str, answers: Answers) -> None:
    """Keep them for the next file of this shape, and forget the oldest shape if there are too many."""
    others = [(other, each) for other, each in remembered_answers().items() if other != shape]
    _set("answers", dict([*others[-MAX_SHAPES:], (shape, dict(answers))]))
