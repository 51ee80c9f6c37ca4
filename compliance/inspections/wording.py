"""Wording that the pages, the report and the export share."""

from collections.abc import Iterator
from typing import NamedTuple

from django.utils import timezone
from django.utils.translation import gettext as _

from calculations.records import parse_record
from compliance.inspections.models import Observation
from compliance.inspections.screening.wording import signal_text
from compliance.inspections.selectors.leads import Row
from compliance.logbook.templatetags.logbook import facts, period
from compliance.logbook.wording import FACTOR_BASES, kind_label
from compliance.web.language import LANGUAGE


class Reason(NamedTuple):
    text: str
    tone: str = ""


def reasons(row: Row) -> Iterator[Reason]:
    """Why a stable is where it is on the work list."""
    lead = row.lead
    yield Reason(_("%(kg)s kg at stake") % {"kg": LANGUAGE.number(str(lead.stake_kg))})
    short = {"kg": LANGUAGE.number(str(lead.shortfall_kg))}
    if lead.is_short and lead.year < timezone.localdate().year:
        yield Reason(_("%(kg)s kg short of the commitment") % short, "bad")
    elif lead.is_short:
        yield Reason(_("%(kg)s kg still to earn") % short)
    yield from (Reason(signal_text(signal), "warn") for signal in lead.signals)
    if row.statement_is_missing:
        yield Reason(_("No statement"), "bad")
    if row.has_open_case:
        yield Reason(_("Case past its deadline"), "bad") if row.is_overdue else Reason(_("Open case"))
    if row.has_force_majeure:
        yield Reason(_("Force majeure"))
    if lead.factor_basis:
        yield Reason(_("Own emission factor") + f": {FACTOR_BASES[lead.factor_basis]}")


def observation_context(observation: Observation) -> str:
    """What was overruled, or else what the logbook said for that moment when it was observed."""
    if subject := observation.subject:
        is_a_year = subject["start"].isdigit()
        return f"{kind_label(subject['kind'])}, {subject['start'] if is_a_year else LANGUAGE.moment(subject['start'])}"
    stable = observation.stable
    records = (parse_record(claim, stable.zone).record for claim in observation.claims)
    claims = [", ".join(filter(None, [kind_label(one.kind), period(one, stable), facts(one)])) for one in records]
    return _("The logbook said: %(claims)s") % {"claims": "; ".join(claims) or _("the animals are inside")}
