from datetime import date, datetime

from django import template
from django.utils.timezone import localtime

from calculations.wording import labels
from compliance.web.language import LANGUAGE, say

register = template.Library()


@register.filter
def label(code: str | None, table: str) -> str:
    """`{{ kind|label:"KINDS" }}` words a code from that table in `calculations.wording.labels`."""
    return say(getattr(labels, table)[code]) if code else ""


@register.filter
def number(value: object) -> str:
    return LANGUAGE.number(str(value))


@register.filter
def when(value: date | str) -> str:
    """A date, or a date and time. Text in ISO 8601 is local already."""
    if isinstance(value, datetime):
        value = localtime(value).replace(second=0)
    return LANGUAGE.moment(value if isinstance(value, str) else value.isoformat())
