"""The keys by which names are looked up. The atlas is packed with the same ones."""

import re
import string
import unicodedata

# Letters that Unicode does not take for a plain letter with an accent.
_LETTERS = str.maketrans(
    {"ø": "o", "ł": "l", "đ": "d", "ð": "d", "ı": "i", "æ": "ae", "œ": "oe", "þ": "th", "ħ": "h", "ə": "a"}
    | dict.fromkeys(range(0x300, 0x370))
    | dict.fromkeys("'’‘`ʻʼ")
)
_SPELT_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "å": "aa", "ø": "oe"})
_SHORTENED = {
    **dict.fromkeys(("saint", "sainte", "sankt", "sint", "ste"), "st"),
    "fort": "ft",
    "mount": "mt",
    "heights": "hts",
    "sta": "santa",
    "sto": "santo",
    "cd": "ciudad",
}
# These say where a town lies, after the name that it is known by: Frankfurt am Main, Newcastle upon Tyne.
_BESIDE = frozenset(["am", "an", "im", "in", "ob", "bei", "upon", "on", "sur", "en", "aan", "nad"])
_LINKS = _BESIDE | {"a", "de", "del", "der", "den", "dem", "d", "i", "the", "la", "le", "les", "do", "da", "di", "and"}
_SHAPES = str.maketrans(string.digits + string.ascii_uppercase, "9" * 10 + "A" * 26)
_WORD = re.compile(r"[^\W_]+")


def words_of(text: str) -> list[str]:
    """In lower case, without accents."""
    text = text.casefold()
    if not text.isascii() or "'" in text:
        text = unicodedata.normalize("NFKD", text).translate(_LETTERS)
    return _WORD.findall(text)


def key_of_words(words: list[str]) -> str:
    """As `key_of`, for a name that `words_of` has split."""
    if (last := len(words) - 1) == 0:
        return _SHORTENED.get(words[0], words[0])
    return "".join(_SHORTENED.get(word, word) for at, word in enumerate(words) if at in (0, last) or word not in _LINKS)


def key_of(name: str) -> str:
    """The same for `Saint-Louis` and `ST LOUIS`, and for `Frankfurt am Main` and `Frankfurt/Main`."""
    return key_of_words(words_of(name))


def keys_of(name: str) -> set[str]:
    """With the other ways to type it: Muenchen, and Riodejaneiro."""
    words = words_of(name)
    keys = {key_of_words(words), "".join(words)}
    if not name.isascii():
        keys.add(key_of(unicodedata.normalize("NFC", name).casefold().translate(_SPELT_OUT)))
    return keys - {""}


def with_article_first(name: str) -> str:
    """Lists in the order of the alphabet have `HAVRE (LE)` and `CORUÑA, A`."""
    found = re.fullmatch(r"(?i)(.+?)(?: ?\(|, )(l[ae]s?|l'|el|los|a|o|the)\)?", name)
    return f"{found[2]} {found[1]}".replace("' ", "'") if found else name


def short_form(name: str) -> str:
    """What people leave of `Halle (Saale)`, `Freiburg im Breisgau` or `Quezon City`. Empty if nothing."""
    found = re.match(rf"(.{{3,}}?)(?: ?[(/,]|[ -](?:{'|'.join(sorted(_BESIDE))})[ -]| City$| Town$| Shi$|-si$)", name)
    return found[1] if found else ""


def shape_of(postcode: str) -> str:
    """Such as 99999 or AA9."""
    return postcode.translate(_SHAPES)
