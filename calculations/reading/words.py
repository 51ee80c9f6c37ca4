"""The headers and values that the reader knows, from `words.toml`."""

import re
import tomllib
import unicodedata
from functools import lru_cache
from importlib.resources import files

_WORDS = tomllib.loads(files(__package__).joinpath("words.toml").read_text(encoding="utf-8"))


@lru_cache(maxsize=4096)
def all_words(text: str) -> str:
    """Lower case, without accents or punctuation."""
    letters = unicodedata.normalize("NFKD", text[:200]).encode("ascii", "ignore").decode().lower()
    return " ".join(re.findall(r"[a-z0-9]+", letters))


@lru_cache(maxsize=4096)
def plain_words(text: str) -> str:
    """The same, without anything in brackets."""
    return all_words(re.sub(r"\(.*?\)|\[.*?\]", " ", text[:200]))


def _moments(*groups: str) -> frozenset[str]:
    return frozenset(
        form.format(word) for group in groups for word in _WORDS["moments"][group] for form in _WORDS["moment_forms"]
    )


HEADERS: dict[str, frozenset[str]] = {role: frozenset(names) for role, names in _WORDS["headers"].items()}
"""Each role that a column can have, with the headers that may mean it."""
HEADERS |= {role: _moments(role) for role in ("scraped_at", "flushed_at", "floor_cleared", "pit_emptied")}
HEADERS["start"] |= _moments("begins", "goes_out", "last_out")
HEADERS["end"] = _moments("ends", "comes_in", "first_in")
DONE, NOT_DONE, TOTALS, YES, NEGATIONS, NO_COUNTS = (
    frozenset(_WORDS[name]) for name in ("done", "not_done", "totals", "yes", "negations", "no_counts")
)
HEADERS["status"] |= DONE - HEADERS["end"]
HEADERS["out"] |= frozenset(_WORDS["moments"]["goes_out"])

GRAZING_HEADERS = _moments("goes_out", "comes_in")
VACANCY_HEADERS = _moments("last_out", "first_in", "floor_cleared", "pit_emptied") | HEADERS["ventilation_from"]
MACHINE_HEADERS = frozenset(_WORDS["machine_headers"]) | HEADERS["status"]
OWN_HEADERS = frozenset(_WORDS["own_headers"])
_ALL_HEADERS = MACHINE_HEADERS.union(*HEADERS.values())

VALUES: dict[str, dict[str, str]] = {
    role: {word: code for code, names in codes.items() for word in (plain_words(code), *names)}
    for role, codes in _WORDS["values"].items()
}
MONTHS = {word: number for number, names in enumerate(_WORDS["months"], start=1) for word in names}
WEEKDAYS = frozenset(name[:length] for name in _WORDS["weekdays"] for length in (2, 3, 4, None))


def header_name(cell: str) -> str:
    """Brackets hold a unit, unless they complete a known header as in "Ventilatie uit (tot)"."""
    return all_words(cell) if all_words(cell) in _ALL_HEADERS else plain_words(cell)


def is_header_word(cell: str) -> bool:
    return header_name(cell) in _ALL_HEADERS


def says_failed(cell: str) -> bool:
    """True of "Storing: accu leeg" and "niet voltooid", and not of "geen storing"."""
    said = all_words(cell).split()
    return any(
        word in (DONE if before in NEGATIONS else NOT_DONE) for before, word in zip(["", *said], said, strict=False)
    )


def says_done(cell: str) -> bool:
    return all_words(cell) in YES or (not DONE.isdisjoint(all_words(cell).split()) and not says_failed(cell))
