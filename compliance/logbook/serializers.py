"""The API's answers, and the shapes of its requests for the schema. The services validate those requests."""

from enum import StrEnum
from typing import Any

from django.utils.translation import gettext
from rest_framework import serializers

from calculations import limits, rulesets
from calculations.record_fields import Field
from calculations.records import LOGGED_FIELDS, Record
from calculations.vocabulary import Category, Declaration, Floor, Intervention, Kind, Measure
from compliance.logbook.models import Action, AuthorRole, Entry, Hold
from compliance.logbook.services import Logged
from compliance.web.serializers import codes_field, decimal_field

TIME = "ISO 8601. Without an offset it is local to the stable."


def _count(highest: int = limits.MAX_ANIMALS, **options: Any) -> serializers.IntegerField:
    return serializers.IntegerField(min_value=0, max_value=highest, required=False, **options)


class SentFields(serializers.Serializer):
    id = serializers.UUIDField(required=False, help_text="Choose one yourself to make a retry harmless.")
    device_time = serializers.DateTimeField(required=False, help_text="What the sender's clock read.")


def _api_field(field: Field, *, required: bool) -> serializers.Field:
    if issubclass(field.type, StrEnum):
        return codes_field(field.type, required=required)
    if field.is_a_number:
        return _count(field.highest) if field.type is int else decimal_field()
    return serializers.CharField(
        required=required, **{"max_length": field.highest} if field.type is str else {"help_text": TIME}
    )


class RecordFields(serializers.Serializer):
    def get_fields(self) -> dict[str, serializers.Field]:
        own = {
            name: _api_field(one, required=name not in Record._field_defaults) for name, one in LOGGED_FIELDS.items()
        }
        return own | super().get_fields()


class NewRecordSerializer(RecordFields, SentFields):
    pass


class WithdrawalSerializer(SentFields):
    reason = serializers.CharField(max_length=limits.MAX_NOTE_LENGTH)
    supersedes = serializers.UUIDField(required=False, help_text="The `entry` that you saw; by default the latest.")


class CorrectionSerializer(RecordFields, WithdrawalSerializer):
    kind = codes_field(Kind, required=False)


class ClosingSerializer(WithdrawalSerializer):
    end = serializers.CharField(help_text=TIME)
    reason = serializers.CharField(required=False, max_length=limits.MAX_NOTE_LENGTH)


class RecordSerializer(RecordFields):
    """A record as one of its entries has it."""

    id = serializers.UUIDField(help_text="The record's id, which stays the same when it is corrected.")
    entry = serializers.UUIDField()
    action = codes_field(Action)
    supersedes = serializers.UUIDField(allow_null=True)
    reason = serializers.CharField(allow_blank=True)
    author_role = codes_field(AuthorRole)
    recorded_at = serializers.DateTimeField()
    origin = serializers.DictField(
        help_text="The `channel` and, for an import, the file's hash, `sheet` and `row`. "
        "Records that were entered together share a `batch`."
    )
    late = serializers.BooleanField()
    conflict = serializers.BooleanField(help_text="Another entry supersedes the same one as this.")
    notices = serializers.ListField(child=serializers.CharField(), required=False)

    def to_representation(self, instance: Entry | Logged) -> dict[str, Any]:
        entry = instance.entry if isinstance(instance, Logged) else instance
        zone = self.context["stable"].zone
        answer = {
            "id": entry.record_id,
            **entry.record.as_dict(zone),
            "entry": entry.uid,
            "action": entry.action,
            "supersedes": entry.supersedes,
            "reason": entry.reason,
            "author_role": entry.author_role,
            "recorded_at": entry.recorded_at.astimezone(zone).isoformat(),
            "origin": entry.origin,
            "late": entry.is_late,
            "conflict": getattr(entry, "in_conflict", False),
        }
        if isinstance(instance, Logged):
            answer["notices"] = [notice.text(gettext) for notice in instance.notices]
        return answer


class RecordFilter(serializers.Serializer):
    kind = codes_field(Kind, required=False)
    year = serializers.IntegerField(required=False, min_value=limits.FIRST_YEAR, max_value=limits.LAST_YEAR)


class ChangeSerializer(serializers.Serializer):
    floor = codes_field(Floor, required=False)
    interventions = serializers.ListField(child=codes_field(Intervention), required=False)

    def get_fields(self) -> dict[str, serializers.Field]:
        return {"from": serializers.DateField(help_text="It holds from the start of this date.")} | super().get_fields()


class EnrolmentFields(serializers.Serializer):
    measure = codes_field(Measure)
    category = codes_field(Category)
    places = serializers.IntegerField(min_value=1, max_value=limits.MAX_ANIMALS)
    floor = codes_field(Floor, required=False, allow_null=True)
    interventions = serializers.ListField(child=codes_field(Intervention), required=False)
    changes = ChangeSerializer(many=True, required=False)
    sick_bay_places = _count(allow_null=True)
    emission_factor = decimal_field(allow_null=True)
    timezone = serializers.CharField(required=False, help_text="Can only be set while the logbook is empty.")
    rules = codes_field(rulesets.ids(), required=False)
    averaging_years = serializers.IntegerField(min_value=1, required=False)
    committed_percent = decimal_field(allow_null=True)


class NewEnrolmentSerializer(EnrolmentFields):
    reason = serializers.CharField(required=False, help_text="Why the year's enrolment changes.")


class EnrolmentSerializer(EnrolmentFields):
    id = serializers.UUIDField()
    year = serializers.IntegerField()
    declarations = serializers.ListField(child=codes_field(Declaration))
    factor_basis = codes_field(["declared", "granted"], allow_null=True)

    def to_representation(self, instance: Entry) -> dict[str, Any]:
        return {"id": instance.record_id, "year": instance.year, "changes": [], **instance.details}


class HoldSerializer(serializers.ModelSerializer):
    class Meta:
        model = Hold
        fields = ["id", "first_year", "field", "value", "is_barred", "reason", "lifted_at"]


class ChainEntrySerializer(serializers.Serializer):
    entry = serializers.DictField(source="canonical", help_text="The canonical form.")
    hash = serializers.CharField()
