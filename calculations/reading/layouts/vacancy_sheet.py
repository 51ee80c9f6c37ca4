"""A row is one empty period, with what was done in it."""

from datetime import date, datetime

from calculations.messages import Message, gettext_noop
from calculations.reading.columns import DATE_ROLES
from calculations.reading.rows import Context, Row
from calculations.vocabulary import Kind, VentilationState


def read(context: Context) -> None:
    for row in context.rows():
        _read_row(row)


def _read_row(row: Row) -> None:
    when = {role: row.moment(role) for role in DATE_ROLES}
    row.require("start", *(["ventilation_from"] if row.text("ventilation_to") else []))
    if row.problems:
        return
    row.add({"kind": Kind.VACANCY, "start": when["start"], "end": when["end"], "note": row.note().strip()})
    for kind in (Kind.FLOOR_CLEARED, Kind.PIT_EMPTIED):
        if when[kind]:
            row.add({"kind": kind, "start": when[kind]}, {"start": kind.value})
    if when["ventilation_from"] and not when["ventilation_to"]:
        row.context.reading.notice(
            Message((), gettext_noop("Ventilation off without a last date was read as one day."))
        )
    if when["ventilation_from"]:
        dates: dict[str, date | datetime | None] = {"start": when["ventilation_from"], "end": when["ventilation_to"]}
        roles = {"start": "ventilation_from", "end": "ventilation_to"}
        row.add({"kind": Kind.VENTILATION, "state": VentilationState.OFF, **dates}, roles)
