from typing import Any

from rest_framework import serializers

from calculations.vocabulary import Scope
from compliance.accounts.models import Role, User
from compliance.inspections.models import Attachment, Check, Observation, Reply, Visit
from compliance.logbook.checklist import Point
from compliance.logbook.serializers import TIME
from compliance.logbook.services.holds import REJECTABLE
from compliance.web.serializers import RetryableSerializer, StrictSerializer, WhySerializer, codes_field, note_field


class InspectorField(serializers.PrimaryKeyRelatedField):
    def __init__(self, **options: Any) -> None:
        inspectors = User.objects.filter(role=Role.INSPECTOR)
        super().__init__(queryset=inspectors, pk_field=serializers.UUIDField(), required=False, **options)


class NewVisitSerializer(RetryableSerializer):
    farm = serializers.UUIDField()
    date = serializers.DateField(help_text="With one that has passed, the visit is `recorded_afterwards`.")
    inspector = InspectorField(help_text="By default you.")


class VisitChangeSerializer(StrictSerializer):
    date = serializers.DateField(required=False)
    inspector = InspectorField()


class VisitFilter(serializers.Serializer):
    farm = serializers.UUIDField(required=False)
    inspector = serializers.UUIDField(required=False)


class ConclusionSerializer(StrictSerializer):
    conclusion = note_field(required=False, allow_blank=True)
    present = note_field(required=False, allow_blank=True)
    remarks = note_field(required=False, allow_blank=True)


class NewObservationSerializer(RetryableSerializer):
    stable = serializers.UUIDField()
    kind = serializers.ChoiceField([kind.value for kind in Observation.SEEN])
    start = serializers.CharField(help_text=TIME)
    note = note_field(required=False, allow_blank=True)
    state = serializers.ChoiceField(["active"], required=False, help_text="Ventilation is always observed as active.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        return {name: value for name, value in attrs.items() if name != "state"}


class PhotosSerializer(StrictSerializer):
    photos = serializers.ListField(child=serializers.FileField(), allow_empty=False)


class RulingSerializer(WhySerializer):
    stable = serializers.UUIDField()
    record = serializers.UUIDField(help_text="The `id` of a record or an enrolment.")
    slip = serializers.BooleanField(default=False, help_text="The farm may enter it again, so nothing is ruled out.")


class RejectionSerializer(RulingSerializer):
    def get_fields(self) -> dict[str, serializers.Field]:
        about = "What an enrolment is rejected for; by default its measure."
        wrong = serializers.ListField(child=codes_field(REJECTABLE), required=False, help_text=about)
        return super().get_fields() | {"fields": wrong}


class OverrulingSerializer(RulingSerializer):
    changes = serializers.DictField(help_text="The fields that should read otherwise.")


class NewDisallowanceSerializer(RetryableSerializer, WhySerializer):
    stable = serializers.UUIDField()
    start = serializers.CharField(help_text=TIME)
    end = serializers.CharField(help_text="A bare date covers that whole date, at either end.")
    scope = codes_field(Scope, required=False, help_text="By default `all`.")


class TextSerializer(RetryableSerializer):
    text = note_field()


class OutcomesSerializer(StrictSerializer):
    outcomes = serializers.DictField(child=serializers.ChoiceField(Check.Outcome.values), help_text="By point.")


class PointSerializer(serializers.Serializer):
    code = serializers.CharField()
    text = serializers.CharField()
    cited_from = serializers.CharField(source="source")
    ruling = serializers.CharField(help_text="What follows from the answer `no`.")


class StableAtVisitSerializer(serializers.Serializer):
    claims = serializers.ListField(child=serializers.DictField(), help_text="The windows and vacancies logged for now.")
    points = PointSerializer(many=True)
    outcomes = serializers.DictField(child=serializers.CharField())


class AttachmentSerializer(serializers.ModelSerializer):
    class Meta:
        model = Attachment
        fields = ["id", "name", "media_type", "sha256", "original_sha256", "taken_at"]


class ReplySerializer(serializers.ModelSerializer):
    class Meta:
        model = Reply
        fields = ["id", "text", "author", "role", "recorded_at"]


class ObservationSerializer(serializers.ModelSerializer):
    record = serializers.UUIDField(source="record_id", allow_null=True)
    photos = AttachmentSerializer(many=True)
    replies = ReplySerializer(many=True)

    class Meta:
        model = Observation
        fields = [
            *("id", "stable", "kind", "start", "note", "claims", "record", "author", "recorded_at"),
            *("made_at", "disallowed", "withdrawn_because", "photos", "replies"),
        ]


class DisallowanceSerializer(ObservationSerializer):
    """A disallowance is an observation, so it is withdrawn and responded to like any other."""

    end = serializers.SerializerMethodField()
    scope = serializers.SerializerMethodField()
    reason = serializers.CharField(source="note")

    class Meta(ObservationSerializer.Meta):
        fields = [*ObservationSerializer.Meta.fields, "end", "scope", "reason"]

    def get_end(self, observation: Observation) -> str:
        return str(observation.disallowed[0]["end"])

    def get_scope(self, observation: Observation) -> str:
        return str(observation.disallowed[0]["scope"])


class CheckSerializer(serializers.ModelSerializer):
    text = serializers.SerializerMethodField()

    class Meta:
        model = Check
        fields = ["stable", "point", "text", "outcome", "author", "made_at"]

    def get_text(self, check: Check) -> str:
        return Point(check.point, terms=check.terms).text


class VisitSummarySerializer(serializers.ModelSerializer):
    state = serializers.ChoiceField(Visit.State.values)

    class Meta:
        model = Visit
        fields = [
            *("id", "farm", "date", "state", "inspector", "started_at", "finished_at", "finished_by", "conclusion"),
            *("recorded_afterwards", "present", "remarks"),
        ]


class VisitSerializer(VisitSummarySerializer):
    checks = CheckSerializer(many=True)
    observations = ObservationSerializer(many=True)

    class Meta(VisitSummarySerializer.Meta):
        fields = [*VisitSummarySerializer.Meta.fields, "checks", "observations"]
