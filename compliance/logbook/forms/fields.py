"""A date and a time of day in two boxes, as people type them."""

from datetime import date, datetime, time
from typing import Any, NamedTuple

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from calculations.times import parse_time_of_day
from compliance.web.forms import DateInput

CLOCK_INPUT = {"inputmode": "decimal", "autocomplete": "off", "placeholder": _("hh:mm")}


class TimeOfDayField(forms.CharField):
    widget = forms.TextInput(CLOCK_INPUT)

    def to_python(self, value: Any) -> Any:
        text = super().to_python(value)
        if not text:
            return None
        if (typed := parse_time_of_day(text)) is None:
            raise ValidationError(_("Enter a time such as 8:30."))
        return typed


class Typed(NamedTuple):
    day: date | None
    time: time | None

    @classmethod
    def from_iso(cls, iso: str) -> "Typed":
        written = datetime.fromisoformat(iso)
        return cls(written.date(), written.time().replace(microsecond=0) if "T" in iso else None)

    def isoformat(self) -> str:
        return "T".join(part.isoformat() for part in self if part is not None)


class MomentWidget(forms.MultiWidget):
    template_name = "logbook/moment_widget.html"

    def __init__(self) -> None:
        clock = {**CLOCK_INPUT, "aria-label": _("Time")}
        super().__init__({"date": DateInput({"aria-label": _("Date")}), "time": forms.TextInput(clock)})

    def decompress(self, value: str | None) -> list[object]:
        if not value:
            return [None, None]
        day, clock = Typed.from_iso(value)
        return [day, clock and clock.isoformat("seconds" if clock.second else "minutes")]


class MomentField(forms.MultiValueField):
    """Starts from text in ISO 8601, and gives a `Typed` in which either part may be missing."""

    widget = MomentWidget

    def __init__(self, **options: Any) -> None:
        parts = [forms.DateField(required=False), TimeOfDayField(required=False)]
        super().__init__(parts, require_all_fields=False, **options)

    def compress(self, data_list: list[Any]) -> Typed | None:
        return Typed(*data_list) if any(part is not None for part in data_list) else None
