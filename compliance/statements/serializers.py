from django.conf import settings
from rest_framework import serializers

from calculations import limits
from compliance.statements.selectors import CURRENT, OUTDATED, SUPERSEDED, Status
from compliance.web.serializers import StrictSerializer, YearField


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


class DraftSerializer(serializers.Serializer):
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


class StatementSerializer(StatementSummarySerializer):
    supersedes = serializers.JSONField(source="statement.content.issuance.supersedes", allow_null=True)
    stables = StablePartSerializer(source="statement.content.stables", many=True)
