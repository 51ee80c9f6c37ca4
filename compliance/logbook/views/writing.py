from collections.abc import Callable
from contextlib import suppress
from datetime import date
from functools import partial
from typing import Any
from uuid import UUID, uuid4

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext as _

from calculations.messages import InvalidInput, Message
from calculations.records import SHAPES
from calculations.vocabulary import FARMS_KINDS, Kind
from compliance.accounts.access import signed_in
from compliance.logbook import selectors, services
from compliance.logbook.forms.records import (
    ClosingForm,
    CorrectionForm,
    EntryForm,
    RecordForm,
    VacancyForm,
    WithdrawalForm,
)
from compliance.logbook.models import Entry
from compliance.logbook.services import batches
from compliance.logbook.services.amendments import require_not_an_inspectors
from compliance.logbook.services.records import OVERRULED
from compliance.registry.form_page import form_page
from compliance.registry.models import Stable
from compliance.registry.selectors import get_own_stable
from compliance.web.forms import errors_into, posted, with_local_decimals
from compliance.web.language import LANGUAGE

REMEMBERED = ("herd", "out", "sick_bay", "method", "passes", "litres_per_m2")


def add_record(request: HttpRequest, stable_id: UUID, kind: str) -> HttpResponse:
    stable = get_own_stable(signed_in(request), stable_id)
    if kind not in FARMS_KINDS:
        raise Http404
    last = selectors.records(stable, kind=kind).first()
    initial = {name: last.details[name] for name in REMEMBERED if name in last.details} if last else {}
    if last and last.record.group:
        del initial["out"]
    initial["start"] = _suggested_start(request, stable, Kind(kind))
    if kind == Kind.VACANCY:
        return _add_vacancy(request, stable, initial)
    form = RecordForm(posted(request), kind=Kind(kind), initial=with_local_decimals(initial))

    def log(data: dict[str, object], **arguments: Any) -> services.Logged:
        return services.log_record(data={"kind": kind, **data}, **arguments)

    return _submit(request, stable, form, log, "logbook/record_add.html", {"kind": kind})


def correct_record(request: HttpRequest, stable_id: UUID, record_id: UUID) -> HttpResponse:
    stable, entry = _own_record(request, stable_id, record_id)
    initial = {**entry.record.as_dict(stable.zone), "supersedes": entry.uid}
    form = CorrectionForm(posted(request), kind=entry.record.kind, initial=with_local_decimals(initial))
    correct = partial(services.correct_record, record_id=record_id)
    return _submit(request, stable, form, correct, "logbook/record_correct.html", {"entry": entry})


def close_record(request: HttpRequest, stable_id: UUID, record_id: UUID) -> HttpResponse:
    stable, entry = _own_record(request, stable_id, record_id)
    if not SHAPES[entry.record.kind].can_be_open or (request.method != "POST" and not entry.record.is_open):
        return redirect(entry)
    # Offering the present as the end of a forgotten window would invite days of false hours.
    is_forgotten = entry.kind == Kind.GRAZING and timezone.now() - entry.start >= selectors.forgotten_after(stable)
    end = entry.record.start.local(stable.zone).date().isoformat() if is_forgotten else _now(stable)
    form = ClosingForm(posted(request), kind=entry.record.kind, initial={"end": end, "supersedes": entry.uid})
    close = partial(services.close_record, record_id=record_id)
    return _submit(request, stable, form, close, "logbook/record_close.html", {"entry": entry})


def withdraw_record(request: HttpRequest, stable_id: UUID, record_id: UUID) -> HttpResponse:
    stable, entry = _own_record(request, stable_id, record_id)
    form = WithdrawalForm(posted(request), initial={"supersedes": entry.uid})
    withdraw = partial(services.withdraw_record, record_id=record_id)
    return _submit(request, stable, form, withdraw, "logbook/record_withdraw.html", {"entry": entry})


def undo_batch(request: HttpRequest, stable_id: UUID, batch_id: UUID) -> HttpResponse:
    user = signed_in(request)
    stable = get_own_stable(user, stable_id)
    standing = list(selectors.batch(stable, batch_id))
    if not standing:
        messages.info(request, _("Nothing of this is left to undo."))
        return redirect(stable)

    def submit() -> str:
        batches.undo_batch(user=user, stable=stable, batch_id=batch_id)
        return reverse("stable-year", args=[stable.id, standing[0].record.start.local(stable.zone).year])

    first, last = standing[-1].record.start, max(one.record.end or one.record.start for one in standing)
    intro = ngettext(
        "This withdraws %(count)s record, from %(first)s to %(last)s.",
        "This withdraws %(count)s records, from %(first)s to %(last)s.",
        len(standing),
    ) % {
        "count": len(standing),
        "first": LANGUAGE.day(first.isoformat(stable.zone)),
        "last": LANGUAGE.day(last.isoformat(stable.zone)),
    }
    words = {"title": _("Undo what was entered together"), "intro": intro, "button": _("Undo"), "done": _("Undone.")}
    return form_page(
        request, forms.Form(posted(request)), submit, stable=stable, back=stable.get_absolute_url(), **words
    )


def _submit(
    request: HttpRequest,
    stable: Stable,
    form: EntryForm,
    write: Callable[..., services.Logged],
    template: str,
    context: dict[str, object],
) -> HttpResponse:
    if form.is_valid():
        with errors_into(form):
            logged = write(user=signed_in(request), stable=stable, data=form.entry_data(), origin=services.FORM)
            if OVERRULED not in logged.notices:
                messages.success(request, _("Saved in the logbook."))
            for notice in logged.notices:
                messages.warning(request, notice.text(gettext))
            return redirect("stable-day", stable.id, logged.entry.record.start.local(stable.zone).date())
        form.renew_id()
    return render(request, template, {"form": form, "stable": stable, **context})


def _add_vacancy(request: HttpRequest, stable: Stable, initial: dict[str, Any]) -> HttpResponse:
    enrolment = selectors.nearest_enrolment(stable, int(initial["start"][:4]))
    form = VacancyForm(posted(request), initial=initial, enrolment=enrolment.enrolment if enrolment else None)

    @transaction.atomic
    def log(data: dict[str, object], **by: Any) -> services.Logged:
        chores = {kind: data.pop(kind) for kind in form.asked if kind in data}
        if chores:
            by["origin"] = batches.together(uuid4())
        logged = services.log_record(data={"kind": Kind.VACANCY, **data}, **by)
        for kind, day in chores.items() if logged.created else ():
            try:
                services.log_record(data={"kind": kind, "start": day}, **by)
            except InvalidInput as error:
                raise InvalidInput(Message((kind,), one.template, one.values) for one in error.problems) from None
        return logged

    return _submit(request, stable, form, log, "logbook/record_add.html", {"kind": Kind.VACANCY})


def _own_record(request: HttpRequest, stable_id: UUID, record_id: UUID) -> tuple[Stable, Entry]:
    stable = get_own_stable(signed_in(request), stable_id)
    entry = selectors.get_record(stable, record_id)
    if request.method != "POST":
        # A form that was opened before the inspector's entry may still be sent, and is kept as a conflict.
        require_not_an_inspectors(entry)
    return stable, entry


def _suggested_start(request: HttpRequest, stable: Stable, kind: Kind) -> str:
    day = stable.today()
    with suppress(ValueError):
        day = date.fromisoformat(request.GET.get("date", ""))
    return _now(stable) if day == stable.today() and not SHAPES[kind].whole_days else day.isoformat()


def _now(stable: Stable) -> str:
    return timezone.localtime(timezone=stable.zone).replace(second=0, microsecond=0).isoformat()
