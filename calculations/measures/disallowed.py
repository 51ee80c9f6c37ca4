"""Time that an inspector ruled out. It holds against whatever is logged for it, then or later."""

import numpy as np

from calculations.case import Case
from calculations.local_year import Flags, LocalYear
from calculations.measures.sheet import Sheet
from calculations.measures.texts import Loss, Values
from calculations.messages import gettext_noop
from calculations.timeline import Span
from calculations.times import to_micros
from calculations.vocabulary import Kind, Scope
from calculations.wording.language import Language

CODE = "disallowed"
SENTENCES = {
    Scope.ALL: gettext_noop("An inspector ruled out %(start)s to %(end)s."),
    Scope.ABSENCE: gettext_noop("An inspector ruled out the animals’ absence from %(start)s to %(end)s."),
    Scope.FLOOR: gettext_noop("An inspector ruled out what the floor earns from %(start)s to %(end)s."),
}


def _message(required: Values, found: Values, language: Language) -> str:
    if "scope" not in found:
        return language.say(gettext_noop("A window that overlaps disallowed time is dropped whole."))
    start, end = (language.moment(found[name]) for name in ("start", "end"))
    return language.say(SENTENCES[found["scope"]], start=start, end=end)


LOSS = Loss(
    gettext_noop("Disallowed"),
    _message,
    lost_to=gettext_noop("an inspector’s ruling"),
    remedy=gettext_noop("Only an inspector can withdraw this. Nothing that you log for that time earns."),
)


def rulings(case: Case, *scopes: Scope) -> list[Span]:
    records = dict.fromkeys(one._replace(scope=one.scope or Scope.ALL) for one in case.timeline.of(Kind.DISALLOWED))
    covered = ((one.covered(case.enrolment.timezone), one) for one in records if one.scope in (Scope.ALL, *scopes))
    return [Span(to_micros(start), to_micros(end), [one]) for (start, end), one in covered]


def days_ruled_out(case: Case, year: LocalYear, scope: Scope) -> Flags:
    flags = np.zeros(year.length, np.bool_)
    for ruling in rulings(case, scope):
        days = year.days_between(ruling.start, ruling.end)
        flags[days.start : days.stop] = True
    return flags


def enter(case: Case, sheet: Sheet, *scopes: Scope) -> None:
    """Give the sheet a finding for each ruling in the scopes that a measure has."""
    year = sheet.year
    for ruling in rulings(case, *scopes):
        if days := year.days_between(ruling.start, ruling.end):
            record = ruling.records[0]
            start, end = (one.isoformat(year.zone) for one in (record.start, record.end or record.start))
            found = {"scope": str(record.scope), "start": start, "end": end}
            sheet.lose(CODE, days, [record], {}, found)
            sheet.disallowed[days.start : days.stop] = True
