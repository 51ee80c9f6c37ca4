from uuid import UUID

from django.http import FileResponse
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from compliance.accounts.access import signed_in
from compliance.accounts.models import User
from compliance.inspections import downloads
from compliance.inspections.selectors import cases as selectors
from compliance.inspections.selectors.visits import get_visit
from compliance.inspections.serializers import cases as serializers
from compliance.inspections.serializers.cases import CaseSerializer, StepSerializer
from compliance.inspections.services import cases as services
from compliance.registry.selectors import get_stable
from compliance.web.api import Endpoint, FileEndpoint, stored
from compliance.web.parsers import StrictJSONParser
from compliance.web.serializers import validated

tagged = extend_schema(tags=["cases"])


@tagged
class Cases(Endpoint):
    serializer_class = serializers.CaseSummarySerializer

    @extend_schema(parameters=[serializers.CaseFilter], responses=serializers.CaseSummarySerializer(many=True))
    def get(self, request: Request) -> Response:
        return self.paged(
            selectors.cases(signed_in(request)).filter(**validated(serializers.CaseFilter, request.query_params))
        )

    @extend_schema(request=serializers.NewCaseSerializer, responses=dict.fromkeys([201, 200], CaseSerializer))
    def post(self, request: Request) -> Response:
        """Open a case from a visit or a shortfall. The farm sees it at once."""
        user, sent = signed_in(request), validated(serializers.NewCaseSerializer, request.data)
        sent |= {
            name: get(user, sent[name]) for name, get in (("visit", get_visit), ("stable", get_stable)) if name in sent
        }
        case, created = services.open_case(user=user, **sent)
        return stored(_described(user, case.id), created=created)


@tagged
class OneCase(Endpoint):
    serializer_class = CaseSerializer

    def get(self, request: Request, case_id: UUID) -> Response:
        return Response(_described(signed_in(request), case_id))


@tagged
class Steps(Endpoint):
    parser_classes = [StrictJSONParser, MultiPartParser]

    @extend_schema(request=serializers.NewStepSerializer, responses=dict.fromkeys([201, 200], StepSerializer))
    def post(self, request: Request, case_id: UUID) -> Response:
        """A `response` or `objection` is the farm's step, and any other an inspector's. One out of turn is a 409."""
        user = signed_in(request)
        case = selectors.get_case(user, case_id)
        step, created = services.take_step(
            user=user, case=case, **validated(serializers.NewStepSerializer, request.data)
        )
        return stored(StepSerializer(step).data, created=created)


@tagged
class StepPaper(FileEndpoint):
    def get(self, request: Request, case_id: UUID, step_id: UUID) -> FileResponse:
        """Get the letter of an advice or a warning, or the file of a referral. That is a 409 until it is made."""
        return downloads.paper_download(signed_in(request), case_id, step_id)


def _described(user: User, case_id: UUID) -> dict[str, object]:
    case = selectors.get_case(user, case_id)
    services.note_reading(user=user, case=case)
    return {**CaseSerializer(case).data, "next_steps": services.next_steps(case, for_inspector=user.is_inspector)}


urlpatterns = [
    path("cases/", Cases.as_view(), name="api-cases"),
    path("cases/<uuid:case_id>/", OneCase.as_view(), name="api-case"),
    path("cases/<uuid:case_id>/steps/", Steps.as_view(), name="api-steps"),
    path("cases/<uuid:case_id>/steps/<uuid:step_id>/paper/", StepPaper.as_view(), name="api-case-paper"),
]
