from hmac import compare_digest
from uuid import UUID

from django import forms
from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.db import DatabaseError
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_safe
from prometheus_client import CONTENT_TYPE_LATEST, generate_latest

from compliance.accounts.access import require_admin, signed_in
from compliance.accounts.models import Installation, User
from compliance.operations import health
from compliance.operations.anonymising import anonymise
from compliance.registry.form_page import form_page
from compliance.timestamps.models import Outage
from compliance.web.forms import posted

SWEEPS_MISSED = 3


class ConfirmationForm(forms.Form):
    understood = forms.BooleanField(label=gettext_lazy("I understand that this cannot be undone."))


@login_not_required
@require_safe
def ready(request: HttpRequest) -> HttpResponse:
    """Ready means that records can be logged, which needs neither Redis nor a worker."""
    try:
        Installation.objects.exists()
    except DatabaseError:
        return JsonResponse({"status": "no database"}, status=503)
    silence = health.seconds_since_last_sweep()
    parts = {"jobs": silence is not None and silence < SWEEPS_MISSED * settings.SWEEP_SECONDS}
    if settings.REDIS_URL:
        parts["redis"] = health.queued_jobs() is not None
    if settings.TSA_URL:
        parts["timestamps"] = not Outage.objects.exists()
    return JsonResponse({"status": "ok" if all(parts.values()) else "degraded", **parts})


@login_not_required
@require_safe
def metrics(request: HttpRequest) -> HttpResponse:
    sent = request.headers.get("Authorization", "").encode()
    if not settings.METRICS_TOKEN or not compare_digest(sent, f"Bearer {settings.METRICS_TOKEN}".encode()):
        raise Http404
    return HttpResponse(generate_latest(health.Metrics()), content_type=CONTENT_TYPE_LATEST)


def anonymise_account(request: HttpRequest, user_id: UUID) -> HttpResponse:
    admin, form, back = signed_in(request), ConfirmationForm(posted(request)), reverse("account-list")
    require_admin(admin)
    user = get_object_or_404(User.objects.exclude(id=admin.id), id=user_id)

    def submit() -> str:
        anonymise(user)
        return back

    intro = _("Their name, address and ways of signing in are erased. What they entered stays, under a number.")
    return form_page(
        request, form, submit, title=_("Anonymise") + f" {user}", intro=intro, button=_("Anonymise"), back=back
    )
