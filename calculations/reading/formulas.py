"""Keeping text in a CSV from being run as a formula, in a way that reading undoes exactly."""

import re

_FORMULA = r"""['"\s]*[=+\-@\uff1d\uff0b\uff0d\uff20]"""
NEEDS_GUARD = re.compile(rf"{_FORMULA}|'*[\t\r\n]")
# A spreadsheet that splits on another separator than ours ignores our quotes, and starts a cell after each of these.
_AFTER_A_SEPARATOR = r"(?<=[;,\t\r\n])"


def guard(text: str) -> str:
    return "'" * bool(NEEDS_GUARD.match(text)) + re.sub(rf"{_AFTER_A_SEPARATOR}(?={_FORMULA})", "'", text)


def unguard(text: str) -> str:
    text = re.sub(rf"{_AFTER_A_SEPARATOR}'(?={_FORMULA})", "", text)
    return text[1:] if text.startswith("'") and NEEDS_GUARD.match(text, 1) else text
