from django.http import FileResponse
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from compliance.accounts.access import signed_in
from compliance.inspections.serializers.area import YearChoice
from compliance.region import totals
from compliance.region.adding import COUNTS, KILOGRAMS, OF_STABLES
from compliance.region.workbook import overview_download
from compliance.web.api import Endpoint, FileEndpoint
from compliance.web.serializers import validated


class GroupSerializer(serializers.Serializer):
    """A figure that is hidden from an analyst is null. Kilograms on a factor that is only declared are kept apart."""

    def get_fields(self) -> dict[str, serializers.Field]:
        counts = {name: serializers.IntegerField(allow_null=True) for name in (*COUNTS, *OF_STABLES)}
        kilograms = {name: serializers.CharField(allow_null=True) for name in KILOGRAMS}
        return {"code": serializers.CharField(), **counts, **kilograms}


class CauseSerializer(serializers.Serializer):
    code = serializers.CharField()
    days = serializers.IntegerField()
    stables = serializers.IntegerField()


class OverviewSerializer(serializers.Serializer):
    year = serializers.IntegerField()
    made_at = serializers.DateTimeField()
    total = GroupSerializer()
    by_year = GroupSerializer(many=True)
    by_province = GroupSerializer(many=True)
    by_measure = GroupSerializer(many=True)
    by_category = GroupSerializer(many=True)
    causes = CauseSerializer(many=True)


@extend_schema(tags=["area"])
class Overview(Endpoint):
    @extend_schema(parameters=[YearChoice], responses=OverviewSerializer)
    def get(self, request: Request) -> Response:
        """Get the totals of your area or, as an analyst, of the region."""
        found = totals.overview(signed_in(request), **validated(YearChoice, request.query_params))
        return Response(OverviewSerializer(found).data)


@extend_schema(tags=["area"])
class OverviewExport(FileEndpoint):
    def get(self, request: Request) -> FileResponse:
        """Download every year's totals as a workbook."""
        return overview_download(signed_in(request))


urlpatterns = [
    path("overview/", Overview.as_view(), name="api-overview"),
    path("overview.xlsx", OverviewExport.as_view(), name="api-export-overview"),
]
