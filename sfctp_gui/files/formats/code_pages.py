"""Tell how a text file is encoded: by its mark, as UTF-8, by the system's code page, or by what reads as words."""

import codecs
import locale
import os
import re
import unicodedata
from typing import NamedTuple

from sfctp_gui.text.errors import InputError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
WESTERN = "cp1252"
# The code pages in which Excel on Windows saves CSV, and the languages that have each.
_CODE_PAGES = {
    WESTERN: ("Western", ""),
    "cp1250": ("Central European", "cs pl hu sk sl hr ro"),
    "cp1251": ("Cyrillic", "ru uk bg be sr mk kk"),
    "gbk": ("Chinese, simplified", "zh"),
    "cp950": ("Chinese, traditional", "zh_TW zh_HK"),
    "cp932": ("Japanese", "ja"),
    "cp949": ("Korean", "ko"),
    "cp1253": ("Greek", "el"),
    "cp1254": ("Turkish", "tr az"),
    "cp1255": ("Hebrew", "he"),
    "cp1256": ("Arabic", "ar fa ur"),
    "cp1257": ("Baltic", "lt lv et"),
    "cp874": ("Thai", "th"),
}
# With fewer letters beyond ASCII than this, statistics cannot tell one script from another.
ENOUGH_LETTERS = 400
_SAMPLE = 200_000


class Decoded(NamedTuple):
    """`code_page` is set where one had to be inferred."""

    text: str
    code_page: str = ""
    is_sure: bool = True


def decode(data: bytes, encoding: str = "") -> Decoded:
    """A byte order mark comes first, then the `encoding`, then UTF-8, and last a code page that is inferred."""
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), "")
    if not marked and data[:2000].count(0) > len(data[:2000]) // 4:
        marked = "utf-16-le" if data[1:2000:2].count(0) > data[:2000:2].count(0) else "utf-16-be"
    try:
        return Decoded(data.decode(marked or encoding or "utf-8"))
    except LookupError:
        raise InputError(f'"{encoding}" is not a text encoding. Try cp1252 or utf-8.') from None
    except UnicodeDecodeError:
        if marked or encoding:
            raise InputError(f"It is not valid {marked or encoding} text.") from None
    code_page, is_sure = _infer(data)
    return Decoded(data.decode(code_page, "replace"), code_page, is_sure)


def system_code_page() -> str:
    """That of Windows; elsewhere, the one that Windows has for the user's language."""
    if (own := codecs.lookup(locale.getencoding()).name) in _CODE_PAGES:
        return own
    language = re.split("[.@]", os.environ.get("LC_ALL") or os.environ.get("LANG", ""))[0]
    pages = {each: page for page, (_, languages) in _CODE_PAGES.items() for each in languages.split()}
    return pages.get(language) or pages.get(language[:2], WESTERN)


def readings(data: bytes) -> dict[str, str]:
    """Each code page that can read the data, likeliest first, with a word of the data as it reads there."""
    texts = {page: text for page in _CODE_PAGES if (text := _decoded(data, page))} or {WESTERN: "?"}
    order = sorted(texts, key=lambda page: not _reads_as_words(texts[page]))
    return {page: f"{' '.join(_foreign_words(texts[page])[:2])[:24]} ({_CODE_PAGES[page][0]})" for page in order}


def _infer(data: bytes) -> tuple[str, bool]:
    likely = [
        page for page in dict.fromkeys([system_code_page(), *_CODE_PAGES]) if _reads_as_words(_decoded(data, page))
    ]
    if likely[:1] in ([system_code_page()], [WESTERN]) or len(likely) == 1:
        return likely[0], True
    if (
        likely
        and len(re.findall(rb"[\x80-\xff]", b" ".join(set(re.split(rb"[\r\n,;\t]", data[:_SAMPLE]))))) >= ENOUGH_LETTERS
    ):
        from charset_normalizer import from_bytes

        if (best := from_bytes(data, cp_isolation=likely).best()) and best.coherence > 0:
            return best.encoding, True
    return next(iter(likely), WESTERN), False


def _decoded(data: bytes, code_page: str) -> str:
    try:
        return data.decode(code_page)[:_SAMPLE]
    except UnicodeDecodeError:
        return ""


def _foreign_words(text: str) -> list[str]:
    return [word for word in dict.fromkeys(re.findall(r"[^\x00-\x40\[-`{-\x7f\xa0]+", text)) if not word.isascii()]


def _reads_as_words(text: str) -> bool:
    """Misread text has runs of accented letters, words that mix scripts or cases, and signs amid letters."""
    words = _foreign_words(text)[:2000]
    return bool(text) and 10 * sum(map(_is_garbled, words)) <= len(words)


def _is_garbled(word: str) -> bool:
    word = re.sub("[’‘“”„«»–—…€£°²³×·（）、。，：・ー]", "", word)
    scripts = {unicodedata.name(letter, "?").split()[0] for letter in word}
    if "LATIN" in scripts and not scripts & {"CJK", "HANGUL", "HIRAGANA", "KATAKANA"}:
        return len(word) > 1 and (len(scripts) > 1 or bool(re.search(r"[^\x00-\x7f]{4}|^[^\x00-\x7f]{2,}$", word)))
    has_signs = any(unicodedata.category(letter)[0] not in "LM" for letter in word)
    mixes_cases = len(word) > 1 and not (word.isupper() or word[1:] == word[1:].lower()) and len(scripts) == 1
    return (len(word) > 1 and has_signs) or mixes_cases or "HALFWIDTH" in scripts or scripts >= {"CJK", "HANGUL"}
