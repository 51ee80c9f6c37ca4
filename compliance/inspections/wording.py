"""Wording that the pages, the report and the export share."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from calculations.records import parse_record
from compliance.inspections.models import Attachment, Observation, Step
from compliance.inspections.screening.wording import signal_text
from compliance.inspections.selectors.leads import Row
from compliance.inspections.selectors.silent_farms import gaps_of
from compliance.logbook.templatetags.logbook import facts, period
from compliance.logbook.wording import FACTOR_BASES, enrolment_facts, kind_label
from compliance.registry.models import Farm, Stable
from compliance.web.language import LANGUAGE
from compliance.web.templatetags.wording import when

GAP_LABELS = {
    "not_claimed": gettext_lazy("Not claimed"),
    "not_enrolled": gettext_lazy("Not enrolled"),
    "stopped_logging": gettext_lazy("Stopped logging"),
    "not_filed": gettext_lazy("Not filed"),
    "misses_permit": gettext_lazy("Filed, and does not meet the permit"),
    "statement_outdated": gettext_lazy("A statement is outdated"),
    "case_referred": gettext_lazy("Case referred onward"),
    "asks_to_reopen": gettext_lazy("Reopening asked"),
    "permit_to_confirm": gettext_lazy("Permit to confirm"),
}


def gap_labels(farm: Farm) -> list[str]:
    return [str(GAP_LABELS[gap]) for gap in gaps_of(farm)]


def farm_facts(farm: Farm) -> list[tuple[str, str]]:
    facts = [
        (_("Address"), farm.address),
        (_("Province"), farm.get_province_display()),
        (_("Enterprise number"), farm.enterprise_number),
        (_("Farm number"), farm.farm_number),
    ]
    return [fact for fact in facts if fact[1]]


def provenance(file: Attachment) -> str:
    taken = file.taken_at and _("taken on %(moment)s") % {"moment": when(file.taken_at[:19])}
    original = file.original_sha256 and _("SHA-256 of the original: %(hash)s") % {"hash": file.original_sha256}
    return ", ".join(filter(None, [file.name, taken, original]))


def reading_of(step: Step) -> str:
    if (notice := getattr(step, "notice", None)) is None:
        return ""
    if notice.read_at is None:
        return _("Not yet read by the farm")
    return _("First read on %(moment)s by %(reader)s") % {"moment": when(notice.read_at), "reader": notice.read_by}


class Reason(NamedTuple):
    text: str
    tone: str = ""


def reasons(row: Row) -> Iterator[Reason]:
    """Yield why a stable is where it is on the work list."""
    lead = row.lead
    yield Reason(_("%(kg)s kg at stake") % {"kg": LANGUAGE.number(str(lead.stake_kg))})
    short = {"kg": LANGUAGE.number(str(lead.shortfall_kg))}
    if lead.is_short and lead.year < timezone.localdate().year:
        text = _("%(kg)s kg short of the permit") if lead.required_percent else _("%(kg)s kg short of the commitment")
        yield Reason(text % short, "bad")
    elif lead.is_short:
        yield Reason(_("%(kg)s kg still to earn") % short)
    yield from (Reason(signal_text(signal), "warn") for signal in lead.signals)
    repeated = {signal["code"] for signal in lead.signals}
    for signal in row.earlier_signals:
        if signal["code"] not in repeated:
            yield Reason(f"{lead.year - 1}: {signal_text(signal)}")
    if lead.quiet_since:
        yield Reason(_("Nothing logged since %(date)s") % {"date": LANGUAGE.day(str(lead.quiet_since))}, "bad")
    if row.statement_is_missing:
        yield Reason(_("No statement"), "bad")
    for year in row.outdated_years:
        yield Reason(_("The statement for %(year)s is outdated") % {"year": year}, "bad")
    if row.statement_differs and lead.year not in row.outdated_years:
        yield Reason(_("The statement has another figure"), "bad")
    if (retired_on := lead.stable.retired_on) and retired_on.year <= lead.year:
        yield Reason(_("Retired from %(date)s") % {"date": LANGUAGE.day(str(retired_on))})
    if row.has_open_case:
        yield Reason(_("Case past its deadline"), "bad") if row.is_overdue else Reason(_("Open case"))
    if row.has_referred_case:
        yield Reason(_("Case referred onward"), "bad")
    if row.has_visit_to_come:
        yield Reason(_("Visit planned or under way"))
    if row.has_force_majeure:
        yield Reason(_("Force majeure"))
    if lead.factor_basis:
        yield Reason(_("Own emission factor") + f": {FACTOR_BASES[lead.factor_basis]}")


def observation_title(observation: Observation) -> str:
    """Time that is ruled out has a line of its own below, with both of its ends."""
    kind = observation.get_kind_display()
    return kind if observation.kind == Observation.Kind.DISALLOWED else f"{kind}, {when(observation.start)}"


def observation_context(observation: Observation) -> str:
    """Return what was overruled, or else what the logbook said for that moment when it was observed."""
    subject, stable = observation.subject, observation.stable
    if observation.kind == Observation.Kind.DISALLOWED:
        return ""
    if subject is None:
        claims = "; ".join(_record_in_words(claim, stable) for claim in observation.claims)
        return _("The logbook said: %(claims)s") % {"claims": claims or _("the animals are inside")}
    if subject["year"] is None:
        return " → ".join(dict.fromkeys(_record_in_words(subject[side], stable) for side in ("was", "now")))
    was, now = (dict(enrolment_facts(subject[side])) for side in ("was", "now"))
    changes = (
        f"{name}: {was.get(name, '–')} → {now.get(name, '–')}" for name in was | now if was.get(name) != now.get(name)
    )
    return ". ".join([_("Enrolment for %(year)s") % subject, *changes])


def stretch_text(stretch: Mapping[str, Any], stable: Stable) -> str:
    """Word one item of an observation's `disallowed`."""
    text = _record_in_words({name: stretch[name] for name in ("kind", "start", "end", "scope")}, stable)
    return " · ".join([text, _("withdrawn")]) if stretch.get("is_withdrawn") else text


def _record_in_words(fields: object, stable: Stable) -> str:
    record = parse_record(fields, stable.zone).record
    return ", ".join(filter(None, [kind_label(record.kind), period(record, stable), facts(record)]))
