"""The earliest day that lacks something, and can be completed in time for only a little longer."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import TYPE_CHECKING, NamedTuple

from calculations.measures.forecasting import grazing_season
from compliance.assessments.year_view import YearView

if TYPE_CHECKING:
    from compliance.today.cards import Card

NOTICE = timedelta(days=2)
LACKS_A_RECORD = {"open_window", "ventilation_not_logged", "pit_not_emptied", "floor_not_cleared"}


class TurningLate(NamedTuple):
    day: date
    last_chance: date


def turning_late(card: "Card") -> TurningLate | None:
    """A time of day turns late at that time, so the last chance is the day before."""
    if card.standing is None:
        return None
    today, grace = card.stable.today(), timedelta(days=card.standing.enrolment.enrolment.rules.timely_days)
    at_risk = [day for day in _lacking(card, today - grace) if today - grace <= day <= today - grace + NOTICE]
    return TurningLate(min(at_risk), max(min(at_risk) + grace - timedelta(days=1), today)) if at_risk else None


def _lacking(card: "Card", first: date) -> Iterator[date]:
    zone, standing, situation = card.stable.zone, card.standing, card.situation
    assert standing is not None
    yield from card.floor.days
    yield from (log.last_pass.astimezone(zone).date() for log in card.silent_logs)
    yield from (proposal.start.astimezone(zone).date() for proposal in card.proposals)
    if situation is None or situation.away is None:
        return
    rules = standing.enrolment.enrolment.rules
    if situation.lasts_hours and situation.away.end:
        # The herd may have stayed in since. A farm that copies from paper has not said so yet.
        after, (opens, closes) = situation.away.end.astimezone(zone).date(), grazing_season(rules, first.year)
        yield from [after + timedelta(days=1)] * (opens <= after < closes)
    elif standing.assessment and first.year == standing.year:
        view = YearView(standing.assessment.result)
        days = (first + timedelta(days=number) for number in range(NOTICE.days + 1))
        yield from (day for day in days if day.year == first.year and LACKS_A_RECORD & {*view.day(day)["reasons"]})
