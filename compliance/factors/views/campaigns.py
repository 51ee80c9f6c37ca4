from typing import Any
from uuid import UUID

from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.functional import SimpleLazyObject
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from calculations.messages import gettext_noop, refusal
from compliance.accounts.access import signed_in
from compliance.factors import downloads, report, selectors
from compliance.factors.forms import CampaignForm, DatesForm, DayForm, NameForm, SiteForm
from compliance.factors.models import Measurement, Site
from compliance.factors.results import Results
from compliance.factors.series_files import SeriesFile
from compliance.factors.services import campaigns as services
from compliance.factors.wording import FROM_A_FILE
from compliance.registry import selectors as registry
from compliance.registry.access import require_farmer, require_member
from compliance.registry.form_page import form_page
from compliance.web.forms import posted, refusal_as_message
from compliance.web.pagination import page_of

LASTING = ("places", "cows", "dry_cows", "pregnant_young_stock", "weight_kg", "milk_kg", "days_pregnant")


@require_safe
def campaigns(request: HttpRequest) -> HttpResponse:
    return render(
        request, "factors/campaigns.html", {"page": page_of(request, selectors.campaigns(signed_in(request)))}
    )


def register(request: HttpRequest) -> HttpResponse:
    require_farmer(user := signed_in(request))
    form = CampaignForm(posted(request), registry.stables(user))
    intro = _(
        "Start with one dairy stable, and add the others afterwards. With fewer than four, a factor is provisional."
    )
    return form_page(
        request,
        form,
        lambda: services.register(user=user, **form.fields_with_id())[0],
        title=_("Register a campaign"),
        intro=intro,
        back=reverse("campaigns"),
    )


@require_safe
def campaign(request: HttpRequest, campaign_id: UUID) -> HttpResponse:
    user = signed_in(request)
    results = Results(user, selectors.get_campaign(user, campaign_id))
    context = {
        "results": results,
        "document": {"blocks": list(report.summary(results))},
        "columns": report.day_columns(),
        "unmeasured": [site for site, days in results.sites.items() if not any(day.entries for day in days)],
        "sites": [
            (site, [(day, zip(report.day_columns(), report.day_row(day), strict=True)) for day in days])
            for site, days in results.sites.items()
        ],
    }
    return render(request, "factors/campaign.html", context)


def rename(request: HttpRequest, campaign_id: UUID) -> HttpResponse:
    user = signed_in(request)
    campaign = selectors.get_campaign(user, campaign_id)
    require_farmer(user)
    form = NameForm(posted(request), initial={"name": campaign.name})
    return form_page(
        request,
        form,
        lambda: services.rename(user=user, campaign=campaign, **form.cleaned_data),
        title=_("Rename"),
        back=campaign.get_absolute_url(),
    )


@require_POST
def delete(request: HttpRequest, campaign_id: UUID) -> HttpResponse:
    user = signed_in(request)
    with refusal_as_message(request):
        services.delete(user=user, campaign=selectors.get_campaign(user, campaign_id))
    return redirect(selectors.campaigns(user).filter(id=campaign_id).first() or "campaigns")


def add_site(request: HttpRequest, campaign_id: UUID) -> HttpResponse:
    user = signed_in(request)
    campaign = selectors.get_campaign(user, campaign_id)
    require_farmer(user)
    form = SiteForm(posted(request), registry.stables(user).exclude(sites__campaign=campaign))
    return form_page(
        request,
        form,
        lambda: services.plan(user=user, campaign=campaign, **form.cleaned_data)[0].campaign,
        title=_("Add a stable"),
        intro=_("For a stable of another farm, ask its owner to invite you as an adviser."),
        back=campaign.get_absolute_url(),
    )


def plan_site(request: HttpRequest, campaign_id: UUID, stable_id: UUID) -> HttpResponse:
    user = signed_in(request)
    site = selectors.get_site(user, campaign_id, stable_id)
    require_member(user, site.stable.farm)
    form = DatesForm(posted(request), initial={"in_use_since": site.in_use_since, "first_day": site.first_day})
    return form_page(
        request,
        form,
        lambda: services.plan(user=user, campaign=site.campaign, stable=site.stable, **form.cleaned_data)[0].campaign,
        title=_("Change the dates"),
        intro=str(site),
        back=site.campaign.get_absolute_url(),
    )


@require_POST
def remove_site(request: HttpRequest, campaign_id: UUID, stable_id: UUID) -> HttpResponse:
    user = signed_in(request)
    with refusal_as_message(request):
        services.remove(user=user, site=selectors.get_site(user, campaign_id, stable_id))
    return redirect(selectors.campaigns(user).filter(id=campaign_id).first() or "campaigns")


@require_safe
def day(request: HttpRequest, campaign_id: UUID, stable_id: UUID, number: int) -> HttpResponse:
    user = signed_in(request)
    site = selectors.get_site(user, campaign_id, stable_id, number)
    found = Results(user, site.campaign).day(site, number)
    if not found.entries:
        return redirect(site.campaign)
    context = {"site": site, "day": found, "document": {"blocks": list(report.day_blocks(found))}}
    return render(request, "factors/day.html", context)


def enter_day(request: HttpRequest, campaign_id: UUID, stable_id: UUID, number: int) -> HttpResponse:
    user = signed_in(request)
    site = selectors.get_site(user, campaign_id, stable_id, number)
    require_member(user, site.stable.farm)
    old = site.measurements.filter(number=number).defer("content").last()
    upload = SeriesFile(request, site.stable.farm)
    form = DayForm(posted(request), upload.file and {"file": upload.file}, initial=_starting_from(site, old))

    def submit() -> str:
        if upload.is_lost:
            raise refusal(gettext_noop("The file is no longer here. Choose it again."), "file")
        about_the_file = form.about_the_file() | upload.choices
        services.enter_day(user=user, site=site, number=number, data=form.noted(), **about_the_file)
        return reverse("measuring-day", args=[campaign_id, stable_id, number])

    context = {"site": site, "number": number, "old": old, "upload": SimpleLazyObject(upload.kept)}
    return form_page(request, form, submit, "factors/day_form.html", **context)


@require_safe
def campaign_report(request: HttpRequest, campaign_id: UUID) -> FileResponse:
    return downloads.report_download(signed_in(request), campaign_id)


@require_safe
def series(request: HttpRequest, campaign_id: UUID, stable_id: UUID, number: int) -> FileResponse:
    return downloads.series_download(signed_in(request), campaign_id, stable_id, number)


def _starting_from(site: Site, old: Measurement | None) -> dict[str, Any]:
    if old:
        from_its_file = ("date", *FROM_A_FILE) if old.series else ()
        return {name: value for name, value in old.noted.items() if name not in from_its_file}
    last = site.measurements.defer("content").last()
    return {name: last.noted[name] for name in LASTING} if last else {}
