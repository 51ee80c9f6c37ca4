from uuid import UUID

from django.core.files.uploadedfile import UploadedFile
from django.http import FileResponse, QueryDict
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from calculations.messages import InvalidInput
from calculations.reading.json_data import load_json
from compliance.accounts.access import signed_in
from compliance.permits import selectors, services
from compliance.permits.downloads import decision_download
from compliance.permits.serializers import NewPermitSerializer, PermitSerializer
from compliance.registry.selectors import get_farm
from compliance.web.api import Endpoint, FileEndpoint, stored
from compliance.web.parsers import StrictJSONParser
from compliance.web.serializers import WhySerializer, validated

tagged = extend_schema(tags=["permits"])


@tagged
class Permits(Endpoint):
    serializer_class = PermitSerializer
    parser_classes = [StrictJSONParser, MultiPartParser]

    @extend_schema(responses=PermitSerializer(many=True))
    def get(self, request: Request, farm_id: UUID) -> Response:
        """Get every permit that was entered, newest first."""
        return self.paged(selectors.permits(get_farm(signed_in(request), farm_id).id))

    @extend_schema(request=NewPermitSerializer, responses=dict.fromkeys([201, 200], PermitSerializer))
    def post(self, request: Request, farm_id: UUID) -> Response:
        """An inspector's permit is confirmed. A farm's is declared, and never replaces a confirmed one."""
        user = signed_in(request)
        farm = get_farm(user, farm_id)
        data, decision = _unpacked(request.data) if isinstance(request.data, QueryDict) else (request.data, None)
        permit, created = services.enter_permit(user=user, farm=farm, data=data, decision=decision)
        return stored(PermitSerializer(permit).data, created=created)


@tagged
class OnePermit(Endpoint):
    serializer_class = PermitSerializer

    def get(self, request: Request, farm_id: UUID, permit_id: UUID) -> Response:
        return Response(PermitSerializer(selectors.get_permit(signed_in(request), farm_id, permit_id)).data)


@tagged
class PermitConfirmation(Endpoint):
    @extend_schema(request=None, responses=PermitSerializer)
    def post(self, request: Request, farm_id: UUID, permit_id: UUID) -> Response:
        """Confirm a permit that the farm declared. For an inspector."""
        user = signed_in(request)
        permit = services.confirm_permit(user=user, permit=selectors.get_permit(user, farm_id, permit_id))
        return Response(PermitSerializer(permit).data)


@tagged
class PermitWithdrawal(Endpoint):
    @extend_schema(request=WhySerializer, responses=PermitSerializer)
    def post(self, request: Request, farm_id: UUID, permit_id: UUID) -> Response:
        """Withdraw a permit. The farm can do so only while it is not confirmed."""
        user = signed_in(request)
        permit = selectors.get_permit(user, farm_id, permit_id)
        permit = services.withdraw_permit(user=user, permit=permit, **validated(WhySerializer, request.data))
        return Response(PermitSerializer(permit).data)


@tagged
class PermitDecision(FileEndpoint):
    def get(self, request: Request, farm_id: UUID, permit_id: UUID) -> FileResponse:
        return decision_download(selectors.get_permit(signed_in(request), farm_id, permit_id))


def _unpacked(form: QueryDict) -> tuple[dict[str, object], UploadedFile | None]:
    data: dict[str, object] = dict(form.dict())
    if isinstance(stables := data.get("stables"), str):
        try:
            data["stables"] = load_json(stables)
        except InvalidInput as error:
            raise InvalidInput(error.under("stables")) from None
    if isinstance(decision := data.get("decision"), UploadedFile):
        del data["decision"]
        return data, decision
    return data, None


PERMIT = "farms/<uuid:farm_id>/permits/<uuid:permit_id>"

urlpatterns = [
    path("farms/<uuid:farm_id>/permits/", Permits.as_view(), name="api-permits"),
    path(f"{PERMIT}/", OnePermit.as_view(), name="api-permit"),
    path(f"{PERMIT}/confirm/", PermitConfirmation.as_view(), name="api-confirm-permit"),
    path(f"{PERMIT}/withdraw/", PermitWithdrawal.as_view(), name="api-withdraw-permit"),
    path(f"{PERMIT}/decision/", PermitDecision.as_view(), name="api-permit-decision"),
]
