"""Who goes where, and when."""

from datetime import timedelta
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from calculations.messages import refusal
from compliance.accounts.access import require_inspector, signed_in
from compliance.accounts.taps import to_be_kept
from compliance.inspections import feeds
from compliance.inspections.forms.visits import PlanForm
from compliance.inspections.models import CalendarFeed, Visit
from compliance.inspections.selectors import visits as selectors
from compliance.inspections.services import visits as services
from compliance.registry.form_page import form_page
from compliance.web.forms import posted, refusal_as_message
from compliance.web.links import absolute_url
from compliance.web.pagination import page_of

TAKEN_ALONG = timedelta(days=7)


@require_safe
def visits(request: HttpRequest) -> HttpResponse:
    user, today = signed_in(request), timezone.localdate()
    if not user.is_inspector or request.GET:
        return render(request, "inspections/visits.html", {"page": page_of(request, selectors.visits(user))})
    context = {"visits": selectors.own_visits(user).filter(finished_at=None), "soon": today + TAKEN_ALONG}
    return to_be_kept(request, render(request, "inspections/my_visits.html", context))


def plan_visit(request: HttpRequest, farm_id: UUID) -> HttpResponse:
    user = signed_in(request)
    farm = selectors.get_farm_unnoticed(user, farm_id)
    form = PlanForm(posted(request), farm=farm, initial={"date": timezone.localdate(), "inspector": user})
    unfinished = farm.visits.filter(finished_at=None)

    def submit() -> Visit:
        fields, starts = form.fields_with_id(), request.POST.keys() & {"start", "afterwards"}
        if fields["date"] < timezone.localdate() and "afterwards" not in starts:
            raise refusal(services.IN_THE_PAST, "date")
        fields["inspector"] = user if starts else fields["inspector"] or user
        visit = unfinished.filter(inspector=fields["inspector"], date=fields["date"]).first()
        visit = visit or services.plan_visit(user=user, farm=farm, **fields)[0]
        return services.start_visit(user=user, visit=visit) if starts else visit

    return form_page(request, form, submit, "inspections/plan.html", farm=farm, unfinished=unfinished)


def change_visit(request: HttpRequest, visit_id: UUID) -> HttpResponse:
    user = signed_in(request)
    visit = selectors.get_visit_to_work_on(user, visit_id)
    form = PlanForm(posted(request), farm=visit.farm, initial={"date": visit.date, "inspector": visit.inspector})
    del form.fields["new_id"]
    return form_page(
        request,
        form,
        lambda: services.change_visit(user=user, visit=visit, **form.cleaned_data),
        title=_("Move or hand over"),
        intro=visit.farm.name,
        back=visit.get_absolute_url(),
    )


@require_POST
def cancel_visit(request: HttpRequest, visit_id: UUID) -> HttpResponse:
    user = signed_in(request)
    with refusal_as_message(request):
        services.cancel_visit(user=user, visit=selectors.get_visit(user, visit_id))
        messages.success(request, _("The visit is cancelled."))
    return redirect("visits")


def calendar(request: HttpRequest) -> HttpResponse:
    user, secret = signed_in(request), None
    require_inspector(user)
    own = CalendarFeed.objects.filter(inspector=user)
    if "revoke" in request.POST:
        own.delete()
    elif request.method == "POST":
        secret = absolute_url(request, reverse("calendar-feed", args=[feeds.new_feed(user)]))
    return render(request, "inspections/calendar.html", {"secret": secret, "has_feed": own.exists()})


@login_not_required
@require_safe
def calendar_feed(request: HttpRequest, feed: str) -> HttpResponse:
    return HttpResponse(feeds.calendar_for(feed), content_type="text/calendar; charset=utf-8")
