"""The record list: one record per item or row, with the fields of a case file."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from zoneinfo import ZoneInfo

from calculations import limits
from calculations.messages import InvalidInput, Message, gettext_noop, refusal
from calculations.records import Record, parse_record

TOO_MANY_RECORDS = gettext_noop("The file holds more than %(limit)s records.")


@dataclass
class RecordFile:
    records: list[Record] = field(default_factory=list)
    notices: list[Message] = field(default_factory=list)


def parse_rows(rows: Iterable[tuple[str | int, object]], zone: ZoneInfo) -> RecordFile:
    """Read rows that each come with their place in the file, and list the unreadable ones together."""
    file = RecordFile()
    problems: list[Message] = []
    for place, row in rows:
        try:
            record, notices = parse_record(row, zone)
        except InvalidInput as error:
            problems += error.under(place)
            if len(problems) >= limits.MAX_PROBLEMS:
                break
        else:
            file.records.append(record)
            file.notices += [notice.under(place) for notice in notices]
    if problems:
        raise InvalidInput(problems)
    return file


def records_from_json(data: object, zone: ZoneInfo) -> RecordFile:
    """A list of records, one record, or an object such as a case file with a list under `records`."""
    if isinstance(data, dict):
        data = data.get("records", [data])
    if not isinstance(data, list):
        raise refusal(gettext_noop("Expected a list."), "records")
    if len(data) > limits.MAX_RECORDS:
        raise refusal(TOO_MANY_RECORDS, limit=limits.MAX_RECORDS)
    return parse_rows(enumerate(data), zone)
