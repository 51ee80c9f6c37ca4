from typing import Any

from rest_framework import serializers

from calculations.vocabulary import Measure
from compliance.accounts.provinces import Province
from compliance.inspections.screening.wording import signal_text
from compliance.inspections.selectors.leads import ORDERS, Row
from compliance.inspections.selectors.silent_farms import GAPS, gaps_of
from compliance.inspections.services.samples import MAX_SIZE
from compliance.logbook.models import Entry
from compliance.registry.models import Farm
from compliance.registry.serializers import FarmSerializer
from compliance.web.serializers import StrictSerializer, YearField


class YearChoice(serializers.Serializer):
    year = YearField(required=False, help_text="By default the latest with a figure.")


class WorkListFilter(YearChoice):
    q = serializers.CharField(required=False, max_length=200)
    province = serializers.ChoiceField(Province.values, required=False)
    measure = serializers.ChoiceField(list(map(str, Measure)), required=False)
    shortfall = serializers.BooleanField(required=False)
    missing_statement = serializers.BooleanField(required=False)
    open_case = serializers.BooleanField(required=False)
    sort = serializers.ChoiceField(list(ORDERS), required=False)


class RowSerializer(serializers.Serializer):
    farm = serializers.UUIDField(source="lead.farm_id")
    farm_name = serializers.CharField(source="lead.farm.name")
    province = serializers.CharField(source="lead.farm.province")
    stable = serializers.UUIDField(source="lead.stable_id")
    stable_name = serializers.CharField(source="lead.stable.name")
    year = serializers.IntegerField(source="lead.year")
    measure = serializers.CharField(source="lead.measure")
    factor_basis = serializers.CharField(source="lead.factor_basis", help_text="Of an own emission factor, or empty.")
    reduction_percent = serializers.CharField(source="lead.reduction_percent")
    timely_percent = serializers.CharField(source="lead.timely_percent")
    late_points = serializers.DictField(source="lead.late_points", child=serializers.CharField())
    committed_percent = serializers.CharField(source="lead.committed_percent")
    required_percent = serializers.CharField(source="lead.required_percent", help_text="By a confirmed permit.")
    quiet_since = serializers.DateField(source="lead.quiet_since", allow_null=True, help_text="It stopped logging.")
    stake_kg = serializers.CharField(source="lead.stake_kg")
    shortfall_kg = serializers.CharField(source="lead.shortfall_kg")
    signals = serializers.SerializerMethodField()
    statement_is_missing = serializers.BooleanField()
    statement_differs = serializers.BooleanField(help_text="The farm's kilograms are no longer as it states them.")
    outdated_years = serializers.ListField(child=serializers.IntegerField(), help_text="Of the farm's statements.")
    has_referred_case = serializers.BooleanField()
    has_open_case = serializers.BooleanField()
    is_overdue = serializers.BooleanField()
    has_force_majeure = serializers.BooleanField()
    has_visit_to_come = serializers.BooleanField()
    last_visit = serializers.DateField(allow_null=True)

    def get_signals(self, row: Row) -> list[dict[str, Any]]:
        return [{**signal, "text": signal_text(signal)} for signal in row.lead.signals]


class SilentFarmFilter(YearChoice):
    q = serializers.CharField(required=False, max_length=200)
    province = serializers.ChoiceField(Province.values, required=False)
    gap = serializers.ChoiceField(GAPS, required=False)


class SilentFarmSerializer(FarmSerializer):
    gaps = serializers.SerializerMethodField()

    class Meta(FarmSerializer.Meta):
        fields = [*FarmSerializer.Meta.fields, "gaps"]

    def get_gaps(self, farm: Farm) -> list[str]:
        return gaps_of(farm)


class OutNowSerializer(serializers.Serializer):
    farm = FarmSerializer(source="stable.farm")
    stable = serializers.UUIDField(source="stable_id")
    stable_name = serializers.CharField(source="stable.name")
    record = serializers.SerializerMethodField()

    def get_record(self, entry: Entry) -> dict[str, Any]:
        return {"id": entry.record_id, **entry.record.as_dict(entry.stable.zone)}


class NewSampleSerializer(StrictSerializer):
    size = serializers.IntegerField(min_value=1, max_value=MAX_SIZE)
    seed = serializers.CharField(required=False, max_length=64, help_text="By default a random one.")


class SampleSummarySerializer(serializers.Serializer):
    id = serializers.UUIDField()
    area = serializers.CharField()
    seed = serializers.CharField()
    size = serializers.IntegerField()
    drawn_at = serializers.DateTimeField()


class SampleSerializer(SampleSummarySerializer):
    farms = FarmSerializer(many=True)
