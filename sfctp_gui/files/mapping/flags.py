"""How to answer a question on the command line."""

from sfctp_gui.files.mapping.doubts import AS_PERIODS, DOUBTS, EACH


def flag_for(name: str, subject: str, options: dict[str, str]) -> str:
    """What answers one question on the command line."""
    doubt = DOUBTS[name]
    meanings = "; ".join(f"{option} ({words[:1].lower()}{words[1:]})" for option, words in options.items())
    if doubt.flag:
        first = next((each for each in options if each != "-"), "NAME")
        pairs = "; ".join(map(": ".join, options.items()))
        each = f', or "{subject}={EACH}" to plan them as products' if EACH in options else ""
        each += f', or "{subject}={AS_PERIODS}" to plan them as periods' if AS_PERIODS in options else ""
        return doubt.flag.format(
            each=each, subject=subject, meanings=meanings, pairs=pairs, answers=", ".join(options), first=first
        )
    if doubt.has_subject:
        return f"--{name} {_quoted(f'{subject}=ANSWER')}, where ANSWER is one of: {meanings}"
    return " or ".join(f"--{name} {_quoted(option)}" for option in options)


def _quoted(text: str) -> str:
    return text if text.replace("-", "").replace("=", "").isalnum() else f'"{text}"'
