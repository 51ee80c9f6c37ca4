from uuid import UUID

from django.http import FileResponse
from django.urls import path
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import status
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from compliance.accounts.access import require_official, signed_in
from compliance.official_register import matching, selectors, serializers
from compliance.official_register.letters import letters_download
from compliance.official_register.services import loading, merging
from compliance.official_register.services.claiming import claim_farm
from compliance.registry.access import require_farmer
from compliance.registry.serializers import FarmSerializer
from compliance.web.api import Endpoint, FileEndpoint, stored
from compliance.web.serializers import validated

tagged = extend_schema(tags=["register"])


@tagged
class RegisteredFarms(Endpoint):
    serializer_class = serializers.RegisteredFarmSerializer
    parser_classes = [MultiPartParser]

    @extend_schema(responses=serializers.RegisteredFarmSerializer(many=True))
    def get(self, request: Request) -> Response:
        """Get the farms that must report."""
        return self.paged(selectors.registered_farms(signed_in(request)))

    @extend_schema(
        request=serializers.RegisterUploadSerializer,
        responses=dict.fromkeys([201, 200], serializers.RegisterPlanSerializer),
    )
    def post(self, request: Request) -> Response:
        """Load a spreadsheet of farms, all or nothing. 201 if it adds any."""
        user = signed_in(request)
        require_official(user)
        sent = validated(serializers.RegisterUploadSerializer, request.data)
        is_dry = sent["dry_run"] or request.query_params.get("dry_run", "").lower() in ("1", "true", "yes", "on")
        upload = loading.receive(user=user, file=sent["file"])
        plan = loading.preview(upload) if is_dry else loading.load(upload, skip_unreadable=sent["skip_unreadable"])
        context = {"is_loaded": bool(upload.loaded_at), "matches": matching.pairs_after(user, plan)}
        answer = serializers.RegisterPlanSerializer(plan, context=context).data
        if not (is_dry or upload.loaded_at):
            refusal = _("Some rows cannot be read. Put them right, or choose to leave them out.")
            return Response({"file": [refusal], **answer}, status.HTTP_400_BAD_REQUEST)
        return stored(answer, created=not is_dry and plan.count("created") > 0)


@tagged
class Matches(Endpoint):
    serializer_class = serializers.PairSerializer

    @extend_schema(responses=serializers.PairSerializer(many=True))
    def get(self, request: Request) -> Response:
        """Get the farms that may be one and the same, or that share a number."""
        return self.paged(matching.pairs_for(signed_in(request)))


@tagged
class OneMatch(Endpoint):
    @extend_schema(request=serializers.MatchAnswerSerializer, responses={204: None})
    def post(self, request: Request, listed_id: UUID, other_id: UUID) -> Response:
        user = signed_in(request)
        pair, sent = (
            matching.get_pair(user, listed_id, other_id),
            validated(serializers.MatchAnswerSerializer, request.data),
        )
        if sent["same"]:
            merging.merge(user=user, pair=pair, stables=sent["stables"])
        else:
            merging.tell_apart(user=user, pair=pair)
        return Response(status=status.HTTP_204_NO_CONTENT)


@tagged
class ClaimLetter(FileEndpoint):
    @extend_schema(request=None)
    def post(self, request: Request, listed_id: UUID) -> FileResponse:
        """Make a letter with a new one-time code, as a PDF. The farm's earlier code stops working."""
        user = signed_in(request)
        return letters_download(user, [selectors.get_registered_farm(user, listed_id)])


@tagged
class Claims(Endpoint):
    @extend_schema(request=serializers.ClaimSerializer, responses=FarmSerializer)
    def post(self, request: Request) -> Response:
        """Become the owner of a registered farm, with the code from its letter."""
        user = signed_in(request)
        require_farmer(user)
        return Response(
            FarmSerializer(claim_farm(user=user, **validated(serializers.ClaimSerializer, request.data))).data
        )


urlpatterns = [
    path("register/", RegisteredFarms.as_view(), name="api-register"),
    path("register/matches/", Matches.as_view(), name="api-matches"),
    path("register/matches/<uuid:listed_id>/<uuid:other_id>/", OneMatch.as_view(), name="api-match"),
    path("register/<uuid:listed_id>/letter/", ClaimLetter.as_view(), name="api-claim-letter"),
    path("claims/", Claims.as_view(), name="api-claims"),
]
