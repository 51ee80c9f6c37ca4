"""What the API's views share."""

from collections.abc import Callable, Sequence
from typing import Any

from django.db.models import QuerySet
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import status
from rest_framework.generics import GenericAPIView
from rest_framework.metadata import SimpleMetadata
from rest_framework.request import Request
from rest_framework.response import Response


class Metadata(SimpleMetadata):
    def determine_actions(self, request: Request, view: Any) -> dict[str, Any]:
        """DRF's own asks for a serializer and, with PUT, for a queryset."""
        is_describable = view.serializer_class and "PUT" not in view.allowed_methods
        return super().determine_actions(request, view) if is_describable else {}


class Endpoint(GenericAPIView):
    metadata_class = Metadata

    def paged(
        self, queryset: QuerySet[Any] | Sequence[Any], *, each: Callable[[Any], Any] | None = None, **context: object
    ) -> Response:
        page = self.paginate_queryset(queryset) or []
        shown = list(map(each, page)) if each else page
        return self.get_paginated_response(self.get_serializer(shown, many=True, context=context).data)


@extend_schema(responses={(200, "*/*"): OpenApiTypes.BINARY})
class FileEndpoint(Endpoint):
    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        return super().perform_content_negotiation(request, force=True)


def stored(data: Any, *, created: bool) -> Response:
    return Response(data, status=status.HTTP_201_CREATED if created else status.HTTP_200_OK)
