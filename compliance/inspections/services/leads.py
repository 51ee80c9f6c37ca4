"""Keeping the work list's rows in step with the assessments."""

from decimal import Decimal
from fractions import Fraction
from uuid import UUID

from django.db import transaction
from django.db.models import F, Q, QuerySet

from calculations import Case
from calculations.exact import fixed
from calculations.measures import KINDS
from calculations.result import exact_baseline
from compliance.assessments.models import Assessment
from compliance.assessments.selectors import target_of
from compliance.assessments.year_view import days_lost
from compliance.files.models import CHANNEL as IMPORTED
from compliance.inspections import screening
from compliance.inspections.models import Lead
from compliance.inspections.screening.silence import quiet_since
from compliance.inspections.screening.year import Line, Year
from compliance.logbook import selectors as logbook
from compliance.logbook.models import AuthorRole
from compliance.permits.selectors import is_timely_only, permits, required_percent
from compliance.registry.services import lock_stable
from compliance.sensors.gates import gates_watched

UNSCREENED = Q(screened_entry__lt=F("last_entry")) | ~Q(screening_version=screening.VERSION)


def copy_figures(assessment: Assessment) -> bool:
    """Return whether it needs screening, until when its signals stay. The caller holds the stable's lock."""
    enrolment = assessment.enrolment
    entered = list(permits(assessment.stable.farm_id))
    required = required_percent(entered, assessment.stable_id, assessment.year)
    result, committed = assessment.result, target_of(required, enrolment.committed_percent) or Decimal(0)
    timely = result.get("timely_percent", "0.0")
    counting = timely if is_timely_only(entered, assessment.year) else result["reduction_percent"]
    is_short = Decimal(counting) < committed
    baseline = exact_baseline(result)

    def kilograms(percent: Decimal | str) -> Decimal:
        return Decimal(fixed(baseline * Fraction(percent) / 100, 1))

    committed_kg, avoided_kg = kilograms(committed), Decimal(result["avoided_kg"])
    figures = {
        "farm_id": assessment.stable.farm_id,
        "stable": assessment.stable,
        "year": assessment.year,
        "measure": assessment.measure,
        "category": enrolment.details["category"],
        "factor_basis": enrolment.details["factor_basis"] or "",
        "committed_percent": enrolment.details["committed_percent"] or "",
        "required_percent": "" if required is None else str(required),
        "quiet_since": quiet_since(enrolment.enrolment, result, is_short=is_short),
        "reduction_percent": result["reduction_percent"],
        "timely_percent": timely,
        "late_points": result.get("late_points", {}),
        "baseline_kg": result["baseline_kg"],
        "required_kg": kilograms(required or "0"),
        "timely_kg": kilograms(timely),
        "committed_kg": committed_kg,
        "avoided_kg": avoided_kg,
        "shortfall_kg": max(committed_kg - kilograms(counting), Decimal(0)),
        "is_short": is_short,
        "stake_kg": max(committed_kg, avoided_kg),
        "days_lost": days_lost(result),
        "last_entry": assessment.last_entry,
    }
    lead = Lead.objects.filter(assessment=assessment)
    if lead.filter(screened_entry=assessment.last_entry).update(**figures):
        return False
    if not lead.update(**figures):
        Lead.objects.create(assessment=assessment, **figures)
    return True


def screen_stable(stable_id: UUID) -> None:
    as_this_release_has_it = Lead.objects.filter(screening_version=screening.VERSION).values("assessment")
    for assessment in (
        Assessment.objects.filter(stable=stable_id)
        .exclude(id__in=as_this_release_has_it.filter(stable=stable_id))
        .defer("result")
    ):
        with transaction.atomic():
            lock_stable(stable_id)
            for current in Assessment.objects.filter(id=assessment.id):
                copy_figures(current)
    for lead in Lead.objects.filter(UNSCREENED, stable=stable_id).select_related("assessment__stable__farm"):
        signals, seen = list(screening.screen(load_year(lead.assessment))), lead.assessment.last_entry
        not_overtaken = Lead.objects.filter(pk=lead.pk, screened_entry__lte=seen)
        not_overtaken.update(
            signals=signals, signal_count=len(signals), screened_entry=seen, screening_version=screening.VERSION
        )


def stables_to_screen() -> QuerySet[Assessment, UUID]:
    unscreened = Lead.objects.filter(UNSCREENED).values_list("stable", flat=True)
    return Assessment.objects.filter(lead=None).values_list("stable", flat=True).union(unscreened)


def load_year(assessment: Assessment) -> Year:
    stable, year, start, end = assessment.stable, assessment.year, assessment.reach_start, assessment.reach_end
    entries = logbook.entries(stable).filter(sequence__lte=assessment.checked_through).order_by("sequence")
    enrolment = assessment.enrolment.enrolment
    bearing = entries.filter(kind__in=KINDS[enrolment.measure]).ever_touching(start, end)
    rows = bearing.values_list("action", "recorded_at", "author_role", "origin__channel", *logbook.RECORD_COLUMNS)
    lines = [
        Line(record, action, at, role == AuthorRole.INSPECTOR, role != AuthorRole.MACHINE and channel != IMPORTED)
        for record, (action, at, role, channel, *_) in zip(
            logbook.records_in(row[4:] for row in rows), rows, strict=True
        )
    ]
    by_the_farm = entries.enrolments().filter(year=year).exclude(author_role=AuthorRole.INSPECTOR)
    visits = stable.farm.visits.filter(started_at__gte=start).values_list("started_at", flat=True)
    statements = stable.farm.statements.filter(year=year).values_list("issued_at", flat=True)
    cases = stable.farm.cases.filter(stable=stable, year=year).values_list("opened_at", flat=True)
    observations = (line.recorded_at for line in lines if line.by_inspector)
    return Year(
        Case(year=year, enrolment=enrolment, as_of=assessment.assessed_at),
        assessment.result,
        lines,
        gates=gates_watched(stable, start, end),
        enrolments=list(by_the_farm),
        milestones=[at for at in (*visits, *observations, *cases, *statements) if at],
    )
