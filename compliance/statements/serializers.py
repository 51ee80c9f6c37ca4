from django.conf import settings
from rest_framework import serializers

from calculations import limits
from compliance.logbook.models import YearDecision
from compliance.statements.evidence.verdict import SiteVerdict
from compliance.statements.selectors import CURRENT, OUTDATED, SUPERSEDED, Status
from compliance.web.serializers import StrictSerializer, WhySerializer, YearField, codes_field


class NewStatementSerializer(StrictSerializer):
    year = YearField()
    language = serializers.ChoiceField(settings.LANGUAGES, required=False, help_text="By default that of the request.")
    reason = serializers.CharField(
        required=False, allow_blank=True, max_length=limits.MAX_NOTE_LENGTH, help_text="Why there is a new version."
    )


class StatementFilter(serializers.Serializer):
    year = YearField(required=False)


class PdfChoice(serializers.Serializer):
    language = serializers.ChoiceField(settings.LANGUAGES, required=False, help_text="By default that of the bundle.")


class TotalsSerializer(serializers.Serializer):
    baseline_kg = serializers.CharField()
    avoided_kg = serializers.CharField()
    emitted_kg = serializers.CharField()
    reduction_percent = serializers.CharField()
    commitments = serializers.IntegerField()
    commitments_met = serializers.IntegerField()
    stables_missing = serializers.IntegerField()


class StablePartSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    name = serializers.CharField()
    retired_on = serializers.DateField(allow_null=True)
    length = serializers.IntegerField()
    head = serializers.CharField()
    enrolment = serializers.JSONField(allow_null=True, help_text="Null for a stable that is missing from the year.")
    result = serializers.JSONField(allow_null=True)
    commitment_met = serializers.BooleanField(allow_null=True)
    records = serializers.ListField(child=serializers.JSONField())
    force_majeure = serializers.ListField(child=serializers.JSONField())
    grant = serializers.JSONField(allow_null=True, help_text="The decision behind a granted emission factor.")
    animals = serializers.JSONField(required=False, help_text="The average that was `declared`, and that was `logged`.")
    rulings = serializers.ListField(child=serializers.JSONField(), required=False)
    retractions = serializers.ListField(
        child=serializers.JSONField(), required=False, help_text="Unfavourable records that the farm took back."
    )


class JudgementFields(serializers.Serializer):
    """These are null in a statement that was issued before there were permits."""

    verdict = codes_field(SiteVerdict, allow_null=True)
    grounds = serializers.JSONField(allow_null=True, help_text="All that keeps the year from meeting its permit.")
    permit = serializers.JSONField(allow_null=True)
    balance = serializers.JSONField(allow_null=True, help_text="The site's kilograms against its ceiling.")
    oversight = serializers.JSONField(allow_null=True, help_text="The year's visits, cases and failed control points.")

    judgement_at = "judgement"

    def get_fields(self) -> dict[str, serializers.Field]:
        fields = super().get_fields()
        for name in JudgementFields._declared_fields:
            fields[name].source = f"{self.judgement_at}.{name}"
        return fields


class AverageSerializer(serializers.Serializer):
    average = serializers.DecimalField(None, None, min_value=0)


class AnimalsSerializer(serializers.Serializer):
    average = serializers.CharField(source="declared", allow_null=True, help_text="As the farm declared it.")
    logged = serializers.CharField(allow_null=True, help_text="The mean herd on the dates with a window.")


class AnswerSerializer(WhySerializer):
    reopen = serializers.BooleanField(default=True, help_text="False declines the farm's request.")


class YearDecisionSerializer(serializers.ModelSerializer):
    class Meta:
        model = YearDecision
        fields = ["kind", "reason", "author", "recorded_at"]


class TodaySerializer(serializers.Serializer):
    verdict = codes_field(SiteVerdict, source="judgement.verdict")
    totals = TotalsSerializer()


class DraftSerializer(JudgementFields):
    year = serializers.IntegerField()
    as_of = serializers.CharField()
    totals = TotalsSerializer()
    stables = StablePartSerializer(many=True)


class StatementSummarySerializer(serializers.Serializer):
    id = serializers.UUIDField(source="statement.id")
    farm = serializers.UUIDField(source="statement.farm_id")
    year = serializers.IntegerField(source="statement.year")
    version = serializers.IntegerField(source="statement.version")
    language = serializers.CharField(source="statement.language")
    issued_at = serializers.DateTimeField(source="statement.issued_at")
    status = serializers.ChoiceField([CURRENT, OUTDATED, SUPERSEDED], source="code")
    verdict = codes_field(SiteVerdict, source="statement.verdict", allow_null=True)
    accepted = serializers.BooleanField(source="closes_its_year", help_text="Its year is then closed to the farm.")
    superseded_by = serializers.UUIDField(source="successor.id", allow_null=True)
    ready = serializers.SerializerMethodField(help_text="Whether the PDF and the bundle are made.")
    signer = serializers.CharField(allow_null=True)
    problem = serializers.CharField(
        source="document_failure.cause", allow_null=True, help_text="Why they could not be made."
    )
    check_url = serializers.CharField(source="statement.content.issuance.check_url")
    totals = TotalsSerializer(source="statement.totals")

    def get_ready(self, status: Status) -> bool:
        return status.signer is not None


class StatementSerializer(StatementSummarySerializer, JudgementFields):
    judgement_at = "statement.content.judgement"

    today = TodaySerializer(allow_null=True, help_text="What a new version would say, if this one is outdated.")
    decisions = YearDecisionSerializer(many=True)
    supersedes = serializers.JSONField(source="statement.content.issuance.supersedes", allow_null=True)
    stables = StablePartSerializer(source="statement.content.stables", many=True)
