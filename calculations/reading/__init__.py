"""From files to records."""

from zoneinfo import ZoneInfo

from calculations.messages import gettext_noop, refusal
from calculations.reading.json_data import load_json
from calculations.reading.record_list import RecordFile, records_from_json
from calculations.reading.text import decode

__all__ = ["RecordFile", "read_json", "read_records"]


def read_json(content: bytes) -> object:
    return load_json(decode(content))


def read_records(content: bytes, zone: ZoneInfo) -> RecordFile:
    """Read a record list in CSV or JSON, whatever the file is called."""
    text = decode(content)
    if not text.strip():
        raise refusal(gettext_noop("The file is empty."))
    if text.lstrip().startswith(("[", "{")):
        return records_from_json(load_json(text), zone)

    # Importing pandas takes longer than assessing a case, so only a table pays for it.
    from calculations.reading.table import records_from_table

    return records_from_table(text, zone)
