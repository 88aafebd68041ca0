"""Bytes to text."""

import codecs
import re
import unicodedata

from tieline.errors import InputError
from tieline.reading.files import AnyPath

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_CODE_PAGES = ["cp1252", "mac_roman", "cp850", "cp1250", "cp1251", "cp1253", "gb18030", "cp932", "cp949"]
_BINARY = re.compile(r"[\x00-\x08\x0e-\x19]")
_EXPECTED_SIGN = re.compile(r"[°º]\s?[CFK]|℃|(?<=m)[³²]|(?<=\w)·(?=\w)|±(?=\s?\d)")


def unicode_encoding(content: bytes) -> str:
    """The Unicode encoding that a byte-order mark or the pattern of zero bytes shows; else UTF-8."""
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    start = content[:400]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 and min(even, odd) < len(start) / 20:
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8"


def tidy(text: str) -> str:
    """Text with one kind of line end, and without the marks that editors put at its ends."""
    return text.replace("\ufeff", "").rstrip("\x1a\x00").replace("\r\n", "\n").replace("\r", "\n")


def _oddness(text: str) -> int:
    """How unlike a table of measurements the characters beyond ASCII are."""
    odd = sum(unicodedata.category(char)[0] != "L" for char in text if not char.isascii())
    capitals_inside_words = sum(pair[1].isupper() for pair in re.findall(r"[a-z][^\x00-\x7f]", text))
    # No language writes three accented Latin letters running; Cyrillic in a Western code page looks so.
    odd += sum(map(len, re.findall("[À-ž]{3,}", text)))
    return odd + capitals_inside_words - 3 * len(_EXPECTED_SIGN.findall(text))


def _code_page(content: bytes) -> str:
    # Statistical detectors need prose, and a table has a few bytes of it: mostly signs in units.
    sample = b"\n".join([line for line in content.splitlines() if not line.isascii()][:200])
    as_utf8 = sample.decode(errors="replace")
    if len(re.findall(r"[^\x00-\x7f\ufffd]", as_utf8)) > 2 * as_utf8.count("\ufffd"):
        return "utf-8"
    oddness = {}
    for page in _CODE_PAGES:
        try:
            oddness[page] = _oddness(sample.decode(page))
        except UnicodeDecodeError:
            continue
    return min(oddness, key=oddness.__getitem__)


def decode(content: bytes, path: AnyPath, encoding: str | None = None) -> tuple[str, list[str]]:
    """A file's text, and notes on anything that had to be assumed."""
    notes = []
    chosen = encoding or unicode_encoding(content)
    try:
        text = content.decode(chosen)
    except LookupError:
        raise InputError(
            f'"{encoding}" is not a known encoding.', path, hint="Try --encoding utf-8 or --encoding cp1252."
        ) from None
    except UnicodeError as error:
        if encoding or chosen != "utf-8":
            line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
            raise InputError(
                f"the text is not valid {chosen}.", path, line, "Name the file's encoding with --encoding."
            ) from None
        chosen = _code_page(content)
        text = content.decode(chosen, errors="replace")
        notes.append(
            f"The file is not valid UTF-8 and was read as {chosen}. Numbers do not depend on this; "
            "if names look wrong, give --encoding."
        )
    text = tidy(text)
    if control := _BINARY.search(text):
        cause = f"this is not a text file: it holds the control character {ord(control[0]):#04x}."
        line = text.count("\n", 0, control.start()) + 1
        raise InputError(cause, path, line, "Save the table as CSV or as .xlsx.")
    return text, notes
