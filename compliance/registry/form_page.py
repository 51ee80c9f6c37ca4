"""A page that is one form, under the way back to its farm or stable."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from compliance.web.forms import errors_into


def form_page(
    request: HttpRequest,
    form: BaseForm,
    submit: Callable[[], Any],
    template: str = "registry/form_page.html",
    **context: Any,
) -> HttpResponse:
    """If the form is valid, call `submit` and go where it says. Otherwise show the form, with any refusal.

    The context may word the confirmation, as `done`.
    """
    if form.is_valid():
        with errors_into(form):
            destination = submit()
            messages.success(request, context.get("done", _("Saved.")))
            return redirect(destination)
    for name in form.files.keys() & form.fields.keys() - form.errors.keys():
        form.add_error(name, _("Choose the file again: a browser forgets it when a form comes back."))
    return render(request, template, {"form": form, **context})
