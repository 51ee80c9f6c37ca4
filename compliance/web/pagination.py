from collections.abc import Sequence
from typing import Any

from django.core.paginator import Page, Paginator
from django.db.models import QuerySet
from django.http import HttpRequest
from rest_framework.pagination import PageNumberPagination


class Pagination(PageNumberPagination):
    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 1000


def page_of(
    request: HttpRequest, found: QuerySet[Any] | Sequence[Any], per_page: int = 25, parameter: str = "page"
) -> "Page[Any]":
    return Paginator(found, per_page).get_page(request.GET.get(parameter))
