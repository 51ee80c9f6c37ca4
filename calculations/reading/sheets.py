"""Opening a file by what it holds."""

from pathlib import PurePath

from calculations.messages import gettext_noop, quoted, refusal
from calculations.reading.delimited import open_delimited
from calculations.reading.grid import Sheet
from calculations.reading.json_rows import open_json
from calculations.reading.text import check_length, decode
from calculations.reading.workbook import SIGNATURES, open_workbook

WORKBOOK_ENDINGS = (".xlsx", ".xlsm", ".xls", ".ods")
TEXT_ENDINGS = (".csv", ".tsv", ".txt", ".json", ".jsonl", ".ndjson")
OTHER_FORMATS = {b"%PDF": "PDF", b"\x89PNG": "PNG", b"\xff\xd8\xff": "JPEG", b"GIF8": "GIF", b"\x1f\x8b": "gzip"}
UNSUPPORTED = gettext_noop("This is a %(format)s file. Use CSV, TSV, XLSX, XLS, ODS, JSON or JSON Lines.")


def open_file(content: bytes, name: str = "") -> list[Sheet]:
    """Raises `InvalidInput` for a file that cannot be opened at all."""
    check_length(len(content))
    ending = PurePath(name).suffix.lower()
    if other := next((format for start, format in OTHER_FORMATS.items() if content.startswith(start)), None):
        raise refusal(UNSUPPORTED, format=other)
    if content.startswith(SIGNATURES):
        if ending in TEXT_ENDINGS:
            template = gettext_noop("The name ends in %(ending)s, but this is a workbook. Give it its own ending.")
            raise refusal(template, ending=quoted(ending))
        return open_workbook(content)

    text = decode(content)
    start = text[:1000].lstrip()
    if not start and not text.strip():
        raise refusal(gettext_noop("The file is empty."))
    if start.lower().startswith(("<!doctype", "<html", "<?xml", "<table")):
        raise refusal(UNSUPPORTED, format="HTML/XML")
    if ending in WORKBOOK_ENDINGS:
        template = gettext_noop("The name ends in %(ending)s, but this is a text file. Let its name end in .csv.")
        raise refusal(template, ending=quoted(ending))
    is_json = start.startswith("{") or (start.startswith("[") and start[1:].lstrip()[:1] in ("{", "]", "[", ""))
    return [open_json(text) if is_json or ending.endswith(("json", "jsonl")) else open_delimited(text)]
