"""What the API's views share."""

from typing import Any

from django.db.models import QuerySet
from rest_framework import status
from rest_framework.generics import GenericAPIView
from rest_framework.response import Response


class Endpoint(GenericAPIView):
    def paged(self, queryset: QuerySet[Any], **context: object) -> Response:
        page = self.paginate_queryset(queryset)
        return self.get_paginated_response(self.get_serializer(page, many=True, context=context).data)


def stored(data: Any, *, created: bool) -> Response:
    return Response(data, status=status.HTTP_201_CREATED if created else status.HTTP_200_OK)
