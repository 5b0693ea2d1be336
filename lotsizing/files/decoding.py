"""From the bytes of a text file to its text."""

import codecs
import re
from collections.abc import Callable

from .._internal.errors import ProblemError
from .months import is_calendar_word
from .remarks import Choice
from .vocabulary import exact_meaning

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# What spreadsheets write, around the world. Rarer encodings would only win by chance.
_CODE_PAGES = [f"cp{n}" for n in (1250, 1251, 1252, 1253, 1254, 1255, 1256, 874, 932, 949)]
_CODE_PAGES += ["gb18030", "big5"]
# Read as Windows-1252, other scripts give long runs of accents, or signs in the middle of a word.
_NOT_WESTERN = re.compile(
    r"[À-ÿ][^\0-\x7f]{2}|[^\0-\x7f]{4}|\ufffd|[a-z][³¹¿¾¥£][a-z]|[¡-¿][À-ÿ]{2}"
)
# Windows-1252 shows the letters ışğİŞĞ as Icelandic ones, and has the other Turkish letters itself.
_TURKISH, _SHARED_WITH_TURKISH = set("ışğİŞĞ"), set("çöüâîûÇÖÜÂÎÛ€")


def decode(content: bytes, encoding: str | None, note: Callable[..., None]) -> str:
    """The text of a file: in this encoding, or by its byte-order mark, or else by what fits."""
    if encoding is not None:
        try:
            text = content.decode(encoding)
        except (LookupError, TypeError, ValueError) as error:
            raise ProblemError(f"cannot read it in the encoding {encoding!r}: {error}") from None
    else:
        try:
            text = content.decode(_unicode(content))
        except UnicodeDecodeError:
            encoding = _code_page(content)
            text = content.decode(encoding, errors="replace")
            other = "cp1250" if encoding == "cp1252" else "cp1252"
            note(
                f"The file is not UTF-8. It was read as {encoding.replace('cp12', 'Windows-12')}.",
                Choice("If its letters look wrong, try another; for example", "encoding", other),
            )
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if "\0" in text:
        raise ProblemError("this is not JSON, CSV, TSV or an .xlsx workbook")
    if not text.strip():
        raise ProblemError("the file is empty")
    return text


def _unicode(content: bytes) -> str:
    encoding = next((name for mark, name in _MARKS.items() if content.startswith(mark)), "utf-8")
    if encoding == "utf-8" and b"\0" in content[:100]:
        little = content[1:100:2].count(0) > content[:100:2].count(0)
        return "utf-16-le" if little else "utf-16-be"
    return encoding


def _code_page(content: bytes) -> str:
    """The code page that gives most words that we know, and otherwise the likeliest."""
    words = dict.fromkeys(w for w in re.split(rb"[,;\t\r\n]", content) if not w.isascii())
    sample = list(words)[:1000]

    def known_words(code_page: str) -> int:
        texts = (word.decode(code_page, errors="replace").strip() for word in sample)
        whole = (text for text in texts if text.replace(" ", "").isalpha())
        return sum(bool(is_calendar_word(text) or exact_meaning(text)) for text in whole)

    return max([_likeliest(b" ".join(sample)), "cp1252", "cp1250", "cp1254"], key=known_words)


def _likeliest(sample: bytes) -> str:
    """Turkish or Western where the letters fit, since a few accents are too little to go on."""
    import charset_normalizer

    sample = sample[:20_000].rpartition(b" ")[0] if len(sample) > 20_000 else sample
    as_turkish = sample.decode("cp1254", errors="replace")
    letters = {letter for letter in as_turkish if not letter.isascii()}
    is_among_latin = bool(re.search(r"[A-Za-z]", as_turkish))
    if is_among_latin and letters & _TURKISH and letters <= _TURKISH | _SHARED_WITH_TURKISH:
        return "cp1254"
    if not _NOT_WESTERN.search(sample.decode("cp1252", errors="replace")):
        return "cp1252"
    sample = b" ".join([sample] * (1 + 100 // len(sample)))  # it judges short texts badly
    best = charset_normalizer.from_bytes(sample, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"
