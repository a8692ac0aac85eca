"""The flags that answer a reading's questions. They follow from the questions' declarations."""

import argparse
from typing import Any

from sfctp_gui.files.mapping.doubts import DOUBTS
from sfctp_gui.inputs.tables import name_key
from sfctp_gui.text.errors import InputError


def add_answer_flags(common: Any, others: Any) -> None:
    """Add a flag for each question, to the `common` group of options or to the `others`."""
    for name, doubt in sorted(DOUBTS.items()):
        if doubt.is_switch:
            kind: dict[str, Any] = {"action": "store_const", "const": "yes"}
        elif doubt.has_subject:
            kind = {"action": "append", "default": [], "metavar": doubt.form}
        else:
            kind = {"choices": tuple(doubt.answers)} if doubt.answers else {"metavar": doubt.form}
        group = common if doubt.is_common else others
        group.add_argument(f"--{name}", dest=name, help=doubt.help.replace("%", "%%"), **kind)


def answers_in(options: argparse.Namespace) -> dict[str, str]:
    """As `read_problem` takes them. Raises InputError for a flag that is not in its form."""
    given = vars(options)
    answers = {name: given[name] for name, doubt in DOUBTS.items() if given[name] and not doubt.has_subject}
    for name, doubt in DOUBTS.items():
        for pair in given[name] if doubt.has_subject else ():
            key, equals, value = pair.partition("=") if name == "range" else pair.rpartition("=")
            if not equals or (doubt.answers and value not in doubt.answers):
                allowed = f", where {doubt.form.partition('=')[2]} is one of {', '.join(doubt.answers)}"
                raise InputError(f"--{name} {pair}: write it as {doubt.form}{allowed if doubt.answers else ''}.")
            answers[f"{name}:{name_key(key)}"] = value or "-"
    return answers
