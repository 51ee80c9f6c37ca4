"""The API's answers, and the shape of its requests for the schema. `reading` validates those."""

from typing import Any

from rest_framework import serializers

from calculations import rulesets
from calculations.vocabulary import Category, Floor, Measure
from compliance.permits.models import Permit, PermitStatus
from compliance.web.serializers import RetryableSerializer, YearField, codes_field, decimal_field


class PermitLineSerializer(serializers.Serializer):
    stable = serializers.UUIDField(required=False)
    name = serializers.CharField(required=False, help_text="Without `stable`, this finds the stable or adds it.")
    category = codes_field(Category)
    places = serializers.IntegerField(min_value=1)
    floor = codes_field(Floor, required=False, allow_null=True)
    measure = codes_field(Measure)
    rules = codes_field(rulesets.ids(), required=False)
    required_percent = decimal_field(allow_null=True)
    emission_factor = decimal_field(allow_null=True, help_text="Only if the permit gives the stable its own.")


class PermitFields(RetryableSerializer):
    reference = serializers.CharField()
    first_year = YearField()
    last_year = YearField(required=False, allow_null=True)
    ceiling_kg = decimal_field(allow_null=True, help_text="For the whole site, in kg NH3 a year.")
    other_kg = decimal_field(help_text="What other species on the site emit.")
    counts_animals = serializers.BooleanField(required=False, help_text="The ceiling goes by animals, not by places.")
    timely_only = serializers.BooleanField(required=False, help_text="Percentages and ceiling go by `timely_percent`.")
    stables = PermitLineSerializer(many=True, help_text="In a multipart request, this is the list as JSON.")


class NewPermitSerializer(PermitFields):
    decision = serializers.FileField(required=False, help_text="A PDF, in a multipart request.")


class PermitSerializer(PermitFields):
    farm = serializers.UUIDField()
    status = codes_field(PermitStatus)
    entered_by = codes_field(Permit.Source)
    recorded_at = serializers.DateTimeField()
    decision_sha256 = serializers.CharField(allow_null=True)

    def to_representation(self, instance: Permit) -> dict[str, Any]:
        recorded_at = self.fields["recorded_at"].to_representation(instance.recorded_at)
        return {**instance.terms(), "farm": instance.farm_id, "entered_by": instance.source, "recorded_at": recorded_at}
