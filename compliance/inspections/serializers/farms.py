from rest_framework import serializers

from compliance.inspections.models import InternalNote
from compliance.logbook.serializers import TIME
from compliance.registry.models import ForceMajeure, Opening
from compliance.web.serializers import RetryableSerializer, note_field


class NewForceMajeureSerializer(RetryableSerializer):
    cause = serializers.ChoiceField(ForceMajeure.Cause.values)
    first_day = serializers.DateField()
    last_day = serializers.DateField()
    note = note_field()


class ForceMajeureSerializer(serializers.ModelSerializer):
    class Meta:
        model = ForceMajeure
        fields = ["id", "stable", "cause", "first_day", "last_day", "note", "role", "recorded_at"]


class NoteSerializer(serializers.ModelSerializer):
    class Meta:
        model = InternalNote
        fields = ["id", "text", "author", "recorded_at"]


class OpeningSerializer(serializers.ModelSerializer):
    who = serializers.CharField(source="user")

    class Meta:
        model = Opening
        fields = ["day", "who", "as_inspector"]


class MomentChoice(serializers.Serializer):
    at = serializers.CharField(help_text=TIME)


class FiguresSerializer(serializers.Serializer):
    reduction_percent = serializers.CharField()
    avoided_kg = serializers.CharField()
    counted_hours = serializers.CharField(required=False)
    counted_days = serializers.IntegerField(required=False)


class AsItStoodSerializer(serializers.Serializer):
    at = serializers.DateTimeField()
    length = serializers.IntegerField()
    then = FiguresSerializer(allow_null=True)
    with_hindsight = FiguresSerializer(allow_null=True, help_text="The same moment, by today's logbook.")
    now = FiguresSerializer(allow_null=True)
    added_since = serializers.IntegerField(help_text="New records about later times.")
