"""From bytes to text."""

import codecs
from contextlib import suppress

from calculations import limits
from calculations.messages import gettext_noop, refusal


def check_length(length: int) -> None:
    if length > limits.MAX_FILE_BYTES:
        raise refusal(gettext_noop("The file is larger than %(limit)s MB."), limit=limits.MAX_FILE_BYTES // 2**20)


def decode(content: bytes) -> str:
    check_length(len(content))
    for encoding in _encodings(content):
        with suppress(UnicodeDecodeError):
            if "\x00" not in (text := content.decode(encoding)):
                return text
    raise refusal(gettext_noop("The file is damaged, or is not text in UTF-8, UTF-16 or Windows-1252."))


def _encodings(content: bytes) -> tuple[str, ...]:
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return ("utf-16",)
    if b"\x00" in content[:2]:
        return ("utf-16-be",) if content[0] == 0 else ("utf-16-le",)
    return ("utf-8-sig", "cp1252")
