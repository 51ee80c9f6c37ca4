from typing import Any

from rest_framework import serializers

from calculations.models import as_json
from calculations.models.measuring_day import FLAGS, SEASONS
from calculations.models.parameters import inputs
from calculations.models.protocol import REASONS
from compliance.factors.models import Campaign
from compliance.factors.results import Day, Results
from compliance.factors.wording import DATES, REMARKS
from compliance.registry.models import Grant
from compliance.web.serializers import RetryableSerializer, StrictSerializer, note_field


class DatesSerializer(StrictSerializer):
    in_use_since = serializers.DateField()
    first_day = serializers.DateField(help_text="The other five days are planned from it, two months apart.")


class CampaignNameSerializer(StrictSerializer):
    name = serializers.CharField(max_length=200)


class NewCampaignSerializer(RetryableSerializer, CampaignNameSerializer, DatesSerializer):
    stable = serializers.UUIDField(help_text="The first one.")


class NewDaySerializer(StrictSerializer):
    date = serializers.DateField(required=False, help_text="A file gives its own.")
    season = serializers.ChoiceField(SEASONS)
    file = serializers.FileField(required=False, help_text="An analyser's series, instead of the hours and the means.")
    outside_points = serializers.CharField(
        required=False,
        max_length=100,
        help_text="Such as `5, 6`, if the file numbers its points. The others are inside.",
    )
    columns = serializers.CharField(required=False, help_text="Each column's role, such as `time,point,,co2,nh3`.")
    header_row = serializers.IntegerField(required=False, min_value=0, help_text="The header's line; 0 for none.")

    def get_fields(self) -> dict[str, serializers.Field]:
        numbers = {
            name: serializers.FloatField(required=one.is_required, min_value=one.possible[0], max_value=one.possible[1])
            for name, one in inputs("campaign").items()
        }
        flags = {name: serializers.BooleanField(default=False) for name in FLAGS}
        remarks = {name: note_field(required=False, allow_blank=True) for name in REMARKS}
        dates = {name: serializers.DateField(required=False) for name in DATES}
        return {**super().get_fields(), **dates, **numbers, **flags, **remarks}


class MeasuredSerializer(serializers.Serializer):
    noted = serializers.JSONField()
    file = serializers.CharField(allow_null=True)
    hourly = serializers.JSONField(allow_null=True)
    emission = serializers.JSONField(allow_null=True, help_text="Each step, as `stalboek estimate campaign` gives it.")
    usable = serializers.BooleanField()
    reasons = serializers.ListField(child=serializers.ChoiceField(list(REASONS)))
    explanations = serializers.ListField(child=serializers.CharField())
    notices = serializers.ListField(child=serializers.CharField())
    entries = serializers.IntegerField(help_text="How often the day was entered. The latest counts.")


class MeasuringDaySerializer(serializers.Serializer):
    number = serializers.IntegerField()
    planned_for = serializers.DateField()
    measured = MeasuredSerializer(allow_null=True)


class SiteSerializer(DatesSerializer):
    stable = serializers.UUIDField()
    days = MeasuringDaySerializer(many=True)


class MeasuredFactorSerializer(serializers.Serializer):
    emission_factor = serializers.FloatField(allow_null=True)
    with_grazing = serializers.FloatField(allow_null=True)
    winter_mean = serializers.FloatField(allow_null=True)
    summer_mean = serializers.FloatField(allow_null=True)
    standard_deviation = serializers.FloatField(allow_null=True)
    lowest = serializers.FloatField(allow_null=True)
    highest = serializers.FloatField(allow_null=True)
    provisional = serializers.BooleanField()
    usable_days = serializers.IntegerField()
    days_lacking = serializers.IntegerField()
    stables_lacking = serializers.IntegerField()


class CampaignSerializer(serializers.ModelSerializer):
    class Meta:
        model = Campaign
        fields = ["id", "name", "created_at"]


class CampaignResultsSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    name = serializers.CharField()
    factor = MeasuredFactorSerializer(allow_null=True, help_text="Null unless you can see all of its stables.")
    missing = serializers.ListField(child=serializers.CharField())
    hidden_stables = serializers.IntegerField()
    stables = SiteSerializer(many=True)


class NewGrantSerializer(RetryableSerializer):
    factor = serializers.DecimalField(max_digits=7, decimal_places=3)
    reference = serializers.CharField(max_length=200)
    decided_on = serializers.DateField()
    includes_grazing = serializers.BooleanField(default=False, help_text="If so, it takes no grazing measure.")


class GrantWithdrawalSerializer(StrictSerializer):
    reason = note_field()


class GrantSerializer(serializers.ModelSerializer):
    factor = serializers.CharField(source="plain_factor")

    class Meta:
        model = Grant
        fields = ["id", "stable", "factor", "reference", "decided_on", "includes_grazing", "author", "recorded_at"]


def day_data(day: Day) -> dict[str, Any]:
    measured = None
    if (entry := day.measurement) and day.judged:
        series = entry.series or {}
        measured = {
            "noted": entry.noted,
            "file": series.get("name"),
            "hourly": series.get("hourly"),
            "emission": as_json(day.judged.emission),
            "usable": not day.judged.reasons,
            "reasons": day.judged.reasons,
            "explanations": day.reasons,
            "notices": [*entry.notices, *day.warnings],
            "entries": len(day.entries),
        }
    return {"number": day.number, "planned_for": day.planned_for, "measured": measured}


def campaign_data(results: Results) -> Any:
    stables = [
        {
            "stable": site.stable_id,
            "in_use_since": site.in_use_since,
            "first_day": site.first_day,
            "days": map(day_data, days),
        }
        for site, days in results.sites.items()
    ]
    shown = {
        "factor": as_json(results.estimate),
        "missing": results.missing(),
        "hidden_stables": results.hidden_stables,
    }
    about = {"id": results.campaign.id, "name": results.campaign.name}
    return CampaignResultsSerializer({**about, **shown, "stables": stables}).data
