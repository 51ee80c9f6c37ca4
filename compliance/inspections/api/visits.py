from typing import Any
from uuid import UUID

from django.http import FileResponse
from django.shortcuts import get_object_or_404
from django.urls import path
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import status
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from compliance.accounts.access import require_inspector, signed_in
from compliance.inspections import downloads
from compliance.inspections.models import Observation
from compliance.inspections.selectors import visits as selectors
from compliance.inspections.serializers import visits as serializers
from compliance.inspections.serializers.visits import ObservationSerializer, VisitSerializer
from compliance.inspections.services import observations, rulings, visits
from compliance.logbook.selectors import get_record
from compliance.logbook.serializers import RecordSerializer
from compliance.logbook.services import API
from compliance.registry import selectors as registry
from compliance.registry.access import require_member
from compliance.web.api import Endpoint, FileEndpoint, stored
from compliance.web.serializers import WhySerializer, validated

tagged = extend_schema(tags=["inspections"])


@tagged
class Visits(Endpoint):
    serializer_class = serializers.VisitSummarySerializer

    @extend_schema(parameters=[serializers.VisitFilter], responses=serializers.VisitSummarySerializer(many=True))
    def get(self, request: Request) -> Response:
        """A farm sees only the visits that have started."""
        wanted = validated(serializers.VisitFilter, request.query_params)
        return self.paged(selectors.visits(signed_in(request)).filter(**wanted))

    @extend_schema(request=serializers.NewVisitSerializer, responses=dict.fromkeys([201, 200], VisitSerializer))
    def post(self, request: Request) -> Response:
        """Plan a visit. It starts with the first thing that is recorded in it."""
        user, sent = signed_in(request), validated(serializers.NewVisitSerializer, request.data)
        farm = get_object_or_404(registry.farms(user), id=sent.pop("farm"))
        visit, created = visits.plan_visit(user=user, farm=farm, **sent)
        return stored(VisitSerializer(visit).data, created=created)


@tagged
class OneVisit(Endpoint):
    serializer_class = VisitSerializer

    def get(self, request: Request, visit_id: UUID) -> Response:
        return Response(VisitSerializer(selectors.get_visit(signed_in(request), visit_id)).data)

    @extend_schema(request=serializers.VisitChangeSerializer)
    def patch(self, request: Request, visit_id: UUID) -> Response:
        """Move a visit that has not started, or hand over one that is not finished."""
        by = _by_inspector(request, visit_id)
        visit = visits.change_visit(**by, **validated(serializers.VisitChangeSerializer, request.data))
        return Response(VisitSerializer(visit).data)

    def delete(self, request: Request, visit_id: UUID) -> Response:
        """Cancel a visit that has not started."""
        visits.cancel_visit(**_by_inspector(request, visit_id))
        return Response(status=status.HTTP_204_NO_CONTENT)


@tagged
class Start(Endpoint):
    @extend_schema(request=None, responses=VisitSerializer)
    def post(self, request: Request, visit_id: UUID) -> Response:
        return Response(VisitSerializer(visits.start_visit(**_by_inspector(request, visit_id))).data)


@tagged
class Finish(Endpoint):
    @extend_schema(request=serializers.ConclusionSerializer, responses=VisitSerializer)
    def post(self, request: Request, visit_id: UUID) -> Response:
        by = _by_inspector(request, visit_id)
        visit = visits.finish_visit(**by, **validated(serializers.ConclusionSerializer, request.data))
        return Response(VisitSerializer(visit).data)


@tagged
class Report(FileEndpoint):
    def get(self, request: Request, visit_id: UUID) -> FileResponse:
        """Get the visit's report as a PDF, in the language of the request. A finished one is frozen and signed."""
        return downloads.report_download(signed_in(request), visit_id)


@tagged
class StableAtVisit(Endpoint):
    serializer_class = serializers.StableAtVisitSerializer

    def get(self, request: Request, visit_id: UUID, stable_id: UUID) -> Response:
        """Get what the logbook claims for this moment, and the checklist."""
        by = _by_inspector(request, visit_id, stable_id)
        visit, stable = by["visit"], by["stable"]
        answer = {
            "claims": [entry.record.as_dict(stable.zone) for entry in selectors.claims_at(stable, timezone.now())],
            "points": selectors.points_for(visit, stable),
            "outcomes": dict(visit.checks.filter(stable=stable).values_list("point", "outcome")),
        }
        return Response(serializers.StableAtVisitSerializer(answer).data)

    @extend_schema(request=serializers.OutcomesSerializer)
    def put(self, request: Request, visit_id: UUID, stable_id: UUID) -> Response:
        by = _by_inspector(request, visit_id, stable_id)
        visits.fill_in_checklist(**by, **validated(serializers.OutcomesSerializer, request.data))
        return self.get(request, visit_id, stable_id)


@tagged
class Observations(Endpoint):
    serializer_class = ObservationSerializer

    @extend_schema(responses=ObservationSerializer(many=True))
    def get(self, request: Request, visit_id: UUID) -> Response:
        return self.paged(selectors.observations(selectors.get_visit(signed_in(request), visit_id)))

    @extend_schema(
        request=serializers.NewObservationSerializer, responses=dict.fromkeys([201, 200], ObservationSerializer)
    )
    def post(self, request: Request, visit_id: UUID) -> Response:
        """All but `confirmed` and `other` enter the logbook as yours, and change the assessment."""
        by, sent = _by_inspector(request, visit_id), validated(serializers.NewObservationSerializer, request.data)
        stable = registry.get_stable(by["user"], sent.pop("stable"))
        observation, created = observations.observe(**by, **sent, stable=stable, origin=API)
        return stored(ObservationSerializer(observation).data, created=created)


@tagged
class Ruling(Endpoint):
    def rule(self, request: Request, visit_id: UUID, shape: type[serializers.RulingSerializer]) -> Response:
        by, sent = _by_inspector(request, visit_id), validated(shape, request.data)
        about = {"stable": registry.get_stable(by["user"], sent.pop("stable")), "record_id": sent.pop("record")}
        return stored(ObservationSerializer(rulings.rule_on(**by, **about, **sent, origin=API)).data, created=True)


class Corrections(Ruling):
    @extend_schema(request=serializers.OverrulingSerializer, responses={201: ObservationSerializer})
    def post(self, request: Request, visit_id: UUID) -> Response:
        """Correct a record or an enrolment by an entry of your own."""
        return self.rule(request, visit_id, serializers.OverrulingSerializer)


class Rejections(Ruling):
    @extend_schema(request=serializers.RejectionSerializer, responses={201: ObservationSerializer})
    def post(self, request: Request, visit_id: UUID) -> Response:
        """Reject a record or an enrolment. Unless it was a `slip`, the time that the record earned for is ruled out."""
        return self.rule(request, visit_id, serializers.RejectionSerializer)


@tagged
class Disallowances(Endpoint):
    serializer_class = serializers.DisallowanceSerializer

    @extend_schema(responses=serializers.DisallowanceSerializer(many=True))
    def get(self, request: Request, visit_id: UUID) -> Response:
        found = selectors.observations(selectors.get_visit(signed_in(request), visit_id))
        return self.paged(found.filter(kind=Observation.Kind.DISALLOWED))

    @extend_schema(
        request=serializers.NewDisallowanceSerializer,
        responses=dict.fromkeys([201, 200], serializers.DisallowanceSerializer),
    )
    def post(self, request: Request, visit_id: UUID) -> Response:
        """Rule out a stretch of time, against whatever is logged for it, now or later."""
        by, sent = _by_inspector(request, visit_id), validated(serializers.NewDisallowanceSerializer, request.data)
        stable = registry.get_stable(by["user"], sent.pop("stable"))
        observation, created = rulings.disallow(**by, **sent, stable=stable, origin=API)
        return stored(serializers.DisallowanceSerializer(observation).data, created=created)


@tagged
class DisallowanceWithdrawal(Endpoint):
    @extend_schema(request=WhySerializer, responses=RecordSerializer)
    def post(self, request: Request, stable_id: UUID, ruling_id: UUID) -> Response:
        """Withdraw any `disallowed` record, also one that followed from a sighting or a rejection. For an inspector."""
        user = signed_in(request)
        stable = registry.get_stable(user, stable_id)
        require_inspector(user)
        sent = validated(WhySerializer, request.data)
        rulings.withdraw_disallowance(user=user, stable=stable, record_id=ruling_id, origin=API, **sent)
        return Response(RecordSerializer(get_record(stable, ruling_id), context={"stable": stable}).data)


@tagged
class Photos(Endpoint):
    parser_classes = [MultiPartParser]

    @extend_schema(request=serializers.PhotosSerializer, responses={201: ObservationSerializer})
    def post(self, request: Request, visit_id: UUID, observation_id: UUID) -> Response:
        user = _by_inspector(request, visit_id)["user"]
        observation = selectors.get_observation(user, visit_id, observation_id)
        observations.add_photos(
            user=user, observation=observation, **validated(serializers.PhotosSerializer, request.data)
        )
        return stored(
            ObservationSerializer(selectors.get_observation(user, visit_id, observation_id)).data, created=True
        )


@tagged
class Withdrawal(Endpoint):
    @extend_schema(request=WhySerializer, responses=ObservationSerializer)
    def post(self, request: Request, visit_id: UUID, observation_id: UUID) -> Response:
        """Withdraw an observation that an inspector made by mistake."""
        user = _by_inspector(request, visit_id)["user"]
        observation = selectors.get_observation(user, visit_id, observation_id)
        reason = validated(WhySerializer, request.data)["reason"]
        observations.withdraw_observation(user=user, observation=observation, reason=reason, origin=API)
        return Response(ObservationSerializer(observation).data)


@tagged
class Replies(Endpoint):
    @extend_schema(request=serializers.TextSerializer, responses=dict.fromkeys([201, 200], serializers.ReplySerializer))
    def post(self, request: Request, visit_id: UUID, observation_id: UUID) -> Response:
        """Give the farm's response to an observation."""
        user = signed_in(request)
        observation = selectors.get_observation(user, visit_id, observation_id)
        require_member(user, observation.visit.farm)
        sent = validated(serializers.TextSerializer, request.data)
        reply, created = observations.reply(user=user, observation=observation, **sent)
        return stored(serializers.ReplySerializer(reply).data, created=created)


@tagged
class OneAttachment(FileEndpoint):
    def get(self, request: Request, attachment_id: UUID) -> FileResponse:
        return downloads.attachment_download(signed_in(request), attachment_id)


def _by_inspector(request: Request, visit_id: UUID, stable_id: UUID | None = None) -> dict[str, Any]:
    user = signed_in(request)
    visit = selectors.get_visit_to_work_on(user, visit_id)
    return {"user": user, "visit": visit} | (
        {"stable": selectors.get_stable_at(user, visit, stable_id)} if stable_id else {}
    )


VISIT = "inspections/<uuid:visit_id>"
OBSERVATION = f"{VISIT}/observations/<uuid:observation_id>"

urlpatterns = [
    path("inspections/", Visits.as_view(), name="api-visits"),
    path(f"{VISIT}/", OneVisit.as_view(), name="api-visit"),
    path(f"{VISIT}/start/", Start.as_view(), name="api-start-visit"),
    path(f"{VISIT}/finish/", Finish.as_view(), name="api-finish-visit"),
    path(f"{VISIT}/report/", Report.as_view(), name="api-visit-report"),
    path(f"{VISIT}/stables/<uuid:stable_id>/", StableAtVisit.as_view(), name="api-visit-stable"),
    path(f"{VISIT}/observations/", Observations.as_view(), name="api-observations"),
    path(f"{VISIT}/corrections/", Corrections.as_view(), name="api-overrule"),
    path(f"{VISIT}/rejections/", Rejections.as_view(), name="api-reject"),
    path(f"{VISIT}/disallowances/", Disallowances.as_view(), name="api-disallowances"),
    path(
        "stables/<uuid:stable_id>/disallowances/<uuid:ruling_id>/withdraw/",
        DisallowanceWithdrawal.as_view(),
        name="api-withdraw-disallowance",
    ),
    path(f"{OBSERVATION}/photos/", Photos.as_view(), name="api-photos"),
    path(f"{OBSERVATION}/withdraw/", Withdrawal.as_view(), name="api-withdraw-observation"),
    path(f"{OBSERVATION}/responses/", Replies.as_view(), name="api-replies"),
    path("attachments/<uuid:attachment_id>/", OneAttachment.as_view(), name="api-attachment"),
]
