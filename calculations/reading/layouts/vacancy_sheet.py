"""A row is one empty period, with what was done in it."""

from datetime import date, datetime, timedelta

from calculations.messages import gettext_noop
from calculations.reading import words
from calculations.reading.columns import CHORES, LONGEST_WINDOW, VACANCY_SHEET, Column, assign, is_complete
from calculations.reading.context import Context
from calculations.reading.fitting import NO_FIT, Attempt, Certainty, Fit
from calculations.reading.rows import Row
from calculations.vocabulary import Kind, VentilationState

SAY_WHICH_END = words.VACANCY_HEADERS | words.GRAZING_HEADERS


def fit(columns: list[Column], title: str) -> Fit:
    table = Attempt(columns, title, assign(VACANCY_SHEET, columns))
    if not is_complete(VACANCY_SHEET, tuple(table.roles)) or not has_periods(table):
        return NO_FIT
    if animals := table.about("animals") or next((one for one in table.unexplained if one.may_mean("herd")), None):
        doubt = gettext_noop("The periods have a count of animals, in %(column)s. Was the stable empty in them?")
        return table.fit(Certainty.POSSIBLE, doubt, animals)
    ends = {table.column("start").name, table.column("end").name}
    is_about_rounds = table.about("rounds") or words.is_about("rounds", title)
    is_about_paddocks = any(column.shows("paddock") for column in table.unexplained)
    says_so = words.is_about("vacancy", title) or (table.has(*CHORES) and not is_about_rounds)
    if not is_about_paddocks and (says_so or ends & SAY_WHICH_END):
        return table.fit(Certainty.LIKELY)
    return table.fit(
        Certainty.POSSIBLE, gettext_noop("The file does not say what its periods are. Was the stable empty in them?")
    )


def has_periods(table: Attempt) -> bool:
    """Return whether the rows run forward from a start to an end, for days at a time."""
    length, held = table.usual_length, table.holds("start", "end")
    if table.column("start").holds not in ("date", "moment") and not table.names & words.VACANCY_HEADERS:
        return False
    is_daily = table.has("start_time") and {"date"} == held and any(one.may_mean("scraped_at") for one in table.columns)
    if length is None or is_daily:
        return not is_daily and (held <= {"date", "nothing"} or bool(table.names & words.VACANCY_HEADERS))
    is_short = length <= LONGEST_WINDOW and ("moment" in held or table.has("start_time"))
    return length >= timedelta() and (not is_short or bool(table.names & words.VACANCY_HEADERS))


def read(context: Context) -> None:
    for row in context.rows():
        start, end = row.moment("start"), row.moment("end")
        row.require("start")
        if not row.problems:
            row.add({"kind": Kind.VACANCY, "start": start, "end": end, "note": row.note().strip()})
        add_chores(row)


def add_chores(row: Row) -> None:
    when = {role: row.moment(role) for role in CHORES}
    if row.text("ventilation_to"):
        row.require("ventilation_from")
    if row.problems:
        return
    for kind in (Kind.FLOOR_CLEARED, Kind.PIT_EMPTIED):
        if when[kind]:
            row.add({"kind": kind, "start": when[kind]}, {"start": kind.value})
    if when["ventilation_from"] and not when["ventilation_to"]:
        row.context.notice(gettext_noop("Ventilation off without a last date was read as one day."))
    if when["ventilation_from"]:
        dates: dict[str, date | datetime | None] = {"start": when["ventilation_from"], "end": when["ventilation_to"]}
        roles = {"start": "ventilation_from", "end": "ventilation_to"}
        row.add({"kind": Kind.VENTILATION, "state": VentilationState.OFF, **dates}, roles)
