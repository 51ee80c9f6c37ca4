from collections.abc import Iterable, Mapping
from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers

from calculations import limits
from calculations.messages import shortened


class StrictSerializer(serializers.Serializer):
    """Refuses unknown fields, since dropping a misspelt one in silence would lose what it held."""

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, Mapping) and (unknown := [name for name in data if name not in self.fields]):
            known = ", ".join(name for name, field in self.fields.items() if not field.read_only)
            message = _("Unknown field. Expected: %(known)s.") % {"known": known}
            raise serializers.ValidationError({shortened(name): [message] for name in unknown[: limits.MAX_PROBLEMS]})
        return super().to_internal_value(data)


class YearField(serializers.IntegerField):
    def __init__(self, **options: Any) -> None:
        super().__init__(min_value=limits.FIRST_YEAR, max_value=limits.LAST_YEAR, **options)


class RetryableSerializer(StrictSerializer):
    id = serializers.UUIDField(required=False, help_text="Choose one yourself to make a retry harmless.")


def note_field(**options: Any) -> serializers.CharField:
    return serializers.CharField(max_length=limits.MAX_NOTE_LENGTH, **options)


class WhySerializer(StrictSerializer):
    reason = note_field()


def codes_field(vocabulary: Iterable[str], **options: Any) -> serializers.ChoiceField:
    return serializers.ChoiceField([str(code) for code in vocabulary], **options)


def decimal_field(**options: Any) -> serializers.DecimalField:
    return serializers.DecimalField(None, None, required=False, **options)


def validated(serializer: type[serializers.Serializer], data: object, *, partial: bool = False) -> dict[str, Any]:
    checked = serializer(data=data, partial=partial)
    checked.is_valid(raise_exception=True)
    return dict(checked.validated_data)
