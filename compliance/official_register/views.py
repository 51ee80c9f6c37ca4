from io import BytesIO
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.db.models import F
from django.http import FileResponse, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from compliance.accounts.access import require_official, signed_in
from compliance.files.exports.spreadsheets import workbook
from compliance.official_register import forms, matching, selectors
from compliance.official_register.columns import blank_header
from compliance.official_register.letters import MOST_LETTERS, letters_download
from compliance.official_register.models import RegisterFile
from compliance.official_register.services import claiming, loading, merging
from compliance.registry.access import require_farmer
from compliance.registry.form_page import form_page
from compliance.web.forms import SearchForm, errors_into, posted, refusal_as_message
from compliance.web.pagination import page_of

LINES_SHOWN = 100


def register(request: HttpRequest) -> HttpResponse:
    user, search = signed_in(request), SearchForm(request.GET)
    farms, form = (
        selectors.registered_farms(user, search.text),
        forms.RegisterFileForm(posted(request), request.FILES or None),
    )
    if form.is_valid():
        with errors_into(form):
            upload = loading.receive(user=user, **form.cleaned_data)
            loading.preview(upload)
            upload.save()
            return redirect(upload)
    context = {"form": form, "search": search, "page": page_of(request, farms), "letters": forms.LettersForm()}
    context |= {"matches": len(matching.pairs_for(user)), "most_letters": MOST_LETTERS}
    return render(request, "official_register/register.html", context)


def register_file(request: HttpRequest, file_id: UUID) -> HttpResponse:
    user = signed_in(request)
    require_official(user)
    upload = get_object_or_404(RegisterFile, id=file_id, user=user)
    if request.method == "POST" and not upload.loaded_at:
        with refusal_as_message(request):
            loading.load(upload, skip_unreadable="skip_unreadable" in request.POST)
    if upload.loaded_at:
        messages.success(request, _("The register is loaded."))
        return redirect("register")
    plan = loading.preview(upload)
    context = {
        "upload": upload,
        "plan": plan,
        "counts": {action: plan.count(action) for action in ("created", "updated", "unchanged")},
        "problems": plan.problems[:LINES_SHOWN],
        "page": page_of(request, [one for one in plan.updates if one.action != "unchanged"], LINES_SHOWN),
        "matches": len(matching.pairs_after(user, plan)),
    }
    return render(request, "official_register/preview.html", context)


@require_safe
def blank_register(request: HttpRequest) -> FileResponse:
    require_official(signed_in(request))
    header, content = blank_header(get_language() or "en"), BytesIO()
    with workbook(content) as book:
        book.add_sheet(_("Register"), header, [], [22] * len(header))
    content.seek(0)
    return FileResponse(content, as_attachment=True, filename="register.xlsx")


@require_POST
def letters(request: HttpRequest) -> HttpResponseBase:
    user, form = signed_in(request), forms.LettersForm(request.POST)
    unclaimed = (
        selectors.registered_farms(user)
        .filter(memberships=None)
        .exclude(reports_until__lt=timezone.localdate().year - 1)
    )
    if not (form.is_valid() and form.cleaned_data["again"]):
        unclaimed = unclaimed.exclude(claim_code__expires_at__gt=timezone.now())
    if farms := unclaimed.order_by(F("claim_code__expires_at").asc(nulls_first=True), "name", "id")[:MOST_LETTERS]:
        return letters_download(user, list(farms))
    messages.info(request, _("No farm is waiting for a letter."))
    return redirect("register")


def letter(request: HttpRequest, listed_id: UUID) -> HttpResponseBase:
    user = signed_in(request)
    farm = selectors.get_registered_farm(user, listed_id)
    if request.method == "POST":
        return letters_download(user, [farm])
    return render(request, "official_register/letter.html", {"listed": farm})


def claim_farm(request: HttpRequest) -> HttpResponse:
    user, form = signed_in(request), forms.ClaimForm(posted(request))
    require_farmer(user)
    context: dict[str, Any] = {"title": _("Claim your farm"), "button": _("Claim your farm"), "back": reverse("home")}
    context["done"] = _("The farm is yours now.")
    return form_page(request, form, lambda: claiming.claim_farm(user=user, **form.cleaned_data), **context)


@require_safe
def matches(request: HttpRequest) -> HttpResponse:
    return render(
        request, "official_register/matches.html", {"page": page_of(request, matching.pairs_for(signed_in(request)))}
    )


def match(request: HttpRequest, listed_id: UUID, other_id: UUID) -> HttpResponse:
    user, back = signed_in(request), reverse("matches")
    pair = matching.get_pair(user, listed_id, other_id)
    if "apart" in request.POST:
        merging.tell_apart(user=user, pair=pair)
        return redirect(back)
    form, obstacle = forms.MergeForm(posted(request), pair=pair), merging.obstacle_to_merging(pair)

    def submit() -> str:
        merging.merge(user=user, pair=pair, stables=form.stables())
        return back

    context = {"pair": pair, "obstacle": obstacle and _(obstacle), "back": back}
    return form_page(
        request, form, submit, "official_register/match.html", done=_("The two are one farm now."), **context
    )
