from datetime import date, timedelta
from uuid import UUID

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import ngettext

from compliance.accounts.access import signed_in
from compliance.assessments.cases import current_view
from compliance.logbook import selectors as logbook
from compliance.registry.selectors import get_own_stable
from compliance.today.day_forms import day_form_for
from compliance.today.week import Week
from compliance.web.forms import posted


class JumpForm(forms.Form):
    day = forms.DateField()


def week(request: HttpRequest, stable_id: UUID, day: date | None = None) -> HttpResponse:
    user = signed_in(request)
    stable = get_own_stable(user, stable_id)
    if (jump := JumpForm(request.GET)).is_valid():
        return redirect("week", stable.id, jump.cleaned_data["day"])
    day = min(day or stable.today(), stable.today())
    monday = day - timedelta(days=day.weekday())
    grid = Week(stable, monday, day_form_for(logbook.nearest_enrolment(stable, day.year)), posted(request))
    if request.method == "POST" and grid.save(user):
        saved = ngettext("%(count)s record saved.", "%(count)s records saved.", grid.added) % {"count": grid.added}
        messages.success(request, saved)
        for notice in grid.notices:
            messages.warning(request, notice)
        return redirect("week", stable.id, monday)
    next_monday = monday + timedelta(days=7)
    views = {year: current_view(stable, year) for year in {day.date.year for day in grid.days}}
    context = {
        "stable": stable,
        "year": monday.year,
        "grid": grid,
        "days": [(day, view and view.on(day.date)) for day in grid.days for view in [views[day.date.year]]],
        "monday": monday,
        "previous": monday - timedelta(days=7),
        "next": next_monday if next_monday <= stable.today() else None,
    }
    return render(request, "today/week.html", context)
