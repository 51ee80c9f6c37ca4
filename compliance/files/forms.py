"""The upload, and the preview's forms. Each of those adds what it is told to the import's choices."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.html import escape
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations import limits
from calculations.reading import DeclaredCounts, read_answers
from calculations.reading.choosing import checked_assignment
from calculations.reading.columns import GATE_LOG
from calculations.reading.sheets import TEXT_ENDINGS, WORKBOOK_ENDINGS
from calculations.reading.stables import matching_name
from compliance.files import labels, memory, selectors
from compliance.files.choices import Choices
from compliance.files.models import Import
from compliance.registry.models import Stable

Report = dict[str, Any]


class UploadForm(forms.Form):
    file = forms.FileField(
        label=_("File"),
        allow_empty_file=True,
        widget=forms.FileInput({"accept": ",".join(TEXT_ENDINGS + WORKBOOK_ENDINGS)}),
        help_text=_(
            "A grazing calendar, a robot’s log, a list of empty periods or an export. You see a preview first."
        ),
    )


class AnswersForm(forms.Form):
    def __init__(self, data: QueryDict | None, questions: list[Report]) -> None:
        super().__init__(data)
        # Of two tables with the same question, the one without an answer is shown.
        for question in sorted(questions, key=lambda question: not question["answer"]):
            option, about = question["option"], {"label": question["message"], "initial": question["answer"]}
            choices = [(choice, labels.answer(option, choice)) for choice in question["choices"]]
            self.fields[option] = (
                forms.ChoiceField(choices=choices, widget=forms.RadioSelect, **about)
                if choices
                else forms.CharField(max_length=200, **about)
            )

    def applied_to(self, choices: Choices) -> Choices:
        answers = read_answers({name: self.cleaned_data[name] for name in self.changed_data})
        return replace(choices, answers=choices.answers | answers)


class StablesForm(forms.Form):
    """Says of each name in the file which of the farm's stables it is."""

    def __init__(self, data: QueryDict | None, upload: Import, question: Report, chosen: Mapping[str, Stable]) -> None:
        super().__init__(data)
        self.names, farm = question["choices"], upload.stable.farm
        chosen = chosen or memory.stables_by_name(farm, question["signature"])
        stables = farm.stables.order_by("name")
        alike = {matching_name(stable.name, self.names): stable for stable in stables}
        for number, name in enumerate(self.names):
            self.fields[f"stable_{number}"] = forms.ModelChoiceField(
                stables, label=name, initial=(chosen or alike).get(name), required=False, empty_label=_("Leave out")
            )

    def clean(self) -> None:
        stables = list(self.stables.values())
        if not stables and not self.errors:
            raise forms.ValidationError(gettext("Choose a stable for at least one name."))
        if len(set(stables)) < len(stables):
            raise forms.ValidationError(gettext("Each name needs a stable of its own: they are never added up."))

    @property
    def stables(self) -> dict[str, Stable]:
        chosen = {name: self.cleaned_data.get(f"stable_{number}") for number, name in enumerate(self.names)}
        return {name: stable for name, stable in chosen.items() if stable}


class HeaderForm(forms.Form):
    def __init__(self, data: QueryDict | None, table: Report, **options: Any) -> None:
        super().__init__(data, **options)
        rows = [(row["line"], f"{row['line']}: {row['text']}") for row in table["top"]]
        self.fields["header_row"] = forms.TypedChoiceField(
            label=_("The header’s row"), choices=[*rows, (0, _("No header"))], coerce=int, initial=table["line"]
        )

    def applied_to(self, choices: Choices) -> Choices:
        return replace(choices, **self.cleaned_data)


class RolesForm(forms.Form):
    """Has a choice of roles for each column of a table."""

    def __init__(self, data: QueryDict | None, table: Report, roles: Mapping[str, Any], **options: Any) -> None:
        super().__init__(data, **options)
        self.table = table
        for index, column in enumerate(table["columns"]):
            if column["header"] or column["example"]:
                self.fields[f"column_{index}"] = forms.ChoiceField(
                    label=column["header"] or _("Column %(number)s") % {"number": index + 1},
                    help_text=escape(column["example"]),
                    choices=[("", _("Skip this column")), *roles.items()],
                    initial=column["role"],
                    required=False,
                )

    @property
    def roles(self) -> list[str]:
        return [self.cleaned_data.get(f"column_{index}", "") for index in range(len(self.table["columns"]))]


class ColumnsForm(RolesForm):
    """Is about the first table. Other tables under the same header follow it."""

    layout = forms.ChoiceField(label=_("Layout"), choices=list(labels.LAYOUTS.items()))

    def __init__(self, data: QueryDict | None, table: Report) -> None:
        super().__init__(data, table, labels.ROLES, initial={"layout": table["layout"]})

    def applied_to(self, choices: Choices) -> Choices:
        assignment = checked_assignment(self.cleaned_data["layout"], self.roles, labels.role)
        answers = {option: answer for option, answer in choices.answers.items() if option != "layout"}
        return replace(
            choices, assignments=choices.assignments | {self.table["signature"]: assignment}, answers=answers
        )


def _count(label: Any, **options: Any) -> forms.IntegerField:
    return forms.IntegerField(label=label, min_value=0, max_value=limits.MAX_ANIMALS, **options)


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
        earlier = selectors.imports(upload.stable).values_list("choices", flat=True)[:10]
        counts = next(filter(None, (Choices.from_json(one).counts for one in (upload.choices, *earlier))), None)
        super().__init__(data, initial=counts._asdict() if counts else {})
        table = upload.report["tables"][0]
        in_the_file = {column["role"] for column in table["columns"]} - set(upload.report["missing_counts"])
        for name in {"herd", "out", "sick_bay"} & (in_the_file | ({"out"} if table["layout"] == GATE_LOG else set())):
            del self.fields[name]

    def applied_to(self, choices: Choices) -> Choices:
        counts = {name: count for name, count in self.cleaned_data.items() if name != "declared"}
        return replace(choices, counts=DeclaredCounts(**counts))


class ConfirmationForm(forms.Form):
    """The page shows a box for `keep` beside each record that it is about."""

    correct = forms.BooleanField(
        label=_("Correct the logbook with this file"),
        help_text=_("Otherwise only its new rows are added, and what it changes or no longer has keeps counting."),
        required=False,
    )
    skip_unreadable = forms.BooleanField(label=_("Leave out the rows that cannot be read"))

    def __init__(self, data: QueryDict | None, upload: Import, *, is_final: bool) -> None:
        super().__init__(data, initial=upload.choices)
        self.fields["skip_unreadable"].required = is_final
        changes = [*upload.report["conflicts"], *upload.report.get("removals", [])]
        self.ids = [change["stored"]["id"] for change in changes]
        self.kept = set(data.getlist("keep") if data else upload.choices.get("keep", []))
        for name, is_needed in (("correct", changes), ("skip_unreadable", upload.report["rows"]["unreadable"])):
            if not is_needed:
                del self.fields[name]

    def applied_to(self, choices: Choices) -> Choices:
        return replace(choices, **self.cleaned_data, keep=[id for id in self.ids if id in self.kept])
