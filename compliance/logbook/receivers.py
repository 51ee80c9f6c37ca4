from datetime import date

from django.core.exceptions import ValidationError
from django.db.models import Q
from django.dispatch import receiver
from django.utils.translation import gettext

from calculations.times import midnight
from compliance.logbook import selectors
from compliance.logbook.closed_years import CLOSED, acceptances
from compliance.registry.models import Stable
from compliance.registry.signals import retirement_changing
from compliance.web.language import LANGUAGE


@receiver(retirement_changing)
def refuse_to_retire_before_records(stable: Stable, **_: object) -> None:
    """They would keep earning, while nothing could be logged against them."""
    if stable.retired_on is None:
        return
    retires = midnight(stable.retired_on, stable.zone)
    if last := selectors.records(stable).filter(Q(start__gte=retires) | Q(end__gt=retires)).first():
        day = LANGUAGE.day((last.record.end or last.record.start).isoformat(stable.zone))
        message = gettext("The logbook has a record for %(date)s. Choose a later date, or correct that record first.")
        raise ValidationError({"retired_on": message % {"date": day}})


@receiver(retirement_changing)
def refuse_to_change_a_closed_year(stable: Stable, was: date | None, **_: object) -> None:
    earliest = min(filter(None, (was, stable.retired_on)))
    if years := [year for year in acceptances(stable.farm_id) if year >= earliest.year]:
        raise ValidationError({"retired_on": gettext(CLOSED) % {"year": max(years)}})
