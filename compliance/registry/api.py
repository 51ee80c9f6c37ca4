from uuid import UUID

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from compliance.accounts.access import signed_in
from compliance.registry import selectors, services
from compliance.registry.access import require_farmer, require_member, require_owner
from compliance.registry.serializers import (
    FarmSerializer,
    NewFarmSerializer,
    NewStableSerializer,
    StableFilter,
    StableSerializer,
)
from compliance.web.api import Endpoint, stored
from compliance.web.serializers import validated


class Farms(Endpoint):
    serializer_class = FarmSerializer

    @extend_schema(responses=FarmSerializer(many=True))
    def get(self, request: Request) -> Response:
        """Get the farms that you can see."""
        return self.paged(selectors.farms(signed_in(request)))

    @extend_schema(request=NewFarmSerializer, responses={201: FarmSerializer, 200: FarmSerializer})
    def post(self, request: Request) -> Response:
        """Register a farm, with you as its owner."""
        user = signed_in(request)
        require_farmer(user)
        farm, created = services.create_farm(user=user, **validated(NewFarmSerializer, request.data))
        return stored(FarmSerializer(farm).data, created=created)


class OneFarm(Endpoint):
    serializer_class = FarmSerializer

    def get(self, request: Request, farm_id: UUID) -> Response:
        return Response(FarmSerializer(selectors.get_farm(signed_in(request), farm_id)).data)

    def patch(self, request: Request, farm_id: UUID) -> Response:
        """Change a farm's details. For its owner."""
        user = signed_in(request)
        farm = selectors.get_farm(user, farm_id)
        require_owner(user, farm)
        fields = validated(FarmSerializer, request.data, partial=True)
        return Response(FarmSerializer(services.update_farm(user=user, farm=farm, **fields)).data)


class Stables(Endpoint):
    serializer_class = StableSerializer

    @extend_schema(parameters=[StableFilter], responses=StableSerializer(many=True))
    def get(self, request: Request) -> Response:
        """Get the stables that you can see."""
        wanted = validated(StableFilter, request.query_params)
        return self.paged(selectors.stables(signed_in(request)).filter(**wanted))

    @extend_schema(request=NewStableSerializer, responses={201: StableSerializer, 200: StableSerializer})
    def post(self, request: Request) -> Response:
        """Register a stable, or a section with its own air."""
        user = signed_in(request)
        fields = validated(NewStableSerializer, request.data)
        farm = selectors.get_farm(user, fields.pop("farm"))
        stable, created = services.create_stable(user=user, farm=farm, **fields)
        return stored(StableSerializer(stable).data, created=created)


class OneStable(Endpoint):
    serializer_class = StableSerializer

    def get(self, request: Request, stable_id: UUID) -> Response:
        return Response(StableSerializer(selectors.get_stable(signed_in(request), stable_id)).data)

    def patch(self, request: Request, stable_id: UUID) -> Response:
        """Rename a stable or, as the farm's owner, retire it."""
        user = signed_in(request)
        stable = selectors.get_stable(user, stable_id)
        require_member(user, stable.farm)
        fields = validated(StableSerializer, request.data, partial=True)
        return Response(StableSerializer(services.update_stable(user=user, stable=stable, **fields)).data)


urlpatterns = [
    path("farms/", Farms.as_view(), name="api-farms"),
    path("farms/<uuid:farm_id>/", OneFarm.as_view(), name="api-farm"),
    path("stables/", Stables.as_view(), name="api-stables"),
    path("stables/<uuid:stable_id>/", OneStable.as_view(), name="api-stable"),
]
