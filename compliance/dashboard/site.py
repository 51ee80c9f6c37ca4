"""The pages about a site as a whole: its verdict, its balance, and its average numbers of animals."""

from decimal import Decimal
from typing import Any
from uuid import UUID

from django import forms
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from calculations.messages import InvalidInput
from compliance.accounts.access import signed_in
from compliance.dashboard.closing_the_gap import Gap
from compliance.registry.form_page import form_page
from compliance.registry.models import Farm
from compliance.registry.selectors import get_farm
from compliance.statements.document import judgement as words
from compliance.statements.judging import assessed_stables, judgement_of
from compliance.statements.services import declare_animals
from compliance.web.forms import DecimalTextField, posted
from compliance.web.language import LANGUAGE


def judgement_context(farm: Farm, year: int) -> dict[str, Any]:
    stables = assessed_stables(farm, year)
    judgement = judgement_of(farm, year, stables)
    blocks = list(words.verdict_blocks(judgement, stables, is_running=year >= timezone.localdate().year))
    if judgement["permit"] and judgement["balance"]:
        blocks += words.balance_blocks(judgement["balance"], judgement["permit"], stables)
    cautions = list(words.cautions(judgement, stables))
    return {
        "judgement": judgement,
        "verdict": {"blocks": blocks},
        "cautions": cautions,
        "stable_years": stables,
        "is_over_the_ceiling": judgement["balance"] and Decimal(judgement["balance"]["excess_kg"]) > 0,
    }


@require_safe
def balance(request: HttpRequest, farm_id: UUID, year: int) -> HttpResponse:
    farm = get_farm(signed_in(request), farm_id)
    context = judgement_context(farm, year)
    if not context["judgement"]["balance"]:
        return redirect("farm-year", farm.id, year)
    gap = Gap(farm, year, context["judgement"]["permit"], context["stable_years"])
    return render(request, "dashboard/balance.html", {**context, "farm": farm, "year": year, "gap": gap})


def average_animals(request: HttpRequest, farm_id: UUID, year: int) -> HttpResponse:
    user, form = signed_in(request), forms.Form(posted(request))
    farm, back = get_farm(user, farm_id), reverse("farm-year", args=[farm_id, year])
    for stable in (one for one in assessed_stables(farm, year) if one["enrolment"]):
        declared, logged = (
            one and LANGUAGE.number(one) for one in (stable["animals"]["declared"], stable["animals"]["logged"])
        )
        hint = _("Your logged windows average %(count)s.") % {"count": logged} if logged else ""
        form.fields[stable["id"]] = DecimalTextField(label=stable["name"], initial=declared or logged, help_text=hint)

    @transaction.atomic
    def submit() -> str:
        for stable in farm.stables.filter(id__in=form.cleaned_data).order_by("id"):
            try:
                declare_animals(
                    user=user, stable=stable, year=year, data={"average": form.cleaned_data[str(stable.id)]}
                )
            except InvalidInput as error:
                raise InvalidInput(error.under(str(stable.id))) from None
        return back

    intro = _(
        "Count the animals at pasture too. Leave out the days on which a stable stood empty for its measure, "
        "as those earn already."
    )
    title = _("Average number of animals in %(year)s") % {"year": year}
    return form_page(request, form, submit, title=title, intro=intro, farm=farm, year=year, back=back)
