from dataclasses import replace
from datetime import date, timedelta
from typing import Any
from uuid import UUID

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from calculations.measures import KINDS
from calculations.vocabulary import FARMS_KINDS, Kind, Measure, Verdict
from compliance.accounts.access import signed_in
from compliance.assessments import selectors as assessments
from compliance.assessments.cases import view_of
from compliance.assessments.forecasts import within_reach
from compliance.assessments.selectors import Standing
from compliance.assessments.year_view import Month, YearView
from compliance.dashboard.outlook import Outlook, TargetForm
from compliance.dashboard.overview import default_year, farm_years, year_tabs
from compliance.dashboard.portfolio import only_advises, works_from_the_table
from compliance.dashboard.site import judgement_context
from compliance.dashboard.table import table
from compliance.logbook import selectors as logbook
from compliance.logbook.closed_years import acceptances
from compliance.logbook.new_year import left_behind
from compliance.logbook.services import enrolment_years
from compliance.permits.selectors import permit_for, permits
from compliance.registry import selectors as registry
from compliance.registry.access import role_at
from compliance.statements.reminders import statements_due
from compliance.statements.selectors import Status, versions
from compliance.statements.services import has_ended
from compliance.web.forms import SearchForm

FARMS_PER_PAGE = 20
RECORDS_PER_PAGE = 100


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    if user.is_farmer:
        return redirect("farms" if only_advises(user) else "today")
    if user.is_inspector:
        return redirect("work-list")
    if user.is_analyst:
        return redirect("overview")
    return render(request, "dashboard/admin_home.html", {"farms": registry.farms_sharing_an_enterprise_number(user)})


@require_safe
def farms(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    if works_from_the_table(user):
        return table(request)
    search = SearchForm(request.GET)
    page = Paginator(registry.search_farms(user, search.text), FARMS_PER_PAGE).get_page(request.GET.get("page"))
    overviews = farm_years(list(page))
    context = {
        "search": search,
        "page": page,
        "overviews": overviews,
        "statements_due": statements_due(user, list(page)),
        "is_updating": any(overview.is_updating for overview in overviews),
    }
    return render(request, "dashboard/farms.html", context)


@require_safe
def farm(request: HttpRequest, farm_id: UUID, year: int | None = None) -> HttpResponse:
    user = signed_in(request)
    farm = registry.get_farm(user, farm_id)
    [overview] = farm_years([farm], year)
    overview.lines[:] = [
        replace(line, standing=line.standing and within_reach(line.standing)) for line in overview.lines
    ]
    statement = versions(farm.id, overview.year).first()
    context = {
        "farm": farm,
        "overview": overview,
        "is_updating": overview.is_updating,
        "may_log": role_at(user, farm),
        "statement_status": statement and Status(statement),
        "statements_due": statements_due(user, [farm]),
        "has_ended": has_ended(farm, overview.year),
        "can_carry_over": left_behind(farm.stables.all(), logbook.enrolments(farm.stables.all()), overview.year),
        **judgement_context(farm, overview.year),
    }
    return render(request, "dashboard/farm.html", context)


@require_safe
def stable(request: HttpRequest, stable_id: UUID, year: int | None = None) -> HttpResponse:
    user = signed_in(request)
    stable = registry.get_stable(user, stable_id)
    all_years = assessments.standings([stable])
    year = year or default_year(all_years)
    standing = assessments.standing(stable, year)
    standing = standing and within_reach(standing)
    may_log, acceptance = role_at(user, stable.farm) is not None, acceptances(stable.farm_id).get(year)
    about_the_year = _year_context(standing, may_log=may_log and not acceptance and stable.is_in_use(date(year, 1, 1)))
    context = {
        **about_the_year,
        "month": _month_to_show(request, view, stable.today()) if (view := about_the_year["view"]) else None,
        "acceptance": acceptance,
        "stable": stable,
        "year": year,
        "years": year_tabs(all_years, year),
        "may_log": may_log,
        "has_week_grid": may_log and not acceptance and (standing is None or standing.enrolment.measure.week_grid),
        "may_enrol": may_log and not acceptance and year in enrolment_years(stable),
        "holds": logbook.holds_in(stable, year),
        "rejection": None
        if standing
        else logbook.entries(stable).enrolments().filter(year=year).order_by("sequence").last(),
        "force_majeure_periods": stable.force_majeure.standing_in(year),
        "open_records": logbook.open_records(stable)[:10],
    }
    return render(request, "dashboard/stable.html", context)


@require_safe
def outlook(request: HttpRequest, stable_id: UUID, year: int) -> HttpResponse:
    stable = registry.get_stable(signed_in(request), stable_id)
    enrolment = logbook.enrolment(stable, year)
    if enrolment is None:
        raise Http404
    form = TargetForm(request.GET or None)
    outlook = Outlook(stable, year, enrolment, form.cleaned_data["target"] if form.is_valid() else None)
    form.fields["target"].initial = outlook.usual_target
    permit = permit_for(permits(stable.farm_id), year)
    context = {
        "stable": stable,
        "year": year,
        "form": form,
        "outlook": outlook,
        "timely_only": permit and permit.timely_only,
        "has_ceiling": permit and permit.ceiling_kg,
    }
    return render(request, "dashboard/outlook.html", context)


@require_safe
def day(request: HttpRequest, stable_id: UUID, day: date) -> HttpResponse:
    user = signed_in(request)
    stable = registry.get_stable(user, stable_id)
    standing = assessments.standing(stable, day.year)
    may_log, acceptance = role_at(user, stable.farm) is not None, acceptances(stable.farm_id).get(day.year)
    records = logbook.records_between(logbook.records(stable, withdrawn=True), stable, day, day).reverse()
    context = {
        **_year_context(
            standing, may_log=may_log and not acceptance and day <= stable.today() and stable.is_in_use(day)
        ),
        "acceptance": acceptance,
        "stable": stable,
        "day": day,
        "previous_day": day - timedelta(days=1),
        "next_day": day + timedelta(days=1),
        "may_log": may_log,
        "page": Paginator(records, RECORDS_PER_PAGE).get_page(request.GET.get("page")),
    }
    if isinstance(view := context["view"], YearView):
        context |= {"judged": view.day(day), "findings": view.findings_on(day)}
    return render(request, "dashboard/day.html", context)


def _month_to_show(request: HttpRequest, view: YearView, today: date) -> Month:
    """Return the one that is asked for, or else this month, or else the year's last in which something counted."""
    months = view.months()
    asked = [month for month in months if str(month.first.month) == request.GET.get("month")]
    current = [month for month in months if month.first == today.replace(day=1)]
    counting = [month for month in months if any(day.verdict == Verdict.COUNTED for day in month.days)]
    return (asked or current or counting or months[:1])[-1]


def _year_context(standing: Standing | None, *, may_log: bool) -> dict[str, Any]:
    kinds = KINDS[Measure(standing.enrolment.details["measure"])] if standing else tuple(Kind)
    return {
        "standing": standing,
        "view": view_of(standing.stable, standing.assessment.result) if standing and standing.assessment else None,
        "is_updating": standing is not None and not standing.up_to_date,
        "loggable_kinds": [kind for kind in kinds if kind in FARMS_KINDS] if may_log else (),
    }
