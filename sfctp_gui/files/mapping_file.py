"""A saved mapping: the planner's answers and pointed ranges, for the next file of the same layout."""

import json
from pathlib import Path

from sfctp_gui.files.formats.book import read_bytes
from sfctp_gui.files.mapping.inquiry import Answers
from sfctp_gui.system.saving import replacing, why_not_saved
from sfctp_gui.text.errors import InputError, PlannerError

FORMAT, VERSION, SUFFIX = "sfctp-mapping", 2, ".json"


def save_mapping(answers: Answers, path: Path) -> None:
    """Raises `PlannerError` if the file cannot be written."""
    content = {"format": FORMAT, "version": VERSION, "answers": dict(answers)}
    try:
        with replacing(path) as draft:
            draft.write_text(json.dumps(content, indent=1) + "\n", "ascii")
    except OSError as error:
        raise PlannerError(why_not_saved(path, error)) from error


def load_mapping(path: Path) -> dict[str, str]:
    """The saved answers. Raises `InputError` if the file is no mapping, is damaged or is from a newer release."""
    try:
        content = json.loads(read_bytes(path))
    except (ValueError, RecursionError):
        content = None
    if not isinstance(content, dict) or content.get("format") != FORMAT or not isinstance(content.get("version"), int):
        raise InputError(f"{path.name} is not a saved mapping, or it is damaged.")
    if content["version"] > VERSION:
        raise InputError(f"{path.name} was saved by a newer SFCTP Planner. Update the application to use it.")
    answers = content.get("answers")
    if not isinstance(answers, dict) or not all(isinstance(value, str) for value in answers.values()):
        raise InputError(f"{path.name} is damaged: its answers are not all text.")
    return answers
