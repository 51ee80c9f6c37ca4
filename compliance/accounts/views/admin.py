"""Admins' pages for everyone's accounts."""

from uuid import UUID

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from compliance.accounts import selectors, services
from compliance.accounts.access import require_admin, signed_in
from compliance.accounts.forms import AccountForm, NewAccountForm
from compliance.accounts.models import User
from compliance.web.forms import SearchForm, errors_into, posted
from compliance.web.links import absolute_url


@require_safe
def account_list(request: HttpRequest) -> HttpResponse:
    search = SearchForm(request.GET)
    page = Paginator(selectors.accounts(signed_in(request), search.text), 50).get_page(request.GET.get("page"))
    return render(request, "accounts/account_list.html", {"search": search, "page": page})


def add_account(request: HttpRequest) -> HttpResponse:
    require_admin(signed_in(request))
    form = NewAccountForm(posted(request))
    if form.is_valid():
        with errors_into(form):
            return _show_password_link(request, services.create_user(**form.cleaned_data))
    return render(request, "accounts/account_form.html", {"form": form})


def edit_account(request: HttpRequest, user_id: UUID) -> HttpResponse:
    admin = signed_in(request)
    user = selectors.get_account(admin, user_id)
    form = AccountForm(posted(request), instance=user)
    if form.is_valid():
        with errors_into(form):
            services.update_account(admin=admin, user=user, **form.cleaned_data)
            messages.success(request, _("The account is saved."))
            return redirect("account-list")
    return render(request, "accounts/account_form.html", {"form": form, "account": user})


@require_POST
def reset_account(request: HttpRequest, user_id: UUID) -> HttpResponse:
    user = selectors.get_account(signed_in(request), user_id)
    if request.POST.get("remove_second_factor"):
        services.remove_second_factor(user=user)
    return _show_password_link(request, user)


@require_POST
def set_signup(request: HttpRequest) -> HttpResponse:
    is_open = request.POST.get("signup") == "open"
    services.set_signup(admin=signed_in(request), is_open=is_open)
    messages.success(request, _("Sign-up is open.") if is_open else _("Sign-up is closed."))
    return redirect("account-list")


@require_POST
def set_second_factor(request: HttpRequest) -> HttpResponse:
    services.require_second_factor(admin=signed_in(request), is_required="required" in request.POST)
    messages.success(request, _("Saved."))
    return redirect("account-list")


def _show_password_link(request: HttpRequest, user: User) -> HttpResponse:
    link = absolute_url(request, selectors.password_path(user))
    return render(request, "accounts/password_link.html", {"account": user, "link": link})
