"""The headers and values that the reader knows, from `words.toml`."""

import re
import tomllib
import unicodedata
from functools import lru_cache
from importlib.resources import files

_WORDS = tomllib.loads(files(__package__).joinpath("words.toml").read_text(encoding="utf-8"))


def without_accents(text: str) -> str:
    return "".join(letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))


@lru_cache(maxsize=4096)
def all_words(text: str) -> str:
    """Return the text in lower case, without accents or punctuation."""
    return " ".join(re.findall(r"[a-z0-9]+", without_accents(text[:200]).casefold()))


@lru_cache(maxsize=4096)
def plain_words(text: str) -> str:
    """Return what `all_words` does, without anything in brackets."""
    return all_words(re.sub(r"\(.*?\)|\[.*?\]", " ", text[:200]))


def moment_headers(*groups: str) -> frozenset[str]:
    return frozenset(
        form.format(word) for group in groups for word in _WORDS["moments"][group] for form in _WORDS["moment_forms"]
    )


HEADERS: dict[str, frozenset[str]] = {role: frozenset(names) for role, names in _WORDS["headers"].items()}
"""Each role that a column can have, with the headers that may mean it."""
HEADERS |= {role: moment_headers(role) for role in ("scraped_at", "flushed_at", "floor_cleared", "pit_emptied")}
TIME_HEADERS = HEADERS["start"]
"""These headers do not say which time their column holds."""
HEADERS["start"] |= moment_headers("begins", "goes_out", "bare_out", "last_out", "empty_from")
HEADERS["end"] = moment_headers("ends", "comes_in", "bare_in", "first_in", "empty_until")
DONE, NOT_DONE, TOTALS, YES, NO, NEGATIONS, NO_COUNTS, DITTOS = (
    frozenset(_WORDS[name]) for name in ("done", "not_done", "totals", "yes", "no", "negations", "no_counts", "dittos")
)
HEADERS["status"] |= DONE - HEADERS["end"]
HEADERS["herd"] |= HEADERS["head_count"]
HEADERS["out"] |= frozenset([*_WORDS["moments"]["goes_out"], *_WORDS["moments"]["bare_out"]])
HEADERS["grazed"] |= frozenset(_WORDS["moments"]["goes_out"])

GRAZING_HEADERS = moment_headers("goes_out", "comes_in", "bare_out", "bare_in")
VACANCY_HEADERS = HEADERS["ventilation_from"] | moment_headers(
    "empty_from", "empty_until", "last_out", "first_in", "floor_cleared", "pit_emptied"
)
MACHINE_HEADERS = frozenset(_WORDS["machine_headers"]) | HEADERS["status"]
OWN_HEADERS = frozenset(_WORDS["own_headers"])
NEUTRAL_HEADERS = OWN_HEADERS.union(_WORDS["neutral_headers"])
_ALL_HEADERS = MACHINE_HEADERS.union(*HEADERS.values())
A_MONTH = "a month"
"""The name of a column that is headed by nothing but a month."""

VALUES: dict[str, dict[str, str]] = {
    role: {word: code for code, names in codes.items() for word in (plain_words(code), *names)}
    for role, codes in _WORDS["values"].items()
}
MOVES = {group: frozenset(names) for group, names in _WORDS["moves"].items()}
SUBJECTS = {name: re.compile(rf"\b(?:{'|'.join(patterns)})\b") for name, patterns in _WORDS["subjects"].items()}
MONTHS = {word: number for number, names in enumerate(_WORDS["months"], start=1) for word in names}
# Backwards, so that "di" is the Dutch Tuesday and not the French Sunday.
WEEKDAY_NUMBERS = {
    name[:length]: number
    for number, names in reversed(list(enumerate(_WORDS["weekdays"])))
    for name in names
    for length in (2, 3, 4, None)
}
WEEKDAYS = frozenset(WEEKDAY_NUMBERS)
DITTO_MARKS = frozenset(['"', '""', "''", ",,", "“", "”", "„", "〃", "’’", '-"-', "-//-"])
_WHEN_OR_WHERE = re.compile(rf"\b(?:{'|'.join(MONTHS)}|(?:19|20)\d\d|(?:utc|gmt|ces?t)(?: \d+)*)\b")


@lru_cache(maxsize=4096)
def header_name(cell: str) -> str:
    """Brackets hold a unit, unless they complete a header as in "Ventilatie uit (tot)", or say "planned"."""
    if all_words(cell) in _ALL_HEADERS or is_about("planned", cell):
        return all_words(cell)
    name = plain_words(cell)
    bare = " ".join(_WHEN_OR_WHERE.sub(" ", name).split())
    if not bare and name.partition(" ")[0] in MONTHS:
        return A_MONTH
    return bare if bare in _ALL_HEADERS else name


def is_header_word(cell: str) -> bool:
    return header_name(cell) in _ALL_HEADERS


def is_about(subject: str, text: str) -> bool:
    return bool(SUBJECTS[subject].search(all_words(text)))


def names_a_cleaner(text: str) -> bool:
    return is_about("cleaner", text) and not is_about("other_machine", text)


def names_a_stable(text: str) -> bool:
    """Return true for "Jongvee" and "Stal 2", and not for a sentence in which cows occur."""
    said = [word for word in all_words(text).split() if not word.isdigit()]
    is_a_move = not MOVES["towards"].union(MOVES["pasture"], ["op", "in", "binnen", "inside"]).isdisjoint(said)
    return len(said) <= 2 and is_about("stable", text) and not is_a_move


def is_ditto(cell: str) -> bool:
    return cell.strip() in DITTO_MARKS or cell.strip(" .").lower() in DITTOS


def yes_or_no(cell: str) -> bool | None:
    mark = cell.strip().lower()
    if mark in ("x", "v", "j", "y", "1", "✓", "✔", "☑") or all_words(mark).partition(" ")[0] in YES:
        return True
    return False if mark in ("n", "0", "☐", "✗", "✘", "❌") or all_words(mark).partition(" ")[0] in NO else None


def says_total(cell: str) -> bool:
    return not TOTALS.isdisjoint(plain_words(cell).split())


def says_failed(cell: str) -> bool:
    """Return true for "Storing: accu leeg" and "niet voltooid", and not for "geen storing"."""
    said = all_words(cell).split()
    return any(
        word in (DONE if before in NEGATIONS else NOT_DONE) for before, word in zip(["", *said], said, strict=False)
    )


def says_done(cell: str) -> bool:
    return all_words(cell) in YES or (not DONE.isdisjoint(all_words(cell).split()) and not says_failed(cell))
