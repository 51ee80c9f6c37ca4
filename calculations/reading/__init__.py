"""From files to records: one reader for the command line, the web and the API."""

from calculations.reading.json_data import load_json
from calculations.reading.options import Assignment, DeclaredCounts, Options
from calculations.reading.questions import Question, read_answers
from calculations.reading.reader import read_file, read_sheets
from calculations.reading.results import Reading, RowNote
from calculations.reading.sheets import open_file
from calculations.reading.text import decode

__all__ = [
    "Assignment",
    "DeclaredCounts",
    "Options",
    "Question",
    "Reading",
    "RowNote",
    "open_file",
    "read_answers",
    "read_file",
    "read_json",
    "read_sheets",
]


def read_json(content: bytes) -> object:
    return load_json(decode(content))
