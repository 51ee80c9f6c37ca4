from datetime import date, timedelta
from uuid import UUID

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import ngettext

from calculations.vocabulary import Kind
from compliance.accounts.access import signed_in
from compliance.logbook import selectors as logbook
from compliance.registry.selectors import get_own_stable
from compliance.today.week import DAY_FORMS, Week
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
    enrolment = logbook.nearest_enrolment(stable, day.year)
    # A stable that has no grid of its own may still log grazing, which counts once it is enrolled for that.
    day_form = DAY_FORMS[(enrolment and enrolment.measure.week_grid) or Kind.GRAZING]
    grid = Week(stable, monday, day_form, posted(request))
    if request.method == "POST" and grid.save(user):
        saved = ngettext("%(count)s record saved.", "%(count)s records saved.", grid.added) % {"count": grid.added}
        messages.success(request, saved)
        for notice in grid.notices:
            messages.warning(request, notice)
        return redirect("week", stable.id, monday)
    next_monday = monday + timedelta(days=7)
    context = {
        "stable": stable,
        "year": monday.year,
        "grid": grid,
        "day_form": grid.forms[0],
        "monday": monday,
        "previous": monday - timedelta(days=7),
        "next": next_monday if next_monday <= stable.today() else None,
    }
    return render(request, "today/week.html", context)
