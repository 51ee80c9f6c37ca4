from collections.abc import Mapping
from typing import Any
from uuid import UUID

from django import template
from django.urls import reverse

register = template.Library()


@register.filter
def factor_url(enrolment: Mapping[str, Any], stable_id: UUID | str) -> str:
    if enrolment["emission_factor"]:
        return reverse("grants", args=[stable_id])
    return reverse("factor", args=[enrolment["rules"], enrolment["category"]])
