from typing import Any

from rest_framework import serializers

from calculations import limits
from calculations.reading.questions import OPTIONS
from compliance.files.models import Import
from compliance.files.reports import worded
from compliance.web.serializers import StrictSerializer


def _count(help_text: str) -> serializers.IntegerField:
    return serializers.IntegerField(required=False, min_value=0, max_value=limits.MAX_ANIMALS, help_text=help_text)


class UploadSerializer(StrictSerializer):
    file = serializers.FileField(allow_empty_file=True)
    dry_run = serializers.BooleanField(default=False, help_text="Only say what an import would do.")
    skip_unreadable = serializers.BooleanField(default=False, help_text="Leave out the rows that cannot be read.")
    correct = serializers.BooleanField(default=False, help_text="Replace what the file contradicts or lacks.")
    herd = _count("Declared, for a day sheet without counts.")
    out = _count("Declared; by default all but the sick bay.")
    sick_bay = _count("Declared; by default 0.")
    keep = serializers.CharField(required=False, help_text="With `correct`: the ids of records to leave, with commas.")
    columns = serializers.CharField(required=False, help_text="With `layout`: each column's role, as in `,end,status`.")
    header_row = serializers.IntegerField(required=False, min_value=0, help_text="The header's line; 0 for none.")

    def get_fields(self) -> dict[str, serializers.Field]:
        answers = {
            name: serializers.ChoiceField(option.choices, required=False, help_text=f"Answers {option.help}.")
            if option.choices
            else serializers.CharField(required=False, help_text=f"Answers {option.help}.")
            for name, option in OPTIONS.items()
        }
        return super().get_fields() | answers

    def validate_keep(self, ids: str) -> list[str]:
        return [str(serializers.UUIDField().run_validation(id.strip())) for id in ids.split(",")]

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if "columns" in attrs and "layout" not in attrs:
            raise serializers.ValidationError({"layout": self.fields["layout"].error_messages["required"]})
        return attrs


class ReasonSerializer(StrictSerializer):
    reason = serializers.CharField(max_length=limits.MAX_NOTE_LENGTH)


class ImportSerializer(serializers.Serializer):
    """`docs/files.md` describes the report's fields."""

    id = serializers.UUIDField(allow_null=True, help_text="Null if the file was not kept.")
    name = serializers.CharField()
    sha256 = serializers.CharField()
    state = serializers.ChoiceField(Import.State.values)
    rows = serializers.DictField(child=serializers.IntegerField())
    records = serializers.DictField(child=serializers.IntegerField())
    years = serializers.ListField(child=serializers.DictField())
    tables = serializers.ListField(child=serializers.DictField())
    questions = serializers.ListField(child=serializers.DictField(), required=False)
    obstacles = serializers.ListField(child=serializers.CharField())
    notices = serializers.ListField(child=serializers.CharField())
    unreadable = serializers.ListField(child=serializers.DictField())
    conflicts = serializers.ListField(child=serializers.DictField())
    removals = serializers.ListField(child=serializers.DictField(), required=False)
    gate_days = serializers.ListField(child=serializers.DictField(), required=False)
    skipped = serializers.ListField(child=serializers.DictField())

    def to_representation(self, instance: Import) -> dict[str, Any]:
        kept_as = None if instance.first_entry is None else instance.id
        return {
            "id": kept_as,
            "name": instance.name,
            "sha256": instance.sha256,
            "state": instance.state,
            **worded(instance.report),
        }
