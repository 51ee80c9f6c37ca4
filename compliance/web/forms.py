from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from django import forms
from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.forms.renderers import TemplatesSetting
from django.http import HttpRequest, QueryDict
from django.utils.translation import gettext, gettext_lazy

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


def with_local_decimals(stored: Mapping[str, Any]) -> dict[str, Any]:
    """Stored values as a form should start from them: 0,5 for someone who reads Dutch."""
    decimals = ("litres_per_m2", "committed_percent", "emission_factor")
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
        for field, messages in by_field.items():
            for message in messages:
                _add_error(form, field, message)


def _add_error(form: forms.BaseForm, field: object, message: str) -> None:
    is_shown = isinstance(field, str) and field in form.fields and not form[field].is_hidden
    form.add_error(str(field) if is_shown else None, message)
