"""Closing a year by accepting its statement, and opening it again."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from compliance.accounts.access import require_inspector, signed_in
from compliance.registry.access import require_member
from compliance.registry.form_page import form_page
from compliance.statements import selectors, services
from compliance.statements.forms import AnswerForm
from compliance.statements.models import Statement
from compliance.web.forms import ReasonForm, posted, refusal_as_message


@require_POST
def accept(request: HttpRequest, statement_id: UUID) -> HttpResponse:
    user = signed_in(request)
    statement = selectors.get_statement(user, statement_id)
    with refusal_as_message(request):
        services.accept(user=user, statement=statement)
        messages.success(request, _("The statement is accepted, and its year is closed to the farm."))
    return redirect(statement)


def ask_to_reopen(request: HttpRequest, statement_id: UUID) -> HttpResponse:
    user, form = signed_in(request), ReasonForm(posted(request))
    statement = selectors.get_statement(user, statement_id)
    require_member(user, statement.farm)

    def submit() -> Statement:
        services.ask_to_reopen(user=user, statement=statement, **form.cleaned_data)
        return statement

    title = _("Ask to reopen %(year)s") % {"year": statement.year}
    return form_page(request, form, submit, title=title, farm=statement.farm, back=statement.get_absolute_url())


def answer_request(request: HttpRequest, statement_id: UUID) -> HttpResponse:
    user, form = signed_in(request), AnswerForm(posted(request))
    statement = selectors.get_statement(user, statement_id)
    require_inspector(user)

    def submit() -> Statement:
        services.answer_request(user=user, statement=statement, **form.cleaned_data)
        return statement

    title = _("Reopen %(year)s") % {"year": statement.year}
    return form_page(request, form, submit, title=title, farm=statement.farm, back=statement.get_absolute_url())
