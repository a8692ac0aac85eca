"""Text as plain words, which is the form that headings, titles and notes are matched in."""

import re
import unicodedata
from functools import lru_cache

_REMARK = re.compile(r"[(\[](.{0,500}?)[)\]]")


@lru_cache(maxsize=1 << 12)
def words(text: str) -> str:
    """Lower-case words with no accents, `/kg` spelt out, and a remark in brackets dropped unless it says per what."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z]|ID\b)", " ", text).lower().replace("/", " per ")
    text = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))
    text = _REMARK.sub(lambda remark: " ".join(["", *re.findall(r"\bper .*", remark[1]), ""]), text)
    return " ".join(re.findall(r"[^\W_]+", text))


def all_words(text: str) -> str:
    """As `words`, but with those in brackets too."""
    return words(re.sub(r"[()\[\]]", " ", text))


def says(pattern: str, text: str) -> bool:
    """Whether the pattern is anywhere in the text's plain words."""
    return re.search(pattern, all_words(text)) is not None
