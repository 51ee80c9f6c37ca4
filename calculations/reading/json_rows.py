"""JSON and JSON Lines as a table: an object's keys are the header, and its line is its number in the list."""

from collections.abc import Sequence

from calculations.messages import InvalidInput, gettext_noop, refusal
from calculations.reading.grid import Grid, Sheet, check_size
from calculations.reading.json_data import load_json


def open_json(text: str) -> Sheet:
    items, lines = _items(text)
    objects = [item for item in items if isinstance(item, dict)]
    if len(objects) < len(items):
        line = next(line for line, item in zip(lines, items, strict=True) if not isinstance(item, dict))
        raise refusal(gettext_noop("Item %(number)s is not an object with named fields."), number=line)
    header = list(dict.fromkeys(key for item in objects for key in item)) or ["kind", "start"]
    check_size(len(objects), len(header))
    rows = [["" if item.get(key) is None else str(item[key]) for key in header] for item in objects]
    return Sheet("", Grid([header, *rows]), [0, *lines], "json")


def _items(text: str) -> tuple[list[object], Sequence[int]]:
    numbered = [(number, line) for number, line in enumerate(text.split("\n"), start=1) if line.strip()]
    if len(numbered) > 1 and numbered[0][1].strip().startswith("{") and numbered[0][1].strip().endswith("}"):
        check_size(len(numbered), 1)
        return [_load_line(*line) for line in numbered], [number for number, _ in numbered]
    data = load_json(text)
    if isinstance(data, dict):
        # A case file, a page of the API, or one record.
        data = data.get("records", data.get("results", [] if "measure" in data else [data]))
    if not isinstance(data, list):
        raise refusal(gettext_noop("Expected a list."))
    return data, range(1, len(data) + 1)


def _load_line(number: int, line: str) -> object:
    try:
        return load_json(line)
    except InvalidInput:
        raise refusal(gettext_noop("Line %(line)s is not valid JSON, or is cut off."), line=number) from None
