from collections.abc import Callable
from datetime import date
from typing import Any
from uuid import UUID

from django.http import Http404
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import OpenApiExample, PolymorphicProxySerializer, extend_schema, extend_schema_view
from rest_framework import status
from rest_framework.request import Request
from rest_framework.response import Response

from compliance.accounts.access import require_inspector, signed_in
from compliance.accounts.authentication import machine_of
from compliance.logbook import selectors, serializers, services
from compliance.logbook.serializers import EnrolmentSerializer, NewRecordSerializer, RecordSerializer
from compliance.logbook.services.holds import lift
from compliance.logbook.services.waiting import WAITS
from compliance.registry.selectors import get_stable
from compliance.web.api import Endpoint, stored
from compliance.web.serializers import WhySerializer, validated

EXAMPLE_RECORDS = [
    {"kind": "grazing", "start": "2025-05-12T07:45", "end": "2025-05-12T14:15", "herd": 76, "out": 76},
    {"kind": "cleaning", "start": "2025-05-12T08:10", "method": "robot"},
]
EXAMPLE_ENROLMENT = {"measure": "daily_grazing", "category": "R-1", "places": 80, "floor": "d", "committed_percent": 5}


def _one_or_more(name: str, serializer: type[serializers.RecordFields]) -> PolymorphicProxySerializer:
    return PolymorphicProxySerializer(name, [serializer, serializer(many=True)], None, many=False)


@extend_schema(tags=["enrolments"])
class Enrolments(Endpoint):
    serializer_class = EnrolmentSerializer

    @extend_schema(responses=EnrolmentSerializer(many=True))
    def get(self, request: Request, stable_id: UUID) -> Response:
        return self.paged(selectors.enrolments([get_stable(signed_in(request), stable_id)]))


@extend_schema(tags=["enrolments"])
class OneEnrolment(Endpoint):
    serializer_class = EnrolmentSerializer

    def get(self, request: Request, stable_id: UUID, year: int) -> Response:
        if entry := selectors.enrolment(get_stable(signed_in(request), stable_id), year):
            return Response(EnrolmentSerializer(entry).data)
        raise Http404

    @extend_schema(
        request=serializers.NewEnrolmentSerializer,
        responses={201: EnrolmentSerializer, 200: EnrolmentSerializer},
        examples=[OpenApiExample("A dairy stable", EXAMPLE_ENROLMENT, request_only=True)],
    )
    def put(self, request: Request, stable_id: UUID, year: int) -> Response:
        """Enrol the stable for a year, or replace that enrolment. This makes the declarations in the answer."""
        user = signed_in(request)
        stable = get_stable(user, stable_id)
        was_enrolled = selectors.enrolment(stable, year) is not None
        entry, created, _ = services.enrol(user=user, stable=stable, year=year, data=request.data, origin=services.API)
        return stored(EnrolmentSerializer(entry).data, created=created and not was_enrolled)


@extend_schema(tags=["enrolments"])
class Holds(Endpoint):
    serializer_class = serializers.HoldSerializer

    @extend_schema(responses=serializers.HoldSerializer(many=True))
    def get(self, request: Request, stable_id: UUID) -> Response:
        """Get what an inspector has fixed or barred in this stable's enrolments."""
        return self.paged(get_stable(signed_in(request), stable_id).holds.filter(lifted_at=None))


@extend_schema(tags=["enrolments"])
class HoldLifting(Endpoint):
    @extend_schema(request=WhySerializer, responses=serializers.HoldSerializer)
    def post(self, request: Request, stable_id: UUID, hold_id: UUID) -> Response:
        """Leave the field to the farm again. For an inspector."""
        user = signed_in(request)
        hold = get_object_or_404(get_stable(user, stable_id).holds, id=hold_id)
        require_inspector(user)
        lift(user=user, holds=hold.stable.holds.filter(id=hold.id), **validated(WhySerializer, request.data))
        hold.refresh_from_db()
        return Response(serializers.HoldSerializer(hold).data)


@extend_schema(tags=["records"])
class Records(Endpoint):
    takes_machines = True
    serializer_class = RecordSerializer

    @extend_schema(parameters=[serializers.RecordFilter], responses=RecordSerializer(many=True))
    def get(self, request: Request, stable_id: UUID) -> Response:
        """Get the current records, newest first."""
        stable = get_stable(signed_in(request), stable_id)
        wanted = validated(serializers.RecordFilter, request.query_params)
        records = selectors.records(stable, kind=wanted.get("kind", ""))
        if year := wanted.get("year"):
            records = selectors.records_between(records, stable, date(year, 1, 1), date(year, 12, 31))
        return self.paged(records, stable=stable)

    @extend_schema(
        request=_one_or_more("NewRecords", NewRecordSerializer),
        responses=dict.fromkeys([201, 200, 202], _one_or_more("Records", RecordSerializer)),
        examples=[OpenApiExample("A grazing day", EXAMPLE_RECORDS, request_only=True)],
    )
    def post(self, request: Request, stable_id: UUID) -> Response:
        """Log one record or a list, all or nothing. A 202 says that a machine's records about a closed year wait."""
        user = signed_in(request)
        stable = get_stable(user, stable_id)
        context = {"stable": stable}
        by: dict[str, Any] = {"user": user, "stable": stable, "origin": services.API, "machine": machine_of(request)}
        is_list = isinstance(request.data, list)
        logged = (
            services.log_records(data=request.data, **by) if is_list else [services.log_record(data=request.data, **by)]
        )
        answer = RecordSerializer(logged if is_list else logged[0], many=is_list, context=context).data
        if any(WAITS in one.notices for one in logged):
            return Response(answer, status=status.HTTP_202_ACCEPTED)
        return stored(answer, created=any(one.created for one in logged))


@extend_schema(tags=["records"])
class OneRecord(Endpoint):
    serializer_class = RecordSerializer

    def get(self, request: Request, stable_id: UUID, record_id: UUID) -> Response:
        """Get a record as it now reads. If it was withdrawn, its `action` says so."""
        stable = get_stable(signed_in(request), stable_id)
        return Response(RecordSerializer(selectors.get_record(stable, record_id), context={"stable": stable}).data)


@extend_schema(tags=["records"])
class History(Endpoint):
    serializer_class = RecordSerializer

    @extend_schema(responses=RecordSerializer(many=True))
    def get(self, request: Request, stable_id: UUID, record_id: UUID) -> Response:
        """Get every entry of a record, oldest first."""
        stable = get_stable(signed_in(request), stable_id)
        return self.paged(selectors.history(stable, selectors.get_record(stable, record_id).record_id), stable=stable)


def _amendment(
    amend: Callable[..., services.Logged], body: type[serializers.SentFields], summary: str
) -> type[Endpoint]:
    responses = {201: RecordSerializer, 200: RecordSerializer}

    @extend_schema_view(post=extend_schema(request=body, responses=responses, description=summary, tags=["records"]))
    class Amendment(Endpoint):
        takes_machines = amend is services.close_record

        def post(self, request: Request, stable_id: UUID, record_id: UUID) -> Response:
            user = signed_in(request)
            stable = get_stable(user, stable_id)
            by = {"machine": machine} if (machine := machine_of(request)) else {}
            logged = amend(user=user, stable=stable, record_id=record_id, data=request.data, origin=services.API, **by)
            entry = selectors.history(stable, record_id).get(uid=logged.entry.uid)
            answer = RecordSerializer(logged._replace(entry=entry), context={"stable": stable}).data
            return stored(answer, created=logged.created)

    return Amendment


Correction = _amendment(services.correct_record, serializers.CorrectionSerializer, "Replace a record, with a reason.")
Closing = _amendment(services.close_record, serializers.ClosingSerializer, "End an open window or vacancy.")
Withdrawal = _amendment(
    services.withdraw_record, serializers.WithdrawalSerializer, "Take a record back, with a reason."
)


@extend_schema(tags=["records"])
class Chain(Endpoint):
    serializer_class = serializers.ChainEntrySerializer

    @extend_schema(responses=serializers.ChainEntrySerializer(many=True))
    def get(self, request: Request, stable_id: UUID) -> Response:
        """Get every entry in the form in which it was hashed, so that you can check the chain yourself."""
        return self.paged(selectors.entries(get_stable(signed_in(request), stable_id)).order_by("sequence"))


STABLE = "stables/<uuid:stable_id>"
RECORD = f"{STABLE}/records/<uuid:record_id>"

urlpatterns = [
    path(f"{STABLE}/years/", Enrolments.as_view(), name="api-enrolments"),
    path(f"{STABLE}/years/<int:year>/", OneEnrolment.as_view(), name="api-enrolment"),
    path(f"{STABLE}/holds/", Holds.as_view(), name="api-holds"),
    path(f"{STABLE}/holds/<uuid:hold_id>/lift/", HoldLifting.as_view(), name="api-lift-hold"),
    path(f"{STABLE}/records/", Records.as_view(), name="api-records"),
    path(f"{STABLE}/entries/", Chain.as_view(), name="api-entries"),
    path(f"{RECORD}/", OneRecord.as_view(), name="api-record"),
    path(f"{RECORD}/history/", History.as_view(), name="api-history"),
    path(f"{RECORD}/correct/", Correction.as_view(), name="api-correct"),
    path(f"{RECORD}/close/", Closing.as_view(), name="api-close"),
    path(f"{RECORD}/withdraw/", Withdrawal.as_view(), name="api-withdraw"),
]
