"""Keeping text in a CSV from being run as a formula, in a way that reading undoes exactly."""

import re

NEEDS_GUARD = re.compile(r"'*\s*[=+\-@]|'*[\t\r\n]")


def guard(text: str) -> str:
    return f"'{text}" if NEEDS_GUARD.match(text) else text


def unguard(text: str) -> str:
    return text[1:] if text.startswith("'") and NEEDS_GUARD.match(text, 1) else text
