from uuid import UUID

from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers, status
from rest_framework.exceptions import Throttled
from rest_framework.request import Request
from rest_framework.response import Response

from compliance.accounts.access import signed_in
from compliance.accounts.models import Token
from compliance.accounts.selectors import network_tokens
from compliance.accounts.services import revoke_token
from compliance.registry.selectors import get_own_farm, get_own_stable, get_stable
from compliance.sensors import services
from compliance.sensors.models import Sensor, Watches
from compliance.sensors.receiving import receive, sensors_for
from compliance.sensors.webhooks import read_webhook
from compliance.web.api import Endpoint, stored
from compliance.web.limits import seconds_to_wait

UPLINKS_A_MINUTE = 60


class NetworkSerializer(serializers.Serializer):
    id = serializers.UUIDField(read_only=True)
    name = serializers.CharField(max_length=100)


class NewNetworkSerializer(NetworkSerializer):
    token = serializers.CharField(read_only=True, help_text="It is shown only this once.")


class SensorSerializer(serializers.ModelSerializer):
    watches = serializers.ChoiceField(Watches.values)

    class Meta:
        model = Sensor
        read_only_fields = ["id", "field", "last_payload", "last_heard_at", "silent_from", "low_since"]
        fields = ["dev_eui", "watches", *read_only_fields]


class FieldSerializer(serializers.Serializer):
    field = serializers.CharField(help_text="Of `last_payload`.")
    was_open = serializers.BooleanField(required=False, help_text="The contact, then. By default 1 is open.")


class DeliverySerializer(serializers.Serializer):
    sensors = serializers.IntegerField(help_text="How many took it. With 0 it was no uplink of a sensor of this farm.")


@extend_schema(tags=["sensors"])
class Networks(Endpoint):
    serializer_class = NetworkSerializer

    @extend_schema(responses=NetworkSerializer(many=True))
    def get(self, request: Request, farm_id: UUID) -> Response:
        """Get the farm's LoRaWAN networks."""
        return self.paged(network_tokens(get_own_farm(signed_in(request), farm_id).id))

    @extend_schema(responses={201: NewNetworkSerializer})
    def post(self, request: Request, farm_id: UUID) -> Response:
        """Make a token that can only deliver this farm's uplinks."""
        user = signed_in(request)
        network, secret = services.add_network(user=user, farm=get_own_farm(user, farm_id), data=request.data)
        return stored({**NetworkSerializer(network).data, "token": secret}, created=True)


@extend_schema(tags=["sensors"], responses={204: None})
class OneNetwork(Endpoint):
    def delete(self, request: Request, farm_id: UUID, network_id: UUID) -> Response:
        """Revoke a network's token."""
        farm = get_own_farm(signed_in(request), farm_id)
        revoke_token(token=get_object_or_404(network_tokens(farm.id), id=network_id))
        return Response(status=status.HTTP_204_NO_CONTENT)


@extend_schema(tags=["sensors"])
class Sensors(Endpoint):
    serializer_class = SensorSerializer

    @extend_schema(responses=SensorSerializer(many=True))
    def get(self, request: Request, stable_id: UUID) -> Response:
        """Get a stable's sensors."""
        return self.paged(get_stable(signed_in(request), stable_id).sensors.in_place())

    @extend_schema(responses={201: SensorSerializer, 200: SensorSerializer})
    def post(self, request: Request, stable_id: UUID) -> Response:
        """Add a door contact."""
        user = signed_in(request)
        sensor, created = services.add_sensor(user=user, stable=get_own_stable(user, stable_id), data=request.data)
        return stored(SensorSerializer(sensor).data, created=created)


@extend_schema(tags=["sensors"])
class OneSensor(Endpoint):
    serializer_class = FieldSerializer

    @extend_schema(responses=SensorSerializer)
    def put(self, request: Request, stable_id: UUID, sensor_id: UUID) -> Response:
        """Pick the field that is the contact, for a make that Stalboek does not know."""
        sensor = self._sensor(request, stable_id, sensor_id)
        services.pick_field(user=signed_in(request), sensor=sensor, data=request.data)
        return Response(SensorSerializer(sensor).data)

    @extend_schema(responses={204: None})
    def delete(self, request: Request, stable_id: UUID, sensor_id: UUID) -> Response:
        """Remove a sensor. What it logged stays."""
        services.remove_sensor(user=signed_in(request), sensor=self._sensor(request, stable_id, sensor_id))
        return Response(status=status.HTTP_204_NO_CONTENT)

    def _sensor(self, request: Request, stable_id: UUID, sensor_id: UUID) -> Sensor:
        return get_object_or_404(get_own_stable(signed_in(request), stable_id).sensors.in_place(), id=sensor_id)


@extend_schema(tags=["sensors"])
class Uplinks(Endpoint):
    takes_networks = True

    @extend_schema(
        request=OpenApiTypes.OBJECT,
        responses=DeliverySerializer,
        parameters=[OpenApiParameter("event", str, description="ChirpStack adds this.")],
    )
    def post(self, request: Request) -> Response:
        """Take a webhook of ChirpStack v4 or The Things Stack, with a network's token.

        Other events and other devices get a 200 too, as a network may turn off a webhook that keeps failing.
        """
        assert isinstance(request.auth, Token)
        message = read_webhook(request.data, request.query_params.get("event"))
        if message is None:
            return Response({"sensors": 0})
        sensors = list(sensors_for(request.auth, message.dev_eui))
        if sensors and (seconds := seconds_to_wait(f"sensor:{sensors[0].id}", UPLINKS_A_MINUTE)):
            raise Throttled(seconds)
        for sensor in sensors:
            receive(network=request.auth, sensor=sensor, message=message)
        return Response({"sensors": len(sensors)})


urlpatterns = [
    path("farms/<uuid:farm_id>/networks/", Networks.as_view(), name="api-networks"),
    path("farms/<uuid:farm_id>/networks/<uuid:network_id>/", OneNetwork.as_view(), name="api-network"),
    path("stables/<uuid:stable_id>/sensors/", Sensors.as_view(), name="api-sensors"),
    path("stables/<uuid:stable_id>/sensors/<uuid:sensor_id>/", OneSensor.as_view(), name="api-sensor"),
    path("uplinks/", Uplinks.as_view(), name="api-uplinks"),
]
