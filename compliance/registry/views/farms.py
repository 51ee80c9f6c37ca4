from uuid import UUID

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from compliance.accounts.access import signed_in
from compliance.registry import selectors, services
from compliance.registry.access import require_farmer, require_member, require_owner
from compliance.registry.forms import FarmForm, NewFarmForm, NewStableForm, StableForm
from compliance.registry.models import FarmRole
from compliance.web.forms import errors_into, posted


def add_farm(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    require_farmer(user)
    form = NewFarmForm(posted(request))
    if form.is_valid():
        with errors_into(form):
            farm, _created = services.create_farm(user=user, **form.fields_with_id())
            return redirect("add-stable", farm.id)
    return render(request, "registry/farm_form.html", {"form": form})


def edit_farm(request: HttpRequest, farm_id: UUID) -> HttpResponse:
    user = signed_in(request)
    farm = selectors.get_farm(user, farm_id)
    require_owner(user, farm)
    form = FarmForm(posted(request), instance=farm)
    if form.is_valid():
        with errors_into(form):
            services.update_farm(user=user, farm=farm, **form.cleaned_data)
            messages.success(request, _("The farm is saved."))
            return redirect("farm-details", farm.id)
    return render(request, "registry/farm_form.html", {"form": form, "farm": farm})


def add_stable(request: HttpRequest, farm_id: UUID) -> HttpResponse:
    user = signed_in(request)
    farm = selectors.get_farm(user, farm_id)
    require_member(user, farm)
    form = NewStableForm(posted(request))
    if form.is_valid():
        with errors_into(form), transaction.atomic():
            first, *others = (services.create_stable(user=user, farm=farm, **fields)[0] for fields in form.stables())
            also = {"also": [str(other.id) for other in others]}
            return redirect(reverse("enrol", args=[first.id, first.today().year], query=also))
    return render(request, "registry/stable_form.html", {"form": form, "farm": farm})


def edit_stable(request: HttpRequest, stable_id: UUID) -> HttpResponse:
    user = signed_in(request)
    stable = selectors.get_stable(user, stable_id)
    form = StableForm(posted(request), instance=stable)
    if require_member(user, stable.farm) != FarmRole.OWNER:
        del form.fields["retired_on"]
    if form.is_valid():
        with errors_into(form):
            services.update_stable(user=user, stable=stable, **form.cleaned_data)
            messages.success(request, _("The stable is saved."))
            return redirect(stable)
    return render(request, "registry/stable_form.html", {"form": form, "farm": stable.farm, "stable": stable})
