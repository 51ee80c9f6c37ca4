from collections.abc import Mapping
from datetime import date, datetime
from fractions import Fraction

from django import template
from django.utils.timezone import localtime
from django.utils.translation import gettext

from calculations.exact import fixed, plain
from calculations.measures import definition_of
from calculations.result import Result
from calculations.wording import advice, labels
from compliance.web.language import LANGUAGE, SHORT, say

register = template.Library()


@register.filter
def label(code: str | None, table: str) -> str:
    """`{{ kind|label:"KINDS" }}` words a code from that table in `calculations.wording.labels`."""
    return say(getattr(labels, table)[code]) if code else ""


@register.filter
def advise(code: str, table: str) -> str:
    """Look a code up in one of the tables in `calculations.wording.advice`."""
    return say(getattr(advice, table)[code])


@register.filter
def cautions(measure: str) -> list[str]:
    return list(map(say, definition_of(measure).cautions.values()))


@register.filter
def headline(result: Result) -> str:
    """Word the hours or days from which the reduction follows."""
    amount = definition_of(result["measure"]).headline
    return f"{say(amount.label)}: {number(result.get(amount.key))}" if amount else ""


@register.filter
def late_points_text(points: Mapping[str, str]) -> str:
    """Word how the reduction that was not logged in time divides."""
    parts = [f"{say(label)} {number(points[code])}" for code, label in labels.LATE_SOURCES.items() if code in points]
    return gettext("Points that came late: %(parts)s.") % {"parts": "; ".join(parts)} if parts else ""


@register.filter
def percent(value: Fraction) -> str:
    return f"{LANGUAGE.number(fixed(value, 1))}%"


@register.filter
def number(value: object) -> str:
    return SHORT.number(plain(value)) if isinstance(value, Fraction) else LANGUAGE.number(str(value))


@register.filter
def when(value: date | str) -> str:
    """Return a date, or a date and time. Text in ISO 8601 is local already."""
    if isinstance(value, datetime):
        value = localtime(value).replace(second=0)
    return LANGUAGE.moment(value if isinstance(value, str) else value.isoformat())
