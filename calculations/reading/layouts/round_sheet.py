"""A row is a round of calves, from their arrival to their leaving. The stable is empty between two rounds."""

from datetime import date, datetime
from itertools import pairwise
from typing import NamedTuple

from calculations.messages import gettext_noop
from calculations.reading import words
from calculations.reading.columns import ROUND_SHEET, Column, assign, is_complete
from calculations.reading.context import Context
from calculations.reading.contradictions import CONTRADICTION
from calculations.reading.fitting import NO_FIT, Attempt, Certainty, Fit
from calculations.reading.layouts.vacancy_sheet import add_chores, has_periods
from calculations.reading.rows import NO_DATE, Row
from calculations.vocabulary import Kind

ARRIVALS, DEPARTURES = words.moment_headers("first_in"), words.moment_headers("last_out")
COMINGS = words.moment_headers("comes_in", "bare_in")
FIRST = frozenset(["eerste", "first", "premier", "erste"])
HEADERS = {
    "start": ARRIVALS | COMINGS | words.moment_headers("begins"),
    "end": DEPARTURES | words.moment_headers("goes_out", "bare_out", "ends"),
}


class Round(NamedTuple):
    row: Row
    arrived: date | datetime
    left: date | datetime | None


def fit(columns: list[Column], title: str) -> Fit:
    table = Attempt(columns, title, assign(ROUND_SHEET, columns, HEADERS))
    if not is_complete(ROUND_SHEET, tuple(table.roles)) or not has_periods(table):
        return NO_FIT
    start, end = table.column("start"), table.column("end")
    if animal := next((one for one in table.unexplained if one.may_mean("animal")), None):
        doubt = gettext_noop("The rows are about single animals, in %(column)s. They do not show an empty stable.")
        return table.fit(Certainty.CONTRADICTED, doubt, animal)
    if later := next(filter(_could_be_the_last_to_leave, table.unexplained), None):
        doubt = gettext_noop("Animals also left on the dates in %(column)s. Say which column has the last to leave.")
        return table.fit(Certainty.CONTRADICTED, doubt, later)
    is_about_rounds = table.has("round") or table.about("rounds") or words.is_about("rounds", title)
    # Where no row has both dates, the one that is filled in or comes first shows what the rows are.
    leads = bool(start.values) or (not end.values and table.roles.index("start") < table.roles.index("end"))
    if leads and (start.name in ARRIVALS or end.name in DEPARTURES or (start.name in COMINGS and is_about_rounds)):
        return table.fit(Certainty.SURE)
    return table.fit(Certainty.POSSIBLE)


def _could_be_the_last_to_leave(column: Column) -> bool:
    said = set(column.name.split())
    is_other = said & FIRST or words.is_about("planned", column.header)
    return column.holds in ("date", "moment") and bool(said & DEPARTURES) and not is_other


def read(context: Context) -> None:
    with context.all_rows() as rows:
        rounds = [_read_round(row) for row in rows if _could_be_a_round(row)]
        known = [one for one in rounds if one]
        if len(known) == len(rounds):
            rounds = [*sorted(known, key=lambda one: _day(one.arrived))]
        elif len(known) > 1 and _day(known[0].arrived) > _day(known[-1].arrived):
            rounds.reverse()
        # No vacancy reaches across a round that is hidden or cannot be read.
        for this, following in pairwise([*rounds, None]):
            if this:
                _add_vacancy(this, following)


def _could_be_a_round(row: Row) -> bool:
    reason = row.why_no_data()
    return reason is None or (reason == NO_DATE and sum(bool(cell.strip()) for cell in row.cells) > 1)


def _read_round(row: Row) -> Round | None:
    if row.is_void:
        return None
    arrived, left = row.moment("start"), row.moment("end")
    row.require("start")
    if arrived and left and _day(left) <= _day(arrived):
        row.refuse("end", gettext_noop("The end must be after the start."))
    return Round(row, arrived, left) if arrived and not row.problems else None


def _add_vacancy(this: Round, following: Round | None) -> None:
    row = this.row
    row.skip(gettext_noop("A round without an empty period after it."))
    if following and (this.left is None or _day(following.arrived) < _day(this.left)):
        for one in (row, following.row):
            one.refuse("", CONTRADICTION, one=row.line, other=following.row.line)
    elif following and _skips_a_number(row, following.row):
        row.refuse(
            "round", gettext_noop("The next round is missing, so it is not known how long the stable was empty.")
        )
    elif following and this.left != following.arrived:
        row.add({"kind": Kind.VACANCY, "start": this.left, "end": following.arrived, "note": row.note().strip()})
    elif this.left and not following:
        template = gettext_noop("No round follows line %(line)s, so the time after it was not read as empty.")
        row.context.notice(template, line=row.line)
    add_chores(row)


def _skips_a_number(row: Row, following: Row) -> bool:
    one, other = row.text("round")[:9], following.text("round")[:9]
    return one.isdecimal() and other.isdecimal() and 1 < int(other) - int(one) < 10


def _day(moment: date | datetime) -> date:
    return moment.date() if isinstance(moment, datetime) else moment
