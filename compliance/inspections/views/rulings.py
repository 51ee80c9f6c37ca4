"""Overruling what is logged, and ruling out time."""

from datetime import date
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from calculations.assessment import judge
from calculations.records import SHAPES
from calculations.vocabulary import Scope
from compliance.accounts.access import require_inspector, signed_in
from compliance.assessments.cases import load_case
from compliance.assessments.year_view import YearView
from compliance.inspections import ruled_out
from compliance.inspections.forms import rulings as forms
from compliance.inspections.services import rulings as services
from compliance.inspections.views.observations import at_the_stable
from compliance.logbook import selectors as logbook
from compliance.logbook.forms.records import CorrectionForm
from compliance.logbook.models import Entry
from compliance.logbook.services import FORM
from compliance.registry.form_page import form_page
from compliance.registry.selectors import get_stable
from compliance.web.forms import ReasonForm, errors_into, posted, with_local_decimals


def overrule(request: HttpRequest, visit_id: UUID, stable_id: UUID, record_id: UUID) -> HttpResponse:
    by, back = at_the_stable(request, visit_id, stable_id)
    entry = logbook.deciding_entry(by["stable"], record_id)
    form: forms.EnrolmentAsSeenForm | CorrectionForm
    if entry.is_enrolment:
        form = forms.EnrolmentAsSeenForm(posted(request), entry)
    else:
        initial = with_local_decimals(entry.record.as_dict(by["stable"].zone))
        form = CorrectionForm(posted(request), kind=entry.record.kind, initial=initial)
        del form.fields["id"], form.fields["supersedes"]
        form.fields |= forms.RecordRulingForm().fields
        if "end" in form.fields and SHAPES[entry.record.kind].can_be_open:
            form.fields["end"].help_text, form.fields["end"].required = "", True

    def submit() -> str:
        if isinstance(form, forms.EnrolmentAsSeenForm):
            fields = form.ruling()
        else:
            fields = dict.fromkeys([*SHAPES[entry.record.kind].fields, "note"]) | form.entry_data()
        services.rule_on(
            **by, record_id=record_id, reason=fields.pop("reason"), slip=fields.pop("slip"), changes=fields
        )
        return back

    context = {"title": _("Correct"), "entry": entry, "stable": by["stable"], "back": back}
    return form_page(request, form, submit, "inspections/ruling.html", **context)


def reject(request: HttpRequest, visit_id: UUID, stable_id: UUID, record_id: UUID) -> HttpResponse:
    by, back = at_the_stable(request, visit_id, stable_id)
    entry = logbook.deciding_entry(by["stable"], record_id)
    form = (forms.EnrolmentRejectionForm if entry.is_enrolment else forms.RecordRulingForm)(posted(request))

    def submit() -> str:
        sent = dict(form.cleaned_data)
        services.rule_on(**by, record_id=record_id, fields=sent.pop("wrong", ()), **sent)
        return back

    context = {"title": _("Reject"), "button": _("Reject"), "entry": entry, "stable": by["stable"], "back": back}
    return form_page(request, form, submit, "inspections/ruling.html", **context)


def disallow(request: HttpRequest, visit_id: UUID, stable_id: UUID, year: int) -> HttpResponse:
    """The first submission shows the effect, and a second with the same choice rules the days out."""
    by, back = at_the_stable(request, visit_id, stable_id)
    stable = by["stable"]
    years = [one for one in logbook.enrolments_by_year(stable) if one <= stable.today().year]
    if year not in years:
        raise Http404
    last = min(date(year, 12, 31), stable.today())
    form = forms.DisallowanceForm(posted(request), first=date(year, 1, 1), last=last, initial=request.GET.dict())
    as_it_is: dict[str, Any] = {"length": logbook.head(stable).length, "now": timezone.now(), "packed": True}
    before = judge(load_case(stable, year, **as_it_is).case)
    context = {"form": form, "visit": by["visit"], "stable": stable, "year": year, "years": years, "back": back}
    context |= {"view": YearView(before, stable.retired_on), "before": before}
    if form.is_valid():
        stretches = ruled_out.as_runs(stable, form.cleaned_data["days"], Scope(form.cleaned_data["scope"]))
        if request.POST.get("confirmed") == form.choice:
            with errors_into(form), transaction.atomic():
                for stretch in stretches:
                    services.disallow(**by, reason=form.cleaned_data["reason"], **stretch.as_dict(stable.zone))
                messages.success(request, _("The time is ruled out."))
                return redirect(back)
        context |= {"stretches": stretches, "after": judge(load_case(stable, year, **as_it_is, adding=stretches).case)}
    return render(request, "inspections/disallow.html", context)


def withdraw_disallowance(request: HttpRequest, stable_id: UUID, ruling_id: UUID) -> HttpResponse:
    user, form = signed_in(request), ReasonForm(posted(request))
    stable = get_stable(user, stable_id)
    entry = logbook.get_record(stable, ruling_id)
    require_inspector(user)

    def submit() -> Entry:
        services.withdraw_disallowance(user=user, stable=stable, record_id=ruling_id, origin=FORM, **form.cleaned_data)
        return entry

    context = {"title": _("Withdraw"), "button": _("Withdraw"), "entry": entry, "back": entry.get_absolute_url()}
    return form_page(request, form, submit, "inspections/ruling.html", stable=stable, **context)
