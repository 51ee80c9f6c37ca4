"""A time zone as a title, a header or a cell states it."""

import re
from contextlib import suppress
from datetime import UTC, timedelta, timezone, tzinfo
from functools import lru_cache

from calculations.messages import InvalidInput
from calculations.times import DEFAULT_ZONE, read_zone

LABELLED = re.compile(r"(?:time ?zone|tijds?zone|zeitzone|fuseau(?: horaire)?|\btz\b)[\s:=,;]*([^\n]+)", re.IGNORECASE)
NAME = re.compile(r"\b(?:Africa|America|Asia|Atlantic|Australia|Europe|Pacific|US|Etc)(?:/[\w+-]+)+", re.IGNORECASE)
OFFSET = re.compile(r"(?:\b(?:utc|gmt)\b ?|^z$|^(?=[+−-]\d))(?:([+−-]) ?(\d\d?)(?::?([0-5]\d))?\b)?", re.IGNORECASE)
# Whoever writes these means the clock on the wall, summer time and all.
CENTRAL_EUROPE = re.compile(
    r"\b(?:ces?t|mes?z|central european?|midden-europese|w\. europe|romance|brussels?|bruxelles|amsterdam|paris|berlin"
    r"|belgische tijd|belgi(?:um|an|ë|e))(?!\w)",
    re.IGNORECASE,
)
LOCAL = re.compile(r"\b(?:local|lokaal|lokale|locale|plaatselijke?|ortszeit)\b", re.IGNORECASE)
ABBREVIATION = re.compile(r"\b(?:[ECMP][SD]T|BST|WES?T|EES?T|CES?T|MES?Z|NZ[SD]T|AE[SD]T)\b(?! ?-?[A-Z]{3})")
TIME_OF_PRINTING = re.compile(r"\d[ T]\d\d?:\d\d(?::\d\d)?\s*(?:[ap]m\s*)?\(?[A-Z]{3,4}\b", re.IGNORECASE)
UTC_ONWARDS = re.compile(r"(?<![a-z])(?:utc|gmt)\b.*", re.IGNORECASE)
LARGEST_OFFSET = timedelta(hours=14)


def statement_in(text: str) -> str:
    """Return the words in which a title or header states a zone, if it does."""
    if (labelled := LABELLED.search(text)) and labelled[1].strip(" )]"):
        return labelled[1].strip(" )]")
    for line in TIME_OF_PRINTING.sub(" ", text).splitlines():
        if found := NAME.search(line) or UTC_ONWARDS.search(line) or ABBREVIATION.search(line):
            return found[0].strip(" )]")
    return ""


@lru_cache(maxsize=256)
def parse_zone(text: str, local: tzinfo) -> tzinfo | None:
    for name in (text.strip(), *NAME.findall(text), *map(str.title, NAME.findall(text))):
        with suppress(InvalidInput):
            if "/" in name:
                return read_zone(name)
    if CENTRAL_EUROPE.search(text):
        return DEFAULT_ZONE
    if not (found := OFFSET.search(text.strip())):
        return local if LOCAL.search(text) else None
    # "(UTC-07:00) Mountain Time" names a place, whose offset changes in summer.
    if re.search(r"\) *[A-Z]", text[found.end() :]) and "universal" not in text.lower():
        return None
    offset = timedelta(hours=int(found[2] or 0), minutes=int(found[3] or 0))
    if offset > LARGEST_OFFSET:
        return None
    return timezone(offset if found[1] == "+" else -offset) if offset else UTC
