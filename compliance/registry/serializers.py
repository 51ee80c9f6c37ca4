from typing import Any

from rest_framework import serializers

from compliance.accounts.provinces import Province, province_code
from compliance.registry.models import Farm, Stable
from compliance.web.serializers import StrictSerializer

RETRY_ID = "Choose one yourself to make a retry harmless."


class ProvinceField(serializers.ChoiceField):
    def to_internal_value(self, data: Any) -> Any:
        return super().to_internal_value(province_code(data) if isinstance(data, str) else data)


class FarmSerializer(StrictSerializer, serializers.ModelSerializer):
    province = ProvinceField(Province.values, required=False, allow_blank=True)

    class Meta:
        model = Farm
        fields = [
            "id",
            "name",
            "province",
            "address",
            "enterprise_number",
            "farm_number",
            "herd_number",
            "is_registered",
        ]
        read_only_fields = ["id", "is_registered"]
        # The service checks what makes a farm unique.
        validators: list[Any] = []


class NewFarmSerializer(FarmSerializer):
    id = serializers.UUIDField(required=False, help_text=RETRY_ID)


class StableSerializer(StrictSerializer, serializers.ModelSerializer):
    groups = serializers.ListField(child=serializers.CharField(), required=False, help_text="Those that Today offers.")

    class Meta:
        model = Stable
        fields = ["id", "farm", "name", "timezone", "retired_on", "groups"]
        read_only_fields = ["id", "farm", "timezone"]


class NewStableSerializer(StrictSerializer, serializers.ModelSerializer):
    id = serializers.UUIDField(required=False, help_text=RETRY_ID)
    farm = serializers.UUIDField()

    class Meta:
        model = Stable
        fields = ["id", "farm", "name", "timezone"]


class StableFilter(serializers.Serializer):
    farm = serializers.UUIDField(required=False)
