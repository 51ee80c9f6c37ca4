"""What inspection adds to a farm and its stables."""

from uuid import UUID

from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import status
from rest_framework.request import Request
from rest_framework.response import Response

from calculations.times import read_moment
from compliance.accounts.access import signed_in
from compliance.inspections.history import AsItStood
from compliance.inspections.selectors.visits import get_farm_unnoticed, internal_notes
from compliance.inspections.serializers import farms as serializers
from compliance.inspections.serializers.farms import ForceMajeureSerializer, MomentChoice, NoteSerializer
from compliance.inspections.serializers.visits import TextSerializer
from compliance.inspections.services import force_majeure
from compliance.inspections.services.visits import add_note
from compliance.logbook.serializers import ChainEntrySerializer, RecordSerializer
from compliance.registry import selectors as registry
from compliance.web.api import Endpoint, stored
from compliance.web.serializers import validated

tagged = extend_schema(tags=["inspections"])


@tagged
class Notes(Endpoint):
    serializer_class = NoteSerializer

    @extend_schema(responses=NoteSerializer(many=True))
    def get(self, request: Request, farm_id: UUID) -> Response:
        """Get the inspectors' internal notes. For the farm this route does not exist."""
        user = signed_in(request)
        return self.paged(internal_notes(user, get_farm_unnoticed(user, farm_id)))

    @extend_schema(request=TextSerializer, responses=dict.fromkeys([201, 200], NoteSerializer))
    def post(self, request: Request, farm_id: UUID) -> Response:
        user = signed_in(request)
        farm = get_farm_unnoticed(user, farm_id)
        note, created = add_note(user=user, farm=farm, **validated(TextSerializer, request.data))
        return stored(NoteSerializer(note).data, created=created)


@tagged
class Openings(Endpoint):
    serializer_class = serializers.OpeningSerializer

    @extend_schema(responses=serializers.OpeningSerializer(many=True))
    def get(self, request: Request, farm_id: UUID) -> Response:
        """Get who from outside opened the farm's records, by day."""
        return self.paged(registry.get_own_farm(signed_in(request), farm_id).openings.select_related("user"))


@tagged
class Hardships(Endpoint):
    serializer_class = ForceMajeureSerializer

    @extend_schema(responses=ForceMajeureSerializer(many=True))
    def get(self, request: Request, stable_id: UUID) -> Response:
        return self.paged(registry.get_stable(signed_in(request), stable_id).force_majeure.filter(withdrawn_at=None))

    @extend_schema(
        request=serializers.NewForceMajeureSerializer, responses=dict.fromkeys([201, 200], ForceMajeureSerializer)
    )
    def post(self, request: Request, stable_id: UUID) -> Response:
        """It is shown beside the figure, and never changes it."""
        user = signed_in(request)
        stable = registry.get_stable(user, stable_id)
        sent = validated(serializers.NewForceMajeureSerializer, request.data)
        recorded, created = force_majeure.record_force_majeure(user=user, stable=stable, **sent)
        return stored(ForceMajeureSerializer(recorded).data, created=created)


@tagged
class OneHardship(Endpoint):
    serializer_class = ForceMajeureSerializer

    def delete(self, request: Request, stable_id: UUID, force_majeure_id: UUID) -> Response:
        user = signed_in(request)
        recorded = get_object_or_404(registry.get_stable(user, stable_id).force_majeure, id=force_majeure_id)
        force_majeure.withdraw_force_majeure(user=user, recorded=recorded)
        return Response(status=status.HTTP_204_NO_CONTENT)


@tagged
class Past(Endpoint):
    def past(self, stable_id: UUID, year: int) -> AsItStood:
        stable = registry.get_stable(signed_in(self.request), stable_id)
        at = validated(MomentChoice, self.request.query_params)["at"]
        return AsItStood(stable, year, read_moment(at, stable.zone, "at").instant)


class PastFigures(Past):
    @extend_schema(parameters=[MomentChoice], responses=serializers.AsItStoodSerializer)
    def get(self, request: Request, stable_id: UUID, year: int) -> Response:
        """Get the figure at an earlier moment, and what the changes since have done to it."""
        return Response(serializers.AsItStoodSerializer(self.past(stable_id, year)).data)


class PastRecords(Past):
    serializer_class = RecordSerializer

    @extend_schema(parameters=[MomentChoice], responses=RecordSerializer(many=True))
    def get(self, request: Request, stable_id: UUID, year: int) -> Response:
        """Get the year's records as they read at that moment."""
        past = self.past(stable_id, year)
        return self.paged(past.records(), stable=past.stable)


class PastChanges(Past):
    serializer_class = ChainEntrySerializer

    @extend_schema(parameters=[MomentChoice], responses=ChainEntrySerializer(many=True))
    def get(self, request: Request, stable_id: UUID, year: int) -> Response:
        """Get the later entries that amend something, or add to the time before that moment."""
        return self.paged(self.past(stable_id, year).changes())


STABLE = "stables/<uuid:stable_id>"
PAST = f"{STABLE}/years/<year:year>/as-it-stood"

urlpatterns = [
    path("farms/<uuid:farm_id>/notes/", Notes.as_view(), name="api-notes"),
    path("farms/<uuid:farm_id>/openings/", Openings.as_view(), name="api-openings"),
    path(f"{STABLE}/force-majeure/", Hardships.as_view(), name="api-force-majeure"),
    path(f"{STABLE}/force-majeure/<uuid:force_majeure_id>/", OneHardship.as_view(), name="api-one-force-majeure"),
    path(f"{PAST}/", PastFigures.as_view(), name="api-as-it-stood"),
    path(f"{PAST}/records/", PastRecords.as_view(), name="api-past-records"),
    path(f"{PAST}/changes/", PastChanges.as_view(), name="api-past-changes"),
]
