from rest_framework import serializers

from compliance.inspections.models import Case, RequiredAction, Step
from compliance.inspections.models.cases import StepKind
from compliance.inspections.serializers.visits import AttachmentSerializer, TextSerializer
from compliance.inspections.services.cases import MAX_ACTIONS
from compliance.web.serializers import StrictSerializer, YearField


class NewCaseSerializer(TextSerializer):
    subject = serializers.CharField(max_length=200)
    visit = serializers.UUIDField(required=False, help_text="Or else a `stable` and the `year` of its shortfall.")
    stable = serializers.UUIDField(required=False)
    year = YearField(required=False, help_text="The year that it is about; by default that of the visit.")


class CaseFilter(serializers.Serializer):
    farm = serializers.UUIDField(required=False)
    state = serializers.ChoiceField(StepKind.values, required=False)


class NewActionSerializer(StrictSerializer):
    text = serializers.CharField(max_length=500)
    deadline = serializers.DateField()


class NewStepSerializer(TextSerializer):
    kind = serializers.ChoiceField([kind.value for kind in StepKind if kind != StepKind.OPENED])
    actions = serializers.ListField(
        child=NewActionSerializer(), required=False, max_length=MAX_ACTIONS, help_text="For a warning."
    )
    done = serializers.ListField(
        child=serializers.UUIDField(), required=False, help_text="For a recheck: actions found done."
    )
    attachments = serializers.ListField(child=serializers.FileField(), required=False, help_text="As multipart.")


class ActionSerializer(serializers.ModelSerializer):
    state = serializers.ChoiceField(["open", "overdue", "done", "lapsed"])

    class Meta:
        model = RequiredAction
        fields = ["id", "text", "deadline", "state", "asked_in", "ended_in"]


class StepSerializer(serializers.ModelSerializer):
    attachments = AttachmentSerializer(many=True)
    first_read_at = serializers.DateTimeField(source="notice.read_at", allow_null=True, help_text="By the farm.")
    has_paper = serializers.SerializerMethodField()

    def get_has_paper(self, step: Step) -> bool:
        return hasattr(step, "paper")

    class Meta:
        model = Step
        ref_name = "CaseStep"
        fields = [
            "id",
            "number",
            "kind",
            "text",
            "author",
            "role",
            "recorded_at",
            "attachments",
            "first_read_at",
            "has_paper",
        ]


class CaseSummarySerializer(serializers.ModelSerializer):
    actions = ActionSerializer(many=True)

    class Meta:
        model = Case
        fields = [
            *("id", "number", "farm", "subject", "visit", "stable", "year", "shortfall"),
            *("state", "is_objected_to", "opened_at", "actions"),
        ]


class CaseSerializer(CaseSummarySerializer):
    steps = StepSerializer(many=True)
    next_steps = serializers.ListField(
        child=serializers.ChoiceField(StepKind.values), required=False, help_text="Those that you can take now."
    )

    class Meta(CaseSummarySerializer.Meta):
        fields = [*CaseSummarySerializer.Meta.fields, "steps", "next_steps"]
