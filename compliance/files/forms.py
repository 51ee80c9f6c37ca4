from dataclasses import replace
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.html import escape
from django.utils.translation import gettext_lazy as _

from calculations import limits
from calculations.reading import DeclaredCounts
from calculations.reading.sheets import TEXT_ENDINGS, WORKBOOK_ENDINGS
from compliance.files import labels
from compliance.files.choices import Choices, checked_assignment
from compliance.files.models import Import


class UploadForm(forms.Form):
    file = forms.FileField(
        label=_("File"),
        allow_empty_file=True,
        widget=forms.FileInput({"accept": ",".join(TEXT_ENDINGS + WORKBOOK_ENDINGS)}),
        help_text=_(
            "A grazing calendar, a robot’s log, a list of empty periods or an export. You see a preview first."
        ),
    )


def _count(label: Any, **options: Any) -> forms.IntegerField:
    return forms.IntegerField(label=label, min_value=0, max_value=limits.MAX_ANIMALS, **options)


class ColumnsForm(forms.Form):
    """For the first table. Other tables under the same header follow it."""

    layout = forms.ChoiceField(label=_("Layout"), choices=list(labels.LAYOUTS.items()))

    def __init__(self, data: QueryDict | None, table: dict[str, Any]) -> None:
        super().__init__(data, initial={"layout": table["layout"]})
        self.table = table
        for index, column in enumerate(table["columns"]):
            if column["header"] or column["example"]:
                self.fields[f"column_{index}"] = forms.ChoiceField(
                    label=column["header"] or _("No header"),
                    help_text=escape(column["example"]),
                    choices=[("", _("Skip this column")), *labels.ROLES.items()],
                    initial=column["role"],
                    required=False,
                )

    def applied_to(self, choices: Choices) -> Choices:
        roles = [self.cleaned_data.get(f"column_{index}", "") for index in range(len(self.table["columns"]))]
        assignment = checked_assignment(self.cleaned_data["layout"], roles)
        return replace(choices, assignments=choices.assignments | {self.table["signature"]: assignment})


class CountsForm(forms.Form):
    herd = _count(_("Animals that belong to this stable"))
    sick_bay = _count(_("Animals in the sick bay"), initial=0)
    out = _count(
        _("Animals that went out"), required=False, help_text=_("Leave empty if all but the sick bay went out.")
    )
    declared = forms.BooleanField(
        label=_("I declare that this holds for every day in the file. The records will say so.")
    )

    def __init__(self, data: QueryDict | None, upload: Import) -> None:
        counts = Choices.from_json(upload.choices).counts
        super().__init__(data, initial=counts._asdict() if counts else {})
        in_the_file = {column["role"] for column in upload.report["tables"][0]["columns"]}
        for name in {"herd", "out", "sick_bay"} & in_the_file - set(upload.report["missing_counts"]):
            del self.fields[name]

    def applied_to(self, choices: Choices) -> Choices:
        return replace(
            choices,
            counts=DeclaredCounts(**{name: count for name, count in self.cleaned_data.items() if name != "declared"}),
        )


class ConfirmationForm(forms.Form):
    correct = forms.BooleanField(label=_("Correct the logbook with the rows that contradict it"), required=False)
    skip_unreadable = forms.BooleanField(label=_("Leave out the rows that cannot be read"))

    def __init__(self, data: QueryDict | None, upload: Import, *, is_final: bool) -> None:
        super().__init__(data, initial=upload.choices)
        self.fields["skip_unreadable"].required = is_final
        for name, rows in (("correct", "conflicting"), ("skip_unreadable", "unreadable")):
            if not upload.report["rows"][rows]:
                del self.fields[name]

    def applied_to(self, choices: Choices) -> Choices:
        return replace(choices, **self.cleaned_data)
