"""The shape of an assessment, for the schema."""

from rest_framework import serializers

from calculations.vocabulary import Verdict


class FindingSerializer(serializers.Serializer):
    code = serializers.CharField()
    date = serializers.DateField()
    until = serializers.DateField(allow_null=True, help_text="Null for a finding about the year as a whole.")
    records = serializers.ListField(child=serializers.DictField())
    required = serializers.DictField()  # type: ignore[assignment]
    found = serializers.DictField()
    message = serializers.CharField()


class DaySerializer(serializers.Serializer):
    date = serializers.DateField()
    verdict = serializers.ChoiceField(list(map(str, Verdict)))
    hours = serializers.CharField()
    floor_percent = serializers.IntegerField(required=False)
    reasons = serializers.ListField(child=serializers.CharField())


class StepSerializer(serializers.Serializer):
    code = serializers.CharField()
    label = serializers.CharField()  # type: ignore[assignment]
    sum = serializers.CharField()
    terms = serializers.DictField()
    value = serializers.CharField()
    exact = serializers.CharField(help_text="A whole number or a fraction, such as 602/73.")
    unit = serializers.CharField()
    sources = serializers.ListField(child=serializers.DictField(child=serializers.CharField()))


class AssessmentSerializer(serializers.Serializer):
    """Until the year's first job is done, only the first four fields are there."""

    year = serializers.IntegerField()
    up_to_date = serializers.BooleanField(help_text="False while a job has yet to catch up with the logbook.")
    committed_percent = serializers.CharField(allow_null=True)
    required_percent = serializers.CharField(allow_null=True, help_text="By a confirmed permit.")
    last_entry = serializers.IntegerField(required=False, help_text="The last entry that bears on the year.")
    measure = serializers.CharField(required=False)
    rules = serializers.CharField(required=False)
    rules_version = serializers.IntegerField(required=False)
    newer_rules = serializers.DictField(
        required=False,
        help_text="Its `version` and `reduction_percent`, if a statement keeps the year under older rules.",
    )
    calculation_version = serializers.IntegerField(required=False)
    as_of = serializers.DateTimeField(required=False)
    reduction_percent = serializers.CharField(required=False)
    timely_percent = serializers.CharField(required=False, help_text="On what was received in time.")
    late_points = serializers.DictField(
        child=serializers.CharField(),
        required=False,
        help_text="The rest, by what came late: `terms`, `taps`, `typing`, `files` or `machines`.",
    )
    baseline_kg = serializers.CharField(required=False)
    avoided_kg = serializers.CharField(required=False)
    emitted_kg = serializers.CharField(required=False)
    counted_hours = serializers.CharField(required=False)
    grazing_percent = serializers.CharField(required=False)
    floor_percent = serializers.CharField(required=False)
    counted_days = serializers.IntegerField(required=False)
    findings = FindingSerializer(many=True, required=False)
    steps = StepSerializer(many=True, required=False)
    days = DaySerializer(many=True, required=False)
    readings = serializers.ListField(child=serializers.CharField(), required=False)
    caveats = serializers.ListField(child=serializers.CharField(), required=False)
