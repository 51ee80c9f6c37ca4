"""What a year's statement says of visits, checks and cases. It holds nothing that the farm cannot see."""

from compliance.inspections.models import Check
from compliance.inspections.selectors.visits import started_visits, still_failing
from compliance.logbook import selectors as logbook
from compliance.logbook.checklist import checklist
from compliance.registry.models import Farm
from compliance.statements.evidence.content import CaseNote, FailedPoint, Oversight, VisitNote


def oversight_of(farm: Farm, year: int) -> Oversight:
    visits = started_visits().filter(farm=farm, date__year=year).order_by("date", "started_at", "id")
    cases = farm.cases.filter(year=year).order_by("opened_at", "id")
    failed = [check for check in still_failing(Check.objects.filter(stable__farm=farm)) if _bears_on(check, year)]
    return Oversight(
        visits=[VisitNote(id=str(visit.id), date=str(visit.date)) for visit in visits],
        cases=[CaseNote(id=str(case.id), subject=case.subject, state=case.state) for case in cases],
        failed_points=[
            FailedPoint(stable=str(one.stable_id), point=one.point, terms=one.terms, date=str(one.visit.date))
            for one in {(check.stable_id, check.point): check for check in failed}.values()
        ],
    )


def _bears_on(check: Check, year: int) -> bool:
    """A point that failed in an earlier year bears on this one if the stable still depends on it."""
    if check.visit.date.year >= year:
        return check.visit.date.year == year
    entry = logbook.enrolment(check.stable, year)
    return entry is not None and any(point.code == check.point for point in checklist(entry.enrolment))
