from typing import Any

from rest_framework import serializers

from calculations import limits
from compliance.files import labels
from compliance.files.models import Import
from compliance.files.reports import worded
from compliance.web.serializers import StrictSerializer


def _count(help_text: str) -> serializers.IntegerField:
    return serializers.IntegerField(required=False, min_value=0, max_value=limits.MAX_ANIMALS, help_text=help_text)


class UploadSerializer(StrictSerializer):
    file = serializers.FileField(allow_empty_file=True)
    dry_run = serializers.BooleanField(default=False, help_text="Only say what an import would do.")
    skip_unreadable = serializers.BooleanField(default=False, help_text="Leave out the rows that cannot be read.")
    correct = serializers.BooleanField(default=False, help_text="Let rows correct the records that they contradict.")
    herd = _count("Declared, for a day sheet without counts.")
    out = _count("Declared; by default all but the sick bay.")
    sick_bay = _count("Declared; by default 0.")
    layout = serializers.ChoiceField(list(labels.LAYOUTS), required=False, help_text="Goes with `columns`.")
    columns = serializers.CharField(required=False, help_text="Each column's role in order, such as `,end,status`.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if ("layout" in attrs) != ("columns" in attrs):
            missing = "layout" if "columns" in attrs else "columns"
            raise serializers.ValidationError({missing: self.fields[missing].error_messages["required"]})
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
    obstacles = serializers.ListField(child=serializers.CharField())
    notices = serializers.ListField(child=serializers.CharField())
    unreadable = serializers.ListField(child=serializers.DictField())
    conflicts = serializers.ListField(child=serializers.DictField())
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
