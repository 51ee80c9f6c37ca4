from django import template
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from calculations.records import SHAPES, Record
from calculations.timeliness.records import Cutoff
from calculations.vocabulary import Kind
from calculations.wording import labels
from compliance.logbook.lateness import usual_grace
from compliance.logbook.models import Action, AuthorRole, Entry
from compliance.logbook.wording import hold_text, stretches
from compliance.registry.models import Stable
from compliance.web.language import LANGUAGE, say

register = template.Library()
register.filter(stretches)
register.filter(hold_text)


@register.filter
def period(record: Record, stable: Stable) -> str:
    """Return when a record happened, without saying a date twice."""
    start = record.start.isoformat(stable.zone)
    if record.is_open:
        return _("since %(start)s") % {"start": LANGUAGE.moment(start)}
    if record.end is None or record.end == record.start:
        return LANGUAGE.moment(start)
    end = record.end.isoformat(stable.zone)
    same_day = start[:10] == end[:10] and not record.end.date_only
    return f"{LANGUAGE.moment(start)} – {LANGUAGE.clock(end) if same_day else LANGUAGE.moment(end)}"


@register.filter
def came_late(entry: Entry, stable: Stable) -> bool:
    if entry.is_enrolment or entry.is_withdrawn or entry.author_role == AuthorRole.INSPECTOR:
        return False
    happened = entry.record.end if entry.action == Action.CLOSE and entry.record.end else entry.record.start
    return not Cutoff(entry.recorded_at - usual_grace(), stable.zone).admits(happened)


@register.filter
def facts(record: Record) -> str:
    found = [record.group] if record.group else []
    if record.kind == Kind.GRAZING:
        if record.end:
            found.append(LANGUAGE.duration(int((record.end.instant - record.start.instant).total_seconds())))
        found.append(_("%(out)s of %(herd)s out") % {"out": record.out, "herd": record.herd})
        if record.sick_bay:
            found.append(_("%(count)s in the sick bay") % {"count": record.sick_bay})
    if record.method:
        found.append(say(labels.METHODS[record.method]))
    if "passes" in SHAPES[record.kind].fields:
        found.append(
            ngettext("%(count)s pass a day", "%(count)s passes a day", record.passes) % {"count": record.passes}
        )
    if record.litres_per_m2 is not None:
        found.append(_("%(litres)s l/m²") % {"litres": LANGUAGE.number(record.details()["litres_per_m2"])})
    if record.state:
        found.append(say(labels.VENTILATION_STATES[record.state]))
    if record.scope:
        found.append(say(labels.SCOPES[record.scope]))
    return " · ".join(found)
