from typing import Any

from django import template

from calculations.reading.questions import Source
from calculations.records import parse_record
from calculations.wording.labels import KINDS
from compliance.files import labels
from compliance.logbook.templatetags.logbook import facts, period
from compliance.registry.models import Stable
from compliance.web.language import say

register = template.Library()


@register.filter
def in_words(fields: dict[str, Any], stable: Stable) -> str:
    record = parse_record(fields, stable.zone).record
    return " · ".join(filter(None, [say(KINDS[record.kind]), period(record, stable), facts(record)]))


@register.filter
def layout_name(layout: str) -> str:
    return str(labels.LAYOUTS[layout])


@register.filter
def role_name(column: dict[str, str], layout: str) -> str:
    return labels.header(layout, column["role"])


@register.filter
def answer_in_words(question: dict[str, str]) -> str:
    return labels.answer(question["option"], question["answer"])


@register.filter
def source_name(question: dict[str, str]) -> str:
    return str(labels.SOURCES[Source(question["source"])])
