from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from datetime import date
from typing import Any
from uuid import uuid4

from django import forms
from django.contrib import messages
from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.forms.renderers import TemplatesSetting
from django.http import HttpRequest, QueryDict
from django.utils.translation import gettext, gettext_lazy

from calculations import limits
from calculations.messages import InvalidInput
from compliance.web.language import LANGUAGE, say


class FormRenderer(TemplatesSetting):
    form_template_name = "web/form.html"
    field_template_name = "web/field.html"


class DateInput(forms.DateInput):
    input_type = "date"

    def __init__(self, attrs: dict[str, Any] | None = None) -> None:
        super().__init__(attrs, format="%Y-%m-%d")


class DecimalTextField(forms.CharField):
    """A decimal as typed, with a point or a comma. The calculation package reads it."""

    widget = forms.TextInput({"inputmode": "decimal"})


class SearchForm(forms.Form):
    q = forms.CharField(label=gettext_lazy("Search"), required=False, max_length=200, widget=forms.SearchInput)

    @property
    def text(self) -> str:
        return self.cleaned_data["q"] if self.is_valid() else ""


class OnceForm(forms.Form):
    """Carries the id of what it will create, so that sending it twice creates one."""

    new_id = forms.UUIDField(initial=uuid4, widget=forms.HiddenInput, required=False)

    def fields_with_id(self) -> dict[str, Any]:
        fields = dict(self.cleaned_data)
        return {"id": fields.pop("new_id") or uuid4(), **fields}


class NoteField(forms.CharField):
    def __init__(self, label: Any, **options: Any) -> None:
        super().__init__(label=label, max_length=limits.MAX_NOTE_LENGTH, widget=forms.Textarea({"rows": 3}), **options)


class ReasonForm(forms.Form):
    reason = NoteField(gettext_lazy("Reason"), help_text=gettext_lazy("It is kept, and both sides see it."))


class DaysField(forms.Field):
    """The dates that are ticked on a calendar, in order."""

    widget = forms.MultipleHiddenInput
    default_error_messages = {"required": gettext_lazy("Pick at least one day.")}

    def __init__(self, *, first: date, last: date) -> None:
        super().__init__()
        self.first, self.last = first, last

    def to_python(self, value: Any) -> list[date]:
        days = sorted({day for text in value or () if (day := forms.DateField().to_python(text))})
        if days and not self.first <= days[0] <= days[-1] <= self.last:
            raise ValidationError(gettext("Pick days on the calendar only."))
        return days


class ManyFilesInput(forms.FileInput):
    allow_multiple_selected = True


class FilesField(forms.FileField):
    def __init__(self, *, accept: str, **options: Any) -> None:
        super().__init__(widget=ManyFilesInput({"accept": accept}), **options)

    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        clean_one = super().clean
        return [clean_one(file) for file in data] if data else clean_one(None) or []


def with_local_decimals(stored: Mapping[str, Any]) -> dict[str, Any]:
    """Stored values as a form should start from them: 0,5 for someone who reads Dutch."""
    decimals = ("litres_per_m2", "committed_percent", "required_percent", "emission_factor", "ceiling_kg", "other_kg")
    return {name: LANGUAGE.number(value) if name in decimals and value else value for name, value in stored.items()}


def posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


def choices(labels: Mapping[str, str], codes: Iterable[str] | None = None) -> list[tuple[str, str]]:
    return [(str(code), say(labels[code])) for code in (labels if codes is None else codes)]


@contextmanager
def errors_into(form: forms.BaseForm) -> Iterator[None]:
    """Show a service's refusal at the form's fields, and go on after the block."""
    try:
        yield
    except InvalidInput as error:
        for problem in error.problems:
            _add_error(form, next(iter(problem.path), None), problem.text(gettext))
    except ValidationError as error:
        by_field = error.message_dict if hasattr(error, "error_dict") else {NON_FIELD_ERRORS: error.messages}
        for field, texts in by_field.items():
            for message in texts:
                _add_error(form, field, message)


@contextmanager
def refusal_as_message(request: HttpRequest) -> Iterator[None]:
    """Show a refusal as a message, for a button that has no form around it."""
    try:
        yield
    except InvalidInput as error:
        messages.error(request, " ".join(problem.text(gettext) for problem in error.problems))


def _add_error(form: forms.BaseForm, field: object, message: str) -> None:
    is_shown = isinstance(field, str) and field in form.fields and not form[field].is_hidden
    form.add_error(str(field) if is_shown else None, message)
