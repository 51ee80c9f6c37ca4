from uuid import UUID

from django.db.models import QuerySet
from django.http import FileResponse
from django.urls import path
from django.utils.translation import get_language
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from compliance.accounts.access import require_inspector, signed_in
from compliance.registry.access import require_member
from compliance.registry.selectors import get_farm, get_own_farm, get_stable
from compliance.statements import downloads, selectors, serializers, services
from compliance.statements.composing import compose
from compliance.statements.judging import animals_of, declared_animals
from compliance.statements.models import Statement
from compliance.statements.selectors import Status
from compliance.statements.serializers import StatementFilter, StatementSerializer, StatementSummarySerializer
from compliance.web.api import Endpoint, FileEndpoint, stored
from compliance.web.serializers import WhySerializer, validated

tagged = extend_schema(tags=["statements"])
listing = extend_schema(parameters=[StatementFilter], responses=StatementSummarySerializer(many=True))


class StatementList(Endpoint):
    serializer_class = StatementSummarySerializer

    def listed(self, found: QuerySet[Statement]) -> Response:
        wanted = validated(StatementFilter, self.request.query_params)
        return self.paged(found.filter(**wanted).defer(None), each=Status)


@tagged
class Statements(StatementList):
    @listing
    def get(self, request: Request) -> Response:
        """Get the newest version of each statement that you can see."""
        return self.listed(selectors.newest(selectors.statements(signed_in(request))))


@tagged
class FarmStatements(StatementList):
    @listing
    def get(self, request: Request, farm_id: UUID) -> Response:
        """Get every version, newest first."""
        return self.listed(get_farm(signed_in(request), farm_id).statements.all())

    @extend_schema(request=serializers.NewStatementSerializer, responses=dict.fromkeys([201, 200], StatementSerializer))
    def post(self, request: Request, farm_id: UUID) -> Response:
        """Issue a year's statement, which makes its declarations. With nothing changed, the answer is the last one."""
        user = signed_in(request)
        farm = get_own_farm(user, farm_id)
        sent = {"language": get_language(), **validated(serializers.NewStatementSerializer, request.data)}
        statement, created = services.issue(user=user, farm=farm, **sent)
        return stored(StatementSerializer(Status(statement)).data, created=created)


@tagged
class OneStatement(Endpoint):
    serializer_class = StatementSerializer

    def get(self, request: Request, statement_id: UUID) -> Response:
        return _described(selectors.get_statement(signed_in(request), statement_id))


@tagged
class Acceptance(Endpoint):
    @extend_schema(request=None, responses=StatementSerializer)
    def post(self, request: Request, statement_id: UUID) -> Response:
        """Accept a current statement, which closes its year to the farm. For an inspector."""
        user = signed_in(request)
        services.accept(user=user, statement=(statement := selectors.get_statement(user, statement_id)))
        return _described(statement)


@tagged
class ReopeningRequest(Endpoint):
    @extend_schema(request=WhySerializer, responses=StatementSerializer)
    def post(self, request: Request, statement_id: UUID) -> Response:
        """Ask, as the farm, to reopen the year that this statement closed."""
        user = signed_in(request)
        statement = selectors.get_statement(user, statement_id)
        require_member(user, statement.farm)
        services.ask_to_reopen(user=user, statement=statement, **validated(WhySerializer, request.data))
        return _described(statement)


@tagged
class Reopening(Endpoint):
    @extend_schema(request=serializers.AnswerSerializer, responses=StatementSerializer)
    def post(self, request: Request, statement_id: UUID) -> Response:
        """Reopen the year, or decline to. For an inspector."""
        user = signed_in(request)
        statement = selectors.get_statement(user, statement_id)
        require_inspector(user)
        services.answer_request(user=user, statement=statement, **validated(serializers.AnswerSerializer, request.data))
        return _described(statement)


@tagged
class AverageAnimals(Endpoint):
    serializer_class = serializers.AnimalsSerializer

    def get(self, request: Request, stable_id: UUID, year: int) -> Response:
        stable = get_stable(signed_in(request), stable_id)
        declared = declared_animals(stable.farm, year).get(str(stable.id))
        return Response(serializers.AnimalsSerializer(animals_of(stable, year, declared)).data)

    @extend_schema(request=serializers.AverageSerializer)
    def put(self, request: Request, stable_id: UUID, year: int) -> Response:
        """Declare the year's average number of animals, for a permit that counts those."""
        user = signed_in(request)
        services.declare_animals(user=user, stable=get_stable(user, stable_id), year=year, data=request.data)
        return self.get(request, stable_id, year)


@tagged
class Pdf(FileEndpoint):
    @extend_schema(parameters=[serializers.PdfChoice])
    def get(self, request: Request, statement_id: UUID) -> FileResponse:
        """Get the signed PDF/A. A 409 until a job has made it."""
        language = validated(serializers.PdfChoice, request.query_params).get("language")
        return downloads.pdf_download(signed_in(request), statement_id, language)


@tagged
class Bundle(FileEndpoint):
    def get(self, request: Request, statement_id: UUID) -> FileResponse:
        """Get the evidence bundle, for `stalboek verify`. A 409 until a job has made it."""
        return downloads.bundle_download(signed_in(request), statement_id)


@tagged
class Draft(Endpoint):
    serializer_class = serializers.DraftSerializer

    def get(self, request: Request, farm_id: UUID, year: int) -> Response:
        """Get what a statement would say now. Nothing is stored."""
        farm = get_own_farm(signed_in(request), farm_id)
        return Response(serializers.DraftSerializer(compose(farm, year).content).data)


@tagged
class DraftPdf(FileEndpoint):
    def get(self, request: Request, farm_id: UUID, year: int) -> FileResponse:
        return downloads.draft_download(get_own_farm(signed_in(request), farm_id), year)


def _described(statement: Statement) -> Response:
    return Response(StatementSerializer(Status(statement)).data)


STATEMENT = "statements/<uuid:statement_id>"
DRAFT = "farms/<uuid:farm_id>/years/<year:year>/draft"

urlpatterns = [
    path("statements/", Statements.as_view(), name="api-statements"),
    path("farms/<uuid:farm_id>/statements/", FarmStatements.as_view(), name="api-farm-statements"),
    path(f"{STATEMENT}/", OneStatement.as_view(), name="api-statement"),
    path(f"{STATEMENT}/accept/", Acceptance.as_view(), name="api-accept-statement"),
    path(f"{STATEMENT}/reopening-requests/", ReopeningRequest.as_view(), name="api-ask-to-reopen"),
    path(f"{STATEMENT}/reopen/", Reopening.as_view(), name="api-reopen-year"),
    path("stables/<uuid:stable_id>/years/<year:year>/animals/", AverageAnimals.as_view(), name="api-animals"),
    path(f"{STATEMENT}/pdf/", Pdf.as_view(), name="api-statement-pdf"),
    path(f"{STATEMENT}/bundle/", Bundle.as_view(), name="api-statement-bundle"),
    path(f"{DRAFT}/", Draft.as_view(), name="api-draft"),
    path(f"{DRAFT}/pdf/", DraftPdf.as_view(), name="api-draft-pdf"),
]
