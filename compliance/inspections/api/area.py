"""An inspector's area."""

from typing import Any
from uuid import UUID

from django.http import FileResponse
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from compliance.accounts.access import require_inspector, signed_in
from compliance.accounts.models import User
from compliance.inspections import downloads
from compliance.inspections.models import Sample
from compliance.inspections.selectors import leads
from compliance.inspections.selectors.silent_farms import silent_farms
from compliance.inspections.selectors.visits import out_now
from compliance.inspections.serializers import area as serializers
from compliance.inspections.services.samples import draw_sample
from compliance.registry.serializers import FarmSerializer
from compliance.web.api import Endpoint, FileEndpoint, stored
from compliance.web.pagination import Pagination
from compliance.web.serializers import validated

tagged = extend_schema(tags=["area"])


@tagged
class WorkList(Endpoint):
    serializer_class = serializers.RowSerializer

    @extend_schema(parameters=[serializers.WorkListFilter], responses=serializers.RowSerializer(many=True))
    def get(self, request: Request) -> Response:
        """Get a row per enrolled stable, ranked by kilograms at stake and by signals.

        Beside the `results`, `farms` has the first of those at `work-list/farms/`.
        """
        wanted = _wanted(request, serializers.WorkListFilter)
        page = self.paginate_queryset(leads.work_list(signed_in(request), **wanted)) or []
        response = self.get_paginated_response(self.get_serializer(leads.rows(page, wanted["year"]), many=True).data)
        farms = silent_farms(signed_in(request), **wanted)[: Pagination.page_size]
        response.data["farms"] = serializers.SilentFarmSerializer(farms, many=True).data
        return response


@tagged
class SilentFarms(Endpoint):
    serializer_class = serializers.SilentFarmSerializer

    @extend_schema(parameters=[serializers.SilentFarmFilter], responses=serializers.SilentFarmSerializer(many=True))
    def get(self, request: Request) -> Response:
        """Get the farms that have not claimed, not enrolled, stopped logging or not filed, or that await an answer."""
        return self.paged(silent_farms(signed_in(request), **_wanted(request, serializers.SilentFarmFilter)))


@tagged
class WorkListExport(FileEndpoint):
    @extend_schema(parameters=[serializers.WorkListFilter])
    def get(self, request: Request, ending: str) -> FileResponse:
        """Download the work list as `csv` or `xlsx`."""
        return downloads.work_list_download(signed_in(request), _wanted(request, serializers.WorkListFilter), ending)


@tagged
class OutNow(Endpoint):
    serializer_class = serializers.OutNowSerializer

    @extend_schema(responses=serializers.OutNowSerializer(many=True))
    def get(self, request: Request) -> Response:
        """Get the stables that are logged as out or empty at this moment."""
        return self.paged(out_now(signed_in(request)))


@tagged
class Samples(Endpoint):
    serializer_class = serializers.SampleSummarySerializer

    @extend_schema(responses=serializers.SampleSummarySerializer(many=True))
    def get(self, request: Request) -> Response:
        return self.paged(leads.samples(signed_in(request)).defer("population"))

    @extend_schema(request=serializers.NewSampleSerializer, responses={201: serializers.SampleSerializer})
    def post(self, request: Request) -> Response:
        user = signed_in(request)
        require_inspector(user)
        sample = draw_sample(user=user, **validated(serializers.NewSampleSerializer, request.data))
        return stored(_drawn(user, sample), created=True)


@tagged
class OneSample(Endpoint):
    serializer_class = serializers.SampleSerializer

    def get(self, request: Request, sample_id: UUID) -> Response:
        """Draws it again from its recorded seed."""
        user = signed_in(request)
        return Response(_drawn(user, get_object_or_404(leads.samples(user), id=sample_id)))


def _wanted(request: Request, shape: type[serializers.YearChoice]) -> dict[str, Any]:
    return {"year": leads.latest_year(signed_in(request)), **validated(shape, request.query_params)}


def _drawn(user: User, sample: Sample) -> dict[str, object]:
    farms = FarmSerializer(leads.drawn_farms(user, sample), many=True)
    return {**serializers.SampleSummarySerializer(sample).data, "farms": farms.data}


urlpatterns = [
    path("work-list/", WorkList.as_view(), name="api-work-list"),
    path("work-list.<slug:ending>", WorkListExport.as_view(), name="api-export-work-list"),
    path("work-list/farms/", SilentFarms.as_view(), name="api-silent-farms"),
    path("out-now/", OutNow.as_view(), name="api-out-now"),
    path("samples/", Samples.as_view(), name="api-samples"),
    path("samples/<uuid:sample_id>/", OneSample.as_view(), name="api-sample"),
]
