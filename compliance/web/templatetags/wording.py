from datetime import date, datetime
from fractions import Fraction

from django import template
from django.utils.timezone import localtime

from calculations.exact import fixed, plain
from calculations.wording import advice, labels
from compliance.web.language import LANGUAGE, say

register = template.Library()


@register.filter
def label(code: str | None, table: str) -> str:
    """`{{ kind|label:"KINDS" }}` words a code from that table in `calculations.wording.labels`."""
    return say(getattr(labels, table)[code]) if code else ""


@register.filter
def advise(code: str, table: str) -> str:
    """As `label`, for the tables in `calculations.wording.advice`."""
    return say(getattr(advice, table)[code])


@register.filter
def cautions(measure: str) -> list[str]:
    return [say(advice.CAUTIONS[code]) for code in advice.CAUTIONS_PER_MEASURE[measure]]


@register.filter
def percent(value: Fraction) -> str:
    return f"{LANGUAGE.number(fixed(value, 1))}%"


@register.filter
def number(value: object) -> str:
    return LANGUAGE.number(plain(value) if isinstance(value, Fraction) else str(value))


@register.filter
def when(value: date | str) -> str:
    """A date, or a date and time. Text in ISO 8601 is local already."""
    if isinstance(value, datetime):
        value = localtime(value).replace(second=0)
    return LANGUAGE.moment(value if isinstance(value, str) else value.isoformat())
