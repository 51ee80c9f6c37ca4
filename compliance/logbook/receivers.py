from django.core.exceptions import ValidationError
from django.db.models import Q
from django.dispatch import receiver
from django.utils.translation import gettext

from calculations.times import midnight
from compliance.logbook import selectors
from compliance.registry.models import Stable
from compliance.registry.signals import stable_retiring
from compliance.web.language import LANGUAGE


@receiver(stable_retiring)
def refuse_to_retire_before_records(stable: Stable, **_: object) -> None:
    """They would keep earning, while nothing could be logged against them."""
    assert stable.retired_on is not None
    retires = midnight(stable.retired_on, stable.zone)
    if last := selectors.records(stable).filter(Q(start__gte=retires) | Q(end__gt=retires)).first():
        day = LANGUAGE.day((last.record.end or last.record.start).isoformat(stable.zone))
        message = gettext("The logbook has a record for %(date)s. Choose a later date, or correct that record first.")
        raise ValidationError({"retired_on": message % {"date": day}})
