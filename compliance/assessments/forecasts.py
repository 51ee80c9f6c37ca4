"""Looking ahead takes several calculations, so a list reads what a job has worked out."""

from dataclasses import replace
from decimal import Decimal

from django.db.models import F, QuerySet
from django.utils import timezone

from calculations import Case, planning
from calculations.assessment import judge
from calculations.exact import fixed
from calculations.planning.supposing import earned
from compliance.assessments.cases import current_case
from compliance.assessments.models import Assessment, Forecast
from compliance.assessments.selectors import Standing
from compliance.logbook import selectors as logbook
from compliance.registry.models import Stable


def attainable_percent(stable: Stable, case: Case) -> Decimal:
    """A retired stable earns nothing more."""
    most = planning.attainable(case) if stable.is_in_use(stable.today()) else earned(case)
    return Decimal(fixed(most, 1))


def within_reach(standing: Standing) -> Standing:
    """Work out now what is attainable, as the planner does, for a page with few stables."""
    if not standing.shortfall or standing.year_has_ended:
        return standing
    case = current_case(standing.stable, standing.year, packed=True)
    return replace(standing, attainable_percent=attainable_percent(standing.stable, case))


def to_forecast() -> QuerySet[Assessment]:
    running = Assessment.objects.filter(year=timezone.localdate().year)
    return running.exclude(forecast__assessed_at=F("assessed_at"))


def refresh_forecast(assessment_id: int) -> None:
    assessment = to_forecast().filter(id=assessment_id).select_related("stable").defer("result").first()
    if assessment is None or logbook.enrolment(stable := assessment.stable, assessment.year) is None:
        return
    case = current_case(stable, assessment.year)
    pace = planning.at_present_pace(case) if stable.is_in_use(stable.today()) else None
    figures = {
        "assessed_at": assessment.assessed_at,
        "expected_percent": pace and judge(pace.case)["reduction_percent"],
        "attainable_percent": attainable_percent(stable, case),
    }
    Forecast.objects.update_or_create(assessment=assessment, defaults=figures)
