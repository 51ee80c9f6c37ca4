from typing import Any

from rest_framework import serializers

from compliance.official_register.planning import FarmUpdate, RegisterPlan
from compliance.official_register.wording import problem_text
from compliance.registry.serializers import FarmSerializer
from compliance.web.serializers import StrictSerializer, codes_field


class RegisterUploadSerializer(StrictSerializer):
    file = serializers.FileField()
    dry_run = serializers.BooleanField(default=False, help_text="Only say what loading would do.")
    skip_unreadable = serializers.BooleanField(default=False, help_text="Leave out the farms that have a problem.")


class RegisteredFarmSerializer(FarmSerializer):
    is_claimed = serializers.BooleanField()

    class Meta(FarmSerializer.Meta):
        fields = [*FarmSerializer.Meta.fields, "phone", "email", "reports_until", "is_claimed"]


class PairSerializer(serializers.Serializer):
    farm = FarmSerializer()
    other = FarmSerializer()
    clues = serializers.ListField(child=serializers.CharField(), help_text="What they have in common.")


class FarmUpdateSerializer(serializers.Serializer):
    id = serializers.SerializerMethodField(help_text="A new farm has none in a dry run.")
    name = serializers.CharField(source="farm.name")
    line = serializers.IntegerField(source="place.line")
    action = codes_field(["created", "updated", "unchanged"])
    changes = serializers.DictField(help_text="By field, what it was and what it is.")
    permits = serializers.ListField(child=serializers.CharField(), help_text="The references of those that are new.")

    def get_id(self, update: FarmUpdate) -> str | None:
        return None if update.is_new and not self.context["is_loaded"] else str(update.farm.id)


class RegisterPlanSerializer(serializers.Serializer):
    created = serializers.IntegerField()
    updated = serializers.IntegerField()
    unchanged = serializers.IntegerField()
    farms = FarmUpdateSerializer(many=True)
    problems = serializers.ListField(child=serializers.DictField(), help_text="Each has `sheet`, `line` and `message`.")
    unread_columns = serializers.ListField(child=serializers.CharField())
    matches = PairSerializer(many=True, help_text="These are for an official to decide on.")

    def to_representation(self, instance: RegisterPlan) -> dict[str, Any]:
        return super().to_representation(
            {
                **{action: instance.count(action) for action in ("created", "updated", "unchanged")},
                "farms": instance.updates,
                "problems": [{**one.place._asdict(), "message": problem_text(one)} for one in instance.problems],
                "unread_columns": instance.unread_columns,
                "matches": self.context["matches"],
            }
        )


class MatchAnswerSerializer(StrictSerializer):
    same = serializers.BooleanField(help_text="Whether they are one farm. Joining them cannot be undone.")
    stables = serializers.DictField(
        child=serializers.UUIDField(), default=dict, help_text="For each stable of the register, the other farm's own."
    )

    def validate_stables(self, stables: dict[str, Any]) -> dict[Any, Any]:
        return {serializers.UUIDField().to_internal_value(old): new for old, new in stables.items()}


class ClaimSerializer(StrictSerializer):
    code = serializers.CharField(max_length=100)
