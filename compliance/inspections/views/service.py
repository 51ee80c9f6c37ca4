"""An admin's pages about the inspection service. They show numbers and dates, and nothing of any farm."""

from uuid import UUID

from django import forms
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from compliance.accounts.access import require_admin, signed_in
from compliance.inspections.models import Removal, Service
from compliance.inspections.services import removing
from compliance.registry.form_page import form_page
from compliance.web.forms import posted
from compliance.web.templatetags.wording import when

AT_A_TIME = 200


class ServiceForm(forms.ModelForm):
    class Meta:
        model = Service
        texts = ("address", "legal_basis_nl", "appeal_nl", "legal_basis_en", "appeal_en")
        fields = ["name", *texts, "case_years", "photo_years"]
        widgets = dict.fromkeys(texts, forms.Textarea({"rows": 3}))


class RemovalForm(forms.Form):
    due = forms.TypedMultipleChoiceField(label=gettext_lazy("Due"), coerce=UUID, widget=forms.CheckboxSelectMultiple)
    is_meant = forms.BooleanField(label=gettext_lazy("I know that this cannot be undone"))


def service(request: HttpRequest) -> HttpResponse:
    require_admin(signed_in(request))
    form = ServiceForm(posted(request), instance=Service.get())

    def submit() -> str:
        form.instance.save(update_fields=form.fields)
        return request.path

    due = removing.cases_due().count() + removing.visits_due().count()
    return form_page(request, form, submit, "inspections/service.html", due=due)


def removals(request: HttpRequest) -> HttpResponse:
    admin = signed_in(request)
    require_admin(admin)
    case_text, visit_text = _("Case %(number)s, %(outcome)s"), _("The photos of a visit of %(date)s")
    due = [
        *(
            (case.id, case_text % {"number": case.number, "outcome": case.get_state_display().lower()})
            for case in removing.cases_due()[:AT_A_TIME]
        ),
        *((visit.id, visit_text % {"date": when(visit.date)}) for visit in removing.visits_due()[:AT_A_TIME]),
    ]
    form = RemovalForm(posted(request), initial={"due": [due_id for due_id, _text in due]})
    form.fields["due"].choices = due  # type: ignore[attr-defined]

    def submit() -> str:
        removing.remove(admin=admin, ids=form.cleaned_data["due"])
        return request.path

    context = {"due": due, "removed": Removal.objects.count(), "done": _("Removed.")}
    return form_page(request, form, submit, "inspections/removals.html", **context)
