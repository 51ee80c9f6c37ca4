from typing import Any

from django import forms
from django.conf import settings
from django.utils.translation import gettext_lazy as _

from calculations import limits
from calculations.wording import labels
from compliance.statements.document.words import COMPLETE
from compliance.statements.evidence.content import Content
from compliance.web.forms import NoteField, ReasonForm, SearchForm
from compliance.web.language import say


class IssueForm(forms.Form):
    """Each declaration is confirmed once, for all the stables that it is about."""

    complete = forms.BooleanField(label=COMPLETE)
    reason = NoteField(_("Why is there a new version?"), help_text=_("This is printed on the statement."))
    language = forms.ChoiceField(
        label=_("Language"),
        help_text=_("Of the PDF in the evidence bundle. You can download the PDF in either language."),
        choices=settings.LANGUAGES,
        widget=forms.RadioSelect,
    )

    def __init__(self, *arguments: Any, content: Content, supersedes: bool, **options: Any) -> None:
        super().__init__(*arguments, **options)
        if not supersedes:
            del self.fields["reason"]
        made_for = [
            (part["name"], part["enrolment"]["declarations"]) for part in content["stables"] if part["enrolment"]
        ]
        declarations = {}
        for code, text in labels.DECLARATIONS.items():
            if names := [name for name, made in made_for if code in made]:
                declarations[str(code)] = forms.BooleanField(label=f"{say(text)} ({', '.join(names)})")
        self.fields = declarations | self.fields


class AnswerForm(ReasonForm):
    reopen = forms.TypedChoiceField(
        label=_("Your answer"),
        choices=[("yes", _("Reopen the year")), ("no", _("The year stays closed"))],
        coerce=lambda answer: answer == "yes",
        initial="yes",
        widget=forms.RadioSelect,
    )
    field_order = ["reopen"]


class StatementFilter(SearchForm):
    year = forms.IntegerField(label=_("Year"), required=False, min_value=limits.FIRST_YEAR, max_value=limits.LAST_YEAR)
