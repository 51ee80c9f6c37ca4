"""An import's own page: the questions, the preview, and afterwards what it did."""

from typing import Any
from uuid import UUID

from django.db import transaction
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render

from compliance.accounts.access import signed_in
from compliance.files import batches, selectors, tasks
from compliance.files.choices import Choices
from compliance.files.forms import AnswersForm, ColumnsForm, ConfirmationForm, CountsForm, HeaderForm, StablesForm
from compliance.files.models import Import
from compliance.files.reports import worded
from compliance.logbook.forms.records import WithdrawalForm
from compliance.registry.access import role_at
from compliance.registry.selectors import get_own_stable, get_stable
from compliance.web.forms import errors_into

ChoiceForm = AnswersForm | ColumnsForm | ConfirmationForm | CountsForm | HeaderForm | StablesForm


def one_import(request: HttpRequest, stable_id: UUID, import_id: UUID) -> HttpResponse:
    user = signed_in(request)
    stable = get_own_stable(user, stable_id) if request.method == "POST" else get_stable(user, stable_id)
    upload = selectors.get_import(user, stable, import_id)
    report, others = worded(upload.report), batches.others_of(upload) if upload.user == user else []
    forms = _choice_forms(request, upload, report, others) if upload.state == Import.State.PREVIEWED else {}
    for form in forms.values():
        if form.is_valid():
            with errors_into(form), transaction.atomic():
                _apply(form, upload, others if "import" in request.POST else None)
                return redirect(upload)
    open_questions = [question for question in report.get("questions", []) if not question["answer"]]
    asked = {question["message"] for question in open_questions}
    context = {
        "stable": stable,
        "upload": upload,
        "others": others,
        "report": report,
        "forms": forms,
        "open_options": [question["option"] for question in open_questions],
        "refusals": [obstacle for obstacle in report.get("obstacles", []) if obstacle not in asked],
        "can_import": upload.has_changes or any(other.has_changes and other.is_ready for other in others),
        "is_updating": any(one.is_busy for one in (upload, *others)),
        "percent": tasks.revive(upload.id) if upload.is_busy else 0,
        "withdrawal": WithdrawalForm() if role_at(user, stable.farm) else None,
    }
    return render(request, "files/import.html", context)


def _apply(form: ChoiceForm, upload: Import, importing_with: list[Import] | None) -> None:
    if isinstance(form, StablesForm):
        for one, choices in batches.spread(upload, form.stables):
            tasks.queue(one, Import.State.READING, choices)
        return
    state = Import.State.READING if importing_with is None else Import.State.IMPORTING
    tasks.queue(upload, state, form.applied_to(Choices.from_json(upload.choices)))
    for other in (other for other in importing_with or () if other.is_ready):
        tasks.queue(other, state, Choices.from_json(other.choices))


def _choice_forms(
    request: HttpRequest, upload: Import, report: dict[str, Any], others: list[Import]
) -> dict[str, ChoiceForm]:
    """The button that was pressed says which of the forms was sent."""

    def sent(*buttons: str) -> QueryDict | None:
        return request.POST if any(button in request.POST for button in buttons) else None

    forms: dict[str, ChoiceForm] = {}
    questions = report.get("questions", [])
    for question in (question for question in questions if question["option"] == "only"):
        chosen = {name: one.stable for one in (upload, *others) if (name := one.choices.get("answers", {}).get("only"))}
        forms["stables"] = StablesForm(sent("stables"), upload, question, chosen)
    if rest := [question for question in questions if question["option"] != "only"]:
        forms["answers"] = AnswersForm(sent("answers"), rest)
    for table in report.get("tables", [])[:1]:
        forms["columns"] = ColumnsForm(sent("columns"), table)
        if table.get("top"):
            forms["header"] = HeaderForm(sent("header"), table)
    if report.get("missing_counts"):
        forms["counts"] = CountsForm(sent("counts"), upload)
    if not report["obstacles"]:
        forms["confirmation"] = ConfirmationForm(sent("import", "again"), upload, is_final="again" not in request.POST)
    return forms
